#include "widgets/accessible.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "widgets/walk.h"

void rs_widget_set_accessible_name(gpointer widget, const char *name)
{
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

/* GTK 4.8 joins a control's name to that of the label that points at it, and leaves the mnemonic's
 * underscore in a button's: "_Save Save". */
static void drop_second_name(GtkWidget *control)
{
    g_autoptr(GList) labels = gtk_widget_list_mnemonic_labels(control);
    if (labels)
        gtk_accessible_reset_property(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_PROPERTY_LABEL);
}

static const char *title_of(GtkWidget *control)
{
    g_autoptr(GList) labels = gtk_widget_list_mnemonic_labels(control);
    GtkWidget *row = gtk_widget_get_ancestor(control, ADW_TYPE_PREFERENCES_ROW);
    if (row)
        return adw_preferences_row_get_title(ADW_PREFERENCES_ROW(row));
    return labels ? gtk_label_get_text(labels->data) : gtk_widget_get_tooltip_text(control);
}

static void name_choice(GtkDropDown *chooser)
{
    const char *title = title_of(GTK_WIDGET(chooser));
    gpointer item = gtk_drop_down_get_selected_item(chooser);
    /* The file chooser's list is of filters. */
    const char *choice = GTK_IS_STRING_OBJECT(item) ? gtk_string_object_get_string(item)
                         : GTK_IS_FILE_FILTER(item) ? gtk_file_filter_get_name(item)
                                                    : NULL;
    /* Translators: what a list is for, and what is chosen in it. */
    g_autofree char *name = g_strdup_printf(_("%s: %s"), title ? title : "", choice ? choice : "");
    rs_widget_set_accessible_name(gtk_widget_get_first_child(GTK_WIDGET(chooser)), name);
}

/* The keyboard goes to the button inside it, which has no name of its own. */
static void describe_drop_down(GtkDropDown *chooser)
{
    g_signal_handlers_disconnect_by_func(chooser, name_choice, NULL);
    g_signal_connect(chooser, "notify::selected-item", G_CALLBACK(name_choice), NULL);
    name_choice(chooser);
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
        if (GTK_IS_DROP_DOWN(widget))
            describe_drop_down(GTK_DROP_DOWN(widget));
        if (GTK_IS_BUTTON(widget) || GTK_IS_SPIN_BUTTON(widget))
            drop_second_name(widget);
    }
}

static void windows_changed(GListModel *windows, guint position, guint removed, guint added)
{
    for (guint i = position; i < position + added; i++) {
        g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i);
        g_signal_connect(window, "realize", G_CALLBACK(rs_widget_describe_controls), NULL);
    }
}

void rs_describe_every_window(void)
{
    g_signal_connect(gtk_window_get_toplevels(), "items-changed", G_CALLBACK(windows_changed),
                     NULL);
}
