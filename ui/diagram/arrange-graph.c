/* Arranges a scene as one graph, folded or not, with Graphviz. */
#include "diagram/arrange.h"

#include <glib/gi18n.h>

/* Up to this many boxes, layout is so quick that several are tried. */
#define FEW_ITEMS 80
/* Up to this many, it is worth the longer edges to keep the match nodes in one line. */
#define SOME_ITEMS 200

enum {
    RANK_FREE,
    RANK_PREDICATES,
    RANK_MATCHES,
    RANK_JOINS
};

typedef struct {
    gboolean sideways;
    gboolean ladder; /* one rule's joins stand in a column, each beside its pattern */
} Style;

/* Which nodes the rules need, by node id. */
static bool *mark_needed(const RsNetworkInfo *network, const GArray *rules, RsStep step)
{
    bool *needed = g_new0(bool, network->n_nodes);
    g_autoptr(GArray) waiting = g_array_new(FALSE, FALSE, sizeof(RsNodeId));
    for (guint i = 0; i < rules->len; i++) {
        const RsRuleInfo *rule = &network->rules[g_array_index(rules, RsRuleId, i)];
        g_array_append_vals(waiting, rule->terminals, rule->n_terminals);
    }
    for (guint i = 0; i < waiting->len; i++) {
        const RsNodeInfo *node = &network->nodes[g_array_index(waiting, RsNodeId, i)];
        if (needed[node->id] || !rs_node_is_drawn(node, step))
            continue;
        needed[node->id] = true;
        g_array_append_val(waiting, node->left);
        g_array_append_val(waiting, node->right);
    }
    return needed;
}

/* Folding. A fold is named by a letter for its kind and the name of what it holds. */

enum {
    FOLD_MODULE = 'm',
    FOLD_PREDICATE = 'p',
    FOLD_RULE = 'r'
};

/* The module or the name that all of a node's rules have in common, or NULL. */
static const char *common_owner(const RsNetworkInfo *network, const RsNodeInfo *node, RsStep step,
                                char kind)
{
    const char *common = NULL;
    for (guint i = 0; i < node->n_rules; i++) {
        const RsRuleInfo *rule = &network->rules[node->rules[i]];
        const char *owner = kind == FOLD_MODULE ? rule->module : rule->name;
        if (!rs_rule_is_drawn(rule, step))
            continue;
        if (common != NULL && !g_str_equal(common, owner))
            return NULL;
        common = owner;
    }
    return common;
}

static char *fold_unless_opened(const RsSceneOptions *options, char kind, const char *name)
{
    if (name == NULL || name[0] == '\0')
        return NULL;
    g_autofree char *fold = g_strdup_printf("%c%s", kind, name);
    if (options->unfolded != NULL && g_strv_contains((const char *const *)options->unfolded, fold))
        return NULL;
    return g_steal_pointer(&fold);
}

static char *fold_of(const RsNetworkInfo *network, const RsNodeInfo *node,
                     const RsSceneOptions *options)
{
    if (options->arrangement == RS_ARRANGE_GRAPH || node->type == RS_NODE_TYPE_ROOT)
        return NULL;
    if (node->type == RS_NODE_TYPE_DISCRIMINATION || node->type == RS_NODE_TYPE_MATCH)
        return fold_unless_opened(options, FOLD_PREDICATE, node->predicate);
    char *fold = NULL;
    if (options->arrangement == RS_ARRANGE_MODULES)
        fold = fold_unless_opened(options, FOLD_MODULE,
                                  common_owner(network, node, options->step, FOLD_MODULE));
    if (fold == NULL)
        fold = fold_unless_opened(options, FOLD_RULE,
                                  common_owner(network, node, options->step, FOLD_RULE));
    return fold;
}

static void add_fold(RsScene *scene, const char *fold, GArray *nodes)
{
    const char *kind = fold[0] == FOLD_MODULE ? _("module") : _("predicate");
    g_autofree char *title = g_strdup_printf(ngettext("%s · %u node", "%s · %u nodes", nodes->len),
                                             fold[0] == FOLD_RULE ? _("rule") : kind, nodes->len);
    rs_scene_add_fold(scene, fold, title, fold + 1, g_array_ref(nodes));
}

static void add_items(RsScene *scene, const bool *needed, RsNodeUse use,
                      const RsSceneOptions *options)
{
    const RsNetworkInfo *network = scene->network;
    g_autoptr(GPtrArray) folds = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) members =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_array_unref);
    for (RsNodeId id = 1; id < network->n_nodes; id++) {
        if (!needed[id])
            continue;
        g_autofree char *fold = fold_of(network, &network->nodes[id], options);
        if (fold == NULL) {
            rs_scene_add_node(scene, id, use);
            continue;
        }
        GArray *nodes = g_hash_table_lookup(members, fold);
        if (nodes == NULL) {
            nodes = g_array_new(FALSE, FALSE, sizeof(RsNodeId));
            g_hash_table_insert(members, fold, nodes);
            g_ptr_array_add(folds, g_steal_pointer(&fold));
        }
        g_array_append_val(nodes, id);
    }
    for (guint i = 0; i < folds->len; i++) {
        GArray *nodes = g_hash_table_lookup(members, folds->pdata[i]);
        if (nodes->len == 1)
            rs_scene_add_node(scene, g_array_index(nodes, RsNodeId, 0), use);
        else
            add_fold(scene, folds->pdata[i], nodes);
    }
}

