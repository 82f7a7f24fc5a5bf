#include "lang/joshua/trigger.h"

#include "term/compare.h"

static bool reject(RsLowering *lowering, RsSpan span, const char *format, RsValue form)
{
    return rs_joshua_reject(lowering->joshua->machine, span, format, form);
}

/* The user's text on one line. A form that a macro made has only the span of what is around it. */
static const char *text_of(RsLowering *lowering, RsValue form, RsSpan span)
{
    bool written = rs_spans_of(lowering->spans, form, (RsSpan){0}).source != 0;
    g_autofree char *text = written ? rs_sources_excerpt(lowering->joshua->sources, span)
                                    : rs_to_text(form, RS_NONE, RS_SYNTAX_LISP_SOURCE, 400);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++)
        g_strstrip(*line);
    g_autofree char *joined = g_strjoinv(" ", lines);
    return rs_rule_printf(lowering->rule, "%s", joined);
}

static RsVariableId variable_id(RsLowering *lowering, RsValue name)
{
    g_autoptr(GString) text = g_string_new("?");
    if (name != RS_NONE)
        rs_print(text, name, RS_SYNTAX_LISP_SOURCE);
    return rs_rule_intern_variable(lowering->rule, name, text->str);
}

static RsValue canonical_cell(RsLowering *lowering, RsValue cell)
{
    RsValue name = rs_cell(cell)->name;
    if (name == RS_NONE)
        return cell;
    if (!g_hash_table_contains(lowering->cells, rs_object(name)))
        g_hash_table_insert(lowering->cells, rs_object(name), rs_cell(cell));
    return rs_value(g_hash_table_lookup(lowering->cells, rs_object(name)));
}

/* A copy of a term as it would be built, with its predications checked. RS_NONE when unwinding. */
static RsValue build(RsLowering *lowering, RsValue term, RsSpan span)
{
    RsMachine *machine = lowering->joshua->machine;
    if (rs_is_cell(term))
        return canonical_cell(lowering, term);
    if (!rs_is_cons(term) && !rs_is_predication(term))
        return term;
    span = rs_spans_of(lowering->spans, term, span);
    RsValue car = rs_check_depth(machine) ? build(lowering, rs_car(term), span) : RS_NONE;
    RsValue cdr = car == RS_NONE ? RS_NONE : build(lowering, rs_cdr(term), span);
    if (cdr == RS_NONE)
        return RS_NONE;
    if (rs_is_cons(term))
        return rs_cons(machine->heap, car, cdr);
    machine->span = span;
    return rs_joshua_complete(lowering->joshua, rs_predication(machine->heap, car, cdr));
}

/* Lisp code */

static bool collect_name(RsCell *cell, void *names)
{
    if (cell->name != RS_NONE && !g_ptr_array_find(names, rs_object(cell->name), NULL))
        g_ptr_array_add(names, rs_object(cell->name));
    return false;
}

/* In order of first use. */
static GPtrArray *names_in(RsValue form)
{
    GPtrArray *names = g_ptr_array_new();
    rs_find_cell(rs_loose(form), collect_name, names);
    return names;
}

static bool compile(RsLowering *lowering, RsValue form, RsSpan span, const GPtrArray *names,
                    RsRuleCode *code)
{
    RsVariableId *variables = rs_rule_alloc(lowering->rule, names->len * sizeof *variables);
    g_autofree RsValue *parameters = g_new(RsValue, names->len + 1);
    for (guint i = 0; i < names->len; i++) {
        parameters[i] = rs_value(names->pdata[i]);
        variables[i] = variable_id(lowering, parameters[i]);
    }
    const RsFunction *function = rs_lisp_compile_function(
        lowering->joshua->lisp, form, lowering->spans, span, parameters, names->len);
    rs_rule_keep(lowering->rule, rs_value(function));
    *code = (RsRuleCode){function, variables, text_of(lowering, form, span), span};
    return function != NULL;
}

static bool has_variable(const RsRule *rule, RsValue name)
{
    for (RsVariableId id = 1; id <= rs_rule_n_variables(rule); id++) {
        if (rs_rule_variable(rule, id)->name == name)
            return true;
    }
    return false;
}

bool rs_lower_code(RsLowering *lowering, RsValue form, RsSpan span, RsRuleCode *code)
{
    g_autoptr(GPtrArray) names = names_in(form);
    for (guint i = names->len; i-- > 0;) {
        if (!has_variable(lowering->rule, rs_value(names->pdata[i])))
            g_ptr_array_remove_index(names, i);
    }
    return compile(lowering, form, span, names, code);
}

static bool mentions_succeed(RsMachine *machine, RsValue form)
{
    for (; rs_is_cons(form) && rs_check_depth(machine); form = rs_cdr(form)) {
        if (mentions_succeed(machine, rs_car(form)))
            return true;
    }
    return rs_is_named(form, "SUCCEED");
}

