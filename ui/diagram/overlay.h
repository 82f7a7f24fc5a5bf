/* What is drawn over a scene and changes from step to step: counts, the lit path, marks, heat. */
#pragma once

#include "diagram/scene.h"

#include <retescope/debug/profile.h>
#include <retescope/debug/step.h>

G_BEGIN_DECLS

/* The overlay owns everything it points to. Each pointer may be NULL. */
typedef struct {
    RsStep step; /* nodes added after it are drawn faintly */
    RsCountersInfo *counters;
    RsEventInfo *event;
    RsMomentInfo *moment;
    gboolean undecided; /* the cursor is inside the event's unification, before its verdict */
    RsNodeId selected;
    GArray *breakpoints; /* of RsNodeId */
    RsProfileInfo *heat;
    RsMeasure measure;
} RsOverlay;

void rs_overlay_clear(RsOverlay *overlay);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RsOverlay, rs_overlay_clear)

/* Inside a unification its try is counted, and the token that will come of it is not. */
RsCountersInfo *rs_counters_at(RsSession *session, RsCursor cursor);

/* Shows the counts and the event at a place in the history. */
void rs_overlay_show_cursor(RsOverlay *overlay, RsSession *session, RsCursor cursor);
/* The same, from what has been fetched already. */
void rs_overlay_show_step(RsOverlay *overlay, RsCursor cursor, const RsEventInfo *event,
                          const RsMomentInfo *moment, const RsCountersInfo *counters);
/* Shows the engine's counts as they are now, with no event. It needs no history. */
void rs_overlay_show_live(RsOverlay *overlay, RsSession *session);
void rs_overlay_show_breakpoints(RsOverlay *overlay, RsSession *session);

/* The node that the current event is at, or 0. */
RsNodeId rs_overlay_current(const RsOverlay *overlay);
/* A node's figures in the heat profile; all 0 with none. */
const RsMeasures *rs_overlay_measures(const RsOverlay *overlay, RsNodeId node);

/* Sums over the nodes that a box counts. */
RsNodeCounts rs_item_counts(const RsItem *item, const RsOverlay *overlay);
guint64 rs_item_measure(const RsItem *item, const RsOverlay *overlay, RsMeasure measure);
guint64 rs_item_heat(const RsItem *item, const RsOverlay *overlay);

/* The place of a value between 0 and the greatest, from 0 to 1. A few nodes do most of the work
 * in any network, so the scale is not linear. */
double rs_heat_scale(guint64 value, guint64 greatest);
/* A value in the measure's own unit, kept short. Free with g_free(). */
char *rs_measure_label(RsMeasure measure, guint64 value);

/* The heat to show unasked: the full path if any node took it, since that can be tuned away. */
RsMeasure rs_telling_measure(RsSession *session);

G_END_DECLS
