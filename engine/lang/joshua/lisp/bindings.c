/* The special forms that bind, assign and define names. */
#include "config.h"

#include "lang/joshua/lisp/compiler.h"

#include <glib/gi18n-lib.h>

static bool check_variable(RsCompiler *compiler, RsValue name)
{
    const RsName *global = rs_lisp_find_name(compiler->lisp, name);
    const char *fault = NULL;
    if (rs_is_cell(name))
        fault = _("a logic variable gets its value from unify; here a symbol is needed, not %s");
    else if (!rs_lisp_is_symbol(name))
        fault = _("a variable's name must be a symbol, not %s");
    else if (rs_lisp_is_keyword(name) || (global != NULL && global->is_constant))
        fault = _("a constant cannot be given a value; here a variable is needed, not %s");
    return fault == NULL || rs_lisp_malformed(compiler->lisp, fault, name) != RS_NONE;
}

static bool check_bindings(RsCompiler *compiler, RsValue bindings)
{
    gssize n = rs_lisp_length(bindings);
    if (n < 0)
        return rs_lisp_malformed(compiler->lisp, _("a list of bindings is needed, not %s"),
                                 bindings);
    for (; rs_is_cons(bindings); bindings = rs_cdr(bindings)) {
        RsValue binding = rs_car(bindings);
        compiler->lisp->machine->span = rs_spans_of_car(compiler->spans, bindings, compiler->span);
        bool fits = rs_is_cons(binding)
                        ? rs_lisp_length(binding) == 1 || rs_lisp_length(binding) == 2
                        : rs_lisp_is_symbol(binding) || rs_is_cell(binding);
        if (!fits)
            return rs_lisp_malformed(compiler->lisp, _("a binding is written (name value), not %s"),
                                     binding);
        if (!check_variable(compiler, rs_head(binding)))
            return false;
    }
    return rs_check_nesting(compiler->lisp->machine, compiler->depth + (unsigned)n);
}

/* Makes the names in a (special ...) declaration dynamic, from here on and everywhere. */
static void declare_special(RsLisp *lisp, RsValue declarations)
{
    if (rs_lisp_length(declarations) < 0)
        return;
    for (; rs_is_cons(declarations); declarations = rs_cdr(declarations)) {
        RsValue names = rs_car(declarations);
        if (!rs_lisp_is_call(names, "special") || rs_lisp_length(names) < 0)
            continue;
        for (names = rs_cdr(names); rs_is_cons(names); names = rs_cdr(names)) {
            if (rs_lisp_is_symbol(rs_car(names)))
                rs_lisp_name(lisp, rs_car(names))->is_dynamic = true;
        }
    }
}

static void heed_declaration(RsCompiler *compiler, RsValue body)
{
    if (rs_lisp_is(rs_first(rs_first(body)), "declare"))
        declare_special(compiler->lisp, rs_cdr(rs_car(body)));
}

static RsExpr *compile_declare(RsCompiler *compiler, RsValue form)
{
    declare_special(compiler->lisp, rs_cdr(form));
    return rs_compile_constant(compiler, RS_NIL);
}

typedef RsExpr *(*CompileValue)(RsCompiler *compiler, RsValue binding);

static RsExpr *compile_initial_value(RsCompiler *compiler, RsValue binding)
{
    return rs_compile_car(compiler, rs_rest(binding));
}

