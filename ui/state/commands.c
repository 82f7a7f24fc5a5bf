#include "state/commands.h"

#include <glib/gi18n.h>

typedef struct {
    const RsCommand *command;
    GSimpleAction *action;
    GObject *owner;
    bool disabled; /* by its owner */
} Entry;

struct RsCommands {
    GPtrArray *entries;
    GActionMap *window;
    bool program_shown;
};

static const char *const GROUP_TITLES[RS_N_GROUPS] = {
    [RS_GROUP_FILE] = N_("File"),   [RS_GROUP_EXPORT] = N_("Export"),
    [RS_GROUP_EDIT] = N_("Edit"),   [RS_GROUP_RUN] = N_("Run"),
    [RS_GROUP_DEBUG] = N_("Debug"), [RS_GROUP_VIEW] = N_("View"),
    [RS_GROUP_LEARN] = N_("Learn"), [RS_GROUP_GENERAL] = N_("General"),
};

const char *rs_command_group_title(RsCommandGroup group)
{
    return _(GROUP_TITLES[group]);
}

char *rs_command_describe_key(const RsCommand *command)
{
    const char *keys = command->keys;
    g_autofree char *first = keys ? g_strndup(keys, strcspn(keys, " ")) : NULL;
    guint key;
    GdkModifierType modifiers;
    return first && gtk_accelerator_parse(first, &key, &modifiers)
               ? gtk_accelerator_get_label(key, modifiers)
               : g_strdup("");
}

static void entry_free(gpointer data)
{
    Entry *entry = data;
    g_clear_weak_pointer(&entry->owner);
    g_signal_handlers_disconnect_by_data(entry->action, entry);
    g_object_unref(entry->action);
    g_free(entry);
}

RsCommands *rs_commands_new(void)
{
    RsCommands *self = g_new0(RsCommands, 1);
    self->entries = g_ptr_array_new_with_free_func(entry_free);
    return self;
}

void rs_commands_free(RsCommands *self)
{
    g_ptr_array_unref(self->entries);
    g_free(self);
}

void rs_commands_set_window(RsCommands *self, GtkApplicationWindow *window)
{
    self->window = window ? G_ACTION_MAP(window) : NULL;
    if (!window)
        g_ptr_array_set_size(self->entries, 0);
}

static void update_enabled(RsCommands *self, Entry *entry)
{
    bool needs_program = entry->command->flags & RS_COMMAND_NEEDS_PROGRAM;
    g_simple_action_set_enabled(entry->action,
                                !entry->disabled && (self->program_shown || !needs_program));
}

static void activate(Entry *entry)
{
    const char *property = entry->command->property;
    gboolean on;
    if (entry->owner && property) {
        g_object_get(entry->owner, property, &on, NULL);
        g_object_set(entry->owner, property, !on, NULL);
    } else if (entry->owner) {
        entry->command->run(entry->owner);
    }
}

static gboolean to_variant(GBinding *binding, const GValue *from, GValue *to, gpointer data)
{
    g_value_set_variant(to, g_variant_new_boolean(g_value_get_boolean(from)));
    return TRUE;
}

/* A GPropertyAction would keep its owner alive, and cannot be disabled. */
static GSimpleAction *new_toggle(const RsCommand *command, gpointer owner)
{
    GSimpleAction *action =
        g_simple_action_new_stateful(command->name, NULL, g_variant_new_boolean(FALSE));
    g_object_bind_property_full(owner, command->property, action, "state", G_BINDING_SYNC_CREATE,
                                to_variant, NULL, NULL, NULL);
    return action;
}

void rs_commands_add(RsState *state, const RsCommand *table, gsize n, gpointer owner)
{
    RsCommands *self = rs_state_get_commands(state);
    for (const RsCommand *command = table; command < table + n; command++) {
        Entry *entry = g_new0(Entry, 1);
        entry->command = command;
        entry->action = command->property ? new_toggle(command, owner)
                                          : g_simple_action_new(command->name, NULL);
        g_set_weak_pointer(&entry->owner, owner);
        g_signal_connect_swapped(entry->action, "activate", G_CALLBACK(activate), entry);
        update_enabled(self, entry);
        g_ptr_array_add(self->entries, entry);
        g_action_map_add_action(self->window, G_ACTION(entry->action));
    }
}

static Entry *find(RsCommands *self, const char *name)
{
    for (guint i = 0; i < self->entries->len; i++) {
        Entry *entry = self->entries->pdata[i];
        if (g_str_equal(entry->command->name, name))
            return entry;
    }
    return NULL;
}

void rs_commands_set_enabled(RsState *state, const char *name, bool enabled)
{
    RsCommands *self = rs_state_get_commands(state);
    Entry *entry = find(self, name);
    if (entry) {
        entry->disabled = !enabled;
        update_enabled(self, entry);
    }
}

void rs_commands_run(RsState *state, const char *name)
{
    Entry *entry = find(rs_state_get_commands(state), name);
    g_return_if_fail(entry != NULL);
    g_action_activate(G_ACTION(entry->action), NULL);
}

void rs_commands_set_program_shown(RsCommands *self, bool shown)
{
    self->program_shown = shown;
    for (guint i = 0; i < self->entries->len; i++)
        update_enabled(self, self->entries->pdata[i]);
}

const RsCommand *rs_commands_get(RsCommands *self, guint index)
{
    return index < self->entries->len ? ((Entry *)self->entries->pdata[index])->command : NULL;
}

void rs_commands_install_keys(RsCommands *self, GtkApplication *application)
{
    const RsCommand *command;
    for (guint i = 0; (command = rs_commands_get(self, i)); i++) {
        if (!command->keys)
            continue;
        g_autofree char *action = g_strconcat("win.", command->name, NULL);
        g_auto(GStrv) keys = g_strsplit(command->keys, " ", 0);
        gtk_application_set_accels_for_action(application, action, (const char *const *)keys);
    }
}

GMenu *rs_commands_make_menu(RsCommands *self, RsCommandGroup group)
{
    GMenu *menu = g_menu_new();
    const RsCommand *command;
    for (guint i = 0; (command = rs_commands_get(self, i)); i++) {
        if (command->group != group || !(command->flags & RS_COMMAND_IN_MENU))
            continue;
        g_autofree char *action = g_strconcat("win.", command->name, NULL);
        g_menu_append(menu, _(command->label), action);
    }
    return menu;
}
