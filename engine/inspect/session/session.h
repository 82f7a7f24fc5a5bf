/* The inside of a session, for everything in inspect/. Hold its turn to touch any of it:
 *
 *     RS_SESSION_LOCK(session);
 *
 * The worker is then at a gate or a poll, so the heap may be used but must not be collected. */
#pragma once

#include "infer/engine.h"
#include "inspect/info.h"
#include "inspect/session/journal.h"
#include "inspect/session/turn.h"
#include "inspect/timeline.h"
#include "lang/language.h"
#include "net/recall.h"

#include <pthread.h>
#include <retescope/debug/network.h>
#include <retescope/debug/workbench.h>
#include <semaphore.h>

#define RS_SAVED_RUN_HEADING "[Retescope run]\nversion="

typedef struct RsBreakpoints RsBreakpoints;
typedef struct RsLoopWatch RsLoopWatch;

typedef enum {
    RS_ORDER_STOP,
    RS_ORDER_DEFINITIONS,
    RS_ORDER_GATES, /* until `gates` have been passed */
    RS_ORDER_GRAIN, /* until there is a stop after `step` */
    RS_ORDER_END,
    RS_ORDER_BRANCH, /* replay, to the first gate at or after `step` */
    RS_ORDER_RESUME, /* replay `gates` gates, and if `inside`, `events` more */
} RsOrderKind;

/* How far the worker may go. */
typedef struct {
    RsOrderKind kind;
    RsGrain grain;
    RsStep step;
    uint64_t gates;
    uint32_t events;
    bool inside;
    bool for_command; /* it ends with the console command that gave it */
} RsOrder;

typedef struct {
    RsStep step;
    RsChannel channel;
    size_t start; /* in the session's output */
} RsWritten;

struct RsSession {
    atomic_uint references;
    RsSessionOptions options;
    RsTurn turn;

    RsEngine *engine;
    RsSources *sources;
    uint32_t n_program_sources;
    const RsLanguage *language; /* NULL until there is a source */
    void *front_end;
    RsSyntax syntax; /* how terms are shown */

    /* All NULL with no history. `history` stays after recording stops. */
    RsHistory *history;
    RsTimeline *timeline;
    RsRecall *recall;

    RsUnifier *unifier; /* for readers: the engine's own may be in use */
    RsNetworkInfo *network_info;
    RsRecordingInfo *moves; /* of `moves_step`, the last that was asked for */
    RsStep moves_step;
    GHashTable *filings; /* of the memories that have been shown, or NULL */
    RsBreakpoints *breakpoints;
    RsLoopWatch *loop_watch;
    void *profiler; /* freed after the worker has ended, and before the engine */
    GDestroyNotify free_profiler;
    GPtrArray *problems; /* of RsProblemInfo */
    GArray *written;     /* of RsWritten; an OUTPUT event's `b` is its index */
    GString *output;
    RsSessionStreams streams;
    RsJournal journal;
    int exit_status;

    /* The worker. */
    pthread_t thread;
    atomic_bool started;
    sem_t doorbell;
    RsOrder order;
    uint64_t gates;   /* passed so far */
    RsStep gate_step; /* the last step before the last of them */
    RsOrder recorded; /* as a RESUME order, where recording stopped */
    bool at_gate;
    bool replaying;   /* no effect may be performed */
    bool polls_often; /* the replay must stop somewhere between two gates */
    bool ended;       /* by an exit, the limit or an error: no more of the program runs */
    bool closing;

    atomic_bool interrupted;
    char *command;
    char *request;
    char *answer;
    GHashTable *writable; /* the files that the user has let the program write */
    bool allowed;
    bool replied;

    /* Guarded by `mutex`. The phase changes only with the turn held too. */
    pthread_mutex_t mutex;
    pthread_cond_t stopped;
    RsPhase phase;
    GSource *watch;
};

#define RS_SESSION_LOCK(session) \
    G_GNUC_UNUSED g_autoptr(RsTurn) turn_ = rs_turn_take(&(session)->turn)

static inline RsStep rs_session_last_step(const RsSession *session)
{
    return session->history ? session->history->length : 0;
}

/* The event at a step, or one of kind NONE if there is no such step. */
const RsEvent *rs_session_event_at(const RsSession *session, RsStep step);
/* NULL if there is no such id. */
const RsNode *rs_session_node(const RsSession *session, RsNodeId id);
const RsRule *rs_session_rule(const RsSession *session, RsRuleId id);
RsPlace rs_session_place(const RsSession *session, RsSpan span);

/* Reads the user's text as a fact or pattern, and pins it. RS_NONE with an error if it is not. */
RsValue rs_session_parse_term(RsSession *session, const char *text, RsVariables *variables,
                              GError **error);
/* As rs_fact_fits(), for such a pattern. */
bool rs_session_fact_fits(RsSession *session, const RsFact *fact, RsValue pattern,
                          RsVariables variables, RsValue *values, RsVariables *open);

/* A new session, not yet run, with the same sources, that takes its input from this one's journal
 * and performs no effect. This one must have been `replayable`. */
RsSession *rs_session_rerun(RsSession *session, const RsSessionOptions *options);

/* Gives a session that has not yet run an entry to replay. Takes its bytes. */
void rs_session_queue(RsSession *session, RsJournalEntry entry);

/* Wakes or starts the worker. */
void rs_session_order(RsSession *session, RsOrder order);
void rs_session_set_phase(RsSession *session, RsPhase phase);
/* The first stop after `step`, or the last before it; else 0. Not for RS_GRAIN_UNIFICATION. */
RsStep rs_session_find_stop(RsSession *session, RsStep step, RsGrain grain, RsDirection direction);
uint64_t rs_session_history_bytes(const RsSession *session);
