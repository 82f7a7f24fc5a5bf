#include "editor/source-page.h"

#include <glib/gi18n.h>

#include "editor/gutter.h"
#include "editor/saving.h"
#include "state/commands.h"
#include "state/resources.h"
#include "widgets/accessible.h"

enum {
    HANGING_INDENT = 28,
    MIN_TAB_CHARACTERS = 8,
};

struct _RsSourcePage {
    RsPart part;
    RsDocument *document;
    RsFindBar *find_bar;
    GtkTextView *view;
    GtkWidget *finding, *note, *keep_button;
    GtkLabel *finding_text, *note_text, *tab;
    GtkButton *note_button;
    GtkTextMark *shown;
    int shown_length; /* in characters */
    bool following;   /* that mark is kept in view */
    guint aiming;
    bool selecting; /* a node, from this page: the text is already where the user wants it */
};

G_DEFINE_FINAL_TYPE(RsSourcePage, rs_source_page, RS_TYPE_PART)

static GtkTextBuffer *buffer_of(RsSourcePage *self)
{
    return GTK_TEXT_BUFFER(self->document);
}

static GtkTextIter caret(RsSourcePage *self)
{
    GtkTextIter iter;
    gtk_text_buffer_get_iter_at_mark(buffer_of(self), &iter,
                                     gtk_text_buffer_get_insert(buffer_of(self)));
    return iter;
}

static GdkRectangle location_of(RsSourcePage *self, const GtkTextIter *iter)
{
    GdkRectangle place;
    gtk_text_view_get_iter_location(self->view, iter, &place);
    return place;
}

/* Code reads best from the left margin. That is left only as far as it takes to show the first
 * line of a place that begins well away from it. */
static void aim_sideways(RsSourcePage *self, const GtkTextIter *start)
{
    GtkAdjustment *adjustment = gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(self->view));
    double width = gtk_adjustment_get_page_size(adjustment);
    GtkTextIter end = *start, line_end = *start;
    gtk_text_iter_forward_chars(&end, self->shown_length);
    gtk_text_iter_forward_to_line_end(&line_end);
    gtk_text_iter_order(&end, &line_end);
    double spare = location_of(self, start).x - width / 8;
    double hidden = location_of(self, &end).x - width;
    gtk_adjustment_set_value(adjustment,
                             spare > width / 8 && hidden > 0 ? MIN(spare, hidden + width / 16) : 0);
}

/* The view learns where a far line is only as it lays out the lines before it, and it may have no
 * size yet. So it is aimed again whenever its extent changes, until the user takes over. */
static gboolean aim(gpointer page)
{
    RsSourcePage *self = page;
    GtkAdjustment *adjustment = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->view));
    double height = gtk_adjustment_get_page_size(adjustment);
    self->aiming = 0;
    if (height == 0)
        return G_SOURCE_REMOVE;
    GtkTextIter start;
    gtk_text_buffer_get_iter_at_mark(buffer_of(self), &start, self->shown);
    int y = location_of(self, &start).y;
    double depth = y - gtk_adjustment_get_value(adjustment);
    if (depth < 0 || depth > height * 3 / 4)
        gtk_adjustment_set_value(adjustment, y - height / 4);
    aim_sideways(self, &start);
    return G_SOURCE_REMOVE;
}

static void aim_soon(RsSourcePage *self)
{
    if (self->following && self->aiming == 0)
        self->aiming = g_idle_add_full(G_PRIORITY_HIGH_IDLE, aim, self, NULL);
}

static void stop_following(RsSourcePage *self)
{
    self->following = false;
    g_clear_handle_id(&self->aiming, g_source_remove);
}

static void scroll_to(RsSourcePage *self, const GtkTextIter *start, int length)
{
    self->shown_length = length;
    gtk_text_buffer_move_mark(buffer_of(self), self->shown, start);
    self->following = true;
    aim_soon(self);
}

/* A note that appears beneath the text must not cover the line being typed. */
static void keep_caret_in_view(RsSourcePage *self)
{
    if (!self->following && gtk_widget_is_focus(GTK_WIDGET(self->view)))
        gtk_text_view_scroll_to_mark(self->view, gtk_text_buffer_get_insert(buffer_of(self)), 0,
                                     FALSE, 0, 0);
}

