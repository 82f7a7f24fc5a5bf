/* Conditions, handlers and restarts.
 *
 * An error from C starts to unwind with no condition. It is signalled when it reaches the innermost
 * form that made a handler or a restart, so all that a handler could use is still in place. From
 * then on the machine's unwind_value holds the condition, and it is not signalled again. */
#include "config.h"

#include "lang/joshua/lisp/compiler.h"

#include <glib/gi18n-lib.h>

static RsValue new_condition(RsLisp *lisp, const char *type, RsValue slots, const char *message)
{
    RsRecord *condition = rs_record_new(lisp, rs_lisp_symbol(lisp, type), slots);
    condition->message = rs_string(lisp->heap, message, -1);
    return rs_value(condition);
}

static RsValue signal_unwinding_error(RsMachine *machine);

/* False if a handler left; true if all of them declined. */
static bool run_handlers(RsMachine *machine, RsValue condition)
{
    RsLisp *lisp = rs_lisp_of(machine);
    RsValue all = lisp->handlers;
    RsValue result = RS_NIL;
    while (rs_is_cons(lisp->handlers) && result != RS_NONE) {
        RsValue cluster = rs_car(lisp->handlers);
        lisp->handlers = rs_cdr(lisp->handlers);
        for (; rs_is_cons(cluster) && result != RS_NONE; cluster = rs_cdr(cluster)) {
            result = rs_lisp_typep(machine, condition, rs_first(rs_car(cluster)));
            if (rs_lisp_is_given(result))
                result = rs_lisp_call(machine, rs_rest(rs_car(cluster)), &condition, 1);
        }
    }
    /* A handler's own error is for the handlers outside it. */
    if (result == RS_NONE)
        signal_unwinding_error(machine);
    lisp->handlers = all;
    return result != RS_NONE;
}

static RsValue signal_or_fail(RsMachine *machine, RsValue condition, GError *error, RsSpan span)
{
    if (!run_handlers(machine, condition)) {
        g_error_free(error);
        return RS_NONE;
    }
    rs_fail_with(machine, span, error);
    machine->unwind_value = condition;
    return RS_NONE;
}

static RsValue signal_unwinding_error(RsMachine *machine)
{
    static const char *const types[RS_EVAL_ERROR_LIMIT] = {
        [RS_EVAL_ERROR_UNBOUND] = "unbound-variable",
        [RS_EVAL_ERROR_UNDEFINED] = "undefined-function",
        [RS_EVAL_ERROR_ARITY] = "program-error",
        [RS_EVAL_ERROR_TYPE] = "type-error",
        [RS_EVAL_ERROR_OVERFLOW] = "arithmetic-error",
        [RS_EVAL_ERROR_DIVISION] = "division-by-zero",
        [RS_EVAL_ERROR_INCOMPLETE] = "end-of-file",
    };
    if (machine->unwind != RS_UNWIND_ERROR || machine->unwind_value != RS_NONE ||
        g_error_matches(machine->error, RS_EVAL_ERROR, RS_EVAL_ERROR_LIMIT))
        return RS_NONE;
    RsSpan span;
    GError *error = rs_machine_take_error(machine, &span);
    const char *type = error->domain == RS_EVAL_ERROR ? types[error->code] : NULL;
    RsLisp *lisp = rs_lisp_of(machine);
    RsValue slots = RS_NIL;
    if (g_error_matches(error, RS_EVAL_ERROR, RS_EVAL_ERROR_TYPE) && lisp->culprit != RS_NONE)
        slots = RS_FORM(lisp, "(:datum ?a)", lisp->culprit);
    lisp->culprit = RS_NONE;
    RsValue condition = new_condition(lisp, type ? type : "simple-error", slots, error->message);
    return signal_or_fail(machine, condition, error, span);
}

