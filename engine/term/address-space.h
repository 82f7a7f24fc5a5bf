/* Fitting under a cap on address space, such as `ulimit -v`. */
#pragma once

#include <stddef.h>

/* The bytes that the process may still map, or SIZE_MAX if it has no cap. Limits are shares of
 * this, so that an engine made beside another takes only what that one has left. */
size_t rs_address_space_left(void);
