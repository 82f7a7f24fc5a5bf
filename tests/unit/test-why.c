/* Each kind of answer to why and why-not, in both languages. */
#include "support/debug-run.h"
#include "support/plain-run.h"

#include <retescope/debug/network.h>
#include <retescope/debug/step.h>
#include <retescope/debug/why.h>
#include <string.h>

#define PREDICATES                                                                      \
    "(define-predicate p (x y)) (define-predicate q (y)) (define-predicate colour (x))" \
    "(define-predicate n (x) (ltms:ltms-predicate-model))\n"
#define TEMPLATES "(deftemplate box (slot colour) (slot size) (multislot items))\n"

static RsSession *run(const char *program)
{
    RsSessionOptions options = {.history = true, .language = strchr(program, '[') ? NULL : "clips"};
    g_autofree char *text =
        g_strconcat(strchr(program, '[') ? PREDICATES : TEMPLATES, program, NULL);
    return plain_run(text, &options, NULL);
}

static RsWhyNotInfo *why_not(RsSession *session, const char *rule, RsStep step)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    return rs_session_why_not(session, rs_network_info_find_rule(network, rule), step);
}

/* About rule r at the end: the survivors of each condition, and a finding. */
typedef struct {
    const char *name;
    const char *program;
    const char *survivors;
    RsFindingType type;
    const char *text;
} WhyNotCase;

