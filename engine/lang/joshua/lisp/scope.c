#include "lang/joshua/lisp/compiler.h"

/* A box is a cons whose car is the value. */
static RsValue *captured(const RsExpr *self, const RsValue *frame)
{
    return (RsValue *)&rs_frame_function(frame)->captured[self->slot];
}

static RsValue run_captured(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return *captured(self, frame);
}

static RsValue run_captured_box(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return rs_car(*captured(self, frame));
}

static RsValue run_local_box(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return rs_car(frame[self->slot]);
}

static RsValue set_box(RsValue box, const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue value = rs_eval(self->operands[0], machine, frame);
    if (value != RS_NONE) {
        rs_parts(box)[0] = value;
        machine->values = RS_NONE;
    }
    return value;
}

static RsValue run_set_captured_box(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return set_box(*captured(self, frame), self, machine, frame);
}

static RsValue run_set_local_box(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return set_box(frame[self->slot], self, machine, frame);
}

static RsValue run_make_box(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    frame[self->slot] = rs_cons(machine->heap, frame[self->slot], RS_NIL);
    return rs_eval(self->operands[0], machine, frame);
}

/* The slot swaps the new value for the old one, which it keeps alive meanwhile. */
static RsValue run_bind_dynamic(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsGlobal *global = (RsGlobal *)rs_object(self->value);
    RsValue old = global->value;
    global->value = frame[self->slot];
    frame[self->slot] = old;
    RsValue result = rs_eval(self->operands[0], machine, frame);
    global->value = old;
    return result;
}

static RsValue run_closure(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsFunction *closure = rs_closure_new(machine->heap, rs_function(self->value), self->n_operands);
    for (uint32_t i = 0; i < self->n_operands; i++)
        closure->captured[i] = rs_eval(self->operands[i], machine, frame);
    return rs_value(closure);
}

static RsExpr *at_slot(RsExpr *expr, uint32_t slot)
{
    if (expr != NULL)
        expr->slot = slot;
    return expr;
}

RsLocal *rs_local_new(RsCompiler *compiler, RsSpace space, RsValue name)
{
    RsScope *scope = compiler->scope;
    RsLocal *local = g_new0(RsLocal, 1);
    *local = (RsLocal){.space = space, .name = name, .scope = scope, .slot = scope->next_slot++};
    scope->n_slots = MAX(scope->n_slots, scope->next_slot);
    const RsName *global = rs_lisp_find_name(compiler->lisp, name);
    if (space == RS_SPACE_VARIABLE && global != NULL && global->is_dynamic)
        local->dynamic = global->variable;
    return local;
}

RsLocal *rs_local_enter(RsCompiler *compiler, RsLocal *local)
{
    local->outer = compiler->locals;
    return compiler->locals = local;
}

RsLocal *rs_local_find(const RsCompiler *compiler, RsSpace space, RsValue name)
{
    for (RsLocal *local = compiler->locals; local != NULL; local = local->outer) {
        if (local->name == name && local->space == space)
            return local->dynamic == NULL ? local : NULL;
    }
    return NULL;
}

static uint32_t capture(RsScope *scope, RsLocal *local)
{
    guint index = scope->captured->len;
    if (!g_ptr_array_find(scope->captured, local, &index))
        g_ptr_array_add(scope->captured, local);
    local->is_captured = true;
    return index;
}

/* What the slot holds: the value, or its box. */
static RsExpr *content(RsCompiler *compiler, RsLocal *local)
{
    if (local->scope == compiler->scope)
        return rs_expr_local(compiler->code, compiler->span, local->slot);
    return at_slot(rs_expr_special(compiler->code, compiler->span, run_captured, RS_NONE, NULL, 0),
                   capture(compiler->scope, local));
}

static RsExpr *note_use(RsLocal *local, RsExpr *use)
{
    if (use != NULL)
        local->uses = g_slist_prepend(local->uses, use);
    return use;
}

RsExpr *rs_local_get(RsCompiler *compiler, RsLocal *local)
{
    return note_use(local, content(compiler, local));
}

RsExpr *rs_local_initialize(RsCompiler *compiler, const RsLocal *local, RsExpr *value)
{
    return rs_expr_set_local(compiler->code, compiler->span, local->slot, value);
}

RsExpr *rs_local_set(RsCompiler *compiler, RsLocal *local, RsExpr *value)
{
    local->is_assigned = true;
    if (local->scope == compiler->scope)
        return note_use(local, rs_local_initialize(compiler, local, value));
    return at_slot(rs_compile_unary(compiler, run_set_captured_box, RS_NONE, value),
                   capture(compiler->scope, local));
}

static RsExpr *box(RsCompiler *compiler, const RsLocal *local, RsExpr *body)
{
    for (const GSList *link = local->uses; link != NULL; link = link->next) {
        RsExpr *use = link->data;
        if (use->run == run_captured)
            use->run = run_captured_box;
        else
            use->run = use->kind == RS_EXPR_LOCAL ? run_local_box : run_set_local_box;
        use->kind = RS_EXPR_NODE;
    }
    return at_slot(rs_compile_unary(compiler, run_make_box, RS_NONE, body), local->slot);
}

RsExpr *rs_locals_leave(RsCompiler *compiler, const RsLocal *outer, RsExpr *body)
{
    while (compiler->locals != outer) {
        RsLocal *local = compiler->locals;
        if (local->dynamic != NULL)
            body = at_slot(
                rs_compile_unary(compiler, run_bind_dynamic, rs_value(local->dynamic), body),
                local->slot);
        else if (local->is_captured && local->is_assigned)
            body = box(compiler, local, body);
        compiler->locals = local->outer;
        compiler->scope->next_slot = MIN(compiler->scope->next_slot, local->slot);
        g_slist_free(local->uses);
        g_free(local);
    }
    return body;
}

void rs_scope_begin(RsCompiler *compiler, RsScope *scope)
{
    *scope = (RsScope){.outer = compiler->scope, .captured = g_ptr_array_new()};
    compiler->scope = scope;
}

RsExpr *rs_scope_end(RsCompiler *compiler, RsSignature signature, RsExpr *body)
{
    g_autoptr(GPtrArray) used = compiler->scope->captured;
    signature.n_slots = compiler->scope->n_slots;
    compiler->scope = compiler->scope->outer;
    RsValue model = rs_value(rs_function_new(compiler->code, signature, body));
    if (model == RS_NONE || used->len == 0)
        return rs_compile_constant(compiler, model);
    for (guint i = 0; i < used->len; i++)
        used->pdata[i] = content(compiler, used->pdata[i]);
    return rs_expr_special(compiler->code, compiler->span, run_closure, model, RS_OPERANDS(used));
}
