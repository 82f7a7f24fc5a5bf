/* The plot of semi against full dispatches over a profile's range of steps. */
#pragma once

#include "diagram/draw.h"

#include <retescope/debug/profile.h>

G_BEGIN_DECLS

/* Semi bars rise from a middle line and full bars hang from it, on one scale. */
void rs_plot_paint(cairo_t *cr, const RsProfileInfo *profile, const RsPalette *palette, RsBox box,
                   RsStep cursor);

/* The slice at a horizontal position; FALSE outside the bars. */
gboolean rs_plot_slice_at(const RsProfileInfo *profile, RsBox box, double x, guint *slice);

G_END_DECLS
