#include "config.h"

#include "lang/clips/assertions.h"

#include "infer/facts.h"
#include "lang/clips/commands/commands.h"
#include "lang/clips/constraints.h"
#include "lang/clips/definitions.h"
#include "lang/clips/functions/library.h"
#include "lang/clips/watch.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>
#include <string.h>

RsClipsTemplate *rs_clips_need_template(RsClips *clips, const RsClipsForm *form)
{
    if (form->n == 0)
        return rs_clips_reject(clips, form, _("expected a fact or pattern, such as (color red)"));
    if (!rs_clips_check_relation_name(clips, form->items))
        return NULL;
    RsValue name = form->items->token.value;
    if (strstr(rs_clips_text(name), "::") != NULL)
        return rs_clips_reject(clips, form->items,
                               _("a relation cannot be named with its module; import it instead"));
    if (rs_clips_find(clips, RS_CLIPS_DEFTEMPLATE, name) == NULL &&
        !rs_clips_check_unambiguous(clips, form->items, RS_CLIPS_DEFTEMPLATE, name))
        return NULL;
    return rs_clips_intern_template(clips, name);
}

static bool check_slot_form(RsClips *clips, const RsClipsForm *items, uint32_t index)
{
    const char *name = rs_clips_head(&items[index]);
    if (name == NULL)
        return rs_clips_reject(clips, &items[index], _("expected (SLOT VALUE ...)"));
    for (uint32_t i = 0; i < index; i++) {
        if (items[i].items->token.value == items[index].items->token.value)
            return rs_clips_reject(clips, items[index].items, _("the slot '%s' is given twice"),
                                   name);
    }
    return true;
}

int rs_clips_need_slot_form(RsClips *clips, const RsClipsTemplate *template,
                            const RsClipsForm *items, uint32_t index)
{
    if (!check_slot_form(clips, items, index))
        return -1;
    const RsClipsForm *name = items[index].items;
    int slot = rs_clips_slot_index(template, name->token.value);
    if (slot < 0)
        rs_clips_reject(clips, name, _("deftemplate %s has no slot '%s'"),
                        rs_clips_text(template->construct.name), rs_clips_text(name->token.value));
    return slot;
}

/* Changing the fact base */

static RsValue refuse_during_match(RsMachine *machine)
{
    return rs_fail(machine, RS_EVAL_ERROR_PROGRAM,
                   _("facts cannot be changed from inside the conditions of a rule"));
}

/* Under dynamic checking CLIPS keeps the fact, and then stops. */
static bool check_fact(RsClips *clips, const RsFact *fact)
{
    static const char *const messages[] = {
        [RS_CLIPS_WRONG_TYPE] =
            N_("the value in f-%" PRIu64 " does not match the allowed types for slot '%s'"),
        [RS_CLIPS_NOT_LISTED] =
            N_("the value in f-%" PRIu64 " does not match the allowed values for slot '%s'"),
        [RS_CLIPS_OUT_OF_RANGE] =
            N_("the value in f-%" PRIu64 " does not fall in the allowed range for slot '%s'"),
        [RS_CLIPS_WRONG_LENGTH] =
            N_("the value in f-%" PRIu64
               " does not satisfy the cardinality restrictions for slot '%s'"),
    };
    const RsClipsTemplate *template = rs_clips_template_of(fact);
    for (uint32_t i = 0; i < template->n_slots; i++) {
        RsClipsViolation violation = rs_clips_slot_violation(&template->slots[i], fact->fields[i]);
        if (violation != RS_CLIPS_NO_VIOLATION)
            return rs_fail(clips->machine, RS_EVAL_ERROR_TYPE, _(messages[violation]), fact->number,
                           rs_clips_text(template->slots[i].name));
    }
    return true;
}

