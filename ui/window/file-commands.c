#include <glib/gi18n.h>
#include <retescope/debug/replay.h>

#include "lessons/lesson-pane.h"
#include "lessons/lesson.h"
#include "state/commands.h"
#include "state/program.h"
#include "state/settings.h"
#include "widgets/dialog.h"
#include "widgets/walk.h"
#include "window/parts.h"

char *rs_describe_files(const char *const *paths)
{
    GString *text = g_string_new("");
    for (; *paths; paths++) {
        g_autofree char *name = g_filename_display_basename(*paths);
        g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", name);
    }
    return g_string_free(text, FALSE);
}

/* Opening, once the editor has let go of its unsaved work */

typedef struct {
    RsState *state;
    GStrv paths;
    char *encoding;
    char *example; /* instead of paths */
} Opening;

static void open_now(gpointer data)
{
    const Opening *opening = data;
    if (opening->example)
        rs_program_open_example(opening->state, opening->example);
    else
        rs_program_open_files(opening->state, (const char *const *)opening->paths,
                              opening->encoding);
}

static void opening_free(gpointer data)
{
    Opening *opening = data;
    g_object_unref(opening->state);
    g_strfreev(opening->paths);
    g_free(opening->encoding);
    g_free(opening->example);
    g_free(opening);
}

/* Takes what `opening` points at. */
static void open_after_asking(RsWindow *window, Opening opening)
{
    opening.state = g_object_ref(rs_window_get_state(window));
    rs_program_confirm_leave(opening.state, open_now, g_memdup2(&opening, sizeof opening),
                             opening_free);
}

void rs_window_open_files(RsWindow *self, const char *const *paths, const char *encoding)
{
    if (!paths[0])
        return;
    g_autofree char *first = g_ascii_strdown(paths[0], -1);
    if (g_str_has_suffix(first, RS_LESSON_EXTENSION))
        rs_lesson_pane_open_file(rs_widget_find(GTK_WIDGET(self), "lesson"), paths[0]);
    else
        open_after_asking(
            self, (Opening){.paths = g_strdupv((char **)paths), .encoding = g_strdup(encoding)});
}

static void open_example(GSimpleAction *action, GVariant *name, gpointer window)
{
    open_after_asking(window, (Opening){.example = g_variant_dup_string(name, NULL)});
}

static void open_paths(GSimpleAction *action, GVariant *target, gpointer window)
{
    g_autofree const char **paths = g_variant_get_bytestring_array(target, NULL);
    rs_window_open_files(window, paths, NULL);
}

static bool open_local_files(RsWindow *window, const GSList *files)
{
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    for (const GSList *file = files; file; file = file->next) {
        if (!g_file_peek_path(file->data)) {
            rs_state_notice(rs_window_get_state(window), "%s", _("Only local files can be opened"));
            return false;
        }
        g_strv_builder_add(paths, g_file_peek_path(file->data));
    }
    g_auto(GStrv) all = g_strv_builder_end(paths);
    rs_window_open_files(window, (const char *const *)all, NULL);
    return files != NULL;
}

static gboolean files_dropped(RsWindow *window, const GValue *value)
{
    return open_local_files(window, g_value_get_boxed(value));
}

/* File choosers */

