/* The profiler's lower panel. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

#define RS_TYPE_PROFILE_PANEL (rs_profile_panel_get_type())
G_DECLARE_FINAL_TYPE(RsProfilePanel, rs_profile_panel, RS, PROFILE_PANEL, GtkBox)

GtkWidget *rs_profile_panel_new(RsState *state);

G_END_DECLS
