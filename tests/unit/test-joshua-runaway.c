/* Backward chaining that never ends, in the ways whose depth at the end depends on the build. */
#include "support/cli.h"
#include "support/scratch.h"

typedef struct {
    const char *path;
    const char *rule;
    const char *error;
} Case;

static const Case cases[] = {
    {"/joshua/runaway/no-goal-repeats", "if [and (unify ?m (- ?n 1)) [p ?m]] then [p ?n]",
     "runaway.joshua:2:1: backward chaining is * goals deep: does rule r recurse without end?\n*"},
    {"/joshua/runaway/through-lisp", "if (ask* [p ?n] (succeed)) then [p ?n]",
     "runaway.joshua:2:*: *recurs*"},
};

static void test_case(const void *data)
{
    const Case *one = data;
    g_autofree char *text = g_strdup_printf(
        "(define-predicate p (n))\n(defrule r (:backward) %s)\n(ask* [p 0])\n", one->rule);
    scratch_write("runaway.joshua", text);
    cli_expect(1, "run runaway.joshua", one->error);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    scratch_enter();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].path, &cases[i], test_case);
    return g_test_run();
}
