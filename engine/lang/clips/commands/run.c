/* `run`, and what stops it. */
#include "config.h"

#include "infer/fire.h"
#include "lang/clips/commands/commands.h"
#include "lang/clips/watch.h"

#include <glib/gi18n-lib.h>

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
        rs_clips_follow_focus(clips);
    }
    if (G_UNLIKELY(clips->halted) && (construct->construct.watched & RS_CLIPS_WATCH_RULES))
        rs_clips_echo_halted(clips, "defrule", construct->construct.name, true);
    if (G_UNLIKELY(clips->salience_mode == RS_CLIPS_SALIENCE_EVERY_CYCLE) &&
        !rs_clips_refresh_saliences(clips, clips->modules))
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
    clips->running = clips->has_started = true;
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
    rs_clips_follow_focus(clips);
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
        return rs_clips_wrong_type(machine, self->name, 1, N_("integer"));
    return rs_clips_run(rs_clips(machine), n > 0 ? rs_integer_value(args[0]) : -1) ? RS_VOID
                                                                                   : RS_NONE;
}

static RsValue halt(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    rs_clips(machine)->halted = true;
    return RS_VOID;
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

const RsBuiltin rs_clips_run_commands[] = {
    {"run", 0, 1, run},
    {"halt", 0, 0, halt},
    {"set-break", 1, 1, set_break, true},
    {"remove-break", 0, 1, set_break, false},
    {NULL},
};
