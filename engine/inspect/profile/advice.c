#include "config.h"

#include "inspect/profile/advice.h"

#include "inspect/describe.h"
#include "inspect/profile/blame.h"

#include <glib/gi18n-lib.h>

#define MAX_LISTED 12
/* A join's tokens are wasted if at least so many, and such a share of them, died unused,
 * and they are at least a hundredth of all the tokens of the run. */
#define MIN_UNUSED 20
#define MIN_UNUSED_PERCENT 75

/* For a format that is translated, and so cannot hold a macro. */
typedef unsigned long long Count;

void rs_adviser_add(RsAdviser *adviser, RsAdviceType type, char *text, char *evidence,
                    const RsNodeId *nodes, uint32_t n_nodes)
{
    RsProfileInfo *profile = adviser->profile;
    RsPlace place = profile->network->nodes[nodes[0]].place;
    RsAdviceInfo advice = {type,
                           rs_info_take(profile, text),
                           rs_info_take(profile, evidence),
                           rs_info_take(profile, g_memdup2(nodes, n_nodes * sizeof *nodes)),
                           n_nodes,
                           place,
                           rs_describe_where(adviser->session, profile, place)};
    g_array_append_val(adviser->advice, advice);
}

void rs_append_listed(GString *list, unsigned index, const char *name)
{
    if (index <= MAX_LISTED)
        g_string_append_printf(list, "%s%s", index > 0 ? ", " : "",
                               index < MAX_LISTED ? name : "…");
}

/* Predicates that were always ground */

static bool was_always_ground(const RsRelation *relation)
{
    return relation && relation->n_added > 0 && relation->n_added_open == 0;
}

/* The compiler's analysis, as if every such predicate were declared. A node's inputs have lower
 * ids than it has. */
static bool would_be_semi_only(const RsNode *node, const RsNodeInfo *info, const bool *semi_only)
{
    if (node->semi_only || node->kind == RS_NODE_ROOT)
        return true;
    if (node->kind == RS_NODE_MATCH)
        return was_always_ground(node->relation);
    return !node->binds && semi_only[info->left] && (info->right == 0 || semi_only[info->right]);
}

static void advise_declaring(RsAdviser *adviser)
{
    const RsNetworkInfo *network = adviser->profile->network;
    g_autofree bool *semi_only = g_new0(bool, network->n_nodes);
    g_autoptr(GArray) gained = g_array_new(FALSE, FALSE, sizeof(RsNodeId));
    g_autoptr(GHashTable) relations = g_hash_table_new(NULL, NULL);
    g_autoptr(GString) names = g_string_new(NULL);
    Count facts = 0, instructions = 0;
    for (RsNodeId id = 1; id < network->n_nodes; id++) {
        const RsNode *node = rs_session_node(adviser->session, id);
        if (node->removed || node->kind == RS_NODE_DISCRIMINATION || node->kind == RS_NODE_RULE)
            continue;
        semi_only[id] = would_be_semi_only(node, &network->nodes[id], semi_only);
        if (!semi_only[id] || node->semi_only || node->kind == RS_NODE_ROOT)
            continue;
        g_array_append_val(gained, id);
        instructions += adviser->profile->nodes[id].program.full;
        if (node->kind == RS_NODE_MATCH && g_hash_table_add(relations, (gpointer)node->relation)) {
            rs_append_listed(names, g_hash_table_size(relations) - 1, network->nodes[id].predicate);
            facts += node->relation->n_added;
        }
    }
    if (g_hash_table_size(relations) == 0)
        return;
    rs_adviser_add(
        adviser, RS_ADVICE_DECLARE_GROUND,
        g_strdup_printf(_("Declare no-variables-in-data-mixin for %s."), names->str),
        g_strdup_printf(_("Facts told: %llu, none with a variable. Nodes that would become "
                          "semi-only: %u, saving %llu instructions of full code."),
                        facts, gained->len, instructions),
        (RsNodeId *)(void *)gained->data, gained->len);
}

/* Joins that do too much */

/* How much of a join's work is in vain, in its own unit; 0 for none worth telling. */
typedef uint64_t (*Waste)(const RsAdviser *adviser, const RsNodeInfo *node);

static uint64_t measure_of(const RsAdviser *adviser, RsNodeId node, RsMeasure measure)
{
    return adviser->profile->nodes[node].of[measure];
}

/* A lone token on one side, such as a phase or a goal, multiplies nothing. */
static uint64_t crossed_pairs(const RsAdviser *adviser, const RsNodeInfo *info)
{
    const RsSemiProgram *program = &rs_session_node(adviser->session, info->id)->semi;
    if (program->n_keys > 0 || program->n_left_loads > 0 ||
        measure_of(adviser, info->left, RS_MEASURE_PEAK) < 2 ||
        measure_of(adviser, info->right, RS_MEASURE_PEAK) < 2)
        return 0;
    return measure_of(adviser, info->id, RS_MEASURE_SEMI) +
           measure_of(adviser, info->id, RS_MEASURE_FULL);
}

