/* The network pane and the profile panel, in the real window. */
#include "network/exporter.h"
#include "network/minimap.h"
#include "support/harness.h"
#include "support/scratch.h"
#include "widgets/walk.h"

#include <string.h>

static RsUi *ui;

static RsCanvas *canvas(void)
{
    return RS_CANVAS(rs_ui_find(ui, "network-canvas"));
}

static RsPainting shown(void)
{
    return rs_canvas_get_painting(canvas());
}

static guint find_item(guint look, const char *label)
{
    for (guint i = 0; i < shown().scene->items->len; i++) {
        const RsItem *item = rs_scene_item(shown().scene, i);
        if (item->look == look && g_str_equal(item->label, label))
            return i;
    }
    return RS_NO_ITEM;
}

static const RsItem *item(guint look, const char *label)
{
    g_assert_cmpuint(find_item(look, label), !=, RS_NO_ITEM);
    return rs_scene_item(shown().scene, find_item(look, label));
}

/* An item lasts only until the network is next arranged. */
static RsNodeCounts counts_of(guint look, const char *label)
{
    return rs_item_counts(item(look, label), shown().overlay);
}

static void step_to(guint look, const char *label, const char *action)
{
    while (rs_overlay_current(shown().overlay) != rs_item_node(item(look, label)))
        rs_ui_do(ui, action);
}

static gboolean is_on_screen(const RsItem *wanted)
{
    return rs_box_contains(rs_camera_view(rs_canvas_get_camera(canvas())),
                           rs_box_centre(wanted->box));
}

static void press(guint key)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(GTK_WIDGET(canvas()));
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        gboolean handled = FALSE;
        if (GTK_IS_EVENT_CONTROLLER_KEY(controller))
            g_signal_emit_by_name(controller, "key-pressed", key, 0, 0, &handled);
    }
    rs_ui_settle(ui);
}

static void test_follows_the_cursor(void)
{
    rs_ui_open_example(ui, "family.joshua");
    const char *parent = "[parent ?elder ?middle]";
    g_assert_false(rs_minimap_is_shown(RS_MINIMAP(rs_ui_find(ui, "network-minimap"))));
    step_to(RS_NODE_TYPE_MATCH, parent, "step-node");
    g_assert_cmpuint(shown().overlay->moment->n_path, ==, 3);
    g_assert_cmpuint(counts_of(RS_NODE_TYPE_MATCH, parent).tokens, ==, 1);
    rs_ui_do(ui, "step-node-back");
    g_assert_cmpuint(counts_of(RS_NODE_TYPE_MATCH, parent).tokens, ==, 0);
    rs_ui_do(ui, "continue");
    g_assert_cmpuint(counts_of(RS_NODE_TYPE_JOIN, "?heir").tried.full, ==, 2);
}

/* A rule of one pattern holds its match node's tokens. */
static void test_token_is_counted_once_made(void)
{
    rs_ui_open_text(
        ui, "one.joshua",
        "(define-predicate p (a)) (defrule r (:forward) if [p ?x] then t) (tell [p ?any])");
    const char *pattern = "[p ?x]";
    step_to(RS_NODE_TYPE_MATCH, pattern, "step-unification");
    g_assert_cmpuint(rs_state_get_cursor(ui->state).move, ==, 1);
    while (rs_state_get_cursor(ui->state).move > 0) {
        g_assert_cmpuint(counts_of(RS_NODE_TYPE_MATCH, pattern).tokens, ==, 0);
        g_assert_cmpuint(counts_of(RS_NODE_TYPE_RULE, "r").tokens, ==, 0);
        rs_assert_shows(ui, "counters", "0 tokens");
        rs_ui_do(ui, "step-unification");
    }
    g_assert_cmpuint(counts_of(RS_NODE_TYPE_MATCH, pattern).tokens, ==, 1);
    rs_assert_shows(ui, "counters", "1 token");
}

static void test_backward_rules(void)
{
    rs_ui_open_example(ui, "routes.joshua");
    rs_assert_shows(ui, "network-note", "Goals");
}

