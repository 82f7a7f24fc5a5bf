/* Copies of unsaved edits, kept in the user's state folder so that they outlive a killed program.
 * A draft goes by the name of its source. */
#pragma once

#include <glib.h>
#include <stdbool.h>

G_BEGIN_DECLS

bool rs_draft_write(const char *name, const char *text, GError **error);
/* NULL if there is none. */
char *rs_draft_read(const char *name);
void rs_draft_remove(const char *name);
/* The names that have one. */
GStrv rs_draft_list(void);

G_END_DECLS
