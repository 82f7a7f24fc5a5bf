/* Moving about in a term: its parts, the bindings of its variables, and paths to its subterms. */
#pragma once

#include "term/value.h"

/* A term, with the cells of its numbered variables. With no frame they count as constants. */
typedef struct {
    RsValue value;
    RsCell *frame;
} RsBound;

/* A path from the root of a term, through any bindings on the way. Each index picks a part. */
typedef struct {
    const uint32_t *indices;
    size_t depth;
} RsPosition;

static inline RsBound rs_loose(RsValue value)
{
    return (RsBound){value, NULL};
}

static inline bool rs_is_cell(RsValue value)
{
    return rs_is_object_of(value, RS_KIND_CELL);
}

static inline bool rs_cell_is_bound(const RsCell *cell)
{
    return cell->value != rs_value(cell);
}

static inline RsBound rs_cell_binding(const RsCell *cell)
{
    return (RsBound){cell->value, cell->frame};
}

/* The cell, bound or not, that a term stands for. NULL if the term is no variable. */
static inline RsCell *rs_cell_of(RsBound term)
{
    if (rs_is_variable(term.value))
        return term.frame ? &term.frame[rs_immediate_value(term.value)] : NULL;
    return rs_is_cell(term.value) ? rs_cell(term.value) : NULL;
}

/* Follows bindings at the top of a term. An unbound variable comes back as its cell. */
static inline RsBound rs_dereference(RsBound term)
{
    for (RsCell *cell = rs_cell_of(term); cell; cell = rs_cell_of(term)) {
        term = rs_cell_binding(cell);
        if (term.value == rs_value(cell))
            break;
    }
    return term;
}

/* A symbol, or RS_NONE. */
static inline RsValue rs_variable_name(RsValue names, uint32_t number)
{
    bool named = rs_is_object(names) && number < rs_vector(names)->length;
    return named ? rs_vector(names)->items[number] : RS_NONE;
}

static inline bool rs_is_compound(RsValue value)
{
    return rs_is_object(value) && rs_object(value)->kind >= RS_KIND_CONS &&
           rs_object(value)->kind <= RS_KIND_VECTOR;
}

/* The parts of a compound: a vector's items, or else the car and the cdr. */
static inline uint32_t rs_n_parts(RsValue compound)
{
    return rs_object(compound)->kind == RS_KIND_VECTOR ? rs_vector(compound)->length : 2;
}

static inline RsValue *rs_parts(RsValue compound)
{
    return rs_object(compound)->kind == RS_KIND_VECTOR ? rs_vector(compound)->items
                                                       : ((RsCons *)rs_object(compound))->parts;
}

static inline RsBound rs_part(RsBound compound, uint32_t index)
{
    return (RsBound){rs_parts(compound.value)[index], compound.frame};
}

/* Whether two values are compounds of one kind and size. */
static inline bool rs_same_shape(RsValue left, RsValue right)
{
    return rs_is_compound(left) && rs_is_object_of(right, (RsKind)rs_object(left)->kind) &&
           rs_n_parts(left) == rs_n_parts(right);
}
