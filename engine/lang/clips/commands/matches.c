/* `matches`: what is in the memories along a rule. */
#include "lang/clips/commands/commands.h"
#include "lang/clips/print.h"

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
        g_autoptr(GString) line = g_string_new(NULL);
        rs_clips_print_token(matches->clips, line, g_array_index(tokens, RsHandle, index));
        rs_clips_printf(matches->clips, "%s\n", line->str);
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

const RsBuiltin rs_clips_match_commands[] = {
    {"matches", 1, 2, list_matches},
    {NULL},
};
