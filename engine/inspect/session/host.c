/* The program's way to the outside: output, input, the clock, files and commands. Whatever comes
 * in is taken from the journal if that has it, and otherwise goes into the journal. */
#include "config.h"

#include "inspect/session/worker.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* Once recording has stopped, only the latest output and the first problems are kept. */
#define MAX_UNRECORDED_OUTPUT ((size_t)1 << 20)
#define MAX_UNRECORDED_PROBLEMS 1000

void rs_host_remember(RsSession *session, RsJournalEntry entry)
{
    entry.gate = session->gates;
    if (session->options.replayable)
        rs_journal_record(&session->journal, entry);
    else if (entry.bytes)
        g_bytes_unref(entry.bytes);
}

static const RsJournalEntry *replayed(RsSession *session, RsJournalKind kind)
{
    return rs_journal_take(&session->journal, kind, session->gates);
}

/* Where the run being repeated was interrupted while it waited for the outside, so is this one. */
static bool repeats_interrupt(RsSession *session)
{
    return rs_journal_peek(&session->journal, RS_JOURNAL_INTERRUPT, session->gates) &&
           !rs_worker_poll(session);
}

/* Output */

static void keep_piece(RsSession *session, RsStep step, RsChannel channel)
{
    RsWritten piece = {step, channel, session->output->len};
    g_array_append_val(session->written, piece);
}

/* What is written after recording stops is one piece, which follows the last step. */
static void keep_unrecorded(RsSession *session)
{
    GArray *written = session->written;
    RsStep step = rs_session_last_step(session) + 1;
    if (written->len == 0 || g_array_index(written, RsWritten, written->len - 1).step != step)
        keep_piece(session, step, RS_CHANNEL_OUTPUT);
    size_t start = g_array_index(written, RsWritten, written->len - 1).start;
    if (session->output->len - start > 2 * MAX_UNRECORDED_OUTPUT)
        g_string_erase(session->output, (gssize)start,
                       (gssize)(session->output->len - start - MAX_UNRECORDED_OUTPUT));
}

static void put(RsSession *session, RsEvent event, RsChannel channel, const char *text,
                size_t length)
{
    RsHistory *history = session->engine->history;
    if (history)
        keep_piece(session, rs_history_append(history, event), channel);
    else if (session->options.interactive)
        keep_unrecorded(session);
    if (history || session->options.interactive)
        g_string_append_len(session->output, text, (gssize)length);
    if (session->streams.write)
        session->streams.write(channel, text, length, session->streams.data);
}

void rs_host_write(RsSession *session, RsChannel channel, const char *text, size_t length)
{
    if (length > 0)
        put(session, (RsEvent){RS_EVENT_OUTPUT, .a = channel, .b = session->written->len}, channel,
            text, length);
}

static void write_stream(void *data, RsStream stream, const char *text, size_t length)
{
    rs_host_write(data, stream == RS_STREAM_ERROR ? RS_CHANNEL_ERROR : RS_CHANNEL_OUTPUT, text,
                  length);
}

void rs_host_report(RsSession *session, RsSpan span, const char *message, bool warning)
{
    g_autoptr(RsProblemInfo) problem = rs_info_new(RsProblemInfo);
    g_autofree char *shown = g_strconcat(warning ? _("warning: ") : "", message, NULL);
    g_autofree char *report = rs_diagnostic_format(session->sources, span, shown);
    problem->warning = warning;
    problem->message = rs_info_text(problem, message);
    problem->report = rs_info_text(problem, report);
    problem->place = rs_session_place(session, span);

    RsEvent event = {RS_EVENT_PROBLEM, 0,        span.source,
                     span.start,       span.end, session->problems->len};
    put(session, event, RS_CHANNEL_ERROR, problem->report, strlen(problem->report));
    problem->step = rs_session_last_step(session);
    if (session->engine->history || session->problems->len < MAX_UNRECORDED_PROBLEMS)
        g_ptr_array_add(session->problems, g_steal_pointer(&problem));
    if (!warning)
        session->exit_status = 1;
}

static void report(void *data, RsSpan span, const char *message, bool warning)
{
    rs_host_report(data, span, message, warning);
}

/* Input */

static bool obtain_line(RsSession *session, char **line)
{
    if (session->options.interactive) {
        if (!rs_worker_ask(session, RS_PHASE_NEEDS_INPUT))
            return false;
        *line = g_steal_pointer(&session->answer);
    } else if (session->streams.read_line) {
        RsSessionStreams streams = session->streams;
        rs_turn_give(&session->turn);
        g_autofree char *raw = streams.read_line(streams.data);
        rs_turn_take(&session->turn);
        if (!rs_worker_poll(session))
            return false;
        *line = raw ? g_utf8_make_valid(raw, -1) : NULL;
    }
    rs_host_remember(session,
                     (RsJournalEntry){RS_JOURNAL_ANSWER, .bytes = rs_journal_bytes(*line)});
    return true;
}

