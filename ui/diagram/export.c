#include "diagram/export.h"

#include "diagram/label.h"
#include "diagram/legend.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MARGIN 16.0
#define MIN_WIDTH 480.0
#define PNG_SCALE 2.0
#define PNG_MAX_PIXELS 40e6
/* Cairo's images and most PDF readers stop near here. */
#define MAX_SIDE 14400.0

/* A 16:9 slide, in points. */
#define SLIDE_WIDTH 960.0
#define SLIDE_HEIGHT 540.0
#define SLIDE_MARGIN 28.0
#define SLIDE_HEAD 112.0
#define SLIDE_FOOT 66.0
#define SLIDE_MAX_ZOOM 1.4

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

static cairo_status_t append_bytes(void *contents, const unsigned char *data, unsigned length)
{
    g_string_append_len(contents, (const char *)data, length);
    return CAIRO_STATUS_SUCCESS;
}

/* Completes the surface's output, and frees it. */
static gboolean finish_surface(cairo_surface_t *surface, GError **error)
{
    cairo_surface_finish(surface);
    cairo_status_t status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("The picture could not be drawn: %s"),
                    cairo_status_to_string(status));
    return status == CAIRO_STATUS_SUCCESS;
}

/* Paints a region of the scene, enlarged by `scale`, with its top left corner at `at`. */
static void paint_region(cairo_t *cr, const RsPainting *painting, RsBox region, RsPoint at,
                         double scale)
{
    cairo_save(cr);
    cairo_translate(cr, at.x, at.y);
    cairo_scale(cr, scale, scale);
    cairo_translate(cr, -region.x, -region.y);
    cairo_rectangle(cr, region.x, region.y, region.width, region.height);
    cairo_clip(cr);
    rs_paint_scene(cr, painting);
    rs_paint_token(cr, painting, 1);
    cairo_restore(cr);
}

static void paint_legend(cairo_t *cr, const RsPainting *painting, RsPoint at, double width,
                         double scale)
{
    cairo_save(cr);
    cairo_translate(cr, at.x, at.y);
    cairo_scale(cr, scale, scale);
    rs_legend_paint(cr, painting, width / scale);
    cairo_restore(cr);
}

/* One picture */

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
    paint_region(cr, &sheet->painting, sheet->region, sheet->region_at, 1);
    paint_legend(cr, &sheet->painting, (RsPoint){MARGIN, sheet->legend_y},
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
            append_bytes, contents, sheet->width * scale, sheet->height * scale);
    }
    paint_sheet(surface, sheet, scale);
    if (format == RS_FORMAT_PNG)
        cairo_surface_write_to_png_stream(surface, append_bytes, contents);
    if (!finish_surface(surface, error))
        return FALSE;
    if (format == RS_FORMAT_SVG)
        add_svg_titles(contents, sheet);
    return TRUE;
}

static gboolean save(const char *path, const char *contents, gsize length, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    return g_file_replace_contents(file, contents, length, NULL, FALSE, G_FILE_CREATE_NONE, NULL,
                                   NULL, error);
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
        return save(path, dot, strlen(dot), error);
    }
    g_autoptr(GString) contents = g_string_new(NULL);
    Sheet sheet = measure_sheet(painting, region);
    gboolean written = write_sheet(contents, &sheet, format, error);
    g_clear_object(&sheet.caption);
    return written && save(path, contents->str, contents->len, error);
}

/* A page for each step */

static char *describe_bindings(RsSession *session, RsCursor cursor)
{
    g_autoptr(RsUnificationInfo) unification = rs_session_unification(session, cursor);
    GString *text = g_string_new(NULL);
    for (guint i = 0; unification != NULL && i < unification->n_chains; i++)
        if (unification->chains[i].bound)
            g_string_append_printf(text, "%s%s", text->len > 0 ? "    " : "",
                                   unification->chains[i].chain);
    return g_string_free(text, FALSE);
}

static void paint_slide_head(cairo_t *cr, const RsPainting *painting, RsSession *session,
                             RsCursor cursor)
{
    const RsMomentInfo *moment = painting->overlay->moment;
    const double width = SLIDE_WIDTH - 2 * SLIDE_MARGIN;
    g_autofree char *heading = cursor.move == 0
                                   ? g_strdup_printf(_("Step %u"), cursor.step)
                                   : g_strdup_printf(_("Step %u, move %u of %u"), cursor.step,
                                                     cursor.move, moment->n_moves);
    rs_draw_color(cr, painting->palette->current);
    rs_draw_label(cr, heading, (RsFont){12, .bold = TRUE}, (RsPoint){SLIDE_MARGIN, SLIDE_MARGIN},
                  0);

    g_autoptr(PangoLayout) narration =
        rs_text_new(moment->narration, (RsFont){.size = 17}, width, 3);
    rs_draw_color(cr, painting->palette->text);
    rs_draw_text(cr, narration,
                 (RsPoint){SLIDE_MARGIN, SLIDE_MARGIN + 13 + rs_text_height(narration) / 2}, 0);

    g_autofree char *chains = describe_bindings(session, cursor);
    g_autoptr(PangoLayout) bindings = rs_text_new(chains, (RsFont){13, .code = TRUE}, width, 1);
    rs_draw_text(cr, bindings, (RsPoint){SLIDE_MARGIN, SLIDE_HEIGHT - SLIDE_FOOT + 12}, 0);
}

