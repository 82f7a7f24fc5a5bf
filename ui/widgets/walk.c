#include "widgets/walk.h"

GtkWidget *rs_widget_walk(GtkWidget *root, GtkWidget *widget)
{
    GtkWidget *next = gtk_widget_get_first_child(widget);
    for (; !next && widget != root; widget = gtk_widget_get_parent(widget))
        next = gtk_widget_get_next_sibling(widget);
    return next;
}

GtkWidget *rs_widget_find(GtkWidget *root, const char *name)
{
    GtkWidget *widget = root;
    while (widget && !g_str_equal(gtk_widget_get_name(widget), name))
        widget = rs_widget_walk(root, widget);
    return widget;
}
