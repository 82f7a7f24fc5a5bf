/* What one step did, and moving between steps. */
#pragma once

#include <retescope/debug/session.h>

typedef enum {
    RS_DIRECTION_FORWARD,
    RS_DIRECTION_BACKWARD,
} RsDirection;

/* Moves to the nearest stop of this grain in the recorded history, and returns true. With none,
 * moves to the end or the start, and returns false. To step past the end, call rs_session_run()
 * with the same grain, and step again when the worker has stopped. */
bool rs_session_step(RsSession *session, RsCursor *cursor, RsGrain grain, RsDirection direction);

typedef enum {
    RS_EVENT_TYPE_START, /* step 0 */
    RS_EVENT_TYPE_FORM,
    RS_EVENT_TYPE_RULE, /* defined or removed */
    RS_EVENT_TYPE_FACT_ADDED,
    RS_EVENT_TYPE_FACT_REMOVED,
    RS_EVENT_TYPE_BELIEF,
    RS_EVENT_TYPE_DISCRIMINATION,
    RS_EVENT_TYPE_MATCH,
    RS_EVENT_TYPE_JOIN, /* a probe of an index, a candidate pair, or a block or release */
    RS_EVENT_TYPE_PROCEDURAL,
    RS_EVENT_TYPE_TOKEN_REMOVED,
    RS_EVENT_TYPE_AGENDA, /* an activation made or cancelled, or a change of focus */
    RS_EVENT_TYPE_FIRING,
    RS_EVENT_TYPE_FIRING_END,
    RS_EVENT_TYPE_GOAL,
    RS_EVENT_TYPE_OUTPUT,
    RS_EVENT_TYPE_PROBLEM,
} RsEventType;

/* "fact added", "join" and so on, translated. */
const char *rs_event_type_label(RsEventType type);

/* An id is 0 where the event has no such thing. */
typedef struct {
    RsStep step;
    RsEventType type;
    const char *text; /* one short line, for a list */
    RsDispatch dispatch;
    bool failed; /* a match, join or test that made no token */
    RsNodeId node;
    RsNodeId from; /* the node that the fact or token came from, so the edge it moves along */
    RsRuleId rule;
    RsStep fact;
    RsStep left; /* the tokens that met */
    RsStep right;
    RsStep token;  /* the token or activation made, removed or fired */
    RsPlace place; /* the pattern, rule or form */
} RsEventInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsEventInfo, rs_info_unref)

RsEventInfo *rs_session_event(RsSession *session, RsStep step);

/* The present moment, for the narration bar, the source pane and the diagram. */
typedef struct {
    const char *narration; /* what this step or move did, and why */
    uint32_t n_moves;      /* in this step's unification; 0 if it has none */
    RsPlace form;          /* the top-level form being evaluated */
    RsStep firing;         /* the innermost firing under way, or 0 */
    const RsNodeId *path;  /* the nodes that led here, ending with the event's own */
    uint32_t n_path;
} RsMomentInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsMomentInfo, rs_info_unref)

RsMomentInfo *rs_session_moment(RsSession *session, RsCursor cursor);

/* The unification view */

typedef struct {
    const char *title; /* "pattern", "fact f-3", "left token" */
    const char *text;
    uint32_t mark_start; /* bytes of text that the move looks at; equal if none */
    uint32_t mark_end;
} RsMarkedTerm;

typedef struct {
    const char *variable;
    const char *side;  /* the title of the term it belongs to */
    const char *chain; /* "?x → ?a → 1"; just "?x" while it points at itself */
    const char *value; /* with every binding followed */
    bool bound;
    bool changed; /* by this move */
} RsChainInfo;

typedef struct {
    bool is_mark; /* the mark that the trail unwinds to; it has no variable or value */
    const char *variable;
    const char *value;
    bool undone;  /* unwound by now: show it struck out */
    bool changed; /* pushed or unwound by this move */
} RsTrailEntryInfo;

typedef enum {
    RS_VERDICT_PENDING,
    RS_VERDICT_SUCCESS,
    RS_VERDICT_FAILURE,
} RsVerdict;

/* With move 0, it is the finished unification: its bindings as they stood before unwinding. */
typedef struct {
    RsNodeId node; /* 0 in backward chaining */
    RsDispatch dispatch;
    uint32_t move;
    uint32_t n_moves;
    int instruction; /* a line of the program that `dispatch` names, or -1 */
    RsMarkedTerm left;
    RsMarkedTerm right;
    const RsChainInfo *chains;
    uint32_t n_chains;
    const RsTrailEntryInfo *trail; /* oldest first */
    uint32_t n_trail;
    const char *trail_note; /* why the trail is empty; else "" */
    RsVerdict verdict;
    const char *clash_left; /* the two subterms that clash; "" unless it has failed */
    const char *clash_right;
} RsUnificationInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsUnificationInfo, rs_info_unref)

/* NULL if the step unified nothing. */
RsUnificationInfo *rs_session_unification(RsSession *session, RsCursor cursor);

/* Backward chaining */

typedef enum {
    RS_GOAL_STATE_TRYING,
    RS_GOAL_STATE_ANSWERED,  /* it holds an answer now, and backtracking may come back to it */
    RS_GOAL_STATE_EXHAUSTED, /* it gave its answers, and has no more */
    RS_GOAL_STATE_FAILED,
} RsGoalState;

typedef struct {
    RsStep id;
    RsStep parent;
    uint32_t depth;
    const char *text;
    const char *answer; /* its latest; else "" */
    const char *via;    /* the rule or fact being tried; else "" */
    RsRuleId rule;
    RsGoalState state;
    uint32_t n_answers;
    bool choice_point; /* backtracking can still resume it */
    bool current;
} RsGoalInfo;

typedef struct {
    const RsGoalInfo *goals; /* in preorder; of a huge tree, the part near the current goal */
    uint32_t n_goals;
    const RsTrailEntryInfo *trail; /* oldest first, with a mark for each choice point */
    uint32_t n_trail;
    RsStep last_ended; /* outside a query: the step that ended the one before, or 0 */
} RsGoalTreeInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsGoalTreeInfo, rs_info_unref)

/* The query under way at the step. It has no goals outside a query. */
RsGoalTreeInfo *rs_session_goals(RsSession *session, RsStep step);
