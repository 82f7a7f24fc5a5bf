/* One pattern of a rule: its slots, their fields, and the constraints on each field. */
#include "config.h"

#include "lang/clips/assertions.h"
#include "lang/clips/conditions.h"
#include "lang/clips/constraints.h"
#include "lang/clips/domains.h"

#include <glib/gi18n-lib.h>

/* The forms of one slot, as they are being read. */
typedef struct {
    RsClipsLhs *lhs;
    const RsClipsSlot *slot;
    const RsClipsForm *whole;
    const RsClipsForm *next;
    const RsClipsForm *end;
    uint32_t *specificity;
    bool is_ordered;
    int64_t min_items; /* that the fields so far can span */
    int64_t max_items;

    /* Of the field being read. */
    bool binds;
    bool has_width;
    RsClipsConstraint domain;      /* before its constraints */
    RsClipsConstraint alternative; /* after those of one alternative */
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
                               _("one constraint cannot mix single fields and multifields"));
    return true;
}

static bool parse_reference(Fields *fields, const RsClipsForm *term, RsConstraint *constraint)
{
    const RsClipsBinding *binding = rs_clips_find_binding(fields->lhs, term->token.value);
    if (binding == NULL || !binding->in_every_branch)
        return rs_clips_reject(fields->lhs->clips, term,
                               _("the variable ?%s is used before it is bound"),
                               rs_clips_text(term->token.value));
    constraint->kind = RS_CONSTRAINT_VARIABLE;
    constraint->variable = binding->id;
    if (!constraint->negated)
        rs_clips_domain_narrow(fields->lhs->clips->heap, &fields->alternative, &binding->domain);
    return rs_clips_bind(fields->lhs, term) != NULL;
}

static bool is_only_multifield(const Fields *fields, const RsElement *element)
{
    uint32_t n = 0;
    for (const RsClipsForm *form = fields->whole->items + 1; form < fields->end; form++)
        n += rs_clips_is_segment(form) && form[-1].token.kind != RS_CLIPS_AND;
    return n == 1 && element->is_segment && fields->binds;
}

/* In CLIPS a slot's only multifield is never equal to what =(call) gives. Nor is it to a symbol. */
static bool make_unequal(RsClipsLhs *lhs, const RsClipsForm *call, RsConstraint *constraint)
{
    RsClipsForm nil = {{RS_CLIPS_CONSTANT, .span = call->token.span, .value = lhs->clips->nil}};
    const char *text = constraint->code.text;
    rs_machine_report(
        lhs->clips->machine, call->token.span,
        _("as in CLIPS, = never matches a slot's only multifield; use $?x&:(eq ?x ...)"), true);
    bool compiled = rs_clips_compile_rule_code(lhs, &nil, 1, false, &constraint->code);
    constraint->code.text = text;
    return compiled;
}

static bool parse_call(Fields *fields, const RsClipsForm *mark, RsElement *element,
                       RsConstraint *constraint)
{
    const RsClipsForm *call = fields->next;
    bool is_predicate = rs_clips_is_word(mark, ":");
    if (!take(fields, RS_CLIPS_OPEN))
        return rs_clips_reject(fields->lhs->clips, mark, _("a call must follow %s in a pattern"),
                               rs_clips_text(mark->token.value));
    constraint->kind = is_predicate ? RS_CONSTRAINT_PREDICATE : RS_CONSTRAINT_RETURN_VALUE;
    *fields->specificity += is_predicate ? rs_clips_test_specificity(call) : 1;
    RsClipsTypes types =
        is_predicate ? RS_CLIPS_TYPE_ANY : rs_clips_call_types(fields->lhs->clips, call);
    bool is_multifield = types == RS_CLIPS_TYPE_MULTIFIELD;
    if ((is_multifield || !(types & RS_CLIPS_TYPE_MULTIFIELD)) &&
        !check_width(fields, call, element, is_multifield))
        return false;
    if (!constraint->negated && !is_multifield)
        fields->alternative.types &= types;
    if (!rs_clips_compile_rule_code(fields->lhs, call, 1, false, &constraint->code))
        return false;
    return is_predicate || !is_only_multifield(fields, element) ||
           make_unequal(fields->lhs, call, constraint);
}

/* Even after ~, a constant must be one that the field could hold. */
static bool check_literal(const Fields *fields, const RsClipsForm *literal)
{
    RsClipsSlot narrowed = *fields->slot;
    narrowed.constraint = fields->domain;
    return rs_clips_check_literal(fields->lhs->clips, fields->slot, literal) &&
           rs_clips_check_literal(fields->lhs->clips, &narrowed, literal);
}

