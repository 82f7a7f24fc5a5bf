/* The lists and memories at a step. */
#include "config.h"

#include "infer/agenda.h"
#include "inspect/describe.h"
#include "inspect/event.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* A filter gives up its turn after this many rows. */
#define ROWS_PER_TURN 256

typedef struct {
    const RsSession *session;
    RsValue focus; /* a vector of module names, or RS_NONE */
} AgendaOrder;

/* Modules come in the order of the focus stack, and then in the order they were defined. */
static unsigned module_rank(const AgendaOrder *order, RsStep activation)
{
    const RsAgenda *agenda = order->session->engine->agenda;
    const RsModule *module = rs_terminal_of(order->session, activation)->branch->rule->module;
    module = module ? module : rs_agenda_main(agenda);
    unsigned depth = order->focus ? rs_vector(order->focus)->length : 0;
    for (unsigned i = 0; i < depth; i++)
        if (rs_vector(order->focus)->items[i] == module->name)
            return i;
    unsigned index = 0;
    g_ptr_array_find(agenda->modules, module, &index);
    return depth + index;
}

static int compare_activations(const void *left, const void *right, void *data)
{
    const AgendaOrder *order = data;
    RsStep a = *(const RsStep *)left;
    RsStep b = *(const RsStep *)right;
    unsigned rank_a = module_rank(order, a);
    unsigned rank_b = module_rank(order, b);
    if (rank_a != rank_b)
        return rank_a < rank_b ? -1 : 1;
    return rs_agenda_precedes(order->session->history, a, b) ? -1 : 1;
}

static GArray *agenda_at(RsSession *session, RsStep step)
{
    RsStep focus = rs_steps_last(rs_timeline_track(session->timeline, RS_TRACK_FOCUS), step);
    AgendaOrder order = {session, focus ? rs_history_value(session->history, focus) : RS_NONE};
    GArray *activations = rs_timeline_activations(session->timeline, step);
    g_array_sort_with_data(activations, compare_activations, &order);
    return activations;
}

static GArray *all_rows(RsSession *session, const RsListQuery *query, RsStep step)
{
    RS_SESSION_LOCK(session);
    const RsNode *node = rs_session_node(session, query->node);
    if (query->type == RS_LIST_FACTS)
        return rs_timeline_facts(session->timeline, step);
    if (query->type == RS_LIST_AGENDA)
        return agenda_at(session, step);
    return node ? rs_timeline_tokens(session->timeline, node, step) : rs_steps_new();
}

static char *token_row(RsSession *session, RsStep token, const RsNode *node)
{
    g_autoptr(RsTokenInfo) info =
        rs_session_token_at(session, token, node ? node->id : 0, RS_MEMORY_OUT, token);
    GString *text = g_string_new(info->text);
    for (uint32_t i = 0; i < info->n_facts; i++)
        g_string_append_printf(text, " %s", info->facts[i].text);
    return g_string_free(text, FALSE);
}

static char *row_text(RsSession *session, const RsListQuery *query, RsStep id)
{
    if (query->type == RS_LIST_FACTS)
        return rs_describe_named_fact(session, id);
    if (query->type == RS_LIST_EVENTS)
        return rs_event_text(session, id);
    if (query->type == RS_LIST_TOKENS)
        return token_row(session, id, rs_session_node(session, query->node));
    g_autofree char *token = token_row(session, id, NULL);
    return g_strconcat(rs_terminal_of(session, id)->branch->rule->name, " ", token, NULL);
}

static char *fold(const char *text)
{
    return g_str_is_ascii(text) ? g_ascii_strdown(text, -1) : g_utf8_casefold(text, -1);
}

static bool is_wanted(RsSession *session, const RsListQuery *query, char **words, RsStep id)
{
    if (query->type == RS_LIST_EVENTS) {
        if (query->types && (query->types & (1U << rs_event_type(session, id))) == 0)
            return false;
        if (query->node && rs_event_node(session, id) != query->node)
            return false;
    }
    if (!words[0])
        return true;
    g_autofree char *text = row_text(session, query, id);
    g_autofree char *folded = fold(text);
    for (char **word = words; *word; word++)
        if (!strstr(folded, *word))
            return false;
    return true;
}

GArray *rs_session_list(RsSession *session, const RsListQuery *query, const int *cancelled)
{
    if (!session->history)
        return rs_steps_new();
    RsStep last = rs_session_status(session).last_step;
    RsStep step = MIN(query->step, last);
    g_autofree char *filter = fold(query->filter ? query->filter : "");
    g_auto(GStrv) words = g_strsplit(g_strstrip(filter), " ", -1);
    g_autoptr(GArray) rows = query->type == RS_LIST_EVENTS ? NULL : all_rows(session, query, step);
    if (rows && !words[0])
        return g_steal_pointer(&rows);

    g_autoptr(GArray) wanted = rs_steps_new();
    unsigned n = rows ? rows->len : step;
    for (unsigned first = 0; first < n; first += ROWS_PER_TURN) {
        if (cancelled && g_atomic_int_get(cancelled))
            return NULL;
        RS_SESSION_LOCK(session);
        for (unsigned i = first; i < MIN(n, first + ROWS_PER_TURN); i++) {
            RsStep id = rows ? rs_steps_at(rows, i) : i + 1;
            if (is_wanted(session, query, words, id))
                g_array_append_val(wanted, id);
        }
    }
    return g_steal_pointer(&wanted);
}

/* Memories */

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

/* The bucket of each token, numbered by first use. A key is filed under its ground parts. */
static uint32_t *file_tokens(RsSession *session, const RsNode *node, bool on_right,
                             const GArray *tokens, GArray *buckets)
{
    size_t n_keys = node->semi.n_keys;
    g_autofree RsValue *key = g_new(RsValue, n_keys);
    g_autoptr(GHashTable) numbers =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    uint32_t *bucket_of = g_new(uint32_t, tokens->len);
    for (unsigned i = 0; i < tokens->len; i++) {
        rs_recall_key(session->recall, rs_steps_at(tokens, i), node, on_right, key);
        RsBucketInfo bucket = {0};
        for (size_t k = 0; k < n_keys; k++) {
            bucket.open |= rs_is_open(key[k]);
            key[k] = rs_is_open(key[k]) ? RS_NONE : key[k];
        }
        g_autoptr(GBytes) bytes = g_bytes_new(key, n_keys * sizeof *key);
        unsigned number = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, bytes));
        if (number == 0) {
            number = g_array_append_val(buckets, bucket)->len;
            g_hash_table_insert(numbers, g_steal_pointer(&bytes), GUINT_TO_POINTER(number));
        }
        bucket_of[i] = number - 1;
        g_array_index(buckets, RsBucketInfo, number - 1).n_tokens++;
    }
    return bucket_of;
}

static void fill_buckets(RsSession *session, RsMemoryInfo *info, const RsNode *node, bool on_right,
                         const GArray *tokens)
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
        return _("Nothing satisfies all of this rule's conditions.");
    if (node->kind == RS_NODE_MATCH)
        return _("No fact matches this pattern.");
    if (side == RS_MEMORY_LEFT)
        return _("Nothing satisfies the earlier conditions.");
    if (side == RS_MEMORY_RIGHT)
        return _("Nothing matches this condition.");
    return node->kind == RS_NODE_JOIN ? _("No left token agrees with a right one.")
                                      : _("No token has been let through.");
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
