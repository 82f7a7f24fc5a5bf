#include "config.h"

#include "lang/clips/compile.h"

#include "lang/clips/definitions.h"
#include "lang/clips/functions/library.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>
#include <string.h>

RsClipsScope rs_clips_scope(RsClips *clips, RsClipsConstruct *owner)
{
    return (RsClipsScope){clips, rs_code_new(clips->machine), owner,
                          g_array_new(FALSE, FALSE, sizeof(RsClipsLocal))};
}

void rs_clips_scope_clear(RsClipsScope *scope)
{
    g_array_unref(scope->locals);
}

RsClipsLocal *rs_clips_declare(RsClipsScope *scope, RsValue name)
{
    RsClipsLocal local = {name, scope->n_slots++, .is_set = true, .types = RS_CLIPS_TYPE_ANY};
    g_array_append_val(scope->locals, local);
    return &g_array_index(scope->locals, RsClipsLocal, scope->locals->len - 1);
}

RsClipsLocal *rs_clips_find_local(const RsClipsScope *scope, RsValue name)
{
    for (guint i = scope->locals->len; i-- > 0;) {
        RsClipsLocal *local = &g_array_index(scope->locals, RsClipsLocal, i);
        if (local->name == name)
            return local;
    }
    return NULL;
}

static RsValue bound_by(const RsClipsForm *form)
{
    bool binds =
        rs_clips_head_is(form, "bind") && form->n > 1 && rs_clips_is_variable(&form->items[1]);
    return binds ? form->items[1].token.value : RS_NONE;
}

static RsClipsTypes bound_types(const RsClipsScope *scope, const RsClipsForm *bind)
{
    if (!scope->infers_types || bind->n != 3 || rs_clips_is_variable(&bind->items[2]))
        return RS_CLIPS_TYPE_ANY;
    return rs_clips_form_types(scope, &bind->items[2]);
}

void rs_clips_declare_bound(RsClipsScope *scope, const RsClipsForm *forms, size_t n)
{
    for (size_t i = 0; i < n && scope->n_slots < RS_CLIPS_MAX_VARIABLES; i++) {
        RsValue name = bound_by(&forms[i]);
        RsClipsLocal *local = name != RS_NONE ? rs_clips_find_local(scope, name) : NULL;
        if (local != NULL) {
            local->types |= bound_types(scope, &forms[i]);
            local->template = NULL;
            local->is_partial = false;
        } else if (name != RS_NONE) {
            local = rs_clips_declare(scope, name);
            local->is_set = false;
            local->types = bound_types(scope, &forms[i]);
        }
        scope->unbinds |= name != RS_NONE && forms[i].n == 2;
        rs_clips_declare_bound(scope, forms[i].items, forms[i].n);
    }
}

void *rs_clips_too_many_variables(RsClips *clips, const RsClipsForm *where)
{
    rs_fail_at(clips->machine, where->token.span, RS_EVAL_ERROR_LIMIT,
               _("this passes the limit of %d variables in one rule or function"),
               RS_CLIPS_MAX_VARIABLES);
    return NULL;
}

RsFunction *rs_clips_finish(RsClipsScope *scope, uint32_t n_parameters, const RsExpr *body)
{
    RsSignature signature = {scope->owner != NULL ? scope->owner->name : RS_NONE, n_parameters,
                             .n_slots = scope->n_slots};
    return rs_function_new(scope->code, signature, body);
}

/* Variables */

RsValue rs_clips_split_slot_reference(const RsClips *clips, RsValue name, RsValue *slot)
{
    const char *text = rs_clips_text(name);
    const char *colon = strchr(text, ':');
    if (colon == NULL || colon[1] == '\0')
        return RS_NONE;
    *slot = rs_symbol(clips->heap, colon + 1, -1);
    return rs_symbol(clips->heap, text, colon - text);
}

static RsValue run_slot_reference(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue address = rs_eval(self->operands[0], machine, frame);
    const RsFact *fact = rs_fact(address);
    const char *slot = rs_clips_text(self->value);
    if (address == RS_NONE)
        return RS_NONE;
    if (fact == NULL)
        return rs_fail_at(machine, self->span, RS_EVAL_ERROR_TYPE,
                          _("the slot '%s' cannot be read, as the variable holds no fact"), slot);
    if (!fact->live && !rs_clips(machine)->is_6_30)
        return rs_fail_at(machine, self->span, RS_EVAL_ERROR_PROGRAM,
                          _("the slot '%s' cannot be read, as f-%" PRIu64 " has been retracted"),
                          slot, fact->number);
    int index = rs_clips_slot_index(rs_clips_template_of(fact), self->value);
    if (index < 0)
        return rs_fail_at(machine, self->span, RS_EVAL_ERROR_PROGRAM,
                          _("f-%" PRIu64 " has no slot '%s'"), fact->number, slot);
    return fact->fields[index];
}