static bool parse_constraint(Fields *fields, RsElement *element, RsConstraint *constraint)
{
    RsClipsLhs *lhs = fields->lhs;

    constraint->negated = take(fields, RS_CLIPS_NOT);
    if (fields->next == fields->end)
        return rs_clips_reject(lhs->clips, fields->end - 1, _("a constraint must follow this"));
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
            _("a pattern can use a global only inside a call, as in ?x&:(eq ?x ?*%s*)"),
            rs_clips_text(term->token.value));
    if (term->token.kind != RS_CLIPS_CONSTANT)
        return rs_clips_reject(lhs->clips, term,
                               rs_clips_is_list(term)
                                   ? _("a pattern can hold a list only after : or =, or as a slot "
                                       "of a deftemplate that is defined and visible here")
                                   : _("expected a constant or a variable"));
    constraint->kind = RS_CONSTRAINT_CONSTANT;
    constraint->constant = rs_rule_keep(lhs->rule, term->token.value);
    if (!constraint->negated) {
        RsClipsConstraint only =
            rs_clips_domain_of_constant(lhs->clips->heap, constraint->constant);
        rs_clips_domain_narrow(lhs->clips->heap, &fields->alternative, &only);
    }
    return check_width(fields, term, element, false) && check_literal(fields, term);
}

static bool parse_binder(Fields *fields, RsElement *element)
{
    RsClipsBinding *binding = rs_clips_bind(fields->lhs, fields->next++);
    if (binding == NULL)
        return false;
    element->variable = binding->id;
    element->is_segment = binding->is_multifield;
    fields->has_width = true;
    rs_clips_domain_narrow(fields->lhs->clips->heap, &fields->domain, &binding->domain);
    binding->domain = fields->domain;
    return true;
}

/* Terms joined by &. What they leave possible is added to `domain`. */
static bool parse_alternative(Fields *fields, RsElement *element, GArray *constraints,
                              RsClipsConstraint *domain)
{
    RsHeap *heap = fields->lhs->clips->heap;
    guint first = constraints->len;
    fields->alternative = fields->domain;
    do {
        RsConstraint constraint = {.alternative = first > 0 && constraints->len == first};
        if (!parse_constraint(fields, element, &constraint))
            return false;
        g_array_append_val(constraints, constraint);
        element->n_constraints++;
    } while (take(fields, RS_CLIPS_AND));
    for (guint i = first; i < constraints->len; i++) {
        const RsConstraint *constraint = &g_array_index(constraints, RsConstraint, i);
        if (constraint->kind == RS_CONSTRAINT_CONSTANT && constraint->negated)
            rs_clips_domain_remove(heap, &fields->alternative, constraint->constant);
    }
    rs_clips_domain_widen(heap, domain, &fields->alternative);
    return true;
}

static bool parse_constraints(Fields *fields, RsElement *element)
{
    g_autoptr(GArray) constraints = g_array_new(FALSE, FALSE, sizeof(RsConstraint));
    RsClipsConstraint domain = {0};
    do {
        if (!parse_alternative(fields, element, constraints, &domain))
            return false;
    } while (take(fields, RS_CLIPS_OR));
    fields->domain = domain;
    element->constraints =
        rs_rule_copy(fields->lhs->rule, constraints->data, constraints->len * sizeof(RsConstraint));
    return true;
}

/* Passes on what the field, which began at `first`, tells of the rule's variables. */
static bool conclude_field(Fields *fields, const RsClipsForm *first)
{
    RsClipsLhs *lhs = fields->lhs;
    if (!lhs->clips->settings[RS_CLIPS_STATIC_CHECKING])
        return true;
    if (fields->domain.types == 0)
        return rs_clips_reject(lhs->clips, first,
                               _("this field can never match: its constraints, its slot's and its "
                                 "variables' leave no value"));
    RsClipsBinding *binding = fields->binds ? rs_clips_find_binding(lhs, first->token.value) : NULL;
    if (binding != NULL)
        binding->domain = fields->domain;
    if (binding != NULL && !binding->is_multifield)
        binding->types = fields->domain.types;
    for (const RsClipsForm *form = first; form < fields->next; form++) {
        if (form->token.kind == RS_CLIPS_OR)
            return true;
    }
    for (const RsClipsForm *form = first; form < fields->next; form++)
        rs_clips_narrow_by_call(lhs, form);
    return true;
}

