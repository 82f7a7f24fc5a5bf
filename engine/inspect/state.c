/* Counters, facts, tokens, activations and output at a step. */
#include "infer/agenda.h"
#include "inspect/describe.h"

#include <string.h>

static RsCountersInfo *new_counters(const RsSession *session, RsNodeCounts **nodes)
{
    RsCountersInfo *info = rs_info_new(RsCountersInfo);
    info->n_nodes = session->engine->network->nodes->len;
    info->nodes = *nodes = rs_info_array(info, RsNodeCounts, info->n_nodes);
    return info;
}

static RsCountersInfo *add_up(const RsSession *session, RsCountersInfo *info)
{
    for (RsNodeId id = 1; id < info->n_nodes; id++) {
        const RsNode *node = rs_session_node(session, id);
        RsPathCounts *total = node->kind == RS_NODE_MATCH ? &info->matches : &info->joins;
        if (node->kind == RS_NODE_MATCH || rs_node_has_two_inputs(node)) {
            total->semi += info->nodes[id].tried.semi;
            total->full += info->nodes[id].tried.full;
        }
    }
    return info;
}

RsCountersInfo *rs_session_counters(RsSession *session, RsStep step)
{
    RS_SESSION_LOCK(session);
    RsNodeCounts *nodes = NULL;
    RsCountersInfo *info = new_counters(session, &nodes);
    if (!session->history)
        return info;
    step = MIN(step, rs_session_last_step(session));
    info->facts = rs_timeline_counts(session->timeline, step, nodes, info->n_nodes);
    info->firings = rs_steps_count(rs_timeline_track(session->timeline, RS_TRACK_FIRINGS), step);
    return add_up(session, info);
}

RsCountersInfo *rs_session_live_counters(RsSession *session)
{
    RS_SESSION_LOCK(session);
    RsNodeCounts *nodes = NULL;
    RsCountersInfo *info = new_counters(session, &nodes);
    for (RsNodeId id = 1; id < info->n_nodes; id++) {
        const RsNode *node = rs_session_node(session, id);
        nodes[id] = (RsNodeCounts){
            {node->counts.semi, node->counts.full}, node->counts.successes, rs_node_tokens(node)};
    }
    info->facts = session->engine->table.count;
    info->firings = session->engine->n_firings;
    return add_up(session, info);
}

RsFactInfo *rs_session_fact(RsSession *session, RsStep fact, RsStep step)
{
    static const RsBelief beliefs[] = {[RS_TRUTH_UNKNOWN] = RS_BELIEF_UNKNOWN,
                                       [RS_TRUTH_TRUE] = RS_BELIEF_TRUE,
                                       [RS_TRUTH_FALSE] = RS_BELIEF_FALSE};
    RS_SESSION_LOCK(session);
    const RsEvent *event = rs_session_event_at(session, fact);
    if (event->kind != RS_EVENT_FACT_ADDED)
        return NULL;
    const RsFact *recalled = rs_recall_fact(session->history, fact);
    RsFactInfo *info = rs_info_new(RsFactInfo);
    info->id = fact;
    info->name = rs_info_take(info, rs_describe_fact_name(session, fact));
    info->text = rs_info_take(info, rs_describe_fact(session, fact));
    info->open = recalled->n_variables > 0;
    info->belief = beliefs[rs_timeline_truth(session->timeline, fact, step)];
    info->removed = event->c;

    const RsEvent *cause = rs_session_event_at(session, event->a);
    RsSpan span = cause->kind == RS_EVENT_FORM ? rs_event_span(cause) : (RsSpan){0};
    if (cause->kind == RS_EVENT_FIRE) {
        const RsRule *rule = rs_terminal_of(session, event->a)->branch->rule;
        info->firing = event->a;
        info->rule = rule->id;
        span = rule->span;
    }
    info->place = rs_session_place(session, recalled->span.source ? recalled->span : span);
    return info;
}

static void list_facts(RsSession *session, RsTokenInfo *info, RsStep token)
{
    g_autoptr(GArray) facts = rs_steps_new();
    rs_recall_facts(session->history, token, facts);
    RsFactLink *links = rs_info_array(info, RsFactLink, facts->len);
    for (unsigned i = 0; i < facts->len; i++) {
        RsStep fact = rs_steps_at(facts, i);
        links[i] = (RsFactLink){fact, rs_info_take(info, rs_describe_fact_name(session, fact)),
                                rs_info_take(info, rs_describe_fact(session, fact))};
    }
    info->facts = links;
    info->n_facts = facts->len;
}

