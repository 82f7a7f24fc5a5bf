/* An event's type, links and line of text, from one table. */
#include "config.h"

#include "inspect/event.h"

#include "inspect/describe.h"
#include "inspect/goals.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define LINE_LIMIT 120

/* What an event's own step, or its `a` or `b`, names. */
typedef enum {
    NOTHING,
    FACT,
    TOKEN,
    LEFT,
    RIGHT,
    ACTIVATION,
    FIRING,
    RULE,
} Role;

typedef struct {
    RsEventType type;
    bool at_node; /* its `node` is one */
    Role self;
    Role a;
    Role b;
    const char *verb;
} Kind;

static const Kind kinds[RS_N_EVENT_KINDS] = {
    [RS_EVENT_NONE] = {RS_EVENT_TYPE_START},
    [RS_EVENT_FORM] = {RS_EVENT_TYPE_FORM},
    [RS_EVENT_OUTPUT] = {RS_EVENT_TYPE_OUTPUT},
    [RS_EVENT_PROBLEM] = {RS_EVENT_TYPE_PROBLEM},
    [RS_EVENT_RULE_ADDED] = {RS_EVENT_TYPE_RULE, .a = RULE, .verb = N_("define %s")},
    [RS_EVENT_RULE_REMOVED] = {RS_EVENT_TYPE_RULE, .a = RULE, .verb = N_("undefine %s")},
    [RS_EVENT_FOCUS] = {RS_EVENT_TYPE_AGENDA},
    [RS_EVENT_FACT_ADDED] = {RS_EVENT_TYPE_FACT_ADDED, .self = FACT, .verb = N_("add %s")},
    [RS_EVENT_FACT_REMOVED] = {RS_EVENT_TYPE_FACT_REMOVED, .a = FACT, .verb = N_("remove %s")},
    [RS_EVENT_TRUTH] = {RS_EVENT_TYPE_BELIEF, .a = FACT},
    [RS_EVENT_DISCRIMINATE] = {RS_EVENT_TYPE_DISCRIMINATION, true, .a = FACT,
                               .verb = N_("%s passes")},
    [RS_EVENT_MATCH] = {RS_EVENT_TYPE_MATCH, true, TOKEN, FACT, .verb = N_("%s matches")},
    [RS_EVENT_START] = {RS_EVENT_TYPE_MATCH, true, TOKEN, .verb = N_("empty token %s")},
    [RS_EVENT_ARRIVE] = {RS_EVENT_TYPE_JOIN, true, .a = LEFT, .verb = N_("%s arrives")},
    [RS_EVENT_JOIN] = {RS_EVENT_TYPE_JOIN, true, TOKEN, LEFT, RIGHT, N_("%s joins %s")},
    [RS_EVENT_BLOCK] = {RS_EVENT_TYPE_JOIN, true, NOTHING, LEFT, RIGHT, N_("%s is held by %s")},
    [RS_EVENT_UNBLOCK] = {RS_EVENT_TYPE_JOIN, true, NOTHING, LEFT, RIGHT, N_("%s is let go by %s")},
    [RS_EVENT_PASS] = {RS_EVENT_TYPE_PROCEDURAL, true, TOKEN, LEFT, .verb = N_("%s passes")},
    [RS_EVENT_TOKEN_REMOVED] = {RS_EVENT_TYPE_TOKEN_REMOVED, .a = TOKEN,
                                .verb = N_("token %s goes")},
    [RS_EVENT_SLEEP] = {RS_EVENT_TYPE_BELIEF, .a = TOKEN, .verb = N_("token %s sleeps")},
    [RS_EVENT_WAKE] = {RS_EVENT_TYPE_BELIEF, .a = TOKEN, .verb = N_("token %s wakes")},
    [RS_EVENT_ACTIVATION] = {RS_EVENT_TYPE_AGENDA, .self = ACTIVATION,
                             .verb = N_("activate %s: %s")},
    [RS_EVENT_DEACTIVATION] = {RS_EVENT_TYPE_AGENDA, .a = ACTIVATION, .verb = N_("cancel %s: %s")},
    [RS_EVENT_FIRE] = {RS_EVENT_TYPE_FIRING, .a = ACTIVATION, .verb = N_("fire %s: %s")},
    [RS_EVENT_FIRE_END] = {RS_EVENT_TYPE_FIRING_END, .a = FIRING, .verb = N_("end of %s: %s")},
    [RS_EVENT_GOAL] = {RS_EVENT_TYPE_GOAL},
    [RS_EVENT_GOAL_TRY] = {RS_EVENT_TYPE_GOAL},
    [RS_EVENT_GOAL_ANSWER] = {RS_EVENT_TYPE_GOAL},
    [RS_EVENT_GOAL_RETRY] = {RS_EVENT_TYPE_GOAL},
    [RS_EVENT_GOAL_END] = {RS_EVENT_TYPE_GOAL},
    [RS_EVENT_CLAUSE] = {RS_EVENT_TYPE_BELIEF},
    [RS_EVENT_CLAUSE_REMOVED] = {RS_EVENT_TYPE_BELIEF},
    [RS_EVENT_CONTRADICTION] = {RS_EVENT_TYPE_BELIEF},
};

