/* What has become of a rule's activations: they wait, have fired, or were cancelled. */
#include "config.h"

#include "infer/agenda.h"
#include "inspect/why/inquiry.h"

#include <glib/gi18n-lib.h>

/* The latest activation of each kind, or 0. */
typedef struct {
    RsStep fired;
    RsStep fired_and_matching;
    RsStep cancelled;
} Past;

/* A match may hold no fact, which lists show as a star. */
static const char *facts_of(const RsInquiry *inquiry, RsStep token)
{
    const char *facts = rs_inquiry_token(inquiry, token);
    return g_str_equal(facts, "*") ? _("the empty token") : facts;
}

static const RsRule *rule_of(const RsInquiry *inquiry, RsStep activation)
{
    return rs_terminal_of(inquiry->session, activation)->branch->rule;
}

static RsStep later_ended(const RsHistory *history, RsStep a, RsStep b)
{
    return a && rs_history_event(history, a)->c > rs_history_event(history, b)->c ? a : b;
}

static Past read_past(const RsInquiry *inquiry)
{
    const RsHistory *history = inquiry->session->history;
    Past past = {0};
    for (RsStep step = inquiry->rule->added_at; step <= inquiry->step; step++) {
        rs_inquiry_breathe(inquiry, step);
        const RsEvent *event = rs_history_event(history, step);
        if (event->kind != RS_EVENT_ACTIVATION || event->c == 0 || event->c > inquiry->step ||
            rule_of(inquiry, step) != inquiry->rule)
            continue;
        const RsEvent *end = rs_history_event(history, event->c);
        if (end->kind == RS_EVENT_FIRE) {
            inquiry->info->firings++;
            past.fired = later_ended(history, past.fired, step);
            if (rs_history_is_live(history, event->a, inquiry->step) &&
                !rs_timeline_is_asleep(inquiry->session->timeline, event->a, inquiry->step))
                past.fired_and_matching = later_ended(history, past.fired_and_matching, step);
        } else if (!(end->flags & RS_EVENT_REORDERED)) {
            past.cancelled = later_ended(history, past.cancelled, step);
        }
    }
    return past;
}

static bool has_focus(const RsInquiry *inquiry, const RsModule *module)
{
    RsSession *session = inquiry->session;
    RsStep change =
        rs_steps_last(rs_timeline_track(session->timeline, RS_TRACK_FOCUS), inquiry->step);
    const RsVector *stack = change ? rs_vector(rs_history_value(session->history, change)) : NULL;
    for (uint32_t i = 0; stack && i < stack->length; i++) {
        if (stack->items[i] == module->name)
            return true;
    }
    return (!stack || stack->length == 0) && module == rs_agenda_main(session->engine->agenda);
}

static const RsModule *module_of(const RsInquiry *inquiry, const RsRule *rule)
{
    return rule->module ? rule->module : rs_agenda_main(inquiry->session->engine->agenda);
}

static const char *why_ahead(const RsInquiry *inquiry, RsStep ahead, RsStep own)
{
    const RsHistory *history = inquiry->session->history;
    bool immediate = rs_history_event(history, ahead)->flags & RS_EVENT_IMMEDIATE;
    if (module_of(inquiry, rule_of(inquiry, ahead)) != module_of(inquiry, inquiry->rule))
        return _("whose module is higher on the focus stack");
    if (immediate && !(rs_history_event(history, own)->flags & RS_EVENT_IMMEDIATE))
        return _("which has no importance, and so fires at once");
    double theirs = rs_agenda_recorded_salience(history, ahead);
    double ours = rs_agenda_recorded_salience(history, own);
    if (immediate || theirs == ours)
        return _("which ranks the same and wins the tie");
    return rs_info_printf(inquiry->info, _("which ranks %.15g against its %.15g"), theirs, ours);
}

