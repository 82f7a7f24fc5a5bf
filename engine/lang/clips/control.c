/* The forms that decide what runs. */
#include "config.h"

#include "lang/clips/control.h"

#include "term/compare.h"

#include <glib/gi18n-lib.h>

static RsExpr *false_expr(RsClipsScope *scope, RsSpan span)
{
    return rs_expr_constant(scope->code, span, scope->clips->machine->false_value);
}

static RsExpr *compile_rest(RsClipsScope *scope, const RsClipsForm *form, uint32_t first)
{
    return rs_clips_compile_actions(scope, form->token.span, form->items + first, form->n - first);
}

static RsExpr *compile_progn(RsClipsScope *scope, const RsClipsForm *form, int variant)
{
    return compile_rest(scope, form, 1);
}

static RsExpr *compile_connective(RsClipsScope *scope, const RsClipsForm *form, int is_and)
{
    g_autoptr(GPtrArray) args = rs_clips_compile_each(scope, form->items + 1, form->n - 1);
    if (args == NULL)
        return NULL;
    return (is_and ? rs_expr_and : rs_expr_or)(scope->code, form->token.span, rs_clips_exprs(args),
                                               args->len, true);
}

/* 6.30 takes a test that fails with an error for false, and so complains of each test in a chain of
 * `else (if` before it stops. */
static RsValue run_chained_if(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue test = rs_eval(self->operands[0], machine, frame);
    if (G_LIKELY(test != RS_NONE))
        return rs_eval(self->operands[test != machine->false_value ? 1 : 2], machine, frame);
    if (machine->unwind != RS_UNWIND_ERROR || machine->error->code != RS_EVAL_ERROR_TYPE)
        return RS_NONE;

    RsSpan span;
    g_autoptr(GError) first = rs_machine_take_error(machine, &span);
    for (const RsExpr *link = self->operands[2]; link->run == run_chained_if;
         link = link->operands[2]) {
        test = rs_eval(link->operands[0], machine, frame);
        if (test == RS_NONE && machine->unwind != RS_UNWIND_ERROR)
            return RS_NONE;
        if (test == RS_NONE)
            rs_machine_resume(machine);
        else if (test != machine->false_value)
            break;
    }
    return rs_fail_with(machine, span, g_steal_pointer(&first));
}

static RsExpr *compile_if(RsClipsScope *scope, const RsClipsForm *form, int variant)
{
    RsSpan span = form->token.span;
    RsExpr *test = rs_clips_compile(scope, &form->items[1]);
    if (test == NULL)
        return NULL;
    if (!rs_clips_is_word(&form->items[2], "then"))
        return rs_clips_reject(scope->clips, &form->items[2],
                               _("'then' must follow the test of an if"));
    uint32_t end = 3;
    while (end < form->n && !rs_clips_is_word(&form->items[end], "else"))
        end++;
    RsExpr *then = rs_clips_compile_actions(scope, span, form->items + 3, end - 3);
    if (then == NULL)
        return NULL;
    RsExpr *otherwise = compile_rest(scope, form, MIN(end + 1, form->n));
    if (!scope->clips->is_6_30)
        return rs_expr_if(scope->code, span, test, then, otherwise);
    return rs_expr_special(scope->code, span, run_chained_if, RS_NONE,
                           (RsExpr *[]){test, then, otherwise}, 3);
}

/* Operands: the subject, then a value and actions for each case, then the default. */
static RsValue run_switch(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue subject = rs_eval(self->operands[0], machine, frame);
    if (subject == RS_NONE)
        return RS_NONE;
    uint32_t i = 1;
    for (; i + 1 < self->n_operands; i += 2) {
        RsValue value = rs_eval(self->operands[i], machine, frame);
        if (value == RS_NONE)
            return RS_NONE;
        if (value == subject ||
            (rs_is_object_of(value, RS_KIND_VECTOR) && rs_equal(value, subject)))
            return rs_eval(self->operands[i + 1], machine, frame);
    }
    return rs_eval(self->operands[i], machine, frame);
}

static bool add_case(RsClipsScope *scope, const RsClipsForm *clause, GPtrArray *operands)
{
    if (!rs_clips_head_is(clause, "case") || clause->n < 3 ||
        !rs_clips_is_word(&clause->items[2], "then"))
        return rs_clips_reject(scope->clips, clause,
                               _("expected (case VALUE then ...), or last of all (default ...)"));
    RsExpr *value = rs_clips_compile(scope, &clause->items[1]);
    for (guint i = 1; value != NULL && i < operands->len; i += 2) {
        if (rs_expr_equal(value, rs_clips_exprs(operands)[i]))
            return rs_clips_reject(scope->clips, &clause->items[1],
                                   _("the switch already has this case"));
    }
    RsExpr *actions = value != NULL ? compile_rest(scope, clause, 3) : NULL;
    g_ptr_array_add(operands, value);
    g_ptr_array_add(operands, actions);
    return actions != NULL;
}

