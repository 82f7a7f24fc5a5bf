/* The tree of a query's goals, and its trail, at a step. */
#include "support/debug-run.h"

#include <retescope/debug/why.h>

#define PREDICATES \
    "(define-predicate p (x y)) (define-predicate q (y)) (define-predicate colour (x))"

/* A line for each goal, then the trail, at the first step whose narration has these words. */
static char *goals_when(RsSession *session, const char *words)
{
    static const char *const states[] = {"trying", "answered", "exhausted", "failed"};
    for (RsStep step = 1; step <= rs_session_status(session).last_step; step++) {
        g_autoptr(RsMomentInfo) moment = rs_session_moment(session, (RsCursor){step});
        g_autoptr(RsGoalTreeInfo) tree = rs_session_goals(session, step);
        if (!strstr(moment->narration, words))
            continue;
        GString *text = g_string_new(NULL);
        for (const RsGoalInfo *goal = tree->goals; goal < tree->goals + tree->n_goals; goal++)
            g_string_append_printf(text, "%*s%s %s%s\n", (int)goal->depth, "", goal->text,
                                   states[goal->state], goal->choice_point ? " *" : "");
        for (const RsTrailEntryInfo *entry = tree->trail; entry < tree->trail + tree->n_trail;
             entry++)
            g_string_append_printf(text,
                                   entry->is_mark  ? "|"
                                   : entry->undone ? "(%s=%s)"
                                                   : "%s=%s;",
                                   entry->variable, entry->value);
        return g_string_free(text, FALSE);
    }
    return NULL;
}

static void test_goals(void)
{
    g_autoptr(RsSession) session =
        debug_run(PREDICATES "(tell [and [q 1] [q 2] [p a 2]])"
                             "(defrule r (:backward) if [and [q ?y] [p ?x ?y]] then [colour (?x)])"
                             "(ask* [colour ?c])");
    g_autofree char *failed = goals_when(session, "[p ?x 1] fails");
    g_assert_cmpstr(failed, ==,
                    "[colour ?c] trying\n [q ?y] answered *\n [p ?x 1] failed\n?c=(?x);|?y=1;");
    g_autofree char *retried = goals_when(session, "unifies with f-2");
    g_assert_cmpstr(retried, ==,
                    "[colour ?c] trying\n [q ?y] trying\n [p ?x 1] failed\n?c=(?x);(?y=1)?y=2;");
    g_autofree char *answered = goals_when(session, "The query has an answer, [colour (a)]");
    g_assert_cmpstr(answered, ==,
                    "[colour ?c] answered\n [q ?y] answered\n [p ?x 1] failed\n [p ?x 2] "
                    "answered\n?c=(?x);?y=2;?x=a;");
}

static void test_wake_ups(void)
{
    g_autoptr(RsSession) session =
        debug_run(PREDICATES "(tell [and [q 1] [q 2]]) (ask* [and [dif ?x 1] [q ?x]])");
    g_autofree char *refused = goals_when(session, "The constraint [dif 1 1] cannot hold");
    g_assert_true(g_str_has_suffix(refused, " [q ?x] trying *\n  [dif 1 1] failed\n|"));
    g_autofree char *allowed = goals_when(session, "The constraint [dif 2 1] can still hold");
    g_assert_nonnull(allowed);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/goals/tree-and-trail", test_goals);
    g_test_add_func("/goals/wake-ups", test_wake_ups);
    return g_test_run();
}
