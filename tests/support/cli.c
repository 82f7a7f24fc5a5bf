#include "support/cli.h"

#include "test-paths.h"

#include <json-glib/json-glib.h>
#include <sys/wait.h>

char *cli_run_under(const char *setting, int status, const char *arguments)
{
    g_autofree char *script =
        g_strconcat(setting, "; exec 2>&1; EXAMPLES=$1; \"$0\" ", arguments, NULL);
    const char *cli = RS_CLI;
    const char *examples = RS_SOURCE_DIR "/data/examples";
    const char *argv[] = {"/bin/sh", "-c", script, cli, examples, NULL};
    char *output = NULL;
    int ending = 0;
    g_assert_true(
        g_spawn_sync(NULL, (char **)argv, NULL, 0, NULL, NULL, &output, NULL, &ending, NULL));
    if (!WIFEXITED(ending) || WEXITSTATUS(ending) != status)
        g_error("“%s” did not exit with %d:\n%s", arguments, status, output);
    return output;
}

char *cli_run(int status, const char *arguments)
{
    return cli_run_under(":", status, arguments);
}

void cli_expect(int status, const char *arguments, const char *pattern)
{
    g_autofree char *output = cli_run(status, arguments);
    assert_matches(output, pattern);
}

void cli_assert_json(const char *text, const char *path, const char *expected)
{
    g_autoptr(JsonNode) root = json_from_string(text, NULL);
    g_assert_nonnull(root);
    g_autoptr(JsonNode) found = json_path_query(path, root, NULL);
    assert_text(json_to_string(found, FALSE), expected);
}
