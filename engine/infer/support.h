/* Logical support: a fact added by a rule with logical conditions goes when the last token that
 * supports it does. */
#pragma once

#include "infer/engine.h"

RsSupport *rs_support_new(void);
void rs_support_free(RsSupport *support);
void rs_support_mark(const RsSupport *support, RsHeap *heap);

void rs_support_add(RsEngine *engine, RsHandle token, RsFact *fact);
/* The fact no longer depends on anything. */
void rs_support_forget(RsEngine *engine, RsFact *fact);
/* For the network. */
void rs_support_lose(void *data, RsHandle token, bool directly);
/* The next fact that has lost its last support, or NULL. */
RsFact *rs_support_take_unsupported(RsSupport *support);

/* The handles of the tokens that support a fact, oldest first; NULL if it needs none. */
const GArray *rs_support_of(const RsSupport *support, const RsFact *fact);
