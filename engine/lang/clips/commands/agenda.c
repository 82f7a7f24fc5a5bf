/* Commands that show the agenda, and that settle its order. */
#include "config.h"

#include "lang/clips/commands/commands.h"
#include "lang/clips/draws.h"
#include "lang/clips/print.h"

#include <glib/gi18n-lib.h>

static void add_activations(RsClips *clips, const RsBuiltin *command, const RsClipsModule *module,
                            GPtrArray *lines)
{
    g_autoptr(GArray) activations = rs_agenda_list(clips->engine->agenda, module->agenda);
    for (guint i = 0; i < activations->len; i++) {
        GString *line = g_string_new(NULL);
        rs_clips_print_activation(clips, line, &g_array_index(activations, RsActivation, i));
        g_ptr_array_add(lines, g_string_free(line, FALSE));
    }
}

static RsValue list_agenda(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_clips_list_by_module(machine, self, args, n, add_activations, "activation");
}

bool rs_clips_refresh_saliences(RsClips *clips, const GPtrArray *modules)
{
    for (guint i = 0; i < modules->len; i++) {
        const RsClipsModule *module = g_ptr_array_index(modules, i);
        if (!rs_agenda_refresh_salience(clips->engine->agenda, module->agenda))
            return false;
    }
    return true;
}

static RsValue refresh_agenda(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                              size_t n)
{
    bool all;
    g_autoptr(GPtrArray) modules = rs_clips_modules_argument(machine, self, args, n, &all);
    if (modules != NULL && !rs_clips(machine)->engine->network->busy)
        rs_clips_refresh_saliences(rs_clips(machine), modules);
    return rs_clips_give_up(machine);
}

static RsValue refresh(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsEngine *engine = rs_clips(machine)->engine;
    const RsClipsRule *rule = rs_clips_construct_argument(machine, self, args, 0, RS_CLIPS_DEFRULE);
    if (rule != NULL && !engine->network->busy)
        rs_agenda_refresh_rule(engine->agenda, rule->rule);
    return rs_clips_give_up(machine);
}

static RsValue strategy(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    static const char *const names[] = {"depth",      "breadth",    "lex",    "mea",
                                        "complexity", "simplicity", "random", NULL};
    RsClips *clips = rs_clips(machine);
    RsAgenda *agenda = clips->engine->agenda;
    RsValue old = rs_symbol(clips->heap, names[agenda->strategy], -1);
    if (n == 0)
        return old;
    int chosen = rs_clips_choice(names, args[0]);
    if (chosen < 0)
        return rs_clips_wrong_type(machine, self->name, 1,
                                   N_("symbol with value depth, breadth, lex, mea, complexity, "
                                      "simplicity, or random"));
    if (chosen == RS_STRATEGY_RANDOM)
        rs_clips_keep_draws(clips);
    rs_agenda_set_strategy(agenda, chosen);
    return old;
}

static RsValue salience_mode(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                             size_t n)
{
    static const char *const names[] = {"when-defined", "when-activated", "every-cycle", NULL};
    RsClips *clips = rs_clips(machine);
    RsValue old = rs_symbol(clips->heap, names[clips->salience_mode], -1);
    if (n == 0)
        return old;
    int chosen = rs_clips_choice(names, args[0]);
    if (chosen < 0)
        return rs_clips_wrong_type(
            machine, self->name, 1,
            N_("symbol with value when-defined, when-activated, or every-cycle"));
    clips->salience_mode = chosen;
    clips->engine->agenda->evaluates_salience = chosen != RS_CLIPS_SALIENCE_WHEN_DEFINED;
    return old;
}

const RsBuiltin rs_clips_agenda_commands[] = {
    {"agenda", 0, 1, list_agenda},
    {"refresh-agenda", 0, 1, refresh_agenda},
    {"refresh", 1, 1, refresh},
    {"get-strategy", 0, 0, strategy},
    {"set-strategy", 1, 1, strategy},
    {"get-salience-evaluation", 0, 0, salience_mode},
    {"set-salience-evaluation", 1, 1, salience_mode},
    {NULL},
};
