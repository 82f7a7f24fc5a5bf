#include "diagram/text.h"

/* No label shows more, and shaping a huge text only to cut it short would be slow. */
#define MAX_CHARACTERS 2000
#define RECALLED_TEXTS 2000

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
