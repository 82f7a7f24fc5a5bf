/* Times the nodes of a run that keeps no history. Reading a clock at each node would cost more than
 * most nodes do, so a second thread looks, thousands of times a second, at which one is running. */
#pragma once

#include "inspect/session/session.h"

typedef struct RsSampler RsSampler;

/* Holds no reference. The session's worker must have started. */
RsSampler *rs_sampler_new(const RsSession *session);
void rs_sampler_free(RsSampler *sampler);

/* The worker's processor time in a node so far, in nanoseconds. */
uint64_t rs_sampler_time(RsSampler *sampler, const RsNode *node);
