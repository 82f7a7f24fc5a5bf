/* A PDF with a narrated page for each step. */
#include "diagram/export-page.h"
#include "diagram/export.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <retescope/debug/replace-file.h>

/* A 16:9 slide, in points. */
#define SLIDE_WIDTH 960.0
#define SLIDE_HEIGHT 540.0
#define SLIDE_MARGIN 28.0
#define SLIDE_HEAD 112.0
#define SLIDE_FOOT 66.0
#define SLIDE_MAX_ZOOM 1.4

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
    rs_page_paint_region(cr, &painting, scene->bounds, at, scale);
    rs_page_paint_legend(cr, &painting, (RsPoint){SLIDE_MARGIN, SLIDE_HEIGHT - SLIDE_FOOT + 28},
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
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(rs_page_append_bytes, contents,
                                                                   SLIDE_WIDTH, SLIDE_HEIGHT);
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
    return rs_page_finish_surface(surface, complete ? error : NULL) && complete &&
           rs_replace_file(path, contents->str, contents->len, error);
}
