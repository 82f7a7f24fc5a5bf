/* What the network must be told, to order ties and to report faults as CLIPS does. */
#pragma once

#include "lang/clips/clips.h"

void rs_clips_hook_network(RsClips *clips);
void rs_clips_unhook_network(RsClips *clips);
