/* The state shown at step N is the state that the live engine had when it was at step N.
 *
 * A program runs one gate at a time, and at each the engine's own structures are written down. When
 * it has ended, the debugging interface must give the same for each of those steps. A second
 * run does the same in the middle of each propagation. */
#include "infer/agenda.h"
#include "inspect/describe.h"
#include "inspect/session/worker.h"
#include "support/debug-run.h"
#include "support/model-program.h"
#include "test-paths.h"

#include <retescope/debug/profile.h>
#include <retescope/debug/replay.h>
#include <retescope/debug/why.h>
#include <string.h>

typedef struct {
    RsStep step;
    char *state;
} Moment;

static int compare_lines(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static char *join_sorted(GPtrArray *lines)
{
    g_ptr_array_sort(lines, compare_lines);
    g_ptr_array_add(lines, NULL);
    return g_strjoinv("\n", (char **)lines->pdata);
}

#define note(lines, ...) g_ptr_array_add((lines), g_strdup_printf(__VA_ARGS__))

static void note_counters(GPtrArray *lines, RsCountersInfo *counters)
{
    note(lines, "facts %lu, firings %lu", counters->facts, counters->firings);
    for (RsNodeId id = 1; id < counters->n_nodes; id++) {
        RsNodeCounts counts = counters->nodes[id];
        if (counts.tried.semi || counts.tried.full)
            note(lines, "node %u: semi %lu, full %lu", id, counts.tried.semi, counts.tried.full);
        if (counts.tokens)
            note(lines, "node %u: tokens %lu", id, counts.tokens);
    }
    rs_info_unref(counters);
}

static void note_live_memory(GPtrArray *lines, const RsPool *pool, const RsNode *node,
                             RsMemorySide side)
{
    const RsMemory *memory = side == RS_MEMORY_LEFT ? &node->left : node->right;
    g_autoptr(GArray) handles = rs_memory_tokens(memory);
    for (unsigned i = 0; i < handles->len; i++) {
        RsHandle handle = g_array_index(handles, RsHandle, i);
        const RsToken *token = rs_token(pool, handle);
        bool blockable =
            side == RS_MEMORY_LEFT && (node->kind == RS_NODE_NOT || node->kind == RS_NODE_EXISTS);
        note(lines, "node %u, side %d: token %u, open %d, asleep %d, blocker %u", node->id, side,
             pool->steps[handle], (token->flags & RS_TOKEN_OPEN) != 0,
             (token->flags & RS_TOKEN_ASLEEP) != 0,
             blockable && token->blocker ? pool->steps[token->blocker] : 0);
    }
}

static bool has_left_memory(const RsNode *node)
{
    return node->kind >= RS_NODE_JOIN;
}

static char *live_state(RsSession *session)
{
    RS_SESSION_LOCK(session);
    const RsEngine *engine = session->engine;
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    for (const RsFact *fact = engine->facts.first; fact; fact = fact->links.next) {
        /* One that is being modified keeps its place in the list. */
        if (!fact->live)
            continue;
        g_autofree char *text = rs_describe_statement(session, fact);
        note(lines, "fact %u: f-%lu %s, true %d, false %d", fact->step, fact->number, text,
             fact->truth == RS_TRUTH_TRUE, fact->truth == RS_TRUTH_FALSE);
    }
    for (RsNodeId id = 1; rs_session_node(session, id); id++) {
        const RsNode *node = rs_session_node(session, id);
        if (!node->removed && has_left_memory(node))
            note_live_memory(lines, &engine->network->pool, node, RS_MEMORY_LEFT);
        if (!node->removed && rs_node_has_two_inputs(node))
            note_live_memory(lines, &engine->network->pool, node, RS_MEMORY_RIGHT);
    }
    for (unsigned m = 0; m < engine->agenda->modules->len; m++) {
        g_autoptr(GArray) agenda =
            rs_agenda_list(engine->agenda, g_ptr_array_index(engine->agenda->modules, m));
        RsStep previous = 0;
        for (unsigned i = 0; i < agenda->len; i++) {
            RsStep step =
                rs_agenda_step(engine->agenda, g_array_index(agenda, RsActivation, i).token);
            note(lines, "activation %u follows %u", step, previous);
            previous = step;
        }
    }
    note(lines, "%zu activations", engine->agenda->length);
    note_counters(lines, rs_session_live_counters(session));
    return join_sorted(lines);
}

/* Two tokens share a bucket if and only if they have one key. */
static void check_buckets(RsSession *session, RsNodeId node, RsMemorySide side,
                          const RsMemoryInfo *memory)
{
    g_autoptr(GHashTable) titles = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (const RsBucketInfo *bucket = memory->buckets; bucket < memory->buckets + memory->n_buckets;
         bucket++) {
        const RsStep *tokens = memory->tokens + bucket->first;
        char *title = rs_session_bucket_title(session, node, side, tokens[0]);
        g_assert_true(g_hash_table_add(titles, title));
        assert_text(rs_session_bucket_title(session, node, side, tokens[bucket->n_tokens - 1]),
                    title);
    }
}

static void note_shown_memory(GPtrArray *lines, RsSession *session, RsNodeId node,
                              RsMemorySide side, RsStep step)
{
    g_autoptr(RsMemoryInfo) memory = rs_session_memory(session, node, side, step);
    if (memory->n_tokens > 0)
        check_buckets(session, node, side, memory);
    for (uint32_t i = 0; i < memory->n_tokens; i++) {
        g_autoptr(RsTokenInfo) token =
            rs_session_token_at(session, memory->tokens[i], node, side, step);
        note(lines, "node %u, side %d: token %u, open %d, asleep %d, blocker %u", node, side,
             token->id, token->open, token->asleep,
             side == RS_MEMORY_LEFT ? rs_session_blocker(session, node, token->id, step) : 0);
    }
}

static void note_shown_agenda(GPtrArray *lines, RsSession *session, RsStep step)
{
    g_autoptr(GArray) agenda = rs_session_list(session, &(RsListQuery){RS_LIST_AGENDA, step}, NULL);
    g_autoptr(RsActivationInfo) previous = NULL;
    for (unsigned i = 0; i < agenda->len; i++) {
        g_autoptr(RsActivationInfo) activation =
            rs_session_activation(session, rs_steps_at(agenda, i));
        if (!*activation->priority)
            continue;
        note(lines, "activation %u follows %u", activation->id,
             previous && g_str_equal(previous->module, activation->module) ? previous->id : 0);
        rs_info_unref(previous);
        previous = g_steal_pointer(&activation);
    }
    note(lines, "%u activations", agenda->len);
}

static char *shown_state(RsSession *session, RsStep step)
{
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) facts = rs_session_list(session, &(RsListQuery){RS_LIST_FACTS, step}, NULL);
    for (unsigned i = 0; i < facts->len; i++) {
        g_autoptr(RsFactInfo) fact = rs_session_fact(session, rs_steps_at(facts, i), step);
        note(lines, "fact %u: %s %s, true %d, false %d", fact->id, fact->name, fact->text,
             fact->belief == RS_BELIEF_TRUE, fact->belief == RS_BELIEF_FALSE);
    }
    for (RsNodeId id = 1; rs_session_node(session, id); id++) {
        note_shown_memory(lines, session, id, RS_MEMORY_LEFT, step);
        note_shown_memory(lines, session, id, RS_MEMORY_RIGHT, step);
    }
    note_shown_agenda(lines, session, step);
    note_counters(lines, rs_session_counters(session, step));
    return join_sorted(lines);
}

