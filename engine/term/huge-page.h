/* Memory for things that grow large, where page faults would be much of the cost. */
#pragma once

#include <stddef.h>

#define RS_HUGE_PAGE ((size_t)2 << 20)

/* Maps `size` bytes so that a huge page can begin `offset` bytes in, or returns NULL. `flags` are
 * added to mmap's. */
void *rs_map_aligned(size_t size, size_t offset, int flags);

/* RS_HUGE_PAGE bytes, aligned so that the system can map them as one page. */
void *rs_huge_page_new(void);
void rs_huge_page_free(void *page);

/* For a table that is filled at random: asks for huge pages where they fit inside it, and for all
 * its pages in one call. */
void rs_prepare_table(void *memory, size_t size);
