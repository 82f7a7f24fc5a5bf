#include <glib/gi18n.h>

#include "breakpoints/breakpoints.h"
#include "diagram/label.h"
#include "state/commands.h"
#include "state/program.h"
#include "widgets/accessible.h"
#include "widgets/controls.h"
#include "widgets/job.h"
#include "widgets/markup.h"
#include "widgets/style.h"

#define RS_TYPE_BREAKPOINTS_PANEL (rs_breakpoints_panel_get_type())
G_DECLARE_FINAL_TYPE(RsBreakpointsPanel, rs_breakpoints_panel, RS, BREAKPOINTS_PANEL, RsPart)

struct _RsBreakpointsPanel {
    RsPart part;
    GtkListBox *list;
    RsJob *job;
    RsBreakpointsInfo *shown; /* one for each row */
};

G_DEFINE_FINAL_TYPE(RsBreakpointsPanel, rs_breakpoints_panel, RS_TYPE_PART)

/* Commands */

static bool same_target(const RsBreakpoint *one, const RsBreakpoint *other)
{
    return one->type == other->type && one->node == other->node && one->line == other->line &&
           g_str_equal(one->text ? one->text : "", other->text ? other->text : "");
}

void rs_breakpoints_toggle(RsState *state, const RsBreakpoint *breakpoint)
{
    RsSession *session = rs_state_get_session(state);
    g_autoptr(RsBreakpointsInfo) all = rs_session_breakpoints(session, 0);
    g_autoptr(GError) error = NULL;
    bool removed = false;
    for (uint32_t i = 0; i < all->n_breakpoints; i++) {
        if (same_target(&all->breakpoints[i].breakpoint, breakpoint)) {
            rs_session_remove_breakpoint(session, all->breakpoints[i].id);
            removed = true;
        }
    }
    if (!removed && rs_session_add_breakpoint(session, breakpoint, &error) == 0)
        rs_state_notice(state, "%s", error->message);
    rs_state_changed(state, RS_CHANGE_BREAKPOINTS);
}

/* Hands `use` a breakpoint on what the user is pointing at; NULL if that is nothing. */
static void with_subject(RsBreakpointsPanel *self, void (*use)(RsPart *, const RsBreakpoint *))
{
    RsState *state = self->part.state;
    const RsSelection *selection = rs_state_get_selection(state);
    const RsNodeInfo *node = rs_part_node(self);
    RsRuleId node_rule =
        node && node->type == RS_NODE_TYPE_RULE && node->n_rules > 0 ? node->rules[0] : 0;
    const RsRuleInfo *rule = rs_state_find_rule(
        state, selection->latest == RS_SUBJECT_RULE ? selection->rule : node_rule);
    g_autoptr(RsFactInfo) fact =
        rs_session_fact(rs_part_session(self), selection->fact, rs_part_step(self));
    uint32_t line;
    g_autofree char *file = rs_program_get_focused_line(state, &line);

    if (file)
        use(&self->part, &(RsBreakpoint){RS_BREAK_LINE, file, .line = line});
    else if (selection->latest == RS_SUBJECT_FACT && fact)
        use(&self->part, &(RsBreakpoint){RS_BREAK_FACT_ADDED, fact->text});
    else if (rule)
        use(&self->part, &(RsBreakpoint){RS_BREAK_RULE, rule->name});
    else
        use(&self->part, node ? &(RsBreakpoint){RS_BREAK_NODE, .node = node->id} : NULL);
}

static void toggle(RsPart *part, const RsBreakpoint *breakpoint)
{
    if (!breakpoint) {
        rs_state_notice(part->state, "%s", _("Select a node, rule, fact or line first"));
        return;
    }
    rs_breakpoints_toggle(part->state, breakpoint);
    rs_state_show_panel(part->state, "breakpoints");
}

static void add(RsPart *part, const RsBreakpoint *breakpoint)
{
    rs_breakpoint_dialog_present(GTK_WIDGET(part), part->state, 0,
                                 breakpoint ? breakpoint : &(RsBreakpoint){RS_BREAK_RULE});
}

static void toggle_on_subject(gpointer self)
{
    with_subject(self, toggle);
}