static RsValue raise_error(RsMachine *machine, RsValue condition)
{
    if (condition == RS_NONE)
        return RS_NONE;
    const char *message = rs_text(((const RsRecord *)rs_object(condition))->message)->text;
    return signal_or_fail(machine, condition,
                          g_error_new_literal(RS_EVAL_ERROR, RS_EVAL_ERROR_PROGRAM, message),
                          machine->span);
}

/* A restart made here is (name . tag), and gets its arguments by a throw. */
static RsValue raise_with_restart(RsMachine *machine, RsValue condition, const char *restart,
                                  RsValue (*raise)(RsMachine *, RsValue))
{
    RsLisp *lisp = rs_lisp_of(machine);
    RsValue outer = lisp->restarts;
    RsValue tag = rs_variable(++lisp->n_exits);
    lisp->restarts =
        rs_cons(lisp->heap, rs_cons(lisp->heap, rs_lisp_symbol(lisp, restart), tag), outer);
    RsValue result = condition != RS_NONE ? raise(machine, condition) : RS_NONE;
    lisp->restarts = outer;
    return machine->unwind == RS_UNWIND_THROW && machine->unwind_tag == tag
               ? rs_machine_resume(machine)
               : result;
}

RsValue rs_lisp_signal_error(RsMachine *machine, const char *type, RsValue slots,
                             const char *message, const char *restart)
{
    RsValue condition = new_condition(rs_lisp_of(machine), type, slots, message);
    return restart != NULL ? raise_with_restart(machine, condition, restart, raise_error)
                           : raise_error(machine, condition);
}

void rs_lisp_add_condition(RsLisp *lisp, const char *name, const char *parent)
{
    rs_lisp_define_type(lisp, rs_lisp_symbol(lisp, name),
                        rs_cons(lisp->heap, rs_lisp_symbol(lisp, parent), RS_NIL));
}

/* Making conditions */

static RsValue initial_slots(RsLisp *lisp, RsValue descriptions, RsValue given)
{
    RsValue slots = given;
    for (; rs_is_cons(descriptions); descriptions = rs_cdr(descriptions)) {
        RsValue options = rs_rest(rs_car(descriptions));
        RsValue initarg =
            rs_first(rs_lisp_find_property(options, rs_lisp_symbol(lisp, ":initarg")));
        RsValue value = rs_lisp_find_property(given, initarg);
        if (value != RS_NIL)
            value = rs_car(value);
        else
            value = rs_lisp_eval(
                lisp, rs_first(rs_lisp_find_property(options, rs_lisp_symbol(lisp, ":initform"))),
                NULL, lisp->machine->span);
        RsValue key = rs_lisp_keyword(lisp, rs_head(rs_car(descriptions)));
        if ((slots = RS_FORM(lisp, "(?a ?b . ?c)", key, value, slots)) == RS_NONE)
            break;
    }
    return slots;
}

static RsValue describe(RsLisp *lisp, RsRecord *condition)
{
    RsValue type = condition->type;
    RsValue report = rs_lisp_report(condition);
    if (report != RS_NIL)
        return report;
    RsValue control =
        rs_lisp_find_property(condition->slots, rs_lisp_symbol(lisp, ":format-control"));
    if (control != RS_NIL) {
        RsValue arguments =
            rs_lisp_find_property(condition->slots, rs_lisp_symbol(lisp, ":format-arguments"));
        return rs_lisp_format(lisp->machine, rs_string(lisp->heap, "~?", -1),
                              (RsValue[]){rs_car(control), rs_first(arguments)}, 2);
    }
    g_autofree char *text =
        g_strdup_printf(_("the condition %s was signalled"), rs_lisp_symbol_name(type));
    return rs_string(lisp->heap, text, -1);
}

/* From a condition, a type and its slots, or a format control and its arguments. A row's data is
 * the type that a format control makes. */
