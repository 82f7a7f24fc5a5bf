/* What the editor underlines in a Joshua program, which it finds without running it. */
#include "support/scratch.h"
#include "test-paths.h"

#include <retescope/debug/check.h>

/* The text that an editor would underline, with a bar after each piece. */
static void assert_underlined(const char *text, const char *expected)
{
    g_autoptr(GArray) findings =
        rs_check_texts(&(RsSessionOptions){.language = "joshua"}, (const char *[]){text, NULL});
    g_autoptr(GString) pieces = g_string_new(NULL);
    for (guint i = 0; i < findings->len; i++) {
        const RsFinding *finding = &g_array_index(findings, RsFinding, i);
        g_string_append_printf(pieces, "%.*s|", (int)(finding->end - finding->start),
                               text + finding->start);
    }
    g_assert_cmpstr(pieces->str, ==, expected);
}

static void test_mistakes(void)
{
    assert_underlined(
        "(define-predicate p (x)) (tell [q 1]) (defrule r (:forward) if [p 1 2] then t)",
        "[q 1]|[p 1 2]|");
    assert_underlined("(define-predicate p (x)) (defrule r (:forward) if [p ?x] then (prnt ?x))",
                      "(prnt ?x)|");
}

/* None of this is run, so none of it may be missed. */
static void test_no_false_alarms(void)
{
    assert_underlined("(define-predicate p (x)) (defvar *rank* 1) (defun ready () t)"
                      "(defrule r (:backward :importance *rank*) if t then [p 1])"
                      "(defrule s (:forward) if [and (ready) [p ?x]] then t)"
                      "(progn (define-predicate q (x))) (tell [q 1])",
                      "");
}

static void test_examples(void)
{
    static const char folder[] = RS_SOURCE_DIR "/data/examples";
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    int n_checked = 0;
    for (const char *name; (name = g_dir_read_name(dir)) != NULL;) {
        if (!g_str_has_suffix(name, ".joshua"))
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *text = scratch_read(path);
        assert_underlined(text, "");
        n_checked++;
    }
    g_assert_cmpint(n_checked, >, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/joshua/check/mistakes", test_mistakes);
    g_test_add_func("/joshua/check/no-false-alarms", test_no_false_alarms);
    g_test_add_func("/joshua/check/examples", test_examples);
    return g_test_run();
}
