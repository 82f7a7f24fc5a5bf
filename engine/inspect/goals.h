/* Backward chaining and truth maintenance in a history: the events from RS_EVENT_GOAL on. Call
 * these with the session's turn held. */
#pragma once

#include "inspect/session/session.h"

/* Fills in the rule, fact, `failed` and place of a goal's event. */
void rs_goal_links(const RsSession *session, RsEventInfo *info);
/* A GOAL_TRY's unification, run again on the session's unifier; NULL for any other step. */
RsRecordingInfo *rs_goal_moves(RsSession *session, RsStep step);

/* New strings, as for rs_event_text() and rs_narrate(). */
char *rs_logic_text(RsSession *session, RsStep step);
char *rs_logic_narrate(RsSession *session, RsStep step);
/* Of a GOAL or a GOAL_ANSWER; and the fact, rule or branch of a GOAL_TRY. */
char *rs_describe_goal(const RsSession *session, RsStep step);
char *rs_describe_choice(const RsSession *session, RsStep step);
