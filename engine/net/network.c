#include "config.h"

#include "net/build.h"
#include "net/semi.h"

#include <glib/gi18n-lib.h>

/* A token goes down a branch by recursion. */
#define STACK_PER_CONDITION 1024
/* Tokens made between two looks at the clock, the memory limit and the host. */
#define FUEL 512

static void mark_network(RsHeap *heap, void *data)
{
    const RsNetwork *network = data;
    rs_pool_mark(&network->pool);
    for (guint i = 1; i < network->rules->len; i++)
        rs_rule_mark(g_ptr_array_index(network->rules, i));
    for (guint i = 0; i < network->results->len; i++)
        rs_heap_mark(heap, g_array_index(network->results, RsValue, i));
    rs_heap_mark(heap, network->unwind_value);
    rs_heap_mark(heap, network->unwind_tag);
}

static void free_rule(void *rule)
{
    if (rule != NULL)
        rs_rule_free(rule);
}

RsNetwork *rs_network_new(RsMachine *machine, bool force_full, RsNetworkClient client)
{
    RsNetwork *network = g_new0(RsNetwork, 1);
    rs_pool_init(&network->pool, machine->heap);
    network->machine = machine;
    network->force_full = force_full;
    network->client = client;
    network->fuel = FUEL;
    network->started = true;
    network->marks = g_new0(RsValue, RS_MAX_PATTERN_SIZE);
    network->results = g_array_new(FALSE, FALSE, sizeof(RsValue));
    network->nodes = g_ptr_array_new_with_free_func((GDestroyNotify)rs_node_free);
    network->hidden = g_ptr_array_new_with_free_func((GDestroyNotify)rs_node_free);
    network->rules = g_ptr_array_new_with_free_func(free_rule);
    g_ptr_array_add(network->nodes, NULL);
    g_ptr_array_add(network->rules, NULL);
    network->root = rs_node_new(network, RS_NODE_ROOT, "root", (RsSpan){0});
    rs_heap_add_roots(machine->heap, mark_network, network);
    return network;
}

void rs_network_free(RsNetwork *network)
{
    rs_heap_remove_roots(network->machine->heap, mark_network, network);
    for (uint32_t i = 0; i < network->n_memories; i++) {
        RsMemory *memory = network->memories[i];
        rs_memory_clear(memory);
        if (memory->is_right)
            g_free(memory);
    }
    g_free(network->memories);
    g_ptr_array_unref(network->nodes);
    g_ptr_array_unref(network->hidden);
    g_ptr_array_unref(network->rules);
    g_array_unref(network->results);
    g_free(network->marks);
    g_clear_error(&network->error);
    rs_pool_clear(&network->pool);
    g_free(network);
}

/* The pool never shrinks, so this is the most that tokens have taken. */
size_t rs_network_size(const RsNetwork *network)
{
    size_t n_nodes = (size_t)network->nodes->len + network->hidden->len;
    return network->pool.used * (sizeof(RsToken) + 2 * sizeof(RsEntry)) + n_nodes * sizeof(RsNode);
}

void rs_network_defer_failure(RsNetwork *network)
{
    RsMachine *machine = network->machine;
    bool fatal = machine->unwind == RS_UNWIND_STOP || machine->unwind == RS_UNWIND_EXIT ||
                 g_error_matches(machine->error, RS_EVAL_ERROR, RS_EVAL_ERROR_LIMIT);
    if (network->unwind == RS_UNWIND_NONE || (fatal && !network->stopping)) {
        network->unwind = machine->unwind;
        network->unwind_tag = machine->unwind_tag;
        network->unwind_value = machine->unwind_value;
        g_clear_error(&network->error);
        network->error = rs_machine_take_error(machine, &network->error_span);
    } else {
        rs_machine_resume(machine);
    }
    if (fatal) {
        network->stopping = true;
        network->fuel = 1;
    }
}

bool rs_network_attend(RsNetwork *network)
{
    RsMachine *machine = network->machine;
    network->fuel = network->stopping ? 1 : FUEL;
    if (network->stopping)
        return false;
    const RsNode *node = atomic_load_explicit(&network->running, memory_order_relaxed);
    RsSpan span = machine->span;
    machine->span = node && node->span.source ? node->span : span;
    if (rs_pool_is_full(&network->pool)) {
        rs_fail(machine, RS_EVAL_ERROR_LIMIT, _("partial matches pass the limit of %u tokens"),
                network->pool.capacity);
    }
    if (machine->unwind != RS_UNWIND_NONE || !rs_machine_attend(machine))
        rs_network_defer_failure(network);
    machine->span = span;
    return !network->stopping;
}

