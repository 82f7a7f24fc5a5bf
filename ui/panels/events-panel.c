#include <glib/gi18n.h>

#include "diagram/label.h"
#include "panels/list-panel.h"
#include "panels/panels.h"
#include "widgets/markup.h"
#include "widgets/style.h"

enum {
    STEP,
    TYPE,
    TEXT,
    PATH,
    NODE,
    N_COLUMNS
};

#define ONLY(type) (1U << RS_EVENT_TYPE_##type)

static const struct {
    const char *label;
    uint32_t types;
    bool selected_node;
} SCOPES[] = {
    {N_("All")},
    {N_("Facts"), ONLY(FACT_ADDED) | ONLY(FACT_REMOVED) | ONLY(BELIEF)},
    {N_("Matching"), ONLY(MATCH) | ONLY(JOIN) | ONLY(PROCEDURAL)},
    {N_("Firings"), ONLY(FIRING)},
    {N_("Errors"), ONLY(PROBLEM)},
    {N_("This node"), .selected_node = true},
};

static void fill(gpointer part, guint position, RsRow *row)
{
    RsState *state = ((RsPart *)part)->state;
    RsStep step = rs_list_panel_get_id(part, position);
    g_autoptr(RsEventInfo) event = rs_session_event(rs_part_session(part), step);
    if (!event)
        return;
    rs_markup_dim(row->cells[STEP], rs_count_text(step).text);
    if (event->type == RS_EVENT_TYPE_PROBLEM)
        rs_markup_color(row->cells[TYPE], rs_colors()->failure, rs_event_type_label(event->type));
    else
        rs_markup_text(row->cells[TYPE], rs_event_type_label(event->type));
    rs_markup_text(row->cells[TEXT], event->text);
    rs_markup_dispatch(row->cells[PATH], event->dispatch);

    const RsNodeInfo *node = rs_state_find_node(state, event->node);
    if (event->type == RS_EVENT_TYPE_FIRING)
        rs_markup_link(row->cells[NODE], "why-firing", step, _("why?"));
    else if (event->type == RS_EVENT_TYPE_FACT_ADDED || event->type == RS_EVENT_TYPE_FACT_REMOVED)
        rs_markup_link(row->cells[NODE], "why", event->fact, _("why?"));
    else if (node)
        rs_markup_link(row->cells[NODE], "node", node->id, node->name);

    if (step >= rs_part_step(part))
        row->style = step == rs_part_step(part) ? "current" : "faded";
}

static void activate(gpointer part, guint position)
{
    rs_state_go_to_step(((RsPart *)part)->state, rs_list_panel_get_id(part, position));
}

static RsStep current(RsState *state)
{
    return rs_state_get_cursor(state).step;
}

static const RsListPanelType EVENTS = {
    .name = "events",
    .title = N_("Events"),
    .prompt = N_("Filter events"),
    .why_empty = N_("Nothing has happened yet."),
    .type = RS_LIST_EVENTS,
    .rows = {{{9, .align_end = true}, {13}, {0, .code = true}, {4}, {15, .align_end = true}},
             N_COLUMNS,
             fill,
             activate},
    .current = current,
};

static void narrow(gpointer chooser, RsChange changes)
{
    RsPart *panel = g_object_get_data(chooser, "panel");
    guint scope = gtk_drop_down_get_selected(chooser);
    const RsNodeInfo *node = SCOPES[scope].selected_node ? rs_part_node(panel) : NULL;
    rs_list_panel_narrow(RS_LIST_PANEL(panel), SCOPES[scope].types, node ? node->id : 0);
}

static void scope_chosen(GtkDropDown *chooser)
{
    narrow(chooser, 0);
}

GtkWidget *rs_events_panel_new(RsState *state)
{
    RsPart *panel = (RsPart *)rs_list_panel_new(state, &EVENTS);
    const char *labels[G_N_ELEMENTS(SCOPES) + 1] = {0};
    for (gsize i = 0; i < G_N_ELEMENTS(SCOPES); i++)
        labels[i] = _(SCOPES[i].label);
    GtkWidget *chooser = gtk_drop_down_new_from_strings(labels);
    gtk_widget_set_name(chooser, "events-scope");
    gtk_widget_set_tooltip_text(chooser, _("Kind of Event"));
    g_object_set_data(G_OBJECT(chooser), "panel", panel);
    g_signal_connect(chooser, "notify::selected", G_CALLBACK(scope_chosen), NULL);
    rs_state_watch(state, chooser, RS_CHANGE_SELECTION, narrow);
    gtk_box_prepend(GTK_BOX(panel->tools), chooser);
    return GTK_WIDGET(panel);
}
