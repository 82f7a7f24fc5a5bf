#include "diagram/scene.h"

#include "diagram/arrange.h"
#include "diagram/label.h"
#include "diagram/look.h"

#include <glib/gi18n.h>
#include <math.h>

#define LABEL_COLUMNS 26
#define LABEL_LINES 4
#define LONG_RULE 5
/* Monospaced fonts are all close to this wide, so boxes are sized without loading one. */
#define COLUMN_WIDTH (RS_LABEL_SIZE * 0.605)

/* What is drawn */

gboolean rs_node_is_drawn(const RsNodeInfo *node, RsStep step)
{
    return node->id != 0 && (node->removed == 0 || node->removed > step);
}

gboolean rs_rule_is_drawn(const RsRuleInfo *rule, RsStep step)
{
    return rule->id != 0 && rule->n_terminals > 0 && (rule->removed == 0 || rule->removed > step);
}

guint rs_count_drawn_rules(const RsNetworkInfo *network, RsStep step)
{
    guint count = 0;
    for (RsRuleId id = 1; id < network->n_rules; id++)
        count += rs_rule_is_drawn(&network->rules[id], step) ? 1 : 0;
    return count;
}

guint rs_count_drawn_nodes(const RsNetworkInfo *network, RsStep step)
{
    guint count = 0;
    for (RsNodeId id = 1; id < network->n_nodes; id++)
        count += rs_node_is_drawn(&network->nodes[id], step) ? 1 : 0;
    return count;
}

RsRuleId rs_rule_to_show(const RsNetworkInfo *network, RsNodeId node, RsRuleId preferred,
                         RsStep step)
{
    RsRuleId first = 0;
    for (guint i = 0; node < network->n_nodes && i < network->nodes[node].n_rules; i++) {
        RsRuleId rule = network->nodes[node].rules[i];
        if (!rs_rule_is_drawn(&network->rules[rule], step))
            continue;
        if (rule == preferred)
            return rule;
        if (first == 0)
            first = rule;
    }
    return first;
}

static GArray *rules_to_show(const RsNetworkInfo *network, const RsSceneOptions *options)
{
    GArray *rules = g_array_new(FALSE, FALSE, sizeof(RsRuleId));
    gboolean focused = options->focus != NULL && options->focus->len > 0;
    for (guint i = 0; i < (focused ? options->focus->len : network->n_rules); i++) {
        RsRuleId id = focused ? g_array_index(options->focus, RsRuleId, i) : i;
        if (id < network->n_rules && rs_rule_is_drawn(&network->rules[id], options->step))
            g_array_append_val(rules, id);
    }
    return rules;
}

/* As a graph, one long rule is a tangle. And following the steps of a large network brings a new
 * rule at almost every step, which should not wait for Graphviz. */
static gboolean suits_ladder(const RsNetworkInfo *network, const GArray *rules,
                             const RsSceneOptions *options)
{
    if (options->arrangement != RS_ARRANGE_GRAPH || options->unplaced || options->focus == NULL ||
        options->focus->len == 0 || rules->len != 1)
        return FALSE;
    return network->rules[g_array_index(rules, RsRuleId, 0)].n_conditions >= LONG_RULE ||
           rs_count_drawn_nodes(network, options->step) > RS_LARGE_NETWORK;
}

/* Building */

static guint add_item(RsScene *scene, RsItem item, const char *title, const char *label)
{
    const RsLook *look = rs_look_get(item.look);
    guint columns = 0;
    item.title = rs_label_clean(title);
    item.label = rs_label_wrap(label, LABEL_COLUMNS, LABEL_LINES, &columns, &item.n_lines);
    item.box.width = MAX(look->min_width, ceil(columns * COLUMN_WIDTH + 2 * look->inset));
    item.box.height = 2 * RS_BOX_PADDING + item.n_lines * RS_LINE_HEIGHT +
                      (look->has_title ? RS_TITLE_HEIGHT : 0) +
                      (look->has_counts ? RS_COUNTS_HEIGHT : 0);
    if (item.look == RS_NODE_TYPE_ROOT)
        item.box.height = item.box.width;
    item.counted = g_array_new(FALSE, FALSE, sizeof(RsNodeId));
    item.semi_only = look->has_counts;
    for (guint i = 0; i < item.nodes->len; i++) {
        const RsNodeInfo *node = &scene->network->nodes[g_array_index(item.nodes, RsNodeId, i)];
        scene->first_item[node->id] = MIN(scene->first_item[node->id], scene->items->len);
        if (item.fold == NULL || rs_look_get(node->type)->has_counts) {
            g_array_append_val(item.counted, node->id);
            item.semi_only &= node->semi_only;
        }
    }
    g_array_append_val(scene->items, item);
    return scene->items->len - 1;
}

