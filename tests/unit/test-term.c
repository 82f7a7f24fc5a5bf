/* Values, the heap, and terms too large or too tangled to write down. */
#include "term/compare.h"
#include "term/constraint.h"
#include "term/print.h"

#include <math.h>

enum {
    LONG_LIST = 200000
};

typedef struct {
    RsHeap *heap;
    RsUnifier *unifier;
} Fixture;

static void set_up(Fixture *f, const void *occurs)
{
    f->heap = rs_heap_new();
    f->unifier = rs_unifier_new(f->heap, GPOINTER_TO_INT(occurs));
}

static void tear_down(Fixture *f, const void *occurs)
{
    rs_unifier_free(f->unifier);
    rs_heap_free(f->heap);
}

#define assert_prints(value, syntax, expected)                         \
    do {                                                               \
        g_autofree char *text = rs_to_text(value, RS_NONE, syntax, 0); \
        g_assert_cmpstr(text, ==, expected);                           \
    } while (0)

#define SYMBOL(name) rs_symbol(f->heap, name, -1)
#define CELL(name) rs_cell_new(f->heap, SYMBOL(name))
#define LIST(...) \
    rs_list(f->heap, (RsValue[]){__VA_ARGS__}, G_N_ELEMENTS(((RsValue[]){__VA_ARGS__})), RS_NIL)
#define UNIFY(left, right) rs_unify(f->unifier, rs_loose(left), rs_loose(right))

static void test_numbers(Fixture *f, const void *data)
{
    const int64_t integers[] = {0,        -1, RS_FIXNUM_MAX, RS_FIXNUM_MAX + 1, RS_FIXNUM_MIN - 1,
                                INT64_MIN};
    for (size_t i = 0; i < G_N_ELEMENTS(integers); i++) {
        g_assert_cmpint(rs_integer_value(rs_integer(f->heap, integers[i])), ==, integers[i]);
        g_assert_true(rs_integer(f->heap, integers[i]) == rs_integer(f->heap, integers[i]));
    }
    for (int exponent = -1074; exponent < 1024; exponent++) {
        const double reals[] = {ldexp(1, exponent), ldexp(-1, exponent), ldexp(1.3, exponent), 0};
        for (size_t i = 0; i < G_N_ELEMENTS(reals); i++) {
            RsValue value = rs_float(f->heap, reals[i]);
            g_assert_true(rs_kind(value) == RS_KIND_FLOAT && rs_float_value(value) == reals[i]);
            g_assert_true(value == rs_float(f->heap, reals[i]));
        }
    }
    g_assert_true(rs_is_flonum(rs_float(f->heap, -2.5)) && rs_is_flonum(rs_float(f->heap, 0)));
    g_assert_true(signbit(rs_float_value(rs_float(f->heap, -0.0))));
    assert_prints(rs_ratio(f->heap, -6, 4), RS_SYNTAX_PRIN1, "-3/2");
    g_assert_true(rs_ratio(f->heap, -6, 3) == rs_fixnum(-2));
    g_assert_true(rs_ratio(f->heap, 0, 3) == rs_fixnum(0));
}

