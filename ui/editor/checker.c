#include "editor/checker.h"

enum {
    PAUSE_MS = 250,
    MAX_CHARACTERS = 2000000, /* a larger program is mostly data, and is checked by running it */
};

struct RsChecker {
    RsState *state;
    GPtrArray *documents; /* NULL once the checker is freed, while a check still runs */
    guint timer;
    bool is_running;
    bool is_stale; /* a text has changed since the running check began */
};

typedef struct {
    RsSessionOptions options;
    GStrv texts;
} Request;

static void request_free(gpointer data)
{
    g_strfreev(((Request *)data)->texts);
    g_free(data);
}

static void check_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Request *request = data;
    g_task_return_pointer(task,
                          rs_check_texts(&request->options, (const char *const *)request->texts),
                          (GDestroyNotify)g_array_unref);
}

static void checked(GObject *state, GAsyncResult *result, gpointer data)
{
    RsChecker *self = data;
    g_autoptr(GArray) findings = g_task_propagate_pointer(G_TASK(result), NULL);
    self->is_running = false;
    if (!self->documents) {
        g_free(self);
    } else if (self->is_stale) {
        rs_checker_schedule(self);
    } else {
        for (guint i = 0; i < self->documents->len; i++)
            rs_document_set_findings(self->documents->pdata[i], findings, i);
    }
    rs_state_release(RS_STATE(state));
}

static GStrv texts_to_check(GPtrArray *documents)
{
    g_autoptr(GStrvBuilder) texts = g_strv_builder_new();
    int size = 0;
    for (guint i = 0;
         i < documents->len &&
         (size += gtk_text_buffer_get_char_count(documents->pdata[i])) < MAX_CHARACTERS;
         i++) {
        g_autofree char *text = rs_document_get_text(documents->pdata[i]);
        g_strv_builder_add(texts, text);
    }
    return g_strv_builder_end(texts);
}

/* The state is held from the scheduling of a check until its end. */
static gboolean begin_check(gpointer data)
{
    RsChecker *self = data;
    RsSession *session = rs_state_get_session(self->state);
    self->timer = 0;
    if (!session) {
        rs_state_release(self->state);
        return G_SOURCE_REMOVE;
    }
    Request *request = g_new0(Request, 1);
    request->options.language = g_intern_string(rs_session_language(session));
    request->options.clips_630 = rs_session_options(session)->clips_630;
    request->texts = texts_to_check(self->documents);
    self->is_running = true;
    self->is_stale = false;
    g_autoptr(GTask) task = g_task_new(self->state, NULL, checked, self);
    g_task_set_task_data(task, request, request_free);
    g_task_run_in_thread(task, check_in_thread);
    return G_SOURCE_REMOVE;
}

void rs_checker_schedule(RsChecker *self)
{
    self->is_stale = true;
    if (self->is_running)
        return;
    if (self->timer == 0)
        rs_state_hold(self->state);
    else
        g_source_remove(self->timer);
    self->timer = g_timeout_add(PAUSE_MS, begin_check, self);
}

RsChecker *rs_checker_new(RsState *state, GPtrArray *documents)
{
    RsChecker *self = g_new0(RsChecker, 1);
    self->state = state;
    self->documents = documents;
    return self;
}

void rs_checker_free(RsChecker *self)
{
    if (self->timer != 0) {
        g_source_remove(self->timer);
        rs_state_release(self->state);
    }
    self->documents = NULL;
    if (!self->is_running)
        g_free(self);
}
