/* The goals of a backward search, and how they are shown and recorded. */
#pragma once

#include "infer/logic/predicate.h"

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
    const struct RsLandmark *landmark;
} RsGoal;

static inline bool rs_goal_is_code(RsValue term)
{
    return rs_is_cons(term) && rs_function(rs_car(term));
}

/* Whether copying a term out takes little time, however deep the search that built it. */
bool rs_term_is_small(RsBound term);

/* Appends a goal as its variables are now bound. */
void rs_goal_print(RsBound term, bool negated, RsPrinter *printer, GString *out);
/* The same as a new string for a message, cut short if need be. */
char *rs_goal_text(const RsGoal *goal);
/* Appends an event to the history, if there is one, with the goal as it now stands. */
RsStep rs_goal_record(RsEngine *engine, RsEvent event, const RsGoal *goal);
