/* Narration: what a step did, and why. This file has the steps outside the network. */
#include "config.h"

#include "inspect/narration/narrate.h"

#include "infer/agenda.h"
#include "infer/logic/events.h"
#include "inspect/goals.h"

#include <glib/gi18n-lib.h>

#define QUOTE_LIMIT 80
/* In a sentence about tokens, a longer fact goes by its name alone. */
#define SHORT_FACT 40

void rs_say(RsNarrator *self, const char *format, ...)
{
    if (self->out->len > 0)
        g_string_append_c(self->out, ' ');
    size_t start = self->out->len;
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(self->out, format, arguments);
    va_end(arguments);
    /* A node's name may begin a sentence. The user's own words keep their case. */
    if (*self->name && g_str_has_prefix(self->out->str + start, self->name))
        self->out->str[start] = g_ascii_toupper(self->out->str[start]);
}

const char *rs_token_phrase(RsNarrator *self, RsStep token)
{
    g_autoptr(GArray) facts = rs_steps_new();
    rs_recall_facts(self->session->history, token, facts);
    if (facts->len == 0)
        return _("the empty token");
    if (facts->len == 1) {
        const char *named =
            rs_piece(self, rs_describe_named_fact(self->session, rs_steps_at(facts, 0)));
        return strlen(named) <= SHORT_FACT
                   ? named
                   : rs_piece(self, rs_describe_token(self->session, token));
    }
    if (facts->len > RS_NARRATED_FACTS) {
        g_autofree char *first = rs_describe_fact_name(self->session, rs_steps_at(facts, 0));
        g_autofree char *last =
            rs_describe_fact_name(self->session, rs_steps_at(facts, facts->len - 1));
        return rs_info_printf(
            self->strings,
            g_dngettext(GETTEXT_PACKAGE, "(%s, %u more, %s)", "(%s, %u more, %s)", facts->len - 2),
            first, facts->len - 2, last);
    }
    return rs_info_printf(self->strings, "(%s)",
                          rs_piece(self, rs_describe_token(self->session, token)));
}

static bool is_joshua(const RsNarrator *self)
{
    return self->session->language == &rs_joshua_language;
}

static const RsEvent *event_at(const RsNarrator *self, RsStep step)
{
    return rs_session_event_at(self->session, step);
}

/* The name of the rule if the cause is a firing, else NULL. */
static const char *rule_behind(const RsNarrator *self, RsStep cause)
{
    if (event_at(self, cause)->kind != RS_EVENT_FIRE)
        return NULL;
    return rs_terminal_of(self->session, cause)->branch->rule->name;
}

static void narrate_start(RsNarrator *self)
{
    rs_say(self, _("Nothing has run yet. Step forward to begin."));
}

static void narrate_form(RsNarrator *self)
{
    RsSpan span = rs_event_span(self->event);
    const char *text = rs_piece(self, rs_describe_span(self->session, span, QUOTE_LIMIT));
    g_autoptr(RsSourceInfo) source = NULL;
    if (span.source > self->session->n_program_sources)
        source = rs_session_source(self->session, span.source);
    if (span.source == 0)
        rs_say(self, _("The program has only definitions, so it is reset and run."));
    else if (source && source->role == RS_SOURCE_ROLE_CONSOLE)
        rs_say(self, _("The console evaluates %s."), text);
    else
        rs_say(self, _("Line %u is evaluated: %s"), rs_session_place(self->session, span).line,
               text);
}

static void narrate_output(RsNarrator *self)
{
    const char *text = rs_piece(self, rs_event_text(self->session, self->step));
    RsStep firing = rs_timeline_firing(self->session->timeline, self->step);
    size_t length = 0;
    const char *written = rs_written_text(self->session, self->event->b, &length);
    if (self->event->a == RS_CHANNEL_INPUT)
        rs_say(self, _("You type “%s”."), text);
    else if (self->event->a == RS_CHANNEL_VALUE)
        rs_say(self, _("The command's value is %s."), text);
    else if (!*text)
        rs_say(self, memchr(written, '\n', length) ? _("The program ends a line of output.")
                                                   : _("The program prints a space."));
    else if (firing)
        rs_say(self, _("Rule %s prints “%s”."), rule_behind(self, firing), text);
    else
        rs_say(self, _("The program prints “%s”."), text);
}

