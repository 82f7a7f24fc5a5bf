/* Facts and activations, as listings and `watch` show them. They are appended to `out`. */
#pragma once

#include "lang/clips/templates.h"

/* (color red green) */
void rs_clips_print_slot(GString *out, const RsClipsSlot *slot, RsValue value);
/* f-1     (a b) */
void rs_clips_print_fact(GString *out, const RsFact *fact);
/* f-1     (tank ... (level 2)), with a flag for each slot */
void rs_clips_print_changes(GString *out, const RsFact *fact, const bool *changed);
/* f-1,*,f-2 */
void rs_clips_print_basis(GString *out, RsFact *const *facts, size_t n);
/* The same, of a token. */
void rs_clips_print_token(const RsClips *clips, GString *out, RsHandle token);
/* 0      rule: f-1,*,f-2 */
void rs_clips_print_activation(const RsClips *clips, GString *out, const RsActivation *activation);

/* A new array of the token's facts, first condition first, with NULL for one that has none. */
GPtrArray *rs_clips_token_facts(const RsNetwork *network, RsHandle handle);
