/* The moves inside one step. The node's own program runs again on the recorded inputs: the full
 * one under the unifier's recorder, and the semi one an instruction at a time. */
#include "config.h"

#include "inspect/describe.h"
#include "inspect/event.h"
#include "inspect/goals.h"
#include "inspect/workbench/recorder.h"
#include "inspect/workbench/words.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* The full program unifies a piece at a time. This shows the piece in its place, from a move on. */
typedef struct {
    uint32_t move;
    RsMarkedTerm whole[2];
    bool trivial; /* the name with itself, or the end of one list with the end of the other */
} Setting;

typedef struct {
    RsSession *session;
    const RsNode *node;
    RsRecordingInfo *info;
    RsUnificationInfo view;
    GArray *moves;
    RsRecorder *recorder;
    const RsFact *fact;
    uint32_t line;
    GArray *settings;
    const RsRule *rules[2]; /* with `bindings`, the two tokens at a join */
    GArray *bindings[2];
} Replay;

static RsMarkedTerm token_term(Replay *self, const char *title, RsStep token, bool on_right)
{
    g_autofree char *facts = rs_describe_token(self->session, token);
    char *environment =
        rs_describe_environment(self->session, token, (RsViewpoint){self->node, on_right});
    return (RsMarkedTerm){rs_info_printf(self->info, title, facts),
                          rs_info_take(self->info, environment)};
}

static void set_terms(Replay *self, const RsEvent *event)
{
    RsUnificationInfo *view = &self->view;
    view->left = (RsMarkedTerm){self->node->kind == RS_NODE_MATCH ? _("pattern") : _("test"),
                                rs_info_text(self->info, self->node->label)};
    if (event->kind == RS_EVENT_PASS) {
        view->right = token_term(self, _("token %s"), event->a, false);
    } else if (rs_node_has_two_inputs(self->node)) {
        view->left = token_term(self, _("left %s"), event->a, false);
        view->right = token_term(self, _("right %s"), event->b, true);
    } else {
        self->fact = rs_recall_fact(self->session->history, event->a);
        g_autofree char *name = rs_describe_fact_name(self->session, event->a);
        view->right =
            (RsMarkedTerm){rs_info_printf(self->info, _("fact %s"), name),
                           rs_info_take(self->info, rs_describe_fact(self->session, event->a))};
    }
}

static RsMoveInfo *number_moves(Replay *self)
{
    RsMoveInfo *moves = rs_info_take_array(self->info, self->moves, &self->info->n_moves);
    for (uint32_t i = 0; i < self->info->n_moves; i++) {
        moves[i].view.move = i + 1;
        moves[i].view.n_moves = self->info->n_moves;
    }
    self->info->moves = moves;
    return moves;
}

/* The semi path */

static bool mark(RsMarkedTerm *term, const char *word)
{
    const char *at = rs_find_word(term->text, word);
    if (at) {
        term->mark_start = (uint32_t)(at - term->text);
        term->mark_end = term->mark_start + (uint32_t)strlen(word);
    }
    return at != NULL;
}

static void add_move(Replay *self, const char *sentence, RsUnificationInfo view)
{
    RsMoveInfo move = {"semi", sentence, view, .visited_hit = -1};
    g_array_append_val(self->moves, move);
}

static const char *test_sentence(Replay *self, const RsReplayStep *step)
{
    if (step->opaque)
        return rs_info_printf(
            self->info, step->passed ? _("The test %s holds.") : _("The test %s does not hold."),
            step->text);
    return rs_info_printf(
        self->info, step->passed ? _("It passes the test “%s”.") : _("It fails the test “%s”."),
        step->text);
}

static bool is_key(const Replay *self, const RsReplayStep *step)
{
    return rs_node_has_two_inputs(self->node) && step->line == 0;
}

static const char *comparison_sentence(Replay *self, const RsReplayStep *step, const char *left,
                                       const char *right)
{
    if (is_key(self, step))
        return rs_info_printf(self->info,
                              _("%s is %s on both sides: the hash probe has already shown it."),
                              step->text, left);
    if (step->left == step->right)
        return rs_info_printf(self->info,
                              step->passed ? _("The test “%s” passes: both values are %s.")
                                           : _("The test “%s” fails: both values are %s."),
                              step->text, left);
    return rs_info_printf(self->info,
                          step->passed ? _("The test “%s” passes, with %s against %s.")
                                       : _("The test “%s” fails, with %s against %s."),
                          step->text, left, right);
}

