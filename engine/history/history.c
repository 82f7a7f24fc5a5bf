#include "history/history.h"

#include "term/huge-page.h"

#include <time.h>

#define CHUNK_EVENTS ((size_t)1 << RS_HISTORY_CHUNK_BITS)
#define MAX_CHUNKS ((size_t)1 << (32 - RS_HISTORY_CHUNK_BITS))

/* Every chunk but the first is a huge page, so a short history stays small. */
G_STATIC_ASSERT(CHUNK_EVENTS * sizeof(RsEvent) == RS_HUGE_PAGE);

static gint64 nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (gint64)now.tv_sec * 1000000000 + now.tv_nsec;
}

static void mark_payloads(RsHeap *heap, void *data)
{
    const RsHistory *history = data;
    for (guint i = 0; i < history->payloads->len; i++)
        rs_heap_mark(heap, g_array_index(history->payloads, RsPayload, i).value);
}

RsHistory *rs_history_new(RsHeap *heap)
{
    RsHistory *history = g_new0(RsHistory, 1);
    history->heap = heap;
    history->chunks = g_new0(RsEvent *, MAX_CHUNKS);
    history->payloads = g_array_new(FALSE, FALSE, sizeof(RsPayload));
    history->ticks = g_array_new(FALSE, FALSE, sizeof(gint64));
    rs_history_tick(history);
    *rs_history_event(history, 0) = (RsEvent){RS_EVENT_NONE};
    rs_heap_add_roots(heap, mark_payloads, history);
    return history;
}

void rs_history_free(RsHistory *history)
{
    rs_heap_remove_roots(history->heap, mark_payloads, history);
    for (size_t i = 0; i <= history->length >> RS_HISTORY_CHUNK_BITS; i++)
        (i == 0 ? g_free : rs_huge_page_free)(history->chunks[i]);
    g_free(history->chunks);
    g_array_unref(history->payloads);
    g_array_unref(history->ticks);
    g_free(history);
}

size_t rs_history_size(const RsHistory *history)
{
    return history->length * sizeof(RsEvent) + history->payloads->len * sizeof(RsPayload) +
           history->ticks->len * sizeof(gint64);
}

void rs_history_tick(RsHistory *history)
{
    if (history->length % CHUNK_EVENTS == 0)
        history->chunks[history->length >> RS_HISTORY_CHUNK_BITS] =
            history->length == 0 ? g_new(RsEvent, CHUNK_EVENTS) : rs_huge_page_new();
    gint64 now = (history->idle_since ? history->idle_since : nanoseconds()) - history->idle;
    g_array_append_val(history->ticks, now);
}

RsPayload *rs_history_attach(RsHistory *history, RsValue value)
{
    RsPayload payload = {.step = history->length, .value = value};
    g_array_append_val(history->payloads, payload);
    return &g_array_index(history->payloads, RsPayload, history->payloads->len - 1);
}

static int compare_steps(const void *step, const void *payload)
{
    RsStep wanted = *(const RsStep *)step;
    RsStep found = ((const RsPayload *)payload)->step;
    return (wanted > found) - (wanted < found);
}

RsPayload *rs_history_payload(const RsHistory *history, RsStep step)
{
    if (history->payloads->len == 0)
        return NULL;
    return bsearch(&step, history->payloads->data, history->payloads->len, sizeof(RsPayload),
                   compare_steps);
}

RsValue rs_history_value(const RsHistory *history, RsStep step)
{
    const RsPayload *payload = rs_history_payload(history, step);
    return payload ? payload->value : RS_NONE;
}

void rs_history_pause_clock(RsHistory *history)
{
    if (history->idle_since == 0)
        history->idle_since = nanoseconds();
}

void rs_history_resume_clock(RsHistory *history)
{
    if (history->idle_since != 0)
        history->idle += nanoseconds() - history->idle_since;
    history->idle_since = 0;
}

double rs_history_duration(const RsHistory *history, RsStep step)
{
    const gint64 *ticks = (const gint64 *)(const void *)history->ticks->data;
    guint tick = step / RS_HISTORY_TICK;
    if (tick + 1 < history->ticks->len)
        return (double)(ticks[tick + 1] - ticks[tick]) / RS_HISTORY_TICK;

    /* The newest steps have no closing tick yet. */
    gint64 now = (history->idle_since ? history->idle_since : nanoseconds()) - history->idle;
    return (double)(now - ticks[tick]) / (history->length % RS_HISTORY_TICK + 1);
}
