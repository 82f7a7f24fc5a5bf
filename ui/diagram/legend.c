#include "diagram/legend.h"

#include "diagram/label.h"
#include "diagram/look.h"
#include "diagram/marks.h"

#include <glib/gi18n.h>

#define LINE_HEIGHT 24.0

static const RsPoint middle = {RS_LEGEND_SIGN_WIDTH / 2.0, RS_LEGEND_SIGN_HEIGHT / 2.0};

static void paint_arrow(cairo_t *cr, RsColor color, double width, gboolean right)
{
    RsPoint start = {1, middle.y};
    RsPoint end = {RS_LEGEND_SIGN_WIDTH - 1, middle.y};
    rs_draw_color(cr, color);
    rs_mark_side(cr, right);
    cairo_set_line_width(cr, width);
    cairo_move_to(cr, start.x, start.y);
    cairo_line_to(cr, end.x - 5, end.y);
    cairo_stroke(cr);
    rs_draw_arrowhead(cr, (RsPoint[]){start, start, end, end}, 4, 8);
}

static void sign_right(cairo_t *cr, const RsPalette *palette)
{
    paint_arrow(cr, palette->edge, 1.2, TRUE);
}

static void sign_lit(cairo_t *cr, const RsPalette *palette)
{
    paint_arrow(cr, palette->current, 2.4, FALSE);
}

static void sign_count(cairo_t *cr, const RsPalette *palette)
{
    rs_mark_count(cr, palette, middle, 0.5, 10, 3);
}

static void sign_semi(cairo_t *cr, const RsPalette *palette)
{
    rs_mark_token(cr, palette, middle, RS_DISPATCH_SEMI);
}

static void sign_full(cairo_t *cr, const RsPalette *palette)
{
    rs_mark_token(cr, palette, middle, RS_DISPATCH_FULL);
}

static void sign_semi_only(cairo_t *cr, const RsPalette *palette)
{
    cairo_scale(cr, 1.4, 1.4);
    rs_mark_semi_only(cr, palette, (RsPoint){middle.x / 1.4, middle.y / 1.4});
}

static void sign_verdict(cairo_t *cr, const RsPalette *palette)
{
    rs_mark_verdict(cr, palette, (RsPoint){middle.x - 7.5, middle.y}, FALSE);
    rs_mark_verdict(cr, palette, (RsPoint){middle.x + 7.5, middle.y}, TRUE);
}

static void sign_breakpoint(cairo_t *cr, const RsPalette *palette)
{
    rs_mark_breakpoint(cr, palette, middle);
}

/* When an exported picture needs a sign explained. */
typedef enum {
    ALWAYS,
    WITH_SEMI_ONLY,
    WITHOUT_HEAT,
    WITH_EVENT,
    WITH_BREAKPOINTS
} Need;

/* These follow the looks. */
static const struct {
    const char *name;
    const char *meaning;
    void (*paint)(cairo_t *cr, const RsPalette *palette);
    Need need;
} signs[] = {
    {N_("right input"), N_("A solid arrow is a left input: the conditions met so far."), sign_right,
     ALWAYS},
    {N_("tokens"), N_("Held now. At a rule, they are its complete matches."), sign_count,
     WITHOUT_HEAT},
    {N_("semi path"), N_("No variables in the data: a comparison or hash probe is enough."),
     sign_semi, WITH_EVENT},
    {N_("full path"), N_("Variables in the data: full unification, with the trail."), sign_full,
     WITH_EVENT},
    {N_("semi-only"), N_("No variable can ever get here, so there is no full program."),
     sign_semi_only, WITH_SEMI_ONLY},
    {N_("current path"), N_("The way that the current fact or token came."), sign_lit, WITH_EVENT},
    {N_("outcome"), N_("The current match or join succeeded, or failed."), sign_verdict,
     WITH_EVENT},
    {N_("breakpoint"), N_("Continue stops here."), sign_breakpoint, WITH_BREAKPOINTS},
};

guint rs_legend_length(void)
{
    return RS_N_LOOKS + G_N_ELEMENTS(signs);
}

const char *rs_legend_name(guint entry)
{
    return _(entry < RS_N_LOOKS ? rs_look_get(entry)->name : signs[entry - RS_N_LOOKS].name);
}

const char *rs_legend_meaning(guint entry)
{
    return _(entry < RS_N_LOOKS ? rs_look_get(entry)->meaning : signs[entry - RS_N_LOOKS].meaning);
}

