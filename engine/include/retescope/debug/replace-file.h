/* Saving that loses nothing when it fails. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Gives a file all of its new content or none. Links to it, and its mode, are kept. The error is a
 * G_FILE_ERROR that does not name the file. */
bool rs_replace_file(const char *path, const char *data, size_t size, GError **error);
