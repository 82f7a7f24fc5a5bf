#include "workbench/tree-picture.h"

#include <glib/gi18n.h>
#include <math.h>

static const RsFont TERM_FONT = {13, .code = TRUE};
static const RsFont CAPTION_FONT = {11};
static const double NODE_HEIGHT = 26;
static const double WIDEST_LABEL = 160;
static const double SLOT_WIDTH = 24; /* the part of a cell that holds its pointer */
static const double ARC_DEPTH = 34;  /* of the pointers that run beneath the row of cells */
static const double ARROW_LENGTH = 8;
static const double GAP = 16;
static const double ROW_GAP = 48; /* between the trees and the cells */
static const double CAPTION_WIDTH = 40;

struct RsTreePicture {
    const RsWorkbenchInfo *result;
    RsBox bounds;
    RsBox boxes[];
};

typedef struct {
    cairo_t *cr;
    const RsWorkbenchInfo *result;
    const RsBox *boxes;
    const RsPalette *palette;
    uint32_t move;
} Painter;

static PangoLayout *label_of(const RsTreeNode *node)
{
    g_autofree char *text = g_strconcat(node->is_tail ? ". " : "", node->label, NULL);
    return rs_text_new(text, TERM_FONT, WIDEST_LABEL, 1);
}

static double width_of(const RsTreeNode *node)
{
    g_autoptr(PangoLayout) label = label_of(node);
    return MAX(rs_text_width(label) + 16, NODE_HEIGHT) +
           (node->kind == RS_TREE_CELL ? SLOT_WIDTH : 0);
}

/* Given the edges of the cells too, dot would swap a term's items to spare itself a crossing. */
RsLayout *rs_tree_picture_layout(const RsWorkbenchInfo *result)
{
    RsLayout *layout =
        rs_layout_new(&(RsLayoutOptions){.ordered = TRUE, .node_gap = GAP, .rank_gap = 26});
    g_autofree guint *numbers = g_new(guint, result->n_nodes);
    for (guint i = 0; i < result->n_nodes; i++) {
        const RsTreeNode *node = &result->nodes[i];
        if (node->kind == RS_TREE_CELL)
            continue;
        numbers[i] = rs_layout_add_node(layout, (RsLayoutNode){width_of(node), NODE_HEIGHT});
        if (node->parent >= 0)
            rs_layout_add_edge(layout, (RsLayoutEdge){numbers[node->parent], numbers[i]});
    }
    return layout;
}

/* The middle of a cell's occurrences, or the right edge if it has none. */
static double wanted_x(const RsTreePicture *self, int cell)
{
    double sum = 0;
    int n = 0;
    for (guint i = 0; i < self->result->n_nodes; i++) {
        if (self->result->nodes[i].cell == cell) {
            sum += rs_box_centre(self->boxes[i]).x;
            n++;
        }
    }
    return n > 0 ? sum / n : self->bounds.x + self->bounds.width;
}

static int compare_x(gconstpointer a, gconstpointer b)
{
    double difference = rs_box_centre(**(RsBox *const *)a).x - rs_box_centre(**(RsBox *const *)b).x;
    return (difference > 0) - (difference < 0);
}

static void place_cells(RsTreePicture *self)
{
    g_autoptr(GPtrArray) row = g_ptr_array_new();
    double y = self->bounds.y + self->bounds.height + ROW_GAP;
    for (int i = 0; i < (int)self->result->n_nodes; i++) {
        if (self->result->nodes[i].kind != RS_TREE_CELL)
            continue;
        double width = width_of(&self->result->nodes[i]);
        self->boxes[i] = (RsBox){wanted_x(self, i) - width / 2, y, width, NODE_HEIGHT};
        g_ptr_array_add(row, &self->boxes[i]);
    }
    g_ptr_array_sort(row, compare_x);
    double free_from = -INFINITY;
    for (guint i = 0; i < row->len; i++) {
        RsBox *box = row->pdata[i];
        box->x = MAX(box->x, free_from);
        free_from = box->x + box->width + GAP;
        self->bounds =
            rs_box_union(self->bounds, (RsBox){box->x, y, box->width, NODE_HEIGHT + ARC_DEPTH});
    }
}

