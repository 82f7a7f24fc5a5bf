/* Building the joins of one branch. Branches share nodes as far as their conditions agree, and
 * semi-only status flows down with them (paper, sections 2 and 6). */

#include "net/build.h"
#include "net/full.h"
#include "net/specificity.h"

/* The conditions so far. */
typedef struct {
    RsNode *last;          /* NULL before the first */
    RsLocation *locations; /* a new array whenever they change, since uses keep the old ones */
    uint32_t n_slots;
    uint32_t nesting;
    bool opens_group; /* the next condition is the first in one */
    bool semi_only;
} Scope;

typedef struct {
    RsBuild *build;
    RsRule *rule;
    RsBranch *branch;
    GPtrArray *uses;
} Builder;

/* A node that is wanted, and may be there already. */
typedef struct {
    RsNodeKind kind;
    const RsCondition *condition;
    RsNode *source; /* of the right input */
    const RsLocation *key;
    RsSemiProgram semi;
    RsSemiProgram after;
    const RsLocation *arguments;
    bool attached;
} Wanted;

static void build_items(Builder *builder, Scope *scope, RsItems items);

static uint32_t level_of(const Scope *scope)
{
    return scope->last ? scope->last->level : 0;
}

static RsLocation *copy_locations(RsRule *rule, const RsLocation *locations)
{
    size_t size = (rs_rule_n_variables(rule) + 1) * sizeof(RsLocation);
    return locations ? rs_rule_copy(rule, locations, size) : rs_rule_alloc(rule, size);
}

static RsItems items_from(RsItems items, uint32_t first)
{
    return (RsItems){items.items + first, items.length - first};
}

static RsItems leading_tests(RsItems items)
{
    uint32_t n = 0;
    while (n < items.length && rs_item_is_test(&items.items[n]))
        n++;
    return (RsItems){items.items, n};
}

static bool is_wanted(const RsNode *node, const Wanted *wanted)
{
    if (node->kind != wanted->kind || node->attached != wanted->attached ||
        (node->right ? node->right->producer : NULL) != wanted->source ||
        !rs_semi_program_equal(&node->semi, &wanted->semi) ||
        !rs_semi_program_equal(&node->after, &wanted->after))
        return false;
    if (node->kind != RS_NODE_PROCEDURE)
        return true;
    const RsRuleCode *code = &wanted->condition->code;
    return node->procedure->kind == wanted->condition->kind &&
           rs_function_equal(node->procedure->code.function, code->function) &&
           rs_keys_equal(node->arguments, rs_rule_code_arity(code), wanted->arguments,
                         rs_rule_code_arity(code));
}

static RsNode *find_successor(const RsNode *producer, const Wanted *wanted)
{
    for (uint32_t i = 0; i < producer->n_outputs; i++) {
        RsNode *node = producer->outputs[i]->consumer;
        if (node != NULL && is_wanted(node, wanted))
            return node;
    }
    return NULL;
}

/* Variant patterns share a match node, which has a memory for each key that joins want. */
static RsMemory *right_memory(RsNetwork *network, RsNode *source, const RsLocation *key,
                              uint32_t n_keys)
{
    bool is_match = source->kind == RS_NODE_MATCH;
    for (uint32_t i = 0; is_match && i < source->n_outputs; i++) {
        if (rs_keys_equal(source->outputs[i]->key, source->outputs[i]->n_keys, key, n_keys))
            return source->outputs[i];
    }
    RsMemory *memory = rs_add_right_memory(network, source, key, n_keys);
    if (is_match && !source->fresh)
        rs_prime_match_memory(network, memory);
    return memory;
}

/* The newest successor is served first, with two exceptions. A group comes second, after the first
 * join inside it. At the root, `exists` nodes come before tests, and those before `not` nodes. */
