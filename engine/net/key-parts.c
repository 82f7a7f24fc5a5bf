#include "net/key-parts.h"

#include "net/memory.h"

#define N_ELEMENTS 4
#define N_BITS 64

/* The bits that a value takes, by the levels of elements below it: its own, then its elements'. */
static const uint32_t widths[] = {1, 1 + N_ELEMENTS, 1 + N_ELEMENTS *(1 + N_ELEMENTS)};

/* A longer key is looked at less deeply, and values past the last bit not at all. */
static uint32_t depth_for(uint32_t n_keys)
{
    uint32_t depth = G_N_ELEMENTS(widths) - 1;
    while (depth > 0 && n_keys * widths[depth] > N_BITS)
        depth--;
    return depth;
}

static RsKeyParts all_parts(uint32_t depth)
{
    return ((RsKeyParts)1 << widths[depth]) - 1;
}

/* Steps along a list. Past its end an element is missing, which is as good as a constant; past a
 * variable it is unknown, like that variable. */
static RsValue next_element(RsValue *rest)
{
    if (!rs_is_cons(*rest) && !rs_is_object_of(*rest, RS_KIND_PREDICATION))
        return rs_is_open(*rest) ? rs_variable(0) : RS_NONE;
    RsValue element = rs_car(*rest);
    *rest = rs_cdr(*rest);
    return element;
}

static RsKeyParts ground_parts(RsValue value, uint32_t depth)
{
    if (!rs_is_open(value))
        return all_parts(depth);
    RsKeyParts parts = 0;
    for (uint32_t i = 0; depth > 0 && !rs_is_variable(value) && i < N_ELEMENTS; i++)
        parts |= ground_parts(next_element(&value), depth - 1) << (1 + i * widths[depth - 1]);
    return parts;
}

static RsKeyParts parts_of_key(const RsValue *key, uint32_t n_keys, bool inside)
{
    uint32_t depth = depth_for(n_keys);
    RsKeyParts parts = 0;
    for (uint32_t i = 0; i < MIN(n_keys, N_BITS); i++) {
        if (inside || !rs_is_open(key[i]))
            parts |= ground_parts(key[i], depth) << (i * widths[depth]);
    }
    return parts;
}

RsKeyParts rs_key_ground_parts(const RsValue *key, uint32_t n_keys)
{
    return parts_of_key(key, n_keys, true);
}

RsKeyParts rs_key_whole_values(const RsValue *key, uint32_t n_keys)
{
    return parts_of_key(key, n_keys, false);
}

static uint64_t hash_parts(uint64_t hash, RsValue value, uint32_t depth, RsKeyParts parts)
{
    if (parts & 1)
        return rs_key_mix(hash, value);
    for (uint32_t i = 0; depth > 0 && (parts & all_parts(depth)) != 0 && i < N_ELEMENTS; i++) {
        hash =
            hash_parts(hash, next_element(&value), depth - 1, parts >> (1 + i * widths[depth - 1]));
    }
    return hash;
}

uint64_t rs_key_hash_parts(const RsValue *key, uint32_t n_keys, RsKeyParts parts)
{
    uint32_t depth = depth_for(n_keys);
    uint64_t hash = 0;
    for (uint32_t i = 0; i < MIN(n_keys, N_BITS); i++)
        hash = hash_parts(hash, key[i], depth, parts >> (i * widths[depth]));
    return hash;
}

static RsValue sketch(RsHeap *heap, RsValue value, uint32_t depth, RsValue unknown)
{
    if (!rs_is_open(value))
        return value;
    if (depth == 0 || rs_is_variable(value))
        return unknown;
    RsValue elements[N_ELEMENTS];
    RsValue rest = value;
    size_t n = 0;
    while (n < N_ELEMENTS && rs_is_compound(rest))
        elements[n++] = sketch(heap, next_element(&rest), depth - 1, unknown);
    RsValue list = rs_stored_list(heap, elements, n, rest == RS_NIL ? RS_NIL : unknown);
    return rs_is_cons(value) ? list : rs_stored_predication(heap, rs_car(list), rs_cdr(list));
}

RsValue rs_key_sketch(RsHeap *heap, RsValue value, uint32_t n_keys, RsValue unknown)
{
    return sketch(heap, value, depth_for(n_keys), unknown);
}
