/* Not, exists and test nodes, which let a left token through unchanged or hold it back. A left
 * token remembers only the oldest right token that meets it, its blocker. */

#include "net/full.h"
#include "net/semi.h"

static void let_through(RsNetwork *network, RsNode *node, RsHandle handle)
{
    if (G_UNLIKELY(node->after.n_tests != 0)) {
        const RsPool *pool = &network->pool;
        rs_load_left(pool, &node->after, rs_token(pool, handle), node->after.registers);
        RsOperands operands = rs_operands(node->after.registers, NULL);
        uint32_t failed = rs_semi_test(network, &node->after, &operands, NULL);
        if (failed != RS_PASSED) {
            rs_record_tokens(network, RS_EVENT_PASS, RS_EVENT_FAILED, node, handle, 0, failed);
            return;
        }
    }
    if (node->kind == RS_NODE_TEST)
        node->counts.successes++;
    RsStep step = rs_record_tokens(network, RS_EVENT_PASS, 0, node, handle, 0, 0);
    rs_emit(network, node, (RsResult){.parent = handle, .step = step});
}

void rs_test_arrive(RsNetwork *network, RsMemory *memory, RsHandle handle)
{
    rs_note_running(network, memory->consumer);
    rs_left_insert(memory, &network->pool, handle);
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
RS_INLINE bool find_blocker(RsNetwork *network, RsNode *node, RsHandle left, RsHandle next)
{
    const RsPool *pool = &network->pool;
    uint32_t hash = rs_token(pool, left)->hash;
    while (next != 0) {
        RsHandle candidate = next;
        const RsToken *right = rs_token(pool, candidate);
        next = right->chain.next;
        if (right->hash != hash || is_dying(network, right))
            continue;
        rs_load_right(pool, node, right, node->semi.registers);
        RsOperands operands = rs_operands(node->semi.registers, right->fact);
        if (rs_keys_agree(&node->semi, &operands) &&
            try_to_block(network, node, left, candidate, &operands))
            return true;
    }
    return false;
}

void rs_negation_arrive(RsNetwork *network, RsMemory *memory, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    RsNode *node = memory->consumer;
    RsToken *token = rs_token(pool, handle);
    rs_load_left(pool, &node->semi, token, node->semi.registers);
    token->hash = rs_hash_key(node->semi.registers, node->semi.n_keys);
    rs_left_insert(memory, pool, handle);
    rs_probe(network, node, handle, false);

    bool met = find_blocker(network, node, handle, rs_right_first(node->right, token->hash));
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
    rs_probe(network, node, handle, true);
    if (node->left.count == 0)
        return;

    rs_load_right(pool, node, token, node->semi.registers);
    RsOperands operands = rs_operands(node->semi.registers, token->fact);
    for (RsHandle next = rs_left_first(&node->left, token->hash); next != 0;) {
        RsHandle candidate = next;
        const RsToken *left = rs_token(pool, candidate);
        next = left->chain.next;
        if (left->hash != token->hash || left->blocker != 0)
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
        if (!find_blocker(network, node, blocked, blocker->chain.next))
            change_sides(network, node, blocked, false);
    }
}
