/* The two faces of the Why panel. */
#pragma once

#include "widgets/part.h"

G_BEGIN_DECLS

GtkWidget *rs_derivation_view_new(RsState *state);
/* `subject` is a fact, firing or activation, or 0 for none. Call it again when the cursor moves. */
void rs_derivation_view_show(GtkWidget *view, RsStep subject);

GtkWidget *rs_why_not_view_new(RsState *state);
/* Call it again when the cursor moves. */
void rs_why_not_view_show(GtkWidget *view, RsRuleId rule);

G_END_DECLS