/* Binds side by side: no value can see any of the names. */
static RsExpr *bind_together(RsCompiler *compiler, RsValue form, RsSpace space,
                             CompileValue compile)
{
    g_autoptr(GPtrArray) locals = g_ptr_array_new();
    g_autoptr(GPtrArray) steps = g_ptr_array_new();
    bool fine = true;
    for (RsValue rest = rs_second(form); fine && rs_is_cons(rest); rest = rs_cdr(rest)) {
        RsExpr *value = compile(compiler, rs_car(rest));
        RsLocal *local = rs_local_new(compiler, space, rs_head(rs_car(rest)));
        g_ptr_array_add(locals, local);
        g_ptr_array_add(steps, rs_local_initialize(compiler, local, value));
        fine = value != NULL;
    }
    const RsLocal *outer = compiler->locals;
    for (guint i = 0; i < locals->len; i++)
        rs_local_enter(compiler, locals->pdata[i]);
    RsExpr *body = fine ? rs_compile_body(compiler, rs_rest(rs_cdr(form))) : NULL;
    g_ptr_array_add(steps, rs_locals_leave(compiler, outer, body));
    return rs_expr_sequence(compiler->code, compiler->span, RS_OPERANDS(steps));
}

static RsExpr *compile_let(RsCompiler *compiler, RsValue form)
{
    heed_declaration(compiler, rs_rest(rs_cdr(form)));
    if (!check_bindings(compiler, rs_second(form)))
        return NULL;
    return bind_together(compiler, form, RS_SPACE_VARIABLE, compile_initial_value);
}

static RsExpr *bind_in_turn(RsCompiler *compiler, RsValue bindings, RsValue body)
{
    if (!rs_is_cons(bindings))
        return rs_compile_body(compiler, body);
    RsExpr *value = compile_initial_value(compiler, rs_car(bindings));
    if (value == NULL)
        return NULL;
    const RsLocal *outer = compiler->locals;
    RsLocal *local = rs_local_new(compiler, RS_SPACE_VARIABLE, rs_head(rs_car(bindings)));
    RsExpr *first = rs_local_initialize(compiler, rs_local_enter(compiler, local), value);
    compiler->depth++;
    RsExpr *inner = bind_in_turn(compiler, rs_cdr(bindings), body);
    compiler->depth--;
    return rs_compile_then(compiler, first, rs_locals_leave(compiler, outer, inner));
}

static RsExpr *compile_let_star(RsCompiler *compiler, RsValue form)
{
    heed_declaration(compiler, rs_rest(rs_cdr(form)));
    if (!check_bindings(compiler, rs_second(form)))
        return NULL;
    return bind_in_turn(compiler, rs_second(form), rs_rest(rs_cdr(form)));
}

static RsExpr *assign(RsCompiler *compiler, RsValue name, RsExpr *value)
{
    RsLocal *local = rs_local_find(compiler, RS_SPACE_VARIABLE, name);
    if (local != NULL)
        return rs_local_set(compiler, local, value);
    return rs_expr_set_global(compiler->code, compiler->span,
                              rs_lisp_name(compiler->lisp, name)->variable, value);
}

static RsExpr *compile_setq(RsCompiler *compiler, RsValue form)
{
    g_autoptr(GPtrArray) steps = g_ptr_array_new();
    for (RsValue rest = rs_cdr(form); rs_is_cons(rest); rest = rs_rest(rs_cdr(rest))) {
        if (rs_cdr(rest) == RS_NIL)
            return rs_compile_error(compiler, form, _("setq needs a value for each variable"));
        RsExpr *value =
            check_variable(compiler, rs_car(rest)) ? rs_compile_car(compiler, rs_cdr(rest)) : NULL;
        if (value == NULL)
            return NULL;
        g_ptr_array_add(steps, assign(compiler, rs_car(rest), value));
    }
    return rs_expr_sequence(compiler->code, compiler->span, RS_OPERANDS(steps));
}

/* Functions */

static bool is_lambda_keyword(RsValue value)
{
    return rs_is_object_of(value, RS_KIND_SYMBOL) && rs_text(value)->text[0] == '&';
}

/* Takes bindings that start with the check of a function's or macro's arguments. */
static RsValue checked_at_call(RsLisp *lisp, RsValue bindings)
{
    return RS_FORM(lisp, "((?a (%blame-caller ?b)) . ?c)", rs_first(rs_first(bindings)),
                   rs_second(rs_first(bindings)), rs_rest(bindings));
}

