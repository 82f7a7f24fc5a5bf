/* A value is one tagged word. Two atoms, or two stored terms, are equal when their words are.
 *
 *   ...xx1  integer of 63 bits          ...000  pointer to an RsObject; 0 is RS_NONE
 *   ...x10  float of common magnitude   ...100  immediate: constant, character, stored variable
 *
 * Compound values come in two forms. A *loose* one is what running code builds: it has identity,
 * may be changed, and may hold cells. A *stored* one is interned and immutable, all its parts are
 * stored, and its variables are numbers in order of first occurrence, so variants are equal. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef uint64_t RsValue;

/* No value: a missing result, or an evaluation that is unwinding. Programs never see it. */
#define RS_NONE ((RsValue)0)

typedef enum {
    RS_IMMEDIATE_CONSTANT = 0x04,
    RS_IMMEDIATE_CHARACTER = 0x0c,
    RS_IMMEDIATE_VARIABLE = 0x14,
} RsImmediate;

/* The empty list, which is also Lisp's NIL. CLIPS's nil is an ordinary symbol. */
#define RS_NIL ((RsValue)(0x000 | RS_IMMEDIATE_CONSTANT))
/* What a CLIPS function with no result returns. */
#define RS_VOID ((RsValue)(0x100 | RS_IMMEDIATE_CONSTANT))

typedef enum {
    RS_KIND_NONE,
    RS_KIND_NIL,
    RS_KIND_VOID,
    RS_KIND_CHARACTER,
    RS_KIND_VARIABLE, /* a numbered variable of a stored term */
    RS_KIND_INTEGER,  /* 64 bits; boxed and interned when it needs the last one */
    RS_KIND_FLOAT,    /* a double; boxed and interned when very large or small */
    RS_KIND_RATIO,
    RS_KIND_SYMBOL,
    RS_KIND_STRING,
    RS_KIND_INSTANCE_NAME, /* CLIPS's [name], an atom with the layout of RsText */
    RS_KIND_CONS,
    RS_KIND_PREDICATION, /* has the layout of a cons: the name, then the list of arguments */
    RS_KIND_VECTOR,      /* a CLIPS multifield, or an environment */
    RS_KIND_CELL,        /* a live logic variable */
    RS_KIND_OPAQUE,      /* an atom with identity: a fact, a function, a hash table */
} RsKind;

typedef enum {
    RS_OBJECT_STORED = 1 << 0,
    RS_OBJECT_OPEN = 1 << 1, /* stored, with a variable at some depth */
    RS_OBJECT_MARKED = 1 << 2,
    RS_OBJECT_PINNED = 1 << 3,
    RS_OBJECT_IN_FRAME = 1 << 4, /* a cell that belongs to a unifier, not to the heap */
} RsObjectFlags;

typedef struct {
    uint8_t kind;
    uint8_t flags;
    uint16_t size_class;
    uint32_t hash; /* of the content, when interned; never of an address */
} RsObject;

/* A symbol, string or instance name: always interned, UTF-8 and NUL-terminated. */
typedef struct {
    RsObject object;
    uint32_t length;
    char text[];
} RsText;

typedef struct {
    RsObject object;
    union {
        struct {
            RsValue car;
            RsValue cdr;
        };
        RsValue parts[2];
    };
} RsCons;

typedef struct {
    RsObject object;
    uint32_t length;
    RsValue items[];
} RsVector;

typedef struct {
    RsObject object;
    union {
        int64_t integer; /* or a ratio's numerator */
        double real;
    };
    int64_t denominator;
} RsNumber;

/* A logic variable. Unbound, it points at itself. */
typedef struct RsCell {
    RsObject object;
    RsValue value;
    struct RsCell *frame; /* the cells of value's numbered variables, if it has any */
    uint64_t age;         /* the younger of two variables is bound to the older */
    RsValue name;         /* a symbol without the "?", or RS_NONE */
    RsValue constraints;  /* RS_NONE for a plain variable */
} RsCell;

typedef struct RsHeap RsHeap;
typedef struct RsOpaque RsOpaque;

/* The behaviour of one type of opaque value. Every function may be NULL. */
typedef struct {
    const char *name;
    void (*mark)(RsHeap *heap, RsOpaque *self);
    void (*finalize)(RsOpaque *self);
    void (*print)(const RsOpaque *self, GString *out);
} RsClass;

struct RsOpaque {
    RsObject object;
    const RsClass *class;
};

#define RS_FIXNUM_MAX (INT64_MAX >> 1)
#define RS_FIXNUM_MIN (INT64_MIN >> 1)

static inline bool rs_is_fixnum(RsValue value)
{
    return (value & 1) != 0;
}

static inline RsValue rs_fixnum(int64_t integer)
{
    return ((RsValue)integer << 1) | 1;
}

static inline int64_t rs_fixnum_value(RsValue value)
{
    return (int64_t)value >> 1;
}

static inline bool rs_is_flonum(RsValue value)
{
    return (value & 3) == 2;
}

static inline bool rs_is_object(RsValue value)
{
    return (value & 7) == 0 && value != RS_NONE;
}

static inline RsObject *rs_object(RsValue value)
{
    return (RsObject *)(uintptr_t)value;
}

static inline RsValue rs_value(const void *object)
{
    return (RsValue)(uintptr_t)object;
}

static inline bool rs_is_object_of(RsValue value, RsKind kind)
{
    return rs_is_object(value) && rs_object(value)->kind == kind;
}