static gboolean notice_user(RsSourcePage *self, GdkEvent *event)
{
    GdkEventType type = gdk_event_get_event_type(event);
    if (type == GDK_SCROLL || type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN ||
        type == GDK_KEY_PRESS)
        stop_following(self);
    return GDK_EVENT_PROPAGATE;
}

void rs_source_page_scroll_to(RsSourcePage *self, const RsPlace *place)
{
    GtkTextIter start = rs_document_iter_at(self->document, place->start);
    GtkTextIter end = rs_document_iter_at(self->document, place->end);
    if (!self->selecting)
        scroll_to(self, &start, gtk_text_iter_get_offset(&end) - gtk_text_iter_get_offset(&start));
}

void rs_source_page_set_wrap(RsSourcePage *self, bool wrap)
{
    gtk_text_view_set_wrap_mode(self->view, wrap ? GTK_WRAP_WORD_CHAR : GTK_WRAP_NONE);
    gtk_text_view_set_indent(self->view, wrap ? -HANGING_INDENT : 0);
}

/* Links to the network */

static const RsNodeInfo *node_at(RsSourcePage *self, const GtkTextIter *iter)
{
    const RsNetworkInfo *network = rs_state_get_network(self->part.state);
    if (!network || self->document->number == 0)
        return NULL;
    RsNodeId node = rs_network_info_node_at(network, self->document->number,
                                            rs_document_offset_of(self->document, iter));
    return rs_state_find_node(self->part.state, node);
}

bool rs_source_page_select_node(RsSourcePage *self)
{
    GtkTextIter iter = caret(self);
    const RsNodeInfo *node = node_at(self, &iter);
    if (!node)
        return false;
    self->selecting = true;
    rs_state_select_node(self->part.state, node->id);
    self->selecting = false;
    return true;
}

static bool text_at(RsSourcePage *self, int x, int y, GtkTextIter *iter)
{
    gtk_text_view_window_to_buffer_coords(self->view, GTK_TEXT_WINDOW_WIDGET, x, y, &x, &y);
    return x >= 0 && gtk_text_view_get_iter_at_location(self->view, iter, x, y);
}

/* The view's own gestures claim every click, so another gesture would never see one end. */
static gboolean pointer_event(RsSourcePage *self, GdkEvent *event)
{
    if (gdk_event_get_event_type(event) != GDK_BUTTON_RELEASE ||
        gdk_button_event_get_button(event) != GDK_BUTTON_PRIMARY ||
        gtk_text_buffer_get_has_selection(buffer_of(self)))
        return GDK_EVENT_PROPAGATE;
    GtkNative *native = gtk_widget_get_native(GTK_WIDGET(self));
    double x, y, left, top;
    GtkTextIter iter;
    gdk_event_get_position(event, &x, &y);
    gtk_native_get_surface_transform(native, &left, &top);
    if (gtk_widget_translate_coordinates(GTK_WIDGET(native), GTK_WIDGET(self->view), x - left,
                                         y - top, &x, &y) &&
        text_at(self, (int)x, (int)y, &iter))
        rs_source_page_select_node(self);
    return GDK_EVENT_PROPAGATE;
}

static gboolean query_tooltip(RsSourcePage *self, int x, int y, gboolean by_keyboard,
                              GtkTooltip *tooltip)
{
    GtkTextIter iter = caret(self);
    if (!by_keyboard && !text_at(self, x, y, &iter))
        return FALSE;
    const char *message = rs_document_finding_at(self->document, &iter);
    const RsNodeInfo *node = node_at(self, &iter);
    g_autofree char *link = node ? g_strdup_printf(_("Click to select %s"), node->name) : NULL;
    gtk_tooltip_set_text(tooltip, message ? message : link);
    return message || link;
}

uint32_t rs_source_page_get_focused_line(RsSourcePage *self)
{
    GtkTextIter iter = caret(self);
    return gtk_widget_is_focus(GTK_WIDGET(self->view)) ? rs_gutter_line_for(self->document, &iter)
                                                       : 0;
}

/* Errors */

static void go_to(RsSourcePage *self, const GtkTextIter *iter)
{
    gtk_text_buffer_place_cursor(buffer_of(self), iter);
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
    scroll_to(self, iter, 1);
}

