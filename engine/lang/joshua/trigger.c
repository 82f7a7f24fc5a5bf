/* The `if` part of a forward rule, lowered to the rule form. */
#include "config.h"

#include "lang/joshua/lowering.h"

#include <glib/gi18n-lib.h>

static bool mentions_succeed(RsMachine *machine, RsValue form)
{
    for (; rs_is_cons(form) && rs_check_depth(machine) && rs_poll(machine); form = rs_cdr(form)) {
        if (mentions_succeed(machine, rs_car(form)))
            return true;
    }
    return rs_lisp_is(form, "succeed");
}

static bool lower(RsLowering *lowering, RsValue form, RsSpan span, bool negated,
                  RsCondition *condition);

static bool lower_procedure(RsLowering *lowering, RsValue form, bool negated,
                            RsCondition *condition)
{
    RsMachine *machine = lowering->joshua->machine;
    if (rs_lisp_is_call(form, "quasiquote"))
        return rs_lower_reject(lowering, condition->span, _("a trigger cannot be backquoted: %s"),
                               form);
    if (form == lowering->joshua->predicates->support)
        return rs_lower_reject(lowering, condition->span,
                               _("%s must follow a pattern, inside an and"), form);
    bool generates = mentions_succeed(machine, form);
    if (machine->unwind)
        return false;
    if (negated && generates)
        return rs_lower_reject(lowering, condition->span,
                               _("%s calls succeed, so it cannot be negated"), form);
    if (negated) {
        RsLisp *lisp = lowering->joshua->lisp;
        RsValue attempt[] = {rs_lisp_symbol(lisp, "with-unification"), form};
        RsValue denial[] = {rs_lisp_symbol(lisp, "not"),
                            rs_list(machine->heap, attempt, 2, RS_NIL)};
        form = rs_list(machine->heap, denial, 2, RS_NIL);
    }
    condition->kind = generates ? RS_CONDITION_GENERATOR : RS_CONDITION_FILTER;
    if (!rs_lower_condition(lowering, form, condition->span, &condition->code))
        return false;
    condition->code.text = condition->text;
    return true;
}

/* What is never stored cannot be matched, so it is asked. */
static bool lower_query(RsLowering *lowering, RsValue query, bool negated, RsCondition *condition)
{
    RsLisp *lisp = lowering->joshua->lisp;
    RsHeap *heap = lowering->joshua->engine->heap;
    if (negated)
        query = rs_predication(heap, rs_lisp_symbol(lisp, "not"), rs_cons(heap, query, RS_NIL));
    return lower_procedure(lowering, rs_lower_asking(lowering, query), false, condition);
}

static bool lower_pattern(RsLowering *lowering, RsValue form, const RsPredicate *predicate,
                          bool negated, RsCondition *condition)
{
    RsPattern *pattern = &condition->pattern;
    RsBound term = rs_loose(rs_lower_term(lowering, form, condition->span));
    RsVariables variables;
    if (term.value == RS_NONE || !rs_lower_store(lowering, &term, 1, &pattern->term, &variables))
        return false;
    RsVariableId *ids = rs_rule_alloc(lowering->rule, variables.n_variables * sizeof *ids);
    for (uint32_t i = 0; i < variables.n_variables; i++)
        ids[i] = rs_lower_variable(lowering, rs_vector(variables.names)->items[i]);
    condition->kind = RS_CONDITION_PATTERN;
    pattern->relation = predicate ? predicate->relation : NULL;
    pattern->wants_false = negated;
    pattern->variables = ids;
    pattern->n_variables = variables.n_variables;
    lowering->n_patterns++;
    return true;
}

static bool lower_parts(RsLowering *lowering, RsValue form, bool negated, RsCondition *condition)
{
    RsValue list = rs_cdr(form);
    gssize length = rs_lisp_length(list);
    if (length <= 0)
        return rs_lower_reject(lowering, condition->span, _("%s needs a list of conditions"), form);
    RsCondition *children = rs_rule_alloc(lowering->rule, (size_t)length * sizeof *children);
    RsCondition *child = children;
    for (; rs_is_cons(list); list = rs_cdr(list)) {
        RsSpan span = rs_spans_of_car(lowering->spans, list, condition->span);
        bool is_support = rs_car(list) == lowering->joshua->predicates->support &&
                          child > children && child[-1].kind == RS_CONDITION_PATTERN;
        if (!is_support) {
            if (!lower(lowering, rs_car(list), span, negated, child++))
                return false;
            continue;
        }
        if (!rs_is_cons(rs_cdr(list)) || !rs_is_cell(rs_car(rs_cdr(list))))
            return rs_lower_reject(lowering, span, _("%s needs a variable after it"), rs_car(list));
        list = rs_cdr(list);
        child[-1].pattern.fact_variable = rs_lower_variable(lowering, rs_cell(rs_car(list))->name);
    }
    condition->children = children;
    condition->n_children = (uint32_t)(child - children);
    return true;
}

static bool lower_known(RsLowering *lowering, RsValue form, RsCondition *condition)
{
    RsCondition *children = rs_rule_alloc(lowering->rule, 2 * sizeof *children);
    RsSpan span = rs_spans_of_car(lowering->spans, rs_cdr(form), condition->span);
    condition->kind = RS_CONDITION_OR;
    condition->children = children;
    condition->n_children = 2;
    return lower(lowering, rs_car(rs_cdr(form)), span, false, &children[0]) &&
           lower(lowering, rs_car(rs_cdr(form)), span, true, &children[1]);
}

static bool lower(RsLowering *lowering, RsValue form, RsSpan span, bool negated,
                  RsCondition *condition)
{
    condition->span = span;
    condition->text = rs_lower_text(lowering, form, span);
    if (negated)
        condition->text = rs_rule_printf(lowering->rule, "[not %s]", condition->text);
    if (!rs_is_predication(form))
        return lower_procedure(lowering, form, negated, condition);
    const RsPredicate *predicate = rs_lower_predicate(lowering, form, span);
    if (lowering->joshua->machine->unwind)
        return false;
    RsPredicateKind kind = predicate ? predicate->kind : RS_PREDICATE_STORED;
    if (kind == RS_PREDICATE_STORED)
        return lower_pattern(lowering, form, predicate, negated, condition);
    if (kind == RS_PREDICATE_NOT) {
        RsSpan inner = rs_spans_of_car(lowering->spans, rs_cdr(form), span);
        bool lowered = lower(lowering, rs_car(rs_cdr(form)), inner, !negated, condition);
        condition->span = span;
        return lowered;
    }
    if (kind == RS_PREDICATE_KNOWN && !negated)
        return lower_known(lowering, form, condition);
    if (kind > RS_PREDICATE_OR)
        return lower_query(lowering, form, negated, condition);
    condition->kind = (kind == RS_PREDICATE_OR) != negated ? RS_CONDITION_OR : RS_CONDITION_AND;
    return lower_parts(lowering, form, negated, condition);
}

bool rs_lower_trigger(RsLowering *lowering, RsValue trigger, RsSpan span)
{
    RsCondition *only = rs_rule_alloc(lowering->rule, sizeof *only);
    if (!lower(lowering, trigger, span, false, only))
        return false;
    RsCondition whole = {RS_CONDITION_AND, .children = only, .n_children = 1, .text = only->text,
                         .span = span};
    lowering->rule->condition = only->kind == RS_CONDITION_AND ? *only : whole;
    return lowering->n_patterns > 0 ||
           rs_lower_reject(
               lowering, span,
               _("a forward rule needs at least one pattern in square brackets, and %s has none"),
               trigger);
}
