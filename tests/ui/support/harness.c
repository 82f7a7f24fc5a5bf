#include "harness.h"

#include "state/program.h"
#include "state/runner.h"
#include "support/scratch.h"
#include "widgets/markup.h"
#include "widgets/walk.h"
#include "window/application.h"
#include "window/window.h"

#define PATIENCE_US (60 * G_USEC_PER_SEC)

static GtkApplication *application;
static char *home;

/* By a process that waits for this one to end, since a test that fails or is killed runs no more
 * code of its own. */
static void remove_at_end(const char *folder)
{
    const char *argv[] = {"sh", "-c", "trap '' INT TERM HUP; cat; rm -rf -- \"$0\"", folder, NULL};
    int lifeline;
    g_assert_true(g_spawn_async_with_pipes(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL,
                                           NULL, NULL, &lifeline, NULL, NULL, NULL));
}

void rs_ui_init(int *argc, char ***argv)
{
    static const char *const FOLDERS[] = {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"};
    home = g_dir_make_tmp("retescope-test-XXXXXX", NULL);
    g_assert_nonnull(home);
    remove_at_end(home);
    for (gsize i = 0; i < G_N_ELEMENTS(FOLDERS); i++)
        g_setenv(FOLDERS[i], home, TRUE);
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
    g_test_init(argc, argv, NULL);

    application = GTK_APPLICATION(rs_application_new());
    g_assert_true(g_application_register(G_APPLICATION(application), NULL, NULL));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
                 FALSE, "gtk-font-name", "Cantarell 11", NULL);
}

char *rs_ui_scratch_path(const char *name)
{
    return g_build_filename(home, name, NULL);
}

char *rs_ui_write_scratch(const char *name, const char *text)
{
    char *path = rs_ui_scratch_path(name);
    scratch_write(path, text);
    return path;
}

/* Waiting */

static gboolean wake(gpointer data)
{
    return G_SOURCE_CONTINUE;
}

void rs_ui_wait(RsUi *ui, bool (*done)(RsUi *ui, gconstpointer data), gconstpointer data)
{
    gint64 deadline = g_get_monotonic_time() + PATIENCE_US;
    guint alarm = g_timeout_add(10, wake, NULL);
    while (!done(ui, data)) {
        if (g_get_monotonic_time() > deadline)
            g_error("The window did not get there in time. It shows:\n%s",
                    rs_ui_read(ui, "window"));
        g_main_context_iteration(NULL, TRUE);
    }
    g_source_remove(alarm);
}

static bool is_idle(RsUi *ui, gconstpointer data)
{
    return !rs_runner_is_busy(rs_state_get_runner(ui->state)) && !rs_state_is_held(ui->state);
}

static bool is_set(RsUi *ui, gconstpointer flag)
{
    return *(const bool *)flag;
}

static void set_flag(bool *flag)
{
    *flag = true;
}

static void draw_frame(RsUi *ui, GtkWindow *window)
{
    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(GTK_WIDGET(window)));
    bool painted = false;
    g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(set_flag), &painted);
    g_signal_connect_swapped(window, "unrealize", G_CALLBACK(set_flag), &painted);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    g_object_ref(window);
    rs_ui_wait(ui, is_set, &painted);
    g_signal_handlers_disconnect_by_data(clock, &painted);
    g_signal_handlers_disconnect_by_data(window, &painted);
    g_object_unref(window);
}

static void run_pending(void)
{
    for (int i = 0; i < 100 && g_main_context_iteration(NULL, FALSE); i++)
        continue;
}

static GtkWindow *top_window(RsUi *ui)
{
    return rs_ui_dialog(ui) ?: ui->window;
}

void rs_ui_settle(RsUi *ui)
{
    do {
        rs_ui_wait(ui, is_idle, NULL);
        draw_frame(ui, top_window(ui));
        run_pending();
    } while (!is_idle(ui, NULL));
}

/* Windows */

RsUi *rs_ui_new(void)
{
    RsUi *ui = g_new(RsUi, 1);
    RsWindow *window = rs_window_new(application);
    *ui = (RsUi){GTK_WINDOW(window), rs_window_get_state(window)};
    gtk_window_set_default_size(ui->window, 1280, 720);
    gtk_window_present(ui->window);
    rs_ui_settle(ui);
    return ui;
}

void rs_ui_free(RsUi *ui)
{
    /* A file chooser's window is not ours to destroy. */
    for (GtkWindow *dialog; (dialog = rs_ui_dialog(ui));)
        gtk_window_close(dialog);
    g_autoptr(RsState) state = g_object_ref(ui->state);
    /* The pointer must leave first, or GTK 4.8 may pop up a tooltip on the destroyed window. A
     * user's click or key cancels the tooltip in the same way. */
    gtk_widget_set_visible(GTK_WIDGET(ui->window), FALSE);
    gdk_display_sync(gdk_display_get_default());
    run_pending();
    gtk_window_destroy(ui->window);
    rs_ui_wait(ui, is_idle, NULL);
    run_pending();
    g_free(ui);
}

