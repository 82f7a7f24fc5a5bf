/* The network's description. */
#include "infer/agenda.h"
#include "inspect/describe.h"

#include <string.h>

static const RsNodeType node_types[] = {
    [RS_NODE_ROOT] = RS_NODE_TYPE_ROOT,
    [RS_NODE_DISCRIMINATION] = RS_NODE_TYPE_DISCRIMINATION,
    [RS_NODE_MATCH] = RS_NODE_TYPE_MATCH,
    [RS_NODE_JOIN] = RS_NODE_TYPE_JOIN,
    [RS_NODE_NOT] = RS_NODE_TYPE_NOT,
    [RS_NODE_EXISTS] = RS_NODE_TYPE_EXISTS,
    [RS_NODE_TEST] = RS_NODE_TYPE_PROCEDURAL,
    [RS_NODE_PROCEDURE] = RS_NODE_TYPE_PROCEDURAL,
    [RS_NODE_RULE] = RS_NODE_TYPE_RULE,
};

const char *rs_node_type_name(RsNodeType type)
{
    static const char *const names[] = {"root", "discrimination", "match",      "join",
                                        "not",  "exists",         "procedural", "rule"};
    return names[type];
}

static RsNodeId id_of(const RsNode *node)
{
    return node ? node->id : 0;
}

/* What was removed while nothing was recorded counts as removed just after the last step. */
static RsStep removal(const RsSession *session, bool removed, RsStep step)
{
    return removed && step == 0 ? rs_session_last_step(session) + 1 : step;
}

static RsNodeInfo describe_node(const RsSession *session, RsNetworkInfo *info, const RsNode *node)
{
    bool in_tree = node->kind == RS_NODE_DISCRIMINATION || node->kind == RS_NODE_MATCH;
    char *predicate = NULL;
    if (in_tree && node->relation)
        predicate = rs_info_take(info, rs_describe_value(session, node->relation->name, RS_NONE));
    return (RsNodeInfo){
        .id = node->id,
        .type = node_types[node->kind],
        .name = rs_info_take(info, rs_describe_node(node)),
        .label = rs_info_text(info, node->label),
        .predicate = predicate ? predicate : "",
        .left = id_of(rs_node_left_input(node)),
        .right = id_of(rs_node_right_input(node)),
        .semi_only = node->semi_only,
        .has_memory = node->kind != RS_NODE_ROOT && node->kind != RS_NODE_DISCRIMINATION,
        .place = rs_session_place(session, node->span),
        .added = node->added_at,
        .removed = removal(session, node->removed, node->removed_at),
    };
}

static RsRuleInfo describe_rule(const RsSession *session, RsNetworkInfo *info, const RsRule *rule)
{
    const RsModule *module = rule->module ? rule->module : rs_agenda_main(session->engine->agenda);
    RsNodeId *terminals = rs_info_array(info, RsNodeId, rule->n_branches);
    GArray *conditions = g_array_new(FALSE, FALSE, sizeof(RsConditionInfo));
    for (uint32_t b = 0; b < rule->n_branches; b++) {
        const RsBranch *branch = rule->branches[b];
        terminals[b] = branch->terminal->id;
        for (uint32_t u = 0; u < branch->n_uses; u++) {
            const RsUse *use = branch->uses[u];
            RsConditionInfo condition = {id_of(use->node), id_of(use->match),
                                         rs_session_place(session, use->condition->span),
                                         rs_info_text(info, use->condition->text)};
            g_array_append_val(conditions, condition);
        }
    }
    RsRuleInfo shown = {
        .id = rule->id,
        .name = rs_info_text(info, rule->name),
        .module = rs_info_text(
            info, session->language == &rs_clips_language ? rs_text(module->name)->text : NULL),
        .backward = rule->n_branches == 0,
        .place = rs_session_place(session, rule->span),
        .terminals = terminals,
        .n_terminals = rule->n_branches,
        .added = rule->added_at,
        .removed = removal(session, rule->removed, rule->removed_at),
    };
    shown.conditions = rs_info_take_array(info, conditions, &shown.n_conditions);
    return shown;
}

/* Gives each node the rules that it feeds, by walking up from each rule. */
static void list_rules_of_nodes(RsNetworkInfo *info, RsNodeInfo *nodes)
{
    g_autofree GArray **fed = g_new(GArray *, info->n_nodes);
    for (RsNodeId id = 1; id < info->n_nodes; id++)
        fed[id] = g_array_new(FALSE, FALSE, sizeof(RsRuleId));
    g_autoptr(GArray) work = g_array_new(FALSE, FALSE, sizeof(RsNodeId));
    for (RsRuleId rule = 1; rule < info->n_rules; rule++) {
        g_array_set_size(work, 0);
        g_array_append_vals(work, info->rules[rule].terminals, info->rules[rule].n_terminals);
        for (unsigned i = 0; i < work->len; i++) {
            RsNodeId id = g_array_index(work, RsNodeId, i);
            if (id == 0 ||
                (fed[id]->len && g_array_index(fed[id], RsRuleId, fed[id]->len - 1) == rule))
                continue;
            g_array_append_val(fed[id], rule);
            g_array_append_val(work, nodes[id].left);
            g_array_append_val(work, nodes[id].right);
        }
    }
    for (RsNodeId id = 1; id < info->n_nodes; id++)
        nodes[id].rules = rs_info_take_array(info, fed[id], &nodes[id].n_rules);
}

