/* What is written in a box: as much as can be read at the painting's zoom. */
#pragma once

#include "diagram/paint.h"

void rs_paint_contents(cairo_t *cr, const RsPainting *painting, const RsItem *item);
