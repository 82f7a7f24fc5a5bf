#include <glib/gi18n.h>

#include "diagram/label.h"
#include "inspector/inspector.h"
#include "state/resources.h"
#include "widgets/markup.h"
#include "widgets/row-list.h"
#include "widgets/style.h"

#define RS_TYPE_PROGRAM_VIEW (rs_program_view_get_type())
G_DECLARE_FINAL_TYPE(RsProgramView, rs_program_view, RS, PROGRAM_VIEW, RsPart)

struct _RsProgramView {
    RsPart part;
    GtkToggleButton *semi_button, *full_button;
    RsRowList *list;
    RsProgramsInfo *programs;
    RsDispatch running; /* the program of this node that the current step runs, if any */
    int instruction;
};

G_DEFINE_FINAL_TYPE(RsProgramView, rs_program_view, RS_TYPE_PART)

static RsDispatch chosen(RsProgramView *self)
{
    return gtk_toggle_button_get_active(self->full_button) ? RS_DISPATCH_FULL : RS_DISPATCH_SEMI;
}

static guint marked_line(RsProgramView *self)
{
    return self->running == chosen(self) && self->instruction >= 0 ? (guint)self->instruction
                                                                   : RS_NO_ROW;
}

static void fill(gpointer part, guint position, RsRow *row)
{
    RsProgramView *self = part;
    const char *const *lines =
        chosen(self) == RS_DISPATCH_FULL ? self->programs->full : self->programs->semi;
    if (position == marked_line(self)) {
        rs_markup_color(row->cells[0], rs_colors()->current, "▶");
        row->style = "current";
    } else {
        rs_markup_dim(row->cells[0], rs_count_text(position + 1).text);
    }
    rs_markup_text(row->cells[1], lines[position]);
}

static const RsRowType ROWS = {{{2, .code = true, .align_end = true}, {0, .code = true}}, 2, fill};

static void show_program(RsProgramView *self)
{
    const RsProgramsInfo *programs = self->programs;
    const RsNodeInfo *node = rs_part_node(self);
    guint n = !programs                          ? 0
              : chosen(self) == RS_DISPATCH_FULL ? programs->n_full
                                                 : programs->n_semi;
    const char *why_empty = _("Match and join nodes each have a semi and a full program.");
    if (node && node->semi_only && chosen(self) == RS_DISPATCH_FULL)
        why_empty = _("No variable can reach this node, so it has no full program.");
    else if (programs && programs->n_full > 0)
        why_empty = _("The semi path has nothing left to do here.");
    rs_row_list_update(self->list, n, why_empty);
    rs_row_list_scroll_to(self->list, marked_line(self));
}

static void refresh(gpointer part, RsChange changes)
{
    RsProgramView *self = part;
    RsSession *session = rs_part_session(self);
    const RsNodeInfo *node = rs_part_node(self);
    rs_info_unref(self->programs);
    self->programs = node ? rs_session_programs(session, node->id) : NULL;
    g_autoptr(RsUnificationInfo) unification =
        node ? rs_session_unification(session, rs_state_get_cursor(self->part.state)) : NULL;
    bool here = unification && unification->node == node->id;
    self->running = here ? unification->dispatch : RS_DISPATCH_NONE;
    self->instruction = here ? unification->instruction : -1;
    if (here && (changes & RS_CHANGE_CURSOR))
        gtk_toggle_button_set_active(
            self->running == RS_DISPATCH_FULL ? self->full_button : self->semi_button, TRUE);
    else if ((changes & RS_CHANGE_SESSION) || (node && node->semi_only))
        gtk_toggle_button_set_active(self->semi_button, TRUE);
    show_program(self);
}

static void finalize(GObject *object)
{
    rs_info_unref(RS_PROGRAM_VIEW(object)->programs);
    G_OBJECT_CLASS(rs_program_view_parent_class)->finalize(object);
}

static void rs_program_view_class_init(RsProgramViewClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/program-view.ui");
    gtk_widget_class_bind_template_child(widget, RsProgramView, semi_button);
    gtk_widget_class_bind_template_child(widget, RsProgramView, full_button);
    gtk_widget_class_bind_template_callback(widget, show_program);
}

static void rs_program_view_init(RsProgramView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->list = rs_row_list_new(self, &ROWS, _("Program"));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->list));
}

GtkWidget *rs_program_view_new(RsState *state)
{
    GtkWidget *self = rs_part_new(RS_TYPE_PROGRAM_VIEW, state, "program");
    rs_state_watch(state, self, RS_CHANGE_CURSOR | RS_CHANGE_SELECTION, refresh);
    return self;
}
