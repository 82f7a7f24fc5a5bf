/* A rule that comes after its data. New nodes below old ones get copies of the old nodes' results,
 * and then the facts go down the new paths of the discrimination tree, oldest first. */

#include "net/build.h"
#include "net/semi.h"

static RsResult result_in(const RsNetwork *network, RsHandle handle)
{
    const RsPool *pool = &network->pool;
    const RsToken *token = rs_token(pool, handle);
    return (RsResult){token->parent, token->match, token->flags & (RS_TOKEN_OPEN | RS_TOKEN_ASLEEP),
                      network->history ? pool->steps[handle] : 0,
                      token->flags & RS_TOKEN_EXTRA ? pool->extras[handle] : RS_NONE};
}

/* The rule is only half built here, so nobody may get a turn to look: attending to a full pool
 * fails without a poll. */
void rs_prime_match_memory(RsNetwork *network, RsMemory *memory)
{
    const RsNode *match = memory->producer;
    g_autoptr(GArray) tokens = rs_memory_tokens(match->outputs[match->n_outputs - 1]);
    for (guint i = 0; i < tokens->len; i++) {
        if (rs_pool_is_full(&network->pool) && !rs_network_attend(network))
            return;
        RsHandle old = g_array_index(tokens, RsHandle, i);
        RsFact *fact = rs_token(&network->pool, old)->fact;
        rs_store_right(network, memory,
                       rs_make_match_token(network, memory, fact, result_in(network, old)));
    }
}

static bool is_old(const RsMemory *memory)
{
    return !(memory->is_right ? memory->consumers[0] : memory->consumer)->fresh;
}

/* The memory of a rule node of `fired` is preferred, since it also knows what has fired. */
static const RsMemory *model_for(const RsMemory *memory, const RsRule *fired)
{
    const RsNode *producer = memory->producer;
    bool is_rule = !memory->is_right && memory->consumer->kind == RS_NODE_RULE;
    for (uint32_t i = 0; is_rule && fired != NULL && i < fired->n_branches; i++) {
        if (fired->branches[i]->terminal->left.producer == producer)
            return &fired->branches[i]->terminal->left;
    }
    for (uint32_t i = 0; i < producer->n_outputs; i++) {
        if (is_old(producer->outputs[i]))
            return producer->outputs[i];
    }
    return NULL;
}

typedef struct {
    uint64_t rank;
    RsHandle token;
} Ranked;

static int compare_ranks(gconstpointer a, gconstpointer b)
{
    uint64_t first = ((const Ranked *)a)->rank;
    uint64_t second = ((const Ranked *)b)->rank;
    return (first > second) - (first < second);
}

/* By the rank of their keys, and then in the order that the memory gives them. */
static GArray *tokens_in_order(const RsNetwork *network, const RsMemory *memory)
{
    const RsPool *pool = &network->pool;
    const RsNode *node = memory->is_right ? memory->consumers[0] : memory->consumer;
    g_autoptr(GArray) tokens = rs_memory_tokens(memory);
    g_autofree RsValue *key = g_new(RsValue, memory->n_keys + 1);
    GArray *ranked = g_array_sized_new(FALSE, FALSE, sizeof(Ranked), tokens->len);
    for (guint i = 0; i < tokens->len; i++) {
        Ranked each = {0,
                       g_array_index(tokens, RsHandle, memory->is_right ? i : tokens->len - 1 - i)};
        if (network->rank_key != NULL && memory->n_keys != 0) {
            rs_read_key(pool, node, memory->is_right, rs_token(pool, each.token), key);
            each.rank = network->rank_key(key, memory->n_keys, tokens->len);
        }
        g_array_append_val(ranked, each);
    }
    g_array_sort(ranked, compare_ranks);
    return ranked;
}

