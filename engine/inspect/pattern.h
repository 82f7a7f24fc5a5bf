/* Patterns that the user types, and the facts that fit them. */
#pragma once

#include "net/fact.h"

/* Whether a fact unifies with a stored pattern. If so, and `values` is not NULL, it gets the stored
 * value of each of the pattern's variables, and `open` the variables that those hold. */
bool rs_fact_fits(RsHeap *heap, RsUnifier *unifier, const RsFact *fact, RsValue pattern,
                  RsVariables variables, RsValue *values, RsVariables *open);
