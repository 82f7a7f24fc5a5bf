/* Telling a deep search from one that will never end. */
#pragma once

#include "infer/logic/goal.h"

/* An earlier goal on the way down, as it was when it was set. */
typedef struct RsLandmark {
    RsValue term; /* stored */
    bool negated;
    uint32_t depth;
} RsLandmark;

/* Fails if the goal is too deep, or is deep and only repeats one above it. `room` must last as long
 * as the goal. False when unwinding. */
bool rs_goal_check_depth(RsMachine *machine, RsGoal *goal, RsLandmark *room);
/* Whether there is stack to go on from the goal that was set last. False when unwinding. */
bool rs_goal_check_stack(RsMachine *machine, const RsGoal *latest);
