/* Runs a program again, once with dispatch and once with the full path forced. Neither run lays
 * blame, which would slow only the full path, and so widen the ratio. */
#include "inspect/profile/profile.h"
#include "inspect/session/worker.h"

#define POLL_MS 50
/* A short run gives the sampler only a look or two, so it is repeated until the network has had
 * this much time, or these limits are reached. */
#define ENOUGH_NS 20000000
#define MAX_RUNS 100
#define MAX_REPEATING_US 400000

/* With no history, a run can be stopped only at a gate: so it is the last that has been passed. */
static RsOrder order_to_repeat(RsSession *session)
{
    RS_SESSION_LOCK(session);
    if (!session->options.interactive)
        return (RsOrder){RS_ORDER_END};
    RsOrder position = rs_worker_position(session);
    return (RsOrder){RS_ORDER_RESUME,
                     .gates = position.gates - (position.inside && position.gates)};
}

static RsSession *run_again(RsSession *session, RsOrder order, bool force_full,
                            const int *cancelled)
{
    RsSessionOptions options = *rs_session_options(session);
    options.history = false;
    options.force_full = force_full;
    g_autoptr(RsSession) again = rs_session_rerun(session, &options);
    rs_profile_start_timing(again);
    rs_session_order(again, order);
    do {
        if (cancelled && g_atomic_int_get(cancelled))
            return NULL;
    } while (rs_session_wait(again, POLL_MS) == RS_PHASE_RUNNING);
    return g_steal_pointer(&again);
}

static RsProfileInfo *profile_again(RsSession *session, RsOrder order, bool force_full,
                                    const int *cancelled)
{
    g_autoptr(GArray) times = g_array_new(FALSE, TRUE, sizeof(uint64_t));
    gint64 deadline = g_get_monotonic_time() + MAX_REPEATING_US;
    for (unsigned runs = 1;; runs++) {
        g_autoptr(RsSession) again = run_again(session, order, force_full, cancelled);
        if (!again)
            return NULL;
        if (rs_profile_add_times(again, times) < ENOUGH_NS && runs < MAX_RUNS &&
            g_get_monotonic_time() < deadline)
            continue;
        for (unsigned id = 0; id < times->len; id++)
            g_array_index(times, uint64_t, id) /= runs;
        return rs_profile_with_times(again, times);
    }
}

void rs_session_compare(RsSession *session, RsProfileInfo **dispatched, RsProfileInfo **forced,
                        const int *cancelled)
{
    RsOrder order = order_to_repeat(session);
    *dispatched = profile_again(session, order, false, cancelled);
    *forced = *dispatched ? profile_again(session, order, true, cancelled) : NULL;
}
