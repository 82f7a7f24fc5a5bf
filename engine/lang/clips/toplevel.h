/* The forms at the top level of a file or of the console. */
#pragma once

#include "lang/clips/reader.h"

/* Reads the next form, and moves the cursor past it, or after an error to where reading can go on.
 * The caller clears the form whatever happens. */
RsReadResult rs_clips_read_top(RsClips *clips, RsReadCursor *cursor, RsClipsForm *form);
/* Defines a construct or runs a command, which was read from `source`. */
RsValue rs_clips_evaluate_top(RsClips *clips, const RsSource *source, const RsClipsForm *form);
/* Defines every construct that it can, as `load` does. Says whether there was no error; the machine
 * is unwinding only if the run was stopped. */
bool rs_clips_load(RsClips *clips, const RsSource *source);

/* Warns of the first pasted character, and of integers too large. False if it found the former. */
bool rs_clips_check_tokens(RsClips *clips, const RsSource *source, const RsClipsForm *form);
