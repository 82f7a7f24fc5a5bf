#include "config.h"

#include "lang/clips/conditions.h"

#include "lang/clips/domains.h"

#include <glib/gi18n-lib.h>

#define MAX_GROUP_DEPTH 200

static RsClipsBinding *find_in(const GArray *bindings, RsValue name)
{
    for (guint i = 0; i < bindings->len; i++) {
        RsClipsBinding *binding = &g_array_index(bindings, RsClipsBinding, i);
        if (binding->name == name)
            return binding;
    }
    return NULL;
}

RsClipsBinding *rs_clips_find_binding(const RsClipsLhs *lhs, RsValue name)
{
    return find_in(lhs->bindings, name);
}

RsClipsBinding *rs_clips_bind(RsClipsLhs *lhs, const RsClipsForm *variable)
{
    RsValue name = variable->token.value;
    bool is_multifield = variable->token.kind == RS_CLIPS_MULTI_VARIABLE;
    RsClipsBinding *binding = rs_clips_find_binding(lhs, name);
    if (binding == NULL && rs_rule_n_variables(lhs->rule) >= RS_CLIPS_MAX_VARIABLES)
        return rs_clips_too_many_variables(lhs->clips, variable);
    if (binding == NULL) {
        RsVariableId id =
            rs_rule_intern_variable(lhs->rule, name, rs_clips_rule_text(lhs->rule, variable, 1));
        RsClipsBinding added = {name,
                                id,
                                true,
                                is_multifield,
                                rs_clips_domain_of_types(RS_CLIPS_TYPE_ANY),
                                is_multifield ? RS_CLIPS_TYPE_MULTIFIELD : RS_CLIPS_TYPE_FIELD};
        g_array_append_val(lhs->bindings, added);
        return &g_array_index(lhs->bindings, RsClipsBinding, lhs->bindings->len - 1);
    }
    if (binding->is_multifield != is_multifield)
        return rs_clips_reject(
            lhs->clips, variable,
            _("the variable ?%s is used for both a single field and a multifield"),
            rs_clips_text(name));
    binding->in_every_branch = true;
    return binding;
}

const char *rs_clips_rule_text(RsRule *rule, const RsClipsForm *forms, size_t n)
{
    g_autoptr(GString) text = g_string_new(NULL);
    rs_clips_print_forms(text, forms, n);
    return rs_rule_copy(rule, text->str, text->len + 1);
}

/* Code */

/* Makes a parameter of each of the rule's variables, in order of first use. */
static void declare_parameters(const RsClipsLhs *lhs, RsClipsScope *scope, const RsClipsForm *forms,
                               size_t n, bool are_actions, GArray *ids)
{
    for (size_t i = 0; i < n; i++) {
        declare_parameters(lhs, scope, forms[i].items, forms[i].n, are_actions, ids);
        if (!rs_clips_is_variable(&forms[i]))
            continue;
        RsValue slot;
        RsValue name = forms[i].token.value;
        const RsClipsBinding *binding = rs_clips_find_binding(lhs, name);
        if (binding == NULL)
            binding =
                rs_clips_find_binding(lhs, rs_clips_split_slot_reference(lhs->clips, name, &slot));
        if (binding == NULL || rs_clips_find_local(scope, binding->name) != NULL)
            continue;
        RsClipsLocal *local = rs_clips_declare(scope, binding->name);
        local->is_set = binding->in_every_branch;
        local->is_partial = !binding->in_every_branch;
        local->template = binding->template;
        if (lhs->clips->settings[RS_CLIPS_STATIC_CHECKING])
            local->types =
                are_actions || binding->is_multifield ? binding->types : binding->domain.types;
        g_array_append_val(ids, binding->id);
    }
}

