#include "eval/code.h"

static const char *function_name(const RsFunction *function)
{
    if (function->builtin != NULL)
        return function->builtin->name;
    RsValue name = function->signature.name;
    return name != RS_NONE ? rs_text(name)->text : "lambda";
}

static void mark_function(RsHeap *heap, RsOpaque *self)
{
    const RsFunction *function = (const RsFunction *)self;
    rs_heap_mark(heap, function->signature.name);
    rs_heap_mark(heap, rs_value(function->code));
    for (uint32_t i = 0; i < function->n_captured; i++)
        rs_heap_mark(heap, function->captured[i]);
}

static void print_function(const RsOpaque *self, GString *out)
{
    g_autofree char *name = g_ascii_strup(function_name((const RsFunction *)self), -1);
    g_string_append_printf(out, "#<FUNCTION %s>", name);
}

const RsClass rs_function_class = {"function", mark_function, NULL, print_function};

RsFunction *rs_function_new(RsCode *code, RsSignature signature, const RsExpr *body)
{
    if (body == NULL)
        return NULL;
    RsFunction *function = rs_opaque_new(code->machine->heap, &rs_function_class, sizeof *function);
    uint32_t n_parameters =
        signature.n_required + signature.n_optional + (signature.rest != RS_REST_NONE);
    signature.n_slots = MAX(signature.n_slots, n_parameters);
    function->signature = signature;
    function->body = body;
    function->code = code;
    return function;
}

RsFunction *rs_function_new_builtin(RsHeap *heap, const RsBuiltin *builtin)
{
    RsFunction *function = rs_opaque_new(heap, &rs_function_class, sizeof *function);
    function->builtin = builtin;
    return function;
}

RsFunction *rs_closure_new(RsHeap *heap, const RsFunction *model, uint32_t n_captured)
{
    RsFunction *closure =
        rs_opaque_new(heap, &rs_function_class, sizeof *closure + n_captured * sizeof(RsValue));
    closure->body = model->body;
    closure->builtin = model->builtin;
    closure->signature = model->signature;
    closure->code = model->code;
    closure->n_captured = n_captured;
    return closure;
}

static RsValue call_builtin(RsMachine *machine, const RsBuiltin *builtin, const RsValue *args,
                            size_t n)
{
    if (!rs_check_arity(machine, machine->span, builtin->name, builtin->min_args, builtin->max_args,
                        n))
        return RS_NONE;
    RsValue *rooted = rs_check_depth(machine) ? rs_push(machine, n) : NULL;
    if (rooted == NULL)
        return RS_NONE;
    for (size_t i = 0; i < n; i++)
        rooted[i] = args[i];
    RsValue result = builtin->func(machine, builtin, rooted, n);
    machine->top = rooted;
    return result;
}

static RsValue spliced_vector(RsMachine *machine, const RsValue *args, size_t n)
{
    size_t length = 0;
    for (size_t i = 0; i < n; i++)
        length += rs_is_object_of(args[i], RS_KIND_VECTOR) ? rs_vector(args[i])->length : 1;
    if (!rs_check_memory(machine, length * sizeof(RsValue)))
        return RS_NONE;
    RsValue vector = rs_vector_new(machine->heap, NULL, length);
    RsValue *next = rs_vector(vector)->items;
    for (size_t i = 0; i < n; i++) {
        bool splice = rs_is_object_of(args[i], RS_KIND_VECTOR);
        size_t count = splice ? rs_vector(args[i])->length : 1;
        memcpy(next, splice ? rs_vector(args[i])->items : &args[i], count * sizeof(RsValue));
        next += count;
    }
    return vector;
}

static bool takes_exactly(const RsFunction *function, size_t n)
{
    const RsSignature *signature = &function->signature;
    return signature->n_required == n && signature->rest == RS_REST_NONE && function->body != NULL;
}

static RsValue call_with_extras(RsMachine *machine, const RsFunction *function, const RsValue *args,
                                size_t n)
{
    const RsSignature *signature = &function->signature;
    uint32_t n_named = signature->n_required + signature->n_optional;
    if (!rs_check_arity(machine, machine->span, function_name(function), (int)signature->n_required,
                        signature->rest == RS_REST_NONE ? (int)n_named : RS_MANY, n))
        return RS_NONE;
    size_t n_given = MIN(n, n_named);
    const RsValue *extras = n > n_given ? args + n_given : NULL;
    RsValue rest = RS_NIL;
    if (signature->rest == RS_REST_LIST)
        rest = rs_list(machine->heap, extras, n - n_given, RS_NIL);
    else if (signature->rest == RS_REST_VECTOR)
        rest = spliced_vector(machine, extras, n - n_given);
    RsValue *frame = rest != RS_NONE ? rs_call_begin(machine, function) : NULL;
    if (frame == NULL)
        return RS_NONE;
    for (size_t i = 0; i < n_given; i++)
        frame[i] = args[i];
    if (signature->rest != RS_REST_NONE)
        frame[n_named] = rest;
    return rs_call_finish(machine, frame);
}

