#include "net/memory.h"

static size_t bucket_width(const RsMemory *memory)
{
    return memory->is_right ? 2 : 1;
}

void rs_memory_init(RsMemory *memory, bool is_right, uint32_t n_keys)
{
    memory->is_right = is_right;
    memory->n_keys = n_keys;
    memory->buckets = g_new0(RsHandle, bucket_width(memory));
}

void rs_memory_clear(RsMemory *memory)
{
    g_clear_pointer(&memory->buckets, g_free);
    g_clear_pointer(&memory->consumers, g_free);
}

/* Links a bucket's tokens into the new table from the oldest on, which keeps their order. */
static void move_bucket(RsMemory *memory, const RsPool *pool, RsHandle handle)
{
    if (memory->is_right) {
        while (handle != 0) {
            RsHandle next = rs_token(pool, handle)->chain.next;
            rs_right_link(memory, pool, handle);
            handle = next;
        }
        return;
    }
    while (handle != 0 && rs_token(pool, handle)->chain.next != 0)
        handle = rs_token(pool, handle)->chain.next;
    while (handle != 0) {
        RsHandle previous = rs_token(pool, handle)->chain.previous;
        rs_left_link(memory, pool, handle);
        handle = previous;
    }
}

void rs_memory_note_peak(RsMemory *memory, const RsPool *pool)
{
    memory->peak = memory->count;
    if (memory->n_keys == 0 || memory->count <= memory->mask)
        return;

    size_t n_old = (size_t)memory->mask + 1;
    g_autofree RsHandle *old = memory->buckets;
    memory->mask = (uint32_t)(n_old * 4 - 1);
    memory->buckets = g_new0(RsHandle, n_old * 4 * bucket_width(memory));
    for (size_t i = 0; i < n_old; i++)
        move_bucket(memory, pool, old[i * bucket_width(memory)]);
}

static uint64_t newest_time(const RsPool *pool, const RsToken *token)
{
    uint64_t time = 0;
    for (; token != pool->tokens; token = rs_token(pool, token->parent)) {
        if (token->fact)
            time = MAX(time, token->fact->time);
    }
    return time;
}

static int compare_ages(gconstpointer a, gconstpointer b, gpointer pool)
{
    RsHandle first = *(const RsHandle *)a;
    RsHandle second = *(const RsHandle *)b;
    uint64_t first_time = newest_time(pool, rs_token(pool, first));
    uint64_t second_time = newest_time(pool, rs_token(pool, second));
    if (first_time != second_time)
        return first_time < second_time ? -1 : 1;
    return (first > second) - (first < second);
}

GArray *rs_memory_tokens(const RsMemory *memory, const RsPool *pool)
{
    GArray *tokens = g_array_sized_new(FALSE, FALSE, sizeof(RsHandle), memory->count);
    g_array_set_size(tokens, memory->count);
    uint32_t n = 0;
    for (size_t i = 0; n < memory->count; i++) {
        RsHandle handle = memory->buckets[i * bucket_width(memory)];
        for (; handle != 0; handle = rs_token(pool, handle)->chain.next, n++)
            g_array_index(tokens, RsHandle, memory->is_right ? n : memory->count - 1 - n) = handle;
    }
    if (memory->n_keys > 0)
        g_array_sort_with_data(tokens, compare_ages, (gpointer)pool);
    return tokens;
}