static void add_comparison(Replay *self, const RsReplayStep *step, RsUnificationInfo view)
{
    RsValue names = self->fact ? self->fact->names : RS_NONE;
    const char *a = rs_info_take(self->info, rs_describe_value(self->session, step->left, names));
    const char *b = rs_info_take(self->info, rs_describe_value(self->session, step->right, names));
    /* In the discrimination tree the first value is the fact's, which is shown on the right. */
    const char *left = self->fact ? b : a;
    const char *right = self->fact ? a : b;
    if (is_key(self, step)) {
        const char *binding = rs_info_printf(self->info, "%s = %s", step->text, a);
        left = strstr(view.left.text, binding) ? binding : left;
        right = strstr(view.right.text, binding) ? binding : right;
    }
    if (!mark(&view.left, left))
        mark(&view.left, right);
    if (!mark(&view.right, right))
        mark(&view.right, left);
    if (!step->passed) {
        view.clash_left = left;
        view.clash_right = right;
    }
    add_move(self, comparison_sentence(self, step, a, b), view);
}

static const char *result_sentence(const Replay *self)
{
    if (self->node->kind == RS_NODE_JOIN)
        return _("The pair becomes a token. It only points at its facts, so nothing is copied.");
    if (self->node->kind != RS_NODE_MATCH)
        return _("Nothing is left to test, so the two tokens meet.");
    return self->moves->len == 0
               ? _("Discrimination has checked every constant, so the fact becomes a token as it "
                   "stands.")
               : _("Nothing is left to test, so the fact becomes a token as it stands.");
}

static void on_semi_step(const RsReplayStep *step, void *data)
{
    Replay *self = data;
    const RsNode *node = self->node;
    RsUnificationInfo view = self->view;
    view.instruction = step->full ? -1 : (int)step->line;
    bool has_result = node->kind == RS_NODE_MATCH || rs_node_has_two_inputs(node);
    if (step->left != RS_NONE && step->right != RS_NONE)
        add_comparison(self, step, view);
    else if (has_result && step->line == rs_node_first_test_line(node) + node->semi.n_tests)
        add_move(self, result_sentence(self), view);
    else
        add_move(self, test_sentence(self, step), view);
}

static void replay_semi(Replay *self, RsStep step)
{
    self->moves = g_array_new(FALSE, FALSE, sizeof(RsMoveInfo));
    self->view.trail_note =
        self->node->kind == RS_NODE_DISCRIMINATION
            ? _("Discrimination only compares, so nothing is trailed.")
            : _("All the data is ground, so nothing is bound and nothing is trailed.");
    bool passed = rs_recall_replay(self->session->recall, step,
                                   &(RsReplay){self->session->unifier, on_semi_step, self});
    if (self->moves->len == 0)
        add_move(self, _("There is nothing to compare."), self->view);

    RsMoveInfo *moves = number_moves(self);
    uint32_t last = self->info->outcome = self->info->n_moves - 1;
    moves[last].view.verdict = passed ? RS_VERDICT_SUCCESS : RS_VERDICT_FAILURE;
    /* A test that fails may have an alternative. */
    for (uint32_t i = 0; i < last + passed; i++)
        moves[i].view.clash_left = moves[i].view.clash_right = "";
}

/* The full path */

static void on_full_step(const RsReplayStep *step, void *data)
{
    Replay *self = data;
    self->line = step->line;
    rs_recorder_set_instruction(self->recorder, (int)step->line);
    if (step->opaque || !step->passed || step->left != RS_NONE)
        rs_recorder_note(self->recorder, "test", test_sentence(self, step),
                         step->passed ? RS_VERDICT_PENDING : RS_VERDICT_FAILURE);
}

static RsMarkedTerm whole_term(Replay *self, RsBound term, const GArray *path)
{
    RsPrinter *printer = rs_recorder_printer(self->recorder);
    GString *text = g_string_new(NULL);
    printer->as_written = true;
    RsTextRange range = rs_printer_append_marking(printer, text, term,
                                                  (RsPosition){(uint32_t *)path->data, path->len});
    printer->as_written = false;
    return (RsMarkedTerm){NULL, rs_info_take_string(self->info, text), (uint32_t)range.start,
                          (uint32_t)range.end};
}

