#include "config.h"

#include "net/full.h"

#include <glib/gi18n-lib.h>

#define FEW_SLOTS 32

typedef struct {
    RsNetwork *network;
    RsUnifier *unifier;
    const RsNode *node;
    const RsFullInputs *inputs;
    RsFullWatch *watch;
    RsCell *left_frame; /* the pattern's, at a match node */
    RsCell *right_frame;
    const RsValue *left_environment; /* NULL where the token has none of its own */
    const RsValue *right_environment;
    RsBound *slots;
    uint32_t n_slots;
    bool fact_exhausted; /* its open tail has taken the rest of the pattern */
    RsFullResult result;
} Run;

RS_INLINE RsBound read_left(const Run *run, const RsLocation *location)
{
    if (run->left_environment != NULL && location->slot != RS_NO_SLOT)
        return (RsBound){run->left_environment[location->slot], run->left_frame};
    const RsFullInputs *inputs = run->inputs;
    return (RsBound){rs_read(inputs->pool, inputs->left, run->node->level - 1, location),
                     run->left_frame};
}

RS_INLINE RsBound read_right(const Run *run, const RsLocation *location)
{
    if (run->right_environment != NULL && location->slot != RS_NO_SLOT)
        return (RsBound){run->right_environment[location->match_slot], run->right_frame};
    const RsFullInputs *inputs = run->inputs;
    RsValue value = inputs->fact
                        ? rs_read_fact(inputs->pool->heap, inputs->fact, inputs->marks, location)
                        : rs_read(inputs->pool, inputs->right, run->node->right->level, location);
    return (RsBound){value, run->right_frame};
}

/* Two ground terms need no call, unless someone is watching the unifier. */
RS_INLINE bool unify(const Run *run, RsBound left, RsBound right)
{
    if (run->watch == NULL && !rs_is_open(left.value) && !rs_is_open(right.value))
        return left.value == right.value;
    return rs_unify(run->unifier, left, right);
}

/* Separate cells for each side rename a token apart even from itself. */
static void push_frames(Run *run)
{
    const RsFullInputs *inputs = run->inputs;
    RsVariables left = run->node->full.variables;
    RsVariables right;
    if (inputs->fact) {
        right = (RsVariables){inputs->fact->n_variables, inputs->fact->names};
    } else {
        left = rs_token_variables(inputs->pool, inputs->left);
        right = rs_token_variables(inputs->pool, inputs->right);
        run->left_environment =
            rs_token_environment(inputs->pool, inputs->left, run->node->level - 1);
        run->right_environment =
            rs_token_environment(inputs->pool, inputs->right, run->node->right->level);
    }
    run->left_frame = rs_frame_push(run->unifier, left.n_variables, left.names);
    run->right_frame = rs_frame_push(run->unifier, right.n_variables, right.names);
}

static bool unify_field(Run *run, const RsFullInstruction *instruction)
{
    if (run->fact_exhausted)
        return true;
    RsBound field = read_right(run, &instruction->location);
    if (field.value != RS_NONE)
        return unify(run, (RsBound){instruction->term, run->left_frame}, field);
    run->fact_exhausted = true;
    return rs_unify(run->unifier, (RsBound){instruction->rest, run->left_frame},
                    (RsBound){run->inputs->fact->tail, run->right_frame});
}

static bool run_tests(Run *run)
{
    const RsSemiProgram *semi = &run->node->semi;
    const RsFullInputs *inputs = run->inputs;
    RsValue *registers = run->watch ? run->watch->registers : semi->registers;
    rs_load_left(inputs->pool, semi, inputs->left, registers);
    rs_load_right(inputs->pool, run->node, inputs->right, registers);
    RsOperands operands = rs_operands(registers, inputs->right->fact);
    uint32_t failed =
        rs_semi_test(run->network, semi, &operands, run->watch ? &run->watch->semi : NULL);
    if (failed != RS_PASSED)
        run->result.failed_test = failed;
    return failed == RS_PASSED;
}

void rs_full_copy_out(RsUnifier *unifier, RsHeap *heap, const RsBound *terms, uint32_t n,
                      uint32_t n_marks, RsFullResult *result)
{
    RsValue extra = rs_vector_new(heap, NULL, RS_EXTRA_HEADER + n_marks + n);
    RsValue *items = rs_vector(extra)->items;
    RsVariables variables;
    result->copy =
        rs_unified_values(unifier, terms, n, items + RS_EXTRA_HEADER + n_marks, &variables);
    result->passed = result->copy == RS_COPY_DONE;
    if (!result->passed)
        return;
    items[RS_EXTRA_N_VARIABLES] = rs_fixnum(variables.n_variables);
    items[RS_EXTRA_NAMES] = variables.names;
    result->open = variables.n_variables != 0;
    result->extra = extra;
}

