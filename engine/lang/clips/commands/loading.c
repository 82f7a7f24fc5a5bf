/* Commands that take programs from files: load and batch. */
#include "config.h"

#include "lang/clips/commands/commands.h"
#include "lang/clips/draws.h"
#include "lang/clips/functions/routers.h"
#include "lang/clips/toplevel.h"
#include "lang/clips/watch.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_NESTED_FILES 100

/* The source that an earlier load made, so that loading in a loop costs no memory. */
static const RsSource *add_source(RsSources *sources, const char *name, const char *text)
{
    for (uint32_t number = rs_sources_count(sources); number > 0; number--) {
        const RsSource *source = rs_sources_get(sources, number);
        if (strcmp(source->name, name) == 0 && strcmp(source->text, text) == 0)
            return source;
    }
    return rs_sources_add(sources, name, text);
}

/* A relative name that the working folder lacks is tried beside the file that gives it, since a
 * program opened in the window has no say in the working folder. */
static GBytes *read_file(RsClips *clips, char **name)
{
    RsMachine *machine = clips->machine;
    GBytes *bytes = rs_clips_effect(machine, RS_EFFECT_READ_FILE, *name, NULL);
    const RsSource *caller = rs_sources_get(clips->sources, machine->span.source);
    if (bytes != NULL || machine->unwind != RS_UNWIND_NONE || caller == NULL ||
        g_path_is_absolute(*name) || strchr(caller->name, G_DIR_SEPARATOR) == NULL)
        return bytes;
    g_autofree char *folder = g_path_get_dirname(caller->name);
    g_autofree char *given = *name;
    *name = g_build_filename(folder, given, NULL);
    return rs_clips_effect(machine, RS_EFFECT_READ_FILE, *name, NULL);
}

RsValue rs_clips_with_file(RsMachine *machine, const RsBuiltin *command, const RsValue *args,
                           RsClipsLoader loader)
{
    RsClips *clips = rs_clips(machine);
    g_autofree char *name = g_strdup(rs_clips_text_argument(machine, command, args, 0));
    if (name == NULL)
        return RS_NONE;
    if (clips->loading == MAX_NESTED_FILES)
        return rs_fail(machine, RS_EVAL_ERROR_LIMIT,
                       _("files load one another more than %d deep, which is the limit"),
                       MAX_NESTED_FILES);
    g_autoptr(GBytes) bytes = read_file(clips, &name);
    if (bytes == NULL)
        return rs_clips_unable_to_open(clips, command, rs_clips_text(args[0]));
    g_autoptr(GError) error = NULL;
    g_autofree char *text = rs_text_decode(bytes, clips->encoding, NULL, &error);
    if (text == NULL)
        return rs_fail(machine, RS_EVAL_ERROR_FILE, "%s: %s", name, error->message);

    const RsSource *source = add_source(clips->sources, name, text);
    rs_clips_foresee_draws(clips, source);
    clips->loading++;
    RsValue result = loader(clips, source, command->variant);
    clips->loading--;
    return machine->unwind == RS_UNWIND_NONE ? result : RS_NONE;
}

static RsValue load_constructs(RsClips *clips, const RsSource *source, bool is_loud)
{
    RsClipsWatch *watch = clips->watch;
    bool announced = watch->announces;
    watch->announces = is_loud;
    bool is_clean = rs_clips_load(clips, source);
    watch->announces = announced;
    if (is_loud && !(watch->items & RS_CLIPS_WATCH_COMPILATIONS))
        rs_clips_printf(clips, "\n");
    return rs_boolean(clips->machine, is_clean);
}

static RsValue load(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_clips_with_file(machine, self, args, load_constructs);
}

struct RsClipsBatch {
    RsReadCursor cursor;
    uint32_t shown; /* how much of the text has been echoed */
};

char *rs_clips_read_line(RsClips *clips)
{
    RsClipsBatch *batch = clips->batch;
    if (batch == NULL || batch->shown == batch->cursor.source->length)
        return rs_machine_read_line(clips->machine);
    const char *start = batch->cursor.source->text + batch->shown;
    size_t length = strcspn(start, "\n");
    batch->shown += (uint32_t)length + (start[length] == '\n');
    batch->cursor.offset = batch->shown;
    rs_clips_printf(clips, "%.*s\n", (int)length, start);
    return g_strndup(start, length);
}

/* `batch` shows the file as if it were typed: each command after a prompt, and then its value. */
static void echo_command(RsClips *clips, RsClipsBatch *batch)
{
    const char *text = batch->cursor.source->text;
    uint32_t end = batch->cursor.offset;
    size_t blank = strspn(text + end, " \t");
    if (text[end + blank] == ';' || text[end + blank] == '\n')
        end += (uint32_t)strcspn(text + end, "\n");
    rs_clips_printf(clips, "CLIPS> %.*s\n", (int)(end - batch->shown), text + batch->shown);
    batch->shown = end + (text[end] == '\n');
}

static RsValue run_commands(RsClips *clips, RsClipsBatch *batch, bool is_loud)
{
    RsMachine *machine = clips->machine;
    do {
        g_auto(RsClipsForm) form = {0};
        RsReadResult result = rs_clips_read_top(clips, &batch->cursor, &form);
        if (result == RS_READ_END)
            return machine->true_value;
        if (result == RS_READ_ERROR)
            continue;
        if (!clips->engine->network->busy && !rs_gate(machine, RS_GATE_FORM, form.token.span))
            return RS_NONE;
        if (is_loud)
            echo_command(clips, batch);
        RsValue value = rs_clips_evaluate_top(clips, batch->cursor.source, &form);
        if (is_loud && value != RS_NONE && value != RS_VOID) {
            g_autofree char *text = rs_to_text(value, RS_NONE, RS_SYNTAX_CLIPS, 0);
            rs_clips_printf(clips, "%s\n", text);
        }
        /* A file that loads itself twice over would otherwise never be done with. */
        if (machine->unwind == RS_UNWIND_ERROR && machine->error->code == RS_EVAL_ERROR_LIMIT)
            return RS_NONE;
    } while (rs_clips_recover(clips));
    return RS_NONE;
}

static RsValue run_batch(RsClips *clips, const RsSource *source, bool is_loud)
{
    RsClipsBatch *outer = clips->batch;
    RsClipsBatch batch = {{source, 0}};
    clips->batch = is_loud ? &batch : outer;
    RsValue result = run_commands(clips, &batch, is_loud);
    clips->batch = outer;
    return result;
}

static RsValue batch(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_clips_with_file(machine, self, args, run_batch);
}

const RsBuiltin rs_clips_loading_commands[] = {
    {"load", 1, 1, load, true},
    {"load*", 1, 1, load, false},
    {"batch", 1, 1, batch, true},
    {"batch*", 1, 1, batch, false},
    {NULL},
};
