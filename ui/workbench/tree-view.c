#include "workbench/tree-view.h"

#include "widgets/style.h"
#include "workbench/tree-picture.h"

#include <glib/gi18n.h>

/* The trees are fitted to the view within these scales. Past the smaller, the view scrolls. */
static const double LEAST_SCALE = 0.6;
static const double MOST_SCALE = 1.7;

struct _RsTreeView {
    GtkDrawingArea parent_instance;
    RsWorkbenchInfo *result;
    RsTreePicture *picture; /* NULL until it is laid out */
    GCancellable *pending;
    char *note; /* why there is no picture */
    uint32_t move;
};

G_DEFINE_FINAL_TYPE(RsTreeView, rs_tree_view, GTK_TYPE_DRAWING_AREA)

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    RsTreeView *self = RS_TREE_VIEW(area);
    const RsPalette *palette = rs_colors();
    if (self->picture) {
        RsBox bounds = rs_tree_picture_bounds(self->picture);
        double scale = MIN(MIN(width / bounds.width, height / bounds.height), MOST_SCALE);
        RsPoint centre = rs_box_centre(bounds);
        cairo_translate(cr, width / 2.0, height / 2.0);
        cairo_scale(cr, scale, scale);
        cairo_translate(cr, -centre.x, -centre.y);
        rs_tree_picture_paint(self->picture, cr, self->move, palette);
    } else if (self->note) {
        rs_draw_color(cr, palette->dim_text);
        rs_draw_label(cr, self->note, (RsFont){14}, (RsPoint){width / 2.0, height / 2.0}, 0.5);
    }
}

static void show(RsTreeView *self, const RsLayout *layout, const char *note)
{
    g_clear_pointer(&self->picture, rs_tree_picture_free);
    self->picture = layout ? rs_tree_picture_new(self->result, layout) : NULL;
    g_free(self->note);
    self->note = g_strdup(note);
    RsBox bounds = layout ? rs_tree_picture_bounds(self->picture) : (RsBox){0};
    gtk_drawing_area_set_content_width(GTK_DRAWING_AREA(self), (int)(bounds.width * LEAST_SCALE));
    gtk_drawing_area_set_content_height(GTK_DRAWING_AREA(self), (int)(bounds.height * LEAST_SCALE));
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

typedef struct {
    RsTreeView *view; /* alive unless the request is cancelled */
    RsState *state;
    GCancellable *cancellable;
} Request;

static void laid_out(GObject *source, GAsyncResult *outcome, gpointer data)
{
    g_autofree Request *request = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(RsLayout) layout = rs_layout_run_finish(outcome, &error);
    if (!g_cancellable_is_cancelled(request->cancellable))
        show(request->view, layout, error ? error->message : NULL);
    rs_state_release(request->state);
    g_object_unref(request->state);
    g_object_unref(request->cancellable);
}

static void forget_result(RsTreeView *self)
{
    g_cancellable_cancel(self->pending);
    g_clear_object(&self->pending);
    g_clear_pointer(&self->result, rs_info_unref);
    g_clear_pointer(&self->picture, rs_tree_picture_free);
    g_clear_pointer(&self->note, g_free);
}

void rs_tree_view_set_result(RsTreeView *self, RsState *state, RsWorkbenchInfo *result)
{
    forget_result(self);
    self->result = rs_info_ref(result);
    self->move = 0;
    show(self, NULL, result->n_nodes == 0 ? _("These terms are too large to draw.") : NULL);
    if (result->n_nodes == 0)
        return;
    self->pending = g_cancellable_new();
    Request *request = g_new(Request, 1);
    *request = (Request){self, g_object_ref(state), g_object_ref(self->pending)};
    rs_state_hold(state);
    rs_layout_run_async(rs_tree_picture_layout(result), self->pending, laid_out, request);
}

void rs_tree_view_set_move(RsTreeView *self, uint32_t move)
{
    self->move = move;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void rs_tree_view_dispose(GObject *object)
{
    forget_result(RS_TREE_VIEW(object));
    G_OBJECT_CLASS(rs_tree_view_parent_class)->dispose(object);
}

static void rs_tree_view_class_init(RsTreeViewClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = rs_tree_view_dispose;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void rs_tree_view_init(RsTreeView *self)
{
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    rs_colors_watch(self, G_CALLBACK(gtk_widget_queue_draw));
}
