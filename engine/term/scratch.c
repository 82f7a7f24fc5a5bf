#include "term/scratch.h"

typedef struct RsVisit {
    RsBound left; /* RS_NONE in an empty slot */
    RsBound right;
    uint64_t word;
} RsVisit;

void rs_scratch_grow(RsScratchStack *stack)
{
    stack->capacity *= 2;
    if (stack->bytes == (char *)stack->first)
        stack->bytes = memcpy(g_malloc(stack->capacity), stack->first, stack->used);
    else
        stack->bytes = g_realloc(stack->bytes, stack->capacity);
}

static RsVisit *find_slot(const RsVisited *table, RsBound left, RsBound right)
{
    uint64_t hash = rs_hash_mix(rs_hash_mix(0, left.value), rs_value(left.frame));
    hash = rs_hash_mix(rs_hash_mix(hash, right.value), rs_value(right.frame));
    for (size_t i = hash >> 32;; i++) {
        RsVisit *slot = &table->slots[i & (table->capacity - 1)];
        if (slot->left.value == RS_NONE ||
            (slot->left.value == left.value && slot->left.frame == left.frame &&
             slot->right.value == right.value && slot->right.frame == right.frame))
            return slot;
    }
}

static void grow_table(RsVisited *table)
{
    RsVisited old = *table;
    table->capacity = MAX(16, old.capacity * 2);
    table->slots = g_new0(RsVisit, table->capacity);
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].left.value != RS_NONE)
            *find_slot(table, old.slots[i].left, old.slots[i].right) = old.slots[i];
    }
    g_free(old.slots);
}

uint64_t *rs_visited_pair(RsVisited *table, RsBound left, RsBound right)
{
    if (table->length * 4 >= table->capacity * 3)
        grow_table(table);
    RsVisit *slot = find_slot(table, left, right);
    if (slot->left.value == RS_NONE) {
        *slot = (RsVisit){left, right, 0};
        table->length++;
    }
    return &slot->word;
}