static const WhyNotCase why_not_cases[] = {
    {"joshua/constant",
     "(defrule r (:forward) if [p ? yellow] then t) (tell [and [p 1 yelow] [p 2 red]])", "0",
     RS_FINDING_NEAR_MISS,
     "f-1 [p 1 yelow] has yelow as its y, where the rule needs yellow. Is one of them misspelt?"},
    {"joshua/join",
     "(defrule r (:forward) if [and [p ?x ?y] [q ?y]] then t) (tell [and [p 1 2] [q 3]])", "1 0",
     RS_FINDING_NEAR_MISS, "f-2 [q 3] has 3 as its y, where ?y is already 2."},
    {"joshua/open-join",
     "(defrule r (:forward) if [and [q ?y] [p ?y ?y]] then t) (tell [and [q ?any] [p (f 1) (f "
     "2)]])",
     "1 0", RS_FINDING_NEAR_MISS,
     "f-2 [p (f 1) (f 2)] has (f 2) as its y, where ?y is already (f 1)."},
    {"joshua/truth", "(defrule r (:forward) if [q 1] then t) (tell [q 1]) (unjustify [q 1])", "0",
     RS_FINDING_NEAR_MISS, "f-1 [q 1] would match, but it is unknown, and the rule needs it true."},
    {"joshua/filter", "(defrule r (:forward) if [and [p ?x ?y] (> ?y 5)] then t) (tell [p 1 2])",
     "1 0", RS_FINDING_TEST_FAILS, "(> ?y 5) fails with ?y = 2."},
    {"joshua/no-facts", "(defrule r (:forward) if [q ?] then t)", "0", RS_FINDING_NO_FACTS,
     "There are no q facts."},
    {"joshua/gone",
     "(defrule r (:forward) if [and [p ? ?y] [q ?y]] then t) (tell [q 2]) (untell [q 2]) (tell [p "
     "1 2])",
     "1 0", RS_FINDING_FACT_GONE, "f-1 [q 2] would match, but it was removed by (untell [q 2])."},
    {"joshua/fired", "(defrule r (:forward) if [q ?] then t) (tell [q 2])", "1", RS_FINDING_FIRED,
     "It has already fired on f-1, and fires only once on the same facts."},
    {"joshua/cancelled",
     "(defrule r (:forward :importance 1) if [n 1] then t)"
     "(defrule first (:forward) if [n 1] then (unjustify [n 1])) (tell [n 1])",
     "0", RS_FINDING_CANCELLED, "It was active on f-1 until f-1 [n 1] changed its truth value."},
    {"joshua/backward", "(defrule r (:backward) if t then [q 1])", "", RS_FINDING_BACKWARD,
     "It is a backward rule: it runs only when a query asks for its conclusion."},
    {"joshua/removed", "(defrule r (:forward) if [q 1] then t) (undefrule 'r)", "",
     RS_FINDING_UNDEFINED, "It has been removed or redefined."},
    {"joshua/clash-and-truth", "(defrule r (:forward) if [not [q 1]] then t) (tell [q 2])", "0",
     RS_FINDING_NEAR_MISS,
     "f-1 [q 2] has 2 as its y, where the rule needs 1. Besides, it is true, and the rule needs a "
     "fact that is false."},
    {"joshua/same-name",
     "(defrule r (:forward) if [q 1] then t) (defrule r (:forward) if [q 2] then t)", "0",
     RS_FINDING_REPLACES, "It took the place of the rule of the same name on line 2."},
    {"clips/same-name", "(defrule r (a) =>) (defrule r (b) =>)", "0", RS_FINDING_REPLACES,
     "It took the place of the rule of the same name on line 2."},
    {"clips/no-conditions", "(defrule r =>)", "", RS_FINDING_FIRED,
     "It has already fired on the empty token, and fires only once on the same facts."},

    {"clips/slot",
     "(defrule r (box (colour red|green) (size 2)) =>) (assert (box (colour blue) (size 2)) (box "
     "(colour pink) (size 3)))",
     "0", RS_FINDING_NEAR_MISS,
     "f-1 (box (colour blue) (size 2) (items)) has blue as its colour, where the rule needs "
     "red|green."},
    {"clips/join", "(defrule r (wanted ?s) (box (size ?s)) =>) (assert (wanted 1) (box (size 2)))",
     "1 0", RS_FINDING_NEAR_MISS,
     "f-2 (box (colour nil) (size 2) (items)) has 2 as its size, where ?s is already 1."},
    {"clips/string", "(defrule r (tier gold) =>) (assert (tier \"gold\"))", "0",
     RS_FINDING_NEAR_MISS,
     "f-1 (tier \"gold\") has \"gold\" as its field 1, where the rule needs gold. Only one of them "
     "is a string."},
    {"clips/segments", "(defrule r (row $? a ?x $? ?x) =>) (assert (row b a 1 c 2))", "0",
     RS_FINDING_NEAR_MISS, "f-1 (row b a 1 c 2) has 2 as its field 5, where ?x is already 1."},
    {"clips/length", "(defrule r (box (items ? ?)) =>) (assert (box (items a)))", "0",
     RS_FINDING_NEAR_MISS,
     "f-1 (box (colour nil) (size nil) (items a)) has (a) as its items, where the rule needs 2 "
     "values."},
    {"clips/constraint", "(defrule r (n ?x&:(> ?x 5)) =>) (assert (n 2))", "0",
     RS_FINDING_TEST_FAILS, "f-1 (n 2) has 2 as its field 1, which fails (> ?x 5)."},
    {"clips/first-test",
     "(defrule r (n ?x) (test (> ?x 0)) (test (> ?x 5)) =>) (assert (n 2) (n 0))", "2 1 0",
     RS_FINDING_TEST_FAILS, "(test (> ?x 5)) fails with ?x = 2."},
    {"clips/join-test",
     "(defrule r (a ?x) (b ?y) (test (< ?x ?y)) (test (= ?y 9)) =>) (assert (a 2) (b 1) (b 3))",
     "1 2 1 0", RS_FINDING_TEST_FAILS, "(test (= ?y 9)) fails with ?y = 3."},
    {"clips/test-after-not",
     "(defrule r (a ?x) (not (b ?x)) (test (> ?x 5)) =>) (assert (a 2) (a 7) (b 7))", "2 1 0",
     RS_FINDING_TEST_FAILS, "(test (> ?x 5)) fails with ?x = 2."},
    {"clips/misspelt-relation", "(defrule r (ladder ?) =>) (assert (lader up))", "0",
     RS_FINDING_NO_FACTS,
     "There are no ladder facts, but there is f-1 (lader up). Is one of the names misspelt?"},
    {"clips/blocked", "(defrule r (a ?x) (not (b ?x)) =>) (assert (b 1) (a 1))", "1 0",
     RS_FINDING_BLOCKED, "f-1 (b 1) blocks the match of f-2."},
    {"clips/blocked-by-group", "(defrule r (not (and (a ?x) (b ?x))) =>) (assert (a 1) (b 1))",
     "1 1 0", RS_FINDING_BLOCKED, "f-2 (b 1) blocks it."},
    {"clips/exists", "(defrule r (a ?x) (exists (b ?x)) =>) (assert (a 1) (b 2))", "1 0",
     RS_FINDING_NEAR_MISS, "f-2 (b 2) has 2 as its field 1, where ?x is already 1."},
    {"clips/exists-group",
     "(defrule r (a ?x) (exists (b ?x ?y) (c ?y)) =>) (assert (a 1) (b 1 2) (c 3))", "1 1 0 0",
     RS_FINDING_NEAR_MISS, "f-3 (c 3) has 3 as its field 1, where ?y is already 2."},
    {"clips/exists-test",
     "(defrule r (a ?x) (exists (b ?y) (test (> ?y ?x))) =>) (assert (a 3) (b 2))", "1 0",
     RS_FINDING_TEST_FAILS,
     "f-2 (b 2) fits the pattern, but not the tests that go with it, from (test (> ?y ?x)) on."},
    {"clips/forall", "(defrule r (forall (a ?x) (b ?x)) =>) (assert (a 1) (a 2) (b 1))", "2 1 0",
     RS_FINDING_BLOCKED, "f-2 (a 2) blocks it."},
    {"clips/further",
     "(defrule r (phase 1) (a ?x) (not (b ?x)) =>) (assert (b 1) (a 1) (phase 1)) (retract 3)",
     "0 0 0", RS_FINDING_FURTHER,
     "Earlier it got as far as condition 3, (not (b ?x)): f-1 (b 1) blocks the match of f-3, f-2."},
    {"clips/ready", "(defrule r (a) =>) (assert (a))", "1", RS_FINDING_READY,
     "It matches f-1, and is the next to fire."},
    {"clips/waiting", "(defrule r (a) =>) (defrule s (declare (salience 5)) (a) =>) (assert (a))",
     "1", RS_FINDING_WAITING,
     "It matches f-1, but is number 2 on the agenda, waiting behind s, which ranks 5 against its "
     "0."},
    {"clips/no-focus", "(defmodule B) (defrule r (a) =>) (assert (a)) (run)", "1",
     RS_FINDING_NO_FOCUS, "It matches f-1, but its module B has no focus."},
    {"clips/retracted", "(defrule r (a) =>) (assert (a)) (retract 1)", "0", RS_FINDING_CANCELLED,
     "It was active on f-1 until f-1 (a) was removed."},
    {"clips/blocked-later", "(defrule r (a) (not (b)) =>) (assert (a) (b))", "1 0",
     RS_FINDING_CANCELLED, "It was active on f-1 until f-2 (b) was added."},
};

