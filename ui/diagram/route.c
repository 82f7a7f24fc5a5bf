/* Redraws the edges of a graph that Graphviz has laid out. Its own curves aim at the middles of
 * boxes and so graze their corners. These leave by a box's far side and enter by its near side, run
 * straight through each rank where Graphviz found room, and bend only in the gaps between ranks.
 *
 * The code is written for ranks that run from left to right; other scenes are turned first. */
#include "diagram/arrange.h"

#include "diagram/look.h"

#include <math.h>

#define SAME_PLACE 2.0
#define CLEARANCE 7.0
#define ARROW_ROOM 6.0
#define PORT_SPACING 20.0
#define FEW_BENDS 3
#define STEEP_BEND 250.0
#define ROOM_PER_BEND 5.0
#define MAX_EXTRA_GAP 240.0

typedef struct {
    double start, end;
    GArray *boxes;
    guint n_bends; /* in the gap before it; a steep one counts as several */
} Rank;

static void clear_rank(gpointer rank)
{
    g_array_unref(((Rank *)rank)->boxes);
}

/* The first rank that does not end before the box's middle. */
static guint rank_of(const GArray *ranks, RsBox box)
{
    guint index = 0;
    while (index < ranks->len && g_array_index(ranks, Rank, index).end < rs_box_centre(box).x)
        index++;
    return index;
}

static GArray *find_ranks(const RsScene *scene)
{
    GArray *ranks = g_array_new(FALSE, FALSE, sizeof(Rank));
    g_array_set_clear_func(ranks, clear_rank);
    for (guint i = 0; i < scene->items->len; i++) {
        RsBox box = rs_scene_item(scene, i)->box;
        guint index = rank_of(ranks, box);
        if (index == ranks->len ||
            g_array_index(ranks, Rank, index).start > rs_box_centre(box).x + SAME_PLACE) {
            Rank added = {box.x, box.x, g_array_new(FALSE, FALSE, sizeof(RsBox))};
            g_array_insert_val(ranks, index, added);
        }
        Rank *rank = &g_array_index(ranks, Rank, index);
        rank->start = MIN(rank->start, box.x);
        rank->end = MAX(rank->end, box.x + box.width);
        g_array_append_val(rank->boxes, box);
    }
    return ranks;
}

/* Where Graphviz's curve passes the middle of a rank, moved clear of the boxes there. */
static double crossing(const RsLink *link, const Rank *rank)
{
    double low = 0, high = 1;
    while (high - low > 1e-4) {
        double middle = (low + high) / 2;
        RsPoint at = rs_curve_point(link->curve, link->n_points, middle);
        *(at.x < (rank->start + rank->end) / 2 ? &low : &high) = middle;
    }
    double y = rs_curve_point(link->curve, link->n_points, low).y;
    for (guint i = 0; i < rank->boxes->len; i++) {
        RsBox box = rs_box_grow(g_array_index(rank->boxes, RsBox, i), CLEARANCE);
        if (y > box.y && y < box.y + box.height)
            y = y < rs_box_centre(box).y ? box.y : box.y + box.height;
    }
    return y;
}

static gboolean is_clear(const Rank *rank, double y1, double y2)
{
    for (guint i = 0; i < rank->boxes->len; i++) {
        RsBox box = rs_box_grow(g_array_index(rank->boxes, RsBox, i), CLEARANCE - 1);
        if (MAX(y1, y2) > box.y && MIN(y1, y2) < box.y + box.height)
            return FALSE;
    }
    return TRUE;
}

static RsPoint last_point(const GArray *curve)
{
    return g_array_index(curve, RsPoint, curve->len - 1);
}

/* Adds a piece that starts and ends level. */
static void bend_to(GArray *curve, double x, double y)
{
    RsPoint from = last_point(curve);
    RsPoint piece[] = {{(from.x + x) / 2, from.y}, {(from.x + x) / 2, y}, {x, y}};
    if (x > from.x)
        g_array_append_vals(curve, piece, G_N_ELEMENTS(piece));
}

static void bend_into(GArray *curve, Rank *rank, double x, double y)
{
    double drop = fabs(y - last_point(curve).y);
    rank->n_bends += drop > PORT_SPACING ? 1 + (guint)(drop / STEEP_BEND) : 0;
    bend_to(curve, x, y);
}

/* Gives a link its new curve, as far as the gap before its last box. */
static void run_to_last_gap(const RsScene *scene, const GArray *ranks, const RsLink *link,
                            GArray *curve)
{
    RsBox from = rs_scene_item(scene, link->from)->box;
    guint first = rank_of(ranks, from);
    /* It starts under the box, whatever that box's outline. */
    RsPoint start = {from.x + from.width - 5, rs_box_centre(from).y};
    g_array_append_val(curve, start);
    bend_to(curve, g_array_index(ranks, Rank, first).end, start.y);
    for (guint i = first + 1; i < rank_of(ranks, rs_scene_item(scene, link->to)->box); i++) {
        Rank *rank = &g_array_index(ranks, Rank, i);
        double y = crossing(link, rank);
        /* Between the same two boxes, going straight on is as good. */
        if (is_clear(rank, last_point(curve).y, y))
            y = last_point(curve).y;
        bend_into(curve, rank, rank->start, y);
        bend_to(curve, rank->end, y);
    }
}

