/* Conses and lists. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

static RsValue part_of(RsMachine *machine, const RsBuiltin *who, RsValue list, int part)
{
    if (rs_is_cons(list))
        return rs_parts(list)[part];
    return list == RS_NIL || list == RS_NONE
               ? list
               : rs_lisp_type_error(machine, _("%s needs a list, not %s"), who->name, list);
}

/* A row's data is its path from the outside in: "ad" is the car of the cdr. */
static RsValue follow(RsMachine *machine, const RsBuiltin *who, RsValue list, const char *path)
{
    for (size_t i = strlen(path); i-- > 0;)
        list = part_of(machine, who, list, path[i] == 'd');
    return list;
}

RS_BUILTIN(get_part)
{
    return follow(machine, self, args[0], self->data);
}

static RsValue store(RsMachine *machine, const RsBuiltin *who, RsValue pair, int part,
                     RsValue value)
{
    if (pair == RS_NONE || !rs_lisp_check_mutable(machine, who, pair, RS_KIND_CONS))
        return RS_NONE;
    return rs_parts(pair)[part] = value;
}

RS_BUILTIN(set_part)
{
    const char *path = self->data;
    return store(machine, self, follow(machine, self, args[1], path + 1), *path == 'd', args[0]);
}

RS_BUILTIN(replace_part)
{
    return store(machine, self, args[0], self->variant, args[1]) != RS_NONE ? args[0] : RS_NONE;
}

static RsValue drop(RsMachine *machine, const RsBuiltin *who, RsValue count, RsValue list)
{
    size_t left;
    if (!rs_lisp_index(machine, who, count, SIZE_MAX, &left))
        return RS_NONE;
    for (; left > 0 && list != RS_NIL && list != RS_NONE; left--)
        list = rs_poll(machine) ? part_of(machine, who, list, 1) : RS_NONE;
    return list;
}

RS_BUILTIN(nthcdr)
{
    return drop(machine, self, args[0], args[1]);
}

RS_BUILTIN(nth)
{
    return part_of(machine, self, drop(machine, self, args[0], args[1]), 0);
}

RS_BUILTIN(set_nth)
{
    return store(machine, self, drop(machine, self, args[1], args[2]), 0, args[0]);
}

RS_BUILTIN(endp)
{
    if (args[0] != RS_NIL && !rs_is_cons(args[0]))
        return rs_lisp_type_error(machine, _("this loop needs a list, not %s"), NULL, args[0]);
    return rs_boolean(machine, args[0] == RS_NIL);
}

RS_BUILTIN(list)
{
    return rs_list(machine->heap, args, n, RS_NIL);
}

RS_BUILTIN(list_with_tail)
{
    return rs_list(machine->heap, args, n - 1, args[n - 1]);
}

RS_BUILTIN(acons)
{
    return rs_cons(machine->heap, rs_cons(machine->heap, args[0], args[1]), args[2]);
}

RS_BUILTIN(make_list)
{
    size_t length;
    RsValue item;
    if (!rs_lisp_index(machine, self, args[0], SIZE_MAX, &length) ||
        !rs_lisp_keywords(machine, args + 1, n - 1, (const char *[]){":initial-element"}, 1,
                          &item) ||
        !rs_check_memory(machine, MIN(length, UINT32_MAX) * sizeof(RsCons)))
        return RS_NONE;
    RsValue made = RS_NIL;
    while (length-- > 0)
        made = rs_cons(machine->heap, item != RS_NONE ? item : RS_NIL, made);
    return made;
}

/* Gives what the list ends with. The poll brings a circular list to the memory limit. */
static RsValue add_all(RsMachine *machine, RsListBuilder *builder, RsValue items)
{
    for (; rs_is_cons(items); items = rs_cdr(items)) {
        if (!rs_poll(machine))
            return RS_NONE;
        rs_list_add(builder, rs_car(items));
    }
    return items;
}

RS_BUILTIN(copy_list)
{
    RsListBuilder copy = {machine->heap, RS_NIL};
    RsValue tail = add_all(machine, &copy, args[0]);
    if (tail == args[0] && tail != RS_NIL)
        return rs_lisp_type_error(machine, _("%s needs a list, not %s"), self->name, tail);
    rs_list_end_with(&copy, tail);
    return tail != RS_NONE ? copy.list : RS_NONE;
}

RS_BUILTIN(copy_alist)
{
    RsValue copy = copy_list(machine, self, args, n);
    for (RsValue rest = copy; rs_is_cons(rest); rest = rs_cdr(rest)) {
        RsValue pair = rs_car(rest);
        if (rs_is_cons(pair))
            rs_parts(rest)[0] = rs_cons(machine->heap, rs_car(pair), rs_cdr(pair));
    }
    return copy;
}

