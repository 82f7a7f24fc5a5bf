/* The unifier's memory: frames of cells, and the trail (paper, section 3.1.1). */
#include "term/heap-private.h"
#include "term/unifier-private.h"

enum {
    BLOCK_CELLS = 256
};

static RsFrameBlock *insert_block(RsFrameBlock *older, size_t capacity)
{
    RsFrameBlock *block = g_malloc(sizeof *block + capacity * sizeof(RsCell));
    *block = (RsFrameBlock){older, older ? older->newer : NULL, 0, capacity};
    if (block->newer)
        block->newer->older = block;
    if (older)
        older->newer = block;
    return block;
}

static void mark_roots(RsHeap *heap, void *data)
{
    const RsUnifier *unifier = data;
    rs_heap_mark(heap, unifier->last_names);
    for (const RsFrameBlock *block = unifier->frames; block; block = block->older) {
        for (size_t i = 0; i < block->used; i++) {
            rs_heap_mark(heap, block->cells[i].value);
            rs_heap_mark(heap, block->cells[i].name);
        }
    }
    const RsTrailEntry *trail = RS_SCRATCH_ITEMS(&unifier->trail, RsTrailEntry);
    for (size_t i = 0; i < rs_trail_level(unifier); i++) {
        rs_heap_mark(heap, rs_value(trail[i].cell));
        rs_heap_mark(heap, trail[i].constraints);
    }
    for (size_t i = 0; i < RS_SCRATCH_LENGTH(&unifier->goals, RsWoken); i++)
        rs_heap_mark(heap, RS_SCRATCH_ITEMS(&unifier->goals, RsWoken)[i].value);
}

static void each_stack(RsUnifier *unifier, void (*apply)(RsScratchStack *))
{
    apply(&unifier->trail);
    apply(&unifier->work);
    apply(&unifier->path);
    apply(&unifier->awake);
    apply(&unifier->goals);
}

RsUnifier *rs_unifier_new(RsHeap *heap, RsOccurs occurs)
{
    RsUnifier *unifier = g_new0(RsUnifier, 1);
    unifier->heap = heap;
    unifier->occurs = occurs;
    unifier->frames = insert_block(NULL, BLOCK_CELLS);
    each_stack(unifier, rs_scratch_init);
    rs_heap_add_roots(heap, mark_roots, unifier);
    return unifier;
}

void rs_unifier_free(RsUnifier *unifier)
{
    if (!unifier)
        return;
    rs_heap_remove_roots(unifier->heap, mark_roots, unifier);
    RsFrameBlock *block = unifier->frames;
    while (block->older)
        block = block->older;
    while (block) {
        RsFrameBlock *newer = block->newer;
        g_free(block);
        block = newer;
    }
    each_stack(unifier, rs_scratch_clear);
    g_free(unifier);
}

const RsUnifierCounts *rs_unifier_counts(const RsUnifier *unifier)
{
    return &unifier->counts;
}

void rs_unifier_observe(RsUnifier *unifier, RsObserver observer, void *data)
{
    unifier->observer = observer;
    unifier->observer_data = data;
}

void rs_unifier_tell(const RsUnifier *unifier, RsFineEvent event)
{
    event.position.indices = RS_SCRATCH_ITEMS(&unifier->path, uint32_t);
    event.position.depth = RS_SCRATCH_LENGTH(&unifier->path, uint32_t);
    event.work = RS_SCRATCH_ITEMS(&unifier->work, RsWork);
    event.n_work = RS_SCRATCH_LENGTH(&unifier->work, RsWork);
    event.trail = RS_SCRATCH_ITEMS(&unifier->trail, RsTrailEntry);
    event.n_trail = rs_trail_level(unifier);
    unifier->observer(&event, unifier->observer_data);
}

RsCell *rs_frame_push(RsUnifier *unifier, uint32_t n_variables, RsValue names)
{
    RsFrameBlock *block = unifier->frames;
    if (G_UNLIKELY(block->used + n_variables > block->capacity)) {
        bool fits = block->newer && block->newer->capacity >= n_variables;
        block = fits ? block->newer : insert_block(block, MAX(BLOCK_CELLS, n_variables));
        block->used = 0;
        unifier->frames = block;
    }
    RsCell *frame = &block->cells[block->used];
    block->used += n_variables;
    for (uint32_t i = 0; i < n_variables; i++) {
        frame[i].object = (RsObject){.kind = RS_KIND_CELL, .flags = RS_OBJECT_IN_FRAME};
        rs_cell_init(unifier->heap, &frame[i], rs_variable_name(names, i));
    }
    RS_OBSERVE(unifier, RS_FINE_FRAME, .cell = frame, .count = n_variables);
    return frame;
}

void rs_frame_pop(RsUnifier *unifier, RsCell *frame)
{
    RsFrameBlock *block = unifier->frames;
    while (G_UNLIKELY((uintptr_t)frame - (uintptr_t)block->cells > block->capacity * sizeof *frame))
        block = block->older;
    block->used = frame - block->cells;
    unifier->frames = block;
}

RsTrailMark rs_trail_mark(RsUnifier *unifier)
{
    RS_OBSERVE(unifier, RS_FINE_MARK, .count = rs_trail_level(unifier));
    return rs_trail_level(unifier);
}

void rs_trail_unwind(RsUnifier *unifier, RsTrailMark mark)
{
    while (rs_trail_level(unifier) > mark) {
        RsTrailEntry entry = RS_SCRATCH_POP(&unifier->trail, RsTrailEntry);
        bool was_bound = rs_cell_is_bound(entry.cell);
        entry.cell->value = rs_value(entry.cell);
        entry.cell->frame = NULL;
        entry.cell->constraints = entry.constraints;
        RS_OBSERVE(unifier, RS_FINE_UNWIND, .cell = entry.cell, .ok = was_bound);
    }
    while (G_UNLIKELY(unifier->goals.used > 0) &&
           RS_SCRATCH_TOP(&unifier->goals, RsWoken)->level > mark)
        unifier->goals.used -= sizeof(RsWoken);
}
