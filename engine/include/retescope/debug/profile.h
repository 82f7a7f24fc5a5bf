/* Where the network's work went, and what would save some of it. */
#pragma once

#include <retescope/debug/network.h>
#include <retescope/debug/state.h>

typedef enum {
    RS_MEASURE_SEMI,
    RS_MEASURE_FULL,
    RS_MEASURE_SUCCESSES,
    RS_MEASURE_PROBES,
    RS_MEASURE_SCANS,
    RS_MEASURE_TRAIL,
    RS_MEASURE_CELLS,
    RS_MEASURE_TOKENS,
    RS_MEASURE_PEAK,
    RS_MEASURE_FIRINGS,
    RS_MEASURE_TIME, /* in nanoseconds */
    RS_N_MEASURES,
} RsMeasure;

typedef struct {
    const char *key;   /* in JSON, CSV and flags: stable, and not translated */
    const char *title; /* these two are to be translated when shown */
    const char *meaning;
} RsMeasureNames;

const RsMeasureNames *rs_measure_names(RsMeasure measure);
bool rs_measure_from_key(const char *key, RsMeasure *measure);

/* In instructions. */
typedef struct {
    uint64_t semi;
    uint64_t full;
    uint64_t saved; /* the full programs that static analysis left out */
} RsProgramSizes;

typedef struct {
    uint64_t of[RS_N_MEASURES];
    uint64_t made; /* tokens */
    RsProgramSizes program;
} RsMeasures;

/* A fact with variables, and the work it caused on the full path. */
typedef struct {
    RsNodeId node;
    RsStep fact; /* 0 with no history */
    const char *text;
    RsPlace place;
    const char *where; /* "file:line"; "" if it is not known */
    uint64_t dispatches;
    uint64_t work; /* dispatches, trail pushes and cells copied */
} RsBlameInfo;

typedef enum {
    RS_ADVICE_DECLARE_GROUND,
    RS_ADVICE_CROSS_PRODUCT,
    RS_ADVICE_UNUSED_TOKENS,
    RS_ADVICE_REORDER,
} RsAdviceType;

/* Stable, and not translated. */
const char *rs_advice_key(RsAdviceType type);

typedef struct {
    RsAdviceType type;
    const char *text;     /* what to change */
    const char *evidence; /* what the run showed */
    const RsNodeId *nodes;
    uint32_t n_nodes;
    RsPlace place;
    const char *where;
} RsAdviceInfo;

/* The steps after `after`, up to and with `to`. */
typedef struct {
    RsStep after;
    RsStep to;
} RsStepRange;

typedef struct {
    const RsNetworkInfo *network;
    const RsMeasures *nodes; /* indexed by node id */
    const RsMeasures *rules; /* by rule id: its nodes, with shared ones counted in full */
    RsMeasures total;        /* in both, only time counts the discrimination nodes */
    RsPathCounts matches;
    RsPathCounts joins;
    RsProgramSizes match_programs;
    RsProgramSizes join_programs;

    const RsBlameInfo *blame; /* the worst few of each node, worst first */
    uint32_t n_blame;
    const RsAdviceInfo *advice; /* about the whole run, so none for a range */
    uint32_t n_advice;

    /* Matches and joins in equal slices of the range; none with no history. */
    RsStepRange range;
    const RsPathCounts *slices;
    uint32_t n_slices;
} RsProfileInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsProfileInfo, rs_info_unref)

/* Counts are always kept. Time and blame come from the history; for a session with none, call this
 * before it runs. */
void rs_session_start_profiling(RsSession *session);

/* With no range, the whole run so far. A long history takes a while, so call it on another thread:
 * the lock is held only in short turns. Returns NULL once the atomic `*cancelled`, which may be
 * NULL, is set. */
RsProfileInfo *rs_session_profile(RsSession *session, const RsStepRange *range,
                                  const int *cancelled);

RsStepRange rs_step_range_slice(RsStepRange range, uint32_t slice, uint32_t n_slices);

/* Runs the program again as far as `session` has got, with no history and no side effects: once
 * with each node choosing its path, and once with the full path forced. The session must be
 * replayable. Blocks, and gives NULL profiles once cancelled. */
void rs_session_compare(RsSession *session, RsProfileInfo **dispatched, RsProfileInfo **forced,
                        const int *cancelled);