static void finish(Run *run)
{
    const RsNode *node = run->node;
    if (node->kind == RS_NODE_NOT || node->kind == RS_NODE_EXISTS) {
        run->result.passed = true;
        return;
    }
    rs_full_copy_out(run->unifier, run->inputs->pool->heap, run->slots, run->n_slots, node->n_marks,
                     &run->result);
    for (uint32_t i = 0; run->result.passed && i < node->n_marks; i++)
        rs_vector(run->result.extra)->items[RS_EXTRA_HEADER + i] = run->inputs->marks[i];
}

RS_INLINE bool execute(Run *run, const RsFullInstruction *instruction)
{
    switch (instruction->operation) {
    case RS_FULL_BEGIN:
        push_frames(run);
        break;
    case RS_FULL_UNIFY_FIELD:
    case RS_FULL_UNIFY_REST:
        return unify_field(run, instruction);
    case RS_FULL_UNIFY_KEY:
        return unify(run, read_left(run, &instruction->location),
                     read_right(run, &instruction->other));
    case RS_FULL_TEST:
        return run_tests(run);
    case RS_FULL_COPY_TERM:
        run->slots[run->n_slots++] = (RsBound){instruction->term, run->left_frame};
        break;
    case RS_FULL_COPY_LEFT:
        run->slots[run->n_slots++] = read_left(run, &instruction->location);
        break;
    case RS_FULL_COPY_RIGHT:
        run->slots[run->n_slots++] = read_right(run, &instruction->location);
        break;
    case RS_FULL_FINISH:
        finish(run);
        break;
    }
    return true;
}

RsFullResult rs_full_run(RsNetwork *network, RsUnifier *unifier, const RsNode *node,
                         const RsFullInputs *inputs, RsFullWatch *watch)
{
    const RsFullProgram *program = &node->full;
    RsBound few[FEW_SLOTS];
    RsBound *many = program->n_slots > FEW_SLOTS ? g_new(RsBound, program->n_slots) : NULL;
    Run run = {network, unifier, node, inputs, watch, .slots = many ? many : few};
    RsUnifierCounts before = *rs_unifier_counts(unifier);
    RsTrailMark mark = 0;
    for (uint32_t line = 0; line < program->n_instructions; line++) {
        if (G_UNLIKELY(watch != NULL))
            watch->before(watch, line, &program->instructions[line]);
        if (line == 0)
            mark = rs_trail_mark(unifier);
        if (!execute(&run, &program->instructions[line]))
            break;
    }
    rs_trail_unwind(unifier, mark);
    rs_frame_pop(unifier, run.left_frame);
    run.result.cost = rs_cost_since(unifier, before);
    if (many)
        g_free(many);
    return run.result;
}

static void blame_token(RsNetwork *network, const RsNode *node, const RsToken *token, uint64_t work)
{
    if (token == NULL || (token->flags & RS_TOKEN_OPEN) == 0)
        return;
    for (; token != network->pool.tokens; token = rs_token(&network->pool, token->parent)) {
        if (token->fact && token->fact->n_variables != 0)
            network->blame(network->blame_data, node, token->fact, work);
    }
}

void rs_full_account(RsNetwork *network, RsNode *node, const RsFullInputs *inputs,
                     const RsFullResult *result)
{
    node->counts.trail_pushes += result->cost.trail_pushes;
    node->counts.cells_copied += result->cost.cells_copied;
    if (G_LIKELY(network->blame == NULL))
        return;
    uint64_t work = 1 + result->cost.trail_pushes + result->cost.cells_copied;
    if (inputs->fact && inputs->fact->n_variables != 0)
        network->blame(network->blame_data, node, inputs->fact, work);
    blame_token(network, node, inputs->left, work);
    blame_token(network, node, inputs->right, work);
}

void rs_full_refuse(RsNetwork *network, const RsNode *node, RsCopyResult copy)
{
    rs_fail_at(network->machine, node->span, RS_EVAL_ERROR_PROGRAM,
               copy == RS_COPY_CYCLIC
                   ? _("this condition matches only with a cyclic term, which a token cannot store")
                   : _("this condition leaves a constrained variable, which a token cannot store"));
    rs_network_defer_failure(network);
}

RsFullResult rs_full_dispatch(RsNetwork *network, RsNode *node, RsHandle left, RsHandle right,
                              const RsFact *fact)
{
    const RsPool *pool = &network->pool;
    RsFullInputs inputs = {pool, fact ? NULL : rs_token(pool, left),
                           fact ? NULL : rs_token(pool, right), fact, network->marks};
    RsFullResult result = rs_full_run(network, network->machine->unifier, node, &inputs, NULL);
    node->counts.full++;
    node->counts.successes += result.passed;
    rs_full_account(network, node, &inputs, &result);
    if (result.copy != RS_COPY_DONE)
        rs_full_refuse(network, node, result.copy);
    return result;
}

void rs_full_record_cost(RsNetwork *network, const RsFullResult *result)
{
    if (G_LIKELY(network->history == NULL))
        return;
    RsPayload *payload = rs_history_attach(network->history, result->extra);
    payload->trail_pushes = (uint16_t)MIN(result->cost.trail_pushes, UINT16_MAX);
    payload->cells_copied = (uint16_t)MIN(result->cost.cells_copied, UINT16_MAX);
}