static inline RsKind rs_kind(RsValue value)
{
    if (rs_is_fixnum(value))
        return RS_KIND_INTEGER;
    if (rs_is_flonum(value))
        return RS_KIND_FLOAT;
    if (rs_is_object(value))
        return (RsKind)rs_object(value)->kind;
    switch (value & 0xff) {
    case RS_IMMEDIATE_CONSTANT:
        return value == RS_NIL ? RS_KIND_NIL : RS_KIND_VOID;
    case RS_IMMEDIATE_CHARACTER:
        return RS_KIND_CHARACTER;
    case RS_IMMEDIATE_VARIABLE:
        return RS_KIND_VARIABLE;
    default:
        return RS_KIND_NONE;
    }
}

static inline RsValue rs_character(gunichar character)
{
    return ((RsValue)character << 8) | RS_IMMEDIATE_CHARACTER;
}

static inline RsValue rs_variable(uint32_t number)
{
    return ((RsValue)number << 8) | RS_IMMEDIATE_VARIABLE;
}

static inline bool rs_is_variable(RsValue value)
{
    return (value & 0xff) == RS_IMMEDIATE_VARIABLE;
}

/* The code point of a character, or the number of a stored variable. */
static inline uint32_t rs_immediate_value(RsValue value)
{
    return (uint32_t)(value >> 8);
}

/* Whether a stored term has a variable at any depth. */
static inline bool rs_is_open(RsValue stored)
{
    return rs_is_object(stored) ? (rs_object(stored)->flags & RS_OBJECT_OPEN) != 0
                                : rs_is_variable(stored);
}

/* Whether a value is an atom or a stored ground term, so that its word stands for its content. */
static inline bool rs_is_stored_ground(RsValue value)
{
    if (!rs_is_object(value))
        return !rs_is_variable(value);
    return (rs_object(value)->flags & (RS_OBJECT_STORED | RS_OBJECT_OPEN)) == RS_OBJECT_STORED;
}

static inline bool rs_is_cons(RsValue value)
{
    return rs_is_object_of(value, RS_KIND_CONS);
}

/* These two take a cons or a predication. */
static inline RsValue rs_car(RsValue pair)
{
    return ((const RsCons *)rs_object(pair))->car;
}

static inline RsValue rs_cdr(RsValue pair)
{
    return ((const RsCons *)rs_object(pair))->cdr;
}

static inline RsVector *rs_vector(RsValue value)
{
    return (RsVector *)rs_object(value);
}

static inline const RsText *rs_text(RsValue value)
{
    return (const RsText *)rs_object(value);
}

static inline RsCell *rs_cell(RsValue value)
{
    return (RsCell *)rs_object(value);
}

/* The object behind a value if it is of this class, else NULL. */
static inline void *rs_opaque_of(RsValue value, const RsClass *class)
{
    if (!rs_is_object_of(value, RS_KIND_OPAQUE))
        return NULL;
    RsOpaque *opaque = (RsOpaque *)rs_object(value);
    return opaque->class == class ? opaque : NULL;
}

static inline int64_t rs_integer_value(RsValue value)
{
    return rs_is_fixnum(value) ? rs_fixnum_value(value)
                               : ((const RsNumber *)rs_object(value))->integer;
}

/* A float from about 1e-77 to 1e77 has two exponent bits that follow from a third. Rotated to the
 * bottom of the word, they make room for the tag. Zero borrows the word of one such float. */
#define RS_FLONUM_ZERO ((RsValue)0x8000000000000002)

/* RS_NONE if the float needs a box. */
static inline RsValue rs_flonum(double real)
{
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    uint64_t exponent = (bits >> 60) & 7;
    if (G_LIKELY(exponent - 3 <= 1 && bits != 0x3000000000000000))
        return (((bits << 3) | (bits >> 61)) & ~(RsValue)3) | 2;
    return bits == 0 ? RS_FLONUM_ZERO : RS_NONE;
}

static inline double rs_float_value(RsValue value)
{
    if (G_UNLIKELY(!rs_is_flonum(value)))
        return ((const RsNumber *)rs_object(value))->real;
    if (value == RS_FLONUM_ZERO)
        return 0.0;
    uint64_t rotated = (value & ~(RsValue)3) | (2 - (value >> 63));
    uint64_t bits = (rotated >> 3) | (rotated << 61);
    double real;
    memcpy(&real, &bits, sizeof real);
    return real;
}

/* Any integer, float or ratio, as a double. */
static inline double rs_number_value(RsValue value)
{
    if (rs_is_fixnum(value))
        return (double)rs_fixnum_value(value);
    if (rs_is_flonum(value) || rs_object(value)->kind == RS_KIND_FLOAT)
        return rs_float_value(value);
    const RsNumber *number = (const RsNumber *)rs_object(value);
    return (double)number->integer / (double)number->denominator;
}

/* Folds a word into a running hash. The high half of the result is the well-mixed one. */
static inline uint64_t rs_hash_mix(uint64_t hash, uint64_t word)
{
    return (((hash << 29) | (hash >> 35)) ^ word ^ (word >> 32)) * 0x9e3779b97f4a7c15;
}

/* The hash of an atom or a stored term. It is the same in every run. */
static inline uint32_t rs_stored_hash(RsValue stored)
{
    return rs_is_object(stored) ? rs_object(stored)->hash
                                : (uint32_t)(rs_hash_mix(0, stored) >> 32);
}
