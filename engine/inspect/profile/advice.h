/* What a run suggests changing in its program. */
#pragma once

#include "inspect/session/session.h"

#include <retescope/debug/profile.h>

/* The most pieces of advice of one type. */
#define RS_MAX_ADVICE 5

typedef struct {
    const RsSession *session;
    RsProfileInfo *profile;
    GArray *advice; /* of RsAdviceInfo */
} RsAdviser;

/* Gives a profile of the whole run its advice. Call it with the session's turn held. */
void rs_advise(const RsSession *session, RsProfileInfo *profile);

/* Takes the two strings, and copies the nodes. The advice is placed at the first of them. */
void rs_adviser_add(RsAdviser *adviser, RsAdviceType type, char *text, char *evidence,
                    const RsNodeId *nodes, uint32_t n_nodes);
/* Adds a name to a list in a sentence, or an ellipsis once the list is long. */
void rs_append_listed(GString *list, unsigned index, const char *name);

void rs_advise_reordering(RsAdviser *adviser);
