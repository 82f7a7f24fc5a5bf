/* Everything that came into a run from outside, in order. With the sources and options it fixes the
 * run, so a new session that takes its answers from here repeats the run and none of its effects.
 */
#pragma once

#include <retescope/debug/types.h>

typedef enum {
    RS_JOURNAL_ANSWER,    /* a line of input; no bytes for the end of input */
    RS_JOURNAL_CLOCK,     /* `seconds` */
    RS_JOURNAL_EFFECT,    /* what a file operation or command gave */
    RS_JOURNAL_FAILURE,   /* the message of one that failed */
    RS_JOURNAL_REFUSAL,   /* the message of one that was not allowed, or was an error */
    RS_JOURNAL_COMMAND,   /* typed at the console */
    RS_JOURNAL_ABANDONED, /* the user gave up a form while it waited at a gate */
    RS_JOURNAL_INTERRUPT, /* or between gates, `events` after the last one */
} RsJournalKind;

typedef struct {
    RsJournalKind kind;
    uint32_t events;
    uint64_t gate; /* how many had been passed */
    double seconds;
    GBytes *bytes;
} RsJournalEntry;

typedef struct {
    GArray *entries;
    unsigned next; /* those from here on are yet to be replayed */
    size_t size;   /* in bytes */
} RsJournal;

void rs_journal_init(RsJournal *journal);
void rs_journal_clear(RsJournal *journal);

/* Adds an entry to be replayed, and takes its bytes. */
void rs_journal_queue(RsJournal *journal, RsJournalEntry entry);
/* Adds what has just happened, in place of any entries yet to be replayed. Takes its bytes. */
void rs_journal_record(RsJournal *journal, RsJournalEntry entry);
void rs_journal_drop_pending(RsJournal *journal);

/* The next entry to replay, if it has this kind and gate; else NULL. */
const RsJournalEntry *rs_journal_peek(const RsJournal *journal, RsJournalKind kind, uint64_t gate);
const RsJournalEntry *rs_journal_take(RsJournal *journal, RsJournalKind kind, uint64_t gate);

GBytes *rs_journal_bytes(const char *text);
/* The entry's bytes as new, valid UTF-8; NULL if it has none. */
char *rs_journal_text(const RsJournalEntry *entry);
