#include "lang/clips/hash-order.h"

#include "lang/clips/templates.h"

/* The sizes and multipliers of CLIPS's table. */
enum {
    TEXT_RANGE = 63559,
    NUMBER_RANGE = 8191,
    BYTE_MULTIPLIER = 127,
    KEY_MULTIPLIER = 509,
    FIRST_SIZE = 17,
    GROWTH = 11,
};

static uint64_t hash_bytes(const void *bytes, size_t length)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = hash * BYTE_MULTIPLIER + (uint64_t)((const int8_t *)bytes)[i];
    return hash;
}

static uint64_t hash_value(RsValue value)
{
    RsClipsType type = rs_clips_type_of(value);
    if (type == RS_CLIPS_TYPE_INTEGER)
        return (uint64_t)ABS(rs_integer_value(value) % NUMBER_RANGE);
    if (type == RS_CLIPS_TYPE_FLOAT)
        return hash_bytes(&(double){rs_float_value(value)}, sizeof(double)) % NUMBER_RANGE;
    if (type & (RS_CLIPS_TYPE_LEXEME | RS_CLIPS_TYPE_INSTANCE_NAME))
        return hash_bytes(rs_clips_text(value), rs_text(value)->length) % TEXT_RANGE;
    return 0;
}

uint64_t rs_clips_rank_key(const RsValue *key, uint32_t n_keys, uint32_t n_tokens)
{
    uint64_t hash = 0;
    uint64_t size = FIRST_SIZE;
    for (uint32_t i = 0; i < n_keys; i++)
        hash = hash * KEY_MULTIPLIER + hash_value(key[i]);
    while (n_tokens > size * GROWTH)
        size *= GROWTH;
    return hash % size;
}
