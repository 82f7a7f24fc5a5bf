/* One why-not question, as its files share it. The session's turn is held, except in
 * rs_inquiry_breathe(). */
#pragma once

#include "inspect/describe.h"

#include <retescope/debug/why.h>

/* How many findings of one type are given. */
#define RS_MAX_FINDINGS 3
#define RS_ROUNDS_PER_TURN 4096

typedef struct {
    RsSession *session;
    const RsRule *rule;
    RsStep step;
    RsWhyNotInfo *info;
} RsInquiry;

/* For each round of a long loop, so that the window does not wait for it. The engine may run, so
 * the caller must hold no value that the history does not keep alive. */
static inline void rs_inquiry_breathe(const RsInquiry *inquiry, uint32_t round)
{
    if (round % RS_ROUNDS_PER_TURN == 0)
        rs_turn_offer(&inquiry->session->turn);
}

GArray *rs_findings_new(void);
/* The finding is good until the next is added. */
RsFindingInfo *rs_add_finding(const RsInquiry *inquiry, GArray *findings, RsFindingType type,
                              const char *format, ...) G_GNUC_PRINTF(4, 5);
/* These strings last as long as the answer. */
const char *rs_inquiry_fact(const RsInquiry *inquiry, RsStep fact);
const char *rs_inquiry_token(const RsInquiry *inquiry, RsStep token);

/* The tokens that a node has made, and that are there and awake. The node may be NULL. */
GArray *rs_inquiry_tokens(const RsInquiry *inquiry, const RsNode *node);
/* The failed events at a node, newest first, whose tokens are still there and got as far as a test
 * condition: exactly that one, or with `or_later`, any from it on. */
GArray *rs_inquiry_rejections(const RsInquiry *inquiry, const RsNode *node, uint32_t clause,
                              bool or_later);

/* The matches of a branch's conditions, up to and including one. */
uint64_t rs_count_survivors(const RsInquiry *inquiry, const RsBranch *branch, uint32_t index);
/* A `not` of one pattern has one node, and is shown whole in the place of that pattern. The tests
 * inside it have no tokens of their own to count, and are not shown. */
const RsCondition *rs_shown_condition(const RsUse *use);
bool rs_use_is_shown(const RsUse *use);

/* misses.c: appends what there is to say about a branch's first condition that fails. */
void rs_find_misses(const RsInquiry *inquiry, const RsBranch *branch, uint32_t index,
                    GArray *findings);
/* activity.c: appends what has become of the rule's activations, and counts its firings. */
void rs_find_activity(const RsInquiry *inquiry, GArray *findings);
/* Only the count. */
void rs_count_firings(const RsInquiry *inquiry);
