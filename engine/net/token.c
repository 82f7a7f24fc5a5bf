#include "net/token.h"

#include "term/address-space.h"
#include "term/huge-page.h"

#include <sys/mman.h>

/* The last byte is for the free bits and their stack. */
#define BYTES_PER_TOKEN (sizeof(RsToken) + sizeof(RsValue) + sizeof(RsStep) + 1)
#define MAX_TOKENS ((size_t)1 << 26)
#define MIN_TOKENS ((size_t)1 << 17)
/* Below this, huge pages would cost a small program more memory than they save time. */
#define SMALL_PAGE_BYTES ((size_t)512 << 10)

/* Under a cap on address space, the pool takes no more than a fifth of it. */
static size_t wanted_capacity(void)
{
    size_t fitting = rs_address_space_left() / 5 / BYTES_PER_TOKEN;
    return CLAMP(fitting - fitting % MIN_TOKENS, MIN_TOKENS, MAX_TOKENS);
}

/* The first huge page is to begin where the small ones end. */
static char *map_tokens(size_t capacity)
{
    return rs_map_aligned(capacity * BYTES_PER_TOKEN, SMALL_PAGE_BYTES, MAP_NORESERVE);
}

void rs_pool_init(RsPool *pool, RsHeap *heap)
{
    size_t capacity = wanted_capacity();
    char *range;
    while ((range = map_tokens(capacity)) == NULL) {
        capacity /= 2;
        if (capacity < MIN_TOKENS)
            g_error("no address space is left for tokens");
    }
    madvise(range + SMALL_PAGE_BYTES, capacity * sizeof(RsToken) - SMALL_PAGE_BYTES, MADV_HUGEPAGE);

    *pool = (RsPool){.heap = heap, .used = 1, .capacity = (uint32_t)capacity};
    pool->tokens = (RsToken *)(void *)range;
    pool->extras = (RsValue *)(void *)(pool->tokens + capacity);
    pool->steps = (RsStep *)(void *)(pool->extras + capacity);
    madvise((char *)pool->extras + SMALL_PAGE_BYTES, capacity * sizeof(RsValue) - SMALL_PAGE_BYTES,
            MADV_HUGEPAGE);
    pool->free_bits = (uint64_t *)(void *)(pool->steps + capacity);
    pool->free_words = (uint32_t *)(void *)(pool->free_bits + capacity / 64);
}

void rs_pool_clear(RsPool *pool)
{
    munmap(pool->tokens, pool->capacity * BYTES_PER_TOKEN);
}

void rs_pool_mark(const RsPool *pool)
{
    for (uint32_t i = 0; i < pool->extras_used; i++) {
        if (pool->extras[i] != RS_NONE)
            rs_heap_mark(pool->heap, pool->extras[i]);
    }
}
