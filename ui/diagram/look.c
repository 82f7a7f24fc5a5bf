#include "diagram/look.h"

#include <glib/gi18n.h>

static void outline_pill(cairo_t *cr, RsBox box)
{
    rs_draw_rounded_box(cr, box, 12);
}

static void outline_disc(cairo_t *cr, RsBox box)
{
    rs_draw_rounded_box(cr, box, box.height);
}

static void outline_card(cairo_t *cr, RsBox box)
{
    rs_draw_rounded_box(cr, box, MIN(5, box.height / 6));
}

/* How far a corner is cut off or a side pushed out. */
static double bevel(RsBox box)
{
    return MIN(9, box.height / 3);
}

/* The points are relative to the box's top left corner. */
static void outline_polygon(cairo_t *cr, RsBox box, const RsPoint *points, guint n_points)
{
    cairo_new_sub_path(cr);
    for (guint i = 0; i < n_points; i++)
        cairo_line_to(cr, box.x + points[i].x, box.y + points[i].y);
    cairo_close_path(cr);
}

static void outline_hexagon(cairo_t *cr, RsBox box)
{
    double b = bevel(box), w = box.width, h = box.height;
    RsPoint points[] = {{b, 0}, {w - b, 0}, {w, h / 2}, {w - b, h}, {b, h}, {0, h / 2}};
    outline_polygon(cr, box, points, G_N_ELEMENTS(points));
}

static void outline_octagon(cairo_t *cr, RsBox box)
{
    double b = bevel(box), w = box.width, h = box.height;
    RsPoint points[] = {{b, 0},     {w - b, 0}, {w, b},     {w, h - b},
                        {w - b, h}, {b, h},     {0, h - b}, {0, b}};
    outline_polygon(cr, box, points, G_N_ELEMENTS(points));
}

static void outline_funnel(cairo_t *cr, RsBox box)
{
    double b = bevel(box), w = box.width, h = box.height;
    RsPoint points[] = {{0, 0}, {w, 0}, {w - b, h}, {b, h}};
    outline_polygon(cr, box, points, G_N_ELEMENTS(points));
}

static void outline_slant(cairo_t *cr, RsBox box)
{
    double b = bevel(box), w = box.width, h = box.height;
    RsPoint points[] = {{b, 0}, {w, 0}, {w - b, h}, {0, h}};
    outline_polygon(cr, box, points, G_N_ELEMENTS(points));
}

static void outline_tag(cairo_t *cr, RsBox box)
{
    double b = bevel(box) * 1.2, w = box.width, h = box.height;
    RsPoint points[] = {{0, 0}, {w - b, 0}, {w, h / 2}, {w - b, h}, {0, h}};
    outline_polygon(cr, box, points, G_N_ELEMENTS(points));
}

static void outline_folder(cairo_t *cr, RsBox box)
{
    double b = bevel(box) / 2, w = box.width, h = box.height;
    RsPoint points[] = {{0, -b}, {w / 3, -b}, {w / 3 + b, 0}, {w, 0}, {w, h}, {0, h}};
    outline_polygon(cr, box, points, G_N_ELEMENTS(points));
}

static const RsLook looks[RS_N_LOOKS] = {
    [RS_NODE_TYPE_ROOT] = {N_("root"), N_("Every fact enters the network here."), "circle",
                           outline_disc, 0x77767b, 5, 40, FALSE, FALSE},
    [RS_NODE_TYPE_DISCRIMINATION] = {N_("discrimination"),
                                     N_("Lets through facts that have this predicate or constant."),
                                     "ellipse", outline_pill, 0x9a9996, 9, 36, FALSE, FALSE},
    [RS_NODE_TYPE_MATCH] = {N_("match"),
                            N_("Unifies a fact with one pattern, and keeps a token if they fit."),
                            "box", outline_card, 0x2190a4, 8, 128, TRUE, TRUE},
    [RS_NODE_TYPE_JOIN] = {N_("join"),
                           N_("Pairs left and right tokens that agree on shared variables."),
                           "hexagon", outline_hexagon, 0x6f7fae, 13, 138, TRUE, TRUE, 3.5},
    [RS_NODE_TYPE_NOT] = {N_("not"), N_("Passes a left token while no right token agrees with it."),
                          "octagon", outline_octagon, 0xd56178, 11, 134, TRUE, TRUE},
    [RS_NODE_TYPE_EXISTS] = {N_("exists"),
                             N_("Passes a left token once, while some right token agrees with it."),
                             "invtrapezium", outline_funnel, 0xa9805b, 13, 138, TRUE, TRUE, 3.5},
    [RS_NODE_TYPE_PROCEDURAL] =
        {N_("procedural"), N_("Runs the rule’s own test, and makes a token for each success."),
         "parallelogram", outline_slant, 0xc8a008, 13, 138, TRUE, TRUE, 3.5},
    [RS_NODE_TYPE_RULE] = {N_("rule"), N_("A token that gets here makes the rule ready to fire."),
                           "cds", outline_tag, 0x2ba164, 11, 96, TRUE, FALSE},
    [RS_LOOK_FOLD] = {N_("folded"), N_("Several nodes in one box. Double-click to open it."),
                      "folder", outline_folder, 0x8d8467, 8, 150, TRUE, TRUE},
};

const RsLook *rs_look_get(guint look)
{
    g_assert(look < RS_N_LOOKS);
    return &looks[look];
}

RsColor rs_look_fill(guint look, const RsPalette *palette)
{
    double strength = look == RS_NODE_TYPE_RULE || look == RS_NODE_TYPE_ROOT ? 0.18 : 0.08;
    return rs_color_mix(palette->card, looks[look].tint, strength * (palette->dark ? 1.6 : 1));
}

RsColor rs_look_border(guint look, const RsPalette *palette)
{
    return rs_color_mix(looks[look].tint, palette->text, palette->dark ? 0.15 : 0.05);
}
