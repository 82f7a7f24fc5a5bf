/* A sieve is one test of a join, taken out so that a tight loop can skip the partners that are sure
 * to fail. They still count as candidates, and the ones that get through take the whole program. */
#pragma once

#include "net/memory.h"
#include "net/program.h"

/* Looks for a test that may be made first without changing what the user's code sees. */
RsSieve rs_sieve_choose(const RsSemiProgram *program);

/* As rs_scan_next() on a right memory of match tokens. Adds those it skips to `*n_skipped`. */
uint32_t rs_sieve_next(const RsSemiProgram *program, RsScan *scan, const RsFact *const *facts,
                       const RsFact *dying, uint64_t *n_skipped);