/* A match node is shared by patterns that differ in their variables' names. */
static const char *label_in_rule(const RsScene *scene, const RsNodeInfo *node, RsNodeUse use)
{
    const RsRuleInfo *rule = &scene->network->rules[use.rule];
    for (guint i = 0; i < rule->n_conditions; i++) {
        const RsConditionInfo *condition = &rule->conditions[i];
        if (condition->match == node->id && (use.join == 0 || condition->node == use.join))
            return condition->text;
    }
    return node->label;
}

guint rs_scene_add_node(RsScene *scene, RsNodeId node, RsNodeUse use)
{
    const RsNodeInfo *info = &scene->network->nodes[node];
    RsItem item = {.look = info->type, .nodes = g_array_new(FALSE, FALSE, sizeof(RsNodeId))};
    g_array_append_val(item.nodes, node);
    gboolean nameless = !rs_look_get(info->type)->has_title && info->label[0] == '\0';
    const char *label =
        nameless || info->type == RS_NODE_TYPE_ROOT ? info->name : label_in_rule(scene, info, use);
    /* A rule node's name would only repeat its label. */
    const char *title =
        info->type == RS_NODE_TYPE_RULE ? _(rs_look_get(info->type)->name) : info->name;
    return add_item(scene, item, title, label);
}

guint rs_scene_add_fold(RsScene *scene, const char *fold, const char *title, const char *label,
                        GArray *nodes)
{
    RsItem item = {.look = RS_LOOK_FOLD, .nodes = nodes, .fold = g_strdup(fold)};
    return add_item(scene, item, title, label);
}

void rs_scene_add_link(RsScene *scene, guint from, guint to, gboolean right)
{
    RsLink link = {.from = from, .to = to, .right = right};
    g_array_append_val(scene->links, link);
}

void rs_link_set_curve(RsLink *link, const RsPoint *curve, guint n_points)
{
    g_free(link->curve);
    link->curve = g_memdup2(curve, n_points * sizeof *curve);
    link->n_points = n_points;
    link->bounds = rs_curve_bounds(curve, n_points);
}

static void turn_box(RsBox *box)
{
    *box = (RsBox){box->y, box->x, box->height, box->width};
}

void rs_scene_turn(RsScene *scene)
{
    turn_box(&scene->bounds);
    for (guint i = 0; i < scene->items->len; i++)
        turn_box(&rs_scene_item(scene, i)->box);
    for (guint i = 0; i < scene->bands->len; i++)
        turn_box(&g_array_index(scene->bands, RsBand, i).box);
    for (guint i = 0; i < scene->links->len; i++) {
        RsLink *link = rs_scene_link(scene, i);
        turn_box(&link->bounds);
        for (guint j = 0; j < link->n_points; j++)
            link->curve[j] = (RsPoint){link->curve[j].y, link->curve[j].x};
    }
}

static void clear_item(gpointer data)
{
    RsItem *item = data;
    g_array_unref(item->nodes);
    g_free(item->fold);
    g_free(item->title);
    g_free(item->label);
    g_array_unref(item->counted);
}

static void clear_link(gpointer data)
{
    g_free(((RsLink *)data)->curve);
}