static void paint_slide(cairo_t *cr, RsScene *scene, RsSession *session, RsCursor cursor)
{
    g_auto(RsOverlay) overlay = {0};
    rs_overlay_show_cursor(&overlay, session, cursor);
    RsPainting painting = {scene, &overlay, rs_palette_get(FALSE), 1};
    RsBox space = {SLIDE_MARGIN, SLIDE_HEAD, SLIDE_WIDTH - 2 * SLIDE_MARGIN,
                   SLIDE_HEIGHT - SLIDE_HEAD - SLIDE_FOOT};
    double scale = MIN(MIN(space.width / scene->bounds.width, space.height / scene->bounds.height),
                       SLIDE_MAX_ZOOM);
    RsPoint at = {space.x + (space.width - scene->bounds.width * scale) / 2,
                  space.y + (space.height - scene->bounds.height * scale) / 2};
    rs_draw_color(cr, painting.palette->background);
    cairo_paint(cr);
    paint_slide_head(cr, &painting, session, cursor);
    paint_region(cr, &painting, scene->bounds, at, scale);
    paint_legend(cr, &painting, (RsPoint){SLIDE_MARGIN, SLIDE_HEIGHT - SLIDE_FOOT + 28},
                 space.width, 0.75);
    cairo_show_page(cr);
}

static GArray *list_pages(const RsStepsExport *steps)
{
    GArray *pages = g_array_new(FALSE, FALSE, sizeof(RsCursor));
    RsCursor cursor = {MAX(steps->first, 1) - 1, 0};
    while (pages->len <= RS_MAX_EXPORTED_STEPS &&
           rs_session_step(steps->session, &cursor, steps->grain, RS_DIRECTION_FORWARD) &&
           cursor.step <= steps->last)
        if (cursor.step >= steps->first)
            g_array_append_val(pages, cursor);
    return pages;
}

/* The scene for a page: `scene` itself while it holds the step's node. */
static RsScene *scene_for_page(const RsStepsExport *steps, RsScene *scene, RsStep step,
                               GCancellable *cancellable, GError **error)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(steps->session);
    g_autoptr(RsEventInfo) event = rs_session_event(steps->session, step);
    if (scene != NULL &&
        (!steps->follow || event->node == 0 || rs_scene_find(scene, event->node) != RS_NO_ITEM))
        return scene;
    rs_scene_free(scene);

    g_autoptr(GArray) focus = g_array_new(FALSE, FALSE, sizeof(RsRuleId));
    RsSceneOptions options = steps->scene;
    options.step = step;
    options.aspect = (SLIDE_WIDTH - 2 * SLIDE_MARGIN) / (SLIDE_HEIGHT - SLIDE_HEAD - SLIDE_FOOT);
    RsRuleId rule = rs_rule_to_show(network, event->node, event->rule, step);
    if (steps->follow && rule != 0)
        options.focus = g_array_append_val(focus, rule);
    return rs_scene_new(network, &options, cancellable, error);
}

gboolean rs_export_steps(const RsStepsExport *steps, const char *path, GCancellable *cancellable,
                         GError **error)
{
    g_autoptr(GArray) pages = list_pages(steps);
    if (pages->len == 0 || pages->len > RS_MAX_EXPORTED_STEPS) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                    _("Choose a range with from 1 to %d steps of this size"),
                    RS_MAX_EXPORTED_STEPS);
        return FALSE;
    }
    g_autoptr(GString) contents = g_string_new(NULL);
    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(append_bytes, contents, SLIDE_WIDTH, SLIDE_HEIGHT);
    cairo_t *cr = cairo_create(surface);
    g_autoptr(RsScene) scene = NULL;
    guint done = 0;
    for (; done < pages->len && !g_cancellable_set_error_if_cancelled(cancellable, error); done++) {
        RsCursor cursor = g_array_index(pages, RsCursor, done);
        scene = scene_for_page(steps, scene, cursor.step, cancellable, error);
        if (scene == NULL)
            break;
        paint_slide(cr, scene, steps->session, cursor);
    }
    cairo_destroy(cr);
    gboolean complete = done == pages->len;
    return finish_surface(surface, complete ? error : NULL) && complete &&
           save(path, contents->str, contents->len, error);
}
