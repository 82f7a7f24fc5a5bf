#include "config.h"

#include "net/expand.h"

#include <glib/gi18n-lib.h>

typedef struct {
    RsMachine *machine;
    RsRule *rule;
    size_t n_items;
} Expansion;

/* Bounds the memory that expansion takes, whatever the shape of the rule. */
#define MAX_ITEMS 200000

static GArray *expand(Expansion *expansion, const RsCondition *condition, bool logical);

static GArray *new_branches(void)
{
    return g_array_new(FALSE, FALSE, sizeof(RsItems));
}

static bool refuse(const Expansion *expansion, const char *format, unsigned limit)
{
    rs_fail_at(expansion->machine, expansion->rule->span, RS_EVAL_ERROR_LIMIT, format,
               expansion->rule->name, limit);
    return false;
}

static bool add_branch(Expansion *expansion, GArray *branches, RsItems first, RsItems second)
{
    RsItems both = {NULL, first.length + second.length};
    if (branches->len == RS_MAX_BRANCHES)
        return refuse(expansion, _("rule %s passes the limit of %u branches from expanding `or`"),
                      RS_MAX_BRANCHES);
    if (both.length > RS_MAX_CONDITIONS)
        return refuse(expansion, _("rule %s passes the limit of %u conditions"), RS_MAX_CONDITIONS);
    if (first.length == 0 || second.length == 0) {
        g_array_append_vals(branches, first.length ? &first : &second, 1);
        return true;
    }
    if ((expansion->n_items += both.length) > MAX_ITEMS * 4)
        return refuse(expansion, _("rule %s passes the limit of %u conditions from expanding `or`"),
                      MAX_ITEMS);
    RsItem *items = rs_rule_alloc(expansion->rule, both.length * sizeof(RsItem));
    memcpy(items, first.items, first.length * sizeof(RsItem));
    memcpy(items + first.length, second.items, second.length * sizeof(RsItem));
    both.items = items;
    g_array_append_val(branches, both);
    return true;
}

static GArray *multiply(Expansion *expansion, const GArray *firsts, const GArray *seconds)
{
    g_autoptr(GArray) product = new_branches();
    for (guint i = 0; i < firsts->len; i++) {
        for (guint j = 0; j < seconds->len; j++) {
            if (!add_branch(expansion, product, g_array_index(firsts, RsItems, i),
                            g_array_index(seconds, RsItems, j)))
                return NULL;
        }
    }
    return g_steal_pointer(&product);
}

/* By halves, so that a long conjunction is not copied once for each of its conditions. */
static GArray *expand_all(Expansion *expansion, const RsCondition *conditions, uint32_t n,
                          bool logical)
{
    if (n == 1)
        return expand(expansion, conditions, logical);
    if (n == 0) {
        GArray *branches = new_branches();
        add_branch(expansion, branches, (RsItems){0}, (RsItems){0});
        return branches;
    }
    g_autoptr(GArray) firsts = expand_all(expansion, conditions, n / 2, logical);
    g_autoptr(GArray) seconds =
        firsts ? expand_all(expansion, conditions + n / 2, n - n / 2, logical) : NULL;
    return seconds ? multiply(expansion, firsts, seconds) : NULL;
}

static GArray *expand_and(Expansion *expansion, const RsCondition *condition, bool logical)
{
    return expand_all(expansion, condition->children, condition->n_children, logical);
}

static GArray *expand_or(Expansion *expansion, const RsCondition *condition, bool logical)
{
    g_autoptr(GArray) branches = new_branches();
    for (uint32_t i = 0; i < condition->n_children; i++) {
        g_autoptr(GArray) more = expand(expansion, &condition->children[i], logical);
        if (more == NULL)
            return NULL;
        for (guint j = 0; j < more->len; j++) {
            if (!add_branch(expansion, branches, g_array_index(more, RsItems, j), (RsItems){0}))
                return NULL;
        }
    }
    return g_steal_pointer(&branches);
}

/* Not one of the branches: a `not` for each. Any other condition is one item. */
static GArray *expand_leaf(Expansion *expansion, const RsCondition *condition, bool logical)
{
    g_autoptr(GArray) inside = NULL;
    if (condition->kind == RS_CONDITION_NOT) {
        inside = expand_and(expansion, condition, logical);
        if (inside == NULL)
            return NULL;
    }
    uint32_t n = inside ? inside->len : 1;
    RsItem *items = rs_rule_alloc(expansion->rule, n * sizeof(RsItem));
    for (uint32_t i = 0; i < n; i++)
        items[i] =
            (RsItem){condition, inside ? g_array_index(inside, RsItems, i) : (RsItems){0}, logical};
    g_autoptr(GArray) branches = new_branches();
    return add_branch(expansion, branches, (RsItems){items, n}, (RsItems){0})
               ? g_steal_pointer(&branches)
               : NULL;
}

static GArray *expand(Expansion *expansion, const RsCondition *condition, bool logical)
{
    if (!rs_check_depth(expansion->machine))
        return NULL;
    logical |= condition->logical;
    if (condition->kind == RS_CONDITION_AND)
        return expand_and(expansion, condition, logical);
    if (condition->kind == RS_CONDITION_OR)
        return expand_or(expansion, condition, logical);
    return expand_leaf(expansion, condition, logical);
}

bool rs_item_is_test(const RsItem *item)
{
    if (item->condition->kind != RS_CONDITION_NOT)
        return item->condition->kind == RS_CONDITION_TEST;
    for (uint32_t i = 0; i < item->inside.length; i++) {
        if (!rs_item_is_test(&item->inside.items[i]))
            return false;
    }
    return item->inside.length != 0;
}

