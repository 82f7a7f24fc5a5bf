/* Running retescope-cli as a user would. */
#pragma once

#include "support/assertions.h"

/* Runs it with these arguments, which are for the shell, and asserts its exit status. Gives what
 * it prints on both streams. In the arguments, $EXAMPLES is the folder of examples. */
char *cli_run(int status, const char *arguments);
/* The same, after a command of the shell that sets a limit. */
char *cli_run_under(const char *setting, int status, const char *arguments);
/* As cli_run(), and asserts that the output is like a pattern of assert_matches(). */
void cli_expect(int status, const char *arguments, const char *pattern);

/* Asserts what a JSONPath finds in a text, written as JSON. */
void cli_assert_json(const char *text, const char *path, const char *expected);
