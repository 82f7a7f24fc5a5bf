/* The `then` part of a forward rule. */
#include "config.h"

#include "lang/joshua/joshua.h"

#include <glib/gi18n-lib.h>

enum {
    MAX_FLAT = 12
};

static RsValue run_conclusion(const RsExpr *expr, RsMachine *machine, RsValue *frame)
{
    RsValue term = rs_eval(expr->operands[0], machine, frame);
    machine->span = expr->span;
    return term == RS_NONE ? RS_NONE : rs_joshua_tell(rs_joshua(machine), term);
}

/* Most conclusions go from the arguments to the fact base with no predication built between. */
static RsValue run_flat_conclusion(const RsExpr *expr, RsMachine *machine, RsValue *frame)
{
    const RsPredicate *predicate = expr->data;
    RsValue fields[MAX_FLAT];
    uint32_t n = expr->n_operands;
    bool ground = true;
    for (uint32_t i = 0; i < n; i++) {
        fields[i] = rs_eval(expr->operands[i], machine, frame);
        if (fields[i] == RS_NONE)
            return RS_NONE;
        ground &= rs_is_stored_ground(fields[i]);
    }
    machine->span = expr->span;
    RsJoshua *joshua = rs_joshua(machine);
    RsStatement statement = {predicate->relation, fields, n, RS_NIL};
    bool complete = (int)n == predicate->max_args;
    if (complete && !ground) {
        RsBound terms[MAX_FLAT];
        RsValue stored[MAX_FLAT];
        for (uint32_t i = 0; i < n; i++)
            terms[i] = rs_loose(fields[i]);
        complete = rs_unified_values(machine->unifier, terms, n, stored, &statement.variables) ==
                   RS_COPY_DONE;
        if (complete)
            memcpy(fields, stored, n * sizeof *fields);
    }
    if (complete)
        return rs_joshua_tell_statement(joshua, &statement);
    RsValue term =
        rs_joshua_complete(joshua, rs_predication(machine->heap, predicate->name,
                                                  rs_list(machine->heap, fields, n, RS_NIL)));
    return term == RS_NONE ? RS_NONE : rs_joshua_tell(joshua, term);
}

/* Whether each argument is an atom, a named variable or, under a backquote, a comma. */
static bool is_flat(RsValue predication, bool backquoted)
{
    RsValue list = rs_cdr(predication);
    for (int n = 0; rs_is_cons(list) && n < MAX_FLAT; list = rs_cdr(list), n++) {
        RsValue argument = rs_car(list);
        /* `. ,form` reads as two more arguments. */
        if (rs_lisp_is(argument, "unquote") ||
            (rs_is_cell(argument) && rs_cell(argument)->name == RS_NONE) ||
            (rs_is_compound(argument) && !(backquoted && rs_lisp_is_prefixed(argument, "unquote"))))
            return false;
    }
    return list == RS_NIL;
}

static RsExpr *compile_conclusion(RsCompiler *compiler, RsValue predication, bool backquoted)
{
    RsCode *code = rs_compiler_code(compiler);
    RsSpan span = rs_spans_of(rs_compiler_spans(compiler), predication, rs_compiler_span(compiler));
    const RsPredicate *predicate = rs_predicates_find(
        rs_joshua(rs_compiler_machine(compiler))->predicates, rs_car(predication));
    RsExpr *operands[MAX_FLAT];
    if (!predicate || !predicate->relation || !is_flat(predication, backquoted)) {
        RsValue quoted[] = {rs_lisp_symbol(rs_compiler_lisp(compiler), "quasiquote"), predication};
        RsHeap *heap = rs_compiler_machine(compiler)->heap;
        operands[0] =
            rs_compile(compiler, backquoted ? rs_list(heap, quoted, 2, RS_NIL) : predication);
        return rs_expr_special(code, span, run_conclusion, RS_NONE, operands, 1);
    }
    size_t n = 0;
    for (RsValue list = rs_cdr(predication); list != RS_NIL; list = rs_cdr(list)) {
        RsValue argument = rs_car(list);
        if (rs_is_cons(argument) || rs_is_cell(argument))
            operands[n] =
                rs_compile(compiler, rs_is_cell(argument) ? argument : rs_car(rs_cdr(argument)));
        else
            operands[n] = rs_expr_constant(code, span, argument);
        if (!operands[n++])
            return NULL;
    }
    RsExpr *expr = rs_expr_special(code, span, run_flat_conclusion, RS_NONE, operands, n);
    expr->data = predicate;
    return expr;
}

/* Whether a comma makes some of its parts, so that they are known only when the rule fires. */
static bool has_computed_parts(RsValue conjunction)
{
    for (RsValue list = rs_cdr(conjunction); rs_is_cons(list); list = rs_cdr(list)) {
        if (rs_lisp_is_prefixed(list, "unquote") || rs_lisp_is_prefixed(rs_car(list), "unquote") ||
            rs_lisp_is_prefixed(rs_car(list), "unquote-splicing"))
            return true;
    }
    return false;
}

/* The parts of an [and ...] are done in order, and may be Lisp forms. */
static RsExpr *compile_action(RsCompiler *compiler, RsValue action, bool backquoted)
{
    RsMachine *machine = rs_compiler_machine(compiler);
    if (rs_lisp_is_prefixed(action, "quasiquote") && rs_is_predication(rs_car(rs_cdr(action)))) {
        action = rs_car(rs_cdr(action));
        backquoted = true;
    }
    if (!rs_is_predication(action))
        return rs_compile(compiler, action);
    if (!rs_lisp_is(rs_car(action), "and") || has_computed_parts(action))
        return compile_conclusion(compiler, action, backquoted);
    g_autoptr(GPtrArray) steps = g_ptr_array_new();
    RsValue list = rs_cdr(action);
    for (; rs_is_cons(list); list = rs_cdr(list)) {
        RsExpr *step =
            rs_check_depth(machine) ? compile_action(compiler, rs_car(list), backquoted) : NULL;
        if (!step)
            return NULL;
        g_ptr_array_add(steps, step);
    }
    if (list != RS_NIL)
        return rs_compile_error(compiler, action, _("an action cannot have a dotted tail"));
    return rs_expr_sequence(rs_compiler_code(compiler), rs_compiler_span(compiler),
                            (RsExpr *const *)steps->pdata, steps->len);
}

RsExpr *rs_joshua_compile_action(RsCompiler *compiler, RsValue form)
{
    return compile_action(compiler, rs_car(rs_cdr(form)), false);
}
