/* Stepping through programs in the real window, and what each panel shows on the way. */
#include "state/runner.h"
#include "support/harness.h"

static RsUi *ui;

static RsStep step_now(void)
{
    return rs_state_get_cursor(ui->state).step;
}

static void open_at_node_grain(const char *example)
{
    rs_ui_open_example(ui, example);
    rs_ui_begin(ui, "grain::node");
    rs_ui_do(ui, "show-facts");
}

static void test_start_page(void)
{
    rs_ui_do(ui, "examples");
    rs_assert_shows(ui, "start", "Three generations");
    rs_assert_shows(ui, "start", "CLIPS Programs");
    rs_ui_click(ui, "start", "Family tree");
    rs_assert_shows(ui, "source", "(defrule grandparents");
    g_assert_cmpstr(gtk_window_get_title(ui->window), ==, "family.joshua – Retescope");

    g_assert_true(gtk_widget_is_focus(rs_ui_find(ui, "network-canvas")));

    /* The rules are in, and the first fact is not. */
    g_assert_cmpuint(rs_network_info_find_rule(rs_state_get_network(ui->state), "roots"), >, 0);
    rs_assert_shows(ui, "facts", "There are no facts");
    rs_assert_shows(ui, "narration", "Press F10");
}

static void test_grains(void)
{
    open_at_node_grain("family.joshua");
    rs_ui_do(ui, "step-assertion");
    rs_assert_shows(ui, "narration", "[parent ada ben]");
    rs_assert_shows(ui, "facts", "f-1\n[parent ada ben]");
    RsStep first_fact = step_now();

    rs_ui_do(ui, "step-node");
    g_assert_cmpuint(step_now(), ==, first_fact + 1);
    rs_ui_do(ui, "step-firing");
    rs_assert_shows(ui, "narration", "grandparents fires");
    rs_assert_shows(ui, "bindings", "?child = cleo");

    rs_ui_do(ui, "step-assertion-back");
    rs_assert_shows(ui, "facts", "[parent ben cleo]");
    rs_ui_do(ui, "step-back");
    g_assert_cmpuint(step_now(), ==, first_fact);
    rs_assert_lacks(ui, "facts", "[parent ben cleo]");

    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "narration", "The run has finished");
    rs_ui_do(ui, "continue-back");
    rs_assert_shows(ui, "position", "step 0 of");
}

/* Keys pressed faster than the engine answers must each count. */
static void test_hasty_steps(void)
{
    open_at_node_grain("family.joshua");
    RsStep start = step_now();
    for (int i = 0; i < 20; i++)
        rs_ui_begin(ui, "step-node");
    rs_ui_settle(ui);
    g_assert_cmpuint(step_now(), ==, start + 20);

    open_at_node_grain("family.joshua");
    rs_ui_begin(ui, "step-node");
    rs_ui_begin(ui, "step-firing");
    rs_ui_do(ui, "step-assertion");
    rs_assert_shows(ui, "narration", "tells f-3");
}

static void test_semi_join(void)
{
    open_at_node_grain("family.joshua");
    rs_ui_step_until(ui, "node", "semi 1\nfull 0\n1 token");
    rs_ui_step_until(ui, "bindings", "?child = cleo");
    rs_assert_shows(ui, "narration", "semi path");
    rs_assert_shows(ui, "tokens", "◆ ?middle = ben\n    f-1   ?elder=ada  ?middle=ben");
    rs_assert_shows(ui, "tokens", "◆ ?middle = ben\n    f-2   ?middle=ben  ?child=cleo");
    rs_assert_shows(ui, "trail", "nothing is trailed");
    rs_assert_shows(ui, "totals", "semi 100%");

    rs_ui_do(ui, "show-agenda");
    rs_assert_shows(ui, "agenda", "No rule is waiting");
    rs_ui_do(ui, "step");
    rs_assert_shows(ui, "agenda", "next\ngrandparents");
}

