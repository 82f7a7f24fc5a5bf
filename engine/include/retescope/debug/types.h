/* What every debugging header shares. These headers serve the window and the command line; they
 * are not installed, and may change in any release.
 *
 * One ownership rule: a function that returns a pointer to an Rs...Info gives the caller a
 * reference to an immutable copy, strings and arrays included, which outlives its session and may
 * cross threads. Text is plain UTF-8, never markup, and never NULL unless its comment says so. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct RsSession RsSession;

void *rs_info_ref(void *info);
/* Takes NULL. */
void rs_info_unref(void *info);

/* Events are numbered from 1. "At step N" means just after event N, so step 0 is the empty start.
 * A fact, token, activation or goal is named by the step that made it; 0 then means none. */
typedef uint32_t RsStep;

/* Nodes and rules are numbered from 1, and numbers are never reused; 0 means none. */
typedef uint32_t RsNodeId;
typedef uint32_t RsRuleId;

typedef struct {
    RsStep step;
    uint32_t move; /* from 1 inside the step's unification; 0 for the step as a whole */
} RsCursor;

/* A stretch of the user's text. */
typedef struct {
    uint32_t source; /* from 1; 0 is nowhere */
    uint32_t start;  /* in bytes of the source's text */
    uint32_t end;
    uint32_t line;   /* of the start, from 1 */
    uint32_t column; /* in characters, from 1 */
} RsPlace;

/* Which of a node's two programs ran. */
typedef enum {
    RS_DISPATCH_NONE,
    RS_DISPATCH_SEMI,
    RS_DISPATCH_FULL,
} RsDispatch;

typedef struct {
    const char *variable; /* as the user writes it: "?socket" */
    const char *value;
    bool open; /* the value is, or holds, an unbound variable */
} RsBindingInfo;