bool rs_clips_compile_rule_code(RsClipsLhs *lhs, const RsClipsForm *forms, size_t n,
                                bool are_actions, RsRuleCode *code)
{
    RsSpan span = lhs->rule->span;
    if (n > 0)
        span = (RsSpan){span.source, forms->token.span.start, forms[n - 1].token.span.end};
    g_auto(RsClipsScope) scope = rs_clips_scope(lhs->clips, lhs->owner);
    g_autoptr(GArray) ids = g_array_new(TRUE, FALSE, sizeof(RsVariableId));
    scope.can_return = are_actions;
    scope.infers_types = are_actions && lhs->clips->settings[RS_CLIPS_STATIC_CHECKING];
    declare_parameters(lhs, &scope, forms, n, are_actions, ids);
    rs_clips_declare_bound(&scope, forms, n);
    RsExpr *body = are_actions ? rs_clips_compile_actions(&scope, span, forms, n)
                               : rs_clips_compile(&scope, forms);
    const RsFunction *function = rs_clips_finish(&scope, ids->len, body);
    if (function == NULL)
        return false;
    rs_rule_keep(lhs->rule, rs_value(function));
    *code = (RsRuleCode){function,
                         rs_rule_copy(lhs->rule, ids->data, (ids->len + 1) * sizeof(RsVariableId)),
                         rs_clips_rule_text(lhs->rule, forms, n), span};
    return true;
}

void rs_clips_narrow_by_call(RsClipsLhs *lhs, const RsClipsForm *call)
{
    for (uint32_t i = 1; i < call->n; i++) {
        const RsClipsForm *argument = &call->items[i];
        RsClipsBinding *binding = argument->token.kind == RS_CLIPS_VARIABLE
                                      ? rs_clips_find_binding(lhs, argument->token.value)
                                      : NULL;
        if (binding != NULL && !binding->is_multifield)
            binding->domain.types &= rs_clips_argument_types(lhs->clips, call, i);
        rs_clips_narrow_by_call(lhs, argument);
    }
}

uint32_t rs_clips_test_specificity(const RsClipsForm *test)
{
    if (!rs_clips_head_is(test, "and") && !rs_clips_head_is(test, "or") &&
        !rs_clips_head_is(test, "not"))
        return rs_clips_is_list(test);
    uint32_t sum = 0;
    for (uint32_t i = 1; i < test->n; i++)
        sum += rs_clips_test_specificity(&test->items[i]);
    return sum;
}

/* Conditional elements */

static bool parse_element(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition);

/* The address is bound first, so the pattern itself may use it. */
static bool parse_addressed(RsClipsLhs *lhs, const RsClipsForm *forms, size_t n,
                            RsCondition *condition)
{
    RsClips *clips = lhs->clips;
    if (n < 3 || !rs_clips_is_word(&forms[1], "<-") || !rs_clips_is_list(&forms[2]))
        return rs_clips_reject(clips, forms, _("expected ?variable <- (pattern)"));
    if (lhs->negations > 0)
        return rs_clips_reject(clips, forms,
                               _("a pattern inside not, exists or forall has no address to bind"));
    if (rs_clips_find_binding(lhs, forms->token.value) != NULL)
        return rs_clips_reject(clips, forms,
                               _("?%s is bound already, so it cannot name this pattern"),
                               rs_clips_text(forms->token.value));
    RsClipsBinding *binding = rs_clips_bind(lhs, forms);
    if (binding == NULL)
        return false;
    binding->types = binding->domain.types =
        RS_CLIPS_TYPE_FACT_ADDRESS | RS_CLIPS_TYPE_INSTANCE_ADDRESS;
    if (!rs_clips_parse_pattern(lhs, &forms[2], condition))
        return false;
    /* The pattern may have added bindings, which moves them. */
    binding = rs_clips_find_binding(lhs, forms->token.value);
    binding->template = condition->pattern.relation->data;
    condition->pattern.fact_variable = binding->id;
    condition->text = rs_clips_rule_text(lhs->rule, forms, 3);
    condition->span.start = forms->token.span.start;
    return true;
}

