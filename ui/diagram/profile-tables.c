#include "diagram/profile-tables.h"

#include "diagram/label.h"

#include <glib/gi18n.h>

#define NEW_TABLE(key, columns) rs_table_new(key, columns, G_N_ELEMENTS(columns))

static RsCellType measure_type(RsMeasure measure)
{
    return measure == RS_MEASURE_TIME ? RS_CELL_TIME : RS_CELL_COUNT;
}

static void add_measure_columns(RsTable *table)
{
    static const RsTableColumn sizes[] = {
        {"semi_instructions"}, {"full_instructions"}, {"saved_instructions"}};
    for (RsMeasure measure = 0; measure < RS_N_MEASURES; measure++) {
        const RsMeasureNames *names = rs_measure_names(measure);
        RsTableColumn column = {names->key, names->title, names->meaning};
        g_array_append_val(table->columns, column);
    }
    g_array_append_vals(table->columns, sizes, G_N_ELEMENTS(sizes));
}

static void add_sizes(RsTable *table, RsProgramSizes sizes)
{
    rs_table_add_count(table, RS_CELL_COUNT, sizes.semi);
    rs_table_add_count(table, RS_CELL_COUNT, sizes.full);
    rs_table_add_count(table, RS_CELL_COUNT, sizes.saved);
}

static void add_measures(RsTable *table, const RsMeasures *measures)
{
    for (RsMeasure measure = 0; measure < RS_N_MEASURES; measure++)
        rs_table_add_count(table, measure_type(measure), measures->of[measure]);
    add_sizes(table, measures->program);
}

static guint64 work(const RsMeasures *measures)
{
    return measures->of[RS_MEASURE_SEMI] + measures->of[RS_MEASURE_FULL] +
           measures->of[RS_MEASURE_PROBES] + measures->of[RS_MEASURE_TRAIL] +
           measures->of[RS_MEASURE_CELLS];
}

static int compare_work(gconstpointer a, gconstpointer b, gpointer data)
{
    const RsMeasures *measures = data;
    guint64 x = work(&measures[*(const guint32 *)a]);
    guint64 y = work(&measures[*(const guint32 *)b]);
    return (x < y) - (x > y);
}

/* The ids of the nodes; those that only sort facts come last. */
static GArray *busiest_nodes(const RsProfileInfo *profile)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(RsNodeId));
    if (profile == NULL)
        return ids;
    const RsNetworkInfo *network = profile->network;
    for (RsNodeId id = 1; id < network->n_nodes; id++)
        if (network->nodes[id].type >= RS_NODE_TYPE_MATCH)
            g_array_append_val(ids, id);
    g_array_sort_with_data(ids, compare_work, (gpointer)profile->nodes);
    for (RsNodeId id = 1; id < network->n_nodes; id++)
        if (network->nodes[id].type == RS_NODE_TYPE_DISCRIMINATION)
            g_array_append_val(ids, id);
    return ids;
}

static void begin_node_row(RsTable *table, const RsNodeInfo *node)
{
    rs_table_add_row(table, (RsRowSubject){.node = node->id});
    rs_table_add_count(table, RS_CELL_COUNT, node->id);
    rs_table_add_text(table, node->name);
    rs_table_add_text(table, node->label);
}

static void add_rule_of_node(RsTable *table, const RsNetworkInfo *network, const RsNodeInfo *node)
{
    rs_table_add_text(table, node->n_rules > 0 ? network->rules[node->rules[0]].name : "");
    rs_table_add_count(table, RS_CELL_COUNT, node->n_rules);
}

RsTable *rs_table_of_nodes(const RsProfileInfo *profile)
{
    static const RsTableColumn columns[] = {
        {"id"},
        {"name", N_("Node"), NULL, TRUE},
        {"test", N_("Test"), NULL, TRUE},
        {"kind"},
        {"rule", N_("Rule"), N_("The first rule that uses the node"), TRUE},
        {"rule_count"},
        {"semi_only"},
    };
    RsTable *table = NEW_TABLE("nodes", columns);
    add_measure_columns(table);
    g_autoptr(GArray) ids = busiest_nodes(profile);
    for (guint i = 0; i < ids->len; i++) {
        const RsNodeInfo *node = &profile->network->nodes[g_array_index(ids, RsNodeId, i)];
        begin_node_row(table, node);
        rs_table_add_text(table, rs_node_type_name(node->type));
        add_rule_of_node(table, profile->network, node);
        rs_table_add_count(table, RS_CELL_FLAG, node->semi_only);
        add_measures(table, &profile->nodes[node->id]);
    }
    return table;
}

