/* Arranges a scene as one graph, folded or not, with Graphviz. */
#include "diagram/arrange.h"

#include <glib/gi18n.h>

/* Up to this many boxes, layout is so quick that two are tried. */
#define FEW_ITEMS 80
/* Up to this many, it is worth the longer edges to keep the match nodes in one line. */
#define SOME_ITEMS 200

enum {
    RANK_FREE,
    RANK_PREDICATES,
    RANK_MATCHES
};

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

/* Folding. A fold is named by a letter for its kind, and the name of what it holds. */

enum {
    FOLD_MODULE = 'm',
    FOLD_PREDICATE = 'p',
    FOLD_RULE = 'r'
};

typedef struct {
    RsScene *scene;
    const RsSceneOptions *options;
    bool *shown; /* by rule id */
    GPtrArray *folds;
    GHashTable *members; /* fold -> its RsNodeIds */
} Folder;

static char *fold_unless_opened(const Folder *folder, char kind, const char *name)
{
    const char *const *unfolded = (const char *const *)folder->options->unfolded;
    g_autofree char *fold = g_strdup_printf("%c%s", kind, name);
    if (name[0] == '\0' || (unfolded != NULL && g_strv_contains(unfolded, fold)))
        return NULL;
    return g_steal_pointer(&fold);
}

static char *fold_of_rule(const Folder *folder, const RsRuleInfo *rule)
{
    char *fold = NULL;
    if (folder->options->arrangement == RS_ARRANGE_MODULES)
        fold = fold_unless_opened(folder, FOLD_MODULE, rule->module);
    return fold != NULL ? fold : fold_unless_opened(folder, FOLD_RULE, rule->name);
}

/* A join that rules share lies in each of their folds, and comes out when any is opened. */
static GPtrArray *folds_of_node(const Folder *folder, const RsNodeInfo *node)
{
    GPtrArray *folds = g_ptr_array_new_with_free_func(g_free);
    if (folder->options->arrangement == RS_ARRANGE_GRAPH || node->type == RS_NODE_TYPE_ROOT)
        return folds;
    if (node->type <= RS_NODE_TYPE_MATCH)
        g_ptr_array_add(folds, fold_unless_opened(folder, FOLD_PREDICATE, node->predicate));
    for (guint i = 0; i < node->n_rules && node->type > RS_NODE_TYPE_MATCH; i++)
        if (folder->shown[node->rules[i]])
            g_ptr_array_add(folds,
                            fold_of_rule(folder, &folder->scene->network->rules[node->rules[i]]));
    if (g_ptr_array_find(folds, NULL, NULL))
        g_ptr_array_set_size(folds, 0);
    return folds;
}

static void put_in_fold(Folder *folder, const char *fold, RsNodeId node)
{
    GArray *nodes = g_hash_table_lookup(folder->members, fold);
    if (nodes == NULL) {
        nodes = g_array_new(FALSE, FALSE, sizeof(RsNodeId));
        g_ptr_array_add(folder->folds, g_strdup(fold));
        g_hash_table_insert(folder->members, g_strdup(fold), nodes);
    }
    if (nodes->len == 0 || g_array_index(nodes, RsNodeId, nodes->len - 1) != node)
        g_array_append_val(nodes, node);
}

static void add_fold(RsScene *scene, const char *fold, GArray *nodes)
{
    const char *kind = fold[0] == FOLD_MODULE ? _("module") : _("predicate");
    g_autofree char *title = g_strdup_printf(ngettext("%s · %u node", "%s · %u nodes", nodes->len),
                                             fold[0] == FOLD_RULE ? _("rule") : kind, nodes->len);
    if (nodes->len == 1)
        rs_scene_add_node(scene, g_array_index(nodes, RsNodeId, 0), (RsNodeUse){0});
    else
        rs_scene_add_fold(scene, fold, title, fold + 1, g_array_ref(nodes));
}

static void add_items(RsScene *scene, const GArray *rules, const RsSceneOptions *options)
{
    const RsNetworkInfo *network = scene->network;
    g_autofree bool *needed = mark_needed(network, rules, options->step);
    g_autofree bool *shown = g_new0(bool, network->n_rules);
    for (guint i = 0; i < rules->len; i++)
        shown[g_array_index(rules, RsRuleId, i)] = true;
    g_autoptr(GPtrArray) folds = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) members =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_array_unref);
    Folder folder = {scene, options, shown, folds, members};
    RsNodeUse use = {rules->len == 1 ? g_array_index(rules, RsRuleId, 0) : 0};
    for (RsNodeId id = 1; id < network->n_nodes; id++) {
        if (!needed[id])
            continue;
        g_autoptr(GPtrArray) own = folds_of_node(&folder, &network->nodes[id]);
        if (own->len == 0)
            rs_scene_add_node(scene, id, use);
        for (guint i = 0; i < own->len; i++)
            put_in_fold(&folder, own->pdata[i], id);
    }
    for (guint i = 0; i < folds->len; i++)
        add_fold(scene, folds->pdata[i], g_hash_table_lookup(members, folds->pdata[i]));
}

