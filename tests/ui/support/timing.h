/* Timing the real window, for benchmarks. */
#pragma once

#include "harness.h"

G_BEGIN_DECLS

/* Makes `n` changes, letting the window settle after each, and prints what one costs: the main
 * thread's processor time, and the time by the clock until every panel has caught up. */
void rs_ui_time(RsUi *ui, const char *title, guint n, void (*change)(RsUi *ui, guint index));

G_END_DECLS
