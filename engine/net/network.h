/* The Rete network. infer/ drives it; inspect/ reads it. */
#pragma once

#include "net/node.h"

/* How the network speaks to the agenda. None of these may change the facts. */
typedef struct {
    void (*activate)(void *data, RsBranch *branch, RsHandle token);
    void (*deactivate)(void *data, RsBranch *branch, RsHandle token);
    /* A token flagged as supporting is going: `directly` if it is for its own last fact. */
    void (*lose_support)(void *data, RsHandle token, bool directly);
    void *data;
} RsNetworkClient;

/* Told of each fact with variables in the inputs of a full dispatch. `work` is 1 for the dispatch,
 * plus its trail pushes and cells copied. */
typedef void (*RsBlameFunc)(void *data, const RsNode *node, const RsFact *fact, uint64_t work);

struct RsNetwork {
    RsPool pool;
    RsHistory *history; /* NULL when nothing is recorded */
    RsMemory **memories;
    RsMachine *machine;
    const RsFact *dying;
    _Atomic(const RsNode *) running; /* the node at work or NULL, for a sampling profiler */
    bool busy; /* it is propagating, so facts and rules must stay as they are */
    bool force_full;
    RsNetworkClient client;
    RsBlameFunc blame;
    void *blame_data;

    /* A front end may set these. The first is told when a test's code fails, with the fact if the
     * node is in the discrimination tree. The second orders the tokens of a keyed memory when a
     * late rule copies them: lowest rank first. */
    void (*on_failure)(void *data, const RsNode *node, const RsFact *fact);
    uint64_t (*rank_key)(const RsValue *key, uint32_t n_keys, uint32_t n_tokens);
    void *failure_data;

    GPtrArray *nodes; /* by id, removed ones too; entry 0 is NULL */
    GPtrArray *rules; /* the same */
    uint32_t version; /* changes with either */

    /* Private. */
    RsNode *root;
    RsNode *any_name[2]; /* the trees of patterns whose name is a variable */
    GPtrArray *hidden;
    uint32_t n_memories;
    uint32_t fuel;
    RsValue *marks;   /* of the fact that is being discriminated */
    GArray *results;  /* environments that procedures have made and not yet sent on */
    RsHandle severed; /* the use of a dying match token that is being removed */
    bool stopping;
    bool started;
    RsStep start; /* the newest START event */
    bool priming;
    bool quiet;
    RsUnwind unwind; /* the first failure of the user's code in this propagation */
    RsValue unwind_value;
    RsValue unwind_tag;
    GError *error;
    RsSpan error_span;
};

RsNetwork *rs_network_new(RsMachine *machine, bool force_full, RsNetworkClient client);
void rs_network_free(RsNetwork *network);

size_t rs_network_size(const RsNetwork *network);

static inline RsNode *rs_network_node(const RsNetwork *network, uint32_t id)
{
    return g_ptr_array_index(network->nodes, id);
}

static inline RsMemory *rs_network_home(const RsNetwork *network, const RsToken *token)
{
    return network->memories[token->home];
}

/* Each of these finishes its propagation even if a test fails with an error. It then gives false,
 * with the machine unwinding. */

/* Takes the rule, whatever happens; it has an id if it was added. `facts` is the oldest of all.
 * Where a branch has the same trigger as one of `fired`, which may be NULL, old matches do not
 * fire again. */
bool rs_network_add_rule(RsNetwork *network, RsRule *rule, RsFact *facts, const RsRule *fired);
void rs_network_remove_rule(RsNetwork *network, RsRule *rule);
/* Gives an id to a rule with no nodes, such as a backward one. */
void rs_network_register_rule(RsNetwork *network, RsRule *rule);

/* Brings the fact's tokens into line with its `live` and `truth`. */
bool rs_network_update(RsNetwork *network, RsFact *fact);

/* Activates the rule's matches that have fired already. */
bool rs_network_refresh(RsNetwork *network, const RsRule *rule);

/* Removes the empty tokens that rules with no leading pattern begin with, and makes new ones. */
void rs_network_stop(RsNetwork *network);
bool rs_network_start(RsNetwork *network);

/* Fills `arguments` for code that belongs to a branch, from a token at its rule node. */
void rs_network_arguments(RsNetwork *network, const RsBranch *branch, RsHandle token,
                          const RsRuleCode *code, RsValue *arguments);

/* For the client: keeps the machine's unwinding until the propagation is over. */
void rs_network_defer_failure(RsNetwork *network);
