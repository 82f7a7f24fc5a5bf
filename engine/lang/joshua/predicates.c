/* define-predicate, and the check that every predication passes as it is built. */
#include "config.h"

#include "lang/joshua/joshua.h"

#include <glib/gi18n-lib.h>

typedef struct {
    int min_args;
    int max_args;
    RsValue defaults;
    RsValue names; /* a vector, without the &rest parameter */
    bool maintained;
    bool ground_only;
} Definition;

static bool read_parameters(RsMachine *machine, RsValue parameters, Definition *definition)
{
    enum {
        REQUIRED,
        OPTIONAL,
        REST,
        DONE
    } state = REQUIRED;
    g_autoptr(GArray) defaults = g_array_new(FALSE, FALSE, sizeof(RsValue));
    g_autoptr(GArray) names = g_array_new(FALSE, FALSE, sizeof(RsValue));
    bool has_default = false;
    RsValue list = parameters;
    for (; rs_is_cons(list) && state != DONE; list = rs_cdr(list)) {
        RsValue parameter = rs_car(list);
        RsValue value = RS_NIL;
        if (rs_lisp_is(parameter, "&optional") && state == REQUIRED) {
            state = OPTIONAL;
            continue;
        }
        if (rs_lisp_is(parameter, "&rest") && state != REST) {
            state = REST;
            continue;
        }
        if (state == OPTIONAL && rs_is_cons(parameter) && rs_is_cons(rs_cdr(parameter))) {
            has_default = true;
            value = rs_car(rs_cdr(parameter));
            parameter = rs_car(parameter);
        }
        if (!rs_is_object_of(parameter, RS_KIND_SYMBOL) || rs_text(parameter)->text[0] == '&')
            return rs_joshua_reject(machine, machine->span,
                                    _("%s cannot be a predicate's parameter"), parameter);
        if (state == OPTIONAL)
            g_array_append_val(defaults, value);
        if (state != REST)
            g_array_append_val(names, parameter);
        definition->min_args += state == REQUIRED;
        state = state == REST ? DONE : state;
    }
    if (list != RS_NIL || state == REST)
        return rs_joshua_reject(machine, machine->span, _("%s is not a list of parameters"),
                                parameters);
    definition->names =
        rs_vector_new(machine->heap, (const RsValue *)(void *)names->data, names->len);
    definition->max_args = state == DONE ? RS_MANY : definition->min_args + (int)defaults->len;
    definition->defaults = rs_list(machine->heap, (const RsValue *)(void *)defaults->data,
                                   has_default ? defaults->len : 0, RS_NIL);
    return true;
}

static bool read_models(RsMachine *machine, RsValue models, Definition *definition)
{
    bool has_model = false;
    RsValue list = models;
    for (; rs_is_cons(list); list = rs_cdr(list)) {
        RsValue model = rs_car(list);
        if (rs_lisp_is(model, "no-variables-in-data-mixin")) {
            definition->ground_only = true;
        } else if (rs_lisp_is(model, "default-predicate-model")) {
            has_model = true;
        } else if (rs_lisp_is(model, "ltms:ltms-predicate-model") ||
                   rs_lisp_is(model, "ltms-predicate-model")) {
            has_model = definition->maintained = true;
        } else {
            return rs_joshua_reject(
                machine, machine->span,
                _("%s is not supported: of Joshua's models, there are only default-predicate-model "
                  "and ltms:ltms-predicate-model, and no user-defined ones"),
                model);
        }
    }
    if (list != RS_NIL)
        return rs_joshua_reject(machine, machine->span, _("%s is not a list of models"), models);
    return has_model || !definition->ground_only ||
           rs_joshua_reject(machine, machine->span,
                            _("%s needs a model after the mixin, such as default-predicate-model"),
                            models);
}

/* Its facts, and the nodes made for it, rely on its models. */
static bool may_change(const RsPredicate *predicate, const Definition *definition)
{
    const RsRelation *relation = predicate->relation;
    return (predicate->maintained == definition->maintained &&
            relation->ground_only == definition->ground_only) ||
           (relation->facts.length == 0 && (!relation->ground_only || definition->ground_only ||
                                            (!relation->trees[0] && !relation->trees[1])));
}

static RsValue run_define_predicate(const RsExpr *expr, RsMachine *machine, RsValue *frame)
{
    RsValue name = rs_car(expr->value);
    RsValue rest = rs_cdr(expr->value);
    Definition definition = {0};
    machine->span = expr->span;
    if (!read_parameters(machine, rs_car(rest), &definition) ||
        (rs_cdr(rest) != RS_NIL && !read_models(machine, rs_car(rs_cdr(rest)), &definition)))
        return RS_NONE;
    RsPredicate *predicate = rs_predicates_define(rs_joshua(machine)->predicates, name);
    if (!predicate)
        return rs_fail(machine, RS_EVAL_ERROR_PROGRAM, _("%s is a built-in predicate"),
                       rs_text(name)->text);
    if (!may_change(predicate, &definition))
        return rs_fail(machine, RS_EVAL_ERROR_PROGRAM,
                       _("%s has facts or rules already, so its models cannot change"),
                       rs_text(name)->text);
    predicate->min_args = definition.min_args;
    predicate->max_args = definition.max_args;
    predicate->defaults = definition.defaults;
    predicate->maintained = definition.maintained;
    predicate->relation->slot_names = rs_heap_pin(machine->heap, definition.names);
    predicate->relation->ground_only = definition.ground_only;
    return name;
}

