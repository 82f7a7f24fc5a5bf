/* Cairo primitives shared by every drawing. */
#pragma once

#include "diagram/palette.h"
#include "diagram/text.h"

G_BEGIN_DECLS

void rs_draw_color(cairo_t *cr, RsColor color);
void rs_draw_translucent(cairo_t *cr, RsColor color, double alpha);

/* These two add to the path; the caller fills or strokes. */
void rs_draw_rounded_box(cairo_t *cr, RsBox box, double radius);
void rs_draw_curve(cairo_t *cr, const RsPoint *curve, guint n_points);

/* Fills an arrowhead whose tip is the curve's end. */
void rs_draw_arrowhead(cairo_t *cr, const RsPoint *curve, guint n_points, double length);

G_END_DECLS
