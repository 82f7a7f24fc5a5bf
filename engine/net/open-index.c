#include "net/open-index.h"

#include "net/memory.h"

/* A bit for each ground part of a key. Parts past the last bit are compared, not hashed. */
typedef uint64_t Parts;
#define MAX_PARTS 64

/* One way of hashing a group. */
typedef struct {
    Parts parts;
    GHashTable *buckets; /* from a hash to a GQueue of entries */
} View;

/* The tokens of one side with the same parts ground. The first view hashes on none of them. */
typedef struct {
    Parts parts;
    GArray *views;
} Group;

typedef struct {
    RsHandle token;
    Group *group;
    GPtrArray *links; /* its place in each of the group's views */
    RsValue key[];
} Entry;

typedef struct {
    GPtrArray *groups;
    GHashTable *entries; /* by token */
} Side;

struct RsOpenIndex {
    uint32_t n_keys;
    Side sides[2];
    GArray *partners;
};

static void free_entry(void *data)
{
    Entry *entry = data;
    g_ptr_array_unref(entry->links);
    g_free(entry);
}

static void free_group(void *data)
{
    Group *group = data;
    for (guint i = 0; i < group->views->len; i++)
        g_hash_table_unref(g_array_index(group->views, View, i).buckets);
    g_array_unref(group->views);
    g_free(group);
}

RsOpenIndex *rs_open_index_new(uint32_t n_keys)
{
    RsOpenIndex *index = g_new0(RsOpenIndex, 1);
    index->n_keys = n_keys;
    index->partners = g_array_new(FALSE, FALSE, sizeof(RsPartner));
    for (size_t i = 0; i < G_N_ELEMENTS(index->sides); i++) {
        index->sides[i].groups = g_ptr_array_new_with_free_func(free_group);
        index->sides[i].entries = g_hash_table_new_full(NULL, NULL, NULL, free_entry);
    }
    return index;
}

void rs_open_index_free(RsOpenIndex *index)
{
    for (size_t i = 0; i < G_N_ELEMENTS(index->sides); i++) {
        g_ptr_array_unref(index->sides[i].groups);
        g_hash_table_unref(index->sides[i].entries);
    }
    g_array_unref(index->partners);
    g_free(index);
}

static Parts ground_parts(const RsOpenIndex *index, const RsValue *key)
{
    Parts parts = 0;
    for (uint32_t i = 0; i < MIN(index->n_keys, MAX_PARTS); i++)
        parts |= (Parts)!rs_is_open(key[i]) << i;
    return parts;
}

static void *hash_parts(Parts parts, const RsValue *key)
{
    uint64_t hash = 0;
    for (uint32_t i = 0; parts != 0; i++, parts >>= 1) {
        if (parts & 1)
            hash = rs_key_mix(hash, key[i]);
    }
    return GUINT_TO_POINTER(rs_key_finish(hash));
}

static void enter(const View *view, Entry *entry)
{
    void *hash = hash_parts(view->parts, entry->key);
    GQueue *bucket = g_hash_table_lookup(view->buckets, hash);
    if (bucket == NULL) {
        bucket = g_queue_new();
        g_hash_table_insert(view->buckets, hash, bucket);
    }
    g_queue_push_tail(bucket, entry);
    g_ptr_array_add(entry->links, bucket->tail);
}

/* A view is made when a probe first needs it, and kept up from then on. */
static const View *view_on(Group *group, Parts parts)
{
    for (guint i = 0; i < group->views->len; i++) {
        if (g_array_index(group->views, View, i).parts == parts)
            return &g_array_index(group->views, View, i);
    }
    View view = {parts, g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_queue_free)};
    g_array_append_val(group->views, view);
    const View *all = &g_array_index(group->views, View, 0);
    const GQueue *members = g_hash_table_lookup(all->buckets, hash_parts(0, NULL));
    for (const GList *link = members ? members->head : NULL; link != NULL; link = link->next)
        enter(&view, link->data);
    return &g_array_index(group->views, View, group->views->len - 1);
}

static Group *group_with(Side *side, Parts parts)
{
    for (guint i = 0; i < side->groups->len; i++) {
        Group *group = g_ptr_array_index(side->groups, i);
        if (group->parts == parts)
            return group;
    }
    Group *group = g_new(Group, 1);
    *group = (Group){parts, g_array_new(FALSE, FALSE, sizeof(View))};
    view_on(group, 0);
    g_ptr_array_add(side->groups, group);
    return group;
}

void rs_open_index_add(RsOpenIndex *index, bool on_right, RsHandle token, const RsValue *key)
{
    Side *side = &index->sides[on_right];
    Entry *entry = g_malloc(sizeof(Entry) + index->n_keys * sizeof(RsValue));
    entry->token = token;
    entry->group = group_with(side, ground_parts(index, key));
    entry->links = g_ptr_array_sized_new(2);
    memcpy(entry->key, key, index->n_keys * sizeof(RsValue));
    for (guint i = 0; i < entry->group->views->len; i++)
        enter(&g_array_index(entry->group->views, View, i), entry);
    g_hash_table_insert(side->entries, GUINT_TO_POINTER(token), entry);
}

void rs_open_index_remove(RsOpenIndex *index, bool on_right, RsHandle token)
{
    GHashTable *entries = index->sides[on_right].entries;
    const Entry *entry = g_hash_table_lookup(entries, GUINT_TO_POINTER(token));
    if (entry == NULL)
        return;
    for (guint i = 0; i < entry->links->len; i++) {
        const View *view = &g_array_index(entry->group->views, View, i);
        void *hash = hash_parts(view->parts, entry->key);
        GQueue *bucket = g_hash_table_lookup(view->buckets, hash);
        g_queue_delete_link(bucket, g_ptr_array_index(entry->links, i));
        if (g_queue_is_empty(bucket))
            g_hash_table_remove(view->buckets, hash);
    }
    g_hash_table_remove(entries, GUINT_TO_POINTER(token));
}

static void consider(RsOpenIndex *index, const Entry *entry, const RsValue *key)
{
    RsPartner partner = {entry->token, false};
    for (uint32_t i = 0; i < index->n_keys; i++) {
        if (rs_is_open(key[i]) || rs_is_open(entry->key[i]))
            partner.scanned = true;
        else if (key[i] != entry->key[i])
            return;
    }
    g_array_append_val(index->partners, partner);
}

const GArray *rs_open_index_probe(RsOpenIndex *index, bool on_right, const RsValue *key)
{
    const GPtrArray *groups = index->sides[on_right].groups;
    Parts parts = ground_parts(index, key);
    g_array_set_size(index->partners, 0);
    for (guint i = 0; i < groups->len; i++) {
        Group *group = g_ptr_array_index(groups, i);
        const View *view = view_on(group, group->parts & parts);
        const GQueue *bucket = g_hash_table_lookup(view->buckets, hash_parts(view->parts, key));
        for (const GList *link = bucket ? bucket->head : NULL; link != NULL; link = link->next)
            consider(index, link->data, key);
    }
    return index->partners;
}
