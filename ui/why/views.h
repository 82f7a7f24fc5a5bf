/* The faces of the Why panel. Each is shown again whenever the cursor moves. */
#pragma once

#include "widgets/part.h"

G_BEGIN_DECLS

/* A history shorter than this is read between two frames, and a longer one on another thread. */
#define RS_WHY_QUICK_STEPS 20000

GtkWidget *rs_overview_new(RsState *state);
void rs_overview_show(GtkWidget *view);

GtkWidget *rs_derivation_view_new(RsState *state);
/* `subject` is a fact, firing or activation, or 0 for none. */
void rs_derivation_view_show(GtkWidget *view, RsStep subject);

GtkWidget *rs_why_not_view_new(RsState *state);
void rs_why_not_view_show(GtkWidget *view, RsRuleId rule);

G_END_DECLS
