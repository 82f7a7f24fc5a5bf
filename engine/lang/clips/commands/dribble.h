/* `dribble-on`: a file that gets a copy of all input and output. */
#pragma once

#include "lang/clips/clips.h"

/* Adds what has been printed to the dribble file, if there is one. Says whether it could. */
bool rs_clips_flush_dribble(RsClips *clips);
/* Drops what has not been flushed. */
void rs_clips_end_dribble(RsClips *clips);
