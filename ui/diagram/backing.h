/* A picture of what is on screen that is cheap to pan. */
#pragma once

#include "diagram/camera.h"
#include "diagram/paint.h"

G_BEGIN_DECLS

/* The last picture taken. After a pan, only the strips that came into view are painted. */
typedef struct {
    cairo_surface_t *surface;
    cairo_surface_t *spare;
    RsCamera camera;
    gboolean valid; /* clear it when the painting changes */
} RsBacking;

/* Returns the surface, brought up to date. `scale` is the device's pixels to a unit. */
cairo_surface_t *rs_backing_update(RsBacking *backing, const RsCamera *camera,
                                   const RsPainting *painting, int scale);
void rs_backing_clear(RsBacking *backing);

G_END_DECLS