RsTokenInfo *rs_session_token_at(RsSession *session, RsStep token, RsNodeId node, RsMemorySide side,
                                 RsStep step)
{
    RS_SESSION_LOCK(session);
    const RsEvent *named = rs_session_event_at(session, token);
    bool is_activation = named->kind == RS_EVENT_ACTIVATION;
    if (!is_activation && !rs_event_makes_token(named))
        return NULL;
    RsStep made = is_activation ? named->a : token;
    const RsEvent *event = rs_session_event_at(session, made);
    RsViewpoint viewer = {rs_session_node(session, is_activation ? named->node : node),
                          side == RS_MEMORY_RIGHT};

    RsTokenInfo *info = rs_info_new(RsTokenInfo);
    info->id = token;
    info->node = named->node;
    info->made_by = rs_event_dispatch(event);
    info->open = (event->flags & RS_EVENT_OPEN) != 0;
    info->has_environment = rs_recall_has_environment(session->history, made);
    info->asleep = rs_timeline_is_asleep(session->timeline, made, step);
    info->removed = named->c;
    list_facts(session, info, made);
    GArray *bindings = g_array_new(FALSE, FALSE, sizeof(RsBindingInfo));
    rs_describe_bindings_at(session, info, made, viewer, bindings);
    info->bindings = rs_info_take_array(info, bindings, &info->n_bindings);

    g_autofree char *facts = rs_describe_token(session, made);
    g_autofree char *environment = rs_describe_environment(session, made, viewer);
    info->text = rs_info_printf(info, "%s%s%s", facts, *environment ? ": " : "", environment);
    return info;
}

RsTokenInfo *rs_session_token(RsSession *session, RsStep token, RsStep step)
{
    return rs_session_token_at(session, token, 0, RS_MEMORY_OUT, step);
}

RsStep rs_session_blocker(RsSession *session, RsNodeId node, RsStep left_token, RsStep step)
{
    RS_SESSION_LOCK(session);
    if (!session->history || !rs_session_node(session, node))
        return 0;
    return rs_timeline_blocker(session->timeline, node, left_token, step);
}

RsActivationInfo *rs_session_activation(RsSession *session, RsStep activation)
{
    RS_SESSION_LOCK(session);
    const RsEvent *event = rs_session_event_at(session, activation);
    if (event->kind != RS_EVENT_ACTIVATION)
        return NULL;
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    const RsRuleInfo *rule = &network->rules[rs_terminal_of(session, activation)->branch->rule->id];
    RsActivationInfo *info = rs_info_new(RsActivationInfo);
    info->id = activation;
    info->rule = rule->id;
    info->node = event->node;
    info->rule_name = rs_info_text(info, rule->name);
    info->module = rs_info_text(info, rule->module);
    info->priority =
        event->flags & RS_EVENT_IMMEDIATE
            ? ""
            : rs_info_printf(info, "%.15g",
                             rs_agenda_recorded_salience(session->history, activation));
    info->text = rs_info_take(info, rs_describe_token(session, event->a));
    info->ended = event->c;
    return info;
}

/* How many pieces were written at or before a step. */
static unsigned count_written(const GArray *written, RsStep step)
{
    unsigned low = 0;
    for (unsigned high = written->len; low < high;) {
        unsigned middle = low + (high - low) / 2;
        if (g_array_index(written, RsWritten, middle).step <= step)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const char *rs_written_text(const RsSession *session, unsigned index, size_t *length)
{
    const RsWritten *piece = &g_array_index(session->written, RsWritten, index);
    size_t end = index + 1 < session->written->len ? piece[1].start : session->output->len;
    *length = end - piece->start;
    return session->output->str + piece->start;
}

RsOutputInfo *rs_session_output(RsSession *session, RsStep after, RsStep step, size_t max_bytes)
{
    RS_SESSION_LOCK(session);
    unsigned first = count_written(session->written, after);
    unsigned end = step >= rs_session_last_step(session) ? session->written->len
                                                         : count_written(session->written, step);
    unsigned start = MAX(first, end);
    size_t length = 0;
    for (size_t total = 0; start > first && start <= end && total < max_bytes; total += length)
        rs_written_text(session, --start, &length);

    RsOutputInfo *info = rs_info_new(RsOutputInfo);
    info->truncated = start > first;
    info->n_pieces = end > start ? end - start : 0;
    RsOutputPiece *pieces = rs_info_array(info, RsOutputPiece, info->n_pieces);
    for (unsigned i = 0; i < info->n_pieces; i++) {
        const RsWritten *piece = &g_array_index(session->written, RsWritten, start + i);
        const char *text = rs_written_text(session, start + i, &length);
        size_t cut = length - MIN(length, max_bytes);
        info->truncated |= cut > 0;
        pieces[i] = (RsOutputPiece){
            piece->step, piece->channel,
            rs_info_take(info, g_utf8_make_valid(text + cut, (gssize)(length - cut)))};
    }
    info->pieces = pieces;
    return info;
}
