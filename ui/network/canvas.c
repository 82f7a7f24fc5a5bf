#include "network/canvas.h"

#include "diagram/describe.h"
#include "widgets/accessible.h"
#include "widgets/style.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <math.h>

#define MAX_ZOOM 4.0
/* A picture starts between these zooms; with large type, between larger ones. */
#define READABLE_ZOOM RS_ZOOM_WORDED
#define LEAST_WHOLE_ZOOM 0.53
#define COMFORTABLE_ZOOM 1.25
#define LARGE_TYPE 1.8
#define PAN_STEP 60.0
#define TOKEN_MS 320
#define GLIDE_MS 200

struct _RsCanvas {
    GtkWidget parent_instance;
    RsScene *scene;
    RsOverlay overlay;
    RsCamera camera;
    RsBacking backing;
    gboolean large_type;
    gboolean whole;     /* fit all of it, however small */
    gboolean placed;    /* by the user: resizing then keeps the zoom */
    RsCamera placement; /* where the user last put the camera, and on a scene of what size */
    RsBox placed_on;
    guint last_item; /* of a node's several boxes, the one the user picked */
    RsNodeId revealed;

    AdwAnimation *token;
    AdwAnimation *glide;
    RsPoint glide_from, glide_to;
    RsPoint pointer, dragged;
    gboolean dragging;
    double pinch_zoom;
};

G_DEFINE_FINAL_TYPE(RsCanvas, rs_canvas, GTK_TYPE_WIDGET)

