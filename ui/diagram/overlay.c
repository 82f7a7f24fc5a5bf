#include "diagram/overlay.h"

#include "diagram/label.h"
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
    rs_info_unref(overlay->heat);
    *overlay = (RsOverlay){0};
}

void rs_overlay_show_step(RsOverlay *overlay, RsCursor cursor, const RsEventInfo *event,
                          const RsMomentInfo *moment, const RsCountersInfo *counters)
{
    forget_step(overlay);
    overlay->step = cursor.step;
    overlay->event = rs_info_ref((void *)event);
    overlay->moment = rs_info_ref((void *)moment);
    overlay->counters = rs_info_ref((void *)counters);
    overlay->undecided = cursor.move != 0;
}

RsCountersInfo *rs_counters_at(RsSession *session, RsCursor cursor)
{
    RsCountersInfo *counters = rs_session_counters(session, cursor.step);
    g_autoptr(RsCountersInfo) before =
        cursor.move > 0 ? rs_session_counters(session, cursor.step - 1) : NULL;
    RsNodeCounts *nodes = (RsNodeCounts *)counters->nodes;
    for (RsNodeId id = 0; before != NULL && id < MIN(before->n_nodes, counters->n_nodes); id++) {
        nodes[id].tokens = before->nodes[id].tokens;
        nodes[id].made = before->nodes[id].made;
    }
    return counters;
}

void rs_overlay_show_cursor(RsOverlay *overlay, RsSession *session, RsCursor cursor)
{
    g_autoptr(RsEventInfo) event = rs_session_event(session, cursor.step);
    g_autoptr(RsMomentInfo) moment = rs_session_moment(session, cursor);
    g_autoptr(RsCountersInfo) counters = rs_counters_at(session, cursor);
    rs_overlay_show_step(overlay, cursor, event, moment, counters);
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

static RsNodeCounts node_counts(const RsOverlay *overlay, RsNodeId node)
{
    if (overlay->counters == NULL || node >= overlay->counters->n_nodes)
        return (RsNodeCounts){0};
    return overlay->counters->nodes[node];
}

const RsMeasures *rs_overlay_measures(const RsOverlay *overlay, RsNodeId node)
{
    static const RsMeasures none;
    if (overlay->heat == NULL || node >= overlay->heat->network->n_nodes)
        return &none;
    return &overlay->heat->nodes[node];
}

RsNodeCounts rs_item_counts(const RsItem *item, const RsOverlay *overlay)
{
    RsNodeCounts sum = {0};
    for (guint i = 0; i < item->counted->len; i++) {
        RsNodeCounts counts = node_counts(overlay, g_array_index(item->counted, RsNodeId, i));
        sum.tried.semi += counts.tried.semi;
        sum.tried.full += counts.tried.full;
        sum.made += counts.made;
        sum.tokens += counts.tokens;
    }
    return sum;
}

guint64 rs_item_measure(const RsItem *item, const RsOverlay *overlay, RsMeasure measure)
{
    gboolean of_all = measure == RS_MEASURE_TIME || measure == RS_MEASURE_FIRINGS;
    const GArray *nodes = of_all ? item->nodes : item->counted;
    guint64 sum = 0;
    for (guint i = 0; i < nodes->len; i++)
        sum += rs_overlay_measures(overlay, g_array_index(nodes, RsNodeId, i))->of[measure];
    return sum;
}

guint64 rs_item_heat(const RsItem *item, const RsOverlay *overlay)
{
    return rs_item_measure(item, overlay, overlay->measure);
}

double rs_heat_scale(guint64 value, guint64 greatest)
{
    return greatest == 0 ? 0 : sqrt(MIN((double)value / (double)greatest, 1));
}

char *rs_measure_label(RsMeasure measure, guint64 value)
{
    return measure == RS_MEASURE_TIME ? rs_label_time(value) : rs_label_count(value);
}

RsMeasure rs_telling_measure(RsSession *session)
{
    g_autoptr(RsCountersInfo) counters = rs_session_live_counters(session);
    return counters->matches.full + counters->joins.full > 0 ? RS_MEASURE_FULL : RS_MEASURE_SEMI;
}
