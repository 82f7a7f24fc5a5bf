#include "diagram/plot.h"

#include "diagram/label.h"

#include <glib/gi18n.h>

static const RsFont font = {.size = 11};

/* The space left for the bars by the labels around them. */
static RsBox bars_box(RsBox box)
{
    return (RsBox){box.x + 86, box.y + 10, MAX(box.width - 100, 1), MAX(box.height - 32, 1)};
}

gboolean rs_plot_slice_at(const RsProfileInfo *profile, RsBox box, double x, guint *slice)
{
    RsBox bars = bars_box(box);
    if (profile->n_slices == 0 || x < bars.x || x >= bars.x + bars.width)
        return FALSE;
    *slice = (guint)((x - bars.x) / bars.width * profile->n_slices);
    return TRUE;
}

static void paint_side(cairo_t *cr, const RsProfileInfo *profile, RsBox bars, guint64 most,
                       RsDispatch path)
{
    double middle = bars.y + bars.height / 2;
    double reach = bars.height / 2 * (path == RS_DISPATCH_FULL ? 1 : -1);
    double width = bars.width / profile->n_slices;
    for (guint i = 0; i < profile->n_slices; i++) {
        guint64 count =
            path == RS_DISPATCH_FULL ? profile->slices[i].full : profile->slices[i].semi;
        if (count > 0)
            cairo_rectangle(cr, bars.x + i * width, middle, width * 0.85,
                            reach * MAX((double)count / (double)most, 3 / bars.height));
    }
    cairo_fill(cr);
    rs_draw_label(cr, path == RS_DISPATCH_FULL ? _("full") : _("semi"),
                  (RsFont){font.size, .bold = TRUE}, (RsPoint){bars.x - 76, middle + reach / 2}, 0);
}

static void paint_axes(cairo_t *cr, const RsProfileInfo *profile, const RsPalette *palette,
                       RsBox bars, guint64 most)
{
    g_autofree char *top = rs_label_count(most);
    for (guint line = 0; line <= 2; line++) {
        double y = bars.y + bars.height * line / 2;
        rs_draw_color(cr, line == 1 ? palette->edge : palette->faint);
        cairo_rectangle(cr, bars.x, y - 0.5, bars.width, 1);
        cairo_fill(cr);
        rs_draw_color(cr, palette->dim_text);
        rs_draw_label(cr, line == 1 ? "0" : top, font, (RsPoint){bars.x - 6, y}, 1);
    }
    RsCountText first = rs_count_text(profile->range.after + 1);
    RsCountText last = rs_count_text(profile->range.to);
    double y = bars.y + bars.height + 11;
    rs_draw_label(cr, first.text, font, (RsPoint){bars.x, y}, 0);
    rs_draw_label(cr, last.text, font, (RsPoint){bars.x + bars.width, y}, 1);
    rs_draw_label(cr, _("matches and joins, by step"), font, (RsPoint){rs_box_centre(bars).x, y},
                  0.5);
}

void rs_plot_paint(cairo_t *cr, const RsProfileInfo *profile, const RsPalette *palette, RsBox box,
                   RsStep cursor)
{
    guint64 most = 0;
    for (guint i = 0; profile != NULL && i < profile->n_slices; i++)
        most = MAX(most, MAX(profile->slices[i].semi, profile->slices[i].full));
    if (most == 0) {
        rs_draw_color(cr, palette->dim_text);
        rs_draw_label(cr, _("No fact has been matched in these steps."), (RsFont){.size = 13},
                      rs_box_centre(box), 0.5);
        return;
    }
    RsBox bars = bars_box(box);
    paint_axes(cr, profile, palette, bars, most);
    rs_draw_color(cr, palette->semi);
    paint_side(cr, profile, bars, most, RS_DISPATCH_SEMI);
    rs_draw_color(cr, palette->full);
    paint_side(cr, profile, bars, most, RS_DISPATCH_FULL);
    RsStepRange range = profile->range;
    if (cursor > range.after && cursor <= range.to) {
        double x = bars.x + bars.width * (cursor - range.after - 0.5) / (range.to - range.after);
        rs_draw_color(cr, palette->current);
        cairo_rectangle(cr, x - 1, bars.y, 2, bars.height);
        cairo_fill(cr);
    }
}
