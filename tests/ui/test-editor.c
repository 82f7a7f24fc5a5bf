#include <signal.h>
#include <sys/resource.h>

#include "breakpoints/breakpoints.h"
#include "editor/document.h"
#include "state/program.h"
#include "support/harness.h"
#include "support/scratch.h"

static const char PROGRAM[] = "(define-predicate pet (name))\n"
                              "(defrule greet (:forward) ; café\n"
                              "  if [pet ?name]\n"
                              "  then (format t \"hello ~a~%\" ?name))\n"
                              "(tell [pet rex])\n";

/* One window serves every test, as making one is slow. */
static RsUi *ui;

/* With no prompt for the last test's edits. */
static char *open_file(const char *name, const char *bytes)
{
    char *path = rs_ui_write_scratch(name, bytes);
    g_assert_true(rs_program_open_files(ui->state, (const char *[]){path, NULL}, NULL));
    rs_ui_settle(ui);
    return path;
}

static void assert_file_holds(const char *path, const char *bytes)
{
    g_autofree char *content = scratch_read(path);
    g_assert_cmpstr(content, ==, bytes);
}

static GtkTextBuffer *buffer(void)
{
    return gtk_text_view_get_buffer(GTK_TEXT_VIEW(rs_ui_find(ui, "source-text")));
}

static GtkTextIter find_text(const char *text, GtkTextIter *end)
{
    GtkTextIter start;
    gtk_text_buffer_get_start_iter(buffer(), &start);
    g_assert_true(gtk_text_iter_forward_search(&start, text, 0, &start, end, NULL));
    return start;
}

static void type_over(const char *old, const char *new)
{
    GtkTextIter end;
    GtkTextIter start = find_text(old, &end);
    gtk_text_buffer_begin_user_action(buffer());
    gtk_text_buffer_delete(buffer(), &start, &end);
    gtk_text_buffer_insert(buffer(), &start, new, -1);
    gtk_text_buffer_end_user_action(buffer());
    rs_ui_settle(ui);
}

static bool has_tag(const char *text, GtkTextTag *tag)
{
    GtkTextIter start = find_text(text, NULL);
    return gtk_text_iter_has_tag(&start, tag);
}

static char *drafts_folder(void)
{
    return g_build_filename(g_get_user_state_dir(), "retescope", "unsaved", NULL);
}

/* Whether any draft holds these words. */
static bool has_draft(RsUi *window, gconstpointer words)
{
    g_autofree char *folder = drafts_folder();
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    for (const char *name; dir && (name = g_dir_read_name(dir));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *text = scratch_read(path);
        if (text && strstr(text, words))
            return true;
    }
    return false;
}

static void test_errors_while_typing(void)
{
    g_free(open_file("errors.joshua", PROGRAM));
    rs_assert_lacks(ui, "source", "Line ");
    type_over("[pet ?name]", "[pat ?name]");
    rs_assert_shows(ui, "source-finding", "Line 3: ");
    g_assert_true(has_tag("[pat", RS_DOCUMENT(buffer())->underline));
    g_assert_false(has_tag("(tell", RS_DOCUMENT(buffer())->underline));
    rs_ui_do(ui, "undo-edit");
    rs_assert_lacks(ui, "source", "Line ");
    rs_assert_lacks(ui, "source", "•");

    rs_ui_open_text(ui, "errors.clp", "(defrule a (x ?y) => (printout t ?y))\n");
    type_over("t ?y", "t “?y”");
    rs_assert_shows(ui, "source-finding", "typographic quote");
}

static void test_highlighting_and_find(void)
{
    g_free(open_file("find.joshua", PROGRAM));
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(buffer(), &start, &end);
    gtk_source_buffer_ensure_highlight(GTK_SOURCE_BUFFER(buffer()), &start, &end);
    start = find_text("café", NULL);
    g_assert_true(
        gtk_source_buffer_iter_has_context_class(GTK_SOURCE_BUFFER(buffer()), &start, "comment"));

    rs_ui_do(ui, "find");
    rs_ui_type(ui, "find", "PET");
    rs_ui_wait_for(ui, "source", "1 of 3");
    rs_ui_do(ui, "find-previous");
    rs_assert_shows(ui, "find-bar", "3 of 3");
}

