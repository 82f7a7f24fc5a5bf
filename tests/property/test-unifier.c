/* The unifier against SWI-Prolog in all three occurs modes, and sums against brute force. */
#include "term/constraint.h"
#include "term/observer.h"
#include "term/print.h"
#include "test-paths.h"

#include <glib/gstdio.h>

enum {
    SEED = 20260101,
    N_CASES = 2000,
    N_VARIABLES = 4,
    CYCLE_DEPTH = 8,
    ANY_DEPTH = 1000,
};

typedef struct {
    RsValue left, right;
    RsValue different[2]; /* two terms that must stay different, or RS_NONE */
    bool apart;
} Case;

static RsValue random_term(RsHeap *heap, GRand *rand, int depth)
{
    int roll = g_rand_int_range(rand, 0, depth > 0 ? 16 : 6);
    if (roll < 4)
        return rs_variable(g_rand_int_range(rand, 0, N_VARIABLES));
    if (roll < 6)
        return rs_fixnum(g_rand_int_range(rand, 0, 2));
    RsValue parts[3];
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        parts[i] = random_term(heap, rand, depth - 1 - g_rand_int_range(rand, 0, 2));
    return roll < 13   ? rs_stored_cons(heap, parts[0], parts[1])
           : roll < 14 ? rs_stored_predication(heap, parts[0], parts[1])
                       : rs_stored_vector(heap, parts, 3);
}

/* Much like `model`, since two unrelated terms seldom unify. */
static RsValue similar_term(RsHeap *heap, GRand *rand, RsValue model)
{
    if (!rs_is_compound(model) || g_rand_int_range(rand, 0, 5) == 0)
        return random_term(heap, rand, g_rand_int_range(rand, -2, 2));
    RsValue parts[3];
    for (uint32_t i = 0; i < rs_n_parts(model); i++)
        parts[i] = similar_term(heap, rand, rs_parts(model)[i]);
    return rs_is_cons(model)                  ? rs_stored_cons(heap, parts[0], parts[1])
           : rs_kind(model) == RS_KIND_VECTOR ? rs_stored_vector(heap, parts, 3)
                                              : rs_stored_predication(heap, parts[0], parts[1]);
}

/* Numbered variables are written with `prefix`; cells are numbered as they are met. */
static void write_term(GString *out, RsBound term, int depth, const char *prefix, GPtrArray *cells)
{
    term = rs_dereference(term);
    guint number;
    if (rs_is_variable(term.value)) {
        g_string_append_printf(out, prefix ? "%s%u" : "%sx(%u)", prefix ? prefix : "",
                               rs_immediate_value(term.value));
    } else if (rs_is_cell(term.value)) {
        if (!g_ptr_array_find(cells, rs_cell(term.value), &number)) {
            number = cells->len;
            g_ptr_array_add(cells, rs_cell(term.value));
        }
        g_string_append_printf(out, "x(%u)", number);
    } else if (!rs_is_compound(term.value)) {
        rs_print(out, term.value, RS_SYNTAX_PRIN1);
    } else if (depth == 0) {
        g_string_append(out, "cut");
    } else {
        g_string_append_c(out, "cpv"[rs_kind(term.value) - RS_KIND_CONS]);
        for (uint32_t i = 0; i < rs_n_parts(term.value); i++) {
            g_string_append_c(out, i == 0 ? '(' : ',');
            write_term(out, rs_part(term, i), depth - 1, prefix, cells);
        }
        g_string_append_c(out, ')');
    }
}

static void write_case(GString *out, const Case *one)
{
    g_string_append(out, "case(");
    write_term(out, rs_loose(one->left), ANY_DEPTH, "L", NULL);
    g_string_append_c(out, ',');
    write_term(out, rs_loose(one->right), ANY_DEPTH, one->apart ? "R" : "L", NULL);
    if (one->different[0] == RS_NONE)
        g_string_append(out, ",none");
    for (int i = 0; i < 2 && one->different[0] != RS_NONE; i++) {
        g_string_append(out, i == 0 ? "," : " - ");
        write_term(out, rs_loose(one->different[i]), ANY_DEPTH, "L", NULL);
    }
    g_string_append(out, ").\n");
}

