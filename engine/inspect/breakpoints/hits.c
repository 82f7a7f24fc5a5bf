/* What a breakpoint means in a run, and which steps hit it. */
#include "inspect/breakpoints/breakpoint.h"
#include "inspect/describe.h"
#include "inspect/event.h"

/* Anchors */

static bool is_peer(const RsNodeInfo *node, RsRuleId rule, RsNodeType type)
{
    for (uint32_t i = 0; node->type == type && i < node->n_rules; i++)
        if (node->rules[i] == rule)
            return true;
    return false;
}

RsAnchor rs_anchor_of(const RsNetworkInfo *network, RsNodeId node)
{
    const RsNodeInfo *info = &network->nodes[node];
    RsRuleId rule = info->type != RS_NODE_TYPE_ROOT && info->n_rules > 0 ? info->rules[0] : 0;
    RsAnchor anchor = {g_strdup(network->rules[rule].name), g_strdup(info->label), info->type};
    for (RsNodeId id = 1; id < node; id++)
        anchor.place += is_peer(&network->nodes[id], rule, info->type);
    return anchor;
}

/* The same test counts for more than the same place, which finds a test that has been edited. */
static RsNodeId find_anchor(const RsNetworkInfo *network, const RsAnchor *anchor)
{
    if (anchor->type == RS_NODE_TYPE_ROOT)
        return 1;
    RsRuleId rule = rs_network_info_find_rule(network, anchor->rule);
    RsNodeId best = 0;
    int best_score = 0;
    for (RsNodeId id = 1, place = 0; id < network->n_nodes; id++) {
        if (!is_peer(&network->nodes[id], rule, anchor->type))
            continue;
        int score =
            2 * g_str_equal(network->nodes[id].label, anchor->label) + (place++ == anchor->place);
        if (score > best_score) {
            best = id;
            best_score = score;
        }
    }
    return best;
}

/* Resolving */

static void aim_at(RsBreak *self, const RsNode *node)
{
    if (node)
        g_array_index(self->targets, bool, node->id) = true;
}

static void aim_at_firings(RsBreak *self, const RsRule *rule)
{
    for (uint32_t b = 0; b < rule->n_branches; b++)
        aim_at(self, rule->branches[b]->terminal);
}

static void resolve_rule(RsSession *session, RsBreak *self)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    const RsRule *found =
        rs_session_rule(session, rs_network_info_find_rule(network, self->spec.text));
    self->resolved = found != NULL;
    self->span = found ? found->span : (RsSpan){0};
    for (RsRuleId id = 1; found && id < network->n_rules; id++) {
        const RsRule *rule = rs_session_rule(session, id);
        if (rule->module == found->module && g_str_equal(rule->name, found->name))
            aim_at_firings(self, rule);
    }
}

static void resolve_node(RsSession *session, RsBreak *self)
{
    if (self->anchor.rule && self->spec.node == 0) {
        g_autoptr(RsNetworkInfo) network = rs_session_network(session);
        self->spec.node = find_anchor(network, &self->anchor);
    }
    const RsNode *node = rs_session_node(session, self->spec.node);
    self->resolved = node || !self->anchor.rule;
    self->span = node ? node->span : (RsSpan){0};
    if (node && node->kind == RS_NODE_RULE && self->spec.type == RS_BREAK_TOKEN_COUNT)
        node = rs_node_left_input(node);
    aim_at(self, node);
    for (RsNodeId id = 1; !self->anchor.rule && id < self->targets->len; id++)
        aim_at(self, rs_session_node(session, id));
}

static bool touches(RsSpan span, RsSpan line)
{
    return span.source == line.source && span.start <= line.end && line.start < span.end;
}

/* A line of conditions stands for their nodes, and any other line of a rule for its firing. */
static void aim_at_line(RsBreak *self, const RsRule *rule)
{
    bool has_condition = false;
    for (uint32_t b = 0; b < rule->n_branches; b++) {
        for (uint32_t u = 0; u < rule->branches[b]->n_uses; u++) {
            const RsUse *use = rule->branches[b]->uses[u];
            if (touches(use->condition->span, self->span)) {
                has_condition = true;
                aim_at(self, use->match);
                aim_at(self, use->node);
            }
        }
    }
    if (!has_condition || rule->span.start >= self->span.start)
        aim_at_firings(self, rule);
}

