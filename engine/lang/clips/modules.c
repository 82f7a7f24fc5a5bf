/* defmodule, and the rule that a module sees at most one construct of each name. */
#include "config.h"

#include "lang/clips/definitions.h"

#include <glib/gi18n-lib.h>

#define MAX_MODULES 500

/* Ports may name the object system's constructs; they then cover nothing. */
#define UNSUPPORTED_KIND RS_CLIPS_N_CONSTRUCT_KINDS

static int kind_named(const RsClipsForm *word)
{
    for (int kind = 0; kind <= RS_CLIPS_DEFFUNCTION; kind++) {
        if (rs_clips_is_word(word, rs_clips_kind_name(kind)))
            return kind;
    }
    return rs_clips_is_word(word, "defclass") || rs_clips_is_word(word, "defgeneric")
               ? UNSUPPORTED_KIND
               : -1;
}

static bool add_port(RsClips *clips, GArray *ports, RsClipsPort port, const RsClipsForm *where)
{
    if (port.from != NULL && !rs_clips_exports(port.from, port.kind, port.name))
        return rs_clips_reject(clips, where, _("module %s does not export this"),
                               rs_clips_text(port.from->name));
    if (port.from != NULL && port.name != RS_NONE && port.kind != UNSUPPORTED_KIND &&
        rs_clips_find_from(port.from, port.kind, port.name) == NULL)
        return rs_clips_reject(clips, where, _("module %s has no %s of this name"),
                               rs_clips_text(port.from->name), rs_clips_kind_name(port.kind));
    rs_heap_pin(clips->heap, port.name);
    g_array_append_val(ports, port);
    return true;
}

static bool parse_ports(RsClips *clips, const RsClipsForm *form, uint32_t at, RsClipsPort port,
                        GArray *ports)
{
    if (at + 1 < form->n) {
        port.kind = kind_named(&form->items[at]);
        if (port.kind < 0)
            return rs_clips_reject(
                clips, &form->items[at],
                _("expected ?ALL alone, or deftemplate, defglobal or deffunction"));
        at++;
    }
    if (at + 1 == form->n && rs_clips_is_marker(&form->items[at], "NONE"))
        return true;
    if (at + 1 == form->n && rs_clips_is_marker(&form->items[at], "ALL"))
        return add_port(clips, ports, port, form);
    if (port.kind < 0)
        return rs_clips_reject(clips, form,
                               _("expected ?ALL, ?NONE, or a kind of construct and names"));
    for (; at < form->n; at++) {
        const RsClipsForm *name = &form->items[at];
        if (!rs_clips_is_constant(name, RS_KIND_SYMBOL))
            return rs_clips_reject(clips, name, _("expected the name of a construct"));
        port.name = name->token.value;
        if (!add_port(clips, ports, port, name))
            return false;
    }
    return true;
}

static bool parse_specification(RsClips *clips, RsClipsModule *module, const RsClipsForm *form)
{
    RsClipsPort port = {.kind = -1};
    if (rs_clips_head_is(form, "export"))
        return parse_ports(clips, form, 1, port, module->exports);
    if (!rs_clips_head_is(form, "import") || form->n < 2 ||
        !rs_clips_is_constant(&form->items[1], RS_KIND_SYMBOL))
        return rs_clips_reject(clips, form, _("expected (export ...) or (import MODULE ...)"));
    port.from = rs_clips_find_module(clips, form->items[1].token.value);
    if (port.from == NULL)
        return rs_clips_reject(clips, &form->items[1], _("unable to find defmodule %s"),
                               rs_clips_text(form->items[1].token.value));
    if (port.from->exports->len == 0)
        return rs_clips_reject(clips, &form->items[1],
                               _("module %s does not export any constructs"),
                               rs_clips_text(port.from->name));
    return parse_ports(clips, form, 2, port, module->imports);
}

/* The module in which `viewer` sees this name, apart from `home`; else NULL. */
static const RsClipsModule *other_home(const RsClipsModule *viewer, const RsClipsModule *home,
                                       RsClipsConstructKind kind, RsValue name)
{
    g_autoptr(GPtrArray) reached = rs_clips_reachable(viewer, kind, name);
    if (!g_ptr_array_find(reached, home, NULL))
        return NULL;
    for (guint i = 0; i < reached->len; i++) {
        const RsClipsModule *module = g_ptr_array_index(reached, i);
        if (module != home && rs_clips_find_in(module, kind, name) != NULL)
            return module;
    }
    return NULL;
}

