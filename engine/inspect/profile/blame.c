#include "inspect/profile/blame.h"

#include "inspect/describe.h"

/* A node reports this many facts. */
#define REPORTED 20
/* With no history a run may add facts for ever, so past this many the lighter half is forgotten. */
#define MAX_ENTRIES 200000

typedef struct {
    RsNodeId node;
    uint64_t time; /* names the fact, which may be freed long before the report */
    RsStep step;
    RsSpan span;
    char *text;
    uint64_t dispatches;
    uint64_t work;
} Entry;

struct RsBlame {
    const RsSession *session;
    GHashTable *entries;
};

static guint hash_entry(gconstpointer key)
{
    const Entry *entry = key;
    return (guint)(entry->time * 2654435761U) + entry->node;
}

static gboolean equal_entries(gconstpointer a, gconstpointer b)
{
    const Entry *x = a, *y = b;
    return x->node == y->node && x->time == y->time;
}

static void free_entry(gpointer entry)
{
    g_free(((Entry *)entry)->text);
    g_free(entry);
}

RsBlame *rs_blame_new(const RsSession *session)
{
    RsBlame *blame = g_new(RsBlame, 1);
    *blame = (RsBlame){session, g_hash_table_new_full(hash_entry, equal_entries, free_entry, NULL)};
    return blame;
}

void rs_blame_free(RsBlame *blame)
{
    g_hash_table_unref(blame->entries);
    g_free(blame);
}

static int worst_first(gconstpointer a, gconstpointer b)
{
    const Entry *x = *(Entry *const *)a, *y = *(Entry *const *)b;
    if (x->work != y->work)
        return x->work < y->work ? 1 : -1;
    if (x->node != y->node)
        return x->node < y->node ? -1 : 1;
    return (x->time > y->time) - (x->time < y->time);
}

static GPtrArray *rank_entries(const RsBlame *blame)
{
    GPtrArray *ranked = g_ptr_array_sized_new(g_hash_table_size(blame->entries));
    GHashTableIter iterator;
    gpointer entry = NULL;
    for (g_hash_table_iter_init(&iterator, blame->entries);
         g_hash_table_iter_next(&iterator, &entry, NULL);)
        g_ptr_array_add(ranked, entry);
    g_ptr_array_sort(ranked, worst_first);
    return ranked;
}

static void forget_lighter_half(RsBlame *blame)
{
    g_autoptr(GPtrArray) ranked = rank_entries(blame);
    for (unsigned i = ranked->len / 2; i < ranked->len; i++)
        g_hash_table_remove(blame->entries, ranked->pdata[i]);
}

void rs_blame_add(void *data, const RsNode *node, const RsFact *fact, uint64_t work)
{
    RsBlame *blame = data;
    Entry key = {node->id, fact->time, fact->step, fact->span};
    Entry *entry = g_hash_table_lookup(blame->entries, &key);
    if (!entry) {
        if (g_hash_table_size(blame->entries) >= MAX_ENTRIES)
            forget_lighter_half(blame);
        key.text = rs_describe_statement(blame->session, fact);
        entry = g_memdup2(&key, sizeof key);
        g_hash_table_add(blame->entries, entry);
    }
    entry->dispatches++;
    entry->work += work;
}

const char *rs_describe_where(const RsSession *session, void *info, RsPlace place)
{
    const RsSource *source = rs_sources_get(session->sources, place.source);
    if (!source)
        return "";
    g_autofree char *name = g_filename_display_basename(source->name);
    return rs_info_printf(info, "%s:%u", name, place.line);
}

void rs_blame_report(const RsBlame *blame, RsProfileInfo *profile)
{
    g_autoptr(GPtrArray) ranked = rank_entries(blame);
    g_autofree unsigned *reported = g_new0(unsigned, profile->network->n_nodes);
    GArray *report = g_array_new(FALSE, FALSE, sizeof(RsBlameInfo));
    for (unsigned i = 0; i < ranked->len; i++) {
        const Entry *entry = ranked->pdata[i];
        if (reported[entry->node]++ >= REPORTED)
            continue;
        RsPlace place = rs_session_place(blame->session, entry->span);
        RsBlameInfo info = {entry->node,
                            entry->step,
                            rs_info_text(profile, entry->text),
                            place,
                            rs_describe_where(blame->session, profile, place),
                            entry->dispatches,
                            entry->work};
        g_array_append_val(report, info);
    }
    profile->blame = rs_info_take_array(profile, report, &profile->n_blame);
}
