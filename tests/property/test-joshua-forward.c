/* Random forward programs against a naive matcher and SWI-Prolog. Run with -m slow for many more.
 */
#include "support/naive-matcher.h"
#include "support/plain-run.h"
#include "support/seeds.h"
#include "support/transcript.h"

#include <retescope/debug/network.h>
#include <retescope/debug/why.h>

static void test_naive_matcher(void)
{
    guint compared = 0;
    for (guint32 seed = 0; seed < n_seeds(400); seed++) {
        g_autoptr(Program) program = program_new_random(seed);
        g_autoptr(NaiveResult) expected = naive_run(program);
        if (!expected)
            continue;
        g_autofree char *text = program_to_joshua(program);
        g_autofree char *automatic = plain_output(text, &(RsSessionOptions){.history = seed % 2});
        g_autofree char *full = plain_output(text, &(RsSessionOptions){.force_full = true});
        transcript_assert_same(text, automatic, expected->transcript, true);
        transcript_assert_same(text, full, automatic, false);
        compared += strstr(automatic, "\nR") != NULL;
    }
    g_assert_cmpuint(compared, >, n_seeds(400) / 2);
}

static void test_forward_prolog(void)
{
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) script = g_string_new(NULL);
    for (guint32 seed = 0; seed < n_seeds(200); seed++) {
        g_autoptr(Program) program = program_new_random(G_MAXINT32 - seed);
        g_autoptr(NaiveResult) small_enough = naive_run(program);
        if (!small_enough)
            continue;
        g_autofree char *prolog = program_to_prolog(program);
        g_string_append_printf(script, "%s:- writeln('==').\n", prolog);
        g_ptr_array_add(texts, program_to_joshua(program));
    }
    g_auto(GStrv) expected = transcripts_from_prolog(script->str);
    for (guint i = 0; expected && i < texts->len; i++) {
        g_assert_nonnull(expected[i]);
        g_autofree char *output = plain_output(texts->pdata[i], &(RsSessionOptions){0});
        transcript_assert_same(texts->pdata[i], output, expected[i], true);
    }
}

/* A condition's matches are counted once in each branch that the later `or`s make. */
static void check_survivors(const Rule *rule, const guint *expected, const RsWhyNotInfo *answer,
                            const char *text)
{
    int first_failing = -1;
    int furthest = 0;
    guint branches = answer->n_branches;
    for (guint i = 0; i < rule->n_conditions; i++) {
        uint64_t total = 0;
        branches /= rule->conditions[i].kind == CONDITION_EITHER ? 2 : 1;
        for (guint b = 0; b < answer->n_branches; b++)
            total += answer->branches[b].conditions[i].survivors;
        if (total != (uint64_t)expected[i] * branches)
            g_error("%s\ncondition %u of %s should have %u matches", text, i + 1, answer->name,
                    expected[i]);
        if (expected[i] == 0 && first_failing < 0)
            first_failing = (int)i;
    }
    for (guint b = 0; b < answer->n_branches && furthest >= 0; b++) {
        const RsBranchInfo *branch = &answer->branches[b];
        furthest = branch->first_failing < 0 ? -1 : MAX(furthest, branch->first_failing);
        g_assert_true((branch->first_failing < 0) == (branch->n_findings == 0));
        for (guint i = 0; i < branch->n_findings; i++)
            g_assert_cmpint(branch->findings[i].type, !=, RS_FINDING_ON_ITS_WAY);
    }
    g_assert_cmpint(furthest, ==, first_failing);
    g_assert_cmpint(answer->findings[0].type, ==,
                    first_failing < 0 ? RS_FINDING_FIRED : RS_FINDING_NO_MATCH);
}

/* The session runs the whole program, and is asked about the step at which a part of it ended. */
static void test_why_not(void)
{
    for (guint32 seed = 0; seed < n_seeds(200); seed++) {
        g_autoptr(Program) program = program_new_random(seed);
        g_autoptr(NaiveResult) small_enough = naive_run(program);
        if (!small_enough)
            continue;
        RsSessionOptions options = {.history = true, .force_full = seed % 4 == 0};
        g_autofree char *text = program_to_joshua(program);
        g_autoptr(RsSession) session = plain_run(text, &options, NULL);
        g_array_set_size(program->commands, program->commands->len - seed % 8);
        g_autofree char *part = program_to_joshua(program);
        g_autoptr(RsSession) shorter = plain_run(part, &options, NULL);
        g_autoptr(NaiveResult) expected = naive_run(program);
        for (guint i = 0; i < program->commands->len; i++) {
            const Command *command = &g_array_index(program->commands, Command, i);
            if (command->kind != COMMAND_DEFRULE)
                continue;
            g_autoptr(RsWhyNotInfo) answer = rs_session_why_not(
                session, command->rule + 1, rs_session_status(shorter).last_step);
            check_survivors(&program->rules[command->rule], expected->survivors[command->rule],
                            answer, part);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/joshua/forward/naive-matcher", test_naive_matcher);
    g_test_add_func("/joshua/forward/prolog", test_forward_prolog);
    g_test_add_func("/joshua/forward/why-not", test_why_not);
    return g_test_run();
}
