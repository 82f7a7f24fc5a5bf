/* Hash tables. They keep the order in which keys were added, so that every run is the same. */
#include "lang/joshua/lisp/state.h"

typedef struct {
    RsOpaque opaque;
    GHashTable *links; /* key -> its link in the queue */
    GQueue pairs;      /* conses of a key and a value */
} Table;

static void mark_table(RsHeap *heap, RsOpaque *self)
{
    for (const GList *link = ((Table *)self)->pairs.head; link != NULL; link = link->next)
        rs_heap_mark(heap, rs_value(link->data));
}

static void finalize_table(RsOpaque *self)
{
    g_hash_table_unref(((Table *)self)->links);
    g_queue_clear(&((Table *)self)->pairs);
}

static void print_table(const RsOpaque *self, GString *out)
{
    g_string_append_printf(out, "#<HASH-TABLE :COUNT %u>", ((const Table *)self)->pairs.length);
}

const RsClass rs_table_class = {"hash-table", mark_table, finalize_table, print_table};

static guint hash_word(const void *key)
{
    return (guint)(rs_hash_mix(0, rs_value(key)) >> 32);
}

static guint hash_content(const void *key)
{
    return rs_equal_hash(rs_value(key));
}

static gboolean same_content(const void *a, const void *b)
{
    return rs_equal(rs_value(a), rs_value(b));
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
    if (!g_strv_contains((const char *[]){"eq", "eql", "equal", NULL}, test))
        return rs_lisp_type_error(machine, self->name, "the test eq, eql or equal", options[0]);
    Table *table = rs_opaque_new(machine->heap, &rs_table_class, sizeof *table);
    table->links = strcmp(test, "equal") == 0 ? g_hash_table_new(hash_content, same_content)
                                              : g_hash_table_new(hash_word, NULL);
    return rs_value(table);
}

static Table *table_of(RsMachine *machine, const RsBuiltin *who, RsValue value)
{
    Table *table = rs_opaque_of(value, &rs_table_class);
    if (table == NULL)
        rs_lisp_type_error(machine, who->name, "a hash table", value);
    return table;
}

RS_BUILTIN(get_entry)
{
    const Table *table = table_of(machine, self, args[1]);
    if (table == NULL)
        return RS_NONE;
    const GList *link = g_hash_table_lookup(table->links, rs_object(args[0]));
    RsValue fallback = n > 2 ? args[2] : RS_NIL;
    RsValue results[] = {link != NULL ? rs_cdr(rs_value(link->data)) : fallback,
                         rs_boolean(machine, link != NULL)};
    return rs_lisp_values(machine, results, 2);
}

RS_BUILTIN(set_entry)
{
    Table *table = table_of(machine, self, args[2]);
    if (table == NULL)
        return RS_NONE;
    const GList *link = g_hash_table_lookup(table->links, rs_object(args[1]));
    if (link != NULL)
        return rs_parts(rs_value(link->data))[1] = args[0];
    g_queue_push_tail(&table->pairs, rs_object(rs_cons(machine->heap, args[1], args[0])));
    g_hash_table_insert(table->links, rs_object(args[1]), table->pairs.tail);
    /* The heap counts only the cons, and the link and the bucket take three times as much. */
    return rs_check_memory(machine, table->pairs.length * 3 * sizeof(RsCons)) ? args[0] : RS_NONE;
}

RS_BUILTIN(remove_entry)
{
    Table *table = table_of(machine, self, args[1]);
    if (table == NULL)
        return RS_NONE;
    void *link;
    if (!g_hash_table_steal_extended(table->links, rs_object(args[0]), NULL, &link))
        return RS_NIL;
    g_queue_delete_link(&table->pairs, link);
    return machine->true_value;
}

RS_BUILTIN(clear_table)
{
    Table *table = table_of(machine, self, args[0]);
    if (table == NULL)
        return RS_NONE;
    g_hash_table_remove_all(table->links);
    g_queue_clear(&table->pairs);
    return args[0];
}

RS_BUILTIN(count_entries)
{
    const Table *table = table_of(machine, self, args[0]);
    return table != NULL ? rs_fixnum(table->pairs.length) : RS_NONE;
}

/* A copy, so that the table may change while a loop walks it. */
RS_BUILTIN(table_pairs)
{
    const Table *table = table_of(machine, self, args[n - 1]);
    if (table == NULL)
        return RS_NONE;
    RsListBuilder pairs = {machine->heap, RS_NIL};
    for (const GList *link = table->pairs.head; link != NULL; link = link->next)
        rs_list_add(&pairs, rs_cons(machine->heap, rs_car(rs_value(link->data)),
                                    rs_cdr(rs_value(link->data))));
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
