/* The fact base. A change is matched at once, unless matching is held or already under way, when it
 * waits for that to end. Nothing fires here: see infer/fire.h.
 *
 * False means that the machine is unwinding, after the change has been made. */
#pragma once

#include "infer/engine.h"

/* The live fact that says this, or a variant of it; else NULL. */
RsFact *rs_facts_find(const RsEngine *engine, const RsStatement *statement);

typedef enum {
    RS_ADDED_NEW,
    RS_ADDED_DUPLICATE,   /* `*fact` is the one that was there; its truth is unchanged */
    RS_ADDED_UNSUPPORTED, /* the firing has lost its logical support; `*fact` is NULL */
    RS_ADDED_FAILED,      /* `*fact` was added, and the machine is unwinding */
} RsAdded;

/* The fact's span is the machine's. With `allow_duplicate`, an equal fact does not count. */
RsAdded rs_facts_add(RsEngine *engine, const RsStatement *statement, RsTruth truth,
                     bool allow_duplicate, RsFact **fact);

/* Also removes the facts that depended logically on it. Does nothing to one that is not live. */
bool rs_facts_remove(RsEngine *engine, RsFact *fact);

/* Removes a live ground fact and adds it again with new fields, under the same number and address.
 * If it then equals another, it stays removed and `*result` is that other. */
RsAdded rs_facts_modify(RsEngine *engine, RsFact *fact, const RsValue *fields, bool allow_duplicate,
                        RsFact **result);

/* Its tokens under the old truth sleep; those under the new one wake, or are made. `reason` is a
 * CLAUSE event, or 0 for the present cause. */
bool rs_facts_set_truth(RsEngine *engine, RsFact *fact, RsTruth truth, RsStep reason);

/* For the engine: matches the changes that have been waiting. */
bool rs_facts_flush(RsEngine *engine);
/* The same after something that may have failed. Its unwinding is the one that goes on. */
bool rs_facts_flush_after(RsEngine *engine, bool succeeded);
