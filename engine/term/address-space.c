#include "term/address-space.h"

#include <glib.h>
#include <stdint.h>
#include <sys/resource.h>
#include <unistd.h>

/* For the arena that malloc maps for a new thread. */
#define RESERVED ((size_t)128 << 20)

size_t rs_address_space_left(void)
{
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) != 0 || cap.rlim_cur == RLIM_INFINITY)
        return SIZE_MAX;
    g_autofree char *pages = NULL;
    if (!g_file_get_contents("/proc/self/statm", &pages, NULL, NULL))
        return cap.rlim_cur;
    size_t mapped = g_ascii_strtoull(pages, NULL, 10) * (size_t)getpagesize();
    return cap.rlim_cur - MIN(mapped + RESERVED, cap.rlim_cur);
}
