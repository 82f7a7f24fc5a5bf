#include "infer/logic/wakes.h"

#include "infer/logic/events.h"
#include "term/constraint.h"
#include "term/observer.h"

/* Two sums can narrow each other for a long time. Past this many, only the last is kept. */
enum {
    MAX_WAKES = 32,
    TEXT_LIMIT = 200
};

static char *describe(const RsSuspension *constraint)
{
    static const char *const names[] = {[RS_SUSPENSION_DIFFERENT] = "[dif ",
                                        [RS_SUSPENSION_RANGE] = "[in ",
                                        [RS_SUSPENSION_SUM] = "[sum "};
    g_auto(RsPrinter) printer = {.syntax = RS_SYNTAX_LISP_SOURCE, .limit = TEXT_LIMIT};
    GString *text = g_string_new(names[constraint->kind]);
    rs_printer_append(&printer, text, rs_loose(constraint->left));
    if (constraint->kind == RS_SUSPENSION_RANGE) {
        g_string_append_printf(text, " %" G_GINT64_FORMAT " %" G_GINT64_FORMAT, constraint->low,
                               constraint->high);
    } else if (constraint->kind == RS_SUSPENSION_DIFFERENT) {
        rs_printer_append(&printer, g_string_append_c(text, ' '), rs_loose(constraint->right));
    } else {
        for (RsBound list = rs_dereference(rs_loose(constraint->right)); rs_is_cons(list.value);
             list = rs_dereference(rs_part(list, 1)))
            rs_printer_append(&printer, g_string_append_c(text, ' '), rs_part(list, 0));
    }
    return g_string_free(g_string_append_c(text, ']'), FALSE);
}

/* A frozen goal is left out: it is proved afterwards, like any other. */
static void observe(const RsFineEvent *event, void *data)
{
    RsWakes *wakes = data;
    if (event->kind == RS_FINE_BEGIN)
        wakes->last_counts = false;
    if (event->kind != RS_FINE_WAKE ||
        rs_suspension(event->constraint)->kind == RS_SUSPENSION_FREEZE)
        return;
    if (wakes->woken->len == MAX_WAKES)
        g_ptr_array_remove_index(wakes->woken, MAX_WAKES - 1);
    g_ptr_array_add(wakes->woken, describe(rs_suspension(event->constraint)));
    wakes->last_counts = true;
}

void rs_wakes_watch(RsWakes *wakes)
{
    if (!wakes->wanted || !wakes->engine->history)
        return;
    wakes->woken = g_ptr_array_new_with_free_func(g_free);
    rs_unifier_observe(wakes->engine->machine->unifier, observe, wakes);
}

void rs_wakes_record(RsWakes *wakes, RsStep goal, RsStep query, bool held)
{
    g_autoptr(GPtrArray) woken = g_steal_pointer(&wakes->woken);
    if (!woken)
        return;
    RsHistory *history = wakes->engine->history;
    rs_unifier_observe(wakes->engine->machine->unifier, NULL, NULL);
    for (guint i = 0; i < woken->len; i++) {
        bool holds = held || !wakes->last_counts || i + 1 < woken->len;
        RsStep step =
            rs_history_append(history, (RsEvent){RS_EVENT_GOAL, RS_EVENT_WOKEN, 0, goal, query});
        rs_history_attach(history, rs_string(wakes->engine->heap, woken->pdata[i], -1));
        rs_history_end(history, (RsEvent){RS_EVENT_GOAL_END, RS_EVENT_WOKEN, 0, step, holds});
    }
}