static uint32_t position_among(const RsNode *producer, const Wanted *wanted)
{
    static const int rank[] = {[RS_NODE_EXISTS] = -1, [RS_NODE_NOT] = 1, [RS_NODE_ENTRY] = 0};
    if (producer->kind != RS_NODE_ROOT) {
        bool is_group = wanted->source && wanted->source->kind != RS_NODE_MATCH;
        return is_group && producer->n_outputs != 0;
    }
    uint32_t position = 0;
    while (position < producer->n_outputs &&
           rank[producer->outputs[position]->consumer->kind] < rank[wanted->kind])
        position++;
    return position;
}

static const char *describe(RsRule *rule, const Wanted *wanted)
{
    if (wanted->kind == RS_NODE_PROCEDURE)
        return wanted->condition->text;
    g_autoptr(GString) label = g_string_new(NULL);
    for (uint32_t i = 0; i < wanted->semi.n_keys; i++)
        g_string_append_printf(label, "%s%s", i ? " " : "", wanted->semi.key_texts[i]);
    rs_describe_tests(&wanted->semi, label);
    rs_describe_tests(&wanted->after, label);
    if (label->len == 0)
        return wanted->kind == RS_NODE_TEST ? "always" : "no shared variable";
    return rs_rule_printf(rule, "%s", label->str);
}

/* `left` is NULL for an entry. */
static RsNode *make_node(Builder *builder, RsNode *left, const Wanted *wanted)
{
    RsNetwork *network = builder->build->network;
    RsSpan span = wanted->condition ? wanted->condition->span : builder->rule->span;
    RsNode *node =
        rs_build_node(builder->build, wanted->kind, describe(builder->rule, wanted), span);
    node->level = (left ? left->level : 0) + 1;
    node->semi = wanted->semi;
    node->after = wanted->after;
    node->attached = wanted->attached;
    node->general = network->force_full || (left && left->general) ||
                    (wanted->source && wanted->source->general);
    if (left != NULL)
        rs_link_left(network, left, node, position_among(left, wanted));
    if (wanted->source != NULL)
        rs_link_right(right_memory(network, wanted->source, wanted->key, node->semi.n_keys), node);
    rs_node_choose_code(node);
    if (node->kind == RS_NODE_JOIN && node->general)
        rs_dispatch_prepare(network, node);
    return node;
}

static RsNode *extend(Builder *builder, Scope *scope, const Wanted *wanted)
{
    RsNode *left = scope->last ? scope->last : builder->build->network->root;
    RsNode *node = find_successor(left, wanted);
    return scope->last = node ? node : make_node(builder, left, wanted);
}

/* A node that some rule cannot show to be semi-only needs its full program. */
static void settle_status(const Builder *builder, RsNode *node, bool semi_only)
{
    bool has_program = node->kind == RS_NODE_MATCH || (node->right && node->kind != RS_NODE_ENTRY);
    node->semi_only &= semi_only && !node->general && !builder->build->network->force_full;
    if (!node->semi_only && has_program && node->full.n_instructions == 0)
        node->full = rs_full_compile(node);
}

static void add_use(Builder *builder, const Scope *scope, RsUse model)
{
    RsUse *use = rs_rule_copy(builder->rule, &model, sizeof model);
    use->branch = builder->branch;
    use->nesting = scope->nesting;
    use->level = level_of(scope);
    use->locations = scope->locations;
    g_ptr_array_add(builder->uses, use);
    g_ptr_array_add(use->node->uses, use);
    if (use->match != NULL && use->match != use->node)
        g_ptr_array_add(use->match->uses, use);
    settle_status(builder, use->node, scope->semi_only);
}

static void add_test_uses(Builder *builder, const Scope *scope, RsItems tests,
                          const RsCondition *negation, uint32_t n_before)
{
    for (uint32_t i = 0; i < tests.length; i++) {
        add_use(builder, scope,
                (RsUse){.condition = tests.items[i].condition,
                        .negation = negation,
                        .clause = n_before + i + 1,
                        .node = scope->last});
    }
}

static RsSemiProgram assemble_tests(const Builder *builder, const Scope *scope, RsItems tests,
                                    uint32_t n_before)
{
    RsAssembler assembler;
    rs_assembler_init(&assembler, builder->rule, scope->locations, NULL);
    assembler.clause = (uint16_t)n_before;
    rs_assemble_clauses(&assembler, tests);
    return rs_assembler_finish(&assembler, level_of(scope));
}

