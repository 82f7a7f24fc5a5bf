#include "term/compare.h"

#include "term/scratch.h"

enum {
    HASHED_NODES = 32
};

typedef struct {
    RsBound left;
    RsBound right;
} Pair;

static inline bool may_hold_variables(RsValue value)
{
    return rs_is_compound(value) && !rs_is_stored_ground(value);
}

/* Notes that two variables correspond. False if either already corresponds to another. */
static bool rename_variable(RsVisited *table, RsBound left, RsBound right)
{
    const RsBound sides[] = {left, right};
    for (int side = 0; side < 2; side++) {
        uint64_t *partner = rs_visited_pair(table, sides[side], rs_loose(rs_fixnum(side)));
        if (*partner != RS_NONE && *partner != sides[!side].value)
            return false;
        *partner = sides[!side].value;
    }
    return true;
}

static inline bool is_any_variable(RsValue value)
{
    return rs_is_cell(value) || rs_is_variable(value);
}

static bool alike(RsValue left_root, RsValue right_root, bool renaming)
{
    RsScratchStack stack;
    rs_scratch_init(&stack);
    RsVisited visited = {0};
    size_t n_compounds = 0;
    bool same = true;
    RS_SCRATCH_PUSH(&stack, Pair, rs_loose(left_root), rs_loose(right_root));
    while (same && stack.used > 0) {
        Pair pair = RS_SCRATCH_POP(&stack, Pair);
        RsBound left = rs_dereference(pair.left);
        RsBound right = rs_dereference(pair.right);
        if (rs_is_stored_ground(left.value) && rs_is_stored_ground(right.value)) {
            same = left.value == right.value;
        } else if (!renaming && left.value == right.value && left.frame == right.frame) {
            continue;
        } else if (is_any_variable(left.value) && is_any_variable(right.value)) {
            same = renaming && rename_variable(&visited, left, right);
        } else if (!rs_same_shape(left.value, right.value)) {
            same = false;
        } else if (++n_compounds <= RS_WALK_UNRECORDED ||
                   !rs_visited_before(&visited, left, right)) {
            for (uint32_t i = rs_n_parts(left.value); i-- > 0;)
                RS_SCRATCH_PUSH(&stack, Pair, rs_part(left, i), rs_part(right, i));
        }
    }
    rs_visited_clear(&visited);
    rs_scratch_clear(&stack);
    return same;
}

bool rs_equal(RsValue left, RsValue right)
{
    if (left == right || (rs_is_stored_ground(left) && rs_is_stored_ground(right)))
        return left == right;
    return alike(left, right, false);
}

bool rs_variant(RsValue left, RsValue right)
{
    return left == right || alike(left, right, true);
}

/* Takes the first few nodes, breadth first, so that a cycle needs no care. */
uint32_t rs_equal_hash(RsValue value)
{
    RsBound queue[HASHED_NODES] = {rs_loose(value)};
    size_t length = 1;
    uint64_t hash = 0;
    for (size_t next = 0; next < length; next++) {
        RsBound term = rs_dereference(queue[next]);
        if (!rs_is_compound(term.value)) {
            hash = rs_hash_mix(hash, rs_is_cell(term.value) ? rs_cell(term.value)->age
                                                            : rs_stored_hash(term.value));
            continue;
        }
        hash = rs_hash_mix(hash, rs_kind(term.value));
        for (uint32_t i = 0; i < rs_n_parts(term.value) && length < HASHED_NODES; i++)
            queue[length++] = rs_part(term, i);
    }
    return hash >> 32;
}

G_ALWAYS_INLINE static inline bool find_cell(RsBound root, RsCellFunc wanted, void *data)
{
    RsScratchStack stack;
    rs_scratch_init(&stack);
    RsWalk walk = {0};
    bool found = false;
    rs_scratch_push_term(&stack, root);
    while (!found && stack.used > 0) {
        RsBound term = RS_SCRATCH_POP(&stack, RsBound);
        RsCell *cell = rs_cell_of(term);
        if (cell) {
            found = wanted(cell, data);
            if (rs_cell_is_bound(cell))
                rs_scratch_push_term(&stack, rs_cell_binding(cell));
        } else if (may_hold_variables(term.value) &&
                   (!rs_walk_remembers(&walk, term) ||
                    (*rs_visited_term(&walk.visited, term))++ == 0)) {
            for (uint32_t i = rs_n_parts(term.value); i-- > 0;)
                rs_scratch_push_term(&stack, rs_part(term, i));
        }
    }
    rs_visited_clear(&walk.visited);
    rs_scratch_clear(&stack);
    return found;
}

bool rs_find_cell(RsBound term, RsCellFunc wanted, void *data)
{
    return find_cell(term, wanted, data);
}

static bool is_unbound(RsCell *cell, void *data)
{
    return !rs_cell_is_bound(cell);
}

bool rs_is_ground(RsBound term)
{
    return rs_is_stored_ground(term.value) || !rs_find_cell(term, is_unbound, NULL);
}

static bool is_this_cell(RsCell *cell, void *data)
{
    return cell == data;
}

bool rs_occurs(const RsCell *cell, RsBound term)
{
    return find_cell(term, is_this_cell, (void *)cell);
}
