/* Narration of a fact's way through the network: which path each node took, why, and what came of
 * it. */
#include "config.h"

#include "inspect/narration/narrate.h"

#include <glib/gi18n-lib.h>

static bool has_flag(const RsNarrator *self, RsEventFlags flag)
{
    return (self->event->flags & flag) != 0;
}

static bool is_open(const RsNarrator *self, RsStep made)
{
    return (rs_session_event_at(self->session, made)->flags & RS_EVENT_OPEN) != 0;
}

static const char *fact_phrase(RsNarrator *self)
{
    return rs_piece(self, rs_describe_named_fact(self->session, self->event->a));
}

/* At a test or a procedure, only the variables of its code are of interest. */
static const char *environment_of(RsNarrator *self, RsStep token)
{
    bool has_code = self->event->kind == RS_EVENT_PASS;
    RsViewpoint viewpoint = {self->node, .code = has_code ? self->node->label : NULL,
                             .most = RS_NARRATED_BINDINGS};
    return rs_piece(self, rs_describe_environment(self->session, token, viewpoint));
}

/* The move that decided a failure says why it failed. */
static void say_failure(RsNarrator *self)
{
    const RsRecordingInfo *moves = rs_moves_of(self->session, self->step);
    if (moves)
        rs_say(self, "%s", moves->moves[moves->outcome].sentence);
}

static void say_new_token(RsNarrator *self)
{
    const char *environment = environment_of(self, self->step);
    if (*environment)
        rs_say(self, _("The new token has %s."), environment);
    if (has_flag(self, RS_EVENT_ASLEEP))
        rs_say(self, _("It is made asleep, since one of its facts is not believed."));
    else if (has_flag(self, RS_EVENT_FULL) && !has_flag(self, RS_EVENT_OPEN) &&
             !self->session->options.force_full)
        rs_say(self, _("It is ground, so it can return to the semi path."));
}

static bool tests_a_variable(const RsNarrator *self)
{
    const RsFact *fact = rs_recall_fact(self->session->history, self->event->a);
    if (fact->n_variables == 0 || self->node->question.constant == RS_NONE)
        return false;
    RsValue value =
        rs_read_fact(self->session->engine->heap, fact, NULL, &self->node->question.location);
    return value == RS_NONE || rs_is_open(value);
}

void rs_narrate_discrimination(RsNarrator *self)
{
    const char *fact = fact_phrase(self);
    const char *test = self->node->label;
    const RsQuestion *question = &self->node->question;
    if (has_flag(self, RS_EVENT_FAILED))
        rs_say(self, _("%s fails the test “%s” at %s, so no pattern below it can match."), fact,
               test, self->name);
    else if (rs_node_left_input(self->node)->kind == RS_NODE_ROOT)
        rs_say(self, _("The root sorts facts by name, and sends %s to %s, “%s”."), fact, self->name,
               test);
    else if (g_str_has_suffix(test, "*variable*"))
        rs_say(self,
               _("%s is the branch “%s”: a pattern has a variable there, so any value will do, and "
                 "%s goes on."),
               self->name, test, fact);
    else if (question->is_segment)
        rs_say(self,
               _("%s finds a way to divide %s for “%s”. It tries the longest stretch first, and "
                 "each in turn."),
               self->name, fact, test);
    else if (question->constant == RS_NONE && !question->checks_length &&
             self->node->semi.n_tests == 0)
        rs_say(self, _("%s has nothing to test, so %s goes straight on."), self->name, fact);
    else if (tests_a_variable(self))
        rs_say(self,
               _("%s has a variable where %s tests “%s”. That could be anything, so it follows "
                 "every branch."),
               fact, self->name, test);
    else
        rs_say(self, _("%s passes the test “%s” at %s, and goes on."), fact, test, self->name);
}