static void resolve_line(RsSession *session, RsBreak *self)
{
    for (uint32_t n = 1; !self->resolved && n <= rs_sources_count(session->sources); n++) {
        const RsSource *source = rs_sources_get(session->sources, n);
        self->resolved = g_str_equal(source->name, self->spec.text) && self->spec.line > 0 &&
                         self->spec.line <= source->line_starts->len;
        if (self->resolved)
            self->span = rs_source_line(source, self->spec.line);
    }
    for (RsRuleId id = 1; self->resolved && rs_session_rule(session, id); id++) {
        const RsRule *rule = rs_session_rule(session, id);
        if (touches(rule->span, self->span)) {
            self->in_rule = true;
            aim_at_line(self, rule);
        }
    }
}

static void resolve_pattern(RsSession *session, RsBreak *self)
{
    self->pattern = rs_session_parse_term(session, self->spec.text, &self->variables, NULL);
    self->resolved = self->pattern != RS_NONE;
}

/* Hits */

static bool is_target(const RsBreak *self, RsNodeId node)
{
    return g_array_index(self->targets, bool, node);
}

static uint32_t *count_at(RsBreak *self, RsNodeId node)
{
    return &g_array_index(self->counts, uint32_t, node);
}

static bool hits_rule(RsSession *session, RsBreak *self, RsStep step, const RsEvent *event)
{
    if (event->kind == RS_EVENT_GOAL_TRY) {
        const RsRule *rule = rs_session_rule(session, rs_event_links(session, step).rule);
        return rule && touches(rule->span, self->span);
    }
    return event->kind == RS_EVENT_FIRE && is_target(self, event->node);
}

static bool hits_node(RsSession *session, RsBreak *self, RsStep step, const RsEvent *event)
{
    if (event->kind == RS_EVENT_FACT_ADDED)
        return is_target(self, 1);
    bool visits = rs_event_dispatch(event) != RS_DISPATCH_NONE || event->kind == RS_EVENT_ARRIVE ||
                  event->kind == RS_EVENT_ACTIVATION;
    return visits && is_target(self, event->node);
}

static bool hits_line(RsSession *session, RsBreak *self, RsStep step, const RsEvent *event)
{
    if (self->in_rule)
        return hits_rule(session, self, step, event) ||
               (rs_event_dispatch(event) != RS_DISPATCH_NONE && is_target(self, event->node));
    if (event->kind == RS_EVENT_FORM)
        return touches(rs_event_span(event), self->span);
    if (event->kind != RS_EVENT_FACT_ADDED)
        return false;
    /* A fact written in a function or a deffacts, whose own form ran long ago. */
    const RsEvent *cause = rs_session_event_at(session, event->a);
    return touches(rs_recall_fact(session->history, step)->span, self->span) &&
           !(cause->kind == RS_EVENT_FORM && touches(rs_event_span(cause), self->span));
}

static RsStep changed_fact(RsStep step, const RsEvent *event)
{
    return event->kind == RS_EVENT_FACT_ADDED ? step : event->a;
}

/* A fact that comes to be believed, or ceases to be, counts as added or removed. */
static bool hits_fact(RsSession *session, RsBreak *self, RsStep step, const RsEvent *event)
{
    bool added = self->spec.type == RS_BREAK_FACT_ADDED;
    bool changes = event->kind == (added ? RS_EVENT_FACT_ADDED : RS_EVENT_FACT_REMOVED);
    if (event->kind == RS_EVENT_FACT_ADDED && event->b == RS_TRUTH_UNKNOWN)
        changes = false;
    if (event->kind == RS_EVENT_TRUTH)
        changes = added == (event->b != RS_TRUTH_UNKNOWN);
    return changes && rs_session_fact_fits(
                          session, rs_recall_fact(session->history, changed_fact(step, event)),
                          self->pattern, self->variables, NULL, NULL);
}

static bool hits_full(RsSession *session, RsBreak *self, RsStep step, const RsEvent *event)
{
    if (rs_event_dispatch(event) != RS_DISPATCH_FULL || !is_target(self, event->node))
        return false;
    /* "Any node" means those that unify. */
    RsNodeKind kind = rs_maker_of(session, step)->kind;
    if (!self->anchor.rule && (kind == RS_NODE_DISCRIMINATION || kind == RS_NODE_RULE))
        return false;
    return (*count_at(self, event->node))++ == 0 || self->spec.type == RS_BREAK_ANY_FULL;
}

