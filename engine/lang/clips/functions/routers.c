#include "config.h"

#include "lang/clips/functions/routers.h"

#include "term/print.h"

#include <glib/gi18n-lib.h>

struct RsClipsRouters {
    RsClipsRouter standard[RS_CLIPS_ROUTER_FILE];
    GHashTable *files; /* logical name -> RsClipsRouter */
};

/* Under 6.30, errors go to the console too. */
static const struct {
    const char *name;
    RsClipsRouterKind kind;
} standard_names[] = {
    {"t", RS_CLIPS_ROUTER_CONSOLE},        {"nil", RS_CLIPS_ROUTER_NOWHERE},
    {"T", RS_CLIPS_ROUTER_CONSOLE},        {"stdin", RS_CLIPS_ROUTER_CONSOLE},
    {"stdout", RS_CLIPS_ROUTER_CONSOLE},   {"stderr", RS_CLIPS_ROUTER_ERRORS},
    {"stdwrn", RS_CLIPS_ROUTER_CONSOLE},   {"wclips", RS_CLIPS_ROUTER_CONSOLE},
    {"wprompt", RS_CLIPS_ROUTER_CONSOLE},  {"wdialog", RS_CLIPS_ROUTER_CONSOLE},
    {"wdisplay", RS_CLIPS_ROUTER_CONSOLE}, {"wtrace", RS_CLIPS_ROUTER_CONSOLE},
    {"wwarning", RS_CLIPS_ROUTER_CONSOLE}, {"werror", RS_CLIPS_ROUTER_ERRORS},
};

static void file_free(void *data)
{
    RsClipsRouter *file = data;
    g_string_free(file->text, TRUE);
    g_free(file->path);
    g_free(file);
}

RsClipsRouters *rs_clips_routers_new(void)
{
    RsClipsRouters *routers = g_new0(RsClipsRouters, 1);
    for (RsClipsRouterKind kind = 0; kind < RS_CLIPS_ROUTER_FILE; kind++)
        routers->standard[kind] = (RsClipsRouter){.kind = kind, .text = g_string_new(NULL)};
    routers->files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, file_free);
    return routers;
}

void rs_clips_routers_free(RsClipsRouters *routers)
{
    for (size_t i = 0; i < G_N_ELEMENTS(routers->standard); i++)
        g_string_free(routers->standard[i].text, TRUE);
    g_hash_table_unref(routers->files);
    g_free(routers);
}

RsClipsRouter *rs_clips_console(RsClips *clips)
{
    return &clips->library->routers->standard[RS_CLIPS_ROUTER_CONSOLE];
}

static bool has_text(RsValue name)
{
    return rs_clips_type_of(name) & (RS_CLIPS_TYPE_LEXEME | RS_CLIPS_TYPE_INSTANCE_NAME);
}

/* A number may be a logical name too. */
static char *spell(RsValue name)
{
    return has_text(name) ? g_strdup(rs_clips_text(name))
                          : rs_to_text(name, RS_NONE, RS_SYNTAX_PRINTOUT, 0);
}

RsClipsRouter *rs_clips_router_find(RsClips *clips, RsValue name)
{
    RsClipsRouters *routers = clips->library->routers;
    for (size_t i = 0; has_text(name) && i < G_N_ELEMENTS(standard_names); i++) {
        if (strcmp(rs_clips_text(name), standard_names[i].name) == 0)
            return &routers->standard[standard_names[i].kind];
    }
    g_autofree char *key = spell(name);
    return g_hash_table_lookup(routers->files, key);
}

RsClipsRouter *rs_clips_router_need(RsClips *clips, RsValue name)
{
    RsClipsRouter *router = rs_clips_router_find(clips, name);
    if (router == NULL) {
        g_autofree char *key = spell(name);
        rs_clips_library_set_error(clips->machine, "LOGICAL_NAME_ERROR");
        rs_clips_library_fail(clips->machine, RS_EVAL_ERROR_FILE, "ROUTER1",
                              "Logical name '%s' was not recognized by any routers", key);
    }
    return router;
}

GBytes *rs_clips_effect(RsMachine *machine, RsEffectKind kind, const char *subject,
                        const char *argument)
{
    g_autoptr(GError) error = NULL;
    GBytes *answer = rs_machine_effect(machine, &(RsEffect){kind, subject, argument}, &error);
    if (error != NULL && error->domain != G_FILE_ERROR && machine->unwind == RS_UNWIND_NONE)
        rs_fail_with(machine, machine->span, g_steal_pointer(&error));
    return answer;
}

