/* A logical truth maintenance system. The truth values of maintained facts follow from clauses by
 * unit propagation, and each believed fact knows the one clause that supports it.
 *
 * A function that changes clauses leaves none violated, even when it fails, and has the changes of
 * belief matched once they are all made. It fires nothing. False means unwinding. */
#pragma once

#include "infer/logic/events.h"
#include "infer/logic/predicate.h"

typedef struct {
    RsFact *fact;
    RsTruth truth;
} RsLiteral;

/* At least one literal holds. A heap value. */
typedef struct RsClause {
    RsOpaque opaque;
    RsValue name;
    RsClauseKind kind;
    RsFact *supported; /* the fact whose belief rests on it, or NULL */

    /* Private. */
    bool live;
    RsStep step;
    uint64_t serial;
    uint64_t visit;

    uint32_t n_literals;
    RsLiteral literals[]; /* except in a nogood, the first is what was told */
} RsClause;

extern const RsClass rs_clause_class;

static inline bool rs_clause_is_assumption(const RsClause *clause)
{
    return clause->kind == RS_CLAUSE_ASSUMPTION || clause->kind == RS_CLAUSE_CHOICE;
}

/* Called with a contradiction that rests on several assumptions, or on none. `leaves` is as from
 * rs_tms_leaves(). Gives a list of clauses to withdraw, or RS_NONE when unwinding. */
typedef RsValue (*RsContradictionFunc)(void *data, const RsClause *violated,
                                       const GPtrArray *leaves);

typedef struct RsTms RsTms;

RsTms *rs_tms_new(RsPredicates *predicates, RsContradictionFunc on_contradiction, void *data);
void rs_tms_free(RsTms *tms);

/* Does nothing if there is such a clause already. The facts are live and maintained. A one-of's
 * first literal says that the one-of is false, and the rest are its alternatives. */
bool rs_tms_add(RsTms *tms, RsClauseKind kind, RsValue name, const RsLiteral *literals, uint32_t n);
/* Deletes the clause that supports a fact. */
bool rs_tms_unjustify(RsTms *tms, RsFact *fact);
/* Deletes all the clauses of a fact that has just been removed. */
bool rs_tms_forget(RsTms *tms, RsFact *fact);
/* Deletes every clause, just before every fact is removed. */
void rs_tms_clear(RsTms *tms);

/* NULL unless the fact is maintained and believed. */
RsClause *rs_tms_support(const RsFact *fact);
/* The premises and assumptions beneath a clause, itself included. */
GPtrArray *rs_tms_leaves(RsTms *tms, RsClause *clause);
