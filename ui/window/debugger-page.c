#include <glib/gi18n.h>

#include "breakpoints/breakpoints.h"
#include "editor/source-pane.h"
#include "inspector/inspector.h"
#include "lessons/lesson-pane.h"
#include "network/network-pane.h"
#include "panels/panels.h"
#include "profile/profile-panel.h"
#include "state/commands.h"
#include "state/resources.h"
#include "why/why-panel.h"
#include "widgets/divider.h"
#include "widgets/part.h"
#include "widgets/walk.h"
#include "window/parts.h"

/* Of the height, what stands above the panels: usually, and while they are enlarged. */
#define UPPER_SHARE 0.75
#define SMALL_UPPER_SHARE 0.45

#define RS_TYPE_DEBUGGER_PAGE (rs_debugger_page_get_type())
G_DECLARE_FINAL_TYPE(RsDebuggerPage, rs_debugger_page, RS, DEBUGGER_PAGE, RsPart)

struct _RsDebuggerPage {
    RsPart part;
    GtkPaned *inspector_split, *lower_split, *source_split, *lesson_split;
    GtkBox *upper;
    GtkWidget *lower;
    GtkButton *enlarge_button;
    GtkStack *panels, *tools;
    GtkWidget *source, *network, *narration, *inspector;
    bool goals_introduced;
    RsStep output_seen; /* the cursor when the console was last on show */
};

G_DEFINE_FINAL_TYPE(RsDebuggerPage, rs_debugger_page, RS_TYPE_PART)

static const struct {
    const char *name;
    const char *title;
    GtkWidget *(*make)(RsState *state);
} PANELS[] = {
    {"facts", N_("Facts"), rs_facts_panel_new},
    {"agenda", N_("Agenda"), rs_agenda_panel_new},
    {"events", N_("Events"), rs_events_panel_new},
    {"goals", N_("Goals"), rs_goals_panel_new},
    {"why", N_("Why"), rs_why_panel_new},
    {"profile", N_("Profile"), rs_profile_panel_new},
    {"breakpoints", N_("Breakpoints"), rs_breakpoints_panel_new},
    {"console", N_("Console"), rs_console_panel_new},
};

/* Commands */

static void focus_on(GtkWidget *widget)
{
    if (!gtk_widget_grab_focus(widget) && !gtk_widget_get_focus_child(widget))
        gtk_widget_child_focus(widget, GTK_DIR_TAB_FORWARD);
}

static gboolean focus_on_panel(gpointer panels)
{
    if (gtk_widget_get_mapped(panels))
        focus_on(gtk_stack_get_visible_child(panels));
    return G_SOURCE_REMOVE;
}

static void open_panel(RsDebuggerPage *self, const char *name)
{
    g_object_set(self->part.state, "panel", name, "presenting", FALSE, NULL);
    /* A panel that was hidden has no rows to focus on until it has caught up. */
    g_idle_add_full(G_PRIORITY_DEFAULT, focus_on_panel, g_object_ref(self->panels), g_object_unref);
}