/* Reads the element at `*at`, which may take three forms, and steps over it. */
static bool parse_next(RsClipsLhs *lhs, const RsClipsForm *forms, size_t n, size_t *at,
                       RsCondition *condition)
{
    const RsClipsForm *form = &forms[*at];
    if (form->token.kind != RS_CLIPS_VARIABLE) {
        ++*at;
        return parse_element(lhs, form, condition);
    }
    *at += 3;
    return parse_addressed(lhs, form, n - (form - forms), condition);
}

static bool parse_children(RsClipsLhs *lhs, const RsClipsForm *forms, size_t n, RsCondition *parent)
{
    RsCondition *children = rs_rule_alloc(lhs->rule, (n + 1) * sizeof *children);
    parent->children = children;
    for (size_t at = 0; at < n; parent->n_children++) {
        if (!parse_next(lhs, forms, n, &at, &children[parent->n_children]))
            return false;
    }
    return true;
}

static bool parse_and(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition)
{
    condition->kind = RS_CONDITION_AND;
    return parse_children(lhs, form->items + 1, form->n - 1, condition);
}

static bool parse_logical(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition)
{
    if (lhs->negations > 0)
        return rs_clips_reject(lhs->clips, form,
                               _("logical cannot be used inside not, exists or forall"));
    condition->logical = true;
    return parse_and(lhs, form, condition);
}

static void merge_bindings(RsHeap *heap, GArray *merged, const GArray *branch)
{
    for (guint i = 0; i < merged->len; i++) {
        RsClipsBinding *binding = &g_array_index(merged, RsClipsBinding, i);
        const RsClipsBinding *other = find_in(branch, binding->name);
        binding->in_every_branch &= other != NULL && other->in_every_branch;
        if (other != NULL) {
            binding->types |= other->types;
            rs_clips_domain_widen(heap, &binding->domain, &other->domain);
            binding->template = binding->template == other->template ? other->template : NULL;
        }
    }
    for (guint i = 0; i < branch->len; i++) {
        RsClipsBinding binding = g_array_index(branch, RsClipsBinding, i);
        binding.in_every_branch = false;
        if (find_in(merged, binding.name) == NULL)
            g_array_append_val(merged, binding);
    }
}

static bool parse_or(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition)
{
    RsCondition *children = rs_rule_alloc(lhs->rule, form->n * sizeof *children);
    GArray *before = lhs->bindings;
    GArray *merged = NULL;
    bool parsed = true;
    condition->kind = RS_CONDITION_OR;
    condition->children = children;
    for (size_t at = 1; parsed && at < form->n; condition->n_children++) {
        lhs->bindings = g_array_copy(before);
        parsed = parse_next(lhs, form->items, form->n, &at, &children[condition->n_children]);
        g_autoptr(GArray) branch = lhs->bindings;
        if (merged == NULL)
            merged = g_steal_pointer(&branch);
        else
            merge_bindings(lhs->clips->heap, merged, branch);
    }
    g_array_unref(before);
    lhs->bindings = merged;
    return parsed;
}

/* Variables that are first bound inside are unbound again afterwards. */
static bool parse_negated(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition)
{
    GArray *before = g_array_copy(lhs->bindings);
    lhs->negations++;
    condition->kind = RS_CONDITION_NOT;
    bool parsed = parse_children(lhs, form->items + 1, form->n - 1, condition);
    lhs->negations--;
    g_array_unref(lhs->bindings);
    lhs->bindings = before;
    return parsed;
}

static bool parse_not(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition)
{
    if (!parse_negated(lhs, form, condition))
        return false;
    if (condition->n_children > 1)
        return rs_clips_reject(
            lhs->clips, &form->items[2],
            _("not takes one condition; to negate several, group them with and"));
    return true;
}

/* Puts the children from `first` on under a `not` of their own. */
static void negate_children(RsRule *rule, RsCondition *condition, uint32_t first)
{
    RsCondition *children = rs_rule_copy(rule, condition->children, (first + 1) * sizeof *children);
    children[first] = *condition;
    children[first].children += first;
    children[first].n_children -= first;
    condition->children = children;
    condition->n_children = first + 1;
}

