/* The state at a step of the history. A step past the end stands for the end. A function that
 * takes an id returns NULL if the id names nothing of that kind. */
#pragma once

#include <retescope/debug/session.h>

/* Counters */

/* One count is one fact handed to a match node, or one candidate pair at a join. */
typedef struct {
    uint64_t semi;
    uint64_t full;
} RsPathCounts;

typedef struct {
    RsPathCounts tried;
    uint64_t made;   /* tokens made so far */
    uint64_t tokens; /* those still there */
} RsNodeCounts;

typedef struct {
    RsPathCounts matches;
    RsPathCounts joins;
    uint64_t firings;
    uint64_t facts;            /* now in the fact base */
    const RsNodeCounts *nodes; /* indexed by node id */
    uint32_t n_nodes;
} RsCountersInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsCountersInfo, rs_info_unref)

RsCountersInfo *rs_session_counters(RsSession *session, RsStep step);
/* The engine's own counters now. They need no history, and go on after recording stops. */
RsCountersInfo *rs_session_live_counters(RsSession *session);

/* Lists. A list is only ids: ask for the text of the rows that are on screen. */

typedef enum {
    RS_LIST_FACTS,  /* in the fact base at the step, oldest first */
    RS_LIST_TOKENS, /* in a node's memory at the step, oldest first */
    RS_LIST_AGENDA, /* activations at the step, the next to fire first */
    RS_LIST_EVENTS, /* from step 1 to the step. Unfiltered, it is simply 1, 2, ... */
} RsListType;

typedef struct {
    RsListType type;
    RsStep step;
    RsNodeId node;      /* tokens: whose. Events: only this node's, unless 0 */
    uint32_t types;     /* events: a mask of 1 << RsEventType; 0 for all */
    const char *filter; /* words that the row's text must all hold, in any case; or NULL */
} RsListQuery;

/* An array of RsStep. A filtered list can take seconds, so make it on another thread: the lock is
 * held only in short turns. Returns NULL once the atomic `*cancelled`, which may be NULL, is set.
 */
GArray *rs_session_list(RsSession *session, const RsListQuery *query, const int *cancelled);

typedef enum {
    RS_BELIEF_TRUE,
    RS_BELIEF_FALSE,
    RS_BELIEF_UNKNOWN,
} RsBelief;

typedef struct {
    RsStep id;
    const char *name; /* "f-12" */
    const char *text;
    bool open; /* it holds a variable */
    RsBelief belief;
    RsStep removed; /* even if after the step asked about; 0 if never */
    RsStep firing;  /* the firing that made it, or 0 if it was told */
    RsRuleId rule;  /* that firing's */
    RsPlace place;  /* of the form or rule that made it */
} RsFactInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsFactInfo, rs_info_unref)

RsFactInfo *rs_session_fact(RsSession *session, RsStep fact, RsStep step);

typedef struct {
    RsStep id;
    const char *name;
    const char *text;
} RsFactLink;

typedef struct {
    RsStep id;
    RsNodeId node;
    const char *text; /* one line: its facts' names, then its bindings */
    RsDispatch made_by;
    bool open;            /* some value holds a variable, so it will take the full path */
    bool has_environment; /* it carries its values, and does not read them from its facts */
    bool asleep;          /* one of its facts has lost the truth value that matched */
    const RsFactLink *facts;
    uint32_t n_facts;
    const RsBindingInfo *bindings;
    uint32_t n_bindings;
    RsStep removed;
} RsTokenInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsTokenInfo, rs_info_unref)

typedef enum {
    RS_MEMORY_LEFT,
    RS_MEMORY_RIGHT,
    RS_MEMORY_OUT,
} RsMemorySide;

/* Also takes an activation. */
RsTokenInfo *rs_session_token(RsSession *session, RsStep token, RsStep step);
/* A token in one of the memories of `node`, with its variables named as that node's rule does. */
RsTokenInfo *rs_session_token_at(RsSession *session, RsStep token, RsNodeId node, RsMemorySide side,
                                 RsStep step);
/* The right token that blocks, or at an exists node supports, a left token of `node`; or 0. */
RsStep rs_session_blocker(RsSession *session, RsNodeId node, RsStep left_token, RsStep step);

typedef struct {
    RsStep id;
    RsRuleId rule;
    RsNodeId node;
    const char *rule_name;
    const char *module;
    const char *priority; /* its salience or importance; "" for a rule that fires at once */
    const char *text;     /* its facts' names */
    RsStep ended;         /* the step that fired or cancelled it; 0 if none has */
} RsActivationInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsActivationInfo, rs_info_unref)

RsActivationInfo *rs_session_activation(RsSession *session, RsStep activation);

/* Memories */

typedef struct {
    uint32_t first; /* an index into the memory's tokens */
    uint32_t n_tokens;
    bool open; /* its key holds a variable: the paper's unbound bucket, or a part of it */
} RsBucketInfo;

/* The tokens on one side of a node, bucket after bucket, as that node's index holds them. A
 * memory with no index has one bucket, unless it is empty. */
typedef struct {
    const char *key; /* what is hashed: "?socket, ?size"; "" with no index */
    const RsStep *tokens;
    uint32_t n_tokens;
    const RsBucketInfo *buckets;
    uint32_t n_buckets;
    const char *note; /* why it is empty; else "" */
} RsMemoryInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsMemoryInfo, rs_info_unref)

RsMemoryInfo *rs_session_memory(RsSession *session, RsNodeId node, RsMemorySide side, RsStep step);
/* The heading for the bucket that holds `token`: "?socket = round". Free with g_free(). */
char *rs_session_bucket_title(RsSession *session, RsNodeId node, RsMemorySide side, RsStep token);

/* Output */

typedef struct {
    RsStep step;
    RsChannel channel;
    const char *text;
} RsOutputPiece;

typedef struct {
    const RsOutputPiece *pieces;
    uint32_t n_pieces;
    bool truncated; /* earlier pieces were left out */
} RsOutputInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsOutputInfo, rs_info_unref)

/* What was written after step `after`, up to and at `step`: about the last `max_bytes` of it.
 * Whatever follows the end of recording is one growing piece, a step past the last. */
RsOutputInfo *rs_session_output(RsSession *session, RsStep after, RsStep step, size_t max_bytes);
