/* One picture of a scene, with its caption and legend. */
#include "diagram/export.h"

#include "diagram/export-page.h"
#include "diagram/label.h"
#include "diagram/legend.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>
#include <retescope/debug/replace-file.h>
#include <string.h>

#define MARGIN 16.0
#define MIN_WIDTH 480.0
#define PNG_SCALE 2.0
#define PNG_MAX_PIXELS 40e6
/* Cairo's images and most PDF readers stop near here. */
#define MAX_SIDE 14400.0

RsFormat rs_format_of_path(const char *path)
{
    static const char *const extensions[] = {[RS_FORMAT_DOT] = ".dot",
                                             [RS_FORMAT_SVG] = ".svg",
                                             [RS_FORMAT_PDF] = ".pdf",
                                             [RS_FORMAT_PNG] = ".png"};
    const char *extension = strrchr(path, '.');
    for (guint i = RS_FORMAT_DOT; extension != NULL && i < G_N_ELEMENTS(extensions); i++)
        if (g_ascii_strcasecmp(extension, extensions[i]) == 0)
            return i;
    return RS_FORMAT_UNKNOWN;
}

typedef struct {
    RsPainting painting;
    RsBox region;
    RsPoint region_at;
    PangoLayout *caption; /* NULL if there is none */
    double legend_y;
    double width, height;
} Sheet;

static Sheet measure_sheet(const RsPainting *painting, RsBox region)
{
    Sheet sheet = {*painting, region, .width = MAX(region.width, MIN_WIDTH) + 2 * MARGIN};
    double inner = sheet.width - 2 * MARGIN;
    sheet.region_at = (RsPoint){(sheet.width - region.width) / 2, MARGIN};
    if (painting->overlay->moment != NULL) {
        sheet.caption = rs_text_new(painting->overlay->moment->narration, (RsFont){.size = 13},
                                    MIN(inner, 2 * MIN_WIDTH), 6);
        sheet.region_at.y += rs_text_height(sheet.caption) + MARGIN / 2;
    }
    sheet.legend_y = sheet.region_at.y + region.height + MARGIN / 2;
    sheet.height = sheet.legend_y + rs_legend_paint(NULL, painting, inner) + MARGIN;
    return sheet;
}

static void paint_sheet(cairo_surface_t *surface, const Sheet *sheet, double scale)
{
    cairo_t *cr = cairo_create(surface);
    cairo_scale(cr, scale, scale);
    rs_draw_color(cr, sheet->painting.palette->background);
    cairo_paint(cr);
    if (sheet->caption != NULL) {
        rs_draw_color(cr, sheet->painting.palette->text);
        rs_draw_text(cr, sheet->caption,
                     (RsPoint){MARGIN, MARGIN + rs_text_height(sheet->caption) / 2}, 0);
    }
    rs_page_paint_region(cr, &sheet->painting, sheet->region, sheet->region_at, 1);
    rs_page_paint_legend(cr, &sheet->painting, (RsPoint){MARGIN, sheet->legend_y},
                         sheet->width - 2 * MARGIN, 1);
    cairo_destroy(cr);
}

/* Cairo writes text as outlines. This gives each box its words back, for tooltips and search. */
static void add_svg_titles(GString *svg, const Sheet *sheet)
{
    const RsScene *scene = sheet->painting.scene;
    const char *end = g_strrstr(svg->str, "</svg>");
    g_string_truncate(svg, end - svg->str);
    for (guint i = 0; i < scene->items->len; i++) {
        const RsItem *item = rs_scene_item(scene, i);
        if (!rs_box_overlaps(item->box, sheet->region))
            continue;
        g_autofree char *label = rs_label_clean(
            item->fold != NULL ? item->label : scene->network->nodes[rs_item_node(item)].label);
        g_autofree char *element = g_markup_printf_escaped(
            "<rect x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%ld\" fill=\"none\" "
            "pointer-events=\"all\"><title>%s: %s</title></rect>\n",
            lround(item->box.x - sheet->region.x + sheet->region_at.x),
            lround(item->box.y - sheet->region.y + sheet->region_at.y), lround(item->box.width),
            lround(item->box.height), item->title, label);
        g_string_append(svg, element);
    }
    g_string_append(svg, "</svg>\n");
}

static gboolean write_sheet(GString *contents, Sheet *sheet, RsFormat format, GError **error)
{
    double scale = format == RS_FORMAT_SVG ? 1 : MAX_SIDE / MAX(sheet->width, sheet->height);
    cairo_surface_t *surface = NULL;
    sheet->painting.zoom = 1;
    if (format == RS_FORMAT_PNG) {
        scale = MIN(MIN(scale, PNG_SCALE), sqrt(PNG_MAX_PIXELS / (sheet->width * sheet->height)));
        sheet->painting.zoom = MIN(scale, 1);
        surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)ceil(sheet->width * scale),
                                             (int)ceil(sheet->height * scale));
    } else {
        scale = MIN(scale, 1);
        surface = (format == RS_FORMAT_SVG ? cairo_svg_surface_create_for_stream
                                           : cairo_pdf_surface_create_for_stream)(
            rs_page_append_bytes, contents, sheet->width * scale, sheet->height * scale);
    }
    paint_sheet(surface, sheet, scale);
    if (format == RS_FORMAT_PNG)
        cairo_surface_write_to_png_stream(surface, rs_page_append_bytes, contents);
    if (!rs_page_finish_surface(surface, error))
        return FALSE;
    if (format == RS_FORMAT_SVG)
        add_svg_titles(contents, sheet);
    return TRUE;
}

gboolean rs_export_picture(const RsPainting *painting, RsBox region, const char *path,
                           GError **error)
{
    RsFormat format = rs_format_of_path(path);
    if (format == RS_FORMAT_UNKNOWN) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME,
                            _("The name must end in .svg, .pdf, .png or .dot"));
        return FALSE;
    }
    if (format == RS_FORMAT_DOT) {
        g_autofree char *dot = rs_export_dot(painting);
        return rs_replace_file(path, dot, strlen(dot), error);
    }
    g_autoptr(GString) contents = g_string_new(NULL);
    Sheet sheet = measure_sheet(painting, region);
    gboolean written = write_sheet(contents, &sheet, format, error);
    g_clear_object(&sheet.caption);
    return written && rs_replace_file(path, contents->str, contents->len, error);
}
