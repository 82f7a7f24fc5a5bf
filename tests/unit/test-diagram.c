/* Layout, scenes, the camera and exports, with no display. */
#include "diagram/backing.h"
#include "diagram/describe.h"
#include "diagram/export.h"
#include "diagram/label.h"
#include "support/model-program.h"
#include "support/plain-run.h"
#include "support/scratch.h"

#include <glib/gstdio.h>
#include <graphviz/cgraph.h>
#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

static const char family[] =
    "(define-predicate parent (a b)) (define-predicate rich (a))"
    "(defrule grand (:forward) if [and [parent ?a ?b] [parent ?b ?c]] then (list ?a ?c))"
    "(defrule heir (:forward) if [and [parent ?old ?young] [rich ?old]] then (list ?young))"
    "(tell [parent ada ben]) (tell [parent ben cy]) (tell [rich ?anyone])";

static const char modules[] =
    "(defmodule MAIN (export ?ALL)) (deftemplate item (slot id) (slot size))"
    "(defrule lone (item (id ?i)) (not (and (item (id ?j&~?i)) (item (size ?j)))) =>)"
    "(defmodule OTHER (import MAIN ?ALL))"
    "(defrule some (item (id ?i)) (exists (item (size ?i))) =>)"
    "(defrule none (not (item (size 0))) (test (> 2 1)) =>)"
    "(defrule always =>)";

static const RsSessionOptions recorded = {.history = true};

static RsSession *clips_session(const char *text)
{
    RsSession *session = rs_session_new(&recorded);
    g_assert_true(rs_session_add_text(session, "test.clp", text, NULL));
    rs_session_run_to_end(session);
    rs_session_wait(session, -1);
    g_assert_cmpuint(rs_session_status(session).n_problems, ==, 0);
    return session;
}

static RsScene *scene_of(RsSession *session, RsSceneOptions options)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    g_autoptr(GError) error = NULL;
    options.step = options.step != 0 ? options.step : RS_END_OF_RUN;
    options.aspect = options.aspect != 0 ? options.aspect : 1.5;
    RsScene *scene = rs_scene_new(network, &options, NULL, &error);
    g_assert_no_error(error);
    return scene;
}

static guint count_items(const RsScene *scene, guint look, const char *label)
{
    guint count = 0;
    for (guint i = 0; i < scene->items->len; i++) {
        const RsItem *item = rs_scene_item(scene, i);
        count += item->look == look && (label == NULL || g_str_equal(item->label, label));
    }
    return count;
}

/* No box covers another, and each link runs from its box to its box through no other. */
static void assert_tidy(const RsScene *scene)
{
    for (guint i = 0; i < scene->items->len; i++) {
        RsBox box = rs_scene_item(scene, i)->box;
        g_assert_cmpuint(rs_scene_item_at(scene, rs_box_centre(box)), ==, i);
        g_assert_cmpfloat(rs_box_union(box, scene->bounds).width, <, scene->bounds.width + 0.01);
        g_assert_cmpfloat(rs_box_union(box, scene->bounds).height, <, scene->bounds.height + 0.01);
        for (guint j = 0; j < i; j++)
            g_assert_false(rs_box_overlaps(box, rs_scene_item(scene, j)->box));
    }
    for (guint i = 0; i < scene->links->len; i++) {
        const RsLink *link = rs_scene_link(scene, i);
        RsBox from = rs_box_grow(rs_scene_item(scene, link->from)->box, 2);
        RsBox to = rs_box_grow(rs_scene_item(scene, link->to)->box, 2);
        g_assert_true(rs_box_contains(from, link->curve[0]));
        g_assert_true(rs_box_contains(to, link->curve[link->n_points - 1]));
        for (guint at = 0; at <= 50; at++) {
            guint item =
                rs_scene_item_at(scene, rs_curve_point(link->curve, link->n_points, at / 50.0));
            g_assert_true(item == RS_NO_ITEM || item == link->from || item == link->to);
        }
    }
}

/* Layout */

static RsLayout *tangle(guint n_nodes)
{
    RsLayout *layout = rs_layout_new(&(RsLayoutOptions){.node_gap = 10, .rank_gap = 20});
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (guint i = 0; i < n_nodes; i++) {
        rs_layout_add_node(layout, (RsLayoutNode){40, 20});
        for (guint j = 0; j < 3 && i > 0; j++)
            rs_layout_add_edge(layout, (RsLayoutEdge){g_rand_int_range(rand, 0, (int)i), i});
    }
    return layout;
}

