/* Finds the loop in a run that keeps no history, by listening to its last firings. */
#pragma once

#include "inspect/session/session.h"

#include <retescope/debug/breakpoint.h>

/* How many firings a diagnosis looks back over. */
#define RS_LOOP_WINDOW 1000

RsLoopWatch *rs_loop_watch_new(RsSession *session);
void rs_loop_watch_free(RsLoopWatch *watch);
/* NULL if the last firings were in no loop. */
RsLoopInfo *rs_loop_watch_diagnose(const RsLoopWatch *watch);
