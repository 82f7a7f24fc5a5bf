/* Patterns that are terms. Discrimination takes the ground arguments, and the match node's semi
 * program checks what is left: the arity, inner structure, and repeated variables. */

#include "net/build.h"

#define TEXT_LIMIT 60

typedef struct {
    RsRule *rule;
    RsPatternPlan *plan;
    RsAssembler assembler;
    GString *path;
    RsLocation base;
    const char *subject;
} Planner;

static const char *term_text(RsRule *rule, RsValue term)
{
    g_autofree char *text = rs_to_text(term, RS_NONE, RS_SYNTAX_LISP_SOURCE, TEXT_LIMIT);
    return rs_rule_printf(rule, "%s", text);
}

static void plan_leaf(Planner *planner, RsValue leaf)
{
    RsRule *rule = planner->rule;
    RsAssembler *assembler = &planner->assembler;
    RsLocation location = planner->base;
    bool inside = planner->path->len != 0;
    if (inside || location.access == RS_ACCESS_REST) {
        location.access = location.access == RS_ACCESS_REST ? RS_ACCESS_REST : RS_ACCESS_PATH;
        location.path = rs_rule_printf(rule, "%s", planner->path->str);
    }
    const char *where = inside ? "inside " : "";
    RsTest test = {RS_TEST_SAME};
    if (!rs_is_variable(leaf)) {
        test.b = rs_assemble_constant(assembler, leaf);
        test.text =
            leaf == RS_NIL
                ? rs_rule_printf(rule, "a list ends %s%s", where, planner->subject)
                : rs_rule_printf(rule, "%s%s = %s", where, planner->subject, term_text(rule, leaf));
    } else {
        uint32_t number = rs_immediate_value(leaf);
        RsVariableId variable = planner->plan->condition->pattern.variables[number];
        const char *name = rs_rule_variable(rule, variable)->text;
        location.slot = location.match_slot = (int32_t)number;
        const RsLocation *first = rs_plan_variable(planner->plan, variable, &location);
        if (first == NULL && !inside)
            return;
        test.negated = first == NULL;
        test.b =
            first ? rs_assemble_right(assembler, first) : rs_assemble_constant(assembler, RS_NONE);
        test.text = first ? rs_rule_printf(rule, "%s%s = %s", where, planner->subject, name)
                          : rs_rule_printf(rule, "%s has a place for %s", planner->subject, name);
    }
    test.a = rs_assemble_right(assembler, &location);
    rs_assemble_test(assembler, test);
}

static void plan_part(Planner *planner, RsValue part)
{
    size_t depth = planner->path->len;
    for (; rs_is_open(part) && rs_is_compound(part); part = rs_cdr(part)) {
        bool list = rs_is_cons(part);
        g_string_append_c(planner->path, list ? RS_PATH_CAR : RS_PATH_NAME);
        plan_part(planner, rs_car(part));
        planner->path->str[planner->path->len - 1] = list ? RS_PATH_CDR : RS_PATH_ARGUMENTS;
    }
    plan_leaf(planner, part);
    g_string_truncate(planner->path, depth);
}

static void plan_place(Planner *planner, RsValue part, RsLocation base, const char *subject)
{
    planner->base = base;
    planner->subject = subject;
    plan_part(planner, part);
}

static RsSemiProgram plan_match(RsRule *rule, RsPatternPlan *plan, RsValue term)
{
    g_autoptr(GString) path = g_string_new(NULL);
    Planner planner = {rule, plan, .path = path};
    rs_assembler_init(&planner.assembler, rule, NULL, plan->in_match);
    uint16_t arity = 0;
    RsValue tail = rs_cdr(term);
    for (; rs_is_cons(tail); tail = rs_cdr(tail))
        arity++;
    const char *text = rs_rule_printf(rule, "%s%u argument%s", tail == RS_NIL ? "" : "at least ",
                                      arity, arity == 1 ? "" : "s");
    rs_assemble_test(&planner.assembler, (RsTest){RS_TEST_ARITY, .a.index = tail != RS_NIL,
                                                  .b.index = arity, .text = text});

    if (rs_is_open(rs_car(term)))
        plan_place(&planner, rs_car(term), rs_fact_location(RS_ACCESS_NAME, 0), "the predicate");
    RsValue rest = rs_cdr(term);
    for (uint32_t i = 0; i < arity; i++, rest = rs_cdr(rest)) {
        if (rs_is_open(rs_car(rest))) {
            plan_place(&planner, rs_car(rest), rs_fact_location(RS_ACCESS_FIELD, i),
                       rs_rule_printf(rule, "argument %u", i + 1));
        }
    }
    if (tail != RS_NIL)
        plan_place(&planner, tail, rs_fact_location(RS_ACCESS_REST, arity), "the tail");
    return rs_assembler_finish(&planner.assembler, 0);
}

/* Past the last ground argument, nothing is left to discriminate on. */
static RsNode *plan_tree(RsBuild *build, const RsCondition *condition)
{
    uint32_t n_asked = 0;
    uint32_t field = 0;
    RsValue arguments = rs_cdr(condition->pattern.term);
    for (RsValue rest = arguments; rs_is_cons(rest); rest = rs_cdr(rest), field++)
        n_asked = rs_is_open(rs_car(rest)) ? n_asked : field + 1;

    RsNode *node = rs_tree_top(build, condition);
    for (field = 0; field < n_asked; field++, arguments = rs_cdr(arguments)) {
        RsValue argument = rs_car(arguments);
        RsTreeStep step = {.question.location = rs_fact_location(RS_ACCESS_FIELD, field)};
        step.question.constant = rs_is_open(argument) ? RS_NONE : argument;
        step.label =
            rs_rule_printf(build->rule, "arg %u = %s", field + 1,
                           rs_is_open(argument) ? "*variable*" : term_text(build->rule, argument));
        node = rs_tree_step(build, node, &step, condition->span);
    }
    return node;
}

void rs_plan_term(RsBuild *build, RsPatternPlan *plan)
{
    const RsCondition *condition = plan->condition;
    RsSemiProgram semi = plan_match(build->rule, plan, condition->pattern.term);
    plan->match = rs_tree_match(build, plan_tree(build, condition), condition);
    if (plan->match->uses->len == 0)
        plan->match->semi = semi;
}