void rs_legend_paint_sign(cairo_t *cr, const RsPalette *palette, guint entry)
{
    cairo_save(cr);
    if (entry < RS_N_LOOKS) {
        double width = entry == RS_NODE_TYPE_ROOT ? 14 : RS_LEGEND_SIGN_WIDTH - 2;
        rs_look_get(entry)->outline(cr, (RsBox){middle.x - width / 2, middle.y - 6, width, 14});
        rs_draw_color(cr, rs_look_fill(entry, palette));
        cairo_fill_preserve(cr);
        rs_draw_color(cr, rs_look_border(entry, palette));
        cairo_set_line_width(cr, 1.1);
        cairo_stroke(cr);
    } else {
        signs[entry - RS_N_LOOKS].paint(cr, palette);
    }
    cairo_restore(cr);
}

void rs_legend_paint_heat(cairo_t *cr, const RsPalette *palette, RsBox box)
{
    const guint steps = 8;
    for (guint i = 0; i < steps; i++) {
        rs_draw_color(cr, rs_palette_heat(palette, (double)i / (steps - 1)));
        double done = box.width * i / steps;
        cairo_rectangle(cr, box.x + done, box.y, box.width - done, box.height);
        cairo_fill(cr);
    }
    rs_draw_color(cr, palette->edge);
    cairo_set_line_width(cr, 0.6);
    cairo_rectangle(cr, box.x, box.y, box.width, box.height);
    cairo_stroke(cr);
}

static gboolean has_semi_only(const RsScene *scene)
{
    for (guint i = 0; i < scene->items->len; i++)
        if (rs_scene_item(scene, i)->semi_only)
            return TRUE;
    return FALSE;
}

static gboolean is_needed(const RsPainting *painting, guint entry)
{
    const RsOverlay *overlay = painting->overlay;
    const gboolean needs[] = {
        [ALWAYS] = TRUE,
        [WITH_SEMI_ONLY] = has_semi_only(painting->scene),
        [WITHOUT_HEAT] = overlay->heat == NULL,
        [WITH_EVENT] = overlay->event != NULL,
        [WITH_BREAKPOINTS] = overlay->breakpoints != NULL && overlay->breakpoints->len > 0,
    };
    if (entry >= RS_N_LOOKS)
        return needs[signs[entry - RS_N_LOOKS].need];
    for (guint i = 0; i < painting->scene->items->len; i++)
        if (rs_scene_item(painting->scene, i)->look == entry)
            return TRUE;
    return FALSE;
}

static char *describe_heat(const RsPainting *painting)
{
    RsMeasure measure = painting->overlay->measure;
    g_autofree char *hottest = rs_measure_label(measure, rs_painting_hottest(painting));
    g_autofree char *busiest = rs_label_count(rs_painting_busiest(painting));
    return g_strdup_printf(_("%s, from 0 to %s; the widest edge carried %s"),
                           _(rs_measure_names(measure)->title), hottest, busiest);
}

double rs_legend_paint(cairo_t *cr, const RsPainting *painting, double width)
{
    RsPoint at = {0, 0};
    /* One turn more, for the heat. */
    for (guint entry = 0; entry <= rs_legend_length(); entry++) {
        gboolean heat = entry == rs_legend_length();
        if (heat ? painting->overlay->heat == NULL : !is_needed(painting, entry))
            continue;
        g_autofree char *name = heat ? describe_heat(painting) : g_strdup(rs_legend_name(entry));
        g_autoptr(PangoLayout) text = rs_text_new(name, (RsFont){.size = 10}, 0, 1);
        double extent = RS_LEGEND_SIGN_WIDTH + 5 + rs_text_width(text);
        if (at.x > 0 && at.x + extent > width)
            at = (RsPoint){0, at.y + LINE_HEIGHT};
        if (cr != NULL) {
            cairo_save(cr);
            cairo_translate(cr, at.x, at.y);
            if (heat)
                rs_legend_paint_heat(cr, painting->palette,
                                     (RsBox){0, 4, RS_LEGEND_SIGN_WIDTH, 10});
            else
                rs_legend_paint_sign(cr, painting->palette, entry);
            rs_draw_color(cr, painting->palette->dim_text);
            rs_draw_text(cr, text, (RsPoint){RS_LEGEND_SIGN_WIDTH + 5, middle.y}, 0);
            cairo_restore(cr);
        }
        at.x += extent + 14;
    }
    return at.y + RS_LEGEND_SIGN_HEIGHT;
}
