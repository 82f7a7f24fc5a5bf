/* The agenda. An activation is a token at a rule node that has not fired yet. */
#pragma once

#include "infer/engine.h"

typedef enum {
    RS_STRATEGY_DEPTH,
    RS_STRATEGY_BREADTH,
    RS_STRATEGY_LEX,
    RS_STRATEGY_MEA,
    RS_STRATEGY_COMPLEXITY,
    RS_STRATEGY_SIMPLICITY,
    RS_STRATEGY_RANDOM,
} RsStrategy;

/* It lasts as long as the engine. */
struct RsModule {
    RsValue name;   /* a symbol */
    void *data;     /* the front end's */
    GArray *levels; /* private */
};

struct RsAgenda {
    RsStrategy strategy;     /* see rs_agenda_set_strategy() */
    bool evaluates_salience; /* a rule's salience code runs at each activation */
    uint64_t n_activations;  /* that there have ever been */
    size_t length;
    GPtrArray *modules; /* the first is MAIN */
    GPtrArray *focus;   /* its top last */
    /* Under the random strategy, gives an activation its number; the lowest fires first. */
    int64_t (*random)(void *data, RsHandle token);
    void *random_data;

    /* Private. */
    RsEngine *engine;
    RsHandle immediate;
    bool immediate_in_order;
    uint32_t settling;
    uint64_t serial;
    GHashTable *sorted;
};

RsAgenda *rs_agenda_new(RsEngine *engine);
void rs_agenda_free(RsAgenda *agenda);

RsModule *rs_agenda_add_module(RsAgenda *agenda, RsValue name);

static inline RsModule *rs_agenda_main(const RsAgenda *agenda)
{
    return g_ptr_array_index(agenda->modules, 0);
}

/* NULL if the stack is empty. */
static inline RsModule *rs_agenda_focus(const RsAgenda *agenda)
{
    return agenda->focus->len ? g_ptr_array_index(agenda->focus, agenda->focus->len - 1) : NULL;
}

/* Does nothing if the module is on top already. */
void rs_agenda_push_focus(RsAgenda *agenda, RsModule *module);
/* Takes the module's topmost entry off the stack, if it has one. */
void rs_agenda_remove_focus(RsAgenda *agenda, RsModule *module);

/* The ranked activation that would fire next, or 0. An empty stack gets MAIN, and modules with
 * nothing to fire are popped. */
RsHandle rs_agenda_next(RsAgenda *agenda);

typedef struct {
    const RsBranch *branch;
    RsHandle token;
    double salience;
} RsActivation;

/* A module's ranked activations in firing order, as RsActivation. */
GArray *rs_agenda_list(const RsAgenda *agenda, const RsModule *module);

void rs_agenda_set_strategy(RsAgenda *agenda, RsStrategy strategy);
/* Runs the salience code of a module's activations again. False when unwinding. */
bool rs_agenda_refresh_salience(RsAgenda *agenda, RsModule *module);
/* Activates the rule's matches that have fired already. False when unwinding. */
bool rs_agenda_refresh_rule(RsAgenda *agenda, const RsRule *rule);
/* Drops every activation, ranked or immediate, as if it had fired. */
void rs_agenda_drop_all(RsAgenda *agenda);

/* The ACTIVATION event of a token on the agenda, while there is a history. */
static inline RsStep rs_agenda_step(const RsAgenda *agenda, RsHandle token)
{
    return (RsStep)rs_token(&agenda->engine->network->pool, token)->serial;
}

/* Whether recorded activation `a` fires before `b`, if they are of one module. Immediate ones come
 * first. Any other has its salience in its event, or if it has a payload, a vector: the salience,
 * then the strategy's key. Higher comes first, and last of all the newer. */
bool rs_agenda_precedes(const RsHistory *history, RsStep a, RsStep b);
double rs_agenda_recorded_salience(const RsHistory *history, RsStep activation);

/* For the network and for infer/fire.c. */
void rs_agenda_activate(void *data, RsBranch *branch, RsHandle token);
void rs_agenda_deactivate(void *data, RsBranch *branch, RsHandle token);
/* Takes an activation off in order to fire it. */
void rs_agenda_take(RsAgenda *agenda, RsHandle token);
/* Moves the new immediate activations to a queue of their own, or gives 0 if there are none. */
RsHandle rs_agenda_open_batch(RsAgenda *agenda);
/* The first in such a queue, or 0. */
RsHandle rs_agenda_batch_first(const RsAgenda *agenda, RsHandle batch);
/* Drops what is left in it. */
void rs_agenda_close_batch(RsAgenda *agenda, RsHandle batch);
