/* Commands on the program as a whole: reset, clear, exit, and its settings. */
#include "config.h"

#include "lang/clips/assertions.h"
#include "lang/clips/commands/commands.h"
#include "lang/clips/definitions.h"
#include "lang/clips/watch.h"

#include <glib/gi18n-lib.h>

typedef bool (*Visit)(RsClips *clips, void *construct);

static bool for_each(RsClips *clips, RsClipsConstructKind kind, Visit visit)
{
    for (guint m = 0; m < clips->modules->len; m++) {
        RsClipsModule *module = g_ptr_array_index(clips->modules, m);
        for (guint i = 0; i < module->constructs[kind]->len; i++) {
            clips->module = module;
            if (!visit(clips, g_ptr_array_index(module->constructs[kind], i)))
                return false;
        }
    }
    return true;
}

static bool reset_global(RsClips *clips, void *construct)
{
    const RsClipsGlobal *global = construct;
    RsValue value = rs_call(clips->machine, global->initial, NULL, 0);
    if (value != RS_NONE)
        rs_clips_set_global(clips, global, value);
    return value != RS_NONE;
}

static bool assert_deffacts(RsClips *clips, void *construct)
{
    return rs_call(clips->machine, ((RsClipsDeffacts *)construct)->assert_all, NULL, 0) != RS_NONE;
}

static bool lacks_initial_fact(RsClips *clips, void *construct)
{
    return !((RsClipsDeffacts *)construct)->has_initial_fact;
}

/* It is f-0, so that the other facts have the same numbers with it as without. */
static bool provide_initial_fact(RsClips *clips)
{
    RsValue name = rs_symbol(clips->heap, "initial-fact", -1);
    const RsClipsTemplate *template =
        rs_clips_find_in(rs_clips_main(clips), RS_CLIPS_DEFTEMPLATE, name);
    if (clips->is_6_30 || !clips->wants_initial_fact || template == NULL ||
        !rs_clips_is_implied(template) || !for_each(clips, RS_CLIPS_DEFFACTS, lacks_initial_fact))
        return true;
    clips->engine->next_number = 0;
    return rs_clips_assert(clips, template, &template->slots->default_value) != RS_NONE;
}

static void unbind(void *name, void *global, void *unused)
{
    ((RsGlobal *)global)->value = RS_NONE;
}

bool rs_clips_reset(RsClips *clips)
{
    RsEngine *engine = clips->engine;
    if (clips->resetting)
        return true;
    if (engine->network->busy)
        return rs_fail(clips->machine, RS_EVAL_ERROR_PROGRAM,
                       _("reset cannot be called from inside the conditions of a rule"));
    clips->resetting = true;
    rs_clips_clear_focus(clips);
    rs_agenda_push_focus(engine->agenda, rs_clips_main(clips)->agenda);
    bool done = rs_engine_empty(engine);
    engine->next_number = clips->is_6_30 ? 0 : 1;
    done = done && (!clips->settings[RS_CLIPS_RESET_GLOBALS] ||
                    for_each(clips, RS_CLIPS_DEFGLOBAL, reset_global));
    /* Whatever went wrong so far, the rules must be able to match again. */
    if (!done && !rs_clips_recover(clips)) {
        clips->resetting = false;
        return false;
    }
    done = rs_engine_start(engine) && provide_initial_fact(clips) &&
           for_each(clips, RS_CLIPS_DEFFACTS, assert_deffacts);
    clips->module = rs_clips_main(clips);
    clips->resetting = false;
    return done;
}

static RsValue reset(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    rs_clips(machine)->has_started = true;
    return rs_clips_reset(rs_clips(machine)) ? RS_VOID : RS_NONE;
}

static RsValue clear(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    /* check-syntax evaluates saliences and defaults, but removes nothing. */
    if (clips->only_checks)
        return RS_VOID;
    if (clips->running || clips->resetting || clips->in_functions > 0 ||
        clips->engine->network->busy) {
        rs_clips_echo(clips,
                      "[CONSTRCT1] Some constructs are still in use. Clear cannot continue.\n");
        rs_clips_warn(clips, _("clear does nothing while a rule or a deffunction is running"));
        return RS_VOID;
    }
    clips->watch->is_muted = true;
    for (guint m = 0; m < clips->modules->len; m++) {
        GPtrArray *rules =
            ((RsClipsModule *)g_ptr_array_index(clips->modules, m))->constructs[RS_CLIPS_DEFRULE];
        while (rules->len > 0)
            rs_clips_undefine(clips, g_ptr_array_index(rules, rules->len - 1));
    }
    bool emptied = machine->unwind == RS_UNWIND_NONE && rs_engine_empty(clips->engine);
    rs_clips_clear_focus(clips);
    rs_agenda_push_focus(clips->engine->agenda, rs_clips_main(clips)->agenda);
    clips->watch->is_muted = false;
    if (!emptied)
        return RS_NONE;
    g_hash_table_foreach(clips->variables, unbind, NULL);
    rs_clips_begin_program(clips);
    return rs_clips_reset(clips) ? RS_VOID : RS_NONE;
}

static RsValue leave(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    if (n > 0 && !rs_is_fixnum(args[0]))
        return rs_clips_wrong_type(machine, self->name, 1, N_("integer"));
    return rs_unwind(machine, RS_UNWIND_EXIT,
                     rs_fixnum(n > 0 ? rs_fixnum_value(args[0]) & 0xff : 0));
}

/* With an argument it sets; either way it gives what the setting was. */
static RsValue setting(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    bool *value = &rs_clips(machine)->settings[self->variant];
    RsValue old = rs_boolean(machine, *value);
    if (n > 0)
        *value = args[0] != machine->false_value;
    return old;
}

static RsValue incremental_reset(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                                 size_t n)
{
    if (n > 0 && args[0] == machine->false_value)
        rs_clips_warn(rs_clips(machine), _("a new rule always matches the facts there are"));
    return machine->true_value;
}

#define SETTING(name, which)              \
    {"get-" name, 0, 0, setting, which},  \
    {                                     \
        "set-" name, 1, 1, setting, which \
    }

const RsBuiltin rs_clips_program_commands[] = {
    {"reset", 0, 0, reset},
    {"clear", 0, 0, clear},
    {"exit", 0, 1, leave},
    SETTING("fact-duplication", RS_CLIPS_FACT_DUPLICATION),
    SETTING("reset-globals", RS_CLIPS_RESET_GLOBALS),
    SETTING("static-constraint-checking", RS_CLIPS_STATIC_CHECKING),
    SETTING("dynamic-constraint-checking", RS_CLIPS_DYNAMIC_CHECKING),
    SETTING("sequence-operator-recognition", RS_CLIPS_SEQUENCE_EXPANSION),
    {"get-incremental-reset", 0, 0, incremental_reset},
    {"set-incremental-reset", 1, 1, incremental_reset},
    {NULL},
};
