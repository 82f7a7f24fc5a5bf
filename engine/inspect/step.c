/* Moving a cursor, and the moment that it stands at. */
#include "inspect/breakpoints/breakpoint.h"
#include "inspect/describe.h"
#include "inspect/event.h"

/* The search for a breakpoint gives up its turn after this many events. */
#define EVENTS_PER_TURN 4096

static RsStep find_on_track(RsSession *session, RsTrack track, RsStep step, RsDirection direction)
{
    return rs_steps_find(rs_timeline_track(session->timeline, track), step, direction);
}

RsStep rs_session_find_stop(RsSession *session, RsStep step, RsGrain grain, RsDirection direction)
{
    if (grain <= RS_GRAIN_NODE && direction == RS_DIRECTION_BACKWARD)
        return step > 0 ? step - 1 : 0;
    if (grain <= RS_GRAIN_NODE)
        return step < rs_session_last_step(session) ? step + 1 : 0;
    RsStep stop = 0;
    if (grain == RS_GRAIN_BREAKPOINT)
        stop = rs_breakpoints_find(session, step, direction);
    else
        stop = find_on_track(session,
                             grain == RS_GRAIN_FIRING ? RS_TRACK_FIRINGS : RS_TRACK_ASSERTIONS,
                             step, direction);
    return rs_step_nearer(stop, find_on_track(session, RS_TRACK_PROBLEMS, step, direction),
                          direction);
}

/* A step's moves come before the step as a whole, which sums them up. */
static bool step_by_move(RsSession *session, RsCursor *cursor, RsDirection direction)
{
    uint32_t n_moves = rs_count_moves(session, cursor->step);
    uint32_t move = cursor->move > n_moves ? 0 : cursor->move;
    if (direction == RS_DIRECTION_BACKWARD) {
        if (cursor->step == 0)
            return false;
        cursor->move = move > 0 ? move - 1 : n_moves;
        cursor->step -= cursor->move == 0;
    } else if (move > 0) {
        cursor->move = move < n_moves ? move + 1 : 0;
    } else {
        if (cursor->step == rs_session_last_step(session))
            return false;
        cursor->step++;
        cursor->move = MIN(rs_count_moves(session, cursor->step), 1);
    }
    return true;
}

static bool search_some(RsSession *session, RsStep step, RsDirection direction)
{
    RS_SESSION_LOCK(session);
    return rs_breakpoints_search(session, step, direction, EVENTS_PER_TURN);
}

bool rs_session_step(RsSession *session, RsCursor *cursor, RsGrain grain, RsDirection direction)
{
    if (!session->history)
        return false;
    while (grain == RS_GRAIN_BREAKPOINT && !search_some(session, cursor->step, direction))
        continue;

    RS_SESSION_LOCK(session);
    RsStep last = rs_session_last_step(session);
    if (cursor->step > last)
        *cursor = (RsCursor){last, 0};
    if (grain == RS_GRAIN_UNIFICATION)
        return step_by_move(session, cursor, direction);

    bool forward = direction == RS_DIRECTION_FORWARD;
    RsStep from = cursor->step - (forward && cursor->move > 0 && cursor->step > 0);
    RsStep stop = rs_session_find_stop(session, from, grain, direction);
    *cursor = (RsCursor){stop == 0 && forward ? last : stop, 0};
    return stop != 0;
}

/* Follows the newer input of each node back to the fact that set all this going. */
static GArray *path_to(const RsSession *session, RsStep step)
{
    GArray *path = g_array_new(FALSE, FALSE, sizeof(RsNodeId));
    RsEventInfo links = rs_event_links(session, step);
    const RsNode *node = rs_session_node(session, links.node);
    RsEventKind kind = rs_session_event_at(session, step)->kind;
    if (kind == RS_EVENT_FACT_ADDED)
        node = rs_session_node(session, 1);
    while (node) {
        g_array_prepend_val(path, node->id);
        RsStep input = MAX(links.left, links.right);
        if (node->kind == RS_NODE_RULE)
            input = rs_session_event_at(session, links.token)->a;
        if (input)
            links = rs_event_links(session, input);
        if (kind == RS_EVENT_TOKEN_REMOVED || kind == RS_EVENT_SLEEP || kind == RS_EVENT_WAKE)
            break;
        node = input ? rs_session_node(session, links.node) : rs_node_left_input(node);
    }
    return path;
}

static RsStep form_at(RsSession *session, RsStep step)
{
    const GArray *forms = rs_timeline_track(session->timeline, RS_TRACK_FORMS);
    for (unsigned i = rs_steps_count(forms, step); i-- > 0;)
        if (rs_history_is_live(session->history, rs_steps_at(forms, i), step))
            return rs_steps_at(forms, i);
    return 0;
}

RsMomentInfo *rs_session_moment(RsSession *session, RsCursor cursor)
{
    RS_SESSION_LOCK(session);
    RsStep step = MIN(cursor.step, rs_session_last_step(session));
    RsMomentInfo *info = rs_info_new(RsMomentInfo);
    const RsRecordingInfo *moves = rs_moves_of(session, step);
    info->n_moves = rs_count_moves(session, step);
    g_autofree char *narration = cursor.move > 0 && cursor.move <= info->n_moves
                                     ? g_strdup(moves->moves[cursor.move - 1].sentence)
                                     : rs_narrate(session, step);
    info->narration = rs_info_text(info, narration);
    info->path = rs_info_take_array(info, path_to(session, step), &info->n_path);
    if (step == 0)
        return info;
    RsStep form = form_at(session, step);
    info->form = rs_session_place(session, rs_event_span(rs_session_event_at(session, form)));
    info->firing = rs_timeline_firing(session->timeline, step);
    return info;
}