/* Whatever follows the required parameters arrives as one list, which a let* takes apart. */
static RsValue enter_parameters(RsCompiler *compiler, RsValue parameters, RsValue forms,
                                RsSignature *signature)
{
    RsLisp *lisp = compiler->lisp;
    if (rs_lisp_length(parameters) < 0)
        return rs_lisp_malformed(lisp, _("a list of parameters is needed, not %s"), parameters);
    for (; rs_is_cons(parameters) && !is_lambda_keyword(rs_car(parameters));
         parameters = rs_cdr(parameters)) {
        if (!check_variable(compiler, rs_car(parameters)))
            return RS_NONE;
        rs_local_enter(compiler, rs_local_new(compiler, RS_SPACE_VARIABLE, rs_car(parameters)));
        signature->n_required++;
    }
    if (parameters == RS_NIL)
        return forms;
    RsValue rest = rs_lisp_gensym(lisp);
    rs_local_enter(compiler, rs_local_new(compiler, RS_SPACE_VARIABLE, rest));
    signature->rest = RS_REST_LIST;
    RsListBuilder bindings = {lisp->heap, RS_NIL};
    RsValue who = signature->name != RS_NONE ? signature->name : rs_lisp_symbol(lisp, "lambda");
    if (!rs_lisp_destructure(lisp, who, parameters, rest, (int)signature->n_required, &bindings))
        return RS_NONE;
    return RS_FORM(lisp, "((let* ?a . ?b))", checked_at_call(lisp, bindings.list), forms);
}

static RsExpr *compile_function(RsCompiler *compiler, RsValue name, RsValue parameters,
                                RsValue forms)
{
    const RsLocal *outer = compiler->locals;
    RsSignature signature = {name};
    RsScope scope;
    heed_declaration(compiler, forms);
    rs_scope_begin(compiler, &scope);
    if (name != RS_NONE)
        forms = RS_FORM(compiler->lisp, "((block ?a . ?b))", name, forms);
    forms = enter_parameters(compiler, parameters, forms, &signature);
    RsExpr *body = forms != RS_NONE ? rs_compile_body(compiler, forms) : NULL;
    return rs_scope_end(compiler, signature, rs_locals_leave(compiler, outer, body));
}

RsExpr *rs_compile_lambda(RsCompiler *compiler, RsValue parameters, RsValue forms)
{
    return compile_function(compiler, RS_NONE, parameters, forms);
}

static RsExpr *compile_lambda_form(RsCompiler *compiler, RsValue form)
{
    return rs_compile_function_name(compiler, form);
}

static RsExpr *compile_function_form(RsCompiler *compiler, RsValue form)
{
    return rs_compile_function_name(compiler, rs_second(form));
}

/* Each of these takes (name parameters . body). */
static RsValue with_plain_name(RsLisp *lisp, RsValue definition)
{
    RsValue name = rs_lisp_function_name(lisp, rs_first(definition));
    return name == rs_first(definition) ? definition
                                        : rs_cons(lisp->heap, name, rs_cdr(definition));
}

static bool check_definition(RsCompiler *compiler, RsValue definition)
{
    return (rs_lisp_length(definition) >= 2 &&
            rs_is_object_of(rs_car(definition), RS_KIND_SYMBOL)) ||
           rs_lisp_malformed(compiler->lisp,
                             _("a definition is a name, parameters and a body, not %s"),
                             definition);
}

static RsExpr *compile_definition(RsCompiler *compiler, RsValue definition)
{
    return compile_function(compiler, rs_car(definition), rs_second(definition),
                            rs_rest(rs_cdr(definition)));
}

