#include "diagram/contents.h"

#include "diagram/label.h"
#include "diagram/look.h"
#include "diagram/marks.h"

#include <glib/gi18n.h>
#include <math.h>

#define SMALL_SIZE 10.0
#define GROWN_SIZE 13.0
#define BAR_HEIGHT 3.5
#define THICK_BAR_HEIGHT 7.0

typedef struct {
    cairo_t *cr;
    const RsItem *item;
    const RsOverlay *overlay;
    const RsPalette *palette;
    RsBox inner;
    RsNodeCounts counts;
    gboolean worded;
    RsFont font;
} Writer;

/* On a hot fill, colour would not be legible. */
static void set_ink(const Writer *w, RsColor color)
{
    rs_draw_color(w->cr, w->overlay->heat != NULL ? w->palette->text : color);
}

static double write_path_count(const Writer *w, RsDispatch path, RsPoint at)
{
    gboolean full = path == RS_DISPATCH_FULL;
    guint64 count = full ? w->counts.tried.full : w->counts.tried.semi;
    g_autofree char *digits = rs_label_count(count);
    g_autofree char *text = g_strconcat(full ? _("full") : _("semi"), " ", digits, NULL);
    RsColor color = full ? w->palette->full : w->palette->semi;
    set_ink(w, count > 0 ? color : w->palette->dim_text);
    return rs_draw_label(w->cr, w->worded ? text : digits, w->font, at, full ? 1 : 0);
}

static double write_semi_only(const Writer *w, RsPoint at)
{
    rs_mark_semi_only(w->cr, w->palette, (RsPoint){at.x - 3.5, at.y});
    if (w->worded)
        rs_draw_label(w->cr, _("only"), w->font, (RsPoint){at.x - 10, at.y}, 1);
    return 7;
}

/* With their words, the counts stand above the bar; without, at its ends. */
static void write_counts(const Writer *w)
{
    double bottom = w->inner.y + w->inner.height;
    RsPoint left = {w->inner.x, bottom - (w->worded ? 10.5 : 7)};
    RsPoint right = {w->inner.x + w->inner.width, left.y};
    double semi = write_path_count(w, RS_DISPATCH_SEMI, left) + 4;
    double full = w->item->semi_only && w->counts.tried.full == 0
                      ? write_semi_only(w, right)
                      : write_path_count(w, RS_DISPATCH_FULL, right);
    RsBox bar = {left.x, bottom - BAR_HEIGHT, w->inner.width, BAR_HEIGHT};
    if (!w->worded)
        bar =
            (RsBox){left.x + semi, left.y - THICK_BAR_HEIGHT / 2,
                    MAX(w->inner.width - semi - full - 4, 3 * THICK_BAR_HEIGHT), THICK_BAR_HEIGHT};
    rs_mark_bar(w->cr, w->palette, bar, w->counts.tried);
}

/* Writes text as large as fits the space, up to `most` times its size. Only a few sizes are used,
 * since the glyphs of each must be rendered anew. */
static void write_fitted(cairo_t *cr, const char *words, RsFont font, RsBox space, double most,
                         double align)
{
    g_autoptr(PangoLayout) text = rs_text_recall(words, font);
    double fit =
        MIN(space.width / MAX(rs_text_width(text), 1), (space.height + 3) / rs_text_height(text));
    double scale = MAX(floor(MIN(fit, most) * 8), 1) / 8;
    cairo_save(cr);
    cairo_translate(cr, space.x + space.width * align, space.y + space.height / 2);
    cairo_scale(cr, scale, scale);
    rs_draw_text(cr, text, (RsPoint){0, 0}, align);
    cairo_restore(cr);
}

static void write_title(const Writer *w)
{
    RsBox space = {w->inner.x, w->inner.y - 1, w->inner.width - 3, RS_TITLE_HEIGHT};
    RsPoint right = {w->inner.x + w->inner.width, rs_box_centre(space).y};
    set_ink(w, w->palette->dim_text);
    if (w->overlay->heat != NULL) {
        g_autofree char *value =
            rs_measure_label(w->overlay->measure, rs_item_heat(w->item, w->overlay));
        space.width -= rs_draw_label(w->cr, value, (RsFont){w->font.size, .bold = TRUE}, right, 1);
    } else {
        space.width -= rs_mark_count(w->cr, w->palette, right, 1, w->font.size, w->counts.tokens);
    }
    set_ink(w, w->palette->dim_text);
    write_fitted(w->cr, w->item->title, w->font, space, 1, 0);
}

void rs_paint_contents(cairo_t *cr, const RsPainting *painting, const RsItem *item)
{
    const RsLook *look = rs_look_get(item->look);
    RsBox box = item->box;
    Writer w = {cr,
                item,
                painting->overlay,
                painting->palette,
                {box.x + look->inset, box.y + RS_BOX_PADDING, box.width - 2 * look->inset,
                 box.height - 2 * RS_BOX_PADDING},
                rs_item_counts(item, painting->overlay),
                painting->zoom >= RS_ZOOM_WORDED};
    w.font.size = w.worded ? SMALL_SIZE : GROWN_SIZE;
    RsBox space = {w.inner.x - 3, w.inner.y, w.inner.width + 6, w.inner.height};
    if (painting->zoom >= RS_ZOOM_DETAILED && look->has_title) {
        space.y += RS_TITLE_HEIGHT;
        space.height = item->n_lines * RS_LINE_HEIGHT;
        write_title(&w);
        if (look->has_counts)
            write_counts(&w);
    } else if (look->has_counts && w.counts.tried.semi + w.counts.tried.full > 0) {
        space.height -= THICK_BAR_HEIGHT;
        RsBox bar = {w.inner.x, space.y + space.height, w.inner.width, THICK_BAR_HEIGHT};
        rs_mark_bar(cr, w.palette, bar, w.counts.tried);
    }
    if (painting->zoom >= RS_ZOOM_LABELLED) {
        RsFont font = {RS_LABEL_SIZE, .bold = item->look >= RS_NODE_TYPE_RULE, .code = TRUE};
        rs_draw_color(cr, w.palette->text);
        write_fitted(cr, item->label, font, space, w.worded ? 1 : 2, 0.5);
    }
}
