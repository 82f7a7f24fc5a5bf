/* The nodes of the network, and the branches of rules that run through them. */
#pragma once

#include "net/memory.h"
#include "net/program.h"

typedef enum {
    RS_NODE_ROOT,
    RS_NODE_DISCRIMINATION,
    RS_NODE_MATCH,
    RS_NODE_JOIN,
    RS_NODE_NOT,
    RS_NODE_EXISTS,
    RS_NODE_TEST, /* tests that follow no join */
    RS_NODE_PROCEDURE,
    RS_NODE_RULE,

    /* These two only keep the order of propagation. They have id 0 and appear in no history. */
    RS_NODE_SELECTOR, /* dispatches on a field to the discrimination node for its value */
    RS_NODE_ENTRY,    /* hands a rule's first match on as a left token */
} RsNodeKind;

typedef struct {
    uint64_t semi; /* facts handed to a match node, or candidate pairs at a join, on each path */
    uint64_t full;
    uint64_t successes; /* of those; at a not or exists, pairs that block */
    uint64_t probes;
    uint64_t scans; /* pairs that met through a key that is not wholly ground */
    uint64_t trail_pushes;
    uint64_t cells_copied;
    uint64_t firings; /* at a rule node, where semi and full count firings too */
} RsCounts;

/* What a discrimination node or selector asks of a fact. */
typedef struct {
    bool checks_length; /* of the vector in `location`'s field */
    bool length_is_exact;
    uint16_t length;
    bool is_segment;  /* it tries each end for `location`, longest first, and sets a mark */
    bool ends_slot;   /* no later node looks at this slot */
    bool checks_end;  /* only `n_after` items may follow */
    uint16_t element; /* its index in the slot */
    uint16_t n_after; /* single elements after it in the slot */
    uint16_t mark;
    RsLocation location;
    RsValue constant; /* of a selector's child */
} RsQuestion;

typedef struct RsUse RsUse;
typedef struct RsOpenIndex RsOpenIndex;

struct RsNode {
    RsNodeKind kind;
    uint32_t id;  /* from 1, the root's */
    bool general; /* tokens with environments may reach it, so it looks at each one */
    RsCounts counts;
    RsMemory **outputs; /* in the order they are served */
    uint32_t n_outputs;
    uint32_t level; /* the length of the tokens it makes */
    RsMemory left;
    RsMemory *right;
    void (*meet_right)(RsNetwork *network, RsNode *node, RsHandle token);
    RsSemiProgram semi;
    RsSemiProgram after; /* tests of a left token that a not or exists lets through */

    bool semi_only; /* static: it has no full program */
    RsFullProgram full;
    RsOpenIndex *open_index; /* made when the first key that is not ground arrives */

    /* In the discrimination tree. */
    RsQuestion question;
    RsNode *parent;
    GPtrArray *children; /* oldest first, and visited newest first */
    GHashTable *by_constant;
    const RsRelation *relation; /* NULL under a variable name */
    RsValue term;               /* of a match node, if its pattern is a term */
    bool wants_false;
    uint32_t n_marks;      /* of the segments down to here */
    const RsLocation *key; /* a tree's last node is shared only by patterns with the same key */
    uint32_t n_keys;

    /* Of a procedure. */
    const RsCondition *procedure;
    const RsLocation *arguments;
    const RsLocation *inherited; /* for each slot of its environment; unbound if it is new */
    const RsValue *slot_names;
    uint32_t n_slots;
    bool binds; /* it is the first to mention some variable */

    bool attached;    /* a test of a rule's first pattern, or the entry that feeds only that */
    RsBranch *branch; /* of a rule node */
    /* In the words of the first rule to use it. Never translated: saved runs find nodes by it. */
    const char *label;
    RsSpan span;
    GPtrArray *uses; /* every RsUse of a match node or below, oldest first; removed rules' too */
    bool fresh;      /* it is being added */
    bool removed;
    RsStep added_at;
    RsStep removed_at;
};

/* One condition of one branch. A group comes after the conditions inside it. */
struct RsUse {
    RsBranch *branch;
    const RsCondition *condition; /* a pattern, a test or procedure, or for a group its `not` */
    const RsCondition *negation;  /* the `not` or `exists` directly around it, else NULL */
    uint32_t nesting;             /* the number of groups around it */
    uint32_t clause;              /* see RsTest: a test condition shares the node before it */
    RsNode *match;                /* of its pattern, else NULL */
    RsNode *node;                 /* makes the tokens that survive it; `match` for a first one */
    uint32_t level;               /* the length of those tokens */
    const RsLocation *locations;  /* by RsVariableId, in those tokens */
    const RsLocation *in_match;   /* the same in its match tokens */
};

/* A rule is one branch for each way of choosing among its `or`s. */
struct RsBranch {
    RsRule *rule;
    uint32_t index;
    RsNode *terminal;
    RsUse *const *uses;
    uint32_t n_uses;
    uint32_t level;         /* the length of its tokens */
    uint32_t logical_level; /* the length of the part that gives support, else 0 */
    uint32_t specificity;
    const RsLocation *locations; /* by RsVariableId */
    const RsLoad *body_loads;    /* in order of falling level; the target is a parameter */
    uint32_t n_body_loads;
    bool has_attached_test; /* level 2 is no condition of its own */
    RsHandle queue;         /* the agenda's */
};

/* The inputs as a diagram shows them, which skips the nodes with no id. `left` is the parent of a
 * node with one input, and the root for one that begins a rule with no pattern. Else NULL. */
RsNode *rs_node_left_input(const RsNode *node);
RsNode *rs_node_right_input(const RsNode *node);

/* The tokens that it has made and that are still there; at a rule node, those that reached it. */
uint32_t rs_node_tokens(const RsNode *node);
uint32_t rs_node_peak_tokens(const RsNode *node);

/* A program as new strings, one for each instruction. With `even_if_saved`, a semi-only node gives
 * the full program that it would have had. */
GPtrArray *rs_node_semi_listing(const RsNode *node);
GPtrArray *rs_node_full_listing(const RsNode *node, bool even_if_saved);
/* Where the semi listing has the first test. */
uint32_t rs_node_first_test_line(const RsNode *node);

/* The fact for each condition of a token that has reached the branch's rule node, or NULL where the
 * condition has none. `facts` has room for `branch->level`. Gives their number. */
uint32_t rs_branch_facts(const RsBranch *branch, const RsPool *pool, RsHandle token,
                         RsFact **facts);
