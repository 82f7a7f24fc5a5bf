/* Telling the user what is wrong with a text, and where. */
#pragma once

#include "eval/machine.h"
#include "lang/source.h"

typedef struct {
    RsSpan span;
    char *message;
} RsDiagnostic;

/* An array of RsDiagnostic that frees their messages. */
GArray *rs_diagnostics_new(void);
/* Ends the machine's unwinding, and appends its error if it has one. */
void rs_diagnostics_take(GArray *diagnostics, RsMachine *machine);

/* "file:line:column: message", then the line, then a caret under the span, each with its newline.
 * For a span that is nowhere, only the message. */
char *rs_diagnostic_format(const RsSources *sources, RsSpan span, const char *message);

/* For a reader, outside strings and comments. If the character at `offset` is one that word
 * processors put in place of a quote or a space, fails with a message that names it. */
bool rs_check_character(RsMachine *machine, const RsSource *source, uint32_t offset);
