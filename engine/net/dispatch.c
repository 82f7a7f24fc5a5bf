/* Joins that tokens with variables can reach. They choose the semi or the full program for each
 * pair (paper, section 5).
 *
 * A join is switched to this code when the first such token is about to come its way, so until then
 * it pays nothing for dispatch. */

#include "net/full.h"
#include "net/open-index.h"

#define FEW_KEYS 16
#define CACHE_LINE 64

typedef struct {
    RsValue few[FEW_KEYS];
    RsValue *values;
    bool open;
} Key;

static void read_key(const RsNetwork *network, const RsNode *node, bool on_right, RsHandle handle,
                     Key *key)
{
    const RsPool *pool = &network->pool;
    const RsSemiProgram *semi = &node->semi;
    const RsToken *token = rs_token(pool, handle);
    key->values = semi->n_keys <= FEW_KEYS ? key->few : g_new(RsValue, semi->n_keys);
    key->open = false;
    rs_read_key(pool, node, on_right, token, key->values);
    for (uint32_t i = 0; (token->flags & RS_TOKEN_OPEN) && i < semi->n_keys; i++)
        key->open |= rs_is_open(key->values[i]);
}

static void clear_key(Key *key)
{
    if (key->values != key->few)
        g_free(key->values);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Key, clear_key)

static void index_token(RsNetwork *network, RsNode *node, bool on_right, RsHandle handle,
                        const Key *key)
{
    rs_token(&network->pool, handle)->flags |= RS_TOKEN_INDEXED;
    rs_open_index_add(node->open_index, on_right, handle, key->values);
}

/* Enters every token that the join has. */
static void make_open_index(RsNetwork *network, RsNode *node)
{
    node->open_index = rs_open_index_new(node->semi.n_keys);
    for (int on_right = 0; on_right < 2; on_right++) {
        g_autoptr(GArray) tokens = rs_memory_tokens(on_right ? node->right : &node->left);
        for (guint i = 0; i < tokens->len; i++) {
            g_auto(Key) key;
            read_key(network, node, on_right, g_array_index(tokens, RsHandle, i), &key);
            index_token(network, node, on_right, g_array_index(tokens, RsHandle, i), &key);
        }
    }
}

void rs_dispatch_prepare(RsNetwork *network, RsNode *node)
{
    g_autoptr(GArray) tokens = rs_memory_tokens(node->right);
    for (guint i = 0; i < tokens->len && node->open_index == NULL; i++) {
        g_auto(Key) key;
        read_key(network, node, true, g_array_index(tokens, RsHandle, i), &key);
        if (key.open)
            make_open_index(network, node);
    }
}

/* Only facts with slots have tests at a join, and they always take the full path here, so on the
 * semi path the probe has been the whole test. */
static void dispatch(RsNetwork *network, RsNode *node, RsHandle left, RsHandle right, bool scanned)
{
    const RsPool *pool = &network->pool;
    uint32_t inputs = rs_token(pool, left)->flags | rs_token(pool, right)->flags;
    RsResult made = {left, right, inputs & RS_TOKEN_ASLEEP};
    if ((inputs & RS_TOKEN_OPEN) == 0 && !network->force_full) {
        node->counts.semi++;
        node->counts.successes++;
        made.step = rs_record_tokens(network, RS_EVENT_JOIN, rs_event_flags(made.flags), node, left,
                                     right, 0);
        rs_emit(network, node, made);
        return;
    }

    RsFullResult result = rs_full_dispatch(network, node, left, right, NULL);
    node->counts.scans += scanned;
    made.flags |= result.open ? RS_TOKEN_OPEN : 0;
    made.extra = result.extra;
    uint32_t flags = RS_EVENT_FULL | (scanned ? RS_EVENT_SCANNED : 0) |
                     (result.passed ? rs_event_flags(made.flags) : RS_EVENT_FAILED);
    made.step =
        rs_record_tokens(network, RS_EVENT_JOIN, flags, node, left, right, result.failed_test);
    rs_full_record_cost(network, &result);
    if (result.passed)
        rs_emit(network, node, made);
}

static void meet(RsNetwork *network, RsNode *node, bool on_right, RsHandle handle,
                 RsPartner partner)
{
    if (on_right)
        dispatch(network, node, partner.token, handle, partner.scanned);
    else if (rs_token(&network->pool, partner.token)->fact != network->dying)
        dispatch(network, node, handle, partner.token, partner.scanned);
}

