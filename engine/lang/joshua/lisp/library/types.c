/* Types. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

/* Each value has one of these marks, or for some two. A type is a set of marks. */
#define KIND(name) (1u << RS_KIND_##name)
enum {
    KEYWORD = 1u << 16,
    TRUTH = 1u << 17,
    FUNCTION = 1u << 18,
    TABLE = 1u << 19,
    STREAM = 1u << 20,
    GROWABLE = 1u << 21,
    BIT = 1u << 22,
    RATIONAL = KIND(INTEGER) | KIND(RATIO),
    NUMBER = RATIONAL | KIND(FLOAT),
    SYMBOL = KIND(SYMBOL) | KIND(NIL),
    LIST = KIND(CONS) | KIND(NIL),
    ARRAY = KIND(VECTOR) | KIND(STRING) | GROWABLE,
    ANY = 0xffffff,
    ATOM = ANY & ~KIND(CONS),
};

/* The first that fits a value is its type-of. */
static const struct {
    const char *name;
    unsigned marks;
} types[] = {
    {"null", KIND(NIL)},
    {"keyword", KEYWORD},
    {"boolean", TRUTH | KIND(NIL)},
    {"symbol", SYMBOL},
    {"integer", KIND(INTEGER)},
    {"fixnum", KIND(INTEGER)},
    {"bit", BIT},
    {"ratio", KIND(RATIO)},
    {"float", KIND(FLOAT)},
    {"single-float", KIND(FLOAT)},
    {"double-float", KIND(FLOAT)},
    {"rational", RATIONAL},
    {"real", NUMBER},
    {"number", NUMBER},
    {"character", KIND(CHARACTER)},
    {"string", KIND(STRING)},
    {"simple-string", KIND(STRING)},
    {"cons", KIND(CONS)},
    {"list", LIST},
    {"simple-vector", KIND(VECTOR)},
    {"vector", ARRAY},
    {"array", ARRAY},
    {"simple-array", ARRAY & ~GROWABLE},
    {"sequence", LIST | ARRAY},
    {"function", FUNCTION},
    {"hash-table", TABLE},
    {"stream", STREAM},
    {"predication", KIND(PREDICATION)},
    {"unbound-logic-variable", KIND(CELL)},
    {"atom", ATOM},
    {"t", ANY},
};

static unsigned marks_of(const RsMachine *machine, RsValue value)
{
    unsigned marks = 1u << rs_kind(value);
    if (marks == KIND(SYMBOL))
        return marks | (rs_lisp_is_keyword(value) ? KEYWORD : 0) |
               (value == machine->true_value ? TRUTH : 0);
    if (marks != KIND(OPAQUE))
        return marks | (value == rs_fixnum(0) || value == rs_fixnum(1) ? BIT : 0);
    const RsLispHooks *hooks = &rs_lisp_of(machine)->hooks;
    bool is_fact =
        hooks->as_predication != NULL && hooks->as_predication(hooks->data, value) != RS_NONE;
    return marks | (is_fact ? KIND(PREDICATION) : 0) | (rs_function(value) ? FUNCTION : 0) |
           (rs_opaque_of(value, &rs_table_class) ? TABLE : 0) |
           (rs_opaque_of(value, &rs_growable_class) ? GROWABLE : 0) |
           (rs_opaque_of(value, &rs_stream_class) || rs_opaque_of(value, &rs_input_class) ? STREAM
                                                                                          : 0);
}

static bool is_member(RsValue value, RsValue list)
{
    while (rs_is_cons(list) && rs_car(list) != value)
        list = rs_cdr(list);
    return rs_is_cons(list);
}

static RsValue is_of_named_type(RsMachine *machine, RsValue value, RsValue type)
{
    const RsName *name = rs_lisp_find_name(rs_lisp_of(machine), type);
    const RsRecord *record = rs_opaque_of(value, &rs_record_class);
    if (name != NULL && name->supertypes != RS_NIL)
        return rs_boolean(
            machine, record != NULL &&
                         is_member(type, rs_lisp_name(record->lisp, record->type)->supertypes));
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        if (rs_lisp_is(type, types[i].name))
            return rs_boolean(machine, (marks_of(machine, value) & types[i].marks) != 0);
    }
    return type == RS_NIL
               ? RS_NIL
               : rs_lisp_type_error(machine, _("typep needs a known type, not %s"), NULL, type);
}

