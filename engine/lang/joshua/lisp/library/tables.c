/* Hash tables. They keep the order in which keys were added, so that every run is the same. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

typedef enum {
    BY_IDENTITY,
    BY_EQUAL,
    BY_EQUALP,
} Test;

typedef struct {
    RsOpaque opaque;
    Test test;
    uint32_t count;
    uint32_t used;   /* entries, with those that were removed */
    RsValue entries; /* a vector of keys and values in turn; a removed key is RS_NONE */
    RsValue buckets; /* a vector twice as long as there can be entries, of their positions */
} Table;

enum {
    FIRST_LENGTH = 16,
};

static void mark_table(RsHeap *heap, RsOpaque *self)
{
    rs_heap_mark(heap, ((Table *)self)->entries);
    rs_heap_mark(heap, ((Table *)self)->buckets);
}

static void print_table(const RsOpaque *self, GString *out)
{
    g_string_append_printf(out, "#<HASH-TABLE :COUNT %u>", ((const Table *)self)->count);
}

const RsClass rs_table_class = {"hash-table", mark_table, NULL, print_table};

static void empty(RsHeap *heap, Table *table, size_t length)
{
    table->count = table->used = 0;
    table->entries = rs_vector_new(heap, NULL, length);
    table->buckets = rs_vector_new(heap, NULL, length);
}

static RsValue *entry_in(const Table *table, const RsValue *bucket)
{
    return *bucket != RS_NONE ? &rs_vector(table->entries)->items[2 * rs_fixnum_value(*bucket)]
                              : NULL;
}

static uint32_t hash_of(const Table *table, RsValue key)
{
    if (table->test == BY_IDENTITY)
        return (uint32_t)(rs_hash_mix(0, key) >> 32);
    return table->test == BY_EQUAL ? rs_equal_hash(key) : rs_lisp_alike_hash(key);
}

/* NULL if the key is not there, and also when unwinding. */
static RsValue *find_entry(RsMachine *machine, const Table *table, RsValue key)
{
    const RsVector *buckets = rs_vector(table->buckets);
    for (uint32_t hash = hash_of(table, key); machine->unwind == RS_UNWIND_NONE; hash++) {
        RsValue *entry = entry_in(table, &buckets->items[hash & (buckets->length - 1)]);
        if (entry == NULL || entry[0] == key)
            return entry;
        if (table->test != BY_IDENTITY && entry[0] != RS_NONE && rs_poll(machine) &&
            (table->test == BY_EQUAL ? rs_equal(entry[0], key)
                                     : rs_lisp_alike(machine, entry[0], key)))
            return entry;
    }
    return NULL;
}

/* Takes a key that is not there. */
static void add(Table *table, RsValue key, RsValue value)
{
    RsVector *buckets = rs_vector(table->buckets);
    uint32_t hash = hash_of(table, key);
    while (buckets->items[hash & (buckets->length - 1)] != RS_NONE)
        hash++;
    RsValue *bucket = &buckets->items[hash & (buckets->length - 1)];
    *bucket = rs_fixnum(table->used++);
    entry_in(table, bucket)[0] = key;
    entry_in(table, bucket)[1] = value;
    table->count++;
}

/* Drops the removed entries, and doubles the table unless they were most of it. */
static bool make_room(RsMachine *machine, Table *table)
{
    const RsVector *old = rs_vector(table->entries);
    size_t length = (size_t)old->length * (table->count > table->used / 2 ? 2 : 1);
    if (!rs_check_memory(machine, 2 * length * sizeof(RsValue)))
        return false;
    empty(machine->heap, table, length);
    for (uint32_t i = 0; i < old->length; i += 2) {
        if (old->items[i] != RS_NONE)
            add(table, old->items[i], old->items[i + 1]);
    }
    return true;
}

