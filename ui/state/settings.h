/* What the application remembers between runs. */
#pragma once

#include <gio/gio.h>
#include <retescope/debug/session.h>

G_BEGIN_DECLS

/* Borrowed, and never NULL, whether or not the program is installed. */
GSettings *rs_settings_get(void);

/* Fills in the options that the user sets in Preferences. */
void rs_settings_read_options(RsSessionOptions *options);

/* Remembers the files of one program, newest first. */
void rs_settings_add_recent(const char *const *paths);
/* The programs whose first file still exists, each a GStrv of absolute paths. */
GPtrArray *rs_settings_list_recent(void);

G_END_DECLS