/* A bound is a number, a list of one that is itself left out, or anything else for no bound. */
static bool is_within(RsValue number, RsValue bound, int side)
{
    if (!rs_lisp_is_number(number) || !rs_lisp_is_number(rs_head(bound)))
        return true;
    return rs_lisp_compare_numbers(number, rs_head(bound)) * side >= (rs_is_cons(bound) ? 1 : 0);
}

/* Each of these takes a type written as a list, and gives T or NIL, or RS_NONE when unwinding. */

static RsValue is_listed(RsMachine *machine, RsValue value, RsValue type)
{
    return rs_boolean(machine, is_member(value, rs_cdr(type)));
}

static RsValue satisfies(RsMachine *machine, RsValue value, RsValue type)
{
    RsValue result = rs_lisp_call(machine, rs_second(type), &value, 1);
    return rs_lisp_is_given(result) ? machine->true_value : result;
}

static RsValue fits_combination(RsMachine *machine, RsValue value, RsValue type)
{
    bool is_and = rs_lisp_is_call(type, "and");
    bool settled = false;
    for (RsValue rest = rs_cdr(type); rs_is_cons(rest) && !settled; rest = rs_cdr(rest)) {
        RsValue fits = rs_lisp_typep(machine, value, rs_car(rest));
        if (fits == RS_NONE)
            return RS_NONE;
        settled = (fits == RS_NIL) == is_and;
    }
    return rs_boolean(machine, settled == rs_lisp_is_call(type, "or"));
}

static RsValue fits_cons(RsMachine *machine, RsValue value, RsValue type)
{
    RsValue fits = rs_boolean(machine, rs_is_cons(value));
    for (int i = 0; i < 2 && rs_lisp_is_given(fits) && rs_is_cons(type = rs_cdr(type)); i++) {
        if (!rs_lisp_is(rs_car(type), "*"))
            fits = rs_lisp_typep(machine, rs_parts(value)[i], rs_car(type));
    }
    return fits;
}

/* (mod n), (unsigned-byte bits) and (signed-byte bits) */
static RsValue fits_width(RsMachine *machine, RsValue value, RsValue type)
{
    bool is_signed = rs_lisp_is_call(type, "signed-byte");
    if (rs_kind(value) != RS_KIND_INTEGER || (!is_signed && rs_integer_value(value) < 0))
        return RS_NIL;
    int64_t integer = rs_integer_value(value);
    int64_t size = rs_lisp_is_call(type, "mod") ? integer + (integer < INT64_MAX)
                                                : 63 - __builtin_clrsbll(integer) + is_signed;
    return rs_boolean(machine,
                      !rs_is_fixnum(rs_second(type)) || size <= rs_fixnum_value(rs_second(type)));
}

static RsValue fits_vector(RsMachine *machine, RsValue value, RsValue type)
{
    RsItems items;
    RsValue size = rs_lisp_is_call(type, "vector") ? rs_third(type) : rs_second(type);
    if (rs_is_fixnum(size) && rs_lisp_vector_items(value, &items) &&
        rs_fixnum((int64_t)items.n) != size)
        return RS_NIL;
    return is_of_named_type(machine, value, rs_car(type));
}

static const struct {
    const char *head;
    RsValue (*fits)(RsMachine *machine, RsValue value, RsValue type);
} compound_types[] = {
    {"member", is_listed},       {"eql", is_listed},       {"satisfies", satisfies},
    {"and", fits_combination},   {"or", fits_combination}, {"not", fits_combination},
    {"cons", fits_cons},         {"mod", fits_width},      {"unsigned-byte", fits_width},
    {"signed-byte", fits_width}, {"vector", fits_vector},  {"simple-vector", fits_vector},
};

