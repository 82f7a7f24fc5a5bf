/* Looks for errors in a program's documents, on another thread, soon after the user stops typing.
 */
#pragma once

#include "editor/document.h"
#include "state/state.h"

G_BEGIN_DECLS

typedef struct RsChecker RsChecker;

/* `documents` is the array of them all, in order, which the caller keeps up to date. */
RsChecker *rs_checker_new(RsState *state, GPtrArray *documents);
void rs_checker_free(RsChecker *self);
/* After any change to the array or to a text. */
void rs_checker_schedule(RsChecker *self);

G_END_DECLS
