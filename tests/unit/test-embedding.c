/* The installed interface, in both languages. */
#include "support/debug-run.h"

#include <retescope/retescope.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsRuntime, rs_runtime_free)

static void twice(RsArgs *args, void *data)
{
    if (rs_args_type(args, 0) == RS_ARG_INTEGER)
        rs_args_return_integer(args, 2 * rs_args_integer(args, 0));
    else
        rs_args_fail(args, "twice wants an integer");
}

static void collect_args(RsArgs *args, void *out)
{
    for (size_t i = 0; i < rs_args_count(args); i++)
        g_string_append_printf(out, "%d:%s ", rs_args_type(args, i), rs_args_text(args, i));
}

static void collect_output(const char *text, size_t length, void *out)
{
    g_string_append_len(out, text, (gssize)length);
}

static void interrupt(RsArgs *args, void *runtime)
{
    g_assert_false(rs_runtime_evaluate(runtime, "1"));
    assert_holds(rs_runtime_error(runtime), "busy");
    rs_runtime_interrupt(runtime);
}

typedef struct {
    const char *language;
    const char *rules;
    const char *fact;
    const char *run;
    const char *pattern;
    const char *endless;
} Dialect;

static const Dialect dialects[] = {
    {"joshua",
     "(define-predicate in (n)) (define-predicate out (n text other))"
     "(defrule r (:forward) if [in ?n] then [and (princ \"fired \") `[out ,(twice ?n) \"a b\" 0]])",
     "[in 21]", "nil", "[out ?n ?text ?]", "(progn (stop) (loop))"},
    {"clips",
     "(deftemplate out (slot n) (slot text) (slot other))"
     "(defrule r (in ?n) => (printout t \"fired \") (assert (out (n (twice ?n)) (text \"a b\"))))",
     "(in 21)", "(run)", "(out (n ?n) (text ?text))", "(progn (stop) (while TRUE do))"},
};

static void test_dialect(const void *data)
{
    const Dialect *dialect = data;
    g_autoptr(RsRuntime) runtime = rs_runtime_new(dialect->language);
    g_autoptr(GString) seen = g_string_new(NULL);
    rs_runtime_set_output(runtime, collect_output, seen);
    g_assert_true(rs_runtime_define(runtime, "twice", 1, 1, twice, NULL));
    g_assert_true(rs_runtime_define(runtime, "stop", 0, 0, interrupt, runtime));
    g_assert_true(rs_runtime_evaluate(runtime, dialect->rules));

    g_assert_false(rs_runtime_evaluate(runtime, "(twice 1)\n (twice \"x\")"));
    assert_holds(rs_runtime_error(runtime), "text:2:2: twice wants an integer");
    g_assert_false(rs_runtime_evaluate(runtime, "(twice 1 2)"));
    g_assert_false(rs_runtime_evaluate(runtime, "(twice"));
    g_assert_false(rs_runtime_load(runtime, "no such file"));
    assert_holds(rs_runtime_error(runtime), "no such file");
    g_assert_false(rs_runtime_evaluate(runtime, dialect->endless));
    assert_holds(rs_runtime_error(runtime), "interrupted");

    g_assert_true(rs_runtime_evaluate(runtime, "(twice 4)"));
    g_assert_cmpstr(rs_runtime_result(runtime), ==, "8");
    g_assert_cmpstr(rs_runtime_error(runtime), ==, "");
    g_assert_true(rs_runtime_tell(runtime, dialect->fact));
    g_assert_true(rs_runtime_evaluate(runtime, dialect->run));
    g_assert_true(rs_runtime_query(runtime, dialect->pattern, collect_args, seen));
    g_assert_cmpstr(seen->str, ==, "fired 1:42 4:a b ");
}

static void test_guards(void)
{
    g_assert_null(rs_runtime_new("cobol"));
    g_autoptr(RsRuntime) runtime = rs_runtime_new("clips");
    g_assert_false(rs_runtime_define(runtime, "f", 2, 1, twice, NULL));
    g_assert_false(rs_runtime_evaluate(runtime, "(system \"true\")"));
    rs_runtime_allow_system(runtime, true);
    g_assert_true(rs_runtime_evaluate(runtime, "(system \"true\")"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/embedding/joshua", &dialects[0], test_dialect);
    g_test_add_data_func("/embedding/clips", &dialects[1], test_dialect);
    g_test_add_func("/embedding/guards", test_guards);
    return g_test_run();
}
