/* Data as written in code: quoted and backquoted forms, predications and logic variables. */
#include "config.h"

#include "lang/joshua/lisp/compiler.h"

#include <glib/gi18n-lib.h>

/* Logic variables */

static RsValue run_new_variable(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return rs_cell_new(machine->heap, self->value);
}

static RsValue run_variable(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return rs_lisp_resolve(machine, rs_eval(self->operands[0], machine, frame));
}

static RsExpr *new_variable(RsCompiler *compiler, RsValue name)
{
    return rs_expr_special(compiler->code, compiler->span, run_new_variable, name, NULL, 0);
}

static RsExpr *compile_variable(RsCompiler *compiler, RsValue cell)
{
    RsValue name = rs_cell(cell)->name;
    RsLocal *local = rs_local_find(compiler, RS_SPACE_LOGIC, name != RS_NONE ? name : cell);
    if (local == NULL)
        return new_variable(compiler, name);
    return rs_compile_unary(compiler, run_variable, RS_NONE, rs_local_get(compiler, local));
}

typedef struct {
    RsCompiler *compiler;
    GPtrArray *steps;
} Opening;

static bool bring_into_scope(RsCell *cell, void *data)
{
    RsCompiler *compiler = ((Opening *)data)->compiler;
    if (cell->name != RS_NONE && rs_local_find(compiler, RS_SPACE_LOGIC, cell->name) == NULL) {
        RsLocal *local =
            rs_local_enter(compiler, rs_local_new(compiler, RS_SPACE_LOGIC, cell->name));
        g_ptr_array_add(((Opening *)data)->steps,
                        rs_local_initialize(compiler, local, new_variable(compiler, cell->name)));
    }
    return false;
}

RsExpr *rs_compile_in_logic_scope(RsCompiler *compiler, RsValue form, RsSpecialFunc compile)
{
    const RsLocal *outer = compiler->locals;
    g_autoptr(GPtrArray) steps = g_ptr_array_new();
    rs_find_cell(rs_loose(form), bring_into_scope, &(Opening){compiler, steps});
    g_ptr_array_add(steps, rs_locals_leave(compiler, outer, compile(compiler, form)));
    return rs_expr_sequence(compiler->code, compiler->span, RS_OPERANDS(steps));
}

/* Building data */

/* Marks an operand whose items are spliced in. */
static RsValue run_splice(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return rs_eval(self->operands[0], machine, frame);
}

static bool add_items(RsMachine *machine, const RsExpr *operand, RsValue value, RsListBuilder *list)
{
    if (operand->run != run_splice) {
        rs_list_add(list, value);
        return true;
    }
    machine->span = operand->span;
    if (rs_lisp_length(value) < 0)
        return rs_lisp_type_error(machine, _(",@ needs a list, not %s"), NULL, value);
    for (; rs_is_cons(value); value = rs_cdr(value))
        rs_list_add(list, rs_car(value));
    return rs_check_memory(machine, 0);
}

/* The last operand is the tail. */
static RsValue run_list(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsListBuilder list = {machine->heap, RS_NIL};
    for (uint32_t i = 0; i < self->n_operands; i++) {
        RsValue value = rs_eval(self->operands[i], machine, frame);
        if (value == RS_NONE)
            return RS_NONE;
        if (i + 1 == self->n_operands)
            rs_list_end_with(&list, value);
        else if (!add_items(machine, self->operands[i], value, &list))
            return RS_NONE;
    }
    return list.list;
}

RsValue rs_lisp_make_predication(RsMachine *machine, RsValue statement)
{
    const RsLispHooks *hooks = &rs_lisp_of(machine)->hooks;
    if (!rs_is_cons(statement))
        return rs_lisp_type_error(machine,
                                  _("a predication needs a predicate and its arguments, not %s"),
                                  NULL, statement);
    RsValue predication = rs_predication(machine->heap, rs_lisp_resolve(machine, rs_car(statement)),
                                         rs_cdr(statement));
    return hooks->complete_predication ? hooks->complete_predication(hooks->data, predication)
                                       : predication;
}

static RsValue run_predication(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue statement = run_list(self, machine, frame);
    machine->span = self->span;
    return statement != RS_NONE ? rs_lisp_make_predication(machine, statement) : RS_NONE;
}

typedef struct {
    RsCompiler *compiler;
    bool is_quoted; /* a predication with nothing to fill in is left as it is */
} Builder;

static RsExpr *build(Builder *builder, RsValue term, unsigned backquotes);

static RsExpr *build_item(Builder *builder, RsValue pair, unsigned backquotes)
{
    RsValue item = rs_car(pair);
    if (backquotes == 1 && rs_lisp_is_prefixed(item, "unquote-splicing"))
        return rs_compile_unary(builder->compiler, run_splice, RS_NONE,
                                rs_compile_car(builder->compiler, rs_cdr(item)));
    return build(builder, item, backquotes);
}