RS_BUILTIN(make_condition)
{
    RsLisp *lisp = rs_lisp_of(machine);
    RsSpan span = machine->span;
    RsRecord *condition = rs_opaque_of(args[0], &rs_record_class);
    if (condition != NULL && condition->message != RS_NONE)
        return args[0];
    RsValue type = args[0];
    RsValue slots = rs_list(lisp->heap, args + 1, n - 1, RS_NIL);
    if (rs_lisp_is_string(type)) {
        slots = RS_FORM(lisp, "(:format-control ?a :format-arguments ?b)", type, slots);
        type = rs_lisp_symbol(lisp, self->data);
    }
    const RsName *name = rs_lisp_find_name(lisp, type);
    if (name == NULL || name->supertypes == RS_NIL)
        return rs_lisp_type_error(machine, _("%s needs a message or a type of condition, not %s"),
                                  self->name, type);
    if ((slots = initial_slots(lisp, name->slots, slots)) == RS_NONE)
        return RS_NONE;
    condition = rs_record_new(lisp, type, slots);
    condition->message = describe(lisp, condition);
    machine->span = span;
    return condition->message != RS_NONE ? rs_value(condition) : RS_NONE;
}

RS_BUILTIN(signal_error)
{
    return raise_error(machine, make_condition(machine, self, args, n));
}

/* The errors of macros. A row's data is its message, and its variant is true for a type-error. */
RS_BUILTIN(signal_failed_check)
{
    g_autofree char *first = rs_to_text(args[0], RS_NONE, RS_SYNTAX_PRIN1, 200);
    g_autofree char *last = rs_to_text(args[n - 1], RS_NONE, RS_SYNTAX_PRIN1, 200);
    g_autofree char *message = g_strdup_printf(_(self->data), first, last);
    RsValue slots =
        RS_FORM(rs_lisp_of(machine), "(:datum ?a :expected-type ?b)", args[0], args[n - 1]);
    return rs_lisp_signal_error(machine, self->variant ? "type-error" : "simple-error", slots,
                                message, NULL);
}

RS_BUILTIN(signal_continuable_error)
{
    return raise_with_restart(machine, make_condition(machine, self, args + 1, n - 1), "continue",
                              raise_error);
}

RS_BUILTIN(signal_condition)
{
    RsValue condition = make_condition(machine, self, args, n);
    return condition != RS_NONE && run_handlers(machine, condition) ? RS_NIL : RS_NONE;
}

static RsValue raise_warning(RsMachine *machine, RsValue condition)
{
    if (!run_handlers(machine, condition))
        return RS_NONE;
    g_autofree char *line = g_strdup_printf(
        "WARNING: %s\n", rs_text(((const RsRecord *)rs_object(condition))->message)->text);
    rs_machine_write(machine, RS_STREAM_ERROR, line, -1);
    return RS_NIL;
}

RS_BUILTIN(warn)
{
    return raise_with_restart(machine, make_condition(machine, self, args, n), "muffle-warning",
                              raise_warning);
}

/* Restarts */

static RsValue restart_named(RsMachine *machine, RsValue name)
{
    RsValue rest = rs_lisp_of(machine)->restarts;
    while (rs_is_cons(rest) && rs_first(rs_car(rest)) != name)
        rest = rs_cdr(rest);
    return rs_first(rest);
}

/* A restart is known by its name. */
RS_BUILTIN(find_restart)
{
    return rs_first(restart_named(machine, args[0]));
}

RS_BUILTIN(invoke_restart)
{
    RsValue restart = restart_named(machine, args[0]);
    if (restart == RS_NIL)
        return rs_lisp_type_error(machine,
                                  _("%s needs the name of a restart that is on offer, not %s"),
                                  self->name, args[0]);
    if (!rs_is_variable(rs_rest(restart)))
        return rs_lisp_tail_call(machine, rs_rest(restart), args + 1, n - 1);
    rs_unwind(machine, RS_UNWIND_THROW, rs_list(machine->heap, args + 1, n - 1, RS_NIL));
    machine->unwind_tag = rs_cdr(restart);
    return RS_NONE;
}

