/* Makes the manual's pictures from the real window: screenshots FOLDER */
#include <errno.h>

#include "lessons/lesson-pane.h"
#include "support/harness.h"

static void full_join(RsUi *ui)
{
    rs_ui_open_example(ui, "family.joshua");
    rs_ui_do(ui, "show-facts");
    rs_ui_do(ui, "continue");
    rs_ui_do(ui, "continue-back");
    rs_ui_do(ui, "grain::node");
    rs_ui_step_until(ui, "trail", "?heir ← cleo");
}

static void start_page(RsUi *ui)
{
    rs_ui_do(ui, "examples");
}

static void clash(RsUi *ui)
{
    rs_ui_set_dark(ui, true);
    rs_ui_open_example(ui, "section-3-2-2.joshua");
    rs_ui_do(ui, "show-events");
    rs_ui_do(ui, "grain::node");
    rs_ui_step_until(ui, "verdict", "fails");
}

static void goals(RsUi *ui)
{
    rs_ui_open_example(ui, "routes.joshua");
    rs_ui_do(ui, "show-goals");
    rs_ui_step_until(ui, "trail", "?next ← church");
}

static void why_not(RsUi *ui)
{
    rs_ui_open_example(ui, "family.joshua");
    for (int i = 0; i < 4; i++)
        rs_ui_do(ui, "step-assertion");
    rs_ui_do(ui, "step-node-back");
    rs_ui_do(ui, "palette");
    rs_ui_enter(ui, "palette-entry", "roots");
}

static void loop(RsUi *ui)
{
    rs_ui_open_text(ui, "prices.clp",
                    "(deftemplate item\n  (slot name) (slot price))\n\n"
                    "(deffacts stock\n  (item (name tea) (price 3))\n  (surcharge 1))\n\n"
                    "(defrule add-surcharge\n  (surcharge ?extra)\n  ?item <- (item (price ?p))\n"
                    "  =>\n  (modify ?item\n    (price (+ ?p ?extra))))\n");
    rs_ui_do(ui, "show-facts");
    for (int i = 0; i < 60; i++)
        rs_ui_do(ui, "step-firing");
}

static void profile(RsUi *ui)
{
    rs_ui_open_example(ui, "deduction-mixed.joshua");
    rs_ui_do(ui, "continue");
    rs_ui_do(ui, "show-profile");
    rs_ui_do(ui, "enlarge-panel");
    rs_ui_do(ui, "zoom-fit");
}

static void heat(RsUi *ui)
{
    rs_ui_do(ui, "enlarge-panel");
    rs_ui_do(ui, "heat");
    rs_ui_click(ui, "profile-pages", "Blame");
}

static void rows(RsUi *ui)
{
    rs_ui_do(ui, "heat");
    rs_ui_open_example(ui, "library.clp");
    rs_ui_do(ui, "show-agenda");
    rs_ui_do(ui, "arrange-rows");
    rs_ui_do(ui, "step-firing");
}

static void workbench(RsUi *ui)
{
    rs_ui_do(ui, "workbench");
    gtk_widget_activate_action(rs_ui_find(ui, "workbench"), "workbench.step", "i", 17);
}

static void lesson(RsUi *ui)
{
    rs_lesson_pane_open_built_in(rs_ui_find(ui, "lesson"), 1);
    rs_ui_settle(ui);
    for (int i = 0; i < 3; i++)
        rs_ui_do(ui, "lesson-next");
}

static const struct {
    const char *file;
    void (*arrange)(RsUi *ui);
} SCENES[] = {
    {"start.png", start_page},    {"window.png", full_join}, {"clash.png", clash},
    {"goals.png", goals},         {"why-not.png", why_not},  {"loop.png", loop},
    {"profile.png", profile},     {"heat.png", heat},        {"rows.png", rows},
    {"workbench.png", workbench}, {"lesson.png", lesson},
};

int main(int argc, char **argv)
{
    rs_ui_init(&argc, &argv);
    if (argc != 2 || g_mkdir_with_parents(argv[1], 0777) != 0) {
        g_printerr("%s\n", argc != 2 ? "usage: screenshots FOLDER" : g_strerror(errno));
        return 2;
    }
    g_autoptr(RsUi) ui = rs_ui_new();
    for (gsize i = 0; i < G_N_ELEMENTS(SCENES); i++) {
        g_autofree char *path = g_build_filename(argv[1], SCENES[i].file, NULL);
        rs_ui_set_dark(ui, false);
        SCENES[i].arrange(ui);
        gtk_window_set_focus(ui->window, NULL);
        rs_ui_screenshot(ui, path);
    }
    return 0;
}
