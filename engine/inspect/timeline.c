#include "inspect/timeline.h"

#include "net/recall.h"

#include <string.h>

/* Counts are copied once in this many events, or less often if there are so many nodes that the
 * copies would outweigh the events. */
#define SNAPSHOT_INTERVAL 16384
#define SNAPSHOT_EVENTS_PER_NODE 16
#define BLOCK 256

/* Things that live. For each full block of them, the step by which all had ended, once that is
 * known: a search for those alive at a later step skips the block. */
typedef struct {
    GArray *steps;
    GArray *block_ends;
} Lives;

typedef struct {
    Lives tokens;
    GHashTable *blocks; /* left token -> its BLOCK and UNBLOCK steps at this node */
} NodeIndex;

typedef struct {
    uint64_t facts;
    uint32_t n_nodes;
    RsNodeCounts nodes[];
} Snapshot;

struct RsTimeline {
    const RsNetwork *network;
    const RsHistory *history;
    RsStep indexed;
    size_t size;

    GArray *tracks[RS_N_TRACKS];
    GArray *outer_firings; /* beside the track of firings: the index of the one around each, + 1 */
    unsigned open_firing;  /* likewise */
    Lives facts;
    Lives activations;
    GArray *nodes;       /* of NodeIndex, by id */
    GHashTable *changes; /* fact or token -> its TRUTH, or SLEEP and WAKE, steps */

    Snapshot *now;
    GArray *snapshot_steps;
    GPtrArray *snapshots;
    RsStep next_snapshot;
};

