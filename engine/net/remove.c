/* Removing tokens. A token knows its children and a match token its uses, so nothing is matched
 * again. */

#include "net/open-index.h"
#include "net/propagate.h"

/* The copies of one result share a step, which the first of them to go ends. */
RS_INLINE void record_removal(RsNetwork *network, RsHandle handle)
{
    if (G_LIKELY(network->history == NULL) || network->quiet)
        return;
    RsStep step = rs_token_step(network, handle);
    const RsEvent *made = rs_history_event(network->history, step);
    if (made->c == 0)
        rs_history_end(network->history, (RsEvent){RS_EVENT_TOKEN_REMOVED, 0, made->node, step});
}

static void leave_open_indexes(const RsMemory *memory, RsHandle handle)
{
    if (!memory->is_right)
        rs_open_index_remove(memory->consumer->open_index, false, handle);
    for (uint32_t i = 0; i < memory->n_consumers; i++) {
        if (memory->consumers[i]->open_index)
            rs_open_index_remove(memory->consumers[i]->open_index, true, handle);
    }
}

static void release_attachments(RsNetwork *network, const RsMemory *memory, RsHandle handle)
{
    uint32_t flags = rs_token(&network->pool, handle)->flags;
    if (flags & RS_TOKEN_INDEXED)
        leave_open_indexes(memory, handle);
    if (flags & RS_TOKEN_SUPPORTS) {
        bool only_tested = memory->producer->kind == RS_NODE_TEST && memory->producer->attached;
        RsHandle use = only_tested ? rs_token(&network->pool, handle)->parent : handle;
        network->client.lose_support(network->client.data, handle, use == network->severed);
    }
    if (flags & RS_TOKEN_EXTRA)
        network->pool.extras[handle] = RS_NONE;
}

/* The last step for a token of any kind, which by now has no children. */
RS_INLINE void discard(RsNetwork *network, RsHandle handle)
{
    RsPool *pool = &network->pool;
    RsToken *token = rs_token(pool, handle);
    RsMemory *memory = rs_network_home(network, token);
    if (token->flags & RS_TOKEN_RIGHT) {
        if (token->blocker != 0)
            rs_negation_release(network, handle);
    } else if (token->flags & RS_TOKEN_ACTIVE) {
        network->client.deactivate(network->client.data, memory->consumer->branch, handle);
    } else if (token->blocker != 0) {
        rs_unlink_blocked(pool, token);
    }
    rs_memory_remove(memory, token);
    if (G_UNLIKELY(token->flags & (RS_TOKEN_INDEXED | RS_TOKEN_SUPPORTS | RS_TOKEN_EXTRA)))
        release_attachments(network, memory, handle);
    rs_pool_give(pool, handle);
}

/* For a token that is out of its parent's list. */
RS_INLINE void destroy(RsNetwork *network, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    RsToken *token = rs_token(pool, handle);
    record_removal(network, handle);
    if (token->first_child != 0)
        rs_remove_children(network, token);
    if (token->match != 0) {
        RsTokenLinks uses = token->uses;
        *(uses.previous ? &rs_token(pool, uses.previous)->uses.next
                        : &rs_token(pool, token->match)->first_child) = uses.next;
        rs_token(pool, uses.next)->uses.previous = uses.previous;
    }
    discard(network, handle);
}

/* Removing one child can unblock tokens further down, which may add or remove its siblings. */
void rs_remove_children(RsNetwork *network, RsToken *token)
{
    const RsPool *pool = &network->pool;
    while (token->first_child != 0) {
        RsHandle child = token->first_child;
        token->first_child = rs_token(pool, child)->siblings.next;
        rs_token(pool, token->first_child)->siblings.previous = 0;
        destroy(network, child);
    }
}

void rs_remove_token(RsNetwork *network, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    const RsToken *token = rs_token(pool, handle);
    RsTokenLinks siblings = token->siblings;
    *(siblings.previous ? &rs_token(pool, siblings.previous)->siblings.next
                        : &rs_token(pool, token->parent)->first_child) = siblings.next;
    rs_token(pool, siblings.next)->siblings.previous = siblings.previous;
    destroy(network, handle);
}

/* `link` is where the match token stands in its fact's list. */
static void remove_match(RsNetwork *network, RsHandle *link)
{
    RsHandle handle = *link;
    const RsToken *match = rs_token(&network->pool, handle);
    *link = match->siblings.next;
    rs_note_running(network, rs_network_home(network, match)->producer);
    record_removal(network, handle);
    while ((network->severed = match->first_child) != 0)
        rs_remove_token(network, network->severed);
    discard(network, handle);
}

void rs_remove_matches(RsNetwork *network, RsFact *fact)
{
    network->dying = fact;
    while (fact->matches != 0)
        remove_match(network, &fact->matches);
    network->dying = NULL;
}

void rs_remove_all(RsNetwork *network, RsMemory *memory)
{
    const RsPool *pool = &network->pool;
    g_autoptr(GArray) tokens = rs_memory_tokens(memory);
    for (guint i = tokens->len; i-- > 0;) {
        RsHandle handle = g_array_index(tokens, RsHandle, i);
        if (memory->producer->kind != RS_NODE_MATCH) {
            rs_remove_token(network, handle);
            continue;
        }
        RsHandle *link = &rs_token(pool, handle)->fact->matches;
        while (*link != handle)
            link = &rs_token(pool, *link)->siblings.next;
        remove_match(network, link);
    }
}
