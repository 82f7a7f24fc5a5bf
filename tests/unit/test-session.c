/* Running a session, and stepping through it. */
#include "support/debug-run.h"
#include "support/plugs.h"

static void test_opening_stops_before_facts(void)
{
    const char *const programs[] = {plugs, "(deffacts f (a 1)) (defrule r (a ?) =>)"};
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++) {
        g_autoptr(RsSession) session = debug_open(programs[i]);
        rs_session_run_definitions(session);
        debug_await(session, RS_PHASE_PAUSED);
        g_autoptr(RsNetworkInfo) network = rs_session_network(session);
        g_assert_cmpuint(network->n_rules, ==, 2);
        assert_text(debug_facts(session, DEBUG_END), "");
    }
}

static void test_grains(void)
{
    g_autoptr(RsSession) session = debug_open(plugs);
    RsCursor cursor = {0};
    g_assert_true(debug_step(session, &cursor, RS_GRAIN_ASSERTION, RS_DIRECTION_FORWARD));
    /* The engine has gone no further than it had to. */
    assert_text(debug_facts(session, DEBUG_END), "[fits lamp round]\n");
    g_assert_true(debug_step(session, &cursor, RS_GRAIN_FIRING, RS_DIRECTION_FORWARD));
    g_assert_cmpuint(rs_session_status(session).firings, ==, 1);
    assert_text(debug_output(session, cursor.step), "");
    RsStep first = cursor.step;
    g_assert_true(debug_step(session, &cursor, RS_GRAIN_FIRING, RS_DIRECTION_FORWARD));
    g_assert_false(debug_step(session, &cursor, RS_GRAIN_FIRING, RS_DIRECTION_FORWARD));
    g_assert_cmpuint(cursor.step, ==, rs_session_status(session).last_step);

    for (int i = 0; i < 2; i++)
        g_assert_true(debug_step(session, &cursor, RS_GRAIN_FIRING, RS_DIRECTION_BACKWARD));
    g_assert_cmpuint(cursor.step, ==, first);
    g_assert_true(debug_step(session, &cursor, RS_GRAIN_ASSERTION, RS_DIRECTION_BACKWARD));
    assert_text(debug_facts(session, cursor.step - 1), "[fits lamp round]\n[fits adapter ?any]\n");
    g_assert_false(debug_step(session, &cursor, RS_GRAIN_FIRING, RS_DIRECTION_BACKWARD));
    g_assert_cmpuint(cursor.step, ==, 0);
}

static void test_error_keeps_history(void)
{
    g_autoptr(RsSession) session =
        debug_run("(define-predicate p (x))\n(tell [p 1])\n  (car 5)\n(tell [p 2])");
    g_autoptr(RsProblemInfo) problem = rs_session_problem(session, 0);
    g_assert_true(g_str_has_prefix(problem->report, "test.joshua:3:3: "));
    g_assert_cmpuint(problem->step, ==, rs_session_status(session).last_step);
    g_assert_cmpint(rs_session_status(session).exit_status, ==, 1);
    debug_submit(session, "(tell [p 3])");
    assert_text(debug_facts(session, DEBUG_END), "[p 1]\n[p 3]\n");
}

static void test_console_between_firings(void)
{
    g_autoptr(RsSession) session = debug_open("(deffacts f (a 1) (a 2) (a 3))"
                                              "(defrule r (a ?x) => (printout t ?x crlf))");
    g_assert_true(debug_step(session, &(RsCursor){0}, RS_GRAIN_FIRING, RS_DIRECTION_FORWARD));
    debug_submit(session, "(retract 2)");
    debug_submit(session, "(+ 1 1)");
    rs_session_run_to_end(session);
    debug_await(session, RS_PHASE_FINISHED);
    assert_text(debug_output(session, DEBUG_END), "3\n(retract 2)\n(+ 1 1)\n2\n1\n");
}

