/* Why a fact or firing came about, and why a rule has not fired, at any step of the history. */
#pragma once

#include <retescope/debug/state.h>

/* Why */

typedef enum {
    RS_ORIGIN_TOLD,       /* by a top-level form */
    RS_ORIGIN_RULE,       /* by a firing, or it is one */
    RS_ORIGIN_ASSUMPTION, /* this and the rest are for maintained facts */
    RS_ORIGIN_CLAUSE,     /* a nogood, a one-of, a given justification, or a rule run backwards */
    RS_ORIGIN_NONE,       /* nothing supports it */
} RsOrigin;

/* "told", "rule" and so on: stable, and not translated. */
const char *rs_origin_name(RsOrigin origin);

/* One entry of a derivation. For the next level, ask about each of `supports` at `supports_step`,
 * which is earlier each time, so a derivation has no cycles. */
typedef struct {
    RsStep id;
    bool is_fact;
    const char *name; /* "f-12"; "" for a firing */
    const char *text; /* the fact, or "rule NAME" for a firing */
    RsBelief belief;
    RsOrigin origin;
    const char *reason; /* "concluded by rule R" */
    RsStep step;        /* at which that happened */
    RsRuleId rule;
    RsPlace place;
    const RsBindingInfo *bindings;
    uint32_t n_bindings;
    const RsStep *supports; /* facts */
    uint32_t n_supports;
    RsStep supports_step;

    RsStep removed;      /* 0 if the fact is still there at the step asked about */
    const char *removal; /* "removed by rule R"; else "" */
    RsStep remover;      /* that firing, which can be asked about in turn; else 0 */
} RsWhyInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsWhyInfo, rs_info_unref)

/* `subject` is a fact, a firing or an activation; otherwise the answer is NULL. */
RsWhyInfo *rs_session_why(RsSession *session, RsStep subject, RsStep step);

/* An array of RsStep, oldest first: the facts at a step that unify with a pattern, or that have the
 * name "f-12". If none is there, those that once were. NULL if the text cannot be read. */
GArray *rs_session_find_facts(RsSession *session, const char *text, RsStep step, GError **error);

/* Why not */

typedef enum {
    /* About a rule. */
    RS_FINDING_UNDEFINED, /* at this step */
    RS_FINDING_BACKWARD,
    RS_FINDING_NO_MATCH,
    RS_FINDING_READY,     /* it is the next to fire */
    RS_FINDING_WAITING,   /* behind `rule` */
    RS_FINDING_NO_FOCUS,  /* it is active, but its module is not on the focus stack */
    RS_FINDING_FIRED,     /* already */
    RS_FINDING_FURTHER,   /* it got past more of its conditions at `step` */
    RS_FINDING_CANCELLED, /* it was active until `fact` came or went */
    RS_FINDING_REPLACES,  /* an earlier rule of the same name */

    /* About the first condition that fails. */
    RS_FINDING_NO_FACTS,  /* of its relation */
    RS_FINDING_NEAR_MISS, /* `fact` has `found` in `field`, where the rule needs `wanted` */
    RS_FINDING_TEST_FAILS,
    RS_FINDING_BLOCKED,    /* by `fact` */
    RS_FINDING_FACT_GONE,  /* `fact` fitted the pattern until it was removed */
    RS_FINDING_ON_ITS_WAY, /* `fact` fits, and the step is before it gets here */
} RsFindingType;

/* "waiting", "near-miss" and so on: stable, and not translated. */
const char *rs_finding_type_name(RsFindingType type);

/* An id is 0, and a text empty, where the finding has no such thing. */
typedef struct {
    RsFindingType type;
    const char *text; /* a sentence */
    RsStep step;      /* at which it happened */
    RsStep fact;
    RsRuleId rule;
    const char *field;
    const char *wanted;
    const char *found;
} RsFindingInfo;

typedef struct {
    const char *text; /* the user's */
    RsPlace place;
    RsNodeId node;
    uint32_t depth; /* inside a `not` or `exists` group, whose own entry follows its parts */
    bool has_pattern;
    uint64_t facts;     /* that fit its pattern alone */
    uint64_t survivors; /* matches of the conditions up to and including it */
} RsSurvivalInfo;

/* One way of choosing among a rule's `or`s. */
typedef struct {
    const RsSurvivalInfo *conditions;
    uint32_t n_conditions;
    int first_failing;             /* an index into `conditions`, or -1 */
    const RsFindingInfo *findings; /* about that condition, the nearest miss first */
    uint32_t n_findings;
} RsBranchInfo;

typedef struct {
    RsRuleId rule;
    const char *name;
    RsPlace place;
    uint64_t firings;              /* so far */
    const RsFindingInfo *findings; /* at least one; the first is the short answer */
    uint32_t n_findings;
    const RsBranchInfo *branches;
    uint32_t n_branches;
} RsWhyNotInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsWhyNotInfo, rs_info_unref)

/* NULL if there is no such rule, or no history. It reads the history since the rule was defined, so
 * with millions of events, call it on another thread. */
RsWhyNotInfo *rs_session_why_not(RsSession *session, RsRuleId id, RsStep step);

/* How near a rule is to firing, in its alternative that gets furthest. */
typedef struct {
    RsRuleId rule;
    bool active;       /* it is on the agenda */
    uint32_t n_passed; /* of its conditions, with a group counted as one */
    uint32_t n_conditions;
    const char *failing; /* the text of the first that fails; else "" */
    const char *hint;    /* a likely misspelling in that one; else "" */
} RsProgressInfo;

typedef struct {
    const RsProgressInfo *rules;
    uint32_t n_rules;
} RsOverviewInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsOverviewInfo, rs_info_unref)

/* For a user who does not know which rule to ask about: the forward rules at a step, those on the
 * agenda first, then those with a hint, then those that are partly matched, the nearest to firing
 * first. */
RsOverviewInfo *rs_session_overview(RsSession *session, RsStep step);
