/* The unification workbench: a page of its own. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

GtkWidget *rs_workbench_page_new(RsState *state);

G_END_DECLS
