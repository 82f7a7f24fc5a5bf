#include "diagram/palette.h"

#include <math.h>

static const RsPalette light = {
    .background = 0xfafafa,
    .card = 0xffffff,
    .text = 0x241f31,
    .dim_text = 0x5e5c64,
    .edge = 0x8b8a92,
    .faint = 0xdeddda,
    .semi = 0x1c71d8,
    .full = 0xc64600,
    .current = 0x9141ac,
    .failure = 0xc01c28,
    .success = 0x1b8553,
};

static const RsPalette dark = {
    .dark = TRUE,
    .background = 0x1e1e1e,
    .card = 0x2e2e32,
    .text = 0xf6f5f4,
    .dim_text = 0xb9b8bd,
    .edge = 0x85848c,
    .faint = 0x4a4950,
    .semi = 0x78aeed,
    .full = 0xffa348,
    .current = 0xdc8add,
    .failure = 0xff7b63,
    .success = 0x8ff0a4,
};

const RsPalette *rs_palette_get(gboolean want_dark)
{
    return want_dark ? &dark : &light;
}

RsColor rs_color_mix(RsColor from, RsColor to, double amount)
{
    RsColor mixed = 0;
    for (guint shift = 0; shift < 24; shift += 8) {
        double channel = (from >> shift & 0xff) * (1 - amount) + (to >> shift & 0xff) * amount;
        mixed |= (RsColor)lround(channel) << shift;
    }
    return mixed;
}

RsColor rs_palette_heat(const RsPalette *palette, double heat)
{
    RsColor warm = palette->dark ? 0x63461a : 0xffe58a;
    RsColor hot = palette->dark ? 0xb3262d : 0xff7f6b;
    heat = CLAMP(heat, 0, 1);
    return heat < 0.5 ? rs_color_mix(palette->card, warm, heat * 2)
                      : rs_color_mix(warm, hot, heat * 2 - 1);
}
