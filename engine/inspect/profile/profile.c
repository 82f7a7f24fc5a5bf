/* Puts a profile together, from the engine's own counts or from a tally of the history. */
#include "inspect/profile/profile.h"

#include "inspect/describe.h"
#include "inspect/profile/advice.h"
#include "inspect/profile/sampler.h"
#include "inspect/profile/tally.h"

/* What a session with no history keeps as it runs. */
typedef struct {
    RsSampler *sampler;
    RsBlame *blame;
} Profiler;

static void free_profiler(void *data)
{
    Profiler *profiler = data;
    rs_sampler_free(profiler->sampler);
    rs_blame_free(profiler->blame);
    g_free(profiler);
}

void rs_profile_start_timing(RsSession *session)
{
    RS_SESSION_LOCK(session);
    /* The sampler needs the worker's clock, so the worker goes to its first gate. */
    rs_session_order(session, (RsOrder){RS_ORDER_STOP});
    Profiler *profiler = g_new(Profiler, 1);
    *profiler = (Profiler){rs_sampler_new(session), rs_blame_new(session)};
    session->profiler = profiler;
    session->free_profiler = free_profiler;
}

void rs_session_start_profiling(RsSession *session)
{
    RS_SESSION_LOCK(session);
    g_return_if_fail(!session->started);
    rs_profile_start_timing(session);
    session->engine->network->blame_data = ((Profiler *)session->profiler)->blame;
    session->engine->network->blame = rs_blame_add;
}

uint64_t rs_profile_add_times(RsSession *session, GArray *times)
{
    RS_SESSION_LOCK(session);
    RsSampler *sampler = ((Profiler *)session->profiler)->sampler;
    uint64_t total = 0;
    g_array_set_size(times, MAX(times->len, session->engine->network->nodes->len));
    for (RsNodeId id = 1; id < session->engine->network->nodes->len; id++)
        total += g_array_index(times, uint64_t, id) +=
            rs_sampler_time(sampler, rs_session_node(session, id));
    return total;
}

/* One node */

static RsNodeTally live_tally(const RsNode *node)
{
    uint64_t peak = rs_node_peak_tokens(node);
    /* A not or exists counts blocks as its successes, and only a history has the tokens it made. */
    bool blocks = rs_node_is_negation(node);
    return (RsNodeTally){node->counts, blocks ? peak : node->counts.successes, rs_node_tokens(node),
                         peak};
}

static RsNodeTally recorded_tally(const RsTally *tally, const RsNode *node)
{
    if (node->id >= tally->nodes->len)
        return (RsNodeTally){0};
    RsNodeTally own = g_array_index(tally->nodes, RsNodeTally, node->id);
    if (node->kind == RS_NODE_RULE && rs_node_exists_at(node, tally->range.to)) {
        RsNodeTally input = g_array_index(tally->nodes, RsNodeTally, rs_node_left_input(node)->id);
        own.tokens = input.tokens;
        own.peak = input.peak;
    }
    return own;
}

static RsProgramSizes program_sizes(const RsNode *node)
{
    if (node->kind != RS_NODE_MATCH && !rs_node_has_two_inputs(node))
        return (RsProgramSizes){0};
    g_autoptr(GPtrArray) semi = rs_node_semi_listing(node);
    g_autoptr(GPtrArray) full = rs_node_full_listing(node, true);
    return (RsProgramSizes){semi->len, node->semi_only ? 0 : full->len,
                            node->semi_only ? full->len : 0};
}

static RsMeasures measure_node(const RsNode *node, const RsNodeTally *tally)
{
    return (RsMeasures){
        .of = {[RS_MEASURE_SEMI] = tally->counts.semi,
               [RS_MEASURE_FULL] = tally->counts.full,
               [RS_MEASURE_SUCCESSES] = tally->counts.successes,
               [RS_MEASURE_PROBES] = tally->counts.probes,
               [RS_MEASURE_SCANS] = tally->counts.scans,
               [RS_MEASURE_TRAIL] = tally->counts.trail_pushes,
               [RS_MEASURE_CELLS] = tally->counts.cells_copied,
               [RS_MEASURE_TOKENS] = tally->tokens,
               [RS_MEASURE_PEAK] = tally->peak,
               [RS_MEASURE_FIRINGS] = tally->counts.firings,
               [RS_MEASURE_TIME] = (uint64_t)tally->time},
        .made = tally->made,
        .program = program_sizes(node),
    };
}

