/* How many random cases a property test tries. */
#pragma once

#include <glib.h>

static inline guint32 n_seeds(guint32 quick)
{
    return g_test_slow() ? quick * 50 : quick;
}
