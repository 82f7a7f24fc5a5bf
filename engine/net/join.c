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
    uint64_t hash = rs_store_left(network, node, handle);
    if (node->right->count == 0)
        return;

    RsScan scan = rs_scan(node->right, hash, 2);
    for (uint32_t at; (at = rs_next_on_right(network, node, handle, &scan)) != 0;) {
        RsHandle partner = scan.entries[at].token;
        const RsFact *fact = node->right->facts[at];
        if (fact == network->dying)
            continue;
        rs_load_right(pool, node, rs_token(pool, partner), node->semi.registers);
        RsOperands operands = {{node->semi.registers, fact->fields}, fact};
        if (rs_keys_agree(&node->semi, &operands))
            try_pair(network, node, handle, partner, &operands);
    }
}

static void join_meet_right(RsNetwork *network, RsNode *node, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    const RsToken *token = rs_token(pool, handle);
    RsValue *registers = node->semi.registers;
    rs_load_right(pool, node, token, registers);
    RsOperands operands = rs_operands(registers, token->fact);
    bool needs_values = node->semi.n_keys > 1 || node->semi.n_tests != 0;
    RsScan scan = rs_scan(&node->left, rs_memory_hash_of(node->right, token), 1);
    for (uint32_t at; (at = rs_scan_next(&scan)) != 0;) {
        RsHandle partner = scan.entries[at].token;
        if (needs_values)
            rs_load_left(pool, &node->semi, rs_token(pool, partner), registers);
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
    for (uint32_t i = 0; i < memory->n_keys; i++) {
        const RsLocation *key = &memory->key[i];
        hash = rs_key_mix(hash, plain ? rs_read_here(pool, token, key)
                                      : rs_read(pool, token, memory->level, key));
    }
    token->flags |= RS_TOKEN_RIGHT;
    rs_memory_insert(memory, pool, handle, hash);
    memory->facts[token->entry] = token->fact;
}

/* Newest first, so a join hears of a fact before any join that feeds it, and no pair is made twice
 * when one fact fills two of a rule's patterns. */
void rs_arrive_right(RsNetwork *network, RsMemory *memory, RsHandle handle)
{
    rs_store_right(network, memory, handle);
    for (uint32_t i = 0; i < memory->n_consumers; i++) {
        RsNode *node = memory->consumers[i];
        if (node->kind != RS_NODE_ENTRY)
            rs_probe(network, node, handle, true);
        if (node->left.count != 0 || node->kind == RS_NODE_ENTRY || node->general)
            node->meet_right(network, node, handle);
    }
}

void rs_arrive_at_rule(RsNetwork *network, RsMemory *memory, RsHandle handle)
{
    RsToken *token = rs_token(&network->pool, handle);
    rs_memory_insert(memory, &network->pool, handle, 0);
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
