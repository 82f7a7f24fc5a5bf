#include "diagram/overlay.h"

#include "diagram/label.h"
#include "diagram/scene.h"

#include <math.h>
#include <retescope/debug/breakpoint.h>

static void forget_step(RsOverlay *overlay)
{
    g_clear_pointer(&overlay->counters, rs_info_unref);
    g_clear_pointer(&overlay->event, rs_info_unref);
    g_clear_pointer(&overlay->moment, rs_info_unref);
}

void rs_overlay_clear(RsOverlay *overlay)
{
    forget_step(overlay);
    g_clear_pointer(&overlay->breakpoints, g_array_unref);
    g_clear_pointer(&overlay->spotlight, g_array_unref);
    rs_info_unref(overlay->heat);
    *overlay = (RsOverlay){0};
}

void rs_overlay_show_cursor(RsOverlay *overlay, RsSession *session, RsCursor cursor)
{
    forget_step(overlay);
    overlay->step = cursor.step;
    overlay->event = rs_session_event(session, cursor.step);
    overlay->moment = rs_session_moment(session, cursor);
    overlay->counters = rs_session_counters(session, cursor.step);
    overlay->undecided = cursor.move != 0 && cursor.move < overlay->moment->n_moves;
}

void rs_overlay_show_live(RsOverlay *overlay, RsSession *session)
{
    forget_step(overlay);
    overlay->step = RS_END_OF_RUN;
    overlay->counters = rs_session_live_counters(session);
}

void rs_overlay_show_breakpoints(RsOverlay *overlay, RsSession *session)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    g_autoptr(RsBreakpointsInfo) all = rs_session_breakpoints(session, 0);
    g_clear_pointer(&overlay->breakpoints, g_array_unref);
    overlay->breakpoints = g_array_new(FALSE, FALSE, sizeof(RsNodeId));
    for (guint i = 0; i < all->n_breakpoints; i++) {
        const RsBreakpoint *breakpoint = &all->breakpoints[i].breakpoint;
        if (breakpoint->disabled)
            continue;
        if (breakpoint->type == RS_BREAK_RULE) {
            const RsRuleInfo *rule =
                &network->rules[rs_network_info_find_rule(network, breakpoint->text)];
            g_array_append_vals(overlay->breakpoints, rule->terminals, rule->n_terminals);
        } else if (breakpoint->node != 0) {
            g_array_append_val(overlay->breakpoints, breakpoint->node);
        }
    }
}

RsNodeId rs_overlay_current(const RsOverlay *overlay)
{
    if (overlay->event != NULL && overlay->event->node != 0)
        return overlay->event->node;
    if (overlay->moment != NULL && overlay->moment->n_path > 0)
        return overlay->moment->path[overlay->moment->n_path - 1];
    return 0;
}

RsNodeCounts rs_overlay_counts(const RsOverlay *overlay, RsNodeId node)
{
    if (overlay->counters == NULL || node >= overlay->counters->n_nodes)
        return (RsNodeCounts){0};
    return overlay->counters->nodes[node];
}

guint64 rs_overlay_measure(const RsOverlay *overlay, RsNodeId node, RsMeasure measure)
{
    if (overlay->heat == NULL || node >= overlay->heat->network->n_nodes)
        return 0;
    return overlay->heat->nodes[node].of[measure];
}

double rs_heat_scale(guint64 value, guint64 greatest)
{
    return greatest == 0 ? 0 : sqrt(MIN((double)value / (double)greatest, 1));
}

char *rs_measure_label(RsMeasure measure, guint64 value)
{
    return measure == RS_MEASURE_TIME ? rs_label_time(value) : rs_label_count(value);
}