static char *read_file(RsClips *clips, const char *path)
{
    g_autoptr(GBytes) bytes = rs_clips_effect(clips->machine, RS_EFFECT_READ_FILE, path, NULL);
    if (bytes == NULL)
        return NULL;
    g_autoptr(GError) error = NULL;
    char *text = rs_text_decode(bytes, clips->encoding, NULL, &error);
    if (text == NULL)
        rs_clips_warn(clips, _("cannot read %s: %s"), path, error->message);
    return text;
}

bool rs_clips_router_open(RsClips *clips, RsValue name, const char *path, const char *mode)
{
    bool readable = mode[0] == 'r' || strchr(mode, '+') != NULL;
    bool writable = mode[0] != 'r' || strchr(mode, '+') != NULL;
    if (mode[0] != 'r') {
        RsEffectKind kind = mode[0] == 'w' ? RS_EFFECT_WRITE_FILE : RS_EFFECT_APPEND_FILE;
        g_autoptr(GBytes) done = rs_clips_effect(clips->machine, kind, path, "");
        if (done == NULL)
            return false;
    }
    g_autofree char *text = readable && mode[0] != 'w' ? read_file(clips, path) : g_strdup("");
    if (text == NULL)
        return false;

    RsClipsRouter *file = g_new(RsClipsRouter, 1);
    *file = (RsClipsRouter){.kind = RS_CLIPS_ROUTER_FILE,
                            .path = g_strdup(path),
                            .text = g_string_new(text),
                            .readable = readable,
                            .writable = writable,
                            .appends = mode[0] == 'a'};
    g_hash_table_insert(clips->library->routers->files, spell(name), file);
    return true;
}

bool rs_clips_router_close(RsClips *clips, RsValue name)
{
    GHashTable *files = clips->library->routers->files;
    if (name == RS_NONE) {
        bool any = g_hash_table_size(files) > 0;
        g_hash_table_remove_all(files);
        return any;
    }
    g_autofree char *key = spell(name);
    return g_hash_table_remove(files, key);
}

static bool write_file(RsMachine *machine, RsClipsRouter *file, const char *text, size_t length)
{
    if (file->text->len + length > RS_MAX_FILE_SIZE) {
        rs_fail(machine, RS_EVAL_ERROR_LIMIT, _("%s would pass the file size limit of %zu MiB"),
                file->path, RS_MAX_FILE_SIZE >> 20);
        return false;
    }
    bool at_end = file->appends || file->position >= file->text->len;
    size_t start = at_end ? file->text->len : file->position;
    g_string_overwrite_len(file->text, start, text, (gssize)length);
    file->position = start + length;
    if (!at_end && !g_utf8_validate(file->text->str, -1, NULL)) {
        g_autofree char *valid = g_utf8_make_valid(file->text->str, -1);
        g_string_assign(file->text, valid);
    }

    RsEffect effect = {at_end ? RS_EFFECT_APPEND_FILE : RS_EFFECT_WRITE_FILE, file->path,
                       file->text->str + (at_end ? start : 0)};
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) done = rs_machine_effect(machine, &effect, &error);
    if (error != NULL && machine->unwind == RS_UNWIND_NONE)
        rs_fail_with(machine, machine->span, g_steal_pointer(&error));
    return done != NULL;
}

bool rs_clips_router_write(RsClips *clips, RsClipsRouter *router, const char *text, size_t length)
{
    if (length == 0 || router->kind == RS_CLIPS_ROUTER_NOWHERE)
        return true;
    if (router->kind == RS_CLIPS_ROUTER_FILE)
        return !router->writable || write_file(clips->machine, router, text, length);
    bool is_error = router->kind == RS_CLIPS_ROUTER_ERRORS && !clips->is_6_30;
    rs_machine_write(clips->machine, is_error ? RS_STREAM_ERROR : RS_STREAM_OUTPUT, text,
                     (gssize)length);
    return true;
}

bool rs_clips_write_to(RsClips *clips, RsValue name, const char *text, size_t length)
{
    RsClipsRouter *router = rs_clips_router_need(clips, name);
    return router != NULL && rs_clips_router_write(clips, router, text, length);
}

bool rs_clips_router_fill(RsClips *clips, RsClipsRouter *router)
{
    if (router->kind != RS_CLIPS_ROUTER_CONSOLE)
        return router->readable && router->position < router->text->len;
    if (router->position < router->text->len)
        return true;
    g_autofree char *line = rs_clips_read_line(clips);
    if (line == NULL)
        return false;
    g_string_append_c(g_string_assign(router->text, line), '\n');
    router->position = 0;
    return true;
}