/* A local that may have no value yet. The node's data is the deffunction that it is in, if any. */
static RsValue run_unsure_local(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    if (G_LIKELY(frame[self->slot] != RS_NONE))
        return frame[self->slot];
    const RsClipsConstruct *function = self->data;
    const char *name = rs_clips_text(self->value);
    rs_clips_echo(rs_clips(machine), "[PRCCODE5] Variable %s unbound%s%s.\n", name,
                  function != NULL ? " in deffunction " : "",
                  function != NULL ? rs_clips_text(function->name) : "");
    return rs_fail_at(machine, self->span, RS_EVAL_ERROR_UNBOUND,
                      _("the variable ?%s has no value"), name);
}

static RsExpr *compile_unsure_local(RsClipsScope *scope, RsSpan span, const RsClipsLocal *local)
{
    RsExpr *expr = rs_expr_special(scope->code, span, run_unsure_local, local->name, NULL, 0);
    expr->slot = local->slot;
    if (scope->owner != NULL && scope->owner->kind == RS_CLIPS_DEFFUNCTION)
        expr->data = scope->owner;
    return expr;
}

RsGlobal *rs_clips_command_variable(RsClips *clips, RsValue name)
{
    RsGlobal *global = g_hash_table_lookup(clips->variables, rs_object(name));
    if (global == NULL) {
        g_autofree char *label = g_strconcat("?", rs_clips_text(name), NULL);
        global = rs_global_new(clips->heap, rs_symbol(clips->heap, label, -1), false);
        rs_heap_pin(clips->heap, rs_value(global));
        g_hash_table_insert(clips->variables, rs_object(rs_heap_pin(clips->heap, name)), global);
    }
    return global;
}

static RsExpr *compile_variable(RsClipsScope *scope, const RsClipsForm *form, RsValue name)
{
    RsSpan span = form->token.span;
    const RsClipsLocal *local = rs_clips_find_local(scope, name);
    if (local != NULL && local->is_partial)
        return rs_clips_reject(scope->clips, form, _("?%s is not bound in every branch of the or"),
                               rs_clips_text(name));
    if (local != NULL && local->is_set && !scope->unbinds)
        return rs_expr_local(scope->code, span, local->slot);
    if (local != NULL)
        return compile_unsure_local(scope, span, local);

    RsValue slot;
    RsValue holder = rs_clips_split_slot_reference(scope->clips, name, &slot);
    if (holder != RS_NONE) {
        RsExpr *fact = compile_variable(scope, form, holder);
        return rs_expr_special(scope->code, span, run_slot_reference, slot, &fact, 1);
    }
    if (scope->owner == NULL)
        return rs_expr_global(scope->code, span, rs_clips_command_variable(scope->clips, name));
    return rs_clips_reject(scope->clips, form, _("the variable ?%s is not bound here"),
                           rs_clips_text(name));
}

RsClipsGlobal *rs_clips_need_global(RsClipsScope *scope, const RsClipsForm *form)
{
    RsClipsGlobal *global = rs_clips_find(scope->clips, RS_CLIPS_DEFGLOBAL, form->token.value);
    /* Outside a construct, CLIPS looks for a global only when the code runs. */
    if (global == NULL && scope->clips->only_checks && scope->owner == NULL) {
        global = rs_clips_construct_new(scope->clips, RS_CLIPS_DEFGLOBAL, form->token.value,
                                        sizeof *global);
        global->global = rs_global_new(scope->clips->heap, form->token.value, false);
    }
    if (global == NULL)
        return rs_clips_reject(scope->clips, form, _("the global variable ?*%s* is not defined"),
                               rs_clips_text(form->token.value));
    return rs_clips_use(scope->owner, global);
}

/* Multifields */

/* Pushes the fields of the operands' values. With `marked`, only those it marks are opened. */
static RsValue *push_fields(RsExpr *const *operands, size_t n, const bool *marked,
                            RsMachine *machine, RsValue *frame)
{
    RsValue *first = machine->top;
    for (size_t i = 0; i < n; i++) {
        RsValue value = rs_eval(operands[i], machine, frame);
        const RsValue *items = &value;
        size_t length = value != RS_VOID || marked != NULL;
        if (rs_is_object_of(value, RS_KIND_VECTOR) && (marked == NULL || marked[i])) {
            items = rs_vector(value)->items;
            length = rs_vector(value)->length;
        }
        RsValue *slots = value != RS_NONE ? rs_push(machine, length) : NULL;
        if (slots == NULL) {
            machine->top = first;
            return NULL;
        }
        for (size_t k = 0; k < length; k++)
            slots[k] = items[k];
    }
    return first;
}

