/* What the ways of arranging a scene share. */
#pragma once

#include "diagram/scene.h"

/* The space kept clear around a scene's boxes, for glows and badges. */
#define RS_SCENE_MARGIN 14.0
/* The height of the rule's name at the top of a band. */
#define RS_BAND_HEADING 26.0

/* `rules` is the RsRuleIds to show. */
gboolean rs_arrange_graph(RsScene *scene, const GArray *rules, const RsSceneOptions *options,
                          GCancellable *cancellable, GError **error);
void rs_arrange_rows(RsScene *scene, const GArray *rules, const RsSceneOptions *options);

/* A rule's row stood upright, with each pattern's discrimination nodes before it. */
void rs_arrange_ladder(RsScene *scene, const GArray *rules, const RsSceneOptions *options);

/* Swaps x and y throughout, so that code written for one direction serves the other. */
void rs_scene_turn(RsScene *scene);

/* Gives the links of a graph better curves than Graphviz's, which they must have. */
void rs_route_links(RsScene *scene, gboolean sideways);

/* In whose words to label a match node: a rule's, at one of its joins. Either may be 0. */
typedef struct {
    RsRuleId rule;
    RsNodeId join;
} RsNodeUse;

/* Each adds a sized box at the origin, and returns its index. A fold takes over `nodes`. */
guint rs_scene_add_node(RsScene *scene, RsNodeId node, RsNodeUse use);
guint rs_scene_add_fold(RsScene *scene, const char *fold, const char *title, const char *label,
                        GArray *nodes);

void rs_scene_add_link(RsScene *scene, guint from, guint to, gboolean right);
void rs_link_set_curve(RsLink *link, const RsPoint *curve, guint n_points);

/* Whether a node has yet to be removed at this step. */
gboolean rs_node_is_drawn(const RsNodeInfo *node, RsStep step);
