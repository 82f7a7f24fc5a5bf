/* The tree of a query's goals at a step, and the unification inside a try. */
#include "config.h"

#include "inspect/goals.h"

#include "infer/logic/events.h"
#include "infer/logic/predicate.h"
#include "inspect/describe.h"
#include "inspect/workbench/recorder.h"

#include <glib/gi18n-lib.h>

enum {
    RECENT_EVENTS = 400, /* a goal that ended longer ago is left out of the tree */
    RECENT_TRIES = 24,   /* whose bindings are shown on the trail */
    MAX_FINISHED_QUERIES = 10000,
};

static const RsEvent *event_at(const RsSession *session, RsStep step)
{
    return rs_session_event_at(session, step);
}

static RsStep goal_of(const RsSession *session, RsStep step)
{
    const RsEvent *event = event_at(session, step);
    return event->kind == RS_EVENT_GOAL ? step : event->a;
}

static RsStep query_of(const RsSession *session, RsStep goal)
{
    return event_at(session, goal)->b ? event_at(session, goal)->b : goal;
}

char *rs_describe_goal(const RsSession *session, RsStep step)
{
    RsRecordedGoal goal = rs_recorded_goal(session->history, step);
    g_autofree char *text =
        rs_is_object_of(goal.term, RS_KIND_STRING)
            ? rs_one_line(rs_text(goal.term)->text, rs_text(goal.term)->length, RS_TEXT_LIMIT)
            : rs_to_text(goal.term, goal.variables.names, session->syntax, RS_TEXT_LIMIT);
    return goal.negated ? g_strdup_printf("[not %s]", text) : g_steal_pointer(&text);
}

char *rs_describe_choice(const RsSession *session, RsStep step)
{
    const RsEvent *event = event_at(session, step);
    if (event->c == RS_CHOICE_FACT)
        return rs_describe_named_fact(session, event->b);
    if (event->c == RS_CHOICE_RULE)
        return g_strdup_printf(_("rule %s"), rs_session_rule(session, event->b)->name);
    return event->c == RS_CHOICE_BRANCH ? g_strdup_printf(_("branch %u"), event->b) : g_strdup("");
}

void rs_goal_links(const RsSession *session, RsEventInfo *info)
{
    const RsEvent *event = event_at(session, info->step);
    bool is_try = event->kind == RS_EVENT_GOAL_TRY;
    info->failed = is_try ? (event->flags & RS_EVENT_FAILED) != 0
                          : event->kind == RS_EVENT_GOAL_END && event->b == 0;
    if (is_try && event->c == RS_CHOICE_FACT) {
        info->fact = event->b;
        info->place = rs_session_place(session, rs_recall_fact(session->history, event->b)->span);
    } else if (is_try && event->c == RS_CHOICE_RULE) {
        info->rule = event->b;
        info->place = rs_session_place(session, rs_session_rule(session, event->b)->span);
    }
}

RsRecordingInfo *rs_goal_moves(RsSession *session, RsStep step)
{
    const RsEvent *event = event_at(session, step);
    if (event->kind != RS_EVENT_GOAL_TRY || event->c == RS_CHOICE_BRANCH)
        return NULL;
    RsRecordedGoal goal = rs_recorded_goal(session->history, event->a);
    if (!rs_is_compound(goal.term))
        return NULL;
    RsValue left = goal.term;
    RsValue right = RS_NONE;
    RsVariables variables = {0};
    const char *titles[] = {_("goal"), _("fact")};
    if (event->c == RS_CHOICE_FACT) {
        const RsFact *fact = rs_recall_fact(session->history, event->b);
        right = rs_fact_term(session->engine->heap, fact);
        variables = rs_fact_statement(fact).variables;
    } else if (event->c == RS_CHOICE_RULE) {
        const RsBackwardRule *rule = rs_session_rule(session, event->b)->data;
        right = rule->head;
        variables = rule->variables;
        titles[1] = _("rule's head");
    } else {
        left = rs_car(rs_cdr(goal.term));
        right = rs_car(rs_cdr(rs_cdr(goal.term)));
        titles[0] = _("left");
        titles[1] = _("right");
    }
    RsUnifier *unifier = session->unifier;
    RsRecorder *recorder = rs_recorder_new(unifier, session->syntax, titles[0], titles[1]);
    RsTrailMark mark = rs_trail_mark(unifier);
    RsCell *frame = rs_frame_push(unifier, goal.variables.n_variables, goal.variables.names);
    RsCell *other = event->c == RS_CHOICE_UNIFY
                        ? frame
                        : rs_frame_push(unifier, variables.n_variables, variables.names);
    /* Bindings that succeed stay on the trail until backtracking, so their unwinding is no move. */
    if (!rs_unify(unifier, (RsBound){left, frame}, (RsBound){right, other}))
        rs_trail_unwind(unifier, mark);
    RsRecordingInfo *recording = rs_recorder_finish(recorder);
    rs_trail_unwind(unifier, mark);
    rs_frame_pop(unifier, frame);
    return recording;
}

