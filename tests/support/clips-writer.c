#include "support/clips-writer.h"

enum {
    N_VARIABLES = 4,
    MAX_CONDITIONS = 4,
    FIRST_SEGMENT = 1 << N_VARIABLES,
};

typedef struct {
    GRand *rand;
    GString *out;
    unsigned features;
    bool for_6_30;
    int negations;  /* around what is being written */
    unsigned bound; /* a bit for each of ?v0... and then for each of $?s0... */
} Writer;

#define EMIT(writer, ...) g_string_append_printf((writer)->out, __VA_ARGS__)

static int below(Writer *writer, int n)
{
    return g_rand_int_range(writer->rand, 0, n);
}

static bool sometimes(Writer *writer, ClipsFeature feature, int percent)
{
    return below(writer, 100) < percent && (writer->features & feature) == feature;
}

/* A bound variable if the one that it picks is bound, else a constant. */
static void write_value(Writer *writer)
{
    int variable = below(writer, N_VARIABLES);
    if (writer->bound & 1U << variable)
        EMIT(writer, "?v%d", variable);
    else
        EMIT(writer, "%d", below(writer, 3));
}

static void write_comparison(Writer *writer)
{
    static const char *const functions[] = {"<", ">=", "eq", "neq", "<>"};
    EMIT(writer, "(%s ", functions[below(writer, G_N_ELEMENTS(functions))]);
    write_value(writer);
    EMIT(writer, " ");
    write_value(writer);
    EMIT(writer, ")");
}

static void write_field(Writer *writer)
{
    int roll = below(writer, 10);
    int variable = below(writer, N_VARIABLES);
    EMIT(writer, " ");
    if (roll < 2) {
        EMIT(writer, "?");
    } else if (roll < 4) {
        EMIT(writer, sometimes(writer, WITH_TESTS, 30) ? "~" : "");
        write_value(writer);
        if (sometimes(writer, WITH_TESTS, 20))
            EMIT(writer, "|%d", below(writer, 3));
    } else {
        EMIT(writer, "?v%d", variable);
        writer->bound |= 1U << variable;
        if (sometimes(writer, WITH_TESTS, 10)) {
            EMIT(writer, "&:");
            write_comparison(writer);
        } else if (sometimes(writer, WITH_TESTS, 10)) {
            EMIT(writer, "&~");
            write_value(writer);
        }
    }
}

static void write_fields(Writer *writer, int n)
{
    for (int i = 0; i < n; i++) {
        int segment = below(writer, 2);
        if (sometimes(writer, WITH_SEGMENTS, 12)) {
            EMIT(writer, " $?");
        } else if (sometimes(writer, WITH_SEGMENTS, 8)) {
            EMIT(writer, " $?s%d", segment);
            writer->bound |= FIRST_SEGMENT << segment;
        } else {
            write_field(writer);
        }
    }
}

/* Says whether it is the template's. */
static bool write_pattern(Writer *writer)
{
    int relation = below(writer, 4);
    if (relation < 3) {
        EMIT(writer, " (%c", 'a' + relation);
        write_fields(writer, relation + 1);
        EMIT(writer, ")");
        return false;
    }
    EMIT(writer, " (t");
    int first = below(writer, 3);
    for (int i = 0; i < 3; i++) {
        int slot = (first + i) % 3;
        if (below(writer, 2) == 0)
            continue;
        EMIT(writer, " (%c", "xym"[slot]);
        /* Never (m) with no fields: 6.30 then skips tests of the slots after it. */
        if (slot == 2)
            write_fields(writer, 1 + below(writer, 2));
        else
            write_field(writer);
        EMIT(writer, ")");
    }
    EMIT(writer, ")");
    return true;
}

static void write_condition(Writer *writer, int depth);

static void write_group(Writer *writer, const char *name, int n, int depth)
{
    EMIT(writer, " (%s", name);
    for (int i = 0; i < n; i++)
        write_condition(writer, depth);
    EMIT(writer, ")");
}

static void write_disjunction(Writer *writer, int depth)
{
    unsigned before = writer->bound;
    unsigned in_both = ~0U;
    EMIT(writer, " (or");
    for (int i = 0; i < 2; i++) {
        writer->bound = before;
        if (below(writer, 3) == 0)
            write_group(writer, "and", 2, depth);
        else
            write_condition(writer, depth);
        in_both &= writer->bound;
    }
    EMIT(writer, ")");
    writer->bound = in_both;
}

static void write_condition(Writer *writer, int depth)
{
    unsigned before = writer->bound;
    /* 6.30 loses matches when an `or` stands inside a negated group. */
    if (depth > 0 && (writer->negations == 0 || !writer->for_6_30) &&
        sometimes(writer, WITH_DISJUNCTION, 12)) {
        write_disjunction(writer, depth - 1);
        return;
    }
    writer->negations++;
    if (sometimes(writer, WITH_NEGATION, 22)) {
        EMIT(writer, below(writer, 3) ? " (not" : " (exists");
        write_pattern(writer);
        EMIT(writer, ")");
    } else if (depth > 0 && sometimes(writer, WITH_GROUPS, 14)) {
        EMIT(writer, " (not");
        write_group(writer, "and", 2, depth - 1);
        EMIT(writer, ")");
    } else if (depth > 0 && sometimes(writer, WITH_GROUPS, 16)) {
        write_group(writer, below(writer, 2) ? "forall" : "exists", 2, depth - 1);
    } else if (writer->bound != 0 && sometimes(writer, WITH_TESTS, 12)) {
        EMIT(writer, " (test ");
        write_comparison(writer);
        EMIT(writer, ")");
    } else {
        write_pattern(writer);
        before = writer->bound;
    }
    writer->negations--;
    writer->bound = before;
}