enum {
    NUMBERS,
    DOTS
};

static void click_gutter(int column, int line)
{
    GtkTextIter iter;
    gtk_text_buffer_get_iter_at_line(buffer(), &iter, line - 1);
    GtkWidget *gutter = GTK_WIDGET(gtk_source_view_get_gutter(
        GTK_SOURCE_VIEW(rs_ui_find(ui, "source-text")), GTK_TEXT_WINDOW_LEFT));
    GtkWidget *renderer =
        column == NUMBERS ? gtk_widget_get_first_child(gutter) : gtk_widget_get_last_child(gutter);
    gtk_source_gutter_renderer_activate(GTK_SOURCE_GUTTER_RENDERER(renderer), &iter,
                                        &(GdkRectangle){0}, GDK_BUTTON_PRIMARY, 0, 1);
    rs_ui_settle(ui);
}

static bool has_breakpoint(int line)
{
    g_autoptr(GSList) marks =
        gtk_source_buffer_get_source_marks_at_line(GTK_SOURCE_BUFFER(buffer()), line - 1, NULL);
    return marks != NULL;
}

static void test_places_follow_edits(void)
{
    g_free(open_file("places.joshua", PROGRAM));
    type_over("(defrule", "; Über\n\n(defrule");
    rs_assert_shows(ui, "source-note", "earlier text");
    GtkTextIter pattern = find_text("pet ?name", NULL);
    gtk_text_buffer_place_cursor(buffer(), &pattern);
    rs_ui_do(ui, "node-at-caret");
    const RsNodeInfo *node = rs_state_find_node(ui->state, rs_state_get_selection(ui->state)->node);
    g_assert_cmpint(node->type, ==, RS_NODE_TYPE_MATCH);
    g_assert_true(has_tag("[pet ?name", RS_DOCUMENT(buffer())->tints[RS_TINT_REVEALED]));
    g_assert_false(has_tag(" [pet ?name", RS_DOCUMENT(buffer())->tints[RS_TINT_REVEALED]));

    click_gutter(DOTS, 7);
    g_assert_true(has_breakpoint(7));
    type_over("hello", "howdy");
    rs_ui_do(ui, "restart");
    rs_assert_lacks(ui, "source", "earlier text");
    g_assert_true(has_breakpoint(7));
    click_gutter(DOTS, 7);
    g_assert_false(has_breakpoint(7));
    rs_ui_do(ui, "continue");
    rs_ui_do(ui, "show-console");
    rs_assert_shows(ui, "console", "howdy REX");
}

static void test_breakpoint_lands_on_code(void)
{
    g_free(open_file("gaps.clp", "(assert (a))\n\n  ; the second\n  (assert (b))\n; the end\n"));
    click_gutter(NUMBERS, 2);
    g_assert_false(has_breakpoint(2) || has_breakpoint(3));
    g_assert_true(has_breakpoint(4));
    g_assert_false(gtk_text_buffer_get_has_selection(buffer()));
    click_gutter(NUMBERS, 4);
    g_assert_false(has_breakpoint(4));

    click_gutter(DOTS, 5);
    g_assert_true(has_breakpoint(5));
    click_gutter(DOTS, 5);
    g_assert_false(has_breakpoint(5));

    rs_breakpoints_toggle(
        ui->state, &(RsBreakpoint){RS_BREAK_LINE, RS_DOCUMENT(buffer())->source->name, .line = 2});
    rs_ui_settle(ui);
    g_assert_true(has_breakpoint(2));
    click_gutter(DOTS, 2);
    g_assert_false(has_breakpoint(2) || has_breakpoint(4));
}

