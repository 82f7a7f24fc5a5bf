/* Indexes over a history, which make the state at any step a look-up. They are built as they are
 * needed, so a run that nobody looks at does not pay for them. */
#pragma once

#include "net/network.h"

#include <retescope/debug/state.h>
#include <retescope/debug/step.h>

typedef struct RsTimeline RsTimeline;

/* Borrows both. */
RsTimeline *rs_timeline_new(const RsNetwork *network, const RsHistory *history);
void rs_timeline_free(RsTimeline *timeline);
size_t rs_timeline_size(const RsTimeline *timeline);
/* Takes in the events since the last call. Every query below does so too. */
void rs_timeline_update(RsTimeline *timeline);

/* A track is a rising array of RsStep, valid until the engine runs again. */
typedef enum {
    RS_TRACK_ASSERTIONS, /* facts added and removed, and changes of truth */
    RS_TRACK_FIRINGS,
    RS_TRACK_FORMS,
    RS_TRACK_PROBLEMS,
    RS_TRACK_FOCUS,
    RS_TRACK_GOALS, /* every event of backward chaining */
    RS_N_TRACKS,
} RsTrack;

const GArray *rs_timeline_track(RsTimeline *timeline, RsTrack track);

/* These take any rising array of steps, or NULL. How many are at or before `step`: */
unsigned rs_steps_count(const GArray *steps, RsStep step);
/* The last at or before `step`; else 0. */
RsStep rs_steps_last(const GArray *steps, RsStep step);
/* The nearest after, or before, `step`; else 0. */
RsStep rs_steps_find(const GArray *steps, RsStep step, RsDirection direction);

/* Either step may be 0, for none. */
static inline RsStep rs_step_nearer(RsStep a, RsStep b, RsDirection direction)
{
    return direction == RS_DIRECTION_FORWARD && a && b ? MIN(a, b) : MAX(a, b);
}

static inline GArray *rs_steps_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(RsStep));
}

static inline RsStep rs_steps_at(const GArray *steps, unsigned index)
{
    return g_array_index(steps, RsStep, index);
}

static inline bool rs_node_exists_at(const RsNode *node, RsStep step)
{
    return node->added_at <= step && (node->removed_at == 0 || step < node->removed_at);
}

/* New arrays of what is there at a step, oldest first. A rule node's tokens are its input's. */
GArray *rs_timeline_facts(RsTimeline *timeline, RsStep step);
GArray *rs_timeline_tokens(RsTimeline *timeline, const RsNode *node, RsStep step);
GArray *rs_timeline_activations(RsTimeline *timeline, RsStep step);

/* The fact's last TRUTH event up to the step, or 0. */
RsStep rs_timeline_truth_step(RsTimeline *timeline, RsStep fact, RsStep step);
RsTruth rs_timeline_truth(RsTimeline *timeline, RsStep fact, RsStep step);
bool rs_timeline_is_asleep(RsTimeline *timeline, RsStep token, RsStep step);
/* The right token that holds a left token at a not or exists node, or 0. */
RsStep rs_timeline_blocker(RsTimeline *timeline, RsNodeId node, RsStep token, RsStep step);
/* The innermost firing under way, counting its last event; or 0. */
RsStep rs_timeline_firing(RsTimeline *timeline, RsStep step);

/* Fills in the counts of all the network's `n_nodes` ids, and gives the number of facts. */
uint64_t rs_timeline_counts(RsTimeline *timeline, RsStep step, RsNodeCounts *nodes,
                            uint32_t n_nodes);