const char *rs_event_type_label(RsEventType type)
{
    static const char *const labels[] = {
        [RS_EVENT_TYPE_START] = N_("start"),
        [RS_EVENT_TYPE_FORM] = N_("form"),
        [RS_EVENT_TYPE_RULE] = N_("rule"),
        [RS_EVENT_TYPE_FACT_ADDED] = N_("fact added"),
        [RS_EVENT_TYPE_FACT_REMOVED] = N_("fact removed"),
        [RS_EVENT_TYPE_BELIEF] = N_("belief"),
        [RS_EVENT_TYPE_DISCRIMINATION] = N_("discrimination"),
        [RS_EVENT_TYPE_MATCH] = N_("match"),
        [RS_EVENT_TYPE_JOIN] = N_("join"),
        [RS_EVENT_TYPE_PROCEDURAL] = N_("procedure"),
        [RS_EVENT_TYPE_TOKEN_REMOVED] = N_("token removed"),
        [RS_EVENT_TYPE_AGENDA] = N_("agenda"),
        [RS_EVENT_TYPE_FIRING] = N_("firing"),
        [RS_EVENT_TYPE_FIRING_END] = N_("firing ends"),
        [RS_EVENT_TYPE_GOAL] = N_("goal"),
        [RS_EVENT_TYPE_OUTPUT] = N_("output"),
        [RS_EVENT_TYPE_PROBLEM] = N_("error"),
    };
    return _(labels[type]);
}

RsEventType rs_event_type(const RsSession *session, RsStep step)
{
    const RsEvent *event = rs_session_event_at(session, step);
    if (event->kind == RS_EVENT_PASS && rs_node_is_negation(rs_maker_of(session, step)))
        return RS_EVENT_TYPE_JOIN;
    return kinds[event->kind].type;
}

RsDispatch rs_event_dispatch(const RsEvent *event)
{
    bool dispatches = event->kind == RS_EVENT_DISCRIMINATE || event->kind == RS_EVENT_MATCH ||
                      event->kind == RS_EVENT_JOIN || event->kind == RS_EVENT_BLOCK ||
                      event->kind == RS_EVENT_PASS || event->kind == RS_EVENT_FIRE;
    if (!dispatches)
        return RS_DISPATCH_NONE;
    return event->flags & RS_EVENT_FULL ? RS_DISPATCH_FULL : RS_DISPATCH_SEMI;
}

static void link_to(const RsSession *session, RsEventInfo *info, Role role, RsStep id)
{
    switch (role) {
    case FACT:
        info->fact = id;
        break;
    case LEFT:
        info->left = id;
        break;
    case RIGHT:
        info->right = id;
        break;
    case RULE:
        info->rule = id;
        break;
    case FIRING:
    case ACTIVATION:
    case TOKEN:
        info->token = role == FIRING ? rs_session_event_at(session, id)->a : id;
        info->node = rs_maker_of(session, info->token)->id;
        break;
    default:
        break;
    }
}

static RsEventInfo ids_of(const RsSession *session, RsStep step)
{
    const RsEvent *event = rs_session_event_at(session, step);
    const Kind *kind = &kinds[event->kind];
    RsEventInfo info = {step, rs_event_type(session, step), "", rs_event_dispatch(event)};
    info.failed = kind->at_node && (event->flags & RS_EVENT_FAILED);
    link_to(session, &info, info.failed ? NOTHING : kind->self, step);
    link_to(session, &info, event->kind == RS_EVENT_ARRIVE && event->b ? RIGHT : kind->a, event->a);
    link_to(session, &info, kind->b, event->b);
    if (kind->at_node)
        info.node = event->node;
    return info;
}

RsNodeId rs_event_node(const RsSession *session, RsStep step)
{
    return ids_of(session, step).node;
}

static RsSpan span_of(const RsSession *session, const RsEventInfo *info)
{
    const RsEvent *event = rs_session_event_at(session, info->step);
    if (info->rule)
        return rs_session_rule(session, info->rule)->span;
    if (info->node)
        return rs_session_node(session, info->node)->span;
    if (event->kind == RS_EVENT_FORM || event->kind == RS_EVENT_PROBLEM)
        return rs_event_span(event);
    if (event->kind == RS_EVENT_FACT_ADDED)
        return rs_recall_fact(session->history, info->step)->span;
    return (RsSpan){0};
}

