/* A rule defined after its facts meets shared partial matches in the order of CLIPS's hash table.
 */
#pragma once

#include "term/heap.h"

/* The bucket of a key, in a table that holds `n_tokens`. */
uint64_t rs_clips_rank_key(const RsValue *key, uint32_t n_keys, uint32_t n_tokens);
