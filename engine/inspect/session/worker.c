#include "config.h"

#include "inspect/session/worker.h"

#include "inspect/loop.h"
#include "term/address-space.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* Rule chains and the user's recursion use this stack. Only the pages touched cost memory. */
#define STACK_SIZE ((size_t)512 << 20)
#define MIN_STACK_SIZE ((size_t)8 << 20)
/* A step that has been found does not wait longer than this for a gate. */
#define MAX_EVENTS_AHEAD 100000

/* Where the worker stands when it asks whether to go on. */
typedef enum {
    AT_DEFINITION,
    AT_FORM,
    AT_INNER_GATE, /* of a firing, or of a form that another form reads */
    AT_POLL,
    AT_END,
} Stand;

static void run_command(RsSession *session, const char *text);

static uint32_t events_since_gate(const RsSession *session)
{
    return rs_session_last_step(session) - session->gate_step;
}

RsOrder rs_worker_position(const RsSession *session)
{
    /* A replay comes to a prompt by itself. */
    bool asks =
        session->phase == RS_PHASE_NEEDS_INPUT || session->phase == RS_PHASE_NEEDS_PERMISSION;
    return (RsOrder){RS_ORDER_RESUME, .gates = session->gates, .events = events_since_gate(session),
                     .inside = session->started && !session->at_gate && !asks};
}

/* With nothing to decide at a gate, the engine is left to fire without one. */
static void place_firing_gate(RsSession *session)
{
    const RsSessionOptions *options = &session->options;
    uint64_t gate_at = G_MAXUINT64;
    if (options->history || options->interactive)
        gate_at = 0;
    else if (options->limit > 0)
        gate_at = options->limit - MIN(options->limit, RS_LOOP_WINDOW);
    session->engine->gate_at = gate_at;
}

void rs_worker_stop_recording(RsSession *session)
{
    if (!session->engine->history)
        return;
    session->recorded = rs_worker_position(session);
    rs_engine_stop_recording(session->engine);
}

static void sleep_in(RsSession *session, RsPhase phase)
{
    RsHistory *history = session->engine->history;
    if (history)
        rs_history_pause_clock(history);
    rs_session_set_phase(session, phase);
    rs_turn_give(&session->turn);
    /* A signal may end the wait early, which is as harmless as a stale ring. */
    sem_wait(&session->doorbell);
    rs_turn_take(&session->turn);
    if (history)
        rs_history_resume_clock(history);
}

/* Whether the user has given up the running form, now or in the run that is being replayed. */
static bool is_interrupted(RsSession *session, Stand stand)
{
    RsJournalKind kind = stand == AT_POLL ? RS_JOURNAL_INTERRUPT : RS_JOURNAL_ABANDONED;
    bool in_form = stand == AT_POLL || stand == AT_INNER_GATE;
    const RsJournalEntry *entry = rs_journal_peek(&session->journal, kind, session->gates);
    if (entry && in_form && entry->events <= events_since_gate(session)) {
        rs_journal_take(&session->journal, kind, session->gates);
    } else if (atomic_load(&session->interrupted)) {
        rs_session_set_phase(session, RS_PHASE_RUNNING);
        atomic_store(&session->interrupted, false);
        session->order = (RsOrder){session->options.interactive ? RS_ORDER_STOP : RS_ORDER_END};
        session->ended |= !session->options.interactive;
        if (stand == AT_END || (!in_form && session->options.interactive))
            return false;
        rs_host_remember(session, (RsJournalEntry){kind, events_since_gate(session)});
    } else {
        return false;
    }
    rs_host_report(session, session->engine->machine->span, _("interrupted"), false);
    return true;
}

static bool has_stop(RsSession *session)
{
    RsOrder *order = &session->order;
    if (!session->engine->history)
        return order->grain != RS_GRAIN_BREAKPOINT && session->gates > order->gates;
    return rs_session_find_stop(session, order->step, order->grain, RS_DIRECTION_FORWARD) != 0;
}

static bool has_arrived(RsSession *session, Stand stand)
{
    const RsOrder *order = &session->order;
    switch (order->kind) {
    case RS_ORDER_DEFINITIONS:
        return stand == AT_FORM;
    case RS_ORDER_GATES:
        return stand != AT_POLL && session->gates >= order->gates;
    case RS_ORDER_GRAIN:
        return (stand != AT_POLL || events_since_gate(session) > MAX_EVENTS_AHEAD) &&
               has_stop(session);
    case RS_ORDER_END:
        return false;
    case RS_ORDER_BRANCH:
        return stand != AT_POLL && rs_session_last_step(session) >= order->step;
    case RS_ORDER_RESUME:
        if (stand == AT_POLL)
            return order->inside && session->gates >= order->gates &&
                   events_since_gate(session) >= order->events;
        return session->gates >= order->gates &&
               !rs_journal_peek(&session->journal, RS_JOURNAL_COMMAND, session->gates);
    default:
        return true;
    }
}

