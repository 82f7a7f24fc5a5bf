/* One pattern of a rule: its slots, their fields, and the constraints on each field. */
#include "lang/clips/assertions.h"
#include "lang/clips/conditions.h"
#include "lang/clips/constraints.h"

/* The forms of one slot, as they are being read. */
typedef struct {
    RsClipsLhs *lhs;
    const RsClipsSlot *slot;
    const RsClipsForm *whole;
    const RsClipsForm *next;
    const RsClipsForm *end;
    uint32_t *specificity;
    bool has_width; /* of the field being read */
} Fields;

static bool take(Fields *fields, RsClipsTokenKind kind)
{
    bool found = fields->next < fields->end && fields->next->token.kind == kind;
    fields->next += found;
    return found;
}

/* The first term that can only be a field, or only a multifield, settles which the element is. */
static bool check_width(Fields *fields, const RsClipsForm *term, RsElement *element,
                        bool is_segment)
{
    if (!fields->has_width)
        element->is_segment = is_segment;
    fields->has_width = true;
    if (element->is_segment != is_segment)
        return rs_clips_reject(fields->lhs->clips, term,
                               "one constraint cannot mix single fields and multifields");
    return true;
}

static bool parse_reference(Fields *fields, const RsClipsForm *term, RsConstraint *constraint)
{
    const RsClipsBinding *binding = rs_clips_find_binding(fields->lhs, term->token.value);
    if (binding == NULL || !binding->in_every_branch)
        return rs_clips_reject(fields->lhs->clips, term,
                               "the variable ?%s is used before it is bound",
                               rs_clips_text(term->token.value));
    constraint->kind = RS_CONSTRAINT_VARIABLE;
    constraint->variable = binding->id;
    return rs_clips_bind(fields->lhs, term) != NULL;
}

static bool parse_call(Fields *fields, const RsClipsForm *mark, RsElement *element,
                       RsConstraint *constraint)
{
    const RsClipsForm *call = fields->next;
    bool is_predicate = rs_clips_is_word(mark, ":");
    if (!take(fields, RS_CLIPS_OPEN))
        return rs_clips_reject(fields->lhs->clips, mark, "a call must follow %s in a pattern",
                               rs_clips_text(mark->token.value));
    constraint->kind = is_predicate ? RS_CONSTRAINT_PREDICATE : RS_CONSTRAINT_RETURN_VALUE;
    *fields->specificity += is_predicate ? rs_clips_test_specificity(call) : 1;
    RsClipsTypes types =
        is_predicate ? RS_CLIPS_TYPE_ANY : rs_clips_call_types(fields->lhs->clips, call);
    bool is_multifield = types == RS_CLIPS_TYPE_MULTIFIELD;
    if ((is_multifield || !(types & RS_CLIPS_TYPE_MULTIFIELD)) &&
        !check_width(fields, call, element, is_multifield))
        return false;
    return rs_clips_compile_rule_code(fields->lhs, call, 1, false, &constraint->code);
}

static bool parse_constraint(Fields *fields, RsElement *element, RsConstraint *constraint)
{
    RsClipsLhs *lhs = fields->lhs;

    constraint->negated = take(fields, RS_CLIPS_NOT);
    if (fields->next == fields->end)
        return rs_clips_reject(lhs->clips, fields->end - 1, "a constraint must follow this");
    const RsClipsForm *term = fields->next++;
    if (rs_clips_is_word(term, ":") || rs_clips_is_word(term, "="))
        return parse_call(fields, term, element, constraint);

    ++*fields->specificity;
    if (rs_clips_is_variable(term))
        return check_width(fields, term, element, term->token.kind == RS_CLIPS_MULTI_VARIABLE) &&
               parse_reference(fields, term, constraint);
    if (term->token.kind == RS_CLIPS_GLOBAL)
        return rs_clips_reject(
            lhs->clips, term,
            "a pattern can use a global only inside a call, as in ?x&:(eq ?x ?*%s*)",
            rs_clips_text(term->token.value));
    if (term->token.kind != RS_CLIPS_CONSTANT)
        return rs_clips_reject(lhs->clips, term,
                               rs_clips_is_list(term)
                                   ? "a pattern can hold a list only after : or =, or as a slot "
                                     "of a deftemplate that is defined and visible here"
                                   : "expected a constant or a variable");
    constraint->kind = RS_CONSTRAINT_CONSTANT;
    constraint->constant = rs_rule_keep(lhs->rule, term->token.value);
    return check_width(fields, term, element, false) &&
           rs_clips_check_literal(lhs->clips, fields->slot, term);
}

static bool parse_binder(Fields *fields, RsElement *element)
{
    RsClipsLhs *lhs = fields->lhs;
    const RsClipsForm *variable = fields->next++;

    RsClipsBinding *binding = rs_clips_bind(lhs, variable);
    if (binding == NULL)
        return false;
    element->variable = binding->id;
    element->is_segment = binding->is_multifield;
    fields->has_width = true;
    if (binding->is_multifield || !lhs->clips->settings[RS_CLIPS_STATIC_CHECKING])
        return true;
    binding->types &= fields->slot->constraint.types;
    if (binding->types == 0)
        return rs_clips_reject(lhs->clips, variable,
                               "?%s can never match, as slot '%s' allows none of its types",
                               rs_clips_text(binding->name), rs_clips_text(fields->slot->name));
    return true;
}

