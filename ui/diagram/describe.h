/* A box of a diagram in words, for tooltips and screen readers. */
#pragma once

#include "diagram/paint.h"

G_BEGIN_DECLS

/* Pango markup, of several lines. Free with g_free(). */
char *rs_describe_item(const RsPainting *painting, const RsItem *item);

G_END_DECLS
