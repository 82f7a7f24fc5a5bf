/* `run`, and the commands on the agenda and the focus stack. */
#include "infer/fire.h"
#include "lang/clips/commands.h"
#include "lang/clips/hooks.h"
#include "lang/clips/watch.h"

typedef struct {
    size_t sum;
    size_t maximum;
} Tally;

typedef struct {
    double start;
    Tally facts;
    Tally activations;
} Statistics;

static void tally(Tally *tally, size_t count)
{
    tally->sum += count;
    tally->maximum = MAX(tally->maximum, count);
}

static void sample(const RsEngine *engine, Statistics *statistics)
{
    tally(&statistics->facts, engine->facts.length);
    tally(&statistics->activations, engine->agenda->length);
}

static void print_tally(RsClips *clips, const char *what, Tally tally)
{
    size_t n = (size_t)clips->watch->fired + 1;
    rs_clips_printf(clips, "%zu mean number of %s (%zu maximum).\n", (2 * tally.sum + n) / (2 * n),
                    what, tally.maximum);
}

static void print_statistics(RsClips *clips, const Statistics *statistics)
{
    int64_t fired = clips->watch->fired;
    double seconds = rs_machine_clock(clips->machine) - statistics->start;
    g_autoptr(GString) line = g_string_new(NULL);
    if (seconds > 0) {
        g_string_append(line, "        Run time is ");
        rs_print(line, rs_float(clips->heap, seconds), RS_SYNTAX_CLIPS);
        g_string_append(line, " seconds.\n");
        rs_print(line, rs_float(clips->heap, (double)fired / seconds), RS_SYNTAX_CLIPS);
        g_string_append(line, " rules per second.");
    }
    rs_clips_printf(clips, "%" G_GINT64_FORMAT " rules fired%s\n", fired, line->str);
    print_tally(clips, "facts", statistics->facts);
    /* 6.30 counts its initial-object. */
    size_t instances = clips->is_6_30;
    print_tally(clips, "instances", (Tally){instances * ((size_t)fired + 1), instances});
    print_tally(clips, "activations", statistics->activations);
}

static bool refresh_saliences(RsClips *clips, const GPtrArray *modules)
{
    for (guint i = 0; i < modules->len; i++) {
        const RsClipsModule *module = g_ptr_array_index(modules, i);
        if (!rs_agenda_refresh_salience(clips->engine->agenda, module->agenda))
            return false;
    }
    return true;
}

/* A change of focus also changes the current module. */
static void follow_focus(RsClips *clips)
{
    const RsModule *focus = rs_agenda_focus(clips->engine->agenda);
    if (focus != NULL)
        clips->module = focus->data;
}

/* False if the run should end. */
static bool fire_next(RsClips *clips)
{
    RsEngine *engine = clips->engine;
    RsMachine *machine = clips->machine;
    const GPtrArray *focus = engine->agenda->focus;
    /* If the stack is about to be emptied, the last module to come to its top stays current. */
    if (focus->len != 1)
        clips->module = focus->len > 0 ? ((RsModule *)focus->pdata[0])->data : rs_clips_main(clips);
    RsHandle activation = rs_fire_choose(engine);
    if (activation == 0)
        return false;
    const RsRule *rule = rs_fire_branch(engine, activation)->rule;
    const RsClipsRule *construct = rule->data;
    if (G_UNLIKELY(construct->has_break) && clips->watch->fired > 0) {
        rs_clips_printf(clips, "Breaking on rule %s.\n", rule->name);
        return false;
    }

    RsClipsModule *current = clips->module;
    clips->module = construct->construct.module;
    clips->watch->fired++;
    RsValue result = rs_fire(engine, activation);
    clips->module = current;
    if (G_UNLIKELY(result == RS_NONE)) {
        if (machine->unwind == RS_UNWIND_ERROR)
            rs_clips_echo_halted(clips, "defrule", construct->construct.name,
                                 clips->failed_in_change);
        if (machine->unwind != RS_UNWIND_RETURN)
            return false;
        rs_machine_resume(machine);
        rs_agenda_remove_focus(engine->agenda, rule->module);
        follow_focus(clips);
    }
    if (G_UNLIKELY(clips->halted) && (construct->construct.watched & RS_CLIPS_WATCH_RULES))
        rs_clips_echo_halted(clips, "defrule", construct->construct.name, true);
    if (G_UNLIKELY(clips->salience_mode == RS_CLIPS_SALIENCE_EVERY_CYCLE) &&
        !refresh_saliences(clips, clips->modules))
        return false;
    return rs_safepoint(machine);
}

bool rs_clips_run(RsClips *clips, int64_t limit)
{
    RsClipsWatch *watch = clips->watch;
    if (clips->running || clips->resetting || clips->engine->network->busy)
        return true;
    bool counts = (watch->items & RS_CLIPS_WATCH_STATISTICS) != 0;
    Statistics statistics = {counts ? rs_machine_clock(clips->machine) : 0};
    clips->running = true;
    clips->halted = false;
    watch->fired = 0;

    RsHeapScope outer = rs_heap_enter(clips->heap);
    do {
        if (counts)
            sample(clips->engine, &statistics);
    } while (watch->fired != limit && !clips->halted && fire_next(clips));
    rs_heap_leave(clips->heap, outer);
    clips->running = false;

    bool finished = clips->machine->unwind == RS_UNWIND_NONE;
    /* CLIPS looks for the next activation before it sees that it must stop. */
    if (finished && (watch->fired == limit || clips->halted))
        rs_agenda_next(clips->engine->agenda);
    follow_focus(clips);
    /* CLIPS compares the firings with what is left of the limit, not with the limit itself. */
    if (limit >= 0 && watch->fired == limit - watch->fired)
        rs_clips_printf(clips, "rule firing limit reached\n");
    if (counts && finished)
        print_statistics(clips, &statistics);
    return finished;
}

