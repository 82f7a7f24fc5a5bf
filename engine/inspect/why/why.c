/* Derivations. */
#include "config.h"

#include "infer/logic/events.h"
#include "inspect/describe.h"

#include <glib/gi18n-lib.h>
#include <retescope/debug/why.h>
#include <stdlib.h>

#define FORM_LIMIT 60

const char *rs_origin_name(RsOrigin origin)
{
    static const char *const names[] = {"told", "rule", "assumption", "clause", "none"};
    return names[origin];
}

static bool is_firing(const RsSession *session, RsStep step)
{
    return rs_session_event_at(session, step)->kind == RS_EVENT_FIRE;
}

static const RsRule *rule_of(const RsSession *session, RsStep firing)
{
    return rs_terminal_of(session, firing)->branch->rule;
}

/* "rule R", or the text of a top-level form. */
static char *describe_cause(const RsSession *session, RsStep cause)
{
    const RsEvent *event = rs_session_event_at(session, cause);
    if (event->kind == RS_EVENT_FIRE)
        return g_strdup_printf(_("rule %s"), rule_of(session, cause)->name);
    /* A CLIPS program of definitions alone is reset by a form that stands in no file. */
    if (event->kind == RS_EVENT_FORM && rs_event_span(event).source == 0)
        return g_strdup("(reset)");
    if (event->kind == RS_EVENT_FORM)
        return rs_describe_span(session, rs_event_span(event), FORM_LIMIT);
    return g_strdup(_("the program"));
}

/* `match` is a firing or an activation. */
static void add_match(RsSession *session, RsWhyInfo *info, RsStep match)
{
    const RsEvent *event = rs_session_event_at(session, match);
    RsStep token = event->kind == RS_EVENT_FIRE ? event->b : event->a;
    const RsNode *terminal = rs_terminal_of(session, match);
    GArray *bindings = g_array_new(FALSE, FALSE, sizeof(RsBindingInfo));
    GArray *facts = rs_steps_new();
    rs_describe_bindings_at(session, info, token, (RsViewpoint){terminal}, bindings);
    rs_recall_facts(session->history, token, facts);
    info->origin = RS_ORIGIN_RULE;
    info->rule = terminal->branch->rule->id;
    info->place = rs_session_place(session, terminal->branch->rule->span);
    info->bindings = rs_info_take_array(info, bindings, &info->n_bindings);
    info->supports = rs_info_take_array(info, facts, &info->n_supports);
    info->supports_step = match;
}

/* The formats have a %s for the cause. */
static void add_cause(RsSession *session, RsWhyInfo *info, RsStep cause, const char *by_rule,
                      const char *by_form)
{
    g_autofree char *who = describe_cause(session, cause);
    const RsEvent *event = rs_session_event_at(session, cause);
    info->reason = rs_info_printf(info, is_firing(session, cause) ? by_rule : by_form, who);
    if (event->kind == RS_EVENT_FIRE)
        add_match(session, info, cause);
    else if (event->kind == RS_EVENT_FORM && info->step != info->id)
        info->place = rs_session_place(session, rs_event_span(event));
}

static RsStep fact_of(RsValue literal)
{
    return (RsStep)llabs(rs_fixnum_value(literal));
}

