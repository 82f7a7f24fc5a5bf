/* What layout.c and its child process say to each other. Both are the same executable, so the
 * messages are plain structs.
 *
 * Request: RsLayoutRequest, the RsLayoutNodes, the RsLayoutEdges.
 * Answer: the RsBox of the whole, one for each node, an RsLayoutCurve for each edge, the RsPoints.
 */
#pragma once

#include "diagram/layout.h"

typedef struct {
    RsLayoutOptions options;
    guint n_nodes, n_edges;
} RsLayoutRequest;

typedef struct {
    guint first_point, n_points;
} RsLayoutCurve;

/* Starts a process that reads one request on its standard input and answers on its output. */
GSubprocess *rs_layout_child_spawn(GError **error);
