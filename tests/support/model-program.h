/* Random Joshua programs, with nested, dotted and variable-holding facts.
 *
 * Each firing prints its rule's name and bindings, and each command ends with a line "--".
 * A rule concludes only a predicate later than those it reads, and only told predicates are ever
 * false, so a program ends and the firings of one command do not depend on their order. */
#pragma once

#include "support/model-term.h"

enum {
    MODEL_MAX_CONDITIONS = 4,
    MODEL_MAX_RULES = 4,
    MODEL_RULE_VARIABLES = 4
};

typedef struct {
    const Term *statement;
    bool negated;
} Literal;

typedef enum {
    CONDITION_PATTERN,
    CONDITION_EITHER, /* [or first second] */
    CONDITION_UNIFY,  /* the procedural (unify first second) */
} ConditionKind;

typedef struct {
    ConditionKind kind;
    Literal first, second;
} Condition;

typedef struct {
    Condition conditions[MODEL_MAX_CONDITIONS];
    guint n_conditions;
    const Term *variables;  /* the list that a firing prints */
    const Term *conclusion; /* or NULL */
    int importance;         /* 0 for none */
} Rule;

typedef enum {
    COMMAND_TELL,
    COMMAND_UNTELL,
    COMMAND_UNJUSTIFY,
    COMMAND_ASK,
    COMMAND_DEFRULE,
} CommandKind;

typedef struct {
    CommandKind kind;
    Literal literal;
    guint rule;
} Command;

typedef struct {
    GPtrArray *pool;
    Rule rules[MODEL_MAX_RULES];
    guint n_rules;
    GArray *commands;
} Program;

Program *program_new_random(guint32 seed);
void program_free(Program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Program, program_free)

/* A term at most `depth` deep, each leaf of which is one of `n_variables` variables with
 * probability `openness`. */
const Term *program_random_term(GPtrArray *pool, GRand *rand, guint depth, guint n_variables,
                                double openness);

char *program_to_joshua(const Program *program);
/* A directive for tests/property/oracle.pl. */
char *program_to_prolog(const Program *program);
