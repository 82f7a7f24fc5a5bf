#include "lang/clips/draws.h"

#include "lang/clips/functions/library.h"

#include <string.h>

void rs_clips_catch_up_draws(RsClips *clips)
{
    for (; clips->n_drawn < clips->engine->agenda->n_activations; clips->n_drawn++)
        rs_clips_draw_random(clips);
}

static int64_t number_of_activation(void *data, RsHandle token)
{
    RsClips *clips = data;
    uint64_t n_activations = clips->engine->agenda->n_activations;
    if (token >= clips->draws->len)
        g_array_set_size(clips->draws, token + 1);
    uint32_t *draw = &g_array_index(clips->draws, uint32_t, token);
    if (clips->n_drawn < n_activations || *draw == 0)
        *draw = rs_clips_draw_random(clips) + 1;
    clips->n_drawn = n_activations;
    return *draw;
}

static void on_activated(void *clips, const RsBranch *branch, RsHandle token)
{
    number_of_activation(clips, token);
}

static const RsListener drawing = {.activated = on_activated};

void rs_clips_keep_draws(RsClips *clips)
{
    RsAgenda *agenda = clips->engine->agenda;
    if (clips->draws != NULL)
        return;
    rs_clips_catch_up_draws(clips);
    clips->draws = g_array_new(FALSE, TRUE, sizeof(uint32_t));
    agenda->random = number_of_activation;
    agenda->random_data = clips;
    rs_engine_listen(clips->engine, &drawing, clips);
}

void rs_clips_foresee_draws(RsClips *clips, const RsSource *source)
{
    if (strstr(source->text, "set-strategy") != NULL && strstr(source->text, "random") != NULL)
        rs_clips_keep_draws(clips);
}

void rs_clips_drop_draws(RsClips *clips)
{
    if (clips->draws == NULL)
        return;
    clips->engine->agenda->random = NULL;
    rs_engine_unlisten(clips->engine, &drawing, clips);
    g_clear_pointer(&clips->draws, g_array_unref);
}
