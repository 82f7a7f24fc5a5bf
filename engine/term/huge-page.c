#include "term/huge-page.h"

#include <glib.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

#define MIN_PAGES_AT_ONCE 8

/* malloc would keep the whole of the padded range, which counts under a cap on address space. */
void *rs_map_aligned(size_t size, size_t offset, int flags)
{
    char *range = mmap(NULL, size + RS_HUGE_PAGE, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0);
    if (range == MAP_FAILED)
        return NULL;
    size_t before = -((uintptr_t)range + offset) % RS_HUGE_PAGE;
    if (before != 0)
        munmap(range, before);
    munmap(range + before + size, RS_HUGE_PAGE - before);
    return range + before;
}

void *rs_huge_page_new(void)
{
    void *page = rs_map_aligned(RS_HUGE_PAGE, 0, 0);
    if (page == NULL)
        g_error("the system has no memory left");
    madvise(page, RS_HUGE_PAGE, MADV_HUGEPAGE);
    return page;
}

void rs_huge_page_free(void *page)
{
    munmap(page, RS_HUGE_PAGE);
}

void rs_prepare_table(void *memory, size_t size)
{
    size_t before = -(uintptr_t)memory % RS_HUGE_PAGE;
    if (size >= before + RS_HUGE_PAGE)
        madvise((char *)memory + before, (size - before) / RS_HUGE_PAGE * RS_HUGE_PAGE,
                MADV_HUGEPAGE);
    size_t page = (size_t)getpagesize();
    before = -(uintptr_t)memory % page;
    if (size >= before + MIN_PAGES_AT_ONCE * page)
        madvise((char *)memory + before, size - before, MADV_POPULATE_WRITE);
}
