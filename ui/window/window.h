/* The main window: a header bar over the start page, the debugger and the workbench. */
#pragma once

#include <adwaita.h>

#include "state/state.h"

G_BEGIN_DECLS

#define RS_TYPE_WINDOW (rs_window_get_type())
G_DECLARE_FINAL_TYPE(RsWindow, rs_window, RS, WINDOW, AdwApplicationWindow)

RsWindow *rs_window_new(GtkApplication *application);
RsState *rs_window_get_state(RsWindow *self);

G_END_DECLS
