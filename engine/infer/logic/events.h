/* What backward chaining and truth maintenance put in the history. `node` is always 0.
 *
 * GOAL         lives until its GOAL_END. a: its parent goal, or 0 for a query; b: the query's own
 *              GOAL, or 0. Payload: see rs_recorded_goal(). Goals end in the reverse order of their
 *              making: one that has answered stays open, since backtracking will return to it.
 * GOAL_TRY     a: the goal; c: an RsChoice; b: the fact, rule id or branch number. FAILED if the
 *              unification did. Its bindings last until the goal's next GOAL_TRY or its GOAL_END.
 * GOAL_ANSWER  a: the goal; b: its answers so far. Payload: the goal as it now stands.
 * GOAL_RETRY   backtracking comes back to goal a, and undoes its answer b.
 * GOAL_END     a: the goal; b: its number of answers.
 *
 * CLAUSE          lives. a: cause; b: an RsClauseKind. Payload: see rs_recorded_clause().
 * CLAUSE_REMOVED  a: the clause; b: cause; c: the CONTRADICTION that it resolves, or 0.
 * CONTRADICTION   a: the clause that is violated, or that supports [ltms:contradiction]; b: the
 *                 number of assumptions beneath it. Payload: a vector of their CLAUSE steps.
 * A maintained fact's TRUTH names the CLAUSE that supports it, or when it becomes unknown, the
 * CLAUSE_REMOVED that began the loss. */
#pragma once

#include "net/fact.h"

enum {
    RS_EVENT_NEGATED = 1 << 0,     /* on a GOAL or GOAL_ANSWER: it is [not term] */
    RS_EVENT_LAST_CHOICE = 1 << 2, /* on a GOAL_TRY: no other remains */
    RS_EVENT_CUT_SHORT = 1 << 3,   /* on a GOAL_END: its other answers were not wanted */
    RS_EVENT_WOKEN = 1 << 4, /* on a GOAL and its GOAL_END: a constraint that a binding woke */
};

typedef enum {
    RS_CHOICE_FACT,
    RS_CHOICE_RULE,   /* its `data` is an RsBackwardRule */
    RS_CHOICE_BRANCH, /* of an `or`, from 1 */
    RS_CHOICE_UNIFY,  /* the two arguments of the goal */
} RsChoice;

typedef enum {
    RS_CLAUSE_PREMISE,
    RS_CLAUSE_ASSUMPTION,
    RS_CLAUSE_IMPLICATION, /* from a rule's firing, or an explicit justification */
    RS_CLAUSE_NOGOOD,      /* a combination that led to a contradiction */
    RS_CLAUSE_ONE_OF,
    RS_CLAUSE_CHOICE, /* the assumption that a one-of makes */
} RsClauseKind;

typedef struct {
    RsValue term; /* stored; a string, its text, for Lisp code or a term that cannot be stored */
    RsVariables variables;
    bool negated;
} RsRecordedGoal;

/* Of a GOAL or GOAL_ANSWER. */
RsRecordedGoal rs_recorded_goal(const RsHistory *history, RsStep step);

typedef struct {
    RsValue name;
    RsClauseKind kind;
    /* Fixnums: a fact's step if the literal says that it is true, else minus that. At least one
     * holds. Except in a nogood, the first is what was told. */
    const RsValue *literals;
    uint32_t n_literals;
} RsRecordedClause;

RsRecordedClause rs_recorded_clause(const RsHistory *history, RsStep step);