static char *read_line(void *data)
{
    RsSession *session = data;
    const RsJournalEntry *entry = replayed(session, RS_JOURNAL_ANSWER);
    char *line = entry ? rs_journal_text(entry) : NULL;
    if (!entry && (repeats_interrupt(session) || !obtain_line(session, &line)))
        rs_unwind(session->engine->machine, RS_UNWIND_STOP, RS_NONE);
    if (line && session->options.interactive) {
        g_autofree char *echo = g_strconcat(line, "\n", NULL);
        rs_host_write(session, RS_CHANNEL_INPUT, echo, strlen(echo));
    }
    return line;
}

static double read_clock(void *data)
{
    RsSession *session = data;
    const RsJournalEntry *entry = replayed(session, RS_JOURNAL_CLOCK);
    if (entry)
        return entry->seconds;
    double seconds = (double)g_get_real_time() / G_USEC_PER_SEC;
    rs_host_remember(session, (RsJournalEntry){RS_JOURNAL_CLOCK, .seconds = seconds});
    return seconds;
}

static uint32_t read_seed(void *data)
{
    const RsSession *session = data;
    return session->options.seed;
}

/* Files and commands */

static bool permit(void *data, const RsEffect *effect)
{
    static const char *const requests[] = {
        [RS_EFFECT_READ_FILE] = N_("The program wants to read “%s”."),
        [RS_EFFECT_WRITE_FILE] = N_("The program wants to write “%s”."),
        [RS_EFFECT_APPEND_FILE] = N_("The program wants to add to “%s”."),
        [RS_EFFECT_REMOVE_FILE] = N_("The program wants to remove “%s”."),
        [RS_EFFECT_RENAME_FILE] = N_("The program wants to rename “%s” to “%s”."),
        [RS_EFFECT_COMMAND] = N_("The program wants to run the command “%s”."),
    };
    RsSession *session = data;
    if (session->options.allow_system || !session->options.interactive)
        return session->options.allow_system;
    /* Each printout to a file is an effect of its own, and one answer serves for them all. */
    bool writes = effect->kind == RS_EFFECT_WRITE_FILE || effect->kind == RS_EFFECT_APPEND_FILE;
    if (writes && g_hash_table_contains(session->writable, effect->subject))
        return true;

    g_autofree char *request =
        g_strdup_printf(_(requests[effect->kind]), effect->subject, effect->argument);
    session->request = g_utf8_make_valid(request, -1);
    bool replied = rs_worker_ask(session, RS_PHASE_NEEDS_PERMISSION);
    g_clear_pointer(&session->request, g_free);
    if (!replied)
        rs_unwind(session->engine->machine, RS_UNWIND_STOP, RS_NONE);
    if (replied && session->allowed && writes)
        g_hash_table_add(session->writable, g_strdup(effect->subject));
    return replied && session->allowed;
}

static void await(void *data, GPollFD *output, int timeout_ms)
{
    RsSession *session = data;
    rs_turn_give(&session->turn);
    g_poll(output, 1, timeout_ms);
    rs_turn_take(&session->turn);
}

static GBytes *perform(RsSession *session, const RsEffect *effect, GError **error)
{
    GError *failure = NULL;
    GBytes *answer = rs_effect_perform(session->engine->machine, effect, &failure);
    if (answer) {
        rs_host_remember(session,
                         (RsJournalEntry){RS_JOURNAL_EFFECT, .bytes = g_bytes_ref(answer)});
        return answer;
    }
    bool refused = failure->domain != G_FILE_ERROR;
    if (session->engine->machine->unwind == RS_UNWIND_NONE)
        rs_host_remember(session,
                         (RsJournalEntry){refused ? RS_JOURNAL_REFUSAL : RS_JOURNAL_FAILURE,
                                          .bytes = rs_journal_bytes(failure->message)});
    g_propagate_error(error, failure);
    return NULL;
}

static GBytes *effect(void *data, RsMachine *machine, const RsEffect *effect, GError **error)
{
    RsSession *session = data;
    const RsJournalEntry *entry = replayed(session, RS_JOURNAL_EFFECT);
    if (entry)
        return g_bytes_ref(entry->bytes);

    g_autofree char *message = NULL;
    if ((entry = replayed(session, RS_JOURNAL_FAILURE))) {
        message = rs_journal_text(entry);
        g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, message);
        return NULL;
    }
    if ((entry = replayed(session, RS_JOURNAL_REFUSAL)))
        message = rs_journal_text(entry);
    /* A replay that comes to a new effect has ended: only the user may take it further. */
    else if (repeats_interrupt(session) ||
             (session->replaying && session->options.interactive && !rs_worker_pause(session)))
        rs_unwind(machine, RS_UNWIND_STOP, RS_NONE);
    else if (!session->replaying)
        return perform(session, effect, error);
    g_set_error_literal(error, RS_EVAL_ERROR, RS_EVAL_ERROR_PERMISSION,
                        message ? message : _("the run being repeated did not do this"));
    return NULL;
}

RsHost rs_host_of(RsSession *session)
{
    return (RsHost){
        .data = session,
        .write = write_stream,
        .report = report,
        .read_line = read_line,
        .clock = read_clock,
        .seed = read_seed,
        .effect = effect,
        .permit = permit,
        .gate = rs_worker_gate,
        .poll = rs_worker_poll,
        .await = await,
    };
}