static void set_in_fact(Replay *self, const RsFineEvent *event, Setting *setting)
{
    const RsFullInstruction *instruction = &self->node->full.instructions[self->line];
    const RsLocation *location = &instruction->location;
    g_autoptr(GArray) path = g_array_new(FALSE, TRUE, sizeof(uint32_t));
    for (uint32_t i = 0, rest = 1; location->access != RS_ACCESS_NAME && i <= location->field; i++)
        g_array_append_val(path, rest);
    if (location->access == RS_ACCESS_NAME ||
        (instruction->operation == RS_FULL_UNIFY_FIELD && location->field < self->fact->n_fields))
        g_array_set_size(path, path->len + 1);
    setting->trivial = event->left.value == event->right.value &&
                       (event->left.value == RS_NIL ||
                        (location->access == RS_ACCESS_NAME && !rs_is_open(event->left.value)));
    RsValue fact = rs_fact_term(self->session->engine->heap, self->fact);
    setting->whole[0] = whole_term(self, (RsBound){self->node->term, event->left.frame}, path);
    setting->whole[1] = whole_term(self, (RsBound){fact, event->right.frame}, path);
}

/* A token's values, with the one that is being unified marked. */
static RsMarkedTerm whole_token(Replay *self, int side, RsBound compared)
{
    const char *key = self->node->semi.key_texts[self->settings->len];
    g_autoptr(GArray) top = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    GString *text = g_string_new(NULL);
    RsMarkedTerm whole = {0};
    for (unsigned i = 0; i < self->bindings[side]->len; i++) {
        RsRecalledBinding binding = g_array_index(self->bindings[side], RsRecalledBinding, i);
        const char *name = rs_rule_variable(self->rules[side], binding.variable)->text;
        const char *value = whole_term(self, (RsBound){binding.value, compared.frame}, top).text;
        bool is_unbound = g_str_equal(name, value);
        g_string_append(text, i > 0 ? ", " : "");
        if (!is_unbound)
            g_string_append_printf(text, "%s = ", name);
        size_t start = text->len;
        g_string_append(text, value);
        if (binding.value == compared.value && (whole.mark_end == 0 || g_str_equal(name, key)))
            whole = (RsMarkedTerm){.mark_start = (uint32_t)start, .mark_end = (uint32_t)text->len};
        if (is_unbound)
            /* Translators: this follows the name of a variable that has no value. */
            g_string_append(text, _(" unbound"));
    }
    whole.text = rs_info_take_string(self->info, text);
    return whole;
}

static void set_in_key(Replay *self, const RsFineEvent *event, Setting *setting)
{
    setting->whole[0] = whole_token(self, 0, event->left);
    setting->whole[1] = whole_token(self, 1, event->right);
}

static void on_move(uint32_t move, const RsFineEvent *event, void *data)
{
    Replay *self = data;
    if (!event || event->kind != RS_FINE_BEGIN)
        return;
    Setting setting = {move};
    if (self->fact && self->node->term != RS_NONE && self->line < self->node->full.n_instructions)
        set_in_fact(self, event, &setting);
    else if (!self->fact && self->settings->len < self->node->semi.n_keys)
        set_in_key(self, event, &setting);
    else
        return;
    g_array_append_val(self->settings, setting);
}

static void put_in_place(RsMarkedTerm *piece, RsMarkedTerm whole)
{
    size_t length = whole.mark_end - whole.mark_start;
    if (piece->mark_start == piece->mark_end) {
        whole.mark_start = whole.mark_end = 0;
    } else if (strlen(piece->text) == length) {
        whole.mark_end = whole.mark_start + piece->mark_end;
        whole.mark_start += piece->mark_start;
    }
    whole.title = piece->title;
    *piece = whole;
}

