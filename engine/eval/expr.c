/* Code objects, and the expressions for variables and control. */
#include "config.h"

#include "eval/code.h"

#include <glib/gi18n-lib.h>

enum {
    BLOCK_SIZE = 2048,
};

static void mark_code(RsHeap *heap, RsOpaque *self)
{
    const GArray *values = ((RsCode *)self)->values;
    for (guint i = 0; i < values->len; i++)
        rs_heap_mark(heap, g_array_index(values, RsValue, i));
}

static void finalize_code(RsOpaque *self)
{
    g_array_unref(((RsCode *)self)->values);
}

static const RsClass code_class = {"code", mark_code, finalize_code};
static const RsClass block_class = {"block of code"};

RsCode *rs_code_new(RsMachine *machine)
{
    RsCode *code = rs_opaque_new(machine->heap, &code_class, sizeof *code);
    code->machine = machine;
    code->values = g_array_new(FALSE, FALSE, sizeof(RsValue));
    code->free = (char *)code->first_block;
    code->room = sizeof code->first_block;
    return code;
}

void *rs_code_alloc(RsCode *code, size_t size)
{
    size = (size + 7) & ~(size_t)7;
    if (size > code->room) {
        code->room = MAX(size, BLOCK_SIZE);
        RsOpaque *block =
            rs_opaque_new(code->machine->heap, &block_class, sizeof *block + code->room);
        rs_code_keep(code, rs_value(block));
        code->free = (char *)(block + 1);
    }
    code->free += size;
    code->room -= size;
    return code->free - size;
}

RsValue rs_code_keep(RsCode *code, RsValue value)
{
    if (rs_is_object(value))
        g_array_append_val(code->values, value);
    return value;
}

static void mark_global(RsHeap *heap, RsOpaque *self)
{
    rs_heap_mark(heap, ((RsGlobal *)self)->name);
    rs_heap_mark(heap, ((RsGlobal *)self)->value);
}

static const RsClass global_class = {"global", mark_global};

RsGlobal *rs_global_new(RsHeap *heap, RsValue name, bool is_function)
{
    RsGlobal *global = rs_opaque_new(heap, &global_class, sizeof *global);
    global->name = name;
    global->is_function = is_function;
    return global;
}

RsExpr *rs_expr_special(RsCode *code, RsSpan span, RsRun run, RsValue value,
                        RsExpr *const *operands, size_t n)
{
    RsExpr *expr = rs_code_alloc(code, sizeof *expr + n * sizeof(RsExpr *));
    for (size_t i = 0; i < n; i++) {
        if (operands[i] == NULL)
            return NULL;
        expr->operands[i] = operands[i];
    }
    expr->run = run;
    expr->value = rs_code_keep(code, value);
    expr->span = span;
    expr->n_operands = (uint32_t)n;
    return expr;
}

static RsExpr *with_slot(RsExpr *expr, uint32_t slot)
{
    if (expr != NULL)
        expr->slot = slot;
    return expr;
}

bool rs_expr_equal(const RsExpr *a, const RsExpr *b)
{
    if (a->run != b->run || a->kind != b->kind || a->slot != b->slot || a->value != b->value ||
        a->data != b->data || a->n_operands != b->n_operands)
        return false;
    for (uint32_t i = 0; i < a->n_operands; i++) {
        if (!rs_expr_equal(a->operands[i], b->operands[i]))
            return false;
    }
    return true;
}

/* Variables */

static RsValue run_constant(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return self->value;
}

RsExpr *rs_expr_constant(RsCode *code, RsSpan span, RsValue value)
{
    if (value == RS_NONE)
        return NULL;
    RsExpr *expr = rs_expr_special(code, span, run_constant, value, NULL, 0);
    expr->kind = RS_EXPR_CONSTANT;
    return expr;
}

static RsValue run_local(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return frame[self->slot];
}

RsExpr *rs_expr_local(RsCode *code, RsSpan span, uint32_t slot)
{
    RsExpr *expr = rs_expr_special(code, span, run_local, RS_NONE, NULL, 0);
    expr->kind = RS_EXPR_LOCAL;
    return with_slot(expr, slot);
}

static RsValue run_set_local(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue value = rs_eval(self->operands[0], machine, frame);
    if (G_LIKELY(value != RS_NONE)) {
        frame[self->slot] = value;
        machine->values = RS_NONE;
    }
    return value;
}

RsExpr *rs_expr_set_local(RsCode *code, RsSpan span, uint32_t slot, RsExpr *value)
{
    return with_slot(rs_expr_special(code, span, run_set_local, RS_NONE, &value, 1), slot);
}

static RsValue run_global(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    const RsGlobal *global = (const RsGlobal *)rs_object(self->value);
    if (G_LIKELY(global->value != RS_NONE))
        return global->value;
    if (!global->is_function)
        return rs_fail_at(machine, self->span, RS_EVAL_ERROR_UNBOUND,
                          _("the variable %s has no value"), rs_text(global->name)->text);
    return rs_fail_at(machine, self->span, RS_EVAL_ERROR_UNDEFINED,
                      _("the function %s is not defined"), rs_text(global->name)->text);
}