enum {
    PICKED,
    OPENED,
    MENU,
    MOVED,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

RsPainting rs_canvas_get_painting(RsCanvas *self)
{
    return (RsPainting){self->scene, &self->overlay, rs_colors(), self->camera.zoom};
}

RsOverlay *rs_canvas_get_overlay(RsCanvas *self)
{
    return &self->overlay;
}

const RsCamera *rs_canvas_get_camera(RsCanvas *self)
{
    return &self->camera;
}

static void camera_moved(RsCanvas *self)
{
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit(self, signals[MOVED], 0);
}

static void repaint(RsCanvas *self)
{
    self->backing.valid = FALSE;
    camera_moved(self);
}

/* The camera */

static RsPoint screen_centre(RsCanvas *self)
{
    return (RsPoint){self->camera.width / 2, self->camera.height / 2};
}

static guint item_of_node(RsCanvas *self, RsNodeId node)
{
    if (self->last_item < self->scene->items->len &&
        rs_item_shows(rs_scene_item(self->scene, self->last_item), node))
        return self->last_item;
    return rs_scene_find_near(self->scene, node, rs_box_centre(rs_camera_view(&self->camera)));
}

static void stop_gliding(RsCanvas *self)
{
    if (adw_animation_get_state(self->glide) == ADW_ANIMATION_PLAYING)
        adw_animation_pause(self->glide);
}

static void place_camera(RsCanvas *self)
{
    if (self->scene == NULL)
        return;
    stop_gliding(self);
    RsBox bounds = self->scene->bounds;
    double type = self->large_type ? LARGE_TYPE : 1;
    double zoom = MIN(rs_camera_fitting_zoom(&self->camera, bounds), COMFORTABLE_ZOOM * type);
    /* Seeing all of it is worth slightly smaller text. */
    self->camera.zoom =
        self->whole || zoom >= LEAST_WHOLE_ZOOM * type ? zoom : READABLE_ZOOM * type;
    guint item = rs_scene_find(self->scene, self->revealed);
    if (item == RS_NO_ITEM && self->scene->items->len > 0)
        item = 0;
    if (item != RS_NO_ITEM)
        rs_camera_centre(&self->camera, rs_box_centre(rs_scene_item(self->scene, item)->box));
    rs_camera_settle(&self->camera, bounds);
    self->placed = FALSE;
    camera_moved(self);
}

/* After the user moves the camera. Some of the scene always stays in sight. */
static void keep_placement(RsCanvas *self)
{
    if (self->scene == NULL)
        return;
    stop_gliding(self);
    RsBox box = rs_camera_to_screen(&self->camera, self->scene->bounds);
    RsPoint kept = {MIN(box.width, self->camera.width) / 3,
                    MIN(box.height, self->camera.height) / 3};
    self->camera.offset.x += CLAMP(box.x, kept.x - box.width, self->camera.width - kept.x) - box.x;
    self->camera.offset.y +=
        CLAMP(box.y, kept.y - box.height, self->camera.height - kept.y) - box.y;
    self->placed = TRUE;
    self->placement = self->camera;
    self->placed_on = self->scene->bounds;
    camera_moved(self);
}

static void zoom_at(RsCanvas *self, double zoom, RsPoint on_screen)
{
    if (self->scene == NULL)
        return;
    double least = MIN(rs_camera_fitting_zoom(&self->camera, self->scene->bounds), 1) / 2;
    rs_camera_zoom(&self->camera, CLAMP(zoom, least, MAX_ZOOM), on_screen);
    keep_placement(self);
}

void rs_canvas_zoom_by(RsCanvas *self, double factor)
{
    zoom_at(self, self->camera.zoom * factor, screen_centre(self));
}

void rs_canvas_pan_by(RsCanvas *self, double dx, double dy)
{
    self->camera.offset.x += dx;
    self->camera.offset.y += dy;
    keep_placement(self);
}

void rs_canvas_centre(RsCanvas *self, RsPoint in_scene)
{
    rs_camera_centre(&self->camera, in_scene);
    keep_placement(self);
}

void rs_canvas_look_at(RsCanvas *self, RsPoint in_scene)
{
    self->camera.zoom = 1;
    rs_canvas_centre(self, in_scene);
}

void rs_canvas_fit(RsCanvas *self)
{
    self->whole = TRUE;
    self->placed_on = (RsBox){0};
    place_camera(self);
}

static void on_glide(double progress, gpointer data)
{
    RsCanvas *self = data;
    self->camera.offset.x = adw_lerp(self->glide_from.x, self->glide_to.x, progress);
    self->camera.offset.y = adw_lerp(self->glide_from.y, self->glide_to.y, progress);
    camera_moved(self);
}

void rs_canvas_reveal(RsCanvas *self, RsNodeId node)
{
    self->revealed = node;
    guint item = self->scene != NULL ? item_of_node(self, node) : RS_NO_ITEM;
    if (item == RS_NO_ITEM || self->dragging)
        return;
    RsBox box = rs_scene_item(self->scene, item)->box;
    RsCamera wanted = self->camera;
    rs_camera_reveal(&wanted, box);
    if (wanted.offset.x == self->camera.offset.x && wanted.offset.y == self->camera.offset.y) {
        stop_gliding(self);
        return;
    }
    rs_camera_centre(&wanted, rs_box_centre(box));
    rs_camera_settle(&wanted, self->scene->bounds);
    self->glide_from = self->camera.offset;
    self->glide_to = wanted.offset;
    adw_animation_play(self->glide);
}

void rs_canvas_set_large_type(RsCanvas *self, gboolean large)
{
    self->large_type = large;
    place_camera(self);
}

void rs_canvas_set_scene(RsCanvas *self, RsScene *scene)
{
    rs_scene_free(self->scene);
    self->scene = scene;
    self->whole = FALSE;
    self->last_item = RS_NO_ITEM;
    place_camera(self);
    /* A restart brings the same picture again, and should not undo the user's zoom. */
    if (scene != NULL && scene->bounds.width == self->placed_on.width &&
        scene->bounds.height == self->placed_on.height) {
        self->camera.zoom = self->placement.zoom;
        rs_canvas_centre(self, rs_box_centre(rs_camera_view(&self->placement)));
        rs_canvas_reveal(self, self->revealed);
    }
    repaint(self);
}

static void describe_selection(RsCanvas *self)
{
    g_autofree char *text = NULL;
    guint item =
        self->scene != NULL ? rs_scene_find(self->scene, self->overlay.selected) : RS_NO_ITEM;
    if (item != RS_NO_ITEM) {
        RsPainting painting = rs_canvas_get_painting(self);
        g_autofree char *markup = rs_describe_item(&painting, rs_scene_item(self->scene, item));
        pango_parse_markup(markup, -1, 0, NULL, &text, NULL, NULL);
    }
    /* A screen reader speaks each new name of the widget that has the keyboard. */
    rs_widget_set_accessible_name(self, text != NULL ? text : _("Network diagram"));
}

void rs_canvas_overlay_changed(RsCanvas *self, gboolean animate)
{
    if (animate)
        adw_animation_play(self->token);
    describe_selection(self);
    repaint(self);
}

/* The pointer */

static guint item_under(RsCanvas *self, double x, double y)
{
    if (self->scene == NULL)
        return RS_NO_ITEM;
    return rs_scene_item_at(self->scene, rs_camera_to_scene(&self->camera, (RsPoint){x, y}));
}

static void pick(RsCanvas *self, guint item)
{
    self->last_item = item;
    g_signal_emit(self, signals[PICKED], 0, item);
}

static void on_pressed(RsCanvas *self, int n_press, double x, double y, GtkGestureClick *click)
{
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(click)) == GDK_BUTTON_SECONDARY)
        g_signal_emit(self, signals[MENU], 0, item_under(self, x, y), (int)x, (int)y);
}