static void check_term(RsMarkedTerm term)
{
    g_assert_cmpuint(term.mark_start, <=, term.mark_end);
    g_assert_cmpuint(term.mark_end, <=, strlen(term.text));
}

/* Each step has words, and running its unification again comes out as it did the first time. */
static void check_steps(RsSession *session, RsStep last)
{
    for (RsCursor cursor = {0}, before = cursor;
         cursor.step < last &&
         rs_session_step(session, &cursor, RS_GRAIN_UNIFICATION, RS_DIRECTION_FORWARD);
         before = cursor) {
        g_autoptr(RsEventInfo) event = rs_session_event(session, cursor.step);
        g_autoptr(RsMomentInfo) moment = rs_session_moment(session, cursor);
        g_assert_cmpstr(moment->narration, !=, "");
        g_assert_null(strstr(moment->narration, "(null)"));
        if (event->node)
            g_assert_cmpuint(moment->path[moment->n_path - 1], ==, event->node);
        g_autoptr(RsUnificationInfo) view = rs_session_unification(session, cursor);
        if (view) {
            check_term(view->left);
            check_term(view->right);
        }
        if (view && cursor.move == 0)
            g_assert_cmpint(view->verdict, ==,
                            event->failed ? RS_VERDICT_FAILURE : RS_VERDICT_SUCCESS);
        if (cursor.move != 1) {
            RsCursor back = cursor;
            rs_session_step(session, &back, RS_GRAIN_UNIFICATION, RS_DIRECTION_BACKWARD);
            g_assert_cmpmem(&back, sizeof back, &before, sizeof before);
        }
    }
}