static void test_layout_is_cached(void)
{
    g_autoptr(RsLayout) first = tangle(6);
    g_autoptr(RsLayout) second = tangle(6);
    g_assert_true(rs_layout_run(first, NULL, NULL));
    g_assert_true(rs_layout_run(second, NULL, NULL));
    g_assert_cmpfloat(rs_layout_node_box(first, 0).y + 20, <, rs_layout_node_box(first, 1).y);
    guint n_points = 0;
    g_assert_true(rs_layout_edge_curve(first, 0, &n_points) ==
                  rs_layout_edge_curve(second, 0, &n_points));
}

static void keep_result(GObject *source, GAsyncResult *result, gpointer kept)
{
    *(GAsyncResult **)kept = g_object_ref(result);
}

/* Left alone, this layout would take many minutes. */
static void test_layout_is_cancelled(void)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;
    rs_layout_run_async(tangle(20000), cancellable, keep_result, &result);
    g_usleep(100 * G_TIME_SPAN_MILLISECOND);
    g_cancellable_cancel(cancellable);
    while (result == NULL)
        g_main_context_iteration(NULL, TRUE);
    g_assert_null(rs_layout_run_finish(result, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    /* No child is left. */
    g_assert_cmpint(waitpid(-1, NULL, WNOHANG), ==, -1);
}

/* Labels */

static void test_labels(void)
{
    static const struct {
        const char *text, *wrapped;
    } cases[] = {
        {"(cell  (row ?r)\n (column ?c))", "(cell (row ?r)\n(column ?c))"},
        {"a-very-long-name-of-a-rule", "a-very-long-\nname-of-a-rule"},
        {"one two three four five six seven eight", "one two three\nfour five six s…"},
        {"日本語日本語日本語", "日本語日本語日本\n語"},
        {"bad\xff\x01", "bad\uFFFD\uFFFD"},
        {" ", ""},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        guint columns = 0, lines = 0;
        g_autofree char *wrapped = rs_label_wrap(cases[i].text, 16, 2, &columns, &lines);
        g_assert_cmpstr(wrapped, ==, cases[i].wrapped);
        g_assert_cmpuint(columns, <=, 16);
    }
    static const struct {
        guint64 count;
        const char *label;
    } counts[] = {{9999, "9999"}, {12345, "12.3k"}, {999999, "1.0M"}, {G_MAXUINT64, "18.4E"}};
    for (guint i = 0; i < G_N_ELEMENTS(counts); i++) {
        g_autofree char *label = rs_label_count(counts[i].count);
        g_assert_cmpstr(label, ==, counts[i].label);
    }
}

/* Scenes */

static void test_graph_shows_sharing(void)
{
    g_autoptr(RsSession) session = plain_run(family, &recorded, NULL);
    g_autoptr(RsScene) graph = scene_of(session, (RsSceneOptions){0});
    g_assert_cmpuint(graph->items->len, ==, graph->network->n_nodes - 1);
    g_assert_cmpuint(graph->links->len, ==, graph->network->n_edges);
    g_assert_cmpuint(count_items(graph, RS_NODE_TYPE_MATCH, NULL), ==, 2);

    g_autoptr(RsScene) rows = scene_of(session, (RsSceneOptions){RS_ARRANGE_ROWS});
    g_assert_cmpuint(rows->bands->len, ==, 2);
    g_assert_cmpuint(count_items(rows, RS_NODE_TYPE_MATCH, NULL), ==, 4);
    g_assert_cmpuint(count_items(rows, RS_NODE_TYPE_MATCH, "[parent ?b ?c]"), ==, 1);
    g_assert_cmpuint(count_items(rows, RS_NODE_TYPE_MATCH, "[parent ?old ?young]"), ==, 1);
}

static void test_focus(void)
{
    g_autoptr(RsSession) session = plain_run(family, &recorded, NULL);
    g_autoptr(GArray) focus = g_array_new(FALSE, FALSE, sizeof(RsRuleId));
    g_array_append_val(focus, (RsRuleId){1});
    g_autoptr(RsScene) scene = scene_of(session, (RsSceneOptions){.focus = focus});
    g_assert_cmpuint(count_items(scene, RS_NODE_TYPE_RULE, NULL), ==, 1);
    g_assert_cmpuint(count_items(scene, RS_NODE_TYPE_RULE, "grand"), ==, 1);
    g_assert_cmpuint(count_items(scene, RS_NODE_TYPE_DISCRIMINATION, "rich"), ==, 0);
}

static void test_removed_rule(void)
{
    g_autofree char *program = g_strconcat(family, "(undefrule 'heir)", NULL);
    g_autoptr(RsSession) session = plain_run(program, &recorded, NULL);
    g_autoptr(RsScene) before = scene_of(session, (RsSceneOptions){.step = 20});
    g_autoptr(RsScene) after = scene_of(session, (RsSceneOptions){0});
    g_assert_cmpuint(count_items(before, RS_NODE_TYPE_RULE, "heir"), ==, 1);
    g_assert_cmpuint(count_items(after, RS_NODE_TYPE_RULE, "heir"), ==, 0);
    g_assert_cmpuint(count_items(after, RS_NODE_TYPE_JOIN, NULL), ==, 1);

    g_autoptr(RsSession) unrecorded = plain_run(program, &(RsSessionOptions){0}, NULL);
    g_autoptr(RsScene) at_end = scene_of(unrecorded, (RsSceneOptions){0});
    g_assert_cmpuint(at_end->items->len, ==, after->items->len);
}

static void test_folding(void)
{
    g_autoptr(RsSession) session = clips_session(modules);
    g_autoptr(RsScene) folded = scene_of(session, (RsSceneOptions){RS_ARRANGE_MODULES});
    g_assert_cmpuint(folded->items->len, ==, 4);
    g_assert_cmpuint(count_items(folded, RS_LOOK_FOLD, "item"), ==, 1);
    g_assert_cmpuint(count_items(folded, RS_LOOK_FOLD, "OTHER"), ==, 1);

    RsNodeId rule =
        folded->network->rules[rs_network_info_find_rule(folded->network, "some")].terminals[0];
    char *unfolded[] = {rs_scene_item(folded, rs_scene_find(folded, rule))->fold, NULL};
    g_autoptr(RsScene) opened =
        scene_of(session, (RsSceneOptions){RS_ARRANGE_MODULES, .unfolded = unfolded});
    g_assert_cmpuint(count_items(opened, RS_LOOK_FOLD, "OTHER"), ==, 0);
    g_assert_cmpuint(count_items(opened, RS_LOOK_FOLD, "some"), ==, 1);
    g_assert_cmpuint(count_items(opened, RS_LOOK_FOLD, "MAIN"), ==, 1);
}

static void assert_all_tidy(RsSession *session, double aspect)
{
    for (RsArrangement arrangement = 0; arrangement <= RS_ARRANGE_MODULES; arrangement++) {
        g_autoptr(RsScene) scene =
            scene_of(session, (RsSceneOptions){arrangement, .aspect = aspect});
        assert_tidy(scene);
        for (RsNodeId id = 1; id < scene->network->n_nodes; id++)
            if (scene->network->nodes[id].type >= RS_NODE_TYPE_MATCH &&
                !scene->network->nodes[id].removed)
                g_assert_cmpuint(rs_scene_find(scene, id), !=, RS_NO_ITEM);
    }
}

static void test_ladder(void)
{
    g_autoptr(RsSession) session = clips_session(
        "(defrule long (a ?x) (b ?x 1) (not (and (b ?x ?y) (exists (c ?y) (a ?y)))) (a ?z) =>)");
    g_autoptr(GArray) focus = g_array_new(FALSE, FALSE, sizeof(RsRuleId));
    g_array_append_val(focus, (RsRuleId){1});
    g_autoptr(RsScene) scene = scene_of(session, (RsSceneOptions){.focus = focus});
    g_assert_cmpuint(scene->bands->len, ==, 1);
    g_assert_cmpuint(count_items(scene, RS_NODE_TYPE_MATCH, NULL), ==, 6);
    g_assert_cmpuint(count_items(scene, RS_NODE_TYPE_DISCRIMINATION, "a"), ==, 3);
    assert_tidy(scene);
    assert_all_tidy(session, 1);
}

static void test_arrangements_are_tidy(void)
{
    g_autoptr(RsSession) nested = clips_session(modules);
    assert_all_tidy(nested, 0.3);
    assert_all_tidy(nested, 5);
    for (guint32 seed = 1; seed <= (g_test_thorough() ? 300 : 8); seed++) {
        g_autoptr(Program) program = program_new_random(seed);
        g_autofree char *text = program_to_joshua(program);
        g_autoptr(RsSession) session = rs_session_new(&(RsSessionOptions){.limit = 100});
        rs_session_add_text(session, "random.joshua", text, NULL);
        rs_session_run_to_end(session);
        rs_session_wait(session, -1);
        assert_all_tidy(session, seed % 2 ? 0.5 : 3);
    }
}

/* Painting */

static guint count_pixels(cairo_surface_t *surface, RsColor color, cairo_surface_t *unlike)
{
    cairo_surface_flush(surface);
    const guint32 *pixels = (void *)cairo_image_surface_get_data(surface);
    const guint32 *others = unlike != NULL ? (void *)cairo_image_surface_get_data(unlike) : NULL;
    guint count = 0;
    for (int i = cairo_image_surface_get_width(surface) * cairo_image_surface_get_height(surface);
         i-- > 0;)
        count += others != NULL ? ABS((int)(pixels[i] & 0xff) - (int)(others[i] & 0xff)) > 48
                                : (pixels[i] & 0xffffff) == color;
    return count;
}

static void test_panning_equals_painting(void)
{
    g_autoptr(RsSession) session = plain_run(family, &recorded, NULL);
    g_autoptr(RsScene) scene = scene_of(session, (RsSceneOptions){0});
    g_auto(RsOverlay) overlay = {0};
    rs_overlay_show_live(&overlay, session);
    RsPainting painting = {scene, &overlay, rs_palette_get(TRUE), 1.3};
    RsCamera camera = {400, 300, painting.zoom};
    RsBacking panned = {0}, fresh = {0};
    for (guint i = 0; i < 6; i++) {
        camera.offset = (RsPoint){-17.3 * i, i % 2 ? -90 : -60};
        rs_backing_update(&panned, &camera, &painting, 1);
    }
    rs_backing_update(&fresh, &camera, &painting, 1);
    g_assert_cmpuint(count_pixels(fresh.surface, painting.palette->semi, NULL), >, 100);
    g_assert_cmpuint(count_pixels(panned.surface, 0, fresh.surface), <, 20);
    rs_backing_clear(&panned);
    rs_backing_clear(&fresh);
}

/* Exports */

static void export_as(const RsPainting *painting, const char *path)
{
    g_autoptr(GError) error = NULL;
    rs_export_picture(painting, painting->scene->bounds, path, &error);
    g_assert_no_error(error);
}

static guint exported_pixels(const RsPainting *painting, RsColor color)
{
    export_as(painting, "picture.PNG");
    cairo_surface_t *image = cairo_image_surface_create_from_png("picture.PNG");
    guint count = count_pixels(image, color, NULL);
    cairo_surface_destroy(image);
    return count;
}

static void test_overlay_is_painted(void)
{
    g_autoptr(RsSession) session = plain_run(family, &recorded, NULL);
    g_autoptr(RsScene) scene = scene_of(session, (RsSceneOptions){0});
    g_auto(RsOverlay) overlay = {.measure = RS_MEASURE_FULL};
    RsPainting painting = {scene, &overlay, rs_palette_get(FALSE), 1};
    RsColor hot = rs_palette_heat(painting.palette, 1);
    rs_overlay_show_live(&overlay, session);
    g_assert_cmpuint(exported_pixels(&painting, painting.palette->current), ==, 0);
    g_assert_cmpuint(exported_pixels(&painting, painting.palette->full), >, 500);
    overlay.heat = rs_session_profile(session, NULL, NULL);
    g_assert_cmpuint(exported_pixels(&painting, hot), >, 10000);

    RsCursor cursor = {0};
    rs_session_step(session, &cursor, RS_GRAIN_ASSERTION, RS_DIRECTION_FORWARD);
    rs_overlay_show_cursor(&overlay, session, (RsCursor){cursor.step + 2});
    g_assert_cmpuint(exported_pixels(&painting, painting.palette->current), >, 3000);
}

static void collect_text(GMarkupParseContext *context, const char *text, gsize length, gpointer all,
                         GError **error)
{
    g_string_append_len(all, text, (gssize)length);
}

static void test_odd_text_stays_text(void)
{
    g_autofree char *huge = g_strnfill(30000, 'w');
    g_autofree char *program =
        g_strdup_printf("(defrule |<b>&amp;\"\\\\N}| (:forward) if [p \"</svg>\x01\"] then nil)"
                        "(defrule huge (:forward) if [p \"%s\"] then nil)",
                        huge);
    g_autofree char *text = g_strconcat("(define-predicate p (a))", program, NULL);
    g_autoptr(RsSession) session = plain_run(text, &recorded, NULL);
    g_autoptr(RsScene) scene = scene_of(session, (RsSceneOptions){0});
    RsOverlay overlay = {RS_END_OF_RUN};
    RsPainting painting = {scene, &overlay, rs_palette_get(FALSE), 1};
    assert_tidy(scene);
    for (guint i = 0; i < scene->items->len; i++) {
        g_autofree char *markup = rs_describe_item(&painting, rs_scene_item(scene, i));
        g_assert_true(pango_parse_markup(markup, -1, 0, NULL, NULL, NULL, NULL));
    }

    export_as(&painting, "odd.svg");
    g_autofree char *svg = scratch_read("odd.svg");
    g_autoptr(GString) words = g_string_new(NULL);
    g_autoptr(GMarkupParseContext) parser =
        g_markup_parse_context_new(&(GMarkupParser){.text = collect_text}, 0, words, NULL);
    g_assert_true(g_markup_parse_context_parse(parser, svg, -1, NULL));
    g_assert_true(g_markup_parse_context_end_parse(parser, NULL));
    g_assert_nonnull(strstr(words->str, "<b>&amp;\"\\\\N}"));
    g_assert_nonnull(strstr(words->str, "</svg>\uFFFD"));

    g_autofree char *dot = rs_export_dot(&painting);
    Agraph_t *graph = agmemread(dot);
    g_assert_cmpint(agnnodes(graph), ==, scene->items->len);
    g_assert_cmpint(agnedges(graph), ==, scene->links->len);
    g_assert_nonnull(strstr(dot, "<b>&amp;amp;\\\"\\\\\\\\N}"));
    agclose(graph);
}

static void test_failed_export_loses_nothing(void)
{
    static const char *const names[] = {"old.svg", "old.pdf", "old.png", "old.dot"};
    g_autoptr(RsSession) session = plain_run(family, &recorded, NULL);
    g_autoptr(RsScene) scene = scene_of(session, (RsSceneOptions){0});
    RsPainting painting = {scene, &(RsOverlay){RS_END_OF_RUN}, rs_palette_get(FALSE), 1};
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        scratch_write(names[i], "earlier");
        /* A limit on the size of files fails a write as a full disk does. */
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max});
        gboolean saved = rs_export_picture(&painting, scene->bounds, names[i], NULL) ||
                         rs_export_picture(&painting, scene->bounds, "new.svg", NULL);
        setrlimit(RLIMIT_FSIZE, &usual);
        g_autofree char *kept = scratch_read(names[i]);
        g_assert_false(saved);
        g_assert_cmpstr(kept, ==, "earlier");
        g_assert_false(g_file_test("new.svg", G_FILE_TEST_EXISTS));
    }
}

