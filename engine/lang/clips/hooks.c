#include "lang/clips/hooks.h"

#include "lang/clips/functions/library.h"

#include <string.h>

/* A rule defined after its facts meets shared partial matches in the order of CLIPS's hash table.
 * These are that table's sizes and multipliers. */
enum {
    TEXT_RANGE = 63559,
    NUMBER_RANGE = 8191,
    BYTE_MULTIPLIER = 127,
    KEY_MULTIPLIER = 509,
    FIRST_SIZE = 17,
    GROWTH = 11,
};

static uint64_t hash_bytes(const void *bytes, size_t length)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = hash * BYTE_MULTIPLIER + (uint64_t)((const int8_t *)bytes)[i];
    return hash;
}

static uint64_t hash_value(RsValue value)
{
    RsClipsType type = rs_clips_type_of(value);
    if (type == RS_CLIPS_TYPE_INTEGER)
        return (uint64_t)ABS(rs_integer_value(value) % NUMBER_RANGE);
    if (type == RS_CLIPS_TYPE_FLOAT)
        return hash_bytes(&(double){rs_float_value(value)}, sizeof(double)) % NUMBER_RANGE;
    if (type & (RS_CLIPS_TYPE_LEXEME | RS_CLIPS_TYPE_INSTANCE_NAME))
        return hash_bytes(rs_clips_text(value), rs_text(value)->length) % TEXT_RANGE;
    return 0;
}

static uint64_t rank_key(const RsValue *key, uint32_t n_keys, uint32_t n_tokens)
{
    uint64_t hash = 0;
    uint64_t size = FIRST_SIZE;
    for (uint32_t i = 0; i < n_keys; i++)
        hash = hash * KEY_MULTIPLIER + hash_value(key[i]);
    while (n_tokens > size * GROWTH)
        size *= GROWTH;
    return hash % size;
}

/* The random strategy */

static int64_t number_of_activation(void *data, RsHandle token)
{
    RsClips *clips = data;
    uint64_t n_activations = clips->engine->agenda->n_activations;
    if (token >= clips->draws->len)
        g_array_set_size(clips->draws, token + 1);
    uint32_t *draw = &g_array_index(clips->draws, uint32_t, token);
    if (clips->n_drawn < n_activations || *draw == 0)
        *draw = rs_clips_draw_random(clips) + 1;
    clips->n_drawn = n_activations;
    return *draw;
}

static void on_activated(void *clips, const RsBranch *branch, RsHandle token)
{
    number_of_activation(clips, token);
}

static const RsListener drawing = {.activated = on_activated};

void rs_clips_keep_draws(RsClips *clips)
{
    RsAgenda *agenda = clips->engine->agenda;
    if (clips->draws != NULL)
        return;
    for (; clips->n_drawn < agenda->n_activations; clips->n_drawn++)
        rs_clips_draw_random(clips);
    clips->draws = g_array_new(FALSE, TRUE, sizeof(uint32_t));
    agenda->random = number_of_activation;
    agenda->random_data = clips;
    rs_engine_listen(clips->engine, &drawing, clips);
}

void rs_clips_foresee_draws(RsClips *clips, const RsSource *source)
{
    if (strstr(source->text, "set-strategy") != NULL && strstr(source->text, "random") != NULL)
        rs_clips_keep_draws(clips);
}

/* Errors in conditions */

static uint32_t pattern_number(const RsUse *use)
{
    uint32_t number = 0;
    for (RsUse *const *each = use->branch->uses; *each != use; each++)
        number += (*each)->match != NULL;
    return MAX(1, number + (use->match != NULL));
}

/* The rules that run through a node, newest first. */
static void echo_rules(RsClips *clips, const RsNode *node)
{
    const RsBranch *shown = NULL;
    for (guint i = node->uses != NULL ? node->uses->len : 0; i-- > 0;) {
        const RsUse *use = g_ptr_array_index(node->uses, i);
        if (use->branch != shown && !use->branch->rule->removed)
            rs_clips_echo(clips, "      Of pattern #%u in rule %s\n", pattern_number(use),
                          use->branch->rule->name);
        shown = use->branch;
    }
    for (guint i = node->children != NULL ? node->children->len : 0; i-- > 0;)
        echo_rules(clips, g_ptr_array_index(node->children, i));
}

static void echo_field(RsClips *clips, const RsNode *node, const RsFact *fact)
{
    const RsClipsTemplate *template = rs_clips_template_of(fact);
    g_autoptr(GString) text = g_string_new(NULL);
    rs_fact_print(fact, RS_SYNTAX_CLIPS, text);
    rs_clips_echo(clips,
                  "\n[FACTMCH1] This error occurred in the fact pattern network\n"
                  "   Currently active fact: %s\n",
                  text->str);
    if (rs_clips_is_implied(template))
        rs_clips_echo(clips, "   Problem resides in field #%u\n", node->question.element);
    else
        rs_clips_echo(clips, "   Problem resides in slot %s\n",
                      rs_clips_text(template->slots[node->question.location.field].name));
}

static void on_failure(void *data, const RsNode *node, const RsFact *fact)
{
    RsClips *clips = data;
    if (clips->machine->unwind != RS_UNWIND_ERROR)
        return;
    clips->failed_in_change = true;
    if (!clips->is_6_30)
        return;
    if (fact != NULL)
        echo_field(clips, node, fact);
    else
        rs_clips_echo(clips, "\n[DRIVE1] This error occurred in the join network\n"
                             "   Problem resides in associated join\n");
    echo_rules(clips, node);
    rs_clips_echo(clips, "\n");
}

void rs_clips_hook_network(RsClips *clips)
{
    RsNetwork *network = clips->engine->network;
    network->rank_key = rank_key;
    network->on_failure = on_failure;
    network->failure_data = clips;
}

void rs_clips_unhook_network(RsClips *clips)
{
    clips->engine->network->on_failure = NULL;
    if (clips->draws == NULL)
        return;
    clips->engine->agenda->random = NULL;
    rs_engine_unlisten(clips->engine, &drawing, clips);
    g_array_unref(clips->draws);
}
