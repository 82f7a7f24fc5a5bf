#include "network/popovers.h"

#include "diagram/legend.h"
#include "widgets/accessible.h"

#include <glib/gi18n.h>

static void draw_sign(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer canvas)
{
    guint entry = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(area), "entry"));
    rs_legend_paint_sign(cr, rs_canvas_get_painting(canvas).palette, entry);
}

static GtkWidget *new_label(const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);
    gtk_widget_add_css_class(label, style);
    return label;
}

static void fill(GtkPopover *popover, RsCanvas *canvas)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 3, "column-spacing", 10, NULL);
    int row = 0;
    for (; row < (int)rs_legend_length(); row++) {
        GtkWidget *sign = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", RS_LEGEND_SIGN_WIDTH,
                                       "content-height", RS_LEGEND_SIGN_HEIGHT, NULL);
        g_object_set_data(G_OBJECT(sign), "entry", GINT_TO_POINTER(row));
        gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(sign), draw_sign, canvas, NULL);
        gtk_grid_attach(grid, sign, 0, row, 1, 1);
        gtk_grid_attach(grid, new_label(rs_legend_name(row), "caption-heading"), 1, row, 1, 1);
        gtk_grid_attach(grid, new_label(rs_legend_meaning(row), "caption"), 2, row, 1, 1);
    }
    gtk_grid_attach(grid, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL), 0, row++, 3, 1);
    const char *help =
        _("Drag to pan, and Ctrl+scroll to zoom. The arrow keys move the selection.");
    gtk_grid_attach(grid, new_label(help, "caption"), 0, row, 3, 1);
    /* GTK 4.8 cannot open a popover with nothing to focus on, while the window has no focus. */
    GtkWidget *frame = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", grid, "hscrollbar-policy",
                                    GTK_POLICY_NEVER, "propagate-natural-height", TRUE, NULL);
    rs_widget_set_accessible_name(frame, _("Legend"));
    gtk_popover_set_child(popover, frame);
}

GtkWidget *rs_legend_popover_new(RsCanvas *canvas)
{
    GtkWidget *popover = gtk_popover_new();
    fill(GTK_POPOVER(popover), canvas);
    return popover;
}
