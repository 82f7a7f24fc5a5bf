/* Finding errors in a program's text without running it, as an editor does. */
#pragma once

#include <retescope/debug/session.h>

typedef struct {
    uint32_t text;  /* its index among the texts given */
    uint32_t start; /* in bytes */
    uint32_t end;
    char *message;
} RsFinding;

/* Checks a program's texts, in order, on the calling thread, and gives an array of RsFinding.
 * `options` must name the language. It may expand macros and evaluate definitions, but has no
 * effect outside itself, and gives up on a form that takes long. */
GArray *rs_check_texts(const RsSessionOptions *options, const char *const *texts);
