/* Between stored terms and those that running code holds (paper, section 3.1.3). */
#include "term/compare.h"
#include "term/heap-private.h"
#include "term/unifier-private.h"

/* A compound whose parts are being copied out. Their copies collect on the stack of results. */
typedef struct {
    RsBound term;
    uint32_t next;
    bool recorded;
} Open;

typedef struct {
    RsUnifier *unifier;
    RsScratchStack open;
    RsScratchStack results;
    /* The unbound cells met so far. Each has its number, plus 1, as its hash. */
    RsScratchStack cells;
    RsWalk copies;
} CopyOut;

/* In the table of copies while a compound is open. No copy of a compound is an immediate. */
#define UNFINISHED RS_VOID

static RsValue number_variable(CopyOut *copy, RsCell *cell)
{
    if (cell->object.hash == 0) {
        RS_SCRATCH_PUSH(&copy->cells, RsValue, rs_value(cell));
        cell->object.hash = RS_SCRATCH_LENGTH(&copy->cells, RsValue);
    }
    return rs_variable(cell->object.hash - 1);
}

static inline bool needs_walk(RsBound term)
{
    return rs_is_compound(term.value) && !rs_is_stored_ground(term.value);
}

/* Takes a dereferenced term that needs no walk. */
static inline RsCopyResult copy_leaf(CopyOut *copy, RsBound term, RsValue *stored)
{
    bool is_cell = rs_is_cell(term.value);
    if (G_UNLIKELY(is_cell && rs_cell(term.value)->constraints != RS_NONE))
        return RS_COPY_CONSTRAINED;
    *stored = is_cell ? number_variable(copy, rs_cell(term.value)) : term.value;
    copy->unifier->counts.cells_copied++;
    return RS_COPY_DONE;
}

/* Pushes the copy of a term if that needs no walk, and else opens the term. */
static inline RsCopyResult begin_term(CopyOut *copy, RsBound term)
{
    term = rs_dereference(term);
    if (!needs_walk(term))
        return copy_leaf(copy, term, rs_scratch_extend(&copy->results, sizeof(RsValue)));
    uint64_t unrecorded = RS_NONE;
    bool recorded = rs_walk_remembers(&copy->copies, term);
    uint64_t *known = recorded ? rs_visited_term(&copy->copies.visited, term) : &unrecorded;
    if (*known == UNFINISHED)
        return RS_COPY_CYCLIC;
    if (*known == RS_NONE) {
        *known = UNFINISHED;
        RS_SCRATCH_PUSH(&copy->open, Open, term, 0, recorded);
    } else {
        copy->unifier->counts.cells_copied++;
        RS_SCRATCH_PUSH(&copy->results, RsValue, *known);
    }
    return RS_COPY_DONE;
}

static void finish_compound(CopyOut *copy)
{
    RsHeap *heap = copy->unifier->heap;
    Open open = RS_SCRATCH_POP(&copy->open, Open);
    const RsValue *parts = rs_scratch_shrink(&copy->results, open.next * sizeof(RsValue));
    RsKind kind = rs_object(open.term.value)->kind;
    RsValue stored = kind == RS_KIND_VECTOR ? rs_stored_vector(heap, parts, open.next)
                     : kind == RS_KIND_CONS ? rs_stored_cons(heap, parts[0], parts[1])
                                            : rs_stored_predication(heap, parts[0], parts[1]);
    if (open.recorded)
        *rs_visited_term(&copy->copies.visited, open.term) = stored;
    copy->unifier->counts.cells_copied++;
    RS_SCRATCH_PUSH(&copy->results, RsValue, stored);
}

G_NO_INLINE static RsCopyResult walk(CopyOut *copy, RsBound term, RsValue *stored)
{
    RsCopyResult result = begin_term(copy, term);
    while (result == RS_COPY_DONE && copy->open.used > 0) {
        Open *open = RS_SCRATCH_TOP(&copy->open, Open);
        if (open->next < rs_n_parts(open->term.value))
            result = begin_term(copy, rs_part(open->term, open->next++));
        else
            finish_compound(copy);
    }
    if (result == RS_COPY_DONE)
        *stored = RS_SCRATCH_POP(&copy->results, RsValue);
    return result;
}

static inline RsCopyResult unified_value(CopyOut *copy, RsBound term, RsValue *stored)
{
    term = rs_dereference(term);
    return needs_walk(term) ? walk(copy, term, stored) : copy_leaf(copy, term, stored);
}

/* Takes the numbers off the cells again, and gathers their names, which are mostly those of the
 * copy before. */
static RsVariables release_variables(CopyOut *copy)
{
    RsUnifier *unifier = copy->unifier;
    RsValue *items = RS_SCRATCH_ITEMS(&copy->cells, RsValue);
    uint32_t n = RS_SCRATCH_LENGTH(&copy->cells, RsValue);
    if (n == 0)
        return (RsVariables){0, RS_NONE};
    bool same = unifier->last_names != RS_NONE && rs_vector(unifier->last_names)->length == n;
    for (uint32_t i = 0; i < n; i++) {
        rs_cell(items[i])->object.hash = 0;
        items[i] = rs_cell(items[i])->name;
        same = same && items[i] == rs_vector(unifier->last_names)->items[i];
    }
    if (!same)
        unifier->last_names = rs_stored_vector(unifier->heap, items, n);
    return (RsVariables){n, unifier->last_names};
}

