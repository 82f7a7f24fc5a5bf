#include "support/model-program.h"

#include <string.h>

/* An arity of -1 is &rest. The last two are concluded by rules. */
static const struct {
    const char *name;
    int arity;
} predicates[] = {{"P", 2}, {"Q", 2}, {"R", 1}, {"V", -1}, {"D", 2}, {"E", 1}};

enum {
    N_TOLD = 4,
    N_PREDICATES = G_N_ELEMENTS(predicates),
    N_COMMANDS = 18
};

static guint below(GRand *rand, guint limit)
{
    return (guint)g_rand_int_range(rand, 0, (gint32)limit);
}

static bool chance(GRand *rand, double probability)
{
    return g_rand_double(rand) < probability;
}

const Term *program_random_term(GPtrArray *pool, GRand *rand, guint depth, guint n_variables,
                                double openness)
{
    static const char *const atoms[] = {"A", "A", "A", "A", "B", "B", "1", "1.0", "\"A\"", "NIL"};
    if (depth == 0 || chance(rand, 0.7)) {
        if (chance(rand, openness))
            return term_variable(pool, below(rand, n_variables));
        return term_atom(pool, atoms[below(rand, G_N_ELEMENTS(atoms))]);
    }
    const Term *items[2];
    for (guint i = 0; i < 2; i++)
        items[i] = program_random_term(pool, rand, depth - 1, n_variables, openness);
    switch (below(rand, 4)) {
    case 0:
        return term_pair(pool, TERM_PREDICATION, term_atom(pool, "R"),
                         term_list(pool, items, 1, NULL));
    case 1:
        return term_list(pool, items, 1, program_random_term(pool, rand, 0, n_variables, openness));
    default:
        return term_list(pool, items, 1 + below(rand, 2), NULL);
    }
}

static const Term *random_statement(GPtrArray *pool, GRand *rand, guint predicate,
                                    guint n_variables, double openness)
{
    int arity = predicates[predicate].arity;
    guint n = arity < 0 ? below(rand, 3) : (guint)arity;
    const Term *items[2];
    for (guint i = 0; i < n; i++)
        items[i] = program_random_term(pool, rand, 2, n_variables, openness);
    /* The tail has a variable to itself, or a join could make it something other than a list. */
    const Term *tail =
        arity < 0 && chance(rand, openness / 2) ? term_variable(pool, MODEL_RULE_VARIABLES) : NULL;
    return term_pair(pool, TERM_PREDICATION, term_atom(pool, predicates[predicate].name),
                     term_list(pool, items, n, tail));
}

static Literal random_literal(GPtrArray *pool, GRand *rand, guint n_predicates, guint n_variables,
                              double openness)
{
    guint predicate = below(rand, n_predicates);
    const Term *statement = random_statement(pool, rand, predicate, n_variables, openness);
    return (Literal){statement, predicate < N_TOLD && chance(rand, 0.1)};
}

static Condition random_condition(GPtrArray *pool, GRand *rand, guint n_predicates, bool first)
{
    Condition condition = {CONDITION_PATTERN};
    if (!first && chance(rand, 0.15)) {
        const Term *items[] = {term_variable(pool, below(rand, MODEL_RULE_VARIABLES)),
                               program_random_term(pool, rand, 1, MODEL_RULE_VARIABLES, 0.7)};
        condition.kind = CONDITION_UNIFY;
        Literal *sides[] = {&condition.first, &condition.second};
        for (guint i = 0; i < 2; i++)
            sides[i]->statement = term_pair(pool, TERM_PREDICATION, term_atom(pool, "R"),
                                            term_list(pool, &items[i], 1, NULL));
        return condition;
    }
    condition.first = random_literal(pool, rand, n_predicates, MODEL_RULE_VARIABLES, 0.88);
    if (chance(rand, 0.1)) {
        condition.kind = CONDITION_EITHER;
        condition.second = random_literal(pool, rand, n_predicates, MODEL_RULE_VARIABLES, 0.88);
    }
    return condition;
}

static void add_random_rule(Program *program, GRand *rand)
{
    GPtrArray *pool = program->pool;
    Rule *rule = &program->rules[program->n_rules];
    guint reads = N_TOLD + below(rand, N_PREDICATES - N_TOLD + 1);
    guint shared = 0;
    rule->n_conditions = 1 + below(rand, MODEL_MAX_CONDITIONS - below(rand, 2));
    /* Some rules begin as the one before, so that they share nodes. */
    if (program->n_rules > 0 && chance(rand, 0.3)) {
        shared = MIN(rule->n_conditions, rule[-1].n_conditions);
        memcpy(rule->conditions, rule[-1].conditions, sizeof rule->conditions);
        shared = 1 + below(rand, shared);
        reads = N_PREDICATES;
    }
    for (guint i = shared; i < rule->n_conditions; i++)
        rule->conditions[i] = random_condition(pool, rand, reads, i == 0);
    const Term *variables[MODEL_RULE_VARIABLES + 1];
    for (guint i = 0; i < G_N_ELEMENTS(variables); i++)
        variables[i] = term_variable(pool, i);
    rule->variables = term_list(pool, variables, G_N_ELEMENTS(variables), NULL);
    if (reads < N_PREDICATES)
        rule->conclusion = random_statement(pool, rand, reads, MODEL_RULE_VARIABLES, 0.9);
    rule->importance = chance(rand, 0.2) ? 1 + (int)below(rand, 3) : 0;
    Command command = {.kind = COMMAND_DEFRULE, .rule = program->n_rules++};
    g_array_append_val(program->commands, command);
}

static void add_random_command(Program *program, GRand *rand, double openness)
{
    static const CommandKind rarer[] = {COMMAND_UNTELL, COMMAND_UNTELL, COMMAND_UNJUSTIFY,
                                        COMMAND_ASK};
    GArray *commands = program->commands;
    Command command = {chance(rand, 0.75) ? COMMAND_TELL : rarer[below(rand, G_N_ELEMENTS(rarer))]};
    const Command *earlier = &g_array_index(commands, Command, below(rand, commands->len));
    if (earlier->kind == COMMAND_TELL && chance(rand, command.kind == COMMAND_TELL ? 0.25 : 0.7))
        command.literal = earlier->literal;
    else if (command.kind == COMMAND_TELL)
        command.literal = random_literal(program->pool, rand, N_TOLD, 2, openness);
    else
        command.literal = random_literal(program->pool, rand, N_PREDICATES, 2, 0.7);
    if (command.kind == COMMAND_TELL && chance(rand, 0.05))
        command.literal.negated = !command.literal.negated;
    g_array_append_val(commands, command);
}

Program *program_new_random(guint32 seed)
{
    static const double opennesses[] = {0, 0.2, 0.4, 0.6};
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    Program *program = g_new0(Program, 1);
    program->pool = g_ptr_array_new_with_free_func(g_free);
    program->commands = g_array_new(FALSE, TRUE, sizeof(Command));
    double openness = opennesses[below(rand, G_N_ELEMENTS(opennesses))];
    for (guint n = 1 + below(rand, MODEL_MAX_RULES); n > 0; n--)
        add_random_rule(program, rand);
    for (guint i = 0; i < N_COMMANDS; i++) {
        if (program->n_rules < MODEL_MAX_RULES && chance(rand, 0.08))
            add_random_rule(program, rand);
        add_random_command(program, rand, openness);
    }
    return program;
}

void program_free(Program *program)
{
    g_ptr_array_unref(program->pool);
    g_array_unref(program->commands);
    g_free(program);
}