static bool parse_field(Fields *fields, RsElement *element)
{
    fields->has_width = false;
    element->is_segment = take(fields, RS_CLIPS_MULTI_WILDCARD);
    if (element->is_segment || take(fields, RS_CLIPS_WILDCARD))
        return true;

    /* In ?x&a|b the variable stands apart, but in ?x|a it is one of the alternatives. */
    const RsClipsForm *after = fields->next + 1;
    if (rs_clips_is_variable(fields->next) &&
        (after == fields->end || after->token.kind != RS_CLIPS_OR)) {
        if (!parse_binder(fields, element))
            return false;
        if (!take(fields, RS_CLIPS_AND))
            return true;
    }
    g_autoptr(GArray) constraints = g_array_new(FALSE, FALSE, sizeof(RsConstraint));
    bool alternative = false;
    do {
        RsConstraint constraint = {.alternative = alternative};
        if (!parse_constraint(fields, element, &constraint))
            return false;
        g_array_append_val(constraints, constraint);
        element->n_constraints++;
    } while ((alternative = take(fields, RS_CLIPS_OR)) || take(fields, RS_CLIPS_AND));
    element->constraints =
        rs_rule_copy(fields->lhs->rule, constraints->data, constraints->len * sizeof(RsConstraint));
    return true;
}

static bool check_length(const Fields *fields, const RsSlotPattern *pattern)
{
    RsClips *clips = fields->lhs->clips;
    const RsClipsSlot *slot = fields->slot;
    int64_t n_single = 0;
    for (uint32_t i = 0; i < pattern->n_elements; i++)
        n_single += !pattern->elements[i].is_segment;
    bool is_exact = n_single == pattern->n_elements;
    if (!slot->is_multislot && (n_single != 1 || !is_exact))
        return rs_clips_reject(clips, fields->whole, "the slot '%s' holds exactly one field",
                               rs_clips_text(slot->name));
    if (clips->settings[RS_CLIPS_STATIC_CHECKING] &&
        (n_single > slot->constraint.max_items ||
         (is_exact && n_single < slot->constraint.min_items)))
        return rs_clips_reject(clips, fields->whole, "the cardinality of slot '%s' rules this out",
                               rs_clips_text(slot->name));
    return true;
}

static bool parse_slot(RsClipsLhs *lhs, const RsClipsSlot *slot, const RsClipsForm *form,
                       RsSlotPattern *pattern, uint32_t *specificity)
{
    Fields fields = {lhs, slot, form, form->items + 1, form->items + form->n, specificity};
    RsElement *elements = rs_rule_alloc(lhs->rule, form->n * sizeof *elements);
    pattern->is_sequence = slot->is_multislot;
    pattern->elements = elements;
    for (; fields.next < fields.end; pattern->n_elements++) {
        if (!parse_field(&fields, &elements[pattern->n_elements]))
            return false;
    }
    return check_length(&fields, pattern);
}

/* A program that waits for (initial-fact) was written for a CLIPS in which MAIN defines it. */
static void provide_initial_fact(RsClips *clips, RsValue name)
{
    RsClipsModule *current = clips->module;
    if (rs_clips_find(clips, RS_CLIPS_DEFTEMPLATE, name) == NULL) {
        clips->module = rs_clips_main(clips);
        rs_clips_intern_template(clips, name);
        clips->module = current;
    }
    clips->wants_initial_fact = true;
}

static const RsClipsTemplate *find_template(RsClipsLhs *lhs, const RsClipsForm *form)
{
    RsClips *clips = lhs->clips;
    if (rs_clips_head_is(form, "object")) {
        rs_clips_refuse_objects(clips, form->items, "an object pattern");
        return NULL;
    }
    if (rs_clips_head_is(form, "declare"))
        return rs_clips_reject(clips, form, "declare must come before the rule's conditions");
    if (rs_clips_head_is(form, "initial-fact"))
        provide_initial_fact(clips, form->items->token.value);
    return rs_clips_use(lhs->owner, rs_clips_need_template(clips, form));
}

bool rs_clips_parse_pattern(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition)
{
    if (form->n > 4 * RS_MAX_PATTERN_SIZE)
        return rs_fail_at(lhs->clips->machine, form->token.span, RS_EVAL_ERROR_LIMIT,
                          "the pattern has more than %d fields, which is the limit",
                          RS_MAX_PATTERN_SIZE);
    const RsClipsTemplate *template = find_template(lhs, form);
    if (template == NULL)
        return false;
    RsSlotPattern *slots = rs_rule_alloc(lhs->rule, form->n * sizeof *slots);
    bool is_ordered = rs_clips_is_implied(template);
    *condition = (RsCondition){
        RS_CONDITION_PATTERN,
        {template->relation, .slots = slots, .n_slots = is_ordered ? 1 : form->n - 1},
        .specificity = 1,
        .text = rs_clips_rule_text(lhs->rule, form, 1),
        .span = form->token.span,
    };
    /* It only shows when the pattern asks nothing of a fact, as (name $?) does. */
    condition->pattern.unshared = is_ordered && lhs->clips->is_6_30;
    if (is_ordered)
        return parse_slot(lhs, template->slots, form, slots, &condition->specificity);
    for (uint32_t i = 0; i + 1 < form->n; i++) {
        int index = rs_clips_need_slot_form(lhs->clips, template, form->items + 1, i);
        if (index < 0 || !parse_slot(lhs, &template->slots[index], &form->items[i + 1], &slots[i],
                                     &condition->specificity))
            return false;
        slots[i].field = (uint32_t)index;
    }
    return true;
}
