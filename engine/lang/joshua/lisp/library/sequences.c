/* What lists, vectors and strings have in common. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

RS_BUILTIN(length)
{
    if (rs_lisp_is_string(args[0]))
        return rs_fixnum((int64_t)rs_lisp_string_length(rs_lisp_of(machine), args[0]));
    RsItems items = {NULL, (size_t)rs_lisp_length(args[0])};
    if (items.n == SIZE_MAX && !rs_lisp_vector_items(args[0], &items) &&
        !rs_lisp_items(machine, self, args[0], &items))
        return RS_NONE;
    return rs_fixnum((int64_t)items.n);
}

/* NIL for a circular list. */
RS_BUILTIN(list_length)
{
    RsValue slow = args[0];
    for (RsValue fast = rs_rest(slow); rs_is_cons(fast); fast = rs_rest(rs_cdr(fast))) {
        if (fast == slow)
            return RS_NIL;
        slow = rs_cdr(slow);
    }
    return length(machine, self, args, n);
}

RS_BUILTIN(reverse)
{
    RsItems items;
    if (!rs_lisp_items(machine, self, args[0], &items))
        return RS_NONE;
    for (size_t i = 0; i < items.n / 2; i++) {
        RsValue item = items.items[i];
        items.items[i] = items.items[items.n - 1 - i];
        items.items[items.n - 1 - i] = item;
    }
    return rs_lisp_sequence(machine, self, rs_lisp_sequence_kind(args[0]), items);
}

RS_BUILTIN(subseq)
{
    RsItems items;
    if (!rs_lisp_items(machine, self, args[0], &items) ||
        !rs_lisp_narrow(machine, self, n > 1 ? args[1] : RS_NONE, n > 2 ? args[2] : RS_NONE,
                        &items))
        return RS_NONE;
    return rs_lisp_sequence(machine, self, rs_lisp_sequence_kind(args[0]), items);
}

static RsValue sequence_of_type(RsMachine *machine, const RsBuiltin *who, RsValue type,
                                RsItems items)
{
    static const struct {
        const char *name;
        RsKind kind;
    } kinds[] = {
        {"list", RS_KIND_CONS},
        {"string", RS_KIND_STRING},
        {"simple-string", RS_KIND_STRING},
        {"vector", RS_KIND_VECTOR},
        {"simple-vector", RS_KIND_VECTOR},
        {"array", RS_KIND_VECTOR},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (rs_lisp_is(rs_head(type), kinds[i].name))
            return rs_lisp_sequence(machine, who, kinds[i].kind, items);
    }
    return rs_lisp_type_error(machine, _("%s needs the type list, vector or string, not %s"),
                              who->name, type);
}

/* The sequences' items lie one after another on the value stack. */
RS_BUILTIN(concatenate)
{
    RsItems all = {machine->top, 0};
    for (size_t i = 1; i < n; i++) {
        RsItems items;
        if (!rs_lisp_items(machine, self, args[i], &items))
            return RS_NONE;
        all.n += items.n;
    }
    return sequence_of_type(machine, self, args[0], all);
}

RS_BUILTIN(coerce)
{
    RsValue fits = rs_lisp_typep(machine, args[0], args[1]);
    if (fits != RS_NIL)
        return fits != RS_NONE ? args[0] : RS_NONE;
    if (rs_lisp_is_number(args[0]) && rs_lisp_typep(machine, rs_flonum(0), args[1]) != RS_NIL)
        return rs_float(machine->heap, rs_number_value(args[0]));
    if (rs_lisp_is(args[1], "function"))
        return rs_lisp_is_call(args[0], "lambda")
                   ? rs_lisp_eval(rs_lisp_of(machine), args[0], NULL, machine->span)
                   : rs_value(rs_lisp_function(machine, args[0]));
    if (rs_lisp_is(args[1], "character"))
        return rs_lisp_character(machine, self, args[0]);
    return concatenate(machine, self, (RsValue[]){args[1], args[0]}, 2);
}

