#include "profile/profile-panel.h"

#include "diagram/label.h"
#include "diagram/plot.h"
#include "diagram/profile-tables.h"
#include "profile/profile-source.h"
#include "profile/table-view.h"
#include "state/commands.h"
#include "state/resources.h"
#include "widgets/links.h"
#include "widgets/markup.h"
#include "widgets/part.h"
#include "widgets/style.h"

#include <glib/gi18n.h>

#define PANEL_UI RS_RESOURCE_PATH "/ui/profile-panel.ui"
#define LINKED_NODES 12

/* Both runs are made afresh, since recording would slow only the one. */
typedef struct {
    RsSession *session;
    int cancelled;
    RsProfileInfo *dispatched, *forced;
} Comparison;

#define RS_TYPE_PROFILE_PANEL (rs_profile_panel_get_type())
G_DECLARE_FINAL_TYPE(RsProfilePanel, rs_profile_panel, RS, PROFILE_PANEL, RsPart)

struct _RsProfilePanel {
    RsPart part;
    RsProfileSource *source;
    Comparison *comparing;

    GtkStack *pages;
    GtkLabel *scope;
    GtkWidget *whole_run;
    RsTableView *nodes, *rules, *blame, *programs, *comparison, *compared_nodes;
    GtkDrawingArea *plot;
    GtkBox *advice;
};

G_DEFINE_FINAL_TYPE(RsProfilePanel, rs_profile_panel, RS_TYPE_PART)

static const RsProfileInfo *get_profile(RsProfilePanel *self)
{
    return rs_profile_source_get_profile(self->source);
}

/* Pages. Only the one on show is kept up to date. */

static void show_nodes(RsProfilePanel *self)
{
    rs_table_view_show(self->nodes, rs_table_of_nodes(get_profile(self)),
                       _("No forward rule is defined yet."));
}

static void show_rules(RsProfilePanel *self)
{
    rs_table_view_show(self->rules, rs_table_of_rules(get_profile(self)),
                       _("No forward rule is defined yet."));
}

static void show_plot(RsProfilePanel *self)
{
    gtk_widget_queue_draw(GTK_WIDGET(self->plot));
}

static void show_blame(RsProfilePanel *self)
{
    const RsNodeInfo *node =
        rs_state_find_node(self->part.state, rs_state_get_selection(self->part.state)->node);
    if (node == NULL || node->type < RS_NODE_TYPE_MATCH || node->type == RS_NODE_TYPE_RULE) {
        rs_table_view_show(self->blame, rs_table_of_blame(get_profile(self), 0),
                           _("No fact with variables has sent a node down the full path."));
        return;
    }
    g_autofree char *empty =
        g_strdup_printf(_("No fact with variables has sent %s down the full path.\n"
                          "Click the network’s background to see all nodes."),
                        node->name);
    rs_table_view_show(self->blame, rs_table_of_blame(get_profile(self), node->id), empty);
}

static void add_advice_label(RsProfilePanel *self, const char *markup)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                    "xalign", 0.0, NULL);
    rs_label_set_wrapped(GTK_LABEL(label), markup);
    rs_links_attach(GTK_LABEL(label), self->part.state);
    gtk_box_append(self->advice, label);
}

static void add_advice(RsProfilePanel *self, const RsAdviceInfo *advice)
{
    g_autofree char *words =
        g_markup_printf_escaped("<b>%s</b>\n%s", advice->text, advice->evidence);
    g_autoptr(GString) markup = g_string_new(words);
    for (guint i = 0; i < MIN(advice->n_nodes, LINKED_NODES); i++) {
        const RsNodeInfo *node = &get_profile(self)->network->nodes[advice->nodes[i]];
        g_autofree char *link =
            g_markup_printf_escaped("<a href='node:%u'>%s</a>", node->id, node->name);
        g_string_append_printf(markup, "%s%s", i == 0 ? "  " : ", ", link);
    }
    g_string_append(markup, advice->n_nodes > LINKED_NODES ? ", …" : "");
    add_advice_label(self, markup->str);
}

static void show_advice(RsProfilePanel *self)
{
    const RsProfileInfo *profile = get_profile(self);
    GtkWidget *child = NULL;
    while ((child = gtk_widget_get_first_child(GTK_WIDGET(self->advice))) != NULL)
        gtk_box_remove(self->advice, child);
    for (guint i = 0; profile != NULL && i < profile->n_advice; i++)
        add_advice(self, &profile->advice[i]);
    if (profile != NULL && profile->n_advice > 0)
        return;
    g_autofree char *empty = g_markup_escape_text(
        gtk_widget_get_visible(self->whole_run)
            ? _("Advice is about the whole run, and not a range of steps.")
            : _("The run so far shows nothing to improve. Advice is about predicates that were "
                "always ground, joins with no shared variable, tokens that die unused, and "
                "conditions that rules could share."),
        -1);
    add_advice_label(self, empty);
}

static void show_programs(RsProfilePanel *self)
{
    rs_table_view_show(self->programs, rs_table_of_programs(get_profile(self)), "");
}

