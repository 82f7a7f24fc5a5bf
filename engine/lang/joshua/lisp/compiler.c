/* From forms to expressions: variables, calls, and dispatch to macros and special forms. */
#include "config.h"

#include "lang/joshua/lisp/compiler.h"

#include <glib/gi18n-lib.h>

RsLisp *rs_compiler_lisp(const RsCompiler *compiler)
{
    return compiler->lisp;
}

RsMachine *rs_compiler_machine(const RsCompiler *compiler)
{
    return compiler->lisp->machine;
}

RsCode *rs_compiler_code(const RsCompiler *compiler)
{
    return compiler->code;
}

const RsSpans *rs_compiler_spans(const RsCompiler *compiler)
{
    return compiler->spans;
}

RsSpan rs_compiler_span(const RsCompiler *compiler)
{
    return compiler->span;
}

RsExpr *rs_compile_error(RsCompiler *compiler, RsValue part, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    GError *error = g_error_new_valist(RS_EVAL_ERROR, RS_EVAL_ERROR_SYNTAX, format, args);
    va_end(args);
    rs_fail_with(compiler->lisp->machine, rs_spans_of(compiler->spans, part, compiler->span),
                 error);
    return NULL;
}

bool rs_check_nesting(RsMachine *machine, unsigned depth)
{
    if (depth < 2 * RS_MAX_NESTING)
        return rs_check_depth(machine) && rs_poll(machine);
    rs_fail(machine, RS_EVAL_ERROR_LIMIT,
            _("with its macros expanded, this form is nested past the limit of %d levels"),
            2 * RS_MAX_NESTING);
    return false;
}

RsExpr *rs_compile_constant(RsCompiler *compiler, RsValue value)
{
    return rs_expr_constant(compiler->code, compiler->span, value);
}

RsExpr *rs_compile_node(RsCompiler *compiler, RsRun run, RsValue value, RsExpr *first,
                        RsExpr *second)
{
    return rs_expr_special(compiler->code, compiler->span, run, value, (RsExpr *[]){first, second},
                           2);
}

RsExpr *rs_compile_unary(RsCompiler *compiler, RsRun run, RsValue value, RsExpr *operand)
{
    return rs_expr_special(compiler->code, compiler->span, run, value, &operand, 1);
}

RsExpr *rs_compile_then(RsCompiler *compiler, RsExpr *first, RsExpr *second)
{
    return rs_expr_sequence(compiler->code, compiler->span, (RsExpr *[]){first, second}, 2);
}

RsExpr *rs_compile_car(RsCompiler *compiler, RsValue pair)
{
    RsSpan outer = compiler->span;
    compiler->span = rs_spans_of_car(compiler->spans, pair, outer);
    RsExpr *expr = rs_compile(compiler, rs_first(pair));
    compiler->span = outer;
    return expr;
}

GPtrArray *rs_compile_each(RsCompiler *compiler, RsValue forms)
{
    if (rs_lisp_length(forms) < 0) {
        rs_compile_error(compiler, forms, _("a list of forms cannot have a dotted tail"));
        return NULL;
    }
    g_autoptr(GPtrArray) exprs = g_ptr_array_new();
    for (; rs_is_cons(forms); forms = rs_cdr(forms)) {
        RsExpr *expr = rs_compile_car(compiler, forms);
        if (expr == NULL)
            return NULL;
        g_ptr_array_add(exprs, expr);
    }
    return g_steal_pointer(&exprs);
}

RsExpr *rs_compile_body(RsCompiler *compiler, RsValue forms)
{
    g_autoptr(GPtrArray) steps = rs_compile_each(compiler, forms);
    return steps ? rs_expr_sequence(compiler->code, compiler->span, RS_OPERANDS(steps)) : NULL;
}

static bool may_give_values(const RsCompiler *compiler, RsValue form)
{
    const RsName *name = rs_lisp_find_name(compiler->lisp, rs_first(form));
    return rs_is_cons(form) && !rs_lisp_is_call(form, "quote") &&
           (name == NULL || name->builtin == NULL || name->builtin->primitive == RS_PRIMITIVE_NONE);
}

