/* A session's life, its sources and its status. */
#include "config.h"

#include "inspect/breakpoints/breakpoint.h"
#include "inspect/loop.h"
#include "inspect/session/worker.h"
#include "term/address-space.h"

#include <glib/gi18n-lib.h>

/* Steps are 32 bits, and a budget is looked at only now and then. */
#define MAX_HISTORY_BUDGET ((uint64_t)32 << 30)

/* Under a cap on address space, the stack, the tokens and the heap need most of it. */
static uint64_t history_budget(uint64_t wanted)
{
    size_t share = rs_address_space_left() / 10;
    return MIN(wanted ? MIN(wanted, MAX_HISTORY_BUDGET) : RS_DEFAULT_HISTORY_BUDGET, share);
}

static void keep_history(RsSession *session)
{
    RsEngine *engine = session->engine;
    session->history = engine->past;
    session->timeline = rs_timeline_new(engine->network, session->history);
    session->recall = rs_recall_new(engine->network, session->history);
    /* What the history keeps alive is not the program's fault, but a cap leaves no room to spare.
     */
    if (rs_address_space_left() == SIZE_MAX)
        engine->machine->memory_limit += session->options.history_budget;
}

RsSession *rs_session_new(const RsSessionOptions *options)
{
    RsSession *session = g_new0(RsSession, 1);
    atomic_init(&session->references, 1);
    session->options = *options;
    session->options.language = g_intern_string(options->language);
    session->options.encoding = g_intern_string(options->encoding);
    session->options.replayable |= options->interactive;
    session->options.history_budget = history_budget(options->history_budget);

    session->engine =
        rs_engine_new(&(RsEngineOptions){options->occurs, options->force_full, options->history});
    session->engine->machine->host = rs_host_of(session);
    if (options->history)
        keep_history(session);
    session->unifier = rs_unifier_new(session->engine->heap, options->occurs);
    session->sources = rs_sources_new();
    session->breakpoints = rs_breakpoints_new();
    session->problems = g_ptr_array_new_with_free_func(rs_info_unref);
    session->written = g_array_new(FALSE, FALSE, sizeof(RsWritten));
    session->output = g_string_new(NULL);
    session->writable = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    rs_journal_init(&session->journal);

    rs_turn_init(&session->turn, session->engine->machine);
    sem_init(&session->doorbell, 0, 0);
    pthread_mutex_init(&session->mutex, NULL);
    pthread_cond_init(&session->stopped, NULL);
    return session;
}

RsSession *rs_session_ref(RsSession *session)
{
    atomic_fetch_add(&session->references, 1);
    return session;
}

static void join_worker(RsSession *session)
{
    rs_turn_take(&session->turn);
    session->closing = true;
    rs_machine_interrupt(session->engine->machine);
    sem_post(&session->doorbell);
    rs_turn_give(&session->turn);
    pthread_join(session->thread, NULL);
}

static void free_session(RsSession *session)
{
    session->engine->machine->host = (RsHost){0};
    rs_machine_attach_thread(session->engine->machine);
    g_clear_pointer(&session->profiler, session->free_profiler);
    g_clear_pointer(&session->loop_watch, rs_loop_watch_free);
    rs_breakpoints_free(session->breakpoints);
    g_clear_pointer(&session->recall, rs_recall_free);
    g_clear_pointer(&session->timeline, rs_timeline_free);
    rs_unifier_free(session->unifier);
    if (session->language)
        session->language->destroy(session->front_end);
    rs_engine_free(session->engine);
    rs_sources_free(session->sources);

    rs_info_unref(session->network_info);
    rs_info_unref(session->moves);
    g_clear_pointer(&session->filings, g_hash_table_unref);
    g_ptr_array_unref(session->problems);
    g_array_unref(session->written);
    g_string_free(session->output, TRUE);
    rs_journal_clear(&session->journal);
    g_free(session->command);
    g_free(session->answer);
    g_hash_table_unref(session->writable);
    rs_turn_clear(&session->turn);
    sem_destroy(&session->doorbell);
    pthread_mutex_destroy(&session->mutex);
    pthread_cond_destroy(&session->stopped);
    g_free(session);
}