static void add_clause(RsSession *session, RsWhyInfo *info, RsStep step)
{
    RsRecordedClause clause = rs_recorded_clause(session->history, step);
    RsStep cause = rs_session_event_at(session, step)->a;
    g_autofree char *name = rs_describe_value(session, clause.name, RS_NONE);
    bool forwards = fact_of(clause.literals[0]) == info->id;
    bool by_rule = clause.kind == RS_CLAUSE_IMPLICATION && is_firing(session, cause) &&
                   g_ascii_strcasecmp(name, rule_of(session, cause)->name) == 0;
    if (by_rule && forwards) {
        add_cause(session, info, cause, _("concluded by %s"), "%s");
        info->supports_step = info->step - 1;
        return;
    }
    const char *const reasons[] = {
        [RS_CLAUSE_PREMISE] = _("told as a premise"),
        [RS_CLAUSE_ASSUMPTION] = _("assumed"),
        [RS_CLAUSE_IMPLICATION] =
            forwards ? _("justified by %s") : _("forced by %s, run backwards"),
        [RS_CLAUSE_NOGOOD] = _("forced, since otherwise these make a contradiction"),
        [RS_CLAUSE_ONE_OF] = _("forced by a one-of"),
        [RS_CLAUSE_CHOICE] = _("assumed, as the first open alternative of a one-of"),
    };
    info->reason = rs_info_printf(info, reasons[clause.kind], name);
    info->origin = clause.kind == RS_CLAUSE_PREMISE ? RS_ORIGIN_TOLD : RS_ORIGIN_CLAUSE;
    if (clause.kind == RS_CLAUSE_ASSUMPTION || clause.kind == RS_CLAUSE_CHOICE)
        info->origin = RS_ORIGIN_ASSUMPTION;
    const RsEvent *made_by = rs_session_event_at(session, cause);
    if (made_by->kind == RS_EVENT_FIRE) {
        info->rule = rule_of(session, cause)->id;
        info->place = rs_session_place(session, rule_of(session, cause)->span);
    } else if (made_by->kind == RS_EVENT_FORM) {
        info->place = rs_session_place(session, rs_event_span(made_by));
    }
    RsStep *supports = rs_info_array(info, RsStep, clause.n_literals);
    for (uint32_t i = 0; i < clause.n_literals; i++) {
        if (fact_of(clause.literals[i]) != info->id)
            supports[info->n_supports++] = fact_of(clause.literals[i]);
    }
    info->supports = supports;
    info->supports_step = info->step - 1;
}

static void add_lost_support(RsSession *session, RsWhyInfo *info, const RsEvent *removal)
{
    RsRecordedClause clause = rs_recorded_clause(session->history, removal->a);
    g_autofree char *who = describe_cause(session, removal->b);
    g_autofree char *told = rs_describe_named_fact(session, fact_of(clause.literals[0]));
    bool own = fact_of(clause.literals[0]) == info->id;
    if (removal->c)
        info->reason = own ? _("withdrawn, to resolve a contradiction")
                           : rs_info_printf(info, _("lost when a contradiction withdrew %s"), told);
    else if (own)
        info->reason = rs_info_printf(info, _("its support was withdrawn by %s"), who);
    else
        info->reason =
            rs_info_printf(info, _("lost when %s withdrew the support of %s"), who, told);
}

static void add_origin(RsSession *session, RsWhyInfo *info, RsStep step)
{
    const RsEvent *added = rs_session_event_at(session, info->id);
    RsStep change = rs_timeline_truth_step(session->timeline, info->id, step);
    RsStep reason = change ? rs_session_event_at(session, change)->c : added->a;
    RsEventKind kind = rs_session_event_at(session, reason)->kind;
    info->step = change ? change : info->id;
    if (kind == RS_EVENT_CLAUSE)
        add_clause(session, info, reason);
    else if (kind == RS_EVENT_CLAUSE_REMOVED)
        add_lost_support(session, info, rs_session_event_at(session, reason));
    else if (info->belief == RS_BELIEF_UNKNOWN && change)
        add_cause(session, info, reason, _("unjustified by %s"), _("unjustified by %s"));
    else if (info->belief == RS_BELIEF_UNKNOWN)
        info->reason = _("stored, but nothing supports it yet");
    else if (!change && added->flags & RS_EVENT_MODIFY)
        add_cause(session, info, reason, _("made by a modify in %s"), _("made by %s"));
    else if (session->language == &rs_clips_language)
        add_cause(session, info, reason, _("asserted by %s"), _("asserted by %s"));
    else
        add_cause(session, info, reason, _("concluded by %s"), _("told"));
    if (info->belief == RS_BELIEF_UNKNOWN)
        info->origin = RS_ORIGIN_NONE;
}

