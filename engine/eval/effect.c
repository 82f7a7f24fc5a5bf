/* What a program does to the world outside. */
#include "config.h"

#include "eval/command.h"
#include "eval/permission.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <retescope/debug/replace-file.h>
#include <retescope/debug/text.h>
#include <stdlib.h>

static GBytes *outcome(bool succeeded, const RsEffect *effect, GError **error)
{
    if (succeeded)
        return g_bytes_new(NULL, 0);
    int cause = errno;
    g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(cause), "%s: %s", effect->subject,
                g_strerror(cause));
    return NULL;
}

static GBytes *read_file(const RsEffect *effect, GError **error)
{
    GStatBuf status;
    if (g_stat(effect->subject, &status) != 0)
        return outcome(false, effect, error);
    /* A device or a pipe might never end. */
    if (!S_ISREG(status.st_mode) || (size_t)status.st_size > RS_MAX_FILE_SIZE) {
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL,
                    _("%s: not an ordinary file within the size limit of %zu MiB"), effect->subject,
                    RS_MAX_FILE_SIZE >> 20);
        return NULL;
    }
    char *content;
    size_t length;
    if (!g_file_get_contents(effect->subject, &content, &length, error))
        return NULL;
    return g_bytes_new_take(content, length);
}

static GBytes *write_file(const RsEffect *effect, GError **error)
{
    int manner = effect->kind == RS_EFFECT_APPEND_FILE ? O_APPEND : O_TRUNC;
    /* Opening a pipe that nobody reads would otherwise wait for ever. */
    int fd = open(effect->subject, O_WRONLY | O_CREAT | O_CLOEXEC | O_NONBLOCK | manner, 0666);
    if (fd < 0)
        return outcome(false, effect, error);
    fcntl(fd, F_SETFL, manner);
    FILE *file = fdopen(fd, "w");
    bool written = effect->argument == NULL || fputs(effect->argument, file) != EOF;
    if (fclose(file) == 0 && written)
        return g_bytes_new(NULL, 0);
    g_set_error(error, RS_EVAL_ERROR, RS_EVAL_ERROR_FILE, "%s: %s", effect->subject,
                g_strerror(errno));
    return NULL;
}

static bool can_replace(const char *path)
{
    g_autofree char *real = realpath(path, NULL);
    g_autofree char *folder = real != NULL ? g_path_get_dirname(real) : NULL;
    return real != NULL && g_file_test(real, G_FILE_TEST_IS_REGULAR) && g_access(real, W_OK) == 0 &&
           g_access(folder, W_OK) == 0;
}

static GBytes *replace_file(const RsEffect *effect, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (rs_replace_file(effect->subject, effect->argument, strlen(effect->argument), &cause))
        return g_bytes_new(NULL, 0);
    g_set_error(error, RS_EVAL_ERROR, RS_EVAL_ERROR_FILE, _("%s is left as it was: %s"),
                effect->subject, cause->message);
    return NULL;
}

GBytes *rs_effect_perform(RsMachine *machine, const RsEffect *effect, GError **error)
{
    const RsHost *host = &machine->host;
    g_autofree char *objection = rs_permission_objection(effect);
    if (objection != NULL && (host->permit == NULL || !host->permit(host->data, effect))) {
        g_set_error_literal(error, RS_EVAL_ERROR, RS_EVAL_ERROR_PERMISSION, objection);
        return NULL;
    }
    switch (effect->kind) {
    case RS_EFFECT_READ_FILE:
        return read_file(effect, error);
    case RS_EFFECT_WRITE_FILE:
        if (effect->argument != NULL && effect->argument[0] != '\0' && can_replace(effect->subject))
            return replace_file(effect, error);
        return write_file(effect, error);
    case RS_EFFECT_APPEND_FILE:
        return write_file(effect, error);
    case RS_EFFECT_REMOVE_FILE:
        return outcome(g_remove(effect->subject) == 0, effect, error);
    case RS_EFFECT_RENAME_FILE:
        return outcome(g_rename(effect->subject, effect->argument) == 0, effect, error);
    case RS_EFFECT_COMMAND:
        break;
    }
    return rs_command_run(machine, effect->subject, error);
}
