/* A random program as Joshua, and as Prolog. */
#include "support/model-program.h"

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
