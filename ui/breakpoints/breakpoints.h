/* Setting breakpoints, and the one list of them. */
#pragma once

#include <retescope/debug/breakpoint.h>

#include "state/state.h"

G_BEGIN_DECLS

/* The lower panel, an RsPart. It adds the commands toggle-breakpoint and add-breakpoint. */
GtkWidget *rs_breakpoints_panel_new(RsState *state);

/* Removes every breakpoint on the same thing, or else adds this one. */
void rs_breakpoints_toggle(RsState *state, const RsBreakpoint *breakpoint);

/* Edits the breakpoint `id`, or with 0 adds one. `initial` fills in the form. */
void rs_breakpoint_dialog_present(GtkWidget *parent, RsState *state, uint32_t id,
                                  const RsBreakpoint *initial);

G_END_DECLS
