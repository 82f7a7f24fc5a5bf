#include "net/memory.h"

static size_t bucket_width(const RsMemory *memory)
{
    return memory->is_right ? 2 : 1;
}

void rs_memory_clear(RsMemory *memory)
{
    g_clear_pointer(&memory->entries, g_free);
    g_clear_pointer(&memory->facts, g_free);
    g_clear_pointer(&memory->buckets, g_free);
    g_clear_pointer(&memory->consumers, g_free);
    memory->capacity = memory->n_buckets = 0;
}

static void close_gaps(RsMemory *memory, const RsPool *pool)
{
    uint32_t last = 0;
    for (uint32_t at = 1; at <= memory->last; at++) {
        RsHandle token = memory->entries[at].token;
        if (token == 0 || ++last == at)
            continue;
        memory->entries[last] = memory->entries[at];
        if (memory->is_right)
            memory->facts[last] = memory->facts[at];
        rs_token(pool, token)->entry = last;
    }
    memory->last = last;
    memory->chained = 0;
}

void rs_memory_make_room(RsMemory *memory, const RsPool *pool)
{
    if (memory->count < memory->last / 2) {
        close_gaps(memory, pool);
        return;
    }
    memory->capacity = 2 * memory->capacity + 7;
    memory->entries = g_renew(RsEntry, memory->entries, (size_t)memory->capacity + 1);
    if (memory->is_right)
        memory->facts = g_renew(const RsFact *, memory->facts, (size_t)memory->capacity + 1);
}

/* The table is sized for the tokens there are now, so a memory that was once big stays cheap. */
static void empty_table(RsMemory *memory)
{
    uint32_t bits = memory->n_keys == 0 ? 1 : g_bit_storage(memory->count) + 1;
    uint32_t n_buckets = 1U << bits;
    if (n_buckets > memory->n_buckets) {
        g_free(memory->buckets);
        memory->buckets = g_new(uint32_t, n_buckets * bucket_width(memory));
        memory->n_buckets = n_buckets;
    }
    memset(memory->buckets, 0, n_buckets * bucket_width(memory) * sizeof(uint32_t));
    memory->shift = 64 - bits;
    memory->chained = 0;
}

void rs_memory_chain(RsMemory *memory)
{
    if (memory->chained == 0 || (memory->n_keys != 0 && memory->count >> (64 - memory->shift) != 0))
        empty_table(memory);
    RsEntry *entries = memory->entries;
    for (uint32_t at = memory->chained + 1; at <= memory->last; at++) {
        if (entries[at].token == 0)
            continue;
        size_t bucket = entries[at].hash >> memory->shift;
        if (memory->is_right) {
            uint32_t *ends = &memory->buckets[2 * bucket];
            entries[at].next = 0;
            *(ends[1] ? &entries[ends[1]].next : &ends[0]) = at;
            ends[1] = at;
        } else {
            entries[at].next = memory->buckets[bucket];
            memory->buckets[bucket] = at;
        }
    }
    memory->chained = memory->last;
}

GArray *rs_memory_tokens(const RsMemory *memory)
{
    GArray *tokens = g_array_sized_new(FALSE, FALSE, sizeof(RsHandle), memory->count);
    for (uint32_t at = 1; at <= memory->last; at++) {
        if (memory->entries[at].token != 0)
            g_array_append_val(tokens, memory->entries[at].token);
    }
    return tokens;
}
