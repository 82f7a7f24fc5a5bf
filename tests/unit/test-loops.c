/* The diagnosis of rules that keep triggering each other. */
#include "support/debug-run.h"

static const char *const loops[][2] = {
    {"(deftemplate c (slot n)) (deffacts f (c (n 0)))(defrule log (declare (salience 5)) (c (n "
     "?n)) =>)(defrule up ?f <- (c (n ?n)) => (modify ?f (n (+ ?n 1))))",
     "Rule up keeps triggering itself. On each turn, rule up modifies a fact, most recently to (c "
     "(n 9)), which activates rule up again."},
    {"(defrule on (not (lit)) => (assert (lit))) (defrule off ?f <- (lit) => (retract ?f))",
     "These rules keep triggering each other: off → on → off. On each turn, rule on adds a fact, "
     "most recently (lit), which activates rule off again."},
    {"(define-predicate n (x)) (defrule grow (:forward) if [n ?x] then `[n ,(+ ?x 1)]) (tell [n "
     "0])",
     "Rule grow keeps triggering itself. On each turn, rule grow adds a fact, most recently [n "
     "19], which activates rule grow again."},
};

static void test_loops(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(loops); i++) {
        g_autoptr(RsSession) session =
            debug_open_with(loops[i][0], (RsSessionOptions){.limit = 20});
        rs_session_run_to_end(session);
        debug_await(session, RS_PHASE_FINISHED);
        g_assert_cmpuint(rs_session_status(session).firings, ==, 20);
        g_autoptr(RsLoopInfo) loop = rs_session_loop(session, DEBUG_END);
        g_assert_cmpstr(loop->text, ==, loops[i][1]);
        g_autoptr(RsProblemInfo) problem = rs_session_problem(session, 0);
        assert_holds(problem->message, loops[i][1]);
    }
}

static void test_many_firings_are_no_loop(void)
{
    g_autoptr(RsSession) session =
        debug_run("(defrule each (a ?) =>) (loop-for-count (?i 50) (assert (a ?i))) (run)");
    g_assert_cmpuint(rs_session_status(session).firings, ==, 50);
    g_assert_null(rs_session_loop(session, DEBUG_END));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/loops/named", test_loops);
    g_test_add_func("/loops/many-firings-are-no-loop", test_many_firings_are_no_loop);
    return g_test_run();
}
