/* The profiler's lower panel. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

GtkWidget *rs_profile_panel_new(RsState *state);

G_END_DECLS
