#include "lang/clips/commands/dribble.h"

#include "lang/clips/commands/commands.h"
#include "lang/clips/functions/routers.h"

void rs_clips_end_dribble(RsClips *clips)
{
    if (clips->machine->transcript != NULL)
        g_string_free(g_steal_pointer(&clips->machine->transcript), TRUE);
    g_clear_pointer(&clips->dribble_path, g_free);
}

bool rs_clips_flush_dribble(RsClips *clips)
{
    GString *text = clips->machine->transcript;
    if (text == NULL || text->len == 0)
        return true;
    RsEffect effect = {RS_EFFECT_APPEND_FILE, clips->dribble_path, text->str};
    g_autoptr(GBytes) answer = rs_machine_effect(clips->machine, &effect, NULL);
    g_string_truncate(text, 0);
    return answer != NULL;
}

static RsValue dribble(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    bool flushed = rs_clips_flush_dribble(clips);
    rs_clips_end_dribble(clips);
    if (n == 0)
        return rs_boolean(machine, flushed);
    const char *path = rs_clips_text_argument(machine, self, args, 0);
    if (path == NULL)
        return RS_NONE;
    g_autoptr(GBytes) answer = rs_clips_effect(machine, RS_EFFECT_WRITE_FILE, path, "");
    if (answer == NULL)
        return rs_clips_unable_to_open(clips, self, path);
    clips->dribble_path = g_strdup(path);
    machine->transcript = g_string_new(NULL);
    return machine->true_value;
}

const RsBuiltin rs_clips_dribble_commands[] = {
    {"dribble-on", 1, 1, dribble},
    {"dribble-off", 0, 0, dribble},
    {NULL},
};