static void test_keyboard(void)
{
    rs_ui_open_example(ui, "family.joshua");
    press(GDK_KEY_Down);
    g_assert_cmpuint(rs_state_get_selection(ui->state)->node, ==,
                     rs_item_node(item(RS_NODE_TYPE_ROOT, "root")));
    for (guint i = 0; i < 4; i++)
        press(GDK_KEY_Down);
    RsNodeId rule = rs_item_node(item(RS_NODE_TYPE_RULE, "roots"));
    g_assert_cmpuint(shown().overlay->selected, ==, rule);
    rs_ui_do(ui, "toggle-breakpoint");
    g_assert_cmpuint(g_array_index(shown().overlay->breakpoints, RsNodeId, 0), ==, rule);

    double fitted = shown().zoom;
    press(GDK_KEY_plus);
    press(GDK_KEY_plus);
    g_assert_cmpfloat(shown().zoom, >, fitted * 1.5);
    g_assert_true(rs_minimap_is_shown(RS_MINIMAP(rs_ui_find(ui, "network-minimap"))));
    rs_ui_do(ui, "restart");
    g_assert_cmpfloat(shown().zoom, >, fitted * 1.5);
    rs_state_select_node(ui->state, rule);
    press(GDK_KEY_0);
    g_assert_cmpfloat(shown().zoom, ==, fitted);

    press(GDK_KEY_Return);
    rs_assert_shows(ui, "network-rules", "Only roots (1 of 2)");
    g_assert_cmpuint(find_item(RS_NODE_TYPE_RULE, "grandparents"), ==, RS_NO_ITEM);
    press(GDK_KEY_Escape);
    g_assert_cmpuint(shown().overlay->selected, ==, 0);
}

static void open_large_network(void)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < 40; i++)
        g_string_append_printf(text, "(defrule r%u (a%u ?x) (b ?x) =>)\n", i, i);
    g_string_append(text, "(assert (b 1)) (assert (a33 1)) (run)");
    rs_ui_open_text(ui, "large.clp", text->str);
}

static void test_large_network(void)
{
    open_large_network();
    rs_assert_shows(ui, "network-rules", "Following r39 (1 of 40)");
    g_assert_cmpfloat(shown().zoom, >=, RS_ZOOM_DETAILED);
    rs_ui_do(ui, "step-firing");
    g_assert_true(is_on_screen(item(RS_NODE_TYPE_RULE, "r33")));
    rs_state_select_rule(ui->state, rs_network_info_find_rule(shown().scene->network, "r7"));
    rs_ui_settle(ui);
    g_assert_true(is_on_screen(item(RS_NODE_TYPE_RULE, "r7")));
    g_assert_cmpuint(shown().scene->n_rules, ==, 1);

    rs_ui_do(ui, "show-all-rules");
    g_assert_cmpuint(shown().scene->bands->len, ==, 40);
    g_assert_true(is_on_screen(item(RS_NODE_TYPE_RULE, "r7")));
    g_assert_false(is_on_screen(item(RS_NODE_TYPE_RULE, "r33")));
    do
        rs_ui_do(ui, "step-node-back");
    while (rs_overlay_current(shown().overlay) == 0);
    g_assert_true(is_on_screen(item(RS_NODE_TYPE_RULE, "r33")));

    rs_ui_do(ui, "arrange-modules");
    g_signal_emit_by_name(canvas(), "opened", find_item(RS_LOOK_FOLD, "MAIN"));
    rs_ui_settle(ui);
    g_assert_nonnull(item(RS_LOOK_FOLD, "r12"));
    rs_ui_do(ui, "fold-all");
    g_assert_cmpuint(find_item(RS_LOOK_FOLD, "r12"), ==, RS_NO_ITEM);

    rs_ui_begin(ui, "arrange-graph");
    rs_ui_do(ui, "cancel-layout");
    g_assert_cmpuint(shown().scene->bands->len, ==, 40);
    rs_ui_enter(ui, "rule-search", "r21");
    g_assert_cmpuint(shown().scene->bands->len, ==, 1);
    g_assert_nonnull(item(RS_NODE_TYPE_RULE, "r21"));
}

static void test_follows_the_rule_that_is_firing(void)
{
    g_autoptr(GString) text = g_string_new("(defrule ask => (printout t \"Name? \") (read))\n");
    for (guint i = 0; i < 40; i++)
        g_string_append_printf(text, "(defrule r%u (a%u ?x) =>)\n", i, i);
    rs_ui_open_text(ui, "asking.clp", text->str);
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "network-rules", "Following ask");
    rs_ui_click(ui, "narration", "ask");
    rs_assert_shows(ui, "counters", "1 firing");
}

