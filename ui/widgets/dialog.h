/* Dialogs and file choosers. */
#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A modal window that Escape closes. */
void rs_dialog_present(GtkWindow *dialog, GtkWidget *parent);

/* A modal GtkNativeDialog, not yet shown. The window owns it until it makes another. */
GtkFileChooser *rs_file_chooser_new(GtkWidget *parent, const char *title,
                                    GtkFileChooserAction action);
/* With no suffixes, the filter lets every file through. */
void rs_file_chooser_add_filter(GtkFileChooser *chooser, const char *name,
                                const char *const *suffixes);
/* NULL unless the user accepted a local file. */
char *rs_file_chooser_get_path(GtkFileChooser *chooser, int response);

G_END_DECLS