static bool has_key(const RsNetwork *network, const RsNode *node, bool on_right, RsHandle handle,
                    const Key *key)
{
    g_auto(Key) own;
    read_key(network, node, on_right, handle, &own);
    return memcmp(key->values, own.values, node->semi.n_keys * sizeof(RsValue)) == 0;
}

static void meet_bucket(RsNetwork *network, RsNode *node, bool on_right, RsHandle handle,
                        const Key *key)
{
    RsMemory *others = on_right ? &node->left : node->right;
    if (others->count == 0)
        return;
    RsScan scan = rs_scan(others, rs_hash_key(key->values, node->semi.n_keys), on_right ? 1 : 2);
    for (uint32_t at; (at = rs_scan_next(&scan)) != 0 && rs_keep_going(network);) {
        RsHandle partner = scan.entries[at].token;
        if (node->semi.n_keys <= 1 || has_key(network, node, !on_right, partner, key))
            meet(network, node, on_right, handle, (RsPartner){partner, false});
    }
}

static const RsValue *extra_of(const RsPool *pool, const GArray *partners, guint i)
{
    RsHandle handle = g_array_index(partners, RsPartner, i).token;
    const RsToken *token = rs_token(pool, handle);
    return &pool->extras[token->flags & RS_TOKEN_EXTRA ? handle : token->match];
}

/* Partners were made at all times, so each is far from the last in memory. Its environment is three
 * loads away, which are started in turn while earlier partners are met. GCC drops a call that only
 * prefetches, so this must be inline. */
RS_INLINE void fetch_ahead(const RsPool *pool, const GArray *partners, guint now)
{
    if (now + 6 < partners->len)
        __builtin_prefetch(rs_token(pool, g_array_index(partners, RsPartner, now + 6).token));
    if (now + 4 < partners->len)
        __builtin_prefetch(extra_of(pool, partners, now + 4));
    if (now + 2 < partners->len) {
        const char *environment = (const char *)rs_object(*extra_of(pool, partners, now + 2));
        __builtin_prefetch(environment);
        __builtin_prefetch((const void *)((uintptr_t)environment + CACHE_LINE - 1));
    }
}

/* For a token that is in its memory. */
static void meet_partners(RsNetwork *network, RsNode *node, bool on_right, RsHandle handle,
                          const Key *key)
{
    if (node->open_index == NULL && !key->open) {
        meet_bucket(network, node, on_right, handle, key);
        return;
    }
    if (node->open_index == NULL)
        make_open_index(network, node);
    else
        index_token(network, node, on_right, handle, key);
    const GArray *partners = rs_open_index_probe(node->open_index, !on_right, key->values);
    for (guint i = 0; i < partners->len && rs_keep_going(network); i++) {
        fetch_ahead(&network->pool, partners, i);
        meet(network, node, on_right, handle, g_array_index(partners, RsPartner, i));
    }
}

void rs_dispatch_arrive(RsNetwork *network, RsMemory *memory, RsHandle handle)
{
    RsNode *node = memory->consumer;
    g_auto(Key) key;
    read_key(network, node, false, handle, &key);
    rs_memory_insert(memory, &network->pool, handle, rs_hash_key(key.values, node->semi.n_keys));
    rs_probe(network, node, handle, false);
    meet_partners(network, node, false, handle, &key);
}

void rs_dispatch_meet_right(RsNetwork *network, RsNode *node, RsHandle handle)
{
    g_auto(Key) key;
    read_key(network, node, true, handle, &key);
    meet_partners(network, node, true, handle, &key);
}

/* A promise of ground data that turns out false costs the node its semi-only status, not the
 * program its answer. */
void rs_make_general(RsNetwork *network, RsNode *node)
{
    if (node->general)
        return;
    node->general = true;
    if (node->semi_only) {
        node->semi_only = false;
        network->version++;
        if (node->kind == RS_NODE_MATCH || node->kind == RS_NODE_JOIN)
            node->full = rs_full_compile(node);
    }
    if (node->kind != RS_NODE_MATCH)
        rs_node_choose_code(node);
    for (uint32_t i = 0; i < node->n_outputs; i++) {
        const RsMemory *output = node->outputs[i];
        if (!output->is_right)
            rs_make_general(network, output->consumer);
        for (uint32_t j = 0; j < output->n_consumers; j++)
            rs_make_general(network, output->consumers[j]);
    }
}
