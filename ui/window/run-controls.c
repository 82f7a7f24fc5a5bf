#include <glib/gi18n.h>
#include <math.h>

#include "state/commands.h"
#include "state/program.h"
#include "state/resources.h"
#include "state/runner.h"
#include "state/settings.h"
#include "widgets/part.h"
#include "widgets/walk.h"
#include "window/parts.h"

#define RS_TYPE_RUN_CONTROLS (rs_run_controls_get_type())
G_DECLARE_FINAL_TYPE(RsRunControls, rs_run_controls, RS, RUN_CONTROLS, RsPart)

struct _RsRunControls {
    RsPart part;
    GtkWidget *continue_button, *pause_button;
    GtkButton *play_button;
    GtkScale *speed;
};

G_DEFINE_FINAL_TYPE(RsRunControls, rs_run_controls, RS_TYPE_PART)

static RsRunner *runner_of(gpointer part)
{
    return rs_state_get_runner(((RsPart *)part)->state);
}

static void go(gpointer self, RsGrain grain, RsDirection direction)
{
    g_object_set(runner_of(self), "playing", FALSE, NULL);
    if (grain != RS_GRAIN_BREAKPOINT)
        rs_runner_set_grain(runner_of(self), grain);
    rs_runner_step(runner_of(self), grain, direction);
}

#define DEFINE_STEPS(name, grain)               \
    static void name##_forward(gpointer self)   \
    {                                           \
        go(self, grain, RS_DIRECTION_FORWARD);  \
    }                                           \
    static void name##_back(gpointer self)      \
    {                                           \
        go(self, grain, RS_DIRECTION_BACKWARD); \
    }

DEFINE_STEPS(step, rs_runner_get_grain(runner_of(self)))
DEFINE_STEPS(unification, RS_GRAIN_UNIFICATION)
DEFINE_STEPS(node, RS_GRAIN_NODE)
DEFINE_STEPS(assertion, RS_GRAIN_ASSERTION)
DEFINE_STEPS(firing, RS_GRAIN_FIRING)
DEFINE_STEPS(run, RS_GRAIN_BREAKPOINT)

static void pause_run(gpointer self)
{
    rs_runner_pause(runner_of(self));
}

static void abandon_form(gpointer self)
{
    rs_runner_interrupt(runner_of(self));
}

static void restart(gpointer self)
{
    rs_program_restart(((RsPart *)self)->state);
}

static void go_to_end(gpointer self)
{
    rs_state_go_to_step(((RsPart *)self)->state, G_MAXUINT32);
}

#define KEYED RS_GROUP_RUN, RS_COMMAND_NEEDS_PROGRAM
#define LISTED RS_GROUP_RUN, RS_COMMAND_NEEDS_PROGRAM | RS_COMMAND_IN_MENU

static const RsCommand COMMANDS[] = {
    {"step", N_("Step"), "<Alt>Right", LISTED, step_forward},
    {"step-back", N_("Step Back"), "<Alt>Left", LISTED, step_back},
    {"step-unification", N_("Step by Unification"), "F11", KEYED, unification_forward},
    {"step-unification-back", N_("Step Back by Unification"), "<Shift>F11", KEYED,
     unification_back},
    {"step-node", N_("Step by Node"), "F10", KEYED, node_forward},
    {"step-node-back", N_("Step Back by Node"), "<Shift>F10", KEYED, node_back},
    {"step-assertion", N_("Step by Assertion"), "F7", KEYED, assertion_forward},
    {"step-assertion-back", N_("Step Back by Assertion"), "<Shift>F7", KEYED, assertion_back},
    {"step-firing", N_("Step by Firing"), "F8", KEYED, firing_forward},
    {"step-firing-back", N_("Step Back by Firing"), "<Shift>F8", KEYED, firing_back},
    {"continue", N_("Continue"), "F5", LISTED, run_forward},
    {"continue-back", N_("Continue Backwards"), "<Shift>F5", LISTED, run_back},
    {"pause", N_("Pause"), "<Control>period Pause", LISTED, pause_run},
    {"restart", N_("Restart"), "<Control>r", LISTED, restart},
    {"go-to-end", N_("Go to the Last Step"), "<Alt>End", LISTED, go_to_end},
    {"abandon", N_("Abandon the Current Form"), NULL, LISTED, abandon_form},
};

