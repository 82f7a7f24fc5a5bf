#include <glib/gi18n.h>
#include <retescope/debug/breakpoint.h>

#include "panels/panels.h"
#include "state/resources.h"
#include "state/runner.h"
#include "widgets/controls.h"
#include "widgets/job.h"
#include "widgets/markup.h"

/* Many programs go round a few times on purpose. */
#define SUSPICIOUS_TURNS 50
#define N_BUTTONS 2

#define RS_TYPE_NOTICE_BAR (rs_notice_bar_get_type())
G_DECLARE_FINAL_TYPE(RsNoticeBar, rs_notice_bar, RS, NOTICE_BAR, RsPart)

typedef struct {
    /* Returns false if it does not apply now. */
    bool (*write)(RsNoticeBar *self, GString *markup);
    const char *icon;
    const char *style;
    struct {
        const char *label;
        void (*run)(RsNoticeBar *self);
    } buttons[N_BUTTONS];
    void (*dismiss)(RsNoticeBar *self); /* NULL if it must be answered */
} Notice;

struct _RsNoticeBar {
    RsPart part;
    GtkWidget *bar, *close_button;
    GtkImage *icon;
    GtkLabel *text;
    GtkButton *first_button, *second_button;

    const Notice *notice;
    RsJob *job;
    RsLoopInfo *loop;
    bool loop_dismissed;
    uint32_t problem;        /* the one on show, from 1 */
    uint32_t problems_heard; /* those up to this one are dismissed */
};

G_DEFINE_FINAL_TYPE(RsNoticeBar, rs_notice_bar, RS_TYPE_PART)

static const RsSessionStatus *status_of(RsNoticeBar *self)
{
    return rs_state_get_status(self->part.state);
}

static RsRunner *runner_of(RsNoticeBar *self)
{
    return rs_state_get_runner(self->part.state);
}

/* Permission */

static bool write_request(RsNoticeBar *self, GString *markup)
{
    if (status_of(self)->phase != RS_PHASE_NEEDS_PERMISSION)
        return false;
    g_autofree char *request = rs_session_request(rs_part_session(self));
    rs_markup_text(markup, request ? request : "");
    return request != NULL;
}

static void deny(RsNoticeBar *self)
{
    rs_runner_permit(runner_of(self), false);
}

static void allow(RsNoticeBar *self)
{
    rs_runner_permit(runner_of(self), true);
}

/* The history's budget */

static bool write_history_full(RsNoticeBar *self, GString *markup)
{
    if (status_of(self)->phase != RS_PHASE_HISTORY_FULL)
        return false;
    g_autofree char *size =
        g_format_size_full(status_of(self)->history_bytes, G_FORMAT_SIZE_IEC_UNITS);
    g_string_printf(markup,
                    _("The history has reached its budget of %s. The run can go on without "
                      "recording; the steps so far stay explorable."),
                    size);
    return true;
}

static void go_on_counting(RsNoticeBar *self)
{
    rs_runner_stop_recording(runner_of(self));
}

static bool write_not_recording(RsNoticeBar *self, GString *markup)
{
    rs_markup_text(markup, _("Recording has stopped. The counters are live; every other panel "
                             "shows the last recorded step."));
    return !status_of(self)->recording && rs_state_is_at_end(self->part.state);
}

/* Errors: the latest at or before the cursor */