#define DEFINE_OPENER(panel)                \
    static void open_##panel(gpointer self) \
    {                                       \
        open_panel(self, #panel);           \
    }

DEFINE_OPENER(facts)
DEFINE_OPENER(agenda)
DEFINE_OPENER(events)
DEFINE_OPENER(goals)
DEFINE_OPENER(why)
DEFINE_OPENER(profile)
DEFINE_OPENER(breakpoints)
DEFINE_OPENER(console)

static void focus_source(gpointer self)
{
    focus_on(RS_DEBUGGER_PAGE(self)->source);
}

static void focus_network(gpointer self)
{
    focus_on(rs_widget_find(RS_DEBUGGER_PAGE(self)->network, "network-canvas"));
}

static void focus_narration(gpointer self)
{
    focus_on(RS_DEBUGGER_PAGE(self)->narration);
}

static void focus_inspector(gpointer self)
{
    focus_on(RS_DEBUGGER_PAGE(self)->inspector);
}

static bool has_tall_panel(RsDebuggerPage *self)
{
    int height = gtk_widget_get_height(GTK_WIDGET(self->lower_split));
    return gtk_paned_get_position(self->lower_split) <
           height * (UPPER_SHARE + SMALL_UPPER_SHARE) / 2;
}

static void enlarge_panel(gpointer page)
{
    RsDebuggerPage *self = page;
    bool shrink = has_tall_panel(self);
    double share = shrink ? UPPER_SHARE : SMALL_UPPER_SHARE;
    gtk_button_set_icon_name(self->enlarge_button, shrink ? "go-up-symbolic" : "go-down-symbolic");
    gtk_paned_set_position(self->lower_split,
                           (int)(share * gtk_widget_get_height(GTK_WIDGET(self->lower_split))));
}

static void focus_filter(gpointer self)
{
    GtkWidget *tools = gtk_stack_get_visible_child(RS_DEBUGGER_PAGE(self)->tools);
    if (gtk_widget_get_last_child(tools))
        focus_on(gtk_widget_get_last_child(tools));
}

/* Explains the selected fact, or else what the current step did. */
static void ask_why(gpointer self)
{
    RsState *state = RS_DEBUGGER_PAGE(self)->part.state;
    const RsEventInfo *event = rs_state_get_event(state);
    RsStep firing = rs_state_get_moment(state)->firing;
    if (rs_state_get_selection(state)->latest != RS_SUBJECT_FACT) {
        if (event->fact != 0)
            rs_state_select_fact(state, event->fact);
        else if (firing != 0)
            rs_state_select_firing(state, firing);
    }
    open_why(self);
}

/* Asks about the selected rule, or else the first that the inspected node feeds. */
static void ask_why_not(gpointer self)
{
    RsState *state = RS_DEBUGGER_PAGE(self)->part.state;
    const RsNodeInfo *node = rs_part_node(self);
    if (rs_state_get_selection(state)->latest != RS_SUBJECT_RULE && node && node->n_rules > 0)
        rs_state_select_rule(state, node->rules[0]);
    open_why(self);
}

#define VIEW RS_GROUP_VIEW, RS_COMMAND_NEEDS_PROGRAM
#define DEBUG RS_GROUP_DEBUG, RS_COMMAND_NEEDS_PROGRAM | RS_COMMAND_IN_MENU

static const RsCommand COMMANDS[] = {
    {"why", N_("Why Did This Happen?"), "F2", DEBUG, ask_why},
    {"why-not", N_("Why Has This Rule Not Fired?"), "<Shift>F2", DEBUG, ask_why_not},
    {"show-facts", N_("Show Facts"), "<Alt>1", VIEW, open_facts},
    {"show-agenda", N_("Show Agenda"), "<Alt>2", VIEW, open_agenda},
    {"show-events", N_("Show Events"), "<Alt>3", VIEW, open_events},
    {"show-goals", N_("Show Goals"), "<Alt>4", VIEW, open_goals},
    {"show-why", N_("Show Why"), "<Alt>5", VIEW, open_why},
    {"show-profile", N_("Show Profile"), "<Alt>6", VIEW, open_profile},
    {"show-breakpoints", N_("Show Breakpoints"), "<Alt>7", VIEW, open_breakpoints},
    {"show-console", N_("Show Console"), "<Alt>8", VIEW, open_console},
    {"focus-source", N_("Go to the Source"), "<Alt>9", VIEW, focus_source},
    {"focus-network", N_("Go to the Network"), "<Alt>0", VIEW, focus_network},
    {"focus-narration", N_("Go to the Narration"), "<Alt>n", VIEW, focus_narration},
    {"focus-inspector", N_("Go to the Inspector"), "<Alt>i", VIEW, focus_inspector},
    {"enlarge-panel", N_("Enlarge or Shrink the Panel"), "<Control>m", VIEW | RS_COMMAND_IN_MENU,
     enlarge_panel},
    {"filter", N_("Filter the List"), "<Control><Shift>f", VIEW, focus_filter},
};

static const RsCommand PRESENT = {"present",
                                  N_("Presentation Mode"),
                                  "F12",
                                  RS_GROUP_LEARN,
                                  RS_COMMAND_NEEDS_PROGRAM | RS_COMMAND_IN_MENU,
                                  .property = "presenting"};

/* Tabs */

static void mark_tab(RsDebuggerPage *self, const char *name, bool has_news)
{
    GtkWidget *panel = gtk_stack_get_child_by_name(self->panels, name);
    gtk_stack_page_set_needs_attention(gtk_stack_get_page(self->panels, panel),
                                       has_news && !gtk_widget_get_mapped(panel));
}

/* A dot on a hidden tab says that it has something to show. */
static void mark_tabs(RsDebuggerPage *self)
{
    if (!rs_part_session(self))
        return;
    RsStep step = rs_part_step(self);
    bool on_console = g_str_equal(gtk_stack_get_visible_child_name(self->panels), "console");
    self->output_seen = on_console ? step : MIN(self->output_seen, step);
    g_autoptr(RsOutputInfo) news =
        rs_session_output(rs_part_session(self), self->output_seen, step, 1);
    mark_tab(self, "console", news->n_pieces > 0 || news->truncated);
    mark_tab(self, "goals", rs_state_get_event(self->part.state)->type == RS_EVENT_TYPE_GOAL);
}

/* The first query that is stepped into brings up its goals, unless the user chose a panel. */
static void introduce_goals(RsDebuggerPage *self)
{
    RsState *state = self->part.state;
    if (self->goals_introduced || !rs_part_session(self) || rs_state_is_at_end(state) ||
        rs_state_get_event(state)->type != RS_EVENT_TYPE_GOAL)
        return;
    self->goals_introduced = true;
    const RsNetworkInfo *network = rs_state_get_network(state);
    bool has_backward_rules = false;
    for (RsRuleId rule = 1; rule < network->n_rules; rule++)
        has_backward_rules |= network->rules[rule].backward;
    if (has_backward_rules &&
        gtk_widget_get_mapped(gtk_stack_get_child_by_name(self->panels, "facts")))
        rs_state_show_panel(state, "goals");
}

static void refresh(gpointer part, RsChange changes)
{
    RsDebuggerPage *self = part;
    if (changes & RS_CHANGE_SESSION) {
        self->output_seen = 0;
        self->goals_introduced = false;
    }
    introduce_goals(self);
    mark_tabs(self);
}

static void panel_switched(RsDebuggerPage *self)
{
    const char *name = gtk_stack_get_visible_child_name(self->panels);
    if (!name)
        return;
    gtk_stack_set_visible_child_name(self->tools, name);
    rs_state_show_panel(self->part.state, name);
    mark_tabs(self);
}

static void show_chosen_panel(RsDebuggerPage *self)
{
    g_autofree char *name = NULL;
    gboolean presenting;
    g_object_get(self->part.state, "panel", &name, "presenting", &presenting, NULL);
    GtkWidget *panel = gtk_stack_get_child_by_name(self->panels, name);
    gtk_widget_set_visible(self->lower, panel && !presenting);
    if (panel)
        gtk_stack_set_visible_child(self->panels, panel);
}

static void add_panels(RsDebuggerPage *self)
{
    for (gsize i = 0; i < G_N_ELEMENTS(PANELS); i++) {
        GtkWidget *panel = PANELS[i].make(self->part.state);
        GtkWidget *tools = ((RsPart *)panel)->tools;
        gtk_stack_add_titled(self->panels, panel, PANELS[i].name, _(PANELS[i].title));
        gtk_stack_add_named(self->tools, tools ? tools : adw_bin_new(), PANELS[i].name);
    }
    g_signal_connect_object(self->part.state, "notify", G_CALLBACK(show_chosen_panel), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->panels, "notify::visible-child", G_CALLBACK(panel_switched), self,
                            G_CONNECT_SWAPPED);
}

static void rs_debugger_page_class_init(RsDebuggerPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/debugger-page.ui");
    gtk_widget_class_bind_template_child(widget, RsDebuggerPage, inspector_split);
    gtk_widget_class_bind_template_child(widget, RsDebuggerPage, lower_split);
    gtk_widget_class_bind_template_child(widget, RsDebuggerPage, source_split);
    gtk_widget_class_bind_template_child(widget, RsDebuggerPage, lesson_split);
    gtk_widget_class_bind_template_child(widget, RsDebuggerPage, upper);
    gtk_widget_class_bind_template_child(widget, RsDebuggerPage, lower);
    gtk_widget_class_bind_template_child(widget, RsDebuggerPage, panels);
    gtk_widget_class_bind_template_child(widget, RsDebuggerPage, tools);
    gtk_widget_class_bind_template_child(widget, RsDebuggerPage, enlarge_button);
}

static void rs_debugger_page_init(RsDebuggerPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    rs_paned_remember(self->inspector_split, "inspector", 0.76);
    rs_paned_remember(self->lower_split, "lower", UPPER_SHARE);
    rs_paned_remember(self->source_split, "source", 0.39);
}

GtkWidget *rs_debugger_page_new(RsState *state)
{
    RsDebuggerPage *self = rs_part_new(RS_TYPE_DEBUGGER_PAGE, state, "debugger");
    rs_commands_add(state, COMMANDS, G_N_ELEMENTS(COMMANDS), self);
    self->source = rs_source_pane_new(state);
    self->network = rs_network_pane_new(state);
    self->narration = rs_narration_bar_new(state);
    self->inspector = rs_inspector_new(state);
    gtk_paned_set_start_child(self->lesson_split, rs_lesson_pane_new(state));
    gtk_paned_set_end_child(self->lesson_split, self->source);
    gtk_paned_set_end_child(self->source_split, self->network);
    gtk_paned_set_end_child(self->inspector_split, self->inspector);
    gtk_box_append(self->upper, rs_notice_bar_new(state));
    gtk_box_append(self->upper, self->narration);
    add_panels(self);

    rs_commands_add(state, &PRESENT, 1, state);
    rs_hide_while_presenting(self->lesson_split, state);

    rs_state_watch(state, self, RS_CHANGE_CURSOR, refresh);
    return GTK_WIDGET(self);
}
