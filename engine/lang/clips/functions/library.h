/* CLIPS's function library: everything that is neither a special form nor a command. */
#pragma once

#include "lang/clips/templates.h"

/* Reads only `heap` and `is_6_30`. */
RsClipsLibrary *rs_clips_library_new(RsClips *clips);
void rs_clips_library_free(RsClipsLibrary *library);

/* NULL if the library has no such function in this version of CLIPS. */
const RsBuiltin *rs_clips_library_find(const RsClips *clips, const char *name);

/* Its keys are the names of all that it has. */
GHashTable *rs_clips_library_functions(const RsClips *clips);

/* Use it in place of rs_expr_builtin(), for any built-in: `printout` and a few others must evaluate
 * their own arguments. */
RsExpr *rs_clips_library_call(RsCode *code, RsMachine *machine, RsSpan span,
                              const RsBuiltin *builtin, RsExpr *const *args, size_t n);

/* For checks made before running. A built-in from elsewhere takes and gives RS_CLIPS_TYPE_ANY.
 * `position` counts from 1, and `*wording` is as rs_clips_wrong_type() wants it. */
RsClipsTypes rs_clips_library_takes(const RsClips *clips, const RsBuiltin *builtin, size_t position,
                                    const char **wording);
RsClipsTypes rs_clips_library_gives(const RsBuiltin *builtin);

/* Writes to a logical name, such as `t` or an open file's. False when unwinding. */
bool rs_clips_write_to(RsClips *clips, RsValue name, const char *text, size_t length);

/* The fact that a call's argument names by address or number. NULL, with a warning, if it is not
 * in the fact base. */
RsFact *rs_clips_fact_argument(RsClips *clips, RsValue address_or_number);

/* The next number of the sequence that `random` and the random strategy share. */
uint32_t rs_clips_draw_random(RsClips *clips);
