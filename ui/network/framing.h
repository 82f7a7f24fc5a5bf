/* Decides which part of the network the canvas shows and how it is arranged, and has that laid out.
 *
 * Properties:
 *   "arrangement" guint, an RsArrangement
 *   "follow"      boolean: the focus goes to the rule of the current step
 *   "slow"        boolean, read-only: a layout has been under way long enough to offer Cancel
 * Signals:
 *   "changed"     the focus has changed
 *   "arranged"    the canvas has a new scene */
#pragma once

#include "network/canvas.h"
#include "state/state.h"

G_BEGIN_DECLS

#define RS_TYPE_FRAMING (rs_framing_get_type())
G_DECLARE_FINAL_TYPE(RsFraming, rs_framing, RS, FRAMING, GObject)

RsFraming *rs_framing_new(RsState *state, RsCanvas *canvas);

void rs_framing_refresh(RsFraming *self, RsChange changes);
/* What was last asked for. Its arrays are borrowed. */
RsSceneOptions rs_framing_get_options(RsFraming *self);

gboolean rs_framing_has_focus_on(RsFraming *self, RsRuleId rule);
void rs_framing_set_focus_on(RsFraming *self, RsRuleId rule, gboolean wanted);
/* Shows only the rules that a node feeds. */
void rs_framing_focus_on_node(RsFraming *self, RsNodeId node);
void rs_framing_show_all(RsFraming *self);

void rs_framing_unfold(RsFraming *self, const char *fold);
void rs_framing_fold_all(RsFraming *self);
/* Gives up the layout under way for rows, which need none. */
void rs_framing_cancel(RsFraming *self);

G_END_DECLS
