/* The colours of every drawing. They match the window's style sheet. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef guint32 RsColor; /* 0xRRGGBB */

typedef struct {
    gboolean dark;
    RsColor background, card, text, dim_text, edge, faint;
    RsColor semi, full, current, failure, success;
} RsPalette;

const RsPalette *rs_palette_get(gboolean dark);

/* `from` at 0, `to` at 1. */
RsColor rs_color_mix(RsColor from, RsColor to, double amount);

/* A fill for heat from 0 to 1. Its lightness changes steadily, so it reads without colour vision.
 */
RsColor rs_palette_heat(const RsPalette *palette, double heat);

G_END_DECLS
