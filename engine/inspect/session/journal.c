#include "inspect/session/journal.h"

#include <string.h>

static void clear_entry(void *entry)
{
    g_clear_pointer(&((RsJournalEntry *)entry)->bytes, g_bytes_unref);
}

void rs_journal_init(RsJournal *journal)
{
    *journal = (RsJournal){g_array_new(FALSE, FALSE, sizeof(RsJournalEntry))};
    g_array_set_clear_func(journal->entries, clear_entry);
}

void rs_journal_clear(RsJournal *journal)
{
    g_array_unref(journal->entries);
}

static size_t size_of(const RsJournalEntry *entry)
{
    return sizeof *entry + (entry->bytes ? g_bytes_get_size(entry->bytes) : 0);
}

void rs_journal_queue(RsJournal *journal, RsJournalEntry entry)
{
    g_array_append_val(journal->entries, entry);
    journal->size += size_of(&entry);
}

void rs_journal_drop_pending(RsJournal *journal)
{
    for (unsigned i = journal->next; i < journal->entries->len; i++)
        journal->size -= size_of(&g_array_index(journal->entries, RsJournalEntry, i));
    g_array_set_size(journal->entries, journal->next);
}

void rs_journal_record(RsJournal *journal, RsJournalEntry entry)
{
    rs_journal_drop_pending(journal);
    rs_journal_queue(journal, entry);
    journal->next++;
}

const RsJournalEntry *rs_journal_peek(const RsJournal *journal, RsJournalKind kind, uint64_t gate)
{
    if (journal->next == journal->entries->len)
        return NULL;
    const RsJournalEntry *entry = &g_array_index(journal->entries, RsJournalEntry, journal->next);
    return entry->kind == kind && entry->gate == gate ? entry : NULL;
}

const RsJournalEntry *rs_journal_take(RsJournal *journal, RsJournalKind kind, uint64_t gate)
{
    const RsJournalEntry *entry = rs_journal_peek(journal, kind, gate);
    journal->next += entry != NULL;
    return entry;
}

GBytes *rs_journal_bytes(const char *text)
{
    return text ? g_bytes_new(text, strlen(text)) : NULL;
}

char *rs_journal_text(const RsJournalEntry *entry)
{
    if (!entry->bytes)
        return NULL;
    gsize size = 0;
    const char *data = g_bytes_get_data(entry->bytes, &size);
    return size > 0 ? g_utf8_make_valid(data, (gssize)size) : g_strdup("");
}