RS_BUILTIN(make_table)
{
    RsValue options[2];
    if (!rs_lisp_keywords(machine, args, n, (const char *[]){":test", ":size"}, 2, options))
        return RS_NONE;
    const char *test = "eql";
    if (options[0] != RS_NONE) {
        const RsFunction *function = rs_lisp_function(machine, options[0]);
        if (function == NULL)
            return RS_NONE;
        test = function->builtin != NULL ? function->builtin->name : "";
    }
    if (!g_strv_contains((const char *[]){"eq", "eql", "equal", "equalp", NULL}, test))
        return rs_lisp_type_error(machine, _("%s needs the test eq, eql, equal or equalp, not %s"),
                                  self->name, options[0]);
    Table *table = rs_opaque_new(machine->heap, &rs_table_class, sizeof *table);
    if (g_str_has_prefix(test, "equal"))
        table->test = strcmp(test, "equal") == 0 ? BY_EQUAL : BY_EQUALP;
    empty(machine->heap, table, FIRST_LENGTH);
    return rs_value(table);
}

static Table *table_of(RsMachine *machine, const RsBuiltin *who, RsValue value)
{
    Table *table = rs_opaque_of(value, &rs_table_class);
    if (table == NULL)
        rs_lisp_type_error(machine, _("%s needs a hash table, not %s"), who->name, value);
    return table;
}

RS_BUILTIN(get_entry)
{
    const Table *table = table_of(machine, self, args[1]);
    if (table == NULL)
        return RS_NONE;
    const RsValue *entry = find_entry(machine, table, args[0]);
    if (machine->unwind != RS_UNWIND_NONE)
        return RS_NONE;
    RsValue fallback = n > 2 ? args[2] : RS_NIL;
    RsValue results[] = {entry != NULL ? entry[1] : fallback, rs_boolean(machine, entry != NULL)};
    return rs_lisp_values(machine, results, 2);
}

RS_BUILTIN(set_entry)
{
    Table *table = table_of(machine, self, args[2]);
    if (table == NULL)
        return RS_NONE;
    RsValue *entry = find_entry(machine, table, args[1]);
    if (machine->unwind != RS_UNWIND_NONE)
        return RS_NONE;
    if (entry != NULL)
        return entry[1] = args[0];
    if (2 * table->used == rs_vector(table->entries)->length && !make_room(machine, table))
        return RS_NONE;
    add(table, args[1], args[0]);
    return args[0];
}

RS_BUILTIN(remove_entry)
{
    Table *table = table_of(machine, self, args[1]);
    if (table == NULL)
        return RS_NONE;
    RsValue *entry = find_entry(machine, table, args[0]);
    if (machine->unwind != RS_UNWIND_NONE)
        return RS_NONE;
    if (entry == NULL)
        return RS_NIL;
    entry[0] = entry[1] = RS_NONE;
    table->count--;
    return machine->true_value;
}

RS_BUILTIN(clear_table)
{
    Table *table = table_of(machine, self, args[0]);
    if (table == NULL)
        return RS_NONE;
    empty(machine->heap, table, FIRST_LENGTH);
    return args[0];
}

RS_BUILTIN(count_entries)
{
    const Table *table = table_of(machine, self, args[0]);
    return table != NULL ? rs_fixnum(table->count) : RS_NONE;
}

/* A copy, so that the table may change while a loop walks it. */
RS_BUILTIN(table_pairs)
{
    const Table *table = table_of(machine, self, args[n - 1]);
    if (table == NULL)
        return RS_NONE;
    RsListBuilder pairs = {machine->heap, RS_NIL};
    const RsValue *entry = rs_vector(table->entries)->items;
    for (uint32_t i = 0; i < table->used; i++, entry += 2) {
        if (entry[0] != RS_NONE)
            rs_list_add(&pairs, rs_cons(machine->heap, entry[0], entry[1]));
    }
    return pairs.list;
}

RS_BUILTIN(map_table)
{
    RsValue pairs = table_pairs(machine, self, args, n);
    for (; rs_is_cons(pairs); pairs = rs_cdr(pairs)) {
        if (rs_lisp_call(machine, args[0], rs_parts(rs_car(pairs)), 2) == RS_NONE)
            return RS_NONE;
    }
    return pairs;
}

static const RsBuiltin builtins[] = {
    {"make-hash-table", 0, RS_MANY, make_table},
    {"gethash", 2, 3, get_entry},
    {"(setf gethash)", 3, 4, set_entry},
    {"remhash", 2, 2, remove_entry},
    {"clrhash", 1, 1, clear_table},
    {"hash-table-count", 1, 1, count_entries},
    {"%table-pairs", 1, 1, table_pairs},
    {"maphash", 2, 2, map_table},
};

void rs_lisp_install_tables(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
}
