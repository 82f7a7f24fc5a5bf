/* Allocation, and a mark-and-sweep collector that never moves an object. */
#include "term/heap-private.h"

#include "term/huge-page.h"
#include "term/position.h"

enum {
    SMALL_BLOCK = 64 << 10,
    N_SMALL_BLOCKS = 8, /* later blocks are huge pages */
    FIRST_BUDGET = 4 << 20,
    LEAST_BUDGET = 1 << 20,
};

typedef struct {
    RsRootsFunc mark;
    void *data;
} Roots;

RsHeap *rs_heap_new(void)
{
    RsHeap *heap = g_new0(RsHeap, 1);
    heap->pace.budget = g_getenv("RETESCOPE_COLLECT_ALWAYS") ? 0 : FIRST_BUDGET;
    heap->blocks = g_ptr_array_new();
    heap->tended = g_ptr_array_new();
    heap->roots = g_array_new(false, false, sizeof(Roots));
    heap->pinned = g_ptr_array_new();
    rs_scratch_init(&heap->gray);
    rs_interned_init(&heap->interned);
    return heap;
}

static void finalize(RsObject *object)
{
    if (object->kind == RS_KIND_OPAQUE && ((RsOpaque *)object)->class->finalize)
        ((RsOpaque *)object)->class->finalize((RsOpaque *)object);
}

/* A large object has size class 0, and its size in the word before it. */
static void release(RsHeap *heap, RsObject *object)
{
    size_t words = object->size_class;
    if (words == 0) {
        size_t *block = (size_t *)object - 1;
        heap->pace.bytes -= *block;
        g_free(block);
        return;
    }
    heap->pace.bytes -= words * sizeof(RsValue);
    memcpy(object, &heap->free_lists[words], sizeof(void *));
    heap->free_lists[words] = object;
}

void rs_heap_free(RsHeap *heap)
{
    if (!heap)
        return;
    for (guint i = heap->tended->len; i-- > 0;)
        finalize(heap->tended->pdata[i]);
    for (guint i = 0; i < heap->tended->len; i++)
        release(heap, heap->tended->pdata[i]);
    rs_interned_clear(&heap->interned);
    for (guint i = 0; i < heap->blocks->len; i++)
        (i < N_SMALL_BLOCKS ? g_free : rs_huge_page_free)(heap->blocks->pdata[i]);
    g_ptr_array_unref(heap->blocks);
    g_ptr_array_unref(heap->pinned);
    g_ptr_array_unref(heap->tended);
    rs_scratch_clear(&heap->gray);
    g_array_unref(heap->roots);
    g_free(heap->objects);
    g_free(heap);
}

size_t rs_heap_size(const RsHeap *heap)
{
    return heap->pace.bytes;
}

static void add_block(RsHeap *heap)
{
    bool huge = heap->blocks->len >= N_SMALL_BLOCKS;
    heap->fresh_size = huge ? RS_HUGE_PAGE : SMALL_BLOCK;
    heap->fresh = huge ? rs_huge_page_new() : g_malloc(SMALL_BLOCK);
    g_ptr_array_add(heap->blocks, heap->fresh);
}

static inline void *take_small(RsHeap *heap, size_t words)
{
    void *memory = heap->free_lists[words];
    if (memory) {
        memcpy(&heap->free_lists[words], memory, sizeof(void *));
        return memory;
    }
    size_t size = words * sizeof(RsValue);
    if (G_UNLIKELY(heap->fresh_size < size))
        add_block(heap);
    memory = heap->fresh;
    heap->fresh += size;
    heap->fresh_size -= size;
    return memory;
}