static const RsCommand PLAY = {"play", N_("Play"), "F6", LISTED, .property = "playing"};

static bool is_playing(RsRunControls *self)
{
    gboolean playing;
    g_object_get(runner_of(self), "playing", &playing, NULL);
    return playing;
}

static void update(RsRunControls *self)
{
    RsState *state = self->part.state;
    bool playing = is_playing(self), busy = rs_runner_is_busy(runner_of(self));
    bool finished = rs_state_get_status(state)->phase == RS_PHASE_FINISHED;
    bool at_start = rs_part_step(self) == 0, at_end = finished && rs_state_is_at_end(state);
    /* Only a long run swaps the button, or it would blink at every step. */
    bool running = busy && !playing &&
                   (rs_state_get_status(state)->phase == RS_PHASE_RUNNING ||
                    rs_runner_is_searching(runner_of(self)));
    gtk_widget_set_visible(self->continue_button, !running);
    gtk_widget_set_visible(self->pause_button, running);
    gtk_button_set_icon_name(self->play_button, playing ? "media-playback-pause-symbolic"
                                                        : "media-playback-start-symbolic");
    rs_commands_set_enabled(state, "step", !at_end);
    rs_commands_set_enabled(state, "continue", !at_end);
    rs_commands_set_enabled(state, "play", !at_end || playing);
    rs_commands_set_enabled(state, "step-back", !at_start);
    rs_commands_set_enabled(state, "continue-back", !at_start);
    rs_commands_set_enabled(state, "abandon", !finished);
}

/* The slider holds the logarithm of the speed. */
static gboolean speed_to_slider(GValue *slider, GVariant *speed, gpointer data)
{
    g_value_set_double(slider, log2(g_variant_get_double(speed)));
    return TRUE;
}

static GVariant *slider_to_speed(const GValue *slider, const GVariantType *type, gpointer data)
{
    return g_variant_new_double(exp2(g_value_get_double(slider)));
}

static char *describe_speed(GtkScale *scale, double value, gpointer data)
{
    return g_strdup_printf(_("%.2g steps a second"), exp2(value));
}

/* So that the window fits a small screen, or large text. */
static void let_labels_shrink(GtkWidget *root)
{
    for (GtkWidget *widget = root; widget; widget = rs_widget_walk(root, widget))
        if (GTK_IS_LABEL(widget) && !gtk_widget_get_ancestor(widget, GTK_TYPE_POPOVER))
            gtk_label_set_ellipsize(GTK_LABEL(widget), PANGO_ELLIPSIZE_END);
}

static void rs_run_controls_class_init(RsRunControlsClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/run-controls.ui");
    gtk_widget_class_bind_template_child(widget, RsRunControls, continue_button);
    gtk_widget_class_bind_template_child(widget, RsRunControls, pause_button);
    gtk_widget_class_bind_template_child(widget, RsRunControls, play_button);
    gtk_widget_class_bind_template_child(widget, RsRunControls, speed);
}

static void rs_run_controls_init(RsRunControls *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    let_labels_shrink(GTK_WIDGET(self));
    gtk_scale_set_format_value_func(self->speed, describe_speed, NULL, NULL);
    g_settings_bind_with_mapping(
        rs_settings_get(), "play-speed", gtk_range_get_adjustment(GTK_RANGE(self->speed)), "value",
        G_SETTINGS_BIND_DEFAULT, speed_to_slider, slider_to_speed, NULL, NULL);
}

GtkWidget *rs_run_controls_new(RsState *state, GActionMap *window)
{
    RsRunControls *self = rs_part_new(RS_TYPE_RUN_CONTROLS, state, "controls");
    RsRunner *runner = runner_of(self);
    rs_commands_add(state, &PLAY, 1, runner);
    rs_commands_add(state, COMMANDS, G_N_ELEMENTS(COMMANDS), self);
    g_autoptr(GPropertyAction) grain = g_property_action_new("grain", runner, "grain");
    g_action_map_add_action(window, G_ACTION(grain));
    g_settings_bind(rs_settings_get(), "play-speed", runner, "speed", G_SETTINGS_BIND_GET);
    g_signal_connect_object(state, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(runner, "notify::playing", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
