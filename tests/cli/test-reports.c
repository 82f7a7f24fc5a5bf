/* The subcommands that report on a run or on two terms. */
#include "support/cli.h"
#include "support/scratch.h"

#define FAMILY " \"$EXAMPLES/family.joshua\""

static void test_profile(void)
{
    g_autofree char *json = cli_run(0, "profile --json --compare" FAMILY);
    cli_assert_json(
        json, "$.totals",
        "[{\"matches\":{\"semi\":5,\"full\":1},\"joins\":{\"semi\":2,\"full\":2},\"firings\":4}]");
    cli_assert_json(json, "$.nodes[*].id", "[10,7,4,11,3,9,5,2,6,8]");
    cli_assert_json(json, "$.forced_totals.matches", "[{\"semi\":0,\"full\":6}]");

    cli_expect(0, "profile" FAMILY, "*Matches  5 semi, 1 full (83% semi)\n*");
    cli_expect(0, "profile --dispatch full" FAMILY, "*Matches  0 semi, 6 full\n*");
    cli_expect(0, "profile --csv" FAMILY, "*,[ancestor eve ?anyone],family.joshua:*");
    cli_expect(1, "profile --limit 2" FAMILY, "*Firings  2\n*");
    cli_expect(2, "profile --csv --json" FAMILY, "*choose one*");
}

static void test_graph(void)
{
    static const struct {
        const char *name, *flags, *holds, *lacks;
    } cases[] = {
        {"all.dot", "", "grandparents", "heat"},
        {"one.dot", "--rule ROOTS --heat", "heat: full 2", "grandparents"},
        {"a.svg", "--heat --measure probes", "<title>rule: roots", "digraph"},
        {"a.pdf", "", "%PDF", "<svg"},
        {"a.png", "--rule roots", "PNG", "<svg"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *arguments =
            g_strdup_printf("graph -o %s %s" FAMILY, cases[i].name, cases[i].flags);
        cli_expect(0, arguments, "");
        g_autofree char *picture = scratch_read(cases[i].name);
        assert_holds(picture, cases[i].holds);
        g_assert_null(strstr(picture, cases[i].lacks));
    }
    cli_expect(2, "graph" FAMILY, "*-o*");
    cli_expect(2, "graph -o a.gif" FAMILY, "*.svg*");
    cli_expect(2, "graph -o a.dot --heat --measure mood" FAMILY, "*trail_pushes*");
    cli_expect(1, "graph -o a.dot --rule nobody" FAMILY, "*no rule named*");
    cli_expect(1, "graph -o missing/a.dot" FAMILY, "*missing/a.dot*");
}

static void test_why(void)
{
    cli_expect(
        0, "why --fact '[ancestor ada ?]'" FAMILY,
        "f-3 [ancestor ada cleo]: concluded by rule grandparents, at step * (*family.joshua:*)\n"
        "  with ?elder = ada, ?middle = ben, ?child = cleo\n"
        "    f-1 [parent ada ben]: told, *\n    f-2 [parent ben cleo]: told, *");
    g_autofree char *json = cli_run(0, "why --fact f-3 --json" FAMILY);
    cli_assert_json(json, "$.entries[*].origin", "[\"rule\",\"told\",\"told\"]");
    cli_assert_json(json, "$.entries[*].line", "[12,24,25]");
    cli_expect(1, "why --fact '[parent zed ?]'" FAMILY, "*[parent zed ?]*");
    cli_expect(2, "why --fact '[parent'" FAMILY, "*--fact*");
}

static void test_long_derivation(void)
{
    scratch_write("caf\xe9.clp",
                  "(deffacts f (n 0)) (defrule up (n ?n&:(< ?n 300)) => (assert (n (+ ?n 1))))");
    cli_expect(0, "why --fact '(n 300)' caf*.clp",
               "f-301 *f-102 (n 101)*--json gives all of it.\n");
    g_autofree char *json = cli_run(0, "why --fact '(n 300)' --json caf*.clp");
    cli_assert_json(json, "$.entries[300].fact", "[\"(n 0)\"]");
    cli_assert_json(json, "$.entries[0].file", "[\"caf\xef\xbf\xbd.clp\"]");
}

static void test_why_not(void)
{
    cli_expect(0, "why-not --rule roots" FAMILY,
               "Rule roots (*family.joshua:17) has fired 3 times.\n*");
    g_autofree char *json = cli_run(0, "why-not --rule ROOTS --json" FAMILY);
    cli_assert_json(json, "$.alternatives[0].conditions[*].survivors", "[2,3]");
    cli_assert_json(json, "$.findings[*].type", "[\"fired\"]");
    cli_expect(1, "why-not --rule nameless" FAMILY, "*nameless*");
    cli_expect(2, "why-not" FAMILY, "*--rule*");
}

static void test_unify(void)
{
    assert_text(cli_run(0, "unify '[P ?x 1]' '[P 2 ?x]' --apart"),
                "[P 2 1]\n?X = 2  ; left\n?X_2 = 1  ; right\n");
    assert_text(cli_run(0, "unify '?x' '?y' --where '[in ?x 1 3]'"),
                "?X\n?Y = ?X  ; right\n?X in 1..3  ; still waiting\n");
    g_autofree char *json = cli_run(1, "unify '(?x ?x)' '(1 \"a\")' --json --steps");
    cli_assert_json(json, "$.unifies", "[false]");
    cli_assert_json(json, "$.clash[1]", "[\"\\\"a\\\"\"]");
    cli_assert_json(json, "$.steps[0].kind", "[\"mark\"]");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    scratch_enter();
    g_test_add_func("/reports/profile", test_profile);
    g_test_add_func("/reports/graph", test_graph);
    g_test_add_func("/reports/why", test_why);
    g_test_add_func("/reports/long-derivation", test_long_derivation);
    g_test_add_func("/reports/why-not", test_why_not);
    g_test_add_func("/reports/unify", test_unify);
    return g_test_run();
}
