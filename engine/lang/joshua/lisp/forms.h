/* Recognizing forms, taking them apart and putting them together. */
#pragma once

#include "term/heap.h"
#include "term/position.h"

/* These give NIL where a list is too short, or is no list. */

static inline RsValue rs_first(RsValue list)
{
    return rs_is_cons(list) ? rs_car(list) : RS_NIL;
}

static inline RsValue rs_rest(RsValue list)
{
    return rs_is_cons(list) ? rs_cdr(list) : RS_NIL;
}

static inline RsValue rs_second(RsValue list)
{
    return rs_first(rs_rest(list));
}

static inline RsValue rs_third(RsValue list)
{
    return rs_second(rs_rest(list));
}

/* The name in a specification that is either `name` or `(name ...)`. */
static inline RsValue rs_head(RsValue specification)
{
    return rs_is_cons(specification) ? rs_car(specification) : specification;
}

static inline bool rs_lisp_is_symbol(RsValue value)
{
    return value == RS_NIL || rs_is_object_of(value, RS_KIND_SYMBOL);
}

static inline bool rs_lisp_is_keyword(RsValue value)
{
    return rs_is_object_of(value, RS_KIND_SYMBOL) && rs_text(value)->text[0] == ':';
}

static inline bool rs_lisp_is_string(RsValue value)
{
    return rs_is_object_of(value, RS_KIND_STRING);
}

static inline bool rs_lisp_is_vector(RsValue value)
{
    return rs_is_object_of(value, RS_KIND_VECTOR);
}

static inline bool rs_lisp_is_number(RsValue value)
{
    RsKind kind = rs_kind(value);
    return kind >= RS_KIND_INTEGER && kind <= RS_KIND_RATIO;
}

/* Whether a value is the symbol with this name, which may be in lower case. */
static inline bool rs_lisp_is(RsValue value, const char *name)
{
    return rs_is_object_of(value, RS_KIND_SYMBOL) &&
           g_ascii_strcasecmp(rs_text(value)->text, name) == 0;
}

/* Whether a form is a list that starts with the symbol of this name. */
static inline bool rs_lisp_is_call(RsValue form, const char *name)
{
    return rs_lisp_is(rs_first(form), name);
}

/* Whether it is (name part), which is how a quote, a backquote or a comma is read. */
static inline bool rs_lisp_is_prefixed(RsValue form, const char *name)
{
    return rs_lisp_is_call(form, name) && rs_is_cons(rs_cdr(form)) &&
           rs_cdr(rs_cdr(form)) == RS_NIL;
}

static inline bool rs_is_predication(RsValue value)
{
    return rs_is_object_of(value, RS_KIND_PREDICATION);
}

/* Whether an optional or keyword argument is there and not NIL. */
static inline bool rs_lisp_is_given(RsValue value)
{
    return value != RS_NONE && value != RS_NIL;
}

/* A symbol's name, without a keyword's colon or a gensym's #: in front. */
static inline const char *rs_lisp_symbol_name(RsValue symbol)
{
    const char *text = symbol == RS_NIL ? "NIL" : rs_text(symbol)->text;
    return text + (text[0] == '#' && text[1] == ':' ? 2 : text[0] == ':');
}

/* -1 for anything but a proper list. */
gssize rs_lisp_length(RsValue list);
/* The tail of a property list that starts with the value for `key`, or NIL. */
RsValue rs_lisp_find_property(RsValue properties, RsValue key);

/* Builds a list from the front. Start it as {heap, RS_NIL}. */
typedef struct {
    RsHeap *heap;
    RsValue list;
    RsValue last;
} RsListBuilder;

static inline void rs_list_end_with(RsListBuilder *builder, RsValue tail)
{
    *(builder->last == RS_NONE ? &builder->list : &rs_parts(builder->last)[1]) = tail;
}

static inline void rs_list_add(RsListBuilder *builder, RsValue item)
{
    RsValue pair = rs_cons(builder->heap, item, RS_NIL);
    rs_list_end_with(builder, pair);
    builder->last = pair;
}