static RsExpr *compile_switch(RsClipsScope *scope, const RsClipsForm *form, int variant)
{
    g_autoptr(GPtrArray) operands = rs_clips_compile_each(scope, form->items + 1, 1);
    const RsClipsForm *last = &form->items[form->n - 1];
    bool has_default = form->n > 2 && rs_clips_head_is(last, "default");
    if (operands == NULL)
        return NULL;
    for (uint32_t i = 2; i < form->n - has_default; i++) {
        if (!add_case(scope, &form->items[i], operands))
            return NULL;
    }
    g_ptr_array_add(operands, has_default ? compile_rest(scope, last, 1)
                                          : false_expr(scope, form->token.span));
    return rs_expr_special(scope->code, form->token.span, run_switch, RS_NONE,
                           rs_clips_exprs(operands), operands->len);
}

/* Loops */

RsExpr *rs_clips_compile_loop_body(RsClipsScope *scope, const RsClipsForm *form, uint32_t first)
{
    bool could_break = scope->can_break;
    scope->can_break = true;
    first += first < form->n && rs_clips_is_word(&form->items[first], "do");
    RsExpr *body = compile_rest(scope, form, first);
    scope->can_break = could_break;
    return body;
}

RsValue rs_clips_end_loop(RsMachine *machine, RsValue result)
{
    if (machine->unwind == RS_UNWIND_NONE)
        return result;
    if (machine->unwind != RS_UNWIND_BREAK)
        return RS_NONE;
    rs_machine_resume(machine);
    return machine->false_value;
}

/* Of `loop-for-count`, and of `while` in 6.30, which need either `do` or a call to begin it. */
static RsExpr *compile_counted_body(RsClipsScope *scope, const RsClipsForm *form)
{
    if (form->n < 3 ||
        !(rs_clips_is_list(&form->items[2]) || rs_clips_is_word(&form->items[2], "do")))
        return rs_clips_reject(scope->clips, &form->items[MIN(2, form->n - 1)],
                               _("expected do, or the loop's first action"));
    return rs_clips_compile_loop_body(scope, form, 2);
}

static RsExpr *compile_while(RsClipsScope *scope, const RsClipsForm *form, int variant)
{
    RsExpr *test = rs_clips_compile(scope, &form->items[1]);
    if (test == NULL)
        return NULL;
    return rs_expr_while(scope->code, form->token.span, test,
                         scope->clips->is_6_30 ? compile_counted_body(scope, form)
                                               : rs_clips_compile_loop_body(scope, form, 2));
}

static bool evaluate_bound(const RsExpr *expr, RsMachine *machine, RsValue *frame, size_t position,
                           int64_t *bound)
{
    RsValue value = rs_eval(expr, machine, frame);
    if (value == RS_NONE)
        return false;
    if (rs_kind(value) == RS_KIND_INTEGER) {
        *bound = rs_integer_value(value);
        return true;
    }
    if (rs_kind(value) == RS_KIND_FLOAT && rs_clips(machine)->is_6_30) {
        *bound = (int64_t)CLAMP(rs_float_value(value), -0x1p62, 0x1p62);
        return true;
    }
    machine->span = expr->span;
    return rs_clips_wrong_type(machine, "loop-for-count", position, N_("integer"));
}

static RsValue run_count(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    int64_t count = 0;
    int64_t last = 0;
    if (!evaluate_bound(self->operands[0], machine, frame, 1, &count) ||
        !evaluate_bound(self->operands[1], machine, frame, 2, &last))
        return RS_NONE;
    RsHeapScope outer = rs_heap_enter(machine->heap);
    for (; count <= last; count++) {
        frame[self->slot] = rs_integer(machine->heap, count);
        if (!rs_clips_take_turn(self, self->operands[2], machine, frame, NULL) || count == last)
            break;
    }
    rs_heap_leave(machine->heap, outer);
    return rs_clips_end_loop(machine, machine->false_value);
}

static RsExpr *compile_bound(RsClipsScope *scope, const RsClipsForm *bound)
{
    if (bound->token.kind == RS_CLIPS_CONSTANT && !rs_clips_is_constant(bound, RS_KIND_INTEGER))
        return rs_clips_reject(scope->clips, bound, _("loop-for-count needs an integer here"));
    return rs_clips_compile(scope, bound);
}

static RsExpr *compile_count(RsClipsScope *scope, const RsClipsForm *form, int variant)
{
    const RsClipsForm *range = &form->items[1];
    bool has_variable = range->n > 0 && range->items->token.kind == RS_CLIPS_VARIABLE;
    if (has_variable && range->n != 2 && range->n != 3)
        return rs_clips_reject(scope->clips, range,
                               _("expected (?variable LAST) or (?variable FIRST LAST)"));

    RsExpr *operands[3];
    operands[0] = has_variable && range->n == 3
                      ? compile_bound(scope, &range->items[1])
                      : rs_expr_constant(scope->code, range->token.span, rs_fixnum(1));
    if (operands[0] == NULL)
        return NULL;
    operands[1] = compile_bound(scope, has_variable ? &range->items[range->n - 1] : range);
    if (operands[1] == NULL)
        return NULL;

    guint n_outer = scope->locals->len;
    uint32_t slot =
        rs_clips_declare_counter(scope, has_variable ? range->items->token.value : RS_NONE);
    operands[2] = compile_counted_body(scope, form);
    g_array_set_size(scope->locals, n_outer);
    RsExpr *loop = rs_expr_special(scope->code, form->token.span, run_count, RS_NONE, operands, 3);
    if (loop != NULL)
        loop->slot = slot;
    return loop;
}

