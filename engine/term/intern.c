/* Atoms and stored compounds. Each content is made once, so equality is a comparison of words. */
#include "term/heap-private.h"

#include "term/position.h"

enum {
    FIRST_CAPACITY = 1024
};

/* A content to look for: the bytes that an object of this kind has at `offset`. */
typedef struct {
    RsKind kind;
    uint32_t hash;
    size_t offset;
    const void *bytes;
    size_t size;
    uint32_t length; /* of a text or a vector */
} Content;

static void reserve(RsInterned *table, size_t capacity)
{
    table->hashes = g_new0(uint32_t, capacity);
    table->objects = g_new(RsObject *, capacity);
    table->mask = capacity - 1;
}

void rs_interned_init(RsInterned *table)
{
    reserve(table, FIRST_CAPACITY);
}

void rs_interned_clear(RsInterned *table)
{
    g_free(table->hashes);
    g_free(table->objects);
}

static void place(RsInterned *table, uint32_t hash, RsObject *object)
{
    size_t i = hash & table->mask;
    while (table->hashes[i] != 0)
        i = (i + 1) & table->mask;
    table->hashes[i] = hash;
    table->objects[i] = object;
}

static void grow(RsInterned *table)
{
    RsInterned old = *table;
    reserve(table, (old.mask + 1) * 2);
    for (size_t i = 0; i <= old.mask; i++) {
        if (old.hashes[i] != 0)
            place(table, old.hashes[i], old.objects[i]);
    }
    rs_interned_clear(&old);
}

/* Later entries move back into the gap, so the table needs no tombstones. */
void rs_interned_remove(RsInterned *table, const RsObject *object)
{
    size_t mask = table->mask;
    size_t gap = object->hash & mask;
    while (table->objects[gap] != object)
        gap = (gap + 1) & mask;
    for (size_t i = (gap + 1) & mask; table->hashes[i] != 0; i = (i + 1) & mask) {
        if (((i - table->hashes[i]) & mask) >= ((i - gap) & mask)) {
            table->hashes[gap] = table->hashes[i];
            table->objects[gap] = table->objects[i];
            gap = i;
        }
    }
    table->hashes[gap] = 0;
    table->length--;
}

static inline bool is_text(RsKind kind)
{
    return kind >= RS_KIND_SYMBOL && kind <= RS_KIND_INSTANCE_NAME;
}

G_STATIC_ASSERT(offsetof(RsText, length) == offsetof(RsVector, length));

static inline bool has_content(const RsObject *object, const Content *content)
{
    if (object->kind != content->kind)
        return false;
    if ((is_text(content->kind) || content->kind == RS_KIND_VECTOR) &&
        ((const RsText *)object)->length != content->length)
        return false;
    return content->size == 0 ||
           memcmp((const char *)object + content->offset, content->bytes, content->size) == 0;
}

static RsValue add(RsHeap *heap, const Content *content)
{
    bool text = is_text(content->kind);
    RsObject *object =
        rs_heap_allocate(heap, content->kind, content->offset + content->size + text);
    object->hash = content->hash;
    object->flags = RS_OBJECT_STORED;
    if (content->size > 0)
        memcpy((char *)object + content->offset, content->bytes, content->size);
    if (text) {
        ((RsText *)object)->length = content->length;
        ((RsText *)object)->text[content->length] = '\0';
    } else if (content->kind == RS_KIND_VECTOR) {
        ((RsVector *)object)->length = content->length;
    }
    RsValue value = rs_value(object);
    for (uint32_t i = rs_is_compound(value) ? rs_n_parts(value) : 0; i-- > 0;) {
        if (rs_is_open(rs_parts(value)[i]))
            object->flags |= RS_OBJECT_OPEN;
    }
    RsInterned *table = &heap->interned;
    if (G_UNLIKELY(++table->length * 3 > table->mask * 2))
        grow(table);
    place(table, content->hash, object);
    return value;
}

