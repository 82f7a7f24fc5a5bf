/* Queries and backward chaining: a depth-first search on the machine's own unifier and trail. */
#pragma once

#include "infer/logic/predicate.h"

/* Goals nested deeper than this are taken for runaway recursion. */
#define RS_MAX_GOAL_DEPTH 10000

/* A goal that is being tried, or holds an answer. Together these are the proof so far. */
typedef struct RsGoal {
    RsBound term;
    bool negated;
    uint32_t depth;
    RsFact *fact;       /* that it now unifies with, or NULL */
    const RsRule *rule; /* that it is now trying, or NULL */
    const struct RsGoal *parent;
    const struct RsGoal *previous; /* in the order they were set */

    /* Private. */
    RsStep step;
    uint32_t n_answers;
} RsGoal;

/* What a continuation is given. A heap value. */
typedef struct {
    RsOpaque opaque;
    RsValue query; /* loose, and without the `not` if it is negated */
    bool negated;
    RsFact *fact;
    /* The proof runs back from `last` to `goal`. Both are NULL once backtracking has undone it. */
    const RsGoal *goal;
    const RsGoal *last;
} RsAnswer;

extern const RsClass rs_answer_class;

typedef struct {
    /* Called for each answer, with the query's variables bound. False when unwinding. */
    bool (*func)(RsMachine *machine, RsAnswer *answer, void *data);
    void *data;
    bool use_rules;
    bool describe; /* otherwise `answer` is NULL */
} RsAsking;

/* False when unwinding. */
bool rs_prove(RsPredicates *predicates, RsValue query, RsAsking asking);

/* Appends a goal as its variables are now bound. */
void rs_goal_print(RsBound term, bool negated, RsPrinter *printer, GString *out);