static void add_links(RsScene *scene)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < scene->network->n_edges; i++) {
        const RsEdgeInfo *edge = &scene->network->edges[i];
        guint from = rs_scene_find(scene, edge->from);
        guint to = rs_scene_find(scene, edge->to);
        if (from == RS_NO_ITEM || to == RS_NO_ITEM || from == to)
            continue;
        gboolean right = edge->right && rs_scene_item(scene, to)->fold == NULL;
        if (g_hash_table_add(seen, g_strdup_printf("%u %u %d", from, to, right)))
            rs_scene_add_link(scene, from, to, right);
    }
}

/* Layout */

static guint rank_of(const RsScene *scene, const RsItem *item, Style style)
{
    const RsNodeInfo *nodes = scene->network->nodes;
    if (item->look == RS_NODE_TYPE_DISCRIMINATION &&
        nodes[nodes[rs_item_node(item)].left].type == RS_NODE_TYPE_ROOT)
        return RANK_PREDICATES;
    if (item->look == RS_NODE_TYPE_MATCH)
        return scene->items->len <= SOME_ITEMS ? RANK_MATCHES : RANK_FREE;
    return style.ladder && item->look > RS_NODE_TYPE_MATCH ? RANK_JOINS : RANK_FREE;
}

static RsLayout *describe(const RsScene *scene, Style style)
{
    RsLayoutOptions options = {.sideways = style.sideways, .node_gap = 16, .rank_gap = 28};
    if (style.ladder)
        options.node_gap = 22;
    RsLayout *layout = rs_layout_new(&options);
    for (guint i = 0; i < scene->items->len; i++) {
        const RsItem *item = rs_scene_item(scene, i);
        rs_layout_add_node(
            layout, (RsLayoutNode){item->box.width, item->box.height, rank_of(scene, item, style)});
    }
    for (guint i = 0; i < scene->links->len; i++) {
        const RsLink *link = rs_scene_link(scene, i);
        gboolean from_root = rs_scene_item(scene, link->from)->look == RS_NODE_TYPE_ROOT;
        gboolean straight = !from_root && (style.ladder || !link->right);
        rs_layout_add_edge(layout, (RsLayoutEdge){link->from, link->to, straight ? 4 : 1, FALSE});
    }
    return layout;
}

/* A ladder needs one rule whose joins form a single chain. */
static gboolean suits_ladder(const RsScene *scene)
{
    guint rules = 0;
    for (guint i = 0; i < scene->items->len; i++) {
        const RsItem *item = rs_scene_item(scene, i);
        const RsNodeInfo *nodes = scene->network->nodes;
        RsNodeId right = nodes[rs_item_node(item)].right;
        if (item->fold != NULL || (right != 0 && nodes[right].type != RS_NODE_TYPE_MATCH))
            return FALSE;
        rules += item->look == RS_NODE_TYPE_RULE ? 1 : 0;
    }
    return rules == 1;
}

static double magnification(const RsLayout *layout, double aspect)
{
    RsBox bounds = rs_layout_bounds(layout);
    return MIN(aspect / bounds.width, 1 / bounds.height);
}

/* Of the styles that suit the scene, the one that can be shown largest. */
static RsLayout *best_layout(const RsScene *scene, double aspect, Style *style,
                             GCancellable *cancellable, GError **error)
{
    static const Style styles[] = {{TRUE, FALSE}, {FALSE, FALSE}, {TRUE, TRUE}};
    guint n_styles = scene->items->len > FEW_ITEMS ? 1 : 2 + (suits_ladder(scene) ? 1 : 0);
    g_autoptr(RsLayout) best = NULL;
    for (guint i = 0; i < n_styles; i++) {
        g_autoptr(RsLayout) layout = describe(scene, styles[i]);
        if (!rs_layout_run(layout, cancellable, error))
            return NULL;
        if (best == NULL || magnification(layout, aspect) > magnification(best, aspect)) {
            rs_layout_free(best);
            best = g_steal_pointer(&layout);
            *style = styles[i];
        }
    }
    return g_steal_pointer(&best);
}

gboolean rs_arrange_graph(RsScene *scene, const GArray *rules, const RsSceneOptions *options,
                          GCancellable *cancellable, GError **error)
{
    g_autofree bool *needed = mark_needed(scene->network, rules, options->step);
    RsNodeUse use = {rules->len == 1 ? g_array_index(rules, RsRuleId, 0) : 0};
    add_items(scene, needed, use, options);
    add_links(scene);
    if (options->unplaced)
        return TRUE;
    Style style = {0};
    g_autoptr(RsLayout) layout = best_layout(scene, options->aspect, &style, cancellable, error);
    if (layout == NULL)
        return FALSE;
    scene->bounds = rs_layout_bounds(layout);
    for (guint i = 0; i < scene->items->len; i++)
        rs_scene_item(scene, i)->box = rs_layout_node_box(layout, i);
    for (guint i = 0; i < scene->links->len; i++) {
        guint n_points = 0;
        const RsPoint *curve = rs_layout_edge_curve(layout, i, &n_points);
        rs_link_set_curve(rs_scene_link(scene, i), curve, n_points);
    }
    rs_route_links(scene, style.sideways);
    return TRUE;
}
