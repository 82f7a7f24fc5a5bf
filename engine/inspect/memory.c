/* A node's memories at a step, bucket by bucket. */
#include "config.h"

#include "inspect/describe.h"
#include "net/key-parts.h"

#include <glib/gi18n-lib.h>

/* Filing gives up its turn after this many tokens. */
#define TOKENS_PER_TURN 1024

/* Reading a token's key means rebuilding the token, so each memory remembers the keys that it
 * had when last shown. The next step then reads only those of new tokens. */
typedef struct {
    GHashTable *numbers; /* a key's ground parts -> its number, from 1 */
    GArray *is_open;     /* of bool, by number */
    GArray *tokens;
    uint32_t *keys; /* the number for each */
} Filing;

static const RsNode *maker_for(const RsNode *node, RsMemorySide side)
{
    if (node->kind == RS_NODE_ROOT || node->kind == RS_NODE_DISCRIMINATION)
        return NULL;
    if (side == RS_MEMORY_OUT)
        return node;
    if (side == RS_MEMORY_RIGHT)
        return rs_node_right_input(node);
    return node->kind == RS_NODE_MATCH ? NULL : rs_node_left_input(node);
}

static bool is_indexed(const RsNode *node, RsMemorySide side)
{
    return side != RS_MEMORY_OUT && rs_node_has_two_inputs(node) && node->semi.n_keys > 0;
}

static void filing_free(void *data)
{
    Filing *filing = data;
    g_hash_table_unref(filing->numbers);
    g_array_unref(filing->is_open);
    g_array_unref(filing->tokens);
    g_free(filing->keys);
    g_free(filing);
}

/* It leaves the session while in use, since another reader may have a turn meanwhile. */
static Filing *take_filing(RsSession *session, void *name)
{
    if (!session->filings)
        session->filings = g_hash_table_new_full(NULL, NULL, NULL, filing_free);
    Filing *filing = NULL;
    g_hash_table_steal_extended(session->filings, name, NULL, (void **)&filing);
    if (filing && filing->is_open->len > 2 * filing->tokens->len + TOKENS_PER_TURN)
        g_clear_pointer(&filing, filing_free);
    if (filing)
        return filing;
    filing = g_new0(Filing, 1);
    filing->numbers =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    filing->is_open = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(bool)), 1);
    filing->tokens = rs_steps_new();
    return filing;
}

/* A key is filed under its ground parts. */
static uint32_t number_key(RsSession *session, Filing *filing, RsValue *key, size_t n_keys)
{
    bool is_open = false;
    for (size_t k = 0; k < n_keys; k++) {
        is_open |= rs_is_open(key[k]);
        key[k] = rs_key_sketch(session->engine->heap, key[k], (uint32_t)n_keys, rs_variable(0));
    }
    g_autoptr(GBytes) bytes = g_bytes_new(key, n_keys * sizeof *key);
    uint32_t number = GPOINTER_TO_UINT(g_hash_table_lookup(filing->numbers, bytes));
    if (number != 0)
        return number;
    /* A sketch, or a slice of a fact, is made afresh, so the history does not keep it alive. */
    for (size_t k = 0; k < n_keys; k++)
        if (rs_is_compound(key[k]))
            rs_heap_pin(session->engine->heap, key[k]);
    number = g_array_append_val(filing->is_open, is_open)->len - 1;
    g_hash_table_insert(filing->numbers, g_steal_pointer(&bytes), GUINT_TO_POINTER(number));
    return number;
}

static void refile(RsSession *session, Filing *filing, const RsNode *node, bool on_right,
                   GArray *tokens)
{
    g_autofree RsValue *key = g_new(RsValue, node->semi.n_keys);
    uint32_t *keys = g_new(uint32_t, tokens->len);
    for (unsigned i = 0, old = 0; i < tokens->len; i++) {
        RsStep token = rs_steps_at(tokens, i);
        while (old < filing->tokens->len && rs_steps_at(filing->tokens, old) < token)
            old++;
        if (old < filing->tokens->len && rs_steps_at(filing->tokens, old) == token) {
            keys[i] = filing->keys[old];
            continue;
        }
        if (i % TOKENS_PER_TURN == TOKENS_PER_TURN - 1)
            rs_turn_offer(&session->turn);
        rs_recall_key(session->recall, token, node, on_right, key);
        keys[i] = number_key(session, filing, key, node->semi.n_keys);
    }
    g_array_unref(filing->tokens);
    g_free(filing->keys);
    filing->tokens = g_array_ref(tokens);
    filing->keys = keys;
}

