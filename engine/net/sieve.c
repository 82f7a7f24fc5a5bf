#include "net/sieve.h"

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

uint32_t rs_sieve_next(const RsSemiProgram *program, RsScan *scan, const RsFact *const *facts,
                       const RsFact *dying, uint64_t *n_skipped)
{
    const RsSieve *sieve = &program->sieve;
    size_t field = sieve->field;
    RsScan walk = *scan;
    uint64_t n = 0;
    uint32_t at;
    RsValue values[RS_SIEVE_VALUES];
    for (size_t i = 0; i < RS_SIEVE_VALUES; i++)
        values[i] = program->registers[sieve->values[i]];

    if (sieve->kind == RS_SIEVE_ONE_OF) {
        for (; (at = rs_scan_next(&walk)) != 0 && facts[at] != dying; n++) {
            RsValue value = facts[at]->fields[field];
            if ((value == values[0]) | (value == values[1]) | (value == values[2]) |
                (value == values[3]))
                break;
        }
    } else {
        Failing failing = failing_range((RsSieveKind)sieve->kind, values[0]);
        for (; (at = rs_scan_next(&walk)) != 0 && facts[at] != dying; n++) {
            RsValue value = facts[at]->fields[field];
            if (!rs_is_fixnum(value & values[0]) || value - failing.first > failing.span)
                break;
        }
    }
    *scan = walk;
    *n_skipped += n;
    return at;
}