/* Leaves out the moves that teach nothing about a match: the workbench is the place for those. */
static void keep_moves(Replay *self, const RsRecordingInfo *recording)
{
    const Setting *settings = (Setting *)self->settings->data;
    uint32_t n_settings = self->settings->len;
    self->moves = g_array_new(FALSE, FALSE, sizeof(RsMoveInfo));
    for (uint32_t i = 0, s = 0; i < recording->n_moves; i++) {
        RsMoveInfo move = recording->moves[i];
        s += s + 1 < n_settings && settings[s + 1].move <= i;
        bool is_trivial = n_settings > 0 && settings[s].trivial &&
                          (g_str_equal(move.kind, rs_words_kind(RS_FINE_BEGIN)) ||
                           g_str_equal(move.kind, rs_words_kind(RS_FINE_COMPARE)));
        if (i == recording->outcome)
            self->info->outcome = self->moves->len;
        else if (is_trivial || g_str_equal(move.kind, rs_words_kind(RS_FINE_CHEAP)))
            continue;
        move.view.node = self->node->id;
        put_in_place(&move.view.left, n_settings > 0 ? settings[s].whole[0] : self->view.left);
        put_in_place(&move.view.right, n_settings > 0 ? settings[s].whole[1] : self->view.right);
        g_array_append_val(self->moves, move);
    }
    number_moves(self);
}

static void replay_full(Replay *self, RsStep step)
{
    RsSession *session = self->session;
    self->settings = g_array_new(FALSE, FALSE, sizeof(Setting));
    self->bindings[0] = g_array_new(FALSE, FALSE, sizeof(RsRecalledBinding));
    self->bindings[1] = g_array_new(FALSE, FALSE, sizeof(RsRecalledBinding));
    const RsEvent *event = rs_session_event_at(session, step);
    for (int side = 0; side < 2 && rs_node_has_two_inputs(self->node); side++)
        self->rules[side] =
            rs_named_bindings(session, side ? event->b : event->a, (RsViewpoint){self->node, side},
                              self->bindings[side], &(RsVariables){0});
    self->recorder = rs_recorder_new(session->unifier, session->syntax, self->view.left.title,
                                     self->view.right.title);
    rs_recorder_watch(self->recorder, on_move, self);
    rs_recall_replay(session->recall, step, &(RsReplay){session->unifier, on_full_step, self});
    g_autoptr(RsRecordingInfo) recording = rs_recorder_finish(self->recorder);
    keep_moves(self, rs_info_keep(self->info, recording));
    g_array_unref(self->settings);
    g_array_unref(self->bindings[0]);
    g_array_unref(self->bindings[1]);
}

static RsRecordingInfo *record(RsSession *session, RsStep step)
{
    const RsEvent *event = rs_session_event_at(session, step);
    if (event->kind == RS_EVENT_GOAL_TRY)
        return rs_goal_moves(session, step);
    RsDispatch dispatch = rs_event_links(session, step).dispatch;
    if (dispatch == RS_DISPATCH_NONE || event->kind == RS_EVENT_FIRE)
        return NULL;
    Replay self = {session, rs_maker_of(session, step), rs_info_new(RsRecordingInfo)};
    self.view = (RsUnificationInfo){event->node, dispatch, .instruction = -1, .clash_left = "",
                                    .clash_right = ""};
    set_terms(&self, event);
    /* Discrimination has one program, which lets a variable through. */
    if (event->kind == RS_EVENT_DISCRIMINATE)
        self.view.dispatch = RS_DISPATCH_SEMI;
    if (self.view.dispatch == RS_DISPATCH_FULL)
        replay_full(&self, step);
    else
        replay_semi(&self, step);
    return self.info;
}

RsRecordingInfo *rs_moves_of(RsSession *session, RsStep step)
{
    if (session->moves_step != step && step <= rs_session_last_step(session)) {
        rs_info_unref(session->moves);
        session->moves = record(session, step);
        session->moves_step = step;
    }
    return session->moves_step == step && session->moves && session->moves->n_moves > 0
               ? session->moves
               : NULL;
}

uint32_t rs_count_moves(RsSession *session, RsStep step)
{
    const RsRecordingInfo *moves = rs_moves_of(session, step);
    return moves && moves->n_moves > 1 ? moves->n_moves : 0;
}

RsUnificationInfo *rs_session_unification(RsSession *session, RsCursor cursor)
{
    RS_SESSION_LOCK(session);
    RsRecordingInfo *moves = rs_moves_of(session, MIN(cursor.step, rs_session_last_step(session)));
    if (!moves)
        return NULL;
    uint32_t n_moves = rs_count_moves(session, session->moves_step);
    bool is_whole = cursor.move == 0 || cursor.move > n_moves;
    RsUnificationInfo *info = rs_info_new(RsUnificationInfo);
    rs_info_keep(info, moves);
    *info = moves->moves[is_whole ? moves->outcome : cursor.move - 1].view;
    info->n_moves = n_moves;
    info->move = is_whole ? 0 : cursor.move;
    return info;
}
