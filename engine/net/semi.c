#include "net/semi.h"

#include "term/compare.h"

static RsValue call(RsMachine *machine, const RsTest *test, const RsOperands *operands)
{
    RsValue *frame = rs_call_begin(machine, test->code->function);
    if (frame == NULL)
        return RS_NONE;
    for (uint32_t i = 0; i < rs_rule_code_arity(test->code); i++)
        frame[i] = rs_input(operands, test->arguments[i]);
    return rs_call_finish(machine, frame);
}

bool rs_semi_call(RsNetwork *network, const RsTest *test, RsOperands operands)
{
    RsMachine *machine = network->machine;
    if (network->stopping)
        return false;
    RsValue result = call(machine, test, &operands);
    if (G_UNLIKELY(result == RS_NONE)) {
        const RsNode *node = atomic_load_explicit(&network->running, memory_order_relaxed);
        if (network->on_failure != NULL)
            network->on_failure(network->failure_data, node, node->parent ? operands.fact : NULL);
        rs_network_defer_failure(network);
        return false;
    }
    if (test->kind != RS_TEST_RESULT)
        return (result != machine->false_value) != test->negated;
    RsValue field = rs_input(&operands, test->a);
    return (result == field || (rs_is_compound(result) && rs_equal(result, field))) !=
           test->negated;
}
