/* The clauses that telling a maintained fact adds. These give false when unwinding. */
#pragma once

#include "lang/joshua/claims.h"

/* `justification` is NIL, :premise, :assumption or (name true-facts false-facts). */
bool rs_joshua_justify(RsJoshua *self, RsLiteral told, RsValue justification);
/* Stores the alternatives of a one-of, and the clause that says that one of them holds. */
bool rs_joshua_add_alternatives(RsJoshua *self, RsFact *one_of);
