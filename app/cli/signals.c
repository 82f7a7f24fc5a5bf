/* Ctrl-C and SIGTERM, while a program runs. */
#include "cli.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

/* timeout(1) sends its signal twice, to the process and to its group. That is no second Ctrl-C. */
#define ECHO_US 200000
#define GRACE_SECONDS 3

/* A signal handler can be given nothing but globals. */
static _Atomic(RsSession *) interruptible;
static atomic_bool interrupted;
static atomic_bool terminated;

static void end_by_signal(int number)
{
    signal(number, SIG_DFL);
    raise(number);
}

static void end_overdue(int number)
{
    end_by_signal(SIGTERM);
}

/* The first Ctrl-C stops the program and says where it was; a second ends the process at once.
 * SIGTERM does as the first, but the process ends soon even if its output is blocked. */
static void interrupt(int number)
{
    static atomic_llong first_us;
    long long now_us = g_get_monotonic_time();
    RsSession *session = interruptible;
    if (atomic_exchange(&interrupted, true)) {
        if (first_us != 0 && now_us - first_us > ECHO_US)
            end_by_signal(number);
        return;
    }
    first_us = now_us;
    if (number == SIGTERM) {
        terminated = true;
        signal(SIGALRM, end_overdue);
        alarm(GRACE_SECONDS);
    }
    if (session)
        rs_session_interrupt(session);
}

static void handle_signals(void (*handler)(int))
{
    const struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

void cli_catch_interrupts(RsSession *session)
{
    interruptible = session;
    handle_signals(interrupt);
}

void cli_end_if_terminated(void)
{
    if (terminated)
        end_by_signal(SIGTERM);
}

bool cli_is_interrupted(void)
{
    return interrupted;
}

int cli_conclude(RsSession *session)
{
    if (!interrupted)
        handle_signals(SIG_DFL);
    interruptible = NULL;
    return interrupted ? CLI_EXIT_INTERRUPTED : rs_session_status(session).exit_status;
}