static void on_released(RsCanvas *self, int n_press, double x, double y, GtkGestureClick *click)
{
    if (gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(click)) != GDK_BUTTON_PRIMARY ||
        self->dragging)
        return;
    if (n_press == 2)
        g_signal_emit(self, signals[OPENED], 0, item_under(self, x, y));
    else
        pick(self, item_under(self, x, y));
}

static void on_drag_update(RsCanvas *self, double dx, double dy)
{
    if (!self->dragging && !gtk_drag_check_threshold(GTK_WIDGET(self), 0, 0, (int)dx, (int)dy))
        return;
    self->dragging = TRUE;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "grabbing");
    rs_canvas_pan_by(self, dx - self->dragged.x, dy - self->dragged.y);
    self->dragged = (RsPoint){dx, dy};
}

static void on_drag_end(RsCanvas *self)
{
    self->dragging = FALSE;
    self->dragged = (RsPoint){0, 0};
    gtk_widget_set_cursor(GTK_WIDGET(self), NULL);
}

static void on_motion(RsCanvas *self, double x, double y)
{
    self->pointer = (RsPoint){x, y};
    if (!self->dragging)
        gtk_widget_set_cursor_from_name(GTK_WIDGET(self),
                                        item_under(self, x, y) != RS_NO_ITEM ? "pointer" : NULL);
}

static gboolean on_scroll(RsCanvas *self, double dx, double dy, GtkEventControllerScroll *scroll)
{
    GdkModifierType keys = gtk_event_controller_get_current_event_state((gpointer)scroll);
    gboolean wheel = gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_WHEEL;
    double step = wheel ? PAN_STEP : 1;
    if (keys & GDK_CONTROL_MASK)
        zoom_at(self, self->camera.zoom * pow(RS_ZOOM_STEP, -dy * step / PAN_STEP), self->pointer);
    else if (keys & GDK_SHIFT_MASK)
        rs_canvas_pan_by(self, -dy * step, -dx * step);
    else
        rs_canvas_pan_by(self, -dx * step, -dy * step);
    return TRUE;
}

static void on_pinch_begin(RsCanvas *self)
{
    self->pinch_zoom = self->camera.zoom;
}

static void on_pinch(RsCanvas *self, double scale, GtkGesture *gesture)
{
    RsPoint centre = screen_centre(self);
    gtk_gesture_get_bounding_box_center(gesture, &centre.x, &centre.y);
    zoom_at(self, self->pinch_zoom * scale, centre);
}

