/* Turns a unifier's fine events into moves: a sentence each, and the whole state as text. The
 * debugger and the workbench both show such recordings. */
#pragma once

#include "term/observer.h"
#include "term/print.h"

#include <retescope/debug/workbench.h>

typedef struct RsRecorder RsRecorder;

/* Watches the unifier until it is finished. The titles name the two arguments of rs_unify(), and
 * the frames that come with them. */
RsRecorder *rs_recorder_new(RsUnifier *unifier, RsSyntax syntax, const char *left_title,
                            const char *right_title);
/* Frees the recorder. */
RsRecordingInfo *rs_recorder_finish(RsRecorder *recorder);

/* The line of a node's program that the coming moves belong to. */
void rs_recorder_set_instruction(RsRecorder *recorder, int line);
/* The terms to show until the next rs_unify(). */
void rs_recorder_set_terms(RsRecorder *recorder, RsBound left, RsBound right);
/* A move that is not the unifier's. `kind` must be static. */
void rs_recorder_note(RsRecorder *recorder, const char *kind, const char *sentence,
                      RsVerdict verdict);

/* Shows a cell from now on. Those of frames, and of terms that are unified, need no such call. */
void rs_recorder_add_cell(RsRecorder *recorder, RsCell *cell, const char *side);
/* For printing with the recording's names for variables. */
RsPrinter *rs_recorder_printer(RsRecorder *recorder);

/* Called after each move, with its index, and its event or else NULL. */
typedef void (*RsMoveFunc)(uint32_t move, const RsFineEvent *event, void *data);
void rs_recorder_watch(RsRecorder *recorder, RsMoveFunc on_move, void *data);
