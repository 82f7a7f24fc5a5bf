/* What one window is looking at: a session, a cursor into its history, and a selection. Every
 * panel watches this object and changes it; no panel knows another. Main thread only. */
#pragma once

#include <gtk/gtk.h>
#include <retescope/debug/network.h>
#include <retescope/debug/state.h>
#include <retescope/debug/step.h>

G_BEGIN_DECLS

#define RS_TYPE_STATE (rs_state_get_type())
G_DECLARE_FINAL_TYPE(RsState, rs_state, RS, STATE, GObject)

/* Properties, for binding and for property actions:
 *   "page"       string: "start", "debugger" or "workbench"
 *   "panel"      string: the lower panel on show: "facts", "agenda", "events", "goals", "why",
 *                "profile", "breakpoints" or "console"; "none" hides them all
 *   "presenting" boolean: large type, and only the network, narration and bindings
 *   "spotlight"  string: the part of the window to light up, by its widget name; "" for none
 *
 * Signals:
 *   "changed" (RsChange)        widgets use rs_state_watch() instead
 *   "reveal"  (const RsPlace *) the source pane should show this place
 *   "notice"  (const char *)    plain text for a toast */
RsState *rs_state_new(void);

typedef enum {
    RS_CHANGE_SESSION = 1 << 0,     /* another session, or none. Comes with every other change. */
    RS_CHANGE_NETWORK = 1 << 1,     /* rs_state_get_network() */
    RS_CHANGE_CURSOR = 1 << 2,      /* and with it the event, the moment and the counters */
    RS_CHANGE_STATUS = 1 << 3,      /* the history grew, or the run started or stopped */
    RS_CHANGE_SELECTION = 1 << 4,   /* rs_state_get_selection() */
    RS_CHANGE_BREAKPOINTS = 1 << 5, /* one was added, changed or removed */
    RS_CHANGE_RANGE = 1 << 6,       /* rs_state_get_range() */
    RS_CHANGE_ALL = (1 << 7) - 1,
} RsChange;

typedef void (*RsRefreshFunc)(gpointer widget, RsChange changes);

/* Calls `refresh` after any change in `mask`, for as long as the widget lives. A hidden widget
 * costs nothing: it hears of all it missed when it is next shown, and of everything at first. */
void rs_state_watch(RsState *self, gpointer widget, RsChange mask, RsRefreshFunc refresh);
/* For changes that the state cannot see: call it after editing the session's breakpoints. */
void rs_state_changed(RsState *self, RsChange changes);

/* These are borrowed until the next change, and NULL while there is no session. */
RsSession *rs_state_get_session(RsState *self);
const RsNetworkInfo *rs_state_get_network(RsState *self);
const RsEventInfo *rs_state_get_event(RsState *self);
const RsMomentInfo *rs_state_get_moment(RsState *self);
const RsCountersInfo *rs_state_get_counters(RsState *self);

/* The rule that the step is about, or if it is at no node, the one that is firing. Or else 0. */
RsRuleId rs_state_get_rule(RsState *self);
/* NULL if the id names nothing. */
const RsNodeInfo *rs_state_find_node(RsState *self, RsNodeId node);
const RsRuleInfo *rs_state_find_rule(RsState *self, RsRuleId rule);

/* Whether a source is a console command. Cheaper than rs_session_source(), which copies. */
bool rs_state_is_console(RsState *self, uint32_t source);

/* All zero with no session. */
const RsSessionStatus *rs_state_get_status(RsState *self);
RsCursor rs_state_get_cursor(RsState *self);
bool rs_state_is_at_end(RsState *self);

/* The user goes somewhere in the recorded history: whatever is running or playing stops. */
void rs_state_go_to(RsState *self, RsCursor cursor);
void rs_state_go_to_step(RsState *self, RsStep step);

/* The steps dragged over on the timeline, both ends included. False if there are none. */
bool rs_state_get_range(RsState *self, RsStep *first, RsStep *last);
/* A `last` of 0 clears it. */
void rs_state_set_range(RsState *self, RsStep first, RsStep last);

/* Selection. Selecting also reveals the thing's source. 0 selects nothing of that kind. */

typedef enum {
    RS_SUBJECT_NONE,
    RS_SUBJECT_NODE,
    RS_SUBJECT_RULE,
    RS_SUBJECT_FACT,
    RS_SUBJECT_TOKEN,
    RS_SUBJECT_FIRING,
} RsSubject;

typedef struct {
    RsSubject latest; /* the kind last chosen */
    RsNodeId node;    /* while 0, the inspector follows the current step */
    RsRuleId rule;
    RsStep fact;
    RsStep token; /* or activation. Moving the cursor clears it. */
    RsStep firing;
} RsSelection;

const RsSelection *rs_state_get_selection(RsState *self);
/* A rule node selects its rule, and a rule its first rule node. */
void rs_state_select_node(RsState *self, RsNodeId node);
void rs_state_select_rule(RsState *self, RsRuleId rule);
void rs_state_select_fact(RsState *self, RsStep fact);
void rs_state_select_token(RsState *self, RsStep token);
void rs_state_select_firing(RsState *self, RsStep firing);

/* Requests to the window */

void rs_state_reveal(RsState *self, const RsPlace *place);
void rs_state_show_page(RsState *self, const char *page);
void rs_state_show_panel(RsState *self, const char *panel);
void rs_state_notice(RsState *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Bracket work in the background whose result will be shown, so that tests can wait for it. */
void rs_state_hold(RsState *self);
void rs_state_release(RsState *self);
bool rs_state_is_held(RsState *self);

/* The window's parts that hang on the state; see their headers. */
typedef struct _RsRunner RsRunner;
typedef struct RsCommands RsCommands;
RsRunner *rs_state_get_runner(RsState *self);
RsCommands *rs_state_get_commands(RsState *self);

/* For the runner */

/* Takes a reference. The cursor goes to the start, and the selection is cleared. */
void rs_state_set_session(RsState *self, RsSession *session);
/* Reads the session's status again, moves the cursor, and tells the watchers. */
void rs_state_update(RsState *self, RsCursor cursor);

G_END_DECLS
