#include "state/resources.h"
#include "state/settings.h"
#include "widgets/dialog.h"
#include "window/parts.h"

/* A combo row lists its key's choices in the order of their values. */
static void choice_made(AdwComboRow *row, GParamSpec *spec, const char *key)
{
    g_settings_set_enum(rs_settings_get(), key, (int)adw_combo_row_get_selected(row));
}

static void bind_choice(GtkBuilder *builder, const char *key)
{
    AdwComboRow *row = ADW_COMBO_ROW(gtk_builder_get_object(builder, key));
    adw_combo_row_set_selected(row, g_settings_get_enum(rs_settings_get(), key));
    g_signal_connect(row, "notify::selected", G_CALLBACK(choice_made), (gpointer)key);
}

static void bind_value(GtkBuilder *builder, const char *key, const char *property)
{
    g_settings_bind(rs_settings_get(), key, gtk_builder_get_object(builder, key), property,
                    G_SETTINGS_BIND_DEFAULT);
}

void rs_preferences_present(RsWindow *window)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource(RS_RESOURCE_PATH "/ui/preferences.ui");
    bind_choice(builder, "style");
    bind_choice(builder, "occurs");
    bind_choice(builder, "clips-version");
    bind_value(builder, "force-full", "active");
    bind_value(builder, "history-budget", "value");
    rs_dialog_present(GTK_WINDOW(gtk_builder_get_object(builder, "window")), GTK_WIDGET(window));
}
