/* Unification (paper, section 3.1.2), with an explicit stack and a table of visited pairs.
 *
 * The functions that take `watched` are compiled twice, with it true and with it false. So the
 * debugger shows the very code that runs, and that code pays one branch for being watchable. */
#include "term/compare.h"
#include "term/unifier-private.h"

#define TWICE G_ALWAYS_INLINE static inline
#define TELL(...)                                                 \
    do {                                                          \
        if (watched)                                              \
            rs_unifier_tell(unifier, (RsFineEvent){__VA_ARGS__}); \
    } while (0)

/* What one unification knows of the pairs of compounds that it has met. */
typedef struct {
    RsVisited visited;
    size_t n_compounds;
} Seen;

/* Whether a binding was followed. */
TWICE bool dereference(RsUnifier *unifier, RsBound *term, bool watched)
{
    RsCell *cell = rs_cell_of(*term);
    if (!cell)
        return false;
    *term = rs_dereference(rs_cell_binding(cell));
    if (term->value == rs_value(cell))
        return false;
    TELL(RS_FINE_DEREFERENCE, *term, .cell = cell);
    return true;
}

TWICE void bind(RsUnifier *unifier, RsCell *cell, RsBound term, bool watched)
{
    cell->value = term.value;
    cell->frame = rs_is_stored_ground(term.value) ? NULL : term.frame;
    TELL(RS_FINE_BIND, term, .cell = cell);
    rs_trail_push(unifier, cell);
    TELL(RS_FINE_TRAIL_PUSH, .cell = cell);
    if (G_UNLIKELY(cell->constraints != RS_NONE))
        rs_constraints_wake(unifier, cell);
}

void rs_bind(RsUnifier *unifier, RsCell *cell, RsBound term)
{
    bind(unifier, cell, term, unifier->observer != NULL);
}

/* A plain variable goes to a constrained one, which wakes nothing. Else the younger goes to the
 * older, which outlives it. */
static inline bool gives_way(const RsCell *cell, const RsCell *other)
{
    if (G_UNLIKELY((cell->constraints == RS_NONE) != (other->constraints == RS_NONE)))
        return cell->constraints == RS_NONE;
    return cell->age > other->age;
}

TWICE bool unify_variable(RsUnifier *unifier, RsBound left, RsBound right, bool watched)
{
    bool from_left =
        rs_is_cell(left.value) &&
        (!rs_is_cell(right.value) || gives_way(rs_cell(left.value), rs_cell(right.value)));
    RsCell *cell = rs_cell(from_left ? left.value : right.value);
    RsBound term = from_left ? right : left;
    if (unifier->occurs == RS_OCCURS_CHECK && rs_is_compound(term.value) &&
        !rs_is_stored_ground(term.value)) {
        bool is_free = !rs_occurs(cell, term);
        TELL(RS_FINE_OCCURS_CHECK, term, .cell = cell, .ok = is_free);
        if (!is_free)
            return false;
    }
    bind(unifier, cell, term, watched);
    return true;
}

/* A pair can come round again only by way of a binding or of shared structure. The first is seen at
 * once; the second is suspected when the terms turn out to be large. */
TWICE void descend(RsUnifier *unifier, Seen *seen, const RsWork *pair, bool followed, bool watched)
{
    if (G_UNLIKELY(++seen->n_compounds > RS_WALK_UNRECORDED || followed)) {
        bool again = rs_visited_before(&seen->visited, pair->left, pair->right);
        TELL(again ? RS_FINE_VISITED : RS_FINE_REMEMBER, pair->left, pair->right);
        if (again)
            return;
    }
    for (uint32_t i = rs_n_parts(pair->left.value); i-- > 0;)
        RS_SCRATCH_PUSH(&unifier->work, RsWork, rs_part(pair->left, i), rs_part(pair->right, i),
                        pair->depth + 1, i);
    TELL(RS_FINE_DESCEND, pair->left, pair->right);
}

/* Identical terms, two stored ground ones, and a variable against anything need no walk. */
static inline bool needs_walk(RsBound left, RsBound right)
{
    return rs_same_shape(left.value, right.value) &&
           !(rs_is_stored_ground(left.value) && rs_is_stored_ground(right.value)) &&
           !(left.value == right.value && left.frame == right.frame);
}

/* Takes dereferenced terms that need no walk. */
TWICE bool unify_at_once(RsUnifier *unifier, RsBound left, RsBound right, bool watched)
{
    if (left.value == right.value) {
        TELL(RS_FINE_COMPARE, left, right);
        return true;
    }
    if (rs_is_cell(left.value) || rs_is_cell(right.value))
        return unify_variable(unifier, left, right, watched);
    TELL(RS_FINE_CLASH, left, right);
    return false;
}

