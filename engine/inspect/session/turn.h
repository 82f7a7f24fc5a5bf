/* The lock on an engine and its history. It is first come, first served, so that a busy worker
 * and its readers cannot starve each other, and a thread may take it again while it holds it.
 * Its parts are POSIX's and not GLib's, because ThreadSanitizer cannot see into GLib's locks. */
#pragma once

#include "eval/machine.h"

#include <pthread.h>

typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t passed;
    unsigned next_ticket;
    unsigned serving;
    GThread *holder;
    unsigned depth;
    atomic_uint waiting;
    RsMachine *machine; /* interrupted, so that running code soon offers its turn */
} RsTurn;

void rs_turn_init(RsTurn *turn, RsMachine *machine);
void rs_turn_clear(RsTurn *turn);

RsTurn *rs_turn_take(RsTurn *turn);
void rs_turn_give(RsTurn *turn);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsTurn, rs_turn_give)

/* Lets those who wait go first, unless an outer caller on this thread holds the turn too. */
static inline void rs_turn_offer(RsTurn *turn)
{
    if (atomic_load_explicit(&turn->waiting, memory_order_relaxed) > 0) {
        rs_turn_give(turn);
        rs_turn_take(turn);
    }
}
