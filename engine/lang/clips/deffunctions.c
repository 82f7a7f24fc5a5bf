/* deffunction. */
#include "config.h"

#include "lang/clips/definitions.h"
#include "lang/clips/functions/rows.h"
#include "lang/clips/watch.h"

#include <glib/gi18n-lib.h>

/* Around a deffunction's actions. Its slot is the number of parameters. */
static RsValue run_deffunction(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    const RsClipsDeffunction *function = self->data;
    RsClips *clips = rs_clips(machine);
    RsClipsModule *caller = clips->module;
    g_autofree char *call = NULL;
    /* CLIPS finishes the match after an error in it, but runs no more deffunctions. */
    if (G_UNLIKELY(clips->failed_in_change) && clips->engine->network->busy)
        return machine->false_value;
    clips->module = function->construct.module;
    clips->in_functions++;
    if (G_UNLIKELY(function->construct.watched & RS_CLIPS_WATCH_DEFFUNCTIONS)) {
        call = rs_clips_describe_call(clips, function, frame, self->slot);
        rs_clips_printf(clips, "DFN >> %s\n", call);
    }

    RsValue result = rs_eval(self->operands[0], machine, frame);
    if (result == RS_NONE && machine->unwind == RS_UNWIND_RETURN)
        result = rs_machine_resume(machine);
    else if (result == RS_NONE && machine->unwind == RS_UNWIND_ERROR &&
             machine->error->code != RS_EVAL_ERROR_LIMIT)
        rs_clips_echo_halted(clips, "deffunction", function->construct.name,
                             clips->failed_in_change);

    if (G_UNLIKELY(call != NULL))
        rs_clips_printf(clips, "DFN << %s\n", call);
    clips->in_functions--;
    clips->module = caller;
    return result;
}

static bool declare_parameters(RsClipsScope *scope, const RsClipsForm *list, RsSignature *signature)
{
    for (uint32_t i = 0; i < list->n; i++) {
        const RsClipsForm *parameter = &list->items[i];
        if (!rs_clips_is_variable(parameter))
            return rs_clips_reject(scope->clips, parameter, _("a parameter must be a variable"));
        if (i == RS_CLIPS_MAX_VARIABLES)
            return rs_clips_too_many_variables(scope->clips, parameter);
        if (signature->rest != RS_REST_NONE)
            return rs_clips_reject(scope->clips, parameter, _("no parameter can follow a $? one"));
        if (rs_clips_find_local(scope, parameter->token.value) != NULL)
            return rs_clips_reject(scope->clips, parameter, _("two parameters have this name"));
        rs_clips_declare(scope, parameter->token.value);
        if (parameter->token.kind == RS_CLIPS_MULTI_VARIABLE)
            signature->rest = RS_REST_VECTOR;
        else
            signature->n_required++;
    }
    return true;
}

static const RsFunction *compile_function(RsClipsScope *scope, RsClipsDeffunction *function,
                                          const RsClipsDefinition *definition)
{
    RsSpan span = definition->form->token.span;
    RsSignature signature = {definition->name};
    if (!declare_parameters(scope, definition->items, &signature))
        return NULL;
    function->min_args = (int)signature.n_required;
    function->max_args = signature.rest == RS_REST_NONE ? function->min_args : RS_MANY;
    scope->can_return = true;
    rs_clips_declare_bound(scope, definition->items + 1, definition->n - 1);
    RsExpr *body = rs_clips_compile_actions(scope, span, definition->items + 1, definition->n - 1);
    if ((body = rs_expr_special(scope->code, span, run_deffunction, RS_NONE, &body, 1)) == NULL)
        return NULL;
    body->data = function;
    body->slot = definition->items->n;
    signature.n_slots = scope->n_slots;
    return rs_function_new(scope->code, signature, body);
}

/* Programs written for 6.30 define functions that 6.4 has since built in, and 6.4's define some
 * that it dropped. The user's then wins. */
static bool is_reserved(const RsClips *clips, const char *name)
{
    static const char *const changed[] = {
        "length", "member", "nth", "subset", "str-implode", "str-explode", "str-assert", NULL,
    };
    if (rs_clips_is_construct_name(name) || g_hash_table_contains(clips->forms, name))
        return true;
    const RsBuiltin *builtin = rs_clips_find_builtin(clips, name);
    if (builtin == NULL || clips->is_6_30)
        return builtin != NULL;
    return !(builtin->func == rs_clips_call_row && ((const RsClipsRow *)builtin)->since_6_4) &&
           !g_strv_contains(changed, name);
}

bool rs_clips_define_function(RsClips *clips, const RsClipsDefinition *definition)
{
    const RsClipsForm *name = &definition->form->items[1];
    if (is_reserved(clips, rs_clips_text(definition->name)))
        return rs_clips_reject(clips, name, _("%s is built in, so a deffunction cannot replace it"),
                               rs_clips_text(definition->name));
    if (definition->n == 0 || !rs_clips_is_list(definition->items))
        return rs_clips_reject(clips, name,
                               _("a list of parameters must follow the function's name"));
    if (!rs_clips_check_unambiguous(clips, name, RS_CLIPS_DEFFUNCTION, definition->name))
        return false;

    RsClipsDeffunction *function =
        rs_clips_reopen_definition(clips, definition, RS_CLIPS_DEFFUNCTION, sizeof *function);
    RsClipsDeffunction before = *function;
    if (function->global == NULL) {
        function->global = rs_global_new(clips->heap, definition->name, true);
        rs_heap_pin(clips->heap, rs_value(function->global));
    }
    /* It must find itself while it is compiled, and be listed only when its uses are known. */
    GHashTable *by_name = clips->module->by_name[RS_CLIPS_DEFFUNCTION];
    RsClipsConstruct *listed = g_hash_table_lookup(by_name, rs_object(definition->name));
    g_hash_table_insert(by_name, rs_object(definition->name), function);
    g_auto(RsClipsScope) scope = rs_clips_scope(clips, &function->construct);
    const RsFunction *compiled = compile_function(&scope, function, definition);
    g_hash_table_remove(by_name, rs_object(definition->name));
    if (listed != NULL)
        g_hash_table_insert(by_name, rs_object(definition->name), listed);

    if (compiled != NULL) {
        function->global->value = rs_value(compiled);
    } else {
        function->min_args = before.min_args;
        function->max_args = before.max_args;
    }
    if (function->global->value != RS_NONE)
        rs_clips_end_definition(clips, &function->construct);
    return compiled != NULL;
}