/* Only the root can be old and have no old successor. */
static void prime_from_root(RsNetwork *network, RsMemory *memory)
{
    if (!network->started)
        return;
    RsHistory *history = network->history;
    if (history && (network->start == 0 || rs_history_event(history, network->start)->c != 0))
        network->start = rs_record_tokens(network, RS_EVENT_START, 0, network->root, 0, 0, 0);
    RsResult start = {.step = history ? network->start : 0};
    memory->arrive(network, memory, rs_make_token(network, memory, start));
}

static void prime_memory(RsNetwork *network, RsMemory *memory, const RsRule *fired)
{
    const RsMemory *model = model_for(memory, fired);
    if (model == NULL) {
        prime_from_root(network, memory);
        return;
    }
    const RsBranch *replaced = model->is_right ? NULL : model->consumer->branch;
    bool inherits = replaced && replaced->rule == fired && memory->consumer &&
                    memory->consumer->kind == RS_NODE_RULE;
    g_autoptr(GArray) tokens = tokens_in_order(network, model);
    for (guint i = 0; i < tokens->len && rs_keep_going(network); i++) {
        RsHandle old = g_array_index(tokens, Ranked, i).token;
        bool waiting = rs_token(&network->pool, old)->flags & (RS_TOKEN_ACTIVE | RS_TOKEN_PENDING);
        RsHandle handle = rs_make_token(network, memory, result_in(network, old));
        if (inherits && !waiting)
            rs_memory_insert(memory, &network->pool, handle, 0);
        else
            memory->arrive(network, memory, handle);
    }
}

static void prime_right(RsNetwork *network, RsNode *node)
{
    const RsNode *source = node->right ? node->right->producer : NULL;
    if (source == NULL || source->fresh)
        return;
    if (source->kind != RS_NODE_MATCH) {
        prime_memory(network, node->right, NULL);
    } else if (node->kind == RS_NODE_ENTRY) {
        g_autoptr(GArray) tokens = rs_memory_tokens(node->right);
        for (guint i = 0; i < tokens->len; i++)
            node->meet_right(network, node, g_array_index(tokens, RsHandle, i));
    }
}

/* A group that begins a rule hears of its blockers before its one left token comes. */
static void prime_node(RsNetwork *network, RsNode *node, const RsRule *fired)
{
    const RsNode *left = node->left.producer;
    if (left == network->root)
        prime_right(network, node);
    if (left != NULL && !left->fresh)
        prime_memory(network, &node->left, fired);
    if (left != network->root)
        prime_right(network, node);
}

/* Gives whether there was a new match node. */
static bool mark_paths(const RsBuild *build, bool fresh)
{
    bool any = false;
    for (guint i = 0; i < build->made->len; i++) {
        RsNode *node = g_ptr_array_index(build->made, i);
        any |= node->kind == RS_NODE_MATCH;
        node->fresh = fresh;
        for (node = node->parent; node != NULL && node->kind != RS_NODE_ROOT; node = node->parent)
            node->fresh = fresh;
    }
    return any;
}

static void replay_facts(RsNetwork *network, RsFact *fact)
{
    network->priming = true;
    for (; fact != NULL && rs_keep_going(network); fact = fact->links.next) {
        for (RsTruth truth = RS_TRUTH_TRUE; truth <= RS_TRUTH_FALSE; truth++) {
            if (fact->matched & (1U << truth))
                rs_discriminate(network, fact, truth, fact->awake == truth ? 0 : RS_TOKEN_ASLEEP);
        }
    }
    network->priming = false;
}

/* Each branch ends with its rule node, and is primed from there backwards. */
void rs_prime(const RsBuild *build, RsFact *facts, const RsRule *fired)
{
    const GPtrArray *made = build->made;
    for (guint first = 0, last = 0; last < made->len; last++) {
        if (((const RsNode *)g_ptr_array_index(made, last))->kind != RS_NODE_RULE)
            continue;
        for (guint i = last + 1; i-- > first;)
            prime_node(build->network, g_ptr_array_index(made, i), fired);
        first = last + 1;
    }
    if (mark_paths(build, true))
        replay_facts(build->network, facts);
    mark_paths(build, false);
}
