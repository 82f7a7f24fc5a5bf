/* Tests of type, identity and order. */
#include "config.h"

#include "lang/clips/functions/rows.h"

#include <glib/gi18n-lib.h>

typedef enum {
    LESS = 1 << 0,
    EQUAL = 1 << 1,
    GREATER = 1 << 2,
    UNORDERED = 1 << 3,
} Order;

/* The variant is a set of types. */
static RsValue is_of_type(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_boolean(machine, (rs_clips_type_of(args[0]) & (RsClipsTypes)self->variant) != 0);
}

static RsValue has_parity(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_boolean(machine, (rs_clips_to_integer(args[0]) & 1) == self->variant);
}

static RsValue negate(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_boolean(machine, args[0] == machine->false_value);
}

static bool same(RsValue a, RsValue b)
{
    if (a == b)
        return true;
    return rs_clips_is_multifield(a) && rs_clips_is_multifield(b) &&
           rs_vector(a)->length == rs_vector(b)->length &&
           memcmp(rs_vector(a)->items, rs_vector(b)->items, rs_vector(a)->length * sizeof a) == 0;
}

/* The variant says whether all the others must be the same as the first, or none. */
static RsValue compare_identity(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                                size_t n)
{
    for (size_t i = 1; i < n; i++) {
        if (same(args[0], args[i]) != self->variant)
            return machine->false_value;
    }
    return machine->true_value;
}

static Order order_of(RsValue a, RsValue b)
{
    if (rs_clips_is_integer(a) && rs_clips_is_integer(b)) {
        if (a == b)
            return EQUAL;
        return rs_integer_value(a) < rs_integer_value(b) ? LESS : GREATER;
    }
    double x = rs_number_value(a);
    double y = rs_number_value(b);
    if (x == y)
        return EQUAL;
    if (x < y)
        return LESS;
    return x > y ? GREATER : UNORDERED;
}

/* In these two the variant is the set of orders that pass. */
static RsValue compare_with_first(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                                  size_t n)
{
    for (size_t i = 1; i < n; i++) {
        if (!(order_of(args[0], args[i]) & (unsigned)self->variant))
            return machine->false_value;
    }
    return machine->true_value;
}

/* CLIPS looks for a pair that is out of order, so one that has no order passes. */
static RsValue compare_neighbours(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                                  size_t n)
{
    for (size_t i = 1; i < n; i++) {
        if (!(order_of(args[i - 1], args[i]) & ((unsigned)self->variant | UNORDERED)))
            return machine->false_value;
    }
    return machine->true_value;
}

/* With three arguments or more, CLIPS evaluates none after the first pair that fails. The two that
 * it holds need no root, since a safepoint in a later argument frees only what is made there. */
static RsValue run_comparison(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    const RsClipsRow *row = self->data;
    RsValue pair[2];
    for (uint32_t i = 0; i < self->n_operands; i++) {
        RsValue value = pair[i > 0] = rs_eval(self->operands[i], machine, frame);
        if (value == RS_NONE)
            return RS_NONE;
        machine->span = self->span;
        if (row->body != compare_identity && !(rs_clips_type_of(value) & RS_CLIPS_TYPE_NUMBER))
            return rs_clips_wrong_type(machine, row->builtin.name, i + 1, N_("integer or float"));
        if (i > 0 && row->body(machine, &row->builtin, pair, 2) == machine->false_value)
            return machine->false_value;
        if (row->body == compare_neighbours)
            pair[0] = value;
    }
    return machine->true_value;
}

/* `and` and `or` as funcall and expand$ need them, with every argument already evaluated. */
static RsValue connect_values(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                              size_t n)
{
    size_t n_true = 0;
    for (size_t i = 0; i < n; i++)
        n_true += args[i] != machine->false_value;
    return rs_boolean(machine, self->variant ? n_true == n : n_true > 0);
}

#define TYPE_TEST(name, types) RS_ROW(name, 1, 1, "y:u", is_of_type, .builtin.variant = (types))
#define COMPARISON(name, signature, body, passes, as)                      \
    RS_ROW(name, 2, RS_MANY, signature, body, .builtin.variant = (passes), \
           .builtin.primitive = (as), .run = run_comparison)

const RsClipsRow rs_clips_predicate_rows[] = {
    RS_ROW("and", 2, RS_MANY, "y:u", connect_values, .builtin.variant = true),
    RS_ROW("or", 2, RS_MANY, "y:u", connect_values, .builtin.variant = false),
    TYPE_TEST("numberp", RS_CLIPS_TYPE_NUMBER),
    TYPE_TEST("integerp", RS_CLIPS_TYPE_INTEGER),
    TYPE_TEST("floatp", RS_CLIPS_TYPE_FLOAT),
    TYPE_TEST("lexemep", RS_CLIPS_TYPE_LEXEME),
    TYPE_TEST("stringp", RS_CLIPS_TYPE_STRING),
    TYPE_TEST("symbolp", RS_CLIPS_TYPE_SYMBOL),
    TYPE_TEST("multifieldp", RS_CLIPS_TYPE_MULTIFIELD),
    TYPE_TEST("fact-addressp", RS_CLIPS_TYPE_FACT_ADDRESS),
    TYPE_TEST("pointerp", RS_CLIPS_TYPE_EXTERNAL_ADDRESS),
    TYPE_TEST("external-addressp", RS_CLIPS_TYPE_EXTERNAL_ADDRESS),
    TYPE_TEST("instance-namep", RS_CLIPS_TYPE_INSTANCE_NAME),
    TYPE_TEST("instance-addressp", RS_CLIPS_TYPE_INSTANCE_ADDRESS),
    TYPE_TEST("instancep", RS_CLIPS_TYPE_INSTANCE_NAME | RS_CLIPS_TYPE_INSTANCE_ADDRESS),
    RS_ROW("evenp", 1, 1, "y:i", has_parity, .builtin.variant = 0),
    RS_ROW("oddp", 1, 1, "y:i", has_parity, .builtin.variant = 1),
    RS_ROW("not", 1, 1, "y:u", negate, .builtin.primitive = RS_PRIMITIVE_NOT),
    COMPARISON("eq", "y:u", compare_identity, true, RS_PRIMITIVE_EQ),
    COMPARISON("neq", "y:u", compare_identity, false, RS_PRIMITIVE_NEQ),
    COMPARISON("=", "y:n", compare_with_first, EQUAL, RS_PRIMITIVE_EQUAL),
    COMPARISON("<>", "y:n", compare_with_first, ~EQUAL, RS_PRIMITIVE_UNEQUAL),
    COMPARISON("!=", "y:n", compare_with_first, ~EQUAL, RS_PRIMITIVE_UNEQUAL),
    COMPARISON("<", "y:n", compare_neighbours, LESS, RS_PRIMITIVE_LESS),
    COMPARISON("<=", "y:n", compare_neighbours, LESS | EQUAL, RS_PRIMITIVE_LESS_EQUAL),
    COMPARISON(">", "y:n", compare_neighbours, GREATER, RS_PRIMITIVE_GREATER),
    COMPARISON(">=", "y:n", compare_neighbours, GREATER | EQUAL, RS_PRIMITIVE_GREATER_EQUAL),
    {.body = NULL},
};