/* Invokes the restart with the function's own name, on as many arguments as it must have. */
RS_BUILTIN(invoke_standard_restart)
{
    RsValue call[] = {rs_lisp_symbol(rs_lisp_of(machine), self->name), n > 0 ? args[0] : RS_NIL};
    if (restart_named(machine, call[0]) == RS_NIL)
        return RS_NIL;
    return invoke_restart(machine, self, call, 1 + (size_t)self->min_args);
}

/* Forms */

static RsValue run_within(RsValue *stack, RsValue inner, const RsExpr *body, RsMachine *machine,
                          RsValue *frame)
{
    RsValue outer = *stack;
    *stack = inner;
    RsValue value = rs_eval(body, machine, frame);
    if (value == RS_NONE)
        signal_unwinding_error(machine);
    *stack = outer;
    return value;
}

/* The first operand gives a cluster of handlers, or one restart. */
static RsValue run_establish(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsLisp *lisp = rs_lisp_of(machine);
    RsValue *stack = self->value == RS_NIL ? &lisp->restarts : &lisp->handlers;
    RsValue entry = rs_eval(self->operands[0], machine, frame);
    if (entry == RS_NONE)
        return RS_NONE;
    return run_within(stack, rs_cons(lisp->heap, entry, *stack), self->operands[1], machine, frame);
}

static RsExpr *compile_establish(RsCompiler *compiler, RsValue form)
{
    RsExpr *entry = rs_compile_car(compiler, rs_cdr(form));
    RsValue is_handlers =
        rs_boolean(compiler->lisp->machine, rs_lisp_is(rs_car(form), "%with-handlers"));
    return rs_compile_node(compiler, run_establish, is_handlers, entry,
                           entry != NULL ? rs_compile_body(compiler, rs_rest(rs_cdr(form))) : NULL);
}

/* Leaves out the options that say how a debugger would offer a restart. */
static RsValue expand_restart_body(RsLisp *lisp, RsValue body)
{
    while (rs_lisp_is_keyword(rs_first(body)) && rs_is_cons(rs_cdr(body)))
        body = rs_cdr(rs_cdr(body));
    return RS_FORM(lisp, "(progn . ?a)", body);
}

static RsValue expand_handler_case(RsLisp *lisp, RsValue arguments)
{
    RsValue exit = rs_lisp_gensym(lisp);
    RsValue on_return = rs_lisp_form(lisp, "#'values", NULL, 0);
    RsListBuilder handlers = {lisp->heap, RS_NIL};
    for (RsValue rest = rs_cdr(arguments); rs_is_cons(rest); rest = rs_cdr(rest)) {
        RsValue clause = rs_car(rest);
        if (rs_lisp_length(clause) < 2)
            return rs_lisp_malformed(
                lisp, _("a handler is written (type (variable) . body), not %s"), clause);
        RsValue variable =
            rs_is_cons(rs_second(clause)) ? rs_car(rs_second(clause)) : rs_lisp_gensym(lisp);
        if (rs_lisp_is(rs_car(clause), ":no-error"))
            on_return = RS_FORM(lisp, "(lambda . ?a)", rs_cdr(clause));
        else
            rs_list_add(&handlers,
                        RS_FORM(lisp,
                                "(?a (lambda (?b) (return-from ?c (list (lambda (?b) . ?d) ?b))))",
                                rs_car(clause), variable, exit, rs_cdr(rs_cdr(clause))));
    }
    return RS_FORM(lisp, "(%call-outside ?a (cons ?b (multiple-value-list (handler-bind ?c ?d))))",
                   exit, on_return, handlers.list, rs_car(arguments));
}

static const RsSpecialForm special_forms[] = {
    {"%with-handlers", 1, RS_MANY, compile_establish},
    {"%with-restart", 1, RS_MANY, compile_establish},
};

