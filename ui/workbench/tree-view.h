/* Draws the workbench's two terms as trees, over a row of their variables' cells. */
#pragma once

#include "state/state.h"

#include <retescope/debug/workbench.h>

G_BEGIN_DECLS

#define RS_TYPE_TREE_VIEW (rs_tree_view_get_type())
G_DECLARE_FINAL_TYPE(RsTreeView, rs_tree_view, RS, TREE_VIEW, GtkDrawingArea)

/* Lays the trees out in the background, holding `state` meanwhile. */
void rs_tree_view_set_result(RsTreeView *self, RsState *state, RsWorkbenchInfo *result);
void rs_tree_view_set_move(RsTreeView *self, uint32_t move);

G_END_DECLS
