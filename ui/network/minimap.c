#include "network/minimap.h"

#include <glib/gi18n.h>

#define WIDTH 132
#define HEIGHT 84
#define STILL_MS 250

struct _RsMinimap {
    GtkWidget parent_instance;
    RsCanvas *canvas;
    RsBacking backing;
    const RsPalette *palette;
    GtkGesture *drag;
    guint still_timer;
};

G_DEFINE_FINAL_TYPE(RsMinimap, rs_minimap, GTK_TYPE_WIDGET)

gboolean rs_minimap_is_shown(RsMinimap *self)
{
    const RsScene *scene = rs_canvas_get_painting(self->canvas).scene;
    if (scene == NULL)
        return FALSE;
    RsBox view = rs_box_grow(rs_camera_view(rs_canvas_get_camera(self->canvas)), 16);
    RsBox all = scene->bounds;
    return !rs_box_contains(view, (RsPoint){all.x, all.y}) ||
           !rs_box_contains(view, (RsPoint){all.x + all.width, all.y + all.height});
}

static RsCamera small_camera(const RsScene *scene)
{
    RsCamera camera = {.width = WIDTH, .height = HEIGHT};
    camera.zoom = 0.94 * rs_camera_fitting_zoom(&camera, scene->bounds);
    rs_camera_centre(&camera, rs_box_centre(scene->bounds));
    return camera;
}

static void paint_view(cairo_t *cr, const RsPalette *palette, RsBox view)
{
    /* However far the canvas is zoomed in, its frame stays large enough to find. */
    view = rs_box_grow(view, MAX(0, 3 - view.height / 2));
    cairo_rectangle(cr, view.x, view.y, view.width, view.height);
    rs_draw_translucent(cr, palette->text, 0.08);
    cairo_fill_preserve(cr);
    rs_draw_color(cr, palette->text);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}

static void rs_minimap_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    RsMinimap *self = RS_MINIMAP(widget);
    if (!rs_minimap_is_shown(self))
        return;
    RsPainting shown = rs_canvas_get_painting(self->canvas);
    RsCamera camera = small_camera(shown.scene);
    /* Without what changes at each step, the picture is painted once for a scene. */
    RsOverlay still = {RS_END_OF_RUN, .heat = shown.overlay->heat,
                       .measure = shown.overlay->measure};
    RsPainting painting = {shown.scene, &still, shown.palette, MIN(camera.zoom, 0.1),
                           .wordless = TRUE};
    if (self->palette != shown.palette)
        self->backing.valid = FALSE;
    self->palette = shown.palette;

    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, WIDTH, HEIGHT));
    int scale = gtk_widget_get_scale_factor(widget);
    rs_draw_rounded_box(cr, (RsBox){0.5, 0.5, WIDTH - 1, HEIGHT - 1}, 6);
    cairo_set_source_surface(cr, rs_backing_update(&self->backing, &camera, &painting, scale), 0,
                             0);
    cairo_fill_preserve(cr);
    rs_draw_color(cr, shown.palette->edge);
    cairo_set_line_width(cr, 0.7);
    cairo_stroke_preserve(cr);
    cairo_clip(cr);
    paint_view(cr, shown.palette,
               rs_camera_to_screen(&camera, rs_camera_view(rs_canvas_get_camera(self->canvas))));
    guint current = rs_scene_find(shown.scene, rs_overlay_current(shown.overlay));
    if (current != RS_NO_ITEM) {
        RsPoint at =
            rs_box_centre(rs_camera_to_screen(&camera, rs_scene_item(shown.scene, current)->box));
        cairo_arc(cr, at.x, at.y, 3, 0, 2 * G_PI);
        rs_draw_color(cr, shown.palette->current);
        cairo_fill(cr);
    }
    cairo_destroy(cr);
}

static gboolean rs_minimap_contains(GtkWidget *widget, double x, double y)
{
    return rs_minimap_is_shown(RS_MINIMAP(widget)) &&
           GTK_WIDGET_CLASS(rs_minimap_parent_class)->contains(widget, x, y);
}

