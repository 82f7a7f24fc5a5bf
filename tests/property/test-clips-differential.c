/* Random CLIPS programs must print the same in the product as in a real CLIPS: every firing with
 * its facts, every change to the fact base, and the agenda.
 *
 * 6.30 itself gets about one program in a hundred with negated groups wrong, so try other seeds
 * against 6.4.
 *
 *   RETESCOPE_CLIPS      the peer, by default the `clips` on PATH, which is 6.30
 *   RETESCOPE_CLIPS_6_4  set it if that peer is 6.4
 *   RETESCOPE_SEED       the first seed; RETESCOPE_PROGRAMS, how many for each mix
 *   RETESCOPE_KEEP       a folder for the programs that differ */
#include "test-paths.h"

#include <glib/gstdio.h>
#include <stdbool.h>
#include <string.h>

enum {
    N_PROGRAMS = 150,
    N_VARIABLES = 4,
    MAX_CONDITIONS = 4,
    FIRST_SEGMENT = 1 << N_VARIABLES,
};

typedef enum {
    NEGATION = 1 << 0, /* not and exists, of one pattern */
    DISJUNCTION = 1 << 1,
    GROUPS = 1 << 2, /* forall, and groups under not and exists */
    SEGMENTS = 1 << 3,
    TESTS = 1 << 4,
    LOGICAL = 1 << 5,
    LATE_RULES = 1 << 6,
    STRATEGIES = 1 << 7,
    MODULES = 1 << 8,
    PLAIN = NEGATION | SEGMENTS | TESTS,
    NESTED = PLAIN | DISJUNCTION | GROUPS,
} Feature;

typedef struct {
    GRand *rand;
    GString *out;
    unsigned features;
    int negations;  /* around what is being written */
    unsigned bound; /* a bit for each of ?v0... and then for each of $?s0... */
} Writer;

#define EMIT(writer, ...) g_string_append_printf((writer)->out, __VA_ARGS__)

static bool peer_is_6_4(void)
{
    return g_getenv("RETESCOPE_CLIPS_6_4") != NULL;
}

static int below(Writer *writer, int n)
{
    return g_rand_int_range(writer->rand, 0, n);
}

static bool sometimes(Writer *writer, Feature feature, int percent)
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
        EMIT(writer, sometimes(writer, TESTS, 30) ? "~" : "");
        write_value(writer);
        if (sometimes(writer, TESTS, 20))
            EMIT(writer, "|%d", below(writer, 3));
    } else {
        EMIT(writer, "?v%d", variable);
        writer->bound |= 1U << variable;
        if (sometimes(writer, TESTS, 10)) {
            EMIT(writer, "&:");
            write_comparison(writer);
        } else if (sometimes(writer, TESTS, 10)) {
            EMIT(writer, "&~");
            write_value(writer);
        }
    }
}

