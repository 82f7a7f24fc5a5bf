/* Labels, buttons and entries that look alike throughout the window. */
#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Whenever the label is too long for its place, a tooltip has all of it. */
void rs_label_show_cut_text(GtkLabel *label);

/* For a label that changes at every step: its width comes from its "width-chars" alone. GTK would
 * lay its text out again for the least and the best width, and a dozen times more if it wraps. */
void rs_label_measure_quickly(GtkLabel *label);
/* What an empty panel says. */
GtkWidget *rs_empty_note_new(const char *text);
GtkWidget *rs_icon_button_new(const char *icon, const char *tooltip);
/* `prompt` is its placeholder and its accessible name. */
GtkEditable *rs_filter_entry_new(const char *name, const char *prompt);
/* NULL while it is empty. */
const char *rs_filter_entry_get(GtkEditable *entry);

G_END_DECLS
