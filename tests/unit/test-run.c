/* retescope-cli run, as a process: its options, its exit status and Ctrl-C. */

#include "test-paths.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define PROGRAM "my program.clp"

static const char counter[] =
    "(deftemplate c (slot n)) (deffacts f (c (n 0)))\n"
    "(defrule up ?f <- (c (n ?n&:(< ?n 3000))) => (modify ?f (n (+ ?n 1))))\n"
    "(defrule done (c (n 3000)) => (printout t done))";

static const char pair[] =
    "(defrule r (a ?x) (b ?x) => (printout t ?x crlf)) (deffacts f (a 1) (b 1))";

typedef struct {
    const char *name;
    const char *program;
    const char *arguments; /* for the shell, with the file as $1 */
    int status;
    const char *output; /* a pattern for both streams together */
} Case;

static const Case cases[] = {
    {"options-anywhere", counter, "--dispatch full run \"$1\" --history --seed=3", 0, "done"},
    {"limit-just-enough", counter, "run \"$1\" --limit 3001", 0, "done"},
    {"limit", counter, "run \"$1\" --limit 2000", 1,
     PROGRAM
     ":2:1: stopped at the limit of 2000 firings. Rule up keeps triggering itself.*(c (n 1999))*"},
    {"trace-firings", pair, "run \"$1\" --trace firings", 0,
     "*  Rule r fires on (f-1, f-2), with ?x = 1.\n1\n"},
    {"trace-nodes", pair, "run \"$1\" --trace nodes", 0,
     "*Join * pairs f-1 (a 1) with f-2 (b 1)*fires*\n1\n*done.\n"},
    {"trace-unification", pair, "run \"$1\" --trace unification --dispatch full", 0,
     "*.1    Mark the trail*"},
    {"input", "(printout t (+ (read) 1))", "run \"$1\" <<END\n41\nEND", 0, "42"},
    {"exit", "(exit 7) (printout t no)", "run \"$1\"", 7, ""},
    {"full-disk", "(while TRUE do (printout t x))", "run \"$1\" >/dev/full", 1,
     "*cannot write the output: No space*"},
    {"no-such-file", "", "run missing.clp", 1, "retescope-cli: missing.clp: No such file*"},
    {"no-file", "", "run", 2, "*usage: retescope-cli run FILE...*"},
    {"no-command", "", "\"$1\"", 2, "*a command comes before the file*"},
    {"foreign-flag", "", "run \"$1\" --json", 2, "*--json*"},
    {"bad-choice", "", "run \"$1\" --occurs maybe", 2, "*check|deferred|off*"},
    {"bad-number", "", "run \"$1\" --limit 0", 2, "*--limit takes a whole number*"},
    {"bad-trace", "", "run \"$1\" --trace all", 2, "*firings|nodes|unification*"},
};

static void test_case(const void *data)
{
    const Case *self = data;
    g_file_set_contents(PROGRAM, self->program, -1, NULL);
    g_autofree char *script = g_strconcat("exec 2>&1; \"$0\" ", self->arguments, NULL);
    const char *argv[] = {"/bin/sh", "-c", script, RS_CLI, PROGRAM, NULL};
    g_autofree char *output = NULL;
    int status = 0;
    g_assert_true(
        g_spawn_sync(NULL, (char **)argv, NULL, 0, NULL, NULL, &output, NULL, &status, NULL));
    if (!g_pattern_match_simple(self->output, output))
        g_error("unexpected output: %s", output);
    g_assert_cmpint(WEXITSTATUS(status), ==, self->status);
}

/* Each writes a byte to standard error, and then goes on for ever. */
static const char *const endless[] = {
    "(progn (printout stderr x) (while TRUE do))",
    "(progn (printout stderr x) (read))",
    "(defrule again ?f <- (a) => (retract ?f) (assert (a))) (assert (a)) (progn (printout stderr "
    "x) (run))",
    "(loop-for-count (?i 100) (assert (a ?i)))"
    "(defrule wide (go) (a ?a) (a ?b) (a ?c) (a ?d) (a ?e&:(< (+ ?a ?b ?c ?d ?e) 0)) =>)"
    "(progn (printout stderr x) (assert (go)))",
};

static void test_interrupt(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(endless); i++) {
        g_file_set_contents(PROGRAM, endless[i], -1, NULL);
        const char *argv[] = {RS_CLI, "run", PROGRAM, NULL};
        GPid child = 0;
        int input = -1;
        int errors = -1;
        g_assert_true(g_spawn_async_with_pipes(NULL, (char **)argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD,
                                               NULL, NULL, &child, &input, NULL, &errors, NULL));
        char text[4096] = "";
        g_assert_cmpint(read(errors, text, 1), ==, 1);
        kill(child, SIGINT);
        int status = 0;
        waitpid(child, &status, 0);
        g_assert_true(WIFEXITED(status));
        g_assert_cmpint(WEXITSTATUS(status), ==, 130);
        g_assert_cmpint(read(errors, text, sizeof text - 1), >, 0);
        g_assert_true(g_pattern_match_simple(PROGRAM ":1:*: interrupted\n*", text));
        close(input);
        close(errors);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_autofree char *folder = g_dir_make_tmp("retescope-XXXXXX", NULL);
    g_assert_cmpint(g_chdir(folder), ==, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/run/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/run/interrupt", test_interrupt);
    int status = g_test_run();
    g_remove(PROGRAM);
    g_rmdir(folder);
    return status;
}