/* Values that stand in neither term go to the right of both, near the cells that point at them. */
static void set_other_values_aside(RsTreePicture *self)
{
    double terms_right = -INFINITY, others_left = INFINITY, others_bottom = -INFINITY;
    for (guint i = 0; i < self->result->n_nodes; i++) {
        RsBox box = self->boxes[i];
        if (self->result->nodes[i].owner < 0) {
            terms_right = MAX(terms_right, box.x + box.width);
        } else {
            others_left = MIN(others_left, box.x);
            others_bottom = MAX(others_bottom, box.y + box.height);
        }
    }
    double drop = self->bounds.y + self->bounds.height - others_bottom;
    for (guint i = 0; i < self->result->n_nodes; i++) {
        if (self->result->nodes[i].owner >= 0) {
            self->boxes[i].x += terms_right + CAPTION_WIDTH + GAP - others_left;
            self->boxes[i].y += drop;
            self->bounds = rs_box_union(self->bounds, self->boxes[i]);
        }
    }
}

RsTreePicture *rs_tree_picture_new(const RsWorkbenchInfo *result, const RsLayout *layout)
{
    RsTreePicture *self = g_malloc0(sizeof *self + result->n_nodes * sizeof(RsBox));
    self->result = result;
    self->bounds = rs_layout_bounds(layout);
    for (guint i = 0, number = 0; i < result->n_nodes; i++) {
        if (result->nodes[i].kind != RS_TREE_CELL)
            self->boxes[i] = rs_layout_node_box(layout, number++);
    }
    set_other_values_aside(self);
    place_cells(self);
    return self;
}

void rs_tree_picture_free(RsTreePicture *picture)
{
    g_free(picture);
}

RsBox rs_tree_picture_bounds(const RsTreePicture *picture)
{
    RsBox box = rs_box_grow(picture->bounds, 10);
    return (RsBox){box.x - CAPTION_WIDTH, box.y, box.width + 2 * CAPTION_WIDTH, box.height};
}

RsBox rs_tree_picture_box(const RsTreePicture *picture, guint node)
{
    return picture->boxes[node];
}

static bool is_bound(const Painter *painter, int cell)
{
    const RsTreeNode *node = &painter->result->nodes[cell];
    return node->target >= 0 && painter->move >= node->bound_at && painter->move < node->unbound_at;
}

static bool is_shown(const Painter *painter, guint index)
{
    int owner = painter->result->nodes[index].owner;
    return owner < 0 || is_bound(painter, owner);
}

static RsColor pointer_color(const Painter *painter, int cell)
{
    return painter->result->focus[painter->move].cell == cell ? painter->palette->current
           : is_bound(painter, cell)                          ? painter->palette->text
                                                              : painter->palette->dim_text;
}

static RsPoint slot_of(RsBox cell)
{
    return (RsPoint){cell.x + cell.width - SLOT_WIDTH / 2, cell.y + cell.height / 2};
}

/* A pointer to a cell runs beneath the row, and one to a value goes up to it. */
static void paint_pointer(const Painter *painter, int cell)
{
    cairo_t *cr = painter->cr;
    int target = is_bound(painter, cell) ? painter->result->nodes[cell].target : cell;
    RsTreeKind kind = painter->result->nodes[target].kind;
    RsBox to = painter->boxes[target];
    RsPoint dot = slot_of(painter->boxes[cell]);
    RsPoint end = {rs_box_centre(to).x, to.y + to.height};
    RsPoint curve[] = {dot, {dot.x, dot.y - ROW_GAP}, {end.x, end.y + ROW_GAP}, end};
    if (kind == RS_TREE_CELL) {
        curve[2].x = curve[3].x = end.x - SLOT_WIDTH / 2;
        curve[1].y = curve[2].y = end.y + (target == cell ? 0.7 : 1.3) * ARC_DEPTH;
    } else if (kind == RS_TREE_COMPOUND) {
        /* Its children's edges take up its lower side. */
        double side = dot.x < end.x ? -1 : 1;
        curve[3] = (RsPoint){end.x + side * to.width / 2, end.y - to.height / 3};
        curve[2] = (RsPoint){curve[3].x + side * ROW_GAP, curve[3].y + ROW_GAP / 2};
    }
    rs_draw_color(cr, pointer_color(painter, cell));
    cairo_arc(cr, dot.x, dot.y, 3, 0, 2 * G_PI);
    cairo_fill(cr);
    cairo_set_line_width(cr, target == cell ? 1.2 : 1.8);
    rs_draw_curve(cr, curve, G_N_ELEMENTS(curve));
    cairo_stroke(cr);
    rs_draw_arrowhead(cr, curve, G_N_ELEMENTS(curve), ARROW_LENGTH);
}

