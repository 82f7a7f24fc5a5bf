/* What the files of the evaluator share. */
#pragma once

#include "eval/function.h"

struct RsCode {
    RsOpaque opaque;
    RsMachine *machine;
    GArray *values;
    char *free;
    size_t room;
    /* Most code is one short form, which fits here. Further blocks are among the values. */
    uint64_t first_block[96];
};

/* Evaluates operands on to the value stack. NULL when unwinding, with nothing left pushed. */
static inline RsValue *rs_push_operands(RsExpr *const *operands, uint32_t n, RsMachine *machine,
                                        RsValue *frame)
{
    RsValue *values = rs_push(machine, n);
    if (G_UNLIKELY(values == NULL))
        return NULL;
    for (uint32_t i = 0; i < n; i++) {
        values[i] = rs_eval(operands[i], machine, frame);
        if (G_UNLIKELY(values[i] == RS_NONE)) {
            machine->top = values;
            return NULL;
        }
    }
    return values;
}

/* The primitive that an expression applies to two operands, if it does. */
RsPrimitive rs_expr_primitive(const RsExpr *expr);