static void go_to_finding(RsSourcePage *self)
{
    GtkTextIter start;
    if (rs_document_get_finding(self->document, 0, &start))
        go_to(self, &start);
}

void rs_source_page_next_finding(RsSourcePage *self)
{
    GtkTextIter here = caret(self);
    GtkTextIter start;
    for (guint i = 0; rs_document_get_finding(self->document, i, &start); i++) {
        if (gtk_text_iter_compare(&start, &here) > 0) {
            go_to(self, &start);
            return;
        }
    }
    go_to_finding(self);
}

static void show_finding(RsSourcePage *self)
{
    GtkTextIter start;
    const char *message = rs_document_get_finding(self->document, 0, &start);
    gtk_widget_set_visible(self->finding, message != NULL);
    if (!message)
        return;
    guint more = rs_document_count_findings(self->document) - 1;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, _("Line %d: %s"), gtk_text_iter_get_line(&start) + 1, message);
    if (more > 0)
        g_string_append_printf(
            text, ngettext(" (and %u more error)", " (and %u more errors)", more), more);
    gtk_label_set_text(self->finding_text, text->str);
    rs_widget_set_accessible_name(self->finding, text->str);
}

/* The note */

static void revert(RsSourcePage *self)
{
    rs_document_revert(self->document);
}

static void save(RsSourcePage *self)
{
    rs_save_document(GTK_WIDGET(self), self->document, false);
}

static void restart(RsSourcePage *self)
{
    rs_commands_run(self->part.state, "restart");
}

typedef struct {
    const char *text;
    const char *button;
    void (*act)(RsSourcePage *self);
} Note;

static const Note *note_for(RsDocument *document)
{
    static const Note questions[] = {
        [RS_QUESTION_RECOVERED] = {N_("Unsaved edits were recovered."), N_("Discard"), revert},
        [RS_QUESTION_OUTDATED] = {N_("Unsaved edits were recovered, but the file has changed "
                                     "since. Saving them would undo that change."),
                                  N_("Discard"), revert},
        [RS_QUESTION_CONFLICT] = {N_("The file changed on disk, and you have edits."), N_("Reload"),
                                  revert},
    };
    static const Note loaded = {N_("The program loads this file from disk."), N_("Save"), save};
    static const Note cut = {N_("The ends of very long lines are not shown.")};
    static const Note edited = {N_("The run is of the earlier text."), N_("Restart"), restart};
    static const Note not_run = {N_("Unsaved edits were recovered. Restart to run them."),
                                 N_("Discard"), revert};
    if (document->question == RS_QUESTION_RECOVERED && rs_document_differs_from_run(document))
        return &not_run;
    if (document->question != RS_QUESTION_NONE)
        return &questions[document->question];
    if (!rs_document_differs_from_run(document))
        return document->has_cut_lines ? &cut : NULL;
    return document->source->role == RS_SOURCE_ROLE_LOADED && rs_document_is_unsaved(document)
               ? &loaded
               : &edited;
}

static void act_on_note(RsSourcePage *self)
{
    const Note *note = note_for(self->document);
    if (note && note->act)
        note->act(self);
}

static void keep_edits(RsSourcePage *self)
{
    rs_document_keep_edits(self->document);
}

static void show_status(RsSourcePage *self)
{
    RsDocument *document = self->document;
    const Note *note = note_for(document);
    gtk_widget_set_visible(self->note, note != NULL);
    gtk_widget_set_visible(self->keep_button, document->question != RS_QUESTION_NONE);
    if (note) {
        gtk_label_set_text(self->note_text, _(note->text));
        gtk_widget_set_visible(GTK_WIDGET(self->note_button), note->act != NULL);
        gtk_button_set_label(self->note_button, note->act ? _(note->button) : "");
    }
    show_finding(self);

    g_autofree char *title = rs_document_get_title(document);
    g_autofree char *label = g_strconcat(rs_document_is_unsaved(document) ? "• " : "", title, NULL);
    g_autofree char *whole =
        g_filename_display_name(document->path ? document->path : document->source->name);
    gtk_label_set_text(self->tab, label);
    gtk_label_set_width_chars(self->tab, (int)MIN(g_utf8_strlen(label, -1), MIN_TAB_CHARACTERS));
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->tab), whole);
}