/* Calls a function on items taken across sequences, until a result's truth is `stop_at`. */
typedef enum {
    STOP_NEVER,
    STOP_AT_TRUE,
    STOP_AT_FALSE,
} Stop;

static bool map_across(RsMachine *machine, const RsBuiltin *who, const RsValue *args, size_t n,
                       Stop stop, RsItems *results)
{
    size_t n_sequences = n - 1;
    g_autofree RsItems *sequences = g_new(RsItems, n_sequences);
    size_t shortest = SIZE_MAX;
    for (size_t k = 0; k < n_sequences; k++) {
        if (!rs_lisp_items(machine, who, args[k + 1], &sequences[k]))
            return false;
        shortest = MIN(shortest, sequences[k].n);
    }
    RsValue *row = rs_push(machine, n_sequences);
    *results = (RsItems){sequences[0].items, 0};
    while (row != NULL && results->n < shortest) {
        for (size_t k = 0; k < n_sequences; k++)
            row[k] = sequences[k].items[results->n];
        RsValue result = results->items[results->n++] =
            rs_lisp_call(machine, args[0], row, n_sequences);
        if (result == RS_NONE || stop == (result == RS_NIL ? STOP_AT_FALSE : STOP_AT_TRUE))
            return result != RS_NONE;
    }
    return row != NULL;
}

RS_BUILTIN(map)
{
    RsItems results;
    if (!map_across(machine, self, args + 1, n - 1, STOP_NEVER, &results))
        return RS_NONE;
    return args[0] == RS_NIL ? RS_NIL : sequence_of_type(machine, self, args[0], results);
}

RS_BUILTIN(quantify)
{
    RsItems results;
    if (!map_across(machine, self, args, n, (Stop)self->variant, &results))
        return RS_NONE;
    bool is_every = self->variant == STOP_AT_FALSE;
    RsValue answer = results.n > 0 ? results.items[results.n - 1] : rs_boolean(machine, is_every);
    if (g_str_has_prefix(self->name, "not"))
        return rs_boolean(machine, answer == RS_NIL);
    return is_every ? rs_boolean(machine, answer != RS_NIL) : answer;
}

static bool apply_key(RsMachine *machine, RsValue key, RsItems items)
{
    for (size_t i = 0; i < items.n && rs_lisp_is_given(key); i++) {
        if ((items.items[i] = rs_lisp_call(machine, key, &items.items[i], 1)) == RS_NONE)
            return false;
    }
    return true;
}

RS_BUILTIN(reduce)
{
    static const char *const names[] = {":initial-value", ":from-end", ":key", ":start", ":end"};
    RsValue options[G_N_ELEMENTS(names)];
    RsItems items;
    if (!rs_lisp_keywords(machine, args + 2, n - 2, names, G_N_ELEMENTS(names), options) ||
        !rs_lisp_items(machine, self, args[1], &items) ||
        !rs_lisp_narrow(machine, self, options[3], options[4], &items) ||
        !apply_key(machine, options[2], items))
        return RS_NONE;
    bool from_end = rs_lisp_is_given(options[1]);
    RsValue total = options[0];
    for (size_t i = 0; i < items.n; i++) {
        RsValue pair[2];
        pair[from_end] = total;
        pair[!from_end] = items.items[from_end ? items.n - 1 - i : i];
        total = total == RS_NONE ? pair[!from_end] : rs_lisp_call(machine, args[0], pair, 2);
        if (total == RS_NONE)
            return RS_NONE;
    }
    return total != RS_NONE ? total : rs_lisp_call(machine, args[0], NULL, 0);
}

typedef struct {
    RsValue key;
    RsValue item;
} Keyed;

