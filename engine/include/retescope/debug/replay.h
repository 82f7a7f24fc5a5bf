/* Running again. A run is fixed by its sources, options, console commands and what it learnt from
 * outside, so both of these make a new session that replays those, and repeats no side effect.
 * The new session is RUNNING; move the cursor when it has stopped. */
#pragma once

#include <retescope/debug/session.h>

/* The same run, breakpoints included, up to the first gate at or after `step`, and free to go
 * another way from there. `command`, unless NULL, is then submitted. */
RsSession *rs_session_branch(RsSession *session, RsStep step, const char *command);

#define RS_SAVED_RUN_EXTENSION ".retescope"

/* Atomic: on failure an older file at `path` is untouched. */
bool rs_session_save(RsSession *session, const char *path, RsCursor cursor, GError **error);
/* An interactive session with a history, and the cursor that was saved. */
RsSession *rs_session_load(const char *path, RsCursor *cursor, GError **error);
