/* Commands on the focus stack and the current module. */
#include "config.h"

#include "lang/clips/commands/commands.h"

#include <glib/gi18n-lib.h>

void rs_clips_follow_focus(RsClips *clips)
{
    const RsModule *focus = rs_agenda_focus(clips->engine->agenda);
    if (focus != NULL)
        clips->module = focus->data;
}

static RsValue focus(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    for (size_t i = n; i-- > 0;) {
        if (!rs_is_object_of(args[i], RS_KIND_SYMBOL))
            return rs_clips_wrong_type(machine, self->name, i + 1, N_("symbol"));
        RsClipsModule *module = rs_clips_find_module(clips, args[i]);
        if (module == NULL)
            return rs_clips_not_found(clips, "defmodule", rs_clips_text(args[i]));
        rs_agenda_push_focus(clips->engine->agenda, module->agenda);
        clips->module = module;
    }
    return machine->true_value;
}

static RsValue top_focus(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    RsModule *top = rs_agenda_focus(clips->engine->agenda);
    if (top != NULL && self->variant) {
        rs_agenda_remove_focus(clips->engine->agenda, top);
        rs_clips_follow_focus(clips);
    }
    return top != NULL ? top->name : machine->false_value;
}

void rs_clips_clear_focus(RsClips *clips)
{
    RsAgenda *agenda = clips->engine->agenda;
    while (rs_agenda_focus(agenda) != NULL) {
        rs_agenda_remove_focus(agenda, rs_agenda_focus(agenda));
        rs_clips_follow_focus(clips);
    }
}

static RsValue clear_focus(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    rs_clips_clear_focus(rs_clips(machine));
    return RS_VOID;
}

static RsValue focus_stack(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    const GPtrArray *stack = clips->engine->agenda->focus;
    RsVector *names = rs_vector(rs_vector_new(clips->heap, NULL, stack->len));
    for (guint i = 0; i < stack->len; i++) {
        names->items[i] = ((RsModule *)g_ptr_array_index(stack, stack->len - 1 - i))->name;
        if (self->variant)
            rs_clips_printf(clips, "%s\n", rs_clips_text(names->items[i]));
    }
    return self->variant ? RS_VOID : rs_value(names);
}

static RsValue current_module(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                              size_t n)
{
    RsClips *clips = rs_clips(machine);
    RsValue old = clips->module->name;
    if (n == 0)
        return old;
    if (!rs_is_object_of(args[0], RS_KIND_SYMBOL))
        return rs_clips_wrong_type(machine, self->name, 1, N_("symbol"));
    RsClipsModule *module = rs_clips_find_module(clips, args[0]);
    if (module == NULL)
        rs_clips_not_found(clips, "defmodule", rs_clips_text(args[0]));
    else
        clips->module = module;
    return old;
}

const RsBuiltin rs_clips_focus_commands[] = {
    {"focus", 1, RS_MANY, focus},
    {"get-focus", 0, 0, top_focus, false},
    {"pop-focus", 0, 0, top_focus, true},
    {"clear-focus-stack", 0, 0, clear_focus},
    {"get-focus-stack", 0, 0, focus_stack, false},
    {"list-focus-stack", 0, 0, focus_stack, true},
    {"get-current-module", 0, 0, current_module},
    {"set-current-module", 1, 1, current_module},
    {NULL},
};
