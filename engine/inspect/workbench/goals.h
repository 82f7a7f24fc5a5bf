/* The goals that the workbench can impose on its variables, spelt as in queries. */
#pragma once

#include "term/unify.h"

/* Whether a loose term is one of them, with the right arguments. */
bool rs_goal_is_valid(RsValue goal);
/* Takes a valid goal. Goals that it wakes are left for rs_take_woken_goal(). */
bool rs_goal_impose(RsUnifier *unifier, RsValue goal);
/* The G of [not G], which must be tried and not imposed. RS_NONE for any other goal. */
RsValue rs_goal_denied(RsValue goal);
