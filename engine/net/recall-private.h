#pragma once

#include "net/full.h"
#include "net/recall.h"

struct RsRecall {
    const RsNetwork *network;
    const RsHistory *history;
    RsPool pool;
};

/* Rebuilds a node's inputs, which last until the next question. Either step may be 0. */
RsFullInputs rs_recall_inputs(RsRecall *recall, const RsNode *node, RsStep left, RsStep right);
