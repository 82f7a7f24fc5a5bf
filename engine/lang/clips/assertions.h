/* assert, retract, modify and duplicate. */
#pragma once

#include "lang/clips/compile.h"

/* Code that asserts the fact that the form spells out. NULL when unwinding. */
RsExpr *rs_clips_compile_fact(RsClipsScope *scope, const RsClipsForm *form);
/* Asserts a form of constants, as from a file. RS_NONE when unwinding. */
RsValue rs_clips_assert_form(RsClips *clips, const RsClipsForm *form);
/* Fields are stored values, one for each slot. Gives what `assert` does. */
RsValue rs_clips_assert(RsClips *clips, const RsClipsTemplate *template, const RsValue *fields);

/* The template that a fact or pattern names, which may be a new implied one. NULL when unwinding.
 */
RsClipsTemplate *rs_clips_need_template(RsClips *clips, const RsClipsForm *form);
/* The index of the slot that `items[index]` names, which no earlier item may. -1 when unwinding. */
int rs_clips_need_slot_form(RsClips *clips, const RsClipsTemplate *template,
                            const RsClipsForm *items, uint32_t index);
