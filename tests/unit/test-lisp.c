/* Runs the files in lisp/. A comment "; => TEXT" after a form gives its values as prin1 prints
 * them, and "; !! TEXT" gives the column and message of its error. Any other form must succeed. */
#include "support/lisp-world.h"
#include "test-paths.h"

static char *describe_error(RsMachine *machine, const RsSource *source, bool with_line)
{
    RsSpan span;
    g_autoptr(GError) error = rs_machine_take_error(machine, &span);
    g_assert_nonnull(error);
    RsLineColumn at = rs_source_locate(source, span.start);
    if (with_line)
        return g_strdup_printf("%u:%u: %s", at.line, at.column, error->message);
    return g_strdup_printf("; !! %u: %s", at.column, error->message);
}

static char *outcome(RsMachine *machine, const RsSource *source, RsValue value)
{
    if (value == RS_NONE)
        return describe_error(machine, source, false);
    GString *text = g_string_new("; =>");
    for (RsValue rest = rs_lisp_all_values(machine, value); rs_is_cons(rest); rest = rs_cdr(rest))
        g_assert_true(rs_lisp_print(machine, rs_car(rest), true, g_string_append_c(text, ' ')));
    g_string_replace(text, "\n", "\\n", 0);
    return g_string_free(text, FALSE);
}

static char *expectation(const char *after)
{
    after += strspn(after, " \n");
    if (!g_str_has_prefix(after, "; =>") && !g_str_has_prefix(after, "; !!"))
        return NULL;
    return g_strndup(after, strcspn(after, "\n"));
}

static void run_file(const char *name, bool collect_always)
{
    g_autofree char *path = g_build_filename(RS_SOURCE_DIR, "tests", "unit", "lisp", name, NULL);
    g_autofree char *text = rs_text_load(path, NULL, NULL, NULL);
    g_assert_nonnull(text);
    g_autoptr(RsSource) source = rs_source_new(1, name, text);
    g_auto(World) world = world_new();
    if (collect_always)
        rs_heap_collect_always(world.heap);
    RsHeapScope outer = rs_heap_enter(world.heap);
    for (RsReadCursor cursor = {source, 0};; rs_heap_safepoint(world.heap)) {
        g_autoptr(RsSpans) spans = rs_spans_new(world.heap);
        RsValue form;
        RsSpan span;
        RsReadResult read = rs_lisp_read(world.machine, &cursor, spans, &form, &span);
        if (read == RS_READ_END)
            break;
        g_assert_cmpint(read, ==, RS_READ_FORM);
        g_autofree char *got =
            outcome(world.machine, source, rs_lisp_evaluate(world.lisp, form, spans, span));
        g_autofree char *wanted = expectation(text + cursor.offset);
        if (wanted != NULL ? strcmp(got, wanted) != 0 : g_str_has_prefix(got, "; !!")) {
            g_printerr("%s:%u: got %s\n", name, rs_source_locate(source, span.end).line, got);
            g_test_fail();
        }
        g_assert_true(world.machine->top == world.machine->base);
    }
    rs_heap_leave(world.heap, outer);
}

static void test_file(const void *name)
{
    run_file(name, true);
}

static void test_sizes(void)
{
    run_file("sizes.lisp", false);
}

static void test_reader_errors(void)
{
    static const char *const cases[][2] = {
        {"(a\n (b c)", "1:1: this ( is never closed"},
        {"(a [b c)]", "1:8: this ) does not match the [ at line 1, column 4"},
        {"(é \"abc", "1:4: this string is never closed"},
        {"(f \"two\nlines\" \"a)\n(g \"b\")", "2:8: this string is never closed"},
        {"#| a #| b |#", "1:1: this #| comment is never closed"},
        {")", "1:1: this bracket closes nothing"},
        {"(a ')", "1:5: a form is missing before this bracket"},
        {"[]", "1:1: a predication needs the name of a predicate"},
        {"[p ?1]", "1:4: a logic variable is ? and then a symbol, or ? and then a space"},
        {"??x", "1:1: a logic variable is ? and then a symbol, or ? and then a space"},
        {"?(a)", "1:1: a logic variable is ? and then a symbol, or ? and then a space"},
        {"[p ,x]", "1:4: a comma makes sense only inside a backquote"},
        {"(a . b c)", "1:8: only one item may follow a dot"},
        {"(. a)", "1:2: a dot belongs just before the last item of a list"},
        {"99999999999999999999", "1:1: this number does not fit in 64 bits"},
        {"1/0", "1:1: this ratio divides by zero"},
        {"#.(a)", "1:1: the syntax #. is not supported"},
        {"a b", "1:3: only one form is expected here"},
        {"(print “a”)", "1:8: this is a typographic quote (U+201C), as word processors and web "
                        "pages use; type a straight \" instead"},
        {"(a\u00a0b)", "1:3: this is a non-breaking space (U+00A0), as word processors and web "
                       "pages use; type an ordinary space"},
    };
    g_auto(World) world = world_new();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(RsSource) source = rs_source_new(1, "text", cases[i][0]);
        g_assert_cmphex(rs_lisp_read_only(world.machine, source, NULL), ==, RS_NONE);
        g_autofree char *got = describe_error(world.machine, source, true);
        g_assert_cmpstr(got, ==, cases[i][1]);
    }
}

static RsFunction *compile(const World *world, const char *text, const char *first,
                           const char *second)
{
    RsValue names[] = {rs_lisp_symbol(world->lisp, first), rs_lisp_symbol(world->lisp, second)};
    return rs_lisp_compile_function(world->lisp, world_read(world, text), NULL, (RsSpan){0}, RS_NIL,
                                    names, 2);
}

static void test_functions_of_logic_variables(void)
{
    g_auto(World) world = world_new();
    const RsFunction *one = compile(&world, "(when (> ?x 1) (- ?x ?y))", "x", "y");
    const RsFunction *renamed = compile(&world, "(when (> ?a 1) (- ?a ?b))", "a", "b");
    g_assert_true(rs_function_equal(one, renamed));
    g_assert_false(rs_function_equal(one, compile(&world, "(when (> ?x 1) (- ?x ?y))", "y", "x")));
    g_assert_cmphex(rs_call(world.machine, one, (RsValue[]){rs_fixnum(5), rs_fixnum(2)}, 2), ==,
                    rs_fixnum(3));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/lisp/forms", "forms.lisp", test_file);
    g_test_add_data_func("/lisp/library", "library.lisp", test_file);
    g_test_add_data_func("/lisp/format", "format.lisp", test_file);
    g_test_add_data_func("/lisp/printer", "printer.lisp", test_file);
    g_test_add_data_func("/lisp/types", "types.lisp", test_file);
    g_test_add_data_func("/lisp/logic", "logic.lisp", test_file);
    g_test_add_data_func("/lisp/errors", "errors.lisp", test_file);
    g_test_add_func("/lisp/sizes", test_sizes);
    g_test_add_func("/lisp/reader-errors", test_reader_errors);
    g_test_add_func("/lisp/functions-of-logic-variables", test_functions_of_logic_variables);
    return g_test_run();
}
