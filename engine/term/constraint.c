#include "term/constraint.h"

#include "term/compare.h"
#include "term/unifier-private.h"

/* Sums that contradict each other may narrow a wide range by one at a time. After this many
 * narrowings they only wait, which loses no answer: each is still checked when it is ground. */
enum {
    MOST_NARROWINGS = 10000
};

__extension__ typedef __int128 Wide;

static void mark_constraint(RsHeap *heap, RsOpaque *self)
{
    rs_heap_mark(heap, ((RsSuspension *)self)->left);
    rs_heap_mark(heap, ((RsSuspension *)self)->right);
}

static const RsClass constraint_class = {"constraint", mark_constraint};

static RsSuspension *new_constraint(RsUnifier *unifier, RsSuspensionKind kind, RsBound left,
                                    RsBound right)
{
    RsSuspension *constraint = rs_opaque_new(unifier->heap, &constraint_class, sizeof *constraint);
    constraint->kind = kind;
    constraint->left = rs_substitute(unifier, left);
    constraint->right = rs_substitute(unifier, right);
    return constraint;
}

static RsSuspension *new_range(RsUnifier *unifier, RsBound term, int64_t low, int64_t high)
{
    RsSuspension *range = new_constraint(unifier, RS_SUSPENSION_RANGE, term, rs_loose(RS_NIL));
    range->low = low;
    range->high = high;
    return range;
}

static bool waits_on(const RsSuspension *constraint, const RsCell *cell)
{
    for (RsValue rest = cell->constraints; rest != RS_NONE; rest = rs_cdr(rest)) {
        if (rs_car(rest) == rs_value(constraint))
            return true;
    }
    return false;
}

/* Replaces a cell's list by one without `dropped` and with `added`. Either may be NULL. */
static void revise(RsUnifier *unifier, RsCell *cell, const RsSuspension *dropped,
                   const RsSuspension *added)
{
    RsValue rest = cell->constraints;
    rs_trail_push(unifier, cell);
    RsValue *end = &cell->constraints;
    for (; rest != RS_NONE; rest = rs_cdr(rest)) {
        if (rs_car(rest) != rs_value(dropped)) {
            *end = rs_cons(unifier->heap, rs_car(rest), RS_NONE);
            end = &rs_parts(*end)[1];
        }
    }
    *end = added ? rs_cons(unifier->heap, rs_value(added), RS_NONE) : RS_NONE;
}

static void suspend(RsUnifier *unifier, const RsSuspension *constraint, RsCell *cell)
{
    if (waits_on(constraint, cell))
        return;
    revise(unifier, cell, NULL, constraint);
    RS_OBSERVE(unifier, RS_FINE_SUSPEND, .cell = cell, .constraint = rs_value(constraint));
}

typedef struct {
    RsUnifier *unifier;
    const RsSuspension *constraint;
} Release;

static bool release_cell(RsCell *cell, void *data)
{
    const Release *release = data;
    if (!rs_cell_is_bound(cell) && waits_on(release->constraint, cell))
        revise(release->unifier, cell, release->constraint, NULL);
    return false;
}

/* A constraint that holds for good lets go of its variables, so that they can be stored again. */
static bool settle(RsUnifier *unifier, const RsSuspension *constraint, bool holds)
{
    if (holds) {
        Release release = {unifier, constraint};
        rs_find_cell(rs_loose(constraint->left), release_cell, &release);
        rs_find_cell(rs_loose(constraint->right), release_cell, &release);
    }
    RS_OBSERVE(unifier, RS_FINE_SETTLE, .constraint = rs_value(constraint), .ok = holds);
    return holds;
}

static bool is_due(const RsUnifier *unifier, RsValue constraint)
{
    for (size_t i = 0; i < RS_SCRATCH_LENGTH(&unifier->awake, RsWoken); i++) {
        if (RS_SCRATCH_ITEMS(&unifier->awake, RsWoken)[i].value == constraint)
            return true;
    }
    return constraint == unifier->running;
}

static void wake(RsUnifier *unifier, RsCell *cell, bool only_sums)
{
    for (RsValue rest = cell->constraints; rest != RS_NONE; rest = rs_cdr(rest)) {
        RsValue constraint = rs_car(rest);
        if ((!only_sums || rs_suspension(constraint)->kind == RS_SUSPENSION_SUM) &&
            !is_due(unifier, constraint))
            RS_SCRATCH_PUSH(&unifier->awake, RsWoken, constraint, cell);
    }
}

void rs_constraints_wake(RsUnifier *unifier, RsCell *cell)
{
    wake(unifier, cell, false);
}