/* A variable is read from its latest occurrence, which is the shortest walk up a token. */
static void bind_pattern(const Builder *builder, Scope *scope, const RsPatternPlan *plan,
                         uint32_t level)
{
    const RsPattern *pattern = &plan->condition->pattern;
    RsLocation *locations = scope->locations = copy_locations(builder->rule, scope->locations);
    for (RsVariableId id = 1; id <= rs_rule_n_variables(builder->rule); id++) {
        if (plan->in_match[id].access != RS_ACCESS_UNBOUND) {
            locations[id] = plan->in_match[id];
            locations[id].level = (uint16_t)level;
        }
    }
    for (uint32_t i = 0; i < pattern->n_variables; i++) {
        const RsLocation *before = &plan->before[pattern->variables[i]];
        bool has_slot = before->access != RS_ACCESS_UNBOUND && before->slot != RS_NO_SLOT;
        locations[pattern->variables[i]].slot = has_slot ? before->slot : (int32_t)scope->n_slots++;
    }
}

static RsPatternPlan plan_pattern(const Builder *builder, const Scope *scope,
                                  const RsCondition *condition)
{
    RsPatternPlan plan = {condition,
                          scope->locations,
                          copy_locations(builder->rule, NULL),
                          g_array_new(FALSE, FALSE, sizeof(RsVariableId)),
                          g_array_new(FALSE, FALSE, sizeof(RsLocation)),
                          g_array_new(FALSE, FALSE, sizeof(RsJoinConstraints))};
    RsLocation fact = rs_fact_location(RS_ACCESS_FACT, 0);
    RsVariableId fact_variable = condition->pattern.fact_variable;
    bool is_term = condition->pattern.term != RS_NONE;
    if (fact_variable != 0 && !is_term)
        rs_plan_variable(&plan, fact_variable, &fact);
    (is_term ? rs_plan_term : rs_plan_slots)(builder->build, &plan);
    if (fact_variable != 0 && is_term)
        rs_plan_variable(&plan, fact_variable, &fact);
    return plan;
}

static void clear_plan(RsPatternPlan *plan)
{
    g_array_unref(plan->key_variables);
    g_array_unref(plan->key);
    g_array_unref(plan->constraints);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RsPatternPlan, clear_plan)

static bool is_ground_only(const Builder *builder, const RsCondition *condition)
{
    const RsRelation *relation = condition->pattern.relation;
    return builder->rule->promises_ground ||
           (relation != NULL && (relation->ground_only || relation->shape != RS_SHAPE_PREDICATION));
}

/* An entry with tests after it is shared only together with them. */
static RsNode *find_entry(const RsNode *match, const Wanted *tests)
{
    for (uint32_t i = 0; i < match->n_outputs; i++) {
        for (uint32_t j = 0; j < match->outputs[i]->n_consumers; j++) {
            RsNode *node = match->outputs[i]->consumers[j];
            if (node->kind == RS_NODE_ENTRY && node->attached == tests->attached &&
                (!tests->attached || find_successor(node, tests) != NULL))
                return node;
        }
    }
    return NULL;
}

static void build_first_pattern(Builder *builder, Scope *scope, const RsCondition *condition,
                                RsItems tests)
{
    g_auto(RsPatternPlan) plan = plan_pattern(builder, scope, condition);
    bind_pattern(builder, scope, &plan, 1);
    scope->semi_only = is_ground_only(builder, condition);
    RsAssembler assembler;
    rs_assembler_init(&assembler, builder->rule, scope->locations, NULL);
    rs_assemble_clauses(&assembler, tests);
    Wanted wanted = {RS_NODE_TEST, tests.length ? tests.items[0].condition : NULL,
                     .after = rs_assembler_finish(&assembler, 1), .attached = tests.length != 0};

    scope->last = find_entry(plan.match, &wanted);
    if (scope->last == NULL) {
        scope->last =
            make_node(builder, NULL,
                      &(Wanted){RS_NODE_ENTRY, condition, plan.match, .attached = wanted.attached});
    }
    add_use(builder, scope,
            (RsUse){.condition = condition,
                    .match = plan.match,
                    .node = plan.match,
                    .in_match = plan.in_match});
    if (wanted.attached) {
        extend(builder, scope, &wanted);
        add_test_uses(builder, scope, tests, NULL, 0);
        builder->branch->has_attached_test |= scope->nesting == 0;
    }
}

