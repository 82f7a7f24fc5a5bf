/* The lessons, the workbench and presentation mode, in the real window. */
#include "lessons/lesson-pane.h"
#include "lessons/plan.h"
#include "support/harness.h"
#include "workbench/tree-picture.h"

static RsUi *ui;

/* What each lesson's text claims, question by question. The lessons themselves hold no answers. */
static const char *const answers[][4] = {
    {"[pet ?name cat]", "None", "No"},
    {"porch", "Two"},
    {"Once", "Both"},
    {"One", "Once"},
    {"alarm", "wash"},
    {"1", "No"},
    {"Two", "Twice, for Ada and Ben"},
    {"The desk and clamp lamps", "All three"},
    {"The full program", "The semi program"},
    {"Twenty"},
};

static void guess(const RsLessonPage *page, const char *answer)
{
    for (guint i = 0; i < page->choices->len; i++) {
        g_autofree char *markup =
            rs_lesson_markup(g_array_index(page->choices, RsLessonChoice, i).label);
        g_autofree char *label = NULL;
        g_assert_true(pango_parse_markup(markup, -1, 0, NULL, &label, NULL, NULL));
        if (g_str_equal(label, answer)) {
            GtkWidget *button = gtk_widget_get_first_child(rs_ui_find(ui, "lesson-choices"));
            while (i-- > 0)
                button = gtk_widget_get_next_sibling(button);
            g_signal_emit_by_name(button, "clicked");
            rs_ui_settle(ui);
            return;
        }
    }
    g_assert_not_reached();
}

static void play(const RsLesson *lesson, const char *const *answer)
{
    for (guint i = 0; i < lesson->pages->len; i++) {
        const RsLessonPage *page = lesson->pages->pdata[i];
        rs_assert_shows(ui, "lesson", lesson->title);
        rs_assert_shows(ui, "lesson", page->heading);
        g_assert_true(gtk_widget_get_mapped(rs_ui_find(ui, page->light)));
        if (page->question) {
            RsStep asked = rs_state_get_cursor(ui->state).step;
            guess(page, *answer++);
            rs_assert_shows(ui, "lesson", "✓ Right");
            g_assert_cmpuint(rs_state_get_cursor(ui->state).step, >, asked);
        }
        g_assert_cmpuint(rs_state_get_status(ui->state)->n_problems, ==, 0);
        rs_ui_do(ui, "lesson-next");
    }
    g_assert_null(*answer);
}

static void test_every_lesson(void)
{
    g_autoptr(GPtrArray) lessons = rs_lessons_list();
    g_assert_cmpuint(lessons->len, ==, G_N_ELEMENTS(answers));
    rs_ui_do(ui, "lessons");
    rs_ui_click(ui, "dialog", "Patterns and discrimination");
    for (guint i = 0; i < lessons->len; i++)
        play(lessons->pdata[i], answers[i]);
    g_assert_false(gtk_widget_get_visible(rs_ui_find(ui, "lesson")));
}

/* The one lesson that counts moves, and so depends on how the unifier is narrated. */
static void test_moves_while_presenting(void)
{
    static const char *const narrations[] = {"Mark the trail", "they will share one value",
                                             "on the trail", "dereference it: ?b → ?x"};
    rs_lesson_pane_open_built_in(rs_ui_find(ui, "lesson"), 5);
    rs_ui_settle(ui);
    rs_ui_do(ui, "present");
    for (size_t i = 0; i < G_N_ELEMENTS(narrations); i++) {
        rs_assert_shows(ui, "narration", narrations[i]);
        rs_ui_do(ui, "lesson-next");
    }
    g_assert_true(gtk_widget_get_mapped(rs_ui_find(ui, "network")));
    g_assert_true(gtk_widget_get_mapped(rs_ui_find(ui, "bindings")));
    g_assert_false(gtk_widget_get_mapped(rs_ui_find(ui, "source")));
    g_assert_false(gtk_widget_get_mapped(rs_ui_find(ui, "tokens")));
    rs_ui_do(ui, "present");
    rs_assert_shows(ui, "lesson", "Another fact");
    rs_ui_do(ui, "close-lesson");
    g_assert_true(gtk_widget_get_mapped(rs_ui_find(ui, "facts")));
}

#define OWN_LESSON                                                                     \
    "@lesson 1\r\n@title Mine <b>&\r\n@program mine.joshua\r\n"                        \
    "(define-predicate p (a))\r\n(defrule r (:forward) if [p ?x] then t)\r\n(tell [p " \
    "7])\r\n@end\r\n"                                                                  \
    "@page First\r\n@go fact\r\nA `<i>` and\r\n2 * 3.\r\n"                             \
    "@question Well?\r\n@predict value ?x\r\n@at firing\r\n@choice 6\r\n"

static void open_lesson_text(const char *text)
{
    g_autofree char *path = rs_ui_write_scratch("mine.lesson", text);
    rs_ui_open_file(ui, path);
}

static void test_own_lesson(void)
{
    open_lesson_text(OWN_LESSON "@choice 8\r\n");
    rs_assert_shows(ui, "dialog", "mine.lesson:8: the engine’s answer is “7”");
    gtk_window_destroy(rs_ui_dialog(ui));

    open_lesson_text(
        OWN_LESSON
        "@choice 7 | Seven\r\n@because So.\r\n@page Second\r\n`[pasted \u200bfrom a page]`\r\n");
    rs_assert_shows(ui, "lesson", "Mine <b>&");
    rs_assert_shows(ui, "lesson", "A <i> and 2 * 3.");
    rs_ui_click(ui, "lesson-choices", "6");
    rs_assert_shows(ui, "lesson", "Not quite. The engine’s answer: Seven");
    rs_ui_do(ui, "restart");
    rs_ui_do(ui, "lesson-next");
    rs_assert_shows(ui, "narration", "Rule r fires");
    rs_ui_open_example(ui, "family.joshua");
    g_assert_false(gtk_widget_get_visible(rs_ui_find(ui, "lesson")));
}