static void tell_of_trouble(RsSourcePage *self, const char *sentence)
{
    rs_state_notice(self->part.state, "%s", sentence);
}

RsSourcePage *rs_source_page_new(RsState *state, RsDocument *document)
{
    RsSourcePage *self = rs_part_new(RS_TYPE_SOURCE_PAGE, state, "source-page");
    self->document = g_object_ref(document);
    gtk_text_view_set_buffer(self->view, buffer_of(self));
    GtkTextIter start = caret(self);
    self->shown = gtk_text_buffer_create_mark(buffer_of(self), NULL, &start, TRUE);
    rs_find_bar_attach(self->find_bar, self->view);
    rs_widget_describe_controls(GTK_WIDGET(self->find_bar));
    g_signal_connect_object(document, "status", G_CALLBACK(show_status), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "modified-changed", G_CALLBACK(show_status), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "trouble", G_CALLBACK(tell_of_trouble), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "notify::cursor-position", G_CALLBACK(stop_following), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->view)), "changed",
                            G_CALLBACK(aim_soon), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(self->view)), "changed",
                            G_CALLBACK(aim_soon), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->view)),
                            "notify::page-size", G_CALLBACK(keep_caret_in_view), self,
                            G_CONNECT_SWAPPED);
    rs_gutter_attach(GTK_SOURCE_VIEW(self->view));
    show_status(self);
    return self;
}

RsDocument *rs_source_page_get_document(RsSourcePage *self)
{
    return self->document;
}

RsFindBar *rs_source_page_get_find_bar(RsSourcePage *self)
{
    return self->find_bar;
}

GtkWidget *rs_source_page_get_tab(RsSourcePage *self)
{
    return GTK_WIDGET(self->tab);
}

/* In GtkSourceView 5.6 a view and its gutter hold each other, and so would keep the text for good.
 * Takes a reference. */
static void free_view(GtkSourceView *view)
{
    GtkSourceGutter *gutter = gtk_source_view_get_gutter(view, GTK_TEXT_WINDOW_LEFT);
    for (GtkWidget *column; (column = gtk_widget_get_first_child(GTK_WIDGET(gutter)));)
        gtk_source_gutter_remove(gutter, GTK_SOURCE_GUTTER_RENDERER(column));
    g_object_run_dispose(G_OBJECT(view));
    g_object_unref(view);
}

static void dispose(GObject *object)
{
    RsSourcePage *self = RS_SOURCE_PAGE(object);
    stop_following(self);
    GtkSourceView *view = self->view ? g_object_ref(GTK_SOURCE_VIEW(self->view)) : NULL;
    if (self->document)
        g_signal_handlers_disconnect_by_data(self->document, self);
    G_OBJECT_CLASS(rs_source_page_parent_class)->dispose(object);
    g_clear_pointer(&view, free_view);
    g_clear_object(&self->document);
    g_clear_object(&self->tab);
}

static void rs_source_page_class_init(RsSourcePageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    g_type_ensure(RS_TYPE_FIND_BAR);
    g_type_ensure(GTK_SOURCE_TYPE_VIEW);
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/source-page.ui");
    gtk_widget_class_bind_template_child(widget, RsSourcePage, find_bar);
    gtk_widget_class_bind_template_child(widget, RsSourcePage, view);
    gtk_widget_class_bind_template_child(widget, RsSourcePage, finding);
    gtk_widget_class_bind_template_child(widget, RsSourcePage, finding_text);
    gtk_widget_class_bind_template_child(widget, RsSourcePage, note);
    gtk_widget_class_bind_template_child(widget, RsSourcePage, note_text);
    gtk_widget_class_bind_template_child(widget, RsSourcePage, keep_button);
    gtk_widget_class_bind_template_child(widget, RsSourcePage, note_button);
    gtk_widget_class_bind_template_callback(widget, query_tooltip);
    gtk_widget_class_bind_template_callback(widget, pointer_event);
    gtk_widget_class_bind_template_callback(widget, notice_user);
    gtk_widget_class_bind_template_callback(widget, go_to_finding);
    gtk_widget_class_bind_template_callback(widget, keep_edits);
    gtk_widget_class_bind_template_callback(widget, act_on_note);
}

static void rs_source_page_init(RsSourcePage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->tab =
        g_object_ref_sink(g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
}
