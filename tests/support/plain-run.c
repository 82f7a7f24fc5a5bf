#include "support/plain-run.h"

static void collect(RsChannel channel, const char *text, size_t length, void *data)
{
    if (data && channel == RS_CHANNEL_OUTPUT)
        g_string_append_len(data, text, (gssize)length);
}

RsSession *plain_run(const char *text, const RsSessionOptions *options, GString *output)
{
    RsSession *session = rs_session_new(options);
    rs_session_set_streams(session, &(RsSessionStreams){.write = collect, .data = output});
    g_assert_true(rs_session_add_text(session, "test.joshua", text, NULL));
    rs_session_run_to_end(session);
    g_assert_cmpint(rs_session_wait(session, -1), ==, RS_PHASE_FINISHED);
    g_autoptr(RsProblemInfo) problem = rs_session_problem(session, 0);
    if (problem)
        g_error("%s\n%s", text, problem->report);
    return session;
}

char *plain_output(const char *text, const RsSessionOptions *options)
{
    GString *output = g_string_new(NULL);
    rs_session_unref(plain_run(text, options, output));
    return g_string_free(output, FALSE);
}
