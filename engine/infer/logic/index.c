#include "infer/logic/index.h"

#include "infer/facts.h"
#include "term/compare.h"

/* Only the first arguments are indexed, and a relation this small is simply scanned. */
enum {
    N_PLACES = 8,
    SMALL = 8
};

/* Removed facts stay until a query passes over them, or they outnumber the live ones. */
typedef struct {
    GHashTable *buckets; /* from a ground value to its facts; NULL until wanted */
    GPtrArray *open;     /* the facts with a variable in this place */
} Place;

struct RsIndexes {
    Place places[N_PLACES];
    size_t n_removed;
};

static guint hash_value(const void *key)
{
    return rs_stored_hash(rs_value(key));
}

static void file_fact(Place *place, uint32_t field, RsFact *fact)
{
    if (field >= fact->n_fields) {
        if (fact->tail != RS_NIL)
            g_ptr_array_add(place->open, fact);
        return;
    }
    if (rs_is_open(fact->fields[field])) {
        g_ptr_array_add(place->open, fact);
        return;
    }
    GPtrArray *bucket = g_hash_table_lookup(place->buckets, rs_object(fact->fields[field]));
    if (!bucket) {
        bucket = g_ptr_array_sized_new(1);
        g_hash_table_insert(place->buckets, rs_object(fact->fields[field]), bucket);
    }
    g_ptr_array_add(bucket, fact);
}