typedef struct {
    RsLink *link;
    GArray *curve;
} Arrival;

static double arrival_y(const Arrival *arrival)
{
    return last_point(arrival->curve).y;
}

/* By box, and at one box in the order that keeps them from crossing. */
static int compare_arrivals(gconstpointer a, gconstpointer b)
{
    const Arrival *x = a, *y = b;
    if (x->link->to != y->link->to)
        return x->link->to < y->link->to ? -1 : 1;
    return (arrival_y(x) > arrival_y(y)) - (arrival_y(x) < arrival_y(y));
}

/* Of two links, one that comes straight at the middle of the box keeps it. */
static double middle_port(RsBox box, const Arrival *arrivals, guint n)
{
    for (guint i = 0; i < n && n == 2; i++)
        if (fabs(arrival_y(&arrivals[i]) - rs_box_centre(box).y) < SAME_PLACE)
            return i;
    return (n - 1) / 2.0;
}

static void enter_box(const RsScene *scene, const GArray *ranks, const Arrival *arrivals, guint n,
                      gboolean sideways)
{
    const RsItem *item = rs_scene_item(scene, arrivals->link->to);
    Rank *rank = &g_array_index(ranks, Rank, rank_of(ranks, item->box));
    double spacing = MIN(sideways ? PORT_SPACING : 2 * PORT_SPACING, item->box.height / (n + 1));
    double middle = middle_port(item->box, arrivals, n);
    for (guint i = 0; i < n; i++) {
        double y = rs_box_centre(item->box).y + spacing * (i - middle);
        gboolean at_point = item->look == RS_NODE_TYPE_JOIN && i == middle;
        GArray *curve = arrivals[i].curve;
        bend_into(curve, rank, rank->start - ARROW_ROOM, y);
        bend_to(curve, item->box.x + (sideways && !at_point ? rs_look_get(item->look)->slope : 0),
                y);
        rs_link_set_curve(arrivals[i].link, (RsPoint *)(void *)curve->data, curve->len);
        g_array_unref(curve);
    }
}

/* Where `x` goes when each gap is widened, the more the more links bend in it. */
static double stretch(const GArray *ranks, double x)
{
    double shift = 0;
    for (guint i = 1; i < ranks->len; i++) {
        const Rank *rank = &g_array_index(ranks, Rank, i);
        double extra = CLAMP(((double)rank->n_bends - FEW_BENDS) * ROOM_PER_BEND, 0, MAX_EXTRA_GAP);
        shift +=
            extra * CLAMP((x - rank[-1].end) / (rank->start - ARROW_ROOM - rank[-1].end), 0, 1);
    }
    return x + shift;
}

static void widen_gaps(RsScene *scene, const GArray *ranks)
{
    for (guint i = 0; i < scene->items->len; i++)
        rs_scene_item(scene, i)->box.x = stretch(ranks, rs_scene_item(scene, i)->box.x);
    scene->bounds.width = stretch(ranks, scene->bounds.width);
    for (guint i = 0; i < scene->links->len; i++) {
        RsLink *link = rs_scene_link(scene, i);
        g_autofree RsPoint *curve = g_steal_pointer(&link->curve);
        for (guint j = 0; j < link->n_points; j++)
            curve[j].x = stretch(ranks, curve[j].x);
        rs_link_set_curve(link, curve, link->n_points);
        scene->bounds = rs_box_union(scene->bounds, link->bounds);
    }
}

/* A column of match nodes reads best with its sides in line. */
static void widen_matches(RsScene *scene, const GArray *ranks)
{
    for (guint i = 0; i < scene->items->len; i++) {
        RsItem *item = rs_scene_item(scene, i);
        const Rank *rank = &g_array_index(ranks, Rank, rank_of(ranks, item->box));
        if (item->look == RS_NODE_TYPE_MATCH) {
            item->box.x = rank->start;
            item->box.width = rank->end - rank->start;
        }
    }
}

void rs_route_links(RsScene *scene, gboolean sideways)
{
    if (!sideways)
        rs_scene_turn(scene);
    g_autoptr(GArray) ranks = find_ranks(scene);
    g_autoptr(GArray) arrivals = g_array_new(FALSE, FALSE, sizeof(Arrival));
    if (sideways)
        widen_matches(scene, ranks);
    for (guint i = 0; i < scene->links->len; i++) {
        RsLink *link = rs_scene_link(scene, i);
        Arrival arrival = {link, g_array_new(FALSE, FALSE, sizeof(RsPoint))};
        run_to_last_gap(scene, ranks, link, arrival.curve);
        g_array_append_val(arrivals, arrival);
    }
    g_array_sort(arrivals, compare_arrivals);
    for (guint first = 0, n = 0; first < arrivals->len; first += n) {
        const Arrival *group = &g_array_index(arrivals, Arrival, first);
        for (n = 1; first + n < arrivals->len && group[n].link->to == group->link->to;)
            n++;
        enter_box(scene, ranks, group, n, sideways);
    }
    widen_gaps(scene, ranks);
    if (!sideways)
        rs_scene_turn(scene);
}