static const RsFindingInfo *find(const RsFindingInfo *findings, uint32_t n, RsFindingType type)
{
    for (uint32_t i = 0; i < n; i++) {
        if (findings[i].type == type)
            return &findings[i];
    }
    return NULL;
}

static void test_why_not(const void *data)
{
    const WhyNotCase *test = data;
    g_autoptr(RsSession) session = run(test->program);
    g_autoptr(RsWhyNotInfo) answer = why_not(session, "r", DEBUG_END);
    g_autoptr(GString) survivors = g_string_new(NULL);
    const RsBranchInfo *branch = answer->n_branches ? answer->branches : &(RsBranchInfo){0};
    for (uint32_t i = 0; i < branch->n_conditions; i++) {
        g_string_append_printf(survivors, "%s%u", i ? " " : "",
                               (unsigned)branch->conditions[i].survivors);
        g_assert_cmpuint(branch->conditions[i].place.line, ==, 2);
    }
    g_assert_cmpstr(survivors->str, ==, test->survivors);
    const RsFindingInfo *finding = test->type >= RS_FINDING_NO_FACTS
                                       ? find(branch->findings, branch->n_findings, test->type)
                                       : find(answer->findings, answer->n_findings, test->type);
    g_assert_nonnull(finding);
    g_assert_cmpstr(finding->text, ==, test->text);

    /* Every step has an answer, even in the middle of a propagation. */
    for (RsStep step = 0; step < rs_session_status(session).last_step; step++) {
        g_autoptr(RsWhyNotInfo) earlier = why_not(session, "r", step);
        g_assert_cmpuint(earlier->n_findings, >, 0);
    }
}

