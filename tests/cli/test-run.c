/* retescope-cli run, as a process: its options, its exit status and Ctrl-C. */

#include "support/cli.h"
#include "support/scratch.h"
#include "test-paths.h"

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
    const char *arguments; /* for the shell */
    int status;
    const char *output; /* a pattern for both streams together */
} Case;

static const Case cases[] = {
    {"options-anywhere", counter, "--dispatch full run \"$FILE\" --history --seed=3", 0, "done"},
    {"rules-never-run", "(defrule r (a) =>)\n(watch facts)", "run \"$FILE\"", 0,
     PROGRAM ":2:1: warning: the rules were never run*"},
    {"limit-just-enough", counter, "run \"$FILE\" --limit 3001", 0, "done"},
    {"limit", counter, "run \"$FILE\" --limit 2000", 1,
     PROGRAM
     ":2:1: stopped at the limit of 2000 firings. Rule up keeps triggering itself.*(c (n 1999))*"},
    {"trace-firings", pair, "run \"$FILE\" --trace firings", 0,
     "*  Rule r fires on (f-1, f-2), with ?x = 1.\n1\n"},
    {"trace-nodes", pair, "run \"$FILE\" --trace nodes", 0,
     "*Join * pairs f-1 (a 1) with f-2 (b 1)*fires*\n1\n*done.\n"},
    {"trace-unification", pair, "run \"$FILE\" --trace unification --dispatch full", 0,
     "*.1    Mark the trail*"},
    {"input", "(printout t (+ (read) 1))", "run \"$FILE\" <<END\n41\nEND", 0, "42"},
    {"input-from-a-file", "(printout t (str-length (read)) (read))",
     "run \"$FILE\" <<END\n\xef\xbb\xbfyes\r\ncaf\xe9\r\nEND", 0, "3café"},
    {"trace-shows-controls", "(assert (a \"\033[2J\"))", "run \"$FILE\" --trace nodes", 0,
     "*f-1 (a \"␛[2J\")*"},
    {"saved-run", "[Retescope run]\nversion=1\n", "run \"$FILE\"", 1, "*is a saved run*"},
    {"missing-quote", "(defrule a => (printout t \"hi))\n(defrule b => (printout t \"there\"))",
     "run \"$FILE\"", 1, PROGRAM ":1:27: this string is never closed*"},
    {"too-many-values",
     "(bind ?x (create$ 1)) (while TRUE (bind ?x (create$ ?x ?x)) (assert (p ?x ?x)))",
     "run \"$FILE\"", 1, "*the limit of 8388608 values in one call*"},
    {"pasted-quote-in-facts",
     "(open facts.txt f \"w\") (printout f \"(a “b”) (c “d”)\") (close f) (load-facts facts.txt)",
     "run \"$FILE\"", 0, "facts.txt:1:4: warning: this is a typographic quote*"},
    {"exit", "(exit 7) (printout t no)", "run \"$FILE\"", 7, ""},
    {"full-disk", "(while TRUE do (printout t x))", "run \"$FILE\" >/dev/full", 1,
     "*cannot write the output: No space*"},
    {"command", "(printout t (system \"echo hi; exit 3\"))", "run \"$FILE\" --allow-system", 0,
     "hi\n768"},
    {"command-refused", "(system \"echo hi\")", "run \"$FILE\"", 1,
     PROGRAM ":1:1: the program may not start the command*"},
    {"command-in-background", "(system \"tail -f /dev/null --pid=$PPID 2>&- & echo started\")",
     "run \"$FILE\" --allow-system", 0, "started\n"},
    {"command-prints-for-ever", "(system yes)", "run \"$FILE\" --allow-system", 1,
     PROGRAM ":1:1: the command prints more than the size limit of 64 MiB*"},
    {"no-such-file", "", "run missing.clp", 1, "retescope-cli: missing.clp: No such file*"},
    {"no-file", "", "run", 2, "*usage: retescope-cli run FILE...*"},
    {"no-command", "", "\"$FILE\"", 2, "*a command comes before the file*"},
    {"foreign-flag", "", "run \"$FILE\" --json", 2, "*--json*"},
    {"bad-choice", "", "run \"$FILE\" --occurs maybe", 2, "*check|deferred|off*"},
    {"bad-number", "", "run \"$FILE\" --limit 0", 2, "*--limit takes a whole number*"},
    {"large-number", "", "run \"$FILE\" --seed 4294967296", 2, "*from 0 to 4294967295, not*"},
    {"bad-trace", "", "run \"$FILE\" --trace all", 2, "*firings|nodes|unification*"},
};

