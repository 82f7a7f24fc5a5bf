/* The network's short cuts give what the plain way gives, and save the work they claim to. */
#include "support/debug-run.h"

#include <retescope/debug/profile.h>

static uint64_t total(RsSession *session, RsNodeType type, RsMeasure measure)
{
    g_autoptr(RsProfileInfo) profile = rs_session_profile(session, NULL, NULL);
    uint64_t sum = 0;
    for (RsNodeId id = 1; id < profile->network->n_nodes; id++)
        sum += profile->network->nodes[id].type == type ? profile->nodes[id].of[measure] : 0;
    return sum;
}

static unsigned count_nodes(RsSession *session, RsNodeType type, bool only_with_full_program)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    unsigned n = 0;
    for (RsNodeId id = 1; id < network->n_nodes; id++) {
        const RsNodeInfo *node = &network->nodes[id];
        n += node->type == type && !(only_with_full_program && node->semi_only);
    }
    return n;
}

/* The numbers at the edges of immediate integers, and some that are not immediate integers. */
static const char numbers[] =
    "0 1 -1 2 4611686018427387903 4611686018427387902 -4611686018427387904 "
    "-4611686018427387903 4611686018427387904 1.0 1.5 -2.5";

static RsSession *run_comparison(const char *test)
{
    g_autofree char *program = g_strdup_printf(
        "(deftemplate n (slot v))"
        "(defrule pair (go) (n (v ?a)) (n (v ?b&:%s)) => (printout t ?a \" \" ?b crlf))"
        "(defrule none (go) (n (v ?a)) (not (n (v ?b&:%s))) => (printout t ?a crlf))"
        "(defrule drop (declare (salience -1)) ?f <- (n) => (retract ?f))"
        "(reset) (foreach ?v (create$ %s) (assert (n (v ?v)))) (assert (go)) (run)",
        test, test, numbers);
    return debug_run(program);
}

/* Inside an `and`, a comparison is the user's code, which no sieve looks into. */
static void test_sieve(void)
{
    static const char *const operators[] = {"<", "<=", ">", ">=", "=", "<>", "eq", "neq"};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(operators); i++) {
        g_autofree char *bare =
            g_strdup_printf("(%s %s)", operators[i / 2], i % 2 ? "?a ?b" : "?b ?a");
        g_autofree char *wrapped = g_strdup_printf("(and (numberp ?a) %s)", bare);
        g_autoptr(RsSession) sieved = run_comparison(bare);
        g_autoptr(RsSession) plain = run_comparison(wrapped);
        g_autofree char *expected = debug_output(plain, DEBUG_END);
        g_assert_cmpstr(expected, !=, "");
        assert_text(debug_output(sieved, DEBUG_END), expected);
        g_assert_cmpuint(total(sieved, RS_NODE_TYPE_JOIN, RS_MEASURE_SEMI), ==,
                         total(plain, RS_NODE_TYPE_JOIN, RS_MEASURE_SEMI));
        g_assert_cmpuint(total(sieved, RS_NODE_TYPE_NOT, RS_MEASURE_SEMI), ==,
                         total(plain, RS_NODE_TYPE_NOT, RS_MEASURE_SEMI));
    }
}

#define TWO_SIDES                                                                      \
    "(define-predicate p (tag a b)) (define-predicate q (tag a b)) (defvar *fired* 0)" \
    "(defrule meet (:forward) if [and [p ? ?a ?b] [q ? ?a ?b]] then (incf *fired*))"

