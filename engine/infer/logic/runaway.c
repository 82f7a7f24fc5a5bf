#include "config.h"

#include "infer/logic/runaway.h"

#include <glib/gi18n-lib.h>

enum {
    MAX_DEPTH = 500000,
    /* Below this a goal may repeat, since a program may want only the first few answers. */
    MAX_REPEATING_DEPTH = 10000,
    /* Room for a goal's Lisp code, so that recursion through goals is reported as that. */
    STACK_MARGIN = 64 * 1024,
};

static bool fail_too_deep(RsMachine *machine, const RsGoal *goal, uint32_t depth)
{
    const RsGoal *culprit = goal;
    while (culprit && !culprit->rule)
        culprit = culprit->parent;
    if (!culprit)
        return rs_machine_overflow(machine);
    rs_fail_at(machine, culprit->rule->span, RS_EVAL_ERROR_LIMIT,
               _("backward chaining is %u goals deep: does rule %s recurse without end?"), depth,
               culprit->rule->name);
    return false;
}

bool rs_goal_check_stack(RsMachine *machine, const RsGoal *latest)
{
    if ((uintptr_t)__builtin_frame_address(0) > machine->stack_floor + STACK_MARGIN)
        return true;
    /* Those that hold an answer are on the stack too, and not only the ones above. */
    uint32_t n_open = 0;
    for (const RsGoal *goal = latest; goal; goal = goal->previous)
        n_open++;
    return fail_too_deep(machine, latest, n_open);
}

/* Brent's way of finding a cycle: each goal is compared with one landmark, which moves down
 * whenever the distance from the start has doubled. */
bool rs_goal_check_depth(RsMachine *machine, RsGoal *goal, RsLandmark *room)
{
    if (goal->depth >= MAX_DEPTH)
        return fail_too_deep(machine, goal, goal->depth);
    if (!rs_goal_check_stack(machine, goal))
        return false;
    if (goal->depth < MAX_REPEATING_DEPTH)
        return true;
    const RsLandmark *last = goal->landmark = goal->parent->landmark;
    bool due = !last || goal->depth - last->depth > last->depth - MAX_REPEATING_DEPTH;
    *room = (RsLandmark){RS_NONE, goal->negated, goal->depth};
    if (rs_term_is_small(goal->term))
        rs_unified_values(machine->unifier, &goal->term, 1, &room->term, NULL);
    if (last && room->term != RS_NONE && room->term == last->term && room->negated == last->negated)
        return fail_too_deep(machine, goal, goal->depth);
    if (due)
        goal->landmark = room;
    return true;
}
