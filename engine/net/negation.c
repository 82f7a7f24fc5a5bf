/* Not, exists and test nodes, which let a left token through unchanged or hold it back. A left
 * token remembers only the oldest right token that meets it, its blocker. */

#include "net/full.h"
#include "net/semi.h"

static bool passes_tests(RsNetwork *network, RsNode *node, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    rs_load_left(pool, &node->after, rs_token(pool, handle), node->after.registers);
    RsOperands operands = rs_operands(node->after.registers, NULL);
    uint32_t failed = rs_semi_test(network, &node->after, &operands, NULL);
    if (failed != RS_PASSED)
        rs_record_tokens(network, RS_EVENT_PASS, RS_EVENT_FAILED, node, handle, 0, failed);
    return failed == RS_PASSED;
}

RS_INLINE void let_through(RsNetwork *network, RsNode *node, RsHandle handle)
{
    if (G_UNLIKELY(node->after.n_tests != 0) && !passes_tests(network, node, handle))
        return;
    if (node->kind == RS_NODE_TEST)
        node->counts.successes++;
    RsStep step = rs_record_tokens(network, RS_EVENT_PASS, 0, node, handle, 0, 0);
    rs_emit(network, node, (RsResult){.parent = handle, .step = step});
}

void rs_test_arrive(RsNetwork *network, RsMemory *memory, RsHandle handle)
{
    rs_note_running(network, memory->consumer);
    rs_memory_insert(memory, &network->pool, handle, 0);
    memory->consumer->counts.semi++;
    let_through(network, memory->consumer, handle);
}

static bool meets_on_full_path(RsNetwork *network, RsNode *node, RsHandle left, RsHandle right)
{
    RsFullResult result = rs_full_dispatch(network, node, left, right, NULL);
    uint32_t flags = RS_EVENT_FULL | (result.passed ? 0 : RS_EVENT_FAILED);
    rs_record_tokens(network, result.passed ? RS_EVENT_BLOCK : RS_EVENT_JOIN, flags, node, left,
                     right, result.failed_test);
    rs_full_record_cost(network, &result);
    return result.passed;
}

/* Tries a pair whose keys agree, and if it meets, makes the right token the left one's blocker. */
RS_INLINE bool try_to_block(RsNetwork *network, RsNode *node, RsHandle left, RsHandle right,
                            const RsOperands *operands)
{
    if (G_UNLIKELY(node->general)) {
        if (!meets_on_full_path(network, node, left, right))
            return false;
    } else {
        node->counts.semi++;
        uint32_t failed = rs_semi_test(network, &node->semi, operands, NULL);
        if (failed != RS_PASSED) {
            rs_record_tokens(network, RS_EVENT_JOIN, RS_EVENT_FAILED, node, left, right, failed);
            return false;
        }
        node->counts.successes++;
        rs_record_tokens(network, RS_EVENT_BLOCK, 0, node, left, right, 0);
    }

    const RsPool *pool = &network->pool;
    RsToken *blocked = rs_token(pool, left);
    RsToken *blocker = rs_token(pool, right);
    blocked->blocker = right;
    blocked->blocked = (RsTokenLinks){blocker->blocker, 0};
    rs_token(pool, blocker->blocker)->blocked.previous = left;
    blocker->blocker = left;
    return true;
}

/* Whether the token is about to go because of the fact that is being removed. */
RS_INLINE bool is_dying(const RsNetwork *network, const RsToken *token)
{
    if (network->dying == NULL)
        return false;
    for (; token != network->pool.tokens; token = rs_token(&network->pool, token->parent)) {
        if (token->fact == network->dying)
            return true;
    }
    return false;
}

/* The left token's values are in the registers. */
RS_INLINE bool find_blocker(RsNetwork *network, RsNode *node, RsHandle left, RsScan scan)
{
    const RsPool *pool = &network->pool;
    for (uint32_t at; (at = rs_next_on_right(network, node, left, &scan)) != 0;) {
        RsHandle candidate = scan.entries[at].token;
        if (is_dying(network, rs_token(pool, candidate)))
            continue;
        rs_load_right(pool, node, rs_token(pool, candidate), node->semi.registers);
        RsOperands operands = rs_operands(node->semi.registers, node->right->facts[at]);
        if (rs_keys_agree(&node->semi, &operands) &&
            try_to_block(network, node, left, candidate, &operands))
            return true;
    }
    return false;
}

void rs_negation_arrive(RsNetwork *network, RsMemory *memory, RsHandle handle)
{
    RsNode *node = memory->consumer;
    uint64_t hash = rs_store_left(network, node, handle);
    bool met = node->right->count != 0 &&
               find_blocker(network, node, handle, rs_scan(node->right, hash, 2));
    if (met == (node->kind == RS_NODE_EXISTS))
        let_through(network, node, handle);
}

/* Acts on a left token that has just gained, or lost, its blocker. */
RS_INLINE void change_sides(RsNetwork *network, RsNode *node, RsHandle handle, bool met)
{
    if (met == (node->kind == RS_NODE_EXISTS))
        let_through(network, node, handle);
    else
        rs_remove_children(network, rs_token(&network->pool, handle));
}

void rs_negation_meet_right(RsNetwork *network, RsNode *node, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    const RsToken *token = rs_token(pool, handle);
    if (node->left.count == 0)
        return;

    rs_load_right(pool, node, token, node->semi.registers);
    RsOperands operands = rs_operands(node->semi.registers, token->fact);
    RsScan scan = rs_scan(&node->left, rs_memory_hash_of(node->right, token), 1);
    for (uint32_t at; (at = rs_scan_next(&scan)) != 0;) {
        RsHandle candidate = scan.entries[at].token;
        const RsToken *left = rs_token(pool, candidate);
        if (left->blocker != 0)
            continue;
        rs_load_left(pool, &node->semi, left, node->semi.registers);
        if (rs_keys_agree(&node->semi, &operands) &&
            try_to_block(network, node, candidate, handle, &operands))
            change_sides(network, node, candidate, true);
    }
}

/* Older right tokens were tried before this one, so the search goes on from here. */
void rs_negation_release(RsNetwork *network, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    const RsToken *blocker = rs_token(pool, handle);
    while (blocker->blocker != 0) {
        RsHandle blocked = blocker->blocker;
        RsToken *left = rs_token(pool, blocked);
        RsNode *node = rs_network_home(network, left)->consumer;
        rs_unlink_blocked(pool, left);
        if (is_dying(network, left))
            continue;
        rs_note_running(network, node);
        rs_record_tokens(network, RS_EVENT_UNBLOCK, 0, node, blocked, handle, 0);
        rs_load_left(pool, &node->semi, left, node->semi.registers);
        if (!find_blocker(network, node, blocked, rs_scan_after(node->right, blocker)))
            change_sides(network, node, blocked, false);
    }
}
