/* Lowering the parts of a defrule: a forward trigger to the rule form, a backward rule to terms. */
#pragma once

#include "lang/joshua/claims.h"

typedef struct {
    RsJoshua *joshua;
    RsRule *rule;
    const RsSpans *spans;
    RsValue environment; /* the Lisp variables and functions around the defrule */
    GHashTable *cells;   /* the one cell for each variable's name; a macro may have supplied two */
    uint32_t n_patterns;
} RsLowering;

/* These give false, NULL or RS_NONE when unwinding. */

bool rs_lower_trigger(RsLowering *lowering, RsValue trigger, RsSpan span);
/* Sets the rule's `data`, and its condition's text. */
bool rs_lower_backward(RsLowering *lowering, RsValue head, RsSpan head_span, RsValue goals,
                       RsSpan goals_span);

/* Compiles Lisp code over the variables that it mentions and the trigger has. */
bool rs_lower_code(RsLowering *lowering, RsValue form, RsSpan span, RsRuleCode *code);
/* The same over all that it mentions, since a condition may bind new ones. */
bool rs_lower_condition(RsLowering *lowering, RsValue form, RsSpan span, RsRuleCode *code);
/* The same as a goal of a backward rule: (function text . arguments). */
RsValue rs_lower_lisp_goal(RsLowering *lowering, RsValue form, RsSpan span);

/* The form (ask* QUERY (succeed)). */
RsValue rs_lower_asking(RsLowering *lowering, RsValue query);

/* A copy of a term as it would be built, with its predications checked. */
RsValue rs_lower_term(RsLowering *lowering, RsValue term, RsSpan span);
/* Stores such terms, under one numbering, for the life of the rule. */
bool rs_lower_store(RsLowering *lowering, const RsBound *terms, size_t n, RsValue *stored,
                    RsVariables *variables);
/* NULL also for a variable name. A connective's arguments are counted here. */
const RsPredicate *rs_lower_predicate(RsLowering *lowering, RsValue form, RsSpan span);
RsVariableId rs_lower_variable(RsLowering *lowering, RsValue name);
/* The user's text, on one line. */
const char *rs_lower_text(RsLowering *lowering, RsValue form, RsSpan span);
/* As rs_joshua_reject(). */
bool rs_lower_reject(RsLowering *lowering, RsSpan span, const char *format, RsValue form);
