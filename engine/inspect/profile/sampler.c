#include "inspect/profile/sampler.h"

#include <time.h>

#define INTERVAL_US 100
#define IDLE_INTERVAL_US 2000

struct RsSampler {
    const RsNetwork *network;
    clockid_t clock;
    GThread *thread; /* NULL if there was no room for one */
    atomic_bool stop;
    GMutex mutex;
    /* By address: this thread does not hold the turn, so it must not read a node. */
    GHashTable *times;
};

static uint64_t read_clock(const RsSampler *sampler)
{
    struct timespec now = {0};
    clock_gettime(sampler->clock, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

static void charge(RsSampler *sampler, const RsNode *node, uint64_t nanoseconds)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sampler->mutex);
    uint64_t *time = g_hash_table_lookup(sampler->times, node);
    if (!time) {
        time = g_new0(uint64_t, 1);
        g_hash_table_insert(sampler->times, (gpointer)node, time);
    }
    *time += nanoseconds;
}

/* Each look stands for the processor time since the last, so a busy machine makes the figures
 * coarser but not larger. */
static gpointer sample(gpointer data)
{
    RsSampler *sampler = data;
    uint64_t before = read_clock(sampler);
    gulong interval = INTERVAL_US;
    while (!atomic_load(&sampler->stop)) {
        g_usleep(interval);
        const RsNode *node = atomic_load_explicit(&sampler->network->running, memory_order_relaxed);
        uint64_t now = read_clock(sampler);
        if (node && now > before)
            charge(sampler, node, now - before);
        interval = now > before ? INTERVAL_US : MIN(interval + INTERVAL_US, IDLE_INTERVAL_US);
        before = now;
    }
    return NULL;
}

RsSampler *rs_sampler_new(const RsSession *session)
{
    RsSampler *sampler = g_new0(RsSampler, 1);
    sampler->network = session->engine->network;
    sampler->times = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_mutex_init(&sampler->mutex);
    if (session->started && pthread_getcpuclockid(session->thread, &sampler->clock) == 0)
        sampler->thread = g_thread_try_new("sampler", sample, sampler, NULL);
    return sampler;
}

void rs_sampler_free(RsSampler *sampler)
{
    atomic_store(&sampler->stop, true);
    if (sampler->thread)
        g_thread_join(sampler->thread);
    g_hash_table_unref(sampler->times);
    g_mutex_clear(&sampler->mutex);
    g_free(sampler);
}

uint64_t rs_sampler_time(RsSampler *sampler, const RsNode *node)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sampler->mutex);
    const uint64_t *time = g_hash_table_lookup(sampler->times, node);
    return time ? *time : 0;
}