static void add_on_subject(gpointer self)
{
    with_subject(self, add);
}

static const RsCommand COMMANDS[] = {
    {"toggle-breakpoint", N_("Toggle Breakpoint"), "F9", RS_GROUP_DEBUG,
     RS_COMMAND_IN_MENU | RS_COMMAND_NEEDS_PROGRAM, toggle_on_subject},
    {"add-breakpoint", N_("Add Breakpoint…"), "<Control>b", RS_GROUP_DEBUG,
     RS_COMMAND_IN_MENU | RS_COMMAND_NEEDS_PROGRAM, add_on_subject},
};

/* Rows */

static const RsBreakpointInfo *info_for(RsBreakpointsPanel *self, gpointer in_row)
{
    GtkWidget *row = gtk_widget_get_ancestor(in_row, GTK_TYPE_LIST_BOX_ROW);
    return &self->shown->breakpoints[gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row))];
}

static void enabled_toggled(RsBreakpointsPanel *self, GtkCheckButton *check)
{
    const RsBreakpointInfo *info = info_for(self, check);
    RsBreakpoint changed = info->breakpoint;
    changed.disabled = !gtk_check_button_get_active(check);
    if (changed.disabled != info->breakpoint.disabled &&
        rs_session_change_breakpoint(rs_part_session(self), info->id, &changed, NULL))
        rs_state_changed(self->part.state, RS_CHANGE_BREAKPOINTS);
}

static void edit_clicked(RsBreakpointsPanel *self, GtkButton *button)
{
    const RsBreakpointInfo *info = info_for(self, button);
    rs_breakpoint_dialog_present(GTK_WIDGET(self), self->part.state, info->id, &info->breakpoint);
}

static void remove_clicked(RsBreakpointsPanel *self, GtkButton *button)
{
    rs_session_remove_breakpoint(rs_part_session(self), info_for(self, button)->id);
    rs_state_changed(self->part.state, RS_CHANGE_BREAKPOINTS);
}

static void row_activated(RsBreakpointsPanel *self, GtkListBoxRow *row)
{
    RsBreakpointInfo info = *info_for(self, row);
    if (info.breakpoint.node != 0)
        rs_state_select_node(self->part.state, info.breakpoint.node);
    else
        rs_state_reveal(self->part.state, &info.place);
}

static void append_row(RsBreakpointsPanel *self)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
    GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "tooltip-text", _("Enabled"), NULL);
    GtkWidget *edit = rs_icon_button_new("document-edit-symbolic", _("Edit Breakpoint"));
    GtkWidget *remove = rs_icon_button_new("user-trash-symbolic", _("Remove Breakpoint"));
    rs_widget_set_accessible_name(check, _("Enabled"));
    g_signal_connect_swapped(check, "toggled", G_CALLBACK(enabled_toggled), self);
    g_signal_connect_swapped(edit, "clicked", G_CALLBACK(edit_clicked), self);
    g_signal_connect_swapped(remove, "clicked", G_CALLBACK(remove_clicked), self);
    gtk_box_append(box, check);
    gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                     PANGO_ELLIPSIZE_END, NULL));
    gtk_box_append(box, gtk_label_new(NULL));
    gtk_box_append(box, edit);
    gtk_box_append(box, remove);
    gtk_list_box_append(self->list, GTK_WIDGET(box));
}

static void fill_row(GtkListBoxRow *row, const RsBreakpointInfo *info, bool counted)
{
    GtkWidget *check = gtk_widget_get_first_child(gtk_list_box_row_get_child(row));
    GtkWidget *description = gtk_widget_get_next_sibling(check);
    g_autofree char *hits =
        g_strdup_printf(ngettext("%s hit", "%s hits", info->hits), rs_count_text(info->hits).text);
    g_autoptr(GString) markup = g_string_new("");
    if (info->stops_here)
        rs_markup_color(markup, rs_colors()->current, _("stopped here  "));
    rs_markup_dim(markup, !counted         ? _("counting…")
                          : info->resolved ? hits
                                           : _("not in the program so far"));
    gtk_check_button_set_active(GTK_CHECK_BUTTON(check), !info->breakpoint.disabled);
    gtk_label_set_text(GTK_LABEL(description), info->description);
    gtk_label_set_markup(GTK_LABEL(gtk_widget_get_next_sibling(description)), markup->str);
    rs_widget_set_accessible_name(row, info->description);
    rs_widget_set_class(row, "current", info->stops_here);
}

