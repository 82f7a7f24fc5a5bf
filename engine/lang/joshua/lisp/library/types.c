/* Types and equality. */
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
    RATIONAL = KIND(INTEGER) | KIND(RATIO),
    NUMBER = RATIONAL | KIND(FLOAT),
    SYMBOL = KIND(SYMBOL) | KIND(NIL),
    LIST = KIND(CONS) | KIND(NIL),
    ARRAY = KIND(VECTOR) | KIND(STRING),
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
        return marks;
    const RsLispHooks *hooks = &rs_lisp_of(machine)->hooks;
    bool is_fact =
        hooks->as_predication != NULL && hooks->as_predication(hooks->data, value) != RS_NONE;
    return marks | (is_fact ? KIND(PREDICATION) : 0) | (rs_function(value) ? FUNCTION : 0) |
           (rs_opaque_of(value, &rs_table_class) ? TABLE : 0) |
           (rs_opaque_of(value, &rs_stream_class) ? STREAM : 0);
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

RsValue rs_lisp_typep(RsMachine *machine, RsValue value, RsValue type)
{
    if (rs_lisp_length(type) <= 0)
        return is_of_named_type(machine, value, type);
    RsValue head = rs_car(type);
    if (rs_lisp_is(head, "member") || rs_lisp_is(head, "eql"))
        return rs_boolean(machine, is_member(value, rs_cdr(type)));
    if (rs_lisp_is(head, "satisfies"))
        return rs_lisp_call(machine, rs_second(type), &value, 1);
    bool is_and = rs_lisp_is(head, "and");
    if (!is_and && !rs_lisp_is(head, "or") && !rs_lisp_is(head, "not")) {
        bool in_range =
            is_within(value, rs_second(type), 1) && is_within(value, rs_third(type), -1);
        return in_range ? is_of_named_type(machine, value, head) : RS_NIL;
    }
    bool settled = false;
    for (RsValue rest = rs_cdr(type); rs_is_cons(rest) && !settled; rest = rs_cdr(rest)) {
        RsValue fits = rs_check_depth(machine) && rs_poll(machine)
                           ? rs_lisp_typep(machine, value, rs_car(rest))
                           : RS_NONE;
        if (fits == RS_NONE)
            return RS_NONE;
        settled = (fits == RS_NIL) == is_and;
    }
    return rs_boolean(machine, settled == rs_lisp_is(head, "or"));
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

RS_BUILTIN(identical)
{
    return rs_boolean(machine, args[0] == args[1]);
}

RS_BUILTIN(equal)
{
    return rs_boolean(machine, rs_equal(args[0], args[1]));
}

static bool atoms_alike(RsValue a, RsValue b)
{
    if (rs_lisp_is_number(a) && rs_lisp_is_number(b))
        return rs_lisp_compare_numbers(a, b) == 0;
    if (rs_kind(a) == RS_KIND_CHARACTER && rs_kind(b) == RS_KIND_CHARACTER)
        return g_unichar_toupper(rs_immediate_value(a)) == g_unichar_toupper(rs_immediate_value(b));
    if (!rs_lisp_is_string(a) || !rs_lisp_is_string(b))
        return a == b;
    g_autofree char *left = rs_lisp_change_case(rs_text(a)->text, RS_CASE_UPPER);
    g_autofree char *right = rs_lisp_change_case(rs_text(b)->text, RS_CASE_UPPER);
    return strcmp(left, right) == 0;
}

/* Also false when unwinding. */
static bool alike(RsMachine *machine, RsValue a, RsValue b)
{
    while (a != b && rs_check_depth(machine) && rs_poll(machine)) {
        const RsRecord *left = rs_opaque_of(a, &rs_record_class);
        const RsRecord *right = rs_opaque_of(b, &rs_record_class);
        if (left != NULL && right != NULL)
            return left->type == right->type && alike(machine, left->slots, right->slots);
        if (!rs_same_shape(a, b))
            return atoms_alike(a, b);
        uint32_t n = rs_n_parts(a);
        for (uint32_t i = 0; i + 1 < n; i++) {
            if (!alike(machine, rs_parts(a)[i], rs_parts(b)[i]))
                return false;
        }
        if (n == 0)
            return true;
        a = rs_parts(a)[n - 1];
        b = rs_parts(b)[n - 1];
    }
    return a == b;
}

RS_BUILTIN(equalp)
{
    bool result = alike(machine, args[0], args[1]);
    return machine->unwind == RS_UNWIND_NONE ? rs_boolean(machine, result) : RS_NONE;
}

static const RsBuiltin builtins[] = {
    {"typep", 2, 2, typep},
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
    {"arrayp", 1, 1, has_marks, ARRAY},
    {"functionp", 1, 1, has_marks, FUNCTION},
    {"hash-table-p", 1, 1, has_marks, TABLE},
    {"streamp", 1, 1, has_marks, STREAM},
    {"eq", 2, 2, identical, 0, NULL, RS_PRIMITIVE_EQ},
    {"eql", 2, 2, identical, 0, NULL, RS_PRIMITIVE_EQ},
    {"equal", 2, 2, equal},
    {"tree-equal", 2, 2, equal},
    {"equalp", 2, 2, equalp},
};

void rs_lisp_install_types(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
}
