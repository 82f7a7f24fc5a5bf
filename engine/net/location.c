#include "net/location.h"

static bool index_equal(RsIndex a, RsIndex b)
{
    return a.anchor == b.anchor && a.offset == b.offset;
}

bool rs_location_equal(const RsLocation *a, const RsLocation *b)
{
    return a->access == b->access && a->level == b->level && a->field == b->field &&
           index_equal(a->start, b->start) && index_equal(a->end, b->end) && a->slot == b->slot &&
           g_strcmp0(a->path, b->path) == 0;
}

static RsValue follow(RsValue term, const char *path)
{
    for (; *path != '\0'; path++) {
        bool in_list = *path == RS_PATH_CAR || *path == RS_PATH_CDR;
        if (!rs_is_object_of(term, in_list ? RS_KIND_CONS : RS_KIND_PREDICATION))
            return RS_NONE;
        term = *path == RS_PATH_CAR || *path == RS_PATH_NAME ? rs_car(term) : rs_cdr(term);
    }
    return term;
}

static RsValue read_slice(RsHeap *heap, const RsVector *vector, const RsValue *marks,
                          const RsLocation *location)
{
    uint32_t start = rs_index_resolve(location->start, vector, marks);
    uint32_t end = rs_index_resolve(location->end, vector, marks);
    return rs_stored_vector(heap, vector->items + start, end - start);
}

RsValue rs_read_fact(RsHeap *heap, const RsFact *fact, const RsValue *marks,
                     const RsLocation *location)
{
    uint32_t field = location->field;
    switch ((RsAccess)location->access) {
    case RS_ACCESS_FIELD:
        return field < fact->n_fields ? fact->fields[field] : RS_NONE;
    case RS_ACCESS_ITEM: {
        const RsVector *vector = rs_vector(fact->fields[field]);
        return vector->items[rs_index_resolve(location->start, vector, marks)];
    }
    case RS_ACCESS_SLICE:
        return read_slice(heap, rs_vector(fact->fields[field]), marks, location);
    case RS_ACCESS_FACT:
        return rs_value(fact);
    case RS_ACCESS_NAME:
        return fact->relation->name;
    case RS_ACCESS_PATH:
        return field < fact->n_fields ? follow(fact->fields[field], location->path) : RS_NONE;
    case RS_ACCESS_REST:
        if (field > fact->n_fields)
            return RS_NONE;
        return follow(rs_fact_rest(heap, fact, field), location->path);
    default:
        return RS_NONE;
    }
}

RsValue rs_read_part(const RsPool *pool, const RsToken *token, const RsLocation *location)
{
    if (location->access == RS_ACCESS_ENVIRONMENT)
        return rs_token_extra(pool, rs_handle(pool, token))[location->slot];
    bool has_marks = location->start.anchor >= 0 || location->end.anchor >= 0;
    const RsValue *marks = has_marks ? rs_token_extra(pool, token->match) : NULL;
    return rs_read_fact(pool->heap, token->fact, marks, location);
}

/* The newest environment has the last word: a later join may have narrowed an earlier value. */
RsValue rs_read(const RsPool *pool, const RsToken *token, uint32_t level,
                const RsLocation *location)
{
    if (location->access == RS_ACCESS_UNBOUND)
        return RS_NONE;
    bool in_environments = location->slot != RS_NO_SLOT;
    for (;; level--, token = rs_token(pool, token->parent)) {
        RsHandle handle = rs_handle(pool, token);
        if (in_environments && (token->flags & RS_TOKEN_EXTRA) && token->match != handle)
            return rs_token_extra(pool, handle)[location->slot];
        if (level == location->level)
            break;
    }
    if (in_environments && (rs_token(pool, token->match)->flags & RS_TOKEN_EXTRA))
        return rs_token_extra(pool, token->match)[location->match_slot];
    return rs_read_here(pool, token, location);
}
