/* The special forms that choose, repeat and leave. */
#include "config.h"

#include "lang/joshua/lisp/compiler.h"

#include <glib/gi18n-lib.h>

static RsExpr *compile_progn(RsCompiler *compiler, RsValue form)
{
    return rs_compile_body(compiler, rs_cdr(form));
}

static RsExpr *compile_if(RsCompiler *compiler, RsValue form)
{
    g_autoptr(GPtrArray) parts = rs_compile_each(compiler, rs_cdr(form));
    if (parts == NULL)
        return NULL;
    RsExpr *otherwise = parts->len > 2 ? parts->pdata[2] : rs_compile_constant(compiler, RS_NIL);
    return rs_expr_if(compiler->code, compiler->span, parts->pdata[0], parts->pdata[1], otherwise);
}

static RsExpr *compile_connective(RsCompiler *compiler, RsValue form)
{
    g_autoptr(GPtrArray) parts = rs_compile_each(compiler, rs_cdr(form));
    if (parts == NULL)
        return NULL;
    for (guint i = 0; i + 1 < parts->len; i++)
        parts->pdata[i] = rs_compile_first_value(compiler, parts->pdata[i]);
    return (rs_lisp_is(rs_car(form), "and") ? rs_expr_and : rs_expr_or)(
        compiler->code, compiler->span, RS_OPERANDS(parts), false);
}

/* Compiles (head first . body) as a node with two operands. */
static RsExpr *compile_first_and_body(RsCompiler *compiler, RsValue form, RsRun run)
{
    RsExpr *first = rs_compile_car(compiler, rs_cdr(form));
    RsExpr *body = first != NULL ? rs_compile_body(compiler, rs_rest(rs_cdr(form))) : NULL;
    if (run == NULL)
        return rs_expr_while(compiler->code, compiler->span, first, body);
    return rs_compile_node(compiler, run, RS_NONE, first, body);
}

static RsExpr *compile_while(RsCompiler *compiler, RsValue form)
{
    return compile_first_and_body(compiler, form, NULL);
}

/* Exits. A block gets a new tag each time it runs, of a kind that no program can make. */

static RsValue run_new_tag(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return rs_variable(++rs_lisp_of(machine)->n_exits);
}

static bool is_thrown_to(const RsMachine *machine, RsValue tag)
{
    return machine->unwind == RS_UNWIND_THROW && machine->unwind_tag == tag;
}

static RsValue run_catch(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue tag = rs_eval(self->operands[0], machine, frame);
    if (tag == RS_NONE)
        return RS_NONE;
    RsValue value = rs_eval(self->operands[1], machine, frame);
    return value == RS_NONE && is_thrown_to(machine, tag) ? rs_machine_resume(machine) : value;
}

static RsValue run_throw(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue tag = rs_eval(self->operands[0], machine, frame);
    machine->values = RS_NONE;
    RsValue value = tag != RS_NONE ? rs_eval(self->operands[1], machine, frame) : RS_NONE;
    if (value == RS_NONE)
        return RS_NONE;
    rs_unwind(machine, RS_UNWIND_THROW, value);
    machine->unwind_tag = tag;
    machine->span = self->span;
    return RS_NONE;
}

static RsExpr *compile_catch(RsCompiler *compiler, RsValue form)
{
    return compile_first_and_body(compiler, form, run_catch);
}

static RsExpr *compile_throw(RsCompiler *compiler, RsValue form)
{
    return compile_first_and_body(compiler, form, run_throw);
}

static RsExpr *new_tag(RsCompiler *compiler, const RsLocal *local)
{
    return rs_local_initialize(
        compiler, local,
        rs_expr_special(compiler->code, compiler->span, run_new_tag, RS_NONE, NULL, 0));
}

static RsExpr *compile_block(RsCompiler *compiler, RsValue form)
{
    if (!rs_lisp_is_symbol(rs_second(form)))
        return rs_compile_error(compiler, form, _("a block's name must be a symbol"));
    const RsLocal *outer = compiler->locals;
    RsLocal *block =
        rs_local_enter(compiler, rs_local_new(compiler, RS_SPACE_BLOCK, rs_second(form)));
    RsExpr *body = rs_compile_body(compiler, rs_rest(rs_cdr(form)));
    if (block->uses != NULL)
        body = rs_compile_node(compiler, run_catch, RS_NONE, new_tag(compiler, block), body);
    return rs_locals_leave(compiler, outer, body);
}

static RsExpr *compile_return_from(RsCompiler *compiler, RsValue form)
{
    RsValue name = rs_second(form);
    RsLocal *block = rs_local_find(compiler, RS_SPACE_BLOCK, name);
    if (block == NULL && name == RS_NIL)
        return rs_compile_error(compiler, form,
                                _("return is outside any loop or block named NIL; to leave a "
                                  "function, use return-from and its name"));
    if (block == NULL) {
        rs_lisp_malformed(compiler->lisp,
                          _("return-from needs the name of a block around it, not %s"), name);
        return NULL;
    }
    return rs_compile_node(compiler, run_throw, RS_NONE, rs_local_get(compiler, block),
                           rs_compile_car(compiler, rs_rest(rs_cdr(form))));
}

