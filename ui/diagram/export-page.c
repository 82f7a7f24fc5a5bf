#include "diagram/export-page.h"

#include "diagram/legend.h"

#include <glib/gi18n.h>

cairo_status_t rs_page_append_bytes(void *contents, const unsigned char *data, unsigned length)
{
    g_string_append_len(contents, (const char *)data, length);
    return CAIRO_STATUS_SUCCESS;
}

gboolean rs_page_finish_surface(cairo_surface_t *surface, GError **error)
{
    cairo_surface_finish(surface);
    cairo_status_t status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("The picture could not be drawn: %s"),
                    cairo_status_to_string(status));
    return status == CAIRO_STATUS_SUCCESS;
}

void rs_page_paint_region(cairo_t *cr, const RsPainting *painting, RsBox region, RsPoint at,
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

void rs_page_paint_legend(cairo_t *cr, const RsPainting *painting, RsPoint at, double width,
                          double scale)
{
    cairo_save(cr);
    cairo_translate(cr, at.x, at.y);
    cairo_scale(cr, scale, scale);
    rs_legend_paint(cr, painting, width / scale);
    cairo_restore(cr);
}