static RsWoken take_first(RsScratchStack *queue)
{
    RsWoken first = *RS_SCRATCH_ITEMS(queue, RsWoken);
    queue->used -= sizeof first;
    memmove(queue->bytes, queue->bytes + sizeof first, queue->used);
    return first;
}

RsValue rs_take_woken_goal(RsUnifier *unifier)
{
    return unifier->goals.used > 0 ? take_first(&unifier->goals).value : RS_NONE;
}

static bool run_freeze(RsUnifier *unifier, const RsSuspension *constraint)
{
    RsValue awaited = rs_dereference(rs_loose(constraint->left)).value;
    if (rs_is_cell(awaited))
        suspend(unifier, constraint, rs_cell(awaited));
    else
        RS_SCRATCH_PUSH(&unifier->goals, RsWoken, constraint->right, NULL, rs_trail_level(unifier));
    return true;
}

/* Unifies the two terms in secret, and gathers the variables that had to change. */
static bool try_unifying(RsUnifier *unifier, const RsSuspension *constraint, GPtrArray *cells)
{
    RsObserver observer = g_steal_pointer(&unifier->observer);
    size_t awake = unifier->awake.used;
    RsTrailMark mark = rs_trail_level(unifier);
    bool ok = rs_unify_structure(unifier, rs_loose(constraint->left), rs_loose(constraint->right));
    for (size_t i = mark; i < rs_trail_level(unifier); i++) {
        RsCell *cell = RS_SCRATCH_ITEMS(&unifier->trail, RsTrailEntry)[i].cell;
        g_ptr_array_add(cells, cell);
        if (rs_is_cell(cell->value))
            g_ptr_array_add(cells, rs_cell(cell->value));
    }
    rs_trail_unwind(unifier, mark);
    unifier->awake.used = awake;
    unifier->observer = observer;
    return ok;
}

static bool run_different(RsUnifier *unifier, const RsSuspension *constraint)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new();
    bool unifiable = try_unifying(unifier, constraint, cells);
    if (!unifiable || cells->len == 0)
        return settle(unifier, constraint, !unifiable);
    for (guint i = 0; i < cells->len; i++)
        suspend(unifier, constraint, cells->pdata[i]);
    return true;
}

static const RsSuspension *range_of(const RsCell *cell)
{
    for (RsValue rest = cell->constraints; rest != RS_NONE; rest = rs_cdr(rest)) {
        if (rs_suspension(rs_car(rest))->kind == RS_SUSPENSION_RANGE)
            return rs_suspension(rs_car(rest));
    }
    return NULL;
}

/* False if no value is left. */
static bool narrow(RsUnifier *unifier, RsCell *cell, Wide low, Wide high)
{
    const RsSuspension *old = range_of(cell);
    low = MAX(low, old ? old->low : INT64_MIN);
    high = MIN(high, old ? old->high : INT64_MAX);
    if (low > high)
        return false;
    if (old && low == old->low && high == old->high)
        return true;
    unifier->narrowings++;
    const RsSuspension *range =
        new_range(unifier, rs_loose(rs_value(cell)), (int64_t)low, (int64_t)high);
    revise(unifier, cell, old, low < high ? range : NULL);
    RS_OBSERVE(unifier, RS_FINE_NARROW, .cell = cell, .constraint = rs_value(range));
    if (low < high)
        wake(unifier, cell, true);
    else
        rs_bind(unifier, cell, rs_loose(rs_integer(unifier->heap, range->low)));
    return true;
}

static bool run_range(RsUnifier *unifier, const RsSuspension *range)
{
    RsValue value = rs_dereference(rs_loose(range->left)).value;
    if (rs_is_cell(value))
        return narrow(unifier, rs_cell(value), range->low, range->high) ||
               settle(unifier, range, false);
    return settle(unifier, range,
                  rs_kind(value) == RS_KIND_INTEGER && rs_integer_value(value) >= range->low &&
                      rs_integer_value(value) <= range->high);
}

typedef struct {
    RsCell *cell;
    Wide factor;
} Unknown;

/* A sum as it now stands: the constant and the multiples of the unknowns add up to 0. */
typedef struct {
    GArray *unknowns;
    Wide constant;
} Equation;

static bool add_term(Equation *equation, RsBound term, int sign)
{
    RsValue value = rs_dereference(term).value;
    if (rs_kind(value) == RS_KIND_INTEGER) {
        equation->constant += (Wide)sign * rs_integer_value(value);
        return true;
    }
    if (!rs_is_cell(value))
        return false;
    for (guint i = 0; i < equation->unknowns->len; i++) {
        Unknown *unknown = &g_array_index(equation->unknowns, Unknown, i);
        if (unknown->cell == rs_cell(value)) {
            unknown->factor += sign;
            if (unknown->factor == 0)
                g_array_remove_index(equation->unknowns, i);
            return true;
        }
    }
    g_array_append_val(equation->unknowns, ((Unknown){rs_cell(value), sign}));
    return true;
}

