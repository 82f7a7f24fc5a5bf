/* Commands that find names: get-function-list and apropos. */
#include "lang/clips/commands/commands.h"
#include "lang/clips/functions/library.h"

#include <string.h>

static void add_keys(GHashTable *names, GHashTable *table)
{
    GHashTableIter iter;
    void *name;
    for (g_hash_table_iter_init(&iter, table); g_hash_table_iter_next(&iter, &name, NULL);)
        g_hash_table_add(names, name);
}

/* A new set, which borrows its strings. */
static GHashTable *built_in_names(const RsClips *clips)
{
    GHashTable *names = g_hash_table_new(g_str_hash, g_str_equal);
    add_keys(names, clips->forms);
    add_keys(names, clips->builtins);
    add_keys(names, rs_clips_library_functions(clips));
    return names;
}

static void add_name(GHashTable *names, RsValue name)
{
    g_hash_table_add(names, (char *)rs_clips_text(name));
}

static void add_module_names(GHashTable *names, const RsClipsModule *module)
{
    add_name(names, module->name);
    for (int kind = 0; kind < RS_CLIPS_N_CONSTRUCT_KINDS; kind++) {
        for (guint i = 0; i < module->constructs[kind]->len; i++)
            add_name(names, ((const RsClipsConstruct *)module->constructs[kind]->pdata[i])->name);
    }
    const GPtrArray *templates = module->constructs[RS_CLIPS_DEFTEMPLATE];
    for (guint i = 0; i < templates->len; i++) {
        const RsClipsTemplate *template = g_ptr_array_index(templates, i);
        for (uint32_t k = 0; !rs_clips_is_implied(template) && k < template->n_slots; k++)
            add_name(names, template->slots[k].name);
    }
}

static GList *sorted(GHashTable *names)
{
    return g_list_sort(g_hash_table_get_keys(names), (GCompareFunc)strcmp);
}

static RsValue list_functions(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                              size_t n)
{
    g_autoptr(GHashTable) names = built_in_names(rs_clips(machine));
    g_autoptr(GList) in_order = sorted(names);
    RsValue list = rs_vector_new(machine->heap, NULL, g_hash_table_size(names));
    RsValue *next = rs_vector(list)->items;
    for (const GList *name = in_order; name != NULL; name = name->next)
        *next++ = rs_symbol(machine->heap, name->data, -1);
    return list;
}

/* CLIPS searches every symbol that it holds. Which of those are held here depends on when the heap
 * was last collected, so this searches the names of things. */
static RsValue apropos(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    const char *part = rs_clips_text_argument(machine, self, args, 0);
    if (part == NULL)
        return RS_NONE;
    g_autoptr(GHashTable) names = built_in_names(clips);
    for (guint i = 0; i < clips->modules->len; i++)
        add_module_names(names, g_ptr_array_index(clips->modules, i));
    g_autoptr(GList) in_order = sorted(names);
    for (const GList *name = in_order; name != NULL; name = name->next) {
        if (strstr(name->data, part) != NULL)
            rs_clips_printf(clips, "%s\n", (const char *)name->data);
    }
    return RS_VOID;
}

const RsBuiltin rs_clips_name_commands[] = {
    {"get-function-list", 0, 0, list_functions},
    {"apropos", 1, 1, apropos},
    {NULL},
};
