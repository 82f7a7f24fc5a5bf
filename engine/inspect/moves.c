/* The moves inside one step. The node's own program runs again on the recorded inputs: the full
 * one under the unifier's recorder, and the semi one an instruction at a time. */
#include "config.h"

#include "inspect/describe.h"
#include "inspect/event.h"
#include "inspect/goals.h"
#include "inspect/workbench/recorder.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef struct {
    RsSession *session;
    const RsNode *node;
    RsRecordingInfo *info;
    RsUnificationInfo view;
    GArray *moves;
    RsRecorder *recorder;
} Replay;

static RsMarkedTerm token_term(Replay *self, const char *title, RsStep token)
{
    g_autofree char *facts = rs_describe_token(self->session, token);
    char *environment = rs_describe_environment(self->session, token, self->node);
    return (RsMarkedTerm){rs_info_printf(self->info, title, facts),
                          rs_info_take(self->info, environment)};
}

static void set_terms(Replay *self, const RsEvent *event)
{
    RsUnificationInfo *view = &self->view;
    view->left = (RsMarkedTerm){self->node->kind == RS_NODE_MATCH ? _("pattern") : _("test"),
                                rs_info_text(self->info, self->node->label)};
    if (event->kind == RS_EVENT_PASS) {
        view->right = token_term(self, _("token %s"), event->a);
    } else if (rs_node_has_two_inputs(self->node)) {
        view->left = token_term(self, _("left %s"), event->a);
        view->right = token_term(self, _("right %s"), event->b);
    } else {
        g_autofree char *name = rs_describe_fact_name(self->session, event->a);
        view->right =
            (RsMarkedTerm){rs_info_printf(self->info, _("fact %s"), name),
                           rs_info_take(self->info, rs_describe_fact(self->session, event->a))};
    }
}

/* The semi path */

static void mark(RsMarkedTerm *term, const char *word, bool last)
{
    static const char delimiters[] = " ,()[]~|&";
    size_t length = strlen(word);
    for (const char *at = strstr(term->text, word); at && length; at = strstr(at + 1, word)) {
        if ((at == term->text || strchr(delimiters, at[-1])) && strchr(delimiters, at[length])) {
            term->mark_start = (uint32_t)(at - term->text);
            term->mark_end = term->mark_start + (uint32_t)length;
            if (!last)
                return;
        }
    }
}

static void add_move(Replay *self, const char *sentence, RsUnificationInfo view)
{
    RsMoveInfo move = {"semi", sentence, view, .visited_hit = -1};
    g_array_append_val(self->moves, move);
}

static const char *semi_sentence(Replay *self, const RsReplayStep *step, const char *left,
                                 const char *right)
{
    if (step->opaque)
        return rs_info_printf(self->info,
                              step->passed ? _("The rule's own code runs, and %s holds.")
                                           : _("The rule's own code runs, and %s does not hold."),
                              step->text);
    if (!left || !right)
        return rs_info_printf(self->info,
                              step->passed ? _("The semi program does this: %s.")
                                           : _("This does not hold: %s."),
                              step->text);
    return rs_info_printf(self->info,
                          step->passed ? _("%s: comparing %s with %s, the test passes.")
                                       : _("%s: comparing %s with %s, the test fails."),
                          step->text, left, right);
}

static void on_semi_step(const RsReplayStep *step, void *data)
{
    Replay *self = data;
    RsUnificationInfo view = self->view;
    view.instruction = step->full ? -1 : (int)step->line;
    const char *left = NULL;
    const char *right = NULL;
    if (step->left != RS_NONE && step->right != RS_NONE) {
        left = rs_info_take(self->info, rs_describe_value(self->session, step->left, RS_NONE));
        right = rs_info_take(self->info, rs_describe_value(self->session, step->right, RS_NONE));
        mark(&view.left, left, false);
        mark(&view.right, right, true);
    }
    if (!step->passed && left) {
        view.clash_left = left;
        view.clash_right = right;
    }
    add_move(self, semi_sentence(self, step, left, right), view);
}

static void replay_semi(Replay *self, RsStep step)
{
    self->moves = g_array_new(FALSE, FALSE, sizeof(RsMoveInfo));
    self->view.trail_note =
        _("All the data is ground, so nothing is bound and nothing is trailed.");
    bool passed = rs_recall_replay(self->session->recall, step,
                                   &(RsReplay){self->session->unifier, on_semi_step, self});
    if (self->moves->len == 0)
        add_move(self, _("There is nothing to compare."), self->view);

    RsMoveInfo *moves = rs_info_take_array(self->info, self->moves, &self->info->n_moves);
    uint32_t n = self->info->n_moves;
    for (uint32_t i = 0; i < n; i++) {
        RsUnificationInfo *view = &moves[i].view;
        view->move = i + 1;
        view->n_moves = n;
        /* A test that fails may have an alternative. */
        if (i + 1 < n || passed)
            view->clash_left = view->clash_right = "";
    }
    moves[n - 1].view.verdict = passed ? RS_VERDICT_SUCCESS : RS_VERDICT_FAILURE;
    self->info->moves = moves;
    self->info->outcome = n - 1;
}

/* The full path */

static void on_full_step(const RsReplayStep *step, void *data)
{
    Replay *self = data;
    if (step->full)
        rs_recorder_set_instruction(self->recorder, (int)step->line);
    else
        rs_recorder_note(self->recorder, "test", semi_sentence(self, step, NULL, NULL),
                         step->passed ? RS_VERDICT_PENDING : RS_VERDICT_FAILURE);
}

static void replay_full(Replay *self, RsStep step)
{
    RsSession *session = self->session;
    self->recorder = rs_recorder_new(session->unifier, session->syntax, self->view.left.title,
                                     self->view.right.title);
    rs_recall_replay(session->recall, step, &(RsReplay){session->unifier, on_full_step, self});
    g_autoptr(RsRecordingInfo) recording = rs_recorder_finish(self->recorder);
    *self->info = *(RsRecordingInfo *)rs_info_keep(self->info, recording);
    for (uint32_t i = 0; i < recording->n_moves; i++)
        ((RsMoveInfo *)recording->moves)[i].view.node = self->node->id;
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
    if (dispatch == RS_DISPATCH_FULL)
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

RsUnificationInfo *rs_session_unification(RsSession *session, RsCursor cursor)
{
    RS_SESSION_LOCK(session);
    RsRecordingInfo *moves = rs_moves_of(session, MIN(cursor.step, rs_session_last_step(session)));
    if (!moves)
        return NULL;
    bool is_whole = cursor.move == 0 || cursor.move > moves->n_moves;
    RsUnificationInfo *info = rs_info_new(RsUnificationInfo);
    rs_info_keep(info, moves);
    *info = moves->moves[is_whole ? moves->outcome : cursor.move - 1].view;
    info->move = is_whole ? 0 : cursor.move;
    return info;
}
