/* The rule that says what a program may do to the world outside without asking. */
#pragma once

#include "eval/host.h"

/* Why the effect needs the user's leave, as a new message that refuses it; NULL if it needs none.
 */
char *rs_permission_objection(const RsEffect *effect);