static void narrate_problem(RsNarrator *self)
{
    const RsProblemInfo *problem = g_ptr_array_index(self->session->problems, self->event->c);
    const char *text = rs_piece(self, rs_event_text(self->session, self->step));
    g_autoptr(RsSourceInfo) source = rs_session_source(self->session, problem->place.source);
    if (problem->warning)
        rs_say(self, _("Warning: %s"), text);
    else if (source && source->role != RS_SOURCE_ROLE_CONSOLE)
        rs_say(self, _("Error at line %u: %s"), problem->place.line, text);
    else
        rs_say(self, _("Error: %s"), text);
}

static void narrate_rule_added(RsNarrator *self)
{
    const RsRule *rule = rs_session_rule(self->session, self->event->a);
    if (rule->n_branches == 0) {
        rs_say(self,
               _("Backward rule %s is defined. It has no nodes: it is tried when a query fits its "
                 "conclusion."),
               rule->name);
        return;
    }
    rs_say(self, _("Rule %s is compiled into the network."), rule->name);
    if (rule->n_branches > 1)
        rs_say(self, _("Its alternatives give it %u branches."), rule->n_branches);
    const RsBranch *branch = rule->branches[0];
    for (uint32_t i = branch->n_uses; i-- > 0;) {
        const RsNode *shared = branch->uses[i]->node;
        const RsRule *first = ((RsUse *)g_ptr_array_index(shared->uses, 0))->branch->rule;
        if (first != rule) {
            rs_say(self, _("It begins as %s does, so the two share %s."), first->name,
                   rs_piece(self, rs_describe_node(shared)));
            break;
        }
    }
}

static void narrate_rule_removed(RsNarrator *self)
{
    rs_say(self, _("Rule %s is removed, with the nodes that no other rule uses."),
           rs_session_rule(self->session, self->event->a)->name);
}

static void narrate_focus(RsNarrator *self)
{
    const RsVector *stack = rs_vector(rs_history_value(self->session->history, self->step));
    if (stack->length == 0)
        rs_say(self, _("The focus stack is now empty."));
    else
        rs_say(self, _("Module %s now has the focus, so only its rules can fire."),
               rs_text(stack->items[0])->text);
}

static void narrate_fact_added(RsNarrator *self)
{
    const char *fact = rs_piece(self, rs_describe_named_fact(self->session, self->step));
    const char *rule = rule_behind(self, self->event->a);
    if (self->event->flags & RS_EVENT_MODIFY) {
        rs_say(self, _("The modified fact %s enters the network as if it were new."), fact);
        return;
    }
    if (self->event->b == RS_TRUTH_UNKNOWN) {
        rs_say(self, _("%s is stored, but it matches nothing until it is believed."), fact);
        return;
    }
    if (self->event->b == RS_TRUTH_FALSE)
        rs_say(self, _("%s is told to be false, so only [not …] patterns can match it."), fact);
    else if (rule)
        rs_say(self, is_joshua(self) ? _("Rule %s tells %s.") : _("Rule %s asserts %s."), rule,
               fact);
    else
        rs_say(self,
               is_joshua(self) ? _("%s is told, and enters the network.")
                               : _("%s is asserted, and enters the network."),
               fact);

    const RsFact *added = rs_recall_fact(self->session->history, self->step);
    const RsNode *tree = added->relation->trees[self->event->b == RS_TRUTH_FALSE];
    if (event_at(self, self->step + 1)->kind != RS_EVENT_DISCRIMINATE &&
        (!tree || !rs_node_exists_at(tree, self->step)))
        rs_say(self, _("No rule has a pattern for such facts."));
    else if (added->n_variables > 0)
        rs_say(self,
               _("It holds a variable, which means “for all”, so it must take the full path."));
    else if (is_joshua(self) && !self->session->options.force_full)
        rs_say(self, _("It is ground, so it can take the semi path."));
}

static void narrate_fact_removed(RsNarrator *self)
{
    const char *fact = rs_piece(self, rs_describe_named_fact(self->session, self->event->a));
    const char *rule = rule_behind(self, self->event->b);
    if (self->event->flags & RS_EVENT_UNSUPPORTED)
        rs_say(self, _("%s has lost its logical support, so it is retracted."), fact);
    else if (self->event->flags & RS_EVENT_MODIFY)
        rs_say(self, _("%s is being modified: first its old version leaves the network."), fact);
    else if (rule)
        rs_say(self, _("Rule %s removes %s, so every token that uses it must go."), rule, fact);
    else
        rs_say(self, _("%s is removed, so every token that uses it must go."), fact);
}

