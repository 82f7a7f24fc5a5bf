/* Functions are heap values: mark or pin the ones you keep, as rs_value(function).
 * A rule's tests and body are functions whose parameters are the rule's variables. */
#pragma once

#include "eval/expr.h"

/* What becomes of arguments past the required and optional ones. */
typedef enum {
    RS_REST_NONE,   /* they are an error */
    RS_REST_LIST,   /* one more parameter holds them, as a list */
    RS_REST_VECTOR, /* or as a vector, with the items of any vectors among them spliced in */
} RsRest;

/* Parameters fill the first slots of the frame. Missing optional ones, and locals, are RS_NONE. */
typedef struct {
    RsValue name; /* a symbol, or RS_NONE */
    uint32_t n_required;
    uint32_t n_optional;
    RsRest rest;
    uint32_t n_slots; /* parameters and locals together */
} RsSignature;

typedef struct RsFunction {
    RsOpaque opaque;
    const RsExpr *body;       /* NULL for a built-in */
    const RsBuiltin *builtin; /* NULL for any other */
    RsSignature signature;
    RsCode *code;
    uint32_t n_captured;
    RsValue captured[];
} RsFunction;

extern const RsClass rs_function_class;

/* NULL if the body is. */
RsFunction *rs_function_new(RsCode *code, RsSignature signature, const RsExpr *body);
RsFunction *rs_function_new_builtin(RsHeap *heap, const RsBuiltin *builtin);
/* A copy of `model` with room for captured values, which the caller fills in. */
RsFunction *rs_closure_new(RsHeap *heap, const RsFunction *model, uint32_t n_captured);

/* NULL if the value is not a function. */
static inline RsFunction *rs_function(RsValue value)
{
    return rs_opaque_of(value, &rs_function_class);
}

/* The function that a frame belongs to. */
static inline const RsFunction *rs_frame_function(const RsValue *frame)
{
    return (const RsFunction *)rs_object(frame[-1]);
}

/* Copies the arguments, so they may be anywhere. RS_NONE when unwinding. */
RsValue rs_call(RsMachine *machine, const RsFunction *function, const RsValue *args, size_t n);

/* The cheapest call, which copies nothing: rs_call_begin() gives a frame (NULL when unwinding), the
 * caller fills in exactly the required parameters, and rs_call_finish() runs and pops it. Only for
 * a function with a body and no other parameters. It does not poll. */
static inline RsValue *rs_call_begin(RsMachine *machine, const RsFunction *function)
{
    RsValue *slots = rs_push(machine, function->signature.n_slots + 1);
    if (G_UNLIKELY(slots == NULL))
        return NULL;
    slots[0] = rs_value(function);
    return slots + 1;
}

static inline RsValue rs_call_finish(RsMachine *machine, RsValue *frame)
{
    RsValue result = RS_NONE;
    if (rs_check_depth(machine))
        result = rs_eval(rs_frame_function(frame)->body, machine, frame);
    machine->top = frame - 1;
    return result;
}

/* Whether two functions have the same parameters and code, whatever their names and spans. */
bool rs_function_equal(const RsFunction *a, const RsFunction *b);

/* A constant, or if that is RS_NONE, a parameter. */
typedef struct {
    RsValue constant;
    uint32_t parameter;
} RsOperand;

typedef struct {
    RsPrimitive primitive; /* from RS_PRIMITIVE_EQ to RS_PRIMITIVE_GREATER_EQUAL */
    RsOperand left;
    RsOperand right;
} RsComparison;

/* Whether the function is one comparison of parameters or constants. */
bool rs_function_as_comparison(const RsFunction *function, RsComparison *comparison);

typedef enum {
    RS_QUICK_FALSE,
    RS_QUICK_TRUE,
    RS_QUICK_CALL, /* only the function itself can tell */
} RsQuickAnswer;

/* Settles a comparison of two ground values, where that needs no call. */
static inline RsQuickAnswer rs_compare_quickly(RsPrimitive primitive, RsValue left, RsValue right)
{
    if (primitive <= RS_PRIMITIVE_NEQ) {
        if (left != right && rs_is_object_of(left, RS_KIND_VECTOR) &&
            rs_is_object_of(right, RS_KIND_VECTOR))
            return RS_QUICK_CALL;
        return (RsQuickAnswer)((left == right) == (primitive == RS_PRIMITIVE_EQ));
    }
    if (!rs_is_fixnum(left & right))
        return RS_QUICK_CALL;
    switch (primitive) {
    case RS_PRIMITIVE_EQUAL:
        return (RsQuickAnswer)(left == right);
    case RS_PRIMITIVE_UNEQUAL:
        return (RsQuickAnswer)(left != right);
    case RS_PRIMITIVE_LESS:
        return (RsQuickAnswer)((int64_t)left < (int64_t)right);
    case RS_PRIMITIVE_LESS_EQUAL:
        return (RsQuickAnswer)((int64_t)left <= (int64_t)right);
    case RS_PRIMITIVE_GREATER:
        return (RsQuickAnswer)((int64_t)left > (int64_t)right);
    default:
        return (RsQuickAnswer)((int64_t)left >= (int64_t)right);
    }
}
