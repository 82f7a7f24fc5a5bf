/* What a random Joshua program prints, and what a judge says that it should. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Compares but for the names of each line's variables and, if `sort`, the order of the lines
 * between one "--" and the next. A failure shows the program. */
void transcript_assert_same(const char *program, const char *got, const char *expected, bool sort);

/* What each program of a script for property/oracle.pl prints: the script writes "==" after each.
 * With no Prolog, it skips the test and gives NULL. */
GStrv transcripts_from_prolog(const char *script);