static void arrive(RsSession *session)
{
    if (session->order.kind == RS_ORDER_BRANCH)
        rs_journal_drop_pending(&session->journal);
    session->order = (RsOrder){RS_ORDER_STOP};
    session->replaying &= !session->options.interactive;
}

/* Runs the next console command of the run being replayed, or else one that the user has typed. */
static bool serve_console(RsSession *session)
{
    g_autofree char *text = NULL;
    if (session->order.kind != RS_ORDER_STOP) {
        const RsJournalEntry *entry =
            rs_journal_take(&session->journal, RS_JOURNAL_COMMAND, session->gates);
        text = entry ? rs_journal_text(entry) : NULL;
    } else if (session->command) {
        text = g_steal_pointer(&session->command);
        rs_host_remember(session,
                         (RsJournalEntry){RS_JOURNAL_COMMAND, .bytes = rs_journal_bytes(text)});
        session->order = (RsOrder){RS_ORDER_GRAIN, RS_GRAIN_BREAKPOINT,
                                   rs_session_last_step(session), .for_command = true};
    }
    if (!text)
        return false;
    run_command(session, text);
    if (session->order.for_command)
        session->order = (RsOrder){RS_ORDER_STOP};
    return true;
}

/* A session that cannot ask goes on with counters only. */
static bool is_history_full(RsSession *session)
{
    if (!session->engine->history ||
        rs_session_history_bytes(session) < session->options.history_budget)
        return false;
    if (session->options.interactive)
        return true;
    g_autofree char *budget =
        g_format_size_full(session->options.history_budget, G_FORMAT_SIZE_IEC_UNITS);
    g_autofree char *message = g_strdup_printf(
        _("the history has reached its budget of %s, so the rest of the run is only counted"),
        budget);
    rs_host_report(session, (RsSpan){0}, message, true);
    rs_worker_stop_recording(session);
    return false;
}

/* Stays until told to go on, which gives true, or until the running form must be given up. */
static bool hold(RsSession *session, Stand stand)
{
    rs_turn_offer(&session->turn);
    if (session->options.interactive && session->timeline)
        rs_timeline_update(session->timeline);
    for (;;) {
        session->ended &= stand != AT_END;
        if (session->closing || session->ended || is_interrupted(session, stand))
            return false;
        if (has_arrived(session, stand))
            arrive(session);
        if (stand != AT_POLL && serve_console(session))
            continue;
        if (stand == AT_END && session->order.kind != RS_ORDER_STOP) {
            arrive(session);
            continue;
        }
        bool stays = session->order.kind == RS_ORDER_STOP;
        if (!stays && !is_history_full(session))
            return true;

        RsPhase phase = stand == AT_END ? RS_PHASE_FINISHED : RS_PHASE_PAUSED;
        session->at_gate = stand != AT_POLL;
        sleep_in(session, stays ? phase : RS_PHASE_HISTORY_FULL);
        session->at_gate = false;
    }
}

static bool pass_gate(RsSession *session, Stand stand)
{
    if (!hold(session, stand))
        return false;
    session->gates++;
    session->gate_step = rs_session_last_step(session);
    if (session->polls_often)
        rs_machine_interrupt(session->engine->machine);
    return true;
}

static bool is_within_limit(RsSession *session, RsSpan rule)
{
    uint64_t limit = session->options.limit;
    uint64_t firings = session->engine->n_firings;
    if (limit == 0 || firings + RS_LOOP_WINDOW < limit)
        return true;
    if (!session->loop_watch)
        session->loop_watch = rs_loop_watch_new(session);
    if (firings < limit)
        return true;

    g_autoptr(RsLoopInfo) loop = rs_loop_watch_diagnose(session->loop_watch);
    g_autofree char *count = g_strdup_printf("%" G_GUINT64_FORMAT, limit);
    g_autofree char *message = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "stopped at the limit of %s firing. %s",
                    "stopped at the limit of %s firings. %s", limit),
        count, loop ? loop->text : _("No rules were seen to keep triggering each other."));
    rs_host_report(session, loop ? rs_session_rule(session, loop->rules[0])->span : rule, message,
                   false);
    session->ended = true;
    return false;
}

bool rs_worker_gate(void *data, RsGate gate, RsSpan span)
{
    RsSession *session = data;
    /* What a front end does after the last file has no place in the text. */
    if (!pass_gate(session, gate == RS_GATE_FORM && span.source == 0 ? AT_FORM : AT_INNER_GATE))
        return false;
    if (gate == RS_GATE_FIRING)
        return is_within_limit(session, span);
    rs_engine_begin_form(session->engine, span);
    return true;
}

bool rs_worker_poll(void *data)
{
    RsSession *session = data;
    bool goes_on = hold(session, AT_POLL);
    if (session->polls_often)
        rs_machine_interrupt(session->engine->machine);
    return goes_on;
}

