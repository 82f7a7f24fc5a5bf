/* What pictures and slides share. Both are made in memory, and then saved. */
#pragma once

#include "diagram/paint.h"

G_BEGIN_DECLS

/* A cairo_write_func_t for a GString. */
cairo_status_t rs_page_append_bytes(void *contents, const unsigned char *data, unsigned length);
/* Completes the surface's output, and frees it. */
gboolean rs_page_finish_surface(cairo_surface_t *surface, GError **error);
/* Paints a region of the scene, enlarged by `scale`, with its top left corner at `at`. */
void rs_page_paint_region(cairo_t *cr, const RsPainting *painting, RsBox region, RsPoint at,
                          double scale);
void rs_page_paint_legend(cairo_t *cr, const RsPainting *painting, RsPoint at, double width,
                          double scale);

G_END_DECLS
