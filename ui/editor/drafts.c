/* A draft is a file of its own: a first line with the escaped name, and then the text, in UTF-8. */
#include "editor/drafts.h"

#include <glib/gstdio.h>
#include <string.h>

#define HEADING "; Unsaved edits to "

static char *folder_path(void)
{
    return g_build_filename(g_get_user_state_dir(), "retescope", "unsaved", NULL);
}

static char *draft_path(const char *name)
{
    g_autofree char *folder = folder_path();
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, name, -1);
    return g_strconcat(folder, G_DIR_SEPARATOR_S, digest, ".txt", NULL);
}

bool rs_draft_write(const char *name, const char *text, GError **error)
{
    g_autofree char *folder = folder_path();
    g_autofree char *path = draft_path(name);
    g_autofree char *escaped = g_strescape(name, NULL);
    g_autofree char *content = g_strconcat(HEADING, escaped, "\n", text, NULL);
    g_mkdir_with_parents(folder, 0700);
    return g_file_set_contents_full(path, content, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, error);
}

/* The name and the text, or NULL if the file is no draft. */
static GStrv read_parts(const char *path)
{
    g_autofree char *content = NULL;
    if (!g_file_get_contents(path, &content, NULL, NULL) || !g_str_has_prefix(content, HEADING) ||
        strchr(content, '\n') == NULL || !g_utf8_validate(content, -1, NULL))
        return NULL;
    return g_strsplit(content + strlen(HEADING), "\n", 2);
}

char *rs_draft_read(const char *name)
{
    g_autofree char *path = draft_path(name);
    g_auto(GStrv) parts = read_parts(path);
    return parts ? g_strdup(parts[1]) : NULL;
}

void rs_draft_remove(const char *name)
{
    g_autofree char *path = draft_path(name);
    g_remove(path);
}

GStrv rs_draft_list(void)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autofree char *folder = folder_path();
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    for (const char *entry; dir && (entry = g_dir_read_name(dir));) {
        g_autofree char *path = g_build_filename(folder, entry, NULL);
        g_auto(GStrv) parts = g_str_has_suffix(entry, ".txt") ? read_parts(path) : NULL;
        g_autofree char *name = parts ? g_strcompress(parts[0]) : NULL;
        if (name)
            g_strv_builder_add(names, name);
    }
    return g_strv_builder_end(names);
}
