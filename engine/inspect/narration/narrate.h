/* The sentences for steps inside the network. Each function appends to `out`. */
#pragma once

#include "inspect/describe.h"
#include "inspect/event.h"

/* A sentence has room for no more of a token than this. The inspector shows the rest. */
enum {
    RS_NARRATED_FACTS = 6,
    RS_NARRATED_BINDINGS = 8,
};

typedef struct {
    RsSession *session;
    RsStep step;
    const RsEvent *event;
    const RsNode *node; /* the event's, or NULL */
    const char *name;   /* that node's */
    GString *out;
    void *strings; /* an info that owns the pieces */
} RsNarrator;

/* Adds a sentence. */
void rs_say(RsNarrator *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

static inline const char *rs_piece(RsNarrator *self, char *text)
{
    return rs_info_take(self->strings, text);
}

/* A token as a noun: its fact if it has one, else the names of its facts. */
const char *rs_token_phrase(RsNarrator *self, RsStep token);

void rs_narrate_discrimination(RsNarrator *self);
void rs_narrate_match(RsNarrator *self);
void rs_narrate_arrival(RsNarrator *self);
void rs_narrate_join(RsNarrator *self);
void rs_narrate_block(RsNarrator *self);
void rs_narrate_unblock(RsNarrator *self);
void rs_narrate_pass(RsNarrator *self);