RsScene *rs_scene_new(RsNetworkInfo *network, const RsSceneOptions *options,
                      GCancellable *cancellable, GError **error)
{
    g_autoptr(GArray) rules = rules_to_show(network, options);
    g_autoptr(RsScene) scene = g_new0(RsScene, 1);
    scene->network = rs_info_ref(network);
    scene->n_rules = rules->len;
    scene->items = g_array_new(FALSE, FALSE, sizeof(RsItem));
    scene->links = g_array_new(FALSE, FALSE, sizeof(RsLink));
    scene->bands = g_array_new(FALSE, FALSE, sizeof(RsBand));
    g_array_set_clear_func(scene->items, clear_item);
    g_array_set_clear_func(scene->links, clear_link);
    scene->first_item = g_new(guint, network->n_nodes);
    for (RsNodeId id = 0; id < network->n_nodes; id++)
        scene->first_item[id] = RS_NO_ITEM;

    if (options->arrangement == RS_ARRANGE_ROWS)
        rs_arrange_rows(scene, rules, options);
    else if (suits_ladder(network, rules, options))
        rs_arrange_ladder(scene, rules, options);
    else if (rules->len > 0 && !rs_arrange_graph(scene, rules, options, cancellable, error))
        return NULL;
    scene->bounds = rs_box_grow(scene->bounds, RS_SCENE_MARGIN);
    return g_steal_pointer(&scene);
}

void rs_scene_free(RsScene *scene)
{
    if (scene == NULL)
        return;
    rs_info_unref(scene->network);
    g_array_unref(scene->items);
    g_array_unref(scene->links);
    g_array_unref(scene->bands);
    g_free(scene->first_item);
    g_free(scene);
}

typedef struct {
    RsNetworkInfo *network;
    RsSceneOptions options;
} Job;

static void free_job(gpointer data)
{
    Job *job = data;
    rs_info_unref(job->network);
    g_clear_pointer(&job->options.focus, g_array_unref);
    g_strfreev(job->options.unfolded);
    g_free(job);
}

static void run_job(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    GError *error = NULL;
    RsScene *scene = rs_scene_new(job->network, &job->options, cancellable, &error);
    if (scene != NULL)
        g_task_return_pointer(task, scene, (GDestroyNotify)rs_scene_free);
    else
        g_task_return_error(task, error);
}

void rs_scene_new_async(RsNetworkInfo *network, const RsSceneOptions *options,
                        GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    Job *job = g_new(Job, 1);
    *job = (Job){rs_info_ref(network), *options};
    job->options.focus = options->focus != NULL ? g_array_copy(options->focus) : NULL;
    job->options.unfolded = g_strdupv(options->unfolded);
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
    g_task_set_task_data(task, job, free_job);
    g_task_run_in_thread(task, run_job);
}

RsScene *rs_scene_new_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

/* Finding */

gboolean rs_item_shows(const RsItem *item, RsNodeId node)
{
    for (guint i = 0; i < item->nodes->len; i++)
        if (g_array_index(item->nodes, RsNodeId, i) == node)
            return TRUE;
    return FALSE;
}

guint rs_scene_find(const RsScene *scene, RsNodeId node)
{
    return node < scene->network->n_nodes ? scene->first_item[node] : RS_NO_ITEM;
}

guint rs_scene_find_near(const RsScene *scene, RsNodeId node, RsPoint near)
{
    guint best = RS_NO_ITEM;
    double least = INFINITY;
    for (guint i = rs_scene_find(scene, node); i < scene->items->len; i++) {
        RsPoint centre = rs_box_centre(rs_scene_item(scene, i)->box);
        if (!rs_item_shows(rs_scene_item(scene, i), node))
            continue;
        double distance = hypot(centre.x - near.x, centre.y - near.y);
        if (distance < least) {
            least = distance;
            best = i;
        }
    }
    return best;
}

guint rs_scene_item_at(const RsScene *scene, RsPoint point)
{
    for (guint i = 0; i < scene->items->len; i++)
        if (rs_box_contains(rs_scene_item(scene, i)->box, point))
            return i;
    return RS_NO_ITEM;
}

guint rs_scene_neighbour(const RsScene *scene, guint item, RsPoint direction)
{
    RsPoint start = rs_box_centre(rs_scene_item(scene, item)->box);
    guint best = RS_NO_ITEM;
    double least = INFINITY;
    for (guint i = 0; i < scene->items->len; i++) {
        RsPoint centre = rs_box_centre(rs_scene_item(scene, i)->box);
        double ahead = (centre.x - start.x) * direction.x + (centre.y - start.y) * direction.y;
        double aside = (centre.x - start.x) * direction.y - (centre.y - start.y) * direction.x;
        double cost = ahead + 3 * fabs(aside);
        if (ahead > RS_LINE_HEIGHT && cost < least) {
            least = cost;
            best = i;
        }
    }
    return best;
}
