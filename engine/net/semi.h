/* Running a semi program. It is inline because it is most of the work of a ground run. */
#pragma once

#include "net/propagate.h"
#include "net/sieve.h"

#define RS_PASSED UINT32_MAX

/* Stands in for the user's code, and sees each test, when a program is run again for display. */
typedef struct RsSemiWatch RsSemiWatch;

struct RsSemiWatch {
    bool (*decide)(RsSemiWatch *self, const RsTest *test);
    void (*saw)(RsSemiWatch *self, const RsTest *test, RsValue a, RsValue b, bool passed);
};

/* What a test reads from, by RsSourceKind. */
typedef struct {
    const RsValue *sources[2];
    const RsFact *fact;
} RsOperands;

RS_INLINE RsOperands rs_operands(const RsValue *registers, const RsFact *fact)
{
    return (RsOperands){{registers, fact ? fact->fields : NULL}, fact};
}

RS_INLINE RsValue rs_input(const RsOperands *operands, RsInput input)
{
    return operands->sources[input.kind][input.index];
}

/* Only for a token made on the semi path, or one whose locations are in no environment. */
RS_INLINE void rs_load(const RsPool *pool, const RsLoad *loads, uint32_t n, const RsToken *token,
                       uint32_t level, RsValue *targets)
{
    for (uint32_t i = 0; i < n; i++) {
        const RsLoad *load = &loads[i];
        for (; level > load->location.level; level--)
            token = rs_token(pool, token->parent);
        targets[load->target] = rs_read_here(pool, token, &load->location);
    }
}

RS_INLINE void rs_load_left(const RsPool *pool, const RsSemiProgram *program, const RsToken *token,
                            RsValue *registers)
{
    rs_load(pool, program->left_loads, program->n_left_loads, token, program->left_level,
            registers);
}

RS_INLINE void rs_load_right(const RsPool *pool, const RsNode *node, const RsToken *token,
                             RsValue *registers)
{
    const RsSemiProgram *program = &node->semi;
    if (G_UNLIKELY(program->n_right_loads != 0)) {
        rs_load(pool, program->right_loads, program->n_right_loads, token, node->right->level,
                registers);
    }
}

RS_INLINE void rs_load_fact(RsHeap *heap, const RsSemiProgram *program, const RsFact *fact,
                            const RsValue *marks, RsValue *registers)
{
    for (uint32_t i = 0; i < program->n_right_loads; i++) {
        const RsLoad *load = &program->right_loads[i];
        registers[load->target] = rs_read_fact(heap, fact, marks, &load->location);
    }
}

/* The environment of a token of this length, if it has one that covers all its slots. A rule's
 * first pattern numbers its variables as the rule does, so there the match token's serves. */
RS_INLINE const RsValue *rs_token_environment(const RsPool *pool, const RsToken *token,
                                              uint32_t level)
{
    if (token->flags & RS_TOKEN_EXTRA)
        return rs_token_extra(pool, rs_handle(pool, token));
    bool borrows =
        level == 1 && token->match != 0 && (rs_token(pool, token->match)->flags & RS_TOKEN_EXTRA);
    return borrows ? rs_token_extra(pool, token->match) : NULL;
}

/* From a token of either kind. */
static inline void rs_read_key(const RsPool *pool, const RsNode *node, bool on_right,
                               const RsToken *token, RsValue *key)
{
    const RsSemiProgram *semi = &node->semi;
    for (uint32_t i = 0; on_right && i < semi->n_keys; i++)
        key[i] = rs_read(pool, token, node->right->level, &node->right->key[i]);
    for (uint32_t i = 0; !on_right && i < semi->n_left_loads; i++) {
        const RsLoad *load = &semi->left_loads[i];
        if (load->target < semi->n_keys)
            key[load->target] = rs_read(pool, token, semi->left_level, &load->location);
    }
}

RS_INLINE uint64_t rs_hash_key(const RsValue *key, uint32_t n)
{
    uint64_t hash = 0;
    for (uint32_t i = 0; i < n; i++)
        hash = rs_key_mix(hash, key[i]);
    return hash;
}

/* For keys with equal hashes. Those of several values are nearly always equal, but only nearly. */
RS_INLINE bool rs_keys_agree(const RsSemiProgram *program, const RsOperands *operands)
{
    for (uint32_t i = 0; program->n_keys > 1 && i < program->n_keys; i++) {
        if (operands->sources[RS_SOURCE_REGISTER][i] != rs_input(operands, program->right_key[i]))
            return false;
    }
    return true;
}

/* Loads a new left token into the node's registers, stores it, and gives the hash of its key. */
RS_INLINE uint64_t rs_store_left(RsNetwork *network, RsNode *node, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    rs_load_left(pool, &node->semi, rs_token(pool, handle), node->semi.registers);
    uint64_t hash = rs_hash_key(node->semi.registers, node->semi.n_keys);
    rs_memory_insert(&node->left, pool, handle, hash);
    rs_probe(network, node, handle, false);
    return hash;
}

/* The next entry in the right memory for the left token that is in the registers, or 0. A history
 * names the first test that failed, so it can use only a sieve that is the first. */
RS_INLINE uint32_t rs_next_on_right(const RsNetwork *network, RsNode *node, RsHandle left,
                                    RsScan *scan)
{
    const RsSieve *sieve = &node->semi.sieve;
    if (sieve->kind == RS_SIEVE_NONE || node->general ||
        (network->history && sieve->first_test != 0))
        return rs_scan_next(scan);
    return rs_sieve_next(network, node, left, scan);
}

/* Calls the user's code. An error is kept for later, and the test then counts as failed. */
bool rs_semi_call(RsNetwork *network, const RsTest *test, RsOperands operands);

RS_INLINE bool rs_semi_holds(RsNetwork *network, const RsTest *test, const RsOperands *operands,
                             RsSemiWatch *watch)
{
    if (G_LIKELY(test->kind == RS_TEST_SAME))
        return (rs_input(operands, test->a) == rs_input(operands, test->b)) != test->negated;
    if (test->kind == RS_TEST_COMPARE) {
        RsQuickAnswer answer = rs_compare_quickly(
            (RsPrimitive)test->primitive, rs_input(operands, test->a), rs_input(operands, test->b));
        if (G_LIKELY(answer != RS_QUICK_CALL))
            return (answer == RS_QUICK_TRUE) != test->negated;
    } else if (test->kind == RS_TEST_ARITY) {
        const RsFact *fact = operands->fact;
        return test->a.index ? fact->n_fields >= test->b.index
                             : fact->n_fields == test->b.index && fact->tail == RS_NIL;
    }
    return watch ? watch->decide(watch, test) : rs_semi_call(network, test, *operands);
}

/* Gives RS_PASSED, or the index of the test that rejected. */
RS_INLINE uint32_t rs_semi_test(RsNetwork *network, const RsSemiProgram *program,
                                const RsOperands *operands, RsSemiWatch *watch)
{
    for (uint32_t i = 0; i < program->n_tests;) {
        const RsTest *test = &program->tests[i];
        bool holds = rs_semi_holds(network, test, operands, watch);
        if (watch) {
            bool compares = test->kind <= RS_TEST_COMPARE;
            bool has_a = compares || test->kind == RS_TEST_RESULT;
            watch->saw(watch, test, has_a ? rs_input(operands, test->a) : RS_NONE,
                       compares ? rs_input(operands, test->b) : RS_NONE, holds);
        }
        uint32_t next = holds ? test->on_pass : test->on_fail;
        if (next == RS_REJECT)
            return i;
        i = next;
    }
    return RS_PASSED;
}
