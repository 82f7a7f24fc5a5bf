/* The editor: a tab for each file of the program, with the current form, pattern and errors marked.
 */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

GtkWidget *rs_source_pane_new(RsState *state);

G_END_DECLS
