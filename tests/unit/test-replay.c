/* Branches and saved runs repeat a run, and none of its side effects. */
#include "support/debug-run.h"
#include "support/scratch.h"
#include "test-paths.h"

#include <glib/gstdio.h>
#include <retescope/debug/replay.h>

#define SAVED "run" RS_SAVED_RUN_EXTENSION

static const char diary[] =
    "(deffacts start (day 1))\n"
    "(defrule ask ?f <- (day ?d&:(< ?d 3)) =>\n"
    "  (retract ?f) (bind ?mood (read))\n"
    "  (open \"diary.txt\" out \"a\") (printout out ?mood crlf) (close out)\n"
    "  (assert (felt ?mood (random) (time)) (day (+ ?d 1))))\n";

static RsSession *keep_diary(void)
{
    g_remove("diary.txt");
    RsSession *session = debug_open_with(diary, (RsSessionOptions){.has_seed = true, .seed = 7});
    rs_session_run_to_end(session);
    debug_await(session, RS_PHASE_NEEDS_INPUT);
    rs_session_answer(session, "glad");
    debug_await(session, RS_PHASE_NEEDS_INPUT);
    rs_session_answer(session, "tired");
    debug_await(session, RS_PHASE_FINISHED);
    assert_text(scratch_read("diary.txt"), "glad\ntired\n");
    return session;
}

static RsSession *save_and_load(RsSession *session, RsCursor cursor)
{
    g_assert_true(rs_session_save(session, SAVED, cursor, NULL));
    RsCursor loaded_cursor = {0};
    RsSession *loaded = rs_session_load(SAVED, &loaded_cursor, NULL);
    g_assert_cmpuint(loaded_cursor.step, ==,
                     MIN(cursor.step, rs_session_status(session).last_step));
    debug_await(loaded, rs_session_status(session).phase);
    g_assert_cmpuint(rs_session_status(loaded).last_step, ==, rs_session_status(session).last_step);
    g_autofree char *facts = debug_facts(session, DEBUG_END);
    assert_text(debug_facts(loaded, DEBUG_END), facts);
    g_autofree char *output = debug_output(session, DEBUG_END);
    assert_text(debug_output(loaded, DEBUG_END), output);
    return loaded;
}

static void test_branch(void)
{
    g_autoptr(RsSession) session = keep_diary();
    g_autoptr(RsSession) branch =
        rs_session_branch(session, debug_find(session, "(felt glad"), "(assert (extra))");
    debug_await(branch, RS_PHASE_PAUSED);
    g_autofree char *facts = debug_facts(branch, DEBUG_END);
    assert_matches(facts, "(felt glad *)\n(day 2)\n(extra)\n");
    assert_text(scratch_read("diary.txt"), "glad\ntired\n");

    /* From here on it is a run of its own. */
    rs_session_run_to_end(branch);
    debug_await(branch, RS_PHASE_NEEDS_INPUT);
    rs_session_answer(branch, "new");
    debug_await(branch, RS_PHASE_FINISHED);
    assert_text(scratch_read("diary.txt"), "glad\ntired\nnew\n");
}

static void test_saved(void)
{
    g_autoptr(RsSession) session = keep_diary();
    debug_submit(session, "(assert (note \" two\\\\ ;\n lines \"))");
    RsBreakpoint breakpoint = {RS_BREAK_NODE, .node = debug_node(session, RS_NODE_TYPE_RULE),
                               .condition = "?d = 2"};
    rs_session_add_breakpoint(session, &breakpoint, NULL);
    g_autoptr(RsSession) loaded = save_and_load(session, (RsCursor){9});
    assert_text(scratch_read("diary.txt"), "glad\ntired\n");
    assert_text(debug_stops(loaded), "activate ask: f-3\nfire ask: f-3\n");
}

static void test_saved_at_a_prompt(void)
{
    g_autoptr(RsSession) session = debug_open("(printout t (read)) (printout t (read))");
    rs_session_run_to_end(session);
    debug_await(session, RS_PHASE_NEEDS_INPUT);
    rs_session_answer(session, "one");
    debug_await(session, RS_PHASE_NEEDS_INPUT);
    g_autoptr(RsSession) loaded = save_and_load(session, (RsCursor){DEBUG_END});
    rs_session_answer(loaded, "two");
    g_assert_cmpint(rs_session_wait(loaded, -1), !=, RS_PHASE_NEEDS_INPUT);
    assert_text(debug_output(loaded, DEBUG_END), "one\nonetwo\ntwo");
}

static void test_saved_in_a_loop(void)
{
    g_autoptr(RsSession) session = debug_open(";joshua\n(loop)\n(print 1)\n(loop)");
    for (RsStep steps = 1; steps <= 5; steps += 4) {
        rs_session_run_to_end(session);
        while (rs_session_status(session).last_step < steps)
            g_usleep(1000);
        if (steps == 1)
            rs_session_interrupt(session);
        else
            rs_session_pause(session);
        debug_await(session, RS_PHASE_PAUSED);
    }
    rs_session_unref(save_and_load(session, (RsCursor){DEBUG_END}));
}

static void test_permission(void)
{
    g_autoptr(RsSession) session =
        debug_open("(system \"echo once >> made.txt\") (system \"echo no >> made.txt\")");
    rs_session_run_to_end(session);
    debug_await(session, RS_PHASE_NEEDS_PERMISSION);
    assert_text(rs_session_request(session),
                "The program wants to run the command “echo once >> made.txt”.");
    g_assert_null(scratch_read("made.txt"));
    rs_session_permit(session, true);
    debug_await(session, RS_PHASE_NEEDS_PERMISSION);
    rs_session_permit(session, false);
    debug_await(session, RS_PHASE_FINISHED);
    rs_session_unref(save_and_load(session, (RsCursor){1}));
    assert_text(scratch_read("made.txt"), "once\n");
}

