/* The lesson beside the debugger. It is visible only while a lesson is open. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

GtkWidget *rs_lesson_pane_new(RsState *state);

G_END_DECLS