/* Rows are kept and refilled, so the one with the keyboard's focus does not lose it. */
static void show_breakpoints(RsBreakpointsPanel *self, RsBreakpointsInfo *breakpoints, bool counted)
{
    rs_info_unref(self->shown);
    self->shown = breakpoints;
    int n = self->shown ? (int)self->shown->n_breakpoints : 0;
    for (int i = 0; i < n; i++) {
        if (!gtk_list_box_get_row_at_index(self->list, i))
            append_row(self);
        fill_row(gtk_list_box_get_row_at_index(self->list, i), &self->shown->breakpoints[i],
                 counted);
    }
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, n));)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
}

static void take_breakpoints(gpointer part, gpointer breakpoints)
{
    show_breakpoints(part, breakpoints, true);
}

static gpointer count_hits(RsSession *session, const RsListQuery *query, const int *cancelled)
{
    for (;;) {
        g_autoptr(RsBreakpointsInfo) all = rs_session_breakpoints(session, query->step);
        bool counting = false;
        for (uint32_t i = 0; i < all->n_breakpoints; i++)
            counting |= all->breakpoints[i].counting;
        if (!counting || g_atomic_int_get(cancelled))
            return g_steal_pointer(&all);
    }
}

static const RsJobType HITS_JOB = {count_hits, take_breakpoints, rs_info_unref};

static void refresh(gpointer part, RsChange changes)
{
    RsBreakpointsPanel *self = part;
    if (changes & RS_CHANGE_BREAKPOINTS)
        rs_job_abandon(self->job);
    RsSession *session = rs_part_session(part);
    /* The rows come at once; their hits may take seconds to count. */
    if (changes & (RS_CHANGE_SESSION | RS_CHANGE_BREAKPOINTS))
        show_breakpoints(part, session ? rs_session_breakpoints(session, 0) : NULL, false);
    if (session)
        rs_job_ask(self->job, &(RsListQuery){.step = rs_part_step(part)}, false);
}

static void finalize(GObject *object)
{
    rs_info_unref(RS_BREAKPOINTS_PANEL(object)->shown);
    G_OBJECT_CLASS(rs_breakpoints_panel_parent_class)->finalize(object);
}

static void rs_breakpoints_panel_class_init(RsBreakpointsPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void rs_breakpoints_panel_init(RsBreakpointsPanel *self)
{
    self->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->list), "breakpoints");
    rs_widget_set_accessible_name(self->list, _("Breakpoints"));
    gtk_list_box_set_placeholder(
        self->list,
        rs_empty_note_new(_("There are no breakpoints. Select a node, rule, fact or line and "
                            "press F9. They also stop a run backwards.")));
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(row_activated), self);
    GtkWidget *frame = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->list, "vexpand", TRUE,
                                    "hscrollbar-policy", GTK_POLICY_NEVER, NULL);
    rs_widget_set_accessible_name(frame, _("Breakpoints"));
    gtk_box_append(GTK_BOX(self), frame);
    self->part.tools = g_object_new(GTK_TYPE_BUTTON, "label", _("Add Breakpoint…"), "action-name",
                                    "win.add-breakpoint", NULL);
}

GtkWidget *rs_breakpoints_panel_new(RsState *state)
{
    RsBreakpointsPanel *self = rs_part_new(RS_TYPE_BREAKPOINTS_PANEL, state, "breakpoints");
    self->job = rs_job_new(self, &HITS_JOB);
    rs_commands_add(state, COMMANDS, G_N_ELEMENTS(COMMANDS), self);
    rs_state_watch(state, self, RS_CHANGE_BREAKPOINTS | RS_CHANGE_CURSOR | RS_CHANGE_NETWORK,
                   refresh);
    return GTK_WIDGET(self);
}
