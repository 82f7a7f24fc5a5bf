/* Very large rules work, or are refused whole. */
#include "support/debug-run.h"

static void assert_rule_refused(const char *before, const char *part, int n, const char *after,
                                const char *message)
{
    g_autoptr(GString) program =
        g_string_new("(define-predicate p (&rest r))(defrule r (:forward) if ");
    g_string_append(program, before);
    for (int i = 0; i < n; i++)
        g_string_append(program, part);
    g_string_append_printf(program, "%s then nil)", after);
    g_autoptr(RsSession) session = debug_open(program->str);
    rs_session_run_to_end(session);
    rs_session_wait(session, -1);
    g_autoptr(RsProblemInfo) problem = rs_session_problem(session, 0);
    g_assert_cmpstr(problem->message, ==, message);
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    g_assert_cmpuint(network->n_nodes, ==, 2);
}

static void test_rule_limits(void)
{
    assert_rule_refused("[and", " [p 1]", 1001, "]", "rule r passes the limit of 1000 conditions");
    assert_rule_refused("[and", " [or [p 1] [p 2]]", 40, "]",
                        "rule r passes the limit of 10000 branches from expanding `or`");
    assert_rule_refused("[p", " 1", 2001, "]",
                        "rule r passes the limit of 2000 parts in one pattern");
}

static void test_long_rule(void)
{
    g_autoptr(GString) program = g_string_new("(defrule r (or (a) (b))");
    for (int i = 0; i < 900; i++)
        g_string_append(program, " (c)");
    g_string_append(program, " => (printout t fired)) (deffacts start (a) (b) (c))");
    g_autoptr(RsSession) session = debug_run(program->str);
    assert_text(debug_output(session, DEBUG_END), "firedfired");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rule-size/limits", test_rule_limits);
    g_test_add_func("/rule-size/long-rule", test_long_rule);
    return g_test_run();
}
