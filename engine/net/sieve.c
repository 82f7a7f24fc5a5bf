#include "net/sieve.h"

#include "net/propagate.h"

/* Whether the test is between a field and a register. */
static bool split(const RsTest *test, uint16_t *field, uint16_t *value)
{
    bool field_first = test->a.kind == RS_SOURCE_FIELD;
    *field = field_first ? test->a.index : test->b.index;
    *value = field_first ? test->b.index : test->a.index;
    return test->a.kind != test->b.kind;
}

static bool is_equality(const RsTest *test)
{
    return !test->negated && (test->kind == RS_TEST_SAME || (test->kind == RS_TEST_COMPARE &&
                                                             test->primitive == RS_PRIMITIVE_EQ));
}

static RsSieve choose_alternatives(const RsSemiProgram *program, uint32_t first)
{
    RsSieve sieve = {RS_SIEVE_ONE_OF};
    for (uint32_t n = 0; n < RS_SIEVE_VALUES && first + n < program->n_tests; n++) {
        const RsTest *test = &program->tests[first + n];
        uint16_t field;
        uint16_t value;
        if (!is_equality(test) || !split(test, &field, &value) || (n > 0 && field != sieve.field))
            break;
        sieve.field = field;
        sieve.last_test = (uint16_t)(first + n);
        for (uint32_t i = n; i < RS_SIEVE_VALUES; i++)
            sieve.values[i] = value;
        if (test->on_fail == RS_REJECT)
            return sieve;
        if (test->on_fail != first + n + 1)
            break;
    }
    return (RsSieve){RS_SIEVE_NONE};
}

static RsSieve choose_order(const RsTest *test)
{
    /* By primitive: with the field on the left of it, and on the right. */
    static const RsSieveKind kinds[][2] = {
        [RS_PRIMITIVE_EQUAL] = {RS_SIEVE_EQUAL, RS_SIEVE_EQUAL},
        [RS_PRIMITIVE_LESS] = {RS_SIEVE_BELOW, RS_SIEVE_ABOVE},
        [RS_PRIMITIVE_LESS_EQUAL] = {RS_SIEVE_AT_MOST, RS_SIEVE_AT_LEAST},
        [RS_PRIMITIVE_GREATER] = {RS_SIEVE_ABOVE, RS_SIEVE_BELOW},
        [RS_PRIMITIVE_GREATER_EQUAL] = {RS_SIEVE_AT_LEAST, RS_SIEVE_AT_MOST},
    };
    RsSieve sieve = {RS_SIEVE_NONE};
    if (test->kind == RS_TEST_COMPARE && !test->negated && test->on_fail == RS_REJECT &&
        split(test, &sieve.field, &sieve.values[0]))
        sieve.kind = kinds[test->primitive][test->a.kind != RS_SOURCE_FIELD];
    return sieve;
}

RsSieve rs_sieve_choose(const RsSemiProgram *program)
{
    for (uint32_t i = 0; program->n_right_loads == 0 && i < program->n_tests; i++) {
        const RsTest *test = &program->tests[i];
        RsSieve sieve = is_equality(test) ? choose_alternatives(program, i) : choose_order(test);
        sieve.first_test = (uint16_t)i;
        sieve.last_test = MAX(sieve.last_test, sieve.first_test);
        if (sieve.kind != RS_SIEVE_NONE)
            return sieve;
        bool runs_no_code = test->kind == RS_TEST_SAME ||
                            (test->kind == RS_TEST_COMPARE && test->primitive == RS_PRIMITIVE_NEQ);
        if (!runs_no_code || test->on_fail != RS_REJECT || test->on_pass != i + 1)
            break;
    }
    return (RsSieve){RS_SIEVE_NONE};
}

/* The words, going round from `first`, of the fixnums that fail. */
typedef struct {
    uint64_t first;
    uint64_t span;
} Failing;

static Failing failing_range(RsSieveKind kind, RsValue bound)
{
    const uint64_t least = (uint64_t)INT64_MIN;
    const uint64_t greatest = INT64_MAX;
    switch (kind) {
    case RS_SIEVE_BELOW:
        return (Failing){bound, greatest - bound};
    case RS_SIEVE_AT_MOST:
        return (Failing){bound + 1, bound == greatest ? 0 : greatest - bound - 1};
    case RS_SIEVE_ABOVE:
        return (Failing){least, bound - least};
    case RS_SIEVE_AT_LEAST:
        return (Failing){least, bound - least - 1};
    default:
        return (Failing){bound + 1, UINT64_MAX - 1};
    }
}

RS_INLINE bool fails(const RsValue *values, const Failing *range, RsValue value)
{
    if (range != NULL)
        return rs_is_fixnum(value & values[0]) && value - range->first <= range->span;
    return (value != values[0]) & (value != values[1]) & (value != values[2]) &
           (value != values[3]);
}

RS_INLINE uint32_t skip(const RsNetwork *network, RsNode *node, RsHandle left, RsScan *scan,
                        const Failing *range, RsHistory *history)
{
    const RsSieve *sieve = &node->semi.sieve;
    const RsFact *const *facts = node->right->facts;
    const RsFact *dying = network->dying;
    size_t field = sieve->field;
    RsValue values[RS_SIEVE_VALUES];
    for (size_t i = 0; i < RS_SIEVE_VALUES; i++)
        values[i] = node->semi.registers[sieve->values[i]];
    RsEvent event = {
        RS_EVENT_JOIN,   RS_EVENT_FAILED, node->id, history ? rs_token_step(network, left) : 0, 0,
        sieve->last_test};

    RsScan walk = *scan;
    uint64_t n = 0;
    uint32_t at;
    for (; (at = rs_scan_next(&walk)) != 0; n++) {
        if (facts[at] == dying || !fails(values, range, facts[at]->fields[field]))
            break;
        if (history != NULL) {
            event.b = rs_token_step(network, walk.entries[at].token);
            rs_history_append(history, event);
        }
    }
    scan->link = walk.link;
    node->counts.semi += n;
    return at;
}

/* Each call of skip() becomes a loop of its own. */
uint32_t rs_sieve_next(const RsNetwork *network, RsNode *node, RsHandle left, RsScan *scan)
{
    const RsSieve *sieve = &node->semi.sieve;
    RsHistory *history = network->history;
    if (sieve->kind == RS_SIEVE_ONE_OF) {
        return history ? skip(network, node, left, scan, NULL, history)
                       : skip(network, node, left, scan, NULL, NULL);
    }
    Failing range = failing_range((RsSieveKind)sieve->kind, node->semi.registers[sieve->values[0]]);
    return history ? skip(network, node, left, scan, &range, history)
                   : skip(network, node, left, scan, &range, NULL);
}
