/* Running the files on the command line, for every subcommand that does. */
#include "cli.h"

#include <glib/gi18n.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PROGRESS_INTERVAL_MS 500

/* A signal handler can be given nothing but globals. */
static _Atomic(RsSession *) interruptible;
static atomic_bool interrupted;

static void write_errors(RsChannel channel, const char *text, size_t length, void *data)
{
    if (channel == RS_CHANNEL_ERROR)
        fwrite(text, 1, length, stderr);
}

char *cli_read_line(void *data)
{
    fflush(stdout);
    char *line = NULL;
    size_t room = 0;
    ssize_t length = getline(&line, &room, stdin);
    char *text = length >= 0 ? g_strndup(line, strcspn(line, "\r\n")) : NULL;
    free(line);
    return text;
}

RsSession *cli_open(const CliOptions *options, const RsSessionOptions *session_options)
{
    g_autoptr(RsSession) session = rs_session_new(session_options);
    for (char **path = options->operands; *path; path++) {
        g_autoptr(GError) error = NULL;
        if (!rs_session_add_file(session, *path, &error)) {
            cli_error("%s", error->message);
            return NULL;
        }
    }
    rs_session_set_streams(session, &(RsSessionStreams){write_errors, cli_read_line});
    return g_steal_pointer(&session);
}

static void interrupt(int number)
{
    RsSession *session = interruptible;
    interrupted = true;
    if (session)
        rs_session_interrupt(session);
}

/* The first Ctrl-C stops the program and says where it was; a second ends the process at once. This
 * thread blocks the signal, so that it reaches the worker, and ends any wait for input there. */
void cli_catch_interrupts(RsSession *session)
{
    struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESETHAND};
    interruptible = session;
    sigaction(SIGINT, &action, NULL);
    sigaddset(&action.sa_mask, SIGINT);
    pthread_sigmask(SIG_BLOCK, &action.sa_mask, NULL);
}

int cli_conclude(RsSession *session)
{
    struct sigaction action = {.sa_handler = SIG_DFL};
    sigaction(SIGINT, &action, NULL);
    sigaddset(&action.sa_mask, SIGINT);
    pthread_sigmask(SIG_UNBLOCK, &action.sa_mask, NULL);
    interruptible = NULL;
    return interrupted ? CLI_EXIT_INTERRUPTED : rs_session_status(session).exit_status;
}

int cli_finish(RsSession *session, bool progress)
{
    rs_session_run_to_end(session);
    cli_catch_interrupts(session);
    int64_t interval = progress && isatty(STDERR_FILENO) ? PROGRESS_INTERVAL_MS : -1;
    bool shown = false;
    for (; rs_session_wait(session, interval) == RS_PHASE_RUNNING; shown = true)
        fprintf(stderr, _("%'llu firings\r"),
                (unsigned long long)rs_session_status(session).firings);
    if (shown)
        fputs("\033[K", stderr);
    return cli_conclude(session);
}
