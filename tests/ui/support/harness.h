/* Drives the real window. Widgets are found by the name given with gtk_widget_set_name(), or the
 * "name" property in a template. Whatever changes something returns once the window has settled:
 * the engine has stopped, background work is done, and a frame is drawn. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

typedef struct {
    GtkWindow *window;
    RsState *state;
} RsUi;

/* Call it first in main(), instead of g_test_init(). It keeps tests out of the user's folders. */
void rs_ui_init(int *argc, char ***argv);

/* A path in a folder that is removed when the tests end. Free with g_free(). */
char *rs_ui_scratch_path(const char *name);
/* The same, with a file there. */
char *rs_ui_write_scratch(const char *name, const char *text);

/* A new window on its start page, 1280 by 720. Making one is the slow part of a test. */
RsUi *rs_ui_new(void);
void rs_ui_free(RsUi *ui);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsUi, rs_ui_free)

void rs_ui_open_example(RsUi *ui, const char *name);
void rs_ui_open_text(RsUi *ui, const char *name, const char *text);
void rs_ui_open_file(RsUi *ui, const char *path);

void rs_ui_settle(RsUi *ui);
/* Runs the main loop until `done` is true, and fails the test after a minute. */
void rs_ui_wait(RsUi *ui, bool (*done)(RsUi *ui, gconstpointer data), gconstpointer data);
/* The same, until the named widget shows `text`. */
void rs_ui_wait_for(RsUi *ui, const char *name, const char *text);

/* Activates an enabled action of the window: "step", or with a target, "grain::firing". */
void rs_ui_do(RsUi *ui, const char *action);
/* The same, and returns at once. */
void rs_ui_begin(RsUi *ui, const char *action);
/* Steps forward by the present grain until the named widget shows `text`. */
void rs_ui_step_until(RsUi *ui, const char *name, const char *text);

/* In the window or its dialogs. Fails the test if there is none. */
GtkWidget *rs_ui_find(RsUi *ui, const char *name);
/* The topmost dialog, or NULL. Each is also called "dialog". */
GtkWindow *rs_ui_dialog(RsUi *ui);
/* All the text on show in a widget, without markup: a line for each label, entry or text view. */
char *rs_ui_read(RsUi *ui, const char *name);
bool rs_ui_shows(RsUi *ui, const char *name, const char *text);
/* Clicks the first button, list row or link in the named widget that shows `text`, or the first
 * button with that tooltip. */
void rs_ui_click(RsUi *ui, const char *name, const char *text);
/* The same, and returns at once. */
void rs_ui_begin_click(RsUi *ui, const char *name, const char *text);
/* Replaces an entry's text; rs_ui_enter() then also presses Return. */
void rs_ui_type(RsUi *ui, const char *name, const char *text);
void rs_ui_enter(RsUi *ui, const char *name, const char *text);

/* In a drop-down list. */
void rs_ui_choose(RsUi *ui, const char *name, guint position);

void rs_ui_resize(RsUi *ui, int width, int height);
void rs_ui_set_dark(RsUi *ui, bool dark);
/* Writes a PNG of the topmost dialog, or else the window. */
void rs_ui_screenshot(RsUi *ui, const char *path);

#define rs_assert_shows(ui, name, text) rs_ui_check(ui, name, text, true, G_STRLOC)
#define rs_assert_lacks(ui, name, text) rs_ui_check(ui, name, text, false, G_STRLOC)
void rs_ui_check(RsUi *ui, const char *name, const char *text, bool wanted, const char *where);

G_END_DECLS
