/* Commands that list facts and constructs. */
#include "config.h"

#include "lang/clips/commands/commands.h"
#include "lang/clips/print.h"

#include <glib/gi18n-lib.h>

/* (facts [MODULE] [FIRST [LAST [MOST]]]) */
static RsValue list_facts(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    size_t n_names = n > 0 && rs_is_object_of(args[0], RS_KIND_SYMBOL);
    bool all;
    g_autoptr(GPtrArray) modules = rs_clips_modules_argument(machine, self, args, n_names, &all);
    if (modules == NULL)
        return rs_clips_give_up(machine);
    uint64_t bounds[4] = {0, UINT64_MAX, UINT64_MAX};
    for (size_t i = n_names; i < n; i++) {
        if (!rs_is_fixnum(args[i]) || rs_fixnum_value(args[i]) < 0)
            return rs_clips_wrong_type(machine, self->name, i + 1, N_("positive number"));
        bounds[i - n_names] = (uint64_t)rs_fixnum_value(args[i]);
    }

    size_t total = 0;
    g_autoptr(GString) line = g_string_new(NULL);
    for (const RsFact *fact = clips->engine->facts.first; fact != NULL; fact = fact->links.next) {
        if (fact->number > bounds[1] || total == bounds[2])
            break;
        if (fact->number < bounds[0] || !(all || rs_clips_sees_fact(modules->pdata[0], fact)))
            continue;
        rs_clips_print_fact(g_string_truncate(line, 0), fact);
        rs_clips_printf(clips, "%s\n", line->str);
        total++;
    }
    rs_clips_print_total(clips, total, "fact");
    return RS_VOID;
}

static void add_names(RsClips *clips, const RsBuiltin *command, const RsClipsModule *module,
                      GPtrArray *lines)
{
    const GPtrArray *constructs = module->constructs[command->variant];
    for (guint i = 0; i < constructs->len; i++) {
        const RsClipsConstruct *construct = g_ptr_array_index(constructs, i);
        g_ptr_array_add(lines, g_strdup(rs_clips_text(construct->name)));
    }
}

static void add_breaks(RsClips *clips, const RsBuiltin *command, const RsClipsModule *module,
                       GPtrArray *lines)
{
    const GPtrArray *rules = module->constructs[RS_CLIPS_DEFRULE];
    for (guint i = 0; i < rules->len; i++) {
        const RsClipsRule *rule = g_ptr_array_index(rules, i);
        if (rule->has_break)
            g_ptr_array_add(lines, g_strdup(rs_clips_text(rule->construct.name)));
    }
}

static void add_globals(RsClips *clips, const RsBuiltin *command, const RsClipsModule *module,
                        GPtrArray *lines)
{
    const GPtrArray *globals = module->constructs[RS_CLIPS_DEFGLOBAL];
    for (guint i = 0; i < globals->len; i++) {
        const RsGlobal *global = ((const RsClipsGlobal *)g_ptr_array_index(globals, i))->global;
        g_autofree char *value = rs_to_text(global->value, RS_NONE, RS_SYNTAX_CLIPS, 0);
        g_ptr_array_add(lines, g_strdup_printf("%s = %s", rs_clips_text(global->name), value));
    }
}

static RsValue list_names(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_clips_list_by_module(machine, self, args, n, add_names,
                                   rs_clips_kind_name(self->variant));
}

static RsValue show_breaks(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_clips_list_by_module(machine, self, args, n, add_breaks, NULL);
}

static RsValue show_globals(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                            size_t n)
{
    return rs_clips_list_by_module(machine, self, args, n, add_globals, NULL);
}

static RsValue list_modules(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                            size_t n)
{
    RsClips *clips = rs_clips(machine);
    for (guint i = 0; i < clips->modules->len; i++)
        rs_clips_printf(clips, "%s\n",
                        rs_clips_text(((RsClipsModule *)clips->modules->pdata[i])->name));
    rs_clips_print_total(clips, clips->modules->len, "defmodule");
    return RS_VOID;
}

const RsBuiltin rs_clips_listing_commands[] = {
    {"facts", 0, 4, list_facts},
    {"rules", 0, 1, list_names, RS_CLIPS_DEFRULE},
    {"list-defrules", 0, 1, list_names, RS_CLIPS_DEFRULE},
    {"list-deftemplates", 0, 1, list_names, RS_CLIPS_DEFTEMPLATE},
    {"list-deffacts", 0, 1, list_names, RS_CLIPS_DEFFACTS},
    {"list-defglobals", 0, 1, list_names, RS_CLIPS_DEFGLOBAL},
    {"list-deffunctions", 0, 1, list_names, RS_CLIPS_DEFFUNCTION},
    {"list-defmodules", 0, 0, list_modules},
    {"show-breaks", 0, 1, show_breaks},
    {"show-defglobals", 0, 1, show_globals},
    {NULL},
};
