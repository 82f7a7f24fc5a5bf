/* Arrays, and elements by index. An array of several dimensions is a vector of vectors. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

static RsValue *element_of(RsMachine *machine, const RsBuiltin *who, RsValue sequence,
                           RsValue subscript, bool to_change)
{
    RsItems items;
    if (to_change && !rs_lisp_check_mutable(machine, who, sequence,
                                            rs_is_cons(sequence) ? RS_KIND_CONS : RS_KIND_VECTOR))
        return NULL;
    if (rs_lisp_is_vector(sequence))
        items = (RsItems){rs_vector(sequence)->items, rs_vector(sequence)->length};
    else if (!rs_lisp_items(machine, who, sequence, &items))
        return NULL;
    if (items.n == 0) {
        rs_lisp_type_error(machine, _("%s needs a sequence that is not empty, not %s"), who->name,
                           sequence);
        return NULL;
    }
    size_t index;
    if (!rs_lisp_index(machine, who, subscript, items.n - 1, &index))
        return NULL;
    if (!to_change || rs_lisp_is_vector(sequence))
        return &items.items[index];
    while (index-- > 0)
        sequence = rs_cdr(sequence);
    return rs_lisp_check_mutable(machine, who, sequence, RS_KIND_CONS) ? rs_parts(sequence) : NULL;
}

/* The variant is 1 for a setter, whose first argument is the new value. */
RS_BUILTIN(element)
{
    size_t first = (size_t)self->variant;
    RsValue *place = (RsValue *)&args[first];
    for (size_t i = first + 1; i < n && place != NULL; i++)
        place = element_of(machine, self, *place, args[i], self->variant);
    if (place == NULL)
        return RS_NONE;
    return self->variant ? (*place = args[0]) : *place;
}

RS_BUILTIN(vector)
{
    return rs_vector_new(machine->heap, args, n);
}

static RsValue new_array(RsMachine *machine, const RsBuiltin *who, RsValue dimensions,
                         RsValue filler, RsValue contents)
{
    if (!rs_is_cons(dimensions))
        return contents != RS_NONE ? contents : filler;
    size_t size;
    RsValue *top = machine->top;
    RsItems given = {NULL, 0};
    if (!rs_check_depth(machine) ||
        !rs_lisp_index(machine, who, rs_car(dimensions), UINT32_MAX, &size) ||
        !rs_check_memory(machine, size * sizeof(RsValue)) ||
        (contents != RS_NONE && !rs_lisp_items(machine, who, contents, &given)))
        return RS_NONE;
    if (contents != RS_NONE && given.n != size)
        return rs_lisp_type_error(machine, _("%s needs contents that fit its dimensions, not %s"),
                                  who->name, contents);
    RsValue array = rs_vector_new(machine->heap, NULL, size);
    for (size_t i = 0; i < size; i++) {
        RsValue item = new_array(machine, who, rs_cdr(dimensions), filler,
                                 given.n > 0 ? given.items[i] : RS_NONE);
        if ((rs_vector(array)->items[i] = item) == RS_NONE)
            return RS_NONE;
    }
    machine->top = top;
    return array;
}

RS_BUILTIN(make_array)
{
    static const char *const names[] = {":initial-element", ":initial-contents", ":element-type"};
    RsValue options[G_N_ELEMENTS(names)];
    if (!rs_lisp_keywords(machine, args + 1, n - 1, names, G_N_ELEMENTS(names), options))
        return RS_NONE;
    RsValue dimensions = rs_is_cons(args[0]) ? args[0] : rs_cons(machine->heap, args[0], RS_NIL);
    return new_array(machine, self, dimensions, options[0] != RS_NONE ? options[0] : rs_fixnum(0),
                     options[1]);
}

RS_BUILTIN(array_dimension)
{
    size_t axis;
    if (!rs_lisp_index(machine, self, args[1], RS_MAX_NESTING, &axis))
        return RS_NONE;
    const RsValue *row = &args[0];
    for (; axis > 0 && row != NULL; axis--)
        row = element_of(machine, self, *row, rs_fixnum(0), false);
    RsItems items;
    if (row != NULL && rs_lisp_is_vector(*row))
        return rs_fixnum(rs_vector(*row)->length);
    return row != NULL && rs_lisp_items(machine, self, *row, &items) ? rs_fixnum((int64_t)items.n)
                                                                     : RS_NONE;
}

RS_BUILTIN(fill)
{
    if (!rs_lisp_check_mutable(machine, self, args[0], RS_KIND_VECTOR))
        return RS_NONE;
    for (uint32_t i = 0; i < rs_vector(args[0])->length; i++)
        rs_vector(args[0])->items[i] = args[1];
    return args[0];
}

static const RsBuiltin builtins[] = {
    {"elt", 2, 2, element, 0},
    {"char", 2, 2, element, 0},
    {"schar", 2, 2, element, 0},
    {"svref", 2, 2, element, 0},
    {"aref", 2, RS_MANY, element, 0},
    {"(setf elt)", 3, 3, element, 1},
    {"(setf svref)", 3, 3, element, 1},
    {"(setf aref)", 3, RS_MANY, element, 1},
    {"vector", 0, RS_MANY, vector},
    {"make-array", 1, RS_MANY, make_array},
    {"array-dimension", 2, 2, array_dimension},
    {"fill", 2, 2, fill},
};

void rs_lisp_install_arrays(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
}
