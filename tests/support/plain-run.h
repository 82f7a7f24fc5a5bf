/* Running a program as the command line does. It is Joshua unless the options name another
 * language. */
#pragma once

#include <retescope/debug/session.h>

/* Runs the text to its end, and fails the test on any error. Appends what it prints to `output`,
 * which may be NULL. */
RsSession *plain_run(const char *text, const RsSessionOptions *options, GString *output);
/* The same, for only the output. */
char *plain_output(const char *text, const RsSessionOptions *options);