/* The tree */

typedef struct Goal {
    RsStep id;
    RsStep try;    /* its latest */
    RsStep answer; /* the same */
    bool holds_answer;
    bool ended;
    uint32_t depth;
    struct Goal *last_child;
    struct Goal *previous_sibling;
} Goal;

typedef struct {
    RsSession *session;
    RsGoalTreeInfo *info;
    RsStep step;
    GPtrArray *goals; /* in the order they were set */
    GHashTable *by_id;
    const Goal *current;
    RsStep undone; /* the try whose bindings this very step unwinds, or 0 */
} Tree;

/* Queries nest, so the one under way is found by stepping back over those that have ended. */
static RsStep query_at(RsSession *session, const GArray *track, RsStep step)
{
    RsStep last = rs_steps_last(track, step);
    for (unsigned i = 0; last && i < MAX_FINISHED_QUERIES; i++) {
        RsStep query = query_of(session, goal_of(session, last));
        RsStep end = event_at(session, query)->c;
        if (end == 0 || step <= end)
            return query;
        last = rs_steps_last(track, query - 1);
    }
    return 0;
}

static void add_goal(Tree *tree, RsStep id)
{
    Goal *goal = g_new0(Goal, 1);
    Goal *parent =
        g_hash_table_lookup(tree->by_id, GUINT_TO_POINTER(event_at(tree->session, id)->a));
    goal->id = id;
    if (parent) {
        goal->depth = parent->depth + 1;
        goal->previous_sibling = parent->last_child;
        parent->last_child = goal;
    }
    g_ptr_array_add(tree->goals, goal);
    g_hash_table_insert(tree->by_id, GUINT_TO_POINTER(id), goal);
}

static void apply(Tree *tree, RsStep step)
{
    const RsEvent *event = event_at(tree->session, step);
    Goal *goal = g_hash_table_lookup(tree->by_id, GUINT_TO_POINTER(goal_of(tree->session, step)));
    if (!goal)
        return;
    tree->current = goal;
    goal->holds_answer = event->kind == RS_EVENT_GOAL_ANSWER;
    goal->ended = event->kind == RS_EVENT_GOAL_END;
    if (step == tree->step && (goal->ended || event->kind == RS_EVENT_GOAL_TRY))
        tree->undone = goal->try;
    if (event->kind == RS_EVENT_GOAL_TRY)
        goal->try = step;
    else if (goal->holds_answer)
        goal->answer = step;
    else if (event->kind == RS_EVENT_GOAL_RETRY)
        goal->answer = event->b;
}

static void read_events(Tree *tree, const GArray *track, RsStep query)
{
    unsigned end = rs_steps_count(track, tree->step);
    RsStep recent = rs_steps_at(track, end - MIN(end, RECENT_EVENTS));
    for (unsigned i = rs_steps_count(track, query - 1); i < end; i++) {
        RsStep step = rs_steps_at(track, i);
        const RsEvent *event = event_at(tree->session, step);
        if (event->kind == RS_EVENT_GOAL && event->c && event->c < recent) {
            i = rs_steps_count(track, event->c) - 1;
            continue;
        }
        if (event->kind == RS_EVENT_GOAL && query_of(tree->session, step) == query)
            add_goal(tree, step);
        apply(tree, step);
    }
}

static bool is_choice_point(const Tree *tree, const Goal *goal)
{
    return goal->try && !goal->ended &&
           !(event_at(tree->session, goal->try)->flags & RS_EVENT_LAST_CHOICE);
}