RsCopyResult rs_unified_values(RsUnifier *unifier, const RsBound *terms, size_t n, RsValue *stored,
                               RsVariables *variables)
{
    CopyOut copy;
    copy.unifier = unifier;
    copy.copies = (RsWalk){0};
    rs_scratch_init(&copy.open);
    rs_scratch_init(&copy.results);
    rs_scratch_init(&copy.cells);

    RsCopyResult result = RS_COPY_DONE;
    for (size_t i = 0; i < n && result == RS_COPY_DONE; i++)
        result = unified_value(&copy, terms[i], &stored[i]);
    RsVariables found = release_variables(&copy);
    if (variables)
        *variables = found;
    for (size_t i = 0; unifier->observer && result == RS_COPY_DONE && i < n; i++)
        RS_OBSERVE(unifier, RS_FINE_COPY_OUT, terms[i], rs_loose(stored[i]), .names = found.names,
                   .count = i);

    rs_visited_clear(&copy.copies.visited);
    rs_scratch_clear(&copy.open);
    rs_scratch_clear(&copy.results);
    rs_scratch_clear(&copy.cells);
    return result;
}

/* A place in a loose copy, and the term that belongs there. */
typedef struct {
    RsValue *place;
    RsBound term;
} Hole;

typedef struct {
    RsHeap *heap;
    RsUnifier *unifier;   /* when substituting */
    const RsValue *cells; /* when instantiating */
    uint32_t n_cells;
} Loosening;

static RsValue loosen_leaf(const Loosening *how, RsValue value)
{
    if (rs_is_variable(value) && rs_immediate_value(value) < how->n_cells)
        return how->cells[rs_immediate_value(value)];
    if (!how->unifier || !rs_is_cell(value) || !(rs_object(value)->flags & RS_OBJECT_IN_FRAME))
        return value;
    RsCell *cell = rs_cell(value);
    cell->value = rs_cell_new(how->heap, cell->name);
    rs_cell(cell->value)->age = cell->age;
    rs_trail_push(how->unifier, cell);
    return cell->value;
}

static RsValue empty_compound(RsHeap *heap, RsValue like)
{
    if (rs_kind(like) == RS_KIND_VECTOR)
        return rs_vector_new(heap, NULL, rs_n_parts(like));
    return (rs_is_cons(like) ? rs_cons : rs_predication)(heap, RS_NIL, RS_NIL);
}

/* A compound is made before its parts, so that a cycle can be tied. Stored ground parts are shared.
 */
static RsValue loosen(const Loosening *how, RsBound root)
{
    RsScratchStack holes;
    rs_scratch_init(&holes);
    RsWalk copies = {0};
    RsValue result = RS_NONE;
    RS_SCRATCH_PUSH(&holes, Hole, &result, root);
    while (holes.used > 0) {
        Hole hole = RS_SCRATCH_POP(&holes, Hole);
        RsBound term = rs_dereference(hole.term);
        if (!needs_walk(term)) {
            *hole.place = loosen_leaf(how, term.value);
            continue;
        }
        uint64_t unrecorded = RS_NONE;
        bool recorded = rs_walk_remembers(&copies, term) || term.value != hole.term.value;
        uint64_t *copy = recorded ? rs_visited_term(&copies.visited, term) : &unrecorded;
        if (*copy == RS_NONE) {
            *copy = empty_compound(how->heap, term.value);
            for (uint32_t i = rs_n_parts(term.value); i-- > 0;)
                RS_SCRATCH_PUSH(&holes, Hole, &rs_parts(*copy)[i], rs_part(term, i));
        }
        *hole.place = *copy;
    }
    rs_visited_clear(&copies.visited);
    rs_scratch_clear(&holes);
    return result;
}

void rs_instantiate(RsHeap *heap, const RsValue *stored, size_t n, RsVariables variables,
                    RsValue *loose)
{
    RsScratchStack cells;
    rs_scratch_init(&cells);
    for (uint32_t i = 0; i < variables.n_variables; i++)
        RS_SCRATCH_PUSH(&cells, RsValue, rs_cell_new(heap, rs_variable_name(variables.names, i)));
    const Loosening how = {heap, NULL, RS_SCRATCH_ITEMS(&cells, RsValue), variables.n_variables};
    for (size_t i = 0; i < n; i++) {
        bool holds_variables = rs_is_compound(stored[i]) && rs_is_open(stored[i]);
        loose[i] =
            holds_variables ? loosen(&how, rs_loose(stored[i])) : loosen_leaf(&how, stored[i]);
    }
    rs_scratch_clear(&cells);
}

static bool needs_replacing(RsCell *cell, void *data)
{
    return rs_cell_is_bound(cell) || (cell->object.flags & RS_OBJECT_IN_FRAME);
}

RsValue rs_substitute(RsUnifier *unifier, RsBound term)
{
    RsBound top = rs_dereference(term);
    if (rs_is_stored_ground(top.value) || !rs_find_cell(top, needs_replacing, NULL))
        return top.value;
    return loosen(&(Loosening){unifier->heap, unifier}, term);
}