static void add_standing(const RsInquiry *inquiry, GArray *findings)
{
    RsListQuery query = {RS_LIST_AGENDA, inquiry->step};
    g_autoptr(GArray) agenda = rs_session_list(inquiry->session, &query, NULL);
    unsigned place = 0;
    while (place < agenda->len && rule_of(inquiry, rs_steps_at(agenda, place)) != inquiry->rule)
        place++;
    if (place == agenda->len)
        return;
    RsStep own = rs_steps_at(agenda, place);
    const char *facts = facts_of(inquiry, rs_history_event(inquiry->session->history, own)->a);
    const RsModule *module = module_of(inquiry, inquiry->rule);
    RsFindingInfo *finding = NULL;
    if (!has_focus(inquiry, module)) {
        finding = rs_add_finding(inquiry, findings, RS_FINDING_NO_FOCUS,
                                 _("It matches %s, but its module %s has no focus."), facts,
                                 rs_text(module->name)->text);
    } else if (place == 0) {
        finding = rs_add_finding(inquiry, findings, RS_FINDING_READY,
                                 _("It matches %s, and is the next to fire."), facts);
    } else {
        RsStep first = rs_steps_at(agenda, 0);
        finding = rs_add_finding(
            inquiry, findings, RS_FINDING_WAITING,
            _("It matches %s, but is number %u on the agenda, waiting behind %s, %s."), facts,
            place + 1, rule_of(inquiry, first)->name, why_ahead(inquiry, first, own));
        finding->rule = rule_of(inquiry, first)->id;
    }
    finding->step = own;
}

static void add_fired(const RsInquiry *inquiry, const Past *past, GArray *findings)
{
    RsStep activation = past->fired_and_matching ? past->fired_and_matching : past->fired;
    const RsEvent *event = rs_history_event(inquiry->session->history, activation);
    const char *format =
        past->fired_and_matching
            ? _("It has already fired on %s, and fires only once on the same facts.")
            : _("It last fired on %s, a match that is now gone.");
    rs_add_finding(inquiry, findings, RS_FINDING_FIRED, format, facts_of(inquiry, event->a))->step =
        event->c;
}

/* The change that cancelled an activation is to one of its facts, or else the latest of all. */
static RsStep find_cancelling_change(const RsInquiry *inquiry, const RsEvent *activation)
{
    RsSession *session = inquiry->session;
    RsTimeline *timeline = session->timeline;
    g_autoptr(GArray) facts = rs_steps_new();
    rs_recall_facts(session->history, activation->a, facts);
    for (unsigned i = 0; i < facts->len; i++) {
        RsStep fact = rs_steps_at(facts, i);
        RsStep change = rs_timeline_truth_step(timeline, fact, activation->c);
        if (!rs_history_is_live(session->history, fact, activation->c))
            return rs_history_event(session->history, fact)->c;
        if (change > activation->a && rs_timeline_is_asleep(timeline, activation->a, activation->c))
            return change;
    }
    RsStep latest = rs_steps_last(rs_timeline_track(timeline, RS_TRACK_ASSERTIONS), activation->c);
    RsStep form = rs_steps_last(rs_timeline_track(timeline, RS_TRACK_FORMS), activation->c);
    bool still_matches = rs_history_is_live(session->history, activation->a, inquiry->step);
    return latest > MAX(form, activation->a) && !still_matches ? latest : 0;
}

static void add_cancelled(const RsInquiry *inquiry, const Past *past, GArray *findings)
{
    const RsEvent *event = rs_history_event(inquiry->session->history, past->cancelled);
    const char *facts = facts_of(inquiry, event->a);
    RsStep change = find_cancelling_change(inquiry, event);
    /* A reset that came before the rule fired explains nothing. */
    if (!change && past->fired > past->cancelled)
        return;
    if (!change) {
        rs_add_finding(inquiry, findings, RS_FINDING_CANCELLED,
                       _("It was active on %s until the agenda was emptied."), facts)
            ->step = event->c;
        return;
    }
    const RsEvent *cause = rs_history_event(inquiry->session->history, change);
    const char *format = _("It was active on %s until %s changed its truth value.");
    if (cause->kind == RS_EVENT_FACT_ADDED)
        format = _("It was active on %s until %s was added.");
    else if (cause->kind == RS_EVENT_FACT_REMOVED)
        format = cause->flags & RS_EVENT_MODIFY ? _("It was active on %s until %s was modified.")
                                                : _("It was active on %s until %s was removed.");
    RsStep fact = cause->kind == RS_EVENT_FACT_ADDED ? change : cause->a;
    RsFindingInfo *finding = rs_add_finding(inquiry, findings, RS_FINDING_CANCELLED, format, facts,
                                            rs_inquiry_fact(inquiry, fact));
    finding->step = change;
    finding->fact = fact;
}

void rs_count_firings(const RsInquiry *inquiry)
{
    read_past(inquiry);
}

void rs_find_activity(const RsInquiry *inquiry, GArray *findings)
{
    Past past = read_past(inquiry);
    add_standing(inquiry, findings);
    if (past.fired)
        add_fired(inquiry, &past, findings);
    if (past.cancelled)
        add_cancelled(inquiry, &past, findings);
}
