/* The window over a history of ten million events and a million facts. Run it under
 * build-aux/headless. */
#include "ui/support/timing.h"
#include "widgets/walk.h"

static const char PROGRAM[] =
    "(defrule grow (item ?n&:(< ?n 1000000) ?) => (assert (item (+ ?n 1) (mod ?n 1000))))\n"
    "(defrule pair (item ?n ?k) (wanted ?k) (not (done ?n)) =>)\n"
    "(deffacts start (wanted 7) (item 0 0))";

static guint32 anywhere_below(guint32 limit, guint index)
{
    return (uint64_t)index * 2654435761U % limit;
}

static void jump(RsUi *ui, guint index)
{
    rs_state_go_to_step(ui->state,
                        anywhere_below(rs_state_get_status(ui->state)->last_step, index + 1));
}

static void step(RsUi *ui, guint index)
{
    rs_ui_begin(ui, "step-node");
}

static void scroll(RsUi *ui, guint index)
{
    g_autofree char *panel = NULL;
    g_object_get(ui->state, "panel", &panel, NULL);
    GtkWidget *bar = rs_widget_find(rs_ui_find(ui, panel), "row-scrollbar");
    GtkAdjustment *place = gtk_scrollbar_get_adjustment(GTK_SCROLLBAR(bar));
    gtk_adjustment_set_value(place, anywhere_below(gtk_adjustment_get_upper(place), index + 1));
}

static void filter(RsUi *ui, guint index)
{
    g_autofree char *panel = NULL;
    g_object_get(ui->state, "panel", &panel, NULL);
    g_autofree char *entry = g_strconcat(panel, "-filter", NULL);
    g_autofree char *words = g_strdup_printf("item 77%u", index);
    gtk_editable_set_text(GTK_EDITABLE(rs_ui_find(ui, entry)), words);
}

int main(int argc, char **argv)
{
    rs_ui_init(&argc, &argv);
    g_autoptr(RsUi) ui = rs_ui_new();
    rs_ui_open_text(ui, "grow.clp", PROGRAM);
    rs_ui_do(ui, "continue");
    g_print("%u events, %" G_GUINT64_FORMAT " facts\n", rs_state_get_status(ui->state)->last_step,
            rs_state_get_counters(ui->state)->facts);

    rs_ui_time(ui, "facts: scroll anywhere", 40, scroll);
    rs_ui_time(ui, "facts: filter", 3, filter);
    rs_ui_type(ui, "facts-filter", "");
    rs_ui_time(ui, "facts: jump anywhere", 40, jump);
    rs_ui_time(ui, "facts: step", 100, step);

    rs_ui_do(ui, "show-events");
    rs_ui_time(ui, "events: scroll anywhere", 40, scroll);
    rs_ui_time(ui, "events: jump anywhere", 40, jump);
    rs_ui_time(ui, "events: step", 100, step);
    return 0;
}