/* Saved runs and branches rest on this: a run repeats event for event. */
static void check_replay(RsSession *session)
{
    g_autoptr(RsSession) again = rs_session_branch(session, DEBUG_END, NULL);
    rs_session_wait(again, -1);
    RsStep last = rs_session_status(session).last_step;
    g_assert_cmpuint(rs_session_status(again).last_step, >=, last);
    for (RsStep step = 1; step <= last; step++)
        g_assert_cmpmem(rs_session_event_at(again, step), sizeof(RsEvent),
                        rs_session_event_at(session, step), sizeof(RsEvent));
}

static void report_difference(const char *text, const Moment *moment, const char *shown)
{
    g_auto(GStrv) expected = g_strsplit(moment->state, "\n", -1);
    g_auto(GStrv) actual = g_strsplit(shown, "\n", -1);
    unsigned i = 0;
    while (expected[i] && g_strcmp0(expected[i], actual[i]) == 0)
        i++;
    g_error("%s\nat step %u\nlive:  %s\nshown: %s", text, moment->step, expected[i], actual[i]);
}

typedef struct {
    RsStep step;
    char *live;
    char *shown; /* to a reader that came just then */
} InnerMoment;

static GArray *inner_moments;

static void ask_everything(RsSession *session, RsStep step)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    for (RsRuleId rule = 1; rule < network->n_rules; rule++)
        rs_info_unref(rs_session_why_not(session, rule, step));
    rs_info_unref(rs_session_overview(session, step));
    rs_info_unref(rs_session_profile(session, NULL, NULL));
    rs_info_unref(rs_session_moment(session, (RsCursor){step}));
}

/* Kept short of fuel, the network polls before each token that it tries or sends on. */
static bool look_inside(void *data)
{
    RsSession *session = data;
    RsStep step = rs_session_last_step(session);
    if (session->engine->network->busy) {
        InnerMoment moment = {step, live_state(session), shown_state(session, step)};
        g_array_append_val(inner_moments, moment);
        ask_everything(session, step);
    }
    session->engine->network->fuel = 1;
    return rs_worker_poll(session);
}

static bool is_token_line(const char *line)
{
    return strstr(line, ": token") != NULL;
}

static bool has_ended(RsSession *session, const char *line, const char *role, RsStep step)
{
    RsStep made = (RsStep)g_ascii_strtoull(strstr(line, role) + strlen(role), NULL, 10);
    return made != 0 && !rs_history_is_live(session->history, made, step);
}

/* Whether a line of live_state() counts tokens, or has one whose removal has begun. */
static bool is_leaving(RsSession *session, const char *line, RsStep step)
{
    if (!strstr(line, ": token "))
        return is_token_line(line);
    return has_ended(session, line, ": token ", step) || has_ended(session, line, "blocker ", step);
}

/* One event makes or removes a token in all its node's successors, where the engine goes to one
 * after another. So the shown memories may be ahead, and nothing else may differ. */
