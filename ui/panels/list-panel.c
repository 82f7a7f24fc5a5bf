#include "panels/list-panel.h"

#include <glib/gi18n.h>

#include "widgets/controls.h"

/* Up to this many steps, an unfiltered list is made between two frames. */
#define QUICK_STEPS 20000

struct _RsListPanel {
    RsPart part;
    const RsListPanelType *type;
    RsRowList *list;
    GtkEditable *filter;
    GtkWidget *spinner;
    RsJob *job;
    RsListQuery asked;
    GArray *ids;  /* NULL for all events, which are simply counted */
    RsStep shown; /* the id last scrolled to */
};

G_DEFINE_FINAL_TYPE(RsListPanel, rs_list_panel, RS_TYPE_PART)

RsStep rs_list_panel_get_id(RsListPanel *self, guint position)
{
    return self->ids ? g_array_index(self->ids, RsStep, position) : position + 1;
}

static bool is_filtered(RsListPanel *self)
{
    return rs_filter_entry_get(self->filter) || self->asked.types || self->asked.node;
}

static void show_rows(RsListPanel *self)
{
    guint n = self->ids ? self->ids->len : self->asked.step;
    rs_row_list_update(self->list, n,
                       is_filtered(self) ? _("Nothing matches the filter.")
                                         : _(self->type->why_empty));
    RsStep current = self->type->current(self->part.state);
    guint position = self->ids ? rs_row_of_step(self->ids, current) : current - 1;
    if (current != self->shown && position != RS_NO_ROW) {
        rs_row_list_scroll_to(self->list, position);
        self->shown = current;
    }
}

static void take_ids(gpointer part, gpointer ids)
{
    RsListPanel *self = part;
    g_clear_pointer(&self->ids, g_array_unref);
    self->ids = ids;
    gtk_widget_hide(self->spinner);
    show_rows(self);
}

static gpointer make_list(RsSession *session, const RsListQuery *query, const int *cancelled)
{
    bool all_events =
        query->type == RS_LIST_EVENTS && !query->filter && !query->types && !query->node;
    return all_events ? NULL : rs_session_list(session, query, cancelled);
}

static const RsJobType LIST_JOB = {make_list, take_ids, (GDestroyNotify)g_array_unref};

/* The events panel shows the whole history; the others, the state at the cursor. */
static RsStep step_to_list(RsListPanel *self)
{
    return self->type->type == RS_LIST_EVENTS ? rs_state_get_status(self->part.state)->last_step
                                              : rs_part_step(self);
}

static void ask(RsListPanel *self)
{
    if (!rs_part_session(self))
        return;
    self->asked.step = step_to_list(self);
    RsListQuery query = self->asked;
    query.filter = rs_filter_entry_get(self->filter);
    bool quick = is_filtered(self) ? query.step < QUICK_STEPS / 50
                                   : query.step < QUICK_STEPS || query.type == RS_LIST_EVENTS;
    gtk_widget_set_visible(self->spinner, !quick && is_filtered(self));
    rs_job_ask(self->job, &query, quick);
}

void rs_list_panel_narrow(RsListPanel *self, uint32_t types, RsNodeId node)
{
    if (types == self->asked.types && node == self->asked.node)
        return;
    self->asked.types = types;
    self->asked.node = node;
    self->shown = 0;
    ask(self);
}

/* Most steps touch neither the facts nor the agenda, and one step is quicker to ask about. */
static bool list_has_changed(RsListPanel *self)
{
    RsStep before = self->asked.step, now = step_to_list(self);
    if (self->type->type == RS_LIST_EVENTS || MAX(before, now) - MIN(before, now) != 1)
        return before != now;
    g_autoptr(RsEventInfo) between = rs_session_event(rs_part_session(self), MAX(before, now));
    bool only_matching = between->type == RS_EVENT_TYPE_DISCRIMINATION ||
                         between->type == RS_EVENT_TYPE_MATCH ||
                         between->type == RS_EVENT_TYPE_JOIN;
    self->asked.step = now;
    return !only_matching;
}

static void refresh(gpointer part, RsChange changes)
{
    RsListPanel *self = part;
    if (changes & RS_CHANGE_SESSION) {
        self->shown = 0;
        take_ids(self, g_array_new(FALSE, FALSE, sizeof(RsStep)));
    }
    if ((changes & RS_CHANGE_SESSION) || list_has_changed(self))
        ask(self);
    else
        show_rows(self);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&RS_LIST_PANEL(object)->ids, g_array_unref);
    G_OBJECT_CLASS(rs_list_panel_parent_class)->finalize(object);
}

static void rs_list_panel_class_init(RsListPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void rs_list_panel_init(RsListPanel *self)
{
}

RsListPanel *rs_list_panel_new(RsState *state, const RsListPanelType *type)
{
    RsListPanel *self = rs_part_new(RS_TYPE_LIST_PANEL, state, type->name);
    self->type = type;
    self->asked.type = type->type;
    self->job = rs_job_new(self, &LIST_JOB);
    self->list = rs_row_list_new(self, &type->rows, _(type->title));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->list));

    g_autofree char *filter_name = g_strconcat(type->name, "-filter", NULL);
    self->filter = rs_filter_entry_new(filter_name, _(type->prompt));
    g_signal_connect_object(self->filter, "changed", G_CALLBACK(ask), self, G_CONNECT_SWAPPED);
    self->spinner = g_object_new(GTK_TYPE_SPINNER, "spinning", TRUE, "visible", FALSE, NULL);
    self->part.tools = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_box_append(GTK_BOX(self->part.tools), self->spinner);
    gtk_box_append(GTK_BOX(self->part.tools), GTK_WIDGET(self->filter));

    rs_state_watch(state, self, RS_CHANGE_CURSOR | RS_CHANGE_STATUS | RS_CHANGE_SELECTION, refresh);
    return self;
}
