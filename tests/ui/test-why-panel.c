/* The Why panel, in the real window. */
#include "support/harness.h"

static RsUi *ui;

static const char PROGRAM[] =
    "(define-predicate owns (who tool))\n"
    "(define-predicate needs (who tool))\n"
    "(define-predicate lent (tool))\n"
    "(define-predicate logged (tool))\n"
    "(define-predicate filed (tool))\n"
    "(defrule lend (:forward) if [and [owns ?a ?tool] [needs ?b ?tool]] then [lent ?tool])\n"
    "(defrule log (:forward) if [lent ?tool] then [logged ?tool])\n"
    "(defrule file (:forward) if [logged ?tool] then [filed ?tool])\n"
    "(defrule knock (:forward) if [and [needs ?b ?] [owns ?a hamer]] then [lent ?a])\n"
    "(tell [and [owns ann hammer] [owns ben saw] [needs cy saw]])\n";

static void choose_rule(const char *name)
{
    RsRuleId rule = rs_network_info_find_rule(rs_state_get_network(ui->state), name);
    rs_ui_choose(ui, "why-not-rule", rule);
}

static void check_why_not(void)
{
    choose_rule("knock");
    rs_assert_shows(ui, "why-not-findings", "There are no needs facts.");
    rs_ui_do(ui, "continue");
    rs_ui_do(ui, "nearest-rules");
    rs_assert_shows(ui, "overview", "1 of 2");
    rs_ui_click(ui, "overview", "stops at [owns ?a hamer]");
    rs_assert_shows(ui, "why-not-findings", "No match gets past condition 2, [owns ?a hamer].");
    rs_assert_shows(ui, "why-not-findings", "has hammer as its tool, where the rule needs hamer");
    rs_assert_shows(ui, "why-not-conditions", "[needs ?b ?]\n1\n9\n");
    rs_assert_shows(ui, "why-not-conditions", "tools.joshua");
    rs_ui_click(ui, "why-not-findings", "f-1 [owns ann hammer]");
    rs_assert_shows(ui, "derivation", "[owns ann hammer]");
}

static void check_derivation(void)
{
    RsListQuery query = {RS_LIST_FACTS, G_MAXUINT32, .filter = "filed"};
    g_autoptr(GArray) facts = rs_session_list(rs_state_get_session(ui->state), &query, NULL);
    rs_state_select_fact(ui->state, g_array_index(facts, RsStep, 0));
    rs_ui_settle(ui);
    rs_assert_shows(ui, "derivation", "concluded by rule lend   ?a = ben, ?tool = saw, ?b = cy");
    rs_assert_lacks(ui, "derivation", "[needs cy saw]");
    rs_ui_click(ui, "derivation", "[lent saw]");
    rs_assert_shows(ui, "derivation", "[needs cy saw]");

    /* An entry with nothing beneath it goes to its step, and the tree stays. */
    rs_ui_click(ui, "derivation", "[owns ben saw]");
    g_assert_cmpint(rs_state_get_event(ui->state)->type, ==, RS_EVENT_TYPE_FACT_ADDED);
    g_assert_nonnull(strstr(rs_state_get_event(ui->state)->text, "[owns ben saw]"));
    rs_assert_shows(ui, "derivation", "[needs cy saw]");
}

static void test_panel(void)
{
    rs_ui_open_text(ui, "tools.joshua", PROGRAM);
    rs_ui_do(ui, "show-why");
    rs_assert_shows(ui, "overview", "stops at [owns ?a ?tool]");
    check_why_not();
    check_derivation();

    choose_rule("lend");
    rs_assert_shows(ui, "why-not-findings", "No match gets past condition 2");
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "show-why");
    rs_assert_shows(ui, "overview", "grandparents");
}

static void test_support_that_has_gone(void)
{
    rs_ui_open_text(ui, "tea.clp",
                    "(deffacts start (water cold))\n"
                    "(defrule boil ?w <- (water cold) => (retract ?w) (assert (tea)))\n");
    rs_ui_do(ui, "continue");
    rs_ui_do(ui, "show-facts");
    rs_ui_click(ui, "facts", "why?");
    rs_assert_shows(ui, "derivation", "(water cold)");
    rs_assert_lacks(ui, "derivation", "removed by");
    rs_ui_click(ui, "derivation", "now gone");
    rs_assert_shows(ui, "derivation", "removed by rule boil");
}

static void test_rule_with_no_conditions(void)
{
    rs_ui_open_text(ui, "start.clp", "(defrule begin => (assert (tea)))\n");
    rs_ui_do(ui, "continue");
    rs_ui_do(ui, "show-why");
    choose_rule("begin");
    rs_ui_click(ui, "why-not-conditions", "start.clp");
    rs_assert_shows(ui, "why-not-conditions", "start.clp");
}

static void check_first_frame(bool *checked)
{
    if (!*checked) {
        g_assert_cmpint(gtk_widget_get_width(rs_ui_find(ui, "why-not-conditions")), >, 300);
        rs_assert_shows(ui, "why-not-conditions", "[needs ?b ?tool]");
    }
    *checked = true;
}

/* It must be the first test to ask about a rule. */
static void test_first_frame_is_whole(void)
{
    rs_ui_open_text(ui, "tools.joshua", PROGRAM);
    rs_ui_do(ui, "show-why");
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(ui->window));
    bool checked = false;
    g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(check_first_frame), &checked);
    choose_rule("lend");
    g_signal_handlers_disconnect_by_data(clock, &checked);
    g_assert_true(checked);
}

int main(int argc, char **argv)
{
    rs_ui_init(&argc, &argv);
    g_test_add_func("/why/first-frame-is-whole", test_first_frame_is_whole);
    g_test_add_func("/why/panel", test_panel);
    g_test_add_func("/why/support-that-has-gone", test_support_that_has_gone);
    g_test_add_func("/why/rule-with-no-conditions", test_rule_with_no_conditions);
    g_autoptr(RsUi) window = ui = rs_ui_new();
    return g_test_run();
}
