/* Breakpoints, searching, branching, and the files and settings of the real window. */
#include <retescope/debug/breakpoint.h>

#include "state/commands.h"
#include "state/settings.h"
#include "support/harness.h"

static RsUi *ui;

static const char COUNT_FOR_EVER[] =
    "(deftemplate counter (slot n))\n"
    "(deffacts start (counter (n 0)))\n"
    "(defrule bump ?c <- (counter (n ?n)) => (modify ?c (n (+ ?n 1)))\n"
    "  (if (= ?n 100000) then (printout t \"far out\" crlf)))";

static void test_rule_breakpoint(void)
{
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "palette");
    rs_ui_enter(ui, "palette-entry", "roots");
    rs_ui_do(ui, "toggle-breakpoint");
    rs_assert_shows(ui, "breakpoints", "roots");

    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "narration", "roots fires on (f-3, f-4)");
    rs_assert_shows(ui, "breakpoints", "stopped here  1 hit");
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "breakpoints", "2 hits");
    rs_ui_do(ui, "continue-back");
    rs_assert_shows(ui, "narration", "roots fires on (f-3, f-4)");

    rs_ui_do(ui, "restart");
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "narration", "roots fires on (f-3, f-4)");
    rs_ui_click(ui, "breakpoints", "Enabled");
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "narration", "The run has finished");
    rs_ui_click(ui, "breakpoints", "Remove Breakpoint");
    rs_assert_shows(ui, "breakpoints", "There are no breakpoints");
}

static void test_breakpoint_dialog(void)
{
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "add-breakpoint");
    rs_ui_choose(ui, "breakpoint-type", RS_BREAK_FACT_ADDED);
    rs_ui_type(ui, "breakpoint-pattern", "[born-in ?who");
    rs_ui_click(ui, "dialog", "Save");
    g_assert_nonnull(rs_ui_dialog(ui));
    rs_ui_type(ui, "breakpoint-pattern", "[born-in ?who ?where]");
    rs_ui_type(ui, "breakpoint-condition", "(eq ?who ada)");
    rs_ui_click(ui, "dialog", "Save");
    g_assert_null(rs_ui_dialog(ui));
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "narration", "[born-in ada leeds] is told");

    rs_ui_click(ui, "breakpoints", "Edit Breakpoint");
    rs_ui_type(ui, "breakpoint-condition", "");
    rs_ui_click(ui, "dialog", "Save");
    rs_ui_do(ui, "continue-back");
    rs_assert_shows(ui, "narration", "[born-in cleo york] is told");
}

static void test_filters(void)
{
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "continue");
    rs_ui_do(ui, "show-facts");
    rs_ui_type(ui, "facts-filter", "ADA born");
    rs_assert_shows(ui, "facts", "[born-in ada leeds]");
    rs_assert_lacks(ui, "facts", "[parent");
    rs_ui_type(ui, "facts-filter", "nobody");
    rs_assert_shows(ui, "facts", "Nothing matches");
    rs_ui_type(ui, "facts-filter", "");

    rs_ui_do(ui, "show-events");
    rs_ui_choose(ui, "events-scope", 3);
    rs_ui_type(ui, "events-filter", "grandparents");
    rs_assert_lacks(ui, "events", "roots");
    rs_ui_click(ui, "events", "grandparents");
    rs_assert_shows(ui, "narration", "grandparents fires");

    rs_ui_do(ui, "go-to-end");
    rs_ui_do(ui, "palette");
    rs_ui_enter(ui, "palette-entry", "born-in");
    rs_assert_lacks(ui, "facts", "[parent");
    rs_ui_type(ui, "facts-filter", "");
    rs_ui_click(ui, "tokens", "Filter Tokens");
    rs_ui_type(ui, "tokens-filter", "leeds");
    rs_assert_shows(ui, "tokens", "?town=leeds");
    rs_assert_lacks(ui, "tokens", "?town=york");
    rs_ui_click(ui, "tokens", "Filter Tokens");
}

static void test_palette_runs_commands(void)
{
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "palette");
    rs_ui_type(ui, "palette-entry", "firing step");
    rs_assert_shows(ui, "palette", "Step by Firing\nF8");
    rs_ui_enter(ui, "palette-entry", "firing step");
    rs_assert_shows(ui, "narration", "grandparents fires");
}

