#include "widgets/frame.h"

static void follow_clock(GtkWidget *widget, GCallback callback)
{
    g_signal_connect_object(gtk_widget_get_frame_clock(widget), "layout", callback, widget,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void leave_clock(GtkWidget *widget, GCallback callback)
{
    g_signal_handlers_disconnect_by_func(gtk_widget_get_frame_clock(widget), callback, widget);
}

void rs_widget_after_layout(gpointer widget, void (*callback)(gpointer widget))
{
    g_signal_connect(widget, "map", G_CALLBACK(follow_clock), callback);
    g_signal_connect(widget, "unmap", G_CALLBACK(leave_clock), callback);
}
