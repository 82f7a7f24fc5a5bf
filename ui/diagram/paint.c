#include "diagram/paint.h"

#include "diagram/arrange.h"
#include "diagram/contents.h"
#include "diagram/label.h"
#include "diagram/look.h"
#include "diagram/marks.h"

#define FADED 0.28
/* Cairo works out every dash of a piece, on screen or not, so longer links than this are solid. */
#define MAX_DASHED 8000.0
/* Where along its edge a token comes to rest, so that it covers neither arrowhead nor box. */
#define TOKEN_REST 15.0
/* Below this zoom a box is a few pixels, and its outline no longer shows. */
#define ZOOM_OUTLINED 0.12

typedef struct {
    cairo_t *cr;
    RsScene *scene;
    const RsOverlay *overlay;
    const RsPalette *palette;
    const RsPainting *painting;
    double zoom;
    RsBox visible;
    guint64 hottest, busiest;
} Painter;

/* Heat */

guint64 rs_link_traffic(const RsLink *link, const RsPainting *painting)
{
    const RsItem *from = rs_scene_item(painting->scene, link->from);
    const RsItem *to = rs_scene_item(painting->scene, link->to);
    const RsOverlay *overlay = painting->overlay;
    /* Tokens go to every successor, but a fact only down the branches that it fits. */
    if (from->look >= RS_NODE_TYPE_MATCH)
        return rs_overlay_measures(overlay, rs_item_node(from))->made;
    if (to->look == RS_NODE_TYPE_DISCRIMINATION)
        return rs_item_measure(to, overlay, RS_MEASURE_SUCCESSES);
    return rs_item_measure(to, overlay, RS_MEASURE_SEMI) +
           rs_item_measure(to, overlay, RS_MEASURE_FULL);
}

guint64 rs_painting_hottest(const RsPainting *painting)
{
    guint64 most = 0;
    for (guint i = 0; painting->overlay->heat != NULL && i < painting->scene->items->len; i++)
        most = MAX(most, rs_item_heat(rs_scene_item(painting->scene, i), painting->overlay));
    return most;
}

guint64 rs_painting_busiest(const RsPainting *painting)
{
    guint64 most = 0;
    for (guint i = 0; painting->overlay->heat != NULL && i < painting->scene->links->len; i++)
        most = MAX(most, rs_link_traffic(rs_scene_link(painting->scene, i), painting));
    return most;
}

/* What stands out */

static gboolean item_is_in(const RsItem *item, const GArray *nodes)
{
    for (guint i = 0; nodes != NULL && i < nodes->len; i++)
        if (rs_item_shows(item, g_array_index(nodes, RsNodeId, i)))
            return TRUE;
    return FALSE;
}

static gboolean item_is_lit(const RsItem *item, const RsOverlay *overlay)
{
    for (guint i = 0; overlay->moment != NULL && i < overlay->moment->n_path; i++)
        if (rs_item_shows(item, overlay->moment->path[i]))
            return TRUE;
    return FALSE;
}

static gboolean item_is_faded(const Painter *p, const RsItem *item)
{
    return p->scene->network->nodes[g_array_index(item->nodes, RsNodeId, 0)].added >
           p->overlay->step;
}

static gboolean link_joins(const RsScene *scene, const RsLink *link, RsNodeId from, RsNodeId to)
{
    return rs_item_shows(rs_scene_item(scene, link->to), to) &&
           rs_item_shows(rs_scene_item(scene, link->from), from);
}

static gboolean link_is_current(const RsScene *scene, const RsLink *link, const RsOverlay *overlay)
{
    const RsEventInfo *event = overlay->event;
    if (event == NULL || !link_joins(scene, link, event->from, event->node))
        return FALSE;
    /* One node may feed both sides of a join. The newer token is the one that came. */
    const RsNodeInfo *join = &scene->network->nodes[event->node];
    return join->left != join->right || link->right == (event->right > event->left);
}

static gboolean link_is_lit(const Painter *p, const RsLink *link)
{
    const RsMomentInfo *moment = p->overlay->moment;
    for (guint i = 1; moment != NULL && i < moment->n_path; i++)
        if (link_joins(p->scene, link, moment->path[i - 1], moment->path[i]) &&
            !link_joins(p->scene, link, p->overlay->event->from, p->overlay->event->node))
            return TRUE;
    return link_is_current(p->scene, link, p->overlay);
}

/* A line's width, but never less on screen than `pixels`. */
static double at_least(const Painter *p, double width, double pixels)
{
    return MAX(width, pixels / p->zoom);
}

/* Bands */

static void paint_band(const Painter *p, const RsBand *band)
{
    rs_draw_color(p->cr, rs_color_mix(p->palette->background, p->palette->text, 0.04));
    rs_draw_rounded_box(p->cr, band->box, p->zoom < ZOOM_OUTLINED ? 0 : 10);
    cairo_fill(p->cr);
}

