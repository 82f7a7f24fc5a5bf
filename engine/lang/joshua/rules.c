/* defrule and undefrule. A rule is lowered when its defrule runs, once its predicates exist. */
#include "config.h"

#include "lang/joshua/lowering.h"

#include "infer/fire.h"

#include <glib/gi18n-lib.h>

/* A special form that no program can write by accident, since its name has spaces. */
#define ACTION "the action of a rule"

typedef struct {
    RsValue form;
    RsSpan span;
} Part;

typedef struct {
    bool backward;
    bool semi_unification;
    Part importance;
    Part trigger;
    Part action;
} Parts;

static bool read_options(RsLowering *lowering, RsValue options, Parts *parts)
{
    RsMachine *machine = lowering->joshua->machine;
    RsSpan whole = rs_spans_of(lowering->spans, options, lowering->rule->span);
    parts->backward = rs_lisp_is_call(options, ":backward");
    if (!parts->backward && !(rs_lisp_is_call(options, ":forward")))
        return rs_joshua_reject(machine, whole,
                                _("a rule's name is followed by (:forward) or (:backward), not %s"),
                                options);
    for (RsValue list = rs_cdr(options); list != RS_NIL; list = rs_cdr(rs_cdr(list))) {
        if (!rs_is_cons(list) || !rs_is_cons(rs_cdr(list)))
            return rs_joshua_reject(machine, whole, _("each option in %s needs a value"), options);
        RsValue option = rs_car(list);
        Part value = {rs_car(rs_cdr(list)), rs_spans_of_car(lowering->spans, rs_cdr(list), whole)};
        if (rs_lisp_is(option, ":importance"))
            parts->importance = value.form == RS_NIL ? (Part){0} : value;
        else if (rs_lisp_is(option, ":semi-unification") && !parts->backward)
            parts->semi_unification = value.form != RS_NIL;
        else if (!rs_lisp_is(option, ":documentation"))
            return rs_joshua_reject(machine, rs_spans_of_car(lowering->spans, list, whole),
                                    _("%s is not an option of this kind of rule"), option);
    }
    return true;
}

static bool read_if_then(RsLowering *lowering, RsValue list, Parts *parts)
{
    RsMachine *machine = lowering->joshua->machine;
    for (; list != RS_NIL; list = rs_cdr(rs_cdr(list))) {
        RsValue word = rs_car(list);
        RsSpan span = rs_spans_of_car(lowering->spans, list, lowering->rule->span);
        Part *part = NULL;
        if (rs_lisp_is(word, "if") || rs_lisp_is(word, ":if"))
            part = &parts->trigger;
        else if (rs_lisp_is(word, "then") || rs_lisp_is(word, ":then"))
            part = &parts->action;
        if (!part || part->form != RS_NONE)
            return rs_joshua_reject(machine, span,
                                    _("%s is out of place: a rule has one form after if and one "
                                      "after then, so join several with [and ...]"),
                                    word);
        if (rs_cdr(list) == RS_NIL)
            return rs_joshua_reject(machine, span, _("%s needs a form after it"), word);
        *part = (Part){rs_car(rs_cdr(list)), rs_spans_of_car(lowering->spans, rs_cdr(list), span)};
    }
    if (parts->trigger.form != RS_NONE && parts->action.form != RS_NONE)
        return true;
    rs_fail_at(machine, lowering->rule->span, RS_EVAL_ERROR_SYNTAX,
               parts->trigger.form == RS_NONE ? _("rule %s has no if part")
                                              : _("rule %s has no then part"),
               lowering->rule->name);
    return false;
}

static bool lower_importance(RsLowering *lowering, const Parts *parts)
{
    RsRule *rule = lowering->rule;
    RsValue importance = parts->importance.form;
    rule->immediate = importance == RS_NONE;
    if (rule->immediate)
        return true;
    if (!rs_lisp_is_number(importance)) {
        if (!parts->backward || lowering->joshua->checking)
            return rs_lower_code(lowering, importance, parts->importance.span,
                                 &rule->salience_code);
        const RsFunction *function =
            rs_lisp_compile_function(lowering->joshua->lisp, importance, lowering->spans,
                                     parts->importance.span, lowering->environment, NULL, 0);
        importance = function ? rs_call(lowering->joshua->machine, function, NULL, 0) : RS_NONE;
    }
    if (importance == RS_NONE)
        return false;
    if (!rs_lisp_is_number(importance))
        return rs_joshua_reject(lowering->joshua->machine, parts->importance.span,
                                _("an importance must be a number, not %s"), importance);
    rule->salience = rs_number_value(importance);
    return true;
}

static bool lower_rule(RsLowering *lowering, RsValue form)
{
    RsRule *rule = lowering->rule;
    Parts parts = {0};
    if (!read_options(lowering, rs_car(form), &parts) ||
        !read_if_then(lowering, rs_cdr(form), &parts))
        return false;
    if (parts.backward)
        return rs_lower_backward(lowering, parts.action.form, parts.action.span, parts.trigger.form,
                                 parts.trigger.span) &&
               lower_importance(lowering, &parts);
    rule->unbound_are_cells = true;
    rule->promises_ground = parts.semi_unification;
    RsValue body[] = {rs_lisp_symbol(lowering->joshua->lisp, ACTION), parts.action.form};
    return rs_lower_trigger(lowering, parts.trigger.form, parts.trigger.span) &&
           lower_importance(lowering, &parts) &&
           rs_lower_code(lowering, rs_list(rule->heap, body, 2, RS_NIL), parts.action.span,
                         &rule->body);
}

