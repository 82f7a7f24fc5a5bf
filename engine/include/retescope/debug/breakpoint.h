/* Breakpoints and loops. A breakpoint is a question to the history, so it works in both
 * directions, and on steps taken before it was set. Move to hits with RS_GRAIN_BREAKPOINT. */
#pragma once

#include <retescope/debug/session.h>

typedef enum {
    RS_BREAK_RULE,       /* the rule named `text` fires */
    RS_BREAK_NODE,       /* anything is tried at `node` */
    RS_BREAK_LINE,       /* the form, condition or rule at `line` of the file `text` is reached */
    RS_BREAK_FACT_ADDED, /* a fact that unifies with the pattern `text` */
    RS_BREAK_FACT_REMOVED,
    RS_BREAK_FIRST_FULL,  /* `node` takes the full path for the first time; 0 for each node */
    RS_BREAK_ANY_FULL,    /* `node` takes the full path; 0 for any node */
    RS_BREAK_TOKEN_COUNT, /* `node` comes to hold `count` tokens; 0 for any node */
} RsBreakType;

typedef struct {
    RsBreakType type;
    const char *text;
    RsNodeId node;
    uint32_t line;
    uint32_t count;
    /* NULL or "", or a test of the bindings, such as (and (> ?n 3) (eq ?who fred)). It may use
     * and, or, not, =, <>, <, <=, >, >=, eq, neq and unbound, and never runs the user's code. */
    const char *condition;
    uint32_t from_hit; /* stop from this hit on; 0 and 1 both stop at every hit */
    bool disabled;
} RsBreakpoint;

/* Returns an id from 1, or 0 with an error if the pattern or condition cannot be read. */
uint32_t rs_session_add_breakpoint(RsSession *session, const RsBreakpoint *breakpoint,
                                   GError **error);
bool rs_session_change_breakpoint(RsSession *session, uint32_t id, const RsBreakpoint *breakpoint,
                                  GError **error);
void rs_session_remove_breakpoint(RsSession *session, uint32_t id);
/* For a restart, once `session` has its sources. Ids stay. A node is found again by its rule and
 * its test, and a line follows its text through an edit. */
void rs_session_copy_breakpoints(RsSession *session, RsSession *from);

typedef struct {
    uint32_t id;
    RsBreakpoint breakpoint;
    const char *description; /* "rule grandparent fires, if (> ?n 3)" */
    bool resolved;           /* its rule, node or line exists in this run so far */
    RsPlace place;
    uint32_t hits; /* up to the step asked about */
    bool counting; /* the count of hits is not finished: ask again */
    bool stops_here;
} RsBreakpointInfo;

typedef struct {
    const RsBreakpointInfo *breakpoints;
    uint32_t n_breakpoints;
} RsBreakpointsInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsBreakpointsInfo, rs_info_unref)

RsBreakpointsInfo *rs_session_breakpoints(RsSession *session, RsStep step);

/* Rules that keep triggering each other. */
typedef struct {
    const char *text;      /* names the cycle, and the change that feeds it */
    const RsRuleId *rules; /* in firing order */
    uint32_t n_rules;
    uint32_t turns; /* seen in a row; at least this many */
    RsStep firing;  /* where the last whole turn began */
    RsStep fact;    /* the change that feeds the next turn, or 0 */
} RsLoopInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsLoopInfo, rs_info_unref)

/* The loop that the firings just before `step` are in, or NULL. */
RsLoopInfo *rs_session_loop(RsSession *session, RsStep step);
