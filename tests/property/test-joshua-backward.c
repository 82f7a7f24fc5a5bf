/* Random backward programs against SWI-Prolog. Run with -m slow for many more. */
#include "support/model-program.h"
#include "support/plain-run.h"
#include "support/seeds.h"
#include "support/transcript.h"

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
    g_auto(GStrv) expected = transcripts_from_prolog(script->str);
    for (guint i = 0; expected && i < texts->len; i++) {
        g_assert_nonnull(expected[i]);
        RsSessionOptions options = {.history = i % 2};
        g_autofree char *output = plain_output(texts->pdata[i], &options);
        transcript_assert_same(texts->pdata[i], output, expected[i], false);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/joshua/backward/prolog", test_backward_prolog);
    return g_test_run();
}