void rs_session_unref(RsSession *session)
{
    if (atomic_fetch_sub(&session->references, 1) > 1)
        return;
    rs_session_watch(session, NULL, NULL);
    if (session->started)
        join_worker(session);
    free_session(session);
}

const RsSessionOptions *rs_session_options(RsSession *session)
{
    return &session->options;
}

void rs_session_set_streams(RsSession *session, const RsSessionStreams *streams)
{
    RS_SESSION_LOCK(session);
    session->streams = *streams;
}

/* Sources */

static bool choose_language(RsSession *session, const char *name, const char *text, GError **error)
{
    const char *wanted = session->options.language;
    session->language = wanted ? rs_language_named(wanted) : rs_language_detect(name, text);
    if (!session->language) {
        g_set_error(error, RS_EVAL_ERROR, RS_EVAL_ERROR_UNSUPPORTED,
                    _("there is no language \"%s\""), wanted);
        return false;
    }
    RsLanguageOptions options = {session->options.clips_630, session->options.encoding};
    rs_machine_attach_thread(session->engine->machine);
    session->front_end = session->language->create(session->engine, session->sources, &options);
    session->syntax =
        session->language == &rs_clips_language ? RS_SYNTAX_CLIPS : RS_SYNTAX_LISP_SOURCE;
    return true;
}

bool rs_session_add_text(RsSession *session, const char *name, const char *text, GError **error)
{
    RS_SESSION_LOCK(session);
    g_return_val_if_fail(!session->started, false);
    if (!session->language && !choose_language(session, name, text, error))
        return false;
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    session->n_program_sources = rs_sources_add(session->sources, name, valid)->number;
    return true;
}

bool rs_session_add_file(RsSession *session, const char *path, GError **error)
{
    g_autofree char *text = rs_text_load(path, session->options.encoding, NULL, error);
    if (text && g_str_has_prefix(text, RS_SAVED_RUN_HEADING)) {
        g_autofree char *name = g_filename_display_name(path);
        g_set_error(error, RS_TEXT_ERROR, RS_TEXT_ERROR_BINARY,
                    _("%s: this is a saved run, not a program: open it in the window"), name);
        return false;
    }
    return text && rs_session_add_text(session, path, text, error);
}

const char *rs_session_language(RsSession *session)
{
    return session->language ? session->language->name : NULL;
}

RsSourceInfo *rs_session_source(RsSession *session, uint32_t source)
{
    RS_SESSION_LOCK(session);
    const RsSource *found = rs_sources_get(session->sources, source);
    if (!found)
        return NULL;
    RsSourceInfo *info = rs_info_new(RsSourceInfo);
    info->name = rs_info_take(info, g_strdup(found->name));
    info->text = rs_info_text(info, found->text);
    if (source > session->n_program_sources)
        info->role = g_str_equal(found->name, RS_CONSOLE_NAME) ? RS_SOURCE_ROLE_CONSOLE
                                                               : RS_SOURCE_ROLE_LOADED;
    return info;
}

RsPlace rs_session_place(const RsSession *session, RsSpan span)
{
    const RsSource *source = rs_sources_get(session->sources, span.source);
    if (!source)
        return (RsPlace){0};
    RsLineColumn at = rs_source_locate(source, span.start);
    return (RsPlace){span.source, span.start, span.end, at.line, at.column};
}

/* Looking things up */

const RsEvent *rs_session_event_at(const RsSession *session, RsStep step)
{
    static const RsEvent none = {RS_EVENT_NONE};
    bool exists = step >= 1 && step <= rs_session_last_step(session);
    return exists ? rs_history_event(session->history, step) : &none;
}

const RsNode *rs_session_node(const RsSession *session, RsNodeId id)
{
    const RsNetwork *network = session->engine->network;
    return id < network->nodes->len ? rs_network_node(network, id) : NULL;
}

