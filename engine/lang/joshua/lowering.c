#include "config.h"

#include "lang/joshua/lowering.h"

#include "term/compare.h"

#include <glib/gi18n-lib.h>

bool rs_lower_reject(RsLowering *lowering, RsSpan span, const char *format, RsValue form)
{
    return rs_joshua_reject(lowering->joshua->machine, span, format, form);
}

const char *rs_lower_text(RsLowering *lowering, RsValue form, RsSpan span)
{
    /* A form that a macro made has only the span of what is around it. */
    bool written = rs_spans_of(lowering->spans, form, (RsSpan){0}).source != 0;
    g_autofree char *text = written ? rs_sources_excerpt(lowering->joshua->sources, span)
                                    : rs_to_text(form, RS_NONE, RS_SYNTAX_LISP_SOURCE, 400);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++)
        g_strstrip(*line);
    g_autofree char *joined = g_strjoinv(" ", lines);
    return rs_rule_printf(lowering->rule, "%s", joined);
}

RsVariableId rs_lower_variable(RsLowering *lowering, RsValue name)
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

RsValue rs_lower_term(RsLowering *lowering, RsValue term, RsSpan span)
{
    RsMachine *machine = lowering->joshua->machine;
    if (rs_is_cell(term))
        return canonical_cell(lowering, term);
    if (!rs_is_cons(term) && !rs_is_predication(term))
        return term;
    span = rs_spans_of(lowering->spans, term, span);
    RsValue car = rs_check_depth(machine) && rs_poll(machine)
                      ? rs_lower_term(lowering, rs_car(term), span)
                      : RS_NONE;
    RsValue cdr = car == RS_NONE ? RS_NONE : rs_lower_term(lowering, rs_cdr(term), span);
    if (cdr == RS_NONE)
        return RS_NONE;
    if (rs_is_cons(term))
        return rs_cons(machine->heap, car, cdr);
    machine->span = span;
    return rs_joshua_complete(lowering->joshua, rs_predication(machine->heap, car, cdr));
}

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
        variables[i] = rs_lower_variable(lowering, parameters[i]);
    }
    const RsFunction *function =
        rs_lisp_compile_function(lowering->joshua->lisp, form, lowering->spans, span,
                                 lowering->environment, parameters, names->len);
    rs_rule_keep(lowering->rule, rs_value(function));
    *code = (RsRuleCode){function, variables, rs_lower_text(lowering, form, span), span};
    return function != NULL;
}

/* (not [p ?x]) looks like a condition, but a predication is never NIL. */
static void warn_of_lisp_connective(RsLowering *lowering, RsValue form, RsSpan span)
{
    if (lowering->joshua->checking || !rs_is_predication(rs_second(form)) ||
        !(rs_lisp_is_call(form, "not") || rs_lisp_is_call(form, "and") ||
          rs_lisp_is_call(form, "or")))
        return;
    g_autofree char *name = g_ascii_strdown(rs_text(rs_car(form))->text, -1);
    g_autofree char *message =
        g_strdup_printf(_("in parentheses this is Lisp, where a predication is only a value and "
                          "always counts as true; write [%s ...]"),
                        name);
    rs_machine_report(lowering->joshua->machine, span, message, true);
}

bool rs_lower_condition(RsLowering *lowering, RsValue form, RsSpan span, RsRuleCode *code)
{
    g_autoptr(GPtrArray) names = names_in(form);
    warn_of_lisp_connective(lowering, form, span);
    return compile(lowering, form, span, names, code);
}

RsValue rs_lower_lisp_goal(RsLowering *lowering, RsValue form, RsSpan span)
{
    RsHeap *heap = lowering->joshua->engine->heap;
    g_autoptr(GPtrArray) names = names_in(form);
    RsRuleCode code;
    warn_of_lisp_connective(lowering, form, span);
    /* A backquoted predication is built when it is reached, and then asked. */
    bool is_query = rs_lisp_is_prefixed(form, "quasiquote") && rs_is_predication(rs_second(form));
    if (!compile(lowering, is_query ? rs_lower_asking(lowering, form) : form, span, names, &code))
        return RS_NONE;
    RsValue arguments = RS_NIL;
    for (guint i = names->len; i-- > 0;) {
        RsValue cell = canonical_cell(lowering, rs_cell_new(heap, rs_value(names->pdata[i])));
        arguments = rs_cons(heap, cell, arguments);
    }
    RsValue front[] = {rs_value(code.function),
                       rs_string(heap, rs_lower_text(lowering, form, span), -1)};
    return rs_list(heap, front, 2, arguments);
}

RsValue rs_lower_asking(RsLowering *lowering, RsValue query)
{
    RsLisp *lisp = lowering->joshua->lisp;
    RsHeap *heap = lowering->joshua->engine->heap;
    RsValue ask[] = {rs_lisp_symbol(lisp, "ask*"), query,
                     rs_cons(heap, rs_lisp_symbol(lisp, "succeed"), RS_NIL)};
    return rs_list(heap, ask, G_N_ELEMENTS(ask), RS_NIL);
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

bool rs_lower_store(RsLowering *lowering, const RsBound *terms, size_t n, RsValue *stored,
                    RsVariables *variables)
{
    RsMachine *machine = lowering->joshua->machine;
    if (rs_unified_values(machine->unifier, terms, n, stored, variables) != RS_COPY_DONE)
        return rs_lower_reject(lowering, lowering->rule->span, _("%s cannot be part of a rule"),
                               terms[0].value);
    for (size_t i = 0; i < n; i++)
        rs_rule_keep(lowering->rule, stored[i]);
    rs_rule_keep(lowering->rule, variables->names);
    return true;
}

const RsPredicate *rs_lower_predicate(RsLowering *lowering, RsValue form, RsSpan span)
{
    RsJoshua *joshua = lowering->joshua;
    joshua->machine->span = span;
    if (rs_is_cell(rs_car(form)) || !rs_check_depth(joshua->machine) ||
        rs_joshua_complete(joshua, form) == RS_NONE)
        return NULL;
    return rs_predicates_find(joshua->predicates, rs_car(form));
}
