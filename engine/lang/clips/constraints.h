/* The attributes that limit what a slot may hold. */
#pragma once

#include "lang/clips/reader.h"
#include "lang/clips/templates.h"

#define RS_CLIPS_UNCONSTRAINED \
    ((RsClipsConstraint){.types = RS_CLIPS_TYPE_FIELD, .max_items = INT64_MAX})

/* Takes in an attribute such as (range 1 9). False when unwinding. */
bool rs_clips_parse_constraint(RsClips *clips, const RsClipsForm *attribute, RsClipsSlot *slot);
/* Fails, at the slot's definition, if its attributes contradict each other. */
bool rs_clips_check_attributes(RsClips *clips, const RsClipsForm *definition,
                               const RsClipsConstraint *constraint);

/* What a slot holds if it has no default of its own. RS_NONE when unwinding. */
RsValue rs_clips_derive_default(RsClips *clips, const RsClipsSlot *slot);

typedef enum {
    RS_CLIPS_NO_VIOLATION,
    RS_CLIPS_WRONG_TYPE,
    RS_CLIPS_NOT_LISTED,
    RS_CLIPS_OUT_OF_RANGE,
    RS_CLIPS_WRONG_LENGTH,
} RsClipsViolation;

/* How one field, or a slot's whole value, breaks the constraint. */
RsClipsViolation rs_clips_field_violation(const RsClipsConstraint *constraint, RsValue field);
RsClipsViolation rs_clips_slot_violation(const RsClipsSlot *slot, RsValue value);

/* Fails if checking is on and the slot cannot hold this constant. */
bool rs_clips_check_literal(RsClips *clips, const RsClipsSlot *slot, const RsClipsForm *literal);