static void test_full_join(void)
{
    open_at_node_grain("family.joshua");
    rs_ui_step_until(ui, "trail", "?heir ← cleo");
    rs_assert_shows(ui, "counters", "semi 1\nfull 1\n2 tokens");
    rs_assert_shows(ui, "facts", "[ancestor eve ?anyone]\nhas variables");

    /* The same step again, move by move. */
    rs_ui_do(ui, "step-node-back");
    rs_ui_do(ui, "step-unification");
    rs_assert_shows(ui, "program", "▶\nmark the trail");
    rs_ui_step_until(ui, "bindings", "?heir  unbound");
    rs_assert_lacks(ui, "trail", "←");
    rs_ui_step_until(ui, "trail", "── mark ──\n?heir ← cleo");
    rs_assert_shows(ui, "bindings", "?heir → cleo");
    rs_assert_shows(ui, "program", "▶\nunify");
    rs_ui_step_until(ui, "narration", "Unwind");
    rs_assert_shows(ui, "bindings", "?heir  unbound");
    rs_ui_do(ui, "step-back");
    rs_assert_shows(ui, "bindings", "?heir → cleo");
}

static void test_clash(void)
{
    open_at_node_grain("section-3-2-2.joshua");
    rs_ui_step_until(ui, "verdict", "fails");
    rs_assert_shows(ui, "terms", "[p a ?c b ?c]");
    rs_assert_shows(ui, "terms", "[p ?x c ?x c]");
    rs_assert_shows(ui, "terms", "b ≠ a");
}

static void test_links(void)
{
    open_at_node_grain("family.joshua");
    rs_ui_do(ui, "continue");
    const RsSelection *selection = rs_state_get_selection(ui->state);

    rs_ui_click(ui, "facts", "grandparents");
    g_assert_cmpstr(rs_state_find_rule(ui->state, selection->rule)->name, ==, "grandparents");
    rs_ui_click(ui, "tokens", "?child=cleo");
    rs_assert_shows(ui, "terms", "f-1 [parent ada ben]\nf-2 [parent ben cleo]");
    rs_ui_click(ui, "terms", "f-2");
    g_assert_cmpint(selection->latest, ==, RS_SUBJECT_FACT);
    rs_ui_click(ui, "node", "Unpin");
    g_assert_cmpuint(selection->node, ==, 0);

    rs_ui_click(ui, "facts", "step ");
    rs_assert_shows(ui, "narration", "[parent ada ben] is told");
    rs_ui_do(ui, "show-events");
    RsStep told = step_now();
    rs_ui_click(ui, "events", "discrimination");
    g_assert_cmpuint(step_now(), ==, told + 1);
}

static bool is_not_playing(RsUi *window, gconstpointer data)
{
    gboolean playing;
    g_object_get(rs_state_get_runner(window->state), "playing", &playing, NULL);
    return !playing;
}

static void test_play(void)
{
    open_at_node_grain("family.joshua");
    g_object_set(rs_state_get_runner(ui->state), "speed", 60.0, "grain", "firing", NULL);
    rs_ui_begin(ui, "play");
    g_assert_false(is_not_playing(ui, NULL));
    rs_ui_wait(ui, is_not_playing, NULL);
    rs_ui_do(ui, "show-console");
    rs_assert_shows(ui, "output", "EVE has family in LEEDS");
}

static void test_console(void)
{
    open_at_node_grain("family.joshua");
    rs_ui_do(ui, "continue");
    rs_ui_do(ui, "show-console");
    g_assert_true(
        gtk_widget_is_ancestor(gtk_window_get_focus(ui->window), rs_ui_find(ui, "command")));
    rs_ui_enter(ui, "command", "(tell [born-in ben hull])");
    rs_assert_shows(ui, "output", "EVE has family in HULL");
    rs_ui_enter(ui, "command", "(untell [parent ada ben])");
    rs_ui_enter(ui, "command", "(ask [parent ?x ?y] #'say-query)");
    rs_assert_shows(ui, "output", "[PARENT BEN CLEO]");
    rs_assert_lacks(ui, "output", "[PARENT ADA BEN]\n");

    /* Output is part of the history too. */
    rs_ui_do(ui, "step-firing-back");
    rs_assert_lacks(ui, "output", "EVE has family in HULL");
    rs_assert_shows(ui, "output", "EVE has family in LEEDS");
}

