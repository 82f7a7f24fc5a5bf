/* Files as people save them, and what a program may do to files. */
#include "lang/language.h"

#include <glib/gstdio.h>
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

typedef struct {
    char *path;
} Folder;

/* Makes the working folder "work", in a private folder that also holds the file "outside". */
static void enter_folder(Folder *folder, const void *data)
{
    folder->path = g_dir_make_tmp("retescope-files-XXXXXX", NULL);
    g_assert_cmpint(g_chdir(folder->path), ==, 0);
    g_assert_true(g_file_set_contents("outside", "old", -1, NULL));
    g_assert_cmpint(g_mkdir("work", 0700), ==, 0);
    g_assert_cmpint(g_chdir("work"), ==, 0);
}

/* The last removal also shows that nothing else was made outside. */
static void leave_folder(Folder *folder, const void *data)
{
    g_autoptr(GDir) work = g_dir_open(".", 0, NULL);
    for (const char *name; (name = g_dir_read_name(work)) != NULL;)
        g_remove(name);
    g_assert_cmpint(g_chdir(".."), ==, 0);
    g_assert_cmpint(g_remove("work") | g_remove("outside"), ==, 0);
    g_assert_cmpint(g_chdir(".."), ==, 0);
    g_assert_cmpint(g_remove(folder->path), ==, 0);
    g_free(folder->path);
}

static void assert_outside_holds(const char *text)
{
    g_autofree char *content = rs_text_load("../outside", NULL, NULL, NULL);
    g_assert_cmpstr(content, ==, text);
}

static void test_saving_keeps_links_and_mode(Folder *folder, const void *data)
{
    g_assert_cmpint(g_chmod("../outside", 0664), ==, 0);
    g_assert_cmpint(symlink("../outside", "link"), ==, 0);
    g_assert_true(rs_text_save("link", "new", &(RsTextFormat){0}, NULL));
    GStatBuf status;
    g_assert_cmpint(g_stat("../outside", &status), ==, 0);
    g_assert_cmpuint(status.st_mode & 0777, ==, 0664);
    assert_outside_holds("new");
}

static bool allow(void *data, const RsEffect *effect)
{
    return true;
}

static bool is_refused(RsMachine *machine, RsEffect effect)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) answer = rs_machine_effect(machine, &effect, &error);
    g_assert_true(answer != NULL ||
                  g_error_matches(error, RS_EVAL_ERROR, RS_EVAL_ERROR_PERMISSION));
    return answer == NULL;
}

static void test_permission(Folder *folder, const void *data)
{
    static const RsEffect guarded[] = {
        {RS_EFFECT_COMMAND, "true"},
        {RS_EFFECT_WRITE_FILE, "../outside", "new"},
        {RS_EFFECT_WRITE_FILE, "../workshop", "new"},
        {RS_EFFECT_APPEND_FILE, "link", "new"},
        {RS_EFFECT_WRITE_FILE, "up/outside", "new"},
        {RS_EFFECT_WRITE_FILE, "dangling", "new"},
        {RS_EFFECT_WRITE_FILE, ".profile", "new"},
        {RS_EFFECT_WRITE_FILE, ".git/config", "new"},
        {RS_EFFECT_REMOVE_FILE, "../outside"},
        {RS_EFFECT_RENAME_FILE, "../outside", "here"},
        {RS_EFFECT_RENAME_FILE, "mine", "../outside"},
    };
    g_assert_cmpint(symlink("../outside", "link") | symlink("..", "up") |
                        symlink("../absent", "dangling"),
                    ==, 0);
    g_autoptr(RsHeap) heap = rs_heap_new();
    g_autoptr(RsMachine) machine = rs_machine_new(heap, NULL);
    g_assert_false(is_refused(machine, (RsEffect){RS_EFFECT_WRITE_FILE, "../work/mine", "text"}));
    g_assert_false(is_refused(machine, (RsEffect){RS_EFFECT_READ_FILE, "../outside"}));
    for (size_t i = 0; i < G_N_ELEMENTS(guarded); i++)
        g_assert_true(is_refused(machine, guarded[i]));
    assert_outside_holds("old");

    machine->host.permit = allow;
    g_assert_false(is_refused(machine, (RsEffect){RS_EFFECT_APPEND_FILE, "../outside", "er"}));
    assert_outside_holds("older");
    g_autoptr(GBytes) answer =
        rs_machine_effect(machine, &(RsEffect){RS_EFFECT_COMMAND, "echo hi; exit 3"}, NULL);
    g_assert_cmpmem(g_bytes_get_data(answer, NULL), g_bytes_get_size(answer), "3\nhi\n", 5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/files/decoding", test_decoding);
    g_test_add_func("/files/refusals", test_refusals);
    g_test_add_func("/files/choice-of-language", test_choice_of_language);
    g_test_add_func("/files/diagnostic", test_diagnostic);
    g_test_add("/files/saving-keeps-links-and-mode", Folder, NULL, enter_folder,
               test_saving_keeps_links_and_mode, leave_folder);
    g_test_add("/files/permission", Folder, NULL, enter_folder, test_permission, leave_folder);
    return g_test_run();
}