static void test_export_keeps_the_mode(void)
{
    g_autoptr(RsSession) session = plain_run(family, &recorded, NULL);
    g_autoptr(RsScene) scene = scene_of(session, (RsSceneOptions){0});
    RsPainting painting = {scene, &(RsOverlay){RS_END_OF_RUN}, rs_palette_get(FALSE), 1};
    scratch_write("group.svg", "earlier");
    g_assert_cmpint(g_chmod("group.svg", 0664), ==, 0);
    mode_t usual = umask(0077);
    export_as(&painting, "group.svg");
    umask(usual);
    GStatBuf status;
    g_assert_cmpint(g_stat("group.svg", &status), ==, 0);
    g_assert_cmpuint(status.st_mode & 0777, ==, 0664);
}

static void test_export_steps(void)
{
    g_autoptr(RsSession) session = plain_run(family, &recorded, NULL);
    const char *path = "steps.pdf";
    RsStepsExport steps = {session, 1, RS_END_OF_RUN, RS_GRAIN_ASSERTION, .follow = TRUE};
    g_assert_true(rs_export_steps(&steps, path, NULL, NULL));
    g_autofree char *pdf = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(path, &pdf, &length, NULL));
    g_assert_nonnull(memmem(pdf, length, "/Count 3", strlen("/Count 3")));

    g_autoptr(GCancellable) cancelled = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_cancellable_cancel(cancelled);
    g_remove(path);
    g_assert_false(rs_export_steps(&steps, path, cancelled, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    scratch_enter();
    g_test_add_func("/layout/cached", test_layout_is_cached);
    g_test_add_func("/layout/cancelled", test_layout_is_cancelled);
    g_test_add_func("/labels", test_labels);
    g_test_add_func("/scene/sharing", test_graph_shows_sharing);
    g_test_add_func("/scene/focus", test_focus);
    g_test_add_func("/scene/removed-rule", test_removed_rule);
    g_test_add_func("/paint/panning", test_panning_equals_painting);
    g_test_add_func("/paint/overlay", test_overlay_is_painted);
    g_test_add_func("/export/odd-text", test_odd_text_stays_text);
    g_test_add_func("/export/failure-loses-nothing", test_failed_export_loses_nothing);
    g_test_add_func("/export/keeps-the-mode", test_export_keeps_the_mode);
    g_test_add_func("/export/steps", test_export_steps);
    g_test_add_func("/arrange/folding", test_folding);
    g_test_add_func("/arrange/ladder", test_ladder);
    g_test_add_func("/arrange/tidy", test_arrangements_are_tidy);
    return g_test_run();
}