static bool parse_exists(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition)
{
    if (!parse_negated(lhs, form, condition))
        return false;
    negate_children(lhs->rule, condition, 0);
    return true;
}

static bool parse_forall(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition)
{
    if (form->n < 3)
        return rs_clips_reject(lhs->clips, form, _("forall needs at least two conditions"));
    if (!parse_negated(lhs, form, condition))
        return false;
    negate_children(lhs->rule, condition, 1);

    RsCondition *rest = (RsCondition *)&condition->children[1];
    const char *text = rs_clips_rule_text(lhs->rule, form->items + 2, form->n - 2);
    rest->text = rs_rule_printf(lhs->rule, form->n > 3 ? "(not (and %s))" : "(not %s)", text);
    rest->span.start = form->items[2].token.span.start;
    rest->span.end = form->items[form->n - 1].token.span.end;
    return true;
}

static bool parse_test(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition)
{
    if (form->n != 2 || !rs_clips_is_list(&form->items[1]))
        return rs_clips_reject(lhs->clips, form, _("test takes one call, as in (test (> ?x 0))"));
    condition->kind = RS_CONDITION_TEST;
    condition->specificity = rs_clips_test_specificity(&form->items[1]);
    if (!rs_clips_compile_rule_code(lhs, &form->items[1], 1, false, &condition->code))
        return false;
    rs_clips_narrow_by_call(lhs, &form->items[1]);
    return true;
}

static bool parse_element(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition)
{
    static const struct {
        const char *name;
        bool (*parse)(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition);
    } kinds[] = {
        {"and", parse_and},         {"or", parse_or},         {"not", parse_not},
        {"exists", parse_exists},   {"forall", parse_forall}, {"test", parse_test},
        {"logical", parse_logical},
    };
    if (lhs->depth > MAX_GROUP_DEPTH)
        return rs_fail_at(lhs->clips->machine, form->token.span, RS_EVAL_ERROR_LIMIT,
                          _("conditions are nested more than %d deep, which is the limit"),
                          MAX_GROUP_DEPTH);
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (!rs_clips_head_is(form, kinds[i].name))
            continue;
        if (form->n < 2)
            return rs_clips_reject(lhs->clips, form, _("this %s is empty"), kinds[i].name);
        condition->text = rs_clips_rule_text(lhs->rule, form, 1);
        condition->span = form->token.span;
        lhs->depth++;
        bool parsed = kinds[i].parse(lhs, form, condition);
        lhs->depth--;
        return parsed;
    }
    return rs_clips_parse_pattern(lhs, form, condition);
}

/* `*plain` says whether a condition outside `logical` may have come before. */
static bool check_logical(RsMachine *machine, const RsCondition *condition, bool *plain)
{
    if (condition->logical)
        return !*plain || rs_fail_at(machine, condition->span, RS_EVAL_ERROR_SYNTAX,
                                     _("logical conditions must come first in a rule, together"));
    bool is_or = condition->kind == RS_CONDITION_OR;
    bool before = *plain;
    if (!is_or && condition->kind != RS_CONDITION_AND) {
        *plain = true;
        return true;
    }
    for (uint32_t i = 0; i < condition->n_children; i++) {
        bool after = is_or ? before : *plain;
        if (!check_logical(machine, &condition->children[i], &after))
            return false;
        *plain |= after;
    }
    return true;
}

bool rs_clips_parse_conditions(RsClipsLhs *lhs, const RsClipsForm *forms, size_t n,
                               RsCondition *condition)
{
    bool plain = false;
    *condition = (RsCondition){RS_CONDITION_AND, .text = rs_clips_rule_text(lhs->rule, forms, n),
                               .span = lhs->rule->span};
    return parse_children(lhs, forms, n, condition) &&
           check_logical(lhs->clips->machine, condition, &plain);
}
