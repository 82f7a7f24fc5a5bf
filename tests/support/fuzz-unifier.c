#include "support/fuzz-targets.h"
#include "term/compare.h"
#include "term/print.h"

enum {
    N_VARIABLES = 8,
    MAX_TERMS = 256,
};

typedef struct {
    RsHeap *heap;
    RsValue variables[N_VARIABLES];
    RsValue terms[MAX_TERMS];
    size_t n_terms;
} Pool;

static RsValue pick(const Pool *pool, unsigned back)
{
    return pool->terms[pool->n_terms - 1 - back % pool->n_terms];
}

/* Each two bytes make one term out of earlier ones, so that terms share their parts freely. */
static RsValue build(Pool *pool, uint8_t operation, uint8_t operand)
{
    RsValue parts[] = {pick(pool, operand & 15), pick(pool, operand >> 4),
                       pick(pool, operation >> 3)};
    switch (operation & 7) {
    case 0:
    case 1:
        return pool->variables[operand % N_VARIABLES];
    case 2:
        return operand & 4 ? rs_fixnum(operand & 3) : rs_float(pool->heap, operand & 3);
    case 3:
        return rs_predication(pool->heap, parts[0], parts[1]);
    case 4:
        return rs_vector_new(pool->heap, parts, (operation >> 3) % 4);
    default:
        return rs_cons(pool->heap, parts[0], parts[1]);
    }
}

typedef struct {
    bool unifies;
    RsCopyResult copied;
    RsValue stored;
} Outcome;

static Outcome try_unifying(Pool *pool, RsOccurs occurs, RsValue left, RsValue right)
{
    g_autoptr(RsUnifier) unifier = rs_unifier_new(pool->heap, occurs);
    RsTrailMark mark = rs_trail_mark(unifier);
    Outcome outcome = {rs_unify(unifier, rs_loose(left), rs_loose(right))};
    if (outcome.unifies) {
        RsBound term = rs_loose(left);
        RsVariables variables;
        g_assert_true(rs_equal(left, right));
        g_assert_true(rs_equal(rs_substitute(unifier, term), right));
        g_assert_cmpuint(rs_equal_hash(left), ==, rs_equal_hash(right));
        outcome.copied = rs_unified_values(unifier, &term, 1, &outcome.stored, &variables);
        g_assert_true(outcome.copied == RS_COPY_DONE || occurs == RS_OCCURS_OFF);
        g_free(rs_to_text(left, RS_NONE, RS_SYNTAX_PRIN1, 1000));
        if (outcome.copied == RS_COPY_DONE) {
            RsValue again;
            rs_instantiate(pool->heap, &outcome.stored, 1, variables, &again);
            g_assert_true(rs_variant(again, left));
        }
    }
    rs_trail_unwind(unifier, mark);
    for (size_t i = 0; i < N_VARIABLES; i++)
        g_assert_false(rs_cell_is_bound(rs_cell(pool->variables[i])));
    return outcome;
}

bool fuzz_unifier(const uint8_t *data, size_t size)
{
    g_autoptr(RsHeap) heap = rs_heap_new();
    Pool pool = {heap, .terms = {RS_NIL}, .n_terms = 1};
    for (size_t i = 0; i < N_VARIABLES; i++)
        pool.variables[i] = rs_cell_new(heap, RS_NONE);
    for (size_t i = 1; i + 1 < size && pool.n_terms < MAX_TERMS; i += 2) {
        RsValue term = build(&pool, data[i], data[i + 1]);
        pool.terms[pool.n_terms++] = term;
    }
    RsValue left = pick(&pool, 0);
    RsValue right = pick(&pool, size > 0 ? data[0] : 0);

    Outcome checked = try_unifying(&pool, RS_OCCURS_CHECK, left, right);
    const Outcome others[] = {
        try_unifying(&pool, RS_OCCURS_CHECK, right, left),
        try_unifying(&pool, RS_OCCURS_DEFERRED, left, right),
        try_unifying(&pool, RS_OCCURS_OFF, left, right),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++) {
        g_assert_true(checked.unifies == (others[i].unifies && others[i].copied == RS_COPY_DONE));
        g_assert_true(!checked.unifies || checked.stored == others[i].stored);
    }
    return checked.unifies;
}
