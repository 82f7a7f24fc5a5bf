#include "widgets/accessible.h"

#include <glib/gi18n.h>

#include "widgets/walk.h"

void rs_widget_set_accessible_name(gpointer widget, const char *name)
{
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static void describe_button(GtkWidget *button, const char *tooltip)
{
    if (GTK_IS_MENU_BUTTON(button)) {
        rs_widget_set_accessible_name(gtk_widget_get_first_child(button), tooltip);
        return;
    }
    if (gtk_button_get_icon_name(GTK_BUTTON(button)))
        rs_widget_set_accessible_name(button, tooltip);
    const char *action = gtk_actionable_get_action_name(GTK_ACTIONABLE(button));
    if (!action || g_str_has_suffix(tooltip, ")"))
        return;
    g_auto(GStrv) keys =
        gtk_application_get_accels_for_action(GTK_APPLICATION(g_application_get_default()), action);
    guint key;
    GdkModifierType modifiers;
    if (keys[0] && gtk_accelerator_parse(keys[0], &key, &modifiers)) {
        g_autofree char *label = gtk_accelerator_get_label(key, modifiers);
        g_autofree char *text = g_strdup_printf("%s (%s)", tooltip, label);
        gtk_widget_set_tooltip_text(button, text);
    }
}

static void describe_search_entry(GtkWidget *entry)
{
    g_autofree char *prompt = NULL;
    g_object_get(entry, "placeholder-text", &prompt, NULL);
    rs_widget_set_accessible_name(entry, prompt ? prompt : _("Search"));
}

void rs_widget_describe_controls(GtkWidget *root)
{
    for (GtkWidget *widget = root; widget; widget = rs_widget_walk(root, widget)) {
        const char *tooltip = gtk_widget_get_tooltip_text(widget);
        if (tooltip && (GTK_IS_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget)))
            describe_button(widget, tooltip);
        if (GTK_IS_SEARCH_ENTRY(widget))
            describe_search_entry(widget);
    }
}
