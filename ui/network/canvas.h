/* Shows a scene, and lets the user pan, zoom and pick its boxes with pointer or keys.
 *
 * Signals, each with the index of an item, or RS_NO_ITEM for the background:
 *   picked (guint)            it was clicked, or reached with the arrow keys
 *   opened (guint)            double click or Enter
 *   menu (guint, int x, int y)
 * and `moved`, with no arguments, when the camera or the picture has changed. */
#pragma once

#include "diagram/backing.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* The factor of one notch of the wheel, or one press of a zoom button. */
#define RS_ZOOM_STEP 1.25

#define RS_TYPE_CANVAS (rs_canvas_get_type())
G_DECLARE_FINAL_TYPE(RsCanvas, rs_canvas, RS, CANVAS, GtkWidget)

/* Takes the scene, which may be NULL. It is fitted, unless that would make it unreadable. */
void rs_canvas_set_scene(RsCanvas *self, RsScene *scene);
/* Its scene is NULL while there is none. */
RsPainting rs_canvas_get_painting(RsCanvas *self);

/* Change the overlay in place, then say so. With `animate`, the token runs along its edge. */
RsOverlay *rs_canvas_get_overlay(RsCanvas *self);
void rs_canvas_overlay_changed(RsCanvas *self, gboolean animate);

const RsCamera *rs_canvas_get_camera(RsCanvas *self);
void rs_canvas_fit(RsCanvas *self);
void rs_canvas_zoom_by(RsCanvas *self, double factor);
void rs_canvas_pan_by(RsCanvas *self, double dx, double dy);
void rs_canvas_centre(RsCanvas *self, RsPoint in_scene);
/* Centres, at life size. */
void rs_canvas_look_at(RsCanvas *self, RsPoint in_scene);
/* Pans until the node is on screen, if the scene has it. */
void rs_canvas_reveal(RsCanvas *self, RsNodeId node);
/* For a lecture room: the picture grows to fill the space, and never starts small. */
void rs_canvas_set_large_type(RsCanvas *self, gboolean large);

G_END_DECLS
