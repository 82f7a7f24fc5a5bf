/* The values that an embedder's callback is given, and the one that it gives back. */
#pragma once

#include "eval/machine.h"
#include "term/print.h"

#include <retescope/retescope.h>

struct RsArgs {
    RsMachine *machine;
    RsSyntax syntax; /* of rs_args_text() */
    const RsValue *values;
    size_t count;
    RsValue names; /* of the variables in stored values */
    RsValue result;
    GSList *texts;
};

/* Gives the callback's result, or RS_NONE if it failed. */
RsValue rs_args_call(RsArgs args, RsArgsFunc function, void *data);
