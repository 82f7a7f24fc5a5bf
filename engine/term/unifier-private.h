/* The unifier's state, shared by the files that bind, unwind, copy out and propagate. */
#pragma once

#include "term/observer.h"
#include "term/scratch.h"

/* Frames are cut from blocks that never move, since terms point at their cells. */
typedef struct RsFrameBlock {
    struct RsFrameBlock *older;
    struct RsFrameBlock *newer;
    size_t used;
    size_t capacity;
    RsCell cells[];
} RsFrameBlock;

/* A constraint that is due to run, or a goal that is. */
typedef struct {
    RsValue value;
    RsCell *cause;
    RsTrailMark level;
} RsWoken;

struct RsUnifier {
    RsHeap *heap;
    RsOccurs occurs;
    RsUnifierCounts counts;
    RsObserver observer;
    void *observer_data;

    RsValue last_names; /* of the last copy that had variables */

    RsFrameBlock *frames;
    RsScratchStack trail; /* of RsTrailEntry */
    RsScratchStack work;  /* of RsWork */
    RsScratchStack path;  /* of uint32_t; kept only for an observer */

    RsScratchStack awake; /* of RsWoken constraints, in order of waking */
    RsScratchStack goals; /* of RsWoken goals */
    RsValue running;      /* the constraint being propagated, which does not wake itself */
    size_t narrowings;    /* in this propagation */
};

/* Completes an event with the unifier's state and hands it to the observer. */
void rs_unifier_tell(const RsUnifier *unifier, RsFineEvent event);

#define RS_OBSERVE(unifier, ...)                                  \
    do {                                                          \
        if (G_UNLIKELY((unifier)->observer != NULL))              \
            rs_unifier_tell(unifier, (RsFineEvent){__VA_ARGS__}); \
    } while (0)

static inline RsTrailMark rs_trail_level(const RsUnifier *unifier)
{
    return RS_SCRATCH_LENGTH(&unifier->trail, RsTrailEntry);
}

static inline void rs_trail_push(RsUnifier *unifier, RsCell *cell)
{
    RS_SCRATCH_PUSH(&unifier->trail, RsTrailEntry, cell, cell->constraints);
    unifier->counts.trail_pushes++;
}

/* Points an unbound cell at a dereferenced term, with no check, and wakes its constraints. */
void rs_bind(RsUnifier *unifier, RsCell *cell, RsBound term);
/* Unification alone: woken constraints are left waiting, and no observer is told. */
bool rs_unify_structure(RsUnifier *unifier, RsBound left, RsBound right);

void rs_constraints_wake(RsUnifier *unifier, RsCell *cell);
/* Runs woken constraints until none is left, or one fails. */
bool rs_constraints_propagate(RsUnifier *unifier);
