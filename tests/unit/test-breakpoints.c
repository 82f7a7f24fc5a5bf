/* Each kind of breakpoint. */
#include "support/debug-run.h"

#define PREDICATES "(define-predicate n (value)) (define-predicate m (value))\n"
#define RULE                     \
    "(defrule both (:forward)\n" \
    "  if [and [n ?x]\n"         \
    "          [m ?x]]\n"        \
    "  then (print ?x))\n"
#define FACTS                                  \
    "(tell [n 1]) (tell [n 2]) (tell [n 3])\n" \
    "(tell [m 2])\n"                           \
    "(tell [m ?all])\n"                        \
    "(untell [n 1])\n"

static const char program[] = PREDICATES RULE FACTS;

typedef struct {
    const char *name;
    RsBreakpoint breakpoint;
    RsNodeType node; /* the first of this type, unless it is the root */
    const char *stops;
} Case;

static const Case cases[] = {
    {"rule",
     {RS_BREAK_RULE, "Both"},
     .stops =
         "fire both: f-2, f-4\nfire both: f-1, f-5\nfire both: f-2, f-5\nfire both: f-3, f-5\n"},
    {"condition",
     {RS_BREAK_RULE, "both", .condition = "(and (> ?x 1) (neq ?X 3))"},
     .stops = "fire both: f-2, f-4\nfire both: f-2, f-5\n"},
    {"arithmetic",
     {RS_BREAK_RULE, "both", .condition = "(= (mod (+ ?x 2) 3) 0)"},
     .stops = "fire both: f-1, f-5\n"},
    {"infix", {RS_BREAK_RULE, "both", .condition = "?x < 1.5"}, .stops = "fire both: f-1, f-5\n"},
    {"hit-count",
     {RS_BREAK_RULE, "both", .condition = "?x = 2", .from_hit = 2},
     .stops = "fire both: f-2, f-5\n"},
    {"disabled", {RS_BREAK_RULE, "both", .disabled = true}, .stops = ""},
    {"node",
     {RS_BREAK_NODE, .condition = "(= ?x 3)"},
     RS_NODE_TYPE_JOIN,
     "join 6: f-3 arrives on the left\njoin 6: f-3 joins f-5\n"},
    {"form-line", {RS_BREAK_LINE, "test.joshua", .line = 7}, .stops = "(tell [m 2])\n"},
    {"condition-line",
     {RS_BREAK_LINE, "test.joshua", .line = 4, .condition = "(unbound ?x)"},
     .stops = "match 5: f-5 [m ?all] matches\n"},
    {"action-line",
     {RS_BREAK_LINE, "test.joshua", .line = 5, .from_hit = 4},
     .stops = "fire both: f-3, f-5\n"},
    {"fact-added", {RS_BREAK_FACT_ADDED, "[m 7]"}, .stops = "add f-5 [m ?all]\n"},
    {"fact-condition",
     {RS_BREAK_FACT_ADDED, "[n ?v]", .condition = "(>= ?v 3)"},
     .stops = "add f-3 [n 3]\n"},
    {"fact-removed", {RS_BREAK_FACT_REMOVED, "[n ?]"}, .stops = "remove f-1 [n 1]\n"},
    {"first-full",
     {RS_BREAK_FIRST_FULL},
     .stops = "match 5: f-5 [m ?all] matches\njoin 6: f-1 joins f-5\n"},
    {"any-full",
     {RS_BREAK_ANY_FULL},
     RS_NODE_TYPE_JOIN,
     "join 6: f-1 joins f-5\njoin 6: f-2 joins f-5\njoin 6: f-3 joins f-5\n"},
    {"token-count",
     {RS_BREAK_TOKEN_COUNT, .count = 3},
     RS_NODE_TYPE_JOIN,
     "join 6: f-2 joins f-5\n"},
};

