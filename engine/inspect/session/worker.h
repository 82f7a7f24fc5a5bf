/* The session's own thread: it runs the program, and is the engine's host. */
#pragma once

#include "inspect/session/session.h"

#define RS_CONSOLE_NAME "console"

/* Both are called with the turn held. False if there is no room for a thread. */
bool rs_worker_start(RsSession *session);
void rs_worker_stop_recording(RsSession *session);

/* A RESUME order for the place that the run has reached. */
RsOrder rs_worker_position(const RsSession *session);

/* The rest is for the worker's thread. The gate and the poll of the host: */
bool rs_worker_gate(void *data, RsGate gate, RsSpan span);
bool rs_worker_poll(void *data);
/* Stops between two gates until told to go on. False if the form is to be abandoned. */
bool rs_worker_pause(RsSession *session);
/* Waits in a phase until the user replies. False if the form is to be abandoned. */
bool rs_worker_ask(RsSession *session, RsPhase phase);

/* host.c */
RsHost rs_host_of(RsSession *session);
void rs_host_write(RsSession *session, RsChannel channel, const char *text, size_t length);
void rs_host_report(RsSession *session, RsSpan span, const char *message, bool warning);
void rs_host_remember(RsSession *session, RsJournalEntry entry);
