#include "support/debug-run.h"

RsSession *debug_open_with(const char *text, RsSessionOptions options)
{
    options.history = options.interactive = true;
    RsSession *session = rs_session_new(&options);
    bool is_joshua =
        g_str_has_prefix(text, "(define-predicate") || g_str_has_prefix(text, ";joshua");
    g_assert_true(rs_session_add_text(session, is_joshua ? "test.joshua" : "test.clp", text, NULL));
    return session;
}

RsSession *debug_open(const char *text)
{
    return debug_open_with(text, (RsSessionOptions){0});
}

RsSession *debug_run(const char *text)
{
    RsSession *session = debug_open(text);
    rs_session_run_to_end(session);
    debug_await(session, RS_PHASE_FINISHED);
    return session;
}

void debug_submit(RsSession *session, const char *command)
{
    RsPhase phase = rs_session_status(session).phase;
    g_assert_true(rs_session_submit(session, command));
    debug_await(session, phase);
}

bool debug_step(RsSession *session, RsCursor *cursor, RsGrain grain, RsDirection direction)
{
    while (!rs_session_step(session, cursor, grain, direction)) {
        if (direction == RS_DIRECTION_BACKWARD ||
            rs_session_status(session).phase != RS_PHASE_PAUSED)
            return false;
        rs_session_run(session, grain);
        g_assert_cmpint(rs_session_wait(session, 60000), !=, RS_PHASE_RUNNING);
    }
    return true;
}

char *debug_stops(RsSession *session)
{
    GString *stops = g_string_new(NULL);
    for (RsCursor cursor = {0};
         debug_step(session, &cursor, RS_GRAIN_BREAKPOINT, RS_DIRECTION_FORWARD);) {
        g_autoptr(RsEventInfo) event = rs_session_event(session, cursor.step);
        g_string_append_printf(stops, "%s\n", event->text);
    }
    return g_string_free(stops, FALSE);
}

RsStep debug_find(RsSession *session, const char *text)
{
    for (RsStep step = 1; step <= rs_session_status(session).last_step; step++) {
        g_autoptr(RsEventInfo) event = rs_session_event(session, step);
        if (strstr(event->text, text))
            return step;
    }
    g_error("no event says “%s”", text);
}

RsNodeId debug_node(RsSession *session, RsNodeType type)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    for (RsNodeId id = 1; id < network->n_nodes; id++)
        if (network->nodes[id].type == type)
            return id;
    g_error("there is no %s node", rs_node_type_name(type));
}

char *debug_facts(RsSession *session, RsStep step)
{
    g_autoptr(GArray) ids = rs_session_list(session, &(RsListQuery){RS_LIST_FACTS, step}, NULL);
    GString *facts = g_string_new(NULL);
    for (unsigned i = 0; i < ids->len; i++) {
        g_autoptr(RsFactInfo) fact = rs_session_fact(session, g_array_index(ids, RsStep, i), step);
        g_string_append_printf(facts, "%s\n", fact->text);
    }
    return g_string_free(facts, FALSE);
}

char *debug_output(RsSession *session, RsStep step)
{
    g_autoptr(RsOutputInfo) output = rs_session_output(session, 0, step, G_MAXSIZE);
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < output->n_pieces; i++)
        g_string_append(text, output->pieces[i].text);
    return g_string_free(text, FALSE);
}
