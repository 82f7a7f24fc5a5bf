#include "diagram/export.h"

#include "diagram/label.h"
#include "diagram/look.h"

/* Graphviz 2.42 refuses a quoted string of over 16,384 bytes. */
#define DOT_COLUMNS 40
#define DOT_LINES 20

/* In a label, Graphviz gives meaning to backslashes and to HTML entities. */
static void append_escaped(GString *dot, const char *text)
{
    for (const char *p = text; *p != '\0'; p++) {
        if (*p == '\n')
            g_string_append(dot, "\\n");
        else if (*p == '&')
            g_string_append(dot, "&amp;");
        else if (*p == '"' || *p == '\\')
            g_string_append_printf(dot, "\\%c", *p);
        else
            g_string_append_c(dot, *p);
    }
}

static char *item_text(const RsPainting *painting, const RsItem *item)
{
    const RsLook *look = rs_look_get(item->look);
    const RsNodeInfo *node = &painting->scene->network->nodes[rs_item_node(item)];
    if (!look->has_title)
        return g_strdup(item->label);
    guint columns = 0, lines = 0;
    g_autofree char *label = rs_label_wrap(item->fold != NULL ? item->label : node->label,
                                           DOT_COLUMNS, DOT_LINES, &columns, &lines);
    RsNodeCounts counts = rs_item_counts(item, painting->overlay);
    GString *text = g_string_new(item->title);
    g_string_append_printf(text, "\n%s\ntokens %" G_GUINT64_FORMAT, label, counts.tokens);
    if (look->has_counts)
        g_string_append_printf(text, ", semi %" G_GUINT64_FORMAT ", full %" G_GUINT64_FORMAT "%s",
                               counts.tried.semi, counts.tried.full,
                               item->semi_only ? "\nsemi-only" : "");
    if (painting->overlay->heat != NULL)
        g_string_append_printf(text, "\nheat: %s %" G_GUINT64_FORMAT,
                               rs_measure_names(painting->overlay->measure)->key,
                               rs_item_heat(item, painting->overlay));
    return g_string_free(text, FALSE);
}

char *rs_export_dot(const RsPainting *painting)
{
    const RsPalette *palette = rs_palette_get(FALSE);
    gboolean heat = painting->overlay->heat != NULL;
    guint64 hottest = rs_painting_hottest(painting);
    guint64 busiest = rs_painting_busiest(painting);
    GString *dot = g_string_new("digraph rete {\n"
                                "  rankdir=LR;\n"
                                "  node [style=filled, fontname=\"monospace\", fontsize=10];\n");
    for (guint i = 0; i < painting->scene->items->len; i++) {
        const RsItem *item = rs_scene_item(painting->scene, i);
        g_autofree char *text = item_text(painting, item);
        double warmth = rs_heat_scale(rs_item_heat(item, painting->overlay), hottest);
        g_string_append_printf(
            dot, "  n%u [shape=%s, color=\"#%06x\", fillcolor=\"#%06x\", label=\"", i,
            rs_look_get(item->look)->dot_shape, rs_look_border(item->look, palette),
            heat ? rs_palette_heat(palette, warmth) : rs_look_fill(item->look, palette));
        append_escaped(dot, text);
        g_string_append(dot, "\"];\n");
    }
    for (guint i = 0; i < painting->scene->links->len; i++) {
        const RsLink *link = rs_scene_link(painting->scene, i);
        char width[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(width, sizeof width, "%.1f",
                        1 + 5 * rs_heat_scale(rs_link_traffic(link, painting), busiest));
        g_string_append_printf(dot, "  n%u -> n%u [style=%s, penwidth=%s];\n", link->from, link->to,
                               link->right ? "dashed" : "solid", width);
    }
    g_string_append(dot, "}\n");
    return g_string_free(dot, FALSE);
}