/* Forward triggers */

static bool lower(RsLowering *lowering, RsValue form, RsSpan span, bool negated,
                  RsCondition *condition);

static bool lower_procedure(RsLowering *lowering, RsValue form, bool negated,
                            RsCondition *condition)
{
    RsMachine *machine = lowering->joshua->machine;
    if (rs_is_cons(form) && rs_is_named(rs_car(form), "QUASIQUOTE"))
        return reject(lowering, condition->span, "a trigger cannot be backquoted: %s", form);
    if (form == lowering->joshua->predicates->support)
        return reject(lowering, condition->span, "%s must follow a pattern, inside an and", form);
    bool generates = mentions_succeed(machine, form);
    if (machine->unwind)
        return false;
    if (negated && generates)
        return reject(lowering, condition->span, "%s calls succeed, so it cannot be negated", form);
    if (negated) {
        RsLisp *lisp = lowering->joshua->lisp;
        RsValue attempt[] = {rs_lisp_symbol(lisp, "with-unification"), form};
        RsValue denial[] = {rs_lisp_symbol(lisp, "not"),
                            rs_list(machine->heap, attempt, 2, RS_NIL)};
        form = rs_list(machine->heap, denial, 2, RS_NIL);
    }
    g_autoptr(GPtrArray) names = names_in(form);
    condition->kind = generates ? RS_CONDITION_GENERATOR : RS_CONDITION_FILTER;
    if (!compile(lowering, form, condition->span, names, &condition->code))
        return false;
    condition->code.text = condition->text;
    return true;
}

/* What is never stored cannot be matched, so it is asked: (ask* QUERY (succeed)). */
static bool lower_query(RsLowering *lowering, RsValue query, bool negated, RsCondition *condition)
{
    RsLisp *lisp = lowering->joshua->lisp;
    RsHeap *heap = lowering->joshua->engine->heap;
    if (negated)
        query = rs_predication(heap, rs_lisp_symbol(lisp, "not"), rs_cons(heap, query, RS_NIL));
    RsValue ask[] = {rs_lisp_symbol(lisp, "ask*"), query,
                     rs_cons(heap, rs_lisp_symbol(lisp, "succeed"), RS_NIL)};
    return lower_procedure(lowering, rs_list(heap, ask, G_N_ELEMENTS(ask), RS_NIL), false,
                           condition);
}

static bool store(RsLowering *lowering, const RsBound *terms, size_t n, RsValue *stored,
                  RsVariables *variables)
{
    RsMachine *machine = lowering->joshua->machine;
    if (rs_unified_values(machine->unifier, terms, n, stored, variables) != RS_COPY_DONE)
        return reject(lowering, lowering->rule->span, "%s cannot be part of a rule",
                      terms[0].value);
    for (size_t i = 0; i < n; i++)
        rs_rule_keep(lowering->rule, stored[i]);
    rs_rule_keep(lowering->rule, variables->names);
    return true;
}

static bool lower_pattern(RsLowering *lowering, RsValue form, const RsPredicate *predicate,
                          bool negated, RsCondition *condition)
{
    RsPattern *pattern = &condition->pattern;
    RsBound term = rs_loose(build(lowering, form, condition->span));
    RsVariables variables;
    if (term.value == RS_NONE || !store(lowering, &term, 1, &pattern->term, &variables))
        return false;
    RsVariableId *ids = rs_rule_alloc(lowering->rule, variables.n_variables * sizeof *ids);
    for (uint32_t i = 0; i < variables.n_variables; i++)
        ids[i] = variable_id(lowering, rs_vector(variables.names)->items[i]);
    condition->kind = RS_CONDITION_PATTERN;
    pattern->relation = predicate ? predicate->relation : NULL;
    pattern->wants_false = negated;
    pattern->variables = ids;
    pattern->n_variables = variables.n_variables;
    lowering->n_patterns++;
    return true;
}

static size_t length_of(RsValue list)
{
    size_t n = 0;
    for (; rs_is_cons(list); list = rs_cdr(list))
        n++;
    return n;
}

static bool lower_parts(RsLowering *lowering, RsValue form, bool negated, RsCondition *condition)
{
    RsValue list = rs_cdr(form);
    RsCondition *children = rs_rule_alloc(lowering->rule, length_of(list) * sizeof *children);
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
            return reject(lowering, span, "%s needs a variable after it", rs_car(list));
        list = rs_cdr(list);
        child[-1].pattern.fact_variable = variable_id(lowering, rs_cell(rs_car(list))->name);
    }
    condition->children = children;
    condition->n_children = (uint32_t)(child - children);
    return (list == RS_NIL && child > children) ||
           reject(lowering, condition->span, "%s needs a list of conditions", form);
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

