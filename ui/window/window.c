#include "window/window.h"

#include <glib/gi18n.h>

#include "config.h"
#include "state/commands.h"
#include "state/program.h"
#include "state/resources.h"
#include "state/runner.h"
#include "state/settings.h"
#include "widgets/style.h"
#include "widgets/walk.h"
#include "window/parts.h"
#include "workbench/workbench-page.h"

/* A longer message gets a dialog, since a toast would cut it short. */
#define MAX_TOAST_CHARACTERS 90

struct _RsWindow {
    AdwApplicationWindow parent_instance;
    RsState *state;
    AdwToastOverlay *toasts;
    GtkStack *pages, *titles;
    AdwWindowTitle *title;
    AdwSplitButton *open_button;
    GtkWidget *header, *back_button, *examples_button;
    int fitted_width;
    GtkMenuButton *menu_button;
    GtkWidget *spotlit, *focus;
    AdwToast *toast; /* on show; the next one replaces it */
};

G_DEFINE_FINAL_TYPE(RsWindow, rs_window, ADW_TYPE_APPLICATION_WINDOW)

RsState *rs_window_get_state(RsWindow *self)
{
    return self->state;
}

/* Following the state */

static bool is_on_page(RsWindow *self, const char *page)
{
    return g_strcmp0(gtk_stack_get_visible_child_name(self->pages), page) == 0;
}

/* In a narrow window the steps need the room, and Examples is in the menu too. */
static gboolean fit_header(GtkWidget *window, GdkFrameClock *clock, gpointer data)
{
    RsWindow *self = RS_WINDOW(window);
    int width = gtk_widget_get_width(window), wanted;
    if (width == 0)
        return G_SOURCE_CONTINUE;
    gtk_widget_set_visible(self->examples_button, is_on_page(self, "debugger"));
    gtk_widget_measure(self->header, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &wanted, NULL, NULL);
    if (wanted > width)
        gtk_widget_hide(self->examples_button);
    return G_SOURCE_REMOVE;
}

static void size_allocate(GtkWidget *window, int width, int height, int baseline)
{
    RsWindow *self = RS_WINDOW(window);
    GTK_WIDGET_CLASS(rs_window_parent_class)->size_allocate(window, width, height, baseline);
    if (width != self->fitted_width)
        gtk_widget_add_tick_callback(window, fit_header, NULL, NULL);
    self->fitted_width = width;
}

static void show_header(RsWindow *self)
{
    bool debugging = is_on_page(self, "debugger"), starting = is_on_page(self, "start");
    bool can_go_back = !debugging && (!starting || rs_state_get_session(self->state));
    rs_commands_set_program_shown(rs_state_get_commands(self->state), debugging);
    rs_commands_set_enabled(self->state, "back", can_go_back);
    gtk_stack_set_visible_child_name(self->titles, debugging ? "controls" : "title");
    adw_window_title_set_title(self->title, starting ? "Retescope" : _("Unification Workbench"));
    gtk_widget_set_visible(self->back_button, can_go_back);
    gtk_widget_set_visible(GTK_WIDGET(self->open_button), debugging || starting);
    gtk_widget_add_tick_callback(GTK_WIDGET(self), fit_header, NULL, NULL);
    /* Else the keyboard goes to the source, where a stray key would be an edit. */
    rs_commands_run(self->state, "focus-network");
}

static void state_changed(RsWindow *self, RsChange changes)
{
    if (!(changes & RS_CHANGE_SESSION))
        return;
    g_auto(GStrv) names = rs_program_get_names(self->state);
    g_autofree char *files = rs_describe_files((const char *const *)names);
    g_autofree char *title = g_strconcat(files, *files ? " – " : "", "Retescope", NULL);
    gtk_window_set_title(GTK_WINDOW(self), title);
}

static void toast_dismissed(RsWindow *self)
{
    g_clear_weak_pointer(&self->toast);
}

static void show_notice(RsWindow *self, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    if (g_utf8_strlen(valid, -1) <= MAX_TOAST_CHARACTERS) {
        g_autofree char *markup = g_markup_escape_text(valid, -1);
        if (self->toast)
            adw_toast_dismiss(self->toast);
        g_set_weak_pointer(&self->toast, adw_toast_new(markup));
        g_signal_connect_object(self->toast, "dismissed", G_CALLBACK(toast_dismissed), self,
                                G_CONNECT_SWAPPED);
        adw_toast_overlay_add_toast(self->toasts, self->toast);
        return;
    }
    GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(self), NULL, valid);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    gtk_window_present(GTK_WINDOW(dialog));
}

static void move_spotlight(RsWindow *self)
{
    g_autofree char *name = NULL;
    g_object_get(self->state, "spotlight", &name, NULL);
    if (self->spotlit)
        gtk_widget_remove_css_class(self->spotlit, "spotlight");
    g_set_weak_pointer(&self->spotlit, name ? rs_widget_find(GTK_WIDGET(self), name) : NULL);
    if (self->spotlit)
        gtk_widget_add_css_class(self->spotlit, "spotlight");
}

