/* Random Joshua programs against three judges: a naive matcher, SWI-Prolog, and unit propagation
 * from scratch. Run with -m slow for many more. */
#include "support/joshua-run.h"
#include "support/naive-matcher.h"
#include "test-paths.h"

#include <glib/gstdio.h>
#include <retescope/debug/network.h>
#include <retescope/debug/why.h>
#include <stdlib.h>

static const RsSessionOptions plain = {0};

static guint32 n_seeds(guint32 quick)
{
    return g_test_slow() ? quick * 50 : quick;
}

static void assert_same(const char *program, const char *got, const char *expected, bool sort)
{
    g_autofree char *left = transcript_normalize(got, sort);
    g_autofree char *right = transcript_normalize(expected, sort);
    if (!g_str_equal(left, right))
        g_error("%s\nprints\n%s\nand should print\n%s", program, left, right);
}

/* What each program of a script prints: the script writes "==" after each. NULL with no Prolog. */
static GStrv run_prolog(const char *script)
{
    g_autofree char *swipl = g_find_program_in_path("swipl");
    if (!swipl) {
        g_test_skip("SWI-Prolog (swi-prolog-nox) is not installed");
        return NULL;
    }
    g_autofree char *path = NULL;
    g_autofree char *output = NULL;
    g_close(g_file_open_tmp("oracle-XXXXXX.pl", &path, NULL), NULL);
    g_assert_true(g_file_set_contents(path, script, -1, NULL));
    const char *oracle = RS_SOURCE_DIR "/tests/property/oracle.pl";
    const char *argv[] = {swipl, "-q", "-g", "halt", oracle, path, NULL};
    g_assert_true(
        g_spawn_sync(NULL, (char **)argv, NULL, 0, NULL, NULL, &output, NULL, NULL, NULL));
    g_unlink(path);
    return g_strsplit(output, "==\n", -1);
}