static void add_removal(RsSession *session, RsWhyInfo *info, RsStep step)
{
    const RsEvent *event = rs_session_event_at(session, step);
    g_autofree char *who = describe_cause(session, event->b);
    const char *format = _("removed by %s");
    if (event->flags & RS_EVENT_MODIFY)
        format = _("modified by %s");
    else if (event->flags & RS_EVENT_UNSUPPORTED)
        format = _("removed when %s took away its logical support");
    info->removed = step;
    info->removal = rs_info_printf(info, format, who);
    info->remover = is_firing(session, event->b) ? event->b : 0;
}

RsWhyInfo *rs_session_why(RsSession *session, RsStep subject, RsStep step)
{
    RS_SESSION_LOCK(session);
    const RsEvent *event = rs_session_event_at(session, subject);
    if (event->kind != RS_EVENT_FACT_ADDED && event->kind != RS_EVENT_FIRE &&
        event->kind != RS_EVENT_ACTIVATION)
        return NULL;
    RsWhyInfo *info = rs_info_new(RsWhyInfo);
    *info = (RsWhyInfo){.id = subject, .name = "", .removal = "", .step = subject};
    if (event->kind != RS_EVENT_FACT_ADDED) {
        info->text = rs_info_printf(info, _("rule %s"), rule_of(session, subject)->name);
        info->reason = event->kind == RS_EVENT_FIRE ? _("fired") : _("became active");
        add_match(session, info, subject);
        return info;
    }
    step = CLAMP(step, subject, rs_session_last_step(session));
    if (event->c && event->c <= step) {
        add_removal(session, info, event->c);
        step = event->c - 1;
    }
    g_autoptr(RsFactInfo) fact = rs_session_fact(session, subject, step);
    info->is_fact = true;
    info->name = rs_info_text(info, fact->name);
    info->text = rs_info_text(info, fact->text);
    info->belief = fact->belief;
    info->place = fact->place;
    add_origin(session, info, step);
    return info;
}

/* Joshua stores P, not [not P]. */
static RsValue without_not(RsValue pattern)
{
    while (rs_is_object_of(rs_car(pattern), RS_KIND_SYMBOL) &&
           g_str_equal(rs_text(rs_car(pattern))->text, "NOT") && rs_is_cons(rs_cdr(pattern)) &&
           rs_is_object_of(rs_car(rs_cdr(pattern)), RS_KIND_PREDICATION))
        pattern = rs_car(rs_cdr(pattern));
    return pattern;
}

GArray *rs_session_find_facts(RsSession *session, const char *text, RsStep step, GError **error)
{
    RS_SESSION_LOCK(session);
    if (!session->history || !session->language)
        return rs_steps_new();
    guint64 number = 0;
    bool by_name = g_str_has_prefix(text, "f-") &&
                   g_ascii_string_to_unsigned(text + 2, 10, 0, G_MAXUINT64, &number, NULL);
    RsVariables variables = {0};
    RsValue pattern = by_name ? RS_NONE : rs_session_parse_term(session, text, &variables, error);
    if (!by_name && pattern == RS_NONE)
        return NULL;
    g_autoptr(GArray) present = rs_steps_new();
    g_autoptr(GArray) gone = rs_steps_new();
    const GArray *track = rs_timeline_track(session->timeline, RS_TRACK_ASSERTIONS);
    for (unsigned i = 0, n = rs_steps_count(track, step); i < n; i++) {
        RsStep id = rs_steps_at(track, i);
        if (rs_history_event(session->history, id)->kind != RS_EVENT_FACT_ADDED)
            continue;
        const RsFact *fact = rs_recall_fact(session->history, id);
        if (by_name
                ? fact->number == number
                : rs_session_fact_fits(session, fact, without_not(pattern), variables, NULL, NULL))
            g_array_append_val(rs_history_is_live(session->history, id, step) ? present : gone, id);
    }
    return present->len > 0 ? g_steal_pointer(&present) : g_steal_pointer(&gone);
}
