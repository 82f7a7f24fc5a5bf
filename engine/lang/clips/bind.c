/* `bind`, of a local, a global or a command's variable. */
#include "config.h"

#include "lang/clips/compile.h"
#include "lang/clips/functions/library.h"
#include "lang/clips/watch.h"

#include <glib/gi18n-lib.h>

/* With no operand, the global goes back to its initial value. */
static RsValue run_bind_global(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    const RsClipsGlobal *global = self->data;
    RsValue value = self->n_operands > 0 ? rs_eval(self->operands[0], machine, frame)
                                         : rs_call(machine, global->initial, NULL, 0);
    if (value != RS_NONE)
        rs_clips_set_global(rs_clips(machine), global, value);
    return value;
}

/* Its value is a command's variable, or RS_NONE for a slot. */
static RsValue run_unbind(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    if (self->value != RS_NONE)
        ((RsGlobal *)rs_object(self->value))->value = RS_NONE;
    else
        frame[self->slot] = RS_NONE;
    return machine->false_value;
}

static RsExpr *bind_global(RsClipsScope *scope, const RsClipsForm *form, RsExpr *value)
{
    const RsClipsGlobal *global = rs_clips_need_global(scope, &form->items[1]);
    if (global == NULL)
        return NULL;
    RsExpr *expr = rs_expr_special(scope->code, form->token.span, run_bind_global, RS_NONE, &value,
                                   value != NULL);
    expr->data = global;
    return expr;
}

static RsExpr *bind_variable(RsClipsScope *scope, const RsClipsForm *form, RsExpr *value)
{
    RsSpan span = form->token.span;
    RsValue name = form->items[1].token.value;
    const RsClipsLocal *local = rs_clips_find_local(scope, name);
    if (local == NULL && scope->owner != NULL)
        return rs_clips_too_many_variables(scope->clips, &form->items[1]);
    if (local == NULL) {
        RsGlobal *global = rs_clips_command_variable(scope->clips, name);
        return value != NULL
                   ? rs_expr_set_global(scope->code, span, global, value)
                   : rs_expr_special(scope->code, span, run_unbind, rs_value(global), NULL, 0);
    }
    if (local->is_counter)
        return rs_clips_reject(scope->clips, &form->items[1],
                               _("?%s belongs to the loop around it, and cannot be bound"),
                               rs_clips_text(name));
    if (value != NULL)
        return rs_expr_set_local(scope->code, span, local->slot, value);
    RsExpr *expr = rs_expr_special(scope->code, span, run_unbind, RS_NONE, NULL, 0);
    expr->slot = local->slot;
    return expr;
}

static RsExpr *compile_spliced(RsClipsScope *scope, RsSpan span, const RsClipsForm *forms, size_t n)
{
    RsClips *clips = scope->clips;
    g_autoptr(GPtrArray) parts = rs_clips_compile_each(scope, forms, n);
    if (parts == NULL)
        return NULL;
    return rs_clips_library_call(scope->code, clips->machine, span,
                                 rs_clips_library_find(clips, "create$"), rs_clips_exprs(parts), n);
}

static RsValue run_expanded_value(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue value = rs_eval(self->operands[0], machine, frame);
    bool is_single = rs_is_object_of(value, RS_KIND_VECTOR) && rs_vector(value)->length == 1;
    return is_single ? rs_vector(value)->items[0] : value;
}

/* What `bind` makes of its values. With expand$, one field stands for itself. */
static RsExpr *compile_values(RsClipsScope *scope, RsSpan span, const RsClipsForm *forms, size_t n)
{
    g_autofree RsClipsForm *values = g_memdup2(forms, n * sizeof *forms);
    bool expands = false;
    for (size_t i = 0; i < n; i++) {
        if (forms[i].n == 2 && rs_clips_head_is(&forms[i], "expand$")) {
            values[i] = forms[i].items[1];
            expands = true;
        }
    }
    RsExpr *value =
        n == 1 ? rs_clips_compile(scope, values) : compile_spliced(scope, span, values, n);
    return expands ? rs_expr_special(scope->code, span, run_expanded_value, RS_NONE, &value, 1)
                   : value;
}

static RsExpr *compile_bind(RsClipsScope *scope, const RsClipsForm *form, int variant)
{
    const RsClipsForm *target = &form->items[1];
    bool is_global = target->token.kind == RS_CLIPS_GLOBAL;
    if (!is_global && !rs_clips_is_variable(target))
        return rs_clips_reject(scope->clips, target, _("bind needs a variable here"));
    RsExpr *value = NULL;
    if (form->n > 2) {
        value = compile_values(scope, form->token.span, target + 1, form->n - 2);
        if (value == NULL)
            return NULL;
    }
    return (is_global ? bind_global : bind_variable)(scope, form, value);
}

const RsClipsSpecialForm rs_clips_bind_forms[] = {
    {"bind", 1, RS_MANY, compile_bind},
    {NULL},
};