static void narrate_truth(RsNarrator *self)
{
    const char *fact = rs_piece(self, rs_describe_named_fact(self->session, self->event->a));
    const RsEvent *reason = event_at(self, self->event->c);
    if (self->event->b == RS_TRUTH_UNKNOWN) {
        rs_say(self, _("%s loses its support, and becomes unknown."), fact);
        return;
    }
    const char *truth = self->event->b == RS_TRUTH_TRUE ? _("true") : _("false");
    if (reason->kind != RS_EVENT_CLAUSE) {
        rs_say(self, _("%s is told again, and becomes %s."), fact, truth);
        return;
    }
    RsRecordedClause clause = rs_recorded_clause(self->session->history, self->event->c);
    if (clause.kind == RS_CLAUSE_PREMISE)
        rs_say(self, _("%s becomes %s, as a premise."), fact, truth);
    else if (clause.kind == RS_CLAUSE_ASSUMPTION || clause.kind == RS_CLAUSE_CHOICE)
        rs_say(self, _("%s becomes %s, as an assumption that a contradiction may undo."), fact,
               truth);
    else if (clause.kind == RS_CLAUSE_NOGOOD)
        rs_say(self, _("%s becomes %s, since otherwise a known contradiction would return."), fact,
               truth);
    else
        rs_say(self, _("%s becomes %s: the clause from %s leaves no other choice."), fact, truth,
               rs_piece(self, rs_describe_value(self->session, clause.name, RS_NONE)));
}

static void narrate_empty_token(RsNarrator *self)
{
    rs_say(self, _("The root sends out an empty token, to start the rules that do not begin with a "
                   "pattern."));
}

static bool has_gone(const RsNarrator *self, RsStep made)
{
    return made != 0 && !rs_history_is_live(self->session->history, made, self->step);
}

static void narrate_token_removed(RsNarrator *self)
{
    const RsEvent *made = event_at(self, self->event->a);
    const char *token = rs_token_phrase(self, self->event->a);
    if (made->kind == RS_EVENT_START) {
        rs_say(self, _("The root takes back its empty token."));
        return;
    }
    if (made->kind == RS_EVENT_MATCH) {
        rs_say(self, _("%s drops its token for %s."), self->name, token);
        return;
    }
    g_autoptr(GArray) facts = rs_steps_new();
    rs_recall_facts(self->session->history, self->event->a, facts);
    for (unsigned i = 0; i < facts->len; i++) {
        if (has_gone(self, rs_steps_at(facts, i))) {
            rs_say(self, _("%s drops its token for %s, because %s has gone."), self->name, token,
                   rs_piece(self, rs_describe_fact_name(self->session, rs_steps_at(facts, i))));
            return;
        }
    }
    RsStep blocker =
        rs_timeline_blocker(self->session->timeline, self->node->id, made->a, self->step);
    if (self->node->kind == RS_NODE_NOT && blocker)
        rs_say(self, _("%s takes back its token for %s, which %s now blocks."), self->name, token,
               rs_token_phrase(self, blocker));
    else if (self->node->kind == RS_NODE_EXISTS && !has_gone(self, made->a))
        rs_say(self, _("%s takes back its token for %s, which nothing supports any longer."),
               self->name, token);
    else if (has_gone(self, made->a))
        rs_say(self, _("%s drops its token for %s, because the match that it extends has gone."),
               self->name, token);
    else
        rs_say(self, _("%s drops its token for %s."), self->name, token);
}

static void narrate_sleep(RsNarrator *self)
{
    rs_say(self,
           self->event->kind == RS_EVENT_SLEEP
               ? _("At %s, the token for %s falls asleep: it is kept, but can fire nothing while a "
                   "fact of it is not believed.")
               : _("At %s, the token for %s wakes, since all its facts are believed again."),
           self->name, rs_token_phrase(self, self->event->a));
}

static void narrate_activation(RsNarrator *self)
{
    const char *rule = self->node->branch->rule->name;
    const char *token = rs_token_phrase(self, self->event->a);
    double salience = rs_agenda_recorded_salience(self->session->history, self->step);
    if (self->event->flags & RS_EVENT_REORDERED)
        rs_say(self, _("The activation of %s for %s takes its new place on the agenda."), rule,
               token);
    else if (self->event->flags & RS_EVENT_IMMEDIATE)
        rs_say(self,
               _("All the conditions of %s are met by %s. It will fire once this change has spread "
                 "through the network."),
               rule, token);
    else
        rs_say(self,
               is_joshua(self) ? _("All the conditions of %s are met by %s, so it is queued with "
                                   "importance %.15g.")
                               : _("All the conditions of %s are met by %s, so it goes on the "
                                   "agenda with salience %.15g."),
               rule, token, salience);
}

