/* The engine: a fact base and an agenda around one network. A front end drives it.
 *
 * A function that gives false or NULL leaves the machine unwinding, unless it says otherwise. */
#pragma once

#include "infer/fact-table.h"
#include "net/network.h"

typedef struct RsEngine RsEngine;
typedef struct RsAgenda RsAgenda;
typedef struct RsSupport RsSupport;

/* A rule's body that is running. */
typedef struct RsFiring {
    struct RsFiring *outer;
    const RsBranch *branch;
    RsFact *const *facts; /* as rs_branch_facts() gives them */
    uint32_t n_facts;
    RsHandle support; /* the token of its logical conditions, until that goes */
    bool unsupported; /* it may add no facts */
    RsStep step;
    RsHandle token; /* the activation, which may go once the body has begun */
} RsFiring;

/* For `watch`, indexes and the like. Any function may be NULL. None may change the engine. */
typedef struct {
    void (*fact_added)(void *data, RsFact *fact);   /* before it is matched */
    void (*fact_removed)(void *data, RsFact *fact); /* before its tokens go */
    void (*activated)(void *data, const RsBranch *branch, RsHandle token);
    void (*deactivated)(void *data, const RsBranch *branch, RsHandle token);
    void (*firing)(void *data, const RsFiring *firing); /* before the body */
    /* `module` went on or off the focus stack; `other` is, or is now, its top, or NULL. */
    void (*focus)(void *data, const RsModule *module, const RsModule *other, bool pushed);
} RsListener;

typedef struct {
    RsOccurs occurs;
    bool force_full;
    bool record; /* keep a history */
} RsEngineOptions;

typedef struct {
    const RsListener *listener;
    void *data;
} RsListening;

struct RsEngine {
    RsHeap *heap;
    RsMachine *machine;
    RsNetwork *network;
    RsAgenda *agenda;
    RsHistory *history; /* NULL when nothing is being recorded */
    RsHistory *past;    /* what has been recorded, even after recording stops; else NULL */

    RsFactList facts;     /* linked through `links` */
    GPtrArray *relations; /* all there have been */
    uint64_t next_number; /* of the next fact; a front end may set it while there are none */
    bool modifying;       /* a front end sets it around a modify that removes and adds */
    RsFiring *firing;     /* the innermost, or NULL */
    RsStep form;          /* the FORM event of the top-level form that is running */
    uint64_t n_firings;
    uint64_t gate_at; /* the gate before a firing is passed only once n_firings has reached this */

    /* Private. */
    RsFactTable table;
    uint64_t clock;
    uint32_t held;
    GPtrArray *pending;
    RsSupport *support;
    bool lost_support;
    RsListening listening[4];
    uint32_t n_listening;
};

/* Makes its own heap, unifier and machine. */
RsEngine *rs_engine_new(const RsEngineOptions *options);
void rs_engine_free(RsEngine *engine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsEngine, rs_engine_free)

/* For good: the run goes on with counters only. */
void rs_engine_stop_recording(RsEngine *engine);
/* Records that a top-level form begins. */
void rs_engine_begin_form(RsEngine *engine, RsSpan span);

static inline RsStep rs_engine_cause(const RsEngine *engine)
{
    return engine->firing ? engine->firing->step : engine->form;
}

/* At most four at a time. */
void rs_engine_listen(RsEngine *engine, const RsListener *listener, void *data);
void rs_engine_unlisten(RsEngine *engine, const RsListener *listener, void *data);

#define RS_ENGINE_NOTIFY(engine, event, ...)                                                    \
    for (uint32_t i_ = 0; G_UNLIKELY(i_ < (engine)->n_listening); i_++) {                       \
        if ((engine)->listening[i_].listener->event)                                            \
            (engine)->listening[i_].listener->event((engine)->listening[i_].data, __VA_ARGS__); \
    }

/* The name and slot names are kept alive. The caller may set `ground_only` and `data`. */
RsRelation *rs_engine_add_relation(RsEngine *engine, RsValue name, RsShape shape,
                                   RsValue slot_names);

/* Takes the rule, and matches it against the facts there are. Nothing fires. A rule that broke a
 * limit has been freed, and one whose test failed with an error has not: `*added` tells which.
 * `replaced`, unless NULL, is removed afterwards; where its trigger was the same, matches that have
 * fired do not fire again. */
bool rs_engine_add_rule(RsEngine *engine, RsRule *rule, RsRule *replaced, bool *added);
/* Gives an id to a rule with no nodes, such as a backward one, and takes it. */
void rs_engine_register_rule(RsEngine *engine, RsRule *rule);
bool rs_engine_remove_rule(RsEngine *engine, RsRule *rule);

/* Removes every fact and token. Then rs_engine_start() activates the rules that need no fact. A new
 * engine has been started. */
bool rs_engine_empty(RsEngine *engine);
bool rs_engine_start(RsEngine *engine);

/* Between these, which nest, changes to facts are not matched. */
void rs_engine_hold(RsEngine *engine);
bool rs_engine_release(RsEngine *engine);
