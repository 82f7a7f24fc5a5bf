/* What the keyboard reaches, what a screen reader is told, and how small the window can be. */
#include <adwaita.h>

#include "support/harness.h"

#define MOST_STOPS 200

static RsUi *ui;

static bool is_named(GtkWidget *widget)
{
    return gtk_test_accessible_has_property(GTK_ACCESSIBLE(widget),
                                            GTK_ACCESSIBLE_PROPERTY_LABEL) ||
           gtk_test_accessible_has_relation(GTK_ACCESSIBLE(widget),
                                            GTK_ACCESSIBLE_RELATION_LABELLED_BY);
}

static void assert_name(GtkWidget *widget, const char *name)
{
    gtk_test_accessible_assert_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name);
}

/* Presses Tab until it has been all round the window, and gives the stops. Each must have a name.
 */
static GPtrArray *go_round(GtkWindow *window, GtkDirectionType direction)
{
    GPtrArray *stops = g_ptr_array_new();
    gtk_window_set_focus(window, NULL);
    for (int i = 0; i < MOST_STOPS; i++) {
        g_signal_emit_by_name(window, "move-focus", direction);
        GtkWidget *focus = gtk_window_get_focus(window);
        if (stops->len > 1 && focus == stops->pdata[0] && focus != stops->pdata[stops->len - 1])
            return stops;
        if (!is_named(GTK_IS_TEXT(focus) ? gtk_widget_get_parent(focus) : focus))
            g_error("A %s in a %s has no accessible name", gtk_widget_get_name(focus),
                    gtk_widget_get_name(gtk_widget_get_parent(focus)));
        g_ptr_array_add(stops, focus);
    }
    g_error("The keyboard is trapped at a %s", gtk_widget_get_name(gtk_window_get_focus(window)));
}

static void assert_reachable(GtkWindow *window, const char *const *names)
{
    for (GtkDirectionType way = GTK_DIR_TAB_FORWARD; way <= GTK_DIR_TAB_BACKWARD; way++) {
        g_autoptr(GPtrArray) stops = go_round(window, way);
        for (const char *const *name = names; name && *name; name++)
            g_assert_true(g_ptr_array_find(stops, rs_ui_find(ui, *name), NULL));
    }
}

static void test_every_page(void)
{
    static const char *const PANELS[] = {"show-facts",       "show-agenda", "show-events",
                                         "show-goals",       "show-why",    "show-profile",
                                         "show-breakpoints", "show-console"};
    assert_reachable(ui->window, NULL);
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_step_until(ui, "bindings", "?child = cleo");
    rs_ui_do(ui, "toggle-breakpoint");
    for (gsize i = 0; i < G_N_ELEMENTS(PANELS); i++) {
        rs_ui_do(ui, PANELS[i]);
        assert_reachable(ui->window, (const char *[]){"source-text", "network-canvas",
                                                      "narration-bar", "timeline", NULL});
    }
    rs_ui_do(ui, "workbench");
    assert_reachable(ui->window, NULL);
}

static void test_every_dialog(void)
{
    static const char *const DIALOGS[] = {"add-breakpoint", "preferences", "lessons",
                                          "export-steps", "export-view"};
    rs_ui_open_example(ui, "family.joshua");
    for (gsize i = 0; i < G_N_ELEMENTS(DIALOGS); i++) {
        rs_ui_do(ui, DIALOGS[i]);
        assert_reachable(rs_ui_dialog(ui), NULL);
        gtk_window_close(rs_ui_dialog(ui));
    }
}

static void test_names_follow_the_step(void)
{
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "focus-narration");
    rs_ui_do(ui, "step-assertion");
    assert_name(gtk_window_get_focus(ui->window),
                gtk_label_get_text(GTK_LABEL(rs_ui_find(ui, "narration"))));
    rs_ui_do(ui, "show-facts");
    assert_name(gtk_window_get_focus(ui->window),
                "f-1, [parent ada ben], from line 24, step 9  ·  why?");

    rs_ui_do(ui, "focus-network");
    assert_name(gtk_window_get_focus(ui->window), "Network diagram");
    rs_state_select_node(ui->state, 1);
    assert_name(gtk_window_get_focus(ui->window), "root\nEvery fact enters the network here.");

    rs_ui_do(ui, "arrange-rows");
    assert_name(gtk_widget_get_first_child(rs_ui_find(ui, "network-arrangement")),
                "Arrangement: Rows");
}

