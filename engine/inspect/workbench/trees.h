/* The two terms of the workbench as trees, and where each move looks in them. */
#pragma once

#include "term/observer.h"
#include "term/print.h"

#include <retescope/debug/workbench.h>

typedef struct RsTrees RsTrees;

/* The terms are loose, and their variables unbound. Text is made with `printer`. */
RsTrees *rs_trees_new(RsWorkbenchInfo *info, RsPrinter *printer, RsValue left, RsValue right);
/* Fills in the info's nodes and focus, and frees the rest. */
void rs_trees_finish(RsTrees *trees);

void rs_trees_add_cell(RsTrees *trees, RsCell *cell);
/* An RsMoveFunc. */
void rs_trees_follow(uint32_t move, const RsFineEvent *event, void *trees);