static void test_faulty_lessons(void)
{
    static const char *const cases[][2] = {
        {"", "x:1: a lesson begins"},
        {"@lesson 2\n", "x:1: this lesson needs a newer"},
        {"@lesson 1\nHello", "x:2: text belongs to a page"},
        {"@lesson 1\n@go fact", "x:2: @go belongs to a page"},
        {"@lesson 1\n@title", "x:2: @title needs something"},
        {"@lesson 1\n@program /tmp/a.clp", "x:2: a lesson has one @program"},
        {"@lesson 1\n@program a.clp\n", "x:3: the @program has no @end"},
        {"@lesson 1\n@page A\n@go home", "x:3: “home” is no kind of step"},
        {"@lesson 1\n@page A\n@og fact", "x:3: there is no directive @og"},
        {"@lesson 1\n@page A", "x:2: a lesson needs a @title"},
        {OWN_LESSON, "x:8: a question needs"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(rs_lesson_parse("x", cases[i][0], &error));
        g_autofree char *start = g_strndup(error->message, strlen(cases[i][1]));
        g_assert_cmpstr(start, ==, cases[i][1]);
    }
}

static void step_workbench_until(const char *words)
{
    for (int i = 0; i < 50 && !rs_ui_shows(ui, "workbench-sentence", words); i++)
        gtk_widget_activate_action(rs_ui_find(ui, "workbench"), "workbench.step", "i", 1);
    rs_assert_shows(ui, "workbench-sentence", words);
}

static void test_workbench(void)
{
    rs_ui_do(ui, "workbench");
    rs_assert_shows(ui, "workbench-result", "[p (1 . 1) 1 1 1]");
    rs_assert_shows(ui, "workbench-result", "?x = (1 . 1) (left)");
    step_workbench_until("their parts go on the work stack");
    rs_assert_shows(ui, "workbench-work", "(?x ?y ?y 1) = ((?a . ?b) ?a ?b ?b)");
    step_workbench_until("Copy out");
    rs_assert_shows(ui, "workbench-cells", "?y → ?a → ?b → 1");
    rs_ui_click(ui, "workbench-steps", "Last Step");
    rs_assert_lacks(ui, "workbench-cells", "→");
    rs_assert_shows(ui, "workbench-trail", "?b ← 1  undone");
    rs_assert_shows(ui, "workbench-copies", "?x = (1 . 1)");

    rs_ui_type(ui, "workbench-left", "(?x ?y");
    rs_assert_shows(ui, "workbench-problem", "Left term:");
    rs_ui_type(ui, "workbench-left", "(?x ?y ?x)");
    rs_ui_type(ui, "workbench-right", "((f ?x) (f ?y) ?y)");
    rs_ui_choose(ui, "workbench-variables", 0);
    rs_assert_shows(ui, "workbench-result", "The occurs check fails");
    rs_ui_choose(ui, "workbench-occurs", RS_OCCURS_OFF);
    step_workbench_until("in the table of visited pairs already");
    rs_assert_shows(ui, "workbench-visited", "(f ?x) = (f ?y)");
}

static void test_trees_keep_their_order(void)
{
    const RsPreset *preset;
    for (uint32_t i = 0; (preset = rs_preset_get(i)); i++) {
        g_autoptr(RsWorkbenchInfo) result = rs_workbench_run(&preset->input, NULL);
        g_autoptr(RsLayout) layout = rs_tree_picture_layout(result);
        g_assert_true(rs_layout_run(layout, NULL, NULL));
        g_autoptr(RsTreePicture) picture = rs_tree_picture_new(result, layout);
        for (guint later = 0; later < result->n_nodes; later++) {
            int parent = result->nodes[later].parent;
            for (guint earlier = 0; parent >= 0 && earlier < later; earlier++) {
                if (result->nodes[earlier].parent == parent)
                    g_assert_cmpfloat(rs_tree_picture_box(picture, earlier).x, <,
                                      rs_tree_picture_box(picture, later).x);
            }
        }
    }
}

static void test_send_to_workbench(void)
{
    rs_ui_open_example(ui, "family.joshua");
    static const char *const steps[][2] = {
        {"matches [parent", "They unify:  [parent ada ben]"},
        {"pairs f-", "They unify:  [key ben]"},
        {"takes the full path and unifies it", "They unify:  [ancestor eve ?"},
        {"is unbound on the", "cleo"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        rs_state_show_page(ui->state, "debugger");
        rs_ui_step_until(ui, "narration", steps[i][0]);
        rs_ui_do(ui, "send-to-workbench");
        g_assert_false(gtk_widget_get_visible(rs_ui_find(ui, "workbench-problem")));
        rs_assert_shows(ui, "workbench-result", steps[i][1]);
    }
}

int main(int argc, char **argv)
{
    rs_ui_init(&argc, &argv);
    g_test_add_func("/lessons/every-lesson", test_every_lesson);
    g_test_add_func("/lessons/moves-while-presenting", test_moves_while_presenting);
    g_test_add_func("/lessons/own-lesson", test_own_lesson);
    g_test_add_func("/lessons/faulty-lessons", test_faulty_lessons);
    g_test_add_func("/workbench/page", test_workbench);
    g_test_add_func("/workbench/trees-keep-their-order", test_trees_keep_their_order);
    g_test_add_func("/workbench/send", test_send_to_workbench);
    g_autoptr(RsUi) window = ui = rs_ui_new();
    return g_test_run();
}
