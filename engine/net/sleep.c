/* Tokens sleep while one of their facts is not believed. They stay in their memories and are still
 * joined, into sleeping results, so waking has no missed joins to make. Only procedures and rules
 * wait, and each runs at most once for a token however often it wakes. */

#include "net/propagate.h"

/* Of the copies of one result, the one in the first output speaks for all. */
static void record_change(RsNetwork *network, RsEventKind kind, RsHandle handle)
{
    const RsMemory *memory = rs_network_home(network, rs_token(&network->pool, handle));
    if (memory->producer->id != 0 && memory->producer->outputs[0] == memory)
        rs_record_tokens(network, kind, 0, memory->producer, handle, 0, 0);
}

static void sleep_token(RsNetwork *network, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    RsToken *token = rs_token(pool, handle);
    if (token->flags & RS_TOKEN_ASLEEP)
        return;
    token->flags |= RS_TOKEN_ASLEEP;
    record_change(network, RS_EVENT_SLEEP, handle);
    if (token->flags & RS_TOKEN_ACTIVE) {
        RsBranch *branch = rs_network_home(network, token)->consumer->branch;
        network->client.deactivate(network->client.data, branch, handle);
        token->flags |= RS_TOKEN_PENDING;
    }
    for (RsHandle child = token->first_child; child; child = rs_token(pool, child)->siblings.next)
        sleep_token(network, child);
}

static void wake_token(RsNetwork *network, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    RsToken *token = rs_token(pool, handle);
    uint32_t parts = rs_token(pool, token->parent)->flags | rs_token(pool, token->match)->flags;
    if ((token->flags & RS_TOKEN_ASLEEP) == 0 || (parts & RS_TOKEN_ASLEEP))
        return;
    token->flags &= ~RS_TOKEN_ASLEEP;
    record_change(network, RS_EVENT_WAKE, handle);
    for (RsHandle child = token->first_child; child; child = rs_token(pool, child)->siblings.next)
        wake_token(network, child);
    if ((token->flags & RS_TOKEN_PENDING) == 0)
        return;

    token->flags &= ~RS_TOKEN_PENDING;
    RsNode *node = rs_network_home(network, token)->consumer;
    if (node->kind == RS_NODE_RULE)
        network->client.activate(network->client.data, node->branch, handle);
    else
        rs_procedure_run(network, node, handle);
}

/* All of a fact's match tokens change before any use does, since one use may hold several. */
static void change_matches(RsNetwork *network, const RsFact *fact, RsTruth truth, bool asleep)
{
    const RsPool *pool = &network->pool;
    for (int pass = 0; pass < 2; pass++) {
        for (RsHandle at = fact->matches; at != 0; at = rs_token(pool, at)->siblings.next) {
            RsToken *match = rs_token(pool, at);
            if (rs_network_home(network, match)->producer->wants_false != (truth == RS_TRUTH_FALSE))
                continue;
            if (pass == 0) {
                match->flags ^= RS_TOKEN_ASLEEP;
                record_change(network, asleep ? RS_EVENT_SLEEP : RS_EVENT_WAKE, at);
                continue;
            }
            for (RsHandle use = match->first_child; use; use = rs_token(pool, use)->uses.next)
                (asleep ? sleep_token : wake_token)(network, use);
        }
    }
}

void rs_put_to_sleep(RsNetwork *network, const RsFact *fact, RsTruth truth)
{
    change_matches(network, fact, truth, true);
}

void rs_wake(RsNetwork *network, const RsFact *fact, RsTruth truth)
{
    change_matches(network, fact, truth, false);
}
