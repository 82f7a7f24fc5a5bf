/* The workbench: every preset's answer, and the moves that lead to it. */
#include "support/plain-run.h"

#include <retescope/debug/workbench.h>

/* In the order of the presets: the unified term and the bindings, or the two terms that clash. */
static const char *const answers[] = {
    "[p (1 . 1) 1 1 1], ?x=(1 . 1) left, ?y=1 left, ?a=1 right, ?b=1 right",
    "[p 1 a 1 b], ?x=1 left",
    "b / a",
    "(2 (f 3)), ?n=3 left, ?m=2 right",

    "5, ?x=5 left",
    "?x",
    "[f 1 2], ?x=1 left, ?y=2 right",
    "f / g",
    "?x / [f ?x]",
    "#1=[f #1#], ?x=#1=[f #1#] both",
    "(#1=[f #1#] #2=[f #2#] #1#), ?x=#1=[f #1#] both, ?y=#1=[f #1#] both",
    ("([g 1] [f (a [g 1]) (b [g 1])] [g 1]), ?c=[g 1] left, ?d=[g 1] both, ?u=1 right, ?v=1 "
     "constraint"),
    "[foo 1 [f 2]], ?x=1 left, ?y=2 left",
    ("[append (1 2 3) (4 5) (1 . ?r)], ?y=(1 . ?r) left, ?h=1 right, ?t=(2 3) "
     "right, ?l=(4 5) right"),

    "(+ x y), ?this=x left, ?that=y left",
    "(+ (+ x y) z), ?this=(+ x y) left, ?that=z left",
    "(color block chartreuse), ?what=chartreuse left",
    "(color block chartreuse), ?what=chartreuse right",
    "chartreuse / pink",
    "(color block chartreuse), ?what=chartreuse left, ?object=block right",
    "(color block chartreuse), ?object=block right",
    "(loves (father ?x_2) (mother ?x_2)), ?x=(father ?x_2) left, ?y=(mother ?x_2) left",
    "father / mother",
    "(loves (father son) (father son)), ?x=(father son) left, ?s=son right, ?p=father right",
    "father / son",
    ("(loves (father #1=(father #1#)) (father #1#)), ?x=(father #1=(father #1#)) left, "
     "?s=#1=(father #1#) right"),
    "?s / (father ?s)",

    "1",
    "(1 2)",
    "1 / 2",
    "2 / 3",
    "(0 1), ?x=0 left",
    "2, ?x=2 left",
    "[unify ?x 1] would succeed, so its negation fails. Unlike dif, it does not wait.",
    "[computer-literate penelope], ?person=penelope right",
    "[knows penelope tex], ?person=penelope left",
    "telemachus / penelope",

    "5, ?x=5 left, ?y=4 constraint",
    "5, ?y=5 left, ?x=5 constraint",
    "[p 1], ?x=1 left, ?y=(got 1) constraint",
    "The constraint ?x ≠ ?y cannot hold.",
};

static RsWorkbenchInfo *run(RsWorkbenchInput input)
{
    g_autoptr(GError) error = NULL;
    RsWorkbenchInfo *result = rs_workbench_run(&input, &error);
    g_assert_no_error(error);
    return result;
}

static char *answer_of(const RsWorkbenchInfo *result)
{
    const RsUnificationInfo *view = &result->recording->moves[result->recording->outcome].view;
    g_assert_cmpint(view->verdict, ==, result->unifies ? RS_VERDICT_SUCCESS : RS_VERDICT_FAILURE);
    if (!result->unifies)
        return *view->clash_left ? g_strdup_printf("%s / %s", view->clash_left, view->clash_right)
                                 : g_strdup(result->reason);
    GString *text = g_string_new(result->term);
    for (uint32_t i = 0; i < result->n_variables; i++) {
        const RsSubstitutionInfo *variable = &result->variables[i];
        if (variable->value)
            g_string_append_printf(text, ", %s=%s %s", variable->variable, variable->value,
                                   rs_variable_side_name(variable->side));
    }
    return g_string_free(text, false);
}

/* At every move, the drawn cells are bound just when the real ones are; at the end none is. */
static void check_cells(const RsWorkbenchInfo *result)
{
    g_assert_cmpuint(result->n_nodes, >, 0);
    for (uint32_t move = 0; move < result->recording->n_moves; move++) {
        const RsUnificationInfo *view = &result->recording->moves[move].view;
        for (uint32_t i = 0; i < view->n_chains; i++) {
            const RsTreeNode *cell = result->nodes;
            while (cell->kind != RS_TREE_CELL ||
                   !g_str_equal(cell->label, view->chains[i].variable))
                cell++;
            g_assert_cmpint(view->chains[i].bound, ==,
                            cell->target >= 0 && move >= cell->bound_at && move < cell->unbound_at);
            g_assert_false(view->chains[i].bound && move + 1 == result->recording->n_moves);
        }
    }
}

