#include "diagram/geometry.h"

#include <math.h>

RsPoint rs_box_centre(RsBox box)
{
    return (RsPoint){box.x + box.width / 2, box.y + box.height / 2};
}

RsBox rs_box_grow(RsBox box, double margin)
{
    return (RsBox){box.x - margin, box.y - margin, box.width + 2 * margin, box.height + 2 * margin};
}

RsBox rs_box_union(RsBox a, RsBox b)
{
    double x = MIN(a.x, b.x);
    double y = MIN(a.y, b.y);
    return (RsBox){x, y, MAX(a.x + a.width, b.x + b.width) - x,
                   MAX(a.y + a.height, b.y + b.height) - y};
}

RsBox rs_box_intersection(RsBox a, RsBox b)
{
    double x = MAX(a.x, b.x);
    double y = MAX(a.y, b.y);
    return (RsBox){x, y, MIN(a.x + a.width, b.x + b.width) - x,
                   MIN(a.y + a.height, b.y + b.height) - y};
}

gboolean rs_box_overlaps(RsBox a, RsBox b)
{
    return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height &&
           b.y <= a.y + a.height;
}

gboolean rs_box_contains(RsBox box, RsPoint point)
{
    return rs_box_overlaps(box, (RsBox){point.x, point.y, 0, 0});
}

static double distance(RsPoint a, RsPoint b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

static RsPoint segment_point(const RsPoint *p, double t)
{
    double u = 1 - t;
    double weights[] = {u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t};
    RsPoint sum = {0, 0};
    for (guint i = 0; i < G_N_ELEMENTS(weights); i++) {
        sum.x += weights[i] * p[i].x;
        sum.y += weights[i] * p[i].y;
    }
    return sum;
}

RsBox rs_curve_bounds(const RsPoint *curve, guint n_points)
{
    RsBox bounds = {curve[0].x, curve[0].y, 0, 0};
    for (guint i = 1; i < n_points; i++)
        bounds = rs_box_union(bounds, (RsBox){curve[i].x, curve[i].y, 0, 0});
    return bounds;
}

/* Chords stand in for arc lengths: close enough for a steady pace. */
double rs_curve_length(const RsPoint *curve, guint n_points)
{
    double length = 0;
    for (guint i = 0; i + 3 < n_points; i += 3)
        length += distance(curve[i], curve[i + 3]);
    return length;
}

RsPoint rs_curve_point(const RsPoint *curve, guint n_points, double fraction)
{
    double left = rs_curve_length(curve, n_points) * CLAMP(fraction, 0, 1);
    for (guint i = 0; i + 3 < n_points; i += 3) {
        double length = distance(curve[i], curve[i + 3]);
        if (left < length)
            return segment_point(curve + i, left / length);
        left -= length;
    }
    return curve[n_points - 1];
}

RsPoint rs_curve_before_end(const RsPoint *curve, guint n_points, double length)
{
    RsPoint tip = curve[n_points - 1];
    double whole = rs_curve_length(curve, n_points);
    RsPoint near = whole > length ? rs_curve_point(curve, n_points, 1 - length / whole) : curve[0];
    double stretch = length / MAX(distance(near, tip), 1e-6);
    return (RsPoint){tip.x + (near.x - tip.x) * stretch, tip.y + (near.y - tip.y) * stretch};
}
