/* A session is one run of a program, on a worker thread of its own.
 *
 * The worker waits at a *gate* before each top-level form and each firing, until told to go on.
 * Every function here may be called from any thread, also while the worker runs, and none waits
 * for the program except rs_session_wait(). To restart, make a new session. */
#pragma once

#include <retescope/debug/occurs.h>
#include <retescope/debug/types.h>

#define RS_DEFAULT_HISTORY_BUDGET ((uint64_t)2 << 30)

/* All zero is a plain run with no history. The session copies the strings. */
typedef struct {
    const char *language; /* "joshua" or "clips"; NULL goes by extension, then content */
    const char *encoding; /* of files; NULL detects it */
    bool clips_630;       /* behave as CLIPS 6.30, not 6.4 */
    bool force_full;      /* take the full path at every node */
    RsOccurs occurs;
    uint64_t limit; /* stop with an error after this many firings; 0 for no limit */
    bool has_seed;
    uint32_t seed;
    bool allow_system; /* start commands, and change files outside the working folder, unasked */
    bool history;
    uint64_t history_budget; /* in bytes; 0 for the default */
    bool interactive; /* prompt for input and permission, and keep a console after the last form */
    bool replayable;  /* keep what comes from outside, to run again; an interactive session does */
} RsSessionOptions;

RsSession *rs_session_new(const RsSessionOptions *options);
RsSession *rs_session_ref(RsSession *session);
/* The last reference stops the program, whatever it is doing, and any command that it waits for. */
void rs_session_unref(RsSession *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsSession, rs_session_unref)

const RsSessionOptions *rs_session_options(RsSession *session);

/* Sources run in the order added, and all are added before the session first runs. These fail
 * only if the file cannot be read as text; errors in the program come as it runs. A text's `name`
 * is the path it is known by: it gives the language, and the folder for relative paths. */
bool rs_session_add_file(RsSession *session, const char *path, GError **error);
bool rs_session_add_text(RsSession *session, const char *name, const char *text, GError **error);

/* "joshua" or "clips", once there is a source. */
const char *rs_session_language(RsSession *session);

typedef enum {
    RS_SOURCE_ROLE_PROGRAM, /* added by the caller */
    RS_SOURCE_ROLE_LOADED,  /* read by the program itself */
    RS_SOURCE_ROLE_CONSOLE, /* one command, or other text with no file */
} RsSourceRole;

typedef struct {
    const char *name;
    const char *text; /* decoded, with "\n" line ends: what an RsPlace counts in */
    RsSourceRole role;
} RsSourceInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsSourceInfo, rs_info_unref)

/* `source` is from 1 to the status's n_sources; NULL otherwise. */
RsSourceInfo *rs_session_source(RsSession *session, uint32_t source);

/* Status */

typedef enum {
    RS_PHASE_PAUSED, /* at a gate, or inside a form that was paused */
    RS_PHASE_RUNNING,
    RS_PHASE_NEEDS_INPUT,      /* the program reads: call rs_session_answer() */
    RS_PHASE_NEEDS_PERMISSION, /* show rs_session_request(), then call rs_session_permit() */
    RS_PHASE_HISTORY_FULL,     /* at the budget: offer rs_session_stop_recording() */
    RS_PHASE_FINISHED,         /* no forms are left; an interactive console still works */
} RsPhase;

typedef struct {
    RsPhase phase;
    RsStep last_step;
    uint64_t firings;
    uint64_t history_bytes;
    bool recording;           /* false with no history, or after rs_session_stop_recording() */
    uint32_t network_version; /* changes whenever rs_session_network() would */
    uint32_t n_sources;
    uint32_t n_problems;
    RsPlace paused_in; /* the code that a pause stopped in the middle of; else its source is 0 */
    int exit_status;   /* 1 after an error, or what the program gave to (exit) */
} RsSessionStatus;

RsSessionStatus rs_session_status(RsSession *session);

typedef void (*RsSessionFunc)(RsSession *session, void *data);

/* Calls `changed` in the caller's thread-default main context, soon after the worker stops for
 * any reason. It is not called for each event: poll the status while it runs. NULL ends it. */
void rs_session_watch(RsSession *session, RsSessionFunc changed, void *data);
/* Blocks until the phase is not RUNNING. A negative timeout is for ever. */
RsPhase rs_session_wait(RsSession *session, int64_t timeout_ms);

/* Running. The phase is RUNNING when these return, unless there was nothing to do. */

/* The sizes of a step. Each stops at errors too. */
typedef enum {
    RS_GRAIN_UNIFICATION, /* each move inside a match or join, and each event */
    RS_GRAIN_NODE,        /* each event */
    RS_GRAIN_ASSERTION,   /* a fact is added, removed, or changes its truth value */
    RS_GRAIN_FIRING,
    RS_GRAIN_BREAKPOINT, /* "continue": to a breakpoint's hit, or else the end */
} RsGrain;

/* Runs the leading definitions, and stops before the first form that is not one. */
void rs_session_run_definitions(RsSession *session);
/* Passes `n` gates. */
void rs_session_run_gates(RsSession *session, uint64_t n);
/* Runs until the history gains a stop of this grain, and on to the next gate. */
void rs_session_run(RsSession *session, RsGrain grain);
/* Runs to the end, past breakpoints and errors. */
void rs_session_run_to_end(RsSession *session);
/* Stops at the next gate, or inside any loop. Running again goes on from there. */
void rs_session_pause(RsSession *session);
/* Abandons the current form, with an error, and stops at the next gate. Safe in a signal
 * handler. A session that is not interactive then finishes. */
void rs_session_interrupt(RsSession *session);
/* Goes on counting but not recording. The history so far stays explorable. */
void rs_session_stop_recording(RsSession *session);

/* Evaluates a console command at the end of the history, to its end or a breakpoint. The command
 * and its value join the output. Returns false, and does nothing, unless the worker is at a gate
 * or finished. */
bool rs_session_submit(RsSession *session, const char *command);

/* Gives a line, without its end, to the program's `read`. NULL is the end of input. */
void rs_session_answer(RsSession *session, const char *line);
/* What the program asks leave to do, as a sentence; NULL if nothing. Free with g_free(). */
char *rs_session_request(RsSession *session);
void rs_session_permit(RsSession *session, bool allowed);

/* Output */

typedef enum {
    RS_CHANNEL_OUTPUT,
    RS_CHANNEL_ERROR, /* diagnostics, and what the program writes to its error stream */
    RS_CHANNEL_INPUT, /* console commands and answers; only in an interactive session */
    RS_CHANNEL_VALUE, /* the value of a console command */
} RsChannel;

/* For a session that is not interactive. Both are called on the worker. With none, output is
 * dropped (but for the history) and input is at its end. */
typedef struct {
    void (*write)(RsChannel channel, const char *text, size_t length, void *data);
    char *(*read_line)(void *data); /* without its line end; NULL at the end of input */
    void *data;
} RsSessionStreams;

void rs_session_set_streams(RsSession *session, const RsSessionStreams *streams);

/* Errors and warnings */

typedef struct {
    bool warning;
    const char *message;
    const char *report; /* "file:line:column: message", the line and a caret */
    RsPlace place;
    RsStep step;
} RsProblemInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsProblemInfo, rs_info_unref)

/* `index` is below the status's n_problems; NULL otherwise. */
RsProblemInfo *rs_session_problem(RsSession *session, uint32_t index);
