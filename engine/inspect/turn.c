#include "inspect/turn.h"

void rs_turn_init(RsTurn *turn, RsMachine *machine)
{
    g_mutex_init(&turn->mutex);
    g_cond_init(&turn->passed);
    turn->machine = machine;
}

void rs_turn_clear(RsTurn *turn)
{
    g_mutex_clear(&turn->mutex);
    g_cond_clear(&turn->passed);
}

RsTurn *rs_turn_take(RsTurn *turn)
{
    g_mutex_lock(&turn->mutex);
    if (turn->holder != g_thread_self()) {
        unsigned ticket = turn->next_ticket++;
        turn->waiting++;
        while (ticket != turn->serving) {
            rs_machine_interrupt(turn->machine);
            g_cond_wait(&turn->passed, &turn->mutex);
        }
        /* A reader may have polled the machine, and so used up a later arrival's interrupt. */
        if (--turn->waiting > 0)
            rs_machine_interrupt(turn->machine);
        turn->holder = g_thread_self();
    }
    turn->depth++;
    g_mutex_unlock(&turn->mutex);
    return turn;
}

void rs_turn_give(RsTurn *turn)
{
    g_mutex_lock(&turn->mutex);
    if (--turn->depth == 0) {
        turn->holder = NULL;
        turn->serving++;
        g_cond_broadcast(&turn->passed);
    }
    g_mutex_unlock(&turn->mutex);
}