RsTable *rs_table_of_rules(const RsProfileInfo *profile)
{
    static const RsTableColumn columns[] = {
        {"id"},
        {"name", N_("Rule"), N_("A node that rules share counts in full for each of them"), TRUE},
    };
    RsTable *table = NEW_TABLE("rules", columns);
    add_measure_columns(table);
    if (profile == NULL)
        return table;
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(RsRuleId));
    for (RsRuleId id = 1; id < profile->network->n_rules; id++)
        if (profile->network->rules[id].n_terminals > 0)
            g_array_append_val(ids, id);
    g_array_sort_with_data(ids, compare_work, (gpointer)profile->rules);
    for (guint i = 0; i < ids->len; i++) {
        RsRuleId id = g_array_index(ids, RsRuleId, i);
        rs_table_add_row(table, (RsRowSubject){.rule = id});
        rs_table_add_count(table, RS_CELL_COUNT, id);
        rs_table_add_text(table, profile->network->rules[id].name);
        add_measures(table, &profile->rules[id]);
    }
    return table;
}

RsTable *rs_table_of_blame(const RsProfileInfo *profile, RsNodeId node)
{
    static const RsTableColumn columns[] = {
        {"id"},
        {"name", N_("Node"), NULL, TRUE},
        {"fact", N_("Fact with variables"), NULL, TRUE},
        {"source", N_("Source"), N_("The form or rule that added the fact"), TRUE},
        {"full", N_("Full"), N_("Full dispatches that the fact took part in")},
        {"work", N_("Work"), N_("Those dispatches, with their trail pushes and cells copied")},
    };
    RsTable *table = NEW_TABLE("blame", columns);
    for (guint i = 0; profile != NULL && i < profile->n_blame; i++) {
        const RsBlameInfo *blame = &profile->blame[i];
        if (node != 0 && blame->node != node)
            continue;
        rs_table_add_row(table, (RsRowSubject){.fact = blame->fact, .place = blame->place});
        rs_table_add_count(table, RS_CELL_COUNT, blame->node);
        rs_table_add_text(table, profile->network->nodes[blame->node].name);
        rs_table_add_text(table, blame->text);
        rs_table_add_text(table, blame->where);
        rs_table_add_count(table, RS_CELL_COUNT, blame->dispatches);
        rs_table_add_count(table, RS_CELL_COUNT, blame->work);
    }
    return table;
}

RsTable *rs_table_of_advice(const RsProfileInfo *profile)
{
    static const RsTableColumn columns[] = {
        {"kind"}, {"advice"}, {"evidence"}, {"source"}, {"nodes"}};
    RsTable *table = NEW_TABLE("advice", columns);
    for (guint i = 0; profile != NULL && i < profile->n_advice; i++) {
        const RsAdviceInfo *advice = &profile->advice[i];
        g_autoptr(GString) nodes = g_string_new(NULL);
        for (guint j = 0; j < advice->n_nodes; j++)
            g_string_append_printf(nodes, "%s%s", j > 0 ? ", " : "",
                                   profile->network->nodes[advice->nodes[j]].name);
        rs_table_add_row(table, (RsRowSubject){.place = advice->place});
        rs_table_add_text(table, rs_advice_key(advice->type));
        rs_table_add_text(table, advice->text);
        rs_table_add_text(table, advice->evidence);
        rs_table_add_text(table, advice->where);
        rs_table_add_text(table, nodes->str);
    }
    return table;
}

static void add_programs(RsTable *table, const char *kind, const char *name, RsProgramSizes sizes)
{
    rs_table_add_row(table, (RsRowSubject){0});
    rs_table_add_text(table, kind);
    rs_table_add_text(table, name);
    add_sizes(table, sizes);
    rs_table_add_quotient(table, RS_CELL_RATIO, sizes.full + sizes.saved, sizes.semi);
    rs_table_add_quotient(table, RS_CELL_PERCENT, sizes.saved, sizes.full + sizes.saved);
}

