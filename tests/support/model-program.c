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

static void write_literal(GString *out, Literal literal)
{
    g_string_append(out, literal.negated ? " [not " : " ");
    term_write_lisp(out, literal.statement);
    g_string_append(out, literal.negated ? "]" : "");
}

static void write_rule(GString *out, const Rule *rule, guint number)
{
    static const char *const around[][2] = {[CONDITION_PATTERN] = {"", ""},
                                            [CONDITION_EITHER] = {" [or", "]"},
                                            [CONDITION_UNIFY] = {" (unify", ")"}};
    g_string_append_printf(out, "(defrule r%u (:forward", number);
    if (rule->importance)
        g_string_append_printf(out, " :importance %d", rule->importance);
    g_string_append(out, ")\n  if [and");
    for (guint i = 0; i < rule->n_conditions; i++) {
        const Condition *condition = &rule->conditions[i];
        g_string_append(out, around[condition->kind][0]);
        write_literal(out, condition->first);
        if (condition->second.statement)
            write_literal(out, condition->second);
        g_string_append(out, around[condition->kind][1]);
    }
    g_string_append_printf(out, "]\n  then [and (format t \"R%u ~s~%%\" (list", number);
    for (const Term *rest = rule->variables; rest->head; rest = rest->tail)
        write_literal(out, (Literal){rest->head});
    g_string_append(out, "))");
    if (rule->conclusion)
        write_literal(out, (Literal){rule->conclusion});
    g_string_append(out, "]");
}

static const char *const command_names[] = {[COMMAND_TELL] = "tell",
                                            [COMMAND_UNTELL] = "untell",
                                            [COMMAND_UNJUSTIFY] = "unjustify",
                                            [COMMAND_ASK] = "ask"};

char *program_to_joshua(const Program *program)
{
    GString *out = g_string_new("(define-predicate p (a b)) (define-predicate q (a b))\n"
                                "(define-predicate r (a)) (define-predicate v (&rest items))\n"
                                "(define-predicate d (a b)) (define-predicate e (a))\n"
                                "(defun show (answer) (format t \"~s~%\" (ask-query answer)))\n");
    for (guint i = 0; i < program->commands->len; i++) {
        const Command *command = &g_array_index(program->commands, Command, i);
        if (command->kind == COMMAND_DEFRULE) {
            write_rule(out, &program->rules[command->rule], command->rule);
        } else {
            g_string_append_printf(out, "(%s", command_names[command->kind]);
            write_literal(out, command->literal);
            g_string_append(out, command->kind == COMMAND_ASK ? " #'show" : "");
        }
        g_string_append(out, ") (format t \"--~%\")\n");
    }
    return g_string_free(out, FALSE);
}

static void write_prolog_literal(GString *out, Literal literal)
{
    g_string_append(out, literal.negated ? "false-" : "true-");
    term_write_prolog(out, literal.statement);
}

static void write_prolog_rule(GString *out, const Rule *rule, guint number)
{
    static const char *const functors[] = {
        [CONDITION_PATTERN] = "pattern", [CONDITION_EITHER] = "or", [CONDITION_UNIFY] = "unify"};
    g_string_append_printf(out, "defrule('R%u',[", number);
    for (guint i = 0; i < rule->n_conditions; i++) {
        const Condition *condition = &rule->conditions[i];
        g_string_append_printf(out, "%s%s(", i ? "," : "", functors[condition->kind]);
        write_prolog_literal(out, condition->first);
        if (condition->second.statement) {
            g_string_append_c(out, ',');
            write_prolog_literal(out, condition->second);
        }
        g_string_append_c(out, ')');
    }
    g_string_append(out, "],");
    term_write_prolog(out, rule->variables);
    g_string_append(out, ",[");
    if (rule->conclusion)
        term_write_prolog(out, rule->conclusion);
    g_string_append(out, "])");
}

char *program_to_prolog(const Program *program)
{
    GString *out = g_string_new(":- style_check(-singleton).\n:- reset.\n");
    for (guint i = 0; i < program->commands->len; i++) {
        const Command *command = &g_array_index(program->commands, Command, i);
        g_string_append(out, ":- command(");
        if (command->kind == COMMAND_DEFRULE) {
            write_prolog_rule(out, &program->rules[command->rule], command->rule);
        } else {
            g_string_append_printf(out, "%s(", command_names[command->kind]);
            write_prolog_literal(out, command->literal);
            g_string_append_c(out, ')');
        }
        g_string_append(out, ").\n");
    }
    return g_string_free(out, FALSE);
}

static char *normalize_line(const char *line)
{
    GString *out = g_string_new(NULL);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    while (*line) {
        if (*line != '?') {
            g_string_append_c(out, *line++);
            continue;
        }
        size_t length = strcspn(line, " )]");
        char *name = g_strndup(line, length);
        guint number = 0;
        g_ptr_array_add(names, name);
        g_ptr_array_find_with_equal_func(names, name, g_str_equal, &number);
        g_string_append_printf(out, "?%u", number);
        line += length;
    }
    return g_string_free(out, FALSE);
}

static int compare_lines(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

char *transcript_normalize(const char *transcript, bool sort)
{
    g_auto(GStrv) lines = g_strsplit(transcript, "\n", -1);
    for (size_t i = 0, start = 0; lines[i]; i++) {
        g_autofree char *line = lines[i];
        lines[i] = normalize_line(line);
        if (sort && strcmp(line, "--") == 0) {
            qsort(lines + start, i - start, sizeof *lines, compare_lines);
            start = i + 1;
        }
    }
    return g_strjoinv("\n", lines);
}