/* Its three slots hold the field, its index, and the last value of the body. */
static RsValue run_each(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue *slots = frame + self->slot;
    RsValue fields = rs_eval(self->operands[0], machine, frame);
    if (fields == RS_NONE)
        return RS_NONE;
    if (!rs_is_object_of(fields, RS_KIND_VECTOR)) {
        machine->span = self->operands[0]->span;
        return rs_clips_wrong_type(machine, rs_clips_text(self->value), 1, N_("multifield"));
    }
    slots[2] = machine->false_value;
    RsHeapScope outer = rs_heap_enter(machine->heap);
    for (uint32_t i = 0; i < rs_vector(fields)->length; i++) {
        slots[0] = rs_vector(fields)->items[i];
        slots[1] = rs_fixnum(i + 1);
        if (!rs_clips_take_turn(self, self->operands[1], machine, frame, &slots[2]))
            break;
    }
    rs_heap_leave(machine->heap, outer);
    return rs_clips_end_loop(machine, slots[2]);
}

static RsExpr *compile_each(RsClipsScope *scope, const RsClipsForm *form, int is_foreach)
{
    /* (foreach ?x FIELDS ...), (progn$ (?x FIELDS) ...) or (progn$ FIELDS ...) */
    const RsClipsForm *header = &form->items[1];
    bool is_pair = header->n == 2 && header->items->token.kind == RS_CLIPS_VARIABLE;
    const RsClipsForm *variable = is_foreach ? header : is_pair ? header->items : NULL;
    if (variable != NULL && variable->token.kind != RS_CLIPS_VARIABLE)
        return rs_clips_reject(scope->clips, variable, _("expected the loop's variable"));
    RsExpr *operands[2] = {rs_clips_compile(scope, variable != NULL ? variable + 1 : header)};
    if (operands[0] == NULL)
        return NULL;

    guint n_outer = scope->locals->len;
    RsValue name = variable != NULL ? variable->token.value : RS_NONE;
    g_autofree char *index =
        name != RS_NONE ? g_strconcat(rs_clips_text(name), "-index", NULL) : NULL;
    uint32_t slot = rs_clips_declare_counter(scope, name);
    rs_clips_declare_counter(scope,
                             index != NULL ? rs_symbol(scope->clips->heap, index, -1) : RS_NONE);
    rs_clips_declare_counter(scope, RS_NONE);
    operands[1] = rs_clips_compile_loop_body(scope, form, is_foreach ? 3 : 2);
    g_array_set_size(scope->locals, n_outer);
    RsExpr *loop = rs_expr_special(scope->code, form->token.span, run_each,
                                   form->items->token.value, operands, 2);
    if (loop != NULL)
        loop->slot = slot;
    return loop;
}

static RsExpr *compile_break(RsClipsScope *scope, const RsClipsForm *form, int variant)
{
    if (!scope->can_break)
        return rs_clips_reject(scope->clips, form, _("break can only be used inside a loop"));
    return rs_expr_unwind(scope->code, form->token.span, RS_UNWIND_BREAK,
                          false_expr(scope, form->token.span));
}

static RsExpr *compile_return(RsClipsScope *scope, const RsClipsForm *form, int variant)
{
    RsSpan span = form->token.span;
    if (!scope->can_return)
        return rs_clips_reject(
            scope->clips, form,
            _("return can only be used among the actions of a rule or function"));
    scope->returns = true;
    return rs_expr_unwind(scope->code, span, RS_UNWIND_RETURN,
                          form->n > 1 ? rs_clips_compile(scope, &form->items[1])
                                      : rs_expr_constant(scope->code, span, RS_VOID));
}

static RsExpr *compile_expand(RsClipsScope *scope, const RsClipsForm *form, int variant)
{
    return rs_clips_reject(scope->clips, form,
                           _("expand$ can only be an argument of an ordinary function"));
}

const RsClipsSpecialForm rs_clips_control_forms[] = {
    {"and", 2, RS_MANY, compile_connective, true},
    {"or", 2, RS_MANY, compile_connective, false},
    {"progn", 0, RS_MANY, compile_progn},
    {"if", 2, RS_MANY, compile_if},
    {"switch", 1, RS_MANY, compile_switch},
    {"while", 1, RS_MANY, compile_while},
    {"loop-for-count", 1, RS_MANY, compile_count},
    {"foreach", 2, RS_MANY, compile_each, true},
    {"progn$", 1, RS_MANY, compile_each, false},
    {"break", 0, 0, compile_break},
    {"return", 0, 1, compile_return},
    {"expand$", 1, 1, compile_expand},
    {NULL},
};