RsValue rs_call(RsMachine *machine, const RsFunction *function, const RsValue *args, size_t n)
{
    if (G_UNLIKELY(!rs_poll(machine)))
        return RS_NONE;
    machine->values = RS_NONE;
    if (G_UNLIKELY(!takes_exactly(function, n))) {
        return function->builtin != NULL ? call_builtin(machine, function->builtin, args, n)
                                         : call_with_extras(machine, function, args, n);
    }
    RsValue *frame = rs_call_begin(machine, function);
    if (G_UNLIKELY(frame == NULL))
        return RS_NONE;
    for (size_t i = 0; i < n; i++)
        frame[i] = args[i];
    return rs_call_finish(machine, frame);
}

static RsValue call_by_copying(const RsExpr *self, RsMachine *machine, RsValue *frame,
                               const RsFunction *function)
{
    uint32_t n = self->n_operands - 1;
    RsValue *args = rs_push_operands(self->operands + 1, n, machine, frame);
    if (args == NULL)
        return RS_NONE;
    machine->span = self->span;
    RsValue result = rs_call(machine, function, args, n);
    machine->top = args;
    return result;
}

/* In the common case the arguments are evaluated straight into the callee's frame. */
static RsValue run_call(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue callee = rs_eval(self->operands[0], machine, frame);
    if (G_UNLIKELY(callee == RS_NONE))
        return RS_NONE;
    const RsFunction *function = (const RsFunction *)rs_object(callee);
    uint32_t n = self->n_operands - 1;
    if (G_UNLIKELY(!takes_exactly(function, n)))
        return call_by_copying(self, machine, frame, function);

    RsValue *inner = rs_call_begin(machine, function);
    if (G_UNLIKELY(inner == NULL))
        return RS_NONE;
    uint32_t i = 0;
    while (i < n && (inner[i] = rs_eval(self->operands[i + 1], machine, frame)) != RS_NONE)
        i++;
    machine->span = self->span;
    if (G_UNLIKELY(i < n || !rs_poll(machine))) {
        machine->top = inner - 1;
        return RS_NONE;
    }
    machine->values = RS_NONE;
    return rs_call_finish(machine, inner);
}

RsExpr *rs_expr_call(RsCode *code, RsSpan span, RsExpr *callee, RsExpr *const *args, size_t n)
{
    g_autofree RsExpr **operands = g_new(RsExpr *, n + 1);
    operands[0] = callee;
    for (size_t i = 0; i < n; i++)
        operands[i + 1] = args[i];
    return rs_expr_special(code, span, run_call, RS_NONE, operands, n + 1);
}

bool rs_function_equal(const RsFunction *a, const RsFunction *b)
{
    if (a == b)
        return true;
    if (a->body == NULL || b->body == NULL)
        return a->builtin == b->builtin;
    return a->n_captured == 0 && b->n_captured == 0 &&
           a->signature.n_required == b->signature.n_required &&
           a->signature.n_optional == b->signature.n_optional &&
           a->signature.rest == b->signature.rest && rs_expr_equal(a->body, b->body);
}

static bool as_operand(const RsFunction *function, const RsExpr *expr, RsOperand *operand)
{
    *operand = (RsOperand){expr->value, expr->slot};
    if (expr->kind == RS_EXPR_CONSTANT)
        return true;
    return expr->kind == RS_EXPR_LOCAL && expr->slot < function->signature.n_required;
}

bool rs_function_as_comparison(const RsFunction *function, RsComparison *comparison)
{
    const RsExpr *body = function->body;
    comparison->primitive = body != NULL ? rs_expr_primitive(body) : RS_PRIMITIVE_NONE;
    return comparison->primitive != RS_PRIMITIVE_NONE && comparison->primitive < RS_PRIMITIVE_ADD &&
           as_operand(function, body->operands[0], &comparison->left) &&
           as_operand(function, body->operands[1], &comparison->right);
}
