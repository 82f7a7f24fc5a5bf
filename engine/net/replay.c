/* Running a node's own programs again, on recorded inputs, for someone to watch. */

#include "net/question.h"
#include "net/recall-private.h"

typedef struct {
    RsFullWatch watch;
    const RsReplay *replay;
    const RsSemiProgram *program;
    uint32_t first_line;
    uint32_t failed; /* the test that the record says rejected, or RS_PASSED */
    bool opaque;
    bool in_full;
} Watcher;

static void tell(const Watcher *watcher, RsReplayStep step)
{
    if (watcher->replay->on_step != NULL)
        watcher->replay->on_step(&step, watcher->replay->data);
}

/* Only the rejecting test is on record. Any other is given the result that leads towards it. */
static bool decide(RsSemiWatch *self, const RsTest *test)
{
    Watcher *watcher = (Watcher *)self;
    uint32_t index = (uint32_t)(test - watcher->program->tests);
    watcher->opaque = true;
    if (index == watcher->failed)
        return test->on_pass == RS_REJECT;
    bool passes_it_by = watcher->failed != RS_PASSED && test->on_pass > watcher->failed;
    return test->on_pass != RS_REJECT && !(passes_it_by && test->on_fail != RS_REJECT);
}

static void saw(RsSemiWatch *self, const RsTest *test, RsValue a, RsValue b, bool passed)
{
    Watcher *watcher = (Watcher *)self;
    uint32_t index = (uint32_t)(test - watcher->program->tests);
    bool checks_place = test->kind == RS_TEST_SAME && (a == RS_NONE || b == RS_NONE);
    tell(watcher,
         (RsReplayStep){watcher->in_full, watcher->first_line + (watcher->in_full ? 0 : index),
                        test->text, passed, watcher->opaque, test->clause,
                        checks_place ? RS_NONE : a, checks_place ? RS_NONE : b});
    watcher->opaque = false;
}

static void before(RsFullWatch *self, uint32_t line, const RsFullInstruction *instruction)
{
    Watcher *watcher = (Watcher *)self;
    watcher->first_line = line;
    tell(watcher, (RsReplayStep){true, line, instruction->text, .passed = true});
}

static RsValue *new_registers(const RsSemiProgram *program)
{
    RsValue *registers = g_new0(RsValue, program->n_registers + 1);
    for (uint32_t i = 0; i < program->n_registers; i++)
        registers[i] = program->constants[i];
    return registers;
}

static bool run_tests(Watcher *watcher, const RsSemiProgram *program, uint32_t first_line,
                      const RsValue *registers, const RsFact *fact)
{
    RsOperands operands = rs_operands(registers, fact);
    watcher->program = program;
    watcher->first_line = first_line;
    return rs_semi_test(NULL, program, &operands, &watcher->watch.semi) == RS_PASSED;
}

static bool run_full(Watcher *watcher, const RsNode *node, const RsFullInputs *inputs)
{
    g_autofree RsValue *registers = new_registers(&node->semi);
    RsNode compiled = *node;
    if (compiled.full.n_instructions == 0)
        compiled.full = rs_full_compile(node);
    watcher->in_full = true;
    watcher->program = &node->semi;
    watcher->watch.registers = registers;
    return rs_full_run(NULL, watcher->replay->unifier, &compiled, inputs, &watcher->watch).passed;
}

static bool finish(const Watcher *watcher, const RsNode *node, bool passed)
{
    g_autoptr(GPtrArray) lines = rs_node_semi_listing(node);
    uint32_t line = rs_node_first_test_line(node) + node->semi.n_tests;
    if (passed && line < lines->len)
        tell(watcher, (RsReplayStep){false, line, g_ptr_array_index(lines, line), .passed = true});
    return passed;
}

