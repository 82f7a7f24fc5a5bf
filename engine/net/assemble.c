#include "net/assemble.h"

#include "net/sieve.h"

#define TEXT_LIMIT 60

/* While a program is being assembled, a test's jumps are indices into the labels. */
typedef uint16_t Label;

typedef struct {
    Label pass;
    Label fail;
} Exits;

void rs_assembler_init(RsAssembler *assembler, RsRule *rule, const RsLocation *left,
                       const RsLocation *right)
{
    *assembler = (RsAssembler){rule, left, right};
    assembler->registers = g_array_new(FALSE, TRUE, sizeof(RsValue));
    assembler->loads[0] = g_array_new(FALSE, FALSE, sizeof(RsLoad));
    assembler->loads[1] = g_array_new(FALSE, FALSE, sizeof(RsLoad));
    assembler->right_key = g_array_new(FALSE, FALSE, sizeof(RsInput));
    assembler->key_texts = g_ptr_array_new();
    assembler->tests = g_array_new(FALSE, FALSE, sizeof(RsTest));
    assembler->labels = g_array_new(FALSE, TRUE, sizeof(uint16_t));
}

static int compare_levels(gconstpointer a, gconstpointer b)
{
    return ((const RsLoad *)b)->location.level - ((const RsLoad *)a)->location.level;
}

void rs_sort_loads(GArray *loads)
{
    g_array_sort(loads, compare_levels);
}

static void *keep_array(RsRule *rule, GArray *array)
{
    void *copy = rs_rule_copy(rule, array->data, array->len * g_array_get_element_size(array));
    g_array_unref(array);
    return copy;
}

RsSemiProgram rs_assembler_finish(RsAssembler *assembler, uint32_t left_level)
{
    RsRule *rule = assembler->rule;
    for (guint i = 0; i < assembler->tests->len; i++) {
        RsTest *test = &g_array_index(assembler->tests, RsTest, i);
        uint16_t *jumps[] = {&test->on_pass, &test->on_fail};
        for (size_t j = 0; j < G_N_ELEMENTS(jumps); j++) {
            if (*jumps[j] != RS_REJECT)
                *jumps[j] = g_array_index(assembler->labels, uint16_t, *jumps[j]);
        }
    }
    rs_sort_loads(assembler->loads[0]);
    rs_sort_loads(assembler->loads[1]);
    RsSemiProgram program = {.n_keys = (uint16_t)assembler->right_key->len,
                             .n_tests = (uint16_t)assembler->tests->len,
                             .n_left_loads = (uint16_t)assembler->loads[0]->len,
                             .n_right_loads = (uint16_t)assembler->loads[1]->len,
                             .n_registers = (uint16_t)assembler->registers->len,
                             .left_level = (uint16_t)left_level};
    program.constants = keep_array(rule, assembler->registers);
    program.registers =
        rs_rule_copy(rule, program.constants, program.n_registers * sizeof(RsValue));
    program.left_loads = keep_array(rule, assembler->loads[0]);
    program.right_loads = keep_array(rule, assembler->loads[1]);
    program.right_key = keep_array(rule, assembler->right_key);
    program.tests = keep_array(rule, assembler->tests);
    program.key_texts =
        rs_rule_copy(rule, assembler->key_texts->pdata, program.n_keys * sizeof(char *));
    program.sieve = rs_sieve_choose(&program);
    g_ptr_array_unref(assembler->key_texts);
    g_array_unref(assembler->labels);
    return program;
}

RsInput rs_assemble_constant(RsAssembler *assembler, RsValue constant)
{
    g_array_append_val(assembler->registers, constant);
    return (RsInput){RS_SOURCE_REGISTER, (uint16_t)(assembler->registers->len - 1)};
}

static RsInput add_load(RsAssembler *assembler, GArray *loads, const RsLocation *location)
{
    RsInput input = rs_assemble_constant(assembler, RS_NONE);
    RsLoad load = {*location, input.index};
    g_array_append_val(loads, load);
    return input;
}

static RsInput load_once(RsAssembler *assembler, GArray *loads, const RsLocation *location)
{
    for (guint i = 0; i < loads->len; i++) {
        const RsLoad *load = &g_array_index(loads, RsLoad, i);
        if (rs_location_equal(&load->location, location))
            return (RsInput){RS_SOURCE_REGISTER, load->target};
    }
    return add_load(assembler, loads, location);
}

RsInput rs_assemble_right(RsAssembler *assembler, const RsLocation *location)
{
    if (location->access == RS_ACCESS_FIELD && location->level == 0)
        return (RsInput){RS_SOURCE_FIELD, location->field};
    return load_once(assembler, assembler->loads[1], location);
}