void rs_ui_open_example(RsUi *ui, const char *name)
{
    g_assert_true(rs_program_open_example(ui->state, name));
    rs_ui_settle(ui);
}

void rs_ui_open_text(RsUi *ui, const char *name, const char *text)
{
    g_assert_true(rs_program_open_text(ui->state, name, text));
    rs_ui_settle(ui);
}

void rs_ui_open_file(RsUi *ui, const char *path)
{
    gtk_widget_activate_action(GTK_WIDGET(ui->window), "win.open-files", "^aay",
                               (const char *[]){path, NULL});
    rs_ui_settle(ui);
}

static bool has_size(RsUi *ui, gconstpointer data)
{
    const int *size = data;
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(ui->window));
    return gdk_surface_get_width(surface) >= size[0] &&
           gdk_surface_get_width(surface) < size[0] + 100;
}

void rs_ui_resize(RsUi *ui, int width, int height)
{
    gtk_window_set_default_size(ui->window, width, height);
    rs_ui_wait(ui, has_size, (int[]){width, height});
    rs_ui_settle(ui);
}

void rs_ui_set_dark(RsUi *ui, bool dark)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       dark ? ADW_COLOR_SCHEME_FORCE_DARK
                                            : ADW_COLOR_SCHEME_FORCE_LIGHT);
    rs_ui_settle(ui);
}

void rs_ui_screenshot(RsUi *ui, const char *path)
{
    GtkWidget *window = GTK_WIDGET(top_window(ui));
    g_autoptr(GdkPaintable) picture = gtk_widget_paintable_new(window);
    /* Dividers and lists take a frame or two to find their places. */
    for (int i = 0; i < 4; i++) {
        gtk_widget_queue_draw(window);
        rs_ui_settle(ui);
    }
    GtkSnapshot *snapshot = gtk_snapshot_new();
    int width = gdk_paintable_get_intrinsic_width(picture);
    int height = gdk_paintable_get_intrinsic_height(picture);
    gdk_paintable_snapshot(picture, snapshot, width, height);
    g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
    g_autoptr(GdkTexture) texture =
        gsk_renderer_render_texture(gtk_native_get_renderer(GTK_NATIVE(window)), node,
                                    &GRAPHENE_RECT_INIT(0, 0, width, height));
    g_assert_true(gdk_texture_save_to_png(texture, path));
}

/* Finding and reading */

GtkWindow *rs_ui_dialog(RsUi *ui)
{
    GListModel *windows = gtk_window_get_toplevels();
    for (guint i = g_list_model_get_n_items(windows); i-- > 0;) {
        g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i);
        if (gtk_window_get_transient_for(window) == ui->window &&
            gtk_widget_get_visible(GTK_WIDGET(window)))
            return window;
    }
    return NULL;
}

/* Of several with one name, the one on show. */
static GtkWidget *find_in(gpointer root, const char *name)
{
    for (GtkWidget *widget = root; widget; widget = rs_widget_walk(root, widget))
        if (gtk_widget_get_mapped(widget) && g_str_equal(gtk_widget_get_name(widget), name))
            return widget;
    return root ? rs_widget_find(root, name) : NULL;
}

GtkWidget *rs_ui_find(RsUi *ui, const char *name)
{
    GtkWindow *dialog = rs_ui_dialog(ui);
    GtkWidget *found = g_str_equal(name, "dialog") ? (GtkWidget *)dialog : find_in(dialog, name);
    if (!found)
        found = find_in(ui->window, name);
    if (!found)
        g_error("The window has no widget called %s", name);
    return found;
}

static char *text_of(GtkWidget *widget)
{
    char *text = NULL;
    if (!gtk_widget_get_mapped(widget))
        return NULL;
    if (GTK_IS_LABEL(widget))
        text = g_strdup(gtk_label_get_text(GTK_LABEL(widget)));
    else if (GTK_IS_TEXT(widget) || GTK_IS_INSCRIPTION(widget))
        g_object_get(widget, "text", &text, NULL);
    else if (GTK_IS_TEXT_VIEW(widget))
        g_object_get(gtk_text_view_get_buffer(GTK_TEXT_VIEW(widget)), "text", &text, NULL);
    return text;
}

char *rs_ui_read(RsUi *ui, const char *name)
{
    GtkWidget *root = rs_ui_find(ui, name);
    GString *all = g_string_new("");
    for (GtkWidget *widget = root; widget; widget = rs_widget_walk(root, widget)) {
        g_autofree char *text = text_of(widget);
        if (text && *text)
            g_string_append_printf(all, "%s\n", text);
    }
    g_string_replace(all, RS_MAY_BREAK, "", 0);
    return g_string_free(all, FALSE);
}