static void presenting_changed(RsWindow *self)
{
    gboolean presenting;
    g_object_get(self->state, "presenting", &presenting, NULL);
    rs_widget_set_class(self, "presenting", presenting);
}

/* Colours are written into markup, so every panel must write its text again. */
static void style_changed(RsWindow *self)
{
    rs_state_changed(self->state, RS_CHANGE_CURSOR | RS_CHANGE_STATUS | RS_CHANGE_SELECTION);
}

static gboolean do_nothing(gpointer data)
{
    return G_SOURCE_REMOVE;
}

/* In GTK 4.8 a label with links looks at the last focus widget after taking the focus from it. If
 * a panel had removed that widget, it would be gone by then, so it is kept a moment longer. */
static void keep_last_focus(RsWindow *self)
{
    if (self->focus)
        g_idle_add_full(G_PRIORITY_DEFAULT, do_nothing, self->focus, g_object_unref);
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    self->focus = focus && self->state ? g_object_ref(focus) : NULL;
}

/* Commands */

static void show_examples(gpointer self)
{
    rs_state_show_page(RS_WINDOW(self)->state, "start");
}

static void show_workbench(gpointer self)
{
    rs_state_show_page(RS_WINDOW(self)->state, "workbench");
}

static void go_back(gpointer self)
{
    RsState *state = RS_WINDOW(self)->state;
    rs_state_show_page(state, rs_state_get_session(state) ? "debugger" : "start");
}

static void new_window(gpointer self)
{
    g_application_activate(G_APPLICATION(gtk_window_get_application(self)));
}

static void close_window(gpointer self)
{
    gtk_window_close(self);
}

static void quit(gpointer self)
{
    g_autoptr(GList) windows =
        g_list_copy(gtk_application_get_windows(gtk_window_get_application(self)));
    for (GList *window = windows; window; window = window->next)
        gtk_window_close(window->data);
}

static void show_menu(gpointer self)
{
    gtk_menu_button_popup(RS_WINDOW(self)->menu_button);
}

static void show_palette(gpointer self)
{
    rs_command_palette_present(self);
}

static void show_preferences(gpointer self)
{
    rs_preferences_present(self);
}

static void show_shortcuts(gpointer self)
{
    rs_shortcuts_present(self);
}

static void show_about(gpointer self)
{
    adw_show_about_window(self, "application-name", "Retescope", "application-icon", RS_APP_ID,
                          "version", RS_VERSION, "license-type", GTK_LICENSE_MIT_X11, "comments",
                          _("A visual debugger for Rete networks with full unification. It runs "
                            "Joshua and CLIPS programs, forwards and backwards."),
                          NULL);
}

static const RsCommand COMMANDS[] = {
    {"examples", N_("Examples"), "<Control>e", RS_GROUP_LEARN, RS_COMMAND_IN_MENU, show_examples},
    {"workbench", N_("Unification Workbench"), NULL, RS_GROUP_LEARN, RS_COMMAND_IN_MENU,
     show_workbench},
    {"back", N_("Back to the Debugger"), "<Alt>Home", RS_GROUP_VIEW, 0, go_back},
    {"new-window", N_("New Window"), "<Control>n", RS_GROUP_FILE, RS_COMMAND_IN_MENU, new_window},
    {"palette", N_("Find a Command or Rule…"), "<Control>p", RS_GROUP_GENERAL, 0, show_palette},
    {"menu", N_("Main Menu"), "<Alt>m", RS_GROUP_GENERAL, 0, show_menu},
    {"preferences", N_("Preferences"), "<Control>comma", RS_GROUP_GENERAL, RS_COMMAND_IN_MENU,
     show_preferences},
    {"shortcuts", N_("Keyboard Shortcuts"), "<Control>question", RS_GROUP_GENERAL,
     RS_COMMAND_IN_MENU, show_shortcuts},
    {"about", N_("About Retescope"), NULL, RS_GROUP_GENERAL, RS_COMMAND_IN_MENU, show_about},
    {"close", N_("Close Window"), "<Control>w", RS_GROUP_GENERAL, 0, close_window},
    {"quit", N_("Quit"), "<Control>q", RS_GROUP_GENERAL, 0, quit},
};

static void make_menu(RsWindow *self)
{
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenu) submenus = g_menu_new();
    g_menu_append_section(menu, NULL, G_MENU_MODEL(submenus));
    for (RsCommandGroup group = 0; group < RS_N_GROUPS; group++) {
        g_autoptr(GMenuModel) items =
            G_MENU_MODEL(rs_commands_make_menu(rs_state_get_commands(self->state), group));
        if (group >= RS_GROUP_LEARN)
            g_menu_append_section(menu, NULL, items);
        else if (g_menu_model_get_n_items(items) > 0)
            g_menu_append_submenu(submenus, rs_command_group_title(group), items);
    }
    gtk_menu_button_set_menu_model(self->menu_button, G_MENU_MODEL(menu));
}