static void show_page(RsProfilePanel *self)
{
    static const struct {
        const char *name;
        void (*show)(RsProfilePanel *self);
    } pages[] = {{"nodes", show_nodes}, {"rules", show_rules},   {"plot", show_plot},
                 {"blame", show_blame}, {"advice", show_advice}, {"programs", show_programs}};
    for (guint i = 0; i < G_N_ELEMENTS(pages); i++)
        if (g_strcmp0(gtk_stack_get_visible_child_name(self->pages), pages[i].name) == 0)
            pages[i].show(self);
}

static void show_scope(RsProfilePanel *self)
{
    RsStep first = 0, last = 0;
    gboolean comparing =
        g_strcmp0(gtk_stack_get_visible_child_name(self->pages), "comparison") == 0;
    gboolean ranged = !comparing && rs_state_get_range(self->part.state, &first, &last);

    g_autofree char *text = ranged ? g_strdup_printf(_("Steps %s to %s"), rs_count_text(first).text,
                                                     rs_count_text(last).text)
                                   : g_strdup(_("The whole run so far"));
    gtk_label_set_text(self->scope, text);
    gtk_widget_set_visible(self->whole_run, ranged);
}

static void on_profile_changed(RsProfilePanel *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    show_scope(self);
    show_page(self);
}

/* The plot */

static RsBox plot_box(RsProfilePanel *self)
{
    GtkWidget *plot = GTK_WIDGET(self->plot);
    return (RsBox){0, 0, gtk_widget_get_width(plot), gtk_widget_get_height(plot)};
}

static void draw_plot(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer panel)
{
    RsProfilePanel *self = panel;
    rs_plot_paint(cr, get_profile(self), rs_colors(), plot_box(self), rs_part_step(self));
}

/* The steps and the counts of the bar at `x`. NULL if there is none. */
static const RsPathCounts *find_slice(RsProfilePanel *self, double x, RsStepRange *steps)
{
    const RsProfileInfo *profile = get_profile(self);
    guint slice = 0;
    if (profile == NULL || !rs_plot_slice_at(profile, plot_box(self), x, &slice))
        return NULL;
    *steps = rs_step_range_slice(profile->range, slice, profile->n_slices);
    return &profile->slices[slice];
}

static gboolean on_plot_tooltip(RsProfilePanel *self, int x, int y, gboolean by_keyboard,
                                GtkTooltip *tooltip)
{
    RsStepRange steps;
    const RsPathCounts *slice = find_slice(self, x, &steps);
    if (slice == NULL)
        return FALSE;
    g_autofree char *counts = rs_describe_paths(*slice);
    g_autofree char *text =
        g_strdup_printf(_("Steps %u to %u: %s"), steps.after + 1, steps.to, counts);
    gtk_tooltip_set_text(tooltip, text);
    return TRUE;
}

static void on_plot_clicked(RsProfilePanel *self, int n_press, double x, double y)
{
    RsStepRange steps;
    if (find_slice(self, x, &steps) != NULL)
        rs_state_go_to_step(self->part.state, steps.after + 1);
}

/* Comparing */

static void show_comparison(RsProfilePanel *self, const Comparison *done, const char *empty)
{
    const RsProfileInfo *dispatched = done != NULL ? done->dispatched : NULL;
    const RsProfileInfo *forced = done != NULL ? done->forced : NULL;
    rs_table_view_show(self->comparison, rs_table_of_comparison(dispatched, forced), empty);
    rs_table_view_show(self->compared_nodes, rs_table_of_compared_nodes(dispatched, forced), "");
    gtk_widget_set_visible(GTK_WIDGET(self->compared_nodes), done != NULL);
}

static void free_comparison(gpointer data)
{
    Comparison *comparison = data;
    rs_session_unref(comparison->session);
    rs_info_unref(comparison->dispatched);
    rs_info_unref(comparison->forced);
    g_free(comparison);
}

static void run_comparison(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Comparison *job = data;
    rs_session_compare(job->session, &job->dispatched, &job->forced, &job->cancelled);
    g_task_return_boolean(task, TRUE);
}

static void on_compared(GObject *state, GAsyncResult *result, gpointer panel)
{
    Comparison *job = g_task_get_task_data(G_TASK(result));
    if (!job->cancelled) {
        RS_PROFILE_PANEL(panel)->comparing = NULL;
        show_comparison(panel, job, "");
    }
    rs_state_release(RS_STATE(state));
}

static void stop_comparing(RsProfilePanel *self)
{
    if (self->comparing != NULL)
        g_atomic_int_set(&self->comparing->cancelled, TRUE);
    self->comparing = NULL;
}

static void on_state_changed(RsProfilePanel *self, guint changes)
{
    if ((changes & RS_CHANGE_SESSION) == 0)
        return;
    stop_comparing(self);
    show_comparison(self, NULL,
                    _("“Force Full” runs the program again with every node on the full path,\n"
                      "and shows what choosing the path saves."));
}

/* Commands */