static void check_inner_moment(RsSession *session, const char *text, const InnerMoment *moment)
{
    g_auto(GStrv) live = g_strsplit(moment->live, "\n", -1);
    g_auto(GStrv) shown = g_strsplit(moment->shown, "\n", -1);
    for (char **line = live; *line; line++)
        if (!g_strv_contains((const char **)shown, *line) &&
            !is_leaving(session, *line, moment->step))
            g_error("%s\nat step %u this is not shown: %s", text, moment->step, *line);
    for (char **line = shown; *line; line++)
        if (!g_strv_contains((const char **)live, *line) && !is_token_line(*line))
            g_error("%s\nat step %u this is not live: %s", text, moment->step, *line);
}

static unsigned check_propagations(const char *text, RsSessionOptions options)
{
    g_autoptr(RsSession) session = debug_open_with(text, options);
    g_autoptr(GArray) moments = inner_moments = g_array_new(FALSE, FALSE, sizeof(InnerMoment));
    session->engine->machine->host.poll = look_inside;
    session->engine->network->fuel = 1;
    rs_session_run_to_end(session);
    rs_session_wait(session, -1);
    for (unsigned i = 0; i < moments->len; i++) {
        const InnerMoment *moment = &g_array_index(moments, InnerMoment, i);
        check_inner_moment(session, text, moment);
        g_autofree char *later = shown_state(session, moment->step);
        if (!g_str_equal(later, moment->shown))
            report_difference(text, &(Moment){moment->step, moment->shown}, later);
        g_free(moment->live);
        g_free(moment->shown);
    }
    return moments->len;
}

/* Looks at every `stride`th gate, and narrates the first `n_narrated` steps. */
static RsStep check_program(const char *text, RsSessionOptions options, unsigned stride,
                            RsStep n_narrated)
{
    g_autoptr(RsSession) session = debug_open_with(text, options);
    g_autoptr(GArray) moments = g_array_new(FALSE, FALSE, sizeof(Moment));
    for (RsPhase phase = RS_PHASE_PAUSED; phase == RS_PHASE_PAUSED;) {
        rs_session_run_gates(session, stride);
        phase = rs_session_wait(session, -1);
        Moment moment = {rs_session_status(session).last_step, live_state(session)};
        g_array_append_val(moments, moment);
    }
    for (unsigned i = 0; i < moments->len; i++) {
        const Moment *moment = &g_array_index(moments, Moment, i);
        g_autofree char *shown = shown_state(session, moment->step);
        if (!g_str_equal(shown, moment->state))
            report_difference(text, moment, shown);
        g_free(moment->state);
    }
    check_steps(session, n_narrated);
    check_replay(session);
    return rs_session_status(session).last_step;
}

static unsigned n_seeds(void)
{
    return g_test_thorough() ? 2000 : 60;
}

static void test_joshua(void)
{
    for (guint32 seed = 1; seed <= n_seeds(); seed++) {
        g_autoptr(Program) program = program_new_random(seed);
        g_autofree char *body = program_to_joshua(program);
        g_autofree char *text = g_strconcat(";joshua\n", body, NULL);
        check_program(text, (RsSessionOptions){.force_full = seed % 4 == 0}, 1, 150);
    }
}

static const char *pick(GRand *rand, const char *const *choices)
{
    return choices[g_rand_int_range(rand, 0, (int)g_strv_length((char **)choices))];
}

#define PICK(rand, ...) pick((rand), (const char *const[]){__VA_ARGS__, NULL})

static void append_rule(GString *text, GRand *rand, int number)
{
    g_string_append_printf(
        text, "(defrule r%d (declare (salience %d)) %s ?f <- (item (a ?x) (b ?y))", number,
        g_rand_int_range(rand, 0, 2), PICK(rand, "", "", "", "(not (mark 2))"));
    for (int n = g_rand_int_range(rand, 0, 4); n > 0; n--)
        g_string_append(
            text, PICK(rand, " (mark ?x)", " (not (mark ?y))", " (exists (item (a ?y)))",
                       " (item (a ?y) (b ~?x))", " (test (< ?x ?y))", " (row $? ?x $?)",
                       " (not (and (mark ?z) (item (b ?z) (a ?x))))", " (or (mark ?y) (row ?y $?))",
                       " (forall (mark ?w) (item (a ?w)))", " (item (a 1|2) (b ?v&:(> ?v ?x)))"));
    g_string_append_printf(text, " => %s)\n",
                           PICK(rand, "(retract ?f)", "(assert (mark ?y))",
                                "(assert (row ?x ?y ?x))",
                                "(modify ?f (a ?y) (b (mod (+ ?x 1) 4)))"));
}

