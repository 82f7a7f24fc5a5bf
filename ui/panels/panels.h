/* The panels under the network. Each is an RsPart. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

/* What needs the user's attention: a request, a full history, an error or a loop. */
GtkWidget *rs_notice_bar_new(RsState *state);
/* The sentence for the current step, over the timeline and the run's totals. */
GtkWidget *rs_narration_bar_new(RsState *state);
GtkWidget *rs_timeline_strip_new(RsState *state);

GtkWidget *rs_facts_panel_new(RsState *state);
GtkWidget *rs_agenda_panel_new(RsState *state);
GtkWidget *rs_events_panel_new(RsState *state);
GtkWidget *rs_goals_panel_new(RsState *state);
GtkWidget *rs_console_panel_new(RsState *state);

G_END_DECLS