bool rs_ui_shows(RsUi *ui, const char *name, const char *text)
{
    g_autofree char *all = rs_ui_read(ui, name);
    return strstr(all, text) != NULL;
}

typedef struct {
    const char *name, *text;
} Sight;

static bool is_shown(RsUi *ui, gconstpointer data)
{
    const Sight *sight = data;
    return rs_ui_shows(ui, sight->name, sight->text);
}

void rs_ui_wait_for(RsUi *ui, const char *name, const char *text)
{
    rs_ui_wait(ui, is_shown, &(Sight){name, text});
}

void rs_ui_check(RsUi *ui, const char *name, const char *text, bool wanted, const char *where)
{
    if (rs_ui_shows(ui, name, text) != wanted)
        g_error("%s: %s should %s “%s”. It shows:\n%s", where, name, wanted ? "show" : "not show",
                text, rs_ui_read(ui, name));
}

/* Acting */

void rs_ui_begin(RsUi *ui, const char *action)
{
    g_autofree char *name = NULL;
    g_autoptr(GVariant) target = NULL;
    g_assert_true(g_action_parse_detailed_name(action, &name, &target, NULL));
    if (!g_action_group_get_action_enabled(G_ACTION_GROUP(ui->window), name))
        g_error("The action %s is missing or disabled", name);
    g_action_group_activate_action(G_ACTION_GROUP(ui->window), name, target);
}

void rs_ui_do(RsUi *ui, const char *action)
{
    rs_ui_begin(ui, action);
    rs_ui_settle(ui);
}

void rs_ui_step_until(RsUi *ui, const char *name, const char *text)
{
    while (!rs_ui_shows(ui, name, text)) {
        if (!g_action_group_get_action_enabled(G_ACTION_GROUP(ui->window), "step"))
            g_error("The run ended before %s showed “%s”", name, text);
        rs_ui_begin(ui, "step");
        rs_ui_wait(ui, is_idle, NULL);
        run_pending();
    }
    rs_ui_settle(ui);
}

static bool follow_link(GtkLabel *label, const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    g_autofree char *literal = g_regex_escape_string(markup, -1);
    g_autofree char *pattern = g_strconcat("<a href=.([^\"']*).>(?:(?!</a>).)*", literal, NULL);
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, gtk_label_get_label(label), 0, &match))
        return false;
    g_autofree char *uri = g_match_info_fetch(match, 1);
    gboolean handled;
    g_signal_emit_by_name(label, "activate-link", uri, &handled);
    return true;
}

static bool press(GtkWidget *widget)
{
    for (; widget && gtk_widget_is_sensitive(widget); widget = gtk_widget_get_parent(widget)) {
        if (GTK_IS_BUTTON(widget)) {
            g_signal_emit_by_name(widget, "clicked");
            return true;
        }
        if (GTK_IS_CHECK_BUTTON(widget) || GTK_IS_LIST_BOX_ROW(widget) ||
            GTK_IS_LIST_VIEW(gtk_widget_get_parent(widget)))
            return gtk_widget_activate(widget);
    }
    return false;
}

static bool click(GtkWidget *widget, const char *wanted)
{
    g_autofree char *text = text_of(widget);
    const char *tooltip = gtk_widget_get_tooltip_text(widget);
    if (text && strstr(text, wanted))
        return (GTK_IS_LABEL(widget) && follow_link(GTK_LABEL(widget), wanted)) || press(widget);
    return gtk_widget_get_mapped(widget) && tooltip && g_str_has_prefix(tooltip, wanted) &&
           press(widget);
}

void rs_ui_begin_click(RsUi *ui, const char *name, const char *text)
{
    GtkWidget *root = rs_ui_find(ui, name), *widget = root;
    while (widget && !click(widget, text))
        widget = rs_widget_walk(root, widget);
    if (!widget)
        g_error("%s has no “%s” to click. It shows:\n%s", name, text, rs_ui_read(ui, name));
}

void rs_ui_click(RsUi *ui, const char *name, const char *text)
{
    rs_ui_begin_click(ui, name, text);
    rs_ui_settle(ui);
}

void rs_ui_type(RsUi *ui, const char *name, const char *text)
{
    gtk_editable_set_text(GTK_EDITABLE(rs_ui_find(ui, name)), text);
    rs_ui_settle(ui);
}

void rs_ui_choose(RsUi *ui, const char *name, guint position)
{
    gtk_drop_down_set_selected(GTK_DROP_DOWN(rs_ui_find(ui, name)), position);
    rs_ui_settle(ui);
}

void rs_ui_enter(RsUi *ui, const char *name, const char *text)
{
    rs_ui_type(ui, name, text);
    g_signal_emit_by_name(gtk_editable_get_delegate(GTK_EDITABLE(rs_ui_find(ui, name))),
                          "activate");
    rs_ui_settle(ui);
}