static gboolean rs_canvas_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                                        GtkTooltip *tooltip)
{
    RsCanvas *self = RS_CANVAS(widget);
    guint index = item_under(self, x, y);
    GtkWidget *menu = gtk_widget_get_first_child(widget);
    if (index == RS_NO_ITEM || self->dragging || (menu != NULL && gtk_widget_get_visible(menu)))
        return FALSE;
    const RsItem *item = rs_scene_item(self->scene, index);
    RsPainting painting = rs_canvas_get_painting(self);
    RsBox box = rs_camera_to_screen(&self->camera, item->box);
    g_autofree char *markup = rs_describe_item(&painting, item);
    gtk_tooltip_set_markup(tooltip, markup);
    gtk_tooltip_set_tip_area(
        tooltip, &(GdkRectangle){(int)box.x, (int)box.y, (int)box.width + 1, (int)box.height + 1});
    return TRUE;
}

/* The keys */

static void on_arrow(RsCanvas *self, RsPoint direction, GdkModifierType keys)
{
    if (keys & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) {
        rs_canvas_pan_by(self, -direction.x * PAN_STEP, -direction.y * PAN_STEP);
        return;
    }
    guint item = item_of_node(self, self->overlay.selected);
    if (item != RS_NO_ITEM)
        item = rs_scene_neighbour(self->scene, item, direction);
    else if ((item = item_of_node(self, rs_overlay_current(&self->overlay))) == RS_NO_ITEM)
        item = 0;
    if (item < self->scene->items->len)
        pick(self, item);
}

static void show_menu_at(RsCanvas *self, guint item)
{
    RsPoint at = screen_centre(self);
    if (item != RS_NO_ITEM)
        at = rs_box_centre(
            rs_camera_to_screen(&self->camera, rs_scene_item(self->scene, item)->box));
    g_signal_emit(self, signals[MENU], 0, item, (int)at.x, (int)at.y);
}

static gboolean on_key(RsCanvas *self, guint key, guint code, GdkModifierType keys)
{
    static const RsPoint directions[] = {{-1, 0}, {0, -1}, {1, 0}, {0, 1}};
    if (self->scene == NULL || keys & GDK_ALT_MASK)
        return FALSE;
    guint selected = item_of_node(self, self->overlay.selected);
    if (key >= GDK_KEY_Left && key <= GDK_KEY_Down)
        on_arrow(self, directions[key - GDK_KEY_Left], keys);
    else if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add)
        rs_canvas_zoom_by(self, RS_ZOOM_STEP);
    else if (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract)
        rs_canvas_zoom_by(self, 1 / RS_ZOOM_STEP);
    else if (key == GDK_KEY_0 || key == GDK_KEY_KP_0)
        rs_canvas_fit(self);
    else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
        g_signal_emit(self, signals[OPENED], 0, selected);
    else if (key == GDK_KEY_Menu)
        show_menu_at(self, selected);
    else if (key == GDK_KEY_Escape && selected != RS_NO_ITEM)
        pick(self, RS_NO_ITEM);
    else
        return FALSE;
    return TRUE;
}

/* The widget */

static void rs_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    RsCanvas *self = RS_CANVAS(widget);
    RsPainting painting = rs_canvas_get_painting(self);
    if (self->camera.width < 1 || self->camera.height < 1)
        return;
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, 0, self->camera.width, self->camera.height));
    if (self->scene == NULL) {
        rs_draw_color(cr, painting.palette->background);
        cairo_paint(cr);
    } else {
        int scale = gtk_widget_get_scale_factor(widget);
        cairo_set_source_surface(
            cr, rs_backing_update(&self->backing, &self->camera, &painting, scale), 0, 0);
        cairo_paint(cr);
        rs_camera_apply(&self->camera, cr);
        rs_paint_token(cr, &painting, adw_animation_get_value(self->token));
    }
    cairo_destroy(cr);
}