G_ALWAYS_INLINE static inline RsValue intern(RsHeap *heap, const Content *content)
{
    const RsInterned *table = &heap->interned;
    for (size_t i = content->hash & table->mask; table->hashes[i] != 0; i = (i + 1) & table->mask) {
        if (table->hashes[i] == content->hash && has_content(table->objects[i], content))
            return rs_value(table->objects[i]);
    }
    return add(heap, content);
}

static inline uint32_t finish_hash(uint64_t hash)
{
    uint32_t high = rs_hash_mix(0, hash) >> 32;
    return high != 0 ? high : 1;
}

static RsValue intern_number(RsHeap *heap, RsKind kind, uint64_t bits, int64_t denominator)
{
    const uint64_t words[] = {bits, denominator};
    uint32_t hash = finish_hash(rs_hash_mix(rs_hash_mix(kind, bits), denominator));
    return intern(heap, &(Content){kind, hash, offsetof(RsNumber, integer), words, sizeof words});
}

RsValue rs_boxed_integer(RsHeap *heap, int64_t integer)
{
    return intern_number(heap, RS_KIND_INTEGER, integer, 1);
}

RsValue rs_boxed_float(RsHeap *heap, double real)
{
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    return intern_number(heap, RS_KIND_FLOAT, bits, 1);
}

RsValue rs_ratio(RsHeap *heap, int64_t numerator, int64_t denominator)
{
    int64_t divisor = denominator;
    for (int64_t rest = numerator % denominator; rest != 0;) {
        int64_t next = divisor % rest;
        divisor = ABS(rest);
        rest = next;
    }
    if (divisor == denominator)
        return rs_integer(heap, numerator / divisor);
    return intern_number(heap, RS_KIND_RATIO, numerator / divisor, denominator / divisor);
}

static RsValue intern_text(RsHeap *heap, RsKind kind, const char *text, gssize length)
{
    size_t size = length < 0 ? strlen(text) : (size_t)length;
    uint64_t hash = rs_hash_mix(kind, size);
    for (size_t i = 0; i < size; i += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, text + i, MIN(sizeof word, size - i));
        hash = rs_hash_mix(hash, word);
    }
    return intern(heap,
                  &(Content){kind, finish_hash(hash), offsetof(RsText, text), text, size, size});
}

RsValue rs_symbol(RsHeap *heap, const char *text, gssize length)
{
    return intern_text(heap, RS_KIND_SYMBOL, text, length);
}

RsValue rs_string(RsHeap *heap, const char *text, gssize length)
{
    return intern_text(heap, RS_KIND_STRING, text, length);
}

RsValue rs_instance_name(RsHeap *heap, const char *text, gssize length)
{
    return intern_text(heap, RS_KIND_INSTANCE_NAME, text, length);
}

G_ALWAYS_INLINE static inline RsValue intern_compound(RsHeap *heap, RsKind kind, size_t offset,
                                                      const RsValue *parts, size_t n)
{
    uint64_t hash = kind;
    for (size_t i = 0; i < n; i++)
        hash = rs_hash_mix(hash, rs_is_object(parts[i]) ? rs_object(parts[i])->hash : parts[i]);
    return intern(heap, &(Content){kind, finish_hash(hash), offset, parts, n * sizeof *parts, n});
}

RsValue rs_stored_cons(RsHeap *heap, RsValue car, RsValue cdr)
{
    return intern_compound(heap, RS_KIND_CONS, offsetof(RsCons, parts), (RsValue[]){car, cdr}, 2);
}

RsValue rs_stored_predication(RsHeap *heap, RsValue name, RsValue arguments)
{
    return intern_compound(heap, RS_KIND_PREDICATION, offsetof(RsCons, parts),
                           (RsValue[]){name, arguments}, 2);
}

RsValue rs_stored_list(RsHeap *heap, const RsValue *items, size_t length, RsValue tail)
{
    while (length > 0)
        tail = rs_stored_cons(heap, items[--length], tail);
    return tail;
}

RsValue rs_stored_vector(RsHeap *heap, const RsValue *items, size_t length)
{
    return intern_compound(heap, RS_KIND_VECTOR, offsetof(RsVector, items), items, length);
}