static bool shows_last_rule(RsUi *window, gconstpointer data)
{
    GtkTextView *view = GTK_TEXT_VIEW(rs_ui_find(window, "source-text"));
    GtkTextIter rule = find_text("(defrule last", NULL);
    GdkRectangle place, seen;
    gtk_text_view_get_iter_location(view, &rule, &place);
    gtk_text_view_get_visible_rect(view, &seen);
    return seen.y > 0 && gdk_rectangle_contains_point(&seen, place.x, place.y);
}

static void test_far_place_comes_into_view(void)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < 800; i++)
        g_string_append(
            text, i == 600
                      ? "\t\t\t\t\t\t\t(defrule last (p) =>)\n"
                      : "; a comment that is long enough to wrap in the pane, at least once\n");
    rs_ui_open_text(ui, "far.clp", text->str);
    rs_ui_wait(ui, shows_last_rule, NULL);
    rs_ui_do(ui, "wrap-source");
    rs_ui_wait(ui, shows_last_rule, NULL);
    rs_ui_do(ui, "wrap-source");
}

static void test_save_keeps_the_format(void)
{
    g_autofree char *path = open_file("old one.JOSHUA", "; caf\xe9\r\n(print 1)\r\n\x1a");
    type_over("1", "\"€\"\n");
    rs_assert_shows(ui, "source", "• old one.JOSHUA");
    rs_ui_do(ui, "save");
    assert_file_holds(path, "; caf\xe9\r\n(print \"\x80\"\r\n)\r\n\x1a");
    rs_assert_lacks(ui, "source", "•");

    type_over("€", "λ");
    rs_ui_do(ui, "save");
    rs_assert_shows(ui, "dialog",
                    "line 2 has a character that does not fit the encoding WINDOWS-1252");
    rs_ui_click(ui, "dialog", "Save in UTF-8");
    assert_file_holds(path, "; café\r\n(print \"λ\"\r\n)\r\n");
}

static void test_long_line_is_cut_but_kept(void)
{
    g_autofree char *filler = g_strnfill(200000, 'x');
    g_autofree char *text = g_strconcat("(print 1) ; ", filler, "\n", NULL);
    g_autofree char *path = open_file("long.joshua", text);
    rs_assert_shows(ui, "source-note", "very long lines");
    type_over("1", "2");
    rs_ui_do(ui, "save");
    *strchr(text, '1') = '2';
    assert_file_holds(path, text);
}

static void test_failed_save_loses_nothing(void)
{
    g_autofree char *path = open_file("full.joshua", PROGRAM);
    type_over("rex", "fido");
    rs_ui_wait(ui, has_draft, path);

    /* A limit on the size of files fails a write as a full disk does. */
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){10, usual.rlim_max});
    rs_ui_begin(ui, "save");
    setrlimit(RLIMIT_FSIZE, &usual);
    rs_ui_settle(ui);
    rs_assert_shows(ui, "dialog", "The File Was Not Saved");
    rs_ui_click(ui, "dialog", "Cancel");
    assert_file_holds(path, PROGRAM);
    rs_assert_shows(ui, "source", "fido");
    g_assert_true(has_draft(ui, path));
    rs_ui_do(ui, "save");
    g_assert_false(has_draft(ui, path));
}

static void test_changes_from_outside(void)
{
    g_autofree char *path = open_file("outside.joshua", "(print 1)\n");
    g_free(rs_ui_write_scratch("outside.joshua", "(print 2)\n"));
    rs_ui_wait_for(ui, "source", "(print 2)");
    rs_assert_lacks(ui, "source", "•");

    type_over("2", "3");
    g_free(rs_ui_write_scratch("outside.joshua", "(print 4)\n"));
    rs_ui_wait_for(ui, "source", "changed on disk");
    rs_assert_shows(ui, "source", "(print 3)");
    rs_ui_do(ui, "save");
    rs_ui_click(ui, "dialog", "Cancel");
    assert_file_holds(path, "(print 4)\n");
    rs_ui_click(ui, "source-note", "Reload");
    rs_assert_shows(ui, "source", "(print 4)");
    rs_ui_do(ui, "undo-edit");
    rs_assert_shows(ui, "source", "(print 3)");

    g_free(rs_ui_write_scratch("outside.joshua", "(print 5)\n"));
    rs_ui_wait_for(ui, "source", "changed on disk");
    rs_ui_do(ui, "save");
    rs_ui_click(ui, "dialog", "Replace");
    assert_file_holds(path, "(print 3)\n");
}