RsValue rs_lisp_typep(RsMachine *machine, RsValue value, RsValue type)
{
    const RsName *name = rs_lisp_find_name(rs_lisp_of(machine), rs_head(type));
    if (!rs_check_depth(machine) || !rs_poll(machine))
        return RS_NONE;
    if (name != NULL && name->type_expander != RS_NONE) {
        RsValue arguments = rs_rest(type);
        RsValue expansion = rs_lisp_call(machine, name->type_expander, &arguments, 1);
        /* Not a tail call, so that a type defined as itself meets the recursion limit. */
        RsValue fits = expansion != RS_NONE ? rs_lisp_typep(machine, value, expansion) : RS_NONE;
        return fits != RS_NONE ? rs_boolean(machine, fits != RS_NIL) : RS_NONE;
    }
    if (rs_lisp_length(type) <= 0)
        return is_of_named_type(machine, value, type);
    for (size_t i = 0; i < G_N_ELEMENTS(compound_types); i++) {
        if (rs_lisp_is_call(type, compound_types[i].head))
            return compound_types[i].fits(machine, value, type);
    }
    bool in_range = is_within(value, rs_second(type), 1) && is_within(value, rs_third(type), -1);
    return in_range ? is_of_named_type(machine, value, rs_car(type)) : RS_NIL;
}

RS_BUILTIN(define_type)
{
    if (!rs_lisp_is_symbol(args[0]))
        return rs_lisp_type_error(machine, _("%s needs a symbol, not %s"), "deftype", args[0]);
    rs_lisp_name(rs_lisp_of(machine), args[0])->type_expander = args[1];
    return args[0];
}

RS_BUILTIN(typep)
{
    return rs_lisp_typep(machine, args[0], args[1]);
}

RS_BUILTIN(type_of)
{
    const RsRecord *record = rs_opaque_of(args[0], &rs_record_class);
    if (record != NULL)
        return record->type;
    size_t i = 0;
    while (!(marks_of(machine, args[0]) & types[i].marks))
        i++;
    return rs_lisp_symbol(rs_lisp_of(machine), types[i].name);
}

RS_BUILTIN(has_marks)
{
    return rs_boolean(machine, (marks_of(machine, args[0]) & (unsigned)self->variant) != 0);
}

static const RsBuiltin builtins[] = {
    {"typep", 2, 2, typep},
    {"%define-type", 2, 2, define_type},
    {"type-of", 1, 1, type_of},
    {"not", 1, 1, has_marks, KIND(NIL), NULL, RS_PRIMITIVE_NOT},
    {"null", 1, 1, has_marks, KIND(NIL), NULL, RS_PRIMITIVE_NOT},
    {"atom", 1, 1, has_marks, ATOM},
    {"consp", 1, 1, has_marks, KIND(CONS)},
    {"listp", 1, 1, has_marks, LIST},
    {"symbolp", 1, 1, has_marks, SYMBOL},
    {"keywordp", 1, 1, has_marks, KEYWORD},
    {"numberp", 1, 1, has_marks, NUMBER},
    {"realp", 1, 1, has_marks, NUMBER},
    {"rationalp", 1, 1, has_marks, RATIONAL},
    {"integerp", 1, 1, has_marks, KIND(INTEGER)},
    {"floatp", 1, 1, has_marks, KIND(FLOAT)},
    {"characterp", 1, 1, has_marks, KIND(CHARACTER)},
    {"stringp", 1, 1, has_marks, KIND(STRING)},
    {"vectorp", 1, 1, has_marks, ARRAY},
    {"simple-vector-p", 1, 1, has_marks, KIND(VECTOR)},
    {"simple-string-p", 1, 1, has_marks, KIND(STRING)},
    {"arrayp", 1, 1, has_marks, ARRAY},
    {"functionp", 1, 1, has_marks, FUNCTION},
    {"hash-table-p", 1, 1, has_marks, TABLE},
    {"streamp", 1, 1, has_marks, STREAM},
};

static const RsMacro macros[] = {
    {"deftype", "(?name ?parameters . ?body)",
     "(%define-type '?name (lambda (?args) (destructuring-bind ?parameters ?args . ?body)))"},
    {NULL},
};

void rs_lisp_install_types(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
    rs_lisp_add_macros(lisp, macros);
}
