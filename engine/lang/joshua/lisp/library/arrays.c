/* Arrays, and elements by index. An array of several dimensions is a vector of vectors. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

enum {
    ITEMS_SHOWN = 20,
};

/* A vector that is adjustable or has a fill pointer. */
typedef struct {
    RsOpaque opaque;
    RsValue room; /* a plain vector */
    size_t fill;
} Growable;

static void mark_growable(RsHeap *heap, RsOpaque *self)
{
    rs_heap_mark(heap, ((Growable *)self)->room);
}

/* For messages and the debugger. It may hold itself, so only its atoms are shown. */
static void print_growable(const RsOpaque *self, GString *out)
{
    const Growable *growable = (const Growable *)self;
    g_string_append(out, "#(");
    for (size_t i = 0; i < MIN(growable->fill, ITEMS_SHOWN); i++) {
        RsValue item = rs_parts(growable->room)[i];
        g_string_append(out, i > 0 ? " " : "");
        if (rs_is_compound(item) || rs_is_cell(item) || rs_kind(item) == RS_KIND_OPAQUE)
            g_string_append_c(out, '#');
        else
            rs_print(out, item, RS_SYNTAX_PRIN1);
    }
    g_string_append(out, growable->fill > ITEMS_SHOWN ? " ...)" : ")");
}

const RsClass rs_growable_class = {"vector", mark_growable, NULL, print_growable};

bool rs_lisp_vector_items(RsValue value, RsItems *items)
{
    const Growable *growable = rs_opaque_of(value, &rs_growable_class);
    if (growable != NULL)
        *items = (RsItems){rs_parts(growable->room), growable->fill};
    else if (rs_lisp_is_vector(value))
        *items = (RsItems){rs_parts(value), rs_n_parts(value)};
    return growable != NULL || rs_lisp_is_vector(value);
}

/* Elements */

static bool check_subscript(RsMachine *machine, const RsBuiltin *who, RsValue sequence,
                            size_t length, RsValue subscript, size_t *index)
{
    if (length == 0)
        return rs_lisp_type_error(machine, _("%s needs a sequence that is not empty, not %s"),
                                  who->name, sequence);
    return rs_lisp_index(machine, who, subscript, length - 1, index);
}

/* The character is put on the value stack. */
static RsValue *character_of(RsMachine *machine, const RsBuiltin *who, RsValue string,
                             RsValue subscript)
{
    const RsText *text = rs_text(string);
    size_t length = rs_lisp_string_length(rs_lisp_of(machine), string);
    size_t index = 0;
    RsValue *place = check_subscript(machine, who, string, length, subscript, &index)
                         ? rs_push(machine, 1)
                         : NULL;
    if (place != NULL)
        *place = rs_character(g_utf8_get_char(
            length == text->length ? text->text + index
                                   : g_utf8_offset_to_pointer(text->text, (glong)index)));
    return place;
}

/* Unlike elt, aref does not stop at a fill pointer. */
static RsValue whole_array(RsValue array)
{
    const Growable *growable = rs_opaque_of(array, &rs_growable_class);
    return growable != NULL ? growable->room : array;
}

