/* The append-only log of a run. Events are numbered from 1.
 *
 * Something that lives (a fact, a token, an activation, a firing, a goal) is named by the step that
 * made it, and that event's `c` becomes the step that ended it. So it is there at step N if
 * step <= N and (c == 0 or N < c). */
#pragma once

#include "term/heap.h"

typedef uint32_t RsStep;

/* `node` is a node's id unless it says otherwise. A cause is the step of a FIRE or a FORM. */
typedef enum {
    RS_EVENT_NONE,
    /* A top-level form begins. node: source; a, b: its start and end. Only a console command's
     * event has an end, after which the form that it broke into goes on. */
    RS_EVENT_FORM,
    RS_EVENT_OUTPUT,       /* a: the stream. Payload: a string */
    RS_EVENT_PROBLEM,      /* node, a, b: a span, as for FORM. Payload: the message */
    RS_EVENT_RULE_ADDED,   /* a: the rule's id */
    RS_EVENT_RULE_REMOVED, /* a: the rule's id */
    RS_EVENT_FOCUS,        /* Payload: a vector of the names on the focus stack, its top first */

    RS_EVENT_FACT_ADDED,   /* lives. a: cause; b: truth. Payload: the RsFact as it then was */
    RS_EVENT_FACT_REMOVED, /* a: the fact; b: cause */
    RS_EVENT_TRUTH,        /* a: the fact; b: its new truth; c: a CLAUSE, or else the cause */

    /* With RS_EVENT_FAILED, `c` is the index of the test that failed, and nothing lives. A token
     * that has an environment or segment marks has them as its payload. */
    RS_EVENT_DISCRIMINATE, /* a: the fact. Counts as a dispatch */
    RS_EVENT_MATCH,        /* a token. a: the fact. Counts as a dispatch */
    RS_EVENT_START,        /* the root's empty token, for rules that begin with no pattern */
    RS_EVENT_ARRIVE,       /* token a comes to a two-input node; b: 1 on the right. One probe */
    RS_EVENT_JOIN,  /* a token. a: left; b: right. A dispatch; at a not or exists, always failed */
    RS_EVENT_BLOCK, /* right token b holds left token a, until either ends. A dispatch */
    RS_EVENT_UNBLOCK,       /* right token b, which is going, lets go of left token a */
    RS_EVENT_PASS,          /* a token. a: left. A dispatch at a test or procedure, unless REPEAT */
    RS_EVENT_TOKEN_REMOVED, /* a: the token */
    RS_EVENT_SLEEP,         /* a: the token */
    RS_EVENT_WAKE,          /* a: the token */

    RS_EVENT_ACTIVATION,   /* lives. a: token; b: salience. Payload: see rs_agenda_precedes() */
    RS_EVENT_DEACTIVATION, /* a: the activation */
    RS_EVENT_FIRE,         /* lives until its FIRE_END. a: the activation; b: its token */
    RS_EVENT_FIRE_END,     /* a: the firing */

    /* infer/logic describes these. */
    RS_EVENT_GOAL,
    RS_EVENT_GOAL_TRY,
    RS_EVENT_GOAL_ANSWER,
    RS_EVENT_GOAL_RETRY,
    RS_EVENT_GOAL_END,
    RS_EVENT_CLAUSE,
    RS_EVENT_CLAUSE_REMOVED,
    RS_EVENT_CONTRADICTION,
    RS_N_EVENT_KINDS,
} RsEventKind;

typedef enum {
    /* At nodes. */
    RS_EVENT_FULL = 1 << 0, /* it took the full path */
    RS_EVENT_FAILED = 1 << 1,
    RS_EVENT_OPEN = 1 << 2,    /* the token or fact holds variables */
    RS_EVENT_ASLEEP = 1 << 3,  /* the token is made asleep */
    RS_EVENT_SCANNED = 1 << 4, /* the pair met through a key that is not wholly ground */
    RS_EVENT_REPEAT = 1 << 5,  /* a generator's second or later token */

    /* On facts. */
    RS_EVENT_MODIFY = 1 << 0,      /* one half of a modify */
    RS_EVENT_UNSUPPORTED = 1 << 1, /* it lost its logical support */

    /* On activations and deactivations. */
    RS_EVENT_IMMEDIATE = 1 << 0, /* it fires inside the tell that made it */
    RS_EVENT_REORDERED = 1 << 1, /* it is only changing its place on the agenda */
} RsEventFlags;

#define RS_MAX_NODES ((1U << 20) - 1)

typedef struct {
    uint32_t kind : 6;
    uint32_t flags : 6;
    uint32_t node : 20;
    uint32_t a;
    uint32_t b;
    uint32_t c;
} RsEvent;

typedef struct {
    RsStep step;
    uint16_t trail_pushes; /* of a full dispatch; both stop at their type's maximum */
    uint16_t cells_copied;
    RsValue value;
} RsPayload;

#define RS_HISTORY_CHUNK_BITS 17
/* The clock is read once in this many events. */
#define RS_HISTORY_TICK 64

typedef struct {
    RsStep length;
    RsEvent **chunks;

    /* Private. */
    RsHeap *heap;
    GArray *payloads;
    GArray *ticks;
    gint64 idle;
    gint64 idle_since;
} RsHistory;

RsHistory *rs_history_new(RsHeap *heap);
void rs_history_free(RsHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsHistory, rs_history_free)

/* Bytes in use, apart from the heap values that it keeps alive. */
size_t rs_history_size(const RsHistory *history);

static inline RsEvent *rs_history_event(const RsHistory *history, RsStep step)
{
    return &history
                ->chunks[step >> RS_HISTORY_CHUNK_BITS][step & ((1U << RS_HISTORY_CHUNK_BITS) - 1)];
}

void rs_history_tick(RsHistory *history);

static inline RsStep rs_history_append(RsHistory *history, RsEvent event)
{
    RsStep step = ++history->length;
    if (G_UNLIKELY(step % RS_HISTORY_TICK == 0))
        rs_history_tick(history);
    *rs_history_event(history, step) = event;
    return step;
}

/* Appends the event that ends what step `event.a` made. */
static inline RsStep rs_history_end(RsHistory *history, RsEvent event)
{
    RsStep step = rs_history_append(history, event);
    rs_history_event(history, event.a)->c = step;
    return step;
}

/* Whether what step `made` made is there at step `at`. */
static inline bool rs_history_is_live(const RsHistory *history, RsStep made, RsStep at)
{
    RsStep end = rs_history_event(history, made)->c;
    return made <= at && (end == 0 || at < end);
}

static inline bool rs_event_makes_token(const RsEvent *event)
{
    return (event->flags & RS_EVENT_FAILED) == 0 &&
           (event->kind == RS_EVENT_MATCH || event->kind == RS_EVENT_JOIN ||
            event->kind == RS_EVENT_PASS || event->kind == RS_EVENT_START);
}

/* Gives the newest event a payload, which the history keeps alive and nobody may change. */
RsPayload *rs_history_attach(RsHistory *history, RsValue value);
/* NULL if the step has none. Valid until the next event. */
RsPayload *rs_history_payload(const RsHistory *history, RsStep step);
/* The payload's value, or RS_NONE. */
RsValue rs_history_value(const RsHistory *history, RsStep step);

/* Time between these two, such as a wait at a gate, is not the run's. */
void rs_history_pause_clock(RsHistory *history);
void rs_history_resume_clock(RsHistory *history);
/* A step's even share, in nanoseconds, of the time between the ticks around it. */
double rs_history_duration(const RsHistory *history, RsStep step);