static void test_removed_rule_keeps_its_firings(void)
{
    g_autoptr(RsSession) session = run("(defrule r (a ?) =>) (assert (a 1) (a 2)) (run) (clear)");
    g_autoptr(RsWhyNotInfo) answer = why_not(session, "r", DEBUG_END);
    g_assert_cmpuint(answer->firings, ==, 2);
    g_assert_cmpint(answer->findings[0].type, ==, RS_FINDING_UNDEFINED);
}

static void test_earlier_step(void)
{
    g_autoptr(RsSession) session = run("(defrule r (:forward :importance 1) if [q ?] then t)"
                                       "(defrule s (:forward) if [q ?] then t) (tell [q 1])");
    g_autoptr(RsWhyNotInfo) at_end = why_not(session, "s", DEBUG_END);
    g_autoptr(RsWhyNotInfo) before = why_not(session, "r", at_end->findings[0].step - 1);
    g_assert_cmpuint(before->firings, ==, 0);
    g_assert_cmpint(before->findings[0].type, ==, RS_FINDING_WAITING);
    g_assert_cmpuint(before->findings[0].rule, ==, at_end->rule);
    g_autoptr(RsWhyNotInfo) at_start = why_not(session, "r", 0);
    g_assert_cmpint(at_start->findings[0].type, ==, RS_FINDING_UNDEFINED);
}

static void test_overview(void)
{
    g_autoptr(RsSession) session =
        run("(defrule idle (z) (a ?) =>) (defrule done (a ?) =>) (defrule far (a ?) (y) (z) =>)"
            "(defrule near (a ?x) (a ?y) (test (> ?x ?y)) =>) (defrule next (b) =>) (assert (a 1)) "
            "(run) (assert (b) (lamp green))"
            "(defrule slip (lamp gren) =>)");
    g_autoptr(RsOverviewInfo) overview = rs_session_overview(session, DEBUG_END);
    g_autoptr(GString) text = g_string_new(NULL);
    for (const RsProgressInfo *rule = overview->rules; rule < overview->rules + overview->n_rules;
         rule++)
        g_string_append_printf(text, "%u:%u/%u%s%s%s ", rule->rule, rule->n_passed,
                               rule->n_conditions, rule->active ? "!" : "", rule->failing,
                               rule->hint);
    g_assert_cmpstr(
        text->str, ==,
        "5:1/1! 6:0/1(lamp gren)gren or green? 4:2/3(test (> ?x ?y)) 3:1/3(y) 2:1/1 1:0/2(z) ");
}

/* The whole derivation of the first fact that fits, on one line. */
typedef struct {
    const char *name;
    const char *program;
    const char *fact;
    const char *derivation;
} WhyCase;

static const WhyCase why_cases[] = {
    {"joshua/rule",
     "(defrule r (:forward) if [and [p ?x ?y] [q ?y]] then [colour ?x]) (tell [and [p red ?any] [q "
     "2]])",
     "[colour ?]", "[colour red] concluded by rule r ?x=red ?y=2 {[p red ?any] told} {[q 2] told}"},
    {"joshua/removed", "(tell [q 1]) (defrule r (:forward) if [q ?y] then (untell [q ?y]))", "f-1",
     "[q 1] told, removed by rule r"},
    {"joshua/denied", "(tell [q 1]) (defrule r (:forward) if [q 1] then [not [q 1]])",
     "[not [q 1]]", "[q 1] concluded by rule r {[q 1] told}"},
    {"joshua/second-support",
     "(defrule r (:forward) if [or [n a] [n b]] then [n c]) (tell [n a]) (ltms:assume [n b]) "
     "(unjustify [n a])",
     "[n c]", "[n c] concluded by rule r {[n b] assumed}"},
    {"joshua/lost", "(defrule r (:forward) if [n a] then [n c]) (tell [n a]) (unjustify [n a])",
     "[n c]", "[n c] lost when (unjustify [n a]) withdrew the support of f-1 [n a]"},
    {"joshua/backwards",
     "(defrule r (:forward) if [n a] then [n c]) (ltms:assume [n a]) (tell [not [n c]])", "[n a]",
     "[n a] forced by r, run backwards {[n c] told as a premise}"},
    {"clips/rule", "(defrule r (a ?x) (not (c)) => (assert (b ?x))) (assert (a 1)) (run)", "(b ?)",
     "(b 1) asserted by rule r ?x=1 {(a 1) asserted by (assert (a 1))}"},
    {"clips/deffacts", "(deffacts start (a 1)) (defrule r (a ?) =>)", "(a ?)",
     "(a 1) asserted by (reset)"},
    {"clips/modified",
     "(defrule r ?b <- (box (size 1)) => (modify ?b (size 2))) (assert (box (size 1))) (run)",
     "(box (size 1))",
     "(box (colour nil) (size 1) (items)) asserted by (assert (box (size 1))), modified by rule r"},
    {"clips/logical", "(defrule r (logical (a)) => (assert (b))) (assert (a)) (run) (retract 1)",
     "(b)",
     "(b) asserted by rule r, removed when (retract 1) took away its logical support {(a) asserted "
     "by (assert (a))}"},
};