static RsValue expander_form(RsLisp *lisp, RsValue definition)
{
    RsValue form = rs_lisp_gensym(lisp);
    RsValue parameters = rs_second(definition);
    RsListBuilder bindings = {lisp->heap, RS_NIL};
    if (rs_lisp_is_call(parameters, "&whole")) {
        rs_list_add(&bindings, RS_FORM(lisp, "(?a ?b)", rs_second(parameters), form));
        parameters = rs_rest(rs_cdr(parameters));
    }
    if (!rs_lisp_destructure(lisp, rs_car(definition), parameters, RS_FORM(lisp, "(cdr ?a)", form),
                             0, &bindings))
        return RS_NONE;
    return RS_FORM(lisp, "(lambda (?a) (block ?b (let* ?c . ?d)))", form, rs_car(definition),
                   checked_at_call(lisp, bindings.list), rs_rest(rs_cdr(definition)));
}

/* Checks (flet definitions . body) or the like, and gives it with a symbol for each name. */
static RsValue check_definitions(RsCompiler *compiler, RsValue form)
{
    RsLisp *lisp = compiler->lisp;
    RsListBuilder plain = {lisp->heap, RS_NIL};
    if (rs_lisp_length(rs_second(form)) < 0)
        return rs_lisp_malformed(lisp, _("a list of definitions is needed, not %s"),
                                 rs_second(form));
    for (RsValue rest = rs_second(form); rs_is_cons(rest); rest = rs_cdr(rest)) {
        rs_list_add(&plain, with_plain_name(lisp, rs_car(rest)));
        if (!check_definition(compiler, rs_car(plain.last)))
            return RS_NONE;
    }
    return RS_FORM(lisp, "(?a ?b . ?c)", rs_car(form), plain.list, rs_cdr(rs_cdr(form)));
}

static RsExpr *compile_flet(RsCompiler *compiler, RsValue form)
{
    if ((form = check_definitions(compiler, form)) == RS_NONE)
        return NULL;
    return bind_together(compiler, form, RS_SPACE_FUNCTION, compile_definition);
}

static RsExpr *compile_labels(RsCompiler *compiler, RsValue form)
{
    if ((form = check_definitions(compiler, form)) == RS_NONE)
        return NULL;
    const RsLocal *outer = compiler->locals;
    for (RsValue rest = rs_second(form); rs_is_cons(rest); rest = rs_cdr(rest))
        rs_local_enter(compiler, rs_local_new(compiler, RS_SPACE_FUNCTION, rs_car(rs_car(rest))));
    g_autoptr(GPtrArray) steps = g_ptr_array_new();
    for (RsValue rest = rs_second(form); rs_is_cons(rest); rest = rs_cdr(rest)) {
        RsExpr *function = compile_definition(compiler, rs_car(rest));
        if (function == NULL)
            return rs_locals_leave(compiler, outer, NULL);
        RsLocal *local = rs_local_find(compiler, RS_SPACE_FUNCTION, rs_car(rs_car(rest)));
        g_ptr_array_add(steps, rs_local_set(compiler, local, function));
    }
    g_ptr_array_add(steps, rs_compile_body(compiler, rs_rest(rs_cdr(form))));
    return rs_locals_leave(compiler, outer,
                           rs_expr_sequence(compiler->code, compiler->span, RS_OPERANDS(steps)));
}

static RsExpr *compile_macrolet(RsCompiler *compiler, RsValue form)
{
    if ((form = check_definitions(compiler, form)) == RS_NONE)
        return NULL;
    const RsLocal *outer = compiler->locals;
    for (RsValue rest = rs_second(form); rs_is_cons(rest); rest = rs_cdr(rest)) {
        RsValue expander = expander_form(compiler->lisp, rs_car(rest));
        if (expander != RS_NONE)
            expander = rs_lisp_eval(compiler->lisp, expander, compiler->spans, compiler->span);
        if (expander == RS_NONE || rs_lisp_function(compiler->lisp->machine, expander) == NULL)
            return rs_locals_leave(compiler, outer, NULL);
        RsLocal *local = rs_local_new(compiler, RS_SPACE_FUNCTION, rs_car(rs_car(rest)));
        rs_local_enter(compiler, local)->meaning = expander;
    }
    return rs_locals_leave(compiler, outer, rs_compile_body(compiler, rs_rest(rs_cdr(form))));
}

