/* A memory holds the tokens at one input of a node, hashed on the values of the shared variables.
 * Among tokens with one key, a left memory gives the newest first and a right memory the oldest.
 *
 * Most tokens come and go without being looked for. So storing one only appends an entry, removing
 * it only blanks that entry, and entries are chained into the hash table when a probe needs them.
 */
#pragma once

#include "net/location.h"

typedef struct RsNetwork RsNetwork;
typedef struct RsMemory RsMemory;

/* Stores a new token and does the node's work on it. */
typedef void (*RsArrive)(RsNetwork *network, RsMemory *memory, RsHandle token);

typedef struct {
    uint64_t hash;
    RsHandle token; /* 0 once it has gone */
    uint32_t next;  /* in its bucket */
} RsEntry;

struct RsMemory {
    RsArrive arrive;
    RsNode *consumer; /* of a left memory */
    RsEntry *entries; /* oldest first, from index 1 */
    uint32_t last;
    uint32_t capacity;
    uint32_t chained; /* the entries up to this one are in the table */
    uint32_t count;
    uint32_t peak;
    uint32_t id;
    uint32_t *buckets; /* a first entry each; on the right, a first and a last */
    uint32_t shift;    /* takes a hash to its bucket */
    uint32_t n_keys;

    /* A right memory serves all joins that want the same key of its tokens. */
    const RsFact **facts; /* beside the entries, so that a scan need not touch the tokens */
    RsNode **consumers;   /* newest first */
    uint32_t n_consumers;
    bool is_right;
    const RsLocation *key;

    RsNode *producer;
    uint32_t level;     /* the length of its tokens; 0 for match tokens */
    uint32_t n_buckets; /* that there is room for */
};

/* Keys are hashed by their words, so where a key falls changes from run to run. The order among
 * tokens with one key, which is all that firing order depends on, does not. No two keys of a single
 * value have the same hash. */
static inline uint64_t rs_key_mix(uint64_t hash, RsValue value)
{
    return (((hash << 26) | (hash >> 38)) ^ value) * 0x9e3779b97f4a7c15;
}

/* The well-mixed half. */
static inline uint32_t rs_key_finish(uint64_t hash)
{
    return (uint32_t)(hash >> 32);
}

void rs_memory_clear(RsMemory *memory);

/* All its tokens, oldest first, as handles. */
GArray *rs_memory_tokens(const RsMemory *memory);

/* The slow halves of the inline functions below. */
void rs_memory_make_room(RsMemory *memory, const RsPool *pool);
void rs_memory_chain(RsMemory *memory);

static inline void rs_memory_insert(RsMemory *memory, const RsPool *pool, RsHandle handle,
                                    uint64_t hash)
{
    if (G_UNLIKELY(memory->last == memory->capacity))
        rs_memory_make_room(memory, pool);
    uint32_t entry = ++memory->last;
    memory->entries[entry] = (RsEntry){hash, handle, 0};
    rs_token(pool, handle)->entry = entry;
    memory->count++;
    memory->peak = MAX(memory->peak, memory->count);
}

static inline void rs_memory_remove(RsMemory *memory, const RsToken *token)
{
    memory->entries[token->entry].token = 0;
    if (--memory->count == 0)
        memory->last = memory->chained = 0;
}

static inline uint64_t rs_memory_hash_of(const RsMemory *memory, const RsToken *token)
{
    return memory->entries[token->entry].hash;
}

/* A walk over the entries with one hash. The memory must not change meanwhile. */
typedef struct {
    RsEntry *entries;
    uint32_t *link;
    uint64_t hash;
} RsScan;

/* For a memory that is not empty. `width` is 2 on the right. */
static inline RsScan rs_scan(RsMemory *memory, uint64_t hash, size_t width)
{
    if (G_UNLIKELY(memory->chained != memory->last))
        rs_memory_chain(memory);
    return (RsScan){memory->entries, &memory->buckets[width * (hash >> memory->shift)], hash};
}

/* The rest of the walk that would come to this token. */
static inline RsScan rs_scan_after(RsMemory *memory, const RsToken *token)
{
    RsScan scan = rs_scan(memory, rs_memory_hash_of(memory, token), 0);
    scan.link = &scan.entries[token->entry].next;
    return scan;
}

/* An entry's index, or 0. Blank entries are cut out on the way, except one that ends its bucket. */
static inline uint32_t rs_scan_next(RsScan *scan)
{
    for (uint32_t at; (at = *scan->link) != 0;) {
        RsEntry *entry = &scan->entries[at];
        if (G_UNLIKELY(entry->token == 0)) {
            if (entry->next == 0)
                break;
            *scan->link = entry->next;
            continue;
        }
        scan->link = &entry->next;
        if (entry->hash == scan->hash)
            return at;
    }
    return 0;
}
