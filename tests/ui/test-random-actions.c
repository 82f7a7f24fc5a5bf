/* Does things at random to the real window. Any critical or warning fails the test, and so does a
 * panel that disagrees with the cursor. RETESCOPE_ACTIONS and RETESCOPE_SEED make a longer run. */
#include <adwaita.h>

#include "diagram/label.h"
#include "state/commands.h"
#include "state/examples.h"
#include "support/harness.h"
#include "widgets/walk.h"

#define PICK(random, array) ((array)[g_rand_int_range(random, 0, G_N_ELEMENTS(array))])

/* These end the test, or wait on a file chooser that is not ours. */
static bool is_off_limits(const char *action)
{
    static const char *const PREFIXES[] = {"close", "quit", "new-window", "open", "save", "export"};
    const char *name = g_str_has_prefix(action, "win.") ? action + strlen("win.") : action;
    for (gsize i = 0; i < G_N_ELEMENTS(PREFIXES); i++)
        if (g_str_has_prefix(name, PREFIXES[i]) && !g_str_equal(name, "open-example"))
            return true;
    return g_str_has_prefix(name, "window.");
}

static void run_any_command(RsUi *ui, GRand *random)
{
    RsCommands *commands = rs_state_get_commands(ui->state);
    int n = 0;
    while (rs_commands_get(commands, n))
        n++;
    const char *name = rs_commands_get(commands, g_rand_int_range(random, 0, n))->name;
    g_test_message("command %s", name);
    if (!is_off_limits(name))
        rs_commands_run(ui->state, name);
}

static void take_step(RsUi *ui, GRand *random)
{
    static const char *const STEPS[] = {
        "step",        "step-node", "step-unification",      "step-assertion", "step-firing",
        "step-firing", "step-back", "step-unification-back", "continue",       "continue-back",
        "back",        "back"};
    const char *name = PICK(random, STEPS);
    g_test_message("command %s", name);
    rs_commands_run(ui->state, name);
}

static RsStep any_step(RsUi *ui, GRand *random)
{
    return g_rand_int_range(random, 0, (int)rs_state_get_status(ui->state)->last_step + 2);
}

static void scrub(RsUi *ui, GRand *random)
{
    RsStep step = any_step(ui, random);
    g_test_message("go to %u", step);
    rs_state_go_to_step(ui->state, step);
    if (g_rand_int_range(random, 0, 8) == 0)
        rs_state_set_range(ui->state, any_step(ui, random), step);
}

static void select_node(RsUi *ui, GRand *random)
{
    const RsNetworkInfo *network = rs_state_get_network(ui->state);
    RsNodeId node = g_rand_int_range(random, 0, (int)network->n_nodes + 1);
    g_test_message("select node %u", node);
    rs_state_select_node(ui->state, node);
}

static void open_example(RsUi *ui, GRand *random)
{
    g_autoptr(GPtrArray) examples = rs_examples_list();
    const RsExample *example = examples->pdata[g_rand_int_range(random, 0, (int)examples->len)];
    g_test_message("open %s", example->name);
    gtk_widget_activate_action(GTK_WIDGET(ui->window), "win.open-example", "s", example->name);
}

/* One of the widgets on show, in the dialog if there is one, for which `fits` is true. */
static gpointer any_widget(RsUi *ui, GRand *random, bool (*fits)(GtkWidget *))
{
    GtkWidget *root = GTK_WIDGET(rs_ui_dialog(ui) ?: ui->window), *chosen = NULL;
    int seen = 0;
    for (GtkWidget *widget = root; widget; widget = rs_widget_walk(root, widget))
        if (gtk_widget_get_mapped(widget) && gtk_widget_is_sensitive(widget) && fits(widget) &&
            g_rand_int_range(random, 0, ++seen) == 0)
            chosen = widget;
    return chosen;
}

static bool is_pressable(GtkWidget *widget)
{
    GtkWidget *parent = gtk_widget_get_parent(widget);
    if (!GTK_IS_BUTTON(widget))
        return GTK_IS_CHECK_BUTTON(widget) || GTK_IS_LIST_VIEW(parent) ||
               (GTK_IS_LIST_BOX_ROW(widget) && !gtk_widget_get_ancestor(widget, GTK_TYPE_POPOVER));
    return !is_off_limits(gtk_actionable_get_action_name(GTK_ACTIONABLE(widget)) ?: "") &&
           !GTK_IS_LINK_BUTTON(widget) && !GTK_IS_MENU_BUTTON(parent) && !GTK_IS_DROP_DOWN(parent);
}

static void press(RsUi *ui, GRand *random)
{
    GtkWidget *widget = any_widget(ui, random, is_pressable);
    g_test_message("press %s", widget ? gtk_widget_get_tooltip_text(widget) ?: "a control" : "");
    if (GTK_IS_BUTTON(widget))
        g_signal_emit_by_name(widget, "clicked");
    else if (widget)
        gtk_widget_activate(widget);
}

static bool has_link(GtkWidget *widget)
{
    return GTK_IS_LABEL(widget) && gtk_label_get_use_markup(GTK_LABEL(widget)) &&
           strstr(gtk_label_get_label(GTK_LABEL(widget)), "<a href=");
}