static inline RsValue outcome(RsClips *clips, RsAdded added, const RsFact *fact)
{
    if (G_LIKELY(added == RS_ADDED_NEW))
        return !clips->settings[RS_CLIPS_DYNAMIC_CHECKING] || check_fact(clips, fact)
                   ? rs_value(fact)
                   : RS_NONE;
    if (added == RS_ADDED_FAILED)
        return RS_NONE;
    return added == RS_ADDED_DUPLICATE && !clips->is_6_30 ? rs_value(fact)
                                                          : clips->machine->false_value;
}

RsValue rs_clips_assert(RsClips *clips, const RsClipsTemplate *template, const RsValue *fields)
{
    if (G_UNLIKELY(clips->engine->network->busy))
        return refuse_during_match(clips->machine);
    RsStatement statement = {template->relation, fields, template->n_slots};
    RsFact *fact = NULL;
    RsAdded added = rs_facts_add(clips->engine, &statement, RS_TRUTH_TRUE,
                                 clips->settings[RS_CLIPS_FACT_DUPLICATION], &fact);
    return outcome(clips, added, fact);
}

/* Makes a value that is not a plain field fit its slot. RS_NONE when unwinding. */
static RsValue fit_slowly(RsMachine *machine, const RsClipsTemplate *template, uint32_t index,
                          RsValue value, RsSpan span)
{
    const RsClipsSlot *slot = &template->slots[index];
    bool is_vector = rs_is_object_of(value, RS_KIND_VECTOR);
    if (value == RS_NONE) {
        rs_clips(machine)->failed_in_change = machine->unwind == RS_UNWIND_ERROR;
        return RS_NONE;
    }
    if (slot->is_multislot && is_vector)
        return rs_stored_vector(machine->heap, rs_vector(value)->items, rs_vector(value)->length);
    if (slot->is_multislot)
        return rs_stored_vector(machine->heap, &value, value != RS_VOID);
    if (!is_vector)
        return rs_clips(machine)->nil;
    rs_clips_echo(rs_clips(machine),
                  "\n[TMPLTFUN2] Attempted to assert a multifield value \ninto the single field "
                  "slot %s of deftemplate %s.\n",
                  rs_clips_text(slot->name), rs_clips_text(template->construct.name));
    return rs_fail_at(machine, span, RS_EVAL_ERROR_TYPE,
                      _("the slot '%s' of deftemplate %s holds one field, not a multifield"),
                      rs_clips_text(slot->name), rs_clips_text(template->construct.name));
}

static inline RsValue evaluate_slot(const RsExpr *expr, const RsClipsTemplate *template,
                                    uint32_t index, RsMachine *machine, RsValue *frame)
{
    RsValue value = rs_eval(expr, machine, frame);
    bool is_vector = rs_is_object_of(value, RS_KIND_VECTOR);
    if (G_LIKELY(template->slots[index].is_multislot
                     ? is_vector && rs_is_stored_ground(value)
                     : !is_vector && value != RS_VOID && value != RS_NONE))
        return value;
    return fit_slowly(machine, template, index, value, expr->span);
}

/* When a field of an ordered fact fails, CLIPS asserts the fact with no fields before it stops. */
static RsValue assert_remains(RsMachine *machine, const RsClipsTemplate *template)
{
    if (!rs_clips_is_implied(template) || machine->unwind != RS_UNWIND_ERROR ||
        machine->error->code == RS_EVAL_ERROR_LIMIT || rs_clips(machine)->engine->network->busy)
        return RS_NONE;
    RsSpan span;
    g_autoptr(GError) error = rs_machine_take_error(machine, &span);
    if (rs_clips_assert(rs_clips(machine), template, &template->slots->default_value) == RS_NONE)
        return RS_NONE;
    return rs_fail_with(machine, span, g_steal_pointer(&error));
}

/* It has an operand for each slot. */
static RsValue run_assert(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    const RsClipsTemplate *template = self->data;
    RsValue *fields = rs_push(machine, self->n_operands);
    if (G_UNLIKELY(fields == NULL))
        return RS_NONE;
    uint32_t i = 0;
    while (i < self->n_operands &&
           (fields[i] = evaluate_slot(self->operands[i], template, i, machine, frame)) != RS_NONE)
        i++;
    machine->span = self->span;
    RsValue result = i == self->n_operands ? rs_clips_assert(rs_clips(machine), template, fields)
                                           : assert_remains(machine, template);
    machine->top = fields;
    return result;
}

