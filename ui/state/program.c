#include "state/program.h"

#include <glib/gi18n.h>
#include <retescope/debug/breakpoint.h>
#include <retescope/debug/replay.h>

#include "state/examples.h"
#include "state/runner.h"
#include "state/settings.h"

#define EDITOR_KEY "rs-editor"

typedef struct {
    const RsEditorHooks *hooks;
    gpointer object;
} Editor;

static void editor_free(gpointer data)
{
    Editor *editor = data;
    g_clear_weak_pointer(&editor->object);
    g_free(editor);
}

void rs_program_set_editor(RsState *state, const RsEditorHooks *hooks, gpointer editor)
{
    Editor *entry = g_new0(Editor, 1);
    entry->hooks = hooks;
    g_set_weak_pointer(&entry->object, editor);
    g_object_set_data_full(G_OBJECT(state), EDITOR_KEY, entry, editor_free);
}

static const Editor *editor_of(RsState *state)
{
    const Editor *editor = g_object_get_data(G_OBJECT(state), EDITOR_KEY);
    return editor && editor->object ? editor : NULL;
}

char *rs_program_get_focused_line(RsState *state, uint32_t *line)
{
    const Editor *editor = editor_of(state);
    return editor ? editor->hooks->get_focused_line(editor->object, line) : NULL;
}

void rs_program_confirm_leave(RsState *state, RsProceedFunc proceed, gpointer data,
                              GDestroyNotify done)
{
    const Editor *editor = editor_of(state);
    if (editor) {
        editor->hooks->confirm_leave(editor->object, proceed, data, done);
        return;
    }
    proceed(data);
    if (done)
        done(data);
}

/* Preferences have the last word on the options that they cover. */
static RsSession *new_session(RsSessionOptions options)
{
    options.history = options.interactive = true;
    rs_settings_read_options(&options);
    return rs_session_new(&options);
}

static bool fail(RsState *state, const GError *error)
{
    rs_state_notice(state, "%s", error->message);
    return false;
}

static bool start(RsState *state, RsSession *session)
{
    rs_runner_start(rs_state_get_runner(state), session);
    rs_state_show_page(state, "debugger");
    return true;
}

static bool open_saved_run(RsState *state, const char *path)
{
    g_autoptr(GError) error = NULL;
    RsCursor cursor;
    g_autoptr(RsSession) session = rs_session_load(path, &cursor, &error);
    if (!session)
        return fail(state, error);
    rs_runner_adopt(rs_state_get_runner(state), session, cursor);
    rs_state_show_page(state, "debugger");
    return true;
}

static bool open_sources(RsState *state, const char *const *paths, const char *encoding)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(RsSession) session = new_session((RsSessionOptions){.encoding = encoding});
    for (; *paths; paths++) {
        g_autofree char *path = g_canonicalize_filename(*paths, NULL);
        if (!rs_session_add_file(session, path, &error))
            return fail(state, error);
    }
    return start(state, session);
}

bool rs_program_open_files(RsState *state, const char *const *paths, const char *encoding)
{
    g_return_val_if_fail(paths[0] != NULL, false);
    g_autofree char *first = g_ascii_strdown(paths[0], -1);
    bool opened = g_str_has_suffix(first, RS_SAVED_RUN_EXTENSION)
                      ? open_saved_run(state, paths[0])
                      : open_sources(state, paths, encoding);
    if (opened)
        rs_settings_add_recent(paths);
    return opened;
}

bool rs_program_open_text(RsState *state, const char *name, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(RsSession) session = new_session((RsSessionOptions){0});
    return rs_session_add_text(session, name, text, &error) ? start(state, session)
                                                            : fail(state, error);
}

bool rs_program_open_example(RsState *state, const char *name)
{
    g_autofree char *text = rs_example_read(name);
    if (!text)
        rs_state_notice(state, _("There is no example called “%s”"), name);
    return text && rs_program_open_text(state, name, text);
}

/* The sources that were opened come first; those the program loaded itself follow. */
static RsSourceInfo *opened_source(RsState *state, uint32_t number)
{
    RsSession *session = rs_state_get_session(state);
    g_autoptr(RsSourceInfo) source = session ? rs_session_source(session, number) : NULL;
    return source && source->role == RS_SOURCE_ROLE_PROGRAM ? g_steal_pointer(&source) : NULL;
}

GStrv rs_program_get_names(RsState *state)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (uint32_t number = 1;; number++) {
        g_autoptr(RsSourceInfo) source = opened_source(state, number);
        if (!source)
            return g_strv_builder_end(names);
        g_strv_builder_add(names, source->name);
    }
}

bool rs_program_restart(RsState *state)
{
    RsSession *old = rs_state_get_session(state);
    const Editor *editor = editor_of(state);
    g_autoptr(RsSession) session = new_session(*rs_session_options(old));
    for (uint32_t number = 1;; number++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(RsSourceInfo) source = opened_source(state, number);
        if (!source)
            break;
        g_autofree char *edited =
            editor ? editor->hooks->get_text(editor->object, source->name) : NULL;
        if (!rs_session_add_text(session, source->name, edited ? edited : source->text, &error))
            return fail(state, error);
    }
    rs_session_copy_breakpoints(session, old);
    return start(state, session);
}

void rs_program_branch(RsState *state, const char *command)
{
    g_autoptr(RsSession) session =
        rs_session_branch(rs_state_get_session(state), rs_state_get_cursor(state).step, command);
    rs_runner_adopt(rs_state_get_runner(state), session, (RsCursor){G_MAXUINT32, 0});
}