static void test_unsaved_work(void)
{
    g_autofree char *first = rs_ui_write_scratch("first.joshua", "(print 1)\n");
    g_autofree char *second = rs_ui_write_scratch("second.joshua", "(print 2)\n");
    g_assert_true(rs_program_open_files(ui->state, (const char *[]){first, second, NULL}, NULL));
    rs_ui_settle(ui);
    type_over("1", "10");
    rs_ui_do(ui, "next-file");
    rs_assert_shows(ui, "source", "(print 2)");

    rs_ui_do(ui, "open-example::family.joshua");
    rs_assert_shows(ui, "dialog", "unsaved edits in first.joshua.");
    rs_ui_click(ui, "dialog", "Cancel");
    rs_assert_shows(ui, "source", "• first.joshua");
    rs_ui_do(ui, "open-example::family.joshua");
    rs_ui_click(ui, "dialog", "Discard");
    rs_assert_shows(ui, "source", "family.joshua");
    rs_assert_lacks(ui, "source", "first.joshua");
    assert_file_holds(first, "(print 1)\n");
    g_assert_false(has_draft(ui, first));
}

/* Opening another program without the prompt leaves the same behind as being killed does. */
static void test_recovery(void)
{
    g_autofree char *path = open_file("killed.joshua", PROGRAM);
    type_over("rex", "fido");
    rs_ui_wait(ui, has_draft, path);
    rs_ui_open_text(ui, "other.joshua", "");
    rs_ui_open_file(ui, path);
    rs_assert_shows(ui, "source-note", "recovered. Restart");
    rs_assert_shows(ui, "source", "[pet fido]");
    rs_ui_click(ui, "source-note", "Discard");
    rs_assert_shows(ui, "source", "[pet rex]");
    g_assert_false(has_draft(ui, path));
}

static void test_recovery_over_a_newer_file(void)
{
    g_autofree char *path = open_file("newer.joshua", PROGRAM);
    type_over("rex", "fido");
    rs_ui_wait(ui, has_draft, path);
    rs_ui_open_text(ui, "other.joshua", "");
    scratch_write(path, "(print 'newer)");
    rs_ui_open_file(ui, path);
    rs_assert_shows(ui, "source-note", "the file has changed since");
    rs_ui_click(ui, "source-note", "Discard");
    rs_assert_shows(ui, "source", "(print 'newer)");
}

static void test_rule_at_the_start_is_tinted(void)
{
    rs_ui_open_text(ui, "first.clp", "(defrule r => (printout t hello))");
    rs_ui_do(ui, "grain::firing");
    rs_ui_do(ui, "step");
    GtkTextIter start;
    gtk_text_buffer_get_start_iter(buffer(), &start);
    g_assert_true(gtk_text_iter_has_tag(&start, RS_DOCUMENT(buffer())->tints[RS_TINT_PATTERN]));
    rs_ui_do(ui, "grain::node");
}