/* The bucket of each token. Buckets are in the order of their oldest tokens. */
static uint32_t *file_tokens(RsSession *session, const RsNode *node, bool on_right, GArray *tokens,
                             GArray *buckets)
{
    void *name = GUINT_TO_POINTER(2 * node->id + on_right);
    Filing *filing = take_filing(session, name);
    refile(session, filing, node, on_right, tokens);
    g_autofree uint32_t *places = g_new0(uint32_t, filing->is_open->len);
    uint32_t *bucket_of = g_new(uint32_t, tokens->len);
    for (unsigned i = 0; i < tokens->len; i++) {
        uint32_t key = filing->keys[i];
        RsBucketInfo bucket = {.open = g_array_index(filing->is_open, bool, key)};
        if (places[key] == 0)
            places[key] = g_array_append_val(buckets, bucket)->len;
        bucket_of[i] = places[key] - 1;
        g_array_index(buckets, RsBucketInfo, bucket_of[i]).n_tokens++;
    }
    g_hash_table_insert(session->filings, name, filing);
    return bucket_of;
}

static void fill_buckets(RsSession *session, RsMemoryInfo *info, const RsNode *node, bool on_right,
                         GArray *tokens)
{
    GArray *filed = g_array_new(FALSE, FALSE, sizeof(RsBucketInfo));
    g_autofree uint32_t *bucket_of = file_tokens(session, node, on_right, tokens, filed);
    RsBucketInfo *buckets = rs_info_take_array(info, filed, &info->n_buckets);
    uint32_t end = 0;
    for (uint32_t b = 0; b < info->n_buckets; b++)
        buckets[b].first = end += buckets[b].n_tokens;
    RsStep *ordered = rs_info_array(info, RsStep, tokens->len);
    for (unsigned i = tokens->len; i-- > 0;)
        ordered[--buckets[bucket_of[i]].first] = rs_steps_at(tokens, i);
    info->buckets = buckets;
    info->tokens = ordered;
    info->n_tokens = tokens->len;

    GString *key = g_string_new(NULL);
    for (unsigned k = 0; k < node->semi.n_keys; k++)
        g_string_append_printf(key, "%s%s", k > 0 ? ", " : "", node->semi.key_texts[k]);
    info->key = rs_info_take_string(info, key);
}

static const char *why_empty(const RsNode *node, RsMemorySide side, RsStep step)
{
    if (node->kind == RS_NODE_ROOT || node->kind == RS_NODE_DISCRIMINATION)
        return _("This node only routes facts. It keeps no tokens.");
    if (!rs_node_exists_at(node, step))
        return _("This node is not in the network at this step.");
    if (!maker_for(node, side))
        return _("This node has no memory on this side.");
    if (node->kind == RS_NODE_RULE)
        return _("No complete match is here at this step.");
    if (node->kind == RS_NODE_MATCH)
        return _("No matching fact is here at this step.");
    if (side == RS_MEMORY_LEFT)
        return _("No match for the earlier conditions is here at this step.");
    if (side == RS_MEMORY_RIGHT)
        return _("No match for this condition is here at this step.");
    return node->kind == RS_NODE_JOIN ? _("No joined pair is here at this step.")
                                      : _("No token that passed is here at this step.");
}

RsMemoryInfo *rs_session_memory(RsSession *session, RsNodeId node, RsMemorySide side, RsStep step)
{
    RS_SESSION_LOCK(session);
    const RsNode *owner = rs_session_node(session, node);
    if (!owner)
        return NULL;
    const RsNode *maker = maker_for(owner, side);
    g_autoptr(GArray) tokens = session->history && maker && rs_node_exists_at(owner, step)
                                   ? rs_timeline_tokens(session->timeline, maker, step)
                                   : rs_steps_new();
    RsMemoryInfo *info = rs_info_new(RsMemoryInfo);
    info->note = tokens->len == 0 ? why_empty(owner, side, step) : "";
    if (is_indexed(owner, side)) {
        fill_buckets(session, info, owner, side == RS_MEMORY_RIGHT, tokens);
        return info;
    }
    RsBucketInfo *bucket = rs_info_array(info, RsBucketInfo, 1);
    bucket->n_tokens = tokens->len;
    info->key = "";
    info->buckets = bucket;
    info->n_buckets = tokens->len > 0;
    info->tokens = rs_info_take_array(info, g_steal_pointer(&tokens), &info->n_tokens);
    return info;
}

char *rs_session_bucket_title(RsSession *session, RsNodeId node, RsMemorySide side, RsStep token)
{
    RS_SESSION_LOCK(session);
    const RsNode *owner = rs_session_node(session, node);
    if (!owner || !is_indexed(owner, side) ||
        !rs_event_makes_token(rs_session_event_at(session, token)) ||
        rs_maker_of(session, token) != maker_for(owner, side))
        return g_strdup("");
    return rs_describe_key(session, token, owner, side == RS_MEMORY_RIGHT);
}