TWICE bool walk(RsUnifier *unifier, RsWork pair, bool followed, bool watched)
{
    Seen seen = {0};
    bool ok = true;
    descend(unifier, &seen, &pair, followed, watched);
    while (ok && unifier->work.used > 0) {
        pair = RS_SCRATCH_POP(&unifier->work, RsWork);
        if (watched) {
            unifier->path.used = (pair.depth - 1) * sizeof(uint32_t);
            RS_SCRATCH_PUSH(&unifier->path, uint32_t, pair.index);
        }
        TELL(RS_FINE_TAKE, pair.left, pair.right);
        followed = dereference(unifier, &pair.left, watched);
        followed |= dereference(unifier, &pair.right, watched);
        if (needs_walk(pair.left, pair.right))
            descend(unifier, &seen, &pair, followed, watched);
        else
            ok = unify_at_once(unifier, pair.left, pair.right, watched);
    }
    unifier->work.used = 0;
    unifier->path.used = 0;
    rs_visited_clear(&seen.visited);
    return ok;
}

/* Out of line, so that the cheap path has few registers to save. */
G_NO_INLINE static bool walk_unwatched(RsUnifier *unifier, RsBound left, RsBound right,
                                       bool followed)
{
    return walk(unifier, (RsWork){left, right}, followed, false);
}

/* A depth-first search: a compound that is met again while still open lies on a cycle. */
static bool reaches_cycle(Seen *seen, RsScratchStack *stack, RsBound root)
{
    typedef struct {
        RsBound term;
        bool closing;
    } Task;
    enum {
        NEW,
        OPEN,
        CLOSED
    };
    RS_SCRATCH_PUSH(stack, Task, root);
    while (stack->used > 0) {
        Task task = RS_SCRATCH_POP(stack, Task);
        RsBound term = rs_dereference(task.term);
        if (!rs_is_compound(term.value) || rs_is_stored_ground(term.value))
            continue;
        if (++seen->n_compounds > RS_WALK_UNRECORDED) {
            uint64_t *state = rs_visited_term(&seen->visited, term);
            if (task.closing)
                *state = CLOSED;
            if (*state == OPEN)
                return true;
            if (*state == CLOSED)
                continue;
            *state = OPEN;
            RS_SCRATCH_PUSH(stack, Task, term, true);
        }
        for (uint32_t i = rs_n_parts(term.value); i-- > 0;)
            RS_SCRATCH_PUSH(stack, Task, rs_part(term, i));
    }
    return false;
}

/* One pass over the bindings made since `mark`, since any new cycle goes through one of them. */
static bool check_for_cycles(RsUnifier *unifier, RsTrailMark mark, bool watched)
{
    const RsTrailEntry *trail = RS_SCRATCH_ITEMS(&unifier->trail, RsTrailEntry);
    Seen seen = {0};
    RsCell *culprit = NULL;
    for (size_t i = rs_trail_level(unifier); !culprit && i-- > mark;) {
        if (reaches_cycle(&seen, &unifier->work, rs_cell_binding(trail[i].cell)))
            culprit = trail[i].cell;
    }
    unifier->work.used = 0;
    rs_visited_clear(&seen.visited);
    TELL(RS_FINE_CYCLE_CHECK, .cell = culprit, .ok = culprit == NULL);
    return culprit == NULL;
}

TWICE bool unify_structure(RsUnifier *unifier, RsBound left, RsBound right, bool watched)
{
    RsTrailMark mark = rs_trail_level(unifier);
    bool followed = dereference(unifier, &left, watched);
    followed |= dereference(unifier, &right, watched);
    bool ok;
    if (needs_walk(left, right)) {
        ok = watched ? walk(unifier, (RsWork){left, right}, followed, true)
                     : walk_unwatched(unifier, left, right, followed);
    } else {
        TELL(RS_FINE_CHEAP, left, right);
        ok = unify_at_once(unifier, left, right, watched);
    }
    if (G_UNLIKELY(unifier->occurs == RS_OCCURS_DEFERRED) && ok && rs_trail_level(unifier) > mark)
        ok = check_for_cycles(unifier, mark, watched);
    return ok;
}

bool rs_unify_structure(RsUnifier *unifier, RsBound left, RsBound right)
{
    return unify_structure(unifier, left, right, false);
}

static inline bool settle_constraints(RsUnifier *unifier, bool ok)
{
    if (G_UNLIKELY(unifier->awake.used > 0)) {
        ok = ok && rs_constraints_propagate(unifier);
        unifier->awake.used = 0;
    }
    return ok;
}

G_NO_INLINE static bool unify_watched(RsUnifier *unifier, RsBound left, RsBound right)
{
    RS_OBSERVE(unifier, RS_FINE_BEGIN, left, right);
    bool ok = settle_constraints(unifier, unify_structure(unifier, left, right, true));
    RS_OBSERVE(unifier, RS_FINE_END, left, right, .ok = ok);
    return ok;
}

bool rs_unify(RsUnifier *unifier, RsBound left, RsBound right)
{
    if (G_UNLIKELY(unifier->observer != NULL))
        return unify_watched(unifier, left, right);
    return settle_constraints(unifier, unify_structure(unifier, left, right, false));
}