/* Far out, the name grows and lies over its row, so that rules can still be found. */
static void paint_band_name(const Painter *p, const RsBand *band)
{
    gboolean far = p->zoom < RS_ZOOM_LABELLED;
    RsFont font = {MIN(at_least(p, 12, far ? 10.5 : 7.5), band->box.height * 0.8), .bold = !far};
    if (font.size * p->zoom < 6)
        return;
    g_autofree char *name = rs_label_clean(p->scene->network->rules[band->rule].name);
    g_autoptr(PangoLayout) text = rs_text_new(name, font, band->box.width - 24, 1);
    RsPoint at = {band->box.x + 12, band->box.y + MAX(RS_BAND_HEADING, font.size) / 2};
    if (far) {
        RsBox back = {at.x, at.y - font.size * 0.6, rs_text_width(text), font.size * 1.2};
        rs_draw_translucent(p->cr, p->palette->background, 0.8);
        cairo_rectangle(p->cr, back.x, back.y, back.width, back.height);
        cairo_fill(p->cr);
    }
    rs_draw_color(p->cr, far ? p->palette->text : p->palette->dim_text);
    rs_draw_text(p->cr, text, at, 0);
}

static void paint_bands(const Painter *p, void (*paint)(const Painter *, const RsBand *))
{
    for (guint i = 0; i < p->scene->bands->len; i++) {
        const RsBand *band = &g_array_index(p->scene->bands, RsBand, i);
        if (rs_box_overlaps(band->box, p->visible))
            paint(p, band);
    }
}

/* Links */

/* Cairo's time goes with a path's whole length, however little of it shows. A dashed link always
 * goes piece by piece, so that its dashes fall in the same places whatever is in view. */
static void add_visible_pieces(const Painter *p, const RsPoint *curve, guint n_points,
                               gboolean dashed)
{
    gboolean joined = FALSE;
    for (const RsPoint *at = curve; at + 3 < curve + n_points; at += 3) {
        gboolean visible = rs_box_overlaps(rs_curve_bounds(at, 4), p->visible);
        if (visible && (dashed || !joined))
            cairo_move_to(p->cr, at[0].x, at[0].y);
        if (visible)
            cairo_curve_to(p->cr, at[1].x, at[1].y, at[2].x, at[2].y, at[3].x, at[3].y);
        joined = visible;
    }
}

static void stroke_link(const Painter *p, const RsLink *link, RsColor color, double width)
{
    cairo_t *cr = p->cr;
    rs_draw_color(cr, color);
    cairo_set_line_width(cr, width);
    gboolean dashed = link->right && p->zoom >= RS_ZOOM_DETAILED &&
                      link->bounds.width + link->bounds.height < MAX_DASHED;
    rs_mark_side(cr, dashed);
    /* The line stops inside the arrowhead, whose tip it would blunt. */
    g_autofree RsPoint *curve = g_memdup2(link->curve, link->n_points * sizeof *curve);
    double head = 5.5 + 1.3 * width;
    gboolean has_head = p->zoom >= RS_ZOOM_LABELLED;
    if (has_head)
        curve[link->n_points - 1] = rs_curve_before_end(curve, link->n_points, 0.7 * head);
    add_visible_pieces(p, curve, link->n_points, dashed);
    cairo_stroke(cr);
    rs_mark_side(cr, FALSE);
    if (has_head && rs_box_contains(p->visible, link->curve[link->n_points - 1]))
        rs_draw_arrowhead(cr, link->curve, link->n_points, head);
}

static double width_of(const Painter *p, const RsLink *link)
{
    double width = at_least(p, 1.2, 0.6);
    if (p->overlay->heat == NULL)
        return width;
    return width * (0.7 + 4.5 * rs_heat_scale(rs_link_traffic(link, p->painting), p->busiest));
}

static void paint_link(const Painter *p, const RsLink *link)
{
    const RsItem *from = rs_scene_item(p->scene, link->from);
    const RsItem *to = rs_scene_item(p->scene, link->to);
    RsColor color = p->palette->edge;
    double width = width_of(p, link);
    if (item_is_faded(p, from) || item_is_faded(p, to)) {
        color = rs_color_mix(p->palette->background, color, FADED);
    } else if (rs_item_shows(from, p->overlay->selected) ||
               rs_item_shows(to, p->overlay->selected)) {
        color = p->palette->text;
        width = MAX(width, at_least(p, 1.5, 1.2));
    }
    stroke_link(p, link, color, width);
}

static void paint_links(const Painter *p)
{
    g_autoptr(GPtrArray) lit = g_ptr_array_new();
    for (guint i = 0; i < p->scene->links->len; i++) {
        RsLink *link = rs_scene_link(p->scene, i);
        if (!rs_box_overlaps(link->bounds, p->visible))
            continue;
        if (link_is_lit(p, link))
            g_ptr_array_add(lit, link);
        else
            paint_link(p, link);
    }
    for (guint i = 0; i < lit->len; i++)
        stroke_link(p, lit->pdata[i], p->palette->current,
                    MAX(width_of(p, lit->pdata[i]), at_least(p, 2.4, 2)));
}

/* Boxes */