static void on_drag(RsMinimap *self, double x, double y, GtkGesture *drag)
{
    const RsScene *scene = rs_canvas_get_painting(self->canvas).scene;
    RsPoint at;
    if (scene == NULL || !gtk_gesture_get_bounding_box_center(drag, &at.x, &at.y))
        return;
    RsCamera camera = small_camera(scene);
    rs_canvas_centre(self->canvas, rs_camera_to_scene(&camera, at));
}

/* How much of the scene's boxes it would cover in a corner of the canvas. */
static double area_covered(RsMinimap *self, const RsScene *scene, GtkAlign across, GtkAlign down)
{
    /* That is where the heat key stands. */
    if (across == GTK_ALIGN_END && down == GTK_ALIGN_END &&
        rs_canvas_get_overlay(self->canvas)->heat)
        return G_MAXDOUBLE;
    const RsCamera *camera = rs_canvas_get_camera(self->canvas);
    RsBox corner = {across == GTK_ALIGN_START ? 0 : camera->width - WIDTH,
                    down == GTK_ALIGN_START ? 0 : camera->height - HEIGHT, WIDTH, HEIGHT};
    double area = 0;
    for (guint i = 0; i < scene->items->len; i++) {
        RsBox box = rs_camera_to_screen(camera, rs_scene_item(scene, i)->box);
        RsBox covered = rs_box_intersection(corner, box);
        area += rs_box_overlaps(corner, box) ? covered.width * covered.height : 0;
    }
    return area;
}

/* Once the picture stands still, it moves to a corner where it hides much less, if there is one. */
static gboolean make_way(gpointer data)
{
    static const GtkAlign corners[][2] = {{GTK_ALIGN_START, GTK_ALIGN_END},
                                          {GTK_ALIGN_END, GTK_ALIGN_START},
                                          {GTK_ALIGN_START, GTK_ALIGN_START},
                                          {GTK_ALIGN_END, GTK_ALIGN_END}};
    RsMinimap *self = data;
    const RsScene *scene = rs_canvas_get_painting(self->canvas).scene;
    self->still_timer = 0;
    if (scene == NULL || gtk_gesture_is_active(self->drag))
        return G_SOURCE_REMOVE;
    double least =
        area_covered(self, scene, gtk_widget_get_halign(data), gtk_widget_get_valign(data)) / 2;
    for (guint i = 0; i < G_N_ELEMENTS(corners); i++) {
        double area = area_covered(self, scene, corners[i][0], corners[i][1]);
        if (area < least) {
            least = area;
            g_object_set(self, "halign", corners[i][0], "valign", corners[i][1], NULL);
            /* An overlay places its children anew only when they ask for a size. */
            gtk_widget_queue_resize(data);
        }
    }
    return G_SOURCE_REMOVE;
}

static void on_canvas_moved(RsMinimap *self)
{
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_clear_handle_id(&self->still_timer, g_source_remove);
    self->still_timer = g_timeout_add(STILL_MS, make_way, self);
}

void rs_minimap_set_canvas(RsMinimap *self, RsCanvas *canvas)
{
    self->canvas = g_object_ref(canvas);
    g_signal_connect_object(canvas, "moved", G_CALLBACK(on_canvas_moved), self, G_CONNECT_SWAPPED);
}

void rs_minimap_refresh(RsMinimap *self)
{
    self->backing.valid = FALSE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void rs_minimap_finalize(GObject *object)
{
    RsMinimap *self = RS_MINIMAP(object);
    g_clear_handle_id(&self->still_timer, g_source_remove);
    g_clear_object(&self->canvas);
    rs_backing_clear(&self->backing);
    G_OBJECT_CLASS(rs_minimap_parent_class)->finalize(object);
}

static void rs_minimap_class_init(RsMinimapClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = rs_minimap_finalize;
    GTK_WIDGET_CLASS(klass)->snapshot = rs_minimap_snapshot;
    GTK_WIDGET_CLASS(klass)->contains = rs_minimap_contains;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void rs_minimap_init(RsMinimap *self)
{
    GtkGesture *drag = self->drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
    gtk_widget_set_size_request(GTK_WIDGET(self), WIDTH, HEIGHT);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Overview of the network"), -1);
}