/* NULL when unwinding, and also for a variable name. A connective's arguments are counted here. */
static const RsPredicate *predicate_of(RsLowering *lowering, RsValue form, RsSpan span)
{
    RsJoshua *joshua = lowering->joshua;
    joshua->machine->span = span;
    if (rs_is_cell(rs_car(form)) || !rs_check_depth(joshua->machine) ||
        rs_joshua_complete(joshua, form) == RS_NONE)
        return NULL;
    return rs_predicates_find(joshua->predicates, rs_car(form));
}

static bool lower(RsLowering *lowering, RsValue form, RsSpan span, bool negated,
                  RsCondition *condition)
{
    condition->span = span;
    condition->text = text_of(lowering, form, span);
    if (negated)
        condition->text = rs_rule_printf(lowering->rule, "[not %s]", condition->text);
    if (!rs_is_predication(form))
        return lower_procedure(lowering, form, negated, condition);
    const RsPredicate *predicate = predicate_of(lowering, form, span);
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
           reject(lowering, span, "a forward rule needs at least one pattern, and %s has none",
                  trigger);
}

/* Backward rules. These give RS_NONE when unwinding. */

static RsValue lower_lisp_goal(RsLowering *lowering, RsValue form, RsSpan span)
{
    RsHeap *heap = lowering->joshua->engine->heap;
    if (form == lowering->joshua->machine->true_value)
        return rs_predication(heap, rs_lisp_symbol(lowering->joshua->lisp, "and"), RS_NIL);
    g_autoptr(GPtrArray) names = names_in(form);
    RsRuleCode code;
    if (!compile(lowering, form, span, names, &code))
        return RS_NONE;
    RsValue arguments = RS_NIL;
    for (guint i = names->len; i-- > 0;) {
        RsValue cell = canonical_cell(lowering, rs_cell_new(heap, rs_value(names->pdata[i])));
        arguments = rs_cons(heap, cell, arguments);
    }
    RsValue front[] = {rs_value(code.function), rs_string(heap, code.text, -1)};
    return rs_list(heap, front, 2, arguments);
}

static RsValue lower_goal(RsLowering *lowering, RsValue form, RsSpan span)
{
    RsJoshua *joshua = lowering->joshua;
    if (rs_is_cell(form) || form == joshua->predicates->support)
        return build(lowering, form, span);
    if (!rs_is_predication(form))
        return lower_lisp_goal(lowering, form, span);
    const RsPredicate *predicate = predicate_of(lowering, form, span);
    if (joshua->machine->unwind)
        return RS_NONE;
    if (!predicate || predicate->kind == RS_PREDICATE_STORED ||
        (predicate->kind >= RS_PREDICATE_UNIFY && predicate->kind != RS_PREDICATE_FREEZE))
        return build(lowering, form, span);
    g_autofree RsValue *parts = g_new(RsValue, length_of(rs_cdr(form)) + 1);
    size_t n = 0;
    RsValue list = rs_cdr(form);
    for (; rs_is_cons(list); list = rs_cdr(list), n++) {
        bool is_data = predicate->kind == RS_PREDICATE_FREEZE && n == 0;
        parts[n] = (is_data ? build : lower_goal)(lowering, rs_car(list),
                                                  rs_spans_of_car(lowering->spans, list, span));
        if (parts[n] == RS_NONE)
            return RS_NONE;
    }
    RsHeap *heap = joshua->engine->heap;
    return rs_predication(heap, predicate->name,
                          rs_list(heap, parts, n, build(lowering, list, span)));
}

bool rs_lower_backward(RsLowering *lowering, RsValue head, RsSpan head_span, RsValue goals,
                       RsSpan goals_span)
{
    RsClaim claim = {0};
    RsValue built = build(lowering, head, head_span);
    if (built == RS_NONE ||
        (rs_is_predication(built) &&
         !rs_joshua_claim(lowering->joshua, "defrule", rs_loose(built), &claim)))
        return false;
    if (!claim.predicate || !claim.predicate->relation || claim.fact)
        return reject(lowering, head_span,
                      "a backward rule concludes one predication, or its not, and %s is neither",
                      head);
    RsBound terms[] = {claim.term, rs_loose(lower_goal(lowering, goals, goals_span))};
    RsValue stored[2];
    RsVariables variables;
    if (terms[1].value == RS_NONE || !store(lowering, terms, 2, stored, &variables))
        return false;
    RsBackwardRule backward = {lowering->rule, claim.predicate, stored[0],
                               stored[1],      variables,       claim.truth == RS_TRUTH_FALSE};
    lowering->rule->data = rs_rule_copy(lowering->rule, &backward, sizeof backward);
    lowering->rule->condition.text = text_of(lowering, goals, goals_span);
    lowering->rule->condition.span = goals_span;
    return true;
}