static void write_result(GString *out, RsUnifier *unifier, RsBound term)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new();
    RsValue stored;
    RsCopyResult result = rs_unified_values(unifier, &term, 1, &stored, NULL);
    if (result == RS_COPY_CYCLIC)
        g_string_append(out, "cyclic ");
    write_term(out, result == RS_COPY_DONE ? rs_loose(stored) : term,
               result == RS_COPY_CYCLIC ? CYCLE_DEPTH : ANY_DEPTH, NULL, cells);
}

static void count_event(const RsFineEvent *event, void *data)
{
    ++*(guint *)data;
}

static char *outcome(RsUnifier *unifier, const Case *one, bool loose)
{
    RsCell *frame = rs_frame_push(unifier, 2 * N_VARIABLES, RS_NONE);
    RsBound left = {one->left, frame};
    RsBound right = {one->right, one->apart ? frame + N_VARIABLES : frame};
    RsTrailMark mark = rs_trail_mark(unifier);
    if (loose)
        left = rs_loose(rs_substitute(unifier, left));
    bool ok = one->different[0] == RS_NONE ||
              rs_constrain_different(unifier, (RsBound){one->different[0], frame},
                                     (RsBound){one->different[1], frame});
    GString *out = g_string_new(NULL);
    if (ok && rs_unify(unifier, left, right))
        write_result(out, unifier, loose ? rs_loose(rs_substitute(unifier, right)) : right);
    else
        g_string_append(out, "no");
    rs_trail_unwind(unifier, mark);
    for (int i = 0; i < 2 * N_VARIABLES; i++)
        g_assert_true(!rs_cell_is_bound(&frame[i]) && frame[i].constraints == RS_NONE);
    rs_frame_pop(unifier, frame);
    return g_string_free(out, false);
}

static char **ask_prolog(const char *swipl, const GString *cases)
{
    g_autofree char *path = NULL;
    g_close(g_file_open_tmp("unify-XXXXXX.txt", &path, NULL), NULL);
    g_assert_true(g_file_set_contents(path, cases->str, -1, NULL));
    const char *argv[] = {swipl, RS_SOURCE_DIR "/tests/property/unify.pl", path, NULL};
    g_autofree char *output = NULL;
    g_assert_true(
        g_spawn_sync(NULL, (char **)argv, NULL, 0, NULL, NULL, &output, NULL, NULL, NULL));
    g_unlink(path);
    return g_strsplit(output, "\n", -1);
}

static void test_against_prolog(void)
{
    g_autofree char *swipl = g_find_program_in_path("swipl");
    if (!swipl) {
        g_test_skip("swipl is not installed");
        return;
    }
    g_autoptr(RsHeap) heap = rs_heap_new();
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree Case *cases = g_new0(Case, N_CASES);
    for (Case *one = cases; one < cases + N_CASES; one++) {
        one->left = random_term(heap, rand, 3);
        one->right = similar_term(heap, rand, one->left);
        one->apart = g_rand_int_range(rand, 0, 3) == 0;
        if (g_rand_int_range(rand, 0, 4) == 0) {
            one->different[0] = random_term(heap, rand, g_rand_int_range(rand, -2, 2));
            one->different[1] = similar_term(heap, rand, one->different[0]);
        }
        write_case(text, one);
    }
    g_auto(GStrv) expected = ask_prolog(swipl, text);
    g_assert_cmpuint(g_strv_length(expected), ==, 2 * N_CASES + 1);

    for (RsOccurs occurs = RS_OCCURS_CHECK; occurs <= RS_OCCURS_OFF; occurs++) {
        g_autoptr(RsUnifier) unifier = rs_unifier_new(heap, occurs);
        guint n_events = 0, n_failures = 0, n_cycles = 0;
        for (int i = 0; i < N_CASES * 4; i++) {
            const char *wanted = expected[i / 4 * 2 + (occurs == RS_OCCURS_OFF)];
            /* Copying out reports a constraint that comes before the cycle. */
            if (g_str_has_prefix(wanted, "cyclic") && cases[i / 4].different[0] != RS_NONE)
                continue;
            rs_unifier_observe(unifier, i & 1 ? count_event : NULL, &n_events);
            g_autofree char *found = outcome(unifier, &cases[i / 4], i & 2);
            g_assert_cmpstr(found, ==, wanted);
            n_failures += g_str_equal(found, "no");
            n_cycles += g_str_has_prefix(found, "cyclic");
        }
        g_assert_cmpuint(n_events, >, N_CASES);
        g_assert_true(n_failures > N_CASES / 2 && n_failures < N_CASES * 3);
        g_assert_true(occurs == RS_OCCURS_OFF ? n_cycles > N_CASES / 5 : n_cycles == 0);
    }
}

