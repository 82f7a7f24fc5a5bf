/* The predicates of a program, the connectives among them, and their backward rules. */
#pragma once

#include "infer/engine.h"

typedef enum {
    RS_PREDICATE_STORED, /* it has a relation */
    RS_PREDICATE_AND,
    RS_PREDICATE_ATOMIC_AND,
    RS_PREDICATE_OR,
    RS_PREDICATE_NOT,
    RS_PREDICATE_PROVABLE,
    RS_PREDICATE_KNOWN,
    RS_PREDICATE_UNIFY,

    /* A program may take the names of these for predicates of its own. */
    RS_PREDICATE_FREEZE,
    RS_PREDICATE_DIF,
    RS_PREDICATE_IN,
    RS_PREDICATE_SUM,
} RsPredicateKind;

/* It lives in its rule's memory. Head and body are stored terms under one numbering. Lisp code in
 * the body is the list (function text . arguments). */
typedef struct RsBackwardRule {
    RsRule *rule;
    struct RsPredicate *predicate;
    RsValue head;
    RsValue body;
    RsVariables variables;
    bool negated;                /* the head is [not head] */
    struct RsBackwardRule *next; /* to be tried */
} RsBackwardRule;

typedef struct RsIndexes RsIndexes;

typedef struct RsPredicate {
    RsValue name;
    RsPredicateKind kind;
    RsRelation *relation; /* whose `data` is this */
    int min_args;
    int max_args;     /* or RS_MANY */
    RsValue defaults; /* a list, with one for each optional parameter; else RS_NIL */
    bool maintained;
    RsBackwardRule *rules;
    RsIndexes *indexes; /* made by the first query that needs one */
} RsPredicate;

typedef struct {
    RsEngine *engine;
    GHashTable *by_name;
    RsPredicate *contradiction;
    RsPredicate *one_of;
    RsValue support; /* the keyword */
    RsPredicate *recent;
    size_t
        search_bytes; /* what the open goals of all queries hold outside the heap and the stack */
} RsPredicates;

RsPredicates *rs_predicates_new(RsEngine *engine);
void rs_predicates_free(RsPredicates *predicates);

/* NULL if there is none. */
static inline RsPredicate *rs_predicates_find(RsPredicates *predicates, RsValue name)
{
    if (predicates->recent->name == name)
        return predicates->recent;
    RsPredicate *predicate = g_hash_table_lookup(predicates->by_name, rs_object(name));
    if (predicate)
        predicates->recent = predicate;
    return predicate;
}

/* The same, but it fails with an error. */
RsPredicate *rs_predicates_require(RsPredicates *predicates, RsValue name);
/* The stored predicate of this name, made if need be; NULL if the name is reserved. */
RsPredicate *rs_predicates_define(RsPredicates *predicates, RsValue name);

/* Plain rules are tried first, the newest first; then ranked ones, the highest first. */
void rs_backward_rule_link(RsBackwardRule *rule);
void rs_backward_rule_unlink(RsBackwardRule *rule);
