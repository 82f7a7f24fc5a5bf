/* Driving a session as the window does. */
#pragma once

#include "support/assertions.h"

#include <retescope/debug/breakpoint.h>
#include <retescope/debug/network.h>
#include <retescope/debug/state.h>
#include <retescope/debug/step.h>

/* An interactive session with a history, not yet run. A text that begins with "(define-predicate"
 * or ";joshua" is Joshua, and any other is CLIPS. */
RsSession *debug_open(const char *text);
RsSession *debug_open_with(const char *text, RsSessionOptions options);
/* The same, run to its end. */
RsSession *debug_run(const char *text);

/* Waits for the worker to stop, and asserts the phase that it stops in. */
#define debug_await(session, phase) g_assert_cmpint(rs_session_wait((session), 60000), ==, (phase))
void debug_submit(RsSession *session, const char *command);

/* Steps, running the engine as needed. False at the end or the start. */
bool debug_step(RsSession *session, RsCursor *cursor, RsGrain grain, RsDirection direction);
/* The text of each event that "continue" stops at from the start, a line each. */
char *debug_stops(RsSession *session);

/* The first step whose event's text holds this. */
RsStep debug_find(RsSession *session, const char *text);
RsNodeId debug_node(RsSession *session, RsNodeType type);
/* One line for each fact, and all that was printed, at a step. */
char *debug_facts(RsSession *session, RsStep step);
char *debug_output(RsSession *session, RsStep step);

#define DEBUG_END G_MAXUINT32
