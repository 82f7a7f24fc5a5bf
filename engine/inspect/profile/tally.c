#include "inspect/profile/tally.h"

#include "inspect/describe.h"

#define MAX_SLICES 120
#define EVENTS_PER_TURN 16384

static RsNodeTally *tally_of(const RsTally *tally, RsNodeId node)
{
    return &g_array_index(tally->nodes, RsNodeTally, node);
}

static void blame_fact(RsTally *tally, const RsHistory *history, const RsNode *node, RsStep step,
                       uint64_t work)
{
    const RsFact *fact = rs_recall_fact(history, step);
    if (fact->n_variables != 0)
        rs_blame_add(tally->blame, node, fact, work);
}

static void blame_token(RsTally *tally, const RsHistory *history, const RsNode *node, RsStep token,
                        uint64_t work)
{
    if ((rs_history_event(history, token)->flags & RS_EVENT_OPEN) == 0)
        return;
    g_autoptr(GArray) facts = rs_steps_new();
    rs_recall_facts(history, token, facts);
    for (unsigned i = 0; i < facts->len; i++)
        blame_fact(tally, history, node, rs_steps_at(facts, i), work);
}

/* As the network itself lays blame while it runs. */
static void lay_blame(RsTally *tally, const RsHistory *history, const RsNode *node,
                      const RsEvent *event, uint64_t work)
{
    if (event->kind == RS_EVENT_MATCH)
        blame_fact(tally, history, node, event->a, work);
    if (event->kind == RS_EVENT_JOIN || event->kind == RS_EVENT_BLOCK ||
        event->kind == RS_EVENT_PASS)
        blame_token(tally, history, node, event->a, work);
    if (event->kind == RS_EVENT_JOIN || event->kind == RS_EVENT_BLOCK)
        blame_token(tally, history, node, event->b, work);
}

static uint64_t full_work(const RsCounts *counts)
{
    return counts->full + counts->trail_pushes + counts->cells_copied;
}

static void count_event(RsTally *tally, const RsSession *session, RsStep step, RsPathCounts *slice)
{
    const RsHistory *history = session->history;
    const RsEvent *event = rs_history_event(history, step);
    if (event->kind < RS_EVENT_DISCRIMINATE || event->kind > RS_EVENT_FIRE)
        return;
    RsNodeId id = event->kind == RS_EVENT_TOKEN_REMOVED ? rs_history_event(history, event->a)->node
                                                        : event->node;
    if (id == 0)
        return;
    const RsNode *node = rs_network_node(session->engine->network, id);
    RsNodeTally *own = tally_of(tally, id);
    RsCounts before = own->counts;
    rs_recall_count(history, node, step, &own->counts);
    /* A firing's time is its body's, and not the network's. */
    if (event->kind != RS_EVENT_FIRE)
        own->time += rs_history_duration(history, step);

    if (node->kind == RS_NODE_MATCH || rs_node_has_two_inputs(node)) {
        slice->semi += own->counts.semi - before.semi;
        slice->full += own->counts.full - before.full;
    }
    if (own->counts.full > before.full)
        lay_blame(tally, history, node, event, full_work(&own->counts) - full_work(&before));
    if (event->kind == RS_EVENT_TOKEN_REMOVED) {
        own->tokens--;
    } else if (rs_event_makes_token(event)) {
        own->made++;
        own->tokens++;
        own->peak = MAX(own->peak, own->tokens);
    }
}

static void count_events(RsTally *tally, RsSession *session, RsStepRange range, RsPathCounts *slice)
{
    RS_SESSION_LOCK(session);
    for (RsStep step = range.after; step < range.to;)
        count_event(tally, session, ++step, slice);
}

static RsTally *begin_tally(RsSession *session, RsStepRange range)
{
    RS_SESSION_LOCK(session);
    range.to = MIN(range.to, rs_session_last_step(session));
    range.after = MIN(range.after, range.to);
    RsTally *tally = g_new(RsTally, 1);
    *tally = (RsTally){range, g_array_new(FALSE, TRUE, sizeof(RsNodeTally)),
                       g_array_new(FALSE, TRUE, sizeof(RsPathCounts)), rs_blame_new(session)};
    g_array_set_size(tally->nodes, session->engine->network->nodes->len);
    g_array_set_size(tally->slices, MIN(range.to - range.after, MAX_SLICES));
    if (range.after > 0) {
        g_autoptr(RsCountersInfo) start = rs_session_counters(session, range.after);
        for (RsNodeId id = 1; id < start->n_nodes; id++)
            tally_of(tally, id)->tokens = tally_of(tally, id)->peak = start->nodes[id].tokens;
    }
    return tally;
}

RsTally *rs_tally_new(RsSession *session, RsStepRange range, const int *cancelled)
{
    g_autoptr(RsTally) tally = begin_tally(session, range);
    for (unsigned i = 0; i < tally->slices->len; i++) {
        RsStepRange left = rs_step_range_slice(tally->range, i, tally->slices->len);
        while (left.after < left.to) {
            if (cancelled && g_atomic_int_get(cancelled))
                return NULL;
            RsStepRange turn = {left.after,
                                left.after + MIN(left.to - left.after, EVENTS_PER_TURN)};
            count_events(tally, session, turn, &g_array_index(tally->slices, RsPathCounts, i));
            left.after = turn.to;
        }
    }
    return g_steal_pointer(&tally);
}

void rs_tally_free(RsTally *tally)
{
    g_array_unref(tally->nodes);
    g_array_unref(tally->slices);
    rs_blame_free(tally->blame);
    g_free(tally);
}