static char *stops_in_reverse(RsSession *session)
{
    GString *stops = g_string_new(NULL);
    for (RsCursor cursor = {DEBUG_END};
         rs_session_step(session, &cursor, RS_GRAIN_BREAKPOINT, RS_DIRECTION_BACKWARD);) {
        g_autoptr(RsEventInfo) event = rs_session_event(session, cursor.step);
        g_autoptr(RsBreakpointsInfo) list = rs_session_breakpoints(session, cursor.step);
        g_assert_true(list->breakpoints[0].stops_here);
        g_string_prepend(g_string_prepend_c(stops, '\n'), event->text);
    }
    return g_string_free(stops, FALSE);
}

/* It is set after the run and found in reverse, and then survives a restart with an edit. */
static void test_case(const void *data)
{
    const Case *self = data;
    g_autoptr(RsSession) session = debug_run(program);
    RsBreakpoint breakpoint = self->breakpoint;
    breakpoint.node = self->node != RS_NODE_TYPE_ROOT ? debug_node(session, self->node) : 0;
    g_assert_cmpuint(rs_session_add_breakpoint(session, &breakpoint, NULL), ==, 1);
    assert_text(stops_in_reverse(session), self->stops);

    g_autoptr(RsSession) restarted =
        debug_open(PREDICATES ";; Two new\n;; lines.\n" RULE "\n" FACTS);
    rs_session_copy_breakpoints(restarted, session);
    assert_text(debug_stops(restarted), self->stops);
}

static void test_node_is_found_again(void)
{
    g_autoptr(RsSession) session = debug_run(program);
    RsBreakpoint breakpoint = {RS_BREAK_TOKEN_COUNT, .node = debug_node(session, RS_NODE_TYPE_JOIN),
                               .count = 1};
    rs_session_add_breakpoint(session, &breakpoint, NULL);
    g_autoptr(RsSession) restarted = debug_open(
        PREDICATES "(defrule other (:forward) if [and [n ?a] [n ?b]] then nil)" RULE FACTS);
    rs_session_copy_breakpoints(restarted, session);
    g_autofree char *stops = debug_stops(restarted);
    assert_matches(stops, "join *: f-2 joins f-4\n");
}

static void test_run_stops_at_the_hit(void)
{
    g_autoptr(RsSession) session =
        debug_open("(deftemplate c (slot n) (slot tag)) (deffacts f (c (n 0)))"
                   "(defrule up ?f <- (c (n ?n)) => (modify ?f (n (+ ?n 1))))");
    rs_session_run_definitions(session);
    debug_await(session, RS_PHASE_PAUSED);
    g_assert_cmpuint(rs_session_add_breakpoint(
                         session, &(RsBreakpoint){RS_BREAK_FACT_ADDED, "(c (n 40))"}, NULL),
                     >, 0);
    rs_session_run(session, RS_GRAIN_BREAKPOINT);
    debug_await(session, RS_PHASE_PAUSED);
    g_assert_cmpuint(rs_session_status(session).firings, ==, 40);
}

static void test_bad_breakpoints(void)
{
    static const RsBreakpoint bad[] = {
        {RS_BREAK_FACT_ADDED, "[n 1"},
        {RS_BREAK_NODE, .node = 999},
        {RS_BREAK_RULE, "both", .condition = "(> ?x 1"},
        {RS_BREAK_RULE, "both", .condition = "(launch ?x)"},
        {RS_BREAK_RULE, "both", .condition = "(> ?x)"},
        {RS_BREAK_RULE, "both", .condition = "(> (sqrt ?x) 2)"},
        {RS_BREAK_RULE, "both", .condition = "()"},
        {RS_BREAK_RULE, "both", .condition = "(and (> ?x 1) (eq ?misspelt a))"},
    };
    g_autoptr(RsSession) session = debug_run(program);
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_cmpuint(rs_session_add_breakpoint(session, &bad[i], &error), ==, 0);
        g_assert_nonnull(error);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/breakpoints/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/breakpoints/node-is-found-again", test_node_is_found_again);
    g_test_add_func("/breakpoints/run-stops-at-the-hit", test_run_stops_at_the_hit);
    g_test_add_func("/breakpoints/bad", test_bad_breakpoints);
    return g_test_run();
}