static void test_printing_atoms(Fixture *f, const void *data)
{
    const struct {
        double real;
        const char *lisp, *clips;
    } floats[] = {
        {1, "1.0", "1.0"},
        {0, "0.0", "0.0"},
        {-0.25, "-0.25", "-0.25"},
        {0.1 + 0.2, "0.30000000000000004", "0.3"},
        {1e7, "1.0e7", "10000000.0"},
        {1.5e-5, "1.5e-5", "1.5e-05"},
        {1e20, "1.0e20", "1e+20"},
        {0.002, "0.002", "0.002"},
        {1234.5, "1234.5", "1234.5"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(floats); i++) {
        assert_prints(rs_float(f->heap, floats[i].real), RS_SYNTAX_PRINC, floats[i].lisp);
        assert_prints(rs_float(f->heap, floats[i].real), RS_SYNTAX_CLIPS, floats[i].clips);
    }
    RsValue string = rs_string(f->heap, "a\"b", -1);
    RsValue list = LIST(SYMBOL("A"), SYMBOL("Bob"), SYMBOL("12"), SYMBOL("1+"), string,
                        rs_character(' '), RS_NIL, rs_integer(f->heap, INT64_MIN));
    assert_prints(list, RS_SYNTAX_PRINC, "(A Bob 12 1+ a\"b   NIL -9223372036854775808)");
    assert_prints(list, RS_SYNTAX_LISP_SOURCE,
                  "(a |Bob| |12| 1+ \"a\\\"b\" #\\Space nil -9223372036854775808)");
    RsValue fields = rs_vector_new(f->heap, (RsValue[]){SYMBOL("Bob"), string}, 2);
    assert_prints(string, RS_SYNTAX_PRINTOUT, "a\"b");
    assert_prints(fields, RS_SYNTAX_PRINTOUT, "(Bob \"a\"b\")");
    assert_prints(fields, RS_SYNTAX_CLIPS_SOURCE, "(Bob \"a\\\"b\")");
}

static void test_variable_names(Fixture *f, const void *data)
{
    RsValue x = CELL("X"), other = CELL("X"), unnamed = rs_cell_new(f->heap, RS_NONE);
    assert_prints(LIST(x, other, CELL("X_2"), x, unnamed, rs_cell_new(f->heap, RS_NONE), unnamed),
                  RS_SYNTAX_PRIN1, "(?X ?X_2 ?X_2_2 ?X ?_1 ?_2 ?_1)");
    g_auto(RsPrinter) printer = {.syntax = RS_SYNTAX_LISP_SOURCE};
    g_autoptr(GString) out = g_string_new(NULL);
    rs_printer_append(&printer, out, rs_loose(other));
    rs_printer_append(&printer, out, rs_loose(rs_predication(f->heap, x, other)));
    g_assert_cmpstr(out->str, ==, "?x[?x_2 . ?x]");
}

static void test_marks_and_limits(Fixture *f, const void *data)
{
    RsValue x = CELL("X");
    RsValue term = rs_predication(f->heap, SYMBOL("P"), LIST(x, SYMBOL("É")));
    g_assert_true(UNIFY(x, LIST(SYMBOL("F"), SYMBOL("B"))));
    const struct {
        uint32_t indices[4];
        size_t depth;
        bool as_written;
        size_t limit;
        const char *marked;
    } cases[] = {
        {{0}, 0, false, 0, "<[P (F B) É]>"},          {{1}, 1, false, 0, "[P <(F B) É>]"},
        {{1, 0, 1, 0}, 4, false, 0, "[P (F <B>) É]"}, {{1, 0, 1, 0}, 4, true, 0, "[P <?X> É]"},
        {{1, 1, 1}, 3, true, 0, "[P ?X É<]>"},        {{1}, 1, true, 7, "[P <?X …>"},
        {{1, 1, 0}, 3, true, 4, "[P ?…<>"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(RsPrinter) printer = {RS_SYNTAX_PRIN1, cases[i].limit, cases[i].as_written};
        g_autoptr(GString) out = g_string_new(NULL);
        RsTextRange range = rs_printer_append_marking(
            &printer, out, rs_loose(term), (RsPosition){cases[i].indices, cases[i].depth});
        g_string_insert_c(out, (gssize)range.end, '>');
        g_string_insert_c(out, (gssize)range.start, '<');
        g_assert_cmpstr(out->str, ==, cases[i].marked);
    }
}

static void test_equal_and_variant(Fixture *f, const void *data)
{
    RsValue x = CELL("X"), y = CELL("Y"), one = rs_fixnum(1);
    g_assert_true(rs_variant(LIST(x, y, x), LIST(y, x, y)));
    g_assert_false(rs_variant(LIST(x, y), LIST(x, x)) || rs_variant(LIST(x, x), LIST(x, y)));
    g_assert_false(rs_variant(LIST(x), LIST(one)) || rs_equal(LIST(x), LIST(y)));
    g_assert_false(rs_equal(one, rs_float(f->heap, 1)));
    g_assert_false(rs_is_ground(rs_loose(LIST(LIST(x)))));
    g_assert_true(UNIFY(x, one));
    RsValue stored = rs_stored_list(f->heap, &one, 1, RS_NIL);
    g_assert_true(rs_equal(LIST(x), stored) && rs_is_ground(rs_loose(LIST(LIST(x)))));
    g_assert_cmpuint(rs_equal_hash(LIST(x)), ==, rs_equal_hash(stored));
}

static void test_cycles(Fixture *f, const void *data)
{
    RsValue x = CELL("X"), y = CELL("Y"), a = SYMBOL("A");
    g_assert_true(UNIFY(x, rs_cons(f->heap, a, x)));
    g_assert_true(UNIFY(y, rs_cons(f->heap, a, rs_cons(f->heap, a, y))));
    g_assert_true(UNIFY(x, y) && rs_equal(x, y) && rs_variant(x, y));
    g_assert_cmpuint(rs_equal_hash(x), ==, rs_equal_hash(y));
    RsValue copy = rs_substitute(f->unifier, rs_loose(LIST(y, y)));
    RsValue stored;
    g_assert_cmpint(rs_unified_values(f->unifier, &(RsBound){x}, 1, &stored, NULL), ==,
                    RS_COPY_CYCLIC);
    rs_trail_unwind(f->unifier, 0);
    assert_prints(copy, RS_SYNTAX_PRIN1, "(#1=(A A . #1#) #1#)");
}

/* A walk looks up only a sample of its compounds at first, and no length may slip through that. */
static void test_long_cycles(Fixture *f, const void *data)
{
    for (int length = 250; length <= 330; length++) {
        RsValue last = rs_cons(f->heap, CELL("X"), RS_NIL), ring = last;
        for (int i = 1; i < length; i++)
            ring = rs_cons(f->heap, SYMBOL("A"), ring);
        rs_parts(last)[1] = ring;
        g_assert_false(rs_occurs(rs_cell(CELL("Y")), rs_loose(ring)));
        RsValue stored;
        g_assert_cmpint(rs_unified_values(f->unifier, &(RsBound){ring}, 1, &stored, NULL), ==,
                        RS_COPY_CYCLIC);
        g_assert_true(UNIFY(rs_car(last), SYMBOL("B")));
        RsValue copy = rs_substitute(f->unifier, rs_loose(ring));
        g_assert_true(copy != ring && rs_equal(copy, ring));
    }
}

/* Unifies, copies, compares and prints two terms that `grow` makes from two leaves. */
static void exercise(Fixture *f, int n, RsValue (*grow)(RsHeap *, RsValue), size_t longest_text)
{
    RsValue x = CELL("X"), whole = CELL("WHOLE");
    RsValue left = x, right = CELL("Y");
    for (int i = 0; i < n; i++) {
        left = grow(f->heap, left);
        right = grow(f->heap, right);
    }
    g_assert_true(rs_variant(left, right) && !rs_equal(left, right));
    g_assert_true(UNIFY(left, right) && UNIFY(whole, right) && rs_equal(left, right));
    RsValue stored, loose;
    RsVariables variables;
    g_assert_cmpint(rs_unified_values(f->unifier, &(RsBound){whole}, 1, &stored, &variables), ==,
                    RS_COPY_DONE);
    g_assert_cmpuint(variables.n_variables, ==, 1);
    rs_instantiate(f->heap, &stored, 1, variables, &loose);
    g_assert_true(rs_variant(loose, rs_substitute(f->unifier, rs_loose(right))));
    g_assert_false(UNIFY(x, left));
    g_autofree char *text = rs_to_text(stored, variables.names, RS_SYNTAX_PRIN1, 0);
    g_assert_cmpuint(strlen(text), <=, longest_text);
    g_assert_nonnull(strstr(text, "?X"));
}

static RsValue doubled(RsHeap *heap, RsValue term)
{
    return rs_cons(heap, term, term);
}

static RsValue nested(RsHeap *heap, RsValue term)
{
    return rs_cons(heap, term, RS_NIL);
}

static void test_sharing(Fixture *f, const void *data)
{
    exercise(f, 60, doubled, 1000);
}

static void test_depth(Fixture *f, const void *data)
{
    exercise(f, LONG_LIST, nested, 2 * LONG_LIST + 2);
}

static void test_frames(Fixture *f, const void *data)
{
    const uint32_t sizes[] = {0, 200, 56, 0, 1, 1000, 3};
    RsCell *frames[G_N_ELEMENTS(sizes)];
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++)
            frames[i] = rs_frame_push(f->unifier, sizes[i], RS_NONE);
        g_assert_true(UNIFY(rs_value(&frames[1][199]), rs_value(&frames[5][999])));
        g_assert_true(rs_cell_is_bound(&frames[5][999]) && !rs_cell_is_bound(&frames[1][199]));
        rs_trail_unwind(f->unifier, 0);
        rs_frame_pop(f->unifier, frames[3]);
        g_assert_true(rs_frame_push(f->unifier, 1, RS_NONE) == frames[4]);
        rs_frame_pop(f->unifier, frames[0]);
    }
}