/* The object */

static void leave(gpointer data)
{
    GtkWindow *window = data;
    int width, height;
    gtk_window_get_default_size(window, &width, &height);
    g_settings_set_int(rs_settings_get(), "window-width", width);
    g_settings_set_int(rs_settings_get(), "window-height", height);
    g_settings_set_boolean(rs_settings_get(), "window-maximized", gtk_window_is_maximized(window));
    gtk_window_destroy(window);
}

static gboolean close_request(GtkWindow *window)
{
    rs_program_confirm_leave(RS_WINDOW(window)->state, leave, g_object_ref(window), g_object_unref);
    return GDK_EVENT_STOP;
}

/* Ends the run at once, even if something still holds on to the state. */
static void dispose(GObject *object)
{
    RsWindow *self = RS_WINDOW(object);
    g_autoptr(RsState) state = g_steal_pointer(&self->state);
    g_clear_weak_pointer(&self->spotlit);
    g_clear_weak_pointer(&self->toast);
    g_clear_object(&self->focus);
    if (state) {
        g_signal_handlers_disconnect_by_data(state, self);
        g_signal_handlers_disconnect_by_data(self->pages, self);
        g_signal_handlers_disconnect_by_data(adw_style_manager_get_default(), self);
        rs_commands_set_window(rs_state_get_commands(state), NULL);
        rs_runner_close(rs_state_get_runner(state));
    }
    G_OBJECT_CLASS(rs_window_parent_class)->dispose(object);
}

static void rs_window_class_init(RsWindowClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget->size_allocate = size_allocate;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/window.ui");
    gtk_widget_class_bind_template_child(widget, RsWindow, toasts);
    gtk_widget_class_bind_template_child(widget, RsWindow, pages);
    gtk_widget_class_bind_template_child(widget, RsWindow, titles);
    gtk_widget_class_bind_template_child(widget, RsWindow, title);
    gtk_widget_class_bind_template_child(widget, RsWindow, open_button);
    gtk_widget_class_bind_template_child(widget, RsWindow, header);
    gtk_widget_class_bind_template_child(widget, RsWindow, back_button);
    gtk_widget_class_bind_template_child(widget, RsWindow, examples_button);
    gtk_widget_class_bind_template_child(widget, RsWindow, menu_button);
}

static void add_parts(RsWindow *self)
{
    RsState *state = self->state;
    rs_commands_set_window(rs_state_get_commands(state), GTK_APPLICATION_WINDOW(self));
    rs_file_commands_add(self);
    gtk_stack_add_named(self->titles, rs_run_controls_new(state, G_ACTION_MAP(self)), "controls");
    gtk_stack_add_named(self->pages, rs_start_page_new(state), "start");
    gtk_stack_add_named(self->pages, rs_debugger_page_new(state), "debugger");
    gtk_stack_add_named(self->pages, rs_workbench_page_new(state), "workbench");
    rs_commands_add(state, COMMANDS, G_N_ELEMENTS(COMMANDS), self);
    make_menu(self);
    g_autoptr(GMenuModel) recent = rs_recent_menu_new();
    adw_split_button_set_menu_model(self->open_button, recent);
}

static void rs_window_init(RsWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    RsState *state = self->state = rs_state_new();
    add_parts(self);
    g_object_bind_property(state, "page", self->pages, "visible-child-name", G_BINDING_SYNC_CREATE);
    g_signal_connect_swapped(self->pages, "notify::visible-child", G_CALLBACK(show_header), self);
    g_signal_connect_swapped(state, "changed", G_CALLBACK(state_changed), self);
    g_signal_connect_swapped(state, "notice", G_CALLBACK(show_notice), self);
    g_signal_connect_swapped(state, "notify::spotlight", G_CALLBACK(move_spotlight), self);
    g_signal_connect_swapped(state, "notify::presenting", G_CALLBACK(presenting_changed), self);
    rs_colors_watch(self, G_CALLBACK(style_changed));
    g_signal_connect(self, "notify::focus-widget", G_CALLBACK(keep_last_focus), NULL);
    show_header(self);
}

RsWindow *rs_window_new(GtkApplication *application)
{
    GSettings *settings = rs_settings_get();
    RsWindow *self = g_object_new(RS_TYPE_WINDOW, "application", application, "default-width",
                                  g_settings_get_int(settings, "window-width"), "default-height",
                                  g_settings_get_int(settings, "window-height"), "maximized",
                                  g_settings_get_boolean(settings, "window-maximized"), NULL);
    rs_commands_install_keys(rs_state_get_commands(self->state), application);
    return self;
}