static void rs_canvas_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    RsCanvas *self = RS_CANVAS(widget);
    /* A context menu. */
    if (GTK_IS_POPOVER(gtk_widget_get_first_child(widget)))
        gtk_popover_present(GTK_POPOVER(gtk_widget_get_first_child(widget)));
    if (width == self->camera.width && height == self->camera.height)
        return;
    RsPoint centre = rs_box_centre(rs_camera_view(&self->camera));
    self->camera.width = width;
    self->camera.height = height;
    if (self->placed)
        rs_canvas_centre(self, centre);
    else
        place_camera(self);
}

static void rs_canvas_dispose(GObject *object)
{
    RsCanvas *self = RS_CANVAS(object);
    g_clear_object(&self->token);
    g_clear_object(&self->glide);
    g_clear_pointer(&self->scene, rs_scene_free);
    rs_overlay_clear(&self->overlay);
    rs_backing_clear(&self->backing);
    G_OBJECT_CLASS(rs_canvas_parent_class)->dispose(object);
}

static void rs_canvas_class_init(RsCanvasClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = rs_canvas_dispose;
    widget_class->snapshot = rs_canvas_snapshot;
    widget_class->size_allocate = rs_canvas_size_allocate;
    widget_class->query_tooltip = rs_canvas_query_tooltip;
    gtk_widget_class_set_css_name(widget_class, "canvas");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);

    signals[PICKED] = g_signal_new("picked", RS_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 1, G_TYPE_UINT);
    signals[OPENED] = g_signal_new("opened", RS_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 1, G_TYPE_UINT);
    signals[MENU] = g_signal_new("menu", RS_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 3, G_TYPE_UINT, G_TYPE_INT, G_TYPE_INT);
    signals[MOVED] = g_signal_new("moved", RS_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static gpointer add_controller(RsCanvas *self, gpointer controller, const char *signal,
                               GCallback handler)
{
    g_signal_connect_swapped(controller, signal, handler, self);
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
    return controller;
}

static void on_token_moved(double progress, gpointer self)
{
    gtk_widget_queue_draw(self);
}

static AdwAnimation *new_animation(RsCanvas *self, guint duration, AdwAnimationTargetFunc func)
{
    return adw_timed_animation_new(GTK_WIDGET(self), 0, 1, duration,
                                   adw_callback_animation_target_new(func, self, NULL));
}

static void rs_canvas_init(RsCanvas *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    self->camera.zoom = 1;
    self->last_item = RS_NO_ITEM;
    self->token = new_animation(self, TOKEN_MS, on_token_moved);
    self->glide = new_animation(self, GLIDE_MS, on_glide);
    adw_animation_skip(self->token);
    gtk_widget_set_focusable(widget, TRUE);
    gtk_widget_set_has_tooltip(widget, TRUE);
    gtk_widget_set_overflow(widget, GTK_OVERFLOW_HIDDEN);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Network diagram"), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   _("The arrow keys select a node of the network"), -1);
    rs_colors_watch(self, G_CALLBACK(repaint));

    /* Controllers run last added first, so a release is seen while its drag is still known. */
    gpointer drag =
        add_controller(self, gtk_gesture_drag_new(), "drag-update", G_CALLBACK(on_drag_update));
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    gpointer click =
        add_controller(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_pressed));
    g_signal_connect_swapped(click, "released", G_CALLBACK(on_released), self);
    gtk_gesture_single_set_button(click, 0);
    gpointer pinch =
        add_controller(self, gtk_gesture_zoom_new(), "scale-changed", G_CALLBACK(on_pinch));
    g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begin), self);
    add_controller(self, gtk_event_controller_motion_new(), "motion", G_CALLBACK(on_motion));
    add_controller(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
    add_controller(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES),
                   "scroll", G_CALLBACK(on_scroll));
}