static void test_frozen_goals(Fixture *f, const void *data)
{
    RsValue x = CELL("X"), y = CELL("Y");
    rs_constrain_freeze(f->unifier, rs_loose(x), rs_loose(SYMBOL("FIRST")));
    rs_constrain_freeze(f->unifier, rs_loose(y), rs_loose(SYMBOL("SECOND")));
    g_assert_true(UNIFY(x, y) && rs_take_woken_goal(f->unifier) == RS_NONE);
    RsTrailMark mark = rs_trail_mark(f->unifier);
    g_assert_true(UNIFY(x, RS_NIL));
    rs_trail_unwind(f->unifier, mark);
    g_assert_true(rs_take_woken_goal(f->unifier) == RS_NONE);
    g_assert_true(UNIFY(y, RS_NIL));
    g_assert_true(rs_take_woken_goal(f->unifier) == SYMBOL("FIRST"));
    g_assert_true(rs_take_woken_goal(f->unifier) == SYMBOL("SECOND"));
    g_assert_true(rs_take_woken_goal(f->unifier) == RS_NONE);
}

static void test_constraint_lets_go(Fixture *f, const void *data)
{
    RsValue x = CELL("X"), y = CELL("Y"), stored;
    g_assert_true(rs_constrain_different(f->unifier, rs_loose(LIST(x, y)),
                                         rs_loose(LIST(rs_fixnum(1), rs_fixnum(2)))));
    g_assert_cmpint(rs_unified_values(f->unifier, &(RsBound){y}, 1, &stored, NULL), ==,
                    RS_COPY_CONSTRAINED);
    g_assert_true(UNIFY(x, rs_fixnum(7)));
    g_assert_cmpint(rs_unified_values(f->unifier, &(RsBound){y}, 1, &stored, NULL), ==,
                    RS_COPY_DONE);
}

