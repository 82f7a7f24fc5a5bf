#include "support/naive-matcher.h"

#include <string.h>

enum {
    MAX_FIRINGS = 300
};

typedef enum {
    UNKNOWN,
    TOLD_TRUE,
    TOLD_FALSE,
    REMOVED
} Belief;

typedef struct {
    const Term *statement; /* with variables numbered from 0 */
    Belief belief;
} Fact;

typedef struct {
    GPtrArray *pool;
    GArray *facts;
    GHashTable *fired; /* the keys of the matches that have fired */
    GString *out;
    NaiveResult *result;
} Matcher;

typedef struct {
    Substitution substitution;
    guint next_variable;
    char key[64]; /* the rule, then the branch and the fact chosen for each condition */
} Match;

static Belief wanted(Literal literal)
{
    return literal.negated ? TOLD_FALSE : TOLD_TRUE;
}

static void tell(Matcher *matcher, Literal literal)
{
    guint next = 0;
    Fact told = {term_rename(matcher->pool, literal.statement, &next), wanted(literal)};
    for (guint i = 0; i < matcher->facts->len; i++) {
        Fact *fact = &g_array_index(matcher->facts, Fact, i);
        if (fact->belief != REMOVED && term_equal(fact->statement, told.statement)) {
            fact->belief = told.belief;
            return;
        }
    }
    g_array_append_val(matcher->facts, told);
}

static bool extend(Matcher *matcher, Match *match, Literal literal, guint index)
{
    Fact fact = g_array_index(matcher->facts, Fact, index);
    return fact.belief == wanted(literal) &&
           term_unify(literal.statement,
                      term_rename(matcher->pool, fact.statement, &match->next_variable),
                      &match->substitution);
}

static void print(Matcher *matcher, const Term *term, const Match *match)
{
    term_write_lisp(matcher->out, term_substitute(matcher->pool, term, &match->substitution));
    g_string_append_c(matcher->out, '\n');
}

static void fire(Matcher *matcher, const Rule *rule, guint number, const Match *match)
{
    if (!g_hash_table_add(matcher->fired, g_strdup(match->key)))
        return;
    g_string_append_printf(matcher->out, "R%u ", number);
    print(matcher, rule->variables, match);
    if (rule->conclusion)
        tell(matcher,
             (Literal){term_substitute(matcher->pool, rule->conclusion, &match->substitution)});
}

static void search(Matcher *matcher, const Rule *rule, guint number, guint at, const Match *match)
{
    if (at > 0)
        matcher->result->survivors[number][at - 1]++;
    if (at >= MIN(rule->n_conditions, MODEL_MAX_CONDITIONS)) {
        fire(matcher, rule, number, match);
        return;
    }
    const Condition *condition = &rule->conditions[at];
    if (condition->kind == CONDITION_UNIFY) {
        Match next = *match;
        if (term_unify(condition->first.statement, condition->second.statement, &next.substitution))
            search(matcher, rule, number, at + 1, &next);
        return;
    }
    for (guint branch = 0; branch < (condition->kind == CONDITION_EITHER ? 2U : 1U); branch++) {
        for (guint i = 0; i < matcher->facts->len; i++) {
            Match next = *match;
            if (g_hash_table_size(matcher->fired) > MAX_FIRINGS ||
                !extend(matcher, &next, branch ? condition->second : condition->first, i))
                continue;
            size_t length = strlen(next.key);
            g_snprintf(next.key + length, sizeof next.key - length, " %u:%u", branch, i);
            search(matcher, rule, number, at + 1, &next);
        }
    }
}

static void saturate(Matcher *matcher, const Program *program, guint n_rules)
{
    guint before = 0;
    do {
        before = g_hash_table_size(matcher->fired);
        memset(matcher->result->survivors, 0, sizeof matcher->result->survivors);
        for (guint i = 0; i < n_rules; i++) {
            Match match = {.next_variable = MODEL_RULE_VARIABLES + 1, .key = {(char)('0' + i)}};
            search(matcher, &program->rules[i], i, 0, &match);
        }
    } while (g_hash_table_size(matcher->fired) != before);
}

/* untell, unjustify and ask all act on each fact that unifies. */
static void apply_to_facts(Matcher *matcher, const Command *command)
{
    for (guint i = 0; i < matcher->facts->len; i++) {
        Match match = {.next_variable = MODEL_RULE_VARIABLES + 1};
        if (!extend(matcher, &match, command->literal, i))
            continue;
        if (command->kind == COMMAND_ASK)
            print(matcher, command->literal.statement, &match);
        else
            g_array_index(matcher->facts, Fact, i).belief =
                command->kind == COMMAND_UNTELL ? REMOVED : UNKNOWN;
    }
}

NaiveResult *naive_run(const Program *program)
{
    g_autoptr(GPtrArray) pool = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) facts = g_array_new(FALSE, FALSE, sizeof(Fact));
    g_autoptr(GHashTable) fired = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(NaiveResult) result = g_new0(NaiveResult, 1);
    Matcher matcher = {pool, facts, fired, g_string_new(NULL), result};
    guint n_rules = 0;
    for (guint i = 0; i < program->commands->len; i++) {
        const Command *command = &g_array_index(program->commands, Command, i);
        if (command->kind == COMMAND_DEFRULE)
            n_rules++;
        else if (command->kind == COMMAND_TELL)
            tell(&matcher, command->literal);
        else
            apply_to_facts(&matcher, command);
        saturate(&matcher, program, n_rules);
        g_string_append(matcher.out, "--\n");
    }
    result->transcript = g_string_free(matcher.out, FALSE);
    return g_hash_table_size(fired) > MAX_FIRINGS ? NULL : g_steal_pointer(&result);
}

void naive_result_free(NaiveResult *result)
{
    g_free(result->transcript);
    g_free(result);
}