/* Sums */

static void add_sizes(RsProgramSizes *sum, RsProgramSizes sizes)
{
    sum->semi += sizes.semi;
    sum->full += sizes.full;
    sum->saved += sizes.saved;
}

/* The counts of the other nodes would only say again what those from the matches on say. */
static void add_node(RsMeasures *sum, const RsNodeInfo *node, const RsMeasures *own)
{
    bool makes_tokens = node->type >= RS_NODE_TYPE_MATCH && node->type != RS_NODE_TYPE_RULE;
    for (RsMeasure measure = 0; measure < RS_N_MEASURES; measure++)
        if (makes_tokens || measure == RS_MEASURE_FIRINGS || measure == RS_MEASURE_TIME)
            sum->of[measure] += own->of[measure];
    add_sizes(&sum->program, own->program);
}

static void add_up(RsProfileInfo *profile)
{
    RsMeasures *rules = rs_info_array(profile, RsMeasures, profile->network->n_rules);
    profile->rules = rules;
    for (RsNodeId id = 1; id < profile->network->n_nodes; id++) {
        const RsNodeInfo *node = &profile->network->nodes[id];
        const RsMeasures *own = &profile->nodes[id];
        add_node(&profile->total, node, own);
        for (uint32_t i = 0; i < node->n_rules && node->type != RS_NODE_TYPE_ROOT; i++)
            add_node(&rules[node->rules[i]], node, own);
        bool is_match = node->type == RS_NODE_TYPE_MATCH;
        if (is_match || node->right != 0) {
            RsPathCounts *paths = is_match ? &profile->matches : &profile->joins;
            paths->semi += own->of[RS_MEASURE_SEMI];
            paths->full += own->of[RS_MEASURE_FULL];
            add_sizes(is_match ? &profile->match_programs : &profile->join_programs, own->program);
        }
    }
}

static RsProfileInfo *make_profile(RsSession *session, RsTally *tally, bool whole_run,
                                   const GArray *times)
{
    RS_SESSION_LOCK(session);
    Profiler *profiler = whole_run ? session->profiler : NULL;
    RsProfileInfo *profile = rs_info_new(RsProfileInfo);
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    profile->network = rs_info_keep(profile, network);
    RsMeasures *nodes = rs_info_array(profile, RsMeasures, profile->network->n_nodes);
    profile->nodes = nodes;
    for (RsNodeId id = 1; id < profile->network->n_nodes; id++) {
        const RsNode *node = rs_session_node(session, id);
        RsNodeTally recorded = recorded_tally(tally, node);
        RsNodeTally own = whole_run ? live_tally(node) : recorded;
        own.made = MAX(own.made, recorded.made);
        own.time = profiler ? (double)rs_sampler_time(profiler->sampler, node) : recorded.time;
        if (times)
            own.time = (double)g_array_index(times, uint64_t, id);
        nodes[id] = measure_node(node, &own);
    }
    add_up(profile);
    profile->range = tally->range;
    profile->slices = rs_info_take_array(profile, g_array_copy(tally->slices), &profile->n_slices);
    rs_blame_report(profiler ? profiler->blame : tally->blame, profile);
    if (whole_run)
        rs_advise(session, profile);
    return profile;
}

RsProfileInfo *rs_session_profile(RsSession *session, const RsStepRange *range,
                                  const int *cancelled)
{
    g_autoptr(RsTally) tally =
        rs_tally_new(session, range ? *range : (RsStepRange){0, G_MAXUINT32}, cancelled);
    return tally ? make_profile(session, tally, range == NULL, NULL) : NULL;
}

RsProfileInfo *rs_profile_with_times(RsSession *session, const GArray *times)
{
    g_autoptr(RsTally) nothing = rs_tally_new(session, (RsStepRange){0}, NULL);
    return make_profile(session, nothing, true, times);
}
