/* The functions that look through a sequence with a :test and a :key. Those that Common Lisp allows
 * to destroy their argument leave it alone, since it may be part of a stored fact. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

typedef enum {
    BY_ITEM,
    BY_PREDICATE,
    BY_NEGATED_PREDICATE,
} Manner;

enum {
    TEST,
    TEST_NOT,
    KEY,
    FROM_END,
    START,
    END,
    COUNT,
    N_OPTIONS,
};

typedef struct {
    RsMachine *machine;
    const RsBuiltin *who;
    RsValue wanted; /* the item or the predicate */
    RsValue options[N_OPTIONS];
} Search;

static bool begin(Search *search, RsMachine *machine, const RsBuiltin *who, const RsValue *keywords,
                  size_t n)
{
    static const char *const names[] = {":test",  ":test-not", ":key",  ":from-end",
                                        ":start", ":end",      ":count"};
    search->machine = machine;
    search->who = who;
    return rs_lisp_keywords(machine, keywords, n, names, N_OPTIONS, search->options);
}

/* These three pass on RS_NONE. */
static RsValue key_of(const Search *search, RsValue item)
{
    if (item == RS_NONE || !rs_lisp_is_given(search->options[KEY]))
        return item;
    return rs_lisp_call(search->machine, search->options[KEY], &item, 1);
}

static RsValue compare(const Search *search, RsValue left, RsValue right)
{
    RsMachine *machine = search->machine;
    if (left == RS_NONE || right == RS_NONE || !rs_poll(machine))
        return RS_NONE;
    bool negated = rs_lisp_is_given(search->options[TEST_NOT]);
    RsValue test = search->options[negated ? TEST_NOT : TEST];
    if (!rs_lisp_is_given(test))
        return rs_boolean(machine, left == right);
    RsValue result = rs_lisp_call(machine, test, (RsValue[]){left, right}, 2);
    return negated && result != RS_NONE ? rs_boolean(machine, result == RS_NIL) : result;
}

static RsValue matches(const Search *search, RsValue item)
{
    item = key_of(search, item);
    if (search->who->variant == BY_ITEM)
        return compare(search, search->wanted, item);
    RsValue result =
        item != RS_NONE ? rs_lisp_call(search->machine, search->wanted, &item, 1) : RS_NONE;
    bool negated = search->who->variant == BY_NEGATED_PREDICATE;
    return negated && result != RS_NONE ? rs_boolean(search->machine, result == RS_NIL) : result;
}

/* Lists */

enum {
    WHOLE_ITEM = -1,
};

/* The first tail whose first item, or that item's car or cdr, matches. */
static RsValue find_tail(const Search *search, RsValue list, int part)
{
    for (; rs_is_cons(list); list = rs_cdr(list)) {
        RsValue item = rs_car(list);
        RsValue found = RS_NIL;
        if (part == WHOLE_ITEM || rs_is_cons(item))
            found = matches(search, part == WHOLE_ITEM ? item : rs_parts(item)[part]);
        else if (item != RS_NIL)
            return rs_lisp_type_error(search->machine, _("%s needs a list of pairs, not %s"),
                                      search->who->name, list);
        else if (!rs_poll(search->machine))
            return RS_NONE;
        if (found != RS_NIL)
            return found != RS_NONE ? list : RS_NONE;
    }
    return list == RS_NIL ? list
                          : rs_lisp_type_error(search->machine, _("%s needs a list, not %s"),
                                               search->who->name, list);
}

static RsValue search_list(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n,
                           int part)
{
    Search search = {.wanted = args[0]};
    RsValue tail = begin(&search, machine, self, args + 2, n - 2)
                       ? find_tail(&search, args[1], part)
                       : RS_NONE;
    return part != WHOLE_ITEM && rs_is_cons(tail) ? rs_car(tail) : tail;
}

RS_BUILTIN(member)
{
    return search_list(machine, self, args, n, WHOLE_ITEM);
}

RS_BUILTIN(assoc)
{
    return search_list(machine, self, args, n, 0);
}

RS_BUILTIN(rassoc)
{
    return search_list(machine, self, args, n, 1);
}

static RsValue find_like(Search *search, RsValue item, RsValue list)
{
    search->wanted = key_of(search, item);
    return search->wanted != RS_NONE ? find_tail(search, list, WHOLE_ITEM) : RS_NONE;
}

RS_BUILTIN(adjoin)
{
    Search search;
    RsValue found = begin(&search, machine, self, args + 2, n - 2)
                        ? find_like(&search, args[0], args[1])
                        : RS_NONE;
    if (found == RS_NONE)
        return RS_NONE;
    return found != RS_NIL ? args[1] : rs_cons(machine->heap, args[0], args[1]);
}

