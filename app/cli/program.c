/* Running the files on the command line, for every subcommand that does. */
#include "cli.h"
#include "print.h"

#include <glib/gi18n.h>
#include <poll.h>
#include <retescope/debug/text.h>
#include <stdio.h>
#include <unistd.h>

#define PROGRESS_INTERVAL_MS 500
#define INPUT_PATIENCE_MS 100

static void write_errors(RsChannel channel, const char *text, size_t length, void *data)
{
    if (channel == RS_CHANNEL_ERROR)
        cli_fprintf(stderr, "%.*s", (int)length, text);
}

/* Not through stdio, so that the wait can end at Ctrl-C. */
static bool read_byte(char *byte)
{
    static char buffer[BUFSIZ];
    static ssize_t length;
    static ssize_t next;
    while (next == length && !cli_is_interrupted()) {
        fflush(stdout);
        if (poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, INPUT_PATIENCE_MS) <= 0)
            continue;
        next = 0;
        length = read(STDIN_FILENO, buffer, sizeof buffer);
        length = MAX(length, 0);
        if (length == 0)
            return false;
    }
    if (cli_is_interrupted())
        return false;
    *byte = buffer[next++];
    return true;
}

char *cli_read_line(void *session)
{
    g_autoptr(GString) line = g_string_new(NULL);
    char byte = 0;
    while (line->len < RS_MAX_FILE_SIZE && read_byte(&byte) && byte != '\n')
        g_string_append_c(line, byte);
    if (line->len == 0 && byte != '\n')
        return NULL;
    g_string_truncate(line, line->len - g_str_has_suffix(line->str, "\r"));
    /* A terminal sends UTF-8 whatever the program is in, but answers may come from a file. */
    bool is_utf8 = g_utf8_validate(line->str, -1, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_static(line->str, line->len);
    char *text = rs_text_decode(bytes, is_utf8 ? "UTF-8" : rs_session_options(session)->encoding,
                                NULL, NULL);
    return text ? text : g_strdup(line->str);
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
    rs_session_set_streams(session, &(RsSessionStreams){write_errors, cli_read_line, session});
    return g_steal_pointer(&session);
}

int cli_finish(RsSession *session, bool progress)
{
    cli_catch_interrupts(session);
    rs_session_run_to_end(session);
    int64_t interval = progress && isatty(STDERR_FILENO) ? PROGRESS_INTERVAL_MS : -1;
    bool shown = false;
    for (; rs_session_wait(session, interval) == RS_PHASE_RUNNING; shown = true)
        fprintf(stderr, _("%'llu firings\r"),
                (unsigned long long)rs_session_status(session).firings);
    if (shown)
        fputs("\033[K", stderr);
    return cli_conclude(session);
}
