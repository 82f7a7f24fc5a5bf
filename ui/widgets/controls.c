#include "widgets/controls.h"

#include "widgets/accessible.h"

static gboolean show_whole_text(GtkLabel *label, int x, int y, gboolean keyboard, GtkTooltip *tip)
{
    gtk_tooltip_set_text(tip, gtk_label_get_text(label));
    return pango_layout_is_ellipsized(gtk_label_get_layout(label));
}

void rs_label_show_cut_text(GtkLabel *label)
{
    gtk_widget_set_has_tooltip(GTK_WIDGET(label), TRUE);
    g_signal_connect(label, "query-tooltip", G_CALLBACK(show_whole_text), NULL);
}

GtkWidget *rs_empty_note_new(const char *text)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "width-chars", 20, "wrap-mode",
                        PANGO_WRAP_WORD_CHAR, "justify", GTK_JUSTIFY_CENTER, "css-classes",
                        (const char *[]){"empty-note", NULL}, NULL);
}

GtkWidget *rs_icon_button_new(const char *icon, const char *tooltip)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", tooltip,
                                     "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    rs_widget_set_accessible_name(button, tooltip);
    return button;
}

GtkEditable *rs_filter_entry_new(const char *name, const char *prompt)
{
    GtkEditable *entry = g_object_new(GTK_TYPE_SEARCH_ENTRY, "name", name, "placeholder-text",
                                      prompt, "width-chars", 5, "max-width-chars", 13, NULL);
    rs_widget_set_accessible_name(entry, prompt);
    return entry;
}

const char *rs_filter_entry_get(GtkEditable *entry)
{
    const char *text = gtk_editable_get_text(entry);
    return *text ? text : NULL;
}
