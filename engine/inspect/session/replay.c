/* New sessions that repeat an old one. */
#include "inspect/session/worker.h"

#include <retescope/debug/breakpoint.h>
#include <retescope/debug/replay.h>

void rs_session_queue(RsSession *session, RsJournalEntry entry)
{
    session->polls_often |= entry.kind == RS_JOURNAL_INTERRUPT;
    rs_journal_queue(&session->journal, entry);
}

RsSession *rs_session_rerun(RsSession *session, const RsSessionOptions *options)
{
    RS_SESSION_LOCK(session);
    RsSessionOptions same_language = *options;
    same_language.language = rs_session_language(session);
    RsSession *copy = rs_session_new(&same_language);
    for (uint32_t number = 1; number <= session->n_program_sources; number++) {
        const RsSource *source = rs_sources_get(session->sources, number);
        rs_session_add_text(copy, source->name, source->text, NULL);
    }
    for (unsigned i = 0; i < session->journal.entries->len; i++) {
        RsJournalEntry entry = g_array_index(session->journal.entries, RsJournalEntry, i);
        if (entry.bytes)
            g_bytes_ref(entry.bytes);
        rs_session_queue(copy, entry);
    }
    copy->replaying = true;
    return copy;
}

RsSession *rs_session_branch(RsSession *session, RsStep step, const char *command)
{
    RsSession *branch = rs_session_rerun(session, &session->options);
    rs_session_copy_breakpoints(branch, session);
    branch->command = command ? g_utf8_make_valid(command, -1) : NULL;
    RsStep last = rs_session_status(session).last_step;
    rs_session_order(branch, (RsOrder){RS_ORDER_BRANCH, .step = MIN(step, last)});
    return branch;
}
