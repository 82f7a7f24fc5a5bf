#include "config.h"

#include "lang/clips/commands/commands.h"

#include "lang/clips/templates.h"

#include <glib/gi18n-lib.h>
#include <string.h>

const char *rs_clips_text_argument(RsMachine *machine, const RsBuiltin *command,
                                   const RsValue *args, size_t index)
{
    if (rs_clips_type_of(args[index]) & RS_CLIPS_TYPE_LEXEME)
        return rs_clips_text(args[index]);
    rs_clips_wrong_type(machine, command->name, index + 1, N_("symbol or string"));
    return NULL;
}

void *rs_clips_construct_argument(RsMachine *machine, const RsBuiltin *command, const RsValue *args,
                                  size_t index, RsClipsConstructKind kind)
{
    RsClips *clips = rs_clips(machine);
    if (!rs_is_object_of(args[index], RS_KIND_SYMBOL)) {
        rs_clips_wrong_type(machine, command->name, index + 1, N_("symbol"));
        return NULL;
    }
    void *construct = rs_clips_find(clips, kind, args[index]);
    if (construct == NULL)
        rs_clips_not_found(clips, rs_clips_kind_name(kind), rs_clips_text(args[index]));
    return construct;
}

GPtrArray *rs_clips_modules_argument(RsMachine *machine, const RsBuiltin *command,
                                     const RsValue *args, size_t n, bool *all)
{
    RsClips *clips = rs_clips(machine);
    const char *name = n > 0 ? rs_clips_text_argument(machine, command, args, 0) : "";
    if (name == NULL)
        return NULL;
    *all = strcmp(name, "*") == 0;
    if (*all) {
        GPtrArray *modules = g_ptr_array_new();
        g_ptr_array_extend(modules, clips->modules, NULL, NULL);
        return modules;
    }
    RsClipsModule *module = n > 0 ? rs_clips_find_module(clips, args[0]) : clips->module;
    if (module == NULL) {
        rs_clips_not_found(clips, "defmodule", name);
        return NULL;
    }
    GPtrArray *modules = g_ptr_array_new();
    g_ptr_array_add(modules, module);
    return modules;
}

void rs_clips_print_total(RsClips *clips, size_t count, const char *noun)
{
    bool is_plural = count > 1 && !g_str_has_suffix(noun, "s");
    if (count > 0)
        rs_clips_printf(clips, "For a total of %zu %s%s.\n", count, noun, is_plural ? "s" : "");
}

RsValue rs_clips_list_by_module(RsMachine *machine, const RsBuiltin *command, const RsValue *args,
                                size_t n, RsClipsLister lister, const char *noun)
{
    RsClips *clips = rs_clips(machine);
    bool all;
    g_autoptr(GPtrArray) modules = rs_clips_modules_argument(machine, command, args, n, &all);
    if (modules == NULL)
        return rs_clips_give_up(machine);
    size_t total = 0;
    for (guint m = 0; m < modules->len; m++) {
        const RsClipsModule *module = g_ptr_array_index(modules, m);
        g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
        lister(clips, command, module, lines);
        if (all)
            rs_clips_printf(clips, "%s:\n", rs_clips_text(module->name));
        for (guint i = 0; i < lines->len; i++)
            rs_clips_printf(clips, "%s%s\n", all ? "   " : "", (const char *)lines->pdata[i]);
        total += lines->len;
    }
    if (noun != NULL)
        rs_clips_print_total(clips, total, noun);
    return RS_VOID;
}

RsValue rs_clips_unable_to_open(RsClips *clips, const RsBuiltin *command, const char *name)
{
    if (clips->machine->unwind != RS_UNWIND_NONE)
        return RS_NONE;
    rs_clips_echo(clips, "[ARGACCES2] Function %s was unable to open file %s.\n", command->name,
                  name);
    rs_fail(clips->machine, RS_EVAL_ERROR_FILE, _("%s was unable to open the file %s"),
            command->name, name);
    rs_clips_recover(clips);
    return clips->machine->false_value;
}

int rs_clips_choice(const char *const *names, RsValue symbol)
{
    for (int i = 0; rs_is_object_of(symbol, RS_KIND_SYMBOL) && names[i] != NULL; i++) {
        if (strcmp(names[i], rs_clips_text(symbol)) == 0)
            return i;
    }
    return -1;
}
