/* Every command of a window. One row here makes the action "win.NAME", its key, its menu item,
 * its line in the shortcuts window and its entry in the palette. Each part of the window adds
 * its own commands as it is constructed. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

/* A heading in the shortcuts window, and a submenu of the main menu. */
typedef enum {
    RS_GROUP_FILE,
    RS_GROUP_EXPORT,
    RS_GROUP_EDIT,
    RS_GROUP_RUN,
    RS_GROUP_DEBUG,
    RS_GROUP_VIEW,
    RS_GROUP_LEARN, /* these two stand in the main menu itself */
    RS_GROUP_GENERAL,
    RS_N_GROUPS,
} RsCommandGroup;

typedef enum {
    RS_COMMAND_IN_MENU = 1 << 0,
    RS_COMMAND_NEEDS_PROGRAM = 1 << 1, /* disabled except on the debugger's page */
} RsCommandFlags;

typedef struct {
    const char *name;
    const char *label; /* marked with N_(), in Header Capitals */
    const char *keys;  /* "<Control>e", several with spaces between, or NULL. They work anywhere
                        * in the window, so a bare letter belongs in a widget's own controller. */
    RsCommandGroup group;
    RsCommandFlags flags;
    void (*run)(gpointer owner);
    const char *property; /* instead of `run`: a boolean property of the owner, to toggle */
} RsCommand;

/* The table must be static. The actions do nothing once `owner`, a GObject, is gone. */
void rs_commands_add(RsState *state, const RsCommand *table, gsize n, gpointer owner);
void rs_commands_set_enabled(RsState *state, const char *name, bool enabled);
/* Does nothing if the command is disabled. */
void rs_commands_run(RsState *state, const char *name);

/* For the window */

RsCommands *rs_commands_new(void);
void rs_commands_free(RsCommands *self);
/* Where the actions go. Set it before any are added; NULL takes them away again. */
void rs_commands_set_window(RsCommands *self, GtkApplicationWindow *window);
void rs_commands_set_program_shown(RsCommands *self, bool shown);
/* In the order added; NULL past the last. */
const RsCommand *rs_commands_get(RsCommands *self, guint index);
const char *rs_command_group_title(RsCommandGroup group);
/* Its first key, as in "Ctrl+P", or "". Free with g_free(). */
char *rs_command_describe_key(const RsCommand *command);
/* Gives the application every command's keys. */
void rs_commands_install_keys(RsCommands *self, GtkApplication *application);
GMenu *rs_commands_make_menu(RsCommands *self, RsCommandGroup group);

G_END_DECLS
