/* Joins that only ground tokens reach, where a hash probe is the whole test of the shared
 * variables (paper, section 2.1), and the two ends of a rule. */

#include "net/semi.h"

RS_INLINE void try_pair(RsNetwork *network, RsNode *node, RsHandle left, RsHandle right,
                        const RsOperands *operands)
{
    node->counts.semi++;
    uint32_t failed = rs_semi_test(network, &node->semi, operands, NULL);
    if (failed != RS_PASSED) {
        rs_record_tokens(network, RS_EVENT_JOIN, RS_EVENT_FAILED, node, left, right, failed);
        return;
    }
    node->counts.successes++;
    const RsPool *pool = &network->pool;
    uint32_t flags = (rs_token(pool, left)->flags | rs_token(pool, right)->flags) & RS_TOKEN_ASLEEP;
    RsStep step =
        rs_record_tokens(network, RS_EVENT_JOIN, rs_event_flags(flags), node, left, right, 0);
    rs_emit(network, node, (RsResult){left, right, flags, step});
}

static void join_arrive(RsNetwork *network, RsMemory *memory, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    RsNode *node = memory->consumer;
    RsValue *registers = node->semi.registers;
    RsToken *token = rs_token(pool, handle);
    rs_load_left(pool, &node->semi, token, registers);
    uint32_t hash = token->hash = rs_hash_key(registers, node->semi.n_keys);
    rs_left_insert(memory, pool, handle);
    rs_probe(network, node, handle, false);

    for (RsHandle next = rs_right_first(node->right, hash); next != 0;) {
        RsHandle partner = next;
        const RsToken *right = rs_token(pool, partner);
        next = right->chain.next;
        if (right->hash != hash || right->fact == network->dying)
            continue;
        rs_load_right(pool, node, right, registers);
        RsOperands operands = rs_operands(registers, right->fact);
        if (rs_keys_agree(&node->semi, &operands))
            try_pair(network, node, handle, partner, &operands);
    }
}

static void join_meet_right(RsNetwork *network, RsNode *node, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    const RsToken *token = rs_token(pool, handle);
    rs_probe(network, node, handle, true);
    if (node->left.count == 0)
        return;

    RsValue *registers = node->semi.registers;
    rs_load_right(pool, node, token, registers);
    RsOperands operands = rs_operands(registers, token->fact);
    for (RsHandle next = rs_left_first(&node->left, token->hash); next != 0;) {
        RsHandle partner = next;
        const RsToken *left = rs_token(pool, partner);
        next = left->chain.next;
        if (left->hash != token->hash)
            continue;
        rs_load_left(pool, &node->semi, left, registers);
        if (rs_keys_agree(&node->semi, &operands))
            try_pair(network, node, partner, handle, &operands);
    }
}

static void entry_meet_right(RsNetwork *network, RsNode *node, RsHandle handle)
{
    uint32_t flags = rs_token(&network->pool, handle)->flags & (RS_TOKEN_OPEN | RS_TOKEN_ASLEEP);
    RsStep step = network->history ? rs_token_step(network, handle) : 0;
    rs_emit(network, node, (RsResult){0, handle, flags, step});
}

void rs_store_right(RsNetwork *network, RsMemory *memory, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    RsToken *token = rs_token(pool, handle);
    bool plain = memory->level == 0 && (token->flags & RS_TOKEN_EXTRA) == 0;
    uint64_t hash = 0;
    for (const RsLocation *key = memory->key; key < memory->key + memory->n_keys; key++) {
        hash = rs_key_mix(hash, plain ? rs_read_here(pool, token, key)
                                      : rs_read(pool, token, memory->level, key));
    }
    token->hash = rs_key_finish(hash);
    token->flags |= RS_TOKEN_RIGHT;
    rs_right_insert(memory, pool, handle);
}

/* Newest first, so a join hears of a fact before any join that feeds it, and no pair is made twice
 * when one fact fills two of a rule's patterns. */
void rs_arrive_right(RsNetwork *network, RsMemory *memory, RsHandle handle)
{
    rs_store_right(network, memory, handle);
    for (uint32_t i = 0; i < memory->n_consumers; i++)
        memory->consumers[i]->meet_right(network, memory->consumers[i], handle);
}

void rs_arrive_at_rule(RsNetwork *network, RsMemory *memory, RsHandle handle)
{
    RsToken *token = rs_token(&network->pool, handle);
    rs_left_insert(memory, &network->pool, handle);
    if (G_UNLIKELY(token->flags & RS_TOKEN_ASLEEP))
        token->flags |= RS_TOKEN_PENDING;
    else
        network->client.activate(network->client.data, memory->consumer->branch, handle);
}

void rs_node_choose_code(RsNode *node)
{
    static const struct {
        RsArrive arrive;
        void (*meet_right)(RsNetwork *network, RsNode *node, RsHandle token);
    } code[] = {
        [RS_NODE_JOIN] = {join_arrive, join_meet_right},
        [RS_NODE_NOT] = {rs_negation_arrive, rs_negation_meet_right},
        [RS_NODE_EXISTS] = {rs_negation_arrive, rs_negation_meet_right},
        [RS_NODE_TEST] = {rs_test_arrive, NULL},
        [RS_NODE_PROCEDURE] = {rs_procedure_arrive, NULL},
        [RS_NODE_RULE] = {rs_arrive_at_rule, NULL},
        [RS_NODE_ENTRY] = {NULL, entry_meet_right},
    };
    bool dispatches = node->kind == RS_NODE_JOIN && node->general;
    node->left.arrive = dispatches ? rs_dispatch_arrive : code[node->kind].arrive;
    node->meet_right = dispatches ? rs_dispatch_meet_right : code[node->kind].meet_right;
}