static void test_ground_parts(void)
{
    static const char *const sides[][2] = {
        {"[p ,i ,i ?x]", "[q ,i ,i ?y]"},
        {"[p ,i (tube ,i ?x) 1]", "[q ,i (tube ,i 30) ?y]"},
        {"[p ,i (not (stage ,i ?x)) 1]", "[q ,i (not (stage ,i . ?y)) 1]"},
        {"[p ,i [q ,i ?x 2] 1]", "[q ,i [q ,i 1 ?y] 1]"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(sides); i++) {
        g_autofree char *program = g_strdup_printf(
            TWO_SIDES "(dotimes (i 200) (tell `%s) (tell `%s))", sides[i][0], sides[i][1]);
        g_autoptr(RsSession) session = debug_run(program);
        g_assert_cmpuint(total(session, RS_NODE_TYPE_JOIN, RS_MEASURE_SUCCESSES), ==, 200);
        g_assert_cmpuint(total(session, RS_NODE_TYPE_JOIN, RS_MEASURE_FULL), ==, 200);
    }
}

static void append_random_term(GString *out, GRand *random, int depth)
{
    int choice = g_rand_int_range(random, 0, depth > 0 ? 12 : 5);
    if (choice < 5) {
        g_string_append(out, choice < 3 ? " ?" : choice == 3 ? " a" : " b");
        return;
    }
    g_string_append(out, " (f");
    for (int n = g_rand_int_range(random, 2, 6); n > 0; n--)
        append_random_term(out, random, depth - 1);
    g_string_append(out, choice == 5 ? " . ?)" : ")");
}

/* Far more shapes of key than the index tells apart. A query finds the same pairs with no join. */
static void test_many_shapes(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    g_autoptr(GString) program = g_string_new(TWO_SIDES);
    for (int i = 0; i < 400; i++) {
        g_string_append_printf(program, "(tell [%c %d", i % 2 ? 'p' : 'q', i);
        append_random_term(program, random, 3);
        append_random_term(program, random, 1);
        g_string_append(program, "])");
        if (i % 7 == 6)
            g_string_append_printf(program, "(tell [p gone (f ? a) ?]) (untell [p gone ? ?])");
    }
    g_string_append(program, "(let ((n 0)) (ask* [and [p ? ?a ?b] [q ? ?a ?b]] (incf n))"
                             " (format t \"~a\" n))");
    g_autoptr(RsSession) session = debug_run(program->str);
    g_autofree char *joined =
        g_strdup_printf("%" G_GUINT64_FORMAT, total(session, RS_NODE_TYPE_JOIN, RS_MEASURE_TOKENS));
    g_assert_cmpuint(total(session, RS_NODE_TYPE_JOIN, RS_MEASURE_TOKENS), >, 1000);
    assert_text(debug_output(session, DEBUG_END), joined);
}

static void test_sharing(void)
{
    g_autoptr(RsSession) session =
        debug_run("(define-predicate p (a b)) (define-predicate q (a))"
                  "(defrule one (:forward) if [and [p ?x ?y] [q ?y] [q ?x]] then nil)"
                  "(defrule two (:forward) if [and [p ?b ?a] [q ?a] [p ?a ?a]] then nil)");
    g_assert_cmpuint(count_nodes(session, RS_NODE_TYPE_MATCH, false), ==, 3);
    g_assert_cmpuint(count_nodes(session, RS_NODE_TYPE_JOIN, false), ==, 3);
}

#define PROMISE                                                                                   \
    "(define-predicate p (a)) (define-predicate q (a))"                                           \
    "(defrule r (:forward :semi-unification t) if [and [p ?x] [q ?x]] then (format t \"~a\" ?x))" \
    "(tell [q 1])"

static void test_broken_promise(void)
{
    g_autoptr(RsSession) kept = debug_run(PROMISE "(tell [p 1])");
    g_assert_cmpuint(count_nodes(kept, RS_NODE_TYPE_JOIN, true), ==, 0);
    g_autoptr(RsSession) broken = debug_run(PROMISE "(tell [p ?any])");
    g_assert_cmpuint(count_nodes(broken, RS_NODE_TYPE_JOIN, true), ==, 1);
    assert_text(debug_output(broken, DEBUG_END), "1");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/joins/sieve", test_sieve);
    g_test_add_func("/joins/ground-parts", test_ground_parts);
    g_test_add_func("/joins/many-shapes", test_many_shapes);
    g_test_add_func("/joins/sharing", test_sharing);
    g_test_add_func("/joins/broken-promise", test_broken_promise);
    return g_test_run();
}