/* CLIPS asks nothing of a variable that fills a slot, whatever is known of it; nor does 6.30 of a
 * function that gives an integer. */
static RsClipsTypes slot_value_types(const RsClipsScope *scope, const RsClipsForm *value)
{
    if (rs_clips_is_variable(value))
        return RS_CLIPS_TYPE_ANY;
    RsClipsTypes types = rs_clips_form_types(scope, value);
    bool is_unchecked =
        scope->clips->is_6_30 && rs_clips_is_list(value) && types == RS_CLIPS_TYPE_INTEGER;
    return is_unchecked ? RS_CLIPS_TYPE_FIELD : types;
}

static bool check_slot_values(RsClipsScope *scope, const RsClipsSlot *slot, const RsClipsForm *form)
{
    RsClips *clips = scope->clips;
    RsClipsTypes wanted = slot->constraint.types | RS_CLIPS_TYPE_MULTIFIELD | RS_CLIPS_TYPE_VOID;
    int64_t n_single = 0;
    bool is_open = false;
    for (uint32_t i = 1; i < form->n; i++) {
        const RsClipsForm *value = &form->items[i];
        RsClipsTypes types = slot_value_types(scope, value);
        if (rs_clips_is_word(value, "="))
            continue;
        if (value->token.kind == RS_CLIPS_CONSTANT && !rs_clips_check_literal(clips, slot, value))
            return false;
        if (!(types & wanted) && clips->settings[RS_CLIPS_STATIC_CHECKING])
            return rs_clips_reject(clips, value,
                                   _("this cannot be of a type that slot '%s' allows"),
                                   rs_clips_text(slot->name));
        is_open |= (types & RS_CLIPS_TYPE_MULTIFIELD) != 0;
        n_single += !(types & RS_CLIPS_TYPE_MULTIFIELD);
    }
    if (slot->is_multislot && clips->settings[RS_CLIPS_STATIC_CHECKING] &&
        (n_single > slot->constraint.max_items ||
         (!is_open && n_single < slot->constraint.min_items)))
        return rs_clips_reject(clips, form, _("this does not satisfy the cardinality of slot '%s'"),
                               rs_clips_text(slot->name));
    return true;
}

/* `slot` is NULL if the template will only be known when the code runs. */
static RsExpr *compile_slot(RsClipsScope *scope, const RsClipsSlot *slot, const RsClipsForm *form)
{
    const RsClipsForm *last = &form->items[form->n - 1];
    for (const RsClipsForm *item = form->items + 1; item <= last; item++) {
        if (rs_clips_is_word(item, "=") && (item == last || !rs_clips_is_list(item + 1)))
            return rs_clips_reject(scope->clips, item, _("in a fact, a call must follow ="));
    }
    bool is_single =
        form->n == 2 || (form->n == 3 && rs_clips_is_word(last - 1, "=") && last->n > 0);
    bool may_be_field = is_single && last->token.kind != RS_CLIPS_MULTI_VARIABLE &&
                        slot_value_types(scope, last) != RS_CLIPS_TYPE_MULTIFIELD;
    if (slot != NULL && !slot->is_multislot && !may_be_field)
        return rs_clips_reject(scope->clips, form, _("the slot '%s' holds exactly one field"),
                               rs_clips_text(slot->name));
    bool is_literal = last->token.kind == RS_CLIPS_CONSTANT;
    RsExpr *expr =
        is_single && !(is_literal && slot != NULL && slot->is_multislot)
            ? rs_clips_compile(scope, last)
            : rs_clips_compile_fields(scope, form->token.span, form->items + 1, form->n - 1);
    return expr != NULL && (slot == NULL || check_slot_values(scope, slot, form)) ? expr : NULL;
}

