#include "diagram/backing.h"

#include <math.h>

void rs_backing_clear(RsBacking *backing)
{
    cairo_surface_destroy(backing->surface);
    cairo_surface_destroy(backing->spare);
    *backing = (RsBacking){0};
}

static cairo_surface_t *new_surface(int width, int height, int scale)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_surface_set_device_scale(surface, scale, scale);
    return surface;
}

static void paint_strip(cairo_t *cr, const RsCamera *camera, const RsPainting *painting,
                        RsBox strip)
{
    if (strip.width <= 0 || strip.height <= 0)
        return;
    cairo_save(cr);
    cairo_rectangle(cr, strip.x, strip.y, strip.width, strip.height);
    cairo_clip(cr);
    rs_draw_color(cr, painting->palette->background);
    cairo_paint(cr);
    rs_camera_apply(camera, cr);
    rs_paint_scene(cr, painting);
    cairo_restore(cr);
}

cairo_surface_t *rs_backing_update(RsBacking *backing, const RsCamera *camera,
                                   const RsPainting *painting, int scale)
{
    double width = camera->width, height = camera->height;
    int columns = (int)width * scale, rows = (int)height * scale;
    if (backing->surface == NULL || cairo_image_surface_get_width(backing->surface) != columns ||
        cairo_image_surface_get_height(backing->surface) != rows) {
        rs_backing_clear(backing);
        backing->surface = new_surface(columns, rows, scale);
        backing->spare = new_surface(columns, rows, scale);
    }
    double dx = round(camera->offset.x) - round(backing->camera.offset.x);
    double dy = round(camera->offset.y) - round(backing->camera.offset.y);
    gboolean reusable = backing->valid && backing->camera.zoom == camera->zoom &&
                        fabs(dx) < width && fabs(dy) < height;
    if (reusable && dx == 0 && dy == 0)
        return backing->surface;

    cairo_t *cr = cairo_create(backing->spare);
    if (reusable) {
        cairo_set_source_surface(cr, backing->surface, dx, dy);
        cairo_paint(cr);
        paint_strip(cr, camera, painting, (RsBox){dx > 0 ? 0 : width + dx, 0, fabs(dx), height});
        paint_strip(cr, camera, painting, (RsBox){0, dy > 0 ? 0 : height + dy, width, fabs(dy)});
    } else {
        paint_strip(cr, camera, painting, (RsBox){0, 0, width, height});
    }
    cairo_destroy(cr);
    *backing = (RsBacking){backing->spare, backing->surface, *camera, TRUE};
    return backing->surface;
}
