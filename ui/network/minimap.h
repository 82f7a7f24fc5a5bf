/* The whole scene in small, with a frame around what the canvas shows. Drag in it to pan. It shows
 * itself only while part of the scene is off screen. */
#pragma once

#include "network/canvas.h"

G_BEGIN_DECLS

#define RS_TYPE_MINIMAP (rs_minimap_get_type())
G_DECLARE_FINAL_TYPE(RsMinimap, rs_minimap, RS, MINIMAP, GtkWidget)

void rs_minimap_set_canvas(RsMinimap *self, RsCanvas *canvas);
/* Call it when the canvas's scene or heat has changed. */
void rs_minimap_refresh(RsMinimap *self);
gboolean rs_minimap_is_shown(RsMinimap *self);

G_END_DECLS
