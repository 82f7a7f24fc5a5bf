#include "config.h"

#include "eval/permission.h"

#include <glib/gi18n-lib.h>
#include <stdlib.h>

/* From the least to the most guarded. */
typedef enum {
    ZONE_FREE,
    ZONE_GUARDED, /* in the working folder, but hidden or below the home folder */
    ZONE_OUTSIDE,
} Zone;

/* Where a name really leads, through any links. A file that does not exist yet is placed by its
 * folder. NULL if that cannot be told, as for a link that leads nowhere. */
static char *real_place(const char *path)
{
    char *real = realpath(path, NULL);
    if (real != NULL || g_file_test(path, G_FILE_TEST_IS_SYMLINK))
        return real;
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *real_folder = realpath(folder, NULL);
    if (real_folder == NULL)
        return g_canonicalize_filename(path, NULL);
    return g_build_filename(real_folder, name, NULL);
}

static bool is_within(const char *place, const char *folder)
{
    size_t length = strlen(folder);
    return place != NULL && strncmp(place, folder, length) == 0 &&
           (place[length] == G_DIR_SEPARATOR || place[length] == '\0');
}

/* Hidden files, such as .bashrc or those in .git, are commands by another road. And a window that
 * the desktop started works in the home folder, below which lies everything that the user has. */
static Zone zone_of_place(const char *place, const char *here)
{
    if (here == NULL || !is_within(place, here))
        return ZONE_OUTSIDE;
    g_autofree char *home = realpath(g_get_home_dir(), NULL);
    const char *below = place + strlen(here);
    bool is_deep = below[0] != '\0' && strchr(below + 1, G_DIR_SEPARATOR) != NULL;
    return strstr(below, "/.") != NULL || (is_deep && is_within(home, here)) ? ZONE_GUARDED
                                                                             : ZONE_FREE;
}

/* Both the name and what it leads to count: removing acts on one, writing on the other. */
static Zone zone_of(const char *path)
{
    g_autofree char *here = realpath(".", NULL);
    g_autofree char *parent = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *folder = real_place(parent);
    g_autofree char *entry = folder != NULL ? g_build_filename(folder, name, NULL) : NULL;
    g_autofree char *file = real_place(path);
    Zone of_entry = zone_of_place(entry, here);
    Zone of_file = zone_of_place(file, here);
    return MAX(of_entry, of_file);
}

typedef struct {
    const char *outside;
    const char *guarded;
} Refusals;

static const Refusals writing = {
    N_("the program may not write \"%s\" outside the working folder unless you allow it "
       "(--allow-system)"),
    N_("the program may not write \"%s\", which is hidden or lies below the home folder, unless "
       "you allow it (--allow-system)"),
};
static const Refusals removing = {
    N_("the program may not remove \"%s\" outside the working folder unless you allow it "
       "(--allow-system)"),
    N_("the program may not remove \"%s\", which is hidden or lies below the home folder, unless "
       "you allow it (--allow-system)"),
};
static const Refusals renaming = {
    N_("the program may not rename \"%s\" outside the working folder unless you allow it "
       "(--allow-system)"),
    N_("the program may not rename \"%s\", which is hidden or lies below the home folder, unless "
       "you allow it (--allow-system)"),
};

static char *object_to(const char *path, const Refusals *refusals)
{
    Zone zone = zone_of(path);
    if (zone == ZONE_FREE)
        return NULL;
    return g_strdup_printf(_(zone == ZONE_OUTSIDE ? refusals->outside : refusals->guarded), path);
}

char *rs_permission_objection(const RsEffect *effect)
{
    switch (effect->kind) {
    case RS_EFFECT_READ_FILE:
        return NULL;
    case RS_EFFECT_WRITE_FILE:
    case RS_EFFECT_APPEND_FILE:
        return object_to(effect->subject, &writing);
    case RS_EFFECT_REMOVE_FILE:
        return object_to(effect->subject, &removing);
    case RS_EFFECT_RENAME_FILE: {
        char *objection = object_to(effect->subject, &renaming);
        return objection != NULL ? objection : object_to(effect->argument, &writing);
    }
    case RS_EFFECT_COMMAND:
        break;
    }
    return g_strdup_printf(
        _("the program may not start the command \"%s\" unless you allow it (--allow-system)"),
        effect->subject);
}
