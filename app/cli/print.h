/* Printing reports, which quote the user's text. */
#pragma once

#include <glib.h>
#include <stdio.h>

/* As fprintf(), but the result is valid UTF-8, and control characters other than tabs and line
 * ends are shown as symbols, so that a program's text cannot command the terminal. */
void cli_fprintf(FILE *stream, const char *format, ...) G_GNUC_PRINTF(2, 3);
#define cli_printf(...) cli_fprintf(stdout, __VA_ARGS__)
