#include "infer/fact-table.h"

#include "net/memory.h"
#include "term/huge-page.h"

void rs_fact_table_init(RsFactTable *table, size_t size)
{
    *table = (RsFactTable){g_new0(uint32_t, size), g_new(RsFact *, size), size - 1};
    rs_prepare_table(table->hashes, size * sizeof(uint32_t));
    rs_prepare_table(table->facts, size * sizeof(RsFact *));
}

void rs_fact_table_clear(RsFactTable *table)
{
    g_free(table->hashes);
    g_free(table->facts);
}

uint32_t rs_statement_hash(const RsStatement *statement)
{
    uint64_t hash = rs_key_mix(0, statement->relation->name);
    for (uint32_t i = 0; i < statement->n_fields; i++)
        hash = rs_key_mix(hash, statement->fields[i]);
    hash = rs_key_mix(hash, statement->tail == RS_NONE ? RS_NIL : statement->tail);
    return rs_key_finish(hash) | 1U << 31;
}

static bool says(const RsFact *fact, const RsStatement *statement)
{
    if (fact->relation != statement->relation || fact->n_fields != statement->n_fields ||
        fact->tail != (statement->tail == RS_NONE ? RS_NIL : statement->tail))
        return false;
    for (uint32_t i = 0; i < fact->n_fields; i++) {
        if (fact->fields[i] != statement->fields[i])
            return false;
    }
    return true;
}

RsFact *rs_fact_table_find(const RsFactTable *table, const RsStatement *statement, uint32_t hash)
{
    __builtin_prefetch(&table->facts[hash & table->mask], 1);
    for (size_t i = hash & table->mask; table->hashes[i] != 0; i = (i + 1) & table->mask) {
        if (table->hashes[i] == hash && says(table->facts[i], statement))
            return table->facts[i];
    }
    return NULL;
}

static void place(RsFactTable *table, RsFact *fact, uint32_t hash)
{
    size_t i = hash & table->mask;
    while (table->hashes[i] != 0)
        i = (i + 1) & table->mask;
    table->hashes[i] = hash;
    table->facts[i] = fact;
    table->count++;
}

void rs_fact_table_insert(RsFactTable *table, RsFact *fact)
{
    if (G_UNLIKELY(table->count > table->mask - table->mask / 4)) {
        RsFactTable old = *table;
        rs_fact_table_init(table, 2 * (old.mask + 1));
        for (size_t i = 0; i <= old.mask; i++) {
            if (old.hashes[i] != 0)
                place(table, old.facts[i], old.hashes[i]);
        }
        rs_fact_table_clear(&old);
    }
    place(table, fact, fact->hash);
}

/* Later entries move back into the gap, so the table needs no tombstones. */
void rs_fact_table_remove(RsFactTable *table, const RsFact *fact)
{
    size_t mask = table->mask;
    size_t gap = fact->hash & mask;
    while (table->hashes[gap] != fact->hash || table->facts[gap] != fact)
        gap = (gap + 1) & mask;
    for (size_t i = (gap + 1) & mask; table->hashes[i] != 0; i = (i + 1) & mask) {
        if (((i - table->hashes[i]) & mask) >= ((i - gap) & mask)) {
            table->hashes[gap] = table->hashes[i];
            table->facts[gap] = table->facts[i];
            gap = i;
        }
    }
    table->hashes[gap] = 0;
    table->count--;
}