static void list_edges(RsNetworkInfo *info)
{
    RsEdgeInfo *edges = rs_info_array(info, RsEdgeInfo, 2 * (size_t)info->n_nodes);
    for (RsNodeId id = 1; id < info->n_nodes; id++) {
        if (info->nodes[id].left)
            edges[info->n_edges++] = (RsEdgeInfo){info->nodes[id].left, id, false};
        if (info->nodes[id].right)
            edges[info->n_edges++] = (RsEdgeInfo){info->nodes[id].right, id, true};
    }
    info->edges = edges;
}

static RsNetworkInfo *describe_network(const RsSession *session)
{
    const RsNetwork *network = session->engine->network;
    RsNetworkInfo *info = rs_info_new(RsNetworkInfo);
    info->version = network->version;
    info->n_nodes = network->nodes->len;
    info->n_rules = network->rules->len;

    RsNodeInfo *nodes = rs_info_array(info, RsNodeInfo, info->n_nodes);
    nodes[0] = (RsNodeInfo){.name = "", .label = "", .predicate = ""};
    for (RsNodeId id = 1; id < info->n_nodes; id++)
        nodes[id] = describe_node(session, info, rs_network_node(network, id));
    info->nodes = nodes;

    RsRuleInfo *rules = rs_info_array(info, RsRuleInfo, info->n_rules);
    rules[0] = (RsRuleInfo){.name = "", .module = ""};
    for (RsRuleId id = 1; id < info->n_rules; id++)
        rules[id] = describe_rule(session, info, rs_session_rule(session, id));
    info->rules = rules;

    list_rules_of_nodes(info, nodes);
    list_edges(info);
    return info;
}

RsNetworkInfo *rs_session_network(RsSession *session)
{
    RS_SESSION_LOCK(session);
    if (!session->network_info ||
        session->network_info->version != session->engine->network->version) {
        rs_info_unref(session->network_info);
        session->network_info = describe_network(session);
    }
    return rs_info_ref(session->network_info);
}

/* 2 for the very name, 1 if only case differs, else 0. The name may begin with its module. */
static int likeness(const RsRuleInfo *rule, const char *name)
{
    size_t length = strlen(rule->module);
    if (length > 0 && g_str_has_prefix(name, rule->module) && g_str_has_prefix(name + length, "::"))
        name += length + strlen("::");
    return g_str_equal(rule->name, name) + (g_ascii_strcasecmp(rule->name, name) == 0);
}

RsRuleId rs_network_info_find_rule(const RsNetworkInfo *network, const char *name)
{
    RsRuleId best = 0;
    int best_score = 1;
    for (RsRuleId id = 1; id < network->n_rules; id++) {
        int like = likeness(&network->rules[id], name);
        int score = like > 0 ? 2 * like + (network->rules[id].removed == 0) : 0;
        if (score >= best_score) {
            best = id;
            best_score = score;
        }
    }
    return best;
}

static bool covers(RsPlace place, uint32_t source, uint32_t offset)
{
    return place.source == source && place.start <= offset && offset < place.end;
}

RsNodeId rs_network_info_node_at(const RsNetworkInfo *network, uint32_t source, uint32_t offset)
{
    for (RsRuleId id = network->n_rules - 1; id > 0; id--) {
        const RsRuleInfo *rule = &network->rules[id];
        if (rule->backward || !covers(rule->place, source, offset))
            continue;
        RsNodeId node = rule->terminals[0];
        uint32_t size = G_MAXUINT32;
        for (uint32_t i = 0; i < rule->n_conditions; i++) {
            const RsConditionInfo *condition = &rule->conditions[i];
            if (covers(condition->place, source, offset) &&
                condition->place.end - condition->place.start < size) {
                size = condition->place.end - condition->place.start;
                node = condition->match ? condition->match : condition->node;
            }
        }
        return node;
    }
    return 0;
}

static const char *const *take_listing(void *info, GPtrArray *listing, uint32_t *n_lines)
{
    const char **lines = rs_info_array(info, const char *, listing->len);
    for (*n_lines = 0; *n_lines < listing->len; ++*n_lines)
        lines[*n_lines] = rs_info_text(info, g_ptr_array_index(listing, *n_lines));
    g_ptr_array_unref(listing);
    return lines;
}

RsProgramsInfo *rs_session_programs(RsSession *session, RsNodeId node)
{
    RS_SESSION_LOCK(session);
    const RsNode *found = rs_session_node(session, node);
    RsProgramsInfo *info = rs_info_new(RsProgramsInfo);
    if (found) {
        info->semi = take_listing(info, rs_node_semi_listing(found), &info->n_semi);
        info->full = take_listing(info, rs_node_full_listing(found, false), &info->n_full);
    }
    return info;
}
