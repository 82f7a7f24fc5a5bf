/* Constraints wake inside the unifier. This watches for that, and puts each wake-up in the history
 * as a goal of its own, beneath the one whose binding caused it. */
#pragma once

#include "infer/engine.h"

typedef struct {
    RsEngine *engine;
    bool wanted;      /* set once a query has posted a constraint */
    GPtrArray *woken; /* their texts, while watching */
    bool last_counts; /* the latest unification woke the last of them */
} RsWakes;

/* Around a unification or a new constraint. `held` is whether that succeeded. */
void rs_wakes_watch(RsWakes *wakes);
void rs_wakes_record(RsWakes *wakes, RsStep goal, RsStep query, bool held);
