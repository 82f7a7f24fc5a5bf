/* The syntax definitions and colours, which are compiled in. */
#pragma once

#include <gtksourceview/gtksource.h>

G_BEGIN_DECLS

/* Colours a buffer as "joshua" or "clips", or with NULL as plain text, in the light or dark style
 * from now on. */
void rs_highlight(GtkSourceBuffer *buffer, const char *language);

G_END_DECLS