static bool parse_field(Fields *fields, RsElement *element)
{
    const RsClipsForm *first = fields->next;
    bool is_alone = first == fields->whole->items + 1 && first + 1 == fields->end;
    fields->has_width = false;
    fields->domain = rs_clips_domain_of_slot(fields->slot);
    /* CLIPS leaves this type to every field of a multislot, so types alone never conflict there. */
    if (fields->slot->is_multislot && !fields->is_ordered)
        fields->domain.types |= RS_CLIPS_TYPE_MULTIFIELD;
    if (!is_alone || first->token.kind != RS_CLIPS_MULTI_VARIABLE) {
        fields->domain.min_items = 0;
        fields->domain.max_items = INT64_MAX;
    }
    element->is_segment = take(fields, RS_CLIPS_MULTI_WILDCARD);
    if (element->is_segment || take(fields, RS_CLIPS_WILDCARD)) {
        element->is_segment &= fields->slot->is_multislot || !fields->lhs->clips->is_6_30;
        return true;
    }

    /* In ?x&a|b the variable stands apart, but in ?x|a it is one of the alternatives. */
    fields->binds = rs_clips_is_variable(first) &&
                    (first + 1 == fields->end || first[1].token.kind != RS_CLIPS_OR);
    if (fields->binds && !parse_binder(fields, element))
        return false;
    if ((!fields->binds || take(fields, RS_CLIPS_AND)) && !parse_constraints(fields, element))
        return false;
    /* A call that gives a multifield is still compared with one field. */
    element->is_segment &= fields->binds || !rs_clips_is_list(fields->next - 1);
    return conclude_field(fields, first);
}

static void count_items(Fields *fields, const RsElement *element)
{
    int64_t fewest = element->is_segment ? fields->domain.min_items : 1;
    int64_t most = element->is_segment ? fields->domain.max_items : 1;
    fields->min_items += MIN(fewest, INT64_MAX - fields->min_items);
    fields->max_items += MIN(most, INT64_MAX - fields->max_items);
}

static bool check_length(const Fields *fields, const RsSlotPattern *pattern)
{
    RsClips *clips = fields->lhs->clips;
    const RsClipsSlot *slot = fields->slot;
    if (!slot->is_multislot && (pattern->n_elements != 1 || pattern->elements->is_segment))
        return rs_clips_reject(clips, fields->whole, _("the slot '%s' holds exactly one field"),
                               rs_clips_text(slot->name));
    if (clips->settings[RS_CLIPS_STATIC_CHECKING] &&
        (fields->min_items > slot->constraint.max_items ||
         fields->max_items < slot->constraint.min_items))
        return rs_clips_reject(clips, fields->whole,
                               _("the cardinality of slot '%s' rules this out"),
                               rs_clips_text(slot->name));
    return true;
}

static bool parse_slot(RsClipsLhs *lhs, const RsClipsSlot *slot, const RsClipsForm *form,
                       RsSlotPattern *pattern, RsCondition *condition)
{
    Fields fields = {lhs,
                     slot,
                     form,
                     form->items + 1,
                     form->items + form->n,
                     &condition->specificity,
                     condition->pattern.relation->shape == RS_SHAPE_ORDERED};
    RsElement *elements = rs_rule_alloc(lhs->rule, form->n * sizeof *elements);
    pattern->is_sequence = slot->is_multislot;
    pattern->elements = elements;
    for (; fields.next < fields.end; pattern->n_elements++) {
        if (!parse_field(&fields, &elements[pattern->n_elements]))
            return false;
        count_items(&fields, &elements[pattern->n_elements]);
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
        rs_fail_at(clips->machine, form->items->token.span, RS_EVAL_ERROR_UNSUPPORTED,
                   _("an object pattern belongs to the CLIPS object system (COOL), which is not "
                     "supported"));
        return NULL;
    }
    if (rs_clips_head_is(form, "declare"))
        return rs_clips_reject(clips, form, _("declare must come before the rule's conditions"));
    if (rs_clips_head_is(form, "initial-fact"))
        provide_initial_fact(clips, form->items->token.value);
    return rs_clips_use(lhs->owner, rs_clips_need_template(clips, form));
}

bool rs_clips_parse_pattern(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition)
{
    if (form->n > 4 * RS_MAX_PATTERN_SIZE)
        return rs_fail_at(lhs->clips->machine, form->token.span, RS_EVAL_ERROR_LIMIT,
                          _("the pattern has more than %d fields, which is the limit"),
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
        return parse_slot(lhs, template->slots, form, slots, condition);
    for (uint32_t i = 0; i + 1 < form->n; i++) {
        int index = rs_clips_need_slot_form(lhs->clips, template, form->items + 1, i);
        if (index < 0 ||
            !parse_slot(lhs, &template->slots[index], &form->items[i + 1], &slots[i], condition))
            return false;
        slots[i].field = (uint32_t)index;
    }
    return true;
}
