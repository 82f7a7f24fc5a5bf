/* A node's two programs. The semi one compares words in ground data. The full one drives the
 * unifier, as in the paper's Figures 2 and 4. */
#pragma once

#include "net/location.h"
#include "net/rule.h"

typedef enum {
    RS_SOURCE_REGISTER,
    RS_SOURCE_FIELD, /* of the right token's fact, read where it stands */
} RsSourceKind;

typedef struct {
    uint16_t kind; /* an RsSourceKind */
    uint16_t index;
} RsInput;

typedef enum {
    RS_TEST_SAME,    /* a and b are one word */
    RS_TEST_COMPARE, /* `primitive` holds of a and b; the code decides what words alone cannot */
    RS_TEST_CALL,    /* the code gives a true value */
    RS_TEST_RESULT,  /* the code gives a */
    RS_TEST_ARITY,   /* the fact has b.index fields: exactly, or at least if a.index is 1 */
} RsTestKind;

/* How a test stands among alternatives, for display. */
typedef enum {
    RS_CONNECTIVE_NONE,
    RS_CONNECTIVE_EITHER,
    RS_CONNECTIVE_AND,
    RS_CONNECTIVE_OR,
} RsConnective;

#define RS_REJECT UINT16_MAX

typedef struct {
    uint8_t kind;      /* an RsTestKind */
    uint8_t primitive; /* an RsPrimitive */
    bool negated;
    uint8_t connective; /* an RsConnective */
    RsInput a;
    RsInput b;
    uint16_t on_pass; /* the next test, or RS_REJECT; past the last, the program succeeds */
    uint16_t on_fail;
    uint16_t clause; /* 0 in the pattern itself, N in the Nth test condition after it */
    const RsRuleCode *code;
    const RsInput *arguments;
    const char *text;
} RsTest;

typedef struct {
    RsLocation location;
    uint16_t target; /* a register */
} RsLoad;

typedef enum {
    RS_SIEVE_NONE,
    RS_SIEVE_ONE_OF,
    RS_SIEVE_EQUAL, /* this and the rest compare numbers, with the first value */
    RS_SIEVE_BELOW,
    RS_SIEVE_AT_MOST,
    RS_SIEVE_ABOVE,
    RS_SIEVE_AT_LEAST,
} RsSieveKind;

#define RS_SIEVE_VALUES 4

/* What a field of the right fact must be, for the program to succeed. See net/sieve.h. */
typedef struct {
    uint16_t kind; /* an RsSieveKind */
    uint16_t field;
    uint16_t values[RS_SIEVE_VALUES]; /* registers */
    uint16_t first_test;
    uint16_t last_test; /* the one that rejects */
} RsSieve;

/* The first `n_keys` registers hold the left token's key. */
typedef struct {
    uint16_t n_keys;
    uint16_t n_tests;
    uint16_t n_left_loads;
    uint16_t n_right_loads;
    uint16_t n_registers;
    uint16_t left_level;
    RsSieve sieve;
    RsValue *registers;       /* constants are already in place */
    const RsValue *constants; /* the registers before any load */
    const RsLoad *left_loads; /* in order of falling level, so one walk up the token does all */
    const RsLoad *right_loads;
    const RsInput *right_key;
    const RsTest *tests;
    const char *const *key_texts;
} RsSemiProgram;

typedef enum {
    RS_FULL_BEGIN,       /* marks the trail and gives each side fresh cells */
    RS_FULL_UNIFY_FIELD, /* `term` of the pattern, with `location` in the fact */
    RS_FULL_UNIFY_REST,  /* `term`, with the fact's fields from `location` on */
    RS_FULL_UNIFY_KEY,   /* `location` in the left token, with `other` in the right */
    RS_FULL_TEST,        /* the semi program's tests, which only ground data has */
    RS_FULL_COPY_TERM,   /* the next slot of the environment is the unified value of `term` */
    RS_FULL_COPY_LEFT,   /* or of `location` in the left token */
    RS_FULL_COPY_RIGHT,
    RS_FULL_FINISH, /* copies them all out under one renaming, and unwinds the trail */
} RsFullOperation;

typedef struct {
    RsFullOperation operation;
    RsValue term;
    RsValue rest; /* the pattern's arguments from this one on, for a fact with an open tail */
    RsLocation location;
    RsLocation other;
    const char *text;
} RsFullInstruction;

typedef struct {
    const RsFullInstruction *instructions;
    uint32_t n_instructions; /* 0 if the node has no full program */
    uint32_t n_slots;
    RsVariables variables; /* of a match node's pattern */
} RsFullProgram;