static void test_naive_matcher(void)
{
    guint compared = 0;
    for (guint32 seed = 0; seed < n_seeds(400); seed++) {
        g_autoptr(Program) program = program_new_random(seed);
        g_autoptr(NaiveResult) expected = naive_run(program);
        if (!expected)
            continue;
        g_autofree char *text = program_to_joshua(program);
        g_autofree char *automatic = joshua_output(text, &(RsSessionOptions){.history = seed % 2});
        g_autofree char *full = joshua_output(text, &(RsSessionOptions){.force_full = true});
        assert_same(text, automatic, expected->transcript, true);
        assert_same(text, full, automatic, false);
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
    g_auto(GStrv) expected = run_prolog(script->str);
    for (guint i = 0; expected && i < texts->len; i++) {
        g_assert_nonnull(expected[i]);
        g_autofree char *output = joshua_output(texts->pdata[i], &plain);
        assert_same(texts->pdata[i], output, expected[i], true);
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
        g_autoptr(RsSession) session = joshua_session(text, &options, NULL);
        g_array_set_size(program->commands, program->commands->len - seed % 8);
        g_autofree char *part = program_to_joshua(program);
        g_autoptr(RsSession) shorter = joshua_session(part, &options, NULL);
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

/* Writes one random backward program in both languages at once. Predicate N calls only those
 * below it, so every query ends. */
typedef struct {
    GRand *rand;
    GPtrArray *pool;
    GString *joshua;
    GString *prolog;
} Twins;

enum {
    N_LEVELS = 3
};

static void both(Twins *twins, const char *joshua, const char *prolog)
{
    g_string_append(twins->joshua, joshua);
    g_string_append(twins->prolog, prolog);
}

static void write_term(Twins *twins, const Term *term)
{
    term_write_lisp(twins->joshua, term);
    term_write_prolog(twins->prolog, term);
}

static const Term *random_atom_of(Twins *twins, int level, double openness)
{
    static const char *const names[N_LEVELS] = {"P", "Q", "D"};
    const Term *items[2];
    for (guint i = 0; i < 2; i++)
        items[i] = program_random_term(twins->pool, twins->rand, 2, 3, openness);
    return term_pair(twins->pool, TERM_PREDICATION, term_atom(twins->pool, names[level]),
                     term_list(twins->pool, items, 2, NULL));
}

static void write_goal(Twins *twins, int level, int depth)
{
    static const struct {
        const char *joshua[2], *prolog[3];
        int n_goals;
    } forms[] = {
        {{"[and ", "]"}, {"(", ",", ")"}, 2},
        {{"[and ", "]"}, {"(", ",", ")"}, 2},
        {{"[or ", "]"}, {"(", ";", ")"}, 2},
        {{"[provable ", "]"}, {"call(", "", ")"}, 1},
        {{"[not [provable ", "]]"}, {"(\\+ ", "", ")"}, 1},
        {{"[unify ", "]"}, {"(", " = ", ")"}, 0},
        {{"[not [unify ", "]]"}, {"(", " \\= ", ")"}, 0},
    };
    if (depth == 0 || g_rand_double(twins->rand) < 0.35) {
        both(twins, "", "proved(");
        write_term(twins, random_atom_of(twins, g_rand_int_range(twins->rand, 0, level), 0.8));
        both(twins, "", ")");
        return;
    }
    int form = g_rand_int_range(twins->rand, 0, G_N_ELEMENTS(forms));
    both(twins, forms[form].joshua[0], forms[form].prolog[0]);
    for (int i = 0; i < (forms[form].n_goals == 1 ? 1 : 2); i++) {
        if (i > 0)
            both(twins, " ", forms[form].prolog[1]);
        if (forms[form].n_goals > 0)
            write_goal(twins, level, depth - 1);
        else
            write_term(twins, program_random_term(twins->pool, twins->rand, 2, 3, 0.7));
    }
    both(twins, forms[form].joshua[1], forms[form].prolog[2]);
}

static void write_backward_program(Twins *twins)
{
    both(twins,
         "(define-predicate p (a b)) (define-predicate q (a b))\n"
         "(define-predicate d (a b)) (define-predicate r (a))\n",
         ":- style_check(-singleton), style_check(-no_effect), reset.\n");
    for (int i = 0; i < 8; i++) {
        both(twins, "(tell ", ":- perform(tell(true-");
        write_term(twins, random_atom_of(twins, i < 5 ? 0 : i % N_LEVELS, 0.4));
        both(twins, ")\n", ")).\n");
    }
    for (int i = 0; i < 4; i++) {
        int level = 1 + i % (N_LEVELS - 1);
        g_string_append_printf(twins->joshua, "(defrule r%d (:backward) then ", i);
        both(twins, "", ":- asserta(backward(");
        write_term(twins, random_atom_of(twins, level, 0.8));
        both(twins, " if ", ",");
        write_goal(twins, level, 2);
        both(twins, ")\n", ")).\n");
    }
    for (int i = 0; i < 4; i++) {
        both(twins, "(ask* ", ":- forall(");
        write_goal(twins, N_LEVELS, i % 2);
        both(twins, " (format t \"~s~%\" (list ?v0 ?v1 ?v2))) (format t \"--~%\")\n",
             ", (show(c(V0, c(V1, c(V2, 'NIL')))), nl)), writeln('--').\n");
    }
    both(twins, "", ":- writeln('==').\n");
}

static void test_backward_prolog(void)
{
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) script = g_string_new(NULL);
    for (guint32 seed = 0; seed < n_seeds(200); seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autoptr(GPtrArray) pool = g_ptr_array_new_with_free_func(g_free);
        Twins twins = {rand, pool, g_string_new(NULL), script};
        write_backward_program(&twins);
        g_ptr_array_add(texts, g_string_free(twins.joshua, FALSE));
    }
    g_auto(GStrv) expected = run_prolog(script->str);
    for (guint i = 0; expected && i < texts->len; i++) {
        g_assert_nonnull(expected[i]);
        RsSessionOptions options = {.history = i % 2};
        g_autofree char *output = joshua_output(texts->pdata[i], &options);
        assert_same(texts->pdata[i], output, expected[i], false);
    }
}

/* Truth maintenance. Every clause holds in one hidden assignment, so none is ever violated. */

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
    g_autofree char *output = joshua_output(text->str, &(RsSessionOptions){.history = seed % 2});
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
    g_autofree char *output = joshua_output(text->str, &(RsSessionOptions){.history = seed % 2});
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
    g_test_add_func("/joshua/forward/naive-matcher", test_naive_matcher);
    g_test_add_func("/joshua/forward/prolog", test_forward_prolog);
    g_test_add_func("/joshua/forward/why-not", test_why_not);
    g_test_add_func("/joshua/backward/prolog", test_backward_prolog);
    g_test_add_func("/joshua/beliefs/unit-propagation", test_unit_propagation);
    g_test_add_func("/joshua/beliefs/contradictions", test_contradictions);
    return g_test_run();
}
