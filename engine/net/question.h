/* The parts of a discrimination node's question that need no program. */
#pragma once

#include "net/node.h"

static inline const RsVector *rs_question_vector(const RsQuestion *question, const RsFact *fact)
{
    return rs_vector(fact->fields[question->location.field]);
}

/* Whether the slot has a length that the pattern could fill, given the segments placed so far. */
static inline bool rs_question_fits(const RsQuestion *question, const RsFact *fact,
                                    const RsValue *marks)
{
    if (question->checks_length) {
        uint32_t length = rs_question_vector(question, fact)->length;
        if (question->length_is_exact ? length != question->length : length < question->length)
            return false;
    }
    if (!question->checks_end)
        return true;
    const RsVector *vector = rs_question_vector(question, fact);
    return rs_index_resolve(question->location.start, vector, marks) + 1 + question->n_after ==
           vector->length;
}

/* The ends that a segment may have, from the longest down. None if `longest` is the lesser. */
typedef struct {
    int64_t longest;
    int64_t shortest;
} RsSegmentEnds;

static inline RsSegmentEnds rs_question_ends(const RsQuestion *question, const RsFact *fact,
                                             const RsValue *marks)
{
    const RsVector *vector = rs_question_vector(question, fact);
    int64_t start = rs_index_resolve(question->location.start, vector, marks);
    int64_t longest = (int64_t)vector->length - question->n_after;
    return (RsSegmentEnds){longest, question->ends_slot ? MAX(longest, start) : start};
}

/* NULL if no pattern has that constant. */
static inline RsNode *rs_selector_child(const RsNode *selector, RsValue value)
{
    if (selector->by_constant != NULL)
        return g_hash_table_lookup(selector->by_constant, GSIZE_TO_POINTER(value));
    for (guint i = 0; i < selector->children->len; i++) {
        RsNode *child = g_ptr_array_index(selector->children, i);
        if (child->question.constant == value)
            return child;
    }
    return NULL;
}