static void test_endless_narrowing(Fixture *f, const void *data)
{
    RsValue x = CELL("X"), y = CELL("Y");
    g_assert_true(rs_constrain_range(f->unifier, rs_loose(x), 0, INT64_MAX));
    g_assert_true(rs_constrain_sum(f->unifier, rs_loose(x), rs_loose(LIST(y, rs_fixnum(1)))));
    g_assert_true(rs_constrain_sum(f->unifier, rs_loose(y), rs_loose(LIST(x, rs_fixnum(1)))));
    g_assert_false(UNIFY(x, rs_fixnum(1000000)));
}

static void mark_value(RsHeap *heap, void *value)
{
    rs_heap_mark(heap, *(RsValue *)value);
}

static void test_collection_keeps(Fixture *f, const void *data)
{
    rs_heap_collect_always(f->heap);
    RsValue old = LIST(RS_NIL), root = RS_NIL;
    rs_heap_add_roots(f->heap, mark_value, &root);
    RsCell *frame = rs_frame_push(f->unifier, 1, RS_NONE);
    RsHeapScope outer = rs_heap_enter(f->heap);
    rs_parts(old)[0] = LIST(SYMBOL("BY-OLDER-OBJECT"));
    RsValue pinned = rs_heap_pin(f->heap, LIST(SYMBOL("BY-PIN")));
    g_assert_true(UNIFY(rs_value(frame), LIST(SYMBOL("BY-FRAME"))));
    for (int i = 0; i < 3000; i++) {
        RsValue item = rs_stored_cons(f->heap, rs_fixnum(i), RS_NIL);
        if (i % 3 == 0)
            root = rs_cons(f->heap, item, root);
        if (i % 500 == 499)
            rs_heap_safepoint(f->heap);
    }
    size_t size = rs_heap_size(f->heap);
    for (RsValue rest = root; rest != RS_NIL; rest = rs_cdr(rest))
        g_assert_true(rs_stored_cons(f->heap, rs_car(rs_car(rest)), RS_NIL) == rs_car(rest));
    g_assert_cmpuint(rs_heap_size(f->heap), ==, size);
    assert_prints(LIST(old, pinned, rs_value(frame)), RS_SYNTAX_PRIN1,
                  "(((BY-OLDER-OBJECT)) (BY-PIN) (BY-FRAME))");
    rs_heap_remove_roots(f->heap, mark_value, &root);
    rs_heap_safepoint(f->heap);
    g_assert_cmpuint(rs_heap_size(f->heap), <, 1000);
    rs_heap_leave(f->heap, outer);
}

