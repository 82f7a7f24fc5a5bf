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
#include "support/clips-writer.h"
#include "test-paths.h"

#include <glib/gstdio.h>
#include <stdbool.h>
#include <string.h>

#define PLAIN (WITH_NEGATION | WITH_SEGMENTS | WITH_TESTS)
#define NESTED (PLAIN | WITH_DISJUNCTION | WITH_GROUPS)

#define N_PROGRAMS 150
/* Many programs share one process, and this line ends the output of each. */
#define SEPARATOR "@@@@"

static bool peer_is_6_4(void)
{
    return g_getenv("RETESCOPE_CLIPS_6_4") != NULL;
}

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
    for (guint64 i = 0; i < n; i++)
        g_ptr_array_add(programs,
                        clips_write_program((guint32)(seed + i), features, !peer_is_6_4()));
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

    if (g_strv_length(actual) != programs->len + 1) {
        g_test_fail_printf("the product did not finish every program");
        return;
    }
    guint n_firing = 0;
    for (guint i = 0; i < programs->len; i++) {
        const char *expected = g_ptr_array_index(outputs, i);
        n_firing += expected != NULL && strstr(expected, "FIRE") != NULL;
        if (expected != NULL && strcmp(expected, actual[i]) != 0)
            report(seed + i, features, g_ptr_array_index(programs, i), expected, actual[i]);
    }
    g_test_message("%u of %u programs fired rules in CLIPS", n_firing, programs->len);
    /* Programs that are refused, or that match nothing, would agree and show nothing. */
    g_assert_cmpuint(n_firing, >=, programs->len / 2);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *path;
        unsigned features;
    } mixes[] = {
        {"/clips-differential/plain", PLAIN},
        {"/clips-differential/or", PLAIN | WITH_DISJUNCTION},
        {"/clips-differential/nested", NESTED},
        {"/clips-differential/matches", NESTED | WITH_MATCHES},
        {"/clips-differential/logical", PLAIN | WITH_LOGICAL},
        {"/clips-differential/late-rules", PLAIN | WITH_LATE_RULES},
        {"/clips-differential/strategies", PLAIN | WITH_STRATEGIES},
        {"/clips-differential/modules", PLAIN | WITH_MODULES},
        {"/clips-differential/mixed",
         PLAIN | WITH_DISJUNCTION | WITH_LOGICAL | WITH_STRATEGIES | WITH_MODULES},
    };
    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    for (size_t i = 0; i < G_N_ELEMENTS(mixes); i++)
        g_test_add_data_func(mixes[i].path, GUINT_TO_POINTER(mixes[i].features), test_mix);
    return g_test_run();
}
