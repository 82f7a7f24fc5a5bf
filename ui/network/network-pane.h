/* The drawn network, with its controls and legend. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

#define RS_TYPE_NETWORK_PANE (rs_network_pane_get_type())
G_DECLARE_FINAL_TYPE(RsNetworkPane, rs_network_pane, RS, NETWORK_PANE, GtkBox)

GtkWidget *rs_network_pane_new(RsState *state);

G_END_DECLS
