/* Finds rules that join the same two patterns in the same way, but at different places. Only
 * leading joins are shared, so each such rule now does that work for itself. */
#include "config.h"

#include "inspect/profile/advice.h"

#include <glib/gi18n-lib.h>

/* The pairs are taken from this many leading patterns of a rule. */
#define MAX_PATTERNS 16

/* Spells patterns so that variants are spelt alike: variables go by first occurrence. */
typedef struct {
    GString *text;
    GArray *variables;
    unsigned n_first; /* how many of those the first pattern has */
    bool linked;      /* the second pattern has one of them too */
} Spelling;

static void spell_variable(Spelling *spelling, RsVariableId variable)
{
    unsigned index = 0;
    while (index < spelling->variables->len &&
           g_array_index(spelling->variables, RsVariableId, index) != variable)
        index++;
    if (index == spelling->variables->len)
        g_array_append_val(spelling->variables, variable);
    spelling->linked |= index < spelling->n_first;
    g_string_append_printf(spelling->text, " ?%u", index);
}

/* False if it has a test that may depend on other conditions, and so cannot simply be moved. */
static bool spell_element(Spelling *spelling, const RsElement *element)
{
    g_string_append(spelling->text, element->is_segment ? " $" : " _");
    if (element->variable != 0)
        spell_variable(spelling, element->variable);
    for (uint32_t i = 0; i < element->n_constraints; i++) {
        const RsConstraint *constraint = &element->constraints[i];
        if (constraint->kind != RS_CONSTRAINT_CONSTANT)
            return false;
        g_string_append_printf(spelling->text, " %d%d%" G_GUINT64_FORMAT, constraint->negated,
                               constraint->alternative, (uint64_t)constraint->constant);
    }
    return true;
}

/* Terms and constants are interned, so their words stand for them. */
static bool spell_pattern(Spelling *spelling, const RsPattern *pattern)
{
    g_string_append_printf(spelling->text, "[%p %d %" G_GUINT64_FORMAT, (void *)pattern->relation,
                           pattern->wants_false, (uint64_t)pattern->term);
    for (uint32_t i = 0; i < pattern->n_variables; i++)
        spell_variable(spelling, pattern->variables[i]);
    for (uint32_t i = 0; i < pattern->n_slots; i++) {
        g_string_append_printf(spelling->text, " (%u", pattern->slots[i].field);
        for (uint32_t j = 0; j < pattern->slots[i].n_elements; j++)
            if (!spell_element(spelling, &pattern->slots[i].elements[j]))
                return false;
    }
    return true;
}

/* NULL unless the two could lead a rule, and share a variable. */
static char *spell_pair(const RsUse *first, const RsUse *second)
{
    g_autoptr(GArray) variables = g_array_new(FALSE, FALSE, sizeof(RsVariableId));
    Spelling spelling = {g_string_new(NULL), variables};
    bool movable = spell_pattern(&spelling, &first->condition->pattern);
    spelling.n_first = variables->len;
    movable = movable && spell_pattern(&spelling, &second->condition->pattern);
    return g_string_free(spelling.text, !movable || !spelling.linked);
}

/* One way of joining two patterns, and the rules that have it. */
typedef struct {
    const RsUse *first, *second; /* in the first of them */
    GPtrArray *branches;
    GArray *joins; /* the different nodes where the later pattern of the two is joined */
    uint64_t pairs;
} Common;

static void free_common(gpointer data)
{
    Common *common = data;
    g_ptr_array_unref(common->branches);
    g_array_unref(common->joins);
    g_free(common);
}

typedef struct {
    const RsProfileInfo *profile;
    GHashTable *by_spelling;
    GPtrArray *all;
} Search;

static void note_join(const Search *search, Common *common, RsNodeId join)
{
    for (unsigned i = 0; i < common->joins->len; i++)
        if (g_array_index(common->joins, RsNodeId, i) == join)
            return;
    g_array_append_val(common->joins, join);
    const RsMeasures *measures = &search->profile->nodes[join];
    common->pairs += measures->of[RS_MEASURE_SEMI] + measures->of[RS_MEASURE_FULL];
}