static bool check_view(RsClips *clips, const RsClipsForm *where, const RsClipsModule *viewer,
                       const RsClipsModule *home, RsClipsConstructKind kind, RsValue name)
{
    const RsClipsModule *other = other_home(viewer, home, kind, name);
    return other == NULL ||
           rs_clips_reject(clips, where, _("module %s would see %s %s in both %s and %s"),
                           rs_clips_text(viewer->name), rs_clips_kind_name(kind),
                           rs_clips_text(name), rs_clips_text(other->name),
                           rs_clips_text(home->name));
}

static bool is_defined_elsewhere(const RsClips *clips, const RsClipsModule *home,
                                 RsClipsConstructKind kind, RsValue name)
{
    for (guint i = 0; i < clips->modules->len; i++) {
        const RsClipsModule *module = g_ptr_array_index(clips->modules, i);
        if (module != home && rs_clips_find_in(module, kind, name) != NULL)
            return true;
    }
    return false;
}

bool rs_clips_check_unambiguous(RsClips *clips, const RsClipsForm *where, RsClipsConstructKind kind,
                                RsValue name)
{
    if (!is_defined_elsewhere(clips, clips->module, kind, name))
        return true;
    for (guint i = 0; i < clips->modules->len; i++) {
        const RsClipsModule *viewer = g_ptr_array_index(clips->modules, i);
        if (viewer->imports->len > 0 &&
            !check_view(clips, where, viewer, clips->module, kind, name))
            return false;
    }
    return true;
}

static bool check_imports(RsClips *clips, const RsClipsForm *where, const RsClipsModule *viewer)
{
    for (guint m = 0; viewer->imports->len > 0 && m < clips->modules->len; m++) {
        const RsClipsModule *home = g_ptr_array_index(clips->modules, m);
        for (int kind = 0; kind <= RS_CLIPS_DEFFUNCTION; kind++) {
            for (guint i = 0; i < home->constructs[kind]->len; i++) {
                const RsClipsConstruct *construct = g_ptr_array_index(home->constructs[kind], i);
                if (is_defined_elsewhere(clips, home, kind, construct->name) &&
                    !check_view(clips, where, viewer, home, kind, construct->name))
                    return false;
            }
        }
    }
    return true;
}

/* The agenda's modules last for good, so one of the same name serves again after `clear`. */
static void add_module(RsClips *clips, RsClipsModule *module)
{
    RsAgenda *agenda = clips->engine->agenda;
    for (guint i = 0; i < agenda->modules->len; i++) {
        RsModule *old = g_ptr_array_index(agenda->modules, i);
        if (old->name == module->name)
            module->agenda = old;
    }
    if (module->agenda == NULL)
        module->agenda = rs_agenda_add_module(agenda, module->name);
    module->agenda->data = module;
    g_ptr_array_add(clips->modules, module);
}

bool rs_clips_define_module(RsClips *clips, const RsClipsDefinition *definition)
{
    const RsClipsForm *name = &definition->form->items[1];
    RsClipsModule *module = rs_clips_find_module(clips, definition->name);
    if (module != NULL && (module != rs_clips_main(clips) || clips->main_is_redefined))
        return rs_clips_reject(clips, name, _("defmodule %s cannot be redefined"),
                               rs_clips_text(definition->name));
    bool is_new = module == NULL || clips->only_checks;
    if (is_new && clips->modules->len == MAX_MODULES)
        return rs_fail_at(clips->machine, name->token.span, RS_EVAL_ERROR_LIMIT,
                          _("this passes the limit of %d modules"), MAX_MODULES);
    if (is_new)
        module = rs_clips_module_new(clips, definition->name);

    bool parsed = true;
    for (uint32_t i = 0; parsed && i < definition->n; i++)
        parsed = parse_specification(clips, module, &definition->items[i]);
    if (!parsed || !check_imports(clips, name, module)) {
        g_array_set_size(module->imports, 0);
        g_array_set_size(module->exports, 0);
        return false;
    }
    if (clips->only_checks)
        return true;
    if (is_new)
        add_module(clips, module);
    else
        clips->main_is_redefined = module->imports->len + module->exports->len > 0;
    g_free(module->text);
    module->text = g_strdup(definition->text);
    clips->module = module;
    return true;
}

void rs_clips_begin_program(RsClips *clips)
{
    g_ptr_array_set_size(clips->modules, 0);
    clips->module = rs_clips_module_new(clips, rs_symbol(clips->heap, "MAIN", -1));
    clips->main_is_redefined = false;
    clips->wants_initial_fact = false;
    add_module(clips, clips->module);
    if (!clips->is_6_30)
        return;

    static const char *const presets[] = {"(deftemplate initial-fact)",
                                          "(deffacts initial-fact (initial-fact))"};
    for (size_t i = 0; i < G_N_ELEMENTS(presets); i++) {
        g_auto(RsClipsForm) form = {0};
        if (rs_clips_read_string(clips->machine, presets[i], &form))
            rs_clips_define(clips, &form, NULL);
    }
}
