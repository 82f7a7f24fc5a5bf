#include "net/specificity.h"

/* Whether an element's variable is bound or compared depends on the branch, so it is counted here.
 */
static uint32_t count_comparisons(const RsPattern *pattern, bool *bound)
{
    uint32_t count = 0;
    bound[pattern->fact_variable] = true;
    for (uint32_t i = 0; i < pattern->n_slots; i++) {
        for (uint32_t k = 0; k < pattern->slots[i].n_elements; k++) {
            RsVariableId variable = pattern->slots[i].elements[k].variable;
            count += variable != 0 && bound[variable];
            bound[variable] = true;
        }
    }
    return count;
}

/* CLIPS does not count the tests that directly follow a negated pattern. */
static uint32_t specificity_of(RsItems items, const bool *before, size_t n_variables)
{
    g_autofree bool *bound = g_new0(bool, n_variables + 1);
    for (size_t i = 0; before != NULL && i <= n_variables; i++)
        bound[i] = before[i];
    uint32_t sum = 0;
    bool after_negation = false;
    for (uint32_t i = 0; i < items.length; i++) {
        const RsCondition *condition = items.items[i].condition;
        RsItems inside = items.items[i].inside;
        if (condition->kind != RS_CONDITION_TEST)
            after_negation = inside.length == 1;
        if (inside.length != 0)
            sum += specificity_of(inside, bound, n_variables);
        else if (!after_negation)
            sum += condition->specificity + count_comparisons(&condition->pattern, bound);
    }
    return sum;
}

uint32_t rs_branch_specificity(const RsRule *rule, RsItems items)
{
    return specificity_of(items, NULL, rs_rule_n_variables(rule));
}
