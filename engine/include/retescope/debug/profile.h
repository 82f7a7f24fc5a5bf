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
    const char *key; /* in JSON, CSV and flags: stable, and not translated */
    const char *title;
    const char *meaning;
} RsMeasureNames;

const RsMeasureNames *rs_measure_names(RsMeasure measure);
bool rs_measure_from_key(const char *key, RsMeasure *measure);

typedef struct {
    uint64_t of[RS_N_MEASURES];
} RsMeasures;

/* The steps after `after`, up to and with `to`. */
typedef struct {
    RsStep after;
    RsStep to;
} RsStepRange;

typedef struct {
    const RsNetworkInfo *network;
    const RsMeasures *nodes; /* indexed by node id */
    const RsMeasures *rules; /* by rule id: the sum of its nodes, shared ones counted in full */
    RsMeasures total;        /* of the nodes */
    RsPathCounts matches;
    RsPathCounts joins;
} RsProfileInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsProfileInfo, rs_info_unref)

/* With no range, it is the whole run so far, and needs no history. */
RsProfileInfo *rs_session_profile(RsSession *session, const RsStepRange *range);
