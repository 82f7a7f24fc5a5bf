/* The profiler. */
#include "diagram/profile-tables.h"
#include "support/model-program.h"
#include "support/plain-run.h"
#include "test-paths.h"

#include <string.h>

#define FAMILY RS_SOURCE_DIR "/data/examples/family.joshua"

static const RsSessionOptions recorded = {.history = true, .replayable = true};

/* With no history it is profiled as it runs. */
static RsSession *run(const char *name, const char *text, RsSessionOptions options)
{
    RsSession *session = rs_session_new(&options);
    g_assert_true(rs_session_add_text(session, name, text, NULL));
    if (!options.history)
        rs_session_start_profiling(session);
    rs_session_run_to_end(session);
    rs_session_wait(session, -1);
    return session;
}

static RsProfileInfo *profile_of(const char *name, const char *text)
{
    g_autoptr(RsSession) session = run(name, text, (RsSessionOptions){0});
    g_assert_cmpuint(rs_session_status(session).n_problems, ==, 0);
    return rs_session_profile(session, NULL, NULL);
}

static const RsAdviceInfo *find_advice(const RsProfileInfo *profile, RsAdviceType type)
{
    for (guint i = 0; i < profile->n_advice; i++)
        if (profile->advice[i].type == type)
            return &profile->advice[i];
    return NULL;
}

static void assert_same_blame(const RsProfileInfo *a, const RsProfileInfo *b)
{
    g_assert_cmpuint(a->n_blame, ==, b->n_blame);
    for (guint i = 0; i < a->n_blame; i++) {
        g_assert_cmpuint(a->blame[i].node, ==, b->blame[i].node);
        g_assert_cmpstr(a->blame[i].text, ==, b->blame[i].text);
        g_assert_cmpuint(a->blame[i].work, ==, b->blame[i].work);
    }
}

/* The engine's counters, and a history read in two parts, must tell the same story. */
static void assert_history_agrees(const char *name, const char *text, bool force_full)
{
    RsSessionOptions options = {.limit = 300, .force_full = force_full};
    g_autoptr(RsSession) counted = run(name, text, options);
    options.history = true;
    g_autoptr(RsSession) session = run(name, text, options);
    RsStep end = rs_session_status(session).last_step;
    g_autoptr(RsProfileInfo) live = rs_session_profile(counted, NULL, NULL);
    g_autoptr(RsProfileInfo) all = rs_session_profile(session, &(RsStepRange){0, end}, NULL);
    g_autoptr(RsProfileInfo) early = rs_session_profile(session, &(RsStepRange){0, end / 2}, NULL);
    g_autoptr(RsProfileInfo) late = rs_session_profile(session, &(RsStepRange){end / 2, end}, NULL);
    for (RsNodeId id = 1; id < live->network->n_nodes; id++) {
        const uint64_t *a = early->nodes[id].of, *b = late->nodes[id].of,
                       *whole = live->nodes[id].of;
        for (RsMeasure measure = 0; measure < RS_MEASURE_TOKENS; measure++)
            g_assert_cmpuint(a[measure] + b[measure], ==, whole[measure]);
        g_assert_cmpuint(a[RS_MEASURE_FIRINGS] + b[RS_MEASURE_FIRINGS], ==,
                         whole[RS_MEASURE_FIRINGS]);
        g_assert_cmpuint(b[RS_MEASURE_TOKENS], ==, whole[RS_MEASURE_TOKENS]);
        if (live->network->nodes[id].type != RS_NODE_TYPE_RULE)
            g_assert_cmpuint(MAX(a[RS_MEASURE_PEAK], b[RS_MEASURE_PEAK]), ==,
                             whole[RS_MEASURE_PEAK]);
    }
    assert_same_blame(live, all);

    g_autoptr(RsCountersInfo) counters = rs_session_counters(session, end);
    RsPathCounts plotted = {0};
    for (guint i = 0; i < all->n_slices; i++) {
        plotted.semi += all->slices[i].semi;
        plotted.full += all->slices[i].full;
    }
    g_assert_cmpuint(plotted.semi, ==, counters->matches.semi + counters->joins.semi);
    g_assert_cmpuint(plotted.full, ==, live->matches.full + live->joins.full);
    g_assert_cmpuint(live->total.of[RS_MEASURE_FIRINGS], ==, counters->firings);
}

static void test_history_agrees_with_counters(void)
{
    for (guint32 seed = 1; seed <= (g_test_thorough() ? 3000 : 100); seed++) {
        g_autoptr(Program) program = program_new_random(seed);
        g_autofree char *text = program_to_joshua(program);
        g_test_message("seed %u", seed);
        assert_history_agrees("random.joshua", text, seed % 4 == 0);
    }
}

