/* The network pane's speed, in the real window: the first picture of Debian's sudoku, a step in
 * it, and panning a network of 2,000 nodes. Run it under build-aux/headless. */
#include "network/canvas.h"
#include "ui/support/timing.h"

#include <time.h>

#define SUDOKU "/usr/share/doc/clips-common/examples/sudoku/"
#define FRAMES 200

static double read_ms(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static RsCanvas *canvas_of(RsUi *ui)
{
    return RS_CANVAS(rs_ui_find(ui, "network-canvas"));
}

static void time_opening(RsUi *ui, const char *title, const char *name, const char *text)
{
    double start = read_ms(CLOCK_MONOTONIC);
    double used = read_ms(CLOCK_PROCESS_CPUTIME_ID);
    rs_ui_open_text(ui, name, text);
    double elapsed = read_ms(CLOCK_MONOTONIC) - start;
    used = read_ms(CLOCK_PROCESS_CPUTIME_ID) - used;
    RsPainting shown = rs_canvas_get_painting(canvas_of(ui));
    g_print("%-40s %.0f ms by the clock, %.0f of processor: %u of %u nodes at zoom %.2f\n", title,
            elapsed, used, shown.scene->items->len, shown.scene->network->n_nodes - 1, shown.zoom);
}

static void step(RsUi *ui, guint frame)
{
    rs_ui_begin(ui, "step-node");
}

static void repaint(RsUi *ui, guint frame)
{
    rs_canvas_overlay_changed(canvas_of(ui), FALSE);
}

/* To and fro along a diagonal, as fast as a brisk drag. */
static void pan(RsUi *ui, guint frame)
{
    double direction = frame / 10 % 2 ? 1 : -1;
    rs_canvas_pan_by(canvas_of(ui), 20 * direction, 12 * direction);
}

static gboolean append_file(GString *text, const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GInputStream) packed = G_INPUT_STREAM(g_file_read(file, NULL, NULL));
    if (packed == NULL)
        return FALSE;
    g_autoptr(GZlibDecompressor) gzip = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP);
    g_autoptr(GInputStream) plain = g_converter_input_stream_new(packed, G_CONVERTER(gzip));
    char buffer[4096];
    for (gssize length;
         (length = g_input_stream_read(plain, buffer, sizeof buffer, NULL, NULL)) > 0;)
        g_string_append_len(text, buffer, length);
    return TRUE;
}

static void bench_sudoku(RsUi *ui)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (!append_file(text, SUDOKU "sudoku.clp.gz") || !append_file(text, SUDOKU "solve.clp.gz") ||
        !append_file(text, SUDOKU "output-frills.clp.gz") ||
        !append_file(text, SUDOKU "puzzles/grid3x3-p17.clp.gz")) {
        g_print("Sudoku is left out: install clips-common\n");
        return;
    }
    time_opening(ui, "sudoku, first picture", "sudoku.clp", text->str);
    rs_ui_do(ui, "continue");
    rs_state_go_to_step(ui->state, rs_state_get_status(ui->state)->last_step / 2);
    rs_ui_settle(ui);
    rs_ui_time(ui, "sudoku, a step by node (whole window)", FRAMES, step);
    rs_ui_time(ui, "  of which painting the network afresh", FRAMES, repaint);
}

/* Rules of one to six joins, over patterns that many of them share. */
static char *large_program(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    GString *text = g_string_new(NULL);
    for (guint rule = 0; rule < 330; rule++) {
        g_string_append_printf(text, "(defrule rule-%u", rule);
        for (int i = 0, n = g_rand_int_range(rand, 2, 8); i < n; i++)
            g_string_append_printf(text, " (thing-%d ?v%d ?v%d)", g_rand_int_range(rand, 0, 150), i,
                                   i + 1);
        g_string_append(text, " =>)\n");
    }
    return g_string_free(text, FALSE);
}

static void bench_panning(RsUi *ui, const char *arrangement, const char *action)
{
    static const double zooms[] = {0, 0.3, 0.5, 1};
    double start = read_ms(CLOCK_MONOTONIC);
    rs_ui_do(ui, action);
    g_print("%-40s %.0f ms by the clock\n", arrangement, read_ms(CLOCK_MONOTONIC) - start);
    for (guint i = 0; i < G_N_ELEMENTS(zooms); i++) {
        rs_canvas_fit(canvas_of(ui));
        if (zooms[i] > 0)
            rs_canvas_zoom_by(canvas_of(ui), zooms[i] / rs_canvas_get_camera(canvas_of(ui))->zoom);
        g_autofree char *title =
            g_strdup_printf("  panning at zoom %.3f", rs_canvas_get_camera(canvas_of(ui))->zoom);
        rs_ui_time(ui, title, FRAMES, pan);
    }
}

int main(int argc, char **argv)
{
    rs_ui_init(&argc, &argv);
    g_autoptr(RsUi) ui = rs_ui_new();
    rs_ui_resize(ui, 1920, 1080);
    bench_sudoku(ui);
    g_autofree char *text = large_program();
    time_opening(ui, "large network, first picture", "large.clp", text);
    bench_panning(ui, "all of it as rows", "show-all-rules");
    bench_panning(ui, "all of it as one graph", "arrange-graph");
    return 0;
}
