/* The engine's own words go through gettext, and a program's do not. The catalog is made here, from
 * the sources, and puts each message between « and ». */
#include "config.h"

#include "support/debug-run.h"
#include "support/scratch.h"
#include "test-paths.h"

#include <libintl.h>
#include <locale.h>
#include <retescope/debug/replay.h>

static void install_catalog(void)
{
    static const char script[] =
        "mkdir -p xx/LC_MESSAGES; grep '^engine/' \"$0/po/POTFILES\" |"
        " xgettext -D \"$0\" -f - -o - --from-code=UTF-8 -k_ -kN_ -kg_dngettext:2,3 |"
        " sed 's/nplurals=INTEGER; plural=EXPRESSION/nplurals=2; plural=n!=1/' | msgen - |"
        " msgfilter --keep-header -i - sed -e '1s/^./«&/' -e '$s/$/»/' |"
        " msgfmt --check-format -o xx/LC_MESSAGES/" GETTEXT_PACKAGE ".mo -";
    const char *argv[] = {"/bin/sh", "-ec", script, RS_SOURCE_DIR, NULL};
    int status = -1;
    g_spawn_sync(NULL, (char **)argv, NULL, 0, NULL, NULL, NULL, NULL, &status, NULL);
    g_assert_cmpint(status, ==, 0);
}

static void test_engine(void)
{
    g_autoptr(RsSession) session = debug_run("(deffunction f (?x) ?x) (assert (a 1))"
                                             "(printout t \"interrupted\" crlf) (funcall f)");
    g_autofree char *output = debug_output(session, DEBUG_END);
    assert_matches(output, "interrupted\ntest.clp:1:*: «f takes 1 argument, not 0»\n*");
    g_autoptr(RsMomentInfo) moment =
        rs_session_moment(session, (RsCursor){debug_find(session, "(a 1)")});
    assert_matches(moment->narration, "«*(a 1)*»*");
}

static void test_saved_run_from_another_language(void)
{
    g_autoptr(RsSession) session =
        rs_session_load(RS_SOURCE_DIR "/tests/unit/version-1.retescope", &(RsCursor){0}, NULL);
    debug_await(session, RS_PHASE_FINISHED);
    assert_text(debug_stops(session), "«activate ask: f-3»\n«fire ask: f-3»\n");
}

int main(int argc, char **argv)
{
    g_setenv("LANGUAGE", "xx", TRUE);
    setlocale(LC_ALL, "C.UTF-8");
    g_test_init(&argc, &argv, NULL);
    bindtextdomain(GETTEXT_PACKAGE, scratch_enter());
    install_catalog();
    g_test_add_func("/translation/engine", test_engine);
    g_test_add_func("/translation/saved-run", test_saved_run_from_another_language);
    return g_test_run();
}