static void write_fields(Writer *writer, int n)
{
    for (int i = 0; i < n; i++) {
        int segment = below(writer, 2);
        if (sometimes(writer, SEGMENTS, 12)) {
            EMIT(writer, " $?");
        } else if (sometimes(writer, SEGMENTS, 8)) {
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
    if (depth > 0 && (writer->negations == 0 || peer_is_6_4()) &&
        sometimes(writer, DISJUNCTION, 12)) {
        write_disjunction(writer, depth - 1);
        return;
    }
    writer->negations++;
    if (sometimes(writer, NEGATION, 22)) {
        EMIT(writer, below(writer, 3) ? " (not" : " (exists");
        write_pattern(writer);
        EMIT(writer, ")");
    } else if (depth > 0 && sometimes(writer, GROUPS, 14)) {
        EMIT(writer, " (not");
        write_group(writer, "and", 2, depth - 1);
        EMIT(writer, ")");
    } else if (depth > 0 && sometimes(writer, GROUPS, 16)) {
        write_group(writer, below(writer, 2) ? "forall" : "exists", 2, depth - 1);
    } else if (writer->bound != 0 && sometimes(writer, TESTS, 12)) {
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
    if (sometimes(writer, MODULES, 25))
        EMIT(writer, below(writer, 3) ? " (focus %s)" : " (return)", below(writer, 2) ? "A" : "B");
}

static void write_rule(Writer *writer, int number)
{
    static const char *const modules[] = {"MAIN", "A", "B"};
    Address addresses[MAX_CONDITIONS] = {0};
    EMIT(writer, "(defrule %s::r%d (declare (salience %d) (auto-focus %s))",
         modules[writer->features & MODULES ? below(writer, 3) : 0], number, below(writer, 8) == 0,
         sometimes(writer, MODULES, 25) ? "TRUE" : "FALSE");
    for (int i = 0, n = 1 + below(writer, MAX_CONDITIONS); i < n; i++) {
        if (i == 0 && sometimes(writer, LOGICAL, 50)) {
            write_group(writer, "logical", 1 + below(writer, 2), 1);
        } else if (below(writer, 3) == 0) {
            EMIT(writer, " ?f%d <-", i);
            addresses[i] = write_pattern(writer) ? TEMPLATE_ADDRESS : ORDERED_ADDRESS;
        } else {
            write_condition(writer, 2);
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
         strategies[writer->features & STRATEGIES ? below(writer, G_N_ELEMENTS(strategies)) : 0]);
    EMIT(writer, "(deftemplate t (slot x) (slot y) (multislot m))\n"
                 "(deffacts start (a 0) (b 1 2) (c 0 1 0))\n"
                 "(defmodule A (import MAIN ?ALL))\n(defmodule B (import MAIN ?ALL))\n");
    for (int i = 0; i < n_rules; i++)
        write_rule(writer, i);
    EMIT(writer, "(reset)\n(seed 1)\n(reset)\n(watch rules)\n(watch facts)\n");
    for (int i = 0; i < 30; i++) {
        if (sometimes(writer, LATE_RULES, 10)) {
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
    EMIT(writer, "(agenda *)\n(run 40)\n");
}

/* Running and comparing */

#define SEPARATOR "@@@@"

static guint64 setting(const char *name, guint64 otherwise)
{
    return g_getenv(name) != NULL ? g_ascii_strtoull(g_getenv(name), NULL, 10) : otherwise;
}

/* What each program printed, from `first` on, and last what came after the last that finished. */
static GStrv run_batch(const char *const *command, const GPtrArray *programs, guint first)
{
    g_autoptr(GString) batch = g_string_new(NULL);
    for (guint i = first; i < programs->len; i++)
        g_string_append_printf(batch, "%s(printout t \"" SEPARATOR "\" crlf)\n",
                               (const char *)g_ptr_array_index(programs, i));
    g_string_append(batch, "(exit)\n");
    g_autofree char *path = NULL;
    g_close(g_file_open_tmp("retescope-XXXXXX.bat", &path, NULL), NULL);
    g_assert_true(g_file_set_contents(path, batch->str, -1, NULL));

    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_addv(builder, (const char **)command);
    g_strv_builder_add(builder, path);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    g_autofree char *output = NULL;
    g_autoptr(GError) error = NULL;
    g_spawn_sync(NULL, argv, NULL, G_SPAWN_STDIN_FROM_DEV_NULL, NULL, NULL, &output, NULL, NULL,
                 &error);
    g_assert_no_error(error);
    g_unlink(path);
    return g_strsplit(output, SEPARATOR "\n", -1);
}

/* 6.30 crashes on some nested conditions. Such a program gets NULL, and the rest a new process. */
static GPtrArray *run_peer(const char *peer, const GPtrArray *programs)
{
    GPtrArray *outputs = g_ptr_array_new_with_free_func(g_free);
    while (outputs->len < programs->len) {
        g_auto(GStrv) parts =
            run_batch((const char *[]){peer, "-f2", NULL}, programs, outputs->len);
        for (guint i = 0; parts[i] != NULL && parts[i + 1] != NULL; i++)
            g_ptr_array_add(outputs, g_strdup(parts[i]));
        if (outputs->len < programs->len)
            g_ptr_array_add(outputs, NULL);
    }
    return outputs;
}

static void report(guint64 seed, unsigned features, const char *program, const char *expected,
                   const char *actual)
{
    size_t line = 0;
    for (size_t i = 0; expected[i] == actual[i]; i++)
        line = expected[i] == '\n' ? i + 1 : line;
    g_test_fail_printf("a program differs");
    g_test_message("seed %" G_GUINT64_FORMAT ": CLIPS has \"%.*s\", the product \"%.*s\"", seed,
                   (int)strcspn(expected + line, "\n"), expected + line,
                   (int)strcspn(actual + line, "\n"), actual + line);
    if (g_getenv("RETESCOPE_KEEP") == NULL)
        return;
    g_autofree char *path = g_strdup_printf("%s/%u-%" G_GUINT64_FORMAT ".bat",
                                            g_getenv("RETESCOPE_KEEP"), features, seed);
    g_assert_true(g_file_set_contents(path, program, -1, NULL));
}

static GPtrArray *write_programs(unsigned features, guint64 seed, guint64 n)
{
    GPtrArray *programs = g_ptr_array_new_with_free_func(g_free);
    for (guint64 i = 0; i < n; i++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed((guint32)(seed + i));
        Writer writer = {rand, g_string_new(NULL), features};
        write_program(&writer);
        g_ptr_array_add(programs, g_string_free(writer.out, FALSE));
    }
    return programs;
}

static void test_mix(const void *data)
{
    unsigned features = GPOINTER_TO_UINT(data);
    const char *chosen = g_getenv("RETESCOPE_CLIPS");
    g_autofree char *peer = g_find_program_in_path(chosen != NULL ? chosen : "clips");
    if (peer == NULL) {
        g_test_skip("CLIPS is not installed");
        return;
    }
    guint64 seed = setting("RETESCOPE_SEED", 1);
    g_autoptr(GPtrArray) programs =
        write_programs(features, seed, setting("RETESCOPE_PROGRAMS", N_PROGRAMS));
    const char *version = peer_is_6_4() ? "6.4" : "6.30";
    g_autoptr(GPtrArray) outputs = run_peer(peer, programs);
    g_auto(GStrv) actual =
        run_batch((const char *[]){RS_CLI, "run", "--clips-version", version, NULL}, programs, 0);

    g_assert_cmpuint(g_strv_length(actual), ==, programs->len + 1);
    guint n_firing = 0;
    for (guint i = 0; i < programs->len; i++) {
        const char *expected = g_ptr_array_index(outputs, i);
        n_firing += expected != NULL && strstr(expected, "FIRE") != NULL;
        if (expected != NULL && strcmp(expected, actual[i]) != 0)
            report(seed + i, features, g_ptr_array_index(programs, i), expected, actual[i]);
    }
    g_test_message("%u of %u programs fired rules in CLIPS", n_firing, programs->len);
    g_assert_cmpuint(n_firing, >=, programs->len / 2);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *path;
        unsigned features;
    } mixes[] = {
        {"/clips-differential/plain", PLAIN},
        {"/clips-differential/or", PLAIN | DISJUNCTION},
        {"/clips-differential/nested", NESTED},
        {"/clips-differential/logical", PLAIN | LOGICAL},
        {"/clips-differential/late-rules", PLAIN | LATE_RULES},
        {"/clips-differential/strategies", PLAIN | STRATEGIES},
        {"/clips-differential/modules", PLAIN | MODULES},
        {"/clips-differential/mixed", PLAIN | DISJUNCTION | LOGICAL | STRATEGIES | MODULES},
    };
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(mixes); i++)
        g_test_add_data_func(mixes[i].path, GUINT_TO_POINTER(mixes[i].features), test_mix);
    return g_test_run();
}