static bool finish(RsNetwork *network)
{
    network->busy = false;
    rs_note_running(network, NULL);
    if (G_LIKELY(network->unwind == RS_UNWIND_NONE))
        return true;

    RsMachine *machine = network->machine;
    if (network->error != NULL) {
        rs_fail_with(machine, network->error_span, g_steal_pointer(&network->error));
    } else {
        rs_unwind(machine, network->unwind, network->unwind_value);
        machine->unwind_tag = network->unwind_tag;
    }
    network->unwind = RS_UNWIND_NONE;
    network->unwind_value = network->unwind_tag = RS_NONE;
    network->stopping = false;
    return false;
}

static RsStep record_rule(RsNetwork *network, RsEventKind kind, const RsRule *rule)
{
    network->version++;
    return network->history ? rs_history_append(network->history, (RsEvent){kind, .a = rule->id})
                            : 0;
}

void rs_network_register_rule(RsNetwork *network, RsRule *rule)
{
    rule->id = network->rules->len;
    g_ptr_array_add(network->rules, rule);
    rule->added_at = record_rule(network, RS_EVENT_RULE_ADDED, rule);
}

static uint64_t most_nodes(RsItems items)
{
    uint64_t n = 2;
    for (uint32_t i = 0; i < items.length; i++) {
        const RsPattern *pattern = &items.items[i].condition->pattern;
        n += 2 + most_nodes(items.items[i].inside);
        for (uint32_t j = 0; j < pattern->n_slots; j++)
            n += 1 + pattern->slots[j].n_elements;
        for (RsValue rest = pattern->term; rs_is_compound(rest); rest = rs_cdr(rest))
            n++;
    }
    return n;
}

static size_t longest_chain(RsItems items)
{
    size_t n = items.length;
    for (uint32_t i = 0; i < items.length; i++)
        n += longest_chain(items.items[i].inside);
    return n;
}

/* Checked before anything is built, so a rule is added whole or not at all. */
static bool has_room(const RsNetwork *network, const RsRule *rule, const GArray *branches)
{
    uint64_t n = network->nodes->len;
    for (guint i = 0; i < branches->len; i++) {
        RsItems branch = g_array_index(branches, RsItems, i);
        if (!rs_check_margin(network->machine, rule->span,
                             longest_chain(branch) * STACK_PER_CONDITION))
            return false;
        n += most_nodes(branch);
    }
    if (n > RS_MAX_NODES) {
        rs_fail_at(network->machine, rule->span, RS_EVAL_ERROR_LIMIT,
                   _("rule %s could take the network past the limit of %u nodes"), rule->name,
                   RS_MAX_NODES);
    }
    return n <= RS_MAX_NODES;
}

bool rs_network_add_rule(RsNetwork *network, RsRule *rule, RsFact *facts, const RsRule *fired)
{
    g_autoptr(GArray) branches = rs_expand(network->machine, rule);
    if (branches == NULL || !has_room(network, rule, branches)) {
        rs_rule_free(rule);
        return false;
    }
    network->busy = true;
    rs_network_register_rule(network, rule);
    g_autoptr(GPtrArray) made = g_ptr_array_new();
    RsBuild build = {network, rule, made};
    rule->branches = rs_rule_alloc(rule, branches->len * sizeof(RsBranch *));
    for (guint i = 0; i < branches->len; i++) {
        rule->branches[i] = rs_build_branch(&build, g_array_index(branches, RsItems, i));
        rule->branches[i]->index = rule->n_branches++;
    }
    network->version++;
    rs_prime(&build, facts, fired);
    return finish(network);
}

void rs_network_remove_rule(RsNetwork *network, RsRule *rule)
{
    g_autoptr(GPtrArray) retired = g_ptr_array_new();
    for (uint32_t i = 0; i < rule->n_branches; i++)
        rs_retire(network, rule->branches[i]->terminal, retired);
    rule->removed = true;
    rule->removed_at = record_rule(network, RS_EVENT_RULE_REMOVED, rule);
    for (guint i = 0; i < retired->len; i++)
        ((RsNode *)g_ptr_array_index(retired, i))->removed_at = rule->removed_at;
}