static void paint_edge(const Painter *painter, int upper, int lower, bool dotted)
{
    RsBox from = painter->boxes[upper], to = painter->boxes[lower];
    const double dots[] = {1.5, 3};
    cairo_set_dash(painter->cr, dots, dotted ? 2 : 0, 0);
    rs_draw_color(painter->cr, painter->palette->edge);
    cairo_set_line_width(painter->cr, 1.2);
    cairo_move_to(painter->cr, rs_box_centre(from).x, from.y + from.height);
    cairo_line_to(painter->cr, rs_box_centre(to).x - (dotted ? SLOT_WIDTH / 2 : 0), to.y);
    cairo_stroke(painter->cr);
    cairo_set_dash(painter->cr, NULL, 0, 0);
}

static void paint_node(const Painter *painter, int index)
{
    cairo_t *cr = painter->cr;
    const RsPalette *palette = painter->palette;
    const RsTreeNode *node = &painter->result->nodes[index];
    const RsTreeFocus *focus = &painter->result->focus[painter->move];
    RsVerdict verdict = painter->result->recording->moves[painter->move].view.verdict;
    bool lit = index == focus->left || index == focus->right || index == focus->cell;
    bool clashes =
        verdict == RS_VERDICT_FAILURE && painter->move == painter->result->recording->outcome;
    RsColor accent = clashes ? palette->failure : palette->current;
    RsBox box = painter->boxes[index];

    bool round = node->kind == RS_TREE_VARIABLE || node->kind == RS_TREE_ROOT;
    rs_draw_rounded_box(cr, box, round ? NODE_HEIGHT / 2 : node->kind == RS_TREE_CELL ? 1 : 6);
    bool plain = node->kind != RS_TREE_COMPOUND && node->kind != RS_TREE_ROOT;
    rs_draw_color(cr, rs_color_mix(palette->card, lit ? accent : palette->edge,
                                   lit     ? 0.18
                                   : plain ? 0
                                           : 0.25));
    cairo_fill_preserve(cr);
    rs_draw_color(cr, lit ? accent : palette->edge);
    cairo_set_line_width(cr, lit ? 2.4 : 1.2);
    cairo_stroke(cr);
    if (node->kind == RS_TREE_CELL) {
        box.width -= SLOT_WIDTH;
        cairo_move_to(cr, box.x + box.width, box.y);
        cairo_rel_line_to(cr, 0, box.height);
        cairo_stroke(cr);
    }
    g_autoptr(PangoLayout) label = label_of(node);
    rs_draw_color(cr, palette->text);
    rs_draw_text(cr, label, rs_box_centre(box), 0.5);
}

static void paint_captions(const Painter *painter)
{
    const RsWorkbenchInfo *result = painter->result;
    RsBox first_cell = {.x = INFINITY};
    int side = 0;
    rs_draw_color(painter->cr, painter->palette->dim_text);
    for (guint i = 0; i < result->n_nodes; i++) {
        RsBox box = painter->boxes[i];
        if (result->nodes[i].kind == RS_TREE_CELL && box.x < first_cell.x)
            first_cell = box;
        if (result->nodes[i].parent != 0)
            continue;
        RsPoint at = {side == 0 ? box.x - 8 : box.x + box.width + 8, box.y + box.height / 2};
        rs_draw_label(painter->cr, side == 0 ? _("left") : _("right"), CAPTION_FONT, at, 1 - side);
        side++;
    }
    if (isfinite(first_cell.x))
        rs_draw_label(painter->cr, _("cells"), CAPTION_FONT,
                      (RsPoint){first_cell.x - 8, first_cell.y + first_cell.height / 2}, 1);
}

void rs_tree_picture_paint(const RsTreePicture *picture, cairo_t *cr, uint32_t move,
                           const RsPalette *palette)
{
    const Painter painter = {cr, picture->result, picture->boxes, palette, move};
    const RsTreeNode *nodes = picture->result->nodes;
    int n_nodes = (int)picture->result->n_nodes;
    for (int i = 0; i < n_nodes; i++) {
        if (is_shown(&painter, i) && nodes[i].parent >= 0)
            paint_edge(&painter, nodes[i].parent, i, false);
        if (is_shown(&painter, i) && nodes[i].cell >= 0)
            paint_edge(&painter, i, nodes[i].cell, true);
    }
    /* A pointer starts inside its cell, and passes behind any node that is in its way. */
    for (int i = 0; i < n_nodes; i++) {
        if (nodes[i].kind == RS_TREE_CELL) {
            paint_node(&painter, i);
            paint_pointer(&painter, i);
        }
    }
    for (int i = 0; i < n_nodes; i++) {
        if (nodes[i].kind != RS_TREE_CELL && is_shown(&painter, i))
            paint_node(&painter, i);
    }
    paint_captions(&painter);
}
