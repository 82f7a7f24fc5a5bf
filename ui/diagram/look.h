/* How each kind of node looks. Kinds differ in outline, so colour is never the only cue. */
#pragma once

#include "diagram/draw.h"
#include "diagram/scene.h"

G_BEGIN_DECLS

/* The rows of a box, top to bottom: its title, its label's lines, its counts. */
#define RS_BOX_PADDING 5.0
#define RS_TITLE_HEIGHT 14.0
#define RS_LINE_HEIGHT 14.0
#define RS_COUNTS_HEIGHT 18.0
#define RS_LABEL_SIZE 12.0

typedef struct {
    const char *name;    /* these two are translated when shown */
    const char *meaning; /* one sentence, for the legend */
    const char *dot_shape;
    void (*outline)(cairo_t *cr, RsBox box);
    RsColor tint;
    double inset; /* from the sides of the box to its text */
    double min_width;
    gboolean has_title;
    gboolean has_counts; /* semi and full */
    double slope;        /* how far inside the box an arrow from the left meets the outline */
} RsLook;

/* For an RsNodeType or RS_LOOK_FOLD. */
const RsLook *rs_look_get(guint look);

RsColor rs_look_fill(guint look, const RsPalette *palette);
RsColor rs_look_border(guint look, const RsPalette *palette);

G_END_DECLS
