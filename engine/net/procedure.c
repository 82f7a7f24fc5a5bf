/* Procedural nodes run the user's code on a token, and make a token for each success (paper,
 * footnotes 3 and 9). The successes are collected first, so no matching runs inside that code. */

#include "net/full.h"

typedef struct {
    RsNetwork *network;
    RsNode *node;
    RsBound *slots; /* the environment as the code sees it; NULL if it cannot change */
} Attempt;

static bool succeed(RsMachine *machine, void *data)
{
    const Attempt *attempt = data;
    RsFullResult result = {.passed = true};
    if (attempt->slots != NULL) {
        rs_full_copy_out(machine->unifier, machine->heap, attempt->slots, attempt->node->n_slots, 0,
                         &result);
    }
    if (result.passed)
        g_array_append_val(attempt->network->results, result.extra);
    else
        rs_full_refuse(attempt->network, attempt->node, result.copy);
    return true;
}

/* `values` has room for twice the slots. One renaming covers all that the token has bound. */
static void open_environment(const Attempt *attempt, const RsToken *token, RsValue *values)
{
    const RsPool *pool = &attempt->network->pool;
    const RsNode *node = attempt->node;
    RsValue *stored = values + node->n_slots;
    uint32_t n_old = 0;
    for (; n_old < node->n_slots && node->inherited[n_old].access != RS_ACCESS_UNBOUND; n_old++)
        stored[n_old] = rs_read(pool, token, node->level - 1, &node->inherited[n_old]);
    if (token->flags & RS_TOKEN_OPEN)
        rs_instantiate(pool->heap, stored, n_old, rs_token_variables(pool, token), values);
    else
        memcpy(values, stored, n_old * sizeof(RsValue));
    for (uint32_t i = n_old; i < node->n_slots; i++)
        values[i] = rs_cell_new(pool->heap, node->slot_names[i]);
    for (uint32_t i = 0; i < node->n_slots; i++)
        attempt->slots[i] = rs_loose(values[i]);
}

static RsValue call_code(const Attempt *attempt, const RsToken *token)
{
    RsNetwork *network = attempt->network;
    const RsNode *node = attempt->node;
    const RsRuleCode *code = &node->procedure->code;
    RsValue *frame = rs_call_begin(network->machine, code->function);
    if (frame == NULL)
        return RS_NONE;
    for (uint32_t i = 0; i < rs_rule_code_arity(code); i++) {
        const RsLocation *argument = &node->arguments[i];
        frame[i] = attempt->slots && argument->slot != RS_NO_SLOT
                       ? attempt->slots[argument->slot].value
                       : rs_read(&network->pool, token, node->level - 1, argument);
    }
    return rs_call_finish(network->machine, frame);
}

/* Leaves an environment, or RS_NONE for none, on the network's results for each success. */
static void collect_successes(Attempt *attempt, const RsToken *token)
{
    RsMachine *machine = attempt->network->machine;
    RsSucceed outer = machine->succeed;
    RsTrailMark mark = rs_trail_mark(machine->unifier);
    machine->succeed = (RsSucceed){succeed, attempt};
    RsValue value = call_code(attempt, token);
    machine->succeed = outer;
    if (value == RS_NONE && machine->unwind == RS_UNWIND_FAILURE)
        rs_machine_resume(machine);
    else if (value == RS_NONE)
        rs_network_defer_failure(attempt->network);
    else if (attempt->node->procedure->kind == RS_CONDITION_FILTER && value != machine->false_value)
        succeed(machine, attempt);
    rs_trail_unwind(machine->unifier, mark);
}

static void send_on(RsNetwork *network, RsNode *node, RsHandle handle, uint32_t flags,
                    RsFullResult *result)
{
    RsResult made = {.parent = handle, .extra = result->extra};
    if (made.extra != RS_NONE &&
        rs_vector(made.extra)->items[RS_EXTRA_N_VARIABLES] != rs_fixnum(0)) {
        made.flags = RS_TOKEN_OPEN;
        rs_make_general(network, node);
    }
    node->counts.successes++;
    made.step = rs_record_tokens(network, RS_EVENT_PASS, flags | rs_event_flags(made.flags), node,
                                 handle, 0, 0);
    if (made.extra != RS_NONE)
        rs_full_record_cost(network, result);
    rs_emit(network, node, made);
}

void rs_procedure_run(RsNetwork *network, RsNode *node, RsHandle handle)
{
    const RsToken *token = rs_token(&network->pool, handle);
    bool full = (token->flags & RS_TOKEN_OPEN) || network->force_full;
    RsUnifier *unifier = network->machine->unifier;
    RsUnifierCounts before = *rs_unifier_counts(unifier);
    guint first = network->results->len;
    if (network->stopping)
        return;
    rs_note_running(network, node);
    *(full ? &node->counts.full : &node->counts.semi) += 1;

    Attempt attempt = {network, node};
    RsFullResult result = {0};
    if (full || node->binds) {
        /* The rule's limits keep this small. */
        attempt.slots = g_newa(RsBound, node->n_slots + 1);
        open_environment(&attempt, token, g_newa(RsValue, 2 * node->n_slots + 1));
    }
    collect_successes(&attempt, token);
    if (full) {
        result.cost = rs_cost_since(unifier, before);
        rs_full_account(network, node, &(RsFullInputs){.left = token}, &result);
    }

    uint32_t flags = full ? RS_EVENT_FULL : 0;
    if (network->results->len == first) {
        rs_record_tokens(network, RS_EVENT_PASS, flags | RS_EVENT_FAILED, node, handle, 0, 0);
        if (full)
            rs_full_record_cost(network, &result);
        return;
    }
    for (guint i = first, end = network->results->len; i < end; i++) {
        result.extra = g_array_index(network->results, RsValue, i);
        send_on(network, node, handle, flags | (i > first ? RS_EVENT_REPEAT : 0), &result);
        result.cost = (RsUnifierCounts){0};
    }
    g_array_set_size(network->results, first);
}

void rs_procedure_arrive(RsNetwork *network, RsMemory *memory, RsHandle handle)
{
    RsToken *token = rs_token(&network->pool, handle);
    rs_memory_insert(memory, &network->pool, handle, 0);
    if (token->flags & RS_TOKEN_ASLEEP)
        token->flags |= RS_TOKEN_PENDING;
    else
        rs_procedure_run(network, memory->consumer, handle);
}
