/* What a walk over a term needs in place of recursion: a stack, and a table of where it has been.
 * Neither touches malloc for a small term. */
#pragma once

#include "term/position.h"

/* Most terms are small trees, and a table would only slow their walk. So a walk begins to remember
 * compounds only after this many, which is soon enough to end a cycle or an explosion of paths. */
enum {
    RS_WALK_UNRECORDED = 256,
    RS_WALK_SAMPLED = 32, /* see rs_walk_remembers() */
};

typedef struct {
    char *bytes;
    size_t used;
    size_t capacity;
    uint64_t first[64];
} RsScratchStack;

static inline void rs_scratch_init(RsScratchStack *stack)
{
    stack->bytes = (char *)stack->first;
    stack->used = 0;
    stack->capacity = sizeof stack->first;
}

static inline void rs_scratch_clear(RsScratchStack *stack)
{
    if (stack->bytes != (char *)stack->first)
        g_free(stack->bytes);
}

void rs_scratch_grow(RsScratchStack *stack);

static inline void *rs_scratch_extend(RsScratchStack *stack, size_t size)
{
    if (G_UNLIKELY(stack->used + size > stack->capacity))
        rs_scratch_grow(stack);
    stack->used += size;
    return stack->bytes + stack->used - size;
}

static inline void *rs_scratch_shrink(RsScratchStack *stack, size_t size)
{
    stack->used -= size;
    return stack->bytes + stack->used;
}

#define RS_SCRATCH_PUSH(stack, Type, ...) \
    (*(Type *)rs_scratch_extend(stack, sizeof(Type)) = (Type){__VA_ARGS__})
#define RS_SCRATCH_POP(stack, Type) (*(Type *)rs_scratch_shrink(stack, sizeof(Type)))
#define RS_SCRATCH_ITEMS(stack, Type) ((Type *)(void *)(stack)->bytes)
#define RS_SCRATCH_LENGTH(stack, Type) ((stack)->used / sizeof(Type))
#define RS_SCRATCH_TOP(stack, Type) ((Type *)(void *)((stack)->bytes + (stack)->used) - 1)

static inline void rs_scratch_push_term(RsScratchStack *stack, RsBound term)
{
    RS_SCRATCH_PUSH(stack, RsBound, term.value, term.frame);
}

/* Maps a pair of terms, by identity, to a word. All zeroes is an empty table. */
typedef struct {
    struct RsVisit *slots;
    size_t capacity;
    size_t length;
} RsVisited;

/* The word for a pair, which is 0 if the pair is new. Valid until the next call. */
uint64_t *rs_visited_pair(RsVisited *table, RsBound left, RsBound right);

static inline uint64_t *rs_visited_term(RsVisited *table, RsBound term)
{
    return rs_visited_pair(table, term, rs_loose(RS_NONE));
}

/* Enters a pair, and says whether it was there already. */
static inline bool rs_visited_before(RsVisited *table, RsBound left, RsBound right)
{
    return (*rs_visited_pair(table, left, right))++ != 0;
}

static inline void rs_visited_clear(RsVisited *table)
{
    if (G_UNLIKELY(table->slots != NULL)) {
        g_free(table->slots);
        *table = (RsVisited){0};
    }
}

/* What a walk over one term knows of the compounds it has met. All zeroes is its start. */
typedef struct {
    RsVisited visited;
    size_t n_compounds;
    bool has_repeated;
} RsWalk;

/* Counts a compound, and says whether the walk must now remember those it meets. A large tree needs
 * no table either, so until a compound is seen to come twice, only a sample is looked up. The
 * sample must repeat before it outnumbers the term's compounds, which keeps the walk linear. */
static inline bool rs_walk_remembers(RsWalk *walk, RsBound compound)
{
    if (G_LIKELY(++walk->n_compounds <= RS_WALK_UNRECORDED))
        return false;
    if (!walk->has_repeated && walk->n_compounds % RS_WALK_SAMPLED == 0)
        walk->has_repeated = rs_visited_before(&walk->visited, compound, compound);
    return walk->has_repeated;
}
