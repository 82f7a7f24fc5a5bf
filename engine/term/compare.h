/* Questions about loose or stored terms, as their variables are now bound. All of them finish
 * quickly on cyclic and heavily shared terms, and none recurses. */
#pragma once

#include "term/position.h"

/* The same structure, atoms and unbound variables. */
bool rs_equal(RsValue left, RsValue right);
/* Equal terms get equal hashes, whether loose or stored. */
uint32_t rs_equal_hash(RsValue value);
/* Equal but for a one-to-one renaming of unbound variables. */
bool rs_variant(RsValue left, RsValue right);

/* Whether a term has no unbound variable at any depth. */
bool rs_is_ground(RsBound term);
bool rs_occurs(const RsCell *cell, RsBound term);

/* Returns true to end the search. */
typedef bool (*RsCellFunc)(RsCell *cell, void *data);

/* Offers each cell in a term, bound or not, from the left and at least once. */
bool rs_find_cell(RsBound term, RsCellFunc wanted, void *data);