static RsValue run_fields(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue *first = push_fields(self->operands, self->n_operands, NULL, machine, frame);
    if (first == NULL)
        return RS_NONE;
    RsValue fields = rs_stored_vector(machine->heap, first, machine->top - first);
    machine->top = first;
    return fields;
}

RsExpr *rs_clips_compile_fields(RsClipsScope *scope, RsSpan span, const RsClipsForm *forms,
                                size_t n)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    bool is_constant = true;
    for (size_t i = 0; i < n; i++) {
        /* Old programs write =(call) for a computed field. */
        if (rs_clips_is_word(&forms[i], "=") && i + 1 < n && rs_clips_is_list(&forms[i + 1]))
            continue;
        RsExpr *part = rs_clips_compile(scope, &forms[i]);
        if (part == NULL)
            return NULL;
        is_constant &= part->kind == RS_EXPR_CONSTANT;
        g_ptr_array_add(parts, part);
    }
    if (!is_constant)
        return rs_expr_special(scope->code, span, run_fields, RS_NONE, rs_clips_exprs(parts),
                               parts->len);
    g_autofree RsValue *values = g_new(RsValue, parts->len + 1);
    for (guint i = 0; i < parts->len; i++)
        values[i] = rs_clips_exprs(parts)[i]->value;
    return rs_expr_constant(scope->code, span,
                            rs_stored_vector(scope->clips->heap, values, parts->len));
}

/* Calls */

const RsBuiltin *rs_clips_find_builtin(const RsClips *clips, const char *name)
{
    const RsBuiltin *builtin = g_hash_table_lookup(clips->builtins, name);
    return builtin != NULL ? builtin : rs_clips_library_find(clips, name);
}

bool rs_clips_is_callable(const RsClips *clips, RsValue name)
{
    const char *text = rs_clips_text(name);
    return g_hash_table_contains(clips->forms, text) || rs_clips_find_builtin(clips, text) ||
           rs_clips_find(clips, RS_CLIPS_DEFFUNCTION, name);
}

const RsFunction *rs_clips_find_function(RsClips *clips, RsValue name)
{
    const RsClipsDeffunction *defined = rs_clips_find(clips, RS_CLIPS_DEFFUNCTION, name);
    if (defined != NULL)
        return rs_function(defined->global->value);
    const RsBuiltin *builtin = rs_clips_find_builtin(clips, rs_clips_text(name));
    return builtin != NULL ? rs_function_new_builtin(clips->heap, builtin) : NULL;
}

static const RsBuiltin *called_builtin(const RsClips *clips, const RsClipsForm *call)
{
    const char *head = rs_clips_head(call);
    if (head == NULL || rs_clips_find(clips, RS_CLIPS_DEFFUNCTION, call->items->token.value))
        return NULL;
    return rs_clips_find_builtin(clips, head);
}

RsClipsTypes rs_clips_call_types(const RsClips *clips, const RsClipsForm *call)
{
    const RsBuiltin *builtin = called_builtin(clips, call);
    return builtin != NULL ? rs_clips_library_gives(builtin) : RS_CLIPS_TYPE_ANY;
}

RsClipsTypes rs_clips_form_types(const RsClipsScope *scope, const RsClipsForm *form)
{
    if (form->token.kind == RS_CLIPS_CONSTANT)
        return rs_clips_type_of(form->token.value);
    if (!rs_clips_is_variable(form))
        return rs_clips_call_types(scope->clips, form);
    const RsClipsLocal *local = rs_clips_find_local(scope, form->token.value);
    return local != NULL ? local->types : RS_CLIPS_TYPE_ANY;
}

static RsClipsTypes parameter_types(const RsClips *clips, const RsBuiltin *builtin, size_t position,
                                    const char **wording)
{
    if (strcmp(builtin->name, "retract") != 0)
        return rs_clips_library_takes(clips, builtin, position, wording);
    *wording = N_("fact-address, integer, or symbol");
    return RS_CLIPS_TYPE_FACT_ADDRESS | RS_CLIPS_TYPE_INTEGER | RS_CLIPS_TYPE_SYMBOL;
}

RsClipsTypes rs_clips_argument_types(const RsClips *clips, const RsClipsForm *call, size_t position)
{
    const char *wording;
    const RsBuiltin *builtin = called_builtin(clips, call);
    return builtin != NULL ? parameter_types(clips, builtin, position, &wording)
                           : RS_CLIPS_TYPE_ANY;
}

