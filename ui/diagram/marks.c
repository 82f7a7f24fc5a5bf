#include "diagram/marks.h"

#include "diagram/label.h"

static void add_disc(cairo_t *cr, RsPoint at, double radius)
{
    cairo_new_sub_path(cr);
    cairo_arc(cr, at.x, at.y, radius, 0, 2 * G_PI);
}

/* Fills the path, with a rim that sets it off from whatever lies below. */
static void fill_with_rim(cairo_t *cr, RsColor color, RsColor rim)
{
    rs_draw_color(cr, rim);
    cairo_set_line_width(cr, 3);
    cairo_stroke_preserve(cr);
    rs_draw_color(cr, color);
    cairo_fill(cr);
}

void rs_mark_token(cairo_t *cr, const RsPalette *palette, RsPoint at, RsDispatch dispatch)
{
    const RsColor colors[] = {[RS_DISPATCH_NONE] = palette->current,
                              [RS_DISPATCH_SEMI] = palette->semi,
                              [RS_DISPATCH_FULL] = palette->full};
    if (dispatch == RS_DISPATCH_FULL) {
        cairo_move_to(cr, at.x - 7.5, at.y);
        cairo_line_to(cr, at.x, at.y - 7.5);
        cairo_line_to(cr, at.x + 7.5, at.y);
        cairo_line_to(cr, at.x, at.y + 7.5);
        cairo_close_path(cr);
    } else {
        add_disc(cr, at, 6);
    }
    fill_with_rim(cr, colors[dispatch], palette->background);
    if (dispatch == RS_DISPATCH_NONE) {
        add_disc(cr, at, 2.5);
        rs_draw_color(cr, palette->background);
        cairo_fill(cr);
    }
}

void rs_mark_verdict(cairo_t *cr, const RsPalette *palette, RsPoint at, gboolean failed)
{
    add_disc(cr, at, 7);
    fill_with_rim(cr, failed ? palette->failure : palette->success, palette->background);
    if (failed) {
        cairo_move_to(cr, at.x - 2.8, at.y - 2.8);
        cairo_rel_line_to(cr, 5.6, 5.6);
        cairo_move_to(cr, at.x + 2.8, at.y - 2.8);
        cairo_rel_line_to(cr, -5.6, 5.6);
    } else {
        cairo_move_to(cr, at.x - 3.6, at.y);
        cairo_rel_line_to(cr, 2.6, 2.8);
        cairo_rel_line_to(cr, 4.6, -5.4);
    }
    rs_draw_color(cr, palette->background);
    cairo_set_line_width(cr, 1.8);
    cairo_stroke(cr);
}

void rs_mark_breakpoint(cairo_t *cr, const RsPalette *palette, RsPoint at)
{
    add_disc(cr, at, 5.5);
    fill_with_rim(cr, palette->failure, palette->background);
}

void rs_mark_semi_only(cairo_t *cr, const RsPalette *palette, RsPoint at)
{
    rs_draw_color(cr, palette->dim_text);
    cairo_set_line_width(cr, 1.1);
    cairo_new_sub_path(cr);
    cairo_arc(cr, at.x, at.y - 1.4, 2, G_PI, 0);
    cairo_stroke(cr);
    rs_draw_rounded_box(cr, (RsBox){at.x - 3.3, at.y - 1.3, 6.6, 5}, 1);
    cairo_fill(cr);
}

void rs_mark_bar(cairo_t *cr, const RsPalette *palette, RsBox box, RsPathCounts counts)
{
    RsBox semi = box, full = box;
    RsColor color = counts.semi > 0 ? palette->semi : palette->faint;
    if (counts.full > 0) {
        /* Even one in a million shows. */
        double share = (double)counts.semi / ((double)counts.semi + (double)counts.full);
        semi.width = CLAMP(box.width * share, box.height, box.width - box.height - 1);
        double taken = counts.semi > 0 ? semi.width + 1 : 0;
        full.x += taken;
        full.width -= taken;
        rs_draw_rounded_box(cr, full, box.height);
        rs_draw_color(cr, palette->full);
        cairo_fill(cr);
    }
    if (counts.semi > 0 || counts.full == 0) {
        rs_draw_rounded_box(cr, semi, box.height);
        rs_draw_color(cr, color);
        cairo_fill(cr);
    }
}

double rs_mark_count(cairo_t *cr, const RsPalette *palette, RsPoint at, double align, double size,
                     guint64 count)
{
    g_autofree char *digits = rs_label_count(count);
    g_autoptr(PangoLayout) text = rs_text_recall(digits, (RsFont){size, .bold = count > 0});
    double width = MAX(rs_text_width(text) + 8, 1.7 * size);
    RsBox pill = {at.x - width * align, at.y - size / 2 - 1, width, size + 2};
    rs_draw_rounded_box(cr, pill, size);
    rs_draw_translucent(cr, palette->text, count > 0 ? 0.8 : 0.08);
    cairo_fill(cr);
    rs_draw_color(cr, count > 0 ? palette->card : palette->dim_text);
    rs_draw_text(cr, text, rs_box_centre(pill), 0.5);
    return width;
}

void rs_mark_side(cairo_t *cr, gboolean right)
{
    double scale = MAX(cairo_get_line_width(cr) / 3, 1);
    const double dashes[] = {5 * scale, 3 * scale};
    cairo_set_dash(cr, dashes, right ? G_N_ELEMENTS(dashes) : 0, 0);
}