/* Pushes on to `result` the items of one list that are, or are not, in another. */
static RsValue sift(Search *search, RsValue from, RsValue other, bool shared, RsValue result)
{
    if (result != RS_NONE && rs_lisp_length(from) < 0)
        return rs_lisp_type_error(search->machine, _("%s needs a list, not %s"), search->who->name,
                                  from);
    for (; rs_is_cons(from) && result != RS_NONE; from = rs_cdr(from)) {
        RsValue found = find_like(search, rs_car(from), other);
        if (found == RS_NONE)
            return RS_NONE;
        if ((found != RS_NIL) == shared)
            result = rs_cons(search->machine->heap, rs_car(from), result);
    }
    return result;
}

/* A row's data is the symbol of its operation. */
RS_BUILTIN(set_operation)
{
    Search search;
    char operation = *(const char *)self->data;
    if (!begin(&search, machine, self, args + 2, n - 2))
        return RS_NONE;
    RsValue result =
        sift(&search, args[0], args[1], operation == '&', operation == '|' ? args[1] : RS_NIL);
    if (operation == '^')
        return sift(&search, args[1], args[0], false, result);
    return operation == '<' && result != RS_NONE ? rs_boolean(machine, result == RS_NIL) : result;
}

/* With RS_NONE for `new`, the search's item is an association list of replacements. */
static RsValue replacement(const Search *search, RsValue new, RsValue tree, bool *replaced)
{
    RsValue found;
    if (new != RS_NONE) {
        found = matches(search, tree);
    } else {
        Search by_car = *search;
        by_car.wanted = key_of(search, tree);
        by_car.options[KEY] = RS_NONE;
        found = by_car.wanted != RS_NONE ? find_tail(&by_car, search->wanted, 0) : RS_NONE;
        new = rs_rest(rs_first(found));
    }
    *replaced = found != RS_NIL;
    return found != RS_NONE ? new : RS_NONE;
}

static RsValue replace_in_tree(const Search *search, RsValue new, RsValue tree)
{
    RsListBuilder copy = {search->machine->heap, RS_NIL};
    for (; rs_check_depth(search->machine) && rs_poll(search->machine); tree = rs_cdr(tree)) {
        bool replaced;
        RsValue tail = replacement(search, new, tree, &replaced);
        if (replaced || !rs_is_cons(tree)) {
            rs_list_end_with(&copy, replaced ? tail : tree);
            return tail != RS_NONE ? copy.list : RS_NONE;
        }
        RsValue item = replace_in_tree(search, new, rs_car(tree));
        if (item == RS_NONE)
            break;
        rs_list_add(&copy, item);
    }
    return RS_NONE;
}

RS_BUILTIN(subst)
{
    Search search = {.wanted = args[1]};
    return begin(&search, machine, self, args + 3, n - 3)
               ? replace_in_tree(&search, args[0], args[2])
               : RS_NONE;
}

RS_BUILTIN(sublis)
{
    Search search = {.wanted = args[0]};
    return begin(&search, machine, self, args + 2, n - 2)
               ? replace_in_tree(&search, RS_NONE, args[1])
               : RS_NONE;
}

/* Any sequence */

typedef struct {
    RsItems all;
    size_t n_found;
    size_t index; /* of the last one found */
} Scan;

/* Finds up to `limit` matches, and puts `*mark` in the place of each if that is not NULL. */
static bool scan(RsMachine *machine, const RsBuiltin *who, const RsValue *args, size_t n,
                 size_t limit, const RsValue *mark, Scan *result)
{
    Search search = {.wanted = args[0]};
    *result = (Scan){.n_found = 0};
    if (!begin(&search, machine, who, args + 2, n - 2) ||
        !rs_lisp_items(machine, who, args[1], &result->all))
        return false;
    RsItems part = result->all;
    if (!rs_lisp_narrow(machine, who, search.options[START], search.options[END], &part) ||
        (rs_lisp_is_given(search.options[COUNT]) &&
         !rs_lisp_index(machine, who, search.options[COUNT], SIZE_MAX, &limit)))
        return false;
    for (size_t i = 0; i < part.n && result->n_found < limit; i++) {
        RsValue *item =
            &part.items[rs_lisp_is_given(search.options[FROM_END]) ? part.n - 1 - i : i];
        RsValue found = matches(&search, *item);
        if (found == RS_NONE)
            return false;
        if (found == RS_NIL)
            continue;
        result->n_found++;
        result->index = (size_t)(item - result->all.items);
        if (mark != NULL)
            *item = *mark;
    }
    return true;
}

