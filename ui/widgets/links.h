/* Links that lead from one panel to another: <a href="KIND:ID">, where KIND is step, node, rule,
 * fact, token, firing, why (a fact), why-firing (an activation or firing) or why-not (a rule). */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

/* Makes the label's links work. The state must outlive the label. */
void rs_links_attach(GtkLabel *label, RsState *state);

G_END_DECLS
