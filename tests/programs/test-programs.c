/* Runs each program in this folder that has a NAME.out beside it through `retescope-cli run`.
 *
 *   NAME.out   what it must print
 *   NAME.in    its standard input
 *   NAME.args  more arguments, which go before the file's name
 *   NAME.err   what it must print on standard error; it must then exit with 1, unless all of
 *              that is warnings. With no such file it must print nothing there and exit with 0.
 *
 * Programs run in a scratch copy of their folder, so they may load their neighbours and write. */
#include "support/scratch.h"
#include "test-paths.h"

#include <gio/gio.h>
#include <glib/gstdio.h>
#include <stdbool.h>
#include <sys/resource.h>

#define CPU_SECONDS 120

static const char *const extensions[] = {".joshua", ".clp", ".bat", NULL};

static char *companion_path(const char *program, const char *extension)
{
    int stem = (int)(strrchr(program, '.') - program);
    return g_strdup_printf("%.*s%s", stem, program, extension);
}

static char *read_companion(const char *program, const char *extension)
{
    g_autofree char *path = companion_path(program, extension);
    return scratch_read(path);
}

static bool is_case(const char *path)
{
    const char *extension = strrchr(path, '.');
    if (extension == NULL || !g_strv_contains(extensions, extension))
        return false;
    g_autofree char *expected = companion_path(path, ".out");
    return g_file_test(expected, G_FILE_TEST_EXISTS);
}

static void limit_time(gpointer unused)
{
    setrlimit(RLIMIT_CPU, &(struct rlimit){CPU_SECONDS, CPU_SECONDS});
}

static GSubprocess *start(const char *program)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *folder = g_path_get_dirname(program);
    g_autofree char *name = g_path_get_basename(program);
    g_autofree char *options = read_companion(program, ".args");
    g_autofree char *cli = g_shell_quote(RS_CLI);
    g_autofree char *file = g_shell_quote(name);
    g_autofree char *command = g_strjoin(" ", cli, "run", options ? options : "", file, NULL);
    g_auto(GStrv) argv = NULL;
    g_shell_parse_argv(command, NULL, &argv, &error);
    g_assert_no_error(error);

    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
    g_autofree char *input = companion_path(program, ".in");
    if (g_file_test(input, G_FILE_TEST_EXISTS))
        g_subprocess_launcher_set_stdin_file_path(launcher, input);
    g_subprocess_launcher_set_cwd(launcher, folder);
    g_subprocess_launcher_set_child_setup(launcher, limit_time, NULL, NULL);
    GSubprocess *process = g_subprocess_launcher_spawnv(launcher, (const char **)argv, &error);
    g_assert_no_error(error);
    return process;
}

/* Fails the test with the first line that differs, and lets the other tests go on. */
static void expect_text(const char *stream, const char *wanted, const char *got)
{
    unsigned line = 1;
    size_t start = 0;
    for (size_t i = 0; wanted[i] == got[i]; i++) {
        if (wanted[i] == '\0')
            return;
        if (wanted[i] == '\n') {
            line++;
            start = i + 1;
        }
    }
    g_test_message("%s differs at line %u", stream, line);
    g_test_message("  wanted: %.*s", (int)strcspn(wanted + start, "\n"), wanted + start);
    g_test_message("  got:    %.*s", (int)strcspn(got + start, "\n"), got + start);
    g_test_fail();
}

/* Whether some diagnostic, which is a line that starts with a place, is more than a warning. */
static bool reports_error(const char *diagnostics)
{
    return strstr(diagnostics, ": warning: ") == NULL ||
           g_regex_match_simple("^\\S+:\\d+:\\d+: (?!warning: )", diagnostics, G_REGEX_MULTILINE,
                                0);
}

static void test_program(gconstpointer data)
{
    const char *program = data;
    g_autoptr(GSubprocess) process = start(program);
    g_autoptr(GError) error = NULL;
    g_autofree char *out = NULL;
    g_autofree char *err = NULL;
    if (!g_subprocess_communicate_utf8(process, NULL, NULL, &out, &err, &error)) {
        g_test_fail_printf("%s", error->message);
        return;
    }

    g_autofree char *wanted_out = read_companion(program, ".out");
    g_autofree char *wanted_err = read_companion(program, ".err");
    expect_text("standard output", wanted_out, out);
    expect_text("standard error", wanted_err ? wanted_err : "", err);

    int wanted_status = wanted_err != NULL && reports_error(wanted_err);
    if (g_subprocess_get_if_signaled(process))
        g_test_fail_printf("killed by signal %d", g_subprocess_get_term_sig(process));
    else if (g_subprocess_get_exit_status(process) != wanted_status)
        g_test_fail_printf("exit status %d", g_subprocess_get_exit_status(process));
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static GPtrArray *list_folder(const char *folder)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;)
        g_ptr_array_add(names, g_strdup(name));
    g_ptr_array_sort(names, compare_names);
    return names;
}

/* Copies a file or folder to `copy`, and adds a test for each program in it. */
static void add_programs(const char *source, const char *copy, const char *test_path)
{
    if (g_file_test(source, G_FILE_TEST_IS_DIR)) {
        g_mkdir(copy, 0700);
        g_autoptr(GPtrArray) names = list_folder(source);
        for (guint i = 0; i < names->len; i++) {
            g_autofree char *from = g_build_filename(source, names->pdata[i], NULL);
            g_autofree char *to = g_build_filename(copy, names->pdata[i], NULL);
            g_autofree char *path = g_build_path("/", test_path, names->pdata[i], NULL);
            add_programs(from, to, path);
        }
        return;
    }
    g_autoptr(GFile) from = g_file_new_for_path(source);
    g_autoptr(GFile) to = g_file_new_for_path(copy);
    g_assert_true(g_file_copy(from, to, G_FILE_COPY_NONE, NULL, NULL, NULL, NULL));
    if (is_case(source))
        g_test_add_data_func_full(test_path, g_strdup(copy), test_program, g_free);
}

int main(int argc, char **argv)
{
    g_setenv("GIO_USE_VFS", "local", TRUE);
    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    add_programs(RS_SOURCE_DIR "/tests/programs", scratch_enter(), "/programs");
    return g_test_run();
}
