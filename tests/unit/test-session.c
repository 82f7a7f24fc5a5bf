/* Running a session, stepping through it, and what each step shows. */
#include "support/debug-run.h"

static const char plugs[] = "(define-predicate fits (plug socket))\n"
                            "(define-predicate live (socket))\n"
                            "(defrule power (:forward)\n"
                            "  if [and [fits ?plug ?socket]\n"
                            "          [live ?socket]]\n"
                            "  then (format t \"~a~%\" ?plug))\n"
                            "(tell [fits lamp round])\n"
                            "(tell [fits adapter ?any])\n"
                            "(tell [live round])\n";

static char *narration(RsSession *session, const char *event)
{
    g_autoptr(RsMomentInfo) moment =
        rs_session_moment(session, (RsCursor){debug_find(session, event)});
    return g_strdup(moment->narration);
}

static char *marked(RsMarkedTerm term)
{
    return g_strdup_printf("%.*s<%.*s>%s", (int)term.mark_start, term.text,
                           (int)(term.mark_end - term.mark_start), term.text + term.mark_start,
                           term.text + term.mark_end);
}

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

static void test_narration(void)
{
    g_autoptr(RsSession) session = debug_run(plugs);
    g_autofree char *told = narration(session, "add f-2");
    assert_holds(told, "f-2 [fits adapter ?any] is told");
    assert_holds(told, "must take the full path");
    g_autofree char *semi = narration(session, "f-1 joins f-3");
    assert_holds(semi, "on the semi path: both have ?socket = round.");
    g_autofree char *full = narration(session, "f-2 joins f-3");
    assert_holds(full, "?socket is unbound on the left, so join");
    assert_holds(full, "?plug = adapter, ?socket = round. It is ground");
}

static void test_procedure(void)
{
    g_autoptr(RsSession) session = debug_run(
        "(define-predicate p (a b))"
        "(defrule r (:forward) if [and [p ?n ?name] (> ?n 1)] then nil) (tell [p 1 one])");
    g_autofree char *text = narration(session, "fails");
    assert_holds(text, "runs (> ?n 1) with ?n = 1. It fails");
}

static void test_negation(void)
{
    g_autoptr(RsSession) session = debug_run("(defrule idle (job ?j) (not (done ?j)) =>)"
                                             "(assert (job 1)) (assert (done 1)) (retract 2)");
    RsNodeId node = debug_node(session, RS_NODE_TYPE_NOT);
    RsStep blocked = debug_find(session, "is held by");
    g_autoptr(RsEventInfo) event = rs_session_event(session, blocked);
    g_assert_cmpuint(rs_session_blocker(session, node, event->left, blocked - 1), ==, 0);
    g_autoptr(RsTokenInfo) blocker =
        rs_session_token(session, rs_session_blocker(session, node, event->left, blocked), blocked);
    g_assert_cmpstr(blocker->facts[0].text, ==, "(done 1)");
    g_assert_cmpuint(rs_session_blocker(session, node, event->left, DEBUG_END), ==, 0);
    g_autofree char *text = narration(session, "is held by");
    assert_holds(text, "so it blocks f-1 (job 1)");
}

static void test_buckets(void)
{
    g_autoptr(RsSession) session = debug_run(plugs);
    debug_submit(session, "(tell [fits fan round])");
    RsNodeId join = debug_node(session, RS_NODE_TYPE_JOIN);
    g_autoptr(RsMemoryInfo) memory = rs_session_memory(session, join, RS_MEMORY_LEFT, DEBUG_END);
    g_assert_cmpstr(memory->key, ==, "?socket");
    g_assert_cmpuint(memory->n_buckets, ==, 2);
    g_assert_cmpuint(memory->buckets[0].n_tokens, ==, 2);
    g_assert_true(memory->buckets[1].open);
    assert_text(rs_session_bucket_title(session, join, RS_MEMORY_LEFT, memory->tokens[1]),
                "?socket = round");
    assert_text(rs_session_bucket_title(session, join, RS_MEMORY_LEFT, memory->tokens[2]),
                "?socket unbound");

    debug_submit(
        session,
        "(tell [fits a (pins 2 ?x)]) (tell [fits b (pins 3 ?x)]) (tell [fits c (pins 2 ?y)])");
    g_autoptr(RsMemoryInfo) later = rs_session_memory(session, join, RS_MEMORY_LEFT, DEBUG_END);
    g_assert_cmpuint(later->n_buckets, ==, 4);
    g_assert_cmpuint(later->buckets[2].n_tokens, ==, 2);
    assert_text(rs_session_bucket_title(session, join, RS_MEMORY_LEFT, later->tokens[3]),
                "?socket = (pins 2 *)");
}

