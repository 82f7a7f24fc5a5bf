/* A sieve is one test of a join, taken out so that a tight loop can skip the partners that are sure
 * to fail. They still count as candidates, and the ones that get through take the whole program. */
#pragma once

#include "net/network.h"

/* Looks for a test that may be made first without changing what the user's code sees. */
RsSieve rs_sieve_choose(const RsSemiProgram *program);

/* As rs_scan_next() on the node's right memory, for the left token that is in its registers. */
uint32_t rs_sieve_next(const RsNetwork *network, RsNode *node, RsHandle left, RsScan *scan);
