#include "diagram/camera.h"

#include <math.h>

RsPoint rs_camera_to_scene(const RsCamera *camera, RsPoint on_screen)
{
    return (RsPoint){(on_screen.x - camera->offset.x) / camera->zoom,
                     (on_screen.y - camera->offset.y) / camera->zoom};
}

RsBox rs_camera_to_screen(const RsCamera *camera, RsBox in_scene)
{
    return (RsBox){in_scene.x * camera->zoom + camera->offset.x,
                   in_scene.y * camera->zoom + camera->offset.y, in_scene.width * camera->zoom,
                   in_scene.height * camera->zoom};
}

RsBox rs_camera_view(const RsCamera *camera)
{
    RsPoint corner = rs_camera_to_scene(camera, (RsPoint){0, 0});
    return (RsBox){corner.x, corner.y, camera->width / camera->zoom, camera->height / camera->zoom};
}

/* In whole pixels, so that a panned picture meets its new strips exactly. */
void rs_camera_apply(const RsCamera *camera, cairo_t *cr)
{
    cairo_translate(cr, round(camera->offset.x), round(camera->offset.y));
    cairo_scale(cr, camera->zoom, camera->zoom);
}

double rs_camera_fitting_zoom(const RsCamera *camera, RsBox bounds)
{
    return MIN(MAX(camera->width, 1) / bounds.width, MAX(camera->height, 1) / bounds.height);
}

void rs_camera_centre(RsCamera *camera, RsPoint in_scene)
{
    camera->offset = (RsPoint){camera->width / 2 - in_scene.x * camera->zoom,
                               camera->height / 2 - in_scene.y * camera->zoom};
}

void rs_camera_zoom(RsCamera *camera, double zoom, RsPoint on_screen)
{
    RsPoint fixed = rs_camera_to_scene(camera, on_screen);
    camera->zoom = zoom;
    camera->offset = (RsPoint){on_screen.x - fixed.x * zoom, on_screen.y - fixed.y * zoom};
}

/* The least shift that puts a stretch inside the screen, or if it is longer, over all of it. */
static double shift_into(double start, double length, double screen)
{
    double slack = screen - length;
    return CLAMP(start, MIN(slack, 0), MAX(slack, 0)) - start;
}

void rs_camera_reveal(RsCamera *camera, RsBox in_scene)
{
    RsBox box = rs_camera_to_screen(camera, in_scene);
    camera->offset.x += shift_into(box.x, box.width, camera->width);
    camera->offset.y += shift_into(box.y, box.height, camera->height);
}

void rs_camera_settle(RsCamera *camera, RsBox bounds)
{
    rs_camera_reveal(camera, bounds);
    RsBox box = rs_camera_to_screen(camera, bounds);
    if (box.width < camera->width)
        camera->offset.x += (camera->width - box.width) / 2 - box.x;
    if (box.height < camera->height)
        camera->offset.y += (camera->height - box.height) / 2 - box.y;
}
