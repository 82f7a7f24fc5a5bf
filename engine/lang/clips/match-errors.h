/* An error in a rule's conditions, for which CLIPS 6.30 also prints the rules that it concerns. */
#pragma once

#include "lang/clips/clips.h"

/* The network's `on_failure`. `fact` is NULL at a join. */
void rs_clips_on_match_failure(void *data, const RsNode *node, const RsFact *fact);