static RsExpr *compile_default(RsClipsScope *scope, const RsClipsSlot *slot,
                               const RsClipsForm *fact)
{
    RsSpan span = fact->token.span;
    if (slot->dynamic_default != NULL)
        return rs_expr_call(scope->code, span,
                            rs_expr_constant(scope->code, span, rs_value(slot->dynamic_default)),
                            NULL, 0);
    if (slot->default_value == RS_NONE)
        return rs_clips_reject(scope->clips, fact,
                               _("the slot '%s' needs a value, as its default is ?NONE"),
                               rs_clips_text(slot->name));
    return rs_expr_constant(scope->code, span, slot->default_value);
}

static bool compile_slots(RsClipsScope *scope, const RsClipsTemplate *template,
                          const RsClipsForm *form, RsExpr **operands)
{
    if (rs_clips_is_implied(template))
        return (operands[0] = compile_slot(scope, template->slots, form)) != NULL;
    for (uint32_t i = 1; i < form->n; i++) {
        int index = rs_clips_need_slot_form(scope->clips, template, form->items + 1, i - 1);
        if (index < 0 ||
            !(operands[index] = compile_slot(scope, &template->slots[index], &form->items[i])))
            return false;
    }
    for (uint32_t i = 0; i < template->n_slots; i++) {
        if (operands[i] == NULL &&
            !(operands[i] = compile_default(scope, &template->slots[i], form)))
            return false;
    }
    return true;
}

RsExpr *rs_clips_compile_fact(RsClipsScope *scope, const RsClipsForm *form)
{
    const RsClipsTemplate *template =
        rs_clips_use(scope->owner, rs_clips_need_template(scope->clips, form));
    if (template == NULL)
        return NULL;
    g_autofree RsExpr **operands = g_new0(RsExpr *, template->n_slots + 1);
    if (!compile_slots(scope, template, form, operands))
        return NULL;
    RsExpr *expr = rs_expr_special(scope->code, form->token.span, run_assert, RS_NONE, operands,
                                   template->n_slots);
    expr->data = template;
    return expr;
}

static RsExpr *compile_assert(RsClipsScope *scope, const RsClipsForm *form, int variant)
{
    g_autofree RsExpr **facts = g_new(RsExpr *, form->n);
    for (uint32_t i = 1; i < form->n; i++) {
        if ((facts[i - 1] = rs_clips_compile_fact(scope, &form->items[i])) == NULL)
            return NULL;
    }
    return rs_expr_sequence(scope->code, form->token.span, facts, form->n - 1);
}

RsValue rs_clips_assert_form(RsClips *clips, const RsClipsForm *form)
{
    g_auto(RsClipsScope) scope = rs_clips_scope(clips, NULL);
    RsExpr *body = rs_clips_compile_fact(&scope, form);
    const RsFunction *function = rs_clips_finish(&scope, 0, body);
    return function != NULL ? rs_call(clips->machine, function, NULL, 0) : RS_NONE;
}

/* modify and duplicate */

/* The operands are the fact, then a value for each change. */
typedef struct {
    const RsClipsTemplate *template; /* the last one met, for which the indexes hold */
    bool keeps_original;
    struct {
        RsValue name;
        uint32_t index;
    } slots[];
} Changes;

static bool resolve_changes(const RsExpr *self, RsMachine *machine, const RsClipsTemplate *template)
{
    Changes *changes = (Changes *)self->data;
    const char *name = rs_clips_text(template->construct.name);
    changes->template = NULL;
    for (uint32_t i = 0; i + 1 < self->n_operands; i++) {
        int index = rs_clips_slot_index(template, changes->slots[i].name);
        if (index < 0) {
            const char *slot = rs_clips_text(changes->slots[i].name);
            rs_clips_echo(
                rs_clips(machine),
                "\n[TMPLTDEF1] Invalid slot %s not defined in corresponding deftemplate %s.\n",
                slot, name);
            return rs_fail(machine, RS_EVAL_ERROR_PROGRAM, _("deftemplate %s has no slot '%s'"),
                           name, slot);
        }
        changes->slots[i].index = (uint32_t)index;
    }
    changes->template = template;
    return true;
}

