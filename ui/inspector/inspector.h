/* The column on the right: everything about the selected node, or else the current step's. Each
 * of these is an RsPart. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

GtkWidget *rs_inspector_new(RsState *state);

/* The node's memories, bucket by bucket. */
GtkWidget *rs_tokens_view_new(RsState *state);
/* The current unification's two terms, the bindings and the trail. */
GtkWidget *rs_unification_view_new(RsState *state);
/* With height to spare, the trail goes under the bindings, and each gets the whole width. */
void rs_unification_view_set_tall(GtkWidget *view, bool tall);
/* The node's semi or full program, with the current instruction marked. */
GtkWidget *rs_program_view_new(RsState *state);

G_END_DECLS
