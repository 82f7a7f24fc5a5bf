/* What the window is put together from. */
#pragma once

#include "window/window.h"

G_BEGIN_DECLS

GtkWidget *rs_start_page_new(RsState *state);
GtkWidget *rs_debugger_page_new(RsState *state);
/* The middle of the header bar. It adds the commands that run and step. */
GtkWidget *rs_run_controls_new(RsState *state, GActionMap *window);

/* Opening, reopening and saving runs, by menu and by drag and drop. */
void rs_file_commands_add(RsWindow *window);
/* The menu of recent programs, which keeps itself up to date. */
GMenuModel *rs_recent_menu_new(void);
/* "a.clp, b.clp". */
char *rs_describe_files(const char *const *paths);

void rs_command_palette_present(RsWindow *window);
void rs_encoding_dialog_present(gpointer window);
void rs_shortcuts_present(RsWindow *window);
void rs_preferences_present(RsWindow *window);

G_END_DECLS