static inline void *allocate(RsHeap *heap, RsKind kind, size_t size)
{
    size_t words = (size + sizeof(RsValue) - 1) / sizeof(RsValue);
    size = words * sizeof(RsValue);
    RsObject *object;
    if (G_LIKELY(words <= RS_HEAP_SMALL_WORDS)) {
        object = take_small(heap, words);
    } else {
        size_t *block = g_malloc(sizeof(size_t) + size);
        *block = size;
        object = (RsObject *)(block + 1);
        words = 0;
        g_ptr_array_add(heap->tended, object);
    }
    *object = (RsObject){.kind = kind, .size_class = words};
    if (G_UNLIKELY(heap->pace.n_objects == heap->objects_capacity)) {
        heap->objects_capacity = MAX(1024, heap->objects_capacity * 2);
        heap->objects = g_renew(RsObject *, heap->objects, heap->objects_capacity);
    }
    heap->objects[heap->pace.n_objects++] = object;
    heap->pace.bytes += size;
    return object;
}

void *rs_heap_allocate(RsHeap *heap, RsKind kind, size_t size)
{
    return allocate(heap, kind, size);
}

void *rs_opaque_new(RsHeap *heap, const RsClass *class, size_t size)
{
    RsOpaque *opaque = allocate(heap, RS_KIND_OPAQUE, size);
    memset(opaque + 1, 0, size - sizeof *opaque);
    opaque->object.flags = RS_OBJECT_STORED;
    opaque->object.hash = rs_hash_mix(RS_KIND_OPAQUE, heap->serial++) >> 32;
    opaque->class = class;
    if (class->finalize && opaque->object.size_class != 0)
        g_ptr_array_add(heap->tended, opaque);
    return opaque;
}

static inline RsValue new_pair(RsHeap *heap, RsKind kind, RsValue car, RsValue cdr)
{
    RsCons *pair = allocate(heap, kind, sizeof *pair);
    pair->car = car;
    pair->cdr = cdr;
    return rs_value(pair);
}

RsValue rs_cons(RsHeap *heap, RsValue car, RsValue cdr)
{
    return new_pair(heap, RS_KIND_CONS, car, cdr);
}

RsValue rs_predication(RsHeap *heap, RsValue name, RsValue arguments)
{
    return new_pair(heap, RS_KIND_PREDICATION, name, arguments);
}

RsValue rs_list(RsHeap *heap, const RsValue *items, size_t length, RsValue tail)
{
    while (length > 0)
        tail = rs_cons(heap, items[--length], tail);
    return tail;
}

RsValue rs_vector_new(RsHeap *heap, const RsValue *items, size_t length)
{
    RsVector *vector = allocate(heap, RS_KIND_VECTOR, rs_vector_size(length));
    vector->length = length;
    if (items)
        memcpy(vector->items, items, length * sizeof(RsValue));
    else
        memset(vector->items, 0, length * sizeof(RsValue));
    return rs_value(vector);
}

RsValue rs_cell_new(RsHeap *heap, RsValue name)
{
    RsCell *cell = allocate(heap, RS_KIND_CELL, sizeof *cell);
    rs_cell_init(heap, cell, name);
    return rs_value(cell);
}

void rs_heap_add_roots(RsHeap *heap, RsRootsFunc mark_roots, void *data)
{
    Roots roots = {mark_roots, data};
    g_array_append_val(heap->roots, roots);
}

void rs_heap_remove_roots(RsHeap *heap, RsRootsFunc mark_roots, void *data)
{
    for (guint i = heap->roots->len; i-- > 0;) {
        const Roots *roots = &g_array_index(heap->roots, Roots, i);
        if (roots->mark == mark_roots && roots->data == data) {
            g_array_remove_index(heap->roots, i);
            return;
        }
    }
}

RsValue rs_heap_pin(RsHeap *heap, RsValue value)
{
    if (rs_is_object(value) && !(rs_object(value)->flags & RS_OBJECT_PINNED)) {
        rs_object(value)->flags |= RS_OBJECT_PINNED;
        g_ptr_array_add(heap->pinned, rs_object(value));
    }
    return value;
}

static inline void mark(RsHeap *heap, RsValue value)
{
    heap->n_marks++;
    if (!rs_is_object(value))
        return;
    RsObject *object = rs_object(value);
    if (object->flags & (RS_OBJECT_MARKED | RS_OBJECT_IN_FRAME))
        return;
    object->flags |= RS_OBJECT_MARKED;
    if (object->kind >= RS_KIND_CONS)
        RS_SCRATCH_PUSH(&heap->gray, RsValue, value);
}

