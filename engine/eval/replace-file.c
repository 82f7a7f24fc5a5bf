#include <retescope/debug/replace-file.h>

#include <errno.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

bool rs_replace_file(const char *path, const char *data, size_t size, GError **error)
{
    g_autofree char *real = realpath(path, NULL);
    GStatBuf old;
    bool exists = real != NULL && g_stat(real, &old) == 0;
    /* Renaming over a read-only file would work, which is not what its owner meant. */
    if (exists && g_access(real, W_OK) != 0) {
        int refusal = errno;
        g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(refusal),
                            g_strerror(refusal));
        return false;
    }
    int mode = exists ? (int)(old.st_mode & 0777) : 0666;
    g_autoptr(GError) cause = NULL;
    if (!g_file_set_contents_full(exists ? real : path, data, (gssize)size,
                                  G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                  mode, &cause)) {
        /* GLib's message names its temporary file, and ends with the system's reason. */
        const char *reason = g_strrstr(cause->message, ": ");
        g_set_error_literal(error, cause->domain, cause->code,
                            reason ? reason + 2 : cause->message);
        return false;
    }
    if (exists)
        g_chmod(real, mode);
    return true;
}
