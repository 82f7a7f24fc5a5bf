/* Files as people save them. */
#include "lang/language.h"
#include "support/assertions.h"
#include "support/scratch.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <sys/resource.h>
#include <unistd.h>

#define TEXT "(a \"é€\")\n(b)\n"
#define BYTES(literal) literal, sizeof(literal) - 1

static void test_decoding(void)
{
    static const struct {
        const char *bytes;
        size_t size;
        const char *encoding;
        const char *text;
    } cases[] = {
        {BYTES(""), NULL, ""},
        {BYTES(TEXT), NULL, TEXT},
        {BYTES("\xef\xbb\xbf" TEXT), NULL, TEXT},
        {BYTES("\xef\xbb\xbf" TEXT), "KOI8-R", TEXT},
        {BYTES("(a \"\xe9\x80\")\r\n(b)\r\n\x1a"), NULL, TEXT},
        {BYTES("(a \"é€\")\r(b)\r"), NULL, TEXT},
        {BYTES("\xff\xfe(\0\xe9\0)\0\r\0\n\0"), NULL, "(é)\n"},
        {BYTES("\xfe\xff\0(\0\xe9\0)"), NULL, "(é)"},
        {BYTES("(\0\xe9\0)\0"), NULL, "(é)"},
        {BYTES("\0(\0\xe9\0)"), NULL, "(é)"},
        {BYTES("; \x81\xe9"), NULL, "; \xc2\x81é"},
        {BYTES("(\xc4\xc1)"), "KOI8-R", "(да)"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GBytes) bytes = g_bytes_new_static(cases[i].bytes, cases[i].size);
        RsTextFormat format;
        g_autofree char *text = rs_text_decode(bytes, cases[i].encoding, &format, NULL);
        g_assert_cmpstr(text, ==, cases[i].text);
        g_autoptr(GBytes) saved = rs_text_encode(text, &format, NULL);
        g_assert_true(g_bytes_equal(saved, bytes));
    }
}

static void test_stray_bytes(void)
{
    g_autoptr(GBytes) bytes =
        g_bytes_new_static(BYTES("; caf\xe9\n(Jos\xc3\xa9 \x93\xe2\x82\xac)"));
    RsTextFormat format;
    assert_text(rs_text_decode(bytes, NULL, &format, NULL), "; café\n(José “€)");
    g_assert_cmpstr(format.encoding, ==, "");
}

static void test_refusals(void)
{
    static const struct {
        const char *bytes;
        size_t size;
        const char *encoding;
        const char *message;
    } cases[] = {
        {BYTES("\x7f"
               "ELF\2\1\1\0\0\0\0\0"),
         NULL, "this is a binary file, not the text of a program"},
        {BYTES("\x89PNG\r\n\x1a\n\1\2\3"), NULL,
         "this is a binary file, not the text of a program"},
        {BYTES("a\n\xe9"), "UTF-8", "line 2 has a character that does not fit the encoding UTF-8"},
        {BYTES("a"), "Klingon", "unknown encoding \"Klingon\""},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GBytes) bytes = g_bytes_new_static(cases[i].bytes, cases[i].size);
        g_autoptr(GError) error = NULL;
        g_assert_null(rs_text_decode(bytes, cases[i].encoding, NULL, &error));
        g_assert_cmpstr(error->message, ==, cases[i].message);
    }
}

static void test_choice_of_language(void)
{
    g_assert_true(rs_language_detect("A B.CLP", "(tell [p])") == &rs_clips_language);
    g_assert_true(rs_language_detect("a.Lisp", "") == &rs_joshua_language);
    g_assert_true(rs_language_detect("a.txt", "; a => b => c\n(TELL [p])") == &rs_joshua_language);
    g_assert_true(rs_language_detect("a", "(defrule r (p) => (assert (q)))") == &rs_clips_language);
}

static void test_diagnostic(void)
{
    g_autoptr(RsSources) sources = rs_sources_new();
    rs_sources_add(sources, "a.clp", "one\n\té 漢 bad\n");
    g_autofree char *report = rs_diagnostic_format(sources, (RsSpan){1, 12, 15}, "no");
    g_assert_cmpstr(report, ==, "a.clp:2:6: no\n\té 漢 bad\n\t     ^~~\n");
}

static void test_saving_keeps_links_and_mode(void)
{
    scratch_write("file", "old");
    g_assert_cmpint(g_chmod("file", 0664), ==, 0);
    g_assert_cmpint(symlink("file", "link"), ==, 0);
    g_assert_true(rs_text_save("link", "new", &(RsTextFormat){0}, NULL));
    GStatBuf status;
    g_assert_cmpint(g_stat("file", &status), ==, 0);
    g_assert_cmpuint(status.st_mode & 0777, ==, 0664);
    assert_text(scratch_read("file"), "new");
}

/* A limit on the size of files fails a write as a full disk does. */
static void test_failed_save_loses_nothing(void)
{
    scratch_write("precious", "old");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    g_assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    g_autoptr(GError) error = NULL;
    bool saved = rs_text_save("precious", "a longer text", &(RsTextFormat){0}, &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    g_assert_false(saved);
    g_assert_cmpstr(error->message, ==, g_strerror(EFBIG));
    assert_text(scratch_read("precious"), "old");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    scratch_enter();
    g_test_add_func("/files/decoding", test_decoding);
    g_test_add_func("/files/stray-bytes", test_stray_bytes);
    g_test_add_func("/files/refusals", test_refusals);
    g_test_add_func("/files/choice-of-language", test_choice_of_language);
    g_test_add_func("/files/diagnostic", test_diagnostic);
    g_test_add_func("/files/saving-keeps-links-and-mode", test_saving_keeps_links_and_mode);
    g_test_add_func("/files/failed-save-loses-nothing", test_failed_save_loses_nothing);
    return g_test_run();
}
