/* defglobal, which defines any number of globals in one form. */
#include "config.h"

#include "lang/clips/definitions.h"
#include "lang/clips/watch.h"

#include <glib/gi18n-lib.h>

static bool define_global(RsClips *clips, const RsClipsForm *assignment)
{
    RsValue name = assignment->token.value;
    if (!rs_clips_check_unambiguous(clips, assignment, RS_CLIPS_DEFGLOBAL, name))
        return false;
    g_auto(RsClipsScope) scope = rs_clips_scope(clips, NULL);
    RsExpr *body = rs_clips_compile(&scope, &assignment[2]);
    const RsFunction *initial = rs_clips_finish(&scope, 0, body);
    if (clips->only_checks)
        return initial != NULL;
    RsValue value = initial != NULL ? rs_call(clips->machine, initial, NULL, 0) : RS_NONE;
    if (value == RS_NONE)
        return false;

    g_autoptr(GString) text = g_string_new("(defglobal ");
    rs_clips_print_forms(text, assignment, 2);
    g_string_append_c(text, ' ');
    rs_clips_print_forms(text, &assignment[2], 1);
    g_string_append_c(text, ')');
    RsClipsDefinition definition = {assignment, text->str, name};
    bool is_redefined = rs_clips_find_in(clips->module, RS_CLIPS_DEFGLOBAL, name) != NULL;
    RsClipsGlobal *global =
        rs_clips_reopen_definition(clips, &definition, RS_CLIPS_DEFGLOBAL, sizeof *global);
    if (global->global == NULL) {
        g_autofree char *label = g_strdup_printf("?*%s*", rs_clips_text(name));
        global->global = rs_global_new(clips->heap, rs_symbol(clips->heap, label, -1), false);
        rs_heap_pin(clips->heap, rs_value(global->global));
    }
    global->initial = rs_clips_pin_function(clips, initial);
    global->global->value = value;
    rs_clips_construct_add(&global->construct);
    rs_clips_watch_definition(clips, "defglobal", ':', name, is_redefined);
    return true;
}

bool rs_clips_define_globals(RsClips *clips, const RsClipsForm *form)
{
    uint32_t at = 1;
    if (at < form->n && rs_clips_is_constant(&form->items[at], RS_KIND_SYMBOL)) {
        if (!rs_clips_enter_module(clips, &form->items[at], form->items[at].token.value))
            return false;
        at++;
    }
    for (; at < form->n; at += 3) {
        const RsClipsForm *assignment = &form->items[at];
        if (assignment->token.kind != RS_CLIPS_GLOBAL || at + 2 >= form->n ||
            !rs_clips_is_word(&assignment[1], "="))
            return rs_clips_reject(clips, assignment,
                                   _("expected ?*name* = VALUE, with the spaces"));
        if (!define_global(clips, assignment))
            return false;
    }
    return true;
}