static RsInput variable_input(RsAssembler *assembler, RsVariableId variable)
{
    if (assembler->right != NULL && assembler->right[variable].access != RS_ACCESS_UNBOUND)
        return rs_assemble_right(assembler, &assembler->right[variable]);
    return load_once(assembler, assembler->loads[0], &assembler->left[variable]);
}

void rs_assemble_keys(RsAssembler *assembler, const RsVariableId *variables,
                      const RsLocation *on_right, uint32_t n)
{
    for (uint32_t i = 0; i < n; i++) {
        add_load(assembler, assembler->loads[0], &assembler->left[variables[i]]);
        g_ptr_array_add(assembler->key_texts,
                        (void *)rs_rule_variable(assembler->rule, variables[i])->text);
    }
    for (uint32_t i = 0; i < n; i++) {
        RsInput input = rs_assemble_right(assembler, &on_right[i]);
        g_array_append_val(assembler->right_key, input);
    }
}

static Label new_label(RsAssembler *assembler)
{
    g_array_set_size(assembler->labels, assembler->labels->len + 1);
    return (Label)(assembler->labels->len - 1);
}

static void place_label(RsAssembler *assembler, Label label)
{
    g_array_index(assembler->labels, uint16_t, label) = (uint16_t)assembler->tests->len;
}

static void add_test(RsAssembler *assembler, RsTest test, Exits exits)
{
    test.on_pass = exits.pass;
    test.on_fail = exits.fail;
    test.clause = assembler->clause;
    g_array_append_val(assembler->tests, test);
}

void rs_assemble_test(RsAssembler *assembler, RsTest test)
{
    Label next = new_label(assembler);
    add_test(assembler, test, (Exits){next, RS_REJECT});
    place_label(assembler, next);
}

static RsInput operand_input(RsAssembler *assembler, const RsTest *test, RsOperand operand)
{
    return operand.constant != RS_NONE ? rs_assemble_constant(assembler, operand.constant)
                                       : test->arguments[operand.parameter];
}

/* Code that is a single comparison is worked out in line, and called only for unusual operands. */
static RsTest code_test(RsAssembler *assembler, RsTestKind kind, const RsRuleCode *code)
{
    uint32_t arity = rs_rule_code_arity(code);
    RsInput *arguments = rs_rule_alloc(assembler->rule, arity * sizeof(RsInput));
    for (uint32_t i = 0; i < arity; i++)
        arguments[i] = variable_input(assembler, code->variables[i]);
    RsTest test = {kind, .code = code, .arguments = arguments,
                   .text = code->text ? code->text : "the test"};
    RsComparison comparison;
    if (kind == RS_TEST_CALL && rs_function_as_comparison(code->function, &comparison)) {
        test.kind = RS_TEST_COMPARE;
        test.primitive = comparison.primitive;
        test.a = operand_input(assembler, &test, comparison.left);
        test.b = operand_input(assembler, &test, comparison.right);
    }
    return test;
}

static RsTest constraint_test(RsAssembler *assembler, const RsLocation *location,
                              const char *subject, const RsConstraint *constraint)
{
    RsRule *rule = assembler->rule;
    RsTest test = {RS_TEST_SAME};
    g_autofree char *constant = NULL;
    if (constraint->kind == RS_CONSTRAINT_PREDICATE) {
        test = code_test(assembler, RS_TEST_CALL, &constraint->code);
        test.negated = constraint->negated;
        test.text = test.negated ? rs_rule_printf(rule, "not %s", test.text) : test.text;
        return test;
    }
    if (constraint->kind == RS_CONSTRAINT_RETURN_VALUE) {
        test = code_test(assembler, RS_TEST_RESULT, &constraint->code);
    } else if (constraint->kind == RS_CONSTRAINT_VARIABLE) {
        test.b = variable_input(assembler, constraint->variable);
        test.text = rs_rule_variable(rule, constraint->variable)->text;
    } else {
        test.b = rs_assemble_constant(assembler, constraint->constant);
        test.text = constant =
            rs_to_text(constraint->constant, RS_NONE, RS_SYNTAX_CLIPS_SOURCE, TEXT_LIMIT);
    }
    test.a = rs_assemble_right(assembler, location);
    test.negated = constraint->negated;
    test.text = rs_rule_printf(rule, "%s %s %s", subject, test.negated ? "≠" : "=", test.text);
    return test;
}

