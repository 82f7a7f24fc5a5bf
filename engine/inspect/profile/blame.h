/* Adds up, for each node, the work that each fact with variables caused on the full path. */
#pragma once

#include "inspect/session/session.h"

#include <retescope/debug/profile.h>

typedef struct RsBlame RsBlame;

RsBlame *rs_blame_new(const RsSession *session);
void rs_blame_free(RsBlame *blame);

/* An RsBlameFunc, whose data is the RsBlame. Call these with the session's turn held. */
void rs_blame_add(void *data, const RsNode *node, const RsFact *fact, uint64_t work);
/* Gives a profile the worst facts of each node. */
void rs_blame_report(const RsBlame *blame, RsProfileInfo *profile);

/* "family.joshua:12", owned by `info`. */
const char *rs_describe_where(const RsSession *session, void *info, RsPlace place);