static void link_input(RsScene *scene, GHashTable *linked, guint to, RsNodeId input, gboolean right)
{
    const RsItem *item = rs_scene_item(scene, to);
    guint from = rs_scene_find(scene, input);
    if (from == RS_NO_ITEM || rs_item_shows(item, input))
        return;
    if (item->fold == NULL || g_hash_table_add(linked, GUINT_TO_POINTER(from + 1)))
        rs_scene_add_link(scene, from, to, right && item->fold == NULL);
}

static void add_links(RsScene *scene)
{
    for (guint to = 0; to < scene->items->len; to++) {
        const GArray *nodes = rs_scene_item(scene, to)->nodes;
        g_autoptr(GHashTable) linked = g_hash_table_new(NULL, NULL);
        for (guint i = 0; i < nodes->len; i++) {
            const RsNodeInfo *node = &scene->network->nodes[g_array_index(nodes, RsNodeId, i)];
            link_input(scene, linked, to, node->left, FALSE);
            link_input(scene, linked, to, node->right, TRUE);
        }
    }
}

/* Layout */

static guint rank_of(const RsScene *scene, const RsItem *item)
{
    const RsNodeInfo *nodes = scene->network->nodes;
    if (item->look == RS_NODE_TYPE_DISCRIMINATION &&
        nodes[nodes[rs_item_node(item)].left].type == RS_NODE_TYPE_ROOT)
        return RANK_PREDICATES;
    return item->look == RS_NODE_TYPE_MATCH && scene->items->len <= SOME_ITEMS ? RANK_MATCHES
                                                                               : RANK_FREE;
}

static RsLayout *lay_out(const RsScene *scene, gboolean sideways, GCancellable *cancellable,
                         GError **error)
{
    RsLayoutOptions options = {.sideways = sideways, .node_gap = 16, .rank_gap = 28};
    g_autoptr(RsLayout) layout = rs_layout_new(&options);
    for (guint i = 0; i < scene->items->len; i++) {
        const RsItem *item = rs_scene_item(scene, i);
        rs_layout_add_node(layout,
                           (RsLayoutNode){item->box.width, item->box.height, rank_of(scene, item)});
    }
    for (guint i = 0; i < scene->links->len; i++) {
        const RsLink *link = rs_scene_link(scene, i);
        gboolean straight =
            !link->right && rs_scene_item(scene, link->from)->look != RS_NODE_TYPE_ROOT;
        rs_layout_add_edge(layout, (RsLayoutEdge){link->from, link->to, straight ? 4 : 1});
    }
    return rs_layout_run(layout, cancellable, error) ? g_steal_pointer(&layout) : NULL;
}

static double magnification(const RsLayout *layout, double aspect)
{
    RsBox bounds = rs_layout_bounds(layout);
    return MIN(aspect / bounds.width, 1 / bounds.height);
}

static void take_places(RsScene *scene, const RsLayout *layout)
{
    scene->bounds = rs_layout_bounds(layout);
    for (guint i = 0; i < scene->items->len; i++)
        rs_scene_item(scene, i)->box = rs_layout_node_box(layout, i);
    for (guint i = 0; i < scene->links->len; i++) {
        guint n_points = 0;
        const RsPoint *curve = rs_layout_edge_curve(layout, i, &n_points);
        rs_link_set_curve(rs_scene_link(scene, i), curve, n_points);
    }
}

gboolean rs_arrange_graph(RsScene *scene, const GArray *rules, const RsSceneOptions *options,
                          GCancellable *cancellable, GError **error)
{
    add_items(scene, rules, options);
    add_links(scene);
    if (options->unplaced)
        return TRUE;
    g_autoptr(RsLayout) across = lay_out(scene, TRUE, cancellable, error);
    if (across == NULL)
        return FALSE;
    /* A small graph runs whichever way lets it be shown larger. */
    g_autoptr(RsLayout) down =
        scene->items->len <= FEW_ITEMS ? lay_out(scene, FALSE, cancellable, NULL) : NULL;
    gboolean sideways = down == NULL || magnification(across, options->aspect) >=
                                            magnification(down, options->aspect);
    take_places(scene, sideways ? across : down);
    rs_route_links(scene, sideways);
    return TRUE;
}
