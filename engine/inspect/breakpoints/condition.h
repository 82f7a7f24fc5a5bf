/* A breakpoint's condition. It is the same small language for Joshua and CLIPS, and reads only the
 * printed bindings, so testing it at any step can neither change the run nor fail to end. */
#pragma once

#include <retescope/debug/types.h>

typedef struct RsBreakCondition RsBreakCondition;

RsBreakCondition *rs_break_condition_parse(const char *text, GError **error);
void rs_break_condition_free(RsBreakCondition *condition);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsBreakCondition, rs_break_condition_free)

/* A comparison is false if it names a variable that has no binding here. */
bool rs_break_condition_holds(const RsBreakCondition *condition, const RsBindingInfo *bindings,
                              size_t n_bindings);
/* The first variable that the condition names and the bindings lack, or NULL. */
const char *rs_break_condition_find_unknown(const RsBreakCondition *condition,
                                            const RsBindingInfo *bindings, size_t n_bindings);