static void test_two_windows_keep_their_own_drafts(void)
{
    g_autofree char *path = open_file("shared.joshua", PROGRAM);
    type_over("rex", "first-window");
    rs_ui_wait(ui, has_draft, "first-window");

    RsUi *first = ui;
    ui = rs_ui_new();
    rs_ui_open_file(ui, path);
    rs_assert_shows(ui, "source", "[pet rex]");
    type_over("rex", "second-window");
    rs_ui_wait(ui, has_draft, "second-window");
    rs_ui_free(ui);
    ui = first;

    static const char *const NEWEST_FIRST[] = {"second-window", "first-window"};
    for (gsize i = 0; i < G_N_ELEMENTS(NEWEST_FIRST); i++) {
        rs_ui_open_text(ui, "other.joshua", "");
        rs_ui_open_file(ui, path);
        rs_assert_shows(ui, "source", NEWEST_FIRST[i]);
        rs_ui_click(ui, "source-note", "Discard");
    }
    g_assert_false(has_draft(ui, path));
}

/* As the first release wrote it: named after its source, and never locked. */
static void test_oldest_drafts_are_recovered(void)
{
    g_autofree char *folder = drafts_folder();
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, "old.joshua", -1);
    g_autofree char *path = g_strconcat(folder, "/", digest, ".txt", NULL);
    g_mkdir_with_parents(folder, 0700);
    scratch_write(path, "; Unsaved edits to old.joshua\n(print 2)");
    rs_ui_open_text(ui, "old.joshua", "(print 1)");
    rs_assert_shows(ui, "source", "(print 2)");
    rs_ui_click(ui, "source-note", "Discard");
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
}

static bool is_gone(RsUi *window, gconstpointer pointer)
{
    return *(void *const *)pointer == NULL;
}

static void test_closed_document_is_freed(void)
{
    g_free(open_file("freed.joshua", PROGRAM));
    gpointer document = buffer();
    g_object_add_weak_pointer(document, &document);
    rs_ui_open_text(ui, "other.joshua", "");
    rs_ui_wait(ui, is_gone, &document);
    g_assert_null(document);
}

static void test_text_with_no_file_asks_for_one(void)
{
    rs_ui_open_text(ui, "new.joshua", "(print 1)");
    type_over("1", "2");
    rs_ui_do(ui, "save");
    /* It is left open: a window must be able to go while it has a chooser. */
    g_assert_cmpstr(gtk_window_get_title(rs_ui_dialog(ui)), ==, "Save the File As");
}

int main(int argc, char **argv)
{
    rs_ui_init(&argc, &argv);
    g_test_add_func("/editor/errors-while-typing", test_errors_while_typing);
    g_test_add_func("/editor/highlighting-and-find", test_highlighting_and_find);
    g_test_add_func("/editor/places-follow-edits", test_places_follow_edits);
    g_test_add_func("/editor/breakpoint-lands-on-code", test_breakpoint_lands_on_code);
    g_test_add_func("/editor/far-place-comes-into-view", test_far_place_comes_into_view);
    g_test_add_func("/editor/save-keeps-the-format", test_save_keeps_the_format);
    g_test_add_func("/editor/long-line-is-cut-but-kept", test_long_line_is_cut_but_kept);
    g_test_add_func("/editor/failed-save-loses-nothing", test_failed_save_loses_nothing);
    g_test_add_func("/editor/changes-from-outside", test_changes_from_outside);
    g_test_add_func("/editor/unsaved-work", test_unsaved_work);
    g_test_add_func("/editor/recovery", test_recovery);
    g_test_add_func("/editor/recovery-over-a-newer-file", test_recovery_over_a_newer_file);
    g_test_add_func("/editor/rule-at-the-start-is-tinted", test_rule_at_the_start_is_tinted);
    g_test_add_func("/editor/two-windows-keep-their-own-drafts",
                    test_two_windows_keep_their_own_drafts);
    g_test_add_func("/editor/oldest-drafts-are-recovered", test_oldest_drafts_are_recovered);
    g_test_add_func("/editor/closed-document-is-freed", test_closed_document_is_freed);
    g_test_add_func("/editor/text-with-no-file-asks-for-one", test_text_with_no_file_asks_for_one);
    g_autoptr(RsUi) window = ui = rs_ui_new();
    return g_test_run();
}
