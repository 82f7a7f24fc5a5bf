/* Conflict resolution among activations of one salience. */
#pragma once

#include "infer/agenda.h"

/* Appends an activation's key, as int64_t. Keys compare item by item; the higher fires
 * first. Under the depth strategy it is empty. */
void rs_strategy_key(RsAgenda *agenda, const RsBranch *branch, RsHandle token, int64_t serial,
                     GArray *key);

/* A payload for an ACTIVATION event. */
RsValue rs_strategy_payload(RsHeap *heap, double salience, const int64_t *key, size_t length);