static RsValue copy_conses(RsMachine *machine, RsValue tree)
{
    RsListBuilder copy = {machine->heap, RS_NIL};
    for (; rs_is_cons(tree); tree = rs_cdr(tree)) {
        RsValue item = rs_poll(machine) && rs_check_depth(machine)
                           ? copy_conses(machine, rs_car(tree))
                           : RS_NONE;
        if (item == RS_NONE)
            return RS_NONE;
        rs_list_add(&copy, item);
    }
    rs_list_end_with(&copy, tree);
    return copy.list;
}

RS_BUILTIN(copy_tree)
{
    return copy_conses(machine, args[0]);
}

/* Joins a list to the end of another. With `in_place` it reuses conses, where they may be changed.
 */
static bool join(RsMachine *machine, const RsBuiltin *who, RsListBuilder *builder, RsValue items,
                 bool in_place)
{
    if (rs_lisp_length(items) < 0)
        return rs_lisp_type_error(machine, _("%s needs a list, not %s"), who->name, items);
    /* The end is found before the link is made, since a list may be joined to itself. */
    RsValue last = RS_NONE;
    RsValue rest = items;
    for (; in_place && rs_is_cons(rest) && !(rs_object(rest)->flags & RS_OBJECT_STORED);
         rest = rs_cdr(rest))
        last = rest;
    if (last != RS_NONE) {
        rs_list_end_with(builder, items);
        builder->last = last;
    }
    return rs_poll(machine) && add_all(machine, builder, rest) != RS_NONE;
}

RS_BUILTIN(append)
{
    RsListBuilder joined = {machine->heap, RS_NIL};
    for (size_t i = 0; i + 1 < n; i++) {
        if (!join(machine, self, &joined, args[i], self->variant))
            return RS_NONE;
    }
    rs_list_end_with(&joined, n > 0 ? args[n - 1] : RS_NIL);
    return joined.list;
}

RS_BUILTIN(revappend)
{
    if (rs_lisp_length(args[0]) < 0)
        return rs_lisp_type_error(machine, _("%s needs a list, not %s"), self->name, args[0]);
    RsValue result = args[1];
    for (RsValue rest = args[0]; rs_is_cons(rest); rest = rs_cdr(rest))
        result = rs_cons(machine->heap, rs_car(rest), result);
    return result;
}

RS_BUILTIN(last)
{
    size_t wanted = 1;
    if (n > 1 && !rs_lisp_index(machine, self, args[1], SIZE_MAX, &wanted))
        return RS_NONE;
    RsValue tail = part_of(machine, self, args[0], 1) != RS_NONE ? args[0] : RS_NONE;
    size_t seen = 0;
    for (RsValue lead = tail; rs_is_cons(lead); lead = rs_cdr(lead)) {
        if (!rs_poll(machine))
            return RS_NONE;
        if (++seen > wanted)
            tail = rs_cdr(tail);
    }
    return tail;
}

RS_BUILTIN(butlast)
{
    RsItems items;
    size_t dropped = 1;
    if (!rs_lisp_items(machine, self, args[0], &items) ||
        (n > 1 && !rs_lisp_index(machine, self, args[1], SIZE_MAX, &dropped)))
        return RS_NONE;
    return rs_list(machine->heap, items.items, items.n - MIN(dropped, items.n), RS_NIL);
}

RS_BUILTIN(ldiff)
{
    RsListBuilder front = {machine->heap, RS_NIL};
    for (RsValue rest = args[0]; rs_is_cons(rest) && rest != args[1]; rest = rs_cdr(rest)) {
        if (!rs_poll(machine))
            return RS_NONE;
        rs_list_add(&front, rs_car(rest));
    }
    return front.list;
}

RS_BUILTIN(is_tail)
{
    RsValue rest = args[1];
    for (; rs_is_cons(rest) && rest != args[0]; rest = rs_cdr(rest)) {
        if (!rs_poll(machine))
            return RS_NONE;
    }
    return rs_boolean(machine, rest == args[0]);
}

RS_BUILTIN(pairlis)
{
    RsValue pairs = n > 2 ? args[2] : RS_NIL;
    if (rs_lisp_length(args[0]) < 0 || rs_lisp_length(args[0]) != rs_lisp_length(args[1]))
        return rs_lisp_type_error(machine, _("%s needs as many values as keys, not %s"), self->name,
                                  args[1]);
    for (RsValue keys = args[0], values = args[1]; rs_is_cons(keys);
         keys = rs_cdr(keys), values = rs_cdr(values))
        pairs = rs_cons(machine->heap, rs_cons(machine->heap, rs_car(keys), rs_car(values)), pairs);
    return pairs;
}