RsExpr *rs_compile_builtin_call(RsCompiler *compiler, const RsBuiltin *builtin, RsValue arguments)
{
    g_autoptr(GPtrArray) args = rs_compile_each(compiler, arguments);
    if (args == NULL)
        return NULL;
    RsExpr *call = rs_expr_builtin(compiler->code, compiler->span, builtin, RS_OPERANDS(args));
    /* A primitive does not clear the values that a call among its arguments leaves. */
    bool has_call = may_give_values(compiler, rs_first(arguments)) ||
                    may_give_values(compiler, rs_second(arguments));
    return builtin->primitive != RS_PRIMITIVE_NONE && has_call
               ? rs_compile_first_value(compiler, call)
               : call;
}

static RsExpr *fail_unsupported(RsCompiler *compiler, const RsName *name)
{
    rs_fail_at(compiler->lisp->machine, compiler->span, RS_EVAL_ERROR_UNSUPPORTED,
               _(name->unsupported), rs_text(name->symbol)->text);
    return NULL;
}

/* For a name that has no meaning in this place, but may have one in another. Inlined, it would
 * make every use of a global save registers. */
G_GNUC_NO_INLINE
static RsValue fail_undefined(RsMachine *machine, RsSpan span, const RsGlobal *global)
{
    const RsLisp *lisp = rs_lisp_of(machine);
    const RsName *name = rs_lisp_find_name(lisp, global->name);
    const char *text = rs_text(global->name)->text;
    if (!global->is_function)
        return rs_fail_at(
            machine, span, RS_EVAL_ERROR_UNBOUND,
            rs_lisp_names_function(lisp, global->name)
                ? _("the variable %s has no value; to pass the function, put #' before its name")
                : _("the variable %s has no value"),
            text);
    const char *format = _("the function %s is not defined");
    if (name != NULL && name->expander != RS_NONE)
        format = _("%s is a macro, so it must be defined before the code that uses it");
    else if (lisp->hooks.is_predicate != NULL &&
             lisp->hooks.is_predicate(lisp->hooks.data, global->name))
        format = _("%s is a predicate, not a function: write a predication in square brackets");
    return rs_fail_at(machine, span, RS_EVAL_ERROR_UNDEFINED, format, text);
}

static RsValue run_global(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    const RsGlobal *global = (const RsGlobal *)rs_object(self->value);
    return G_LIKELY(global->value != RS_NONE) ? global->value
                                              : fail_undefined(machine, self->span, global);
}

static RsExpr *compile_global(RsCompiler *compiler, RsGlobal *global)
{
    return rs_expr_special(compiler->code, compiler->span, run_global, rs_value(global), NULL, 0);
}

static RsExpr *compile_variable(RsCompiler *compiler, RsValue symbol)
{
    RsLocal *local = rs_local_find(compiler, RS_SPACE_VARIABLE, symbol);
    if (local != NULL)
        return rs_local_get(compiler, local);
    if (rs_lisp_is_keyword(symbol))
        return rs_compile_constant(compiler, symbol);
    const RsName *name = rs_lisp_name(compiler->lisp, symbol);
    if (name->is_constant && name->variable->value != RS_NONE)
        return rs_compile_constant(compiler, name->variable->value);
    return compile_global(compiler, name->variable);
}

static void note_use(RsName *name, RsSpan span)
{
    if (name->first_use.source == 0)
        name->first_use = span;
}

RsExpr *rs_compile_function_name(RsCompiler *compiler, RsValue name)
{
    if (rs_lisp_is_call(name, "lambda"))
        return rs_compile_lambda(compiler, rs_second(name), rs_rest(rs_cdr(name)));
    name = rs_lisp_function_name(compiler->lisp, name);
    if (!rs_is_object_of(name, RS_KIND_SYMBOL)) {
        rs_lisp_malformed(compiler->lisp,
                          _("a call must start with the name of a function, not %s"), name);
        return NULL;
    }
    RsLocal *local = rs_local_find(compiler, RS_SPACE_FUNCTION, name);
    if (local != NULL && local->meaning == RS_NONE)
        return rs_local_get(compiler, local);
    RsName *global = rs_lisp_name(compiler->lisp, name);
    note_use(global, compiler->span);
    if (global->unsupported != NULL)
        return fail_unsupported(compiler, global);
    if (local != NULL || global->macro != NULL || global->expander != RS_NONE ||
        (global->special != NULL && global->function->value == RS_NONE))
        return rs_compile_error(compiler, name, _("%s is a macro or special form, not a function"),
                                rs_text(name)->text);
    return compile_global(compiler, global->function);
}