RS_BUILTIN(find)
{
    Scan found;
    if (!scan(machine, self, args, n, 1, NULL, &found))
        return RS_NONE;
    return found.n_found > 0 ? found.all.items[found.index] : RS_NIL;
}

RS_BUILTIN(position)
{
    Scan found;
    if (!scan(machine, self, args, n, 1, NULL, &found))
        return RS_NONE;
    return found.n_found > 0 ? rs_fixnum((int64_t)found.index) : RS_NIL;
}

RS_BUILTIN(count)
{
    Scan found;
    return scan(machine, self, args, n, SIZE_MAX, NULL, &found) ? rs_fixnum((int64_t)found.n_found)
                                                                : RS_NONE;
}

/* A sequence like the original, without the items that have become RS_NONE. */
static RsValue survivors(RsMachine *machine, const RsBuiltin *who, RsValue original, RsItems items)
{
    size_t kept = 0;
    for (size_t i = 0; i < items.n; i++) {
        if (items.items[i] != RS_NONE)
            items.items[kept++] = items.items[i];
    }
    return rs_lisp_sequence(machine, who, rs_lisp_sequence_kind(original),
                            (RsItems){items.items, kept});
}

RS_BUILTIN(remove_items)
{
    Scan found;
    if (!scan(machine, self, args, n, SIZE_MAX, &(RsValue){RS_NONE}, &found))
        return RS_NONE;
    return survivors(machine, self, args[1], found.all);
}

RS_BUILTIN(substitute)
{
    Scan found;
    if (!scan(machine, self, args + 1, n - 1, SIZE_MAX, &args[0], &found))
        return RS_NONE;
    return rs_lisp_sequence(machine, self, rs_lisp_sequence_kind(args[2]), found.all);
}

RS_BUILTIN(remove_duplicates)
{
    Search search;
    RsItems items;
    if (!begin(&search, machine, self, args + 1, n - 1) ||
        !rs_lisp_items(machine, self, args[0], &items))
        return RS_NONE;
    RsItems part = items;
    if (!rs_lisp_narrow(machine, self, search.options[START], search.options[END], &part))
        return RS_NONE;
    bool keeps_first = rs_lisp_is_given(search.options[FROM_END]);
    bool by_identity =
        !rs_lisp_is_given(search.options[TEST]) && !rs_lisp_is_given(search.options[TEST_NOT]);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    RsValue kept = RS_NIL;
    for (size_t i = 0; i < part.n; i++) {
        RsValue *item = &part.items[keeps_first ? i : part.n - 1 - i];
        RsValue found;
        if (by_identity) {
            found = key_of(&search, *item);
            found = found != RS_NONE
                        ? rs_boolean(machine, !g_hash_table_add(seen, rs_object(found)))
                        : RS_NONE;
        } else {
            found = find_like(&search, *item, kept);
        }
        if (found == RS_NONE)
            return RS_NONE;
        if (found == RS_NIL)
            kept = rs_cons(machine->heap, *item, kept);
        else
            *item = RS_NONE;
    }
    return survivors(machine, self, args[0], items);
}

/* How many items at one end of the two are alike, or -1 when unwinding. */
static gssize common_length(const Search *search, RsItems a, RsItems b, bool from_end)
{
    size_t i = 0;
    for (; i < a.n && i < b.n; i++) {
        RsValue left = key_of(search, a.items[from_end ? a.n - 1 - i : i]);
        RsValue alike =
            left != RS_NONE
                ? compare(search, left, key_of(search, b.items[from_end ? b.n - 1 - i : i]))
                : RS_NONE;
        if (alike == RS_NONE)
            return -1;
        if (alike == RS_NIL)
            break;
    }
    return (gssize)i;
}

/* Two sequences, each narrowed to its bounds. */
typedef struct {
    Search search;
    RsItems parts[2];
    const RsValue *firsts[2]; /* of the whole sequences */
    bool from_end;
} Two;

static bool begin_on_two(Two *two, RsMachine *machine, const RsBuiltin *who, const RsValue *args,
                         size_t n)
{
    static const char *const names[] = {":test",   ":test-not", ":key",    ":from-end",
                                        ":start1", ":end1",     ":start2", ":end2"};
    RsValue options[G_N_ELEMENTS(names)];
    if (!rs_lisp_keywords(machine, args + 2, n - 2, names, G_N_ELEMENTS(names), options))
        return false;
    two->search =
        (Search){machine, who, .options = {options[TEST], options[TEST_NOT], options[KEY]}};
    two->from_end = rs_lisp_is_given(options[FROM_END]);
    for (size_t i = 0; i < 2; i++) {
        if (!rs_lisp_items(machine, who, args[i], &two->parts[i]))
            return false;
        two->firsts[i] = two->parts[i].items;
        if (!rs_lisp_narrow(machine, who, options[START + 2 * i], options[END + 2 * i],
                            &two->parts[i]))
            return false;
    }
    return true;
}

