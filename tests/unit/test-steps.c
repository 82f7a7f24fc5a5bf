/* What a step shows: its sentence, memories, unification and lists. */
#include "support/debug-run.h"
#include "support/plugs.h"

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

static void test_long_token(void)
{
    g_autoptr(RsSession) session =
        debug_run("(defrule r (p ?a ?b) (q ?c ?d) (q ?e ?f) (q ?g ?h) (q ?i ?) (q $?) (z) =>)"
                  "(assert (p 1 2) (q 3 4) (z)) (run)");
    assert_text(narration(session, "fire r"),
                "Rule r fires on (f-1, 5 more, f-3), with …, ?b = 2, ?c = 3, ?d = 4, ?e = 3, ?f = "
                "4, ?g = 3, ?h = 4, ?i = 3.");
}

static void test_output_leads_to_its_rule(void)
{
    g_autoptr(RsSession) session = debug_run("(reset)\n(defrule r => (printout t inside)) (run)");
    RsStep firing = debug_find(session, "fire r");
    g_autoptr(RsEventInfo) inside = rs_session_event(session, firing + 1);
    g_assert_cmpint(inside->type, ==, RS_EVENT_TYPE_OUTPUT);
    g_assert_cmpuint(inside->node, ==, debug_node(session, RS_NODE_TYPE_RULE));
    g_assert_cmpuint(inside->place.line, ==, 2);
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

static void test_unbound_key(void)
{
    g_autoptr(RsSession) session =
        debug_run("(define-predicate p (a))"
                  "(defrule r (:forward) if [and [p ?x] [p ?x]] then nil) (tell [p ?any])");
    g_autoptr(RsUnificationInfo) view =
        rs_session_unification(session, (RsCursor){debug_find(session, "f-1 joins f-1"), 2});
    assert_text(marked(view->left), "<?x> unbound");
}

static void test_node_keeps_its_first_rules_words(void)
{
    g_autoptr(RsSession) session = debug_run("(defrule first (a ?x) =>) (defrule second (a ?y) =>)"
                                             "(undefrule first) (assert (a 1))");
    g_autofree char *text = narration(session, "matches");
    assert_matches(text, "*matches (a ?x) at *The new token has ?x = 1.");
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

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/steps/narration", test_narration);
    g_test_add_func("/steps/long-token", test_long_token);
    g_test_add_func("/steps/output-leads-to-its-rule", test_output_leads_to_its_rule);
    g_test_add_func("/steps/procedure", test_procedure);
    g_test_add_func("/steps/negation", test_negation);
    g_test_add_func("/steps/buckets", test_buckets);
    g_test_add_func("/steps/clash", test_clash);
    g_test_add_func("/steps/self-join", test_self_join);
    g_test_add_func("/steps/unbound-key", test_unbound_key);
    g_test_add_func("/steps/node-keeps-its-first-rules-words",
                    test_node_keeps_its_first_rules_words);
    g_test_add_func("/steps/filter", test_filter);
    return g_test_run();
}
