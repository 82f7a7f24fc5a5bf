#include "diagram/draw.h"

#include <math.h>

/* No label shows more, and shaping a huge text only to cut it short would be slow. */
#define MAX_CHARACTERS 2000
#define RECALLED_TEXTS 2000

void rs_draw_translucent(cairo_t *cr, RsColor color, double alpha)
{
    cairo_set_source_rgba(cr, (color >> 16 & 0xff) / 255.0, (color >> 8 & 0xff) / 255.0,
                          (color & 0xff) / 255.0, alpha);
}

void rs_draw_color(cairo_t *cr, RsColor color)
{
    rs_draw_translucent(cr, color, 1);
}

void rs_draw_rounded_box(cairo_t *cr, RsBox box, double radius)
{
    radius = MIN(radius, MIN(box.width, box.height) / 2);
    double right = box.x + box.width - radius;
    double bottom = box.y + box.height - radius;
    cairo_new_sub_path(cr);
    cairo_arc(cr, right, box.y + radius, radius, -G_PI_2, 0);
    cairo_arc(cr, right, bottom, radius, 0, G_PI_2);
    cairo_arc(cr, box.x + radius, bottom, radius, G_PI_2, G_PI);
    cairo_arc(cr, box.x + radius, box.y + radius, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(cr);
}

void rs_draw_curve(cairo_t *cr, const RsPoint *curve, guint n_points)
{
    cairo_move_to(cr, curve[0].x, curve[0].y);
    for (guint i = 1; i + 2 < n_points; i += 3)
        cairo_curve_to(cr, curve[i].x, curve[i].y, curve[i + 1].x, curve[i + 1].y, curve[i + 2].x,
                       curve[i + 2].y);
}

static double distance(RsPoint a, RsPoint b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

static RsPoint segment_point(const RsPoint *p, double t)
{
    double u = 1 - t;
    double weights[] = {u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t};
    RsPoint sum = {0, 0};
    for (guint i = 0; i < G_N_ELEMENTS(weights); i++) {
        sum.x += weights[i] * p[i].x;
        sum.y += weights[i] * p[i].y;
    }
    return sum;
}

RsBox rs_curve_bounds(const RsPoint *curve, guint n_points)
{
    RsBox bounds = {curve[0].x, curve[0].y, 0, 0};
    for (guint i = 1; i < n_points; i++)
        bounds = rs_box_union(bounds, (RsBox){curve[i].x, curve[i].y, 0, 0});
    return bounds;
}

/* Chords stand in for arc lengths: close enough for a steady pace. */
double rs_curve_length(const RsPoint *curve, guint n_points)
{
    double length = 0;
    for (guint i = 0; i + 3 < n_points; i += 3)
        length += distance(curve[i], curve[i + 3]);
    return length;
}

RsPoint rs_curve_point(const RsPoint *curve, guint n_points, double fraction)
{
    double left = rs_curve_length(curve, n_points) * CLAMP(fraction, 0, 1);
    for (guint i = 0; i + 3 < n_points; i += 3) {
        double length = distance(curve[i], curve[i + 3]);
        if (left < length)
            return segment_point(curve + i, left / length);
        left -= length;
    }
    return curve[n_points - 1];
}

RsPoint rs_curve_before_end(const RsPoint *curve, guint n_points, double length)
{
    RsPoint tip = curve[n_points - 1];
    double whole = rs_curve_length(curve, n_points);
    RsPoint near = whole > length ? rs_curve_point(curve, n_points, 1 - length / whole) : curve[0];
    double stretch = length / MAX(distance(near, tip), 1e-6);
    return (RsPoint){tip.x + (near.x - tip.x) * stretch, tip.y + (near.y - tip.y) * stretch};
}

void rs_draw_arrowhead(cairo_t *cr, const RsPoint *curve, guint n_points, double length)
{
    RsPoint tip = curve[n_points - 1];
    RsPoint base = rs_curve_before_end(curve, n_points, length);
    cairo_save(cr);
    cairo_translate(cr, tip.x, tip.y);
    cairo_rotate(cr, atan2(tip.y - base.y, tip.x - base.x));
    cairo_move_to(cr, 0.5, 0);
    cairo_line_to(cr, -length, length * 0.42);
    cairo_line_to(cr, -length * 0.8, 0);
    cairo_line_to(cr, -length, -length * 0.42);
    cairo_close_path(cr);
    cairo_restore(cr);
    cairo_fill(cr);
}

/* Unhinted, so that text measured once fits its box at every zoom and in every export. */
static PangoContext *text_context(void)
{
    static GPrivate per_thread = G_PRIVATE_INIT(g_object_unref);
    PangoContext *context = g_private_get(&per_thread);
    if (context == NULL) {
        context = pango_font_map_create_context(pango_cairo_font_map_get_default());
        cairo_font_options_t *options = cairo_font_options_create();
        cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
        cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
        cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
        pango_cairo_context_set_font_options(context, options);
        cairo_font_options_destroy(options);
        pango_context_set_round_glyph_positions(context, FALSE);
        g_private_set(&per_thread, context);
    }
    return context;
}

PangoLayout *rs_text_new(const char *text, RsFont font, double max_width, int max_lines)
{
    PangoLayout *layout = pango_layout_new(text_context());
    g_autoptr(PangoFontDescription) description = pango_font_description_new();
    pango_font_description_set_family_static(description, font.code ? "Monospace" : "Sans");
    pango_font_description_set_weight(description,
                                      font.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(description, font.size * PANGO_SCALE);
    pango_layout_set_font_description(layout, description);

    g_autofree char *valid = g_utf8_make_valid(text, -1);
    if (g_utf8_strlen(valid, -1) > MAX_CHARACTERS)
        *g_utf8_offset_to_pointer(valid, MAX_CHARACTERS) = '\0';
    if (max_width > 0) {
        /* Pango counts lines for each paragraph, so there must be only one. */
        pango_layout_set_single_paragraph_mode(layout, TRUE);
        pango_layout_set_width(layout, (int)(max_width * PANGO_SCALE));
        pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
        pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
        pango_layout_set_height(layout, -max_lines);
    }
    /* A hyphen added at a break would read as part of a symbol's name. */
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
    pango_layout_set_attributes(layout, attributes);
    pango_layout_set_text(layout, valid, -1);
    return layout;
}

/* Shaping is most of the cost of short texts such as counts, and the same few come at each step. */
PangoLayout *rs_text_recall(const char *text, RsFont font)
{
    static GPrivate per_thread = G_PRIVATE_INIT((GDestroyNotify)g_hash_table_unref);
    GHashTable *recent = g_private_get(&per_thread);
    if (recent == NULL) {
        recent = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
        g_private_set(&per_thread, recent);
    }
    g_autofree char *key =
        g_strdup_printf("%d %d%d%s", (int)(font.size * 100), font.bold, font.code, text);
    PangoLayout *layout = g_hash_table_lookup(recent, key);
    if (layout == NULL) {
        if (g_hash_table_size(recent) >= RECALLED_TEXTS)
            g_hash_table_remove_all(recent);
        layout = rs_text_new(text, font, 0, 1);
        g_hash_table_insert(recent, g_steal_pointer(&key), layout);
    }
    return g_object_ref(layout);
}

static RsBox text_extents(PangoLayout *text)
{
    PangoRectangle logical;
    pango_layout_get_extents(text, NULL, &logical);
    return (RsBox){pango_units_to_double(logical.x), pango_units_to_double(logical.y),
                   pango_units_to_double(logical.width), pango_units_to_double(logical.height)};
}

double rs_text_width(PangoLayout *text)
{
    return text_extents(text).width;
}

double rs_text_height(PangoLayout *text)
{
    return text_extents(text).height;
}

void rs_draw_text(cairo_t *cr, PangoLayout *text, RsPoint at, double align)
{
    RsBox extents = text_extents(text);
    cairo_move_to(cr, at.x - extents.x - extents.width * align, at.y - extents.height / 2);
    pango_cairo_show_layout(cr, text);
    cairo_new_path(cr);
}

double rs_draw_label(cairo_t *cr, const char *text, RsFont font, RsPoint at, double align)
{
    g_autoptr(PangoLayout) layout = rs_text_recall(text, font);
    rs_draw_text(cr, layout, at, align);
    return rs_text_width(layout);
}

RsPoint rs_box_centre(RsBox box)
{
    return (RsPoint){box.x + box.width / 2, box.y + box.height / 2};
}

RsBox rs_box_grow(RsBox box, double margin)
{
    return (RsBox){box.x - margin, box.y - margin, box.width + 2 * margin, box.height + 2 * margin};
}

RsBox rs_box_union(RsBox a, RsBox b)
{
    double x = MIN(a.x, b.x);
    double y = MIN(a.y, b.y);
    return (RsBox){x, y, MAX(a.x + a.width, b.x + b.width) - x,
                   MAX(a.y + a.height, b.y + b.height) - y};
}

RsBox rs_box_intersection(RsBox a, RsBox b)
{
    double x = MAX(a.x, b.x);
    double y = MAX(a.y, b.y);
    return (RsBox){x, y, MIN(a.x + a.width, b.x + b.width) - x,
                   MIN(a.y + a.height, b.y + b.height) - y};
}

gboolean rs_box_overlaps(RsBox a, RsBox b)
{
    return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height &&
           b.y <= a.y + a.height;
}

gboolean rs_box_contains(RsBox box, RsPoint point)
{
    return rs_box_overlaps(box, (RsBox){point.x, point.y, 0, 0});
}
