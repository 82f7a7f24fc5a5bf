/* Measuring and drawing text with Pango. */
#pragma once

#include "diagram/geometry.h"

#include <pango/pangocairo.h>

G_BEGIN_DECLS

typedef struct {
    double size; /* in drawing units */
    gboolean bold;
    gboolean code; /* monospaced */
} RsFont;

/* Plain text, never markup, whose size does not depend on zoom or on the kind of surface. Past
 * `max_width` it wraps, and past `max_lines` it ends in an ellipsis; a width of 0 sets no limit.
 * The layout belongs to the calling thread. */
PangoLayout *rs_text_new(const char *text, RsFont font, double max_width, int max_lines);
/* A reference to unwrapped text, shared with other calls that ask for the same. */
PangoLayout *rs_text_recall(const char *text, RsFont font);
double rs_text_width(PangoLayout *text);
double rs_text_height(PangoLayout *text);

/* Draws text centred on `at.y`. `align` is 0 to start at `at.x`, 0.5 to centre, 1 to end there. */
void rs_draw_text(cairo_t *cr, PangoLayout *text, RsPoint at, double align);
/* The same for one line. Returns its width. */
double rs_draw_label(cairo_t *cr, const char *text, RsFont font, RsPoint at, double align);

G_END_DECLS
