#include "editor/find-bar.h"

#include <glib/gi18n.h>

#include "state/resources.h"
#include "widgets/style.h"

struct _RsFindBar {
    GtkBox box;
    GtkEditable *entry;
    GtkLabel *count;
    GtkTextView *view;
    GtkSourceSearchContext *search;
};

G_DEFINE_FINAL_TYPE(RsFindBar, rs_find_bar, GTK_TYPE_BOX)

static GtkTextBuffer *buffer_of(RsFindBar *self)
{
    return gtk_text_view_get_buffer(self->view);
}

static void show_count(RsFindBar *self)
{
    if (!self->search || !gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    GtkTextIter start, end;
    gtk_text_buffer_get_selection_bounds(buffer_of(self), &start, &end);
    int total = gtk_source_search_context_get_occurrences_count(self->search);
    int position = gtk_source_search_context_get_occurrence_position(self->search, &start, &end);
    bool is_known = total >= 0 && *gtk_editable_get_text(self->entry) != '\0';
    /* Translators: which match is selected, of how many. */
    g_autofree char *text = g_strdup_printf(_("%d of %d"), MAX(position, 0), total);
    gtk_label_set_text(self->count, is_known ? text : "");
    rs_widget_set_class(self->entry, "error", is_known && total == 0);
}

typedef enum {
    HERE_OR_AFTER,
    AFTER,
    BEFORE,
} Direction;

static void find(RsFindBar *self, Direction direction)
{
    GtkTextIter from, to, start, end;
    gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
    gtk_source_search_context_set_highlight(self->search, TRUE);
    gtk_text_buffer_get_selection_bounds(buffer_of(self), &from, &to);
    if ((direction == BEFORE ? gtk_source_search_context_backward
                             : gtk_source_search_context_forward)(
            self->search, direction == AFTER ? &to : &from, &start, &end, NULL)) {
        gtk_text_buffer_select_range(buffer_of(self), &start, &end);
        gtk_text_view_scroll_to_mark(self->view, gtk_text_buffer_get_insert(buffer_of(self)), 0.2,
                                     FALSE, 0, 0);
    }
    show_count(self);
}

void rs_find_bar_next(RsFindBar *self)
{
    find(self, AFTER);
}

void rs_find_bar_previous(RsFindBar *self)
{
    find(self, BEFORE);
}

static void text_changed(RsFindBar *self)
{
    if (!self->search)
        return;
    gtk_source_search_settings_set_search_text(gtk_source_search_context_get_settings(self->search),
                                               gtk_editable_get_text(self->entry));
    find(self, HERE_OR_AFTER);
}

void rs_find_bar_open(RsFindBar *self)
{
    GtkTextIter start, end;
    if (gtk_text_buffer_get_selection_bounds(buffer_of(self), &start, &end) &&
        gtk_text_iter_get_line(&start) == gtk_text_iter_get_line(&end)) {
        g_autofree char *selected = gtk_text_iter_get_text(&start, &end);
        gtk_editable_set_text(self->entry, selected);
    }
    find(self, HERE_OR_AFTER);
    gtk_widget_grab_focus(GTK_WIDGET(self->entry));
    gtk_editable_select_region(self->entry, 0, -1);
}

static void close_bar(RsFindBar *self)
{
    gtk_source_search_context_set_highlight(self->search, FALSE);
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

static void close_action(GtkWidget *self, const char *action, GVariant *target)
{
    close_bar(RS_FIND_BAR(self));
}

void rs_find_bar_attach(RsFindBar *self, GtkTextView *view)
{
    self->view = view;
    self->search = gtk_source_search_context_new(GTK_SOURCE_BUFFER(buffer_of(self)), NULL);
    gtk_source_search_settings_set_wrap_around(gtk_source_search_context_get_settings(self->search),
                                               TRUE);
    g_signal_connect_object(self->search, "notify::occurrences-count", G_CALLBACK(show_count), self,
                            G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    g_clear_object(&RS_FIND_BAR(object)->search);
    G_OBJECT_CLASS(rs_find_bar_parent_class)->dispose(object);
}

static void rs_find_bar_class_init(RsFindBarClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/find-bar.ui");
    gtk_widget_class_bind_template_child(widget, RsFindBar, entry);
    gtk_widget_class_bind_template_child(widget, RsFindBar, count);
    gtk_widget_class_bind_template_callback(widget, text_changed);
    gtk_widget_class_bind_template_callback(widget, rs_find_bar_next);
    gtk_widget_class_bind_template_callback(widget, close_bar);
    gtk_widget_class_install_action(widget, "find.close", NULL, close_action);
}

static void rs_find_bar_init(RsFindBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