void rs_heap_mark(RsHeap *heap, RsValue value)
{
    mark(heap, value);
}

static void mark_parts(RsHeap *heap, RsObject *object)
{
    if (object->kind == RS_KIND_OPAQUE) {
        RsOpaque *opaque = (RsOpaque *)object;
        if (opaque->class->mark)
            opaque->class->mark(heap, opaque);
    } else if (object->kind == RS_KIND_CELL) {
        const RsCell *cell = (RsCell *)object;
        rs_heap_mark(heap, cell->value);
        rs_heap_mark(heap, cell->name);
        rs_heap_mark(heap, cell->constraints);
    } else {
        const RsValue *parts = rs_parts(rs_value(object));
        for (uint32_t i = rs_n_parts(rs_value(object)); i-- > 0;)
            mark(heap, parts[i]);
    }
}

static void mark_deeply(RsHeap *heap, const RsObject *object)
{
    mark(heap, rs_value(object));
    while (heap->gray.used > 0)
        mark_parts(heap, rs_object(RS_SCRATCH_POP(&heap->gray, RsValue)));
}

/* Objects older than the scope may be held in C locals, and may have been changed to point at
 * newer ones, so they all count as roots. That is why no write needs a barrier. */
static void mark_all(RsHeap *heap)
{
    for (size_t i = 0; i < heap->pace.scope.first_object; i++)
        mark_deeply(heap, heap->objects[i]);
    for (guint i = 0; i < heap->pinned->len; i++)
        mark_deeply(heap, heap->pinned->pdata[i]);
    for (guint i = 0; i < heap->roots->len; i++) {
        const Roots *roots = &g_array_index(heap->roots, Roots, i);
        roots->mark(heap, roots->data);
        mark_deeply(heap, NULL);
    }
}

static void finalize_unmarked(RsHeap *heap)
{
    guint kept = 0;
    for (guint i = 0; i < heap->tended->len; i++) {
        RsObject *object = heap->tended->pdata[i];
        if (object->flags & RS_OBJECT_MARKED)
            heap->tended->pdata[kept++] = object;
        else
            finalize(object);
    }
    g_ptr_array_set_size(heap->tended, (int)kept);
}

static void sweep(RsHeap *heap)
{
    size_t kept = 0;
    for (size_t i = 0; i < heap->pace.n_objects; i++) {
        RsObject *object = heap->objects[i];
        if (object->flags & RS_OBJECT_MARKED) {
            object->flags &= ~RS_OBJECT_MARKED;
            heap->objects[kept++] = object;
            continue;
        }
        if (object->kind != RS_KIND_OPAQUE && (object->flags & RS_OBJECT_STORED))
            rs_interned_remove(&heap->interned, object);
        release(heap, object);
    }
    heap->pace.n_objects = kept;
}

/* The budget is half the work of the last collection. So allocation pays for collection, and an
 * outer scope that is mostly garbage still comes due, however often inner ones collect. After a
 * collection that frees little the heap is just growing, and is left to grow further. */
void rs_heap_collect_if_due(RsHeap *heap)
{
    RsHeapPace *pace = &heap->pace;
    /* On the way out of nested scopes, each would otherwise collect the same survivors. */
    if (pace->bytes - heap->collected < pace->budget / 2)
        return;
    size_t before = pace->bytes;
    heap->n_marks = 0;
    mark_all(heap);
    finalize_unmarked(heap);
    sweep(heap);
    heap->collected = pace->scope.settled = pace->bytes;
    size_t work = MAX(pace->bytes, heap->n_marks * sizeof(RsValue));
    bool growing = before - pace->bytes < pace->budget / 4;
    if (pace->budget != 0)
        pace->budget = MAX(LEAST_BUDGET, growing ? 2 * work : work / 2);
}

void rs_heap_collect_always(RsHeap *heap)
{
    heap->pace.budget = 0;
}