static bool run_pair(Watcher *watcher, const RsNode *node, const RsFullInputs *inputs)
{
    const RsSemiProgram *semi = &node->semi;
    g_autofree RsValue *registers = new_registers(semi);
    g_autofree RsValue *key = g_new(RsValue, semi->n_keys + 1);
    rs_read_key(inputs->pool, node, false, inputs->left, registers);
    rs_read_key(inputs->pool, node, true, inputs->right, key);
    for (uint32_t i = 0; i < semi->n_keys; i++) {
        tell(watcher, (RsReplayStep){false, 0, semi->key_texts[i], registers[i] == key[i],
                                     .left = registers[i], .right = key[i]});
        if (registers[i] != key[i])
            return false;
    }
    if (semi->n_tests == 0)
        return true;
    rs_load_left(inputs->pool, semi, inputs->left, registers);
    rs_load_right(inputs->pool, node, inputs->right, registers);
    return run_tests(watcher, semi, 1, registers, inputs->right->fact);
}

static bool run_after(Watcher *watcher, const RsNode *node, const RsFullInputs *inputs)
{
    g_autofree RsValue *registers = new_registers(&node->after);
    rs_load_left(inputs->pool, &node->after, inputs->left, registers);
    return run_tests(watcher, &node->after, node->right ? node->semi.n_tests + 2 : 0, registers,
                     NULL);
}

/* A discrimination node, or a match node on the semi path. */
static bool run_on_fact(Watcher *watcher, const RsNode *node, const RsFullInputs *inputs)
{
    const RsQuestion *question = &node->question;
    const RsFact *fact = inputs->fact;
    RsReplayStep step = {false, 0, node->label, rs_question_fits(question, fact, inputs->marks)};
    if (!step.passed && question->checks_length) {
        step.left = rs_fixnum(rs_question_vector(question, fact)->length);
        step.right = rs_fixnum(question->length);
    } else if (step.passed && question->constant != RS_NONE) {
        step.left = rs_read_fact(inputs->pool->heap, fact, inputs->marks, &question->location);
        step.right = question->constant;
        step.passed =
            step.left == step.right || rs_is_open(step.left != RS_NONE ? step.left : fact->tail);
    }
    if (rs_node_first_test_line(node) != 0 || !step.passed)
        tell(watcher, step);
    if (!step.passed)
        return false;
    g_autofree RsValue *registers = new_registers(&node->semi);
    rs_load_fact(inputs->pool->heap, &node->semi, fact, inputs->marks, registers);
    return run_tests(watcher, &node->semi, rs_node_first_test_line(node), registers, fact);
}

/* A match that failed kept no marks, but the discrimination step before it did. */
static const RsValue *marks_at(const RsHistory *history, RsStep step, const RsNode *node)
{
    if (node->n_marks == 0)
        return NULL;
    while (rs_history_value(history, step) == RS_NONE)
        step--;
    return rs_vector(rs_history_value(history, step))->items + RS_EXTRA_HEADER;
}

bool rs_recall_replay(RsRecall *recall, RsStep step, const RsReplay *replay)
{
    const RsEvent *event = rs_history_event(recall->history, step);
    const RsNode *node = rs_network_node(recall->network, event->node);
    bool failed = event->flags & RS_EVENT_FAILED;
    bool full = event->flags & RS_EVENT_FULL;
    Watcher watcher = {{{decide, saw}, before}, replay, .failed = failed ? event->c : RS_PASSED};
    if (event->kind == RS_EVENT_DISCRIMINATE || event->kind == RS_EVENT_MATCH) {
        RsFullInputs inputs = {&recall->pool, .fact = rs_recall_fact(recall->history, event->a),
                               .marks = marks_at(recall->history, step, node)};
        if (event->kind == RS_EVENT_MATCH && full)
            run_full(&watcher, node, &inputs);
        else
            finish(&watcher, node, run_on_fact(&watcher, node, &inputs) && !failed);
        return !failed;
    }

    RsFullInputs inputs = rs_recall_inputs(recall, node, event->a, event->b);
    if (node->kind == RS_NODE_PROCEDURE)
        tell(&watcher, (RsReplayStep){full, full || node->binds, node->label, !failed, true});
    else if (event->kind == RS_EVENT_PASS)
        run_after(&watcher, node, &inputs);
    else if (full)
        run_full(&watcher, node, &inputs);
    else
        finish(&watcher, node, run_pair(&watcher, node, &inputs) && !failed);
    return !failed;
}