static void show_chooser(RsWindow *window, GtkFileChooser *chooser,
                         void (*answered)(RsWindow *, int, GtkFileChooser *))
{
    g_signal_connect_object(chooser, "response", G_CALLBACK(answered), window, G_CONNECT_SWAPPED);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static void files_chosen(RsWindow *window, int response, GtkFileChooser *chooser)
{
    if (response != GTK_RESPONSE_ACCEPT)
        return;
    g_autoptr(GListModel) model = gtk_file_chooser_get_files(chooser);
    g_autoslist(GFile) files = NULL;
    for (guint i = g_list_model_get_n_items(model); i-- > 0;)
        files = g_slist_prepend(files, g_list_model_get_item(model, i));
    open_local_files(window, files);
}

static void choose_files(gpointer window)
{
    GtkFileChooser *chooser =
        rs_file_chooser_new(window, _("Open a Program"), GTK_FILE_CHOOSER_ACTION_OPEN);
    gtk_file_chooser_set_select_multiple(chooser, TRUE);
    rs_file_chooser_add_filter(chooser, _("Programs, saved runs and lessons"),
                               (const char *[]){"joshua", "lisp", "clp", "bat",
                                                &RS_SAVED_RUN_EXTENSION[1], &RS_LESSON_EXTENSION[1],
                                                NULL});
    rs_file_chooser_add_filter(chooser, _("All files"), (const char *[]){NULL});
    show_chooser(window, chooser, files_chosen);
}

static void save_run(GSimpleAction *action, GVariant *target, gpointer window)
{
    RsState *state = rs_window_get_state(window);
    const char *path = g_variant_get_bytestring(target);
    g_autoptr(GError) error = NULL;
    if (!rs_state_get_session(state))
        return;
    if (rs_session_save(rs_state_get_session(state), path, rs_state_get_cursor(state), &error)) {
        rs_settings_add_recent((const char *[]){path, NULL});
        rs_state_notice(state, "%s", _("The run is saved"));
    } else {
        rs_state_notice(state, "%s", error->message);
    }
}

static void run_file_chosen(RsWindow *window, int response, GtkFileChooser *chooser)
{
    g_autofree char *path = rs_file_chooser_get_path(chooser, response);
    if (!path)
        return;
    /* Saved runs are known by their extension, but adding it must replace no file unasked. */
    bool complete = g_str_has_suffix(path, RS_SAVED_RUN_EXTENSION);
    g_autofree char *whole = g_strconcat(path, complete ? "" : RS_SAVED_RUN_EXTENSION, NULL);
    if (!complete && g_file_test(whole, G_FILE_TEST_EXISTS))
        rs_state_notice(rs_window_get_state(window), _("Not saved: %s exists already"), whole);
    else
        gtk_widget_activate_action(GTK_WIDGET(window), "win.save-run-to", "^ay", whole);
}

static void choose_run_file(gpointer window)
{
    g_auto(GStrv) names = rs_program_get_names(rs_window_get_state(window));
    g_autofree char *stem = g_filename_display_basename(names[0]);
    stem[strcspn(stem, ".")] = '\0';
    g_autofree char *name = g_strconcat(stem, RS_SAVED_RUN_EXTENSION, NULL);
    GtkFileChooser *chooser =
        rs_file_chooser_new(window, _("Save the Run"), GTK_FILE_CHOOSER_ACTION_SAVE);
    gtk_file_chooser_set_current_name(chooser, name);
    show_chooser(window, chooser, run_file_chosen);
}

/* Recent programs */

static void fill_recent_menu(GMenu *menu)
{
    g_autoptr(GPtrArray) programs = rs_settings_list_recent();
    g_menu_remove_all(menu);
    for (guint i = 0; i < programs->len; i++) {
        g_autofree char *files = rs_describe_files(programs->pdata[i]);
        g_autoptr(GString) label = g_string_new(files);
        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target(item, "win.open-files", "^aay", programs->pdata[i]);
        g_menu_append_item(menu, item);
    }
    if (programs->len == 0)
        g_menu_append(menu, _("No Recent Programs"), "win.nothing");
}

GMenuModel *rs_recent_menu_new(void)
{
    GMenu *menu = g_menu_new();
    g_signal_connect_object(rs_settings_get(), "changed::recent-programs",
                            G_CALLBACK(fill_recent_menu), menu, G_CONNECT_SWAPPED);
    fill_recent_menu(menu);
    return G_MENU_MODEL(menu);
}

static const RsCommand COMMANDS[] = {
    {"open", N_("Open…"), "<Control>o", RS_GROUP_FILE, RS_COMMAND_IN_MENU, choose_files},
    {"encoding", N_("Reopen With Encoding…"), NULL, RS_GROUP_FILE,
     RS_COMMAND_IN_MENU | RS_COMMAND_NEEDS_PROGRAM, rs_encoding_dialog_present},
    {"save-run", N_("Save Run…"), "<Control><Shift>s", RS_GROUP_FILE,
     RS_COMMAND_IN_MENU | RS_COMMAND_NEEDS_PROGRAM, choose_run_file},
};

static const GActionEntry ACTIONS_WITH_TARGETS[] = {
    {"open-example", open_example, "s"},
    {"open-files", open_paths, "aay"},
    {"save-run-to", save_run, "ay"},
};

void rs_file_commands_add(RsWindow *window)
{
    rs_commands_add(rs_window_get_state(window), COMMANDS, G_N_ELEMENTS(COMMANDS), window);
    g_action_map_add_action_entries(G_ACTION_MAP(window), ACTIONS_WITH_TARGETS,
                                    G_N_ELEMENTS(ACTIONS_WITH_TARGETS), window);
    /* Captured, or the editor would paste the file's name. */
    GtkEventController *drop =
        GTK_EVENT_CONTROLLER(gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY));
    gtk_event_controller_set_propagation_phase(drop, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(drop, "drop", G_CALLBACK(files_dropped), window);
    gtk_widget_add_controller(GTK_WIDGET(window), drop);
}