RsExpr *rs_expr_global(RsCode *code, RsSpan span, RsGlobal *global)
{
    return rs_expr_special(code, span, run_global, rs_value(global), NULL, 0);
}

static RsValue run_set_global(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue value = rs_eval(self->operands[0], machine, frame);
    if (G_LIKELY(value != RS_NONE)) {
        ((RsGlobal *)rs_object(self->value))->value = value;
        machine->values = RS_NONE;
    }
    return value;
}

RsExpr *rs_expr_set_global(RsCode *code, RsSpan span, RsGlobal *global, RsExpr *value)
{
    return rs_expr_special(code, span, run_set_global, rs_value(global), &value, 1);
}

/* Control */

static RsValue run_if(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue test = rs_eval(self->operands[0], machine, frame);
    if (G_UNLIKELY(test == RS_NONE))
        return RS_NONE;
    machine->values = RS_NONE;
    return rs_eval(self->operands[test != machine->false_value ? 1 : 2], machine, frame);
}

RsExpr *rs_expr_if(RsCode *code, RsSpan span, RsExpr *test, RsExpr *then, RsExpr *otherwise)
{
    return rs_expr_special(code, span, run_if, RS_NONE, (RsExpr *[]){test, then, otherwise}, 3);
}

static RsValue run_sequence(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    uint32_t last = self->n_operands - 1;
    for (uint32_t i = 0; i < last; i++) {
        if (G_UNLIKELY(rs_eval(self->operands[i], machine, frame) == RS_NONE))
            return RS_NONE;
    }
    machine->values = RS_NONE;
    return rs_eval(self->operands[last], machine, frame);
}

RsExpr *rs_expr_sequence(RsCode *code, RsSpan span, RsExpr *const *steps, size_t n)
{
    if (n == 0)
        return rs_expr_constant(code, span, code->machine->false_value);
    return n == 1 ? steps[0] : rs_expr_special(code, span, run_sequence, RS_NONE, steps, n);
}

/* In these two, the slot says whether the result must be a boolean. */
static RsValue run_and(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue value = machine->true_value;
    for (uint32_t i = 0; i < self->n_operands; i++) {
        machine->values = RS_NONE;
        value = rs_eval(self->operands[i], machine, frame);
        if (value == machine->false_value || G_UNLIKELY(value == RS_NONE))
            return value;
    }
    return self->slot ? machine->true_value : value;
}

static RsValue run_or(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    for (uint32_t i = 0; i < self->n_operands; i++) {
        machine->values = RS_NONE;
        RsValue value = rs_eval(self->operands[i], machine, frame);
        if (value != machine->false_value)
            return self->slot && value != RS_NONE ? machine->true_value : value;
    }
    return machine->false_value;
}

RsExpr *rs_expr_and(RsCode *code, RsSpan span, RsExpr *const *operands, size_t n, bool boolean)
{
    return with_slot(rs_expr_special(code, span, run_and, RS_NONE, operands, n), boolean);
}

RsExpr *rs_expr_or(RsCode *code, RsSpan span, RsExpr *const *operands, size_t n, bool boolean)
{
    return with_slot(rs_expr_special(code, span, run_or, RS_NONE, operands, n), boolean);
}

static RsValue run_while(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsHeapScope outer = rs_heap_enter(machine->heap);
    RsValue test;
    while ((test = rs_eval(self->operands[0], machine, frame)) != machine->false_value) {
        if (test == RS_NONE || rs_eval(self->operands[1], machine, frame) == RS_NONE)
            break;
        machine->span = self->span;
        if (!rs_safepoint(machine))
            break;
    }
    rs_heap_leave(machine->heap, outer);
    if (test == machine->false_value)
        return test;
    if (machine->unwind != RS_UNWIND_BREAK)
        return RS_NONE;
    rs_machine_resume(machine);
    return machine->false_value;
}

RsExpr *rs_expr_while(RsCode *code, RsSpan span, RsExpr *test, RsExpr *body)
{
    return rs_expr_special(code, span, run_while, RS_NONE, (RsExpr *[]){test, body}, 2);
}

static RsValue run_unwind(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue value = rs_eval(self->operands[0], machine, frame);
    return value == RS_NONE ? RS_NONE : rs_unwind(machine, (RsUnwind)self->slot, value);
}

RsExpr *rs_expr_unwind(RsCode *code, RsSpan span, RsUnwind reason, RsExpr *value)
{
    return with_slot(rs_expr_special(code, span, run_unwind, RS_NONE, &value, 1), reason);
}

static RsValue run_catch(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue value = rs_eval(self->operands[0], machine, frame);
    if (value == RS_NONE && machine->unwind == (RsUnwind)self->slot)
        return rs_machine_resume(machine);
    return value;
}

RsExpr *rs_expr_catch(RsCode *code, RsSpan span, RsUnwind reason, RsExpr *body)
{
    return with_slot(rs_expr_special(code, span, run_catch, RS_NONE, &body, 1), reason);
}