static void narrate_deactivation(RsNarrator *self)
{
    const char *rule = self->node->branch->rule->name;
    RsStep matched = event_at(self, self->event->a)->a;
    const char *token = rs_token_phrase(self, matched);
    if (self->event->flags & RS_EVENT_REORDERED)
        rs_say(self, _("The activation of %s for %s is lifted off the agenda, to be placed again."),
               rule, token);
    else if (has_gone(self, matched))
        rs_say(
            self,
            _("Rule %s no longer matches %s, so that activation leaves the agenda without firing."),
            rule, token);
    else
        rs_say(self, _("The activation of %s for %s leaves the agenda without firing."), rule,
               token);
}

static void narrate_firing(RsNarrator *self)
{
    const char *rule = self->node->branch->rule->name;
    const char *token = rs_token_phrase(self, self->event->b);
    const char *environment = rs_piece(
        self, rs_describe_environment(self->session, self->event->b,
                                      (RsViewpoint){self->node, .most = RS_NARRATED_BINDINGS}));
    if (*environment)
        rs_say(self, _("Rule %s fires on %s, with %s."), rule, token, environment);
    else
        rs_say(self, _("Rule %s fires on %s."), rule, token);
}

static void narrate_firing_end(RsNarrator *self)
{
    rs_say(self, _("The actions of %s are done."), self->node->branch->rule->name);
    RsStep outer = rs_timeline_firing(self->session->timeline, self->event->a - 1);
    if (outer && rs_history_is_live(self->session->history, outer, self->step))
        rs_say(self, _("Rule %s, which set it off, goes on."), rule_behind(self, outer));
}

static void (*const narrators[RS_EVENT_GOAL])(RsNarrator *self) = {
    [RS_EVENT_NONE] = narrate_start,
    [RS_EVENT_FORM] = narrate_form,
    [RS_EVENT_OUTPUT] = narrate_output,
    [RS_EVENT_PROBLEM] = narrate_problem,
    [RS_EVENT_RULE_ADDED] = narrate_rule_added,
    [RS_EVENT_RULE_REMOVED] = narrate_rule_removed,
    [RS_EVENT_FOCUS] = narrate_focus,
    [RS_EVENT_FACT_ADDED] = narrate_fact_added,
    [RS_EVENT_FACT_REMOVED] = narrate_fact_removed,
    [RS_EVENT_TRUTH] = narrate_truth,
    [RS_EVENT_DISCRIMINATE] = rs_narrate_discrimination,
    [RS_EVENT_MATCH] = rs_narrate_match,
    [RS_EVENT_START] = narrate_empty_token,
    [RS_EVENT_ARRIVE] = rs_narrate_arrival,
    [RS_EVENT_JOIN] = rs_narrate_join,
    [RS_EVENT_BLOCK] = rs_narrate_block,
    [RS_EVENT_UNBLOCK] = rs_narrate_unblock,
    [RS_EVENT_PASS] = rs_narrate_pass,
    [RS_EVENT_TOKEN_REMOVED] = narrate_token_removed,
    [RS_EVENT_SLEEP] = narrate_sleep,
    [RS_EVENT_WAKE] = narrate_sleep,
    [RS_EVENT_ACTIVATION] = narrate_activation,
    [RS_EVENT_DEACTIVATION] = narrate_deactivation,
    [RS_EVENT_FIRE] = narrate_firing,
    [RS_EVENT_FIRE_END] = narrate_firing_end,
};

char *rs_narrate(RsSession *session, RsStep step)
{
    const RsEvent *event = rs_session_event_at(session, step);
    if (event->kind >= RS_EVENT_GOAL)
        return rs_logic_narrate(session, step);
    const RsNode *node = rs_session_node(session, rs_event_node(session, step));
    RsNarrator self = {session, step, event, node, "", g_string_new(NULL), rs_info_alloc(0)};
    /* "Not 12 keeps..." would read as a denial. */
    if (node && rs_node_is_negation(node))
        self.name = rs_info_printf(
            self.strings, node->kind == RS_NODE_NOT ? _("not-node %u") : _("exists-node %u"),
            node->id);
    else if (node && node->kind != RS_NODE_RULE)
        self.name = rs_piece(&self, rs_describe_node(node));
    narrators[event->kind](&self);
    rs_info_unref(self.strings);
    return g_string_free(self.out, FALSE);
}