RsValue rs_compiler_expand(const RsCompiler *compiler, RsValue form)
{
    const RsLocal *local = rs_local_find(compiler, RS_SPACE_FUNCTION, rs_first(form));
    if (local == NULL) {
        const RsCompiler *outer = compiler->lisp->expanding;
        compiler->lisp->expanding = compiler;
        RsValue expansion = rs_lisp_expand(compiler->lisp, form);
        compiler->lisp->expanding = outer;
        return expansion;
    }
    if (local->meaning == RS_NONE)
        return form;
    return rs_call(compiler->lisp->machine, rs_function(local->meaning), &form, 1);
}

static RsExpr *compile_compound(RsCompiler *compiler, RsValue form)
{
    RsMachine *machine = compiler->lisp->machine;
    RsValue expansion = rs_compiler_expand(compiler, form);
    if (expansion != form)
        return rs_compile(compiler, expansion);
    gssize length = rs_lisp_length(form);
    if (length < 0)
        return rs_compile_error(compiler, form, _("a call cannot have a dotted tail"));

    RsValue head = rs_car(form);
    RsName *name = rs_lisp_find_name(compiler->lisp, head);
    if (name != NULL && rs_local_find(compiler, RS_SPACE_FUNCTION, head) == NULL) {
        const RsSpecialForm *special = name->special;
        note_use(name, compiler->span);
        if (special != NULL)
            return rs_check_arity(machine, compiler->span, special->name, special->min_args,
                                  special->max_args, (size_t)length - 1)
                       ? special->compile(compiler, form)
                       : NULL;
        if (name->builtin != NULL)
            return rs_compile_builtin_call(compiler, name->builtin, rs_cdr(form));
    }
    RsExpr *callee = rs_compile_function_name(compiler, head);
    g_autoptr(GPtrArray) args = callee != NULL ? rs_compile_each(compiler, rs_cdr(form)) : NULL;
    return args ? rs_expr_call(compiler->code, compiler->span, callee, RS_OPERANDS(args)) : NULL;
}

static RsExpr *compile_by_kind(RsCompiler *compiler, RsValue form)
{
    switch (rs_kind(form)) {
    case RS_KIND_SYMBOL:
        return compile_variable(compiler, form);
    case RS_KIND_CONS:
        return compile_compound(compiler, form);
    case RS_KIND_PREDICATION:
    case RS_KIND_CELL:
        return rs_compile_term(compiler, form);
    default:
        return rs_compile_constant(compiler, form);
    }
}

RsExpr *rs_compile(RsCompiler *compiler, RsValue form)
{
    if (form == RS_NONE)
        return NULL;
    RsMachine *machine = compiler->lisp->machine;
    RsSpan outer = compiler->span;
    machine->span = compiler->span = rs_spans_of(compiler->spans, form, outer);
    RsExpr *expr =
        rs_check_nesting(machine, compiler->depth++) ? compile_by_kind(compiler, form) : NULL;
    compiler->depth--;
    machine->span = compiler->span = outer;
    return expr;
}

/* Ends the one scope there is, which has nothing to capture. */
static RsFunction *finish_function(RsCompiler *compiler, size_t n_parameters, RsExpr *body)
{
    RsSignature signature = {.n_required = (uint32_t)n_parameters};
    const RsExpr *constant =
        rs_scope_end(compiler, signature, rs_locals_leave(compiler, NULL, body));
    return constant != NULL ? rs_function(constant->value) : NULL;
}

RsFunction *rs_compile_top_level(RsLisp *lisp, RsValue form, const RsSpans *spans, RsSpan span)
{
    RsCompiler compiler = {lisp, rs_code_new(lisp->machine), spans, span};
    RsScope scope;
    rs_scope_begin(&compiler, &scope);
    return finish_function(&compiler, 0, rs_compile(&compiler, form));
}

RsFunction *rs_lisp_compile_function(RsLisp *lisp, RsValue form, const RsSpans *spans, RsSpan span,
                                     RsValue environment, const RsValue *names, size_t n)
{
    RsCompiler compiler = {lisp, rs_code_new(lisp->machine), spans, span};
    RsScope scope;
    rs_scope_begin(&compiler, &scope);
    for (size_t i = 0; i < n; i++)
        rs_local_enter(&compiler, rs_local_new(&compiler, RS_SPACE_LOGIC, names[i]));
    rs_locals_enter_environment(&compiler, environment);
    return finish_function(&compiler, n, rs_compile_in_logic_scope(&compiler, form, rs_compile));
}
