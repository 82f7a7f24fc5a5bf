/* The four tests of equality. */
#include "lang/joshua/lisp/state.h"

enum {
    HASHED_PARTS = 128,
};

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

/* A vector with a fill pointer as a plain one. */
static RsValue plain(RsHeap *heap, RsValue value)
{
    RsItems items;
    if (rs_opaque_of(value, &rs_growable_class) && rs_lisp_vector_items(value, &items))
        return rs_vector_new(heap, items.items, items.n);
    return value;
}

bool rs_lisp_alike(RsMachine *machine, RsValue a, RsValue b)
{
    while (a != b && rs_check_depth(machine) && rs_poll(machine)) {
        const RsRecord *left = rs_opaque_of(a, &rs_record_class);
        const RsRecord *right = rs_opaque_of(b, &rs_record_class);
        if (left != NULL && right != NULL)
            return left->type == right->type && rs_lisp_alike(machine, left->slots, right->slots);
        a = plain(machine->heap, a);
        b = plain(machine->heap, b);
        if (!rs_same_shape(a, b))
            return atoms_alike(a, b);
        uint32_t n = rs_n_parts(a);
        for (uint32_t i = 0; i + 1 < n; i++) {
            if (!rs_lisp_alike(machine, rs_parts(a)[i], rs_parts(b)[i]))
                return false;
        }
        if (n == 0)
            return true;
        a = rs_parts(a)[n - 1];
        b = rs_parts(b)[n - 1];
    }
    return a == b;
}

/* Looks at no more than `*budget` parts, so that a cycle needs no care. */
static uint64_t hash_parts(RsValue value, uint64_t hash, int *budget)
{
    const RsRecord *record = rs_opaque_of(value, &rs_record_class);
    RsItems parts = {NULL, 0};
    if (--*budget < 0)
        return hash;
    if (record != NULL)
        return hash_parts(record->slots, hash, budget);
    if (rs_lisp_is_number(value))
        return rs_hash_mix(hash, rs_flonum(rs_number_value(value) + 0.0));
    if (rs_kind(value) == RS_KIND_CHARACTER)
        return rs_hash_mix(hash, g_unichar_toupper(rs_immediate_value(value)));
    if (rs_lisp_is_string(value)) {
        g_autofree char *upper = rs_lisp_change_case(rs_text(value)->text, RS_CASE_UPPER);
        return rs_hash_mix(hash, g_str_hash(upper));
    }
    if (rs_is_compound(value))
        parts = (RsItems){rs_parts(value), rs_n_parts(value)};
    else if (!rs_lisp_vector_items(value, &parts))
        return rs_hash_mix(hash, value);
    for (size_t i = 0; i<parts.n && * budget> 0; i++)
        hash = hash_parts(parts.items[i], hash, budget);
    return hash;
}

uint32_t rs_lisp_alike_hash(RsValue value)
{
    int budget = HASHED_PARTS;
    return (uint32_t)(hash_parts(value, 0, &budget) >> 32);
}

RS_BUILTIN(equalp)
{
    bool result = rs_lisp_alike(machine, args[0], args[1]);
    return machine->unwind == RS_UNWIND_NONE ? rs_boolean(machine, result) : RS_NONE;
}

static const RsBuiltin builtins[] = {
    {"eq", 2, 2, identical, 0, NULL, RS_PRIMITIVE_EQ},
    {"eql", 2, 2, identical, 0, NULL, RS_PRIMITIVE_EQ},
    {"equal", 2, 2, equal},
    {"equalp", 2, 2, equalp},
};

void rs_lisp_install_equality(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
}
