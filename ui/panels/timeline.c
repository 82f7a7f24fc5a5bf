/* The history as a strip to scrub along. Each step is a mark in the colour of its path; facts and
 * firings stand taller. A long history is sampled. */
#include <glib/gi18n.h>
#include <math.h>

#include "diagram/label.h"
#include "panels/panels.h"
#include "widgets/accessible.h"
#include "widgets/job.h"
#include "widgets/markup.h"
#include "widgets/style.h"

#define MAX_MARKS 300
#define KNOB_RADIUS 6.0

typedef enum {
    MARK_OTHER,
    MARK_SEMI,
    MARK_FULL,
    MARK_FACT,
    MARK_FIRING,
    MARK_PROBLEM
} Mark;

typedef struct {
    RsStep last_step;
    guint n;
    guint8 marks[MAX_MARKS];
} Samples;

#define RS_TYPE_TIMELINE (rs_timeline_get_type())
G_DECLARE_FINAL_TYPE(RsTimeline, rs_timeline, RS, TIMELINE, RsPart)

struct _RsTimeline {
    RsPart part;
    RsJob *job;
    Samples samples;
    RsStep sampled; /* the last step when samples were last asked for */
    RsStep anchor;  /* where a drag that selects a range began */
    bool selecting;
};

G_DEFINE_FINAL_TYPE(RsTimeline, rs_timeline, RS_TYPE_PART)

static Mark mark_of(const RsEventInfo *event)
{
    if (event->type == RS_EVENT_TYPE_PROBLEM)
        return MARK_PROBLEM;
    if (event->type == RS_EVENT_TYPE_FIRING)
        return MARK_FIRING;
    if (event->type == RS_EVENT_TYPE_FACT_ADDED || event->type == RS_EVENT_TYPE_FACT_REMOVED)
        return MARK_FACT;
    if (event->dispatch == RS_DISPATCH_NONE)
        return MARK_OTHER;
    return event->dispatch == RS_DISPATCH_SEMI ? MARK_SEMI : MARK_FULL;
}

static gpointer sample(RsSession *session, const RsListQuery *query, const int *cancelled)
{
    Samples *samples = g_new0(Samples, 1);
    samples->last_step = query->step;
    samples->n = MIN(query->step, MAX_MARKS);
    for (guint i = 0; i < samples->n; i++) {
        RsStep step = (uint64_t)(i + 1) * query->step / samples->n;
        g_autoptr(RsEventInfo) event = rs_session_event(session, step);
        samples->marks[i] = mark_of(event);
    }
    return samples;
}

static void take_samples(gpointer part, gpointer samples)
{
    RS_TIMELINE(part)->samples = *(Samples *)samples;
    g_free(samples);
    gtk_widget_queue_draw(part);
}

static const RsJobType SAMPLE_JOB = {sample, take_samples, g_free};

static RsStep last_step(RsTimeline *self)
{
    return rs_state_get_status(self->part.state)->last_step;
}

static double track_width(RsTimeline *self)
{
    return MAX(gtk_widget_get_width(GTK_WIDGET(self)) - 2 * KNOB_RADIUS, 1);
}

static double x_of(RsTimeline *self, double step)
{
    return KNOB_RADIUS + track_width(self) * step / MAX(last_step(self), 1);
}

static RsStep step_at(RsTimeline *self, double x)
{
    double fraction = (x - KNOB_RADIUS) / track_width(self);
    return (RsStep)round(CLAMP(fraction, 0, 1) * last_step(self));
}

/* Drawing */

static GdkRGBA rgba(RsColor color, float alpha)
{
    return (GdkRGBA){(color >> 16) / 255.F, (color >> 8 & 255) / 255.F, (color & 255) / 255.F,
                     alpha};
}

static void fill(GtkSnapshot *snapshot, GdkRGBA color, double x, double y, double width,
                 double height)
{
    gtk_snapshot_append_color(snapshot, &color, &GRAPHENE_RECT_INIT(x, y, width, height));
}

static void draw_marks(RsTimeline *self, GtkSnapshot *snapshot, double base)
{
    const RsPalette *colors = rs_colors();
    const struct {
        RsColor color;
        double height;
    } looks[] = {
        [MARK_OTHER] = {colors->edge, 4},      [MARK_SEMI] = {colors->semi, 8},
        [MARK_FULL] = {colors->full, 12},      [MARK_FACT] = {colors->dim_text, 16},
        [MARK_FIRING] = {colors->success, 18}, [MARK_PROBLEM] = {colors->failure, 18},
    };
    const Samples *samples = &self->samples;
    double width = CLAMP(floor(track_width(self) / MAX(samples->n, 1)) - 1, 1, 4);
    for (guint i = 0; i < samples->n; i++) {
        double step = (double)(i + 1) * samples->last_step / samples->n;
        double height = looks[samples->marks[i]].height;
        fill(snapshot, rgba(looks[samples->marks[i]].color, step <= rs_part_step(self) ? 1 : 0.35F),
             round(x_of(self, step) - width / 2), base - 2 - height, width, height);
    }
}

