/* Going through a tree of widgets. */
#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* The widget after `widget` in a walk of `root` and all it holds; NULL after the last. */
GtkWidget *rs_widget_walk(GtkWidget *root, GtkWidget *widget);
GtkWidget *rs_widget_find(GtkWidget *root, const char *name);

G_END_DECLS