static void append_derivation(RsSession *session, RsStep fact, RsStep step, GString *out)
{
    g_autoptr(RsWhyInfo) why = rs_session_why(session, fact, step);
    g_assert_cmpuint(why->place.line, ==, 2);
    g_string_append_printf(out, "%s %s%s%s", why->text, why->reason, why->removed ? ", " : "",
                           why->removal);
    for (uint32_t i = 0; i < why->n_bindings; i++)
        g_string_append_printf(out, " %s=%s", why->bindings[i].variable, why->bindings[i].value);
    for (uint32_t i = 0; i < why->n_supports; i++) {
        g_string_append(out, " {");
        append_derivation(session, why->supports[i], why->supports_step, out);
        g_string_append(out, "}");
    }
}

static void test_why(const void *data)
{
    const WhyCase *test = data;
    g_autoptr(RsSession) session = run(test->program);
    g_autoptr(GArray) facts = rs_session_find_facts(session, test->fact, DEBUG_END, NULL);
    g_autoptr(GString) derivation = g_string_new(NULL);
    g_assert_cmpuint(facts->len, ==, 1);
    append_derivation(session, g_array_index(facts, RsStep, 0), DEBUG_END, derivation);
    g_assert_cmpstr(derivation->str, ==, test->derivation);
}

/* The engine gets turns in the middle of the answer, which must not change for that. */
static void test_while_running(void)
{
    enum {
        STEP = 30000
    };
    g_autoptr(RsSession) session =
        debug_open_with("(deftemplate c (slot n)) (deffacts f (c (n 0)) (goal -1))"
                        "(defrule count ?f <- (c (n ?x)) => (modify ?f (n (+ ?x 1))))"
                        "(defrule r (c (n ?x)) (goal ?y) (test (< ?x ?y)) =>)",
                        (RsSessionOptions){.history_budget = 64 << 20});
    rs_session_run_to_end(session);
    while (rs_session_status(session).last_step < STEP)
        g_thread_yield();
    g_autoptr(RsWhyNotInfo) counted = why_not(session, "count", STEP);
    g_autoptr(RsWhyNotInfo) running = why_not(session, "r", STEP);
    rs_session_pause(session);
    g_autoptr(RsWhyNotInfo) recounted = why_not(session, "count", STEP);
    g_autoptr(RsWhyNotInfo) paused = why_not(session, "r", STEP);
    g_assert_cmpuint(counted->firings, >, 1000);
    g_assert_cmpuint(counted->firings, ==, recounted->firings);
    g_assert_cmpuint(running->branches->n_findings, >, 0);
    g_assert_cmpstr(running->branches->findings->text, ==, paused->branches->findings->text);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(why_not_cases); i++) {
        g_autofree char *path = g_strconcat("/why-not/", why_not_cases[i].name, NULL);
        g_test_add_data_func(path, &why_not_cases[i], test_why_not);
    }
    g_test_add_func("/why-not/joshua/earlier-step", test_earlier_step);
    g_test_add_func("/why-not/clips/removed-rule-keeps-its-firings",
                    test_removed_rule_keeps_its_firings);
    for (size_t i = 0; i < G_N_ELEMENTS(why_cases); i++) {
        g_autofree char *path = g_strconcat("/why/", why_cases[i].name, NULL);
        g_test_add_data_func(path, &why_cases[i], test_why);
    }
    g_test_add_func("/why-not/while-running", test_while_running);
    g_test_add_func("/why-not/overview", test_overview);
    return g_test_run();
}
