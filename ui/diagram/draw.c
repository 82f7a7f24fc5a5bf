#include "diagram/draw.h"

#include <math.h>

void rs_draw_translucent(cairo_t *cr, RsColor color, double alpha)
{
    cairo_set_source_rgba(cr, (color >> 16 & 0xff) / 255.0, (color >> 8 & 0xff) / 255.0,
                          (color & 0xff) / 255.0, alpha);
}

void rs_draw_color(cairo_t *cr, RsColor color)
{
    rs_draw_translucent(cr, color, 1);
}

void rs_draw_rounded_box(cairo_t *cr, RsBox box, double radius)
{
    radius = MIN(radius, MIN(box.width, box.height) / 2);
    double right = box.x + box.width - radius;
    double bottom = box.y + box.height - radius;
    cairo_new_sub_path(cr);
    cairo_arc(cr, right, box.y + radius, radius, -G_PI_2, 0);
    cairo_arc(cr, right, bottom, radius, 0, G_PI_2);
    cairo_arc(cr, box.x + radius, bottom, radius, G_PI_2, G_PI);
    cairo_arc(cr, box.x + radius, box.y + radius, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(cr);
}

void rs_draw_curve(cairo_t *cr, const RsPoint *curve, guint n_points)
{
    cairo_move_to(cr, curve[0].x, curve[0].y);
    for (guint i = 1; i + 2 < n_points; i += 3)
        cairo_curve_to(cr, curve[i].x, curve[i].y, curve[i + 1].x, curve[i + 1].y, curve[i + 2].x,
                       curve[i + 2].y);
}

void rs_draw_arrowhead(cairo_t *cr, const RsPoint *curve, guint n_points, double length)
{
    RsPoint tip = curve[n_points - 1];
    RsPoint base = rs_curve_before_end(curve, n_points, length);
    cairo_save(cr);
    cairo_translate(cr, tip.x, tip.y);
    cairo_rotate(cr, atan2(tip.y - base.y, tip.x - base.x));
    cairo_move_to(cr, 0.5, 0);
    cairo_line_to(cr, -length, length * 0.42);
    cairo_line_to(cr, -length * 0.8, 0);
    cairo_line_to(cr, -length, -length * 0.42);
    cairo_close_path(cr);
    cairo_restore(cr);
    cairo_fill(cr);
}