static void test_errors(void)
{
    rs_ui_open_text(ui, "slip.joshua",
                    "(define-predicate p (x))\n(tell [p <b>&])\n(print (/ 1 0))");
    rs_ui_do(ui, "show-facts");
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "notice", "slip.joshua:3:8:");
    rs_assert_shows(ui, "facts", "[p <b>&]");
    rs_ui_do(ui, "step-assertion-back");
    rs_assert_lacks(ui, "notice", "slip.joshua");

    rs_ui_open_text(ui, "slip.joshua", "(define-predicate p (x))\n(tell [p 1])\n(tell [p 2]");
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "notice", "slip.joshua:3:1:");
    rs_assert_shows(ui, "facts", "[p 1]");
    rs_ui_click(ui, "notice", "Dismiss");
    rs_assert_lacks(ui, "notice", "slip.joshua");
}

static void test_pause_inside_a_loop(void)
{
    rs_ui_open_text(ui, "spin.joshua", "(define-predicate p (x))\n(loop)\n(tell [p 1])");
    rs_ui_do(ui, "show-facts");
    rs_ui_begin(ui, "continue");
    rs_ui_wait_for(ui, "narration", "Running");
    rs_ui_click(ui, "controls", "Pause");
    g_assert_cmpint(rs_state_get_status(ui->state)->phase, ==, RS_PHASE_PAUSED);
    rs_assert_shows(ui, "notice", "paused in the middle of line 2");
    rs_ui_click(ui, "notice", "Abandon");
    rs_assert_lacks(ui, "notice", "paused");
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "facts", "[p 1]");
}

static void test_goals(void)
{
    open_at_node_grain("routes.joshua");
    rs_ui_step_until(ui, "narration", "The query");
    rs_assert_shows(ui, "goals", "[route quay church ?towns]");
    rs_ui_step_until(ui, "trail", "?next ← mill");
    rs_assert_shows(ui, "goals", "└ [road quay ?next]");
    rs_assert_shows(ui, "goals", "choice point");
    rs_ui_step_until(ui, "goals", "✗ failed");
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "goals", "[route quay church ?towns]");
}

static void test_beliefs(void)
{
    rs_ui_open_text(ui, "tms.joshua",
                    "(define-predicate p (x) (ltms:ltms-predicate-model))\n"
                    "(defrule r (:forward) if [p ?x] then (print ?x))\n"
                    "(tell [p 1] :justification :assumption)\n"
                    "(tell [not [p 2]])\n"
                    "(unjustify (tell [p 1] :justification :none))");
    rs_ui_do(ui, "show-facts");
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "facts", "[p 1]\nunknown");
    rs_assert_shows(ui, "facts", "[p 2]\nfalse");
    const RsNetworkInfo *network = rs_state_get_network(ui->state);
    rs_state_select_node(ui->state, network->rules[1].conditions[0].node);
    rs_ui_settle(ui);
    rs_assert_shows(ui, "tokens", "asleep  f-1");
}

static void test_blocker(void)
{
    rs_ui_open_text(ui, "block.clp",
                    "(deffacts start (job a) (job b) (done a))\n"
                    "(defrule work (job ?j) (not (done ?j)) =>)");
    rs_ui_do(ui, "continue");
    const RsNetworkInfo *network = rs_state_get_network(ui->state);
    RsRuleId rule = rs_network_info_find_rule(network, "work");
    rs_state_select_node(ui->state, network->rules[rule].conditions[1].node);
    rs_ui_settle(ui);
    rs_assert_shows(ui, "counters", "semi only");
    rs_assert_shows(ui, "tokens", "blocked by f-3  f-1   ?j=a");
    rs_assert_shows(ui, "tokens", "\n    f-2   ?j=b");
}