static void note_pair(Search *search, const RsUse *first, const RsUse *second)
{
    g_autofree char *forward = spell_pair(first, second);
    g_autofree char *backward = forward ? spell_pair(second, first) : NULL;
    if (!backward)
        return;
    Common *common = g_hash_table_lookup(search->by_spelling, forward);
    if (!common) {
        common = g_new(Common, 1);
        *common =
            (Common){first, second, g_ptr_array_new(), g_array_new(FALSE, FALSE, sizeof(RsNodeId))};
        g_ptr_array_add(search->all, common);
        g_hash_table_insert(search->by_spelling, g_steal_pointer(&forward), common);
        g_hash_table_insert(search->by_spelling, g_steal_pointer(&backward), common);
    }
    GPtrArray *branches = common->branches;
    if (branches->len > 0 &&
        ((RsBranch *)branches->pdata[branches->len - 1])->rule == first->branch->rule)
        return;
    g_ptr_array_add(branches, first->branch);
    note_join(search, common, second->node->id);
}

/* Moving a pattern above a negation or a procedure could change what the rule means. */
static void note_branch(Search *search, const RsBranch *branch)
{
    const RsUse *patterns[MAX_PATTERNS];
    unsigned n = 0;
    for (uint32_t i = 0; i < branch->n_uses && n < MAX_PATTERNS && branch->logical_level == 0;
         i++) {
        const RsUse *use = branch->uses[i];
        if (use->nesting > 0 || use->negation || use->condition->kind > RS_CONDITION_TEST)
            break;
        if (use->condition->kind == RS_CONDITION_PATTERN)
            patterns[n++] = use;
    }
    for (unsigned second = 1; second < n; second++)
        for (unsigned first = 0; first < second; first++)
            note_pair(search, patterns[first], patterns[second]);
}

static int busiest_first(gconstpointer a, gconstpointer b)
{
    uint64_t x = (*(Common *const *)a)->pairs, y = (*(Common *const *)b)->pairs;
    return (x < y) - (x > y);
}

/* A rule can begin with only one pair, so each is named at most once. */
static bool claim_rules(const Common *common, bool *named)
{
    for (unsigned i = 0; i < common->branches->len; i++)
        if (named[((RsBranch *)common->branches->pdata[i])->rule->id])
            return false;
    for (unsigned i = 0; i < common->branches->len; i++)
        named[((RsBranch *)common->branches->pdata[i])->rule->id] = true;
    return true;
}

static void advise(RsAdviser *adviser, const Common *common)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (unsigned i = 0; i < common->branches->len; i++)
        rs_append_listed(names, i, ((RsBranch *)common->branches->pdata[i])->rule->name);
    rs_adviser_add(
        adviser, RS_ADVICE_REORDER,
        g_strdup_printf(_("These rules would share a join if each began with %s and then %s: %s."),
                        common->first->condition->text, common->second->condition->text,
                        names->str),
        g_strdup_printf(_("They now join those two in %u different nodes, which tried %llu pairs."),
                        common->joins->len, (unsigned long long)common->pairs),
        (RsNodeId *)(void *)common->joins->data, common->joins->len);
}

void rs_advise_reordering(RsAdviser *adviser)
{
    uint32_t n_rules = adviser->profile->network->n_rules;
    g_autoptr(GHashTable) by_spelling =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func(free_common);
    Search search = {adviser->profile, by_spelling, all};
    for (RsRuleId id = 1; id < n_rules; id++) {
        const RsRule *rule = rs_session_rule(adviser->session, id);
        for (uint32_t i = 0; i < rule->n_branches && !rule->removed; i++)
            note_branch(&search, rule->branches[i]);
    }
    g_ptr_array_sort(all, busiest_first);
    g_autofree bool *named = g_new0(bool, n_rules);
    for (unsigned i = 0, given = 0; i < all->len && given < RS_MAX_ADVICE; i++) {
        const Common *common = all->pdata[i];
        if (common->joins->len > 1 && common->pairs > 0 && claim_rules(common, named)) {
            advise(adviser, common);
            given++;
        }
    }
}