/* The first operand makes the tag, and `go` throws it the number of the operand to go on from. */
static RsValue run_tagbody(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue tag = rs_eval(self->operands[0], machine, frame);
    RsHeapScope outer = rs_heap_enter(machine->heap);
    uint32_t next = 1;
    while (next < self->n_operands) {
        if (rs_eval(self->operands[next], machine, frame) != RS_NONE) {
            next++;
            continue;
        }
        if (!is_thrown_to(machine, tag))
            break;
        next = (uint32_t)rs_fixnum_value(rs_machine_resume(machine));
        if (!rs_safepoint(machine))
            break;
    }
    rs_heap_leave(machine->heap, outer);
    return machine->unwind == RS_UNWIND_NONE ? RS_NIL : RS_NONE;
}

static bool is_tag(RsValue form)
{
    return rs_is_object_of(form, RS_KIND_SYMBOL) || rs_is_fixnum(form);
}

static RsExpr *compile_tagbody(RsCompiler *compiler, RsValue form)
{
    RsLisp *lisp = compiler->lisp;
    const RsLocal *outer = compiler->locals;
    RsLocal *body =
        rs_local_enter(compiler, rs_local_new(compiler, RS_SPACE_BLOCK, rs_lisp_gensym(lisp)));
    g_autoptr(GPtrArray) steps = g_ptr_array_new();
    int64_t position = 1;
    for (RsValue rest = rs_cdr(form); rs_is_cons(rest); rest = rs_cdr(rest)) {
        if (is_tag(rs_car(rest)))
            rs_local_enter(compiler, rs_local_new(compiler, RS_SPACE_TAG, rs_car(rest)))->meaning =
                RS_FORM(lisp, "(return-from ?a ?b)", body->name, rs_fixnum(position));
        else
            position++;
    }
    for (RsValue rest = rs_cdr(form); rs_is_cons(rest); rest = rs_cdr(rest)) {
        if (is_tag(rs_car(rest)))
            continue;
        RsExpr *step = rs_compile_car(compiler, rest);
        if (step == NULL)
            return rs_locals_leave(compiler, outer, NULL);
        g_ptr_array_add(steps, step);
    }
    g_ptr_array_add(steps, rs_compile_constant(compiler, RS_NIL));
    if (body->uses == NULL)
        return rs_locals_leave(
            compiler, outer, rs_expr_sequence(compiler->code, compiler->span, RS_OPERANDS(steps)));
    g_ptr_array_insert(steps, 0, new_tag(compiler, body));
    return rs_locals_leave(
        compiler, outer,
        rs_expr_special(compiler->code, compiler->span, run_tagbody, RS_NONE, RS_OPERANDS(steps)));
}

static RsExpr *compile_go(RsCompiler *compiler, RsValue form)
{
    const RsLocal *tag = rs_local_find(compiler, RS_SPACE_TAG, rs_second(form));
    return rs_compile(compiler,
                      tag != NULL
                          ? tag->meaning
                          : rs_lisp_malformed(compiler->lisp,
                                              _("go needs a tag of a tagbody around it, not %s"),
                                              rs_second(form)));
}

/* What is set aside here needs no root: the cleanup can free only what it makes itself. */
static RsValue run_unwind_protect(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue value = rs_eval(self->operands[0], machine, frame);
    if (machine->unwind == RS_UNWIND_STOP)
        return RS_NONE;
    RsUnwind reason = machine->unwind;
    RsValue tag = machine->unwind_tag;
    RsValue thrown = machine->unwind_value;
    RsValue values = machine->values;
    RsSpan span;
    g_autoptr(GError) error = rs_machine_take_error(machine, &span);
    if (rs_eval(self->operands[1], machine, frame) == RS_NONE)
        return RS_NONE;
    rs_unwind(machine, reason, thrown);
    machine->unwind_tag = tag;
    machine->error = g_steal_pointer(&error);
    machine->error_span = span;
    machine->values = values;
    return value;
}

static RsExpr *compile_unwind_protect(RsCompiler *compiler, RsValue form)
{
    return compile_first_and_body(compiler, form, run_unwind_protect);
}

/* For the first thing that a function does: its error is shown at the call, not the definition. */
static RsValue run_blame_caller(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsSpan call = machine->span;
    RsValue value = rs_eval(self->operands[0], machine, frame);
    machine->span = call;
    if (value == RS_NONE)
        machine->error_span = call;
    return value;
}

static RsExpr *compile_blame_caller(RsCompiler *compiler, RsValue form)
{
    return rs_compile_unary(compiler, run_blame_caller, RS_NONE,
                            rs_compile_car(compiler, rs_cdr(form)));
}

static const RsSpecialForm special_forms[] = {
    {"progn", 0, RS_MANY, compile_progn},
    {"if", 2, 3, compile_if},
    {"and", 0, RS_MANY, compile_connective},
    {"or", 0, RS_MANY, compile_connective},
    {"%while", 1, RS_MANY, compile_while},
    {"%blame-caller", 1, 1, compile_blame_caller},
    {"catch", 1, RS_MANY, compile_catch},
    {"throw", 2, 2, compile_throw},
    {"block", 1, RS_MANY, compile_block},
    {"return-from", 1, 2, compile_return_from},
    {"tagbody", 0, RS_MANY, compile_tagbody},
    {"go", 1, 1, compile_go},
    {"unwind-protect", 1, RS_MANY, compile_unwind_protect},
};

void rs_lisp_install_control(RsLisp *lisp)
{
    RS_ADD_SPECIAL_FORMS(lisp, special_forms);
}
