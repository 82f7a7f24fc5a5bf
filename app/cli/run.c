/* retescope-cli run: runs a program, and with --trace narrates it. */
#include "cli.h"
#include "print.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <retescope/debug/state.h>
#include <retescope/debug/step.h>
#include <stdio.h>
#include <unistd.h>

/* The engine runs only this far ahead of the trace, which looks for news this often. */
#define TRACE_GATES 64
#define TRACE_INTERVAL_MS 50

/* A program that prints for ever must not outlast a full disk. */
static void write_output(RsChannel channel, const char *text, size_t length, void *data)
{
    if (channel == RS_CHANNEL_ERROR) {
        fflush(stdout);
        fwrite(text, 1, length, stderr);
    } else if (fwrite(text, 1, length, stdout) < length) {
        _exit(cli_error(_("cannot write the output: %s"), g_strerror(errno)));
    }
}

static void narrate(RsSession *session, RsCursor cursor)
{
    g_autoptr(RsMomentInfo) moment = rs_session_moment(session, cursor);
    fflush(stdout);
    if (cursor.move > 0)
        cli_fprintf(stderr, "%6u.%-3u  %s\n", cursor.step, cursor.move, moment->narration);
    else
        cli_fprintf(stderr, "%6u  %s\n", cursor.step, moment->narration);
}

/* Output is taken from the history too, so that it stands in its place among the steps. */
static void print_output(RsSession *session, RsStep after, RsStep step)
{
    g_autoptr(RsOutputInfo) output = rs_session_output(session, after, step, G_MAXSIZE);
    for (uint32_t i = 0; i < output->n_pieces && output->pieces[i].step <= step; i++)
        write_output(output->pieces[i].channel, output->pieces[i].text,
                     strlen(output->pieces[i].text), NULL);
}

static void catch_up(RsSession *session, RsCursor *cursor, RsGrain grain)
{
    for (bool found = true; found;) {
        RsStep from = cursor->step;
        /* After Ctrl-C only the output is left to show, with the report of where the run was. */
        found =
            !cli_is_interrupted() && rs_session_step(session, cursor, grain, RS_DIRECTION_FORWARD);
        if (cli_is_interrupted())
            *cursor = (RsCursor){rs_session_status(session).last_step};
        print_output(session, from, cursor->step);
        g_autoptr(RsEventInfo) event = rs_session_event(session, cursor->step);
        if (found && event->type != RS_EVENT_TYPE_OUTPUT && event->type != RS_EVENT_TYPE_PROBLEM)
            narrate(session, *cursor);
    }
}

/* Past the history's budget there is nothing left to trace, but the program still prints. */
static void write_unrecorded(RsChannel channel, const char *text, size_t length, void *data)
{
    if (!rs_session_status(data).recording)
        write_output(channel, text, length, data);
}

static int trace(RsSession *session, RsGrain grain)
{
    rs_session_set_streams(session, &(RsSessionStreams){write_unrecorded, cli_read_line, session});
    cli_catch_interrupts(session);
    rs_session_run_gates(session, TRACE_GATES);
    RsCursor cursor = {0};
    for (RsPhase phase = RS_PHASE_RUNNING; phase != RS_PHASE_FINISHED;) {
        phase = rs_session_wait(session, TRACE_INTERVAL_MS);
        catch_up(session, &cursor, grain);
        if (phase == RS_PHASE_PAUSED)
            rs_session_run_gates(session, TRACE_GATES);
    }
    return cli_conclude(session);
}

static bool parse_grain(const char *name, RsGrain *grain)
{
    static const char *const names[] = {[RS_GRAIN_UNIFICATION] = "unification",
                                        [RS_GRAIN_NODE] = "nodes",
                                        [RS_GRAIN_FIRING] = "firings"};
    for (*grain = 0; *grain < G_N_ELEMENTS(names); ++*grain)
        if (g_strcmp0(names[*grain], name) == 0)
            return true;
    return false;
}

int cli_run(const CliOptions *options)
{
    RsGrain grain = RS_GRAIN_FIRING;
    if (options->trace && !parse_grain(options->trace, &grain))
        return cli_usage_error(_("%s takes %s, not \"%s\""), "--trace", "firings|nodes|unification",
                               options->trace);
    RsSessionOptions session_options = options->session;
    session_options.history = options->history || options->trace;
    g_autoptr(RsSession) session = cli_open(options, &session_options);
    if (!session)
        return CLI_EXIT_ERROR;
    if (options->trace)
        return trace(session, grain);
    rs_session_set_streams(session, &(RsSessionStreams){write_output, cli_read_line, session});
    return cli_finish(session, false);
}
