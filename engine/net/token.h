/* Tokens, and the pool they live in.
 *
 * A token is one cache line: links are 32-bit handles into one reserved range of addresses. Each
 * successor of a node gets its own copy of a result, so a token is in exactly one memory. The
 * pool's first token belongs to nobody, which lets unlinking write to handle 0 without a test. */
#pragma once

#include "net/fact.h"

typedef enum {
    RS_TOKEN_OPEN = 1 << 0,     /* its environment holds variables */
    RS_TOKEN_ASLEEP = 1 << 1,   /* one of its facts is not believed */
    RS_TOKEN_EXTRA = 1 << 2,    /* it has an environment, or segment marks */
    RS_TOKEN_ACTIVE = 1 << 3,   /* it is on the agenda */
    RS_TOKEN_PENDING = 1 << 4,  /* asleep, it has yet to fire or to run its procedure */
    RS_TOKEN_SUPPORTS = 1 << 5, /* facts may depend on it */
    RS_TOKEN_RIGHT = 1 << 6,    /* it is in a right memory */
    RS_TOKEN_INDEXED = 1 << 7,  /* it is in its consumer's open index */
} RsTokenFlags;

typedef struct {
    RsHandle next;
    RsHandle previous;
} RsTokenLinks;

typedef struct {
    RsFact *fact;    /* of its own condition; NULL after a not, a test or a procedure */
    RsHandle parent; /* the left token that it extends */
    RsHandle match;  /* the match token of `fact`; a match token names itself */
    uint32_t entry;  /* its place in its memory */
    uint32_t flags : 8;
    uint32_t home : 24;    /* its memory */
    RsHandle first_child;  /* of a match token: the first token that uses it */
    RsHandle blocker;      /* on the right: the first token that it blocks */
    RsTokenLinks siblings; /* among its parent's children, or its fact's matches */
    RsTokenLinks uses;     /* among the tokens that use its match token */
    RsTokenLinks blocked;  /* among those with its blocker, or on the agenda */
    uint64_t serial;       /* on the agenda */
} RsToken;

G_STATIC_ASSERT(sizeof(RsToken) == 64);

/* `extras` and `steps` run beside `tokens`, and cost nothing until they are touched. */
typedef struct {
    RsToken *tokens;
    /* Free tokens are taken a page at a time and in order of address. A list would hand them out in
     * an order that grows more scattered with every round of removals. */
    uint64_t *free_bits;
    uint32_t *free_words; /* a stack of the words that have a bit set */
    uint32_t n_free_words;
    uint32_t used;
    uint32_t capacity;
    uint32_t extras_used;
    RsValue *extras;
    RsStep *steps;
    RsHeap *heap;
} RsPool;

/* An extra is a loose vector: these two items, then any segment marks, then the environment. */
enum {
    RS_EXTRA_N_VARIABLES,
    RS_EXTRA_NAMES,
    RS_EXTRA_HEADER,
};

void rs_pool_init(RsPool *pool, RsHeap *heap);
void rs_pool_clear(RsPool *pool);
void rs_pool_mark(const RsPool *pool);

/* Whether the pool has no more than its emergency room left. */
static inline bool rs_pool_is_full(const RsPool *pool)
{
    return pool->capacity - pool->used < (1U << 16);
}

static inline RsToken *rs_token(const RsPool *pool, RsHandle handle)
{
    return &pool->tokens[handle];
}

static inline RsHandle rs_handle(const RsPool *pool, const RsToken *token)
{
    return (RsHandle)(token - pool->tokens);
}

static inline RsHandle rs_pool_take(RsPool *pool)
{
    if (G_UNLIKELY(pool->n_free_words == 0))
        return pool->used++;
    uint32_t word = pool->free_words[pool->n_free_words - 1];
    uint64_t bits = pool->free_bits[word];
    uint64_t rest = bits & (bits - 1);
    pool->free_bits[word] = rest;
    pool->n_free_words -= rest == 0;
    return word * 64 + (uint32_t)__builtin_ctzll(bits);
}

static inline void rs_pool_give(RsPool *pool, RsHandle handle)
{
    uint32_t word = handle / 64;
    uint64_t bits = pool->free_bits[word];
    if (bits == 0)
        pool->free_words[pool->n_free_words++] = word;
    pool->free_bits[word] = bits | (uint64_t)1 << (handle % 64);
}

static inline void rs_token_set_extra(RsPool *pool, RsHandle handle, RsValue extra)
{
    pool->extras[handle] = extra;
    pool->extras_used = MAX(pool->extras_used, handle + 1);
    rs_token(pool, handle)->flags |= RS_TOKEN_EXTRA;
}

static inline const RsValue *rs_token_extra(const RsPool *pool, RsHandle handle)
{
    return rs_vector(pool->extras[handle])->items + RS_EXTRA_HEADER;
}

/* The variables in a token's environment; none if it is ground. */
static inline RsVariables rs_token_variables(const RsPool *pool, const RsToken *token)
{
    if ((token->flags & RS_TOKEN_OPEN) == 0)
        return (RsVariables){0};
    RsHandle owner = token->flags & RS_TOKEN_EXTRA ? rs_handle(pool, token) : token->match;
    const RsValue *items = rs_vector(pool->extras[owner])->items;
    return (RsVariables){(uint32_t)rs_fixnum_value(items[RS_EXTRA_N_VARIABLES]),
                         items[RS_EXTRA_NAMES]};
}
