/* What loops and fact-set queries have in common. */
#pragma once

#include "lang/clips/compile.h"

/* Adds a local that `bind` may not change, and gives its slot. The name may be RS_NONE. */
static inline uint32_t rs_clips_declare_counter(RsClipsScope *scope, RsValue name)
{
    RsClipsLocal *local = rs_clips_declare(scope, name);
    local->is_counter = true;
    return local->slot;
}

/* The form's items from `first` on, after an optional `do`. They may `break`. */
RsExpr *rs_clips_compile_loop_body(RsClipsScope *scope, const RsClipsForm *form, uint32_t first);

/* Runs the body once, inside a heap scope, and offers a safepoint. `result`, unless NULL, is a slot
 * for its value. False when unwinding. */
static inline bool rs_clips_take_turn(const RsExpr *loop, const RsExpr *body, RsMachine *machine,
                                      RsValue *frame, RsValue *result)
{
    RsValue value = rs_eval(body, machine, frame);
    if (value == RS_NONE)
        return false;
    if (result != NULL)
        *result = value;
    machine->span = loop->span;
    return rs_safepoint(machine);
}

/* The value of a loop that has stopped: `result`, or false after a break, or RS_NONE. */
RsValue rs_clips_end_loop(RsMachine *machine, RsValue result);
