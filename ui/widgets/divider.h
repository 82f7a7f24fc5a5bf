/* Dividers that stay where the user left them. */
#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Puts the divider at its stored fraction of the pane, or else `share`, and stores it again. */
void rs_paned_remember(GtkPaned *paned, const char *key, double share);

G_END_DECLS