static void test_clips_history_agrees(void)
{
    const char *text = "(deffacts start (n 1) (n 2) (n 3) (n 4))"
                       "(defrule least ?f <- (n ?x) (not (n ?y&:(< ?y ?x))) (exists (n ?))"
                       "  => (retract ?f))";
    assert_history_agrees("least.clp", text, false);
    assert_history_agrees("least.clp", text, true);
}

static const char likes[] =
    "(define-predicate likes (who what)) (define-predicate sells (shop what))\n"
    "(define-predicate open (shop))\n"
    "(defrule buys (:forward) if [and [likes ?who ?what] [sells ?shop ?what]] then nil)\n"
    "(defrule trades (:forward) if [and [sells ?shop ?what] [open ?shop]] then nil)\n"
    "(tell [likes ann (tea ?kind)])\n"
    "(tell [likes bob ?anything])\n"
    "(tell [likes cy cake])\n"
    "(dolist (what '(cake jam (tea green))) (tell `[sells deli ,what])) (tell [open deli])";

static void test_blame(void)
{
    g_autoptr(RsProfileInfo) profile = profile_of("dir/likes.joshua", likes);
    g_assert_cmpuint(profile->matches.full, ==, 2);
    g_assert_cmpuint(profile->rules[1].of[RS_MEASURE_FIRINGS], ==, 5);
    g_assert_cmpuint(profile->rules[2].of[RS_MEASURE_FULL], ==, 0);
    g_assert_cmpuint(profile->n_blame, ==, 4);
    const RsBlameInfo *worst = &profile->blame[0];
    g_assert_cmpint(profile->network->nodes[worst->node].type, ==, RS_NODE_TYPE_JOIN);
    g_assert_cmpstr(worst->text, ==, "[likes bob ?anything]");
    g_assert_cmpstr(worst->where, ==, "likes.joshua:6");
    g_assert_cmpuint(worst->dispatches, ==, 3);
}

/* Taking the advice must do just what it promised. */
static void test_advice_to_declare(void)
{
    g_autoptr(RsProfileInfo) before = profile_of("likes.joshua", likes);
    const RsAdviceInfo *advice = find_advice(before, RS_ADVICE_DECLARE_GROUND);
    g_assert_nonnull(strstr(advice->text, "for sells, open."));
    g_assert_cmpuint(advice->n_nodes, ==, 3);

    g_autoptr(GString) text = g_string_new(likes);
    g_string_replace(text, "(shop what)",
                     "(shop what) (no-variables-in-data-mixin default-predicate-model)", 1);
    g_string_replace(text, "(shop)", "(shop) (no-variables-in-data-mixin default-predicate-model)",
                     1);
    g_autoptr(RsProfileInfo) after = profile_of("likes.joshua", text->str);
    g_assert_null(find_advice(after, RS_ADVICE_DECLARE_GROUND));
    uint64_t promised = 0;
    for (guint i = 0; i < advice->n_nodes; i++) {
        g_assert_true(after->network->nodes[advice->nodes[i]].semi_only);
        promised += before->nodes[advice->nodes[i]].program.full;
    }
    g_assert_cmpuint(before->total.program.saved, ==, 0);
    g_assert_cmpuint(after->total.program.saved, ==, promised);
}

static RsProfileInfo *profile_of_rules(const char *rules)
{
    g_autofree char *text = g_strconcat(
        rules, "(loop-for-count (?i 10) (assert (a ?i) (b ?i) (link ?i ?i)))",
        "(loop-for-count (?i 10) (retract (assert (tick ?i)))) (assert (phase go)) (run)", NULL);
    return profile_of("rules.clp", text);
}

static void test_advice_on_cross_products(void)
{
    g_autoptr(RsProfileInfo) bad = profile_of_rules("(defrule r (a ?x) (b ?y) (link ?x ?y) =>)");
    const RsAdviceInfo *advice = find_advice(bad, RS_ADVICE_CROSS_PRODUCT);
    g_assert_nonnull(strstr(advice->text, "(b ?y)"));
    g_assert_nonnull(strstr(advice->evidence, "100 pairs"));
    g_autoptr(RsProfileInfo) good =
        profile_of_rules("(defrule r (phase go) (a ?x) (link ?x ?y) (b ?y) (b ?z&~?y) =>)");
    g_assert_cmpuint(good->n_advice, ==, 0);
}

