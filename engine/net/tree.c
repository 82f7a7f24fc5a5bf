/* Building the discrimination tree. Patterns share a path as far as they ask the same questions. */

#include "net/build.h"
#include "net/question.h"

/* A selector with more children than this hashes them. */
#define FEW_CONSTANTS 6

/* A fact visits the last child first, and match nodes come before all others. */
static RsNode *add_child(RsBuild *build, RsNode *parent, RsNodeKind kind, const char *label,
                         RsSpan span)
{
    RsNode *child = rs_build_node(build, kind, label, span);
    child->parent = parent;
    child->relation = parent->relation;
    child->wants_false = parent->wants_false;
    child->n_marks = parent->n_marks;
    guint position = parent->children->len;
    while (kind != RS_NODE_MATCH && position > 0 &&
           ((RsNode *)g_ptr_array_index(parent->children, position - 1))->kind == RS_NODE_MATCH)
        position--;
    g_ptr_array_insert(parent->children, (gint)position, child);
    return child;
}

RsNode *rs_tree_top(RsBuild *build, const RsCondition *condition)
{
    const RsPattern *pattern = &condition->pattern;
    RsRelation *relation = pattern->relation;
    RsNode **top = &(relation ? relation->trees : build->network->any_name)[pattern->wants_false];
    if (*top != NULL)
        return *top;

    g_autofree char *name = NULL;
    if (relation != NULL) {
        bool lisp = relation->shape == RS_SHAPE_PREDICATION;
        name =
            rs_to_text(relation->name, RS_NONE, lisp ? RS_SYNTAX_LISP_SOURCE : RS_SYNTAX_CLIPS, 0);
    }
    const char *label = rs_rule_printf(build->rule, "%s%s", pattern->wants_false ? "not " : "",
                                       name ? name : "*variable*");
    *top = rs_build_node(build, RS_NODE_DISCRIMINATION, label, condition->span);
    (*top)->parent = build->network->root;
    (*top)->relation = relation;
    (*top)->wants_false = pattern->wants_false;
    return *top;
}

bool rs_keys_equal(const RsLocation *a, uint32_t n_a, const RsLocation *b, uint32_t n_b)
{
    for (uint32_t i = 0; n_a == n_b && i < n_a; i++) {
        if (!rs_location_equal(&a[i], &b[i]))
            return false;
    }
    return n_a == n_b;
}

static bool asks_the_same(const RsNode *node, RsNodeKind kind, const RsTreeStep *step)
{
    const RsQuestion *a = &node->question;
    const RsQuestion *b = &step->question;
    bool placed = kind == RS_NODE_SELECTOR || b->is_segment || b->checks_end;
    return node->kind == kind && a->location.field == b->location.field &&
           a->element == b->element && a->checks_length == b->checks_length &&
           a->length == b->length && a->length_is_exact == b->length_is_exact &&
           a->is_segment == b->is_segment && a->ends_slot == b->ends_slot &&
           a->checks_end == b->checks_end &&
           (!(b->is_segment || b->checks_end) || a->n_after == b->n_after) &&
           (!placed || rs_location_equal(&a->location, &b->location)) &&
           rs_keys_equal(node->key, node->n_keys, step->key, step->n_keys) &&
           rs_semi_program_equal(&node->semi, &step->semi);
}

static RsNode *constant_child(RsBuild *build, RsNode *selector, const RsTreeStep *step, RsSpan span)
{
    RsValue constant = step->question.constant;
    RsNode *child = rs_selector_child(selector, constant);
    if (child != NULL)
        return child;
    child = add_child(build, selector, RS_NODE_DISCRIMINATION, step->label, span);
    child->question = step->question;

    const GPtrArray *children = selector->children;
    if (selector->by_constant == NULL && children->len > FEW_CONSTANTS)
        selector->by_constant = g_hash_table_new(NULL, NULL);
    for (guint i = selector->by_constant ? g_hash_table_size(selector->by_constant) : children->len;
         i < children->len; i++) {
        RsNode *each = g_ptr_array_index(children, i);
        g_hash_table_insert(selector->by_constant, GSIZE_TO_POINTER(each->question.constant), each);
    }
    return child;
}

RsNode *rs_tree_step(RsBuild *build, RsNode *parent, const RsTreeStep *step, RsSpan span)
{
    bool selects = step->question.constant != RS_NONE;
    RsNodeKind kind = selects ? RS_NODE_SELECTOR : RS_NODE_DISCRIMINATION;
    RsNode *node = NULL;
    for (guint i = 0; node == NULL && !step->unshared && i < parent->children->len; i++) {
        if (asks_the_same(g_ptr_array_index(parent->children, i), kind, step))
            node = g_ptr_array_index(parent->children, i);
    }
    if (node == NULL) {
        node = add_child(build, parent, kind, step->label, span);
        node->question = step->question;
        node->question.constant = RS_NONE;
        node->semi = step->semi;
        node->key = step->key;
        node->n_keys = step->n_keys;
        node->n_marks += step->question.is_segment;
    }
    return selects ? constant_child(build, node, step, span) : node;
}

RsNode *rs_tree_match(RsBuild *build, RsNode *parent, const RsCondition *condition)
{
    for (guint i = parent->children->len; i-- > 0;) {
        RsNode *child = g_ptr_array_index(parent->children, i);
        if (child->kind == RS_NODE_MATCH && child->term == condition->pattern.term)
            return child;
    }
    RsNode *match = add_child(build, parent, RS_NODE_MATCH, condition->text, condition->span);
    match->term = condition->pattern.term;
    return match;
}

const RsLocation *rs_plan_variable(RsPatternPlan *plan, RsVariableId variable,
                                   const RsLocation *location)
{
    if (plan->in_match[variable].access != RS_ACCESS_UNBOUND)
        return &plan->in_match[variable];
    plan->in_match[variable] = *location;
    if (plan->before[variable].access != RS_ACCESS_UNBOUND) {
        g_array_append_val(plan->key_variables, variable);
        g_array_append_vals(plan->key, location, 1);
    }
    return NULL;
}