static RsValue *element_of(RsMachine *machine, const RsBuiltin *who, RsValue sequence,
                           RsValue subscript, bool to_change)
{
    RsItems items;
    size_t index = 0;
    if (to_change && !rs_lisp_check_mutable(machine, who, sequence,
                                            rs_is_cons(sequence) ? RS_KIND_CONS : RS_KIND_VECTOR))
        return NULL;
    if (rs_lisp_is_string(sequence))
        return character_of(machine, who, sequence, subscript);
    bool is_vector =
        rs_lisp_vector_items(who->max_args == RS_MANY ? whole_array(sequence) : sequence, &items);
    if ((!is_vector && !rs_lisp_items(machine, who, sequence, &items)) ||
        !check_subscript(machine, who, sequence, items.n, subscript, &index))
        return NULL;
    if (!to_change || is_vector)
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

/* Making arrays */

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
    if (!rs_check_depth(machine) || !rs_poll(machine) ||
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

static RsValue new_growable(RsMachine *machine, const RsBuiltin *who, RsValue room, RsValue fill)
{
    Growable *growable = rs_opaque_new(machine->heap, &rs_growable_class, sizeof *growable);
    growable->room = room;
    growable->fill = rs_n_parts(room);
    if (rs_lisp_is_given(fill) && fill != machine->true_value &&
        !rs_lisp_index(machine, who, fill, rs_n_parts(room), &growable->fill))
        return RS_NONE;
    return rs_value(growable);
}

RS_BUILTIN(make_array)
{
    enum {
        ELEMENT,
        CONTENTS,
        TYPE,
        ADJUSTABLE,
        FILL
    };
    static const char *const names[] = {":initial-element", ":initial-contents", ":element-type",
                                        ":adjustable", ":fill-pointer"};
    RsValue options[G_N_ELEMENTS(names)];
    if (!rs_lisp_keywords(machine, args + 1, n - 1, names, G_N_ELEMENTS(names), options))
        return RS_NONE;
    RsValue dimensions = rs_is_cons(args[0]) ? args[0] : rs_cons(machine->heap, args[0], RS_NIL);
    bool grows = rs_lisp_is_given(options[ADJUSTABLE]) || rs_lisp_is_given(options[FILL]);
    if (grows && (rs_lisp_is(options[TYPE], "character") || rs_lisp_is(options[TYPE], "base-char")))
        return rs_fail(machine, RS_EVAL_ERROR_UNSUPPORTED,
                       _("a string cannot grow; build it with with-output-to-string"));
    RsValue array =
        new_array(machine, self, dimensions,
                  options[ELEMENT] != RS_NONE ? options[ELEMENT] : rs_fixnum(0), options[CONTENTS]);
    return grows && array != RS_NONE ? new_growable(machine, self, array, options[FILL]) : array;
}

/* Dimensions */

RS_BUILTIN(array_dimension)
{
    size_t axis;
    if (!rs_lisp_index(machine, self, args[1], RS_MAX_NESTING, &axis))
        return RS_NONE;
    const RsValue *row = &args[0];
    for (; axis > 0 && row != NULL; axis--)
        row = element_of(machine, self, *row, rs_fixnum(0), false);
    RsItems items;
    if (row == NULL || (!rs_lisp_vector_items(whole_array(*row), &items) &&
                        !rs_lisp_items(machine, self, *row, &items)))
        return RS_NONE;
    return rs_fixnum((int64_t)items.n);
}

/* The first item at each level stands for them all. */
RS_BUILTIN(array_dimensions)
{
    RsListBuilder sizes = {machine->heap, RS_NIL};
    RsValue row = args[0];
    do {
        RsValue size = array_dimension(machine, self, (RsValue[]){row, rs_fixnum(0)}, 2);
        if (size == RS_NONE || !rs_poll(machine))
            return RS_NONE;
        rs_list_add(&sizes, size);
        row = whole_array(row);
        row = rs_lisp_is_vector(row) && rs_n_parts(row) > 0 ? rs_parts(row)[0] : RS_NIL;
    } while (rs_lisp_is_vector(row));
    return sizes.list;
}

/* Fill pointers */

static Growable *growable_of(RsMachine *machine, const RsBuiltin *who, RsValue value)
{
    Growable *growable = rs_opaque_of(value, &rs_growable_class);
    if (growable == NULL)
        rs_lisp_type_error(machine, _("%s needs a vector made with :fill-pointer, not %s"),
                           who->name, value);
    return growable;
}

static bool enlarge(RsMachine *machine, Growable *growable)
{
    size_t size = 2 * growable->fill + 4;
    if (!rs_check_memory(machine, size * sizeof(RsValue)))
        return false;
    RsValue room = rs_vector_new(machine->heap, NULL, size);
    for (size_t i = 0; i < size; i++)
        rs_parts(room)[i] = i < growable->fill ? rs_parts(growable->room)[i] : rs_fixnum(0);
    growable->room = room;
    return true;
}

/* The variant says whether a full vector is made larger. */
RS_BUILTIN(vector_push)
{
    Growable *growable = growable_of(machine, self, args[1]);
    if (growable == NULL)
        return RS_NONE;
    if (growable->fill == rs_n_parts(growable->room) &&
        (!self->variant || !enlarge(machine, growable)))
        return self->variant ? RS_NONE : RS_NIL;
    rs_parts(growable->room)[growable->fill] = args[0];
    return rs_fixnum((int64_t)growable->fill++);
}

RS_BUILTIN(vector_pop)
{
    Growable *growable = growable_of(machine, self, args[0]);
    size_t first;
    if (growable == NULL ||
        !check_subscript(machine, self, args[0], growable->fill, rs_fixnum(0), &first))
        return RS_NONE;
    return rs_parts(growable->room)[--growable->fill];
}

/* The variant is 1 for the setter. */
RS_BUILTIN(fill_pointer)
{
    Growable *growable = growable_of(machine, self, args[self->variant]);
    if (growable == NULL)
        return RS_NONE;
    size_t fill = growable->fill;
    if (self->variant && !rs_lisp_index(machine, self, args[0], rs_n_parts(growable->room), &fill))
        return RS_NONE;
    growable->fill = fill;
    return rs_fixnum((int64_t)fill);
}

static const RsBuiltin builtins[] = {
    {"elt", 2, 2, element, 0},
    {"char", 2, 2, element, 0},
    {"schar", 2, 2, element, 0},
    {"svref", 2, 2, element, 0},
    {"aref", 2, RS_MANY, element, 0},
    {"(setf elt)", 3, 3, element, 1},
    {"(setf char)", 3, 3, element, 1},
    {"(setf svref)", 3, 3, element, 1},
    {"(setf aref)", 3, RS_MANY, element, 1},
    {"vector", 0, RS_MANY, vector},
    {"make-array", 1, RS_MANY, make_array},
    {"array-dimension", 2, 2, array_dimension},
    {"array-dimensions", 1, 1, array_dimensions},
    {"vector-push", 2, 2, vector_push, false},
    {"vector-push-extend", 2, 3, vector_push, true},
    {"vector-pop", 1, 1, vector_pop},
    {"fill-pointer", 1, 1, fill_pointer, 0},
    {"(setf fill-pointer)", 2, 2, fill_pointer, 1},
};

void rs_lisp_install_arrays(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
}
