#include "support/transcript.h"

#include "test-paths.h"

#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>

static char *normalize_line(const char *line)
{
    GString *out = g_string_new(NULL);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    while (*line) {
        if (*line != '?') {
            g_string_append_c(out, *line++);
            continue;
        }
        size_t length = strcspn(line, " )]");
        char *name = g_strndup(line, length);
        guint number = 0;
        g_ptr_array_add(names, name);
        g_ptr_array_find_with_equal_func(names, name, g_str_equal, &number);
        g_string_append_printf(out, "?%u", number);
        line += length;
    }
    return g_string_free(out, FALSE);
}

static int compare_lines(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static char *normalize(const char *transcript, bool sort)
{
    g_auto(GStrv) lines = g_strsplit(transcript, "\n", -1);
    for (size_t i = 0, start = 0; lines[i]; i++) {
        g_autofree char *line = lines[i];
        lines[i] = normalize_line(line);
        if (sort && strcmp(line, "--") == 0) {
            qsort(lines + start, i - start, sizeof *lines, compare_lines);
            start = i + 1;
        }
    }
    return g_strjoinv("\n", lines);
}

void transcript_assert_same(const char *program, const char *got, const char *expected, bool sort)
{
    g_autofree char *left = normalize(got, sort);
    g_autofree char *right = normalize(expected, sort);
    if (!g_str_equal(left, right))
        g_error("%s\nprints\n%s\nand should print\n%s", program, left, right);
}

GStrv transcripts_from_prolog(const char *script)
{
    g_autofree char *swipl = g_find_program_in_path("swipl");
    if (!swipl) {
        g_test_skip("SWI-Prolog (swi-prolog-nox) is not installed");
        return NULL;
    }
    g_autofree char *path = NULL;
    g_autofree char *output = NULL;
    g_close(g_file_open_tmp("oracle-XXXXXX.pl", &path, NULL), NULL);
    g_assert_true(g_file_set_contents(path, script, -1, NULL));
    const char *oracle = RS_SOURCE_DIR "/tests/property/oracle.pl";
    const char *argv[] = {swipl, "-q", "-g", "halt", oracle, path, NULL};
    g_assert_true(
        g_spawn_sync(NULL, (char **)argv, NULL, 0, NULL, NULL, &output, NULL, NULL, NULL));
    g_unlink(path);
    return g_strsplit(output, "==\n", -1);
}
