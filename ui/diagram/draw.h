/* Cairo and Pango primitives shared by every drawing. */
#pragma once

#include "diagram/layout.h"
#include "diagram/palette.h"

#include <pango/pangocairo.h>

G_BEGIN_DECLS

typedef struct {
    double size; /* in drawing units */
    gboolean bold;
    gboolean code; /* monospaced */
} RsFont;

void rs_draw_color(cairo_t *cr, RsColor color);
void rs_draw_translucent(cairo_t *cr, RsColor color, double alpha);

/* These two add to the path; the caller fills or strokes. */
void rs_draw_rounded_box(cairo_t *cr, RsBox box, double radius);
void rs_draw_curve(cairo_t *cr, const RsPoint *curve, guint n_points);

/* Fills an arrowhead whose tip is the curve's end. */
void rs_draw_arrowhead(cairo_t *cr, const RsPoint *curve, guint n_points, double length);

RsBox rs_curve_bounds(const RsPoint *curve, guint n_points);
double rs_curve_length(const RsPoint *curve, guint n_points);
/* The point `fraction` of the way along a curve. */
RsPoint rs_curve_point(const RsPoint *curve, guint n_points, double fraction);

/* The point `length` straight back from its end. */
RsPoint rs_curve_before_end(const RsPoint *curve, guint n_points, double length);

/* Plain text, never markup, whose size does not depend on zoom or on the kind of surface. Past
 * `max_width` it wraps, and past `max_lines` it ends in an ellipsis; a width of 0 sets no limit.
 * The layout belongs to the calling thread. */
PangoLayout *rs_text_new(const char *text, RsFont font, double max_width, int max_lines);
/* A reference to unwrapped text, shared with other calls that ask for the same. */
PangoLayout *rs_text_recall(const char *text, RsFont font);
double rs_text_width(PangoLayout *text);
double rs_text_height(PangoLayout *text);

/* Draws text centred on `at.y`. `align` is 0 to start at `at.x`, 0.5 to centre, 1 to end there. */
void rs_draw_text(cairo_t *cr, PangoLayout *text, RsPoint at, double align);
/* The same for one line. Returns its width. */
double rs_draw_label(cairo_t *cr, const char *text, RsFont font, RsPoint at, double align);

RsPoint rs_box_centre(RsBox box);
RsBox rs_box_grow(RsBox box, double margin);
RsBox rs_box_union(RsBox a, RsBox b);
/* Of boxes that overlap. */
RsBox rs_box_intersection(RsBox a, RsBox b);
gboolean rs_box_overlaps(RsBox a, RsBox b);
gboolean rs_box_contains(RsBox box, RsPoint point);

G_END_DECLS
