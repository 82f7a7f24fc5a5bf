/* Why the selected fact or firing came about, or why the selected rule has not fired. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

GtkWidget *rs_why_panel_new(RsState *state);

G_END_DECLS