static void test_focus_survives_an_edit(void)
{
    rs_ui_open_text(ui, "edited.clp", "(defrule one (a) =>)\n(defrule two (b) =>)\n");
    rs_ui_enter(ui, "rule-search", "two");
    rs_assert_shows(ui, "network-rules", "Only two (1 of 2)");
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(rs_ui_find(ui, "source-text")));
    GtkTextIter start;
    gtk_text_buffer_get_start_iter(buffer, &start);
    gtk_text_buffer_insert(buffer, &start, "(defrule zero (c) =>)\n", -1);
    rs_ui_do(ui, "restart");
    rs_assert_shows(ui, "network-rules", "Only two (1 of 3)");
    g_assert_cmpuint(find_item(RS_NODE_TYPE_RULE, "one"), ==, RS_NO_ITEM);
    gtk_text_buffer_set_modified(buffer, FALSE);
}

static void test_profile(void)
{
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "continue");
    rs_state_show_panel(ui->state, "profile");
    rs_ui_do(ui, "heat");
    rs_assert_shows(ui, "profile-nodes", "?heir");
    const RsItem *join = item(RS_NODE_TYPE_JOIN, "?heir");
    g_assert_cmpuint(rs_item_heat(join, shown().overlay), ==, 2);

    rs_ui_click(ui, "profile-pages", "Blame");
    rs_assert_shows(ui, "profile-blame", "[ancestor eve ?anyone]");
    rs_state_set_range(ui->state, 1, 20);
    rs_ui_settle(ui);
    rs_assert_shows(ui, "profile-scope", "Steps 1 to 20");
    rs_assert_shows(ui, "profile-blame", "No fact with variables");
    g_assert_cmpuint(rs_item_heat(join, shown().overlay), ==, 0);
    rs_ui_do(ui, "profile-whole-run");

    rs_ui_click(ui, "profile-pages", "Advice");
    rs_assert_shows(ui, "profile-advice", "for parent, born-in.");
    rs_ui_do(ui, "compare");
    rs_assert_shows(ui, "profile-comparison", "Full\n3\n10\n3.3×");
    rs_ui_do(ui, "heat");
    g_assert_null(shown().overlay->heat);
}

static void test_sorting(void)
{
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "continue");
    rs_state_show_panel(ui->state, "profile");
    rs_ui_click(ui, "profile-pages", "Rules");
    GtkWidget *table = rs_ui_find(ui, "profile-rules");
    GtkWidget *view = table;
    while (!GTK_IS_COLUMN_VIEW(view))
        view = rs_widget_walk(table, view);
    g_autoptr(GtkColumnViewColumn) names =
        g_list_model_get_item(gtk_column_view_get_columns(GTK_COLUMN_VIEW(view)), 0);
    g_signal_emit_by_name(view, "activate", 0);
    g_assert_cmpstr(rs_state_find_rule(ui->state, rs_state_get_selection(ui->state)->rule)->name,
                    ==, "roots");
    gtk_column_view_sort_by_column(GTK_COLUMN_VIEW(view), names, GTK_SORT_ASCENDING);
    g_signal_emit_by_name(view, "activate", 0);
    rs_ui_settle(ui);
    g_assert_cmpuint(shown().overlay->selected, ==,
                     rs_item_node(item(RS_NODE_TYPE_RULE, "grandparents")));
    g_autofree char *text = rs_ui_read(ui, "profile-rules");
    g_assert_true(strstr(text, "grandparents") < strstr(text, "roots"));
}

static void test_export_view(void)
{
    open_large_network();
    rs_ui_do(ui, "show-all-rules");
    g_autofree char *path = rs_ui_scratch_path("view.svg");
    g_assert_true(rs_exporter_write_view(canvas(), path, NULL));
    g_autofree char *svg = scratch_read(path);
    g_assert_nonnull(strstr(svg, "rule: r0<"));
    g_assert_null(strstr(svg, "rule: r39<"));
}

int main(int argc, char **argv)
{
    rs_ui_init(&argc, &argv);
    g_test_add_func("/network/cursor", test_follows_the_cursor);
    g_test_add_func("/network/token-is-counted-once-made", test_token_is_counted_once_made);
    g_test_add_func("/network/backward", test_backward_rules);
    g_test_add_func("/network/keyboard", test_keyboard);
    g_test_add_func("/network/large", test_large_network);
    g_test_add_func("/network/follows-the-rule-that-is-firing",
                    test_follows_the_rule_that_is_firing);
    g_test_add_func("/network/focus-survives-an-edit", test_focus_survives_an_edit);
    g_test_add_func("/network/profile", test_profile);
    g_test_add_func("/network/sorting", test_sorting);
    g_test_add_func("/network/export", test_export_view);
    g_autoptr(RsUi) window = ui = rs_ui_new();
    return g_test_run();
}
