/* Telling the worker what to do. */
#include "config.h"

#include "inspect/session/worker.h"

#include <glib/gi18n-lib.h>

static void wake(RsSession *session)
{
    rs_session_set_phase(session, RS_PHASE_RUNNING);
    if (session->started) {
        sem_post(&session->doorbell);
    } else if (!rs_worker_start(session)) {
        rs_host_report(session, (RsSpan){0}, _("there is not enough memory to start"), false);
        rs_session_set_phase(session, RS_PHASE_FINISHED);
    }
}

void rs_session_order(RsSession *session, RsOrder order)
{
    RS_SESSION_LOCK(session);
    g_return_if_fail(session->language != NULL);
    if (session->phase == RS_PHASE_FINISHED)
        return;
    session->order = order;
    if (session->phase == RS_PHASE_PAUSED)
        wake(session);
}

void rs_session_run_definitions(RsSession *session)
{
    rs_session_order(session, (RsOrder){RS_ORDER_DEFINITIONS});
}

void rs_session_run_gates(RsSession *session, uint64_t n)
{
    RS_SESSION_LOCK(session);
    uint64_t gates = session->gates + MIN(n, G_MAXUINT64 - session->gates);
    rs_session_order(session, (RsOrder){RS_ORDER_GATES, .gates = gates});
}

void rs_session_run(RsSession *session, RsGrain grain)
{
    RS_SESSION_LOCK(session);
    rs_session_order(session, (RsOrder){RS_ORDER_GRAIN, MAX(grain, RS_GRAIN_NODE),
                                        rs_session_last_step(session), session->gates});
}

void rs_session_run_to_end(RsSession *session)
{
    rs_session_order(session, (RsOrder){RS_ORDER_END});
}

void rs_session_pause(RsSession *session)
{
    RS_SESSION_LOCK(session);
    session->order = (RsOrder){RS_ORDER_STOP};
    rs_machine_interrupt(session->engine->machine);
}

void rs_session_interrupt(RsSession *session)
{
    atomic_store(&session->interrupted, true);
    rs_machine_interrupt(session->engine->machine);
    sem_post(&session->doorbell);
}

void rs_session_stop_recording(RsSession *session)
{
    RS_SESSION_LOCK(session);
    rs_worker_stop_recording(session);
    if (session->phase == RS_PHASE_HISTORY_FULL)
        wake(session);
}

bool rs_session_submit(RsSession *session, const char *command)
{
    RS_SESSION_LOCK(session);
    bool waits = session->phase == RS_PHASE_FINISHED ||
                 (session->phase == RS_PHASE_PAUSED && (session->at_gate || !session->started));
    if (!waits || !session->language)
        return false;
    session->command = g_utf8_make_valid(command, -1);
    session->order = (RsOrder){RS_ORDER_STOP};
    wake(session);
    return true;
}

void rs_session_answer(RsSession *session, const char *line)
{
    RS_SESSION_LOCK(session);
    if (session->phase != RS_PHASE_NEEDS_INPUT)
        return;
    g_free(session->answer);
    session->answer = line ? g_utf8_make_valid(line, -1) : NULL;
    session->replied = true;
    wake(session);
}

char *rs_session_request(RsSession *session)
{
    RS_SESSION_LOCK(session);
    return g_strdup(session->request);
}

void rs_session_permit(RsSession *session, bool allowed)
{
    RS_SESSION_LOCK(session);
    if (session->phase != RS_PHASE_NEEDS_PERMISSION)
        return;
    session->allowed = allowed;
    session->replied = true;
    wake(session);
}
