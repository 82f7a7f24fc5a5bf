/* Watching the unifier work. The debugger and the workbench get their fine steps from here. */
#pragma once

#include "term/unify.h"

typedef enum {
    RS_FINE_FRAME,        /* `count` fresh cells begin at `cell` */
    RS_FINE_MARK,         /* the trail's level, `count`, is noted */
    RS_FINE_BEGIN,        /* `left` and `right` are to be unified */
    RS_FINE_CHEAP,        /* they need no stack and no table */
    RS_FINE_TAKE,         /* they come off the work stack */
    RS_FINE_DEREFERENCE,  /* the chain from the bound `cell` leads to `left` */
    RS_FINE_COMPARE,      /* they are one atom, one variable or one stored term */
    RS_FINE_DESCEND,      /* they have one shape, and their parts are now on the work stack */
    RS_FINE_REMEMBER,     /* they go into the table of visited pairs */
    RS_FINE_VISITED,      /* they are in that table already */
    RS_FINE_OCCURS_CHECK, /* `ok` if `cell` does not occur in `left` */
    RS_FINE_BIND,         /* `cell` now points at `left` */
    RS_FINE_TRAIL_PUSH,   /* `cell` is on the trail */
    RS_FINE_CLASH,        /* they cannot be made equal */
    RS_FINE_CYCLE_CHECK,  /* the deferred check: `ok`, or else the value of `cell` is infinite */
    RS_FINE_SUSPEND,      /* `constraint` waits on `cell` */
    RS_FINE_WAKE,         /* a change to `cell` wakes `constraint` */
    RS_FINE_NARROW,       /* the range of `cell` is now `constraint` */
    RS_FINE_SETTLE,       /* `constraint` is decided: `ok` if it holds */
    RS_FINE_END,          /* the unification is over: `ok` if it succeeded */
    RS_FINE_UNWIND,   /* the newest trail entry, for `cell`, is undone: `ok` if it was a binding */
    RS_FINE_COPY_OUT, /* `left` was copied as stored `right`, whose variables have `names` */
} RsFineKind;

/* A pair that waits on the work stack. */
typedef struct {
    RsBound left;
    RsBound right;
    uint32_t depth; /* of its position */
    uint32_t index; /* the last of its position */
} RsWork;

/* Undoing an entry leaves its cell unbound, with the constraints that it had before. */
typedef struct {
    RsCell *cell;
    RsValue constraints;
} RsTrailEntry;

/* Valid only during the call. */
typedef struct {
    RsFineKind kind;
    RsBound left;
    RsBound right;
    RsCell *cell;
    RsValue constraint;
    RsValue names;
    size_t count;
    bool ok;
    RsPosition position; /* of the current pair, the same in both terms */
    const RsWork *work;  /* the work stack, with its top last */
    size_t n_work;
    const RsTrailEntry *trail;
    size_t n_trail;
} RsFineEvent;

/* It may read and print terms, but must not use the unifier. */
typedef void (*RsObserver)(const RsFineEvent *event, void *data);

/* A NULL observer ends the watching. */
void rs_unifier_observe(RsUnifier *unifier, RsObserver observer, void *data);
