/* A memory holds the tokens at one input of a node, hashed on the values of the shared variables.
 * Within a bucket a left memory has the newest first and a right memory the oldest, which is the
 * order in which each is met. */
#pragma once

#include "net/location.h"

typedef struct RsNetwork RsNetwork;
typedef struct RsMemory RsMemory;

/* Stores a new token and does the node's work on it. */
typedef void (*RsArrive)(RsNetwork *network, RsMemory *memory, RsHandle token);

struct RsMemory {
    RsArrive arrive;
    RsHandle *buckets; /* a first token each; on the right, a first and a last */
    uint32_t mask;
    uint32_t count;
    uint32_t peak;
    uint32_t id;
    bool is_right;
    uint32_t n_keys;
    RsNode *consumer; /* of a left memory */

    /* A right memory serves all joins that want the same key of its tokens. */
    RsNode **consumers; /* newest first */
    uint32_t n_consumers;
    const RsLocation *key;

    RsNode *producer;
    uint32_t level; /* the length of its tokens; 0 for match tokens */
};

/* Keys are hashed by their words, so where a key falls changes from run to run. The order among
 * tokens with one key, which is all that firing order depends on, does not. */
static inline uint64_t rs_key_mix(uint64_t hash, RsValue value)
{
    return (((hash << 26) | (hash >> 38)) ^ value) * 0x9e3779b97f4a7c15;
}

static inline uint32_t rs_key_finish(uint64_t hash)
{
    return (uint32_t)(hash >> 32);
}

void rs_memory_init(RsMemory *memory, bool is_right, uint32_t n_keys);
void rs_memory_clear(RsMemory *memory);
void rs_memory_note_peak(RsMemory *memory, const RsPool *pool);

/* All its tokens, as handles. Their order is the same in every run: oldest first as far as the
 * ages of their facts can tell. */
GArray *rs_memory_tokens(const RsMemory *memory, const RsPool *pool);

static inline RsHandle rs_left_first(const RsMemory *memory, uint32_t hash)
{
    return memory->buckets[hash & memory->mask];
}

static inline RsHandle rs_right_first(const RsMemory *memory, uint32_t hash)
{
    return memory->buckets[2 * (size_t)(hash & memory->mask)];
}

static inline void rs_left_link(RsMemory *memory, const RsPool *pool, RsHandle handle)
{
    RsToken *token = rs_token(pool, handle);
    RsHandle *first = &memory->buckets[token->hash & memory->mask];
    RsHandle next = *first;
    token->chain = (RsTokenLinks){next, 0};
    rs_token(pool, next)->chain.previous = handle;
    *first = handle;
}

static inline void rs_right_link(RsMemory *memory, const RsPool *pool, RsHandle handle)
{
    RsToken *token = rs_token(pool, handle);
    RsHandle *ends = &memory->buckets[2 * (size_t)(token->hash & memory->mask)];
    RsHandle last = ends[1];
    token->chain = (RsTokenLinks){0, last};
    *(last ? &rs_token(pool, last)->chain.next : &ends[0]) = handle;
    ends[1] = handle;
}

static inline void rs_left_insert(RsMemory *memory, const RsPool *pool, RsHandle handle)
{
    rs_left_link(memory, pool, handle);
    if (G_UNLIKELY(++memory->count > memory->peak))
        rs_memory_note_peak(memory, pool);
}

static inline void rs_right_insert(RsMemory *memory, const RsPool *pool, RsHandle handle)
{
    rs_right_link(memory, pool, handle);
    if (G_UNLIKELY(++memory->count > memory->peak))
        rs_memory_note_peak(memory, pool);
}

static inline void rs_left_remove(RsMemory *memory, const RsPool *pool, const RsToken *token)
{
    RsTokenLinks chain = token->chain;
    *(chain.previous ? &rs_token(pool, chain.previous)->chain.next
                     : &memory->buckets[token->hash & memory->mask]) = chain.next;
    rs_token(pool, chain.next)->chain.previous = chain.previous;
    memory->count--;
}

static inline void rs_right_remove(RsMemory *memory, const RsPool *pool, const RsToken *token)
{
    RsTokenLinks chain = token->chain;
    RsHandle *ends = &memory->buckets[2 * (size_t)(token->hash & memory->mask)];
    *(chain.previous ? &rs_token(pool, chain.previous)->chain.next : &ends[0]) = chain.next;
    *(chain.next ? &rs_token(pool, chain.next)->chain.previous : &ends[1]) = chain.previous;
    memory->count--;
}
