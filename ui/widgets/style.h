/* Colours and style classes. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

#include "diagram/palette.h"

G_BEGIN_DECLS

/* The colours for the present style. */
const RsPalette *rs_colors(void);
/* Calls `changed` on the object whenever they change, for as long as it lives. */
void rs_colors_watch(gpointer object, GCallback changed);
void rs_tag_set_color(GtkTextTag *tag, RsColor color);
void rs_widget_set_class(gpointer widget, const char *name, bool present);

G_END_DECLS