bool rs_worker_pause(RsSession *session)
{
    arrive(session);
    return hold(session, AT_POLL);
}

bool rs_worker_ask(RsSession *session, RsPhase phase)
{
    if (session->replaying)
        arrive(session);
    for (session->replied = false; !session->replied; sleep_in(session, phase))
        if (session->closing || is_interrupted(session, AT_POLL))
            return false;
    return true;
}

/* Forms */

/* Reports why a form did not finish. */
static void end_unwinding(RsSession *session)
{
    RsMachine *machine = session->engine->machine;
    if (machine->unwind == RS_UNWIND_EXIT) {
        int status = (int)rs_fixnum_value(machine->unwind_value);
        session->exit_status = status != 0 ? status : session->exit_status;
        session->ended = true;
    }
    RsSpan span = {0};
    g_autoptr(GError) error = rs_machine_take_error(machine, &span);
    if (error)
        rs_host_report(session, span, error->message, false);
}

static void show_value(RsSession *session, RsValue value)
{
    if (value == RS_VOID)
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    session->language->print(session->front_end, value, text);
    g_string_append_c(text, '\n');
    rs_host_write(session, RS_CHANNEL_VALUE, text->str, text->len);
}

static bool run_form(RsSession *session, const RsForm *form, bool is_command)
{
    RsMachine *machine = session->engine->machine;
    Stand stand = form->is_definition ? AT_DEFINITION : AT_FORM;
    machine->span = form->span;
    if (!pass_gate(session, is_command ? AT_INNER_GATE : stand))
        return false;
    rs_engine_begin_form(session->engine, form->span);
    machine->span = form->span;
    RsValue value = session->language->evaluate(session->front_end, form);
    if (value != RS_NONE && is_command)
        show_value(session, value);
    return value != RS_NONE;
}

/* False if a form failed, and those after it were left out. */
static bool run_source(RsSession *session, const RsSource *source, bool is_command)
{
    const RsLanguage *language = session->language;
    RsMachine *machine = session->engine->machine;
    RsHeapScope outer = rs_heap_enter(machine->heap);
    RsReadCursor cursor = {source, 0};
    bool goes_on = true;
    while (goes_on) {
        RsForm form = {0};
        RsReadResult result = language->read(session->front_end, &cursor, &form);
        if (result == RS_READ_END)
            break;
        bool done = result == RS_READ_FORM && run_form(session, &form, is_command);
        if (result == RS_READ_FORM)
            language->release(session->front_end, &form);
        if (done && rs_safepoint(machine))
            continue;
        bool stopped = machine->unwind == RS_UNWIND_STOP;
        end_unwinding(session);
        goes_on = !session->ended && !session->closing && !is_command &&
                  (language->goes_on_after_error || stopped);
    }
    rs_heap_leave(machine->heap, outer);
    return goes_on;
}

static void end_forms_after(RsHistory *history, RsStep step)
{
    while (history && step++ < history->length) {
        RsEvent *event = rs_history_event(history, step);
        if (event->kind == RS_EVENT_FORM && event->c == 0)
            event->c = history->length + 1;
    }
}

/* It may run inside a gate of another form, which must find the engine as it left it. */
static void run_command(RsSession *session, const char *text)
{
    RsEngine *engine = session->engine;
    RsStep start = rs_session_last_step(session);
    RsStep form = engine->form;
    RsSpan span = engine->machine->span;
    RsFiring *firing = g_steal_pointer(&engine->firing);

    g_autofree char *echo = g_strconcat(text, "\n", NULL);
    rs_host_write(session, RS_CHANNEL_INPUT, echo, strlen(echo));
    run_source(session, rs_sources_add(session->sources, RS_CONSOLE_NAME, text), true);

    end_forms_after(engine->history, start);
    engine->firing = firing;
    engine->machine->span = span;
    engine->form = form;
}

static void run_program(RsSession *session)
{
    for (uint32_t number = 1; number <= session->n_program_sources; number++)
        if (!run_source(session, rs_sources_get(session->sources, number), false))
            return;
    const RsLanguage *language = session->language;
    if (language->finish && !language->finish(session->front_end))
        end_unwinding(session);
}

static void *work(void *data)
{
    RsSession *session = data;
    rs_turn_take(&session->turn);
    rs_machine_attach_thread(session->engine->machine);
    place_firing_gate(session);
    run_program(session);
    while (!session->closing)
        hold(session, AT_END);
    rs_turn_give(&session->turn);

    return NULL;
}

bool rs_worker_start(RsSession *session)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    size_t share = rs_address_space_left() / 5;
    size_t size = STACK_SIZE;
    while (size > MIN_STACK_SIZE && size > share)
        size /= 2;
    for (; !session->started && size >= MIN_STACK_SIZE; size /= 2) {
        pthread_attr_setstacksize(&attributes, size);
        session->started = pthread_create(&session->thread, &attributes, work, session) == 0;
    }
    pthread_attr_destroy(&attributes);
    return session->started;
}
