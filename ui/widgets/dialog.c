#include "widgets/dialog.h"

void rs_dialog_present(GtkWindow *dialog, GtkWidget *parent)
{
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(keys),
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                                                          gtk_named_action_new("window.close")));
    gtk_widget_add_controller(GTK_WIDGET(dialog), keys);
    g_object_set(dialog, "transient-for", gtk_widget_get_root(parent), "modal", TRUE,
                 "destroy-with-parent", TRUE, NULL);
    gtk_window_present(dialog);
}

GtkFileChooser *rs_file_chooser_new(GtkWidget *parent, const char *title,
                                    GtkFileChooserAction action)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(parent));
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(title, window, action, NULL, NULL);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    g_signal_connect_object(window, "unrealize", G_CALLBACK(gtk_native_dialog_hide), chooser,
                            G_CONNECT_SWAPPED);
    /* Nothing else keeps a native dialog alive. */
    g_object_set_data_full(G_OBJECT(window), "rs-file-chooser", chooser, g_object_unref);
    return GTK_FILE_CHOOSER(chooser);
}

void rs_file_chooser_add_filter(GtkFileChooser *chooser, const char *name,
                                const char *const *suffixes)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, name);
    if (!*suffixes)
        gtk_file_filter_add_pattern(filter, "*");
    for (; *suffixes; suffixes++)
        gtk_file_filter_add_suffix(filter, *suffixes);
    gtk_file_chooser_add_filter(chooser, filter);
}

char *rs_file_chooser_get_path(GtkFileChooser *chooser, int response)
{
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
    return file ? g_file_get_path(file) : NULL;
}
