#include "inspect/workbench/goals.h"

#include "term/constraint.h"

static RsValue argument(RsValue goal, int index)
{
    while (index-- >= 0)
        goal = rs_cdr(goal);
    return rs_car(goal);
}

static bool impose_unify(RsUnifier *unifier, RsValue goal)
{
    return rs_unify(unifier, rs_loose(argument(goal, 0)), rs_loose(argument(goal, 1)));
}

static bool impose_different(RsUnifier *unifier, RsValue goal)
{
    return rs_constrain_different(unifier, rs_loose(argument(goal, 0)),
                                  rs_loose(argument(goal, 1)));
}

static bool impose_freeze(RsUnifier *unifier, RsValue goal)
{
    rs_constrain_freeze(unifier, rs_loose(argument(goal, 0)), rs_loose(argument(goal, 1)));
    return true;
}

static bool impose_range(RsUnifier *unifier, RsValue goal)
{
    return rs_constrain_range(unifier, rs_loose(argument(goal, 0)),
                              rs_integer_value(argument(goal, 1)),
                              rs_integer_value(argument(goal, 2)));
}

static bool impose_sum(RsUnifier *unifier, RsValue goal)
{
    return rs_constrain_sum(unifier, rs_loose(argument(goal, 0)), rs_loose(rs_cdr(rs_cdr(goal))));
}

typedef struct {
    const char *name;
    /* A letter for each: a term, an integer, a goal or a goal to unify. A final "*" is any number
     * of terms. */
    const char *arguments;
    bool (*impose)(RsUnifier *unifier, RsValue goal);
} GoalType;

static const GoalType types[] = {
    {"UNIFY", "tt", impose_unify}, {"DIF", "tt", impose_different}, {"FREEZE", "tg", impose_freeze},
    {"IN", "tii", impose_range},   {"SUM", "tt*", impose_sum},      {"NOT", "u", NULL},
};

static const GoalType *type_of(RsValue goal)
{
    if (rs_kind(goal) != RS_KIND_PREDICATION || rs_kind(rs_car(goal)) != RS_KIND_SYMBOL)
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        if (g_str_equal(rs_text(rs_car(goal))->text, types[i].name))
            return &types[i];
    }
    return NULL;
}

bool rs_goal_is_valid(RsValue goal)
{
    while (goal != RS_NONE) {
        const GoalType *type = type_of(goal);
        if (!type)
            return false;
        const char *wanted = type->arguments;
        RsValue rest = rs_cdr(goal);
        for (goal = RS_NONE; *wanted && rs_is_cons(rest); rest = rs_cdr(rest)) {
            if (*wanted == 'i' && rs_kind(rs_car(rest)) != RS_KIND_INTEGER)
                return false;
            if (*wanted == 'u' &&
                (!type_of(rs_car(rest)) || type_of(rs_car(rest))->impose != impose_unify))
                return false;
            if (*wanted == 'g' || *wanted == 'u')
                goal = rs_car(rest);
            wanted += *wanted != '*';
        }
        if (rest != RS_NIL || (*wanted && *wanted != '*'))
            return false;
    }
    return true;
}

RsValue rs_goal_denied(RsValue goal)
{
    return type_of(goal)->impose ? RS_NONE : argument(goal, 0);
}

bool rs_goal_impose(RsUnifier *unifier, RsValue goal)
{
    return type_of(goal)->impose(unifier, goal);
}
