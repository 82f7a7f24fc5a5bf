/* A draft is a .txt file of any name: a first line with the source's escaped name, and then the
 * text, in UTF-8. A tab and the digest of the text that was edited may follow the name. Its editor
 * holds a lock on it, which the system drops if the program is killed.
 */
#include "editor/drafts.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>

#define HEADING "; Unsaved edits to "

struct RsDraft {
    char *name;
    char *basis; /* the digest of the text that was edited */
    char *path;  /* NULL while it has no file */
    int lock;
};

static char *folder_path(void)
{
    return g_build_filename(g_get_user_state_dir(), "retescope", "unsaved", NULL);
}

enum {
    NAME,
    BASIS,
    TEXT
};

/* NULL if the file is no draft. */
static GStrv read_parts(const char *path)
{
    g_autofree char *content = NULL;
    if (!g_file_get_contents(path, &content, NULL, NULL) || !g_str_has_prefix(content, HEADING) ||
        strchr(content, '\n') == NULL || !g_utf8_validate(content, -1, NULL))
        return NULL;
    const char *name = content + strlen(HEADING);
    const char *text = strchr(name, '\n') + 1;
    const char *basis = name + strcspn(name, "\t\n");
    GStrv parts = g_new0(char *, TEXT + 2);
    parts[NAME] = g_strndup(name, basis - name);
    parts[BASIS] = *basis == '\t' ? g_strndup(basis + 1, text - basis - 2) : g_strdup("");
    parts[TEXT] = g_strdup(text);
    return parts;
}

/* A descriptor that holds the lock, or -1 if another does. On a file system with no locks, every
 * draft counts as abandoned: offering one twice is better than never. */
static int lock_file(const char *path)
{
    int file = g_open(path, O_RDWR | O_CLOEXEC, 0);
    if (file >= 0 && flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        g_close(file, NULL);
        return -1;
    }
    return file;
}

void rs_draft_abandon(RsDraft *self)
{
    if (self->path)
        g_close(self->lock, NULL);
    g_clear_pointer(&self->path, g_free);
}

static bool take(RsDraft *self, const char *path)
{
    rs_draft_abandon(self);
    self->lock = lock_file(path);
    self->path = self->lock >= 0 ? g_strdup(path) : NULL;
    return self->path != NULL;
}

RsDraft *rs_draft_new(const char *name)
{
    RsDraft *self = g_new0(RsDraft, 1);
    self->name = g_strdup(name);
    return self;
}

static char *digest_of(const char *text)
{
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
}

void rs_draft_set_basis(RsDraft *self, const char *text)
{
    g_free(self->basis);
    self->basis = digest_of(text);
}

bool rs_draft_has_basis(const RsDraft *self, const char *text)
{
    g_autofree char *digest = digest_of(text);
    return g_strcmp0(digest, self->basis) == 0;
}

void rs_draft_free(RsDraft *self)
{
    rs_draft_abandon(self);
    g_free(self->name);
    g_free(self->basis);
    g_free(self);
}

bool rs_draft_write(RsDraft *self, const char *text, GError **error)
{
    g_autofree char *folder = folder_path();
    g_autofree char *unique = g_uuid_string_random();
    g_autofree char *path =
        self->path ? g_strdup(self->path) : g_strconcat(folder, "/", unique, ".txt", NULL);
    g_autofree char *escaped = g_strescape(self->name, NULL);
    g_autofree char *content =
        g_strconcat(HEADING, escaped, "\t", self->basis ? self->basis : "", "\n", text, NULL);
    g_mkdir_with_parents(folder, 0700);
    if (!g_file_set_contents_full(path, content, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, error))
        return false;
    /* It is a new file, with no lock yet. Should another editor be quicker, the draft is theirs. */
    take(self, path);
    return true;
}

void rs_draft_remove(RsDraft *self)
{
    if (self->path)
        g_remove(self->path);
    rs_draft_abandon(self);
}

static gint64 time_written(const char *path)
{
    GStatBuf status;
    return g_stat(path, &status) == 0
               ? status.st_mtim.tv_sec * G_USEC_PER_SEC + status.st_mtim.tv_nsec / 1000
               : 0;
}

static int newest_first(gconstpointer a, gconstpointer b)
{
    gint64 one = time_written(*(char *const *)a), other = time_written(*(char *const *)b);
    return (one < other) - (one > other);
}

static GPtrArray *list_paths(void)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *folder = folder_path();
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    for (const char *entry; dir && (entry = g_dir_read_name(dir));)
        if (g_str_has_suffix(entry, ".txt"))
            g_ptr_array_add(paths, g_build_filename(folder, entry, NULL));
    g_ptr_array_sort(paths, newest_first);
    return paths;
}

char *rs_draft_recover(RsDraft *self)
{
    g_autofree char *escaped = g_strescape(self->name, NULL);
    g_autoptr(GPtrArray) paths = list_paths();
    for (guint i = 0; i < paths->len; i++) {
        g_auto(GStrv) parts = read_parts(paths->pdata[i]);
        if (!parts || !g_str_equal(parts[NAME], escaped) || !take(self, paths->pdata[i]))
            continue;
        if (*parts[BASIS]) {
            g_free(self->basis);
            self->basis = g_strdup(parts[BASIS]);
        }
        return g_strdup(parts[TEXT]);
    }
    return NULL;
}

GStrv rs_draft_list(void)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autoptr(GPtrArray) paths = list_paths();
    for (guint i = 0; i < paths->len; i++) {
        g_auto(GStrv) parts = read_parts(paths->pdata[i]);
        g_autofree char *name = parts ? g_strcompress(parts[NAME]) : NULL;
        g_autoptr(RsDraft) draft = rs_draft_new(name);
        if (name && take(draft, paths->pdata[i]))
            g_strv_builder_add(names, name);
    }
    return g_strv_builder_end(names);
}
