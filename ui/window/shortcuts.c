/* The shortcuts window, made from the commands so that it cannot fall out of date. It is a list
 * that scrolls, since GtkShortcutsWindow's pages are taller than a small screen. */
#include <glib/gi18n.h>

#include "state/commands.h"
#include "widgets/dialog.h"
#include "window/parts.h"

static GtkWidget *new_row(const RsCommand *command)
{
    GtkWidget *row =
        g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title", _(command->label), NULL);
    g_autofree char *key = g_strndup(command->keys, strcspn(command->keys, " "));
    adw_action_row_add_suffix(ADW_ACTION_ROW(row),
                              g_object_new(GTK_TYPE_SHORTCUT_LABEL, "accelerator", key, "valign",
                                           GTK_ALIGN_CENTER, NULL));
    g_autofree char *spoken = rs_command_describe_key(command);
    gtk_accessible_update_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, spoken,
                                   -1);
    return row;
}

static void add_group(AdwPreferencesPage *page, RsCommands *commands, RsCommandGroup group)
{
    AdwPreferencesGroup *rows = NULL;
    const RsCommand *command;
    for (guint i = 0; (command = rs_commands_get(commands, i)); i++) {
        if (command->group != group || !command->keys)
            continue;
        if (!rows) {
            rows = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", rs_command_group_title(group),
                                NULL);
            adw_preferences_page_add(page, rows);
        }
        adw_preferences_group_add(rows, new_row(command));
    }
}

void rs_shortcuts_present(RsWindow *window)
{
    static const RsCommandGroup ORDER[RS_N_GROUPS] = {
        RS_GROUP_RUN,  RS_GROUP_DEBUG,  RS_GROUP_VIEW,  RS_GROUP_EDIT,
        RS_GROUP_FILE, RS_GROUP_EXPORT, RS_GROUP_LEARN, RS_GROUP_GENERAL};
    AdwPreferencesPage *page = ADW_PREFERENCES_PAGE(adw_preferences_page_new());
    for (int i = 0; i < RS_N_GROUPS; i++)
        add_group(page, rs_state_get_commands(rs_window_get_state(window)), ORDER[i]);
    AdwPreferencesWindow *dialog =
        g_object_new(ADW_TYPE_PREFERENCES_WINDOW, "title", _("Keyboard Shortcuts"), "default-width",
                     520, "default-height", 640, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(dialog), "keys");
    adw_preferences_window_add(dialog, page);
    rs_dialog_present(GTK_WINDOW(dialog), GTK_WIDGET(window));
}