static const RsMacro macros[] = {
    {"handler-bind", "(?handlers . ?body)", "(%with-handlers (%handlers . ?handlers) . ?body)"},
    {"%handlers", "()", "nil"},
    {"%handlers", "((?type ?function) . ?more)", "(acons '?type ?function (%handlers . ?more))"},
    {"handler-case", "(?form . ?handlers)", .expand = expand_handler_case},
    /* The form gives, or leaves the block with, a function and its arguments. */
    {"%call-outside", "(?block ?form)",
     "(let ((?call (block ?block ?form))) (apply (car ?call) (cdr ?call)))"},
    {"ignore-errors", "?body",
     "(handler-case (progn . ?body) ((or error) (?condition) (values nil ?condition)))"},
    {"restart-case", "(?form . ?restarts)",
     "(%call-outside ?exit (%offer ?exit (cons #'values (multiple-value-list ?form)) . "
     "?restarts))"},
    {"%offer", "(?exit ?form)", "?form"},
    {"%offer", "(?exit ?form (?name ?parameters . ?body) . ?more)",
     "(%offer ?exit (%with-restart (cons '?name (lambda (&rest ?args)"
     "  (return-from ?exit (cons (lambda ?parameters (%restart-body . ?body)) ?args)))) ?form) . "
     "?more)"},
    {"%restart-body", .expand = expand_restart_body},
    {"with-simple-restart", "((?name . ?description) . ?body)",
     "(restart-case (progn . ?body) (?name () (values nil t)))"},
    {"assert", "(?test ?places ?message . ?arguments)",
     "(unless ?test (error ?message . ?arguments))"},
    {"assert", "(?test . ?places)", "(unless ?test (%assertion-failed '?test))"},
    {"check-type", "(?place ?type . ?description)",
     "(unless (typep ?place '?type) (%wrong-type ?place '?type))"},
    {NULL},
};

static const RsBuiltin builtins[] = {
    {"make-condition", 1, RS_MANY, make_condition, 0, "simple-condition"},
    {"error", 1, RS_MANY, signal_error, 0, "simple-error"},
    {"cerror", 2, RS_MANY, signal_continuable_error, 0, "simple-error"},
    {"signal", 1, RS_MANY, signal_condition, 0, "simple-condition"},
    {"warn", 1, RS_MANY, warn, 0, "simple-warning"},
    {"%assertion-failed", 1, 1, signal_failed_check, false, N_("the assertion %s failed")},
    {"%wrong-type", 2, 2, signal_failed_check, true, N_("%s is not of the type %s")},
    {"%no-case", 1, 1, signal_failed_check, true, N_("ecase has no clause for %s")},
    {"%no-typecase", 1, 1, signal_failed_check, true, N_("etypecase has no clause for %s")},
    {"find-restart", 1, 2, find_restart},
    {"invoke-restart", 1, RS_MANY, invoke_restart},
    {"continue", 0, 1, invoke_standard_restart},
    {"abort", 0, 1, invoke_standard_restart},
    {"muffle-warning", 0, 1, invoke_standard_restart},
    {"use-value", 1, 2, invoke_standard_restart},
    {"store-value", 1, 2, invoke_standard_restart},
};

void rs_lisp_install_conditions(RsLisp *lisp)
{
    /* Each is a type and its parents. */
    static const char types[] =
        "((condition) (simple-condition condition) (warning condition)"
        " (simple-warning simple-condition warning) (style-warning warning) (serious-condition "
        "condition)"
        " (error serious-condition) (simple-error simple-condition error) (type-error error)"
        " (simple-type-error simple-condition type-error) (program-error error) (control-error "
        "error)"
        " (parse-error error) (stream-error error) (end-of-file stream-error) (cell-error error)"
        " (unbound-variable cell-error) (undefined-function cell-error) (arithmetic-error error)"
        " (division-by-zero arithmetic-error))";
    for (RsValue rest = rs_lisp_form(lisp, types, NULL, 0); rs_is_cons(rest); rest = rs_cdr(rest))
        rs_lisp_define_type(lisp, rs_car(rs_car(rest)), rs_cdr(rs_car(rest)));
    RS_ADD_SPECIAL_FORMS(lisp, special_forms);
    rs_lisp_add_macros(lisp, macros);
    RS_ADD_BUILTINS(lisp, builtins);
}
