/* The heap makes, interns and frees values.
 *
 * Nothing is freed except inside rs_heap_safepoint(), and then only objects made since the
 * innermost rs_heap_enter(). So C code may keep values in locals across any call, with no
 * bookkeeping. Only two kinds of code need to know about collection:
 *  - a loop that may run for ever opens a scope, and offers a safepoint on each turn, when the
 *    values it has made are reachable from roots;
 *  - a C structure that outlives the call that filled it registers roots, or pins its values. */
#pragma once

#include "term/value.h"

RsHeap *rs_heap_new(void);
void rs_heap_free(RsHeap *heap);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsHeap, rs_heap_free)

/* Bytes now in use. */
size_t rs_heap_size(const RsHeap *heap);

/* Atoms. All are interned and flagged as stored. A length of -1 means NUL-terminated. */
RsValue rs_boxed_integer(RsHeap *heap, int64_t integer);
RsValue rs_boxed_float(RsHeap *heap, double real);

static inline RsValue rs_integer(RsHeap *heap, int64_t integer)
{
    if (G_LIKELY(integer >= RS_FIXNUM_MIN && integer <= RS_FIXNUM_MAX))
        return rs_fixnum(integer);
    return rs_boxed_integer(heap, integer);
}

static inline RsValue rs_float(RsHeap *heap, double real)
{
    RsValue flonum = rs_flonum(real);
    return G_LIKELY(flonum != RS_NONE) ? flonum : rs_boxed_float(heap, real);
}

/* In lowest terms, and an integer if that is what it comes to. The denominator is positive. */
RsValue rs_ratio(RsHeap *heap, int64_t numerator, int64_t denominator);
RsValue rs_symbol(RsHeap *heap, const char *text, gssize length);
RsValue rs_string(RsHeap *heap, const char *text, gssize length);
RsValue rs_instance_name(RsHeap *heap, const char *text, gssize length);
/* A zeroed object of `size` bytes that begins with an RsOpaque. It counts as a stored atom. */
void *rs_opaque_new(RsHeap *heap, const RsClass *class, size_t size);

/* Loose compounds. With NULL items, a vector is filled with RS_NONE. */
RsValue rs_cons(RsHeap *heap, RsValue car, RsValue cdr);
RsValue rs_predication(RsHeap *heap, RsValue name, RsValue arguments);
RsValue rs_list(RsHeap *heap, const RsValue *items, size_t length, RsValue tail);
RsValue rs_vector_new(RsHeap *heap, const RsValue *items, size_t length);
RsValue rs_cell_new(RsHeap *heap, RsValue name);

/* Stored compounds, from stored parts. */
RsValue rs_stored_cons(RsHeap *heap, RsValue car, RsValue cdr);
RsValue rs_stored_predication(RsHeap *heap, RsValue name, RsValue arguments);
RsValue rs_stored_list(RsHeap *heap, const RsValue *items, size_t length, RsValue tail);
RsValue rs_stored_vector(RsHeap *heap, const RsValue *items, size_t length);

typedef struct {
    size_t first_object; /* objects before this one, in order of making, are kept */
    size_t settled;      /* bytes in use when the scope began, or after its last collection */
} RsHeapScope;

/* The first member of every heap, shown so that the next three functions can be inline. */
typedef struct {
    RsHeapScope scope;
    size_t n_objects;
    size_t bytes;
    size_t budget; /* how far a scope may grow between collections */
} RsHeapPace;

static inline RsHeapScope rs_heap_enter(RsHeap *heap)
{
    RsHeapPace *pace = (RsHeapPace *)heap;
    RsHeapScope outer = pace->scope;
    pace->scope = (RsHeapScope){pace->n_objects, pace->bytes};
    return outer;
}

static inline void rs_heap_leave(RsHeap *heap, RsHeapScope outer)
{
    ((RsHeapPace *)heap)->scope = outer;
}

void rs_heap_collect_if_due(RsHeap *heap);

/* Collects if enough has been made since the last collection. */
static inline void rs_heap_safepoint(RsHeap *heap)
{
    const RsHeapPace *pace = (const RsHeapPace *)heap;
    if (G_UNLIKELY(pace->bytes - pace->scope.settled >= pace->budget))
        rs_heap_collect_if_due(heap);
}

/* Makes every safepoint collect, so that a missing root shows at once. A new heap starts that way
 * if RETESCOPE_COLLECT_ALWAYS is set in the environment. */
void rs_heap_collect_always(RsHeap *heap);

typedef void (*RsRootsFunc)(RsHeap *heap, void *data);

void rs_heap_add_roots(RsHeap *heap, RsRootsFunc mark_roots, void *data);
void rs_heap_remove_roots(RsHeap *heap, RsRootsFunc mark_roots, void *data);
/* For an RsRootsFunc or a class's mark function. Takes any value, RS_NONE included. */
void rs_heap_mark(RsHeap *heap, RsValue value);
/* Keeps a value for the life of the heap, and returns it. For names and program constants. */
RsValue rs_heap_pin(RsHeap *heap, RsValue value);
