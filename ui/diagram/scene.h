/* A scene is a network, or a part of one, arranged for drawing. It holds nothing that changes from
 * step to step: that is the overlay. */
#pragma once

#include "diagram/layout.h"

#include <retescope/debug/network.h>

G_BEGIN_DECLS

/* Beyond this many nodes, one graph of everything is too tangled to read. */
#define RS_LARGE_NETWORK 60
#define RS_NO_ITEM G_MAXUINT
#define RS_END_OF_RUN G_MAXUINT32

typedef enum {
    RS_ARRANGE_GRAPH,      /* each node once, so that sharing shows */
    RS_ARRANGE_ROWS,       /* each rule as one row, with shared nodes repeated */
    RS_ARRANGE_PREDICATES, /* a box for each predicate's nodes, and one for each rule's */
    RS_ARRANGE_MODULES,    /* the same, and a box for each module */
} RsArrangement;

typedef struct {
    RsArrangement arrangement;
    RsStep step;       /* nodes removed by this step are left out */
    GArray *focus;     /* of RsRuleId: only these rules; NULL or empty for all */
    GStrv unfolded;    /* the `fold` of each box that the user has opened, or NULL */
    double aspect;     /* width over height of the space to fill */
    gboolean unplaced; /* a graph is wanted only for its boxes and links, as for DOT */
} RsSceneOptions;

/* The first looks are the node types. */
typedef enum {
    RS_LOOK_FOLD = RS_NODE_TYPE_RULE + 1,
    RS_N_LOOKS,
} RsExtraLook;

/* One box. */
typedef struct {
    guint look;      /* an RsNodeType, or RS_LOOK_FOLD */
    GArray *nodes;   /* of RsNodeId: the one it shows, or those folded into it */
    GArray *counted; /* the same, less a fold's nodes whose counts would repeat the others' */
    gboolean semi_only;
    char *fold; /* names what is folded here; NULL for a single node */
    char *title;
    char *label; /* broken into lines */
    guint n_lines;
    RsBox box;
} RsItem;

typedef struct {
    guint from, to; /* items */
    gboolean right;
    RsPoint *curve;
    guint n_points;
    RsBox bounds;
} RsLink;

/* The strip behind one rule's row. */
typedef struct {
    RsBox box;
    RsRuleId rule;
} RsBand;

typedef struct {
    RsNetworkInfo *network;
    GArray *items;     /* RsItem */
    GArray *links;     /* RsLink */
    GArray *bands;     /* RsBand */
    guint *first_item; /* by node id: the first item that shows it, or RS_NO_ITEM */
    guint n_rules;     /* shown */
    RsBox bounds;
} RsScene;

/* Blocks while Graphviz works. Any thread may call it. */
RsScene *rs_scene_new(RsNetworkInfo *network, const RsSceneOptions *options,
                      GCancellable *cancellable, GError **error);
void rs_scene_new_async(RsNetworkInfo *network, const RsSceneOptions *options,
                        GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
RsScene *rs_scene_new_finish(GAsyncResult *result, GError **error);
void rs_scene_free(RsScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsScene, rs_scene_free)

static inline RsItem *rs_scene_item(const RsScene *scene, guint index)
{
    return &g_array_index(scene->items, RsItem, index);
}

static inline RsLink *rs_scene_link(const RsScene *scene, guint index)
{
    return &g_array_index(scene->links, RsLink, index);
}

/* The node of a single box; of a fold, its last. */
static inline RsNodeId rs_item_node(const RsItem *item)
{
    return g_array_index(item->nodes, RsNodeId, item->nodes->len - 1);
}

gboolean rs_item_shows(const RsItem *item, RsNodeId node);

/* Each returns an item, or RS_NO_ITEM. */
guint rs_scene_find(const RsScene *scene, RsNodeId node);
guint rs_scene_find_near(const RsScene *scene, RsNodeId node, RsPoint near);
guint rs_scene_item_at(const RsScene *scene, RsPoint point);
/* The nearest item in a direction such as {1, 0}, for the arrow keys. */
guint rs_scene_neighbour(const RsScene *scene, guint item, RsPoint direction);

/* Whether a scene for this step holds the rule. It holds rules that are yet to be defined, so that
 * the picture stands still while stepping through definitions. */
gboolean rs_rule_is_drawn(const RsRuleInfo *rule, RsStep step);
/* How many rules and nodes a scene with no focus holds at this step. */
guint rs_count_drawn_rules(const RsNetworkInfo *network, RsStep step);
guint rs_count_drawn_nodes(const RsNetworkInfo *network, RsStep step);

/* The rule to focus on so as to see a node: `preferred` if the node feeds it. 0 if it feeds none.
 */
RsRuleId rs_rule_to_show(const RsNetworkInfo *network, RsNodeId node, RsRuleId preferred,
                         RsStep step);

G_END_DECLS
