/* The shape of the network: every node and rule that the run has had so far. */
#pragma once

#include <retescope/debug/types.h>

typedef enum {
    RS_NODE_TYPE_ROOT,
    RS_NODE_TYPE_DISCRIMINATION,
    RS_NODE_TYPE_MATCH,
    RS_NODE_TYPE_JOIN,
    RS_NODE_TYPE_NOT,    /* passes a left token that nothing on the right blocks */
    RS_NODE_TYPE_EXISTS, /* passes a left token once, if anything on the right meets it */
    RS_NODE_TYPE_PROCEDURAL,
    RS_NODE_TYPE_RULE,
} RsNodeType;

/* "match", "join" and so on: stable, and not translated. */
const char *rs_node_type_name(RsNodeType type);

typedef struct {
    RsNodeId id;
    RsNodeType type;
    const char *name;      /* "join 4": how narration and every panel call it */
    const char *label;     /* its test in the user's words: a pattern, shared variables, a rule */
    const char *predicate; /* the relation of a discrimination or match node; else "" */
    RsNodeId left;         /* its parent, or left input; 0 for the root or a leading condition */
    RsNodeId right;        /* the right input of a join, not or exists; else 0 */
    bool semi_only;        /* statically: it has no full program */
    bool has_memory;
    RsPlace place;         /* in the first rule that uses it */
    const RsRuleId *rules; /* every rule that it feeds */
    uint32_t n_rules;
    RsStep added;
    RsStep removed; /* 0 while it is in the network */
} RsNodeInfo;

/* One use of a node by a rule. */
typedef struct {
    RsNodeId node;  /* the join, not, exists or procedural node; or a leading match node */
    RsNodeId match; /* the match node of its pattern; else 0 */
    RsPlace place;
    const char *text;
} RsConditionInfo;

typedef struct {
    RsRuleId id;
    const char *name;
    const char *module; /* "" in a language without modules */
    bool backward;      /* it then has no nodes */
    RsPlace place;
    const RsNodeId *terminals; /* its rule nodes: one for each branch of an `or` */
    uint32_t n_terminals;
    const RsConditionInfo *conditions; /* branch after branch, each in order */
    uint32_t n_conditions;
    RsStep added;
    RsStep removed;
} RsRuleInfo;

typedef struct {
    RsNodeId from;
    RsNodeId to;
    bool right; /* it enters a two-input node's right side */
} RsEdgeInfo;

/* `nodes` and `rules` are indexed by id, so entry 0 of each is blank, and the counts include it.
 * An id that names nothing to draw has a blank entry too, whose own id is 0. */
typedef struct {
    uint32_t version;
    const RsNodeInfo *nodes;
    uint32_t n_nodes;
    const RsRuleInfo *rules;
    uint32_t n_rules;
    const RsEdgeInfo *edges;
    uint32_t n_edges;
} RsNetworkInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsNetworkInfo, rs_info_unref)

/* Cheap while the version stays the same. Needs no history. */
RsNetworkInfo *rs_session_network(RsSession *session);

/* The rule now defined under this name, else the last that was; 0 if none. Case counts only
 * where it tells two rules apart. */
RsRuleId rs_network_info_find_rule(const RsNetworkInfo *network, const char *name);
/* The node for the innermost condition at a byte of a source, else that rule's node, else 0. */
RsNodeId rs_network_info_node_at(const RsNetworkInfo *network, uint32_t source, uint32_t offset);

/* A node's two programs, an instruction to a line. A program that it lacks has no lines. */
typedef struct {
    const char *const *semi;
    uint32_t n_semi;
    const char *const *full;
    uint32_t n_full;
} RsProgramsInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsProgramsInfo, rs_info_unref)

RsProgramsInfo *rs_session_programs(RsSession *session, RsNodeId node);
