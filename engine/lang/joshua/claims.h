/* From what a program passes to tell and its kin, to an entry in the fact base. */
#pragma once

#include "lang/joshua/joshua.h"

/* A predication or a stored fact, with any `not` taken off. */
typedef struct {
    RsBound term;           /* RS_NONE for a stored fact */
    RsFact *fact;           /* else NULL */
    RsPredicate *predicate; /* NULL if the name is a variable */
    RsTruth truth;
} RsClaim;

/* `who` names the caller in an error. */
bool rs_joshua_claim(RsJoshua *self, const char *who, RsBound term, RsClaim *claim);
/* The entry that a claim names exactly, or NULL. It may also be NULL because of unwinding. */
RsFact *rs_joshua_find(RsJoshua *self, const RsClaim *claim);
/* The entry for a statement, or for a claim of a stored predicate, made if need be. It has `truth`
 * only if it is new. NULL when unwinding. */
RsFact *rs_joshua_enter(RsJoshua *self, const RsStatement *statement, RsTruth truth, bool *is_new);
RsFact *rs_joshua_enter_claim(RsJoshua *self, const RsClaim *claim, RsTruth truth, bool *is_new);
/* Fails with an error. The format has one %s, for the claim as printed. */
RsValue rs_joshua_refuse(RsJoshua *self, const RsClaim *claim, const char *format);

static inline bool rs_fact_is_maintained(const RsFact *fact)
{
    return ((const RsPredicate *)fact->relation->data)->maintained;
}
