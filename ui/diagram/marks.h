/* The small signs on a diagram, shared by the painter and the legend. */
#pragma once

#include "diagram/draw.h"

#include <retescope/debug/state.h>

G_BEGIN_DECLS

/* A dot for the semi path, a diamond for the full path, a ring for neither. */
void rs_mark_token(cairo_t *cr, const RsPalette *palette, RsPoint at, RsDispatch dispatch);
/* A tick or a cross. */
void rs_mark_verdict(cairo_t *cr, const RsPalette *palette, RsPoint at, gboolean failed);
void rs_mark_breakpoint(cairo_t *cr, const RsPalette *palette, RsPoint at);
/* The padlock of a semi-only node. */
void rs_mark_semi_only(cairo_t *cr, const RsPalette *palette, RsPoint at);
/* The shares of the two paths: semi from the left, full from the right. */
void rs_mark_bar(cairo_t *cr, const RsPalette *palette, RsBox box, RsPathCounts counts);
/* A count in a pill, placed as by rs_draw_text(). Returns its width. */
double rs_mark_count(cairo_t *cr, const RsPalette *palette, RsPoint at, double align, double size,
                     guint64 count);
/* Sets the dashes that tell a right input from a left one. */
void rs_mark_side(cairo_t *cr, gboolean right);

G_END_DECLS
