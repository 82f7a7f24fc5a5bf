/* Finds the live fact that says a given thing. */
#pragma once

#include "net/fact.h"

/* Most look-ups are for a new fact, and read only the small array of hashes. */
typedef struct {
    uint32_t *hashes; /* 0 where there is no fact */
    RsFact **facts;
    size_t mask;
    size_t count;
} RsFactTable;

void rs_fact_table_init(RsFactTable *table, size_t size);
void rs_fact_table_clear(RsFactTable *table);

/* Never 0. */
uint32_t rs_statement_hash(const RsStatement *statement);

RsFact *rs_fact_table_find(const RsFactTable *table, const RsStatement *statement, uint32_t hash);
/* These two use the fact's own `hash`. */
void rs_fact_table_insert(RsFactTable *table, RsFact *fact);
void rs_fact_table_remove(RsFactTable *table, const RsFact *fact);
