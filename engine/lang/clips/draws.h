/* CLIPS draws a random number for every activation, under any strategy. Drawing them as they come
 * costs time, so that begins only when the random strategy is chosen, or may be. */
#pragma once

#include "lang/clips/clips.h"

/* Draws the numbers that the activations so far would have used up. */
void rs_clips_catch_up_draws(RsClips *clips);
/* From now on, each activation keeps its number. */
void rs_clips_keep_draws(RsClips *clips);
/* The same, if the text may choose the random strategy. */
void rs_clips_foresee_draws(RsClips *clips, const RsSource *source);
void rs_clips_drop_draws(RsClips *clips);
