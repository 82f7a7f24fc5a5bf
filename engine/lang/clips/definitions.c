/* What all constructs share, and the three simple ones: deffacts, defglobal and deffunction. */
#include "lang/clips/definitions.h"

#include "lang/clips/assertions.h"
#include "lang/clips/functions/rows.h"
#include "lang/clips/watch.h"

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

/* Code that names a global or a deffunction must find its new definition, so the construct stays
 * the same. It is off its module's list until the caller adds it again. */
static void *reopen(RsClips *clips, const RsClipsDefinition *definition, RsClipsConstructKind kind,
                    size_t size)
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

static const RsFunction *pin(RsClips *clips, const RsFunction *function)
{
    return rs_function(rs_heap_pin(clips->heap, rs_value(function)));
}

static bool define_facts(RsClips *clips, const RsClipsDefinition *definition)
{
    RsClipsConstruct *old = rs_clips_find_in(clips->module, RS_CLIPS_DEFFACTS, definition->name);
    if (old != NULL && !rs_clips_undefine(clips, old))
        return rs_clips_reject(clips, definition->form,
                               "a deffacts cannot be redefined during a reset");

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
    facts->assert_all = pin(clips, rs_clips_finish(&scope, 0, body));
    rs_clips_end_definition(clips, &facts->construct);
    return true;
}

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
    RsClipsGlobal *global = reopen(clips, &definition, RS_CLIPS_DEFGLOBAL, sizeof *global);
    if (global->global == NULL) {
        g_autofree char *label = g_strdup_printf("?*%s*", rs_clips_text(name));
        global->global = rs_global_new(clips->heap, rs_symbol(clips->heap, label, -1), false);
        rs_heap_pin(clips->heap, rs_value(global->global));
    }
    global->initial = pin(clips, initial);
    global->global->value = value;
    rs_clips_construct_add(&global->construct);
    rs_clips_watch_definition(clips, "defglobal", ':', name, is_redefined);
    return true;
}

static bool enter_module(RsClips *clips, const RsClipsForm *where, RsValue name)
{
    RsClipsModule *module = rs_clips_find_module(clips, name);
    if (module == NULL)
        return rs_clips_reject(clips, where, "unable to find defmodule %s", rs_clips_text(name));
    clips->module = module;
    return true;
}

static bool define_globals(RsClips *clips, const RsClipsForm *form)
{
    uint32_t at = 1;
    if (at < form->n && rs_clips_is_constant(&form->items[at], RS_KIND_SYMBOL)) {
        if (!enter_module(clips, &form->items[at], form->items[at].token.value))
            return false;
        at++;
    }
    for (; at < form->n; at += 3) {
        const RsClipsForm *assignment = &form->items[at];
        if (assignment->token.kind != RS_CLIPS_GLOBAL || at + 2 >= form->n ||
            !rs_clips_is_word(&assignment[1], "="))
            return rs_clips_reject(clips, assignment, "expected ?*name* = VALUE, with the spaces");
        if (!define_global(clips, assignment))
            return false;
    }
    return true;
}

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
            return rs_clips_reject(scope->clips, parameter, "a parameter must be a variable");
        if (i == RS_CLIPS_MAX_VARIABLES)
            return rs_clips_too_many_variables(scope->clips, parameter);
        if (signature->rest != RS_REST_NONE)
            return rs_clips_reject(scope->clips, parameter, "no parameter can follow a $? one");
        if (rs_clips_find_local(scope, parameter->token.value) != NULL)
            return rs_clips_reject(scope->clips, parameter, "two parameters have this name");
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

static bool define_function(RsClips *clips, const RsClipsDefinition *definition)
{
    const RsClipsForm *name = &definition->form->items[1];
    if (is_reserved(clips, rs_clips_text(definition->name)))
        return rs_clips_reject(clips, name, "%s is built in, so a deffunction cannot replace it",
                               rs_clips_text(definition->name));
    if (definition->n == 0 || !rs_clips_is_list(definition->items))
        return rs_clips_reject(clips, name, "a list of parameters must follow the function's name");
    if (!rs_clips_check_unambiguous(clips, name, RS_CLIPS_DEFFUNCTION, definition->name))
        return false;

    RsClipsDeffunction *function =
        reopen(clips, definition, RS_CLIPS_DEFFUNCTION, sizeof *function);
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
        {"deffacts", '$', RS_CLIPS_DEFFACTS, define_facts},
        {"deffunction", '!', RS_CLIPS_DEFFUNCTION, define_function},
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
                               "nothing can be defined from inside the conditions of a rule");
    if (definer->define == NULL)
        return define_globals(clips, form);
    if (form->n < 2 || !rs_clips_is_constant(&form->items[1], RS_KIND_SYMBOL))
        return rs_clips_reject(clips, &form->items[form->n > 1], "a %s needs a symbol for its name",
                               definer->name);

    RsValue module;
    RsValue name = rs_clips_split_name(clips, form->items[1].token.value, &module);
    if (rs_text(name)->length == 0 || (module != RS_NONE && definer->kind < 0) ||
        strstr(rs_clips_text(name), "::") != NULL)
        return rs_clips_reject(clips, &form->items[1], "this is not a name for a %s",
                               definer->name);
    if (module != RS_NONE && !enter_module(clips, &form->items[1], module))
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
