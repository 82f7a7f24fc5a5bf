/* The focus stack: only the module on top of it may fire. */

#include "infer/agenda.h"

/* A history shows no more of the stack than this, so a deep one does not cost its square. */
#define MAX_RECORDED 64

static void record_focus(const RsAgenda *agenda)
{
    RsEngine *engine = agenda->engine;
    if (engine->history == NULL || agenda->modules->len == 1)
        return;
    guint n = MIN(agenda->focus->len, MAX_RECORDED);
    RsValue names = rs_vector_new(engine->heap, NULL, n);
    for (guint i = 0; i < n; i++) {
        const RsModule *module = g_ptr_array_index(agenda->focus, agenda->focus->len - 1 - i);
        rs_vector(names)->items[i] = module->name;
    }
    rs_history_append(engine->history, (RsEvent){RS_EVENT_FOCUS});
    rs_history_attach(engine->history, names);
}

void rs_agenda_push_focus(RsAgenda *agenda, RsModule *module)
{
    const RsModule *top = rs_agenda_focus(agenda);
    if (top == module)
        return;
    g_ptr_array_add(agenda->focus, module);
    record_focus(agenda);
    RS_ENGINE_NOTIFY(agenda->engine, focus, module, top, true);
}

void rs_agenda_remove_focus(RsAgenda *agenda, RsModule *module)
{
    for (guint i = agenda->focus->len; i-- > 0;) {
        if (g_ptr_array_index(agenda->focus, i) != module)
            continue;
        bool was_top = i + 1 == agenda->focus->len;
        g_ptr_array_remove_index(agenda->focus, i);
        record_focus(agenda);
        RS_ENGINE_NOTIFY(agenda->engine, focus, module, was_top ? rs_agenda_focus(agenda) : NULL,
                         false);
        return;
    }
}
