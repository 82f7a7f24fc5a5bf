/* The index of a join that has seen a key which is not wholly ground.
 *
 * The paper puts every such token in one *unbound-variable* bucket, where it meets every partner.
 * Here tokens are grouped by which parts of their key are ground (net/key-parts.h), and a probe
 * hashes each group on the parts that are ground in both. A key with no ground part behaves as in
 * the paper. */
#pragma once

#include "net/token.h"

typedef struct RsOpenIndex RsOpenIndex;

RsOpenIndex *rs_open_index_new(uint32_t n_keys);
void rs_open_index_free(RsOpenIndex *index);

void rs_open_index_add(RsOpenIndex *index, bool on_right, RsHandle token, const RsValue *key);
/* Does nothing if the token is not there. */
void rs_open_index_remove(RsOpenIndex *index, bool on_right, RsHandle token);

typedef struct {
    RsHandle token;
    bool scanned; /* one of the two keys is not wholly ground */
} RsPartner;

/* The tokens on one side whose keys agree with this one wherever both are ground, as RsPartner.
 * The array is the index's, and is good until its next probe. */
const GArray *rs_open_index_probe(RsOpenIndex *index, bool on_right, const RsValue *key);
