#include "editor/source-pane.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <gtksourceview/gtksource.h>

#include "widgets/helpers.h"
#include "widgets/links.h"
#include "widgets/part.h"

#define RS_TYPE_SOURCE_PANE (rs_source_pane_get_type())
G_DECLARE_FINAL_TYPE(RsSourcePane, rs_source_pane, RS, SOURCE_PANE, RsPart)

struct _RsSourcePane {
    RsPart part;
    GtkTextView *view;
    GtkTextBuffer *buffer;
    GtkTextTag *form, *pattern, *revealed, *error;
    uint32_t number;
    RsSourceInfo *source;
};

G_DEFINE_FINAL_TYPE(RsSourcePane, rs_source_pane, RS_TYPE_PART)

static bool show_source(RsSourcePane *self, uint32_t number)
{
    if (number == self->number)
        return number != 0;
    g_autoptr(RsSourceInfo) source = rs_session_source(rs_part_session(self), number);
    if (!source || source->role == RS_SOURCE_ROLE_CONSOLE)
        return false;
    rs_info_unref(self->source);
    self->source = g_steal_pointer(&source);
    self->number = number;
    gtk_text_buffer_set_text(self->buffer, self->source->text, -1);
    return true;
}

static GtkTextIter iter_at(RsSourcePane *self, uint32_t offset)
{
    GtkTextIter iter;
    gtk_text_buffer_get_iter_at_offset(self->buffer, &iter,
                                       (int)g_utf8_strlen(self->source->text, offset));
    return iter;
}

static void mark(RsSourcePane *self, GtkTextTag *tag, const RsPlace *place)
{
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(self->buffer, &start, &end);
    gtk_text_buffer_remove_tag(self->buffer, tag, &start, &end);
    if (!place || place->source == 0 || place->source != self->number)
        return;
    start = iter_at(self, place->start);
    end = iter_at(self, place->end);
    gtk_text_buffer_apply_tag(self->buffer, tag, &start, &end);
}

static void scroll_to(RsSourcePane *self, const RsPlace *place)
{
    if (!show_source(self, place->source))
        return;
    GtkTextIter start = iter_at(self, place->start);
    gtk_text_buffer_place_cursor(self->buffer, &start);
    gtk_text_view_scroll_to_mark(self->view, gtk_text_buffer_get_insert(self->buffer), 0.2, FALSE,
                                 0, 0);
}

static void reveal(RsSourcePane *self, const RsPlace *place)
{
    scroll_to(self, place);
    mark(self, self->revealed, place);
}

static void refresh(gpointer part, RsChange changes)
{
    RsSourcePane *self = part;
    if (!rs_part_session(self))
        return;
    if (changes & RS_CHANGE_SESSION) {
        self->number = 0;
        show_source(self, 1);
    }
    const RsEventInfo *event = rs_state_get_event(self->part.state);
    const RsPlace *form = &rs_state_get_moment(self->part.state)->form;
    bool is_problem = event->type == RS_EVENT_TYPE_PROBLEM;
    scroll_to(self, event->place.source ? &event->place : form);
    mark(self, self->form, form);
    mark(self, self->pattern, is_problem ? NULL : &event->place);
    mark(self, self->error, is_problem ? &event->place : NULL);
    mark(self, self->revealed, NULL);
}

static void apply_style(RsSourcePane *self)
{
    GtkSourceStyleSchemeManager *schemes = gtk_source_style_scheme_manager_get_default();
    gtk_source_buffer_set_style_scheme(
        GTK_SOURCE_BUFFER(self->buffer),
        gtk_source_style_scheme_manager_get_scheme(schemes,
                                                   rs_colors()->dark ? "Adwaita-dark" : "Adwaita"));
}

static void finalize(GObject *object)
{
    rs_info_unref(RS_SOURCE_PANE(object)->source);
    G_OBJECT_CLASS(rs_source_pane_parent_class)->finalize(object);
}

static void rs_source_pane_class_init(RsSourcePaneClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static GtkTextTag *new_tint(RsSourcePane *self, const char *color)
{
    return gtk_text_buffer_create_tag(self->buffer, NULL, "background", color, NULL);
}

static void rs_source_pane_init(RsSourcePane *self)
{
    self->view = g_object_new(GTK_SOURCE_TYPE_VIEW, "editable", FALSE, "show-line-numbers", TRUE,
                              "left-margin", 4, "top-margin", 6, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->view), "code");
    rs_widget_set_accessible_name(self->view, _("Source"));
    self->buffer = gtk_text_view_get_buffer(self->view);
    self->form = new_tint(self, "rgba(145, 65, 172, 0.1)");
    self->revealed = new_tint(self, "rgba(128, 128, 128, 0.25)");
    self->pattern = new_tint(self, "rgba(192, 97, 203, 0.3)");
    self->error = new_tint(self, "rgba(224, 27, 36, 0.25)");
    gtk_box_append(GTK_BOX(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view,
                                               "vexpand", TRUE, NULL));
    apply_style(self);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(apply_style), self, G_CONNECT_SWAPPED);
}

GtkWidget *rs_source_pane_new(RsState *state)
{
    GtkWidget *self = rs_part_new(RS_TYPE_SOURCE_PANE, state, "source");
    g_signal_connect_object(state, "reveal", G_CALLBACK(reveal), self, G_CONNECT_SWAPPED);
    rs_state_watch(state, self, RS_CHANGE_CURSOR, refresh);
    return self;
}