void rs_assemble_constraints(RsAssembler *assembler, const RsLocation *location,
                             const char *subject, const RsConstraint *constraints, uint32_t n)
{
    Label done = new_label(assembler);
    for (uint32_t first = 0, end = 0; first < n; first = end) {
        for (end = first + 1; end < n && !constraints[end].alternative;)
            end++;
        Label otherwise = end < n ? new_label(assembler) : RS_REJECT;
        for (uint32_t i = first; i < end; i++) {
            Label next = i + 1 < end ? new_label(assembler) : done;
            RsTest test = constraint_test(assembler, location, subject, &constraints[i]);
            if (first != 0 || end < n)
                test.connective = i == 0       ? RS_CONNECTIVE_EITHER
                                  : i == first ? RS_CONNECTIVE_OR
                                               : RS_CONNECTIVE_AND;
            add_test(assembler, test, (Exits){next, otherwise});
            place_label(assembler, next);
        }
        if (otherwise != RS_REJECT)
            place_label(assembler, otherwise);
    }
    place_label(assembler, done);
}

static void assemble_item(RsAssembler *assembler, const RsItem *item, Exits exits, bool negated)
{
    if (item->condition->kind == RS_CONDITION_TEST) {
        RsTest test = code_test(assembler, RS_TEST_CALL, &item->condition->code);
        if (negated) {
            test.negated = true;
            test.text = rs_rule_printf(assembler->rule, "not %s", test.text);
            exits = (Exits){exits.fail, exits.pass};
        }
        add_test(assembler, test, exits);
        return;
    }
    for (uint32_t i = 0; i < item->inside.length; i++) {
        bool last = i + 1 == item->inside.length;
        Label next = last ? exits.fail : new_label(assembler);
        assemble_item(assembler, &item->inside.items[i], (Exits){next, exits.pass}, !negated);
        if (!last)
            place_label(assembler, next);
    }
}

void rs_assemble_clauses(RsAssembler *assembler, RsItems tests)
{
    for (uint32_t i = 0; i < tests.length; i++) {
        Label next = new_label(assembler);
        assembler->clause++;
        assemble_item(assembler, &tests.items[i], (Exits){next, RS_REJECT}, false);
        place_label(assembler, next);
    }
}

void rs_describe_tests(const RsSemiProgram *program, GString *label)
{
    for (uint32_t i = 0; i < program->n_tests; i++) {
        RsConnective connective = program->tests[i].connective;
        if (connective > RS_CONNECTIVE_EITHER)
            g_string_append(label, connective == RS_CONNECTIVE_OR ? " or " : " and ");
        else if (label->len != 0)
            g_string_append(label, ", ");
        bool closes =
            connective != RS_CONNECTIVE_NONE &&
            (i + 1 == program->n_tests || program->tests[i + 1].connective <= RS_CONNECTIVE_EITHER);
        g_string_append_printf(label, "%s%s%s", connective == RS_CONNECTIVE_EITHER ? "(" : "",
                               program->tests[i].text, closes ? ")" : "");
    }
}

static bool same_bytes(const void *a, const void *b, size_t size)
{
    return size == 0 || memcmp(a, b, size) == 0;
}

static bool loads_equal(const RsLoad *a, const RsLoad *b, uint32_t n)
{
    for (uint32_t i = 0; i < n; i++) {
        if (a[i].target != b[i].target || !rs_location_equal(&a[i].location, &b[i].location))
            return false;
    }
    return true;
}

static bool test_equal(const RsTest *a, const RsTest *b)
{
    if (a->kind != b->kind || a->negated != b->negated || a->on_pass != b->on_pass ||
        a->on_fail != b->on_fail || a->clause != b->clause ||
        !same_bytes(&a->a, &b->a, sizeof a->a) || !same_bytes(&a->b, &b->b, sizeof a->b))
        return false;
    return a->code == NULL ||
           (rs_function_equal(a->code->function, b->code->function) &&
            same_bytes(a->arguments, b->arguments, rs_rule_code_arity(a->code) * sizeof(RsInput)));
}

bool rs_semi_program_equal(const RsSemiProgram *a, const RsSemiProgram *b)
{
    if (a->n_keys != b->n_keys || a->n_tests != b->n_tests || a->n_registers != b->n_registers ||
        a->n_left_loads != b->n_left_loads || a->n_right_loads != b->n_right_loads)
        return false;
    for (uint32_t i = 0; i < a->n_tests; i++) {
        if (!test_equal(&a->tests[i], &b->tests[i]))
            return false;
    }
    return same_bytes(a->constants, b->constants, a->n_registers * sizeof(RsValue)) &&
           same_bytes(a->right_key, b->right_key, a->n_keys * sizeof(RsInput)) &&
           loads_equal(a->left_loads, b->left_loads, a->n_left_loads) &&
           loads_equal(a->right_loads, b->right_loads, a->n_right_loads);
}