/* A merge sort, because it is stable and a program's predicate may be inconsistent or may fail. */
static bool merge_sort(RsMachine *machine, RsValue predicate, Keyed *items, size_t n, Keyed *spare)
{
    size_t half = n / 2;
    if (n < 2)
        return true;
    if (!merge_sort(machine, predicate, items, half, spare) ||
        !merge_sort(machine, predicate, items + half, n - half, spare))
        return false;
    memcpy(spare, items, half * sizeof *items);
    for (size_t left = 0, right = half; left < half;) {
        RsValue before = RS_NIL;
        if (right < n)
            before =
                rs_lisp_call(machine, predicate, (RsValue[]){items[right].key, spare[left].key}, 2);
        if (before == RS_NONE)
            return false;
        size_t out = left + right - half;
        items[out] = before != RS_NIL ? items[right++] : spare[left++];
    }
    return true;
}

/* Sorts items that are on the value stack. */
static bool sort_items(RsMachine *machine, RsItems items, const RsValue *args, size_t n)
{
    RsValue key;
    RsItems keys = {rs_push(machine, items.n), items.n};
    if (keys.items == NULL ||
        !rs_lisp_keywords(machine, args + 1, n - 1, (const char *[]){":key"}, 1, &key))
        return false;
    memcpy(keys.items, items.items, items.n * sizeof(RsValue));
    if (!apply_key(machine, key, keys))
        return false;
    g_autofree Keyed *keyed = g_new(Keyed, items.n + items.n / 2 + 1);
    for (size_t i = 0; i < items.n; i++)
        keyed[i] = (Keyed){keys.items[i], items.items[i]};
    if (!merge_sort(machine, args[0], keyed, items.n, keyed + items.n))
        return false;
    for (size_t i = 0; i < items.n; i++)
        items.items[i] = keyed[i].item;
    return true;
}

RS_BUILTIN(sort)
{
    RsItems items;
    if (!rs_lisp_items(machine, self, args[0], &items) ||
        !sort_items(machine, items, args + 1, n - 1))
        return RS_NONE;
    RsKind kind = rs_lisp_sequence_kind(args[0]);
    if (kind != RS_KIND_VECTOR ||
        (rs_lisp_is_vector(args[0]) && rs_object(args[0])->flags & RS_OBJECT_STORED))
        return rs_lisp_sequence(machine, self, kind, items);
    return rs_lisp_overwrite(machine, self, args[0], 0, items) ? args[0] : RS_NONE;
}

/* The two sequences' items lie one after another, and the sort is stable. */
RS_BUILTIN(merge)
{
    RsItems first;
    RsItems second;
    if (!rs_lisp_items(machine, self, args[1], &first) ||
        !rs_lisp_items(machine, self, args[2], &second))
        return RS_NONE;
    RsItems both = {first.items, first.n + second.n};
    return sort_items(machine, both, args + 3, n - 3)
               ? sequence_of_type(machine, self, args[0], both)
               : RS_NONE;
}

/* Writing over a sequence */

/* The items between two bounds, and the index of the first. */
static bool part_of(RsMachine *machine, const RsBuiltin *who, RsValue sequence,
                    const RsValue *bounds, RsItems *part, size_t *start)
{
    if (!rs_lisp_items(machine, who, sequence, part) ||
        !rs_lisp_narrow(machine, who, bounds[0], bounds[1], part))
        return false;
    *start = bounds[0] != RS_NONE ? (size_t)rs_fixnum_value(bounds[0]) : 0;
    return true;
}

RS_BUILTIN(fill)
{
    RsValue bounds[2];
    RsItems part;
    size_t start;
    if (!rs_lisp_keywords(machine, args + 2, n - 2, (const char *[]){":start", ":end"}, 2, bounds))
        return RS_NONE;
    if (n == 2 && rs_lisp_vector_items(args[0], &part)) {
        start = 0;
        if (!rs_lisp_check_mutable(machine, self, args[0], RS_KIND_VECTOR))
            return RS_NONE;
    } else if (!part_of(machine, self, args[0], bounds, &part, &start)) {
        return RS_NONE;
    }
    for (size_t i = 0; i < part.n; i++)
        part.items[i] = args[1];
    return rs_lisp_overwrite(machine, self, args[0], start, part) ? args[0] : RS_NONE;
}