static void write_values(Writer *writer, const char *before, int n)
{
    EMIT(writer, " (%s", before);
    for (int i = 0; i < n; i++) {
        EMIT(writer, " ");
        write_value(writer);
    }
    EMIT(writer, ")");
}

static void write_fact(Writer *writer)
{
    int relation = below(writer, 4);
    if (relation < 3) {
        write_values(writer, (char[]){(char)('a' + relation), '\0'}, relation + 1);
        return;
    }
    EMIT(writer, " (t");
    write_values(writer, "x", 1);
    write_values(writer, "y", 1);
    write_values(writer, "m", below(writer, 4));
    EMIT(writer, ")");
}

typedef enum {
    NO_ADDRESS,
    ORDERED_ADDRESS,
    TEMPLATE_ADDRESS,
} Address;

static void write_actions(Writer *writer, const Address *addresses)
{
    EMIT(writer, " (printout t");
    for (int i = 0; i < N_VARIABLES + 2; i++) {
        if (writer->bound & 1U << i)
            EMIT(writer, i < N_VARIABLES ? " ?v%d \" \"" : " ?s%d \" \"", i % N_VARIABLES);
    }
    EMIT(writer, " crlf)");
    if (below(writer, 2) == 0) {
        EMIT(writer, " (assert");
        write_fact(writer);
        EMIT(writer, ")");
    }
    int target = below(writer, MAX_CONDITIONS);
    while (target > 0 && addresses[target] == NO_ADDRESS)
        target--;
    if (addresses[target] == TEMPLATE_ADDRESS && below(writer, 4) > 0) {
        EMIT(writer, " (%s ?f%d", below(writer, 5) ? "modify" : "duplicate", target);
        write_values(writer, below(writer, 2) ? "x" : "m", 1);
        EMIT(writer, ")");
    } else if (addresses[target] != NO_ADDRESS && below(writer, 2) == 0) {
        EMIT(writer, " (retract ?f%d)", target);
    }
    if (sometimes(writer, WITH_MODULES, 25))
        EMIT(writer, below(writer, 3) ? " (focus %s)" : " (return)", below(writer, 2) ? "A" : "B");
}

static void write_rule(Writer *writer, int number)
{
    static const char *const modules[] = {"MAIN", "A", "B"};
    Address addresses[MAX_CONDITIONS] = {0};
    EMIT(writer, "(defrule %s::r%d (declare (salience %d) (auto-focus %s))",
         modules[writer->features & WITH_MODULES ? below(writer, 3) : 0], number,
         below(writer, 8) == 0, sometimes(writer, WITH_MODULES, 25) ? "TRUE" : "FALSE");
    for (int i = 0, n = 1 + below(writer, MAX_CONDITIONS); i < n; i++) {
        if (i == 0 && sometimes(writer, WITH_LOGICAL, 50)) {
            write_group(writer, "logical", 1 + below(writer, 2), 1);
        } else if (below(writer, 3) == 0) {
            EMIT(writer, " ?f%d <-", i);
            addresses[i] = write_pattern(writer) ? TEMPLATE_ADDRESS : ORDERED_ADDRESS;
        } else {
            /* 6.30's memories go wrong in groups within groups, even where no firing shows it. */
            write_condition(writer, writer->for_6_30 && (writer->features & WITH_MATCHES) ? 1 : 2);
        }
    }
    EMIT(writer, " =>");
    write_actions(writer, addresses);
    EMIT(writer, ")\n");
    writer->bound = 0;
}

static void write_program(Writer *writer)
{
    static const char *const strategies[] = {"depth",  "breadth",    "lex",       "mea",
                                             "random", "complexity", "simplicity"};
    int n_rules = 2 + below(writer, 5);
    EMIT(writer, "(unwatch all)\n(clear)\n(set-strategy %s)\n(defmodule MAIN (export ?ALL))\n",
         strategies[writer->features & WITH_STRATEGIES ? below(writer, G_N_ELEMENTS(strategies))
                                                       : 0]);
    EMIT(writer, "(deftemplate t (slot x) (slot y) (multislot m))\n"
                 "(deffacts start (a 0) (b 1 2) (c 0 1 0))\n"
                 "(defmodule A (import MAIN ?ALL))\n(defmodule B (import MAIN ?ALL))\n");
    for (int i = 0; i < n_rules; i++)
        write_rule(writer, i);
    EMIT(writer, "(reset)\n(seed 1)\n(reset)\n(watch rules)\n(watch facts)\n");
    for (int i = 0; i < 30; i++) {
        if (sometimes(writer, WITH_LATE_RULES, 10)) {
            write_rule(writer, below(writer, n_rules + 3));
        } else if (below(writer, 8) == 0) {
            EMIT(writer, "(run %d)\n", 1 + below(writer, 6));
        } else if (below(writer, 5) == 0) {
            int number = 1 + below(writer, 3 + i);
            EMIT(writer, "(if (fact-existp %d) then (retract %d))\n", number, number);
        } else {
            EMIT(writer, "(assert");
            write_fact(writer);
            EMIT(writer, ")\n");
        }
    }
    for (int i = 0; i < n_rules && (writer->features & WITH_MATCHES); i++)
        EMIT(writer, "(printout t (matches r%d terse) crlf)\n", i);
    EMIT(writer, "(agenda *)\n(run 40)\n");
}

char *clips_write_program(guint32 seed, unsigned features, bool for_6_30)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    Writer writer = {rand, g_string_new(NULL), features, for_6_30};
    write_program(&writer);
    return g_string_free(writer.out, FALSE);
}