/* `tests` decide with the pattern whether a pair meets; `after` follow a not or exists. */
static void build_join(Builder *builder, Scope *scope, Wanted wanted, const RsCondition *negation,
                       RsItems tests, RsItems after)
{
    RsRule *rule = builder->rule;
    g_auto(RsPatternPlan) plan = plan_pattern(builder, scope, wanted.condition);
    wanted.source = plan.match;
    wanted.key = rs_rule_copy(rule, plan.key->data, plan.key->len * sizeof(RsLocation));
    RsAssembler assembler;
    rs_assembler_init(&assembler, rule, scope->locations, plan.in_match);
    rs_assemble_keys(&assembler, (const RsVariableId *)(const void *)plan.key_variables->data,
                     wanted.key, plan.key->len);
    for (guint i = 0; i < plan.constraints->len; i++) {
        const RsJoinConstraints *some = &g_array_index(plan.constraints, RsJoinConstraints, i);
        rs_assemble_constraints(&assembler, &some->location, some->subject, some->constraints,
                                some->n_constraints);
    }
    rs_assemble_clauses(&assembler, tests);
    wanted.semi = rs_assembler_finish(&assembler, level_of(scope));
    wanted.after = assemble_tests(builder, scope, after, tests.length);

    RsNode *node = extend(builder, scope, &wanted);
    if (wanted.kind == RS_NODE_JOIN)
        bind_pattern(builder, scope, &plan, node->level);
    scope->semi_only &= is_ground_only(builder, wanted.condition);
    add_use(builder, scope,
            (RsUse){.condition = wanted.condition,
                    .negation = negation,
                    .match = plan.match,
                    .node = node,
                    .in_match = plan.in_match});
    settle_status(builder, plan.match, is_ground_only(builder, wanted.condition));
    add_test_uses(builder, scope, tests, negation, 0);
    add_test_uses(builder, scope, after, NULL, tests.length);
}

typedef struct {
    const RsLocation *outer;
    GArray *variables;
    GArray *locations;
} GroupKey;

static void note_outer_variable(RsVariableId variable, bool may_bind, RsSpan span, void *data)
{
    GroupKey *key = data;
    for (guint i = 0; i < key->variables->len; i++) {
        if (g_array_index(key->variables, RsVariableId, i) == variable)
            return;
    }
    if (key->outer[variable].access != RS_ACCESS_UNBOUND) {
        g_array_append_val(key->variables, variable);
        g_array_append_vals(key->locations, &key->outer[variable], 1);
    }
}

static void find_group_key(RsItems items, GroupKey *key)
{
    for (uint32_t i = 0; i < items.length; i++) {
        if (items.items[i].condition->kind == RS_CONDITION_NOT)
            find_group_key(items.items[i].inside, key);
        else
            rs_condition_mentions(items.items[i].condition, note_outer_variable, key);
    }
}

/* A group is a chain of its own from the same left input. Its results come in on the right, and
 * meet each left token that agrees on the outer variables which the group mentions. */