static void stroke_outline(const Painter *p, const RsItem *item, double outset, double width)
{
    rs_look_get(item->look)->outline(p->cr, rs_box_grow(item->box, outset));
    cairo_set_line_width(p->cr, width);
    cairo_stroke(p->cr);
}

static void paint_body(const Painter *p, RsItem *item, gboolean lit)
{
    cairo_t *cr = p->cr;
    RsColor border = lit ? p->palette->current : rs_look_border(item->look, p->palette);
    RsColor fill = rs_look_fill(item->look, p->palette);
    if (p->overlay->heat != NULL)
        fill =
            rs_palette_heat(p->palette, rs_heat_scale(rs_item_heat(item, p->overlay), p->hottest));
    if (p->zoom < ZOOM_OUTLINED) {
        gboolean hot = p->overlay->heat != NULL && fill != p->palette->card;
        rs_draw_color(cr, hot ? fill : rs_color_mix(fill, border, lit ? 1 : 0.5));
        cairo_rectangle(cr, item->box.x, item->box.y, item->box.width, item->box.height);
        cairo_fill(cr);
        return;
    }
    rs_look_get(item->look)->outline(cr, item->box);
    rs_draw_color(cr, fill);
    cairo_fill_preserve(cr);
    rs_draw_color(cr, border);
    cairo_set_line_width(cr, lit ? at_least(p, 2, 1.5) : at_least(p, 1.1, 0.7));
    cairo_stroke(cr);
    rs_paint_contents(cr, p->painting, item);
}

static void paint_mark_of_event(const Painter *p, const RsItem *item)
{
    const RsEventInfo *event = p->overlay->event;
    if (event == NULL || p->overlay->undecided || !rs_look_get(item->look)->has_counts)
        return;
    gboolean made = event->token != 0 && event->type != RS_EVENT_TYPE_TOKEN_REMOVED;
    RsPoint corner = {item->box.x + item->box.width, item->box.y};
    if (event->failed || (made && event->dispatch != RS_DISPATCH_NONE))
        rs_mark_verdict(p->cr, p->palette, corner, event->failed);
}

static void paint_item(const Painter *p, RsItem *item)
{
    gboolean current = rs_item_shows(item, rs_overlay_current(p->overlay));
    if (current) {
        rs_draw_translucent(p->cr, p->palette->current, 0.16);
        stroke_outline(p, item, 0, at_least(p, 16, 12));
        stroke_outline(p, item, 0, at_least(p, 9, 7));
    }
    paint_body(p, item, current || item_is_lit(item, p->overlay));
    if (item_is_faded(p, item)) {
        rs_draw_translucent(p->cr, p->palette->background, 1 - FADED);
        rs_look_get(item->look)->outline(p->cr, rs_box_grow(item->box, 1.2));
        cairo_fill(p->cr);
    }
    if (rs_item_shows(item, p->overlay->selected)) {
        rs_draw_color(p->cr, p->palette->text);
        stroke_outline(p, item, at_least(p, 3.5, 2.5), at_least(p, 1.5, 1.2));
    }
    if (item_is_in(item, p->overlay->breakpoints))
        rs_mark_breakpoint(p->cr, p->palette, (RsPoint){item->box.x + 1, item->box.y + 1});
    if (current)
        paint_mark_of_event(p, item);
}

void rs_paint_scene(cairo_t *cr, const RsPainting *painting)
{
    Painter p = {cr,       painting->scene, painting->overlay, painting->palette,
                 painting, painting->zoom};
    double x1, y1, x2, y2;
    cairo_clip_extents(cr, &x1, &y1, &x2, &y2);
    p.visible = rs_box_grow((RsBox){x1, y1, x2 - x1, y2 - y1}, at_least(&p, RS_SCENE_MARGIN, 8));
    p.hottest = rs_painting_hottest(painting);
    p.busiest = rs_painting_busiest(painting);

    cairo_save(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_tolerance(cr, 0.2);
    paint_bands(&p, paint_band);
    paint_links(&p);
    for (guint i = 0; i < p.scene->items->len; i++)
        if (rs_box_overlaps(rs_scene_item(p.scene, i)->box, p.visible))
            paint_item(&p, rs_scene_item(p.scene, i));
    if (!painting->wordless)
        paint_bands(&p, paint_band_name);
    cairo_restore(cr);
}

void rs_paint_token(cairo_t *cr, const RsPainting *painting, double progress)
{
    for (guint i = 0; i < painting->scene->links->len; i++) {
        const RsLink *link = rs_scene_link(painting->scene, i);
        if (!link_is_current(painting->scene, link, painting->overlay))
            continue;
        double length = MAX(rs_curve_length(link->curve, link->n_points), TOKEN_REST);
        RsPoint at =
            rs_curve_point(link->curve, link->n_points, progress * (1 - TOKEN_REST / length));
        double scale = MAX(1, 0.7 / painting->zoom);
        cairo_save(cr);
        cairo_translate(cr, at.x, at.y);
        cairo_scale(cr, scale, scale);
        rs_mark_token(cr, painting->palette, (RsPoint){0, 0}, painting->overlay->event->dispatch);
        cairo_restore(cr);
    }
}
