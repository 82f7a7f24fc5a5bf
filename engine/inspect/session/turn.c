#include "inspect/session/turn.h"

void rs_turn_init(RsTurn *turn, RsMachine *machine)
{
    pthread_mutex_init(&turn->mutex, NULL);
    pthread_cond_init(&turn->passed, NULL);
    turn->machine = machine;
}

void rs_turn_clear(RsTurn *turn)
{
    pthread_mutex_destroy(&turn->mutex);
    pthread_cond_destroy(&turn->passed);
}

RsTurn *rs_turn_take(RsTurn *turn)
{
    pthread_mutex_lock(&turn->mutex);
    if (turn->holder != g_thread_self()) {
        unsigned ticket = turn->next_ticket++;
        turn->waiting++;
        while (ticket != turn->serving) {
            rs_machine_interrupt(turn->machine);
            pthread_cond_wait(&turn->passed, &turn->mutex);
        }
        /* A reader may have polled the machine, and so used up a later arrival's interrupt. */
        if (--turn->waiting > 0)
            rs_machine_interrupt(turn->machine);
        turn->holder = g_thread_self();
    }
    turn->depth++;
    pthread_mutex_unlock(&turn->mutex);
    return turn;
}

void rs_turn_give(RsTurn *turn)
{
    pthread_mutex_lock(&turn->mutex);
    if (--turn->depth == 0) {
        turn->holder = NULL;
        turn->serving++;
        pthread_cond_broadcast(&turn->passed);
    }
    pthread_mutex_unlock(&turn->mutex);
}