RsEventInfo rs_event_links(const RsSession *session, RsStep step)
{
    RsEventInfo info = ids_of(session, step);
    const RsEvent *event = rs_session_event_at(session, step);
    RsStep firing =
        event->kind == RS_EVENT_OUTPUT ? rs_timeline_firing(session->timeline, step) : 0;
    if (firing)
        info.node = rs_session_event_at(session, firing)->node;
    const RsNode *node = rs_session_node(session, info.node);
    if (node && node->kind == RS_NODE_RULE)
        info.rule = node->branch->rule->id;
    /* Of two tokens that meet, the newer is the one that has just come. */
    if (info.left || info.right)
        info.from = rs_maker_of(session, MAX(info.left, info.right))->id;
    else if (node && (info.fact || event->kind == RS_EVENT_ACTIVATION))
        info.from = rs_node_left_input(node)->id;
    if (event->kind == RS_EVENT_PASS && rs_node_is_negation(node))
        info.dispatch = RS_DISPATCH_NONE;
    info.place = rs_session_place(session, span_of(session, &info));
    if (info.type == RS_EVENT_TYPE_GOAL)
        rs_goal_links(session, &info);
    return info;
}

/* Text */

static char *focus_text(const RsSession *session, RsStep step)
{
    const RsVector *stack = rs_vector(rs_history_value(session->history, step));
    if (stack->length == 0)
        return g_strdup(_("no module has the focus"));
    return g_strdup_printf(_("focus on %s"), rs_text(stack->items[0])->text);
}

static char *truth_text(const RsSession *session, const RsEvent *event)
{
    static const char *const formats[] = {[RS_TRUTH_UNKNOWN] = N_("%s becomes unknown"),
                                          [RS_TRUTH_TRUE] = N_("%s becomes true"),
                                          [RS_TRUTH_FALSE] = N_("%s becomes false")};
    g_autofree char *fact = rs_describe_named_fact(session, event->a);
    return g_strdup_printf(_(formats[event->b]), fact);
}

/* For the events whose text is not a verb and the things that it links to; else NULL. */
static char *own_text(RsSession *session, RsStep step)
{
    const RsEvent *event = rs_session_event_at(session, step);
    size_t length = 0;
    switch (event->kind) {
    case RS_EVENT_NONE:
        return g_strdup(_("start"));
    case RS_EVENT_FORM:
        /* Only the start that a program of constructs alone is given has no source. */
        return event->node == 0 ? g_strdup("(reset) (run)")
                                : rs_describe_span(session, rs_event_span(event), LINE_LIMIT);
    case RS_EVENT_OUTPUT: {
        const char *text = rs_written_text(session, event->b, &length);
        return rs_one_line(text, length, LINE_LIMIT);
    }
    case RS_EVENT_PROBLEM: {
        const RsProblemInfo *problem = g_ptr_array_index(session->problems, event->c);
        return rs_one_line(problem->message, strlen(problem->message), RS_TEXT_LIMIT);
    }
    case RS_EVENT_FOCUS:
        return focus_text(session, step);
    case RS_EVENT_TRUTH:
        return truth_text(session, event);
    default:
        return event->kind >= RS_EVENT_GOAL ? rs_logic_text(session, step) : NULL;
    }
}

static const char *verb_of(const RsEvent *event, const RsEventInfo *ids)
{
    if (event->kind == RS_EVENT_ARRIVE)
        return event->b ? _("%s arrives on the right") : _("%s arrives on the left");
    if (!ids->failed)
        return _(kinds[event->kind].verb);
    return event->kind == RS_EVENT_JOIN ? _("%s fails with %s") : _("%s fails");
}

char *rs_event_text(RsSession *session, RsStep step)
{
    char *own = own_text(session, step);
    if (own)
        return own;
    const RsEvent *event = rs_session_event_at(session, step);
    RsEventInfo ids = ids_of(session, step);
    const char *verb = verb_of(event, &ids);
    const RsNode *node = rs_session_node(session, ids.node);
    if (ids.rule)
        return g_strdup_printf(verb, rs_session_rule(session, ids.rule)->name);
    if (node && node->kind == RS_NODE_RULE) {
        g_autofree char *facts =
            rs_describe_token(session, rs_session_event_at(session, ids.token)->a);
        return g_strdup_printf(verb, node->branch->rule->name, facts);
    }
    g_autofree char *first = ids.fact ? rs_describe_named_fact(session, ids.fact)
                                      : rs_describe_token(session, event->a ? event->a : step);
    g_autofree char *second = ids.right ? rs_describe_token(session, ids.right) : NULL;
    g_autofree char *text = g_strdup_printf(verb, first, second);
    if (!node)
        return g_steal_pointer(&text);
    g_autofree char *name = rs_describe_node(node);
    return g_strdup_printf("%s: %s", name, text);
}

RsEventInfo *rs_session_event(RsSession *session, RsStep step)
{
    RS_SESSION_LOCK(session);
    step = MIN(step, rs_session_last_step(session));
    RsEventInfo *info = rs_info_new(RsEventInfo);
    *info = rs_event_links(session, step);
    g_autofree char *text = rs_event_text(session, step);
    info->text = rs_info_text(info, text);
    return info;
}