static void test_presets(void)
{
    for (uint32_t i = 0; i < G_N_ELEMENTS(answers); i++) {
        g_autoptr(RsWorkbenchInfo) result = run(rs_preset_get(i)->input);
        g_autofree char *answer = answer_of(result);
        g_assert_cmpstr(answer, ==, answers[i]);
        check_cells(result);
    }
    g_assert_null(rs_preset_get(G_N_ELEMENTS(answers)));
}

/* Replaces each capital by a random expansion: T is a term, A an atom or a variable, G a goal. */
static void expand(GString *out, GRand *rand, const char *form, int depth)
{
    static const char *const atoms[] = {"?x", "?y", "?z", "?", "1", "2", "nil"};
    static const char *const terms[] = {"A", "A", "(T T)", "(T . T)", "[p T A]"};
    static const char *const goals[] = {"[in A 0 2]",  "[sum A A A]",  "[dif T T]",
                                        "[unify A T]", "[freeze A G]", "[not [unify T T]]"};
    for (; *form; form++) {
        if (*form == 'A' || (*form == 'T' && depth > 2))
            g_string_append(out, atoms[g_rand_int_range(rand, 0, G_N_ELEMENTS(atoms))]);
        else if (*form == 'T')
            expand(out, rand, terms[g_rand_int_range(rand, 0, G_N_ELEMENTS(terms))], depth + 1);
        else if (*form == 'G')
            expand(out, rand, goals[g_rand_int_range(rand, 0, G_N_ELEMENTS(goals))], depth + 1);
        else
            g_string_append_c(out, *form);
    }
}

static void test_random_inputs(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(7);
    for (int round = 0; round < 600; round++) {
        const char *forms[] = {"(T T)", "(T T)", round % 2 ? "G G" : ""};
        g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
        for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
            GString *text = g_string_new(NULL);
            expand(text, rand, forms[i], 1);
            g_ptr_array_add(texts, g_string_free(text, false));
        }
        RsWorkbenchInput input = {texts->pdata[0], texts->pdata[1], texts->pdata[2],
                                  round % 3 == 0};
        g_autofree char *eager = NULL;
        for (input.occurs = RS_OCCURS_CHECK; input.occurs <= RS_OCCURS_OFF; input.occurs++) {
            g_autoptr(RsWorkbenchInfo) result = run(input);
            g_autofree char *answer = answer_of(result);
            check_cells(result);
            if (input.occurs == RS_OCCURS_CHECK)
                eager = g_strdup(result->term);
            else if (input.occurs == RS_OCCURS_DEFERRED)
                g_assert_cmpstr(result->term, ==, eager);
        }
    }
}

static void test_moves(void)
{
    static const struct {
        RsWorkbenchInput input;
        const char *kinds;
        bool cheap, semi;
    } cases[] = {
        {{"?x", "5"}, "mark begin cheap bind trail copy unwind", true, true},
        {{"(1 2)", "(1 3)"}, "mark begin cheap clash", true, true},
        {{"[p ?x ?x]", "[p 1 ?y]"},
         "mark begin descend compare take bind trail take dereference bind trail copy unwind "
         "unwind"},
        {{"?x", "(f ?x)", .occurs = RS_OCCURS_DEFERRED},
         "mark begin cheap bind trail cycle-check unwind",
         true},
        {{"?x", "?y", "[unify ?x [f ?x]] [unify ?y [f ?y]]", .occurs = RS_OCCURS_OFF},
         "mark goal begin cheap bind trail goal begin cheap bind trail begin dereference "
         "dereference "
         "remember descend compare take dereference dereference visited no-copy unwind unwind"},
        {{"?x", "5", "[sum ?x ?y 1]"},
         "mark goal suspend suspend begin cheap bind trail wake narrow bind trail settle copy "
         "unwind "
         "unwind unwind unwind unwind",
         true},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(RsWorkbenchInfo) result = run(cases[i].input);
        g_autoptr(GString) kinds = g_string_new(NULL);
        for (uint32_t move = 0; move < result->recording->n_moves; move++)
            g_string_append_printf(kinds, " %s", result->recording->moves[move].kind);
        g_assert_cmpstr(kinds->str + 1, ==, cases[i].kinds);
        g_assert_cmpint(result->recording->cheap, ==, cases[i].cheap);
        g_assert_cmpint(result->semi, ==, cases[i].semi);
    }
}

static void test_clash_is_marked(void)
{
    g_autoptr(RsWorkbenchInfo) result =
        run((RsWorkbenchInput){"[p ?x (a (b c))]", "[p 1 (a (b dd))]"});
    uint32_t outcome = result->recording->outcome;
    const RsMarkedTerm *right = &result->recording->moves[outcome].view.right;
    g_assert_cmpmem(right->text + right->mark_start, right->mark_end - right->mark_start, "dd", 2);
    g_assert_cmpstr(result->nodes[result->focus[outcome].left].label, ==, "c");
    g_assert_cmpstr(result->nodes[result->focus[outcome].right].label, ==, "dd");
}