void rs_narrate_match(RsNarrator *self)
{
    const char *fact = fact_phrase(self);
    const char *pattern = self->node->label;
    bool failed = has_flag(self, RS_EVENT_FAILED);
    if (!has_flag(self, RS_EVENT_FULL))
        rs_say(self,
               failed ? _("%s does not match %s at %s.")
                      : _("%s matches %s at %s, on the semi path."),
               fact, pattern, self->name);
    else if (rs_recall_fact(self->session->history, self->event->a)->n_variables > 0)
        rs_say(self,
               failed ? _("%s holds a variable, so %s takes the full path, but it does not unify "
                          "with %s.")
                      : _("%s holds a variable, so %s takes the full path and unifies it with %s."),
               fact, self->name, pattern);
    else
        rs_say(self,
               failed ? _("The full path is forced at %s, and %s does not unify with %s.")
                      : _("The full path is forced, so %s unifies %s with %s."),
               self->name, fact, pattern);
    if (failed)
        say_failure(self);
    else
        say_new_token(self);
}

/* The name of the first shared variable whose value in this token is not ground, or NULL. */
static const char *open_key(RsNarrator *self, RsStep token, bool on_right, bool *is_unbound)
{
    const RsSemiProgram *program = &self->node->semi;
    RsValue *key = rs_info_array(self->strings, RsValue, program->n_keys);
    rs_recall_key(self->session->recall, token, self->node, on_right, key);
    for (unsigned i = 0; i < program->n_keys; i++) {
        *is_unbound = rs_is_variable(key[i]);
        if (rs_is_open(key[i]))
            return program->key_texts[i];
    }
    return NULL;
}

/* An arrival's first candidate, if it has one, is the very next step. */
static bool meets_something(const RsNarrator *self)
{
    const RsEvent *next = rs_session_event_at(self->session, self->step + 1);
    return (next->kind == RS_EVENT_JOIN || next->kind == RS_EVENT_BLOCK) &&
           next->node == self->node->id;
}

void rs_narrate_arrival(RsNarrator *self)
{
    bool on_right = self->event->b != 0;
    RsStep token = self->event->a;
    rs_say(self,
           on_right ? _("%s keeps %s in its right memory.") : _("%s keeps %s in its left memory."),
           self->name, rs_token_phrase(self, token));

    bool meets = meets_something(self);
    bool is_unbound = false;
    const char *open = open_key(self, token, on_right, &is_unbound);
    const char *key = rs_piece(self, rs_describe_key(self->session, token, self->node, on_right));
    if (self->node->semi.n_keys == 0)
        rs_say(self, meets ? _("No shared variable is hashed here, so every token on the other "
                               "side is a candidate.")
                           : _("There is nothing on the other side for it to meet."));
    else if (open && is_unbound)
        rs_say(
            self,
            meets
                ? _("Its %s is unbound and cannot be hashed, so it must try a partner with any %s.")
                : _("Its %s is unbound, so any %s would do, but there is no partner yet."),
            open, open);
    else if (open)
        rs_say(self,
               meets ? _("Its %s holds a variable, so only the ground parts are hashed: %s. It "
                         "finds a candidate.")
                     : _("Its %s holds a variable, so only the ground parts are hashed: %s. No "
                         "partner fits yet."),
               open, key);
    else if (meets && rs_session_event_at(self->session, self->step + 1)->flags & RS_EVENT_SCANNED)
        rs_say(self,
               _("It looks under %s on the other side, and also among the keys with variables, "
                 "where it finds a candidate."),
               key);
    else
        rs_say(self,
               meets ? _("It looks under %s on the other side, and finds a candidate.")
                     : _("It looks under %s on the other side, and finds nothing."),
               key);
}

static const char *why_full(RsNarrator *self)
{
    static const char *const formats[2][2] = {
        {N_("%s holds a variable on the left"), N_("%s is unbound on the left")},
        {N_("%s holds a variable on the right"), N_("%s is unbound on the right")},
    };
    const RsStep sides[] = {self->event->a, self->event->b};
    for (int side = 0; side < 2; side++) {
        bool is_unbound = false;
        const char *open = open_key(self, sides[side], side == 1, &is_unbound);
        if (open)
            return rs_info_printf(self->strings, _(formats[side][is_unbound]), open);
    }
    if (is_open(self, sides[0]))
        return _("The left token holds a variable");
    return is_open(self, sides[1]) ? _("The right token holds a variable")
                                   : _("The full path is forced");
}

