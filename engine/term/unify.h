/* The unifier and its trail (paper, section 3.1). Nothing here recurses on the depth of a term.
 *
 * The network unifies stored terms without copying them: each side gets a frame of fresh cells
 * for its numbered variables, which renames the sides apart. Running code instead holds loose
 * terms whose variables are heap cells, and passes no frame. */
#pragma once

#include "term/heap.h"
#include "term/position.h"

#include <retescope/debug/occurs.h>

typedef struct RsUnifier RsUnifier;
typedef size_t RsTrailMark;

RsUnifier *rs_unifier_new(RsHeap *heap, RsOccurs occurs);
void rs_unifier_free(RsUnifier *unifier);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsUnifier, rs_unifier_free)

/* Unbound cells, younger than all others. They last until they, or older ones, are popped.
 * `names` is a vector of symbols for display, or RS_NONE. */
RsCell *rs_frame_push(RsUnifier *unifier, uint32_t n_variables, RsValue names);
void rs_frame_pop(RsUnifier *unifier, RsCell *frame);

RsTrailMark rs_trail_mark(RsUnifier *unifier);
void rs_trail_unwind(RsUnifier *unifier, RsTrailMark mark);

/* On failure some bindings may remain: the caller unwinds to its mark either way. */
bool rs_unify(RsUnifier *unifier, RsBound left, RsBound right);

/* What copying out found. */
typedef struct {
    uint32_t n_variables; /* 0 if the result is ground */
    RsValue names;        /* a vector of their names, each a symbol or RS_NONE; else RS_NONE */
} RsVariables;

typedef enum {
    RS_COPY_DONE,
    RS_COPY_CYCLIC,
    RS_COPY_CONSTRAINED, /* a constrained variable cannot be stored */
} RsCopyResult;

/* Copies out the unified values of `n` terms as stored terms, under one renaming (3.1.3). */
RsCopyResult rs_unified_values(RsUnifier *unifier, const RsBound *terms, size_t n, RsValue *stored,
                               RsVariables *variables);

/* The reverse: `n` stored terms as running code holds them, with one set of new heap cells. */
void rs_instantiate(RsHeap *heap, const RsValue *stored, size_t n, RsVariables variables,
                    RsValue *loose);

/* A term as running code can hold it: loose, with no frame, and with values in place of bound
 * variables all the way down. An unbound cell of a frame is bound, on the trail, to a new heap
 * cell. A term with nothing to replace comes back as it is. Cycles and sharing are kept. */
RsValue rs_substitute(RsUnifier *unifier, RsBound term);

/* Running totals, for the profiler. */
typedef struct {
    uint64_t trail_pushes;
    uint64_t cells_copied;
} RsUnifierCounts;

const RsUnifierCounts *rs_unifier_counts(const RsUnifier *unifier);