static void change_truth(RsNetwork *network, RsFact *fact)
{
    RsTruth truth = fact->truth;
    if (fact->awake != RS_TRUTH_UNKNOWN)
        rs_put_to_sleep(network, fact, fact->awake);
    fact->awake = truth;
    if (truth == RS_TRUTH_UNKNOWN)
        return;
    if (fact->matched & (1U << truth)) {
        rs_wake(network, fact, truth);
    } else {
        fact->matched |= 1U << truth;
        rs_discriminate(network, fact, truth, 0);
    }
}

bool rs_network_update(RsNetwork *network, RsFact *fact)
{
    network->busy = true;
    if (!fact->live) {
        rs_remove_matches(network, fact);
        fact->matched = 0;
        fact->awake = RS_TRUTH_UNKNOWN;
    } else if (fact->awake != fact->truth) {
        change_truth(network, fact);
    }
    return finish(network);
}

bool rs_network_refresh(RsNetwork *network, const RsRule *rule)
{
    if (network->busy)
        return true;
    network->busy = true;
    for (uint32_t i = 0; i < rule->n_branches; i++) {
        RsBranch *branch = rule->branches[i];
        g_autoptr(GArray) tokens = rs_memory_tokens(&branch->terminal->left);
        for (guint j = tokens->len; j-- > 0;) {
            RsHandle at = g_array_index(tokens, RsHandle, j);
            if ((rs_token(&network->pool, at)->flags & (RS_TOKEN_ACTIVE | RS_TOKEN_ASLEEP)) == 0)
                network->client.activate(network->client.data, branch, at);
        }
    }
    return finish(network);
}

/* Each `not` goes first, so that emptying a group does not let its token through. */
void rs_network_stop(RsNetwork *network)
{
    for (uint32_t i = 0; i < network->root->n_outputs; i++) {
        RsMemory *memory = network->root->outputs[i];
        if (memory->consumer->right != NULL)
            rs_remove_all(network, memory);
    }
    for (uint32_t i = 0; i < network->root->n_outputs; i++)
        rs_remove_all(network, network->root->outputs[i]);
    network->started = false;
}

bool rs_network_start(RsNetwork *network)
{
    if (network->started)
        return true;
    network->started = network->busy = true;
    if (network->root->n_outputs != 0) {
        network->start = rs_record_tokens(network, RS_EVENT_START, 0, network->root, 0, 0, 0);
        rs_emit(network, network->root, (RsResult){.step = network->start});
    }
    return finish(network);
}

static void read_arguments(RsNetwork *network, const RsBranch *branch, const RsToken *token,
                           const RsRuleCode *code, RsValue *arguments)
{
    const RsPool *pool = &network->pool;
    uint32_t arity = rs_rule_code_arity(code);
    const RsValue *environment = rs_token_environment(pool, token, branch->level);
    for (uint32_t i = 0; i < arity; i++) {
        const RsLocation *location = &branch->locations[code->variables[i]];
        bool has_slot = location->access != RS_ACCESS_UNBOUND && location->slot != RS_NO_SLOT;
        arguments[i] = environment && has_slot ? environment[location->slot]
                                               : rs_read(pool, token, branch->level, location);
    }
    if ((token->flags & RS_TOKEN_OPEN) == 0)
        return;
    RsValue *stored = g_newa(RsValue, arity + 1);
    for (uint32_t i = 0; i < arity; i++)
        stored[i] = arguments[i] == RS_NONE ? RS_NIL : arguments[i];
    rs_instantiate(pool->heap, stored, arity, rs_token_variables(pool, token), arguments);
}

void rs_network_arguments(RsNetwork *network, const RsBranch *branch, RsHandle token,
                          const RsRuleCode *code, RsValue *arguments)
{
    const RsPool *pool = &network->pool;
    const RsRule *rule = branch->rule;
    bool is_body = code == &rule->body;
    if (is_body && !branch->terminal->general) {
        rs_load(pool, branch->body_loads, branch->n_body_loads, rs_token(pool, token),
                branch->level, arguments);
    } else {
        read_arguments(network, branch, rs_token(pool, token), code, arguments);
    }
    if (!rule->unbound_are_cells || (is_body && branch->n_body_loads == rs_rule_code_arity(code)))
        return;
    for (uint32_t i = 0; i < rs_rule_code_arity(code); i++) {
        if (branch->locations[code->variables[i]].access == RS_ACCESS_UNBOUND)
            arguments[i] =
                rs_cell_new(pool->heap, rs_rule_variable(rule, code->variables[i])->name);
    }
}
