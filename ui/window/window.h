/* The main window: a header bar over the start page, the debugger and the workbench. */
#pragma once

#include <adwaita.h>

#include "state/state.h"

G_BEGIN_DECLS

#define RS_TYPE_WINDOW (rs_window_get_type())
G_DECLARE_FINAL_TYPE(RsWindow, rs_window, RS, WINDOW, AdwApplicationWindow)

RsWindow *rs_window_new(GtkApplication *application);
RsState *rs_window_get_state(RsWindow *self);

/* A program's files, a saved run or a lesson, after asking about unsaved work. `encoding` is NULL
 * to detect it. */
void rs_window_open_files(RsWindow *self, const char *const *paths, const char *encoding);

G_END_DECLS
