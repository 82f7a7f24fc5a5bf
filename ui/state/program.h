/* Opening programs, and running them again. Each function that returns bool has already told the
 * user why it failed, and has then left the current run as it was. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

/* Files of one program in order, or one saved run. `encoding` is NULL to detect it. */
bool rs_program_open_files(RsState *state, const char *const *paths, const char *encoding);
/* A source whose name is not an absolute path has no file. */
bool rs_program_open_text(RsState *state, const char *name, const char *text);
/* By file name: "family.joshua". */
bool rs_program_open_example(RsState *state, const char *name);
/* From the start, with the editor's text, the present settings and the same breakpoints. */
bool rs_program_restart(RsState *state);
/* Forgets what happened after the cursor, and gives `command` there. */
void rs_program_branch(RsState *state, const char *command);

/* The names of the sources that were opened, in order. */
GStrv rs_program_get_names(RsState *state);

typedef void (*RsProceedFunc)(gpointer data);

/* What the editor does for the rest of the window. */
typedef struct {
    /* The text now in the editor for a source, or NULL if it has none. Freed with g_free(). */
    char *(*get_text)(gpointer editor, const char *name);
    /* Asks about unsaved work, if any, and calls `proceed` unless the user cancels. Calls `done`,
     * which may be NULL, on `data` in either case. */
    void (*confirm_leave)(gpointer editor, RsProceedFunc proceed, gpointer data,
                          GDestroyNotify done);
    /* As rs_program_get_focused_line(). */
    char *(*get_focused_line)(gpointer editor, uint32_t *line);
} RsEditorHooks;

/* `hooks` must be static; `editor` is a GObject, held weakly. */
void rs_program_set_editor(RsState *state, const RsEditorHooks *hooks, gpointer editor);
/* While the editor has the keyboard: its source's name, and the caret's line from 1. Else NULL. */
char *rs_program_get_focused_line(RsState *state, uint32_t *line);
/* Call this before opening another program at the user's request. */
void rs_program_confirm_leave(RsState *state, RsProceedFunc proceed, gpointer data,
                              GDestroyNotify done);

G_END_DECLS
