#include "net/open-index.h"

#include "net/key-parts.h"

/* A probe visits every group, and a token enters every view of its group. Past these numbers, new
 * shapes of key are told apart only by their wholly ground values. */
#define MANY_GROUPS 48
#define MANY_VIEWS 16

/* One way of hashing a group. */
typedef struct {
    RsKeyParts parts;
    GHashTable *buckets; /* from a hash to a Bucket */
} View;

/* The tokens of one side with the same parts ground. The first view hashes on none of them. */
typedef struct {
    RsKeyParts parts;
    GArray *views;
} Group;

typedef struct {
    RsPartner self; /* `scanned` if its own key is open */
    Group *group;
    guint *places; /* in its bucket of each of the group's views */
    RsValue key[];
} Entry;

/* A probe reads the members' tokens from here, without touching their entries. */
typedef struct {
    RsPartner self;
    Entry *entry; /* NULL once it has gone */
} Member;

typedef struct {
    GArray *members; /* oldest first */
    guint count;
} Bucket;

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
    g_free(entry->places);
    g_free(entry);
}

static void free_bucket(void *bucket)
{
    g_array_unref(((Bucket *)bucket)->members);
    g_free(bucket);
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

static bool is_open(const RsOpenIndex *index, const RsValue *key)
{
    for (uint32_t i = 0; i < index->n_keys; i++) {
        if (rs_is_open(key[i]))
            return true;
    }
    return false;
}

static void *hash_parts(const RsOpenIndex *index, const View *view, const RsValue *key)
{
    return GSIZE_TO_POINTER(view->parts ? rs_key_hash_parts(key, index->n_keys, view->parts) : 0);
}

static void enter(const RsOpenIndex *index, guint n_view, Entry *entry)
{
    const View *view = &g_array_index(entry->group->views, View, n_view);
    void *hash = hash_parts(index, view, entry->key);
    Bucket *bucket = g_hash_table_lookup(view->buckets, hash);
    if (bucket == NULL) {
        bucket = g_new(Bucket, 1);
        *bucket = (Bucket){g_array_new(FALSE, FALSE, sizeof(Member))};
        g_hash_table_insert(view->buckets, hash, bucket);
    }
    entry->places = g_renew(guint, entry->places, n_view + 1);
    entry->places[n_view] = bucket->members->len;
    Member member = {entry->self, entry};
    g_array_append_val(bucket->members, member);
    bucket->count++;
}

static void close_gaps(const Bucket *bucket, guint n_view)
{
    guint kept = 0;
    for (guint i = 0; i < bucket->members->len; i++) {
        Member member = g_array_index(bucket->members, Member, i);
        if (member.entry != NULL) {
            member.entry->places[n_view] = kept;
            g_array_index(bucket->members, Member, kept++) = member;
        }
    }
    g_array_set_size(bucket->members, kept);
}

static void leave(const RsOpenIndex *index, guint n_view, const Entry *entry)
{
    const View *view = &g_array_index(entry->group->views, View, n_view);
    void *hash = hash_parts(index, view, entry->key);
    Bucket *bucket = g_hash_table_lookup(view->buckets, hash);
    g_array_index(bucket->members, Member, entry->places[n_view]).entry = NULL;
    if (--bucket->count == 0)
        g_hash_table_remove(view->buckets, hash);
    else if (bucket->count < bucket->members->len / 2)
        close_gaps(bucket, n_view);
}

static const View *find_view(const Group *group, RsKeyParts parts)
{
    for (guint i = 0; i < group->views->len; i++) {
        if (g_array_index(group->views, View, i).parts == parts)
            return &g_array_index(group->views, View, i);
    }
    return NULL;
}

static const View *add_view(const RsOpenIndex *index, Group *group, RsKeyParts parts)
{
    View view = {parts, g_hash_table_new_full(NULL, NULL, NULL, free_bucket)};
    g_array_append_val(group->views, view);
    const Bucket *all = g_hash_table_lookup(g_array_index(group->views, View, 0).buckets, NULL);
    for (guint i = 0; all != NULL && i < all->members->len; i++) {
        Entry *entry = g_array_index(all->members, Member, i).entry;
        if (entry != NULL)
            enter(index, group->views->len - 1, entry);
    }
    return &g_array_index(group->views, View, group->views->len - 1);
}

/* A view is made when a probe first needs it, and kept up from then on. */
static const View *view_for(const RsOpenIndex *index, Group *group, const RsValue *key,
                            RsKeyParts parts)
{
    const View *view = find_view(group, group->parts & parts);
    if (view == NULL && group->views->len >= MANY_VIEWS) {
        parts = rs_key_whole_values(key, index->n_keys);
        view = find_view(group, group->parts & parts);
    }
    return view ? view : add_view(index, group, group->parts & parts);
}

static Group *find_group(const Side *side, RsKeyParts parts)
{
    for (guint i = 0; i < side->groups->len; i++) {
        Group *group = g_ptr_array_index(side->groups, i);
        if (group->parts == parts)
            return group;
    }
    return NULL;
}

static Group *group_for(const RsOpenIndex *index, Side *side, const RsValue *key)
{
    RsKeyParts parts = rs_key_ground_parts(key, index->n_keys);
    Group *group = find_group(side, parts);
    if (group == NULL && side->groups->len >= MANY_GROUPS)
        group = find_group(side, parts = rs_key_whole_values(key, index->n_keys));
    if (group != NULL)
        return group;
    group = g_new(Group, 1);
    *group = (Group){parts, g_array_new(FALSE, FALSE, sizeof(View))};
    add_view(index, group, 0);
    g_ptr_array_add(side->groups, group);
    return group;
}

void rs_open_index_add(RsOpenIndex *index, bool on_right, RsHandle token, const RsValue *key)
{
    Side *side = &index->sides[on_right];
    Entry *entry = g_malloc(sizeof(Entry) + index->n_keys * sizeof(RsValue));
    *entry = (Entry){{token, is_open(index, key)}, group_for(index, side, key)};
    memcpy(entry->key, key, index->n_keys * sizeof(RsValue));
    for (guint i = 0; i < entry->group->views->len; i++)
        enter(index, i, entry);
    g_hash_table_insert(side->entries, GUINT_TO_POINTER(token), entry);
}

void rs_open_index_remove(RsOpenIndex *index, bool on_right, RsHandle token)
{
    GHashTable *entries = index->sides[on_right].entries;
    const Entry *entry = g_hash_table_lookup(entries, GUINT_TO_POINTER(token));
    if (entry == NULL)
        return;
    for (guint i = 0; i < entry->group->views->len; i++)
        leave(index, i, entry);
    g_hash_table_remove(entries, GUINT_TO_POINTER(token));
}

/* Equal hashes are enough for a pair that the unifier will see. Two ground keys get no other test.
 */
const GArray *rs_open_index_probe(RsOpenIndex *index, bool on_right, const RsValue *key)
{
    const GPtrArray *groups = index->sides[on_right].groups;
    RsKeyParts parts = rs_key_ground_parts(key, index->n_keys);
    bool open = is_open(index, key);
    g_array_set_size(index->partners, 0);
    for (guint i = 0; i < groups->len; i++) {
        const View *view = view_for(index, g_ptr_array_index(groups, i), key, parts);
        const Bucket *bucket = g_hash_table_lookup(view->buckets, hash_parts(index, view, key));
        if (bucket == NULL)
            continue;
        guint n = index->partners->len;
        g_array_set_size(index->partners, n + bucket->count);
        for (guint j = 0; j < bucket->members->len; j++) {
            Member member = g_array_index(bucket->members, Member, j);
            member.self.scanned |= open;
            if (member.entry != NULL &&
                (member.self.scanned ||
                 memcmp(key, member.entry->key, index->n_keys * sizeof(RsValue)) == 0))
                g_array_index(index->partners, RsPartner, n++) = member.self;
        }
        g_array_set_size(index->partners, n);
    }
    return index->partners;
}
