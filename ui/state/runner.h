/* Drives the session and the cursor together. A step inside the recorded history only moves the
 * cursor; a step past its end runs the engine first. Nothing here waits for the engine. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

#define RS_TYPE_RUNNER (rs_runner_get_type())
G_DECLARE_FINAL_TYPE(RsRunner, rs_runner, RS, RUNNER, GObject)

/* Properties:
 *   "grain"   string: "unification", "node", "assertion" or "firing"
 *   "playing" boolean: a step of that grain is taken again and again
 *   "speed"   double: steps a second while playing
 * Signal:
 *   "settled" the cursor has arrived where a start, step or command was to take it */
RsRunner *rs_runner_new(RsState *state);

/* Makes a new session current, and runs its leading definitions. */
void rs_runner_start(RsRunner *self, RsSession *session);
/* Makes a replaying session current, and goes to `cursor`, or the end if that comes first. */
void rs_runner_adopt(RsRunner *self, RsSession *session, RsCursor cursor);

/* Leaves the window with no session. */
void rs_runner_close(RsRunner *self);

RsGrain rs_runner_get_grain(RsRunner *self);
void rs_runner_set_grain(RsRunner *self, RsGrain grain);

/* Steps asked for while another is under way are taken in turn. */
void rs_runner_step(RsRunner *self, RsGrain grain, RsDirection direction);
/* Stops running and playing, and shows where the engine stopped. */
void rs_runner_pause(RsRunner *self);
/* The same, but leaves the cursor alone. */
void rs_runner_stop(RsRunner *self);
/* The cursor is on its way somewhere, and not waiting for the user. */
bool rs_runner_is_busy(RsRunner *self);
/* It is busy testing breakpoints against the recorded history. */
bool rs_runner_is_searching(RsRunner *self);

/* A console command at the end of the history. False if the engine is in the middle of a form. */
bool rs_runner_submit(RsRunner *self, const char *command);
/* Replies to what the session's phase asks for, and goes on as before. */
void rs_runner_answer(RsRunner *self, const char *line);
void rs_runner_permit(RsRunner *self, bool allowed);
void rs_runner_stop_recording(RsRunner *self);
/* Abandons the form that the engine is in the middle of. */
void rs_runner_interrupt(RsRunner *self);

G_END_DECLS
