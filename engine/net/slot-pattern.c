/* Patterns with slots. Every test that needs only the fact goes into the discrimination tree, a
 * node for each field. The tree has the shape that CLIPS gives it, since the order in which a fact
 * reaches match nodes decides the order of ties on the agenda. */

#include "net/build.h"

#define TEXT_LIMIT 60

typedef struct {
    RsRule *rule;
    RsPatternPlan *plan;
    GArray *steps; /* RsTreeStep */
    uint16_t n_marks;
} Planner;

static bool needs_only_fact(const RsPatternPlan *plan, const RsConstraint *constraints, uint32_t n)
{
    for (const RsConstraint *each = constraints; each < constraints + n; each++) {
        bool is_variable = each->kind == RS_CONSTRAINT_VARIABLE;
        bool is_code = !is_variable && each->kind != RS_CONSTRAINT_CONSTANT;
        const RsVariableId *variables = is_code ? each->code.variables : &each->variable;
        for (uint32_t i = 0; i < (is_code ? rs_rule_code_arity(&each->code) : is_variable); i++) {
            if (plan->in_match[variables[i]].access == RS_ACCESS_UNBOUND)
                return false;
        }
    }
    return true;
}

/* Alternatives stay together. Otherwise each constraint goes as early as its variables allow. */
static void plan_constraints(Planner *planner, RsAssembler *assembler, const RsElement *element,
                             const RsLocation *location, const char *subject)
{
    uint32_t stride = 1;
    for (uint32_t i = 1; i < element->n_constraints; i++)
        stride = element->constraints[i].alternative ? element->n_constraints : stride;
    for (uint32_t i = 0; i < element->n_constraints; i += stride) {
        RsJoinConstraints some = {*location, subject, &element->constraints[i], stride};
        if (needs_only_fact(planner->plan, some.constraints, stride))
            rs_assemble_constraints(assembler, location, subject, some.constraints, stride);
        else
            g_array_append_val(planner->plan->constraints, some);
    }
}

static void append_clause(GString *label, const char *text)
{
    g_string_append_printf(label, "%s%s", label->len != 0 ? ", " : "", text);
}

static const char *describe(RsRule *rule, const RsTreeStep *step, const char *slot,
                            const char *subject)
{
    const RsQuestion *question = &step->question;
    g_autoptr(GString) label = g_string_new(NULL);
    if (question->checks_length) {
        g_string_append_printf(label, "%s%s%s%u item%s", slot, *slot ? ": " : "",
                               question->length_is_exact ? "" : "at least ", question->length,
                               question->length == 1 ? "" : "s");
    }
    if (question->is_segment) {
        g_autofree char *text = g_strdup_printf(
            question->ends_slot ? "%s takes the rest" : "each length of %s", subject);
        append_clause(label, text);
    }
    if (question->constant != RS_NONE) {
        g_autofree char *constant =
            rs_to_text(question->constant, RS_NONE, RS_SYNTAX_CLIPS_SOURCE, TEXT_LIMIT);
        g_autofree char *text = g_strdup_printf("%s = %s", subject, constant);
        append_clause(label, text);
    }
    rs_describe_tests(&step->semi, label);
    return rs_rule_printf(rule, "%s", label->str);
}

/* Adds a step for the element if the question, or the element's own tests, need one. */
static void plan_element(Planner *planner, const RsElement *element, RsQuestion question,
                         const char *slot, const char *subject)
{
    RsAssembler assembler;
    rs_assembler_init(&assembler, planner->rule, NULL, planner->plan->in_match);
    const RsLocation *location = &question.location;
    const RsConstraint *only = element->n_constraints == 1 ? element->constraints : NULL;
    bool repeats =
        element->variable != 0 && rs_plan_variable(planner->plan, element->variable, location);
    if (repeats) {
        RsConstraint same = {RS_CONSTRAINT_VARIABLE, .variable = element->variable};
        rs_assemble_constraints(&assembler, location, subject, &same, 1);
    }
    if (only && only->kind == RS_CONSTRAINT_CONSTANT && !only->negated && !repeats &&
        !element->is_segment)
        question.constant = only->constant;
    else
        plan_constraints(planner, &assembler, element, location, subject);

    RsTreeStep step = {question, rs_assembler_finish(&assembler, 0)};
    if (question.checks_length || question.is_segment || question.constant != RS_NONE ||
        step.semi.n_tests != 0) {
        step.label = describe(planner->rule, &step, slot, subject);
        g_array_append_val(planner->steps, step);
    }
}

