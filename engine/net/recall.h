/* Questions about tokens in a history. A recorded token is rebuilt from its events, and then read
 * and tested by the node's own programs. The user's code is never run. */
#pragma once

#include "net/network.h"

typedef struct RsRecall RsRecall;

/* Borrows both. Values that it gives are good until the engine runs again. */
RsRecall *rs_recall_new(const RsNetwork *network, const RsHistory *history);
void rs_recall_free(RsRecall *recall);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsRecall, rs_recall_free)

/* The fact as it was at its FACT_ADDED. Its truth and liveness are not those of that time. */
const RsFact *rs_recall_fact(const RsHistory *history, RsStep fact);
/* Appends the steps of a token's facts, first condition first. */
void rs_recall_facts(const RsHistory *history, RsStep token, GArray *facts);

typedef struct {
    RsVariableId variable;
    RsValue value; /* a stored term */
} RsRecalledBinding;

/* Appends an RsRecalledBinding for each variable that the token binds in the eyes of `use`, which
 * is a use of the node that made it. Gives the variables that those values hold. */
RsVariables rs_recall_bindings(RsRecall *recall, RsStep token, const RsUse *use, GArray *bindings);
/* The same for a token that has reached a branch's rule node. */
RsVariables rs_recall_branch_bindings(RsRecall *recall, RsStep token, const RsBranch *branch,
                                      GArray *bindings);
/* Whether the token was made on the full path or by a procedure, and so has an environment. */
bool rs_recall_has_environment(const RsHistory *history, RsStep token);

/* The key of a token at one side of a two-input node: `node->semi.n_keys` values, which are named
 * by `node->semi.key_texts`. Its bucket is the tokens with the same rs_key_sketch() of each.
 * Gives the variables that the other parts hold. */
RsVariables rs_recall_key(RsRecall *recall, RsStep token, const RsNode *node, bool on_right,
                          RsValue *key);

/* One instruction as it runs again. */
typedef struct {
    bool full;     /* which listing `line` is in */
    uint32_t line; /* from 0 */
    const char *text;
    /* The rest is for the semi path. The full path is watched on the unifier. */
    bool passed;
    bool opaque;     /* it is the user's code, whose result is taken from the record */
    uint32_t clause; /* see RsTest */
    RsValue left;    /* the two values compared, or RS_NONE */
    RsValue right;
} RsReplayStep;

typedef struct {
    RsUnifier *unifier; /* not the engine's */
    void (*on_step)(const RsReplayStep *step, void *data);
    void *data;
} RsReplay;

/* Runs a DISCRIMINATE, MATCH, JOIN, BLOCK or PASS again. Gives whether it succeeded. */
bool rs_recall_replay(RsRecall *recall, RsStep step, const RsReplay *replay);

/* Adds what a step did to the counts of its node. Summed over a history, it gives the live ones. */
void rs_recall_count(const RsHistory *history, const RsNode *node, RsStep step, RsCounts *counts);
