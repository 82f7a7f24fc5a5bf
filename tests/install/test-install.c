/* Installs into a scratch folder, and uses only what is there, as a user or an embedder would. */
#include "config.h"
#include "support/scratch.h"
#include "test-paths.h"

#include <glib.h>

/* Runs a script in the scratch folder and gives its output. It must succeed and not complain.
 * $ROOT is the installed prefix. */
static char *shell(const char *script)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *errors = NULL;
    char *output = NULL;
    int status = 0;
    const char *argv[] = {"bash", "-e", "-o", "pipefail", "-c", script, NULL};
    g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output, &errors,
                 &status, &error);
    g_assert_no_error(error);
    g_assert_cmpstr(errors, ==, "");
    if (status != 0)
        g_test_fail_printf("this failed: %s", script);
    return output;
}

static void expect(const char *script, const char *wanted)
{
    g_autofree char *output = shell(script);
    g_assert_cmpstr(output, ==, wanted);
}

static void test_embedding(void)
{
    expect(
        "flags=$(pkg-config --define-variable=prefix=\"$ROOT\" --cflags --libs retescope)\n"
        "cc -std=c11 -Wall -Wextra -Werror \"$ROOT/share/doc/retescope/embed.c\" $flags -o embed\n"
        "./embed",
        "attic is at 30 degrees\n");
}

static void test_library(void)
{
    expect("objdump -p \"$LD_LIBRARY_PATH/libretescope.so\" | awk '$1 == \"SONAME\" { print $2 }'",
           "libretescope.so.0\n");
    /* What it exports is what its header declares, no more and no less. */
    expect(
        "diff <(nm -D --defined-only \"$LD_LIBRARY_PATH/libretescope.so\" | cut -d' ' -f3 | sort)"
        " <(grep -v '^ */\\?\\*' \"$ROOT/include/retescope/retescope.h\" |"
        " grep -oP '\\brs_\\w+(?=\\()' | sort -u)",
        "");
}

static void test_programs(void)
{
    expect("retescope-cli run \"$ROOT/share/retescope/examples/library.clp\" | sed -n 1p",
           "Ada borrows Emma\n");
    expect("retescope-cli graph \"$ROOT/share/retescope/examples/family.joshua\" -o net.svg\n"
           "xmllint --xpath 'name(/*)' net.svg",
           "svg\n");
    expect("ldd \"$ROOT/bin/retescope-cli\" \"$ROOT/libexec/retescope-tools\" | grep -c libgtk || "
           "true",
           "0\n");
    expect(
        "glib-compile-schemas --strict \"$ROOT/share/glib-2.0/schemas\"\n"
        "gsettings --schemadir \"$ROOT/share/glib-2.0/schemas\" list-schemas | grep -Fx " RS_APP_ID,
        RS_APP_ID "\n");
}

static void test_desktop(void)
{
    expect("cd \"$ROOT/share\"\n"
           "desktop-file-validate applications/" RS_APP_ID ".desktop\n"
           "appstreamcli validate --no-net metainfo/" RS_APP_ID ".metainfo.xml > /dev/null\n"
           "xmllint --noout icons/hicolor/scalable/apps/" RS_APP_ID ".svg",
           "");
    expect("export XDG_DATA_HOME=\"$ROOT/share\"\n"
           "update-mime-database \"$ROOT/share/mime\"\n"
           "for name in library.clp family.joshua; do\n"
           "    gio info \"$ROOT/share/retescope/examples/$name\" |"
           " sed -n 's/.*standard::content-type: //p'\n"
           "done",
           "text/x-clips\ntext/x-joshua\n");
}

static void test_manual_page(void)
{
    expect("page=$(tr -d '\\\\' < \"$ROOT/share/man/man1/retescope-cli.1\")\n"
           "for command in $(retescope-cli --help | sed -n 's/^  \\([a-z-]\\+\\) .*/\\1/p'); do\n"
           "    for word in $command $(retescope-cli $command --help | grep -oe '--[a-z-]*'); do\n"
           "        grep -qwe $word <<< $page || echo \"the page lacks $word\"\n"
           "    done\n"
           "done",
           "");
}

static void test_completion(void)
{
    expect(". \"$ROOT/share/bash-completion/completions/retescope-cli\"\n"
           "set +e\n"
           "try() {\n"
           "    COMP_WORDS=(retescope-cli \"$@\") COMP_CWORD=$# COMPREPLY=()\n"
           "    _retescope_cli retescope-cli \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"\n"
           "    echo \"${COMPREPLY[*]}\"\n"
           "}\n"
           "try wh; try profile --cs; try run --occurs ''; try run --dispatch = f; try run ''",
           "why why-not\n--csv\ncheck deferred off\nfull\n\n");
}

static void set_path(const char *variable, const char *destination, const char *path)
{
    g_autofree char *whole = g_strconcat(destination, path, NULL);
    g_setenv(variable, whole, TRUE);
}

int main(int argc, char **argv)
{
    const char *scratch = scratch_enter();
    g_autofree char *path = g_strconcat(RS_PREFIX "/bin:", g_getenv("PATH"), NULL);
    set_path("DESTDIR", scratch, "");
    set_path("ROOT", scratch, RS_PREFIX);
    set_path("PATH", scratch, path);
    set_path("LD_LIBRARY_PATH", scratch, RS_LIBDIR);
    set_path("PKG_CONFIG_PATH", scratch, RS_LIBDIR "/pkgconfig");
    g_setenv("BUILD", RS_BUILD_DIR, TRUE);

    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    g_test_add_func("/install/embedding", test_embedding);
    g_test_add_func("/install/library", test_library);
    g_test_add_func("/install/programs", test_programs);
    g_test_add_func("/install/desktop", test_desktop);
    g_test_add_func("/install/manual-page", test_manual_page);
    g_test_add_func("/install/completion", test_completion);

    g_free(shell("meson install -C \"$BUILD\" --no-rebuild"));
    return g_test_run();
}
