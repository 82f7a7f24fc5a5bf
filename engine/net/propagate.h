/* What the files that move tokens share. */
#pragma once

#include "net/network.h"

#define RS_INLINE static inline __attribute__((always_inline))

/* network.c. False once the propagation has to stop. */
bool rs_network_attend(RsNetwork *network);

/* discriminate.c. `flags` are those of the match tokens to be made. */
void rs_discriminate(RsNetwork *network, RsFact *fact, RsTruth truth, uint32_t flags);

/* join.c. Chooses the functions that do a node's work, from its kind and `general`. */
void rs_node_choose_code(RsNode *node);
void rs_arrive_right(RsNetwork *network, RsMemory *memory, RsHandle handle);
void rs_arrive_at_rule(RsNetwork *network, RsMemory *memory, RsHandle handle);

/* negation.c */
void rs_negation_arrive(RsNetwork *network, RsMemory *memory, RsHandle handle);
void rs_negation_meet_right(RsNetwork *network, RsNode *node, RsHandle handle);
void rs_test_arrive(RsNetwork *network, RsMemory *memory, RsHandle handle);
/* Finds another blocker for, or lets through, each token that this right token blocks. */
void rs_negation_release(RsNetwork *network, RsHandle handle);

/* dispatch.c */
void rs_dispatch_arrive(RsNetwork *network, RsMemory *memory, RsHandle handle);
void rs_dispatch_meet_right(RsNetwork *network, RsNode *node, RsHandle handle);
/* From now on, tokens with environments may leave this node. */
void rs_make_general(RsNetwork *network, RsNode *node);
/* For a new join: takes account of open keys already in its right memory. */
void rs_dispatch_prepare(RsNetwork *network, RsNode *node);

/* procedure.c */
void rs_procedure_arrive(RsNetwork *network, RsMemory *memory, RsHandle handle);
void rs_procedure_run(RsNetwork *network, RsNode *node, RsHandle handle);

/* remove.c */
void rs_remove_token(RsNetwork *network, RsHandle handle);
void rs_remove_children(RsNetwork *network, RsToken *token);
void rs_remove_matches(RsNetwork *network, RsFact *fact);
void rs_remove_all(RsNetwork *network, RsMemory *memory);

/* sleep.c */
void rs_put_to_sleep(RsNetwork *network, const RsFact *fact, RsTruth truth);
void rs_wake(RsNetwork *network, const RsFact *fact, RsTruth truth);

RS_INLINE bool rs_keep_going(RsNetwork *network)
{
    return G_LIKELY(--network->fuel != 0) || rs_network_attend(network);
}

RS_INLINE void rs_note_running(RsNetwork *network, const RsNode *node)
{
    atomic_store_explicit(&network->running, node, memory_order_relaxed);
}

RS_INLINE RsStep rs_token_step(const RsNetwork *network, RsHandle handle)
{
    return network->pool.steps[handle];
}

/* The flags of an event that makes a token with these flags. */
RS_INLINE uint32_t rs_event_flags(uint32_t token_flags)
{
    return (token_flags & RS_TOKEN_OPEN ? RS_EVENT_OPEN : 0) |
           (token_flags & RS_TOKEN_ASLEEP ? RS_EVENT_ASLEEP : 0);
}

/* Records something about one or two tokens, if there is a history. */
RS_INLINE RsStep rs_record_tokens(RsNetwork *network, RsEventKind kind, uint32_t flags,
                                  const RsNode *node, RsHandle left, RsHandle right, uint32_t c)
{
    if (G_LIKELY(network->history == NULL))
        return 0;
    return rs_history_append(network->history,
                             (RsEvent){kind, flags, node->id, rs_token_step(network, left),
                                       rs_token_step(network, right), c});
}

RS_INLINE void rs_probe(RsNetwork *network, RsNode *node, RsHandle handle, bool on_right)
{
    rs_note_running(network, node);
    node->counts.probes++;
    if (G_UNLIKELY(network->history != NULL)) {
        rs_history_append(network->history, (RsEvent){RS_EVENT_ARRIVE, 0, node->id,
                                                      rs_token_step(network, handle), on_right});
    }
}

/* One result of a node. */
typedef struct {
    RsHandle parent;
    RsHandle match;
    uint32_t flags;
    RsStep step;
    RsValue extra;
} RsResult;

/* A token for one memory, linked to what it is made of but not yet stored. */
RS_INLINE RsHandle rs_make_token(RsNetwork *network, const RsMemory *memory, RsResult result)
{
    RsPool *pool = &network->pool;
    RsHandle handle = rs_pool_take(pool);
    RsToken *token = rs_token(pool, handle);
    RsToken *parent = rs_token(pool, result.parent);
    RsHandle sibling = parent->first_child;
    *token = (RsToken){.parent = result.parent,
                       .match = result.match,
                       .flags = result.flags,
                       .home = memory->id,
                       .siblings.next = sibling};
    rs_token(pool, sibling)->siblings.previous = handle;
    parent->first_child = handle;
    if (result.match != 0) {
        RsToken *match = rs_token(pool, result.match);
        RsHandle use = match->first_child;
        token->fact = match->fact;
        token->uses.next = use;
        rs_token(pool, use)->uses.previous = handle;
        match->first_child = handle;
    }
    if (result.extra != RS_NONE)
        rs_token_set_extra(pool, handle, result.extra);
    if (G_UNLIKELY(result.step != 0))
        pool->steps[handle] = result.step;
    return handle;
}

/* A match token for one of a match node's memories, not yet stored. */
RsHandle rs_make_match_token(RsNetwork *network, const RsMemory *memory, RsFact *fact,
                             RsResult result);
/* Stores a token in a right memory, and tells no one. */
void rs_store_right(RsNetwork *network, RsMemory *memory, RsHandle handle);

/* Sends a result to each successor in turn, and all the way down before the next. */
RS_INLINE void rs_emit(RsNetwork *network, const RsNode *node, RsResult result)
{
    for (uint32_t i = 0; i < node->n_outputs && rs_keep_going(network); i++) {
        RsMemory *memory = node->outputs[i];
        memory->arrive(network, memory, rs_make_token(network, memory, result));
    }
    rs_note_running(network, node);
}

RS_INLINE void rs_unlink_blocked(const RsPool *pool, RsToken *token)
{
    RsTokenLinks links = token->blocked;
    *(links.previous ? &rs_token(pool, links.previous)->blocked.next
                     : &rs_token(pool, token->blocker)->blocker) = links.next;
    rs_token(pool, links.next)->blocked.previous = links.previous;
    token->blocker = 0;
}
