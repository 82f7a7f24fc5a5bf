#include "config.h"

#include "lang/clips/definitions.h"

#include "lang/clips/watch.h"

#include <glib/gi18n-lib.h>
#include <string.h>

void *rs_clips_begin_definition(RsClips *clips, const RsClipsDefinition *definition,
                                RsClipsConstructKind kind, size_t size)
{
    RsClipsConstruct *construct = rs_clips_construct_new(clips, kind, definition->name, size);
    construct->text = g_strdup(definition->text);
    return construct;
}

void rs_clips_end_definition(const RsClips *clips, RsClipsConstruct *construct)
{
    if (!clips->only_checks)
        rs_clips_construct_add(construct);
}

void *rs_clips_reopen_definition(RsClips *clips, const RsClipsDefinition *definition,
                                 RsClipsConstructKind kind, size_t size)
{
    RsClipsConstruct *construct = rs_clips_find_in(clips->module, kind, definition->name);
    if (construct == NULL || clips->only_checks)
        return rs_clips_begin_definition(clips, definition, kind, size);
    rs_clips_construct_remove(construct);
    g_clear_pointer(&construct->uses, g_ptr_array_unref);
    g_free(construct->text);
    construct->text = g_strdup(definition->text);
    return construct;
}

bool rs_clips_enter_module(RsClips *clips, const RsClipsForm *where, RsValue name)
{
    RsClipsModule *module = rs_clips_find_module(clips, name);
    if (module == NULL)
        return rs_clips_reject(clips, where, _("unable to find defmodule %s"), rs_clips_text(name));
    clips->module = module;
    return true;
}

typedef struct {
    const char *name;
    char mark; /* what `load` prints for it */
    int kind;  /* an RsClipsConstructKind, or -1 */
    bool (*define)(RsClips *clips, const RsClipsDefinition *definition);
} Definer;

static const Definer *definer_named(const char *name)
{
    static const Definer definers[] = {
        {"defrule", '*', RS_CLIPS_DEFRULE, rs_clips_define_rule},
        {"deftemplate", '%', RS_CLIPS_DEFTEMPLATE, rs_clips_define_template},
        {"deffacts", '$', RS_CLIPS_DEFFACTS, rs_clips_define_facts},
        {"deffunction", '!', RS_CLIPS_DEFFUNCTION, rs_clips_define_function},
        {"defmodule", '+', -1, rs_clips_define_module},
        {"defglobal"},
        {"defclass"},
        {"definstances"},
        {"defmessage-handler"},
        {"defgeneric"},
        {"defmethod"},
    };
    for (size_t i = 0; name != NULL && i < G_N_ELEMENTS(definers); i++) {
        if (strcmp(name, definers[i].name) == 0)
            return &definers[i];
    }
    return NULL;
}

bool rs_clips_is_construct_name(const char *name)
{
    return definer_named(name) != NULL;
}

bool rs_clips_is_construct(const RsClipsForm *form)
{
    return definer_named(rs_clips_head(form)) != NULL;
}

bool rs_clips_define(RsClips *clips, const RsClipsForm *form, const char *text)
{
    const Definer *definer = definer_named(rs_clips_head(form));
    if (!rs_clips_check_supported(clips, form->items))
        return false;
    if (clips->engine->network->busy)
        return rs_clips_reject(clips, form,
                               _("nothing can be defined from inside the conditions of a rule"));
    if (definer->define == NULL)
        return rs_clips_define_globals(clips, form);
    if (form->n < 2 || !rs_clips_is_constant(&form->items[1], RS_KIND_SYMBOL))
        return rs_clips_reject(clips, &form->items[form->n > 1],
                               _("a %s needs a symbol for its name"), definer->name);

    RsValue module;
    RsValue name = rs_clips_split_name(clips, form->items[1].token.value, &module);
    if (rs_text(name)->length == 0 || (module != RS_NONE && definer->kind < 0) ||
        strstr(rs_clips_text(name), "::") != NULL)
        return rs_clips_reject(clips, &form->items[1], _("this is not a name for a %s"),
                               definer->name);
    if (module != RS_NONE && !rs_clips_enter_module(clips, &form->items[1], module))
        return false;

    uint32_t first = form->n > 2 && rs_clips_is_constant(&form->items[2], RS_KIND_STRING) ? 3 : 2;
    RsClipsDefinition definition = {form, text, name, form->items + first, form->n - first};
    bool is_redefined = definer->kind < 0
                            ? rs_clips_find_module(clips, name) != NULL
                            : rs_clips_find_in(clips->module, definer->kind, name) != NULL;
    if (!definer->define(clips, &definition))
        return false;
    if (!clips->only_checks)
        rs_clips_watch_definition(clips, definer->name, definer->mark, name, is_redefined);
    return true;
}

static bool is_firing(const RsEngine *engine, const RsRule *rule)
{
    return engine->network->busy ||
           (engine->firing != NULL && engine->firing->branch->rule == rule);
}

bool rs_clips_undefine(RsClips *clips, RsClipsConstruct *construct)
{
    if (clips->only_checks)
        return true;
    RsRule *rule = construct->kind == RS_CLIPS_DEFRULE ? ((RsClipsRule *)construct)->rule : NULL;
    if (construct->n_users > 0 || clips->resetting ||
        (rule != NULL && is_firing(clips->engine, rule)))
        return false;
    if (construct->kind == RS_CLIPS_DEFTEMPLATE &&
        ((RsClipsTemplate *)construct)->relation->facts.length > 0)
        return false;
    rs_clips_construct_remove(construct);
    if (rule != NULL)
        rs_engine_remove_rule(clips->engine, rule);
    return true;
}
