#include "timing.h"

#include <time.h>

static double milliseconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static int by_size(gconstpointer a, gconstpointer b)
{
    double one = *(const double *)a, other = *(const double *)b;
    return (one > other) - (one < other);
}

void rs_ui_time(RsUi *ui, const char *title, guint n, void (*change)(RsUi *ui, guint index))
{
    g_autofree double *thread = g_new(double, n), *clock = g_new(double, n);
    for (guint i = 0; i < n; i++) {
        thread[i] = -milliseconds(CLOCK_THREAD_CPUTIME_ID);
        clock[i] = -milliseconds(CLOCK_MONOTONIC);
        change(ui, i);
        rs_ui_settle(ui);
        thread[i] += milliseconds(CLOCK_THREAD_CPUTIME_ID);
        clock[i] += milliseconds(CLOCK_MONOTONIC);
    }
    qsort(thread, n, sizeof(double), by_size);
    qsort(clock, n, sizeof(double), by_size);
    g_print("%-40s main thread: median %5.1f ms, 95th percentile %5.1f ms; clock: median %.0f ms\n",
            title, thread[n / 2], thread[n * 95 / 100], clock[n / 2]);
}
