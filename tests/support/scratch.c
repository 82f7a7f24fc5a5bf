#include "support/scratch.h"

#include <glib/gstdio.h>
#include <stdlib.h>

static char *folder;

static void leave(void)
{
    scratch_remove(folder);
    g_clear_pointer(&folder, g_free);
}

const char *scratch_enter(void)
{
    g_assert_null(folder);
    folder = g_dir_make_tmp("retescope-test-XXXXXX", NULL);
    if (folder == NULL || g_chdir(folder) != 0 || atexit(leave) != 0)
        g_error("cannot make a scratch folder");
    return folder;
}

void scratch_remove(const char *path)
{
    g_autoptr(GDir) dir =
        g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
    for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        scratch_remove(child);
    }
    g_remove(path);
}

char *scratch_read(const char *path)
{
    char *text = NULL;
    g_file_get_contents(path, &text, NULL, NULL);
    return text;
}

void scratch_write(const char *path, const char *text)
{
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
}
