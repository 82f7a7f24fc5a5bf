/* The installed interface, in both languages. */
#include "support/debug-run.h"

#include <pthread.h>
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

static void test_one_fact_is_one_form(void)
{
    g_autoptr(RsRuntime) runtime = rs_runtime_new("clips");
    g_autoptr(GString) seen = g_string_new(NULL);
    rs_runtime_set_output(runtime, collect_output, seen);
    g_assert_false(rs_runtime_tell(runtime, "(p 1))(printout t hi"));
    assert_holds(rs_runtime_error(runtime), "parenthesis too many");
    g_assert_true(rs_runtime_tell(runtime, "(p 2) ; a comment"));
    g_assert_true(rs_runtime_query(runtime, "(p ?x)", collect_args, seen));
    g_assert_cmpstr(seen->str, ==, "1:2 ");
}

static void test_segments(void)
{
    static const char *const cases[][2] = {
        {"(p 9 $?)", ""},
        {"(p ?x $?)", "1:1 1:4 "},
        {"(p $? ?last)", "1:1 1:4 "},
        {"(p $?front 3 $?back)", "0:(1 2) 0:(1) "},
        {"(p ?x $? ?x)", "1:1 "},
        {"(box (items $?same ?) (more $?same))", "0:(a b) "},
        {"(box (items $? ?x $?) (more ?x $?))", "3:a "},
    };
    g_autoptr(RsRuntime) runtime = rs_runtime_new("clips");
    g_assert_true(rs_runtime_evaluate(
        runtime, "(deftemplate box (multislot items) (multislot more))"
                 "(assert (p 1 2 3 1) (p 4) (p) (box (items a b c) (more a b)))"));
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) seen = g_string_new(NULL);
        g_assert_true(rs_runtime_query(runtime, cases[i][0], collect_args, seen));
        g_assert_cmpstr(seen->str, ==, cases[i][1]);
    }
    g_assert_false(rs_runtime_query(runtime, "(p $? $? $? $? $? 0)", collect_args, NULL));
}

static void test_stream_of_facts_keeps_nothing(void)
{
    g_autoptr(RsRuntime) runtime = rs_runtime_new("clips");
    g_assert_true(rs_runtime_evaluate(runtime, "(defrule drop ?f <- (p $?) => (retract ?f))"));
    for (int i = 0; i < 20000; i++) {
        g_autofree char *fact = g_strdup_printf("(p s%d \"%d\")", i, i);
        g_assert_true(rs_runtime_tell(runtime, fact) && rs_runtime_evaluate(runtime, "(run)"));
    }
    g_assert_true(rs_runtime_evaluate(runtime, "(mem-used)"));
    g_assert_cmpint(g_ascii_strtoll(rs_runtime_result(runtime), NULL, 10), <, 8 << 20);
}

static void assert_too_much(const char *language, const char *first, const char *each,
                            const char *each_end, const char *last)
{
    g_autoptr(GString) text = g_string_new(first);
    for (int i = 0; i < 999; i++)
        g_string_append(text, each);
    for (int i = 0; i < 999; i++)
        g_string_append(text, each_end);
    g_string_append(text, last);
    g_autoptr(RsRuntime) runtime = rs_runtime_new(language);
    g_assert_false(rs_runtime_evaluate(runtime, text->str));
    g_assert_true(rs_runtime_evaluate(runtime, "(+ 1 2)"));
}

static void *go_too_deep(void *unused)
{
    assert_too_much("clips", "", "(+ 1 1 ", ")", "");
    assert_too_much("joshua", "", "(+ 1 1 ", ")", "");
    assert_too_much("clips", "(defrule r", " (p)", "", " =>) (assert (p))");
    assert_too_much("joshua", "(define-predicate p ()) (defrule r (:forward) if [and", " [p]", "",
                    "] then t) (tell [p])");
    return NULL;
}

static void test_small_stack(void)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 128 << 10);
    pthread_t thread;
    g_assert_cmpint(pthread_create(&thread, &attributes, go_too_deep, NULL), ==, 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/embedding/joshua", &dialects[0], test_dialect);
    g_test_add_data_func("/embedding/clips", &dialects[1], test_dialect);
    g_test_add_func("/embedding/guards", test_guards);
    g_test_add_func("/embedding/one-fact-is-one-form", test_one_fact_is_one_form);
    g_test_add_func("/embedding/segments", test_segments);
    g_test_add_func("/embedding/stream-of-facts-keeps-nothing", test_stream_of_facts_keeps_nothing);
    g_test_add_func("/embedding/small-stack", test_small_stack);
    return g_test_run();
}
