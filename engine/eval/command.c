#include "config.h"

#include "eval/command.h"

#include <errno.h>
#include <glib-unix.h>
#include <glib/gi18n-lib.h>
#include <retescope/debug/text.h>
#include <sys/wait.h>

#define POLL_INTERVAL_MS 20

typedef struct {
    GPid pid;
    int pipe; /* of its output; -1 once that has ended */
    GString *output;
    int status;
} Child;

/* A group of its own lets one signal end all that the command started. On a terminal it stays in
 * ours, so that it can ask for a password, and Ctrl-C reaches it there. */
static void leave_group(void *unused)
{
    if (tcgetpgrp(STDIN_FILENO) != getpgrp())
        setpgid(0, 0);
}

static void take_output(Child *child)
{
    char buffer[1 << 16];
    while (child->pipe >= 0 && child->output->len <= RS_MAX_FILE_SIZE) {
        ssize_t n = read(child->pipe, buffer, sizeof buffer);
        if (n < 0 && (errno == EAGAIN || errno == EINTR))
            return;
        if (n > 0) {
            g_string_append_len(child->output, buffer, n);
        } else {
            close(child->pipe);
            child->pipe = -1;
        }
    }
}

static void await_output(const RsHost *host, const Child *child)
{
    GPollFD output = {child->pipe, G_IO_IN};
    int timeout_ms = child->pipe >= 0 ? POLL_INTERVAL_MS : 1;
    if (host->await != NULL)
        host->await(host->data, &output, timeout_ms);
    else
        g_poll(&output, 1, timeout_ms);
}

static void kill_child(const Child *child, bool has_ended)
{
    if (kill(-child->pid, SIGKILL) != 0 && !has_ended)
        kill(child->pid, SIGKILL);
    if (!has_ended)
        waitpid(child->pid, NULL, 0);
}

/* What the shell leaves running in the background is not waited for. */
static bool follow(RsMachine *machine, Child *child, GError **error)
{
    for (bool has_ended = false; !has_ended;) {
        await_output(&machine->host, child);
        bool goes_on = rs_machine_attend(machine);
        has_ended = waitpid(child->pid, &child->status, WNOHANG) != 0;
        take_output(child);
        if (!goes_on) {
            kill_child(child, has_ended);
            g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_INTR, _("interrupted"));
            return false;
        }
        if (child->output->len > RS_MAX_FILE_SIZE) {
            kill_child(child, has_ended);
            g_set_error(error, RS_EVAL_ERROR, RS_EVAL_ERROR_LIMIT,
                        _("the command prints more than the size limit of %zu MiB"),
                        RS_MAX_FILE_SIZE >> 20);
            return false;
        }
    }
    return true;
}

GBytes *rs_command_run(RsMachine *machine, const char *command, GError **error)
{
    const char *argv[] = {"/bin/sh", "-c", command, NULL};
    g_autoptr(GString) output = g_string_new(NULL);
    Child child = {.output = output};
    if (!g_spawn_async_with_pipes(NULL, (char **)argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD, leave_group,
                                  NULL, &child.pid, NULL, &child.pipe, NULL, error))
        return NULL;
    g_unix_set_fd_nonblocking(child.pipe, TRUE, NULL);
    bool has_ended = follow(machine, &child, error);
    if (child.pipe >= 0)
        close(child.pipe);
    if (!has_ended)
        return NULL;
    g_autofree char *text = g_utf8_make_valid(output->str, -1);
    int status = WIFEXITED(child.status) ? WEXITSTATUS(child.status) : -1;
    char *answer = g_strdup_printf("%d\n%s", status, text);
    return g_bytes_new_take(answer, strlen(answer));
}
