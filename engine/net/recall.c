#include "net/recall-private.h"

/* Two tokens of the greatest length, each level with its match token. */
#define SCRATCH_TOKENS (4 * (RS_MAX_CONDITIONS + 4))

RsRecall *rs_recall_new(const RsNetwork *network, const RsHistory *history)
{
    RsRecall *recall = g_new0(RsRecall, 1);
    recall->network = network;
    recall->history = history;
    recall->pool.heap = network->pool.heap;
    recall->pool.tokens = g_new0(RsToken, SCRATCH_TOKENS);
    recall->pool.extras = g_new0(RsValue, SCRATCH_TOKENS);
    return recall;
}

void rs_recall_free(RsRecall *recall)
{
    g_free(recall->pool.tokens);
    g_free(recall->pool.extras);
    g_free(recall);
}

const RsFact *rs_recall_fact(const RsHistory *history, RsStep fact)
{
    return rs_fact(rs_history_value(history, fact));
}

void rs_recall_facts(const RsHistory *history, RsStep token, GArray *facts)
{
    const RsEvent *event = rs_history_event(history, token);
    if (event->kind == RS_EVENT_MATCH) {
        g_array_append_vals(facts, &event->a, 1);
    } else if (event->kind == RS_EVENT_JOIN || event->kind == RS_EVENT_PASS) {
        rs_recall_facts(history, event->a, facts);
        rs_recall_facts(history, event->b, facts);
    }
}

bool rs_recall_has_environment(const RsHistory *history, RsStep token)
{
    const RsEvent *event = rs_history_event(history, token);
    return event->kind == RS_EVENT_PASS ? rs_history_value(history, token) != RS_NONE
                                        : (event->flags & RS_EVENT_FULL) != 0;
}

static RsHandle rebuild_left(RsRecall *recall, RsStep step);

static RsHandle rebuild(RsRecall *recall, RsStep step)
{
    const RsEvent *event = rs_history_event(recall->history, step);
    RsPool *pool = &recall->pool;
    RsHandle handle = pool->used++;
    RsToken token = {.flags = event->flags & RS_EVENT_OPEN ? RS_TOKEN_OPEN : 0};
    if (event->kind == RS_EVENT_MATCH) {
        token.match = handle;
        token.fact = (RsFact *)rs_recall_fact(recall->history, event->a);
    } else if (event->kind != RS_EVENT_START) {
        token.parent = rebuild_left(recall, event->a);
        token.match = event->kind == RS_EVENT_JOIN ? rebuild(recall, event->b) : 0;
        token.fact = rs_token(pool, token.match)->fact;
    }
    *rs_token(pool, handle) = token;
    RsValue extra = rs_history_value(recall->history, step);
    if (extra != RS_NONE)
        rs_token_set_extra(pool, handle, extra);
    return handle;
}

/* On the left, a match token stands inside the token that an entry made of it. */
static RsHandle rebuild_left(RsRecall *recall, RsStep step)
{
    RsHandle handle = rebuild(recall, step);
    const RsToken *token = rs_token(&recall->pool, handle);
    if (token->match != handle)
        return handle;
    *rs_token(&recall->pool, recall->pool.used) =
        (RsToken){.fact = token->fact, .match = handle, .flags = token->flags & RS_TOKEN_OPEN};
    return recall->pool.used++;
}

/* A group's results come in on the right as whole tokens. */
static const RsToken *rebuild_side(RsRecall *recall, RsStep step, const RsNode *node, bool on_right)
{
    bool is_match = on_right && node->right->level == 0;
    return rs_token(&recall->pool, is_match ? rebuild(recall, step) : rebuild_left(recall, step));
}

static RsVariables read_bindings(RsRecall *recall, const RsToken *token, uint32_t level,
                                 const RsRule *rule, const RsLocation *locations, GArray *bindings)
{
    for (RsVariableId id = 1; id <= rs_rule_n_variables(rule); id++) {
        RsRecalledBinding binding = {id, rs_read(&recall->pool, token, level, &locations[id])};
        if (binding.value != RS_NONE)
            g_array_append_val(bindings, binding);
    }
    return rs_token_variables(&recall->pool, token);
}

RsVariables rs_recall_bindings(RsRecall *recall, RsStep token, const RsUse *use, GArray *bindings)
{
    bool is_match = rs_history_event(recall->history, token)->kind == RS_EVENT_MATCH;
    recall->pool.used = 1;
    return read_bindings(recall, rs_token(&recall->pool, rebuild(recall, token)),
                         is_match ? 0 : use->level, use->branch->rule,
                         is_match ? use->in_match : use->locations, bindings);
}

RsVariables rs_recall_branch_bindings(RsRecall *recall, RsStep token, const RsBranch *branch,
                                      GArray *bindings)
{
    recall->pool.used = 1;
    return read_bindings(recall, rs_token(&recall->pool, rebuild_left(recall, token)),
                         branch->level, branch->rule, branch->locations, bindings);
}

RsVariables rs_recall_key(RsRecall *recall, RsStep token, const RsNode *node, bool on_right,
                          RsValue *key)
{
    recall->pool.used = 1;
    const RsToken *rebuilt = rebuild_side(recall, token, node, on_right);
    rs_read_key(&recall->pool, node, on_right, rebuilt, key);
    return rs_token_variables(&recall->pool, rebuilt);
}

RsFullInputs rs_recall_inputs(RsRecall *recall, const RsNode *node, RsStep left, RsStep right)
{
    recall->pool.used = 1;
    RsFullInputs inputs = {&recall->pool};
    inputs.left = left ? rebuild_side(recall, left, node, false) : NULL;
    inputs.right = right ? rebuild_side(recall, right, node, true) : NULL;
    return inputs;
}

void rs_recall_count(const RsHistory *history, const RsNode *node, RsStep step, RsCounts *counts)
{
    const RsEvent *event = rs_history_event(history, step);
    bool failed = event->flags & RS_EVENT_FAILED;
    switch ((RsEventKind)event->kind) {
    case RS_EVENT_ARRIVE:
        counts->probes++;
        return;
    case RS_EVENT_FIRE:
        counts->firings++;
        *(event->flags & RS_EVENT_FULL ? &counts->full : &counts->semi) += 1;
        return;
    case RS_EVENT_PASS:
        if (node->right != NULL)
            return;
        break;
    case RS_EVENT_DISCRIMINATE:
    case RS_EVENT_MATCH:
    case RS_EVENT_JOIN:
    case RS_EVENT_BLOCK:
        break;
    default:
        return;
    }
    counts->successes += !failed;
    counts->scans += (event->flags & RS_EVENT_SCANNED) != 0;
    if ((event->flags & RS_EVENT_REPEAT) == 0)
        *(event->flags & RS_EVENT_FULL ? &counts->full : &counts->semi) += 1;
    const RsPayload *cost = event->flags & RS_EVENT_FULL ? rs_history_payload(history, step) : NULL;
    if (cost != NULL) {
        counts->trail_pushes += cost->trail_pushes;
        counts->cells_copied += cost->cells_copied;
    }
}
