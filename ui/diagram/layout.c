#include "diagram/layout.h"

#include "diagram/layout-child.h"

#include <glib/gi18n.h>

#define CACHED_LAYOUTS 128

struct RsLayout {
    RsLayoutOptions options;
    GArray *nodes; /* RsLayoutNode */
    GArray *edges; /* RsLayoutEdge */
    GBytes *answer;
};

typedef struct {
    char *digest; /* of the request */
    GBytes *answer;
} CacheEntry;

G_LOCK_DEFINE_STATIC(cache);
static GQueue cache = G_QUEUE_INIT; /* most recently used first */

static GBytes *cache_find(const char *digest)
{
    GBytes *answer = NULL;
    G_LOCK(cache);
    for (GList *link = cache.head; link != NULL && answer == NULL; link = link->next) {
        const CacheEntry *entry = link->data;
        if (g_str_equal(entry->digest, digest)) {
            answer = g_bytes_ref(entry->answer);
            g_queue_unlink(&cache, link);
            g_queue_push_head_link(&cache, link);
        }
    }
    G_UNLOCK(cache);
    return answer;
}

static void cache_add(const char *digest, GBytes *answer)
{
    CacheEntry *entry = g_new(CacheEntry, 1);
    *entry = (CacheEntry){g_strdup(digest), g_bytes_ref(answer)};
    G_LOCK(cache);
    g_queue_push_head(&cache, entry);
    CacheEntry *oldest = cache.length > CACHED_LAYOUTS ? g_queue_pop_tail(&cache) : NULL;
    G_UNLOCK(cache);
    if (oldest != NULL) {
        g_free(oldest->digest);
        g_bytes_unref(oldest->answer);
        g_free(oldest);
    }
}

RsLayout *rs_layout_new(const RsLayoutOptions *options)
{
    RsLayout *layout = g_new0(RsLayout, 1);
    layout->options = *options;
    layout->nodes = g_array_new(FALSE, TRUE, sizeof(RsLayoutNode));
    layout->edges = g_array_new(FALSE, TRUE, sizeof(RsLayoutEdge));
    return layout;
}

void rs_layout_free(RsLayout *layout)
{
    if (layout == NULL)
        return;
    g_array_unref(layout->nodes);
    g_array_unref(layout->edges);
    g_bytes_unref(layout->answer);
    g_free(layout);
}

guint rs_layout_add_node(RsLayout *layout, RsLayoutNode node)
{
    /* Field by field into cleared memory, so that padding does not change the request's digest. */
    guint index = layout->nodes->len;
    g_array_set_size(layout->nodes, index + 1);
    RsLayoutNode *added = &g_array_index(layout->nodes, RsLayoutNode, index);
    added->width = node.width;
    added->height = node.height;
    added->rank = node.rank;
    return index;
}

guint rs_layout_add_edge(RsLayout *layout, RsLayoutEdge edge)
{
    g_assert(edge.from < layout->nodes->len && edge.to < layout->nodes->len);
    g_array_append_val(layout->edges, edge);
    return layout->edges->len - 1;
}

static GBytes *write_request(const RsLayout *layout)
{
    RsLayoutRequest head = {layout->options, layout->nodes->len, layout->edges->len};
    GByteArray *request = g_byte_array_new();
    g_byte_array_append(request, (const guint8 *)&head, sizeof head);
    g_byte_array_append(request, (guint8 *)layout->nodes->data,
                        head.n_nodes * sizeof(RsLayoutNode));
    g_byte_array_append(request, (guint8 *)layout->edges->data,
                        head.n_edges * sizeof(RsLayoutEdge));
    return g_byte_array_free_to_bytes(request);
}

/* The child reads all of the request before it answers, so the two can be done in turn.
 *
 * Not g_subprocess_communicate(): in GLib 2.74, given a cancellable, it can lock a main context
 * that another thread has just freed, and never return. */
static GBytes *converse(GSubprocess *child, GBytes *request, GCancellable *cancellable,
                        GError **error)
{
    g_autoptr(GOutputStream) answer = g_memory_output_stream_new_resizable();
    if (!g_output_stream_write_all(g_subprocess_get_stdin_pipe(child),
                                   g_bytes_get_data(request, NULL), g_bytes_get_size(request), NULL,
                                   cancellable, error) ||
        g_output_stream_splice(answer, g_subprocess_get_stdout_pipe(child),
                               G_OUTPUT_STREAM_SPLICE_CLOSE_TARGET, cancellable, error) < 0)
        return NULL;
    return g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(answer));
}

static GBytes *ask_child(GBytes *request, GCancellable *cancellable, GError **error)
{
    g_autoptr(GSubprocess) child = rs_layout_child_spawn(error);
    if (child == NULL)
        return NULL;
    g_autoptr(GBytes) answer = converse(child, request, cancellable, error);
    if (answer == NULL)
        g_subprocess_force_exit(child);
    g_subprocess_wait(child, NULL, NULL);
    if (answer != NULL && !g_subprocess_get_successful(child)) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                            _("Graphviz could not lay out the diagram"));
        return NULL;
    }
    return g_steal_pointer(&answer);
}

gboolean rs_layout_run(RsLayout *layout, GCancellable *cancellable, GError **error)
{
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return FALSE;
    g_autoptr(GBytes) request = write_request(layout);
    g_autofree char *digest = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, request);
    g_bytes_unref(layout->answer);
    layout->answer = cache_find(digest);
    if (layout->answer == NULL) {
        layout->answer = ask_child(request, cancellable, error);
        if (layout->answer != NULL)
            cache_add(digest, layout->answer);
    }
    return layout->answer != NULL;
}

static void run_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    g_autoptr(RsLayout) layout = data;
    GError *error = NULL;
    if (rs_layout_run(layout, cancellable, &error))
        g_task_return_pointer(task, g_steal_pointer(&layout), (GDestroyNotify)rs_layout_free);
    else
        g_task_return_error(task, error);
}

void rs_layout_run_async(RsLayout *layout, GCancellable *cancellable, GAsyncReadyCallback callback,
                         gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, user_data);
    g_task_set_task_data(task, layout, NULL);
    g_task_run_in_thread(task, run_in_thread);
}

RsLayout *rs_layout_run_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

static const RsBox *answer_boxes(const RsLayout *layout)
{
    g_assert(layout->answer != NULL);
    return g_bytes_get_data(layout->answer, NULL);
}

RsBox rs_layout_bounds(const RsLayout *layout)
{
    return answer_boxes(layout)[0];
}

RsBox rs_layout_node_box(const RsLayout *layout, guint node)
{
    g_assert(node < layout->nodes->len);
    return answer_boxes(layout)[1 + node];
}

const RsPoint *rs_layout_edge_curve(const RsLayout *layout, guint edge, guint *n_points)
{
    g_assert(edge < layout->edges->len);
    const RsLayoutCurve *curves = (const void *)(answer_boxes(layout) + 1 + layout->nodes->len);
    const RsPoint *points = (const void *)(curves + layout->edges->len);
    *n_points = curves[edge].n_points;
    return points + curves[edge].first_point;
}
