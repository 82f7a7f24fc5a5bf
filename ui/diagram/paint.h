/* Paints a scene with cairo, in the scene's own coordinates. The canvas and every export use it. */
#pragma once

#include "diagram/draw.h"
#include "diagram/overlay.h"
#include "diagram/scene.h"

G_BEGIN_DECLS

/* As the zoom falls below each of these, text would be too small to read. First the counts lose
 * their words and grow; then boxes show only their labels; then nothing at all. */
#define RS_ZOOM_WORDED 0.75
#define RS_ZOOM_DETAILED 0.48
#define RS_ZOOM_LABELLED 0.26

typedef struct {
    RsScene *scene;
    const RsOverlay *overlay;
    const RsPalette *palette;
    double zoom;       /* chooses the detail; the caller scales the context */
    gboolean wordless; /* not even the names of rules, which else grow to stay readable */
} RsPainting;

/* Paints what lies in the context's clip, with no background. */
void rs_paint_scene(cairo_t *cr, const RsPainting *painting);

/* Paints the current fact or token, `progress` of the way along its edge, from 0 to 1. */
void rs_paint_token(cairo_t *cr, const RsPainting *painting, double progress);

/* The values that the hottest colour and the widest edge stand for. */
guint64 rs_painting_hottest(const RsPainting *painting);
guint64 rs_painting_busiest(const RsPainting *painting);

/* The tokens or facts that went along a link. */
guint64 rs_link_traffic(const RsLink *link, const RsPainting *painting);

G_END_DECLS
