/* What each node did in a range of a history. */
#pragma once

#include "inspect/profile/blame.h"

typedef struct {
    RsCounts counts;
    uint64_t made, tokens, peak;
    double time;
} RsNodeTally;

typedef struct {
    RsStepRange range;
    GArray *nodes;  /* of RsNodeTally, by id; nodes added since the tally began are missing */
    GArray *slices; /* of RsPathCounts */
    RsBlame *blame;
} RsTally;

/* Takes the session's turn, a short while at a time. NULL once `*cancelled` is set. */
RsTally *rs_tally_new(RsSession *session, RsStepRange range, const int *cancelled);
void rs_tally_free(RsTally *tally);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsTally, rs_tally_free)
