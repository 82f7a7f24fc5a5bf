/* Small things that several parts of the window do to widgets. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

G_BEGIN_DECLS

/* The widget after `widget` in a walk of `root` and all it holds; NULL after the last. */
GtkWidget *rs_widget_walk(GtkWidget *root, GtkWidget *widget);
GtkWidget *rs_widget_find(GtkWidget *root, const char *name);

void rs_widget_set_class(gpointer widget, const char *name, bool present);
void rs_widget_set_accessible_name(gpointer widget, const char *name);
/* Gives each button under `root` that shows only an icon its tooltip as an accessible name, and
 * adds its action's key to the tooltip. A search entry is named by its placeholder. */
void rs_widget_describe_controls(GtkWidget *root);

/* Whenever the label is too long for its place, a tooltip has all of it. */
void rs_label_show_cut_text(GtkLabel *label);

/* What an empty panel says. */
GtkWidget *rs_empty_note_new(const char *text);
GtkWidget *rs_icon_button_new(const char *icon, const char *tooltip);
/* `prompt` is its placeholder and its accessible name. */
GtkEditable *rs_filter_entry_new(const char *name, const char *prompt);
/* NULL while it is empty. */
const char *rs_filter_entry_get(GtkEditable *entry);

/* Puts the divider at its stored fraction of the pane, or else `share`, and stores it again. */
void rs_paned_remember(GtkPaned *paned, const char *key, double share);

/* A modal window that Escape closes. */
void rs_dialog_present(GtkWindow *dialog, GtkWidget *parent);

G_END_DECLS
