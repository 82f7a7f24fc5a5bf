/* The key to a diagram's shapes and marks. */
#pragma once

#include "diagram/draw.h"
#include "diagram/paint.h"

G_BEGIN_DECLS

#define RS_LEGEND_SIGN_WIDTH 30
#define RS_LEGEND_SIGN_HEIGHT 18

guint rs_legend_length(void);
/* Both are translated. */
const char *rs_legend_name(guint entry);
const char *rs_legend_meaning(guint entry);
/* Paints an entry's sign with its top left corner at the origin. */
void rs_legend_paint_sign(cairo_t *cr, const RsPalette *palette, guint entry);

/* Paints, from the origin, the signs and names that a painting needs, in lines of at most `width`.
 * Returns their height. With no context it only measures. */
double rs_legend_paint(cairo_t *cr, const RsPainting *painting, double width);

/* Paints the range of the heat colours in a box. */
void rs_legend_paint_heat(cairo_t *cr, const RsPalette *palette, RsBox box);

G_END_DECLS