static void build_group(Builder *builder, Scope *scope, Wanted wanted, RsItems inside,
                        RsItems after)
{
    Scope inner = *scope;
    inner.nesting++;
    inner.opens_group = true;
    build_items(builder, &inner, inside);
    wanted.source = inner.last;

    g_autoptr(GArray) variables = g_array_new(FALSE, FALSE, sizeof(RsVariableId));
    g_autoptr(GArray) locations = g_array_new(FALSE, FALSE, sizeof(RsLocation));
    find_group_key(inside, &(GroupKey){scope->locations, variables, locations});
    wanted.key = rs_rule_copy(builder->rule, locations->data, locations->len * sizeof(RsLocation));
    RsAssembler assembler;
    rs_assembler_init(&assembler, builder->rule, scope->locations, NULL);
    rs_assemble_keys(&assembler, (const RsVariableId *)(const void *)variables->data, wanted.key,
                     variables->len);
    wanted.semi = rs_assembler_finish(&assembler, level_of(scope));
    wanted.after = assemble_tests(builder, scope, after, 0);

    RsNode *node = extend(builder, scope, &wanted);
    scope->semi_only &= inner.semi_only;
    add_use(builder, scope, (RsUse){.condition = wanted.condition, .node = node});
    add_test_uses(builder, scope, after, NULL, 0);
}

static bool is_lone_not(RsItems items)
{
    return items.length == 1 && items.items[0].condition->kind == RS_CONDITION_NOT;
}

static bool is_lone_pattern(RsItems items)
{
    return items.length != 0 && items.items[0].condition->kind == RS_CONDITION_PATTERN &&
           leading_tests(items_from(items, 1)).length == items.length - 1;
}

static bool begins_with_group(RsItems items)
{
    if (items.length == 0 || items.items[0].condition->kind != RS_CONDITION_NOT ||
        rs_item_is_test(&items.items[0]))
        return false;
    for (items = items.items[0].inside; is_lone_not(items);)
        items = items.items[0].inside;
    return !is_lone_pattern(items);
}

/* Two `not`s with nothing between them are an `exists`. But where a group opens together with
 * another, CLIPS keeps them as two nodes, and the order of ties shows it. */
static void build_negation(Builder *builder, Scope *scope, const RsItem *item, RsItems after)
{
    Wanted wanted = {RS_NODE_NOT, item->condition};
    RsItems inside = item->inside;
    while (is_lone_not(inside) && is_lone_not(inside.items[0].inside))
        inside = inside.items[0].inside.items[0].inside;
    RsItems twice = is_lone_not(inside) ? inside.items[0].inside : (RsItems){0};
    if (is_lone_not(inside) &&
        (is_lone_pattern(twice) || !(scope->opens_group || begins_with_group(twice)))) {
        wanted.kind = RS_NODE_EXISTS;
        inside = twice;
    }
    if (!is_lone_pattern(inside)) {
        build_group(builder, scope, wanted, inside, after);
        return;
    }
    wanted.condition = inside.items[0].condition;
    build_join(builder, scope, wanted, item->condition, items_from(inside, 1), after);
}

static void describe_environment(const Builder *builder, RsNode *node, const Scope *scope)
{
    RsLocation *inherited = rs_rule_alloc(builder->rule, scope->n_slots * sizeof(RsLocation));
    RsValue *names = rs_rule_alloc(builder->rule, scope->n_slots * sizeof(RsValue));
    for (RsVariableId id = 1; id <= rs_rule_n_variables(builder->rule); id++) {
        const RsLocation *location = &scope->locations[id];
        if (location->access == RS_ACCESS_UNBOUND || location->slot == RS_NO_SLOT)
            continue;
        names[location->slot] = rs_rule_variable(builder->rule, id)->name;
        if (location->level < node->level)
            inherited[location->slot] = *location;
    }
    node->inherited = inherited;
    node->slot_names = names;
    node->n_slots = scope->n_slots;
}

static void build_procedure(Builder *builder, Scope *scope, const RsCondition *condition)
{
    uint32_t arity = rs_rule_code_arity(&condition->code);
    uint32_t n_slots = scope->n_slots;
    RsLocation *arguments = rs_rule_alloc(builder->rule, arity * sizeof(RsLocation));
    scope->locations = copy_locations(builder->rule, scope->locations);
    for (uint32_t i = 0; i < arity; i++) {
        RsLocation *location = &scope->locations[condition->code.variables[i]];
        if (location->access == RS_ACCESS_UNBOUND) {
            *location = (RsLocation){RS_ACCESS_ENVIRONMENT, (uint16_t)(level_of(scope) + 1),
                                     .slot = (int32_t)scope->n_slots++};
        }
        arguments[i] = *location;
    }
    RsNode *node =
        extend(builder, scope, &(Wanted){RS_NODE_PROCEDURE, condition, .arguments = arguments});
    if (node->procedure == NULL) {
        node->procedure = condition;
        node->arguments = arguments;
        node->binds = scope->n_slots > n_slots;
        describe_environment(builder, node, scope);
    }
    scope->semi_only &= !node->binds || builder->rule->promises_ground;
    add_use(builder, scope, (RsUse){.condition = condition, .node = node});
}

