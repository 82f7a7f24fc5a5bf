/* The drawn network, with its controls and legend. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

GtkWidget *rs_network_pane_new(RsState *state);

G_END_DECLS