static uint64_t firings_below(const RsAdviser *adviser, const RsNodeInfo *info)
{
    uint64_t firings = 0;
    for (uint32_t i = 0; i < info->n_rules; i++)
        firings += adviser->profile->rules[info->rules[i]].of[RS_MEASURE_FIRINGS];
    return firings;
}

/* A firing uses one token of each of its joins, so this many at least were never used. */
static uint64_t unused_tokens(const RsAdviser *adviser, const RsNodeInfo *info)
{
    const GPtrArray *uses = rs_session_node(adviser->session, info->id)->uses;
    /* Inside a negated group, a token's use is to block. */
    for (unsigned i = 0; i < uses->len; i++)
        if (((const RsUse *)uses->pdata[i])->nesting > 0)
            return 0;
    uint64_t made = adviser->profile->nodes[info->id].made;
    uint64_t kept = measure_of(adviser, info->id, RS_MEASURE_TOKENS) + firings_below(adviser, info);
    uint64_t unused = made - MIN(made, kept);
    bool matters =
        unused >= MAX(MIN_UNUSED, adviser->profile->total.of[RS_MEASURE_SUCCESSES] / 100);
    return matters && unused * 100 >= made * MIN_UNUSED_PERCENT ? unused : 0;
}

/* The most wasteful join of those whose rule has not been named yet, or NULL. */
static const RsNodeInfo *next_worst_join(const RsAdviser *adviser, Waste waste, bool *named)
{
    const RsNetworkInfo *network = adviser->profile->network;
    const RsNodeInfo *worst = NULL;
    uint64_t most = 0;
    for (RsNodeId id = 1; id < network->n_nodes; id++) {
        const RsNodeInfo *node = &network->nodes[id];
        bool eligible = node->type == RS_NODE_TYPE_JOIN && node->n_rules > 0 &&
                        !rs_session_node(adviser->session, id)->removed && !named[node->rules[0]];
        uint64_t amount = eligible ? waste(adviser, node) : 0;
        if (amount > most) {
            most = amount;
            worst = node;
        }
    }
    if (worst)
        named[worst->rules[0]] = true;
    return worst;
}

static void advise_cross_product(RsAdviser *adviser, const RsNodeInfo *join, const char *rule)
{
    rs_adviser_add(
        adviser, RS_ADVICE_CROSS_PRODUCT,
        g_strdup_printf(_("In %s, %s shares no variable with the conditions before it. Move it "
                          "after one that it does share a variable with, or to the end."),
                        rule, adviser->profile->network->nodes[join->right].label),
        g_strdup_printf(
            _("Up to %llu left tokens each met up to %llu right ones at %s: %llu pairs."),
            (Count)measure_of(adviser, join->left, RS_MEASURE_PEAK),
            (Count)measure_of(adviser, join->right, RS_MEASURE_PEAK), join->name,
            (Count)crossed_pairs(adviser, join)),
        &join->id, 1);
}

static void advise_unused_tokens(RsAdviser *adviser, const RsNodeInfo *join, const char *rule)
{
    rs_adviser_add(
        adviser, RS_ADVICE_UNUSED_TOKENS,
        g_strdup_printf(_("In %s, most tokens of %s die unused. Put the conditions that rule most "
                          "out earlier, and those whose facts often change later."),
                        rule, join->name),
        g_strdup_printf(_("It made %llu tokens, and at least %llu were removed without leading to "
                          "a firing. Firings below it: %llu."),
                        (Count)adviser->profile->nodes[join->id].made,
                        (Count)unused_tokens(adviser, join), (Count)firings_below(adviser, join)),
        &join->id, 1);
}

static void advise_on_joins(RsAdviser *adviser, Waste waste,
                            void (*advise)(RsAdviser *, const RsNodeInfo *, const char *))
{
    const RsNetworkInfo *network = adviser->profile->network;
    g_autofree bool *named = g_new0(bool, network->n_rules);
    const RsNodeInfo *join = NULL;
    for (unsigned i = 0; i < RS_MAX_ADVICE && (join = next_worst_join(adviser, waste, named)); i++)
        advise(adviser, join, network->rules[join->rules[0]].name);
}

void rs_advise(const RsSession *session, RsProfileInfo *profile)
{
    RsAdviser adviser = {session, profile, g_array_new(FALSE, FALSE, sizeof(RsAdviceInfo))};
    if (!session->options.force_full)
        advise_declaring(&adviser);
    advise_on_joins(&adviser, crossed_pairs, advise_cross_product);
    advise_on_joins(&adviser, unused_tokens, advise_unused_tokens);
    rs_advise_reordering(&adviser);
    profile->advice = rs_info_take_array(profile, adviser.advice, &profile->n_advice);
}
