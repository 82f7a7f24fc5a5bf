/* The sentences for backward chaining and truth maintenance. Each event has a short form for a
 * list, and a long one for the narration. */
#include "config.h"

#include "infer/logic/events.h"
#include "inspect/describe.h"
#include "inspect/goals.h"

#include <glib/gi18n-lib.h>
#include <stdlib.h>

/* Two formats that take the same two strings, either of which they may ignore from the end. */
typedef struct {
    const char *brief;
    const char *full;
    char *first;
    char *second;
} Wording;

static Wording word_goal(const RsSession *session, RsStep step, const RsEvent *event)
{
    char *goal = rs_describe_goal(session, step);
    if (event->flags & RS_EVENT_WOKEN)
        return (Wording){_("wake %s"),
                         _("A change to one of its variables wakes the constraint %s."), goal};
    if (!event->a)
        return (Wording){_("query %s"),
                         _("The query %s begins. Stored facts are tried before backward rules."),
                         goal};
    return (Wording){_("goal %s"), _("The next goal is %s, on the way to %s."), goal,
                     rs_describe_goal(session, event->a)};
}

static Wording word_try(const RsSession *session, RsStep step, const RsEvent *event)
{
    Wording wording = {_("%s: try %s"), NULL, rs_describe_goal(session, event->a),
                       rs_describe_choice(session, step)};
    bool last = event->flags & RS_EVENT_LAST_CHOICE;
    if (event->c == RS_CHOICE_UNIFY) {
        wording.brief = event->flags & RS_EVENT_FAILED ? _("%s: they clash") : _("%s: they unify");
        wording.full = event->flags & RS_EVENT_FAILED ? _("The two terms of %s do not unify.")
                                                      : _("The two terms of %s unify.");
    } else if (event->flags & RS_EVENT_FAILED) {
        wording.brief = _("%s: no match with %s");
        wording.full = _("The goal %s does not unify with %s, so the trail unwinds to its mark.");
    } else if (event->c == RS_CHOICE_BRANCH) {
        wording.full = last ? _("The goal %s tries its last choice, %s.")
                            : _("The goal %s tries %s, and leaves a choice point for the next.");
    } else {
        wording.full = last ? _("The goal %s unifies with %s, its last choice.")
                            : _("The goal %s unifies with %s. Others are left to try, so this is a "
                                "choice point.");
    }
    return wording;
}

static Wording word_answer(const RsSession *session, RsStep step, const RsEvent *event)
{
    bool is_query = rs_session_event_at(session, event->a)->a == 0;
    return (Wording){
        _("answer %s"),
        is_query ? _("The query has an answer, %s, so its continuation runs.")
                 : _("%s is proved. Its bindings stay on the trail while the search goes on."),
        rs_describe_goal(session, step)};
}

static Wording word_retry(const RsSession *session, RsStep step, const RsEvent *event)
{
    return (Wording){_("backtrack to %s"),
                     _("The search backtracks to %s, to look for an answer other than %s."),
                     rs_describe_goal(session, event->a), rs_describe_goal(session, event->b)};
}

static Wording word_end(const RsSession *session, RsStep step, const RsEvent *event)
{
    char *goal = rs_describe_goal(session, event->a);
    if (event->flags & RS_EVENT_WOKEN)
        return event->b
                   ? (Wording){_("%s can hold"),
                               _("The constraint %s can still hold, so the search goes on."), goal}
                   : (Wording){
                         _("%s cannot hold"),
                         _("The constraint %s cannot hold, so the change that woke it is undone."),
                         goal};
    if (event->flags & RS_EVENT_CUT_SHORT)
        return (Wording){_("%s is abandoned"),
                         _("No more answers to %s are wanted, so its bindings are undone."), goal};
    if (event->b == 0)
        return (Wording){_("%s fails"), _("The goal %s fails: it has nothing left to try."), goal};
    return (Wording){_("%s has no more answers"),
                     _("The goal %s has no more answers, so its bindings are undone."), goal};
}