static bool may_change_rules(RsJoshua *self)
{
    if (self->engine->network->busy)
        rs_fail(self->machine, RS_EVAL_ERROR_PROGRAM,
                _("a rule's condition cannot change the rules"));
    return !self->engine->network->busy;
}

static bool remove_rule(RsJoshua *self, RsRule *rule)
{
    g_hash_table_remove(self->rules, g_hash_table_lookup(self->rule_names, rule));
    if (rule->data)
        rs_backward_rule_unlink(rule->data);
    return rs_engine_remove_rule(self->engine, rule);
}

/* Takes the rule. */
static bool install(RsJoshua *self, RsValue name, RsRule *rule)
{
    RsRule *old = g_hash_table_lookup(self->rules, rs_object(rs_rule_keep(rule, name)));
    bool added = true;
    bool succeeded = true;
    if (old && (old->data || rule->data))
        succeeded = remove_rule(self, g_steal_pointer(&old));
    if (rule->data) {
        rs_engine_register_rule(self->engine, rule);
        rs_backward_rule_link(rule->data);
    } else {
        succeeded = rs_engine_add_rule(self->engine, rule, old, &added) && succeeded;
    }
    if (added) {
        g_hash_table_insert(self->rules, rs_object(name), rule);
        g_hash_table_insert(self->rule_names, rule, rs_object(name));
    }
    return succeeded && rs_fire_settle(self->engine);
}

static RsValue run_defrule(const RsExpr *expr, RsMachine *machine, RsValue *frame)
{
    RsJoshua *self = rs_joshua(machine);
    RsValue name = rs_car(expr->value);
    g_autofree char *written = rs_to_text(name, RS_NONE, RS_SYNTAX_LISP_SOURCE, 0);
    g_autoptr(RsRule) rule = rs_rule_new(machine->heap, written, expr->span);
    g_autoptr(GHashTable) cells = g_hash_table_new(NULL, NULL);
    RsLowering lowering = {self, rule, expr->data, rs_eval(expr->operands[0], machine, frame),
                           cells};
    machine->span = expr->span;
    if (!may_change_rules(self) || !lower_rule(&lowering, rs_cdr(expr->value)) ||
        (!self->checking && !install(self, name, g_steal_pointer(&rule))))
        return RS_NONE;
    machine->values = RS_NONE;
    return name;
}

static RsExpr *compile_defrule(RsCompiler *compiler, RsValue form)
{
    RsJoshua *self = rs_joshua(rs_compiler_machine(compiler));
    const RsSpans *spans = rs_compiler_spans(compiler);
    if (!rs_is_object_of(rs_car(rs_cdr(form)), RS_KIND_SYMBOL))
        return rs_compile_error(compiler, form, _("a rule's name must be a symbol"));
    if (!rs_lisp_check_finite(self->machine, form))
        return NULL;
    if (spans && !g_hash_table_contains(self->kept_spans, spans))
        g_hash_table_add(self->kept_spans, (RsSpans *)spans);
    RsExpr *environment = rs_compile_environment(compiler);
    RsExpr *expr = rs_expr_special(rs_compiler_code(compiler), rs_compiler_span(compiler),
                                   run_defrule, rs_cdr(form), &environment, 1);
    expr->data = spans;
    return expr;
}

static RsValue undefrule(RsMachine *machine, const RsBuiltin *row, const RsValue *args, size_t n)
{
    RsJoshua *self = rs_joshua(machine);
    if (!rs_is_object_of(args[0], RS_KIND_SYMBOL))
        return rs_lisp_type_error(machine, _("%s needs a rule's name, not %s"), row->name, args[0]);
    RsRule *rule = g_hash_table_lookup(self->rules, rs_object(args[0]));
    if (!rule)
        return RS_NIL;
    return may_change_rules(self) && remove_rule(self, rule) ? args[0] : RS_NONE;
}

bool rs_joshua_remove_rules(RsJoshua *self)
{
    const GPtrArray *rules = self->engine->network->rules;
    for (guint id = 1; id < rules->len; id++) {
        RsRule *rule = rules->pdata[id];
        if (!rule->removed && !remove_rule(self, rule))
            return false;
    }
    return true;
}

static const RsSpecialForm forms[] = {
    {"defrule", 2, RS_MANY, compile_defrule},
    {ACTION, 1, 1, rs_joshua_compile_action},
};

static const RsBuiltin builtins[] = {{"undefrule", 1, 1, undefrule}};

void rs_joshua_add_rules(RsJoshua *self)
{
    rs_lisp_add_special_forms(self->lisp, forms, G_N_ELEMENTS(forms));
    rs_lisp_add_builtins(self->lisp, builtins, G_N_ELEMENTS(builtins));
}
