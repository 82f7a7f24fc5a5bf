/* Readers ask about a history while the engine extends it. CI runs this under ThreadSanitizer. */
#include "support/debug-run.h"

#include <pthread.h>
#include <retescope/debug/replay.h>

#define N_READERS 3
#define N_ROUNDS 60

typedef struct {
    const char *text;
    const char *pattern;
} Program;

static const Program programs[] = {
    {"(define-predicate n (x)) (define-predicate m (x))"
     "(defrule both (:forward) if [and [n ?x] [m ?x]] then (format t \"~a \" ?x))"
     "(tell [m ?all])"
     "(loop for i from 0 do (tell `[n ,i]) (untell `[n ,(- i 5)]))",
     "[n ?x]"},
    {"(deftemplate c (slot n)) (deffacts f (c (n 0)) (stop -1))"
     "(defrule both ?f <- (c (n ?x)) (not (stop ?x)) => (printout t ?x) (modify ?f (n (+ ?x 1))))",
     "(c (n ?x))"},
};

typedef struct {
    RsSession *session;
    const Program *program;
    guint32 seed;
} Reader;

/* A step's state never changes, however far the engine has gone on since. */
static void read_step(RsSession *session, RsCursor cursor)
{
    g_autofree char *facts = debug_facts(session, cursor.step);
    g_autoptr(RsCountersInfo) counters = rs_session_counters(session, cursor.step);
    g_autoptr(RsEventInfo) event = rs_session_event(session, cursor.step);
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    g_assert_cmpuint(event->node, <, network->n_nodes);
    rs_info_unref(rs_session_moment(session, cursor));
    rs_info_unref(rs_session_unification(session, cursor));
    rs_info_unref(rs_session_memory(session, event->node, RS_MEMORY_LEFT, cursor.step));
    rs_info_unref(rs_session_token(session, event->token, cursor.step));
    rs_info_unref(rs_session_output(session, 0, cursor.step, 100));
    rs_info_unref(rs_session_live_counters(session));
    rs_info_unref(rs_session_loop(session, cursor.step));
    assert_text(debug_facts(session, cursor.step), facts);
    g_autoptr(RsCountersInfo) again = rs_session_counters(session, cursor.step);
    g_assert_cmpmem(&again->joins, sizeof again->joins, &counters->joins, sizeof counters->joins);
}

static void *read_history(void *data)
{
    const Reader *reader = data;
    RsSession *session = reader->session;
    g_autoptr(GRand) rand = g_rand_new_with_seed(reader->seed);
    for (int round = 0; round < N_ROUNDS; round++) {
        RsCursor cursor = {
            (RsStep)g_rand_int_range(rand, 0, (int)rs_session_status(session).last_step + 1)};
        read_step(session, cursor);
        if (round % 20 == 10) {
            RsBreakpoint breakpoint = {RS_BREAK_FACT_ADDED, reader->program->pattern,
                                       .condition = "?x = 3"};
            uint32_t id = rs_session_add_breakpoint(session, &breakpoint, NULL);
            g_assert_cmpuint(id, >, 0);
            rs_session_step(session, &cursor, RS_GRAIN_BREAKPOINT, RS_DIRECTION_BACKWARD);
            rs_session_remove_breakpoint(session, id);
            rs_session_pause(session);
            rs_session_run_to_end(session);
        }
    }
    return NULL;
}

static void test_readers(const void *program)
{
    g_autoptr(RsSession) session = debug_open_with(((const Program *)program)->text,
                                                   (RsSessionOptions){.history_budget = 24 << 20});
    rs_session_run_definitions(session);
    debug_await(session, RS_PHASE_PAUSED);
    rs_session_run_to_end(session);
    while (rs_session_status(session).firings == 0)
        g_usleep(1000);

    Reader readers[N_READERS];
    pthread_t threads[N_READERS];
    for (guint32 i = 0; i < N_READERS; i++) {
        readers[i] = (Reader){session, program, i};
        g_assert_cmpint(pthread_create(&threads[i], NULL, read_history, &readers[i]), ==, 0);
    }
    rs_session_unref(rs_session_branch(session, 50, NULL));
    for (int i = 0; i < N_READERS; i++)
        pthread_join(threads[i], NULL);
    g_assert_cmpuint(rs_session_status(session).firings, >, 0);
    g_assert_cmpuint(rs_session_status(session).n_problems, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/threads/joshua", &programs[0], test_readers);
    g_test_add_data_func("/threads/clips", &programs[1], test_readers);
    return g_test_run();
}