enum {
    N_UNKNOWNS = 3,
    N_SUMS = 2,
    N_VALUES = 5,
};

typedef struct {
    int low[N_UNKNOWNS], high[N_UNKNOWNS];
    RsValue sums[N_SUMS][3]; /* the first is the sum of the others */
} Puzzle;

static bool solves(const Puzzle *puzzle, const int *values)
{
    bool ok = true;
    for (int i = 0; i < N_UNKNOWNS; i++)
        ok &= values[i] >= puzzle->low[i] && values[i] <= puzzle->high[i];
    for (int i = 0; i < N_SUMS; i++) {
        int64_t balance = 0;
        for (int j = 0; j < 3; j++) {
            RsValue term = puzzle->sums[i][j];
            balance += (j == 0 ? -1 : 1) * (rs_is_variable(term) ? values[rs_immediate_value(term)]
                                                                 : rs_fixnum_value(term));
        }
        ok &= balance == 0;
    }
    return ok;
}

static bool post_puzzle(RsHeap *heap, RsUnifier *unifier, RsCell *frame, GRand *rand,
                        Puzzle *puzzle)
{
    bool ok = true;
    for (int i = 0; i < N_SUMS; i++) {
        for (int j = 0; j < 3; j++)
            puzzle->sums[i][j] = g_rand_int_range(rand, 0, 3)
                                     ? rs_variable(g_rand_int_range(rand, 0, N_UNKNOWNS))
                                     : rs_fixnum(g_rand_int_range(rand, -2, 3));
        RsValue addends = rs_stored_list(heap, &puzzle->sums[i][1], 2, RS_NIL);
        ok = ok && rs_constrain_sum(unifier, (RsBound){puzzle->sums[i][0], frame},
                                    (RsBound){addends, frame});
    }
    for (int i = 0; i < N_UNKNOWNS; i++) {
        puzzle->low[i] = g_rand_int_range(rand, -2, 1);
        puzzle->high[i] = g_rand_int_range(rand, 0, 3);
        ok = ok && rs_constrain_range(unifier, (RsBound){rs_variable(i), frame}, puzzle->low[i],
                                      puzzle->high[i]);
    }
    return ok;
}

static void test_sums_against_brute_force(void)
{
    g_autoptr(RsHeap) heap = rs_heap_new();
    g_autoptr(RsUnifier) unifier = rs_unifier_new(heap, RS_OCCURS_CHECK);
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    RsCell *frame = rs_frame_push(unifier, N_UNKNOWNS, RS_NONE);
    guint n_solutions = 0;
    for (int round = 0; round < 400; round++) {
        Puzzle puzzle;
        bool consistent = post_puzzle(heap, unifier, frame, rand, &puzzle);
        for (int code = 0; code < N_VALUES * N_VALUES * N_VALUES; code++) {
            int values[N_UNKNOWNS];
            RsTrailMark mark = rs_trail_mark(unifier);
            bool ok = consistent;
            for (int i = 0, rest = code; i < N_UNKNOWNS; i++, rest /= N_VALUES) {
                values[i] = rest % N_VALUES - 2;
                ok = ok && rs_unify(unifier, (RsBound){rs_variable(i), frame},
                                    rs_loose(rs_fixnum(values[i])));
            }
            g_assert_cmpint(ok, ==, solves(&puzzle, values));
            n_solutions += ok;
            rs_trail_unwind(unifier, mark);
        }
        rs_trail_unwind(unifier, 0);
    }
    g_assert_cmpuint(n_solutions, >, 200);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/unifier/against-prolog", test_against_prolog);
    g_test_add_func("/unifier/sums-against-brute-force", test_sums_against_brute_force);
    return g_test_run();
}
