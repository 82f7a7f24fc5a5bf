/* No data may crash the Lisp, or keep it from being stopped. With -m slow the data is much larger.
 */
#include "support/lisp-world.h"

enum {
    SAMPLES = 40, /* for each number of arguments, where there are more combinations than that */
    MOST_ARGUMENTS = 4,
};

/* The host lets code run for a number of polls, and then stops it. */
static bool has_patience(void *data)
{
    return --*(int *)data > 0;
}

static RsValue evaluate(World *world, RsValue form, int patience)
{
    world->machine->host = (RsHost){.data = &patience, .poll = has_patience};
    RsValue value = rs_lisp_evaluate(world->lisp, form, NULL, (RsSpan){0});
    world->machine->host = (RsHost){0};
    g_assert_true((value == RS_NONE) == (world->machine->unwind != RS_UNWIND_NONE));
    g_assert_true(world->machine->top == world->machine->base);
    return value;
}

static void test_loops_stop(void)
{
    static const char *const loops[] = {
        "(loop (ignore-errors (loop)))",
        "(tagbody again (go again))",
        "(let ((ring (list 1))) (setf (cdr ring) ring) (member 2 ring))",
        "(format nil \"~{~:[~;~]~:*~}\" '(1))",
        "(apply #'/= (loop for i below 9000 collect i))",
        "(prin1-to-string (make-list 100000 :initial-element (make-string 100)))",
    };
    g_auto(World) world = world_new();
    for (size_t i = 0; i < G_N_ELEMENTS(loops); i++) {
        g_assert_cmphex(evaluate(&world, world_read(&world, loops[i]), 10), ==, RS_NONE);
        g_assert_cmpint(world.machine->unwind, ==, RS_UNWIND_STOP);
        rs_machine_resume(world.machine);
    }
}

/* A vector of values that are long, deep, circular, heavily shared or huge, and some plain ones. */
static RsValue awkward_values(World *world)
{
    static const char text[] =
        "(let ((ring (list 1 2)) (knot (list 1)) (box (vector 1)) (deep nil) (shared nil))"
        "  (setf (cddr ring) ring (car knot) knot (aref box 0) box)"
        "  (dotimes (i (/ *size* 10)) (setq deep (list deep)))"
        "  (dotimes (i 60) (setq shared (list shared shared)))"
        "  (vector ring knot box deep shared (loop for i below *size* collect i) (make-array "
        "*size*)"
        "    (make-string *size* :initial-element #\\a) most-positive-fixnum -1 1 1e300"
        "    'list #'list nil (make-hash-table :test 'equalp)))";
    rs_lisp_add_variable(world->lisp, "*size*", rs_fixnum(g_test_slow() ? 1000000 : 500));
    RsValue values = evaluate(world, world_read(world, text), G_MAXINT);
    g_assert_cmphex(values, !=, RS_NONE);
    return values;
}

/* A function gets the values, and a macro or special form gets them as its code. */
static void try_operator(const char *operator, GRand * rand)
{
    g_auto(World) world = world_new();
    const RsName *name = rs_lisp_name(world.lisp, rs_lisp_symbol(world.lisp, operator));
    const RsBuiltin *builtin = name->builtin;
    RsValue values = rs_heap_pin(world.heap, awkward_values(&world));
    int n_values = (int)rs_n_parts(values);
    int most = builtin && builtin->max_args != RS_MANY ? builtin->max_args : MOST_ARGUMENTS;
    RsHeapScope outer = rs_heap_enter(world.heap);
    for (int n = MAX(builtin ? builtin->min_args : 1, 1); n <= most; n++) {
        for (int sample = 0; sample < (n == 1 ? n_values : SAMPLES); sample++) {
            RsListBuilder form = {world.heap, RS_NIL};
            rs_list_add(&form, name->symbol);
            for (int i = 0; i < n; i++) {
                RsValue value =
                    rs_parts(values)[n == 1 ? sample : g_rand_int_range(rand, 0, n_values)];
                rs_list_add(&form, builtin ? RS_FORM(world.lisp, "'?a", value) : value);
            }
            evaluate(&world, form.list, g_test_slow() ? 2000 : 2);
            rs_machine_resume(world.machine);
            rs_heap_safepoint(world.heap);
        }
    }
    rs_heap_leave(world.heap, outer);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void test_awkward_arguments(void)
{
    g_auto(World) world = world_new();
    g_autoptr(GPtrArray) operators = g_ptr_array_new();
    GHashTableIter iter;
    void *entry;
    g_hash_table_iter_init(&iter, world.lisp->names);
    while (g_hash_table_iter_next(&iter, NULL, &entry)) {
        const RsName *name = entry;
        if (name->builtin || name->macro || name->special)
            g_ptr_array_add(operators, (char *)rs_text(name->symbol)->text);
    }
    g_assert_cmpuint(operators->len, >, 400);
    g_ptr_array_sort(operators, compare_names);
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (guint i = 0; i < operators->len; i++)
        try_operator(operators->pdata[i], rand);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lisp/limits/loops-stop", test_loops_stop);
    g_test_add_func("/lisp/limits/awkward-arguments", test_awkward_arguments);
    return g_test_run();
}
