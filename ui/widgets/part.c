#include "widgets/part.h"

G_DEFINE_TYPE(RsPart, rs_part, GTK_TYPE_BOX)

static void finalize(GObject *object)
{
    g_object_unref(((RsPart *)object)->state);
    G_OBJECT_CLASS(rs_part_parent_class)->finalize(object);
}

/* A box passes the keyboard on to its children, even if it can take it. */
static gboolean move_focus(GtkWidget *self, GtkDirectionType direction)
{
    bool backward = direction == GTK_DIR_TAB_BACKWARD;
    bool takes = gtk_widget_get_focusable(self) && !gtk_widget_is_focus(self);
    if (backward && gtk_widget_is_focus(self))
        return FALSE;
    if (takes && !backward && !gtk_widget_get_focus_child(self))
        return gtk_widget_grab_focus(self);
    return GTK_WIDGET_CLASS(rs_part_parent_class)->focus(self, direction) ||
           (takes && backward && gtk_widget_grab_focus(self));
}

static void rs_part_class_init(RsPartClass *class)
{
    GTK_WIDGET_CLASS(class)->focus = move_focus;
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void rs_part_init(RsPart *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
}

gpointer rs_part_new(GType type, RsState *state, const char *name)
{
    RsPart *self = g_object_new(type, "name", name, NULL);
    self->state = g_object_ref(state);
    return self;
}

RsSession *rs_part_session(gpointer part)
{
    return rs_state_get_session(((RsPart *)part)->state);
}

RsStep rs_part_step(gpointer part)
{
    return rs_state_get_cursor(((RsPart *)part)->state).step;
}

const RsNodeInfo *rs_part_node(gpointer part)
{
    RsState *state = ((RsPart *)part)->state;
    RsNodeId selected = rs_state_get_selection(state)->node;
    const RsEventInfo *event = rs_state_get_event(state);
    return rs_state_find_node(state, selected || !event ? selected : event->node);
}

void rs_hide_while_presenting(gpointer widget, RsState *state)
{
    g_object_bind_property(state, "presenting", widget, "visible",
                           G_BINDING_SYNC_CREATE | G_BINDING_INVERT_BOOLEAN);
}