RS_BUILTIN(mismatch)
{
    Two two;
    gssize length = begin_on_two(&two, machine, self, args, n)
                        ? common_length(&two.search, two.parts[0], two.parts[1], two.from_end)
                        : -1;
    if (length < 0)
        return RS_NONE;
    RsItems first = two.parts[0];
    if ((size_t)length == first.n && first.n == two.parts[1].n)
        return RS_NIL;
    return rs_fixnum(first.items - two.firsts[0] +
                     (two.from_end ? (gssize)first.n - length : length));
}

RS_BUILTIN(search_for)
{
    Two two;
    if (!begin_on_two(&two, machine, self, args, n))
        return RS_NONE;
    RsItems wanted = two.parts[0];
    RsItems part = two.parts[1];
    for (size_t i = 0; i + wanted.n <= part.n; i++) {
        RsValue *at = part.items + (two.from_end ? part.n - wanted.n - i : i);
        gssize length = common_length(&two.search, wanted, (RsItems){at, wanted.n}, false);
        if (length < 0 || (size_t)length == wanted.n)
            return length < 0 ? RS_NONE : rs_fixnum(at - two.firsts[1]);
    }
    return RS_NIL;
}

/* T or NIL, or RS_NONE when unwinding. */
static RsValue same_tree(const Search *search, RsValue a, RsValue b)
{
    for (; rs_is_cons(a) && rs_is_cons(b); a = rs_cdr(a), b = rs_cdr(b)) {
        RsValue same = rs_check_depth(search->machine) && rs_poll(search->machine)
                           ? same_tree(search, rs_car(a), rs_car(b))
                           : RS_NONE;
        if (!rs_lisp_is_given(same))
            return same;
    }
    RsValue same = rs_is_cons(a) || rs_is_cons(b) ? RS_NIL : compare(search, a, b);
    return rs_lisp_is_given(same) ? search->machine->true_value : same;
}

RS_BUILTIN(tree_equal)
{
    Search search;
    return begin(&search, machine, self, args + 2, n - 2) ? same_tree(&search, args[0], args[1])
                                                          : RS_NONE;
}

#define FAMILY(name, n_args, func)                                                             \
    {name, n_args, RS_MANY, func, BY_ITEM}, {name "-if", n_args, RS_MANY, func, BY_PREDICATE}, \
    {                                                                                          \
        name "-if-not", n_args, RS_MANY, func, BY_NEGATED_PREDICATE                            \
    }

static const RsBuiltin builtins[] = {
    FAMILY("member", 2, member),
    FAMILY("assoc", 2, assoc),
    FAMILY("rassoc", 2, rassoc),
    FAMILY("subst", 3, subst),
    FAMILY("nsubst", 3, subst),
    FAMILY("nsubstitute", 3, substitute),
    FAMILY("find", 2, find),
    FAMILY("position", 2, position),
    FAMILY("count", 2, count),
    FAMILY("remove", 2, remove_items),
    FAMILY("delete", 2, remove_items),
    FAMILY("substitute", 3, substitute),
    {"adjoin", 2, RS_MANY, adjoin},
    {"union", 2, RS_MANY, set_operation, BY_ITEM, "|"},
    {"nunion", 2, RS_MANY, set_operation, BY_ITEM, "|"},
    {"intersection", 2, RS_MANY, set_operation, BY_ITEM, "&"},
    {"nintersection", 2, RS_MANY, set_operation, BY_ITEM, "&"},
    {"set-difference", 2, RS_MANY, set_operation, BY_ITEM, "-"},
    {"nset-difference", 2, RS_MANY, set_operation, BY_ITEM, "-"},
    {"set-exclusive-or", 2, RS_MANY, set_operation, BY_ITEM, "^"},
    {"subsetp", 2, RS_MANY, set_operation, BY_ITEM, "<"},
    {"tree-equal", 2, RS_MANY, tree_equal},
    {"nsublis", 2, RS_MANY, sublis},
    {"sublis", 2, RS_MANY, sublis},
    {"remove-duplicates", 1, RS_MANY, remove_duplicates},
    {"delete-duplicates", 1, RS_MANY, remove_duplicates},
    {"mismatch", 2, RS_MANY, mismatch},
    {"search", 2, RS_MANY, search_for},
};

void rs_lisp_install_searches(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
}