static bool copy_over(RsMachine *machine, const RsBuiltin *who, RsValue to, RsValue from,
                      const RsValue *bounds)
{
    RsItems target;
    RsItems source;
    size_t start;
    if (!part_of(machine, who, from, bounds + 2, &source, &start) ||
        !part_of(machine, who, to, bounds, &target, &start))
        return false;
    return rs_lisp_overwrite(machine, who, to, start,
                             (RsItems){source.items, MIN(source.n, target.n)});
}

RS_BUILTIN(replace)
{
    static const char *const names[] = {":start1", ":end1", ":start2", ":end2"};
    RsValue bounds[G_N_ELEMENTS(names)];
    return rs_lisp_keywords(machine, args + 2, n - 2, names, G_N_ELEMENTS(names), bounds) &&
                   copy_over(machine, self, args[0], args[1], bounds)
               ? args[0]
               : RS_NONE;
}

RS_BUILTIN(set_subseq)
{
    RsValue bounds[4] = {args[2], n > 3 ? args[3] : RS_NONE};
    return copy_over(machine, self, args[1], args[0], bounds) ? args[0] : RS_NONE;
}

RS_BUILTIN(map_into)
{
    RsItems results;
    return map_across(machine, self, args + 1, n - 1, STOP_NEVER, &results) &&
                   rs_lisp_overwrite(machine, self, args[0], 0, results)
               ? args[0]
               : RS_NONE;
}

/* make-string is the row whose data is its type. */
RS_BUILTIN(make_sequence)
{
    size_t first = self->data == NULL;
    RsValue type = first ? args[0] : rs_lisp_symbol(rs_lisp_of(machine), self->data);
    RsValue options[2];
    size_t size;
    if (!rs_lisp_index(machine, self, args[first], (size_t)(machine->end - machine->top), &size) ||
        !rs_lisp_keywords(machine, args + first + 1, n - first - 1,
                          (const char *[]){":initial-element", ":element-type"}, 2, options))
        return RS_NONE;
    if (options[0] == RS_NONE)
        options[0] = rs_lisp_is(type, "string") ? rs_character(' ') : RS_NIL;
    RsItems items = {rs_push(machine, size), size};
    for (size_t i = 0; i < size; i++)
        items.items[i] = options[0];
    return sequence_of_type(machine, self, type, items);
}

static const RsBuiltin builtins[] = {
    {"length", 1, 1, length},
    {"list-length", 1, 1, list_length},
    {"reverse", 1, 1, reverse},
    {"nreverse", 1, 1, reverse},
    {"subseq", 2, 3, subseq},
    {"copy-seq", 1, 1, subseq},
    {"concatenate", 1, RS_MANY, concatenate},
    {"coerce", 2, 2, coerce},
    {"map", 3, RS_MANY, map},
    {"some", 2, RS_MANY, quantify, STOP_AT_TRUE},
    {"notany", 2, RS_MANY, quantify, STOP_AT_TRUE},
    {"every", 2, RS_MANY, quantify, STOP_AT_FALSE},
    {"notevery", 2, RS_MANY, quantify, STOP_AT_FALSE},
    {"reduce", 2, RS_MANY, reduce},
    {"sort", 2, RS_MANY, sort},
    {"stable-sort", 2, RS_MANY, sort},
    {"merge", 4, RS_MANY, merge},
    {"fill", 2, RS_MANY, fill},
    {"replace", 2, RS_MANY, replace},
    {"(setf subseq)", 3, 4, set_subseq},
    {"map-into", 3, RS_MANY, map_into},
    {"make-sequence", 2, RS_MANY, make_sequence},
    {"make-string", 1, RS_MANY, make_sequence, 0, "string"},
};

void rs_lisp_install_sequences(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
}