static RsGoalInfo describe(const Tree *tree, const Goal *goal)
{
    const RsSession *session = tree->session;
    const RsEvent *try = goal->try && !goal->ended ? event_at(session, goal->try) : NULL;
    RsGoalInfo shown = {
        .id = goal->id,
        .parent = event_at(session, goal->id)->a,
        .depth = goal->depth,
        .text = rs_info_take(tree->info, rs_describe_goal(session, goal->id)),
        .answer =
            goal->answer ? rs_info_take(tree->info, rs_describe_goal(session, goal->answer)) : "",
        .via = try ? rs_info_take(tree->info, rs_describe_choice(session, goal->try)) : "",
        .rule = try && try->c == RS_CHOICE_RULE ? try->b : 0,
        .state = goal->holds_answer ? RS_GOAL_STATE_ANSWERED : RS_GOAL_STATE_TRYING,
        .n_answers = goal->answer ? event_at(session, goal->answer)->b : 0,
        .choice_point = is_choice_point(tree, goal),
        .current = goal == tree->current,
    };
    if (goal->ended) {
        shown.n_answers = event_at(session, event_at(session, goal->id)->c)->b;
        shown.state = shown.n_answers ? RS_GOAL_STATE_EXHAUSTED : RS_GOAL_STATE_FAILED;
    }
    return shown;
}

static void list_goals(Tree *tree)
{
    RsGoalInfo *goals = rs_info_array(tree->info, RsGoalInfo, tree->goals->len);
    g_autoptr(GPtrArray) stack = g_ptr_array_new();
    g_ptr_array_add(stack, tree->goals->pdata[0]);
    while (stack->len > 0) {
        const Goal *goal = g_ptr_array_steal_index(stack, stack->len - 1);
        goals[tree->info->n_goals++] = describe(tree, goal);
        for (Goal *child = goal->last_child; child; child = child->previous_sibling)
            g_ptr_array_add(stack, child);
    }
    tree->info->goals = goals;
}

static void append_bindings(Tree *tree, RsStep try, GArray *trail)
{
    if (!try || event_at(tree->session, try)->flags & RS_EVENT_FAILED)
        return;
    g_autoptr(RsRecordingInfo) moves = rs_goal_moves(tree->session, try);
    const RsUnificationInfo *view =
        moves && moves->n_moves ? &moves->moves[moves->outcome].view : NULL;
    for (uint32_t i = 0; view && i < view->n_trail; i++) {
        if (view->trail[i].is_mark)
            continue;
        RsTrailEntryInfo entry = {false, rs_info_text(tree->info, view->trail[i].variable),
                                  rs_info_text(tree->info, view->trail[i].value),
                                  try == tree->undone, try == tree->undone || try == tree->step};
        g_array_append_val(trail, entry);
    }
}

static void list_trail(Tree *tree)
{
    GArray *trail = g_array_new(FALSE, FALSE, sizeof(RsTrailEntryInfo));
    unsigned first = tree->goals->len;
    for (unsigned n = 0; first > 0 && n < RECENT_TRIES;)
        n += !((const Goal *)tree->goals->pdata[--first])->ended;
    for (unsigned i = first; i < tree->goals->len; i++) {
        const Goal *goal = tree->goals->pdata[i];
        RsTrailEntryInfo mark = {.is_mark = true, .variable = "", .value = ""};
        if (is_choice_point(tree, goal))
            g_array_append_val(trail, mark);
        if (goal == tree->current)
            append_bindings(tree, tree->undone, trail);
        if (!goal->ended)
            append_bindings(tree, goal->try, trail);
    }
    tree->info->trail = rs_info_take_array(tree->info, trail, &tree->info->n_trail);
}

RsGoalTreeInfo *rs_session_goals(RsSession *session, RsStep step)
{
    RS_SESSION_LOCK(session);
    RsGoalTreeInfo *info = rs_info_new(RsGoalTreeInfo);
    step = MIN(step, rs_session_last_step(session));
    const GArray *track =
        session->history ? rs_timeline_track(session->timeline, RS_TRACK_GOALS) : NULL;
    RsStep query = query_at(session, track, step);
    if (!query) {
        info->last_ended = rs_steps_last(track, step);
        return info;
    }
    g_autoptr(GPtrArray) goals = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) by_id = g_hash_table_new(NULL, NULL);
    Tree tree = {session, info, step, goals, by_id};
    read_events(&tree, track, query);
    list_goals(&tree);
    list_trail(&tree);
    return info;
}
