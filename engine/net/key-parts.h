/* The parts of a key that can be hashed. A part is the value of a shared variable, or one of the
 * first few elements of a part that is a list or predication, a couple of levels down. Two keys
 * that unify are equal in every part that is ground in both. */
#pragma once

#include "term/heap.h"

/* A bit for each part. A ground part has the bits of all the parts inside it too. */
typedef uint64_t RsKeyParts;

RsKeyParts rs_key_ground_parts(const RsValue *key, uint32_t n_keys);
/* The same, leaving out any that is inside a value which is not wholly ground. */
RsKeyParts rs_key_whole_values(const RsValue *key, uint32_t n_keys);

/* `parts` are some of the key's ground ones. */
uint64_t rs_key_hash_parts(const RsValue *key, uint32_t n_keys, RsKeyParts parts);

/* One value of a key as an index sees it: a stored term, with `unknown` for whatever is not hashed.
 * Keys with the same sketches are filed together. */
RsValue rs_key_sketch(RsHeap *heap, RsValue value, uint32_t n_keys, RsValue unknown);