static void draw(GtkWidget *widget, GtkSnapshot *snapshot)
{
    RsTimeline *self = RS_TIMELINE(widget);
    const RsPalette *colors = rs_colors();
    double base = gtk_widget_get_height(widget) - KNOB_RADIUS - 1;
    double knob = x_of(self, rs_part_step(self));
    RsStep first, last;
    if (rs_state_get_range(self->part.state, &first, &last))
        fill(snapshot, rgba(colors->current, 0.2F), x_of(self, first) - 2, 0,
             x_of(self, last) - x_of(self, first) + 4, base + KNOB_RADIUS);
    draw_marks(self, snapshot, base);
    fill(snapshot, rgba(colors->edge, 0.5F), KNOB_RADIUS, base - 1, track_width(self), 3);
    fill(snapshot, rgba(colors->current, 1), KNOB_RADIUS, base - 1, knob - KNOB_RADIUS, 3);

    GskRoundedRect disc;
    gsk_rounded_rect_init_from_rect(&disc,
                                    &GRAPHENE_RECT_INIT(knob - KNOB_RADIUS,
                                                        base + 0.5 - KNOB_RADIUS, 2 * KNOB_RADIUS,
                                                        2 * KNOB_RADIUS),
                                    KNOB_RADIUS);
    GdkRGBA color = rgba(colors->current, 1);
    gtk_snapshot_push_rounded_clip(snapshot, &disc);
    gtk_snapshot_append_color(snapshot, &color, &disc.bounds);
    gtk_snapshot_pop(snapshot);
}

static void refresh(gpointer part, RsChange changes)
{
    RsTimeline *self = part;
    if (changes & RS_CHANGE_SESSION)
        self->samples.n = self->sampled = 0;
    if (self->sampled != last_step(self)) {
        self->sampled = last_step(self);
        rs_job_ask(self->job, &(RsListQuery){.step = self->sampled}, false);
    }
    gtk_accessible_update_property(
        part, GTK_ACCESSIBLE_PROPERTY_VALUE_MIN, 0.0, GTK_ACCESSIBLE_PROPERTY_VALUE_MAX,
        (double)last_step(self), GTK_ACCESSIBLE_PROPERTY_VALUE_NOW, (double)rs_part_step(self), -1);
    gtk_widget_queue_draw(part);
}

/* The pointer and the keyboard */

static void move_to(RsTimeline *self, RsStep step)
{
    if (self->selecting)
        rs_state_set_range(self->part.state, MIN(step, self->anchor),
                           step == self->anchor ? 0 : MAX(step, self->anchor));
    rs_state_go_to_step(self->part.state, step);
}

static void drag_moved(RsTimeline *self, double dx, double dy, GtkGestureDrag *drag)
{
    double x;
    gtk_gesture_drag_get_start_point(drag, &x, NULL);
    move_to(self, step_at(self, x + dx));
}

static void drag_began(RsTimeline *self, double x, double y, GtkEventController *drag)
{
    self->selecting = gtk_event_controller_get_current_event_state(drag) & GDK_SHIFT_MASK;
    self->anchor = step_at(self, x);
    gtk_widget_grab_focus(GTK_WIDGET(self));
    move_to(self, self->anchor);
}

static gboolean key_pressed(RsTimeline *self, guint key, guint code, GdkModifierType modifiers)
{
    int64_t here = rs_part_step(self), end = last_step(self), page = MAX(end / 20, 1);
    const struct {
        guint key;
        int64_t step;
    } moves[] = {
        {GDK_KEY_Left, here - 1},         {GDK_KEY_Right, here + 1}, {GDK_KEY_Page_Up, here - page},
        {GDK_KEY_Page_Down, here + page}, {GDK_KEY_Home, 0},         {GDK_KEY_End, end},
    };
    if (key == GDK_KEY_Escape)
        rs_state_set_range(self->part.state, 0, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (moves[i].key != key)
            continue;
        if (!self->selecting)
            self->anchor = here;
        self->selecting = modifiers & GDK_SHIFT_MASK;
        move_to(self, CLAMP(moves[i].step, 0, end));
        return GDK_EVENT_STOP;
    }
    return GDK_EVENT_PROPAGATE;
}

static gboolean describe_step(GtkWidget *widget, int x, int y, gboolean keyboard, GtkTooltip *tip)
{
    RsTimeline *self = RS_TIMELINE(widget);
    if (keyboard || !rs_part_session(self))
        return FALSE;
    g_autoptr(RsEventInfo) event = rs_session_event(rs_part_session(self), step_at(self, x));
    g_autoptr(GString) markup = g_string_new("");
    g_string_append_printf(markup, "<b>%s</b>  ", rs_count_text(event->step).text);
    rs_markup_text(markup, event->text);
    g_string_append(markup, "\n<small>");
    rs_markup_text(markup, _("Drag to move in time. Hold Shift to select a range to profile."));
    g_string_append(markup, "</small>");
    gtk_tooltip_set_markup(tip, markup->str);
    return TRUE;
}

static void rs_timeline_class_init(RsTimelineClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    widget->snapshot = draw;
    widget->query_tooltip = describe_step;
    gtk_widget_class_set_css_name(widget, "timeline");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_SLIDER);
}

static void rs_timeline_init(RsTimeline *self)
{
    g_object_set(self, "hexpand", TRUE, "focusable", TRUE, "has-tooltip", TRUE, NULL);
    rs_widget_set_accessible_name(self, _("Timeline"));
    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(drag_began), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(drag_moved), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(key_pressed), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
}

GtkWidget *rs_timeline_strip_new(RsState *state)
{
    RsTimeline *self = rs_part_new(RS_TYPE_TIMELINE, state, "timeline");
    self->job = rs_job_new(self, &SAMPLE_JOB);
    rs_state_watch(state, self, RS_CHANGE_CURSOR | RS_CHANGE_STATUS | RS_CHANGE_RANGE, refresh);
    return GTK_WIDGET(self);
}
