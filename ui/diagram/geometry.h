/* Points, boxes and curves. A curve is a start point, then three for each cubic Bezier segment. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef struct {
    double x, y;
} RsPoint;

typedef struct {
    double x, y, width, height;
} RsBox;

RsPoint rs_box_centre(RsBox box);
RsBox rs_box_grow(RsBox box, double margin);
RsBox rs_box_union(RsBox a, RsBox b);
/* Of boxes that overlap. */
RsBox rs_box_intersection(RsBox a, RsBox b);
gboolean rs_box_overlaps(RsBox a, RsBox b);
gboolean rs_box_contains(RsBox box, RsPoint point);

RsBox rs_curve_bounds(const RsPoint *curve, guint n_points);
double rs_curve_length(const RsPoint *curve, guint n_points);
/* The point `fraction` of the way along a curve. */
RsPoint rs_curve_point(const RsPoint *curve, guint n_points, double fraction);

/* The point `length` straight back from its end. */
RsPoint rs_curve_before_end(const RsPoint *curve, guint n_points, double length);

G_END_DECLS
