/* What the steps of a history did. Call these with the session's turn held. */
#pragma once

#include "inspect/session/session.h"

#include <retescope/debug/workbench.h>

RsEventType rs_event_type(const RsSession *session, RsStep step);
RsNodeId rs_event_node(const RsSession *session, RsStep step);
/* The ids, the path and the place of an event; it has no text. */
RsEventInfo rs_event_links(const RsSession *session, RsStep step);

/* New strings: a short line for a list, and a sentence or two that say what happened and why. */
char *rs_event_text(RsSession *session, RsStep step);
char *rs_narrate(RsSession *session, RsStep step);

/* The moves of a step's match, join or test, run again; NULL if it has none. It belongs to the
 * session, and is good until the next call. */
RsRecordingInfo *rs_moves_of(RsSession *session, RsStep step);
/* How many of them a cursor stops at: a lone move says no more than its step does. */
uint32_t rs_count_moves(RsSession *session, RsStep step);