static void mention_code(const RsRuleCode *code, bool may_bind, RsMention mention, void *data)
{
    for (uint32_t i = 0; code->function != NULL && i < rs_rule_code_arity(code); i++)
        mention(code->variables[i], may_bind, code->span, data);
}

static void mention_element(const RsElement *element, RsSpan span, RsMention mention, void *data)
{
    if (element->variable != 0)
        mention(element->variable, true, span, data);
    for (uint32_t i = 0; i < element->n_constraints; i++) {
        const RsConstraint *constraint = &element->constraints[i];
        if (constraint->kind == RS_CONSTRAINT_VARIABLE)
            mention(constraint->variable, false, span, data);
        else if (constraint->kind != RS_CONSTRAINT_CONSTANT)
            mention_code(&constraint->code, false, mention, data);
    }
}

void rs_condition_mentions(const RsCondition *condition, RsMention mention, void *data)
{
    const RsPattern *pattern = &condition->pattern;
    if (condition->kind != RS_CONDITION_PATTERN) {
        mention_code(&condition->code, condition->kind != RS_CONDITION_TEST, mention, data);
        return;
    }
    if (pattern->fact_variable != 0)
        mention(pattern->fact_variable, true, condition->span, data);
    for (uint32_t i = 0; i < pattern->n_variables; i++)
        mention(pattern->variables[i], true, condition->span, data);
    for (uint32_t i = 0; i < pattern->n_slots; i++) {
        for (uint32_t j = 0; j < pattern->slots[i].n_elements; j++)
            mention_element(&pattern->slots[i].elements[j], condition->span, mention, data);
    }
}

/* Counts down from `room`, so that a huge term is not walked to its end. */
static bool term_fits(RsValue term, int *room)
{
    for (; rs_is_open(term) && rs_is_compound(term); term = rs_cdr(term)) {
        if (--*room < 0 || !term_fits(rs_car(term), room))
            return false;
    }
    return true;
}

static bool pattern_fits(const RsPattern *pattern)
{
    int room = RS_MAX_PATTERN_SIZE;
    for (uint32_t i = 0; i < pattern->n_slots; i++) {
        room -= pattern->slots[i].n_elements == 0;
        for (uint32_t j = 0; j < pattern->slots[i].n_elements && room >= 0; j++)
            room -= (int)MAX(1, pattern->slots[i].elements[j].n_constraints);
    }
    if (pattern->term == RS_NONE)
        return room >= 0;
    RsValue rest = rs_cdr(pattern->term);
    for (; rs_is_cons(rest); rest = rs_cdr(rest)) {
        if (--room < 0 || !term_fits(rs_car(rest), &room))
            return false;
    }
    return term_fits(rest, &room);
}

typedef struct {
    Expansion *expansion;
    bool *bound;
    uint32_t n_conditions;
    bool failed;
} Check;

static void check_mention(RsVariableId variable, bool may_bind, RsSpan span, void *data)
{
    Check *check = data;
    const RsRule *rule = check->expansion->rule;
    check->bound[variable] |= may_bind;
    if (check->bound[variable] || check->failed)
        return;
    check->failed = true;
    rs_fail_at(check->expansion->machine, span, RS_EVAL_ERROR_UNBOUND,
               _("variable %s is used in rule %s before any pattern binds it"),
               rs_rule_variable(rule, variable)->text, rule->name);
}

static bool check_items(Check *check, RsItems items)
{
    size_t size = (rs_rule_n_variables(check->expansion->rule) + 1) * sizeof(bool);
    for (uint32_t i = 0; i < items.length && !check->failed; i++) {
        const RsCondition *condition = items.items[i].condition;
        if (++check->n_conditions > RS_MAX_CONDITIONS)
            return refuse(check->expansion, _("rule %s passes the limit of %u conditions"),
                          RS_MAX_CONDITIONS);
        if (condition->kind == RS_CONDITION_NOT) {
            g_autofree bool *outer = g_memdup2(check->bound, size);
            if (!check_items(check, items.items[i].inside))
                return false;
            memcpy(check->bound, outer, size);
        } else if (condition->kind == RS_CONDITION_PATTERN && !pattern_fits(&condition->pattern)) {
            return refuse(check->expansion,
                          _("rule %s passes the limit of %u parts in one pattern"),
                          RS_MAX_PATTERN_SIZE);
        } else {
            rs_condition_mentions(condition, check_mention, check);
        }
    }
    return !check->failed;
}

static bool check_branches(Expansion *expansion, const GArray *branches)
{
    uint32_t n_variables = rs_rule_n_variables(expansion->rule);
    size_t total = 0;
    if (n_variables > RS_MAX_VARIABLES)
        return refuse(expansion, _("rule %s passes the limit of %u variables"), RS_MAX_VARIABLES);
    for (guint i = 0; i < branches->len; i++) {
        g_autofree bool *bound = g_new0(bool, n_variables + 1);
        Check check = {expansion, bound};
        if (!check_items(&check, g_array_index(branches, RsItems, i)))
            return false;
        if ((total += check.n_conditions) > MAX_ITEMS)
            return refuse(expansion,
                          _("rule %s passes the limit of %u conditions from expanding `or`"),
                          MAX_ITEMS);
    }
    /* Each condition of each branch keeps a location for every variable, twice. */
    return rs_check_memory(expansion->machine, total * (n_variables + 16) * 64);
}

GArray *rs_expand(RsMachine *machine, RsRule *rule)
{
    Expansion expansion = {machine, rule};
    g_autoptr(GArray) branches = expand(&expansion, &rule->condition, false);
    if (branches == NULL || !check_branches(&expansion, branches))
        return NULL;
    return g_steal_pointer(&branches);
}