static void count_collection(RsHeap *heap, void *count)
{
    ++*(guint *)count;
}

/* Each inner loop leaves garbage that only the outer one may free. */
static void test_inner_scopes_starve_nothing(Fixture *f, const void *data)
{
    RsHeapScope outer = rs_heap_enter(f->heap);
    for (int i = 0; i < 100; i++) {
        RsHeapScope middle = rs_heap_enter(f->heap);
        for (int j = 0; j < 1500; j++) {
            rs_vector_new(f->heap, NULL, 100);
            rs_heap_safepoint(f->heap);
        }
        rs_heap_leave(f->heap, middle);
        rs_heap_safepoint(f->heap);
        g_assert_cmpuint(rs_heap_size(f->heap), <, 8 << 20);
    }
    rs_heap_leave(f->heap, outer);
}

static void test_deep_scopes_collect_seldom(Fixture *f, const void *data)
{
    guint n_collections = 0;
    RsValue root = RS_NIL;
    RsHeapScope scopes[2000];
    rs_heap_add_roots(f->heap, count_collection, &n_collections);
    rs_heap_add_roots(f->heap, mark_value, &root);
    for (size_t i = 0; i < G_N_ELEMENTS(scopes); i++)
        scopes[i] = rs_heap_enter(f->heap);
    for (size_t i = G_N_ELEMENTS(scopes); i-- > 0;) {
        root = rs_cons(f->heap, rs_vector_new(f->heap, NULL, 500), root);
        rs_heap_leave(f->heap, scopes[i]);
        rs_heap_safepoint(f->heap);
    }
    if (!g_getenv("RETESCOPE_COLLECT_ALWAYS"))
        g_assert_true(n_collections > 0 && n_collections < 30);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *path;
        void (*run)(Fixture *, const void *);
        RsOccurs occurs;
    } tests[] = {
        {"/term/numbers", test_numbers},
        {"/term/print/atoms", test_printing_atoms},
        {"/term/print/variable-names", test_variable_names},
        {"/term/print/marks-and-limits", test_marks_and_limits},
        {"/term/equal-and-variant", test_equal_and_variant},
        {"/term/cycles", test_cycles, RS_OCCURS_OFF},
        {"/term/long-cycles", test_long_cycles, RS_OCCURS_OFF},
        {"/term/sharing/check", test_sharing},
        {"/term/sharing/deferred", test_sharing, RS_OCCURS_DEFERRED},
        {"/term/depth", test_depth, RS_OCCURS_DEFERRED},
        {"/term/frames", test_frames},
        {"/term/constraint/frozen-goals", test_frozen_goals},
        {"/term/constraint/lets-go", test_constraint_lets_go},
        {"/term/constraint/endless-narrowing", test_endless_narrowing},
        {"/term/heap/collection-keeps", test_collection_keeps},
        {"/term/heap/inner-scopes-starve-nothing", test_inner_scopes_starve_nothing},
        {"/term/heap/deep-scopes-collect-seldom", test_deep_scopes_collect_seldom},
    };
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++)
        g_test_add(tests[i].path, Fixture, GINT_TO_POINTER(tests[i].occurs), set_up, tests[i].run,
                   tear_down);
    return g_test_run();
}