static char *random_clips(guint32 seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    GString *text = g_string_new("(deftemplate item (slot a) (slot b))\n");
    for (int number = 0; number < 3; number++)
        append_rule(text, rand, number);
    g_string_append(text, "(defrule held (logical (mark ?x)) => (assert (row ?x)))\n(reset)\n");
    for (int i = 0; i < 20; i++) {
        int x = g_rand_int_range(rand, 0, 4);
        const char *command =
            PICK(rand, "(assert (item (a %d) (b %d)))", "(assert (item (a %d) (b %d)))",
                 "(assert (mark %d))", "(assert (row %d %d))", "(run 3)",
                 "(do-for-fact ((?f mark)) TRUE (retract ?f))");
        g_string_append_printf(text, command, x, g_rand_int_range(rand, 0, 4));
        g_string_append_c(text, '\n');
        if (i == 10)
            append_rule(text, rand, x);
        if (i == 14)
            g_string_append(text, PICK(rand, "", "(set-strategy lex)", "(set-strategy breadth)",
                                       "(undefrule r1)", "(reset)", "(refresh r0)"));
    }
    return g_string_free(text, FALSE);
}

static void test_clips(void)
{
    for (guint32 seed = 1; seed <= n_seeds(); seed++) {
        g_autofree char *text = random_clips(seed);
        check_program(text, (RsSessionOptions){.clips_630 = seed % 2, .force_full = seed % 5 == 0},
                      1, 300);
    }
}

static void test_propagations(void)
{
    unsigned n_moments = 0;
    for (guint32 seed = 1; seed <= n_seeds() / 3; seed++) {
        g_autoptr(Program) program = program_new_random(seed);
        g_autofree char *body = program_to_joshua(program);
        g_autofree char *joshua = g_strconcat(";joshua\n", body, NULL);
        g_autofree char *clips = random_clips(seed);
        RsSessionOptions options = {.clips_630 = seed % 2, .force_full = seed % 5 == 0};
        n_moments += check_propagations(joshua, options) + check_propagations(clips, options);
    }
    g_assert_cmpuint(n_moments, >, 1000);
}

/* Truth maintenance, backward chaining and modules. */
static void test_example(const void *name)
{
    g_autofree char *path = g_build_filename(RS_SOURCE_DIR, "data", "examples", name, NULL);
    g_autofree char *body = NULL;
    g_assert_true(g_file_get_contents(path, &body, NULL, NULL));
    g_autofree char *text =
        g_strconcat(g_str_has_suffix(name, ".clp") ? "" : ";joshua\n", body, NULL);
    check_program(text, (RsSessionOptions){0}, 7, 1500);
}

/* Long enough to be looked up through snapshots and skipped blocks. */
static void test_long(void)
{
    RsStep last = check_program(
        "(deftemplate n (slot v)) (deffacts start (n (v 0)) (k 1) (k 2) (k 3))"
        "(defrule count ?f <- (n (v ?v&:(< ?v 3000))) (k ?k) (not (k ?v))"
        " => (modify ?f (v (+ ?v 4))) (if (= 0 (mod ?v 500)) then (assert (k (+ ?v 1)))))",
        (RsSessionOptions){0}, 37, 0);
    g_assert_cmpuint(last, >, 2 * 16384);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/history/joshua", test_joshua);
    g_test_add_func("/history/clips", test_clips);
    g_test_add_func("/history/propagations", test_propagations);
    g_test_add_func("/history/long", test_long);
    static const char *const examples[] = {"love-tangle.joshua", "troubleshooting-tms.joshua",
                                           "routes.joshua", "course-plan.clp", "library.clp"};
    for (size_t i = 0; i < G_N_ELEMENTS(examples); i++) {
        g_autofree char *path = g_strconcat("/history/examples/", examples[i], NULL);
        g_test_add_data_func(path, examples[i], test_example);
    }
    return g_test_run();
}