static void test_one_answer_for_a_file(void)
{
    g_autoptr(RsSession) session =
        debug_open("(open .report out \"w\") (printout out a) (printout out b) (remove .report)");
    rs_session_run_to_end(session);
    debug_await(session, RS_PHASE_NEEDS_PERMISSION);
    rs_session_permit(session, true);
    debug_await(session, RS_PHASE_NEEDS_PERMISSION);
    assert_text(rs_session_request(session), "The program wants to remove “.report”.");
    assert_text(scratch_read(".report"), "ab");
}

/* Runs into a command that never ends, and gives the process of that. */
static RsSession *start_endless_command(pid_t *process)
{
    RsSession *session = debug_open_with(
        "(system \"echo $$ > new; mv new process; exec sleep 1000\") (printout t after)",
        (RsSessionOptions){.allow_system = true});
    g_remove("process");
    rs_session_run_to_end(session);
    g_autofree char *text = NULL;
    while ((text = scratch_read("process")) == NULL)
        g_usleep(1000);
    *process = (pid_t)g_ascii_strtoll(text, NULL, 10);
    g_assert_cmpint(kill(*process, 0), ==, 0);
    return session;
}

static void test_close_during_command(void)
{
    pid_t process = 0;
    rs_session_unref(start_endless_command(&process));
    g_assert_cmpint(kill(process, 0), ==, -1);
}

static void test_interrupted_command(void)
{
    pid_t process = 0;
    g_autoptr(RsSession) session = start_endless_command(&process);
    rs_session_pause(session);
    debug_await(session, RS_PHASE_PAUSED);
    rs_session_interrupt(session);
    debug_await(session, RS_PHASE_PAUSED);
    g_assert_cmpint(kill(process, 0), ==, -1);
    rs_session_run_to_end(session);
    debug_await(session, RS_PHASE_FINISHED);
    g_autofree char *output = debug_output(session, DEBUG_END);
    assert_matches(output, "test.clp:1:1: interrupted\n*after");

    g_remove("process");
    rs_session_unref(save_and_load(session, (RsCursor){DEBUG_END}));
    g_assert_null(scratch_read("process"));
}

static void test_interrupted_prompt(void)
{
    g_autoptr(RsSession) session = debug_open("(read) (printout t after)");
    rs_session_run_to_end(session);
    debug_await(session, RS_PHASE_NEEDS_INPUT);
    rs_session_interrupt(session);
    debug_await(session, RS_PHASE_PAUSED);
    rs_session_run_to_end(session);
    debug_await(session, RS_PHASE_FINISHED);
    rs_session_unref(save_and_load(session, (RsCursor){DEBUG_END}));
}

/* This file stays as it is for good. */
#define FIXTURE RS_SOURCE_DIR "/tests/unit/version-1.retescope"

static void test_version_1(void)
{
    g_remove("diary.txt");
    RsCursor cursor = {0};
    g_autoptr(RsSession) session = rs_session_load(FIXTURE, &cursor, NULL);
    debug_await(session, RS_PHASE_FINISHED);
    g_assert_cmpuint(cursor.step, ==, 9);
    g_autofree char *facts = debug_facts(session, DEBUG_END);
    assert_matches(facts, "(felt glad *)\n(felt tired *)\n(day 3)\n(note *)\n");
    assert_text(debug_stops(session), "activate ask: f-3\nfire ask: f-3\n");
    g_assert_null(scratch_read("diary.txt"));
}

static void assert_refused(const char *from, const char *to, bool seal, const char *message)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *original = scratch_read(FIXTURE);
    g_assert_cmpuint(g_string_replace(g_string_assign(text, original), from, to, 1), ==, 1);
    if (seal) {
        g_string_truncate(text, strstr(text->str, "\n[check]") - text->str);
        g_autofree char *sum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text->str, -1);
        g_string_append_printf(text, "\n[check]\nsha256=%s\n", sum);
    }
    scratch_write(SAVED, text->str);
    g_autoptr(GError) error = NULL;
    g_assert_null(rs_session_load(SAVED, &(RsCursor){0}, &error));
    assert_holds(error->message, message);
}

static void test_refused(void)
{
    assert_refused("version=1", "version=2", false, "saved by a newer Retescope");
    assert_refused("[Retescope run]", "(defrule", false, "is not a saved run");
    assert_refused("glad", "glum", false, "is damaged");
    assert_refused("[check]", "", false, "is damaged");
    assert_refused("language=clips", "language=cobol", true, "“language” in [options]");
    assert_refused("[source 1]", "[source 2]", true, "“text” in [source 1]");
    assert_refused("kind=answer", "kind=riddle", true, "“kind” in [input 1]");
    assert_refused("step=9", "step=-9", true, "“step” in [position]");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    scratch_enter();
    g_test_add_func("/replay/close-during-command", test_close_during_command);
    g_test_add_func("/replay/interrupted-command", test_interrupted_command);
    g_test_add_func("/replay/interrupted-prompt", test_interrupted_prompt);
    g_test_add_func("/replay/branch", test_branch);
    g_test_add_func("/replay/saved", test_saved);
    g_test_add_func("/replay/saved-at-a-prompt", test_saved_at_a_prompt);
    g_test_add_func("/replay/saved-in-a-loop", test_saved_in_a_loop);
    g_test_add_func("/replay/permission", test_permission);
    g_test_add_func("/replay/one-answer-for-a-file", test_one_answer_for_a_file);
    g_test_add_func("/replay/version-1", test_version_1);
    g_test_add_func("/replay/refused", test_refused);
    return g_test_run();
}