static void narrate_failed_pair(RsNarrator *self, const char *left, const char *right)
{
    if (self->node->kind == RS_NODE_NOT)
        rs_say(self, _("At %s, %s does not block %s."), self->name, right, left);
    else if (self->node->kind == RS_NODE_EXISTS)
        rs_say(self, _("At %s, %s does not support %s."), self->name, right, left);
    else if (has_flag(self, RS_EVENT_FULL))
        rs_say(self, _("%s, so %s takes the full path, but %s does not unify with %s."),
               why_full(self), self->name, left, right);
    else
        rs_say(self, _("%s rejects the pair of %s and %s."), self->name, left, right);
    say_failure(self);
}

void rs_narrate_join(RsNarrator *self)
{
    const char *left = rs_token_phrase(self, self->event->a);
    const char *right = rs_token_phrase(self, self->event->b);
    if (has_flag(self, RS_EVENT_FAILED)) {
        narrate_failed_pair(self, left, right);
        return;
    }
    if (has_flag(self, RS_EVENT_FULL))
        rs_say(self, _("%s, so %s takes the full path and unifies %s with %s."), why_full(self),
               self->name, left, right);
    else if (self->node->semi.n_keys > 0)
        rs_say(self, _("%s pairs %s with %s on the semi path: both have %s."), self->name, left,
               right,
               rs_piece(self, rs_describe_key(self->session, self->event->a, self->node, false)));
    else
        rs_say(self, _("%s pairs %s with %s on the semi path."), self->name, left, right);
    say_new_token(self);
}

void rs_narrate_block(RsNarrator *self)
{
    rs_say(self,
           self->node->kind == RS_NODE_NOT
               ? _("%s matches what %s forbids, so it blocks %s. One blocker is enough.")
               : _("%s is what %s asks for, so it supports %s. One is enough."),
           rs_token_phrase(self, self->event->b), self->name,
           rs_token_phrase(self, self->event->a));
}

void rs_narrate_unblock(RsNarrator *self)
{
    rs_say(self,
           self->node->kind == RS_NODE_NOT
               ? _("%s is going, so it stops blocking %s, and %s looks for another blocker.")
               : _("%s is going, so it stops supporting %s, and %s looks for another supporter."),
           rs_token_phrase(self, self->event->b), rs_token_phrase(self, self->event->a),
           self->name);
}

void rs_narrate_pass(RsNarrator *self)
{
    const char *token = rs_token_phrase(self, self->event->a);
    const char *code = self->node->label;
    bool failed = has_flag(self, RS_EVENT_FAILED);
    if (rs_node_has_two_inputs(self->node)) {
        if (failed)
            rs_say(self, _("%s would let %s through, but the test that follows it fails."),
                   self->name, token);
        else
            rs_say(self,
                   self->node->kind == RS_NODE_NOT
                       ? _("Nothing blocks %s, so %s lets it through.")
                       : _("Something supports %s, so %s lets it through, once."),
                   token, self->name);
        return;
    }
    const char *environment = environment_of(self, self->event->a);
    if (has_flag(self, RS_EVENT_REPEAT))
        rs_say(self, _("At %s, %s succeeds once more for %s."), self->name, code, token);
    else if (*environment)
        rs_say(self,
               failed ? _("%s runs %s with %s. It fails, so the match ends here.")
                      : _("%s runs %s with %s, and it succeeds."),
               self->name, code, environment);
    else
        rs_say(self,
               failed ? _("%s runs %s. It fails, so the match ends here.")
                      : _("%s runs %s, and it succeeds."),
               self->name, code);
    if (!failed && self->node->binds)
        say_new_token(self);
}
