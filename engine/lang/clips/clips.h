/* The state of the CLIPS front end, and how its parts report errors. */
#pragma once

#include "infer/engine.h"
#include "lang/language.h"

typedef struct RsClipsModule RsClipsModule;
typedef struct RsClipsLibrary RsClipsLibrary;
typedef struct RsClipsWatch RsClipsWatch;
typedef struct RsClipsBatch RsClipsBatch;

typedef enum {
    RS_CLIPS_SALIENCE_WHEN_DEFINED,
    RS_CLIPS_SALIENCE_WHEN_ACTIVATED,
    RS_CLIPS_SALIENCE_EVERY_CYCLE,
} RsClipsSalienceMode;

/* What the set-... and get-... commands turn on and off. */
typedef enum {
    RS_CLIPS_FACT_DUPLICATION,
    RS_CLIPS_RESET_GLOBALS,
    RS_CLIPS_STATIC_CHECKING,
    RS_CLIPS_DYNAMIC_CHECKING,
    RS_CLIPS_SEQUENCE_EXPANSION,
    RS_CLIPS_N_SETTINGS,
} RsClipsSetting;

typedef struct {
    RsEngine *engine;
    RsMachine *machine;
    RsHeap *heap;
    RsSources *sources;
    bool is_6_30;
    char *encoding;          /* of the files that the program loads, or NULL to detect it */
    RsValue nil;             /* the symbol */
    RsClipsLibrary *library; /* the state of the built-in functions */
    RsValue dummy_fact;      /* the default of a slot for fact addresses, once one is needed */

    GPtrArray *modules;    /* of RsClipsModule, oldest first; the first is MAIN */
    RsClipsModule *module; /* the current one */
    GPtrArray *owned;      /* every construct there has been, since old code may point at it */
    GPtrArray *owned_modules;
    GHashTable *builtins;  /* name -> RsBuiltin: the commands, and rows that a host adds */
    GHashTable *forms;     /* name -> RsClipsSpecialForm */
    GHashTable *variables; /* name -> RsGlobal: what `bind` has set at the top level */
    RsClipsWatch *watch;
    RsClipsBatch *batch; /* the innermost file that `batch` is running, or NULL */
    char *dribble_path;  /* where the machine's transcript goes, or NULL */

    bool settings[RS_CLIPS_N_SETTINGS];
    RsClipsSalienceMode salience_mode;
    bool wants_initial_fact; /* a pattern mentions it */
    bool running;
    bool resetting;
    bool halted;
    bool only_checks;      /* for check-syntax: constructs are compiled, and then dropped */
    bool failed_in_change; /* the error that is unwinding arose in making or matching a fact */
    bool main_is_redefined;
    bool has_started; /* the program has called reset or run */
    RsSpan first_command;
    bool has_commands; /* the program is more than constructs */
    uint32_t n_program_sources;
    uint32_t loading;      /* how many files are being loaded, one from another */
    uint32_t in_functions; /* how many deffunction calls are under way */
    GArray *draws;    /* by token: an activation's random number plus 1; NULL until they matter */
    uint64_t n_drawn; /* activations for which a random number has been drawn */
} RsClips;

static inline RsClips *rs_clips(const RsMachine *machine)
{
    return machine->front_end;
}

static inline const char *rs_clips_text(RsValue symbol_or_string)
{
    return rs_text(symbol_or_string)->text;
}

/* Writes to standard output. */
void rs_clips_printf(RsClips *clips, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* CLIPS 6.30 prints its run-time errors among the program's output, where 6.4 keeps them apart.
 * This writes such a line under 6.30 only. Call it beside rs_fail() or rs_clips_warn(). */
void rs_clips_echo(RsClips *clips, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Reports a fault, at the machine's span, after which the program goes on. */
void rs_clips_warn(RsClips *clips, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Warns that a command's argument names nothing, and gives the false value. */
RsValue rs_clips_not_found(RsClips *clips, const char *kind, const char *name);

/* If the machine is unwinding with an error, reports and ends it. False if it is still unwinding.
 */
bool rs_clips_recover(RsClips *clips);

/* Says, as CLIPS would on standard output, that a rule or a deffunction was cut short. */
void rs_clips_echo_halted(RsClips *clips, const char *kind, RsValue name, bool is_warning);

/* Fails, and echoes. `position` counts from 1; `expected` is like N_("integer or float"). */
RsValue rs_clips_wrong_type(RsMachine *machine, const char *function, size_t position,
                            const char *expected);

/* The next line of the file that `batch` is running, or else of the console. NULL at the end. */
char *rs_clips_read_line(RsClips *clips);

/* A deffunction or built-in by its symbol, as the current module sees it; else NULL. */
const RsFunction *rs_clips_find_function(RsClips *clips, RsValue name);