unsigned rs_steps_count(const GArray *steps, RsStep step)
{
    unsigned low = 0;
    unsigned high = steps ? steps->len : 0;
    while (low < high) {
        unsigned middle = low + (high - low) / 2;
        if (rs_steps_at(steps, middle) <= step)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

RsStep rs_steps_last(const GArray *steps, RsStep step)
{
    unsigned count = rs_steps_count(steps, step);
    return count > 0 ? rs_steps_at(steps, count - 1) : 0;
}

RsStep rs_steps_find(const GArray *steps, RsStep step, RsDirection direction)
{
    if (direction == RS_DIRECTION_BACKWARD)
        return step > 0 ? rs_steps_last(steps, step - 1) : 0;
    unsigned count = rs_steps_count(steps, step);
    return steps && count < steps->len ? rs_steps_at(steps, count) : 0;
}

static void append(RsTimeline *timeline, GArray **steps, RsStep step)
{
    if (!*steps)
        *steps = rs_steps_new();
    g_array_append_val(*steps, step);
    timeline->size += sizeof step;
}

static void append_under(RsTimeline *timeline, GHashTable **table, RsStep key, RsStep step)
{
    if (!*table)
        *table = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    GArray *steps = g_hash_table_lookup(*table, GUINT_TO_POINTER(key));
    bool is_new = steps == NULL;
    append(timeline, &steps, step);
    if (is_new) {
        g_hash_table_insert(*table, GUINT_TO_POINTER(key), steps);
        timeline->size += 96;
    }
}

static RsStep step_under(GHashTable *table, RsStep key, RsStep step)
{
    return table ? rs_steps_last(g_hash_table_lookup(table, GUINT_TO_POINTER(key)), step) : 0;
}

static const RsEvent *last_under(const RsTimeline *timeline, GHashTable *table, RsStep key,
                                 RsStep step)
{
    RsStep last = step_under(table, key, step);
    return last ? rs_history_event(timeline->history, last) : NULL;
}

static void lives_clear(Lives *lives)
{
    g_clear_pointer(&lives->steps, g_array_unref);
    g_clear_pointer(&lives->block_ends, g_array_unref);
}

static GArray *lives_at(Lives *lives, const RsHistory *history, RsStep step)
{
    GArray *alive = rs_steps_new();
    unsigned n = rs_steps_count(lives->steps, step);
    if (!lives->block_ends)
        lives->block_ends = g_array_new(FALSE, TRUE, sizeof(RsStep));
    g_array_set_size(lives->block_ends, MAX(lives->block_ends->len, n / BLOCK + 1));

    for (unsigned first = 0; first < n; first += BLOCK) {
        RsStep *block_end = &g_array_index(lives->block_ends, RsStep, first / BLOCK);
        if (*block_end != 0 && *block_end <= step)
            continue;
        RsStep latest = first + BLOCK <= n ? 0 : G_MAXUINT32;
        for (unsigned i = first; i < MIN(first + BLOCK, n); i++) {
            RsStep made = rs_steps_at(lives->steps, i);
            RsStep end = rs_history_event(history, made)->c;
            latest = MAX(latest, end ? end : G_MAXUINT32);
            if (end == 0 || step < end)
                g_array_append_val(alive, made);
        }
        if (latest != G_MAXUINT32)
            *block_end = latest;
    }
    return alive;
}

static void node_index_clear(void *data)
{
    NodeIndex *index = data;
    lives_clear(&index->tokens);
    g_clear_pointer(&index->blocks, g_hash_table_unref);
}

static NodeIndex *node_index(const RsTimeline *timeline, RsNodeId node)
{
    return &g_array_index(timeline->nodes, NodeIndex, node);
}

static size_t snapshot_size(uint32_t n_nodes)
{
    return sizeof(Snapshot) + n_nodes * sizeof(RsNodeCounts);
}

RsTimeline *rs_timeline_new(const RsNetwork *network, const RsHistory *history)
{
    RsTimeline *timeline = g_new0(RsTimeline, 1);
    timeline->network = network;
    timeline->history = history;
    for (RsTrack track = 0; track < RS_N_TRACKS; track++)
        timeline->tracks[track] = rs_steps_new();
    timeline->outer_firings = rs_steps_new();
    timeline->nodes = g_array_new(FALSE, TRUE, sizeof(NodeIndex));
    g_array_set_clear_func(timeline->nodes, node_index_clear);
    timeline->now = g_malloc0(snapshot_size(0));
    timeline->snapshot_steps = rs_steps_new();
    timeline->snapshots = g_ptr_array_new_with_free_func(g_free);
    timeline->next_snapshot = SNAPSHOT_INTERVAL;
    return timeline;
}

void rs_timeline_free(RsTimeline *timeline)
{
    for (RsTrack track = 0; track < RS_N_TRACKS; track++)
        g_array_unref(timeline->tracks[track]);
    g_array_unref(timeline->outer_firings);
    lives_clear(&timeline->facts);
    lives_clear(&timeline->activations);
    g_array_unref(timeline->nodes);
    g_clear_pointer(&timeline->changes, g_hash_table_unref);
    g_free(timeline->now);
    g_array_unref(timeline->snapshot_steps);
    g_ptr_array_unref(timeline->snapshots);
    g_free(timeline);
}

size_t rs_timeline_size(const RsTimeline *timeline)
{
    return timeline->size;
}

static void count_dispatch(const RsTimeline *timeline, RsStep step, RsNodeId node,
                           RsNodeCounts *nodes)
{
    RsCounts counts = {0};
    rs_recall_count(timeline->history, rs_network_node(timeline->network, node), step, &counts);
    nodes[node].tried.semi += counts.semi;
    nodes[node].tried.full += counts.full;
}

static void count_event(const RsTimeline *timeline, RsStep step, RsNodeCounts *nodes,
                        uint64_t *facts)
{
    const RsEvent *event = rs_history_event(timeline->history, step);
    switch (event->kind) {
    case RS_EVENT_FACT_ADDED:
        ++*facts;
        break;
    case RS_EVENT_FACT_REMOVED:
        --*facts;
        break;
    case RS_EVENT_DISCRIMINATE:
    case RS_EVENT_MATCH:
    case RS_EVENT_JOIN:
    case RS_EVENT_BLOCK:
    case RS_EVENT_PASS:
    case RS_EVENT_FIRE:
        count_dispatch(timeline, step, event->node, nodes);
        break;
    case RS_EVENT_TOKEN_REMOVED:
        nodes[rs_history_event(timeline->history, event->a)->node].tokens--;
        break;
    default:
        break;
    }
    if (rs_event_makes_token(event)) {
        nodes[event->node].made++;
        nodes[event->node].tokens++;
    }
}

static void index_event(RsTimeline *timeline, RsStep step)
{
    const RsEvent *event = rs_history_event(timeline->history, step);
    if (rs_event_makes_token(event))
        append(timeline, &node_index(timeline, event->node)->tokens.steps, step);
    RsTrack track = RS_N_TRACKS;
    switch (event->kind) {
    case RS_EVENT_FORM:
        track = RS_TRACK_FORMS;
        break;
    case RS_EVENT_PROBLEM:
        track = RS_TRACK_PROBLEMS;
        break;
    case RS_EVENT_FOCUS:
        track = RS_TRACK_FOCUS;
        break;
    case RS_EVENT_FACT_ADDED:
        append(timeline, &timeline->facts.steps, step);
        track = RS_TRACK_ASSERTIONS;
        break;
    case RS_EVENT_FACT_REMOVED:
        track = RS_TRACK_ASSERTIONS;
        break;
    case RS_EVENT_TRUTH:
        track = RS_TRACK_ASSERTIONS;
        G_GNUC_FALLTHROUGH;
    case RS_EVENT_SLEEP:
    case RS_EVENT_WAKE:
        append_under(timeline, &timeline->changes, event->a, step);
        break;
    case RS_EVENT_BLOCK:
    case RS_EVENT_UNBLOCK:
        append_under(timeline, &node_index(timeline, event->node)->blocks, event->a, step);
        break;
    case RS_EVENT_ACTIVATION:
        append(timeline, &timeline->activations.steps, step);
        break;
    case RS_EVENT_FIRE:
        track = RS_TRACK_FIRINGS;
        append(timeline, &timeline->outer_firings, timeline->open_firing);
        timeline->open_firing = timeline->outer_firings->len;
        break;
    case RS_EVENT_FIRE_END:
        timeline->open_firing = rs_steps_at(timeline->outer_firings, timeline->open_firing - 1);
        break;
    default:
        if (event->kind >= RS_EVENT_GOAL && event->kind <= RS_EVENT_GOAL_END)
            track = RS_TRACK_GOALS;
    }
    if (track != RS_N_TRACKS)
        append(timeline, &timeline->tracks[track], step);
}

static void take_snapshot(RsTimeline *timeline)
{
    size_t size = snapshot_size(timeline->now->n_nodes);
    g_ptr_array_add(timeline->snapshots, g_memdup2(timeline->now, size));
    append(timeline, &timeline->snapshot_steps, timeline->indexed);
    timeline->size += size;
    timeline->next_snapshot +=
        MAX(SNAPSHOT_INTERVAL, SNAPSHOT_EVENTS_PER_NODE * timeline->nodes->len);
}

void rs_timeline_update(RsTimeline *timeline)
{
    uint32_t had = timeline->nodes->len;
    uint32_t n_nodes = timeline->network->nodes->len;
    if (had < n_nodes) {
        g_array_set_size(timeline->nodes, n_nodes);
        timeline->now = g_realloc(timeline->now, snapshot_size(n_nodes));
        timeline->now->n_nodes = n_nodes;
        memset(&timeline->now->nodes[had], 0, (n_nodes - had) * sizeof(RsNodeCounts));
    }
    while (timeline->indexed < timeline->history->length) {
        RsStep step = ++timeline->indexed;
        index_event(timeline, step);
        count_event(timeline, step, timeline->now->nodes, &timeline->now->facts);
        if (step == timeline->next_snapshot)
            take_snapshot(timeline);
    }
}

const GArray *rs_timeline_track(RsTimeline *timeline, RsTrack track)
{
    rs_timeline_update(timeline);
    return timeline->tracks[track];
}

GArray *rs_timeline_facts(RsTimeline *timeline, RsStep step)
{
    rs_timeline_update(timeline);
    return lives_at(&timeline->facts, timeline->history, step);
}

GArray *rs_timeline_tokens(RsTimeline *timeline, const RsNode *node, RsStep step)
{
    rs_timeline_update(timeline);
    if (node->kind == RS_NODE_RULE && rs_node_exists_at(node, step))
        node = rs_node_left_input(node);
    return lives_at(&node_index(timeline, node->id)->tokens, timeline->history, step);
}

GArray *rs_timeline_activations(RsTimeline *timeline, RsStep step)
{
    rs_timeline_update(timeline);
    return lives_at(&timeline->activations, timeline->history, step);
}

RsStep rs_timeline_truth_step(RsTimeline *timeline, RsStep fact, RsStep step)
{
    rs_timeline_update(timeline);
    return step_under(timeline->changes, fact, step);
}

RsTruth rs_timeline_truth(RsTimeline *timeline, RsStep fact, RsStep step)
{
    RsStep change = rs_timeline_truth_step(timeline, fact, step);
    return (RsTruth)rs_history_event(timeline->history, change ? change : fact)->b;
}

bool rs_timeline_is_asleep(RsTimeline *timeline, RsStep token, RsStep step)
{
    rs_timeline_update(timeline);
    const RsEvent *change = last_under(timeline, timeline->changes, token, step);
    if (change)
        return change->kind == RS_EVENT_SLEEP;
    return (rs_history_event(timeline->history, token)->flags & RS_EVENT_ASLEEP) != 0;
}

RsStep rs_timeline_blocker(RsTimeline *timeline, RsNodeId node, RsStep token, RsStep step)
{
    rs_timeline_update(timeline);
    const RsEvent *last = last_under(timeline, node_index(timeline, node)->blocks, token, step);
    bool holds = last && last->kind == RS_EVENT_BLOCK &&
                 rs_history_is_live(timeline->history, token, step) &&
                 rs_history_is_live(timeline->history, last->b, step);
    return holds ? last->b : 0;
}

RsStep rs_timeline_firing(RsTimeline *timeline, RsStep step)
{
    const GArray *firings = rs_timeline_track(timeline, RS_TRACK_FIRINGS);
    for (unsigned place = rs_steps_count(firings, step); place > 0;
         place = rs_steps_at(timeline->outer_firings, place - 1)) {
        RsStep firing = rs_steps_at(firings, place - 1);
        RsStep end = rs_history_event(timeline->history, firing)->c;
        if (end == 0 || step <= end)
            return firing;
    }
    return 0;
}

uint64_t rs_timeline_counts(RsTimeline *timeline, RsStep step, RsNodeCounts *nodes,
                            uint32_t n_nodes)
{
    rs_timeline_update(timeline);
    uint64_t facts = 0;
    RsStep from = 0;
    memset(nodes, 0, n_nodes * sizeof *nodes);
    unsigned before = rs_steps_count(timeline->snapshot_steps, step);
    if (before > 0) {
        const Snapshot *snapshot = g_ptr_array_index(timeline->snapshots, before - 1);
        memcpy(nodes, snapshot->nodes, snapshot->n_nodes * sizeof *nodes);
        facts = snapshot->facts;
        from = rs_steps_at(timeline->snapshot_steps, before - 1);
    }
    while (from < step)
        count_event(timeline, ++from, nodes, &facts);

    for (RsNodeId id = 1; id < n_nodes; id++) {
        const RsNode *node = rs_network_node(timeline->network, id);
        if (node->kind == RS_NODE_RULE && rs_node_exists_at(node, step))
            nodes[id].tokens = nodes[rs_node_left_input(node)->id].tokens;
    }
    return facts;
}
