/* What the network must be told, to order ties and to report faults as CLIPS does. */
#pragma once

#include "lang/clips/clips.h"

void rs_clips_hook_network(RsClips *clips);
void rs_clips_unhook_network(RsClips *clips);

/* CLIPS draws a random number for every activation, under any strategy. Keeping them costs time, so
 * it begins when the random strategy is chosen, or before that if a text may choose it. */
void rs_clips_keep_draws(RsClips *clips);
void rs_clips_foresee_draws(RsClips *clips, const RsSource *source);
