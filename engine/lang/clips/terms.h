/* Facts and patterns that a user types into the debugger. */
#pragma once

#include "lang/clips/reader.h"

/* A stored term in the shape of rs_fact_term(). Slots that the form leaves out match anything, and
 * so does a sequence with a $? in it. It defines nothing. RS_NONE when unwinding. */
RsValue rs_clips_parse_term(RsClips *clips, const RsClipsForm *form, RsVariables *variables);