static bool read_equation(Equation *equation, const RsSuspension *sum)
{
    g_array_set_size(equation->unknowns, 0);
    equation->constant = 0;
    bool ok = add_term(equation, rs_loose(sum->left), -1);
    for (RsValue rest = sum->right; ok && rs_is_cons(rest); rest = rs_cdr(rest))
        ok = add_term(equation, rs_loose(rs_car(rest)), 1);
    return ok;
}

static Wide divide_down(Wide dividend, Wide divisor)
{
    return dividend / divisor - (dividend % divisor < 0);
}

/* Narrows one unknown to what the ranges of all the others allow, if they all have one. */
static bool solve_for(RsUnifier *unifier, const Equation *equation, const Unknown *unknown)
{
    Wide sign = unknown->factor > 0 ? -1 : 1;
    Wide low = sign * equation->constant;
    Wide high = low;
    for (guint i = 0; i < equation->unknowns->len; i++) {
        const Unknown *other = &g_array_index(equation->unknowns, Unknown, i);
        if (other == unknown)
            continue;
        const RsSuspension *range = range_of(other->cell);
        if (!range)
            return true;
        Wide factor = sign * other->factor;
        low += factor * (factor > 0 ? range->low : range->high);
        high += factor * (factor > 0 ? range->high : range->low);
    }
    Wide divisor = ABS(unknown->factor);
    return narrow(unifier, unknown->cell, -divide_down(-low, divisor), divide_down(high, divisor));
}

static bool run_sum(RsUnifier *unifier, const RsSuspension *sum)
{
    g_autoptr(GArray) unknowns = g_array_new(false, false, sizeof(Unknown));
    Equation equation = {unknowns};
    size_t narrowings;
    do {
        if (!read_equation(&equation, sum))
            return settle(unifier, sum, false);
        if (unknowns->len == 0)
            return settle(unifier, sum, equation.constant == 0);
        for (guint i = 0; unknowns->len > 1 && i < unknowns->len; i++)
            suspend(unifier, sum, g_array_index(unknowns, Unknown, i).cell);
        narrowings = unifier->narrowings;
        if (narrowings > MOST_NARROWINGS && unknowns->len > 1)
            break;
        for (guint i = 0; i < unknowns->len && narrowings == unifier->narrowings; i++) {
            if (!solve_for(unifier, &equation, &g_array_index(unknowns, Unknown, i)))
                return settle(unifier, sum, false);
        }
    } while (narrowings != unifier->narrowings);
    return true;
}

static bool run(RsUnifier *unifier, const RsSuspension *constraint)
{
    static bool (*const runners[])(RsUnifier *, const RsSuspension *) = {
        [RS_SUSPENSION_FREEZE] = run_freeze,
        [RS_SUSPENSION_DIFFERENT] = run_different,
        [RS_SUSPENSION_RANGE] = run_range,
        [RS_SUSPENSION_SUM] = run_sum,
    };
    unifier->running = rs_value(constraint);
    bool ok = runners[constraint->kind](unifier, constraint);
    unifier->running = RS_NONE;
    return ok;
}

bool rs_constraints_propagate(RsUnifier *unifier)
{
    bool ok = true;
    unifier->narrowings = 0;
    while (ok && unifier->awake.used > 0) {
        RsWoken woken = take_first(&unifier->awake);
        if (woken.cause)
            RS_OBSERVE(unifier, RS_FINE_WAKE, .cell = woken.cause, .constraint = woken.value);
        ok = run(unifier, rs_suspension(woken.value));
    }
    unifier->awake.used = 0;
    return ok;
}

static bool post(RsUnifier *unifier, const RsSuspension *constraint)
{
    RS_SCRATCH_PUSH(&unifier->awake, RsWoken, rs_value(constraint));
    return rs_constraints_propagate(unifier);
}

void rs_constrain_freeze(RsUnifier *unifier, RsBound variable, RsBound goal)
{
    post(unifier, new_constraint(unifier, RS_SUSPENSION_FREEZE, variable, goal));
}

bool rs_constrain_different(RsUnifier *unifier, RsBound left, RsBound right)
{
    return post(unifier, new_constraint(unifier, RS_SUSPENSION_DIFFERENT, left, right));
}

bool rs_constrain_range(RsUnifier *unifier, RsBound term, int64_t low, int64_t high)
{
    return post(unifier, new_range(unifier, term, low, high));
}

bool rs_constrain_sum(RsUnifier *unifier, RsBound total, RsBound addends)
{
    return post(unifier, new_constraint(unifier, RS_SUSPENSION_SUM, total, addends));
}
