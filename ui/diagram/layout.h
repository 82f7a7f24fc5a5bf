/* Places boxes and routes the edges between them, with Graphviz's dot.
 *
 * The caller measures and draws its own text, so no user's text ever reaches Graphviz. Units are
 * the caller's; the origin is the top left corner and y grows downwards. */
#pragma once

#include "diagram/geometry.h"

#include <gio/gio.h>

G_BEGIN_DECLS

typedef struct RsLayout RsLayout;

typedef struct {
    gboolean sideways; /* ranks run left to right instead of top to bottom */
    gboolean ordered;  /* a node's children keep the order of its edges, as in a term */
    double node_gap;
    double rank_gap;
} RsLayoutOptions;

typedef struct {
    double width, height;
    guint rank; /* nodes with the same number other than 0 stand side by side */
} RsLayoutNode;

typedef struct {
    guint from, to;
    guint weight; /* heavier edges are kept shorter and straighter; 0 means 1 */
} RsLayoutEdge;

RsLayout *rs_layout_new(const RsLayoutOptions *options);
void rs_layout_free(RsLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsLayout, rs_layout_free)

/* Each returns the index of what it added, counting from 0. */
guint rs_layout_add_node(RsLayout *layout, RsLayoutNode node);
guint rs_layout_add_edge(RsLayout *layout, RsLayoutEdge edge);

/* Blocks until the layout is done, or is found among the recent ones. Any thread may call it, and
 * several at once. Cancelling stops the work at once, with G_IO_ERROR_CANCELLED. */
gboolean rs_layout_run(RsLayout *layout, GCancellable *cancellable, GError **error);

/* The same on a worker thread. Takes the layout; the finish function gives it back, or NULL. */
void rs_layout_run_async(RsLayout *layout, GCancellable *cancellable, GAsyncReadyCallback callback,
                         gpointer user_data);
RsLayout *rs_layout_run_finish(GAsyncResult *result, GError **error);

/* The results of a run. */
RsBox rs_layout_bounds(const RsLayout *layout);
RsBox rs_layout_node_box(const RsLayout *layout, guint node);

/* From the border of `from` to the border of `to`; an arrowhead is drawn over its end. */
const RsPoint *rs_layout_edge_curve(const RsLayout *layout, guint edge, guint *n_points);

G_END_DECLS