static bool evaluate_changes(const RsExpr *self, RsMachine *machine, RsValue *frame,
                             const RsFact *fact, RsValue *fields)
{
    const Changes *changes = self->data;
    const RsClipsTemplate *template = rs_clips_template_of(fact);
    for (uint32_t i = 0; i < fact->n_fields; i++)
        fields[i] = fact->fields[i];
    for (uint32_t i = 1; i < self->n_operands; i++) {
        /* Checked each time, as a value's code may come back here with another template. */
        if (G_UNLIKELY(changes->template != template) && !resolve_changes(self, machine, template))
            return false;
        uint32_t index = changes->slots[i - 1].index;
        fields[index] = evaluate_slot(self->operands[i], template, index, machine, frame);
        if (fields[index] == RS_NONE)
            return false;
    }
    return true;
}

/* 6.30 retracts the fact and asserts another, where 6.4 changes it in place. */
static RsValue replace_fact(RsClips *clips, RsFact *fact, const RsValue *fields)
{
    RsEngine *engine = clips->engine;
    if (G_UNLIKELY(engine->network->busy))
        return refuse_during_match(clips->machine);
    if (clips->is_6_30 || !fact->live) {
        engine->modifying = fact->live;
        RsValue result = rs_facts_remove(engine, fact)
                             ? rs_clips_assert(clips, rs_clips_template_of(fact), fields)
                             : RS_NONE;
        engine->modifying = false;
        return result;
    }
    uint32_t same = 0;
    while (same < fact->n_fields && fields[same] == fact->fields[same])
        same++;
    if (same == fact->n_fields)
        return rs_value(fact);

    RsFact *result = NULL;
    if (G_UNLIKELY(clips->watch->listening))
        rs_clips_watch_modify(clips, fact, fields);
    RsAdded added =
        rs_facts_modify(engine, fact, fields, clips->settings[RS_CLIPS_FACT_DUPLICATION], &result);
    clips->watch->modified = NULL;
    return outcome(clips, added, result);
}

/* NULL, perhaps unwinding, if the value names no fact that can be changed. */
static RsFact *find_target(RsClips *clips, RsValue value, const char *function)
{
    RsFact *fact = rs_fact(value);
    if (fact == NULL && rs_kind(value) != RS_KIND_INTEGER) {
        rs_clips_wrong_type(clips->machine, function, 1, N_("fact-address or fact-index"));
        return NULL;
    }
    return fact != NULL && clips->is_6_30 ? fact : rs_clips_fact_argument(clips, value);
}

static RsValue run_change(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    const Changes *changes = self->data;
    RsClips *clips = rs_clips(machine);
    RsValue target = rs_eval(self->operands[0], machine, frame);
    if (target == RS_NONE)
        return RS_NONE;
    machine->span = self->span;
    RsFact *fact = rs_fact(target);
    if (G_UNLIKELY(fact == NULL || !fact->live))
        fact = find_target(clips, target, changes->keeps_original ? "duplicate" : "modify");
    if (G_UNLIKELY(fact == NULL || fact->relation->shape != RS_SHAPE_TEMPLATE)) {
        if (fact != NULL)
            rs_clips_warn(clips,
                          _("f-%" PRIu64 " is an ordered fact, so it has no slots to change"),
                          fact->number);
        return machine->unwind == RS_UNWIND_NONE ? machine->false_value : RS_NONE;
    }

    RsValue *fields = rs_push(machine, fact->n_fields);
    if (G_UNLIKELY(fields == NULL))
        return RS_NONE;
    RsValue result = RS_NONE;
    if (evaluate_changes(self, machine, frame, fact, fields)) {
        machine->span = self->span;
        result = changes->keeps_original
                     ? rs_clips_assert(clips, rs_clips_template_of(fact), fields)
                     : replace_fact(clips, fact, fields);
    }
    machine->top = fields;
    return result;
}

