/* Arranges each rule as one row: its joins from left to right, each under the match node of its
 * pattern. The shape is so regular that it needs no Graphviz, and so takes no time at any size. */
#include "diagram/arrange.h"

#include "diagram/draw.h"

#include <math.h>

#define COLUMN_GAP 30.0
#define LANE_GAP 24.0
#define BAND_PADDING 12.0
#define BAND_GAP 14.0
/* Up to this height, rows stay in one pile, to be scrolled like a list. */
#define ONE_PILE 6000.0

/* Lanes count upwards from the rule's own joins: one for each depth of nested group, and a last
 * one for the match nodes. */
#define MATCH_LANE G_MAXUINT

typedef struct {
    guint item, column, lane;
} Cell;

typedef struct {
    RsScene *scene;
    RsRuleId rule;
    GArray *cells;
    GHashTable *placed; /* node id -> item + 1, for the nodes of this row's chains */
    guint n_columns, n_lanes;
} Row;

static guint add_cell(Row *row, RsNodeId node, RsNodeId join, guint lane)
{
    Cell cell = {rs_scene_add_node(row->scene, node, (RsNodeUse){row->rule, join}), row->n_columns,
                 lane};
    g_array_append_val(row->cells, cell);
    if (lane != MATCH_LANE) {
        g_hash_table_insert(row->placed, GUINT_TO_POINTER(node), GUINT_TO_POINTER(cell.item + 1));
        row->n_columns++;
        row->n_lanes = MAX(row->n_lanes, lane + 1);
    }
    return cell.item;
}

/* RS_NO_ITEM if it has not been placed. */
static guint placed_item(const Row *row, RsNodeId node)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(row->placed, GUINT_TO_POINTER(node))) - 1;
}

/* Places the chain of left inputs that ends in `last`, and returns its item. It recurses only into
 * nested groups, whose depth the reader limits. */
static guint add_chain(Row *row, RsNodeId last, guint lane)
{
    const RsNodeInfo *nodes = row->scene->network->nodes;
    g_autoptr(GArray) chain = g_array_new(FALSE, FALSE, sizeof(RsNodeId));
    RsNodeId id = last;
    for (; nodes[id].type >= RS_NODE_TYPE_MATCH && placed_item(row, id) == RS_NO_ITEM;
         id = nodes[id].left)
        g_array_append_val(chain, id);

    guint previous = placed_item(row, id);
    for (guint i = chain->len; i-- > 0;) {
        const RsNodeInfo *node = &nodes[g_array_index(chain, RsNodeId, i)];
        guint right = RS_NO_ITEM;
        if (nodes[node->right].type == RS_NODE_TYPE_MATCH)
            right = add_cell(row, node->right, node->id, MATCH_LANE);
        else if (node->right != 0)
            right = add_chain(row, node->right, lane + 1);
        guint item = add_cell(row, node->id, node->id, lane);
        if (previous != RS_NO_ITEM)
            rs_scene_add_link(row->scene, previous, item, FALSE);
        if (right != RS_NO_ITEM)
            rs_scene_add_link(row->scene, right, item, TRUE);
        previous = item;
    }
    return previous;
}

/* Turns the sizes of some tracks into their centres, and returns where the last one ends. */
static double spread(double *tracks, guint n_tracks, double start, double gap)
{
    for (guint i = 0; i < n_tracks; i++) {
        double size = tracks[i];
        tracks[i] = start + size / 2;
        start += size > 0 ? size + gap : 0;
    }
    return start - gap;
}

/* The lane's number from the top. */
static guint cell_level(const Row *row, const Cell *cell)
{
    return cell->lane == MATCH_LANE ? 0 : row->n_lanes - cell->lane;
}