static RsExpr *compile_define_predicate(RsCompiler *compiler, RsValue form)
{
    if (!rs_is_object_of(rs_car(rs_cdr(form)), RS_KIND_SYMBOL))
        return rs_compile_error(compiler, form, _("a predicate's name must be a symbol"));
    if (!rs_lisp_check_finite(rs_compiler_machine(compiler), form))
        return NULL;
    rs_joshua(rs_compiler_machine(compiler))->unseen_definitions = true;
    return rs_expr_special(rs_compiler_code(compiler), rs_compiler_span(compiler),
                           run_define_predicate, rs_cdr(form), NULL, 0);
}

static RsValue with_defaults(RsMachine *machine, const RsPredicate *predicate, RsValue predication,
                             int n_given)
{
    RsValue missing = predicate->defaults;
    for (int i = predicate->min_args; i < n_given && missing != RS_NIL; i++)
        missing = rs_cdr(missing);
    if (missing == RS_NIL)
        return predication;
    g_autofree RsValue *given = g_new(RsValue, (size_t)n_given + 1);
    RsValue list = rs_cdr(rs_substitute(machine->unifier, rs_loose(predication)));
    for (int i = 0; i < n_given; i++, list = rs_cdr(list))
        given[i] = rs_car(list);
    return rs_predication(machine->heap, predicate->name,
                          rs_list(machine->heap, given, (size_t)n_given, missing));
}

RsValue rs_joshua_complete(void *joshua, RsValue predication)
{
    RsJoshua *self = joshua;
    RsMachine *machine = self->machine;
    if (rs_is_cell(rs_car(predication)))
        return predication;
    const RsPredicate *predicate = rs_predicates_require(self->predicates, rs_car(predication));
    if (!predicate && rs_lisp_names_function(self->lisp, rs_car(predication)))
        return rs_fail(machine, RS_EVAL_ERROR_UNDEFINED,
                       _("%s is not a predicate: define it first with define-predicate, or call "
                         "the Lisp function in parentheses"),
                       rs_lisp_symbol_name(rs_car(predication)));
    if (!predicate)
        return RS_NONE;
    int n = 0;
    RsBound tail = rs_dereference(rs_loose(rs_cdr(predication)));
    for (; rs_is_cons(tail.value); tail = rs_dereference(rs_part(tail, 1))) {
        if (G_UNLIKELY(++n > G_MAXUINT16))
            return rs_fail(machine, RS_EVAL_ERROR_ARITY,
                           _("a predication has at most %d arguments"), G_MAXUINT16);
    }
    const char *name = rs_text(predicate->name)->text;
    if (tail.value != RS_NIL) {
        if (!rs_is_cell(tail.value))
            return rs_lisp_type_error(machine,
                                      _("%s needs a list or a variable after the dot, not %s"),
                                      name, tail.value);
        if (predicate->max_args != RS_MANY || n < predicate->min_args)
            return rs_fail(machine, RS_EVAL_ERROR_ARITY,
                           _("a dotted tail can stand only for the &rest arguments of %s"), name);
        return predication;
    }
    if (n != predicate->min_args &&
        !rs_check_arity(machine, machine->span, name, predicate->min_args, predicate->max_args,
                        (size_t)n))
        return RS_NONE;
    return predicate->defaults == RS_NIL ? predication
                                         : with_defaults(machine, predicate, predication, n);
}

RsValue rs_joshua_as_predication(void *joshua, RsValue opaque)
{
    RsHeap *heap = ((RsJoshua *)joshua)->engine->heap;
    const RsFact *fact = rs_fact(opaque);
    RsValue loose = RS_NONE;
    if (fact) {
        RsValue stored = rs_fact_term(heap, fact);
        rs_instantiate(heap, &stored, 1, rs_fact_statement(fact).variables, &loose);
    }
    return loose;
}

static RsValue predication_statement(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                                     size_t n)
{
    RsValue value = rs_substitute(machine->unifier, rs_loose(args[0]));
    if (!rs_is_predication(value))
        value = rs_joshua_as_predication(rs_joshua(machine), value);
    if (value == RS_NONE)
        return rs_lisp_type_error(machine, _("%s needs a predication, not %s"), self->name,
                                  args[0]);
    return rs_cons(machine->heap, rs_car(value), rs_cdr(value));
}

static const RsSpecialForm forms[] = {{"define-predicate", 2, 3, compile_define_predicate}};

static const RsBuiltin builtins[] = {{"predication-statement", 1, 1, predication_statement}};

void rs_joshua_add_predicates(RsJoshua *self)
{
    rs_lisp_add_special_forms(self->lisp, forms, G_N_ELEMENTS(forms));
    rs_lisp_add_builtins(self->lisp, builtins, G_N_ELEMENTS(builtins));
}