static bool check_argument_types(RsClipsScope *scope, const RsBuiltin *builtin,
                                 const RsClipsForm *call)
{
    for (uint32_t i = 1; i < call->n; i++) {
        const RsClipsForm *argument = &call->items[i];
        const char *wording;
        if (parameter_types(scope->clips, builtin, i, &wording) &
            rs_clips_form_types(scope, argument))
            continue;
        if (rs_clips_is_variable(argument))
            return rs_clips_reject(scope->clips, argument,
                                   _("function '%s' expects argument #%u to be of type %s, which "
                                     "the way ?%s is bound rules out"),
                                   builtin->name, i, _(wording),
                                   rs_clips_text(argument->token.value));
        scope->clips->machine->span = argument->token.span;
        return rs_clips_wrong_type(scope->clips->machine, builtin->name, i, wording);
    }
    return true;
}

static bool is_expanded(const RsClips *clips, const RsClipsForm *argument)
{
    RsClipsTokenKind kind = argument->token.kind;
    if (kind == RS_CLIPS_MULTI_VARIABLE || kind == RS_CLIPS_MULTI_GLOBAL)
        return clips->settings[RS_CLIPS_SEQUENCE_EXPANSION];
    return argument->n == 2 && rs_clips_head_is(argument, "expand$");
}

/* The callee is the last operand. */
static RsValue run_expanding_call(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue *first = push_fields(self->operands, self->n_operands, self->data, machine, frame);
    if (first == NULL)
        return RS_NONE;
    size_t n = machine->top - first - 1;
    machine->span = self->span;
    RsValue result = rs_call(machine, rs_function(first[n]), first, n);
    machine->top = first;
    return result;
}

static RsExpr *compile_expanding_call(RsClipsScope *scope, const RsClipsForm *call, RsExpr *callee)
{
    bool *marked = rs_code_alloc(scope->code, call->n);
    g_autofree RsExpr **operands = g_new(RsExpr *, call->n);
    for (uint32_t i = 1; i < call->n; i++) {
        const RsClipsForm *argument = &call->items[i];
        marked[i - 1] = is_expanded(scope->clips, argument);
        if (marked[i - 1] && rs_clips_is_list(argument))
            argument = &argument->items[1];
        if ((operands[i - 1] = rs_clips_compile(scope, argument)) == NULL)
            return NULL;
    }
    operands[call->n - 1] = callee;
    RsExpr *expr = rs_expr_special(scope->code, call->token.span, run_expanding_call, RS_NONE,
                                   operands, call->n);
    expr->data = marked;
    return expr;
}

static bool expands(const RsClips *clips, const RsClipsForm *call)
{
    for (uint32_t i = 1; i < call->n; i++) {
        if (is_expanded(clips, &call->items[i]))
            return true;
    }
    return false;
}

static RsExpr *compile_deffunction_call(RsClipsScope *scope, const RsClipsForm *call,
                                        const RsClipsDeffunction *function)
{
    RsSpan span = call->token.span;
    RsExpr *callee = rs_expr_global(scope->code, span, function->global);
    if (expands(scope->clips, call))
        return compile_expanding_call(scope, call, callee);
    g_autoptr(GPtrArray) args = rs_clips_compile_each(scope, call->items + 1, call->n - 1);
    if (args == NULL || !rs_check_arity(scope->clips->machine, span, rs_clips_head(call),
                                        function->min_args, function->max_args, args->len))
        return NULL;
    return rs_expr_call(scope->code, span, callee, rs_clips_exprs(args), args->len);
}

static RsExpr *compile_builtin_call(RsClipsScope *scope, const RsClipsForm *call,
                                    const RsBuiltin *builtin)
{
    RsClips *clips = scope->clips;
    RsSpan span = call->token.span;
    if (expands(clips, call)) {
        RsValue function = rs_value(rs_function_new_builtin(clips->heap, builtin));
        return compile_expanding_call(scope, call, rs_expr_constant(scope->code, span, function));
    }
    g_autoptr(GPtrArray) args = rs_clips_compile_each(scope, call->items + 1, call->n - 1);
    if (args == NULL)
        return NULL;
    RsExpr *expr = rs_clips_library_call(scope->code, clips->machine, span, builtin,
                                         rs_clips_exprs(args), args->len);
    return expr != NULL && check_argument_types(scope, builtin, call) ? expr : NULL;
}