/* The literals from `first` up to `end`, or their opposites, with a word between them. */
static char *describe_literals(const RsSession *session, RsRecordedClause clause, uint32_t first,
                               uint32_t end, bool opposite, const char *between)
{
    GString *text = g_string_new(NULL);
    for (uint32_t i = first; i < end && text->len < RS_TEXT_LIMIT; i++) {
        int64_t literal = rs_fixnum_value(clause.literals[i]);
        g_autofree char *fact = rs_describe_fact(session, (RsStep)llabs(literal));
        g_string_append(text, i > first ? between : "");
        g_string_append_printf(text, (literal < 0) != opposite ? "[not %s]" : "%s", fact);
    }
    rs_shorten(text, RS_TEXT_LIMIT);
    return g_string_free(text, FALSE);
}

static char *describe_told(const RsSession *session, RsStep clause)
{
    return describe_literals(session, rs_recorded_clause(session->history, clause), 0, 1, false,
                             "");
}

static Wording word_clause(const RsSession *session, RsStep step, const RsEvent *event)
{
    RsRecordedClause clause = rs_recorded_clause(session->history, step);
    uint32_t n = clause.n_literals;
    if (clause.kind == RS_CLAUSE_NOGOOD)
        return (Wording){_("nogood: %s"), _("A nogood records that this is impossible: %s."),
                         describe_literals(session, clause, 0, n, true, _(" with "))};
    if (clause.kind == RS_CLAUSE_ONE_OF)
        return (Wording){_("one of: %s"), _("A clause says that at least one of these holds: %s."),
                         describe_literals(session, clause, 1, n, false, _(" or "))};
    char *told = describe_told(session, step);
    if (clause.kind == RS_CLAUSE_CHOICE)
        return (Wording){
            _("choose %s"),
            _("A one-of assumes %s, the first of its alternatives that is still open."), told};
    if (clause.kind == RS_CLAUSE_ASSUMPTION)
        return (Wording){_("assume %s"),
                         _("%s is assumed: it is believed until it causes a contradiction."), told};
    if (n == 1)
        return (Wording){_("premise %s"), _("%s is a premise: it is believed outright."), told};
    return (Wording){_("clause: %s if %s"), _("A clause records that %s follows from %s."), told,
                     describe_literals(session, clause, 1, n, true, _(" and "))};
}

static Wording word_removal(const RsSession *session, RsStep step, const RsEvent *event)
{
    return (Wording){_("withdraw a clause for %s"),
                     event->c ? _("To resolve the contradiction, the clause for %s is withdrawn.")
                              : _("A clause for %s is deleted. What rested on it becomes unknown, "
                                  "unless another clause supports it."),
                     describe_told(session, event->a)};
}

static Wording word_contradiction(const RsSession *session, RsStep step, const RsEvent *event)
{
    const RsVector *assumptions = rs_vector(rs_history_value(session->history, step));
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < assumptions->length && text->len < RS_TEXT_LIMIT; i++) {
        g_autofree char *told =
            describe_told(session, (RsStep)rs_fixnum_value(assumptions->items[i]));
        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", told);
    }
    const char *full = _(
        "A contradiction rests on several assumptions, so the program must choose among them: %s.");
    if (assumptions->length < 2)
        full = assumptions->length
                   ? _("A contradiction rests on one assumption, %s, which must give way.")
                   : _("A contradiction rests on premises alone, so there is nothing to withdraw.");
    return (Wording){assumptions->length ? _("contradiction: %s") : _("hard contradiction"), full,
                     g_string_free(text, FALSE)};
}

static char *put_in_words(const RsSession *session, RsStep step, bool brief)
{
    static Wording (*const worders[])(const RsSession *, RsStep, const RsEvent *) = {
        [RS_EVENT_GOAL] = word_goal,
        [RS_EVENT_GOAL_TRY] = word_try,
        [RS_EVENT_GOAL_ANSWER] = word_answer,
        [RS_EVENT_GOAL_RETRY] = word_retry,
        [RS_EVENT_GOAL_END] = word_end,
        [RS_EVENT_CLAUSE] = word_clause,
        [RS_EVENT_CLAUSE_REMOVED] = word_removal,
        [RS_EVENT_CONTRADICTION] = word_contradiction,
    };
    const RsEvent *event = rs_session_event_at(session, step);
    Wording wording = worders[event->kind](session, step, event);
    char *text =
        g_strdup_printf(brief ? wording.brief : wording.full, wording.first, wording.second);
    g_free(wording.first);
    g_free(wording.second);
    return text;
}

char *rs_logic_text(RsSession *session, RsStep step)
{
    return put_in_words(session, step, true);
}

char *rs_logic_narrate(RsSession *session, RsStep step)
{
    return put_in_words(session, step, false);
}
