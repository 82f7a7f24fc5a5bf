/* The lesson beside the debugger. It is visible only while a lesson is open. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

GtkWidget *rs_lesson_pane_new(RsState *state);

/* Each replaces the open program by the lesson's, after asking about unsaved work. A lesson that
 * cannot be played is reported to the user. */
void rs_lesson_pane_open_built_in(GtkWidget *pane, guint index);
void rs_lesson_pane_open_file(GtkWidget *pane, const char *path);

G_END_DECLS