static void test_advice_on_unused_tokens(void)
{
    g_autoptr(RsProfileInfo) bad = profile_of_rules("(defrule r (tick ?t) (a ?x) (phase ?x) =>)");
    g_assert_nonnull(strstr(find_advice(bad, RS_ADVICE_UNUSED_TOKENS)->evidence, "at least 100"));
    g_autoptr(RsProfileInfo) good = profile_of_rules("(defrule r (a ?x) (phase ?x) (tick ?t) =>)");
    g_assert_null(find_advice(good, RS_ADVICE_UNUSED_TOKENS));
}

static void test_advice_to_reorder(void)
{
    g_autoptr(RsProfileInfo) apart = profile_of_rules("(defrule r (a ?x) (link ?x ?y) =>)"
                                                      "(defrule s (b ?q) (link ?p ?q) (a ?p) =>)");
    const RsAdviceInfo *advice = find_advice(apart, RS_ADVICE_REORDER);
    g_assert_nonnull(strstr(advice->text, "(a ?x) and then (link ?x ?y): r, s."));
    g_autoptr(RsProfileInfo) shared = profile_of_rules("(defrule r (a ?x) (link ?x ?y) =>)"
                                                       "(defrule s (a ?p) (link ?p ?q) (b ?q) =>)");
    g_assert_null(find_advice(shared, RS_ADVICE_REORDER));
    g_assert_cmpuint(shared->network->nodes[advice->nodes[0]].n_rules, ==, 2);
    /* The same patterns, but joined on other fields. */
    g_autoptr(RsProfileInfo) unlike = profile_of_rules("(defrule r (a ?x) (link ?x ?y) =>)"
                                                       "(defrule s (link ?p ?q) (a ?q) =>)");
    g_assert_null(find_advice(unlike, RS_ADVICE_REORDER));
}

static void assert_compares(RsSession *session)
{
    g_autoptr(RsProfileInfo) first = rs_session_profile(session, NULL, NULL);
    g_autoptr(RsProfileInfo) dispatched = NULL;
    g_autoptr(RsProfileInfo) forced = NULL;
    rs_session_compare(session, &dispatched, &forced, NULL);
    g_assert_cmpuint(first->matches.semi, >, 0);
    g_assert_cmpuint(dispatched->matches.semi, ==, first->matches.semi);
    g_assert_cmpuint(dispatched->joins.full, ==, first->joins.full);
    g_assert_cmpuint(forced->matches.semi + forced->joins.semi, ==, 0);
    g_assert_cmpuint(forced->matches.full, ==, first->matches.semi + first->matches.full);
    g_assert_cmpuint(forced->total.of[RS_MEASURE_FIRINGS], ==, first->total.of[RS_MEASURE_FIRINGS]);
}

static void test_compare(void)
{
    g_autoptr(RsSession) finished = plain_run(likes, &recorded, NULL);
    assert_compares(finished);

    g_autoptr(RsSession) paused =
        rs_session_new(&(RsSessionOptions){.history = true, .interactive = true});
    rs_session_add_text(paused, "endless.joshua",
                        "(define-predicate n (x)) (tell [n 0])"
                        "(defrule next (:forward) if [n ?x] then (tell `[n ,(1+ ?x)]))",
                        NULL);
    rs_session_run_gates(paused, 50);
    rs_session_wait(paused, -1);
    assert_compares(paused);
}

static void test_csv_is_safe_in_a_spreadsheet(void)
{
    static const RsTableColumn columns[] = {{"a"}, {"b"}, {"c"}};
    g_autoptr(RsTable) table = rs_table_new("t", columns, G_N_ELEMENTS(columns));
    rs_table_add_row(table, (RsRowSubject){0});
    rs_table_add_text(table, " \t=1+1");
    rs_table_add_text(table, "@say \"a,\nb\"");
    rs_table_add_quotient(table, RS_CELL_RATIO, 1, 0);
    g_autoptr(GPtrArray) tables = g_ptr_array_new();
    g_ptr_array_add(tables, table);
    g_autoptr(GString) csv = g_string_new(NULL);
    rs_tables_write_csv(tables, csv);
    g_assert_cmpstr(csv->str, ==, "table,a,b,c\nt,'=1+1,\"'@say \"\"a, b\"\"\",\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/profile/history", test_history_agrees_with_counters);
    g_test_add_func("/profile/blame", test_blame);
    g_test_add_func("/profile/csv", test_csv_is_safe_in_a_spreadsheet);
    g_test_add_func("/profile/declare", test_advice_to_declare);
    g_test_add_func("/profile/compare", test_compare);
    g_test_add_func("/profile/clips-history", test_clips_history_agrees);
    g_test_add_func("/profile/cross-product", test_advice_on_cross_products);
    g_test_add_func("/profile/unused-tokens", test_advice_on_unused_tokens);
    g_test_add_func("/profile/reorder", test_advice_to_reorder);
    return g_test_run();
}
