/* Lowering the parts of a defrule: a forward trigger to the rule form, a backward rule to terms. */
#pragma once

#include "lang/joshua/joshua.h"

typedef struct {
    RsJoshua *joshua;
    RsRule *rule;
    const RsSpans *spans;
    GHashTable *cells; /* the one cell for each variable's name; a macro may have supplied two */
    uint32_t n_patterns;
} RsLowering;

/* These give false when unwinding. */

bool rs_lower_trigger(RsLowering *lowering, RsValue trigger, RsSpan span);
/* Compiles Lisp code over the variables that it mentions and the trigger has. */
bool rs_lower_code(RsLowering *lowering, RsValue form, RsSpan span, RsRuleCode *code);
/* Sets the rule's `data`, and its condition's text. */
bool rs_lower_backward(RsLowering *lowering, RsValue head, RsSpan head_span, RsValue goals,
                       RsSpan goals_span);
