/* The heap's insides, shared by its allocator, its collector and its table of interned values. */
#pragma once

#include "term/heap.h"
#include "term/scratch.h"

/* Objects of up to this many words come from free lists. Larger ones come from malloc, as all do
 * under AddressSanitizer, which then reports any use of a freed value. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define RS_HEAP_SANITIZED
#endif
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(RS_HEAP_SANITIZED)
#define RS_HEAP_SMALL_WORDS 1
#else
#define RS_HEAP_SMALL_WORDS 32
#endif

/* Open addressing. The hashes are kept apart so that a probe touches no object in vain. */
typedef struct {
    uint32_t *hashes; /* 0 in an empty slot */
    RsObject **objects;
    size_t mask;
    size_t length;
} RsInterned;

struct RsHeap {
    RsHeapPace pace;
    RsObject **objects; /* in order of making */
    size_t objects_capacity;
    RsInterned interned;
    uint64_t serial; /* the age of the next cell, and the identity of the next opaque value */

    void *free_lists[RS_HEAP_SMALL_WORDS + 1];
    char *fresh;
    size_t fresh_size;
    GPtrArray *blocks;
    GPtrArray
        *tended; /* objects that cannot just go with their block: large, or with a finalizer */

    GArray *roots;
    GPtrArray *pinned;
    RsScratchStack gray; /* marked, with parts still to mark */
    size_t n_marks;      /* the work of the collection in progress */
    size_t collected;    /* bytes in use after the last collection */
};

/* Only the header is filled in. */
void *rs_heap_allocate(RsHeap *heap, RsKind kind, size_t size);

static inline size_t rs_vector_size(size_t length)
{
    return sizeof(RsVector) + length * sizeof(RsValue);
}

static inline void rs_cell_init(RsHeap *heap, RsCell *cell, RsValue name)
{
    cell->value = rs_value(cell);
    cell->frame = NULL;
    cell->age = heap->serial++;
    cell->name = name;
    cell->constraints = RS_NONE;
}

void rs_interned_init(RsInterned *table);
void rs_interned_clear(RsInterned *table);
void rs_interned_remove(RsInterned *table, const RsObject *object);