/* Each of ?x60 and ?y60 stands for a tree with 2^60 leaves, and they are unified last. */
static void test_sharing(void)
{
    g_autoptr(GString) left = g_string_new("(");
    g_autoptr(GString) right = g_string_new("(");
    for (int i = 1; i <= 60; i++) {
        g_string_append_printf(left, "?x%d ?y%d ", i, i);
        g_string_append_printf(right, "(?x%d ?x%d) (?y%d ?y%d) ", i - 1, i - 1, i - 1, i - 1);
    }
    g_string_append(left, "?x60)");
    g_string_append(right, "?y60)");
    g_autoptr(RsWorkbenchInfo) result = run((RsWorkbenchInput){left->str, right->str});
    g_assert_true(result->unifies && !result->cyclic);
    g_assert_nonnull(strstr(result->term, "#1#"));
    g_assert_cmpuint(result->n_nodes, ==, 0);
}

static void test_bad_input(void)
{
    static const struct {
        RsWorkbenchInput input;
        RsWorkbenchError culprit;
    } cases[] = {
        {{"[p", "1"}, RS_WORKBENCH_ERROR_LEFT},
        {{"\xff", "1"}, RS_WORKBENCH_ERROR_LEFT},
        {{"1", ""}, RS_WORKBENCH_ERROR_RIGHT},
        {{"1", "a b"}, RS_WORKBENCH_ERROR_RIGHT},
        {{"1", "1", "[in ?x 1 ?y]"}, RS_WORKBENCH_ERROR_WHERE},
        {{"1", "1", "[not [dif 1 2]]"}, RS_WORKBENCH_ERROR_WHERE},
        {{"1", "1", "[not [unify 1]]"}, RS_WORKBENCH_ERROR_WHERE},
        {{"1", "1", "[sum ?x]"}, RS_WORKBENCH_ERROR_WHERE},
        {{"1", "1", "[freeze ?x ?goal]"}, RS_WORKBENCH_ERROR_WHERE},
        {{"1", "1", "[dif ?x . ?y]"}, RS_WORKBENCH_ERROR_WHERE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(rs_workbench_run(&cases[i].input, &error));
        g_assert_error(error, RS_WORKBENCH_ERROR, (int)cases[i].culprit);
    }
}

/* What the last step that can be sent gives, or else the last reason why one cannot. */
static char *send_last_step(const char *conditions, const char *facts)
{
    g_autofree char *program =
        g_strdup_printf("(deftemplate box (slot colour) (slot size) (multislot items))\n"
                        "(defrule r %s =>) (assert %s)",
                        conditions, facts);
    RsSessionOptions options = {.history = true, .language = "clips"};
    g_autoptr(RsSession) session = plain_run(program, &options, NULL);
    char *answer = NULL;
    for (RsStep step = 1; step < 60; step++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(RsWorkbenchInput) input = rs_session_workbench_input(session, step, &error);
        if (error && g_str_has_prefix(error->message, "Go to a step"))
            continue;
        g_free(answer);
        answer =
            input ? g_strchomp(g_strjoin(" ", input->left, "=", input->right, input->where, NULL))
                  : g_strdup(error->message);
    }
    return answer;
}

static void test_clips_steps(void)
{
    static const char *const cases[][3] = {
        {"?f <- (box (size ?s) (colour red))", "(box (colour red) (size 2.5) (items a))",
         "[box (size ?s) (colour red)] = [box (size 2.5) (colour red)]"},
        {"(box (items ?first $?rest))", "(box (items Ann \"b c\" a:b))",
         "[box (items ?first . ?rest)] = [box (items |Ann| \"b c\" |a:b|)]"},
        {"(p ?x&~a ~b ?)", "(p c d e)",
         "[p ?x ?field-1 ?] = [p c d e] [dif ?x a] [dif ?field-1 b]"},
        {"(p ?x ?x)", "(p A A)", "[p ?x ?x] = [p |A| |A|]"},
        {"(p $?x) (q $?x)", "(p a B) (q a B)", "[key (a |B|)] = [key (a |B|)]"},
        {"(p $? ?x)", "(p a b)", "The workbench takes a multifield only at the end of a slot."},
        {"(p ?x) (q ?y&:(> ?y ?x))", "(p 2) (q 1)",
         "A test decides this step, and the workbench only unifies."},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *answer = send_last_step(cases[i][0], cases[i][1]);
        g_assert_cmpstr(answer, ==, cases[i][2]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/workbench/presets", test_presets);
    g_test_add_func("/workbench/random-inputs", test_random_inputs);
    g_test_add_func("/workbench/moves", test_moves);
    g_test_add_func("/workbench/clash-is-marked", test_clash_is_marked);
    g_test_add_func("/workbench/sharing", test_sharing);
    g_test_add_func("/workbench/bad-input", test_bad_input);
    g_test_add_func("/workbench/clips-steps", test_clips_steps);
    return g_test_run();
}
