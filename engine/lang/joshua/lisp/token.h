/* What a run of ordinary characters stands for. */
#pragma once

#include "eval/machine.h"

/* Whether upper-case text is a number. If it is one that cannot be held, `number` is RS_NONE and
 * the machine is unwinding. */
bool rs_lisp_parse_number(RsMachine *machine, RsSpan span, const char *text, RsValue *number);

/* The symbol with this text, which is RS_NIL for "NIL". */
RsValue rs_lisp_intern(RsHeap *heap, const char *text);
/* The character written as #\name, or RS_NONE. */
RsValue rs_lisp_named_character(const char *name);