static RsExpr *compile_change(RsClipsScope *scope, const RsClipsForm *form, int keeps_original)
{
    const RsClipsForm *target = &form->items[1];
    const RsClipsForm *slots = target + 1;
    const RsClipsLocal *local =
        rs_clips_is_variable(target) ? rs_clips_find_local(scope, target->token.value) : NULL;
    const RsClipsTemplate *template = local != NULL ? local->template : NULL;
    if (template != NULL && rs_clips_is_implied(template))
        template = NULL;

    if (scope->clips->is_6_30 && rs_clips_is_list(target))
        return rs_clips_reject(scope->clips, target,
                               _("CLIPS 6.30 needs a variable or a fact's number here"));

    g_autoptr(GPtrArray) operands = rs_clips_compile_each(scope, target, 1);
    Changes *changes =
        rs_code_alloc(scope->code, sizeof *changes + form->n * sizeof *changes->slots);
    changes->keeps_original = keeps_original;
    if (operands == NULL)
        return NULL;
    for (uint32_t i = 0; i + 2 < form->n; i++) {
        int index =
            template != NULL ? rs_clips_need_slot_form(scope->clips, template, slots, i) : 0;
        if (index < 0 || !check_slot_form(scope->clips, slots, i))
            return NULL;
        RsExpr *value =
            compile_slot(scope, template != NULL ? &template->slots[index] : NULL, &slots[i]);
        if (value == NULL)
            return NULL;
        changes->slots[i].name = rs_code_keep(scope->code, slots[i].items->token.value);
        g_ptr_array_add(operands, value);
    }
    RsExpr *expr = rs_expr_special(scope->code, form->token.span, run_change, RS_NONE,
                                   rs_clips_exprs(operands), operands->len);
    expr->data = changes;
    return expr;
}

const RsClipsSpecialForm rs_clips_fact_forms[] = {
    {"assert", 1, RS_MANY, compile_assert},
    {"modify", 1, RS_MANY, compile_change, false},
    {"duplicate", 1, RS_MANY, compile_change, true},
    {NULL},
};

static bool retract_one(RsClips *clips, RsValue value, size_t position)
{
    RsEngine *engine = clips->engine;
    RsFact *fact = rs_fact(value);
    if (G_LIKELY(fact != NULL))
        return rs_facts_remove(engine, fact);
    if (rs_kind(value) == RS_KIND_INTEGER) {
        fact = rs_clips_fact_argument(clips, value);
        return fact == NULL || rs_facts_remove(engine, fact);
    }
    if (value != rs_symbol(clips->heap, "*", 1))
        return rs_clips_wrong_type(clips->machine, "retract", position + 1,
                                   N_("fact-address, fact-index, or the symbol *"));
    while (engine->facts.first != NULL) {
        if (!rs_facts_remove(engine, engine->facts.first))
            return false;
    }
    return true;
}

static RsValue retract(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    if (G_UNLIKELY(clips->engine->network->busy))
        return refuse_during_match(machine);
    for (size_t i = 0; i < n; i++) {
        if (!retract_one(clips, args[i], i + 1))
            return RS_NONE;
    }
    return RS_VOID;
}

static RsValue assert_string(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                             size_t n)
{
    g_auto(RsClipsForm) form = {0};
    const char *text = rs_clips_text_argument(machine, self, args, 0);
    if (text == NULL || !rs_clips_read_string(machine, text, &form))
        return RS_NONE;
    if (rs_clips_is_list(&form) && rs_clips_head(&form) == NULL)
        rs_clips_echo(rs_clips(machine), "\n[PRNTUTIL2] Syntax Error:  Check appropriate syntax "
                                         "for first field of a RHS pattern.\n");
    return rs_clips_assert_form(rs_clips(machine), &form);
}

const RsBuiltin rs_clips_fact_commands[] = {
    {"retract", 1, RS_MANY, retract},
    {"assert-string", 1, 1, assert_string},
    {"str-assert", 1, 1, assert_string},
    {NULL},
};