/* Mapping */

enum {
    OVER_TAILS = 1,
    COLLECTS = 2,
    SPLICES = 4,
};

/* False at the end of any list, and when unwinding. */
static bool advance(RsMachine *machine, const RsBuiltin *who, RsValue *tails, RsValue *items,
                    size_t n)
{
    for (size_t i = 0; i < n; i++) {
        RsValue item = part_of(machine, who, tails[i], 0);
        if (!rs_is_cons(tails[i]))
            return false;
        items[i] = who->variant & OVER_TAILS ? tails[i] : item;
        tails[i] = rs_cdr(tails[i]);
    }
    return true;
}

RS_BUILTIN(map_lists)
{
    size_t n_lists = n - 1;
    RsValue *tails = rs_push(machine, 2 * n_lists);
    if (tails == NULL)
        return RS_NONE;
    memcpy(tails, args + 1, n_lists * sizeof *tails);
    RsListBuilder results = {machine->heap, RS_NIL};
    while (advance(machine, self, tails, tails + n_lists, n_lists)) {
        RsValue result = rs_lisp_call(machine, args[0], tails + n_lists, n_lists);
        if (result == RS_NONE ||
            (self->variant & SPLICES && !join(machine, self, &results, result, false)))
            return RS_NONE;
        if (self->variant & COLLECTS)
            rs_list_add(&results, result);
    }
    if (machine->unwind != RS_UNWIND_NONE)
        return RS_NONE;
    return self->variant & (COLLECTS | SPLICES) ? results.list : args[1];
}

#define ACCESSOR(name, path)                       \
    {name, 1, 1, get_part, 0, path},               \
    {                                              \
        "(setf " name ")", 2, 2, set_part, 0, path \
    }
#define CXR(path) ACCESSOR("c" path "r", path)
#define CXR_4(end) CXR("aa" end), CXR("ad" end), CXR("da" end), CXR("dd" end)

static const RsBuiltin builtins[] = {
    CXR("a"),
    CXR("d"),
    CXR_4(""),
    CXR_4("a"),
    CXR_4("d"),
    CXR_4("aa"),
    CXR_4("ad"),
    CXR_4("da"),
    CXR_4("dd"),
    ACCESSOR("rest", "d"),
    ACCESSOR("first", "a"),
    ACCESSOR("second", "ad"),
    ACCESSOR("third", "add"),
    ACCESSOR("fourth", "addd"),
    ACCESSOR("fifth", "adddd"),
    ACCESSOR("sixth", "addddd"),
    ACCESSOR("seventh", "adddddd"),
    ACCESSOR("eighth", "addddddd"),
    ACCESSOR("ninth", "adddddddd"),
    ACCESSOR("tenth", "addddddddd"),
    {"rplaca", 2, 2, replace_part, 0},
    {"rplacd", 2, 2, replace_part, 1},
    {"nthcdr", 2, 2, nthcdr},
    {"nth", 2, 2, nth},
    {"(setf nth)", 3, 3, set_nth},
    {"endp", 1, 1, endp},
    {"cons", 2, 2, list_with_tail},
    {"list", 0, RS_MANY, list},
    {"list*", 1, RS_MANY, list_with_tail},
    {"acons", 3, 3, acons},
    {"make-list", 1, RS_MANY, make_list},
    {"copy-list", 1, 1, copy_list},
    {"copy-tree", 1, 1, copy_tree},
    {"copy-alist", 1, 1, copy_alist},
    {"append", 0, RS_MANY, append, false},
    {"nconc", 0, RS_MANY, append, true},
    {"revappend", 2, 2, revappend},
    {"nreconc", 2, 2, revappend},
    {"last", 1, 2, last},
    {"butlast", 1, 2, butlast},
    {"nbutlast", 1, 2, butlast},
    {"ldiff", 2, 2, ldiff},
    {"tailp", 2, 2, is_tail},
    {"pairlis", 2, 3, pairlis},
    {"mapcar", 2, RS_MANY, map_lists, COLLECTS},
    {"mapc", 2, RS_MANY, map_lists},
    {"mapcan", 2, RS_MANY, map_lists, SPLICES},
    {"maplist", 2, RS_MANY, map_lists, OVER_TAILS | COLLECTS},
    {"mapl", 2, RS_MANY, map_lists, OVER_TAILS},
    {"mapcon", 2, RS_MANY, map_lists, OVER_TAILS | SPLICES},
};

void rs_lisp_install_lists(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
}