static void build_tests(Builder *builder, Scope *scope, RsItems tests)
{
    extend(builder, scope,
           &(Wanted){RS_NODE_TEST, tests.length ? tests.items[0].condition : NULL,
                     .after = assemble_tests(builder, scope, tests, 0)});
    add_test_uses(builder, scope, tests, NULL, 0);
}

/* Builds the first item, with the tests that its node can run. Gives how many items that took. */
static uint32_t build_next(Builder *builder, Scope *scope, RsItems items)
{
    const RsItem *item = items.items;
    if (rs_item_is_test(item)) {
        build_tests(builder, scope, leading_tests(items));
        return leading_tests(items).length;
    }
    RsItems tests = leading_tests(items_from(items, 1));
    if (item->condition->kind == RS_CONDITION_NOT) {
        build_negation(builder, scope, item, tests);
    } else if (item->condition->kind != RS_CONDITION_PATTERN) {
        build_procedure(builder, scope, item->condition);
        return 1;
    } else if (scope->last == NULL) {
        build_first_pattern(builder, scope, item->condition, tests);
    } else {
        build_join(builder, scope, (Wanted){RS_NODE_JOIN, item->condition}, NULL, tests,
                   (RsItems){0});
    }
    return 1 + tests.length;
}

static void build_items(Builder *builder, Scope *scope, RsItems items)
{
    if (items.length == 0)
        build_tests(builder, scope, items);
    while (items.length != 0) {
        bool logical = items.items[0].logical;
        items = items_from(items, build_next(builder, scope, items));
        scope->opens_group = false;
        if (logical && scope->nesting == 0)
            builder->branch->logical_level = level_of(scope);
    }
}

/* The prologue of the paper's section 3.2.4. */
static void plan_body_loads(RsRule *rule, RsBranch *branch)
{
    g_autoptr(GArray) loads = g_array_new(FALSE, FALSE, sizeof(RsLoad));
    for (uint32_t i = 0; i < rs_rule_code_arity(&rule->body); i++) {
        RsLoad load = {branch->locations[rule->body.variables[i]], (uint16_t)i};
        if (load.location.access != RS_ACCESS_UNBOUND)
            g_array_append_val(loads, load);
    }
    rs_sort_loads(loads);
    branch->n_body_loads = loads->len;
    branch->body_loads = rs_rule_copy(rule, loads->data, loads->len * sizeof(RsLoad));
}

RsBranch *rs_build_branch(RsBuild *build, RsItems items)
{
    RsRule *rule = build->rule;
    RsBranch *branch = rs_rule_alloc(rule, sizeof(RsBranch));
    g_autoptr(GPtrArray) uses = g_ptr_array_new();
    Builder builder = {build, rule, branch, uses};
    Scope scope = {.locations = copy_locations(rule, NULL), .semi_only = true};
    branch->rule = rule;
    build_items(&builder, &scope, items);

    branch->level = level_of(&scope);
    branch->locations = scope.locations;
    branch->specificity = rs_branch_specificity(rule, items);
    branch->uses = rs_rule_copy(rule, uses->pdata, uses->len * sizeof(RsUse *));
    branch->n_uses = uses->len;
    plan_body_loads(rule, branch);
    branch->terminal = make_node(&builder, scope.last, &(Wanted){RS_NODE_RULE});
    branch->terminal->label = rule->name;
    branch->terminal->branch = branch;
    settle_status(&builder, branch->terminal, scope.semi_only);
    return branch;
}
