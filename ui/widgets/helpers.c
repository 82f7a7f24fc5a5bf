#include "widgets/helpers.h"

#include <glib/gi18n.h>

#include "state/settings.h"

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

void rs_widget_set_class(gpointer widget, const char *name, bool present)
{
    if (present)
        gtk_widget_add_css_class(widget, name);
    else
        gtk_widget_remove_css_class(widget, name);
}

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
                                      prompt, "width-chars", 8, "max-width-chars", 16, NULL);
    rs_widget_set_accessible_name(entry, prompt);
    return entry;
}

const char *rs_filter_entry_get(GtkEditable *entry)
{
    const char *text = gtk_editable_get_text(entry);
    return *text ? text : NULL;
}

typedef struct {
    const char *key;
    double share;
    bool placed;
} Divider;

static int paned_extent(GtkWidget *paned)
{
    return gtk_widget_get_size(paned, gtk_orientable_get_orientation(GTK_ORIENTABLE(paned)));
}

static gboolean place_divider(GtkWidget *paned, GdkFrameClock *clock, gpointer data)
{
    Divider *divider = data;
    if (paned_extent(paned) == 0)
        return G_SOURCE_CONTINUE;
    gtk_paned_set_position(GTK_PANED(paned), (int)(divider->share * paned_extent(paned)));
    divider->placed = true;
    return G_SOURCE_REMOVE;
}

static void paned_mapped(GtkWidget *paned, Divider *divider)
{
    if (!divider->placed)
        gtk_widget_add_tick_callback(paned, place_divider, divider, NULL);
}

static void store_divider(GtkPaned *paned, Divider *divider)
{
    int extent = paned_extent(GTK_WIDGET(paned));
    if (!divider->placed || extent == 0 ||
        !gtk_widget_get_visible(gtk_paned_get_start_child(paned)) ||
        !gtk_widget_get_visible(gtk_paned_get_end_child(paned)))
        return;
    g_autoptr(GVariant) shares = g_settings_get_value(rs_settings_get(), "pane-shares");
    g_autoptr(GVariantBuilder) changed = g_variant_builder_new(G_VARIANT_TYPE("a{sd}"));
    g_variant_builder_add(changed, "{sd}", divider->key,
                          (double)gtk_paned_get_position(paned) / extent);
    GVariantIter iter;
    const char *key;
    double share;
    g_variant_iter_init(&iter, shares);
    while (g_variant_iter_next(&iter, "{&sd}", &key, &share))
        if (!g_str_equal(key, divider->key))
            g_variant_builder_add(changed, "{sd}", key, share);
    g_settings_set_value(rs_settings_get(), "pane-shares", g_variant_builder_end(changed));
}

void rs_paned_remember(GtkPaned *paned, const char *key, double share)
{
    g_autoptr(GVariant) shares = g_settings_get_value(rs_settings_get(), "pane-shares");
    g_variant_lookup(shares, key, "d", &share);
    Divider *divider = g_new(Divider, 1);
    *divider = (Divider){key, CLAMP(share, 0.05, 0.95)};
    g_object_set_data_full(G_OBJECT(paned), "rs-divider", divider, g_free);
    g_signal_connect(paned, "map", G_CALLBACK(paned_mapped), divider);
    g_signal_connect(paned, "unmap", G_CALLBACK(store_divider), divider);
}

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
