/* What a program may do to files and commands without asking. */
#include "eval/machine.h"
#include "support/assertions.h"
#include "support/scratch.h"

#include <glib/gstdio.h>

static bool allow(void *data, const RsEffect *effect)
{
    return true;
}

/* The error's message, or "" if it was done. */
static char *attempt(RsEffect effect, bool allowed)
{
    g_autoptr(RsHeap) heap = rs_heap_new();
    g_autoptr(RsMachine) machine = rs_machine_new(heap, NULL);
    machine->host.permit = allowed ? allow : NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) answer = rs_machine_effect(machine, &effect, &error);
    return g_strdup(answer ? "" : error->message);
}

static void test_free(void)
{
    assert_text(attempt((RsEffect){RS_EFFECT_WRITE_FILE, "../work/first", "text"}, false), "");
    assert_text(attempt((RsEffect){RS_EFFECT_RENAME_FILE, "first", "second"}, false), "");
    assert_text(scratch_read("second"), "text");
    assert_text(attempt((RsEffect){RS_EFFECT_REMOVE_FILE, "second"}, false), "");
    g_assert_null(scratch_read("second"));
    assert_text(attempt((RsEffect){RS_EFFECT_READ_FILE, "../outside"}, false), "");
}

static void test_refused(void)
{
    static const struct {
        RsEffect effect;
        const char *reason;
    } cases[] = {
        {{RS_EFFECT_COMMAND, "touch ../new"}, "start the command \"touch ../new\""},
        {{RS_EFFECT_WRITE_FILE, "../outside", "new"}, "write \"../outside\" outside"},
        {{RS_EFFECT_WRITE_FILE, "../workshop", "new"}, "write \"../workshop\" outside"},
        {{RS_EFFECT_APPEND_FILE, "link", "new"}, "write \"link\" outside"},
        {{RS_EFFECT_WRITE_FILE, "up/outside", "new"}, "write \"up/outside\" outside"},
        {{RS_EFFECT_WRITE_FILE, "dangling", "new"}, "write \"dangling\" outside"},
        {{RS_EFFECT_WRITE_FILE, ".profile", "new"}, "write \".profile\", which is hidden"},
        {{RS_EFFECT_WRITE_FILE, ".git/config", "new"}, "write \".git/config\", which is hidden"},
        {{RS_EFFECT_REMOVE_FILE, "../outside"}, "remove \"../outside\" outside"},
        {{RS_EFFECT_RENAME_FILE, "../outside", "here"}, "rename \"../outside\" outside"},
        {{RS_EFFECT_RENAME_FILE, "mine", "../outside"}, "write \"../outside\" outside"},
        {{RS_EFFECT_RENAME_FILE, "mine", ".profile"}, "write \".profile\", which is hidden"},
    };
    scratch_write("../outside", "old");
    scratch_write("mine", "new");
    g_assert_cmpint(
        symlink("../outside", "link") | symlink("..", "up") | symlink("../new", "dangling"), ==, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *refusal = attempt(cases[i].effect, false);
        assert_holds(refusal, cases[i].reason);
    }
    assert_text(scratch_read("../outside"), "old");
    g_assert_null(scratch_read("../new"));
    g_assert_null(scratch_read("../workshop"));
}

static void test_allowed(void)
{
    scratch_write("../outside", "old");
    assert_text(attempt((RsEffect){RS_EFFECT_APPEND_FILE, "../outside", "er"}, true), "");
    assert_text(attempt((RsEffect){RS_EFFECT_COMMAND, "printf ! >> ../outside"}, true), "");
    assert_text(scratch_read("../outside"), "older!");
}

static void test_pipe_is_not_waited_for(void)
{
    g_assert_cmpint(mkfifo("pipe", 0600), ==, 0);
    g_autofree char *reading = attempt((RsEffect){RS_EFFECT_READ_FILE, "pipe"}, false);
    assert_holds(reading, "not an ordinary file");
    g_autofree char *writing = attempt((RsEffect){RS_EFFECT_WRITE_FILE, "pipe", "text"}, false);
    assert_matches(writing, "pipe: *");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    scratch_enter();
    scratch_write("outside", "old");
    g_assert_true(g_mkdir("work", 0700) == 0 && g_chdir("work") == 0);
    g_test_add_func("/permission/free", test_free);
    g_test_add_func("/permission/refused", test_refused);
    g_test_add_func("/permission/allowed", test_allowed);
    g_test_add_func("/permission/pipe-is-not-waited-for", test_pipe_is_not_waited_for);
    return g_test_run();
}
