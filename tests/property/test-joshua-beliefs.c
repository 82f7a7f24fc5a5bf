/* Random clauses against unit propagation from scratch. Every clause holds in one hidden
 * assignment, so none is ever violated. Run with -m slow for many more. */
#include "support/plain-run.h"
#include "support/seeds.h"

#include <stdlib.h>

enum {
    N_ATOMS = 8,
    N_TURNS = 40,
    MAX_LITERALS = 4
};

/* A literal is an atom's number, from 1, or minus that. With none, the turn is an unjustify. */
typedef struct {
    int literals[MAX_LITERALS];
    int n;
} Clause;

static Clause random_clause(GRand *rand, guint32 hidden)
{
    Clause clause = {.n = g_rand_int_range(rand, 1, MAX_LITERALS + 1)};
    int atom = g_rand_int_range(rand, 0, N_ATOMS);
    int satisfied = g_rand_int_range(rand, 0, clause.n);
    for (int i = 0; i < clause.n; i++) {
        atom = (atom + g_rand_int_range(rand, 1, 3)) % N_ATOMS;
        bool agrees = i == satisfied || g_rand_double(rand) < 0.15;
        clause.literals[i] = (bool)(hidden >> atom & 1) == agrees ? atom + 1 : -atom - 1;
    }
    return clause;
}

static void write_clause(GString *text, const Clause *clause, int number)
{
    int head = clause->literals[0];
    g_string_append_printf(text, "(tell %s[n %d]%s :justification (list %d",
                           head < 0 ? "[not " : "", abs(head), head < 0 ? "]" : "", number);
    for (int sign = -1; sign <= 1; sign += 2) {
        g_string_append(text, " (list");
        for (int i = 1; i < clause->n; i++)
            if (clause->literals[i] * sign > 0)
                g_string_append_printf(text, " (entry %d)", abs(clause->literals[i]));
        g_string_append(text, ")");
    }
    g_string_append(text, ")) (report -1)\n");
}

/* As digits: 0 for unknown, 1 for true and 2 for false. */
static void propagate(const Clause *clauses, int n_clauses, char beliefs[N_ATOMS + 1])
{
    memset(beliefs, '0', N_ATOMS);
    beliefs[N_ATOMS] = '\0';
    for (int round = 0; round < N_ATOMS; round++) {
        for (const Clause *clause = clauses; clause < clauses + n_clauses; clause++) {
            int n_open = 0;
            int open = 0;
            for (int i = 0; i < clause->n; i++) {
                int literal = clause->literals[i];
                if (beliefs[abs(literal) - 1] != (literal > 0 ? '2' : '1')) {
                    open = literal;
                    n_open++;
                }
            }
            if (n_open == 1)
                beliefs[abs(open) - 1] = open > 0 ? '1' : '2';
        }
    }
}

static const char BELIEFS[] =
    "(define-predicate n (i) (ltms:ltms-predicate-model))\n"
    "(defun entry (i) (tell `[n ,i] :justification :none))\n"
    "(defun report (dropped)\n"
    "  (dotimes (i 8) (princ (predication-truth-value (entry (+ i 1)))))\n"
    "  (format t \"~a~%\" dropped))\n"
    "(defun drop (i)\n"
    "  (let ((clause (current-justification (entry i))))\n"
    "    (unjustify (entry i))\n"
    "    (report (if clause (destructure-justification clause) -1))))\n";

static void check_beliefs(guint32 seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(BELIEFS);
    Clause clauses[N_TURNS] = {0};
    guint32 hidden = g_rand_int(rand);
    for (int turn = 0; turn < N_TURNS; turn++) {
        if (g_rand_double(rand) < 0.55) {
            clauses[turn] = random_clause(rand, hidden);
            write_clause(text, &clauses[turn], turn);
        } else {
            g_string_append_printf(text, "(drop %d)\n", g_rand_int_range(rand, 1, N_ATOMS + 1));
        }
    }
    g_autofree char *output = plain_output(text->str, &(RsSessionOptions){.history = seed % 2});
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);
    g_assert_cmpuint(g_strv_length(lines), ==, N_TURNS + 1);
    for (int turn = 0; turn < N_TURNS; turn++) {
        char expected[N_ATOMS + 1];
        gint64 dropped = g_ascii_strtoll(lines[turn] + N_ATOMS, NULL, 10);
        if (dropped >= 0)
            clauses[dropped].n = 0;
        propagate(clauses, turn + 1, expected);
        if (!g_str_has_prefix(lines[turn], expected))
            g_error("%s\nturn %d believes %s, not %s", text->str, turn, lines[turn], expected);
    }
}

static void test_unit_propagation(void)
{
    for (guint32 seed = 0; seed < n_seeds(200); seed++)
        check_beliefs(seed);
}

static void assert_closed(const Clause *clause, const char *beliefs, const char *text)
{
    int n_open = 0;
    for (int i = 0; i < clause->n; i++) {
        char belief = beliefs[abs(clause->literals[i]) - 1];
        if (belief == (clause->literals[i] > 0 ? '1' : '2'))
            return;
        n_open += belief == '0';
    }
    if (clause->n > 0 && n_open < 2)
        g_error("%s\nbelieves %s, which leaves a clause violated or unit", text, beliefs);
}

/* Assumptions and one-ofs now go against the hidden assignment too. Whichever give way, no clause
 * may be left violated, or with a value still to force. */
static void check_contradictions(guint32 seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(BELIEFS);
    Clause clauses[N_TURNS] = {0};
    guint32 hidden = g_rand_int(rand);
    g_string_append(text, "(defun give-up (trouble) (invoke-restart :unjustify-subset\n"
                          "  (last (tms-contradiction-non-premises trouble))))\n"
                          "(handler-bind ((tms-contradiction #'give-up))\n");
    for (int turn = 0; turn < N_TURNS; turn++) {
        Clause clause = random_clause(rand, hidden);
        if (clause.n == 1 || g_rand_boolean(rand)) {
            g_string_append_printf(text, "(ltms:assume [%s [n %d]]) (report -1)\n",
                                   g_rand_boolean(rand) ? "not" : "and", abs(clause.literals[0]));
            continue;
        }
        clauses[turn] = clause;
        if (turn % 4 != 0) {
            write_clause(text, &clause, turn);
            continue;
        }
        g_string_append(text, "(tell [ltms:one-of");
        for (int i = 0; i < clause.n; i++)
            g_string_append_printf(text, clause.literals[i] > 0 ? " [n %d]" : " [not [n %d]]",
                                   abs(clause.literals[i]));
        g_string_append(text, "]) (report -1)\n");
    }
    g_string_append(text, ")");
    g_autofree char *output = plain_output(text->str, &(RsSessionOptions){.history = seed % 2});
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);
    g_assert_cmpuint(g_strv_length(lines), ==, N_TURNS + 1);
    for (int turn = 0; turn < N_TURNS; turn++)
        for (int i = 0; i <= turn; i++)
            assert_closed(&clauses[i], lines[turn], text->str);
}

static void test_contradictions(void)
{
    for (guint32 seed = 0; seed < n_seeds(100); seed++)
        check_contradictions(seed);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/joshua/beliefs/unit-propagation", test_unit_propagation);
    g_test_add_func("/joshua/beliefs/contradictions", test_contradictions);
    return g_test_run();
}
