/* A fact's way down the discrimination tree and into match nodes (paper, 3.2.1 and 3.2.2). */

#include "net/full.h"
#include "net/question.h"

typedef struct {
    RsNetwork *network;
    RsFact *fact;
    uint32_t flags;
    bool full;
} Walk;

static void visit(const Walk *walk, RsNode *node);

static RsValue marks_as_extra(const RsNetwork *network, uint32_t n_marks)
{
    RsValue extra = rs_vector_new(network->pool.heap, NULL, RS_EXTRA_HEADER + n_marks);
    RsValue *items = rs_vector(extra)->items;
    items[RS_EXTRA_N_VARIABLES] = rs_fixnum(0);
    memcpy(items + RS_EXTRA_HEADER, network->marks, n_marks * sizeof(RsValue));
    return extra;
}

RS_INLINE RsStep record(const Walk *walk, RsEventKind kind, const RsNode *node, uint32_t flags,
                        uint32_t failed)
{
    RsHistory *history = walk->network->history;
    if (G_LIKELY(history == NULL))
        return 0;
    flags |= (walk->full ? RS_EVENT_FULL : 0) | (failed != RS_PASSED ? RS_EVENT_FAILED : 0);
    return rs_history_append(history, (RsEvent){kind, flags, node->id, walk->fact->step, 0,
                                                failed != RS_PASSED ? failed : 0});
}

RS_INLINE uint32_t run_semi(const Walk *walk, const RsNode *node)
{
    const RsSemiProgram *semi = &node->semi;
    if (semi->n_tests == 0)
        return RS_PASSED;
    RsNetwork *network = walk->network;
    rs_load_fact(network->pool.heap, semi, walk->fact, network->marks, semi->registers);
    RsOperands operands = rs_operands(semi->registers, walk->fact);
    return rs_semi_test(network, semi, &operands, NULL);
}

RsHandle rs_make_match_token(RsNetwork *network, const RsMemory *memory, RsFact *fact,
                             RsResult result)
{
    RsPool *pool = &network->pool;
    RsHandle handle = rs_pool_take(pool);
    *rs_token(pool, handle) = (RsToken){.fact = fact,
                                        .match = handle,
                                        .flags = result.flags,
                                        .home = memory->id,
                                        .siblings.next = fact->matches};
    fact->matches = handle;
    if (result.extra != RS_NONE)
        rs_token_set_extra(pool, handle, result.extra);
    if (result.step != 0)
        pool->steps[handle] = result.step;
    return handle;
}

static bool match_on_full_path(const Walk *walk, RsNode *node, RsResult *made)
{
    RsNetwork *network = walk->network;
    rs_make_general(network, node);
    RsFullResult result = rs_full_dispatch(network, node, 0, 0, walk->fact);
    made->flags |= result.open ? RS_TOKEN_OPEN : 0;
    made->extra = result.extra;
    made->step = record(walk, RS_EVENT_MATCH, node, rs_event_flags(made->flags),
                        result.passed ? RS_PASSED : 0);
    rs_full_record_cost(network, &result);
    return result.passed;
}

RS_INLINE bool match_on_semi_path(const Walk *walk, RsNode *node, RsResult *made)
{
    RsNetwork *network = walk->network;
    node->counts.semi++;
    uint32_t failed = run_semi(walk, node);
    made->step = record(walk, RS_EVENT_MATCH, node, rs_event_flags(made->flags), failed);
    if (failed != RS_PASSED)
        return false;
    node->counts.successes++;
    if (node->n_marks != 0) {
        made->extra = marks_as_extra(network, node->n_marks);
        if (network->history)
            rs_history_attach(network->history, made->extra);
    }
    return true;
}

static void match(const Walk *walk, RsNode *node)
{
    RsNetwork *network = walk->network;
    RsResult made = {.flags = walk->flags};
    rs_note_running(network, node);
    if (!(walk->full ? match_on_full_path(walk, node, &made)
                     : match_on_semi_path(walk, node, &made)))
        return;
    for (uint32_t i = 0; i < node->n_outputs && rs_keep_going(network); i++) {
        RsMemory *memory = node->outputs[i];
        rs_arrive_right(network, memory, rs_make_match_token(network, memory, walk->fact, made));
    }
}

/* Counts a fact at a discrimination node and, unless a test failed, sends it on. */
static void pass_through(const Walk *walk, RsNode *node, uint32_t failed)
{
    RsNetwork *network = walk->network;
    *(walk->full ? &node->counts.full : &node->counts.semi) += 1;
    if (record(walk, RS_EVENT_DISCRIMINATE, node, 0, failed) != 0 && node->n_marks != 0)
        rs_history_attach(network->history, marks_as_extra(network, node->n_marks));
    if (failed != RS_PASSED)
        return;
    node->counts.successes++;
    for (guint i = node->children->len; i-- > 0;)
        visit(walk, g_ptr_array_index(node->children, i));
}

static bool is_wanted(const Walk *walk, const RsNode *node)
{
    return !walk->network->priming || node->fresh;
}

/* A variable can match anything, so where the fact has one it follows every branch. */
static void select_child(const Walk *walk, const RsNode *selector)
{
    const RsFact *fact = walk->fact;
    RsNetwork *network = walk->network;
    if (!rs_question_fits(&selector->question, fact, network->marks))
        return;
    RsValue value =
        rs_read_fact(network->pool.heap, fact, network->marks, &selector->question.location);
    if (fact->n_variables == 0 || !rs_is_open(value != RS_NONE ? value : fact->tail)) {
        RsNode *child = rs_selector_child(selector, value);
        if (child != NULL && is_wanted(walk, child))
            pass_through(walk, child, RS_PASSED);
        return;
    }
    for (guint i = 0; i < selector->children->len; i++) {
        RsNode *child = g_ptr_array_index(selector->children, i);
        if (is_wanted(walk, child))
            pass_through(walk, child, RS_PASSED);
    }
}

/* A failure before the tests is recorded as the index after the last of them. */
static void discriminate(const Walk *walk, RsNode *node)
{
    const RsQuestion *question = &node->question;
    RsNetwork *network = walk->network;
    rs_note_running(network, node);
    if (!rs_question_fits(question, walk->fact, network->marks)) {
        pass_through(walk, node, node->semi.n_tests);
    } else if (!question->is_segment) {
        pass_through(walk, node, run_semi(walk, node));
    } else {
        RsSegmentEnds ends = rs_question_ends(question, walk->fact, network->marks);
        for (int64_t end = ends.longest; end >= ends.shortest && rs_keep_going(network); end--) {
            network->marks[question->mark] = rs_fixnum(end);
            pass_through(walk, node, run_semi(walk, node));
        }
    }
}

static void visit(const Walk *walk, RsNode *node)
{
    if (!is_wanted(walk, node))
        return;
    if (node->kind == RS_NODE_MATCH)
        match(walk, node);
    else if (node->kind == RS_NODE_SELECTOR)
        select_child(walk, node);
    else
        discriminate(walk, node);
}

void rs_discriminate(RsNetwork *network, RsFact *fact, RsTruth truth, uint32_t flags)
{
    Walk walk = {network, fact, flags, fact->n_variables != 0 || network->force_full};
    bool is_false = truth == RS_TRUTH_FALSE;
    RsNode *trees[] = {fact->relation->trees[is_false], network->any_name[is_false]};
    for (size_t i = 0; i < G_N_ELEMENTS(trees); i++) {
        if (trees[i] != NULL && is_wanted(&walk, trees[i]))
            pass_through(&walk, trees[i], RS_PASSED);
    }
}