static RsExpr *reject_call(RsClips *clips, const RsClipsForm *name)
{
    const char *text = rs_clips_text(name->token.value);
    if (!rs_clips_check_supported(clips, name))
        return NULL;
    if (rs_clips_is_construct_name(text))
        return rs_clips_reject(
            clips, name, _("a %s cannot begin inside another form; is a ) missing before it?"),
            text);
    return rs_clips_reject(clips, name, _("the function '%s' is not defined"), text);
}

static RsExpr *compile_call(RsClipsScope *scope, const RsClipsForm *call)
{
    RsClips *clips = scope->clips;
    const char *name = rs_clips_head(call);
    if (name == NULL)
        return rs_clips_reject(clips, call->n > 0 ? call->items : call,
                               _("a function's name must follow the parenthesis"));

    RsClipsDeffunction *defined =
        rs_clips_find(clips, RS_CLIPS_DEFFUNCTION, call->items->token.value);
    if (defined != NULL)
        return compile_deffunction_call(scope, call, rs_clips_use(scope->owner, defined));
    const RsClipsSpecialForm *special = g_hash_table_lookup(clips->forms, name);
    const RsBuiltin *builtin = rs_clips_find_builtin(clips, name);
    if (special != NULL && !(builtin != NULL && expands(clips, call))) {
        if (!rs_check_arity(clips->machine, call->token.span, name, special->min_args,
                            special->max_args, call->n - 1))
            return NULL;
        return special->compile(scope, call, special->variant);
    }
    return builtin != NULL ? compile_builtin_call(scope, call, builtin)
                           : reject_call(clips, call->items);
}

RsExpr *rs_clips_compile(RsClipsScope *scope, const RsClipsForm *form)
{
    const RsClipsToken *token = &form->token;
    if (rs_clips_is_list(form))
        return rs_check_depth(scope->clips->machine) ? compile_call(scope, form) : NULL;
    if (token->kind == RS_CLIPS_CONSTANT)
        return rs_expr_constant(scope->code, token->span, token->value);
    if (rs_clips_is_variable(form))
        return compile_variable(scope, form, token->value);
    if (token->kind == RS_CLIPS_GLOBAL || token->kind == RS_CLIPS_MULTI_GLOBAL) {
        const RsClipsGlobal *global = rs_clips_need_global(scope, form);
        return global != NULL ? rs_expr_global(scope->code, token->span, global->global) : NULL;
    }
    return rs_clips_reject(scope->clips, form, _("expected a constant, a variable or a call"));
}

GPtrArray *rs_clips_compile_each(RsClipsScope *scope, const RsClipsForm *forms, size_t n)
{
    g_autoptr(GPtrArray) exprs = g_ptr_array_sized_new(n + 1);
    for (size_t i = 0; i < n; i++) {
        RsExpr *expr = rs_clips_compile(scope, &forms[i]);
        if (expr == NULL)
            return NULL;
        g_ptr_array_add(exprs, expr);
    }
    return g_steal_pointer(&exprs);
}

/* After a `bind` that stands in the sequence itself, the rest of it may read without a check. */
RsExpr *rs_clips_compile_actions(RsClipsScope *scope, RsSpan span, const RsClipsForm *forms,
                                 size_t n)
{
    g_autoptr(GPtrArray) steps = g_ptr_array_sized_new(n + 1);
    g_autoptr(GArray) set_here = g_array_new(FALSE, FALSE, sizeof(RsValue));
    for (size_t i = 0; i < n; i++) {
        RsExpr *step = rs_clips_compile(scope, &forms[i]);
        if (step == NULL)
            return NULL;
        g_ptr_array_add(steps, step);
        RsValue name = bound_by(&forms[i]);
        RsClipsLocal *local = name != RS_NONE ? rs_clips_find_local(scope, name) : NULL;
        if (local != NULL && !local->is_set) {
            local->is_set = true;
            g_array_append_val(set_here, name);
        }
    }
    for (guint i = 0; i < set_here->len; i++)
        rs_clips_find_local(scope, g_array_index(set_here, RsValue, i))->is_set = false;
    return rs_expr_sequence(scope->code, span, rs_clips_exprs(steps), steps->len);
}

RsValue rs_clips_evaluate(RsClips *clips, const RsClipsForm *form)
{
    g_auto(RsClipsScope) scope = rs_clips_scope(clips, NULL);
    scope.can_return = true;
    RsExpr *body = rs_clips_compile(&scope, form);
    if (scope.returns)
        body = rs_expr_catch(scope.code, form->token.span, RS_UNWIND_RETURN, body);
    const RsFunction *function = rs_clips_finish(&scope, 0, body);
    return function != NULL ? rs_call(clips->machine, function, NULL, 0) : RS_NONE;
}