static void test_branch(void)
{
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "continue");
    rs_ui_do(ui, "show-console");
    rs_ui_do(ui, "continue-back");
    rs_ui_do(ui, "step-assertion");
    RsStep length = rs_state_get_status(ui->state)->last_step;
    rs_ui_enter(ui, "command", "(tell [parent ben zoe]");
    rs_assert_shows(ui, "dialog", "never closed");
    rs_ui_click(ui, "dialog", "Cancel");
    g_assert_cmpuint(rs_state_get_status(ui->state)->last_step, ==, length);

    rs_ui_enter(ui, "command", "(tell [parent ben zoe])");
    rs_assert_lacks(ui, "dialog", "error");
    rs_ui_click(ui, "dialog", "Branch");
    rs_ui_do(ui, "show-facts");
    rs_assert_shows(ui, "facts", "f-3\n[ancestor ada zoe]");
    rs_assert_shows(ui, "facts", "[parent ben zoe]\nfrom the console");
    rs_assert_lacks(ui, "facts", "cleo");
}

static void test_loop_notice(void)
{
    rs_ui_open_text(ui, "loop.clp", COUNT_FOR_EVER);
    rs_ui_begin(ui, "continue");
    rs_ui_wait_for(ui, "notice", "bump");
    rs_ui_click(ui, "notice", "Show the Loop");
    rs_assert_shows(ui, "narration", "bump fires");
}

static bool fired_more_than(RsUi *window, gconstpointer firings)
{
    return rs_state_get_counters(window->state)->firings > *(const uint64_t *)firings;
}

static void test_history_budget(void)
{
    g_settings_set_uint(rs_settings_get(), "history-budget", 1);
    rs_ui_open_text(ui, "loop.clp", COUNT_FOR_EVER);
    g_settings_reset(rs_settings_get(), "history-budget");
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "notice", "reached its budget");
    RsSessionStatus full = *rs_state_get_status(ui->state);

    rs_ui_begin_click(ui, "notice", "Counters Only");
    g_assert_cmpuint(full.firings, <, 100000);
    rs_ui_wait(ui, fired_more_than, &(uint64_t){100001});
    rs_ui_do(ui, "pause");
    rs_ui_do(ui, "show-console");
    rs_assert_shows(ui, "output", "far out");
    g_assert_cmpuint(rs_state_get_status(ui->state)->last_step, <=, full.last_step + 100);
    rs_ui_do(ui, "step-firing-back");
    rs_assert_shows(ui, "narration", "bump fires");
}

static void test_permission(void)
{
    g_autofree char *target = rs_ui_write_scratch("precious", "");
    g_autofree char *program = g_strdup_printf("(printout t (remove \"%s\") crlf)", target);
    rs_ui_open_text(ui, "tidy.clp", program);
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "notice", target);
    rs_ui_click(ui, "notice", "Deny");
    g_assert_true(g_file_test(target, G_FILE_TEST_EXISTS));

    rs_ui_do(ui, "restart");
    rs_ui_do(ui, "continue");
    rs_ui_click(ui, "notice", "Allow");
    g_assert_false(g_file_test(target, G_FILE_TEST_EXISTS));
    rs_assert_lacks(ui, "notice", target);
}

static void test_saved_run(void)
{
    g_autofree char *path = rs_ui_scratch_path("family.retescope");
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "step-firing");
    rs_ui_do(ui, "step-firing");
    g_autofree char *narration = rs_ui_read(ui, "narration");
    gtk_widget_activate_action(GTK_WIDGET(ui->window), "win.save-run-to", "^ay", path);

    rs_ui_open_example(ui, "figure-2.joshua");
    rs_ui_do(ui, "examples");
    rs_ui_click(ui, "start", "family.retescope");
    rs_assert_shows(ui, "narration", narration);

    /* A damaged file is refused, and the run in the window stays. */
    g_autofree char *damaged = rs_ui_write_scratch("damaged.retescope", "nonsense");
    RsSession *before = rs_state_get_session(ui->state);
    rs_ui_open_file(ui, damaged);
    rs_assert_shows(ui, rs_ui_dialog(ui) ? "dialog" : "window", "damaged.retescope");
    g_assert_true(rs_state_get_session(ui->state) == before);
    if (rs_ui_dialog(ui))
        rs_ui_click(ui, "dialog", "Close");
}

