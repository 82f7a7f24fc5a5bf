/* Where a value is found. On the semi path a token has no environment: each variable is a place in
 * one of its facts (paper, section 2.1). */
#pragma once

#include "net/token.h"

typedef enum {
    RS_ACCESS_UNBOUND,
    RS_ACCESS_FIELD,
    RS_ACCESS_ITEM,  /* of the vector in the field, at `start` */
    RS_ACCESS_SLICE, /* of it, from `start` to `end` */
    RS_ACCESS_FACT,
    RS_ACCESS_NAME,        /* of the relation */
    RS_ACCESS_PATH,        /* into the field; RS_NONE if it has no such part */
    RS_ACCESS_REST,        /* the same, into the list of the fields from this one on */
    RS_ACCESS_ENVIRONMENT, /* a procedure bound it */
} RsAccess;

/* The letters of a path. */
enum {
    RS_PATH_CAR = 'a',
    RS_PATH_CDR = 'd',
    RS_PATH_NAME = 'n', /* of a nested predication */
    RS_PATH_ARGUMENTS = 'r',
};

enum {
    RS_ANCHOR_START = -1,
    RS_ANCHOR_END = -2,
    RS_NO_SLOT = -1,
};

/* An index into a vector: from its start, its end, or the end of a segment, which is a mark. */
typedef struct {
    int16_t anchor;
    int16_t offset;
} RsIndex;

typedef struct {
    uint8_t access; /* an RsAccess */
    uint16_t level; /* the length of the token that ends in the condition which has the value */
    uint16_t field;
    RsIndex start;
    RsIndex end;
    int32_t slot;       /* in the environment of a token made on the full path, or RS_NO_SLOT */
    int32_t match_slot; /* the same for a match token */
    const char *path;
} RsLocation;

/* Whether they name one value in tokens of one kind. */
bool rs_location_equal(const RsLocation *a, const RsLocation *b);

static inline uint32_t rs_index_resolve(RsIndex index, const RsVector *vector, const RsValue *marks)
{
    if (index.anchor == RS_ANCHOR_START)
        return (uint32_t)index.offset;
    if (index.anchor == RS_ANCHOR_END)
        return vector->length + (uint32_t)index.offset;
    return (uint32_t)(rs_fixnum_value(marks[index.anchor]) + index.offset);
}

/* `marks` are the ends of the fact's segments, as fixnums. */
RsValue rs_read_fact(RsHeap *heap, const RsFact *fact, const RsValue *marks,
                     const RsLocation *location);

RsValue rs_read_part(const RsPool *pool, const RsToken *token, const RsLocation *location);

/* Reads from the token that ends in the location's condition, which was made on the semi path. */
static inline RsValue rs_read_here(const RsPool *pool, const RsToken *token,
                                   const RsLocation *location)
{
    if (G_LIKELY(location->access == RS_ACCESS_FIELD))
        return token->fact->fields[location->field];
    if (location->access == RS_ACCESS_ITEM && location->start.anchor == RS_ANCHOR_START)
        return rs_vector(token->fact->fields[location->field])->items[location->start.offset];
    return rs_read_part(pool, token, location);
}

/* Reads from a token of either kind whose length is `level`. A match token has the length of the
 * location. An open value's variables are those of rs_token_variables(). */
RsValue rs_read(const RsPool *pool, const RsToken *token, uint32_t level,
                const RsLocation *location);
