/* The shortcuts window, made from the commands so that it cannot fall out of date. GTK 4.8 fills
 * one only from a builder's XML. */
#include <glib/gi18n.h>

#include "state/commands.h"
#include "widgets/helpers.h"
#include "window/parts.h"

static void append_property(GString *xml, const char *name, const char *value)
{
    g_autofree char *escaped = g_markup_escape_text(value, -1);
    g_string_append_printf(xml, "<property name='%s'>%s</property>", name, escaped);
}

static void append_group(GString *xml, RsCommands *commands, RsCommandGroup group)
{
    g_autoptr(GString) rows = g_string_new("");
    const RsCommand *command;
    for (guint i = 0; (command = rs_commands_get(commands, i)); i++) {
        if (command->group != group || !command->keys)
            continue;
        g_autofree char *key = g_strndup(command->keys, strcspn(command->keys, " "));
        g_string_append(rows, "<child><object class='GtkShortcutsShortcut'>");
        append_property(rows, "title", _(command->label));
        append_property(rows, "accelerator", key);
        g_string_append(rows, "</object></child>");
    }
    if (rows->len == 0)
        return;
    g_string_append(xml, "<child><object class='GtkShortcutsGroup'>");
    append_property(xml, "title", rs_command_group_title(group));
    g_string_append_printf(xml, "%s</object></child>", rows->str);
}

void rs_shortcuts_present(RsWindow *window)
{
    static const RsCommandGroup ORDER[RS_N_GROUPS] = {
        RS_GROUP_RUN,  RS_GROUP_DEBUG, RS_GROUP_FILE,  RS_GROUP_EXPORT,
        RS_GROUP_EDIT, RS_GROUP_VIEW,  RS_GROUP_LEARN, RS_GROUP_GENERAL};
    g_autoptr(GString) xml =
        g_string_new("<interface><object class='GtkShortcutsWindow' id='window'>"
                     "<child><object class='GtkShortcutsSection'>"
                     "<property name='section-name'>shortcuts</property>"
                     "<property name='max-height'>16</property>");
    for (int i = 0; i < RS_N_GROUPS; i++)
        append_group(xml, rs_state_get_commands(rs_window_get_state(window)), ORDER[i]);
    g_string_append(xml, "</object></child></object></interface>");
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(xml->str, -1);
    rs_dialog_present(GTK_WINDOW(gtk_builder_get_object(builder, "window")), GTK_WIDGET(window));
}