static void test_encoding(void)
{
    g_autofree char *path =
        rs_ui_write_scratch("greeting.clp", "(printout t \"\xec\xe8\xf0\" crlf)");
    rs_ui_open_file(ui, path);
    rs_assert_shows(ui, "source", "ìèð");
    rs_ui_do(ui, "encoding");
    GListModel *names = gtk_drop_down_get_model(GTK_DROP_DOWN(rs_ui_find(ui, "encoding")));
    guint cyrillic = 0;
    while (!strstr(gtk_string_list_get_string(GTK_STRING_LIST(names), cyrillic), "1251"))
        cyrillic++;
    rs_ui_choose(ui, "encoding", cyrillic);
    rs_ui_click(ui, "dialog", "Reopen");
    rs_ui_do(ui, "continue");
    rs_ui_do(ui, "show-console");
    rs_assert_shows(ui, "output", "мир");
}

static void test_drop(void)
{
    g_autofree char *rules = rs_ui_write_scratch("rules.clp", "(defrule r (a) => (assert (b)))");
    g_autofree char *facts = rs_ui_write_scratch("my facts.clp", "(deffacts d (a))");
    g_autoslist(GFile) files = g_slist_prepend(NULL, g_file_new_for_path(facts));
    files = g_slist_prepend(files, g_file_new_for_path(rules));
    g_auto(GValue) value = G_VALUE_INIT;
    g_value_set_boxed(g_value_init(&value, GDK_TYPE_FILE_LIST), files);

    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(GTK_WIDGET(ui->window));
    gboolean taken = FALSE;
    for (guint i = 0; !taken && i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_DROP_TARGET(controller))
            g_signal_emit_by_name(controller, "drop", &value, 0.0, 0.0, &taken);
    }
    rs_ui_settle(ui);
    g_assert_cmpstr(gtk_window_get_title(ui->window), ==, "rules.clp, my facts.clp – Retescope");
    rs_ui_do(ui, "continue");
    rs_ui_do(ui, "show-facts");
    rs_assert_shows(ui, "facts", "(b)");
}

static void test_preferences(void)
{
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "preferences");
    gtk_switch_set_active(GTK_SWITCH(rs_ui_find(ui, "GtkSwitch")), TRUE);
    gtk_window_close(rs_ui_dialog(ui));
    rs_ui_do(ui, "restart");
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "totals", "full 100%");
    g_assert_true(g_settings_get_boolean(rs_settings_get(), "force-full"));
    g_settings_reset(rs_settings_get(), "force-full");
}

static void test_keys(void)
{
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const RsCommand *command;
    for (guint i = 0; (command = rs_commands_get(rs_state_get_commands(ui->state), i)); i++) {
        g_auto(GStrv) keys = g_strsplit(command->keys ? command->keys : "", " ", 0);
        for (char **key = keys; *key; key++) {
            guint value;
            GdkModifierType modifiers;
            g_assert_true(gtk_accelerator_parse(*key, &value, &modifiers));
            if (!g_hash_table_add(taken, gtk_accelerator_name(value, modifiers)))
                g_error("%s has the key %s, and so has another command", command->name, *key);
        }
    }
    rs_ui_do(ui, "shortcuts");
    rs_assert_shows(ui, "dialog", "Step by Node\nF10");
    gtk_window_close(rs_ui_dialog(ui));
}

/* Otherwise each closed window would keep its history. */
static void test_closing_frees_the_state(void)
{
    RsUi *other = rs_ui_new();
    rs_ui_open_text(other, "loop.clp", COUNT_FOR_EVER);
    rs_ui_begin(other, "continue");
    RsState *state = other->state;
    g_object_add_weak_pointer(G_OBJECT(state), (gpointer *)&state);
    rs_ui_free(other);
    rs_ui_settle(ui);
    g_assert_null(state);
}

int main(int argc, char **argv)
{
    rs_ui_init(&argc, &argv);
    g_test_add_func("/debugging/rule-breakpoint", test_rule_breakpoint);
    g_test_add_func("/debugging/breakpoint-dialog", test_breakpoint_dialog);
    g_test_add_func("/debugging/filters", test_filters);
    g_test_add_func("/debugging/palette-runs-commands", test_palette_runs_commands);
    g_test_add_func("/debugging/branch", test_branch);
    g_test_add_func("/debugging/loop-notice", test_loop_notice);
    g_test_add_func("/debugging/history-budget", test_history_budget);
    g_test_add_func("/window/permission", test_permission);
    g_test_add_func("/window/saved-run", test_saved_run);
    g_test_add_func("/window/encoding", test_encoding);
    g_test_add_func("/window/drop", test_drop);
    g_test_add_func("/window/preferences", test_preferences);
    g_test_add_func("/window/keys", test_keys);

    g_test_add_func("/window/closing-frees-the-state", test_closing_frees_the_state);
    g_autoptr(RsUi) window = ui = rs_ui_new();
    return g_test_run();
}
