/* The popovers of the network's bar. */
#pragma once

#include "network/framing.h"

G_BEGIN_DECLS

/* Lists the rules, to choose those that the network shows. */
GtkWidget *rs_rule_chooser_new(RsState *state, RsFraming *framing);
GtkWidget *rs_legend_popover_new(RsCanvas *canvas);

G_END_DECLS