static void test_read(void)
{
    rs_ui_open_text(ui, "ask.clp",
                    "(defrule ask => (printout t \"Name? \") (assert (name (read))))\n"
                    "(defrule greet (name ?n) => (printout t \"Hello \" ?n crlf))");
    rs_ui_do(ui, "show-facts");
    rs_ui_do(ui, "continue");
    rs_assert_shows(ui, "output", "Name? ");
    rs_assert_shows(ui, "console", "waiting for your answer");
    rs_ui_enter(ui, "command", "Ada");
    rs_assert_shows(ui, "output", "Name? Ada\nHello Ada");

    rs_ui_do(ui, "continue-back");
    rs_ui_do(ui, "continue");
    rs_assert_lacks(ui, "console", "waiting for your answer");
    rs_assert_shows(ui, "output", "Name? Ada\nHello Ada");
}

static bool shows_its_end(RsUi *window, gconstpointer unused)
{
    GtkTextView *view = GTK_TEXT_VIEW(rs_ui_find(window, "output"));
    GtkTextIter end;
    GdkRectangle shown, last;
    gtk_text_buffer_get_end_iter(gtk_text_view_get_buffer(view), &end);
    gtk_text_iter_backward_line(&end);
    gtk_text_view_get_iter_location(view, &end, &last);
    gtk_text_view_get_visible_rect(view, &shown);
    return last.x > shown.x && last.y >= shown.y && last.y + last.height <= shown.y + shown.height;
}

/* It has no size until it is first shown. */
static void test_console_opens_at_its_end(void)
{
    static const char *const PROGRAMS[] = {"(printout t hello crlf)",
                                           "(loop-for-count (?i 300) (printout t ?i crlf))"};
    for (gsize i = 0; i < G_N_ELEMENTS(PROGRAMS); i++) {
        g_autoptr(RsUi) fresh = rs_ui_new();
        rs_ui_open_text(fresh, "prints.clp", PROGRAMS[i]);
        rs_ui_do(fresh, "continue");
        rs_ui_do(fresh, "show-console");
        rs_ui_wait(fresh, shows_its_end, NULL);
    }
}

static void test_open_dialog(void)
{
    g_autoptr(RsUi) fresh = rs_ui_new();
    rs_ui_do(fresh, "open");
    g_assert_nonnull(rs_ui_dialog(fresh));
}

int main(int argc, char **argv)
{
    rs_ui_init(&argc, &argv);
    g_test_add_func("/stepping/start-page", test_start_page);
    g_test_add_func("/stepping/grains", test_grains);
    g_test_add_func("/stepping/hasty-steps", test_hasty_steps);
    g_test_add_func("/stepping/semi-join", test_semi_join);
    g_test_add_func("/stepping/full-join", test_full_join);
    g_test_add_func("/stepping/clash", test_clash);
    g_test_add_func("/stepping/links", test_links);
    g_test_add_func("/stepping/play", test_play);
    g_test_add_func("/stepping/console", test_console);
    g_test_add_func("/stepping/console-opens-at-its-end", test_console_opens_at_its_end);
    g_test_add_func("/stepping/open-dialog", test_open_dialog);
    g_test_add_func("/stepping/errors", test_errors);
    g_test_add_func("/stepping/pause-inside-a-loop", test_pause_inside_a_loop);
    g_test_add_func("/stepping/goals", test_goals);
    g_test_add_func("/stepping/beliefs", test_beliefs);
    g_test_add_func("/stepping/blocker", test_blocker);
    g_test_add_func("/stepping/read", test_read);
    g_autoptr(RsUi) window = ui = rs_ui_new();
    return g_test_run();
}
