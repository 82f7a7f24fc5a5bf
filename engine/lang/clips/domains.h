/* What a field or variable of a pattern can hold, as far as its rule's text tells.
 *
 * CLIPS refuses a rule in which some field can hold nothing. A domain is a slot's constraint,
 * narrowed; it is empty when it has no types. Its list lasts until the next safepoint. */
#pragma once

#include "lang/clips/templates.h"

RsClipsConstraint rs_clips_domain_of_types(RsClipsTypes types);
RsClipsConstraint rs_clips_domain_of_slot(const RsClipsSlot *slot);
RsClipsConstraint rs_clips_domain_of_constant(RsHeap *heap, RsValue constant);

/* Keeps what `other` holds too. */
void rs_clips_domain_narrow(RsHeap *heap, RsClipsConstraint *domain,
                            const RsClipsConstraint *other);
/* Adds what `other` holds, and whatever lies between their ranges. */
void rs_clips_domain_widen(RsHeap *heap, RsClipsConstraint *domain, const RsClipsConstraint *other);
/* It has an effect only where the values are listed. */
void rs_clips_domain_remove(RsHeap *heap, RsClipsConstraint *domain, RsValue constant);