static void compare(gpointer panel)
{
    RsProfilePanel *self = panel;
    stop_comparing(self);
    rs_state_show_panel(self->part.state, "profile");
    gtk_stack_set_visible_child_name(self->pages, "comparison");
    show_comparison(self, NULL, _("Running the program again, once each way…"));
    self->comparing = g_new0(Comparison, 1);
    self->comparing->session = rs_session_ref(rs_part_session(self));
    rs_state_hold(self->part.state);
    g_autoptr(GTask) task = g_task_new(self->part.state, NULL, on_compared, self);
    g_task_set_task_data(task, self->comparing, free_comparison);
    g_task_run_in_thread(task, run_comparison);
}

static void profile_whole_run(gpointer panel)
{
    rs_state_set_range(RS_PROFILE_PANEL(panel)->part.state, 0, 0);
}

static const RsCommand commands[] = {
    {"compare", N_("Compare with the Full Path Forced"), NULL, RS_GROUP_DEBUG,
     RS_COMMAND_NEEDS_PROGRAM | RS_COMMAND_IN_MENU, compare},
    {"profile-whole-run", N_("Profile the Whole Run"), NULL, RS_GROUP_DEBUG,
     RS_COMMAND_NEEDS_PROGRAM, profile_whole_run},
};

static const RsCommand source_commands[] = {
    {"heat", N_("Heat Overlay"), NULL, RS_GROUP_VIEW, RS_COMMAND_NEEDS_PROGRAM | RS_COMMAND_IN_MENU,
     NULL, "heated"},
};

/* The widget */

static void refresh(gpointer widget, RsChange changes)
{
    RsProfilePanel *self = widget;
    const char *page = gtk_stack_get_visible_child_name(self->pages);
    if (changes & RS_PROFILE_CHANGES)
        rs_profile_source_update(self->source);
    if (changes & RS_CHANGE_SELECTION && g_str_equal(page, "blame"))
        show_blame(self);
    show_plot(self);
}

GtkWidget *rs_profile_panel_new(RsState *state)
{
    RsProfilePanel *self = rs_part_new(RS_TYPE_PROFILE_PANEL, state, "profile");
    self->source = rs_profile_source_get(state);
    RsTableView *tables[] = {self->nodes,    self->rules,      self->blame,
                             self->programs, self->comparison, self->compared_nodes};
    for (guint i = 0; i < G_N_ELEMENTS(tables); i++)
        rs_table_view_set_state(tables[i], state);

    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "released", G_CALLBACK(on_plot_clicked), self);
    gtk_widget_add_controller(GTK_WIDGET(self->plot), GTK_EVENT_CONTROLLER(click));
    gtk_drawing_area_set_draw_func(self->plot, draw_plot, self, NULL);
    g_signal_connect_swapped(self->plot, "query-tooltip", G_CALLBACK(on_plot_tooltip), self);

    g_signal_connect_after(self, "map", G_CALLBACK(on_profile_changed), NULL);
    g_signal_connect_object(self->pages, "notify::visible-child", G_CALLBACK(on_profile_changed),
                            self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->source, "changed", G_CALLBACK(on_profile_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(state, "changed", G_CALLBACK(on_state_changed), self,
                            G_CONNECT_SWAPPED);
    rs_commands_add(state, commands, G_N_ELEMENTS(commands), self);
    rs_commands_add(state, source_commands, G_N_ELEMENTS(source_commands), self->source);
    rs_state_watch(state, self, RS_PROFILE_CHANGES | RS_CHANGE_SELECTION | RS_CHANGE_CURSOR,
                   refresh);
    return GTK_WIDGET(self);
}

static void rs_profile_panel_dispose(GObject *object)
{
    RsProfilePanel *self = RS_PROFILE_PANEL(object);
    stop_comparing(self);
    G_OBJECT_CLASS(rs_profile_panel_parent_class)->dispose(object);
}

static void rs_profile_panel_class_init(RsProfilePanelClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = rs_profile_panel_dispose;
    g_type_ensure(RS_TYPE_TABLE_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class, PANEL_UI);
    gtk_widget_class_bind_template_child(widget_class, RsProfilePanel, pages);
    gtk_widget_class_bind_template_child(widget_class, RsProfilePanel, scope);
    gtk_widget_class_bind_template_child(widget_class, RsProfilePanel, whole_run);
    gtk_widget_class_bind_template_child(widget_class, RsProfilePanel, nodes);
    gtk_widget_class_bind_template_child(widget_class, RsProfilePanel, rules);
    gtk_widget_class_bind_template_child(widget_class, RsProfilePanel, blame);
    gtk_widget_class_bind_template_child(widget_class, RsProfilePanel, programs);
    gtk_widget_class_bind_template_child(widget_class, RsProfilePanel, comparison);
    gtk_widget_class_bind_template_child(widget_class, RsProfilePanel, compared_nodes);
    gtk_widget_class_bind_template_child(widget_class, RsProfilePanel, plot);
    gtk_widget_class_bind_template_child(widget_class, RsProfilePanel, advice);
}

static void rs_profile_panel_init(RsProfilePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