static Place *indexed_place(RsPredicate *predicate, uint32_t field)
{
    if (!predicate->indexes)
        predicate->indexes = g_new0(RsIndexes, 1);
    Place *place = &predicate->indexes->places[field];
    if (!place->buckets) {
        place->buckets =
            g_hash_table_new_full(hash_value, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
        place->open = g_ptr_array_new();
        for (RsFact *fact = predicate->relation->facts.first; fact; fact = fact->siblings.next)
            file_fact(place, field, fact);
    }
    return place;
}

static void on_added(void *data, RsFact *fact)
{
    RsPredicate *predicate = fact->relation->data;
    for (uint32_t i = 0; predicate->indexes && i < N_PLACES; i++) {
        if (predicate->indexes->places[i].buckets)
            file_fact(&predicate->indexes->places[i], i, fact);
    }
}

static void on_removed(void *data, RsFact *fact)
{
    RsPredicate *predicate = fact->relation->data;
    if (predicate->indexes &&
        ++predicate->indexes->n_removed > predicate->relation->facts.length + SMALL)
        rs_indexes_drop(predicate);
}

const RsListener rs_index_listener = {.fact_added = on_added, .fact_removed = on_removed};

void rs_indexes_drop(RsPredicate *predicate)
{
    for (uint32_t i = 0; predicate->indexes && i < N_PLACES; i++) {
        g_clear_pointer(&predicate->indexes->places[i].buckets, g_hash_table_unref);
        g_clear_pointer(&predicate->indexes->places[i].open, g_ptr_array_unref);
    }
    g_clear_pointer(&predicate->indexes, g_free);
}

static void mark_bucket(void *key, void *bucket, void *heap)
{
    const GPtrArray *facts = bucket;
    rs_heap_mark(heap, rs_value(key));
    for (guint i = 0; i < facts->len; i++)
        rs_heap_mark(heap, rs_value(facts->pdata[i]));
}

void rs_indexes_mark(const RsPredicate *predicate, RsHeap *heap)
{
    const RsIndexes *indexes = predicate->indexes;
    for (uint32_t i = 0; indexes && indexes->n_removed > 0 && i < N_PLACES; i++) {
        if (indexes->places[i].buckets) {
            g_hash_table_foreach(indexes->places[i].buckets, mark_bucket, heap);
            mark_bucket(NULL, indexes->places[i].open, heap);
        }
    }
}

static void take_from(GPtrArray *bucket, RsTruth truth, GPtrArray *facts)
{
    guint kept = 0;
    for (guint i = 0; i < bucket->len; i++) {
        RsFact *fact = bucket->pdata[i];
        if (!fact->live)
            continue;
        bucket->pdata[kept++] = fact;
        if (fact->truth == truth)
            g_ptr_array_add(facts, fact);
    }
    g_ptr_array_set_size(bucket, (gint)kept);
}

static int compare_age(const void *a, const void *b)
{
    return (*(RsFact *const *)a)->number < (*(RsFact *const *)b)->number ? -1 : 1;
}

/* The stored value of each leading argument, or RS_NONE where it is not ground. */
typedef struct {
    RsValue values[N_PLACES];
    uint32_t n;
    bool complete; /* these are all the arguments, and all are ground */
} Keys;

static Keys keys_of(RsUnifier *unifier, RsBound predication)
{
    Keys keys = {.complete = true};
    RsBound rest = rs_dereference(rs_part(predication, 1));
    for (; keys.n < N_PLACES && rs_is_cons(rest.value); rest = rs_dereference(rs_part(rest, 1))) {
        RsBound argument = rs_dereference(rs_part(rest, 0));
        RsValue *key = &keys.values[keys.n++];
        RsVariables variables;
        if (rs_is_stored_ground(argument.value))
            *key = argument.value;
        else if (!rs_is_ground(argument) ||
                 rs_unified_values(unifier, &argument, 1, key, &variables) != RS_COPY_DONE)
            *key = RS_NONE;
        keys.complete &= *key != RS_NONE;
    }
    keys.complete &= rest.value == RS_NIL;
    return keys;
}

/* False if no argument narrows the search. */
static bool look_up(RsEngine *engine, RsPredicate *predicate, const Keys *keys, RsTruth truth,
                    GPtrArray *facts)
{
    if (keys->complete && predicate->relation->n_added_open == 0) {
        RsStatement statement = {predicate->relation, keys->values, keys->n, RS_NIL};
        RsFact *fact = rs_facts_find(engine, &statement);
        if (fact && fact->truth == truth)
            g_ptr_array_add(facts, fact);
        return true;
    }
    GPtrArray *best = NULL;
    GPtrArray *best_open = NULL;
    guint fewest = G_MAXUINT;
    for (uint32_t i = 0; i < keys->n && fewest > 1; i++) {
        if (keys->values[i] == RS_NONE)
            continue;
        Place *place = indexed_place(predicate, i);
        GPtrArray *bucket = g_hash_table_lookup(place->buckets, rs_object(keys->values[i]));
        guint count = place->open->len + (bucket ? bucket->len : 0);
        if (count < fewest) {
            fewest = count;
            best = bucket;
            best_open = place->open;
        }
    }
    if (best)
        take_from(best, truth, facts);
    if (best_open && best_open->len > 0) {
        take_from(best_open, truth, facts);
        g_ptr_array_sort(facts, compare_age);
    }
    return best_open != NULL;
}

void rs_index_candidates(RsEngine *engine, RsPredicate *predicate, RsBound predication,
                         RsTruth truth, GPtrArray *facts)
{
    const RsFactList *list = predicate ? &predicate->relation->facts : &engine->facts;
    if (predicate && list->length > SMALL) {
        Keys keys = keys_of(engine->machine->unifier, predication);
        if (look_up(engine, predicate, &keys, truth, facts))
            return;
    }
    for (RsFact *fact = list->first; fact;
         fact = predicate ? fact->siblings.next : fact->links.next) {
        if (fact->truth == truth)
            g_ptr_array_add(facts, fact);
    }
}

bool rs_unify_fact(RsMachine *machine, RsBound predication, const RsFact *fact, RsCell *frame)
{
    RsUnifier *unifier = machine->unifier;
    RsBound name = rs_part(predication, 0);
    if (name.value != fact->relation->name &&
        !rs_unify(unifier, name, rs_loose(fact->relation->name)))
        return false;
    RsBound rest = rs_dereference(rs_part(predication, 1));
    uint32_t i = 0;
    for (; i < fact->n_fields && rs_is_cons(rest.value); i++) {
        if (!rs_unify(unifier, rs_part(rest, 0), (RsBound){fact->fields[i], frame}))
            return false;
        rest = rs_dereference(rs_part(rest, 1));
    }
    if (i == fact->n_fields && rest.value == RS_NIL && fact->tail == RS_NIL)
        return true;
    return rs_unify(unifier, rest, (RsBound){rs_fact_rest(machine->heap, fact, i), frame});
}
