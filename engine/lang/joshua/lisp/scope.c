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

static RsValue run_outer_box(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return rs_car(self->value);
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

static RsValue run_set_outer_box(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return set_box(self->value, self, machine, frame);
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
    if (local->box != RS_NONE)
        return rs_compile_constant(compiler, local->box);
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
    if (local->box != RS_NONE)
        return rs_expr_special(compiler->code, compiler->span, run_outer_box, local->box, NULL, 0);
    return note_use(local, content(compiler, local));
}

RsExpr *rs_local_initialize(RsCompiler *compiler, const RsLocal *local, RsExpr *value)
{
    return rs_expr_set_local(compiler->code, compiler->span, local->slot, value);
}

RsExpr *rs_local_set(RsCompiler *compiler, RsLocal *local, RsExpr *value)
{
    if (local->box != RS_NONE)
        return rs_compile_unary(compiler, run_set_outer_box, local->box, value);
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

/* An environment is a list of (space name . box or macro), the outermost first. The node's value
 * lists each (space . name), the innermost first, and its operands give the rest. */
static RsValue run_environment(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue environment = RS_NIL;
    RsValue keys = self->value;
    for (uint32_t i = 0; i < self->n_operands; i++, keys = rs_cdr(keys)) {
        RsValue entry = rs_list(machine->heap, rs_parts(rs_car(keys)), 2,
                                rs_eval(self->operands[i], machine, frame));
        environment = rs_cons(machine->heap, entry, environment);
    }
    return environment;
}

RsExpr *rs_compile_environment(RsCompiler *compiler)
{
    RsHeap *heap = compiler->lisp->heap;
    RsListBuilder keys = {heap, RS_NIL};
    g_autoptr(GPtrArray) contents = g_ptr_array_new();
    for (RsLocal *local = compiler->locals; local != NULL; local = local->outer) {
        if (local->dynamic != NULL ||
            (local->space != RS_SPACE_VARIABLE && local->space != RS_SPACE_FUNCTION))
            continue;
        /* The later code may assign it, so it needs a box. */
        if (local->meaning == RS_NONE && local->box == RS_NONE)
            local->is_captured = local->is_assigned = true;
        rs_list_add(&keys, rs_cons(heap, rs_fixnum(local->space), local->name));
        g_ptr_array_add(contents, local->meaning != RS_NONE
                                      ? rs_compile_constant(compiler, local->meaning)
                                      : content(compiler, local));
    }
    return rs_expr_special(compiler->code, compiler->span, run_environment, keys.list,
                           RS_OPERANDS(contents));
}

void rs_locals_enter_environment(RsCompiler *compiler, RsValue environment)
{
    for (; rs_is_cons(environment); environment = rs_cdr(environment)) {
        RsValue entry = rs_car(environment);
        RsValue held = rs_cdr(rs_cdr(entry));
        RsLocal *local = g_new(RsLocal, 1);
        *local = (RsLocal){.space = (RsSpace)rs_fixnum_value(rs_car(entry)),
                           .name = rs_second(entry),
                           .slot = compiler->scope->next_slot};
        *(rs_is_cons(held) ? &local->box : &local->meaning) = held;
        rs_local_enter(compiler, local);
    }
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