const RsRule *rs_session_rule(const RsSession *session, RsRuleId id)
{
    const GPtrArray *rules = session->engine->network->rules;
    return id < rules->len ? g_ptr_array_index(rules, id) : NULL;
}

/* Status */

uint64_t rs_session_history_bytes(const RsSession *session)
{
    if (!session->history)
        return 0;
    return rs_history_size(session->history) + rs_timeline_size(session->timeline) +
           rs_heap_size(session->engine->heap) + session->journal.size + session->output->len +
           session->written->len * sizeof(RsWritten);
}

/* An interrupt may come from a signal handler, which cannot change the phase itself. */
static RsPhase phase_of(RsSession *session)
{
    return atomic_load(&session->interrupted) && session->started ? RS_PHASE_RUNNING
                                                                  : session->phase;
}

RsSessionStatus rs_session_status(RsSession *session)
{
    RS_SESSION_LOCK(session);
    bool in_code = phase_of(session) == RS_PHASE_PAUSED && session->started && !session->at_gate;
    return (RsSessionStatus){
        .phase = phase_of(session),
        .last_step = rs_session_last_step(session),
        .firings = session->engine->n_firings,
        .history_bytes = rs_session_history_bytes(session),
        .recording = session->engine->history != NULL,
        .network_version = session->engine->network->version,
        .n_sources = rs_sources_count(session->sources),
        .n_problems = session->problems->len,
        .paused_in =
            in_code ? rs_session_place(session, session->engine->machine->span) : (RsPlace){0},
        .exit_status = session->exit_status,
    };
}

RsProblemInfo *rs_session_problem(RsSession *session, uint32_t index)
{
    RS_SESSION_LOCK(session);
    if (index >= session->problems->len)
        return NULL;
    return rs_info_ref(g_ptr_array_index(session->problems, index));
}

void rs_session_set_phase(RsSession *session, RsPhase phase)
{
    pthread_mutex_lock(&session->mutex);
    if (phase != RS_PHASE_RUNNING && phase != session->phase) {
        pthread_cond_broadcast(&session->stopped);
        if (session->watch)
            g_source_set_ready_time(session->watch, 0);
    }
    session->phase = phase;
    pthread_mutex_unlock(&session->mutex);
}

RsPhase rs_session_wait(RsSession *session, int64_t timeout_ms)
{
    gint64 end = g_get_monotonic_time() + timeout_ms * G_TIME_SPAN_MILLISECOND;
    struct timespec deadline = {end / G_USEC_PER_SEC, end % G_USEC_PER_SEC * 1000};
    pthread_mutex_lock(&session->mutex);
    while (phase_of(session) == RS_PHASE_RUNNING) {
        if (timeout_ms < 0)
            pthread_cond_wait(&session->stopped, &session->mutex);
        else if (pthread_cond_clockwait(&session->stopped, &session->mutex, CLOCK_MONOTONIC,
                                        &deadline) != 0)
            break;
    }
    RsPhase phase = phase_of(session);
    pthread_mutex_unlock(&session->mutex);
    return phase;
}

typedef struct {
    GSource source;
    RsSession *session;
    RsSessionFunc changed;
    void *data;
} Watch;

static gboolean dispatch_watch(GSource *source, GSourceFunc callback, void *data)
{
    const Watch *watch = (Watch *)source;
    g_source_set_ready_time(source, -1);
    watch->changed(watch->session, watch->data);
    return G_SOURCE_CONTINUE;
}

void rs_session_watch(RsSession *session, RsSessionFunc changed, void *data)
{
    static GSourceFuncs funcs = {.dispatch = dispatch_watch};
    Watch *watch = NULL;
    if (changed) {
        watch = (Watch *)g_source_new(&funcs, sizeof(Watch));
        watch->session = session;
        watch->changed = changed;
        watch->data = data;
        g_source_attach(&watch->source, g_main_context_get_thread_default());
    }
    pthread_mutex_lock(&session->mutex);
    GSource *old = session->watch;
    session->watch = (GSource *)watch;
    pthread_mutex_unlock(&session->mutex);
    if (old) {
        g_source_destroy(old);
        g_source_unref(old);
    }
}
