/* Compiling and running full programs (paper, sections 3.1.2, 3.1.3, 3.2.2 and 3.2.3). */
#pragma once

#include "net/semi.h"

/* Of a match, join, not or exists node that has a use. Its memory is the first using rule's. */
RsFullProgram rs_full_compile(const RsNode *node);

/* A match node takes `fact` and `marks`; any other takes the two tokens. */
typedef struct {
    const RsPool *pool;
    const RsToken *left;
    const RsToken *right;
    const RsFact *fact;
    const RsValue *marks;
} RsFullInputs;

typedef struct {
    bool passed;
    bool open;
    RsCopyResult copy;
    uint32_t failed_test;
    RsValue extra;
    RsUnifierCounts cost;
} RsFullResult;

/* Sees each instruction before it runs, when a program is run again for display. */
typedef struct RsFullWatch RsFullWatch;

struct RsFullWatch {
    RsSemiWatch semi;
    void (*before)(RsFullWatch *self, uint32_t line, const RsFullInstruction *instruction);
    RsValue *registers;
};

/* `network` may be NULL if there is a watch. */
RsFullResult rs_full_run(RsNetwork *network, RsUnifier *unifier, const RsNode *node,
                         const RsFullInputs *inputs, RsFullWatch *watch);

/* Runs and counts one full dispatch: on two tokens, or at a match node on a fact. */
RsFullResult rs_full_dispatch(RsNetwork *network, RsNode *node, RsHandle left, RsHandle right,
                              const RsFact *fact);
/* Gives the newest event, if there is a history, the result's environment and cost. */
void rs_full_record_cost(RsNetwork *network, const RsFullResult *result);

/* For a procedure too: adds to a node's counts, and lays the blame on the tokens' open facts. */
void rs_full_account(RsNetwork *network, RsNode *node, const RsFullInputs *inputs,
                     const RsFullResult *result);
/* Copies out `n` terms as an extra, after `n_marks` marks. */
void rs_full_copy_out(RsUnifier *unifier, RsHeap *heap, const RsBound *terms, uint32_t n,
                      uint32_t n_marks, RsFullResult *result);
/* Keeps the error for a result that cannot be stored. */
void rs_full_refuse(RsNetwork *network, const RsNode *node, RsCopyResult copy);

static inline RsUnifierCounts rs_cost_since(const RsUnifier *unifier, RsUnifierCounts before)
{
    const RsUnifierCounts *now = rs_unifier_counts(unifier);
    return (RsUnifierCounts){now->trail_pushes - before.trail_pushes,
                             now->cells_copied - before.cells_copied};
}
