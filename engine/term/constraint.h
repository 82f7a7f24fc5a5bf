/* Constrained variables. A constraint waits on its unbound variables, and runs again inside
 * rs_unify() when one of them changes. All that it does is on the trail.
 *
 * A function here returns false if the constraint cannot hold; the caller then unwinds to its mark,
 * as after any failed unification. */
#pragma once

#include "term/unify.h"

typedef enum {
    RS_SUSPENSION_FREEZE,    /* the goal `right` waits until `left` has a value */
    RS_SUSPENSION_DIFFERENT, /* `left` and `right` never become equal */
    RS_SUSPENSION_RANGE,     /* `left` is an integer from `low` to `high` */
    RS_SUSPENSION_SUM,       /* `left` is the sum of the list `right` */
} RsSuspensionKind;

/* A cell's `constraints` is a list of these. They never change. */
typedef struct {
    RsOpaque opaque;
    RsSuspensionKind kind;
    RsValue left;
    RsValue right;
    int64_t low;
    int64_t high;
} RsSuspension;

static inline const RsSuspension *rs_suspension(RsValue value)
{
    return (const RsSuspension *)rs_object(value);
}

/* The unifier does not run goals. One that is due, now or after any later unification or
 * constraint, is handed over by rs_take_woken_goal(). */
void rs_constrain_freeze(RsUnifier *unifier, RsBound variable, RsBound goal);
/* The loose goal that has been due longest, or RS_NONE. Unwinding drops those it makes untimely. */
RsValue rs_take_woken_goal(RsUnifier *unifier);

bool rs_constrain_different(RsUnifier *unifier, RsBound left, RsBound right);
bool rs_constrain_range(RsUnifier *unifier, RsBound term, int64_t low, int64_t high);
/* `addends` is a proper list of integers and variables. Sums narrow the bounds of ranges, and bind
 * a variable when one value is left. They do not search. */
bool rs_constrain_sum(RsUnifier *unifier, RsBound total, RsBound addends);
