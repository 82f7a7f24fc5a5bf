/* Relations and facts, the same in both languages. infer/facts.h adds and removes them. */
#pragma once

#include "history/history.h"
#include "term/print.h"
#include "term/span.h"
#include "term/unify.h"

typedef struct RsNode RsNode;
typedef struct RsFact RsFact;

/* A token's place in the pool; 0 is none. */
typedef uint32_t RsHandle;

typedef enum {
    RS_TRUTH_UNKNOWN,
    RS_TRUTH_TRUE,
    RS_TRUTH_FALSE,
} RsTruth;

typedef enum {
    RS_SHAPE_PREDICATION, /* [name a b . tail]: a field for each argument */
    RS_SHAPE_ORDERED,     /* (name a b): one field, which is a vector */
    RS_SHAPE_TEMPLATE,    /* (name (slot a) (multislot b c)): a field for each slot */
} RsShape;

typedef struct {
    RsFact *first; /* the oldest */
    RsFact *last;
    size_t length;
} RsFactList;

/* It lasts as long as the engine, since a history may speak of it. */
typedef struct {
    RsValue name;       /* a symbol */
    RsValue slot_names; /* a template's, as a vector of symbols */
    RsShape shape;
    bool ground_only; /* declared to hold no variables, so its nodes are semi-only */
    void *data;       /* the front end's */

    RsFactList facts; /* linked through `siblings` */
    uint64_t n_added;
    uint64_t n_added_open;
    RsNode *trees[2]; /* where its true, and its false, facts enter the network */
} RsRelation;

typedef struct {
    RsFact *next;
    RsFact *previous;
} RsFactLinks;

/* A heap value, which is the fact's address. Its fields are stored terms under one numbering. */
struct RsFact {
    RsOpaque opaque;
    RsRelation *relation;
    void *data;           /* the front end's */
    RsFactLinks links;    /* among all facts, in order of number */
    RsFactLinks siblings; /* among those of its relation */
    uint64_t number;      /* f-N */
    uint64_t time;        /* of its adding or its last modify */
    RsValue tail;         /* RS_NIL, unless it has a dotted tail */
    RsValue names;        /* of its variables */
    RsSpan span;          /* of the code that added it */
    RsStep step;          /* its FACT_ADDED, while there is a history */
    uint32_t n_variables; /* 0 if it is ground */
    uint32_t hash;
    RsHandle matches; /* its match tokens, newest first */
    uint8_t truth;    /* an RsTruth */
    uint8_t matched;  /* a bit for each truth under which it has entered the network */
    uint8_t awake;    /* the truth whose tokens are awake */
    bool live;        /* it is in the fact base */
    uint32_t n_supports;
    uint32_t n_fields;
    RsValue fields[];
};

extern const RsClass rs_fact_class;

/* NULL if the value is not a fact. */
static inline RsFact *rs_fact(RsValue value)
{
    return rs_opaque_of(value, &rs_fact_class);
}

/* What a fact says. */
typedef struct {
    RsRelation *relation;
    const RsValue *fields;
    uint32_t n_fields;
    RsValue tail; /* RS_NONE is taken as RS_NIL */
    RsVariables variables;
} RsStatement;

static inline RsStatement rs_fact_statement(const RsFact *fact)
{
    return (RsStatement){fact->relation, fact->fields, fact->n_fields, fact->tail,
                         (RsVariables){fact->n_variables, fact->names}};
}

/* A fact that is in no fact base yet. */
RsFact *rs_fact_new(RsHeap *heap, const RsStatement *statement);

/* The fields from `first` on, with the tail, as a stored list. */
RsValue rs_fact_rest(RsHeap *heap, const RsFact *fact, uint32_t first);
/* The stored predication [name field ... . tail]. */
RsValue rs_fact_term(RsHeap *heap, const RsFact *fact);

/* Appends the statement as its language writes it, with no mark of its truth. `syntax` is used for
 * the fields. */
void rs_fact_print(const RsFact *fact, RsSyntax syntax, GString *out);