static void test_clash(void)
{
    g_autoptr(RsSession) session = debug_run("(define-predicate p (a b c d))"
                                             "(defrule r (:forward) if [p a ?c (f b) ?c] then nil)"
                                             "(tell [p ?x c (f ?x) c])");
    RsCursor cursor = {debug_find(session, "fails")};
    g_autoptr(RsUnificationInfo) view = rs_session_unification(session, cursor);
    g_assert_cmpint(view->verdict, ==, RS_VERDICT_FAILURE);
    assert_text(marked(view->left), "[p a ?c (f <b>) ?c]");
    assert_text(marked(view->right), "[p ?x c (f <?x>) c]");
    g_assert_cmpstr(view->clash_left, ==, "b");
    g_assert_cmpstr(view->clash_right, ==, "a");
    g_assert_cmpuint(view->n_trail, ==, 3);
    g_assert_false(view->trail[1].undone);

    cursor.move = view->n_moves;
    g_autoptr(RsUnificationInfo) unwound = rs_session_unification(session, cursor);
    g_assert_true(unwound->trail[0].is_mark && unwound->trail[1].undone &&
                  unwound->trail[2].undone);
}

/* One match node feeds both sides, and each side has its own names. */
static void test_self_join(void)
{
    g_autoptr(RsSession) session = debug_run(
        "(define-predicate p (a b)) (defrule r (:forward) if [and [p ?x ?y] [p ?y ?z]] then nil)"
        "(tell [p 1 2]) (tell [p 2 3]) (tell [p (f ?v) 1]) (tell [p 0 (f 5)])");
    g_autoptr(RsUnificationInfo) semi =
        rs_session_unification(session, (RsCursor){debug_find(session, "f-1 joins f-2"), 1});
    assert_text(marked(semi->left), "?x = 1, <?y = 2>");
    assert_text(marked(semi->right), "<?y = 2>, ?z = 3");
    g_autoptr(RsUnificationInfo) full =
        rs_session_unification(session, (RsCursor){debug_find(session, "f-4 joins f-3"), 2});
    assert_text(marked(full->left), "?x = 0, ?y = <(f 5)>");
    assert_text(marked(full->right), "?y = <(f ?v)>, ?z = 1");
}

static void test_filter(void)
{
    g_autoptr(RsSession) session = debug_run(plugs);
    RsListQuery query = {RS_LIST_FACTS, DEBUG_END, .filter = " ROUND  fits"};
    g_autoptr(GArray) facts = rs_session_list(session, &query, NULL);
    g_assert_cmpuint(facts->len, ==, 1);
    g_assert_cmpuint(g_array_index(facts, RsStep, 0), ==, debug_find(session, "add f-1"));

    query = (RsListQuery){RS_LIST_EVENTS, DEBUG_END, .types = 1 << RS_EVENT_TYPE_FIRING,
                          .filter = "f-2"};
    g_autoptr(GArray) events = rs_session_list(session, &query, NULL);
    g_assert_cmpuint(events->len, ==, 1);
    g_assert_null(rs_session_list(session, &query, &(int){1}));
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
    g_test_add_func("/session/narration", test_narration);
    g_test_add_func("/session/procedure", test_procedure);
    g_test_add_func("/session/negation", test_negation);
    g_test_add_func("/session/buckets", test_buckets);
    g_test_add_func("/session/clash", test_clash);
    g_test_add_func("/session/self-join", test_self_join);
    g_test_add_func("/session/filter", test_filter);
    g_test_add_func("/session/error-keeps-history", test_error_keeps_history);
    g_test_add_func("/session/console-between-firings", test_console_between_firings);
    g_test_add_func("/session/pause-and-interrupt", test_pause_and_interrupt);
    g_test_add_func("/session/budget", test_budget);
    g_test_add_func("/session/watch", test_watch);
    return g_test_run();
}
