#include "infer/logic/events.h"

RsRecordedGoal rs_recorded_goal(const RsHistory *history, RsStep step)
{
    RsValue payload = rs_history_value(history, step);
    RsRecordedGoal goal = {
        .term = payload,
        .negated = (rs_history_event(history, step)->flags & RS_EVENT_NEGATED) != 0,
    };
    /* A term with variables is paired with their names. */
    if (rs_is_cons(payload)) {
        goal.term = rs_car(payload);
        goal.variables = (RsVariables){rs_vector(rs_cdr(payload))->length, rs_cdr(payload)};
    }
    return goal;
}

RsRecordedClause rs_recorded_clause(const RsHistory *history, RsStep step)
{
    const RsVector *payload = rs_vector(rs_history_value(history, step));
    return (RsRecordedClause){payload->items[0], (RsClauseKind)rs_history_event(history, step)->b,
                              payload->items + 1, payload->length - 1};
}