static void assert_focused_row_holds(const char *text)
{
    GtkWidget *row = gtk_window_get_focus(ui->window);
    g_assert_true(GTK_IS_LIST_BOX_ROW(row));
    GtkWidget *first_cell = gtk_widget_get_first_child(gtk_widget_get_first_child(row));
    g_assert_cmpstr(gtk_label_get_text(GTK_LABEL(first_cell)), ==, text);
}

static void test_keyboard_stays_on_its_row(void)
{
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "continue");
    rs_state_go_to_step(ui->state, 40);
    rs_ui_do(ui, "show-events");
    assert_focused_row_holds("40");
    /* Each of these scrolls the list. */
    for (guint step = 41; step <= 48; step++) {
        gtk_widget_grab_focus(gtk_widget_get_next_sibling(gtk_window_get_focus(ui->window)));
        gtk_widget_activate(gtk_window_get_focus(ui->window));
        rs_ui_settle(ui);
        g_autofree char *number = g_strdup_printf("%u", step);
        g_assert_cmpuint(rs_state_get_cursor(ui->state).step, ==, step);
        assert_focused_row_holds(number);
    }
    rs_ui_do(ui, "nearest-rules");
    rs_ui_do(ui, "show-console");
    rs_ui_do(ui, "show-why");
    g_assert_true(GTK_IS_LIST_BOX_ROW(gtk_window_get_focus(ui->window)));
}

static void test_legend_takes_the_keyboard(void)
{
    rs_ui_open_example(ui, "family.joshua");
    gtk_window_set_focus(ui->window, NULL);
    rs_ui_do(ui, "legend");
    assert_name(gtk_window_get_focus(ui->window), "Legend");
    gtk_menu_button_popdown(GTK_MENU_BUTTON(rs_ui_find(ui, "network-legend")));
}

/* A screen of 1920 by 1080 at twice the scale. */
static void test_fits_a_small_screen(void)
{
    rs_ui_open_example(ui, "family.joshua");
    GtkRequisition least;
    gtk_widget_get_preferred_size(
        adw_application_window_get_content(ADW_APPLICATION_WINDOW(ui->window)), &least, NULL);
    g_assert_cmpint(least.width, <=, 960);
    g_assert_cmpint(least.height, <=, 540);
}

static void test_panel_is_enlarged(void)
{
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "show-facts");
    int usual = gtk_widget_get_height(rs_ui_find(ui, "facts"));
    rs_ui_do(ui, "enlarge-panel");
    g_assert_cmpint(gtk_widget_get_height(rs_ui_find(ui, "facts")), >, 2 * usual);
    rs_ui_do(ui, "enlarge-panel");
    g_assert_cmpint(gtk_widget_get_height(rs_ui_find(ui, "facts")), ==, usual);
}

int main(int argc, char **argv)
{
    g_setenv("GTK_A11Y", "test", TRUE); /* keeps accessible names, and needs no bus */
    rs_ui_init(&argc, &argv);
    g_test_add_func("/accessibility/every-page", test_every_page);
    g_test_add_func("/accessibility/every-dialog", test_every_dialog);
    g_test_add_func("/accessibility/names-follow-the-step", test_names_follow_the_step);
    g_test_add_func("/accessibility/keyboard-stays-on-its-row", test_keyboard_stays_on_its_row);
    g_test_add_func("/accessibility/legend-takes-the-keyboard", test_legend_takes_the_keyboard);
    g_test_add_func("/accessibility/fits-a-small-screen", test_fits_a_small_screen);
    g_test_add_func("/accessibility/panel-is-enlarged", test_panel_is_enlarged);
    g_autoptr(RsUi) window = ui = rs_ui_new();
    return g_test_run();
}