/* Global definitions */

static RsExpr *compile_defun(RsCompiler *compiler, RsValue form)
{
    RsLisp *lisp = compiler->lisp;
    RsValue definition = rs_cdr(form);
    RsValue name = rs_car(definition);
    definition = with_plain_name(lisp, definition);
    if (!check_definition(compiler, definition))
        return NULL;
    RsGlobal *global = rs_lisp_claim_name(lisp, rs_car(definition))->function;
    RsExpr *function = compile_definition(compiler, definition);
    return rs_compile_then(compiler,
                           rs_expr_set_global(compiler->code, compiler->span, global, function),
                           rs_compile_constant(compiler, name));
}

static RsValue run_defmacro(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue expander = rs_eval(self->operands[0], machine, frame);
    rs_lisp_claim_name(rs_lisp_of(machine), self->value)->expander = expander;
    return self->value;
}

static RsExpr *compile_defmacro(RsCompiler *compiler, RsValue form)
{
    if (!check_definition(compiler, rs_cdr(form)))
        return NULL;
    RsValue lambda = expander_form(compiler->lisp, rs_cdr(form));
    RsExpr *expander = lambda != RS_NONE ? rs_compile_function_name(compiler, lambda) : NULL;
    return rs_compile_unary(compiler, run_defmacro, rs_second(form), expander);
}

static RsValue run_defvar(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    const RsGlobal *global = (const RsGlobal *)rs_object(self->value);
    return global->value != RS_NONE ? RS_NIL : rs_eval(self->operands[0], machine, frame);
}

/* A program may define a constant that the language also has, as older ones do with *true*. */
static RsExpr *compile_global_variable(RsCompiler *compiler, RsValue form)
{
    RsValue symbol = rs_second(form);
    if (!rs_is_object_of(symbol, RS_KIND_SYMBOL) || symbol == compiler->lisp->machine->true_value) {
        check_variable(compiler, symbol);
        return NULL;
    }
    RsName *name = rs_lisp_name(compiler->lisp, symbol);
    RsExpr *result = rs_compile_constant(compiler, symbol);
    name->is_constant = false;
    name->is_dynamic = true;
    if (rs_rest(rs_cdr(form)) == RS_NIL)
        return result;
    RsExpr *value = rs_compile_car(compiler, rs_rest(rs_cdr(form)));
    RsExpr *step = rs_expr_set_global(compiler->code, compiler->span, name->variable, value);
    if (rs_lisp_is(rs_car(form), "defvar"))
        step = rs_compile_unary(compiler, run_defvar, rs_value(name->variable), step);
    name->is_constant = rs_lisp_is(rs_car(form), "defconstant");
    return rs_compile_then(compiler, step, result);
}

static const RsSpecialForm special_forms[] = {
    {"let", 1, RS_MANY, compile_let},
    {"let*", 1, RS_MANY, compile_let_star},
    {"setq", 0, RS_MANY, compile_setq},
    {"declare", 0, RS_MANY, compile_declare},
    {"declaim", 0, RS_MANY, compile_declare},
    {"lambda", 1, RS_MANY, compile_lambda_form},
    {"function", 1, 1, compile_function_form},
    {"flet", 1, RS_MANY, compile_flet},
    {"labels", 1, RS_MANY, compile_labels},
    {"macrolet", 1, RS_MANY, compile_macrolet},
    {"defun", 2, RS_MANY, compile_defun},
    {"defmacro", 2, RS_MANY, compile_defmacro},
    {"defvar", 1, 3, compile_global_variable},
    {"defparameter", 2, 3, compile_global_variable},
    {"defconstant", 2, 3, compile_global_variable},
};

void rs_lisp_install_bindings(RsLisp *lisp)
{
    RS_ADD_SPECIAL_FORMS(lisp, special_forms);
}