static void test_form_goes_on_after_a_command(void)
{
    g_autoptr(RsSession) session = debug_open("(defrule r (a ?) =>) (assert (a 1) (a 2))\n(run)");
    g_assert_true(debug_step(session, &(RsCursor){0}, RS_GRAIN_FIRING, RS_DIRECTION_FORWARD));
    debug_submit(session, "(assert (b))");
    rs_session_run_to_end(session);
    debug_await(session, RS_PHASE_FINISHED);
    g_autoptr(RsMomentInfo) during =
        rs_session_moment(session, (RsCursor){debug_find(session, "f-3")});
    g_assert_cmpuint(during->form.source, ==, 2);
    g_autoptr(RsMomentInfo) after =
        rs_session_moment(session, (RsCursor){debug_find(session, "fire r: f-1")});
    g_assert_cmpuint(after->form.source, ==, 1);
    g_assert_cmpuint(after->form.line, ==, 2);
}

static const char *const endless[] = {
    ";joshua\n(loop) (print 'next)",
    ";joshua\n(defun f () (handler-case (loop) (error () (f)))) (f) (print 'next)",
    "(while TRUE do) (printout t NEXT)",
    "(defrule again ?f <- (a) => (retract ?f) (assert (a))) (assert (a)) (run) (printout t NEXT)",
};

static void test_pause_and_interrupt(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(endless); i++) {
        g_autoptr(RsSession) session = debug_open(endless[i]);
        rs_session_run_to_end(session);
        g_assert_cmpint(rs_session_wait(session, 20), ==, RS_PHASE_RUNNING);
        /* On a busy machine the loop may not have begun yet. */
        while (rs_session_status(session).last_step < (i == 3 ? 100 : 1 + (i == 1)))
            g_usleep(1000);
        rs_session_pause(session);
        debug_await(session, RS_PHASE_PAUSED);
        rs_session_interrupt(session);
        debug_await(session, RS_PHASE_PAUSED);
        g_autoptr(RsProblemInfo) problem = rs_session_problem(session, 0);
        g_assert_cmpstr(problem->message, ==, "interrupted");
        rs_session_run_to_end(session);
        debug_await(session, RS_PHASE_FINISHED);
        g_autofree char *output = debug_output(session, DEBUG_END);
        assert_holds(output, "NEXT");
    }
}

static void test_budget(void)
{
    g_autoptr(RsSession) session =
        debug_open_with("(deffacts f (n 0)) (defrule up ?f <- (n ?n&:(< ?n 60000)) => (retract ?f) "
                        "(assert (n (+ ?n 1))))"
                        "(defrule done (n 60000) => (printout t done))",
                        (RsSessionOptions){.history_budget = 8 << 20});
    rs_session_run_to_end(session);
    debug_await(session, RS_PHASE_HISTORY_FULL);
    RsSessionStatus full = rs_session_status(session);
    g_assert_cmpuint(full.firings, >, 0);
    g_autofree char *facts = debug_facts(session, full.last_step / 2);

    rs_session_stop_recording(session);
    debug_await(session, RS_PHASE_FINISHED);
    g_assert_cmpuint(rs_session_status(session).last_step, ==, full.last_step);
    g_autoptr(RsCountersInfo) live = rs_session_live_counters(session);
    g_assert_cmpuint(live->firings, ==, 60001);
    assert_text(debug_facts(session, full.last_step / 2), facts);
    assert_text(debug_output(session, DEBUG_END), "done");
}

static void count_call(RsSession *session, void *data)
{
    ++*(int *)data;
}

static void test_watch(void)
{
    g_autoptr(RsSession) session = debug_open(plugs);
    int calls = 0;
    rs_session_watch(session, count_call, &calls);
    rs_session_run_to_end(session);
    while (calls == 0)
        g_main_context_iteration(NULL, TRUE);
    g_assert_cmpint(rs_session_status(session).phase, ==, RS_PHASE_FINISHED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/session/opening-stops-before-facts", test_opening_stops_before_facts);
    g_test_add_func("/session/grains", test_grains);
    g_test_add_func("/session/error-keeps-history", test_error_keeps_history);
    g_test_add_func("/session/console-between-firings", test_console_between_firings);
    g_test_add_func("/session/form-goes-on-after-a-command", test_form_goes_on_after_a_command);
    g_test_add_func("/session/pause-and-interrupt", test_pause_and_interrupt);
    g_test_add_func("/session/budget", test_budget);
    g_test_add_func("/session/watch", test_watch);
    return g_test_run();
}