static bool hits_count(RsSession *session, RsBreak *self, RsStep step, const RsEvent *event)
{
    if (event->kind == RS_EVENT_TOKEN_REMOVED) {
        RsNodeId node = rs_maker_of(session, event->a)->id;
        return --*count_at(self, node) == 0 && self->spec.count == 0 && is_target(self, node);
    }
    return rs_event_makes_token(event) && ++*count_at(self, event->node) == self->spec.count &&
           is_target(self, event->node);
}

static const struct {
    void (*resolve)(RsSession *session, RsBreak *self);
    bool (*hits)(RsSession *session, RsBreak *self, RsStep step, const RsEvent *event);
} types[] = {
    [RS_BREAK_RULE] = {resolve_rule, hits_rule},
    [RS_BREAK_NODE] = {resolve_node, hits_node},
    [RS_BREAK_LINE] = {resolve_line, hits_line},
    [RS_BREAK_FACT_ADDED] = {resolve_pattern, hits_fact},
    [RS_BREAK_FACT_REMOVED] = {resolve_pattern, hits_fact},
    [RS_BREAK_FIRST_FULL] = {resolve_node, hits_full},
    [RS_BREAK_ANY_FULL] = {resolve_node, hits_full},
    [RS_BREAK_TOKEN_COUNT] = {resolve_node, hits_count},
};

static void resolve(RsSession *session, RsBreak *self)
{
    const RsEngine *engine = session->engine;
    /* Each of these only grows, so their sum changes when any does. */
    uint64_t definitions = (uint64_t)1 + engine->network->version + engine->network->nodes->len +
                           engine->relations->len + rs_sources_count(session->sources);
    if (self->resolved_for == definitions)
        return;
    self->resolved_for = definitions;
    g_array_set_size(self->targets, engine->network->nodes->len);
    g_array_set_size(self->counts, engine->network->nodes->len);
    types[self->spec.type].resolve(session, self);
}

static void bind_pattern(RsSession *session, const RsBreak *self, RsStep fact, void *strings,
                         GArray *bindings)
{
    g_autofree RsValue *values = g_new0(RsValue, self->variables.n_variables + 1);
    RsVariables open = {0};
    if (!rs_session_fact_fits(session, rs_recall_fact(session->history, fact), self->pattern,
                              self->variables, values, &open))
        return;
    for (uint32_t i = 0; i < self->variables.n_variables; i++) {
        RsValue name = rs_vector(self->variables.names)->items[i];
        RsBindingInfo binding = {
            rs_info_printf(strings, "?%s", name ? rs_text(name)->text : ""),
            rs_info_take(strings, rs_describe_value(session, values[i], open.names)),
            rs_is_open(values[i])};
        g_array_append_val(bindings, binding);
    }
}

static bool meets_condition(RsSession *session, const RsBreak *self, RsStep step)
{
    void *strings = rs_info_alloc(0);
    g_autoptr(GArray) bindings = g_array_new(FALSE, FALSE, sizeof(RsBindingInfo));
    RsEventInfo links = rs_event_links(session, step);
    const RsNode *node = rs_session_node(session, links.node);
    if (node && node->kind == RS_NODE_RULE)
        links.token = rs_session_event_at(session, links.token)->a;
    if (self->pattern)
        bind_pattern(session, self, links.fact, strings, bindings);
    const RsStep tokens[] = {links.token, links.left, links.right};
    for (size_t i = 0; i < G_N_ELEMENTS(tokens); i++)
        if (tokens[i])
            rs_describe_bindings_at(session, strings, tokens[i], (RsViewpoint){node, i == 2},
                                    bindings);
    bool holds =
        rs_break_condition_holds(self->condition, (RsBindingInfo *)bindings->data, bindings->len);
    rs_info_unref(strings);
    return holds;
}

void rs_break_search(RsSession *session, RsBreak *self, RsStep until)
{
    resolve(session, self);
    if (!self->resolved)
        self->searched = MAX(self->searched, until);
    while (self->searched < until) {
        RsStep step = ++self->searched;
        if (types[self->spec.type].hits(session, self, step,
                                        rs_history_event(session->history, step)) &&
            (!self->condition || meets_condition(session, self, step)))
            g_array_append_val(self->hits, step);
    }
}
