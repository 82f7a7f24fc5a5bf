/* Commands that look into the network: matches, dependencies and dependents. */
#include "infer/support.h"
#include "lang/clips/commands.h"
#include "lang/clips/functions/library.h"
#include "lang/clips/watch.h"

typedef enum {
    VERBOSE,
    SUCCINCT,
    TERSE,
} Verbosity;

typedef enum {
    PATTERN_MATCHES,
    PARTIAL_MATCHES,
    ACTIVATIONS,
    N_TOTALS,
} Total;

typedef struct {
    RsClips *clips;
    Verbosity verbosity;
    int64_t totals[N_TOTALS];
} Matches;

/* The token's facts, first condition first, with NULL for a condition that has none. */
static GPtrArray *facts_of(const RsNetwork *network, RsHandle handle)
{
    GPtrArray *facts = g_ptr_array_new();
    uint32_t level = rs_network_home(network, rs_token(&network->pool, handle))->level;
    for (level = MAX(level, 1); level > 0; level--) {
        const RsToken *token = rs_token(&network->pool, handle);
        if (level != 2 || !rs_network_home(network, token)->producer->attached)
            g_ptr_array_insert(facts, 0, token->fact);
        handle = token->parent;
    }
    return facts;
}

static void print_token(RsClips *clips, RsHandle token)
{
    g_autoptr(GPtrArray) facts = facts_of(clips->engine->network, token);
    g_autoptr(GString) line = g_string_new(NULL);
    rs_clips_print_basis(line, (RsFact *const *)facts->pdata, facts->len);
    rs_clips_printf(clips, "%s\n", line->str);
}

static void show(Matches *matches, Total total, const char *heading, const char *label,
                 const GArray *tokens)
{
    matches->totals[total] += tokens->len;
    if (matches->verbosity == SUCCINCT)
        rs_clips_printf(matches->clips, "%s: %u\n", label, tokens->len);
    if (matches->verbosity != VERBOSE)
        return;
    rs_clips_printf(matches->clips, "%s%s\n%s", heading, label, tokens->len > 0 ? "" : " None\n");
    for (guint i = 0; i < tokens->len; i++) {
        guint index = total == PARTIAL_MATCHES ? tokens->len - 1 - i : i;
        print_token(matches->clips, g_array_index(tokens, RsHandle, index));
    }
}

static void show_node(Matches *matches, Total total, const RsNode *node, uint32_t number)
{
    g_autoptr(GArray) tokens = rs_memory_tokens(node->outputs[0]);
    bool is_pattern = total == PATTERN_MATCHES;
    g_autofree char *label = g_strdup_printf(is_pattern ? "Pattern %u" : "CEs 1 - %u", number);
    show(matches, total, is_pattern ? "Matches for " : "Partial matches for ", label, tokens);
}

static void show_branch(Matches *matches, const RsBranch *branch)
{
    uint32_t number = 0;
    for (uint32_t i = 0; i < branch->n_uses; i++) {
        if (branch->uses[i]->match != NULL)
            show_node(matches, PATTERN_MATCHES, branch->uses[i]->match, ++number);
    }
    number = 0;
    for (uint32_t i = 0; i < branch->n_uses; i++) {
        const RsUse *use = branch->uses[i];
        number += use->match != NULL;
        if (use->nesting == 0 && use->condition->kind != RS_CONDITION_TEST && number > 1)
            show_node(matches, PARTIAL_MATCHES, use->node, number);
    }
}

static RsValue list_matches(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                            size_t n)
{
    static const char *const verbosities[] = {"verbose", "succinct", "terse", NULL};
    RsClips *clips = rs_clips(machine);
    const RsClipsRule *rule = rs_clips_construct_argument(machine, self, args, 0, RS_CLIPS_DEFRULE);
    int verbosity = n > 1 ? rs_clips_choice(verbosities, args[1]) : VERBOSE;
    if (rule == NULL || clips->engine->network->busy)
        return machine->unwind == RS_UNWIND_NONE ? machine->false_value : RS_NONE;
    if (verbosity < 0)
        return rs_clips_wrong_type(machine, self->name, 2,
                                   "symbol with value verbose, succinct, or terse");

    Matches matches = {clips, verbosity};
    for (uint32_t i = 0; i < rule->rule->n_branches; i++)
        show_branch(&matches, rule->rule->branches[i]);
    g_autoptr(GArray) agenda =
        rs_agenda_list(clips->engine->agenda, rule->construct.module->agenda);
    g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(RsHandle));
    for (guint i = 0; i < agenda->len; i++) {
        const RsActivation *activation = &g_array_index(agenda, RsActivation, i);
        if (activation->branch->rule == rule->rule)
            g_array_append_val(tokens, activation->token);
    }
    show(&matches, ACTIVATIONS, "", "Activations", tokens);

    RsValue totals[N_TOTALS];
    for (int i = 0; i < N_TOTALS; i++)
        totals[i] = rs_fixnum(matches.totals[i]);
    return rs_vector_new(clips->heap, totals, N_TOTALS);
}

static const RsFact *fact_argument(RsMachine *machine, const RsBuiltin *command, RsValue value)
{
    if (rs_clips_type_of(value) & (RS_CLIPS_TYPE_FACT_ADDRESS | RS_CLIPS_TYPE_INTEGER))
        return rs_clips_fact_argument(rs_clips(machine), value);
    rs_clips_wrong_type(machine, command->name, 1, "fact-address or fact-index");
    return NULL;
}

static RsValue list_dependencies(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                                 size_t n)
{
    RsClips *clips = rs_clips(machine);
    const RsFact *fact = fact_argument(machine, self, args[0]);
    if (fact == NULL)
        return rs_clips_give_up(machine);
    const GArray *tokens = rs_support_of(clips->engine->support, fact);
    if (tokens == NULL)
        rs_clips_printf(clips, "None\n");
    for (guint i = tokens != NULL ? tokens->len : 0; i-- > 0;)
        print_token(clips, g_array_index(tokens, RsHandle, i));
    return RS_VOID;
}

static bool depends_on(const RsEngine *engine, const RsFact *fact, const RsFact *other)
{
    const GArray *tokens = rs_support_of(engine->support, fact);
    for (guint i = 0; tokens != NULL && i < tokens->len; i++) {
        g_autoptr(GPtrArray) facts = facts_of(engine->network, g_array_index(tokens, RsHandle, i));
        if (g_ptr_array_find(facts, other, NULL))
            return true;
    }
    return false;
}

static RsValue list_dependents(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                               size_t n)
{
    RsClips *clips = rs_clips(machine);
    const RsFact *support = fact_argument(machine, self, args[0]);
    if (support == NULL)
        return rs_clips_give_up(machine);
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    for (RsFact *fact = clips->engine->facts.first; fact != NULL; fact = fact->links.next) {
        if (depends_on(clips->engine, fact, support))
            g_ptr_array_add(found, fact);
    }
    g_autoptr(GString) line = g_string_new(NULL);
    rs_clips_print_basis(line, (RsFact *const *)found->pdata, found->len);
    rs_clips_printf(clips, "%s\n", found->len > 0 ? line->str : "None");
    return RS_VOID;
}

const RsBuiltin rs_clips_match_commands[] = {
    {"matches", 1, 2, list_matches},
    {"dependencies", 1, 1, list_dependencies},
    {"dependents", 1, 1, list_dependents},
    {NULL},
};
