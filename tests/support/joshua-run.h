/* Running a program in a test. It is Joshua unless the options name another language. */
#pragma once

#include <retescope/debug/session.h>

/* Runs the text to its end, and fails the test on any error. Appends what it prints to `output`,
 * which may be NULL. */
RsSession *joshua_session(const char *text, const RsSessionOptions *options, GString *output);
/* The same, for only the output. */
char *joshua_output(const char *text, const RsSessionOptions *options);
