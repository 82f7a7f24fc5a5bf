/* Finds the stored facts that a query may unify with. An argument place gets a hash index the first
 * time a query has a ground value there, so a program that never asks pays nothing. */
#pragma once

#include "infer/logic/predicate.h"

/* Appends, oldest first, the live facts of this truth that could unify with a predication. The
 * predicate is NULL if the predication's name is a variable. */
void rs_index_candidates(RsEngine *engine, RsPredicate *predicate, RsBound predication,
                         RsTruth truth, GPtrArray *facts);
/* `frame` has the cells for the fact's variables. */
bool rs_unify_fact(RsMachine *machine, RsBound predication, const RsFact *fact, RsCell *frame);

/* Keeps the indexes up to date. */
extern const RsListener rs_index_listener;

void rs_indexes_drop(RsPredicate *predicate);
void rs_indexes_mark(const RsPredicate *predicate, RsHeap *heap);
