/* What the subcommands of retescope-cli share. */
#pragma once

#include <retescope/debug/session.h>

enum {
    CLI_EXIT_OK = 0,
    CLI_EXIT_ERROR = 1,
    CLI_EXIT_USAGE = 2,
    CLI_EXIT_INTERRUPTED = 130,
};

/* The command line, parsed. A subcommand is given only the flags that its table row lists. */
typedef struct {
    RsSessionOptions session;
    char **argv;     /* as it was given */
    char **operands; /* files or terms, as many as the row allows */
    char *trace;
    char *output;
    char *rule;
    char *fact;
    char *where;
    char *measure;
    gboolean history;
    gboolean json;
    gboolean csv;
    gboolean compare;
    gboolean heat;
    gboolean apart;
    gboolean steps;
} CliOptions;

/* Each prints to standard error and returns the exit status that goes with it. */
int cli_usage_error(const char *format, ...) G_GNUC_PRINTF(1, 2);
int cli_error(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* A session on the operands, not yet run, that reads standard input, reports to standard error
 * and drops the program's output. NULL after reporting a file that cannot be read. */
RsSession *cli_open(const CliOptions *options, const RsSessionOptions *session_options);
/* Runs it to its end or Ctrl-C, and returns the exit status. With `progress`, a long run shows
 * its firings on a terminal. */
int cli_finish(RsSession *session, bool progress);
/* The parts of that, for a subcommand that runs the session itself: one for before it starts,
 * and one that gives the exit status when it has finished. */
void cli_catch_interrupts(RsSession *session);
int cli_conclude(RsSession *session);
bool cli_is_interrupted(void);
/* After SIGTERM, ends the process by that signal. Call it once the output is written. */
void cli_end_if_terminated(void);
char *cli_read_line(void *session);

int cli_run(const CliOptions *options);
int cli_profile(const CliOptions *options);
int cli_graph(const CliOptions *options);
int cli_why(const CliOptions *options);
int cli_why_not(const CliOptions *options);
int cli_unify(const CliOptions *options);
