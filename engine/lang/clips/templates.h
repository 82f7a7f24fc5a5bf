/* Deftemplates, and what their slots may hold. */
#pragma once

#include "lang/clips/constructs.h"

/* In the order in which CLIPS derives a default. */
typedef enum {
    RS_CLIPS_TYPE_SYMBOL = 1 << 0,
    RS_CLIPS_TYPE_STRING = 1 << 1,
    RS_CLIPS_TYPE_INTEGER = 1 << 2,
    RS_CLIPS_TYPE_FLOAT = 1 << 3,
    RS_CLIPS_TYPE_INSTANCE_NAME = 1 << 4,
    RS_CLIPS_TYPE_INSTANCE_ADDRESS = 1 << 5,
    RS_CLIPS_TYPE_FACT_ADDRESS = 1 << 6,
    RS_CLIPS_TYPE_EXTERNAL_ADDRESS = 1 << 7,
    RS_CLIPS_TYPE_MULTIFIELD = 1 << 8,
    RS_CLIPS_TYPE_VOID = 1 << 9,

    RS_CLIPS_TYPE_LEXEME = RS_CLIPS_TYPE_SYMBOL | RS_CLIPS_TYPE_STRING,
    RS_CLIPS_TYPE_NUMBER = RS_CLIPS_TYPE_INTEGER | RS_CLIPS_TYPE_FLOAT,
    RS_CLIPS_TYPE_FIELD = RS_CLIPS_TYPE_MULTIFIELD - 1,
    RS_CLIPS_TYPE_ANY = 2 * RS_CLIPS_TYPE_VOID - 1,
} RsClipsType;

/* A set of RsClipsType. */
typedef unsigned RsClipsTypes;

RsClipsType rs_clips_type_of(RsValue value);

typedef struct {
    RsClipsTypes types;
    RsClipsTypes restricted; /* a value of one of these types must be among `allowed` */
    RsValue allowed;         /* a vector, or RS_NONE */
    RsValue minimum;         /* a number, or RS_NONE */
    RsValue maximum;
    int64_t min_items; /* of a multislot */
    int64_t max_items; /* INT64_MAX for no limit */
} RsClipsConstraint;

typedef struct {
    RsValue name;
    bool is_multislot;
    RsClipsConstraint constraint;
    /* With (default ?NONE) it has neither of these. */
    RsValue default_value;             /* a stored value, or RS_NONE */
    const RsFunction *dynamic_default; /* takes no arguments; or NULL */
} RsClipsSlot;

/* The `data` of its relation. An implied one has the single multislot `implied`. */
typedef struct {
    RsClipsConstruct construct;
    RsRelation *relation;
    uint32_t n_slots;
    RsClipsSlot slots[];
} RsClipsTemplate;

static inline RsClipsTemplate *rs_clips_template_of(const RsFact *fact)
{
    return fact->relation->data;
}

static inline bool rs_clips_is_implied(const RsClipsTemplate *template)
{
    return template->relation->shape == RS_SHAPE_ORDERED;
}

/* The slot's index, which is its field in a fact; or -1. */
int rs_clips_slot_index(const RsClipsTemplate *template, RsValue name);

/* The live fact f-N, or NULL. */
RsFact *rs_clips_fact_numbered(const RsClips *clips, int64_t number);
/* Whether the fact's template is the module's own or imported. */
bool rs_clips_sees_fact(const RsClipsModule *module, const RsFact *fact);

/* The template of that name in the current module. If there is none, an implied one is made. */
RsClipsTemplate *rs_clips_intern_template(RsClips *clips, RsValue name);
