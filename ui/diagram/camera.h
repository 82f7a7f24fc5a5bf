/* Which part of a scene is on screen. */
#pragma once

#include "diagram/geometry.h"

#include <cairo.h>

G_BEGIN_DECLS

/* A scene's point p is at p * zoom + offset on the screen. */
typedef struct {
    double width, height;
    double zoom;
    RsPoint offset;
} RsCamera;

RsPoint rs_camera_to_scene(const RsCamera *camera, RsPoint on_screen);
RsBox rs_camera_to_screen(const RsCamera *camera, RsBox in_scene);
/* The part of the scene that is on screen. */
RsBox rs_camera_view(const RsCamera *camera);
void rs_camera_apply(const RsCamera *camera, cairo_t *cr);

/* The zoom at which `bounds` just fits. */
double rs_camera_fitting_zoom(const RsCamera *camera, RsBox bounds);
void rs_camera_centre(RsCamera *camera, RsPoint in_scene);
/* What is under `on_screen` stays there. */
void rs_camera_zoom(RsCamera *camera, double zoom, RsPoint on_screen);
/* Pans no further than it takes to show the box. */
void rs_camera_reveal(RsCamera *camera, RsBox in_scene);
/* Centres `bounds` in each direction in which it fits, and else leaves no gap at its sides. */
void rs_camera_settle(RsCamera *camera, RsBox bounds);

G_END_DECLS
