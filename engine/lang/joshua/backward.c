/* A backward rule, lowered to terms. What gives a term gives RS_NONE when unwinding. */
#include "config.h"

#include "lang/joshua/lowering.h"

#include <glib/gi18n-lib.h>

static RsValue lower_goal(RsLowering *lowering, RsValue form, RsSpan span)
{
    RsJoshua *joshua = lowering->joshua;
    RsHeap *heap = joshua->engine->heap;
    if (rs_is_cell(form) || form == joshua->predicates->support)
        return rs_lower_term(lowering, form, span);
    if (form == joshua->machine->true_value)
        return rs_predication(heap, rs_lisp_symbol(joshua->lisp, "and"), RS_NIL);
    if (!rs_is_predication(form))
        return rs_lower_lisp_goal(lowering, form, span);
    const RsPredicate *predicate = rs_lower_predicate(lowering, form, span);
    if (joshua->machine->unwind)
        return RS_NONE;
    if (!predicate || predicate->kind == RS_PREDICATE_STORED ||
        (predicate->kind >= RS_PREDICATE_UNIFY && predicate->kind != RS_PREDICATE_FREEZE))
        return rs_lower_term(lowering, form, span);
    RsListBuilder parts = {heap, RS_NIL};
    RsValue list = rs_cdr(form);
    for (; rs_is_cons(list); list = rs_cdr(list)) {
        bool is_data = predicate->kind == RS_PREDICATE_FREEZE && list == rs_cdr(form);
        RsValue part = (is_data ? rs_lower_term : lower_goal)(
            lowering, rs_car(list), rs_spans_of_car(lowering->spans, list, span));
        if (part == RS_NONE)
            return RS_NONE;
        rs_list_add(&parts, part);
    }
    rs_list_end_with(&parts, rs_lower_term(lowering, list, span));
    return rs_predication(heap, predicate->name, parts.list);
}

bool rs_lower_backward(RsLowering *lowering, RsValue head, RsSpan head_span, RsValue goals,
                       RsSpan goals_span)
{
    RsClaim claim = {0};
    if (rs_lisp_is_prefixed(head, "quasiquote"))
        return rs_fail_at(lowering->joshua->machine, head_span, RS_EVAL_ERROR_SYNTAX,
                          _("a backward rule's conclusion cannot be backquoted; put a variable in "
                            "it, and unify that among the goals"));
    RsValue built = rs_lower_term(lowering, head, head_span);
    if (built == RS_NONE ||
        (rs_is_predication(built) &&
         !rs_joshua_claim(lowering->joshua, "defrule", rs_loose(built), &claim)))
        return false;
    if (!claim.predicate || !claim.predicate->relation || claim.fact)
        return rs_lower_reject(
            lowering, head_span,
            _("a backward rule concludes one predication, or its not, and %s is neither"), head);
    RsBound terms[] = {claim.term, rs_loose(lower_goal(lowering, goals, goals_span))};
    RsValue stored[2];
    RsVariables variables;
    if (terms[1].value == RS_NONE || !rs_lower_store(lowering, terms, 2, stored, &variables))
        return false;
    RsBackwardRule backward = {lowering->rule, claim.predicate, stored[0],
                               stored[1],      variables,       claim.truth == RS_TRUTH_FALSE};
    lowering->rule->data = rs_rule_copy(lowering->rule, &backward, sizeof backward);
    lowering->rule->condition.text = rs_lower_text(lowering, goals, goals_span);
    lowering->rule->condition.span = goals_span;
    return true;
}
