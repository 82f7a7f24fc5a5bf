#include "infer/support.h"

struct RsSupport {
    GHashTable *facts_of;  /* by token: a GPtrArray of the facts that it supports */
    GHashTable *tokens_of; /* by fact: a GArray of its supporting tokens */
    GPtrArray *unsupported;
};

RsSupport *rs_support_new(void)
{
    RsSupport *support = g_new0(RsSupport, 1);
    support->facts_of = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    support->tokens_of = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    support->unsupported = g_ptr_array_new();
    return support;
}

void rs_support_free(RsSupport *support)
{
    g_hash_table_unref(support->facts_of);
    g_hash_table_unref(support->tokens_of);
    g_ptr_array_unref(support->unsupported);
    g_free(support);
}

void rs_support_mark(const RsSupport *support, RsHeap *heap)
{
    for (guint i = 0; i < support->unsupported->len; i++)
        rs_heap_mark(heap, rs_value(g_ptr_array_index(support->unsupported, i)));
}

void rs_support_add(RsEngine *engine, RsHandle token, RsFact *fact)
{
    RsSupport *support = engine->support;
    GPtrArray *facts = g_hash_table_lookup(support->facts_of, GUINT_TO_POINTER(token));
    GArray *tokens = g_hash_table_lookup(support->tokens_of, fact);
    if (facts == NULL)
        g_hash_table_insert(support->facts_of, GUINT_TO_POINTER(token), facts = g_ptr_array_new());
    if (tokens == NULL) {
        tokens = g_array_new(FALSE, FALSE, sizeof(RsHandle));
        g_hash_table_insert(support->tokens_of, fact, tokens);
    }
    g_ptr_array_add(facts, fact);
    g_array_append_val(tokens, token);
    fact->n_supports++;
}

void rs_support_forget(RsEngine *engine, RsFact *fact)
{
    RsSupport *support = engine->support;
    const GArray *tokens = rs_support_of(support, fact);
    for (guint i = 0; tokens != NULL && i < tokens->len; i++) {
        void *token = GUINT_TO_POINTER(g_array_index(tokens, RsHandle, i));
        g_ptr_array_remove(g_hash_table_lookup(support->facts_of, token), fact);
    }
    g_hash_table_remove(support->tokens_of, fact);
    fact->n_supports = 0;
}

static void lose_one(RsEngine *engine, RsHandle token, RsFact *fact)
{
    RsSupport *support = engine->support;
    GArray *tokens = g_hash_table_lookup(support->tokens_of, fact);
    guint i = tokens->len - 1;
    while (g_array_index(tokens, RsHandle, i) != token)
        i--;
    g_array_remove_index(tokens, i);
    if (--fact->n_supports == 0) {
        g_hash_table_remove(support->tokens_of, fact);
        g_ptr_array_add(support->unsupported, fact);
        engine->lost_support = true;
    }
}

/* A firing that loses its support directly adds no more facts. If the loss came from further up the
 * rule, it goes on to add them with no need of support, as in CLIPS. */
void rs_support_lose(void *data, RsHandle token, bool directly)
{
    RsEngine *engine = data;
    for (RsFiring *firing = engine->firing; firing != NULL; firing = firing->outer) {
        if (firing->support == token) {
            firing->support = 0;
            firing->unsupported = directly;
        }
    }
    const GPtrArray *facts =
        g_hash_table_lookup(engine->support->facts_of, GUINT_TO_POINTER(token));
    for (guint i = facts ? facts->len : 0; i-- > 0;)
        lose_one(engine, token, g_ptr_array_index(facts, i));
    g_hash_table_remove(engine->support->facts_of, GUINT_TO_POINTER(token));
}

RsFact *rs_support_take_unsupported(RsSupport *support)
{
    GPtrArray *facts = support->unsupported;
    return facts->len ? g_ptr_array_steal_index(facts, facts->len - 1) : NULL;
}

const GArray *rs_support_of(const RsSupport *support, const RsFact *fact)
{
    return g_hash_table_lookup(support->tokens_of, fact);
}