static const char *name_element(RsRule *rule, const RsSlotPattern *slot, uint32_t index,
                                const char *slot_name)
{
    const RsElement *element = &slot->elements[index];
    if (element->is_segment)
        return element->variable ? rs_rule_variable(rule, element->variable)->text : "$?";
    return rs_rule_printf(rule, "%s%sitem %u", slot_name, *slot_name ? " " : "", index + 1);
}

/* A lone segment takes what the single elements leave. Where there are several, each is a node that
 * tries every length, and the elements after it count from the mark that it sets. */
static void plan_sequence(Planner *planner, const RsSlotPattern *slot, const char *name)
{
    uint32_t n_singles = 0;
    for (uint32_t i = 0; i < slot->n_elements; i++)
        n_singles += !slot->elements[i].is_segment;
    uint32_t n_segments = slot->n_elements - n_singles;
    RsQuestion first = {.checks_length = n_singles != 0 || n_segments == 0,
                        .length_is_exact = n_segments == 0,
                        .length = (uint16_t)n_singles,
                        .location = rs_fact_location(RS_ACCESS_FIELD, slot->field)};
    if (slot->n_elements == 0) {
        plan_element(planner, &(RsElement){0}, first, name, name);
        return;
    }

    guint n_steps = planner->steps->len;
    RsIndex at = {RS_ANCHOR_START, 0};
    for (uint32_t i = 0; i < slot->n_elements; i++) {
        const RsElement *element = &slot->elements[i];
        RsQuestion question = i == 0 ? first : (RsQuestion){.location = first.location};
        n_singles -= !element->is_segment;
        question.element = (uint16_t)(i + 1);
        question.n_after = (uint16_t)n_singles;
        question.location.start = at;
        if (!element->is_segment) {
            question.location.access = RS_ACCESS_ITEM;
            at.offset++;
        } else if (slot->n_elements > 1) {
            question.is_segment = n_segments > 1;
            question.mark = planner->n_marks;
            at = question.is_segment ? (RsIndex){(int16_t)planner->n_marks++, 0}
                                     : (RsIndex){RS_ANCHOR_END, (int16_t) - (int)n_singles};
            question.location.access = RS_ACCESS_SLICE;
            question.location.end = at;
        }
        plan_element(planner, element, question, name, name_element(planner->rule, slot, i, name));
    }
    if (planner->steps->len > n_steps) {
        RsQuestion *last =
            &g_array_index(planner->steps, RsTreeStep, planner->steps->len - 1).question;
        last->ends_slot = true;
        last->checks_end = n_segments > 1 && !last->is_segment;
    }
}

void rs_plan_slots(RsBuild *build, RsPatternPlan *plan)
{
    const RsCondition *condition = plan->condition;
    const RsPattern *pattern = &condition->pattern;
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(RsTreeStep));
    Planner planner = {build->rule, plan, steps};
    for (uint32_t i = 0; i < pattern->n_slots; i++) {
        const RsSlotPattern *slot = &pattern->slots[i];
        const char *name =
            pattern->relation->shape == RS_SHAPE_TEMPLATE
                ? rs_text(rs_vector(pattern->relation->slot_names)->items[slot->field])->text
                : "";
        if (slot->is_sequence)
            plan_sequence(&planner, slot, name);
        else
            plan_element(&planner, slot->elements,
                         (RsQuestion){.location = rs_fact_location(RS_ACCESS_FIELD, slot->field)},
                         name, name);
    }
    if (steps->len == 0) {
        RsTreeStep any = {.label = "any", .unshared = pattern->unshared};
        g_array_append_val(steps, any);
    }

    RsTreeStep *last = &g_array_index(steps, RsTreeStep, steps->len - 1);
    last->n_keys = plan->key->len;
    last->key = rs_rule_copy(build->rule, plan->key->data, plan->key->len * sizeof(RsLocation));
    RsNode *node = rs_tree_top(build, condition);
    for (guint i = 0; i < steps->len; i++)
        node = rs_tree_step(build, node, &g_array_index(steps, RsTreeStep, i), condition->span);
    plan->match = rs_tree_match(build, node, condition);
}
