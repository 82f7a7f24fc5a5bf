/* A session's breakpoints. Each keeps the steps that hit it, found by one pass over the history
 * that goes only as far as has been asked. Call these with the session's turn held. */
#pragma once

#include "inspect/breakpoints/condition.h"
#include "inspect/session/session.h"

#include <retescope/debug/breakpoint.h>

/* Names a node in a way that holds in another run, and through most edits. */
typedef struct {
    char *rule; /* "" for the root */
    char *label;
    RsNodeType type;
    uint32_t place; /* among the rule's nodes of that type */
} RsAnchor;

typedef struct {
    uint32_t id;
    RsBreakpoint spec; /* owns its strings */
    RsAnchor anchor;   /* with no rule if it names no node */
    RsBreakCondition *condition;

    /* What the spec means in this run so far. */
    uint64_t resolved_for;
    bool resolved;
    RsSpan span;
    GArray *targets; /* of bool, by node id */
    bool in_rule;    /* its line is part of a rule */
    RsValue pattern;
    RsVariables variables;

    RsStep searched;
    GArray *counts; /* of uint32_t, by node id: tokens, or full dispatches */
    GArray *hits;
} RsBreak;

struct RsBreakpoints {
    GPtrArray *all; /* of RsBreak */
    uint32_t last_id;
};

RsBreakpoints *rs_breakpoints_new(void);
void rs_breakpoints_free(RsBreakpoints *breakpoints);

/* Adds one from another run, which is resolved when its rule or relation comes to be defined.
 * False if the condition cannot be read. */
bool rs_breakpoints_adopt(RsSession *session, uint32_t id, const RsBreakpoint *spec,
                          const RsAnchor *anchor, GError **error);

/* The nearest stop after, or before, a step; else 0. */
RsStep rs_breakpoints_find(RsSession *session, RsStep step, RsDirection direction);
/* Does some of that work ahead of time, and says whether it is all done. */
bool rs_breakpoints_search(RsSession *session, RsStep step, RsDirection direction, RsStep n_events);

/* hits.c */
RsAnchor rs_anchor_of(const RsNetworkInfo *network, RsNodeId node);
void rs_break_search(RsSession *session, RsBreak *self, RsStep until);
