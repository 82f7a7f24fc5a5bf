/* What comparing needs of the profiler. Times are arrays of uint64_t nanoseconds, by node id. */
#pragma once

#include "inspect/session/session.h"

#include <retescope/debug/profile.h>

/* As rs_session_start_profiling(), but lays no blame. */
void rs_profile_start_timing(RsSession *session);
/* Adds the session's times to these, and gives their new total. */
uint64_t rs_profile_add_times(RsSession *session, GArray *times);
/* The profile of the whole run, with these times for its own. */
RsProfileInfo *rs_profile_with_times(RsSession *session, const GArray *times);