RsTable *rs_table_of_programs(const RsProfileInfo *profile)
{
    static const RsTableColumn columns[] = {
        {"kind"},
        {"name", N_("Instructions"), NULL, TRUE},
        {"semi_instructions", N_("Semi"), N_("In the semi programs")},
        {"full_instructions", N_("Full"), N_("In the full programs that were compiled")},
        {"saved_instructions", N_("Saved"), N_("In the full programs that semi-only nodes lack")},
        {"ratio", N_("Full to semi"),
         N_("The size of all full programs, compiled or not, over semi")},
        {"saved_percent", N_("Share saved"), N_("Of all full code, by static analysis")},
    };
    RsTable *table = NEW_TABLE("programs", columns);
    if (profile != NULL) {
        add_programs(table, "match", _("Matches"), profile->match_programs);
        add_programs(table, "join", _("Joins"), profile->join_programs);
    }
    return table;
}

static void add_pair(RsTable *table, RsMeasure measure, const RsMeasures *usual,
                     const RsMeasures *forced)
{
    gboolean timed = measure == RS_MEASURE_TIME;
    gboolean too_short = timed && MIN(usual->of[measure], forced->of[measure]) < RS_MEASURABLE_NS;
    rs_table_add_count(table, timed ? RS_CELL_ROUGH_TIME : RS_CELL_COUNT, usual->of[measure]);
    rs_table_add_count(table, timed ? RS_CELL_ROUGH_TIME : RS_CELL_COUNT, forced->of[measure]);
    rs_table_add_quotient(table, RS_CELL_RATIO, forced->of[measure],
                          too_short ? 0 : usual->of[measure]);
}

RsTable *rs_table_of_comparison(const RsProfileInfo *profile, const RsProfileInfo *forced)
{
    static const RsTableColumn columns[] = {
        {"kind"},
        {"name", N_("In the network"), NULL, TRUE},
        {"dispatched", N_("Dispatched"), N_("With each node choosing its path")},
        {"forced", N_("Forced full"), N_("With the full path taken everywhere")},
        {"ratio", N_("Ratio"), N_("Times under a millisecond are too short to compare")},
    };
    static const RsMeasure measures[] = {RS_MEASURE_TIME,  RS_MEASURE_SEMI,  RS_MEASURE_FULL,
                                         RS_MEASURE_TRAIL, RS_MEASURE_CELLS, RS_MEASURE_FIRINGS};
    RsTable *table = NEW_TABLE("comparison", columns);
    for (guint i = 0; profile != NULL && i < G_N_ELEMENTS(measures); i++) {
        rs_table_add_row(table, (RsRowSubject){0});
        rs_table_add_text(table, rs_measure_names(measures[i])->key);
        rs_table_add_text(table, _(rs_measure_names(measures[i])->title));
        add_pair(table, measures[i], &profile->total, &forced->total);
    }
    return table;
}

RsTable *rs_table_of_compared_nodes(const RsProfileInfo *profile, const RsProfileInfo *forced)
{
    static const RsTableColumn columns[] = {
        {"id"},
        {"name", N_("Node"), NULL, TRUE},
        {"test", N_("Test"), NULL, TRUE},
        {"dispatched", N_("Time"), N_("With each node choosing its path")},
        {"forced", N_("Forced full"), N_("With the full path taken everywhere")},
        {"ratio", N_("Ratio"), N_("Times under a millisecond are too short to compare")},
    };
    RsTable *table = NEW_TABLE("compared_nodes", columns);
    g_autoptr(GArray) ids = busiest_nodes(profile);
    for (guint i = 0; i < ids->len; i++) {
        RsNodeId id = g_array_index(ids, RsNodeId, i);
        if (id >= forced->network->n_nodes)
            continue;
        begin_node_row(table, &profile->network->nodes[id]);
        add_pair(table, RS_MEASURE_TIME, &profile->nodes[id], &forced->nodes[id]);
    }
    return table;
}

char *rs_describe_paths(RsPathCounts counts)
{
    RsCountText semi = rs_count_text(counts.semi);
    RsCountText full = rs_count_text(counts.full);
    if (counts.semi == 0 || counts.full == 0)
        return g_strdup_printf(_("%s semi, %s full"), semi.text, full.text);
    double share = 100 * (double)counts.semi / (double)(counts.semi + counts.full);
    return g_strdup_printf(_("%s semi, %s full (%.0f%% semi)"), semi.text, full.text,
                           CLAMP(share, 1, 99));
}
