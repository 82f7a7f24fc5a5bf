/* What controls are called, for screen readers and in tooltips. */
#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

void rs_widget_set_accessible_name(gpointer widget, const char *name);
/* Gives each button under `root` that shows only an icon its tooltip as an accessible name, and
 * adds its action's key to the tooltip. A search entry is named by its placeholder, and a drop-down
 * list by its label or tooltip. */
void rs_widget_describe_controls(GtkWidget *root);
/* Does that to each window and dialog from now on, as it is first shown. */
void rs_describe_every_window(void);

G_END_DECLS