/* Places the row's boxes in a band at the origin, and returns the band. */
static RsBox place_cells(const Row *row)
{
    g_autofree double *columns = g_new0(double, row->n_columns + 1);
    g_autofree double *levels = g_new0(double, row->n_lanes + 1);
    for (guint i = 0; i < row->cells->len; i++) {
        const Cell *cell = &g_array_index(row->cells, Cell, i);
        RsBox box = rs_scene_item(row->scene, cell->item)->box;
        columns[cell->column] = MAX(columns[cell->column], box.width);
        levels[cell_level(row, cell)] = MAX(levels[cell_level(row, cell)], box.height);
    }
    double right = spread(columns, row->n_columns, BAND_PADDING, COLUMN_GAP);
    double bottom = spread(levels, row->n_lanes + 1, RS_BAND_HEADING, LANE_GAP);
    for (guint i = 0; i < row->cells->len; i++) {
        const Cell *cell = &g_array_index(row->cells, Cell, i);
        RsBox *box = &rs_scene_item(row->scene, cell->item)->box;
        box->x = columns[cell->column] - box->width / 2;
        box->y = levels[cell_level(row, cell)] - box->height / 2;
    }
    return (RsBox){0, 0, right + BAND_PADDING, bottom + BAND_PADDING};
}

static void add_row(RsScene *scene, RsRuleId rule, RsNodeId terminal)
{
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(Cell));
    g_autoptr(GHashTable) placed = g_hash_table_new(NULL, NULL);
    Row row = {.scene = scene, .rule = rule, .cells = cells, .placed = placed};
    add_chain(&row, terminal, 0);
    RsBand band = {place_cells(&row), rule};
    g_array_append_val(scene->bands, band);
}

/* Moves the bands, and the items that follow each one's start, into piles side by side. */
static void pile_up(RsScene *scene, const GArray *starts, double aspect)
{
    double area = 0, height = 0, widest = 0;
    for (guint i = 0; i < scene->bands->len; i++) {
        RsBox box = g_array_index(scene->bands, RsBand, i).box;
        height += box.height + BAND_GAP;
        widest = MAX(widest, box.width);
        area += (box.height + BAND_GAP) * (box.width + widest) / 2;
    }
    double pile_height = height <= ONE_PILE ? height : sqrt(area / aspect);
    RsPoint at = {0, 0};
    for (guint i = 0; i < scene->bands->len; i++) {
        RsBox *band = &g_array_index(scene->bands, RsBand, i).box;
        if (at.y > pile_height)
            at = (RsPoint){scene->bounds.width + 4 * BAND_GAP, 0};
        band->x = at.x;
        band->y = at.y;
        for (guint j = g_array_index(starts, guint, i); j < g_array_index(starts, guint, i + 1);
             j++) {
            rs_scene_item(scene, j)->box.x += at.x;
            rs_scene_item(scene, j)->box.y += at.y;
        }
        scene->bounds = rs_box_union(scene->bounds, *band);
        at.y += band->height + BAND_GAP;
    }
}

static void route(const RsScene *scene, RsLink *link)
{
    RsBox from = rs_scene_item(scene, link->from)->box;
    RsBox to = rs_scene_item(scene, link->to)->box;
    RsPoint start = {from.x + from.width, rs_box_centre(from).y};
    RsPoint end = {to.x, rs_box_centre(to).y};
    RsPoint bends[] = {{(start.x + end.x) / 2, start.y}, {(start.x + end.x) / 2, end.y}};
    if (link->right && from.y + from.height < to.y) {
        end = (RsPoint){rs_box_centre(to).x, to.y};
        if (start.x > end.x)
            start = (RsPoint){end.x, from.y + from.height};
        bends[0] = bends[1] = (RsPoint){end.x, start.y};
    }
    RsPoint curve[] = {start, bends[0], bends[1], end};
    rs_link_set_curve(link, curve, G_N_ELEMENTS(curve));
}

void rs_arrange_rows(RsScene *scene, const GArray *rules, const RsSceneOptions *options)
{
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < rules->len; i++) {
        const RsRuleInfo *rule = &scene->network->rules[g_array_index(rules, RsRuleId, i)];
        for (guint j = 0; j < rule->n_terminals; j++) {
            g_array_append_val(starts, scene->items->len);
            add_row(scene, rule->id, rule->terminals[j]);
        }
    }
    g_array_append_val(starts, scene->items->len);
    pile_up(scene, starts, options->aspect);
    for (guint i = 0; i < scene->links->len; i++)
        route(scene, rs_scene_link(scene, i));
}
