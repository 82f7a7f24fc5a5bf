/* Commands that list, show and remove facts and constructs. */
#include "lang/clips/commands.h"
#include "lang/clips/definitions.h"
#include "lang/clips/watch.h"

bool rs_clips_sees_fact(const RsClipsModule *module, const RsFact *fact)
{
    const RsClipsConstruct *template = &rs_clips_template_of(fact)->construct;
    return template->module == module ||
           rs_clips_find_from(module, RS_CLIPS_DEFTEMPLATE, template->name) == template;
}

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
            return rs_clips_wrong_type(machine, self->name, i + 1, "positive number");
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

/* Gives a construct's line, or NULL to leave it out. */
typedef char *(*Describe)(const RsClipsConstruct *construct);

static char *name_of(const RsClipsConstruct *construct)
{
    return g_strdup(rs_clips_text(construct->name));
}

static char *name_if_breaking(const RsClipsConstruct *construct)
{
    return ((const RsClipsRule *)construct)->has_break ? name_of(construct) : NULL;
}

static char *global_with_value(const RsClipsConstruct *construct)
{
    const RsGlobal *global = ((const RsClipsGlobal *)construct)->global;
    g_autofree char *value = rs_to_text(global->value, RS_NONE, RS_SYNTAX_CLIPS, 0);
    return g_strdup_printf("%s = %s", rs_clips_text(global->name), value);
}

static RsValue list_with(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n,
                         Describe describe)
{
    RsClips *clips = rs_clips(machine);
    bool all;
    g_autoptr(GPtrArray) modules = rs_clips_modules_argument(machine, self, args, n, &all);
    if (modules == NULL)
        return rs_clips_give_up(machine);
    size_t total = 0;
    for (guint m = 0; m < modules->len; m++) {
        const RsClipsModule *module = g_ptr_array_index(modules, m);
        const GPtrArray *constructs = module->constructs[self->variant];
        if (all)
            rs_clips_printf(clips, "%s:\n", rs_clips_text(module->name));
        for (guint i = 0; i < constructs->len; i++, total++) {
            g_autofree char *line = describe(g_ptr_array_index(constructs, i));
            if (line != NULL)
                rs_clips_printf(clips, "%s%s\n", all ? "   " : "", line);
        }
    }
    if (describe == name_of)
        rs_clips_print_total(clips, total, rs_clips_kind_name(self->variant));
    return RS_VOID;
}

static RsValue list_names(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return list_with(machine, self, args, n, name_of);
}

static RsValue show_breaks(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return list_with(machine, self, args, n, name_if_breaking);
}

static RsValue show_globals(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                            size_t n)
{
    return list_with(machine, self, args, n, global_with_value);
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

/* One construct may keep another in use, so this goes round until no more can be removed. */
static bool remove_all(RsClips *clips, GPtrArray *constructs)
{
    if (clips->only_checks)
        return true;
    for (guint before = G_MAXUINT; constructs->len < before;) {
        before = constructs->len;
        for (guint i = 0; i < constructs->len && clips->machine->unwind == RS_UNWIND_NONE;)
            i += !rs_clips_undefine(clips, g_ptr_array_index(constructs, i));
    }
    return constructs->len == 0;
}

static RsValue undefine(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    const char *kind = rs_clips_kind_name(self->variant);
    bool removed;
    if (args[0] == rs_symbol(clips->heap, "*", 1) &&
        !rs_clips_find(clips, self->variant, args[0])) {
        removed = remove_all(clips, clips->module->constructs[self->variant]);
    } else {
        RsClipsConstruct *construct =
            rs_clips_construct_argument(machine, self, args, 0, self->variant);
        removed = construct == NULL || rs_clips_undefine(clips, construct);
    }
    if (!removed) {
        rs_clips_echo(clips, "[PRNTUTIL4] Unable to delete %s %s.\n", kind, rs_clips_text(args[0]));
        rs_clips_warn(clips, "%s %s is in use, so it cannot be removed", kind,
                      rs_clips_text(args[0]));
    }
    return rs_clips_give_up(machine);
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
    {"show-breaks", 0, 1, show_breaks, RS_CLIPS_DEFRULE},
    {"show-defglobals", 0, 1, show_globals, RS_CLIPS_DEFGLOBAL},
    {"undefrule", 1, 1, undefine, RS_CLIPS_DEFRULE},
    {"undeftemplate", 1, 1, undefine, RS_CLIPS_DEFTEMPLATE},
    {"undeffacts", 1, 1, undefine, RS_CLIPS_DEFFACTS},
    {"undefglobal", 1, 1, undefine, RS_CLIPS_DEFGLOBAL},
    {"undeffunction", 1, 1, undefine, RS_CLIPS_DEFFUNCTION},
    {NULL},
};
