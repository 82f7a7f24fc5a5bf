/* The shapes and colours of the workbench's trees. One layout serves every move, so that nothing
 * jumps as the user steps. */
#pragma once

#include "diagram/draw.h"
#include "diagram/layout.h"

#include <retescope/debug/workbench.h>

G_BEGIN_DECLS

typedef struct RsTreePicture RsTreePicture;

/* The trees without the cells, not yet run. */
RsLayout *rs_tree_picture_layout(const RsWorkbenchInfo *result);
/* From that layout, once it has run. Borrows the result. */
RsTreePicture *rs_tree_picture_new(const RsWorkbenchInfo *result, const RsLayout *layout);
void rs_tree_picture_free(RsTreePicture *picture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsTreePicture, rs_tree_picture_free)

RsBox rs_tree_picture_bounds(const RsTreePicture *picture);
RsBox rs_tree_picture_box(const RsTreePicture *picture, guint node);
void rs_tree_picture_paint(const RsTreePicture *picture, cairo_t *cr, uint32_t move,
                           const RsPalette *palette);

G_END_DECLS
