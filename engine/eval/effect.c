/* What a program may do to the world outside, and the permission rule that guards it. */
#include "eval/machine.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <retescope/debug/text.h>
#include <stdlib.h>
#include <sys/wait.h>

/* Where a name really leads, through any links. A file that does not exist yet is placed by its
 * folder. NULL if that cannot be told, as for a link that leads nowhere. */
static char *real_place(const char *path)
{
    char *real = realpath(path, NULL);
    if (real != NULL || g_file_test(path, G_FILE_TEST_IS_SYMLINK))
        return real;
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *real_folder = realpath(folder, NULL);
    if (real_folder == NULL)
        return g_canonicalize_filename(path, NULL);
    return g_build_filename(real_folder, name, NULL);
}

static bool is_within(const char *place, const char *folder)
{
    size_t length = strlen(folder);
    return place != NULL && strncmp(place, folder, length) == 0 &&
           (place[length] == G_DIR_SEPARATOR || place[length] == '\0');
}

/* Hidden files, such as .bashrc or those in .git, are commands by another road. And a window that
 * the desktop started works in the home folder, below which lies everything that the user has. */
static bool is_fair_game(const char *place, const char *here)
{
    g_autofree char *home = realpath(g_get_home_dir(), NULL);
    if (!is_within(place, here))
        return false;
    const char *below = place + strlen(here);
    return strstr(below, "/.") == NULL && !(is_within(home, here) && below[0] != '\0' &&
                                            strchr(below + 1, G_DIR_SEPARATOR) != NULL);
}

/* Both the name and what it leads to must be inside: removing acts on one, writing on the other. */
static bool is_in_working_folder(const char *path)
{
    g_autofree char *here = realpath(".", NULL);
    g_autofree char *parent = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *folder = real_place(parent);
    g_autofree char *entry = folder != NULL ? g_build_filename(folder, name, NULL) : NULL;
    g_autofree char *file = real_place(path);
    return here != NULL && is_fair_game(entry, here) && is_fair_game(file, here);
}

static bool needs_permission(const RsEffect *effect)
{
    switch (effect->kind) {
    case RS_EFFECT_READ_FILE:
        return false;
    case RS_EFFECT_COMMAND:
        return true;
    case RS_EFFECT_RENAME_FILE:
        return !is_in_working_folder(effect->subject) || !is_in_working_folder(effect->argument);
    default:
        return !is_in_working_folder(effect->subject);
    }
}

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
                    "%s: not an ordinary file within the size limit of %zu MiB", effect->subject,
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
    FILE *file = fopen(effect->subject, effect->kind == RS_EFFECT_APPEND_FILE ? "ae" : "we");
    if (file == NULL)
        return outcome(false, effect, error);
    bool written = effect->argument == NULL || fputs(effect->argument, file) != EOF;
    return outcome(fclose(file) == 0 && written, effect, error);
}

static GBytes *remove_file(const RsEffect *effect, GError **error)
{
    return outcome(g_remove(effect->subject) == 0, effect, error);
}

static GBytes *rename_file(const RsEffect *effect, GError **error)
{
    return outcome(g_rename(effect->subject, effect->argument) == 0, effect, error);
}

static GBytes *run_command(const RsEffect *effect, GError **error)
{
    const char *argv[] = {"/bin/sh", "-c", effect->subject, NULL};
    g_autofree char *output = NULL;
    int status;
    if (!g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_DEFAULT, NULL, NULL, &output, NULL,
                      &status, error))
        return NULL;
    g_autofree char *text = g_utf8_make_valid(output, -1);
    char *answer = g_strdup_printf("%d\n%s", WIFEXITED(status) ? WEXITSTATUS(status) : -1, text);
    return g_bytes_new_take(answer, strlen(answer));
}

static const struct {
    GBytes *(*perform)(const RsEffect *effect, GError **error);
    const char *verb;
} effects[] = {
    [RS_EFFECT_READ_FILE] = {read_file, "read"},
    [RS_EFFECT_WRITE_FILE] = {write_file, "write"},
    [RS_EFFECT_APPEND_FILE] = {write_file, "write"},
    [RS_EFFECT_REMOVE_FILE] = {remove_file, "remove"},
    [RS_EFFECT_RENAME_FILE] = {rename_file, "rename"},
    [RS_EFFECT_COMMAND] = {run_command, "start the command"},
};

static const char *objection(const RsEffect *effect)
{
    if (effect->kind == RS_EFFECT_COMMAND)
        return "";
    g_autofree char *here = realpath(".", NULL);
    g_autofree char *file = real_place(effect->subject);
    bool is_guarded = here != NULL && is_within(file, here) && !is_fair_game(file, here);
    return is_guarded ? ", which is hidden or lies below the home folder,"
                      : " outside the working folder";
}

GBytes *rs_effect_perform(RsMachine *machine, const RsEffect *effect, GError **error)
{
    const RsHost *host = &machine->host;
    if (!needs_permission(effect) || (host->permit != NULL && host->permit(host->data, effect)))
        return effects[effect->kind].perform(effect, error);
    g_set_error(error, RS_EVAL_ERROR, RS_EVAL_ERROR_PERMISSION,
                "the program may not %s \"%s\"%s unless you allow it (--allow-system)",
                effects[effect->kind].verb, effect->subject, objection(effect));
    return NULL;
}
