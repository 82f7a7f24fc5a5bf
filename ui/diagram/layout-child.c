/* The only file that calls Graphviz. It runs in a process of its own, because dot cannot be
 * cancelled, is not thread-safe, changes the locale and may call exit(). */
#include "diagram/layout-child.h"

#include <gvc.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <unistd.h>

#define CHILD_VARIABLE "RETESCOPE_LAYOUT_CHILD"
/* From here on, fewer passes to untangle edges make dot several times faster. */
#define MANY_NODES 400

/* Graphviz 2.42 never writes to its string arguments, but does not declare them const. */
static void declare(Agraph_t *graph, int kind, const char *name, const char *value)
{
    agattr(graph, kind, (char *)name, (char *)value);
}

static void set_text(void *object, const char *name, const char *value)
{
    agsafeset(object, (char *)name, (char *)value, (char *)"");
}

static void set_number(void *object, const char *name, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    set_text(object, name, g_ascii_dtostr(text, sizeof text, value));
}

static Agraph_t *open_graph(const RsLayoutRequest *request)
{
    Agraph_t *graph = agopen((char *)"layout", Agdirected, NULL);
    set_text(graph, "rankdir", request->options.sideways ? "LR" : "TB");
    set_number(graph, "nodesep", request->options.node_gap / POINTS_PER_INCH);
    set_number(graph, "ranksep", request->options.rank_gap / POINTS_PER_INCH);
    if (request->options.ordered)
        set_text(graph, "ordering", "out");
    if (request->n_nodes >= MANY_NODES)
        set_number(graph, "mclimit", 0.1);
    declare(graph, AGNODE, "shape", "box");
    declare(graph, AGNODE, "fixedsize", "true");
    declare(graph, AGNODE, "label", "");
    declare(graph, AGEDGE, "arrowhead", "none");
    return graph;
}

static Agnode_t *add_node(Agraph_t *graph, guint index, const RsLayoutNode *wanted)
{
    char name[32];
    g_snprintf(name, sizeof name, "n%u", index);
    Agnode_t *node = agnode(graph, name, TRUE);
    set_number(node, "width", wanted->width / POINTS_PER_INCH);
    set_number(node, "height", wanted->height / POINTS_PER_INCH);
    if (wanted->rank != 0) {
        g_snprintf(name, sizeof name, "rank%u", wanted->rank);
        Agraph_t *rank = agsubg(graph, name, TRUE);
        set_text(rank, "rank", "same");
        agsubnode(rank, node, TRUE);
    }
    return node;
}

static Agedge_t *add_edge(Agraph_t *graph, Agnode_t **nodes, const RsLayoutEdge *wanted)
{
    Agedge_t *edge = agedge(graph, nodes[wanted->from], nodes[wanted->to], NULL, TRUE);
    set_number(edge, "weight", MAX(wanted->weight, 1));
    return edge;
}

static RsPoint from_graphviz(Agraph_t *graph, pointf where)
{
    return (RsPoint){where.x - GD_bb(graph).LL.x, GD_bb(graph).UR.y - where.y};
}

static RsLayoutCurve append_curve(GArray *points, Agraph_t *graph, Agedge_t *edge)
{
    RsLayoutCurve curve = {.first_point = points->len};
    /* dot now and then gives up on routing an edge, which is then drawn straight. */
    pointf tail = ND_coord(agtail(edge));
    pointf head = ND_coord(aghead(edge));
    pointf straight[] = {tail, tail, head, head};
    gboolean routed = ED_spl(edge) != NULL && ED_spl(edge)->size > 0;
    const pointf *list = routed ? ED_spl(edge)->list[0].list : straight;
    curve.n_points = routed ? (guint)ED_spl(edge)->list[0].size : G_N_ELEMENTS(straight);
    for (guint i = 0; i < curve.n_points; i++) {
        RsPoint where = from_graphviz(graph, list[i]);
        g_array_append_val(points, where);
    }
    return curve;
}

static gboolean receive(void *items, size_t size, size_t count)
{
    return count == 0 || fread(items, size, count, stdin) == count;
}

static gboolean answer_request(void)
{
    RsLayoutRequest request;
    if (!receive(&request, sizeof request, 1))
        return FALSE;
    g_autofree RsLayoutNode *sizes = g_new(RsLayoutNode, request.n_nodes);
    g_autofree RsLayoutEdge *links = g_new(RsLayoutEdge, request.n_edges);
    if (!receive(sizes, sizeof *sizes, request.n_nodes) ||
        !receive(links, sizeof *links, request.n_edges))
        return FALSE;

    GVC_t *context = gvContext();
    Agraph_t *graph = open_graph(&request);
    g_autofree Agnode_t **nodes = g_new(Agnode_t *, request.n_nodes);
    g_autofree Agedge_t **edges = g_new(Agedge_t *, request.n_edges);
    for (guint i = 0; i < request.n_nodes; i++)
        nodes[i] = add_node(graph, i, &sizes[i]);
    for (guint i = 0; i < request.n_edges; i++)
        edges[i] = add_edge(graph, nodes, &links[i]);
    if (gvLayout(context, graph, "dot") != 0)
        return FALSE;

    boxf whole = GD_bb(graph);
    RsBox bounds = {0, 0, whole.UR.x - whole.LL.x, whole.UR.y - whole.LL.y};
    fwrite(&bounds, sizeof bounds, 1, stdout);
    for (guint i = 0; i < request.n_nodes; i++) {
        RsPoint centre = from_graphviz(graph, ND_coord(nodes[i]));
        RsBox place = {centre.x - sizes[i].width / 2, centre.y - sizes[i].height / 2,
                       sizes[i].width, sizes[i].height};
        fwrite(&place, sizeof place, 1, stdout);
    }
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(RsPoint));
    for (guint i = 0; i < request.n_edges; i++) {
        RsLayoutCurve curve = append_curve(points, graph, edges[i]);
        fwrite(&curve, sizeof curve, 1, stdout);
    }
    if (points->len > 0)
        fwrite(points->data, sizeof(RsPoint), points->len, stdout);
    return fflush(stdout) == 0 && !ferror(stdout);
}

/* The child is the running program started again, and turns off here before main(). So there is no
 * second program to install and find, and the two sides cannot be of different versions. */
__attribute__((constructor)) static void become_child_if_asked(void)
{
    if (g_getenv(CHILD_VARIABLE) == NULL)
        return;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    _exit(answer_request() ? 0 : 1);
}

GSubprocess *rs_layout_child_spawn(GError **error)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                                  G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_subprocess_launcher_setenv(launcher, CHILD_VARIABLE, "1", TRUE);
    return g_subprocess_launcher_spawn(launcher, error, "/proc/self/exe", NULL);
}
