/* Queries and backward chaining: a depth-first search on the machine's own unifier and trail. */
#pragma once

#include "infer/logic/goal.h"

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
