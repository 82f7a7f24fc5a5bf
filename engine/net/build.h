/* What the files that turn a rule into nodes, and take them out again, share. */
#pragma once

#include "net/assemble.h"
#include "net/propagate.h"

typedef struct {
    RsNetwork *network;
    RsRule *rule;
    GPtrArray *made; /* the new nodes, oldest first */
} RsBuild;

/* Constraints of one element that need a variable from an earlier pattern. */
typedef struct {
    RsLocation location;
    const char *subject;
    const RsConstraint *constraints;
    uint32_t n_constraints;
} RsJoinConstraints;

/* A pattern, as the join after it needs to know it. */
typedef struct {
    const RsCondition *condition;
    const RsLocation *before; /* by RsVariableId: what earlier conditions have bound */
    RsLocation *in_match;     /* the same for this pattern */
    GArray *key_variables;
    GArray *key;         /* their locations in the match */
    GArray *constraints; /* RsJoinConstraints */
    RsNode *match;
} RsPatternPlan;

/* graph.c: nodes, memories, and the links between them. */
RsNode *rs_node_new(RsNetwork *network, RsNodeKind kind, const char *label, RsSpan span);
RsNode *rs_build_node(RsBuild *build, RsNodeKind kind, const char *label, RsSpan span);
void rs_node_free(RsNode *node);
void rs_link_left(RsNetwork *network, RsNode *producer, RsNode *consumer, uint32_t position);
/* A new right memory, which is served first. */
RsMemory *rs_add_right_memory(RsNetwork *network, RsNode *producer, const RsLocation *key,
                              uint32_t n_keys);
void rs_link_right(RsMemory *memory, RsNode *consumer);
/* Takes out a node that feeds nothing, with its tokens, and so on upwards. */
void rs_retire(RsNetwork *network, RsNode *node, GPtrArray *retired);

/* tree.c: the discrimination tree. Each finds the node if it is there already. */
typedef struct {
    RsQuestion question; /* with a constant, it becomes a selector and that selector's child */
    RsSemiProgram semi;
    const char *label;
    const RsLocation *key;
    uint32_t n_keys;
    bool unshared;
} RsTreeStep;

RsNode *rs_tree_top(RsBuild *build, const RsCondition *condition);
RsNode *rs_tree_step(RsBuild *build, RsNode *parent, const RsTreeStep *step, RsSpan span);
/* A new match node has no semi program yet. */
RsNode *rs_tree_match(RsBuild *build, RsNode *parent, const RsCondition *condition);
bool rs_keys_equal(const RsLocation *a, uint32_t n_a, const RsLocation *b, uint32_t n_b);

/* A place in a pattern's own fact, which is in no environment. */
static inline RsLocation rs_fact_location(RsAccess access, uint32_t field)
{
    RsIndex none = {RS_ANCHOR_START, 0};
    return (RsLocation){access, 0, (uint16_t)field, none, none, RS_NO_SLOT, RS_NO_SLOT};
}

/* Notes an occurrence of a variable. Gives its first in this pattern, if this is not it. */
const RsLocation *rs_plan_variable(RsPatternPlan *plan, RsVariableId variable,
                                   const RsLocation *location);
/* term-pattern.c and slot-pattern.c fill in a plan. */
void rs_plan_term(RsBuild *build, RsPatternPlan *plan);
void rs_plan_slots(RsBuild *build, RsPatternPlan *plan);

/* branch.c */
RsBranch *rs_build_branch(RsBuild *build, RsItems items);

/* prime.c: brings new nodes up to date with the facts there are. */
void rs_prime_match_memory(RsNetwork *network, RsMemory *memory);
void rs_prime(const RsBuild *build, RsFact *facts, const RsRule *fired);