static void follow_link(RsUi *ui, GRand *random)
{
    GtkLabel *label = any_widget(ui, random, has_link);
    if (!label)
        return;
    g_auto(GStrv) parts = g_strsplit(gtk_label_get_label(label), "<a href=", 0);
    char *uri = parts[g_rand_int_range(random, 1, (int)g_strv_length(parts))] + 1;
    uri[strcspn(uri, "\"'")] = '\0';
    g_test_message("follow %s", uri);
    gboolean handled;
    g_signal_emit_by_name(label, "activate-link", uri, &handled);
}

static bool is_entry(GtkWidget *widget)
{
    return GTK_IS_TEXT(widget);
}

static void type(RsUi *ui, GRand *random)
{
    static const char *const LINES[] = {"",
                                        "yes",
                                        "a",
                                        "f-1",
                                        "<b>&",
                                        "((",
                                        "?x",
                                        "(> ?n 1)",
                                        "[parent ?x ben]",
                                        "[p ?x (?x . ?y)]",
                                        "(tell [parent ?x ?x])",
                                        "(untell [parent ada ben])",
                                        "(ask [parent ?x ?y] #'print-query)",
                                        "(assert (a \"<i>\"))",
                                        "(retract *)",
                                        "(reset)",
                                        "(clear)",
                                        "(facts)",
                                        "(/ 1 0)",
                                        "(read)"};
    GtkEditable *entry = any_widget(ui, random, is_entry);
    const char *line = PICK(random, LINES);
    g_test_message("type %s", line);
    if (!entry)
        return;
    gtk_editable_set_text(entry, line);
    if (!g_str_equal(gtk_widget_get_name(GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(entry)))),
                     "palette"))
        g_signal_emit_by_name(entry, "activate");
}

static bool is_chooser(GtkWidget *widget)
{
    return GTK_IS_DROP_DOWN(widget) && gtk_drop_down_get_selected_item(GTK_DROP_DOWN(widget));
}

static void choose(RsUi *ui, GRand *random)
{
    GtkDropDown *chooser = any_widget(ui, random, is_chooser);
    g_test_message("choose in a list");
    if (chooser)
        gtk_drop_down_set_selected(
            chooser,
            g_rand_int_range(random, 0,
                             (int)g_list_model_get_n_items(gtk_drop_down_get_model(chooser))));
}

static void move_focus(RsUi *ui, GRand *random)
{
    g_test_message("tab");
    for (int n = g_rand_int_range(random, 1, 10); n > 0; n--)
        gtk_widget_child_focus(GTK_WIDGET(ui->window), GTK_DIR_TAB_FORWARD);
}

static void resize(RsUi *ui, GRand *random)
{
    int width = g_rand_int_range(random, 900, 1400), height = g_rand_int_range(random, 500, 900);
    g_test_message("resize to %d by %d", width, height);
    gtk_window_set_default_size(ui->window, width, height);
}

typedef void (*Action)(RsUi *ui, GRand *random);

static void act(RsUi *ui, GRand *random)
{
    static const Action IN_WINDOW[] = {take_step,       take_step,   take_step,   take_step,
                                       scrub,           scrub,       select_node, run_any_command,
                                       run_any_command, press,       press,       press,
                                       follow_link,     follow_link, type,        choose,
                                       move_focus,      resize};
    static const Action IN_DIALOG[] = {press, press, type, choose};
    GtkWindow *dialog = rs_ui_dialog(ui);
    /* Only our own dialogs are pressed on: others could start a browser, or pick a file. */
    bool ours = dialog && (ADW_IS_MESSAGE_DIALOG(dialog) ||
                           g_str_equal(G_OBJECT_TYPE_NAME(dialog), "RsBreakpointDialog"));
    if (ours && g_rand_int_range(random, 0, 6) > 0)
        PICK(random, IN_DIALOG)(ui, random);
    else if (dialog)
        gtk_window_close(dialog);
    else if (g_rand_int_range(random, 0, 60) == 0)
        open_example(ui, random);
    else
        PICK(random, IN_WINDOW)(ui, random);
}

static void check_position(RsUi *ui)
{
    RsStep step = rs_state_get_cursor(ui->state).step;
    g_assert_cmpuint(step, <=, rs_state_get_status(ui->state)->last_step);
    g_autofree char *position = g_strdup_printf("step %s of", rs_count_text(step).text);
    if (gtk_widget_get_mapped(rs_ui_find(ui, "position")))
        rs_assert_shows(ui, "position", position);
}

static guint32 number_from(const char *variable, guint32 otherwise)
{
    return g_getenv(variable) ? g_ascii_strtoull(g_getenv(variable), NULL, 10) : otherwise;
}

static void test_random_actions(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(number_from("RETESCOPE_SEED", 1));
    g_autoptr(RsUi) ui = rs_ui_new();
    rs_ui_open_example(ui, "family.joshua");
    for (guint32 left = number_from("RETESCOPE_ACTIONS", 250); left > 0; left--) {
        act(ui, random);
        /* Some actions come before the last has finished, as a hasty user's do. */
        if (g_rand_int_range(random, 0, 3) > 0)
            rs_ui_settle(ui);
        else
            g_main_context_iteration(NULL, FALSE);
        check_position(ui);
    }
}

int main(int argc, char **argv)
{
    rs_ui_init(&argc, &argv);
    g_test_add_func("/window/random-actions", test_random_actions);
    return g_test_run();
}
