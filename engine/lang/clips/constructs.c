#include "lang/clips/constructs.h"

#include "lang/clips/watch.h"

#include <string.h>

const char *rs_clips_kind_name(RsClipsConstructKind kind)
{
    static const char *const names[] = {"deftemplate", "defglobal", "deffunction", "deffacts",
                                        "defrule"};
    return names[kind];
}

static void *key_of(RsValue name)
{
    return rs_object(name);
}

RsClipsModule *rs_clips_module_new(RsClips *clips, RsValue name)
{
    RsClipsModule *module = g_new0(RsClipsModule, 1);
    module->name = rs_heap_pin(clips->heap, name);
    for (int kind = 0; kind < RS_CLIPS_N_CONSTRUCT_KINDS; kind++) {
        module->constructs[kind] = g_ptr_array_new();
        module->by_name[kind] = g_hash_table_new(NULL, NULL);
    }
    module->imports = g_array_new(FALSE, FALSE, sizeof(RsClipsPort));
    module->exports = g_array_new(FALSE, FALSE, sizeof(RsClipsPort));
    g_ptr_array_add(clips->owned_modules, module);
    return module;
}

void rs_clips_module_free(RsClipsModule *module)
{
    for (int kind = 0; kind < RS_CLIPS_N_CONSTRUCT_KINDS; kind++) {
        g_ptr_array_unref(module->constructs[kind]);
        g_hash_table_unref(module->by_name[kind]);
    }
    g_array_unref(module->imports);
    g_array_unref(module->exports);
    g_free(module->text);
    g_free(module);
}

RsClipsModule *rs_clips_find_module(const RsClips *clips, RsValue name)
{
    for (guint i = 0; i < clips->modules->len; i++) {
        RsClipsModule *module = g_ptr_array_index(clips->modules, i);
        if (module->name == name)
            return module;
    }
    return NULL;
}

RsValue rs_clips_split_name(const RsClips *clips, RsValue name, RsValue *module)
{
    const char *text = rs_clips_text(name);
    const char *separator = strstr(text, "::");
    *module = separator != NULL ? rs_symbol(clips->heap, text, separator - text) : RS_NONE;
    return separator != NULL ? rs_symbol(clips->heap, separator + 2, -1) : name;
}

static bool covers(const RsClipsPort *port, int kind, RsValue name)
{
    return (port->kind < 0 || kind < 0 || port->kind == kind) &&
           (port->name == RS_NONE || name == RS_NONE || port->name == name);
}

bool rs_clips_exports(const RsClipsModule *module, int kind, RsValue name)
{
    for (guint i = 0; i < module->exports->len; i++) {
        if (covers(&g_array_index(module->exports, RsClipsPort, i), kind, name))
            return true;
    }
    return false;
}

void *rs_clips_find_in(const RsClipsModule *module, RsClipsConstructKind kind, RsValue name)
{
    return g_hash_table_lookup(module->by_name[kind], key_of(name));
}

/* A module passes on what it imports, if it also exports it. */
GPtrArray *rs_clips_reachable(const RsClipsModule *module, RsClipsConstructKind kind, RsValue name)
{
    GPtrArray *reached = g_ptr_array_new();
    g_ptr_array_add(reached, (void *)module);
    for (guint next = 0; next < reached->len; next++) {
        module = g_ptr_array_index(reached, next);
        for (guint i = 0; i < module->imports->len; i++) {
            const RsClipsPort *port = &g_array_index(module->imports, RsClipsPort, i);
            if (covers(port, kind, name) && rs_clips_exports(port->from, kind, name) &&
                !g_ptr_array_find(reached, port->from, NULL))
                g_ptr_array_add(reached, port->from);
        }
    }
    return reached;
}

void *rs_clips_find_from(const RsClipsModule *module, RsClipsConstructKind kind, RsValue name)
{
    void *found = rs_clips_find_in(module, kind, name);
    if (found != NULL || module->imports->len == 0 || kind > RS_CLIPS_DEFFUNCTION)
        return found;
    g_autoptr(GPtrArray) reached = rs_clips_reachable(module, kind, name);
    for (guint i = 1; found == NULL && i < reached->len; i++)
        found = rs_clips_find_in(g_ptr_array_index(reached, i), kind, name);
    return found;
}

void *rs_clips_find(const RsClips *clips, RsClipsConstructKind kind, RsValue name)
{
    RsValue module_name;
    name = rs_clips_split_name(clips, name, &module_name);
    if (module_name == RS_NONE)
        return rs_clips_find_from(clips->module, kind, name);
    const RsClipsModule *module = rs_clips_find_module(clips, module_name);
    return module != NULL ? rs_clips_find_in(module, kind, name) : NULL;
}

void *rs_clips_construct_new(RsClips *clips, RsClipsConstructKind kind, RsValue name, size_t size)
{
    RsClipsConstruct *construct = g_malloc0(size);
    construct->kind = kind;
    construct->name = rs_heap_pin(clips->heap, name);
    construct->module = clips->module;
    construct->watched = clips->watch->items;
    g_ptr_array_add(clips->owned, construct);
    return construct;
}

void rs_clips_construct_free(RsClipsConstruct *construct)
{
    g_clear_pointer(&construct->uses, g_ptr_array_unref);
    g_free(construct->text);
    g_free(construct);
}

static void count_uses(const RsClipsConstruct *construct, int change)
{
    for (guint i = 0; construct->uses != NULL && i < construct->uses->len; i++) {
        RsClipsConstruct *used = g_ptr_array_index(construct->uses, i);
        if (used != construct)
            used->n_users += change;
    }
}

void rs_clips_construct_add(RsClipsConstruct *construct)
{
    RsClipsModule *module = construct->module;
    RsClipsConstruct *old = rs_clips_find_in(module, construct->kind, construct->name);
    if (old != NULL)
        rs_clips_construct_remove(old);
    g_ptr_array_add(module->constructs[construct->kind], construct);
    g_hash_table_insert(module->by_name[construct->kind], key_of(construct->name), construct);
    count_uses(construct, 1);
}

void rs_clips_construct_remove(RsClipsConstruct *construct)
{
    RsClipsModule *module = construct->module;
    GPtrArray *list = module->constructs[construct->kind];
    /* From the end, so that clearing a program takes linear time. */
    for (guint i = list->len; i-- > 0;) {
        if (g_ptr_array_index(list, i) == construct) {
            g_ptr_array_remove_index(list, i);
            g_hash_table_remove(module->by_name[construct->kind], key_of(construct->name));
            count_uses(construct, -1);
            return;
        }
    }
}

void *rs_clips_use(RsClipsConstruct *owner, void *construct)
{
    if (owner == NULL || construct == NULL)
        return construct;
    if (owner->uses == NULL)
        owner->uses = g_ptr_array_new();
    g_ptr_array_add(owner->uses, construct);
    return construct;
}