static uint32_t problems_so_far(RsNoticeBar *self)
{
    uint32_t low = 0, high = status_of(self)->n_problems;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        g_autoptr(RsProblemInfo) problem = rs_session_problem(rs_part_session(self), middle);
        if (problem->step <= rs_part_step(self))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool write_problem(RsNoticeBar *self, GString *markup)
{
    self->problem = problems_so_far(self);
    if (self->problem == 0)
        return false;
    RsSession *session = rs_part_session(self);
    g_autoptr(RsProblemInfo) problem = rs_session_problem(session, self->problem - 1);
    g_autoptr(RsSourceInfo) source = rs_session_source(session, problem->place.source);
    if (source && source->role != RS_SOURCE_ROLE_CONSOLE) {
        g_autofree char *file = g_filename_display_basename(source->name);
        g_string_append(markup, "<b>");
        rs_markup_text(markup, file);
        g_string_append_printf(markup, ":%u:%u:</b> ", problem->place.line, problem->place.column);
    }
    rs_markup_text(markup, problem->message);
    if (self->problem > 1) {
        g_autofree char *others =
            g_strdup_printf(ngettext("%u earlier problem is in the console.",
                                     "%u earlier problems are in the console.", self->problem - 1),
                            self->problem - 1);
        rs_markup_dim(markup, "  ·  ");
        rs_markup_dim(markup, others);
    }
    return self->problem > self->problems_heard;
}

static void show_problem(RsNoticeBar *self)
{
    g_autoptr(RsProblemInfo) problem = rs_session_problem(rs_part_session(self), self->problem - 1);
    rs_state_go_to_step(self->part.state, problem->step);
    rs_state_reveal(self->part.state, &problem->place);
}

static void dismiss_problem(RsNoticeBar *self)
{
    self->problems_heard = self->problem;
}

/* Loops */

/* A run that has ended was not stuck. */
static bool may_be_stuck(RsNoticeBar *self)
{
    return status_of(self)->firings >= SUSPICIOUS_TURNS &&
           status_of(self)->phase != RS_PHASE_FINISHED && !self->loop_dismissed;
}

static bool write_loop(RsNoticeBar *self, GString *markup)
{
    if (!may_be_stuck(self) || !self->loop || self->loop->turns < SUSPICIOUS_TURNS)
        return false;
    rs_markup_text(markup, self->loop->text);
    return true;
}

static void show_loop(RsNoticeBar *self)
{
    g_autoptr(RsLoopInfo) loop = rs_info_ref(self->loop);
    rs_state_go_to_step(self->part.state, loop->firing);
    rs_state_select_firing(self->part.state, loop->firing);
    rs_state_show_panel(self->part.state, "why");
}

static void dismiss_loop(RsNoticeBar *self)
{
    self->loop_dismissed = true;
}

/* A loop in a function makes no steps, so nothing else shows where the program is. */
static bool write_paused_in_code(RsNoticeBar *self, GString *markup)
{
    const RsPlace *place = &status_of(self)->paused_in;
    if (place->source == 0 || !rs_state_is_at_end(self->part.state))
        return false;
    g_string_printf(markup,
                    _("The program is paused in the middle of line %u. If it loops there, abandon "
                      "the form to get out."),
                    place->line);
    return true;
}

static void show_code(RsNoticeBar *self)
{
    rs_state_reveal(self->part.state, &status_of(self)->paused_in);
}

static void abandon(RsNoticeBar *self)
{
    rs_runner_interrupt(runner_of(self));
}

/* Most urgent first. */
static const Notice NOTICES[] = {
    {write_request,
     "dialog-password-symbolic",
     "caution",
     {{N_("Deny"), deny}, {N_("Allow"), allow}}},
    {write_history_full,
     "dialog-warning-symbolic",
     "caution",
     {{N_("Go On With Counters Only"), go_on_counting}}},
    {write_problem,
     "dialog-error-symbolic",
     "problem",
     {{N_("Show"), show_problem}},
     dismiss_problem},
    {write_loop,
     "media-playlist-repeat-symbolic",
     "caution",
     {{N_("Show the Loop"), show_loop}},
     dismiss_loop},
    {write_paused_in_code,
     "media-playback-pause-symbolic",
     "caution",
     {{N_("Show"), show_code}, {N_("Abandon"), abandon}}},
    {write_not_recording, "dialog-information-symbolic", "caution"},
};

static const Notice *choose_notice(RsNoticeBar *self, GString *markup)
{
    for (gsize i = 0; rs_part_session(self) && i < G_N_ELEMENTS(NOTICES); i++)
        if (NOTICES[i].write(self, g_string_truncate(markup, 0)))
            return &NOTICES[i];
    return NULL;
}

static void show_notice(RsNoticeBar *self)
{
    g_autoptr(GString) markup = g_string_new("");
    const Notice *notice = self->notice = choose_notice(self, markup);
    gtk_widget_set_visible(self->bar, notice != NULL);
    if (!notice)
        return;
    rs_label_set_wrapped(self->text, markup->str);
    /* What the user is asked to allow must be read whole. */
    gtk_label_set_lines(self->text, notice->write == write_request ? 30 : 3);
    gtk_image_set_from_icon_name(self->icon, notice->icon);
    gtk_widget_set_css_classes(self->bar, (const char *[]){"notice", notice->style, NULL});
    gtk_widget_set_visible(self->close_button, notice->dismiss != NULL);
    GtkButton *buttons[N_BUTTONS] = {self->first_button, self->second_button};
    for (int i = 0; i < N_BUTTONS; i++) {
        gtk_widget_set_visible(GTK_WIDGET(buttons[i]), notice->buttons[i].label != NULL);
        if (notice->buttons[i].label)
            gtk_button_set_label(buttons[i], _(notice->buttons[i].label));
    }
}

static void button_clicked(RsNoticeBar *self, GtkWidget *button)
{
    if (button == self->close_button)
        self->notice->dismiss(self);
    else
        self->notice->buttons[button == GTK_WIDGET(self->second_button)].run(self);
    show_notice(self);
}

static gpointer find_loop(RsSession *session, const RsListQuery *query, const int *cancelled)
{
    return rs_session_loop(session, query->step);
}

static void take_loop(gpointer part, gpointer loop)
{
    RsNoticeBar *self = part;
    rs_info_unref(self->loop);
    self->loop = loop;
    show_notice(self);
}

static const RsJobType LOOP_JOB = {find_loop, take_loop, rs_info_unref};

static void refresh(gpointer part, RsChange changes)
{
    RsNoticeBar *self = part;
    if (changes & RS_CHANGE_SESSION) {
        self->problems_heard = 0;
        self->loop_dismissed = false;
        g_clear_pointer(&self->loop, rs_info_unref);
    }
    if (may_be_stuck(self))
        rs_job_ask(self->job, &(RsListQuery){.step = rs_part_step(self)}, false);
    show_notice(self);
}

static void finalize(GObject *object)
{
    rs_info_unref(RS_NOTICE_BAR(object)->loop);
    G_OBJECT_CLASS(rs_notice_bar_parent_class)->finalize(object);
}

static void rs_notice_bar_class_init(RsNoticeBarClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/notice-bar.ui");
    gtk_widget_class_bind_template_child(widget, RsNoticeBar, bar);
    gtk_widget_class_bind_template_child(widget, RsNoticeBar, icon);
    gtk_widget_class_bind_template_child(widget, RsNoticeBar, text);
    gtk_widget_class_bind_template_child(widget, RsNoticeBar, first_button);
    gtk_widget_class_bind_template_child(widget, RsNoticeBar, second_button);
    gtk_widget_class_bind_template_child(widget, RsNoticeBar, close_button);
    gtk_widget_class_bind_template_callback(widget, button_clicked);
}

static void rs_notice_bar_init(RsNoticeBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    rs_label_measure_quickly(self->text);
    rs_label_show_cut_text(self->text);
}

GtkWidget *rs_notice_bar_new(RsState *state)
{
    RsNoticeBar *self = rs_part_new(RS_TYPE_NOTICE_BAR, state, "notice");
    self->job = rs_job_new(self, &LOOP_JOB);
    rs_state_watch(state, self, RS_CHANGE_CURSOR | RS_CHANGE_STATUS, refresh);
    return GTK_WIDGET(self);
}
