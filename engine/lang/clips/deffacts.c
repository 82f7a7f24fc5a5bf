/* deffacts: one function that asserts them all. */
#include "config.h"

#include "lang/clips/assertions.h"
#include "lang/clips/definitions.h"

#include <glib/gi18n-lib.h>

bool rs_clips_define_facts(RsClips *clips, const RsClipsDefinition *definition)
{
    RsClipsConstruct *old = rs_clips_find_in(clips->module, RS_CLIPS_DEFFACTS, definition->name);
    if (old != NULL && !rs_clips_undefine(clips, old))
        return rs_clips_reject(clips, definition->form,
                               _("a deffacts cannot be redefined during a reset"));

    RsClipsDeffacts *facts =
        rs_clips_begin_definition(clips, definition, RS_CLIPS_DEFFACTS, sizeof *facts);
    g_auto(RsClipsScope) scope = rs_clips_scope(clips, &facts->construct);
    rs_clips_declare_bound(&scope, definition->items, definition->n);
    g_autofree RsExpr **steps = g_new(RsExpr *, definition->n + 1);
    for (uint32_t i = 0; i < definition->n; i++) {
        facts->has_initial_fact |= rs_clips_head_is(&definition->items[i], "initial-fact");
        if ((steps[i] = rs_clips_compile_fact(&scope, &definition->items[i])) == NULL)
            return false;
    }
    RsExpr *body = rs_expr_sequence(scope.code, definition->form->token.span, steps, definition->n);
    facts->assert_all = rs_clips_pin_function(clips, rs_clips_finish(&scope, 0, body));
    rs_clips_end_definition(clips, &facts->construct);
    return true;
}
