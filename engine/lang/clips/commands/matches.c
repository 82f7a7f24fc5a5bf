/* `matches`: what is in the memories along a rule. */
#include "config.h"

#include "lang/clips/commands/commands.h"
#include "lang/clips/print.h"

#include <glib/gi18n-lib.h>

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

/* With no node, it has no matches. */
static void show_pattern(Matches *matches, const RsNode *node, uint32_t number)
{
    g_autoptr(GArray) tokens = node != NULL ? rs_memory_tokens(node->outputs[0])
                                            : g_array_new(FALSE, FALSE, sizeof(RsHandle));
    g_autofree char *label = g_strdup_printf("Pattern %u", number);
    show(matches, PATTERN_MATCHES, "Matches for ", label, tokens);
}

/* CLIPS counts a pattern in the place of the tests that open a rule or a group. */
static bool opens_with_test(const RsBranch *branch, uint32_t index)
{
    const RsUse *use = branch->uses[index];
    return use->node->kind == RS_NODE_TEST && !use->node->attached &&
           (index == 0 || branch->uses[index - 1]->node != use->node);
}

static void show_patterns(Matches *matches, const RsBranch *branch)
{
    uint32_t number = 0;
    if (branch->n_uses == 0)
        show_pattern(matches, rs_node_left_input(branch->terminal), 1);
    for (uint32_t i = 0; i < branch->n_uses; i++) {
        const RsUse *use = branch->uses[i];
        if (use->match != NULL)
            show_pattern(matches, use->match, ++number);
        else if (opens_with_test(branch, i))
            show_pattern(matches, i == 0 ? use->node : NULL, ++number);
    }
}

/* One place in a partial match: a pattern, or a negated group of them. */
typedef struct {
    bool is_group;
    uint32_t first; /* the numbers of its patterns */
    uint32_t last;
    uint32_t nesting;
} Place;

/* "CEs 1 - 3", or with a group "CEs 1 (P1) - 2 (P2) , 3 (P3 - P4)". */
static char *label_of(const Place *places, guint n)
{
    GString *label = g_string_new("CEs ");
    for (guint i = 0; i < n; i++) {
        const Place *start = &places[i];
        guint number = i + 1;
        while (!start->is_group && i + 1 < n && !places[i + 1].is_group)
            i++;
        if (!start->is_group && number == 1 && i + 1 == n) {
            g_string_append_printf(label, "1 - %u", n);
            break;
        }
        g_string_append_printf(label, "%s%u (P%u", number > 1 ? " , " : "", number, start->first);
        if (start->last != start->first)
            g_string_append_printf(label, " - P%u", start->last);
        else if (start != &places[i])
            g_string_append_printf(label, ") - %u (P%u", i + 1, places[i].first);
        g_string_append_c(label, ')');
    }
    return g_string_free(label, FALSE);
}

/* A group comes after the conditions inside it, and takes their places. */
static Place close_group(GArray *places, uint32_t nesting, uint32_t n_patterns)
{
    Place group = {true, n_patterns, n_patterns, nesting};
    while (places->len > 0 && g_array_index(places, Place, places->len - 1).nesting > nesting) {
        group.first = g_array_index(places, Place, places->len - 1).first;
        g_array_set_size(places, places->len - 1);
    }
    return group;
}

static void show_joins(Matches *matches, const RsBranch *branch)
{
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(Place));
    uint32_t n_patterns = 0;
    for (uint32_t i = 0; i < branch->n_uses; i++) {
        const RsUse *use = branch->uses[i];
        Place place;
        if (use->match != NULL || opens_with_test(branch, i)) {
            n_patterns++;
            place = (Place){false, n_patterns, n_patterns, use->nesting};
        } else if (i > 0 && branch->uses[i - 1]->nesting > use->nesting) {
            place = close_group(places, use->nesting, n_patterns);
        } else {
            continue;
        }
        g_array_append_val(places, place);
        if (places->len == 1 && !place.is_group)
            continue;
        g_autoptr(GArray) tokens = rs_memory_tokens(use->node->outputs[0]);
        g_autofree char *label = label_of(&g_array_index(places, Place, 0), places->len);
        show(matches, PARTIAL_MATCHES, "Partial matches for ", label, tokens);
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
                                   N_("symbol with value verbose, succinct, or terse"));

    Matches matches = {clips, verbosity};
    for (uint32_t i = 0; i < rule->rule->n_branches; i++) {
        show_patterns(&matches, rule->rule->branches[i]);
        show_joins(&matches, rule->rule->branches[i]);
    }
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