static void test_case(const void *data)
{
    const Case *self = data;
    scratch_write(PROGRAM, self->program);
    cli_expect(self->status, self->arguments, self->output);
}

/* A limit on the size of files fails a write as a full disk does. */
static void test_full_disk_keeps_the_old_file(void)
{
    scratch_write(PROGRAM, "(loop-for-count (?i 5000) (assert (p ?i))) (save-facts kept.txt)");
    scratch_write("kept.txt", "old");
    g_autofree char *output = cli_run_under("trap '' XFSZ; ulimit -f 4", 1, "run \"$FILE\"");
    assert_holds(output, "kept.txt is left as it was: File too large");
    assert_text(scratch_read("kept.txt"), "old");
}

/* Each asks for memory without end. The cap is far below what they would get with none. */
static const Case greedy[] = {
    {"facts", "(defrule a (p ?x) => (assert (p (+ ?x 1)))) (deffacts f (p 1))", "run \"$FILE\"", 1},
    {"compared", "(defrule a (p ?x) => (assert (p (+ ?x 1)))) (deffacts f (p 1))",
     "profile --compare \"$FILE\"", 1},
    {"focus", "(defmodule B) (while TRUE (focus MAIN B))", "run \"$FILE\"", 1},
    {"tokens",
     "(defrule a (p ?a) (p ?b) (p ?c) (p ?d) (go) =>) (loop-for-count (?i 200) (assert (p ?i)))",
     "run \"$FILE\"", 1},
    {"list", "(loop for i from 0 collect i)", "run --language joshua \"$FILE\"", 1},
    {"recursion", "(deffunction f (?n) (+ 1 (f ?n))) (f 1)", "run \"$FILE\"", 1},
};

static void test_capped(const void *data)
{
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    g_test_skip("a sanitizer needs more address space than the cap");
    return;
#endif
    const Case *self = data;
    scratch_write(PROGRAM, self->program);
    g_autofree char *output = cli_run_under("ulimit -v 1000000", self->status, self->arguments);
    assert_matches(output, "*" PROGRAM ":1:*limit*");
}

/* Each writes a byte to standard error, and then goes on for ever. */
static const char *const endless[] = {
    "(progn (printout stderr x) (while TRUE do))",
    "(progn (printout stderr x) (read))",
    "(system \"printf x >&2; sleep 1000\")",
    "(defrule again ?f <- (a) => (retract ?f) (assert (a))) (assert (a)) (progn (printout stderr "
    "x) (run))",
    "(loop-for-count (?i 100) (assert (a ?i)))"
    "(defrule wide (go) (a ?a) (a ?b) (a ?c) (a ?d) (a ?e&:(< (+ ?a ?b ?c ?d ?e) 0)) =>)"
    "(progn (printout stderr x) (assert (go)))",
};

static void test_interrupt(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(endless); i++) {
        scratch_write(PROGRAM, endless[i]);
        const char *argv[] = {RS_CLI, "run", PROGRAM, "--allow-system", NULL};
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

static void test_terminate(void)
{
    scratch_write(PROGRAM, "(printout t started) (progn (printout stderr x) (while TRUE do))");
    const char *argv[] = {RS_CLI, "run", PROGRAM, NULL};
    GPid child = 0;
    int output = -1;
    int errors = -1;
    g_assert_true(g_spawn_async_with_pipes(NULL, (char **)argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD,
                                           NULL, NULL, &child, NULL, &output, &errors, NULL));
    char text[4096] = "";
    g_assert_cmpint(read(errors, text, 1), ==, 1);
    kill(child, SIGTERM);
    int status = 0;
    waitpid(child, &status, 0);
    g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGTERM);
    g_assert_cmpint(read(errors, text, sizeof text - 1), >, 0);
    g_assert_true(g_pattern_match_simple(PROGRAM ":1:*: interrupted\n*", text));
    char printed[64] = "";
    g_assert_cmpint(read(output, printed, sizeof printed - 1), >, 0);
    g_assert_cmpstr(printed, ==, "started");
    close(output);
    close(errors);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    scratch_enter();
    g_setenv("FILE", PROGRAM, TRUE);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/run/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(greedy); i++) {
        g_autofree char *path = g_strconcat("/run/capped/", greedy[i].name, NULL);
        g_test_add_data_func(path, &greedy[i], test_capped);
    }
    g_test_add_func("/run/full-disk-keeps-the-old-file", test_full_disk_keeps_the_old_file);
    g_test_add_func("/run/interrupt", test_interrupt);
    g_test_add_func("/run/terminate", test_terminate);
    return g_test_run();
}