static RsExpr *build_compound(Builder *builder, RsValue term, unsigned backquotes)
{
    RsCompiler *compiler = builder->compiler;
    bool is_predication = !rs_is_cons(term);
    bool is_constant = !is_predication || builder->is_quoted;
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    RsValue rest = term;
    do {
        RsExpr *part = build_item(builder, rest, backquotes);
        if (part == NULL ||
            !rs_check_memory(compiler->lisp->machine, parts->len * 2 * sizeof *part))
            return NULL;
        is_constant &= part->kind == RS_EXPR_CONSTANT && part->value == rs_car(rest);
        g_ptr_array_add(parts, part);
        rest = rs_cdr(rest);
    } while (rs_is_cons(rest) && !(backquotes > 0 && rs_lisp_is_prefixed(rest, "unquote")));
    RsExpr *tail = build(builder, rest, backquotes);
    if (tail != NULL && is_constant && tail->kind == RS_EXPR_CONSTANT && tail->value == rest)
        return rs_compile_constant(compiler, term);
    g_ptr_array_add(parts, tail);
    return rs_expr_special(compiler->code, rs_spans_of(compiler->spans, term, compiler->span),
                           is_predication ? run_predication : run_list, RS_NONE,
                           RS_OPERANDS(parts));
}

static RsValue run_vector(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    static const RsBuiltin who = {"#("};
    RsValue list = rs_eval(self->operands[0], machine, frame);
    RsValue *top = machine->top;
    RsItems items;
    if (list == RS_NONE || !rs_lisp_items(machine, &who, list, &items))
        return RS_NONE;
    machine->top = top;
    return rs_vector_new(machine->heap, items.items, items.n);
}

static RsExpr *build_vector(Builder *builder, RsValue vector)
{
    RsCompiler *compiler = builder->compiler;
    RsExpr *list = build(
        builder, rs_list(compiler->lisp->heap, rs_parts(vector), rs_n_parts(vector), RS_NIL), 1);
    return rs_compile_unary(compiler, run_vector, RS_NONE, list);
}

static RsExpr *build(Builder *builder, RsValue term, unsigned backquotes)
{
    RsCompiler *compiler = builder->compiler;
    if (rs_is_cell(term))
        return compile_variable(compiler, term);
    if (backquotes == 1 && rs_lisp_is_vector(term))
        return build_vector(builder, term);
    if (!rs_is_cons(term) && !rs_is_predication(term))
        return rs_compile_constant(compiler, term);
    if (backquotes == 1 && rs_lisp_is_prefixed(term, "unquote"))
        return rs_compile_car(compiler, rs_cdr(term));
    if (backquotes == 1 && rs_lisp_is_prefixed(term, "unquote-splicing"))
        return rs_compile_error(compiler, term, _(",@ belongs among the items of a list"));
    if (backquotes > 0 && rs_lisp_is_prefixed(term, "quasiquote"))
        backquotes++;
    else if (backquotes > 0 && (rs_lisp_is_prefixed(term, "unquote") ||
                                rs_lisp_is_prefixed(term, "unquote-splicing")))
        backquotes--;
    RsExpr *expr = rs_check_nesting(compiler->lisp->machine, compiler->depth++)
                       ? build_compound(builder, term, backquotes)
                       : NULL;
    compiler->depth--;
    return expr;
}

static RsExpr *build_plain(RsCompiler *compiler, RsValue term)
{
    return build(&(Builder){compiler, false}, term, 0);
}

static RsExpr *build_quoted(RsCompiler *compiler, RsValue term)
{
    return build(&(Builder){compiler, true}, term, 0);
}

static RsExpr *build_backquoted(RsCompiler *compiler, RsValue term)
{
    return build(&(Builder){compiler, false}, term, 1);
}

RsExpr *rs_compile_term(RsCompiler *compiler, RsValue form)
{
    return rs_is_cell(form) ? compile_variable(compiler, form)
                            : rs_compile_in_logic_scope(compiler, form, build_plain);
}

static RsExpr *compile_quote(RsCompiler *compiler, RsValue form)
{
    if (rs_is_ground(rs_loose(rs_second(form))))
        return rs_compile_constant(compiler, rs_second(form));
    return rs_compile_in_logic_scope(compiler, rs_second(form), build_quoted);
}

static RsExpr *compile_quasiquote(RsCompiler *compiler, RsValue form)
{
    return rs_compile_in_logic_scope(compiler, rs_second(form), build_backquoted);
}

static const RsSpecialForm special_forms[] = {
    {"quote", 1, 1, compile_quote},
    {"quasiquote", 1, 1, compile_quasiquote},
};

void rs_lisp_install_quotes(RsLisp *lisp)
{
    RS_ADD_SPECIAL_FORMS(lisp, special_forms);
}
