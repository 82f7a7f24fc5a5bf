/* Changes that depend on how much room a widget was given. */
#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* While the widget is on show, calls `callback` between each layout of its window and the painting.
 * What it changes is laid out again for the same frame. A change made during layout would be
 * painted with no allocation, and one made later would be a frame late. */
void rs_widget_after_layout(gpointer widget, void (*callback)(gpointer widget));

G_END_DECLS