static RsValue run(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    if (n > 0 && rs_kind(args[0]) != RS_KIND_INTEGER)
        return rs_clips_wrong_type(machine, self->name, 1, "integer");
    return rs_clips_run(rs_clips(machine), n > 0 ? rs_integer_value(args[0]) : -1) ? RS_VOID
                                                                                   : RS_NONE;
}

static RsValue halt(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    rs_clips(machine)->halted = true;
    return RS_VOID;
}

/* The focus stack */

static RsValue focus(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    for (size_t i = n; i-- > 0;) {
        if (!rs_is_object_of(args[i], RS_KIND_SYMBOL))
            return rs_clips_wrong_type(machine, self->name, i + 1, "symbol");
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
        follow_focus(clips);
    }
    return top != NULL ? top->name : machine->false_value;
}

void rs_clips_clear_focus(RsClips *clips)
{
    RsAgenda *agenda = clips->engine->agenda;
    while (rs_agenda_focus(agenda) != NULL) {
        rs_agenda_remove_focus(agenda, rs_agenda_focus(agenda));
        follow_focus(clips);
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
        return rs_clips_wrong_type(machine, self->name, 1, "symbol");
    RsClipsModule *module = rs_clips_find_module(clips, args[0]);
    if (module == NULL)
        rs_clips_not_found(clips, "defmodule", rs_clips_text(args[0]));
    else
        clips->module = module;
    return old;
}

/* The agenda */

static RsValue list_agenda(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    bool all;
    g_autoptr(GPtrArray) modules = rs_clips_modules_argument(machine, self, args, n, &all);
    if (modules == NULL)
        return rs_clips_give_up(machine);
    size_t total = 0;
    for (guint m = 0; m < modules->len; m++) {
        const RsClipsModule *module = g_ptr_array_index(modules, m);
        g_autoptr(GArray) activations = rs_agenda_list(clips->engine->agenda, module->agenda);
        if (all)
            rs_clips_printf(clips, "%s:\n", rs_clips_text(module->name));
        for (guint i = 0; i < activations->len; i++, total++) {
            g_autoptr(GString) line = g_string_new(all ? "   " : "");
            rs_clips_print_activation(clips, line, &g_array_index(activations, RsActivation, i));
            rs_clips_printf(clips, "%s\n", line->str);
        }
    }
    rs_clips_print_total(clips, total, "activation");
    return RS_VOID;
}

static RsValue refresh_agenda(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                              size_t n)
{
    bool all;
    g_autoptr(GPtrArray) modules = rs_clips_modules_argument(machine, self, args, n, &all);
    if (modules != NULL && !rs_clips(machine)->engine->network->busy)
        refresh_saliences(rs_clips(machine), modules);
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
                                   "symbol with value depth, breadth, lex, mea, complexity, "
                                   "simplicity, or random");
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
            "symbol with value when-defined, when-activated, or every-cycle");
    clips->salience_mode = chosen;
    clips->engine->agenda->evaluates_salience = chosen != RS_CLIPS_SALIENCE_WHEN_DEFINED;
    return old;
}

static RsValue set_break(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const GPtrArray *owned = rs_clips(machine)->owned;
    for (guint i = 0; n == 0 && i < owned->len; i++) {
        RsClipsConstruct *construct = g_ptr_array_index(owned, i);
        if (construct->kind == RS_CLIPS_DEFRULE)
            ((RsClipsRule *)construct)->has_break = false;
    }
    RsClipsRule *rule =
        n > 0 ? rs_clips_construct_argument(machine, self, args, 0, RS_CLIPS_DEFRULE) : NULL;
    if (rule != NULL)
        rule->has_break = self->variant;
    return rs_clips_give_up(machine);
}

const RsBuiltin rs_clips_agenda_commands[] = {
    {"run", 0, 1, run},
    {"halt", 0, 0, halt},
    {"focus", 1, RS_MANY, focus},
    {"get-focus", 0, 0, top_focus, false},
    {"pop-focus", 0, 0, top_focus, true},
    {"clear-focus-stack", 0, 0, clear_focus},
    {"get-focus-stack", 0, 0, focus_stack, false},
    {"list-focus-stack", 0, 0, focus_stack, true},
    {"get-current-module", 0, 0, current_module},
    {"set-current-module", 1, 1, current_module},
    {"agenda", 0, 1, list_agenda},
    {"refresh-agenda", 0, 1, refresh_agenda},
    {"refresh", 1, 1, refresh},
    {"get-strategy", 0, 0, strategy},
    {"set-strategy", 1, 1, strategy},
    {"get-salience-evaluation", 0, 0, salience_mode},
    {"set-salience-evaluation", 1, 1, salience_mode},
    {"set-break", 1, 1, set_break, true},
    {"remove-break", 0, 1, set_break, false},
    {NULL},
};
