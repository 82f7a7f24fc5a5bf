/* Arranges each rule as one row: its joins from left to right, each under the match node of its
 * pattern. The shape is so regular that it needs no Graphviz, and so takes no time at any size.
 * A ladder is a row that stands upright. */
#include "diagram/arrange.h"

#include "diagram/draw.h"

#include <math.h>

#define GAP_ACROSS 30.0
#define GAP_DOWN 22.0
#define BAND_PADDING 12.0
#define BAND_GAP 14.0
#define PILE_GAP 56.0
/* Up to this height, rows stay in one pile, to be scrolled like a list. */
#define ONE_PILE 6000.0

/* Lanes count upwards from the rule's own joins: one for each depth of nested group. Above those
 * come the match nodes, and above them in a ladder their discrimination nodes. */
#define MATCH_LANE (G_MAXUINT / 2)

typedef struct {
    guint item, column, lane;
} Cell;

typedef struct {
    RsScene *scene;
    RsRuleId rule;
    GArray *cells;
    GHashTable *placed; /* node id -> item + 1, for the nodes of this row's chains */
    gboolean upright;
    guint n_columns, n_lanes, n_pattern_lanes;
} Row;

static guint add_cell(Row *row, RsNodeId node, RsNodeId join, guint lane)
{
    Cell cell = {rs_scene_add_node(row->scene, node, (RsNodeUse){row->rule, join}), row->n_columns,
                 lane};
    g_array_append_val(row->cells, cell);
    if (lane >= MATCH_LANE)
        row->n_pattern_lanes = MAX(row->n_pattern_lanes, lane - MATCH_LANE + 1);
    else
        row->n_lanes = MAX(row->n_lanes, lane + 1);
    return cell.item;
}

static guint add_pattern(Row *row, RsNodeId match, RsNodeId join)
{
    const RsNodeInfo *nodes = row->scene->network->nodes;
    guint lane = MATCH_LANE;
    guint item = add_cell(row, match, join, lane);
    guint below = item;
    for (RsNodeId id = nodes[match].left;
         row->upright && nodes[id].type == RS_NODE_TYPE_DISCRIMINATION; id = nodes[id].left) {
        guint above = add_cell(row, id, 0, ++lane);
        rs_scene_add_link(row->scene, above, below, FALSE);
        below = above;
    }
    return item;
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
            right = add_pattern(row, node->right, node->id);
        else if (node->right != 0)
            right = add_chain(row, node->right, lane + 1);
        guint item = node->type == RS_NODE_TYPE_MATCH && row->upright
                         ? add_pattern(row, node->id, node->id)
                         : add_cell(row, node->id, node->id, lane);
        g_hash_table_insert(row->placed, GUINT_TO_POINTER(node->id), GUINT_TO_POINTER(item + 1));
        row->n_columns++;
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
    guint height = cell->lane >= MATCH_LANE ? row->n_lanes + cell->lane - MATCH_LANE : cell->lane;
    return row->n_lanes + row->n_pattern_lanes - 1 - height;
}

/* Places the row's boxes in a band at the origin, and returns the band. */
static RsBox place_cells(const Row *row)
{
    guint n_levels = row->n_lanes + row->n_pattern_lanes;
    guint n_across = row->upright ? n_levels : row->n_columns;
    guint n_down = row->upright ? row->n_columns : n_levels;
    g_autofree double *across = g_new0(double, n_across + 1);
    g_autofree double *down = g_new0(double, n_down + 1);
    double *columns = row->upright ? down : across;
    double *levels = row->upright ? across : down;
    for (guint i = 0; i < row->cells->len; i++) {
        const Cell *cell = &g_array_index(row->cells, Cell, i);
        RsBox box = rs_scene_item(row->scene, cell->item)->box;
        double *level = &levels[cell_level(row, cell)];
        columns[cell->column] = MAX(columns[cell->column], row->upright ? box.height : box.width);
        *level = MAX(*level, row->upright ? box.width : box.height);
    }
    double right = spread(across, n_across, BAND_PADDING, GAP_ACROSS);
    double bottom = spread(down, n_down, RS_BAND_HEADING, GAP_DOWN);
    for (guint i = 0; i < row->cells->len; i++) {
        const Cell *cell = &g_array_index(row->cells, Cell, i);
        RsBox *box = &rs_scene_item(row->scene, cell->item)->box;
        box->x = across[row->upright ? cell_level(row, cell) : cell->column] - box->width / 2;
        box->y = down[row->upright ? cell->column : cell_level(row, cell)] - box->height / 2;
    }
    return (RsBox){0, 0, right + BAND_PADDING, bottom + BAND_PADDING};
}

static void add_row(RsScene *scene, RsRuleId rule, RsNodeId terminal, gboolean upright)
{
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(Cell));
    g_autoptr(GHashTable) placed = g_hash_table_new(NULL, NULL);
    Row row = {scene, rule, cells, placed, upright};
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
            at = (RsPoint){scene->bounds.width + PILE_GAP, 0};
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
    /* The bands of a pile are all as wide as its widest. */
    double edge = scene->bounds.width;
    for (guint i = scene->bands->len; i-- > 0;) {
        RsBox *band = &g_array_index(scene->bands, RsBand, i).box;
        band->width = edge - band->x;
        if (band->y == 0)
            edge = band->x - PILE_GAP;
    }
}

static void route(const RsScene *scene, RsLink *link)
{
    RsBox from = rs_scene_item(scene, link->from)->box;
    RsBox to = rs_scene_item(scene, link->to)->box;
    RsPoint far_side = {from.x + from.width, rs_box_centre(from).y};
    RsPoint underside = {rs_box_centre(from).x, from.y + from.height};
    RsPoint near_side = {to.x, rs_box_centre(to).y};
    RsPoint top = {rs_box_centre(to).x, to.y};
    double middle = (far_side.x + near_side.x) / 2;
    RsPoint along[] = {far_side, {middle, far_side.y}, {middle, near_side.y}, near_side};
    RsPoint halfway = {top.x, (underside.y + top.y) / 2};
    RsPoint down[] = {underside, halfway, halfway, top};
    RsPoint over[] = {far_side, {top.x, far_side.y}, {top.x, far_side.y}, top};
    RsPoint under[] = {
        underside, {underside.x, near_side.y}, {underside.x, near_side.y}, near_side};
    const RsPoint *curve = along;
    if (underside.y < top.y)
        curve = far_side.x > top.x ? down : link->right ? over : under;
    rs_link_set_curve(link, curve, G_N_ELEMENTS(along));
}

static void arrange(RsScene *scene, const GArray *rules, double aspect, gboolean upright)
{
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < rules->len; i++) {
        const RsRuleInfo *rule = &scene->network->rules[g_array_index(rules, RsRuleId, i)];
        for (guint j = 0; j < rule->n_terminals; j++) {
            g_array_append_val(starts, scene->items->len);
            add_row(scene, rule->id, rule->terminals[j], upright);
        }
    }
    g_array_append_val(starts, scene->items->len);
    pile_up(scene, starts, aspect);
    if (upright)
        rs_scene_turn(scene);
    for (guint i = 0; i < scene->links->len; i++)
        route(scene, rs_scene_link(scene, i));
    if (upright)
        rs_scene_turn(scene);
}

void rs_arrange_rows(RsScene *scene, const GArray *rules, const RsSceneOptions *options)
{
    arrange(scene, rules, options->aspect, FALSE);
}

void rs_arrange_ladder(RsScene *scene, const GArray *rules, const RsSceneOptions *options)
{
    arrange(scene, rules, options->aspect, TRUE);
}
