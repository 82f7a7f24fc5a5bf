#include "editor/gutter.h"

#include "breakpoints/breakpoints.h"
#include "widgets/part.h"

#define BREAKPOINT "breakpoint"
#define DISABLED_BREAKPOINT "disabled-breakpoint"

static RsPart *part_of(gpointer view)
{
    return (RsPart *)gtk_widget_get_ancestor(view, RS_TYPE_PART);
}

static RsDocument *document_of(GtkWidget *view)
{
    return RS_DOCUMENT(gtk_text_view_get_buffer(GTK_TEXT_VIEW(view)));
}

/* Takes the start of a line. Both languages begin a comment with a semicolon. */
static bool has_code(GtkTextIter at)
{
    while (!gtk_text_iter_ends_line(&at) && g_unichar_isspace(gtk_text_iter_get_char(&at)))
        gtk_text_iter_forward_char(&at);
    return !gtk_text_iter_ends_line(&at) && gtk_text_iter_get_char(&at) != ';';
}

uint32_t rs_gutter_line_for(RsDocument *document, const GtkTextIter *iter)
{
    g_autoptr(GSList) marks = gtk_source_buffer_get_source_marks_at_line(
        GTK_SOURCE_BUFFER(document), gtk_text_iter_get_line(iter), NULL);
    GtkTextIter line = *iter;
    gtk_text_iter_set_line_offset(&line, 0);
    while (!marks && !has_code(line))
        if (!gtk_text_iter_forward_line(&line))
            return rs_document_line_of(document, iter);
    return rs_document_line_of(document, &line);
}

/* This takes the place of a column's own answer, which for a number is to select its line. */
static void column_clicked(GtkWidget *column, const GtkTextIter *iter, const GdkRectangle *area,
                           guint button, GdkModifierType modifiers, int n_presses, GtkWidget *view)
{
    if (button != GDK_BUTTON_PRIMARY || !rs_part_session(part_of(view)))
        return;
    RsDocument *document = document_of(view);
    g_signal_stop_emission_by_name(column, "activate");
    rs_breakpoints_toggle(part_of(view)->state,
                          &(RsBreakpoint){RS_BREAK_LINE, document->source->name,
                                          .line = rs_gutter_line_for(document, iter)});
}

static bool is_on_line_of(const RsBreakpointInfo *info, const RsDocument *document)
{
    return info->breakpoint.type == RS_BREAK_LINE &&
           (g_strcmp0(info->breakpoint.text, document->source->name) == 0 ||
            (info->place.source != 0 && info->place.source == document->number));
}

static void show_breakpoints(gpointer view, RsChange changes)
{
    RsSession *session = rs_part_session(part_of(view));
    RsDocument *document = document_of(view);
    GtkSourceBuffer *buffer = GTK_SOURCE_BUFFER(document);
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(document), &start, &end);
    gtk_source_buffer_remove_source_marks(buffer, &start, &end, NULL);
    if (!session)
        return;
    g_autoptr(RsBreakpointsInfo) all = rs_session_breakpoints(session, 0);
    for (uint32_t i = 0; i < all->n_breakpoints; i++) {
        const RsBreakpoint *breakpoint = &all->breakpoints[i].breakpoint;
        if (!is_on_line_of(&all->breakpoints[i], document))
            continue;
        start = rs_document_iter_at_line(document, breakpoint->line);
        gtk_source_buffer_create_source_mark(
            buffer, NULL, breakpoint->disabled ? DISABLED_BREAKPOINT : BREAKPOINT, &start);
    }
}

static void add_dot(GtkSourceView *view, const char *category, void (*paint)(cairo_t *))
{
    const int size = 48;
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, size, size);
    cairo_t *cr = cairo_create(surface);
    cairo_set_source_rgb(cr, 0.88, 0.11, 0.14);
    cairo_set_line_width(cr, size / 9.0);
    cairo_arc(cr, size / 2.0, size / 2.0, size / 3.0, 0, 2 * G_PI);
    paint(cr);
    cairo_destroy(cr);
    g_autoptr(GdkPixbuf) dot = gdk_pixbuf_get_from_surface(surface, 0, 0, size, size);
    cairo_surface_destroy(surface);
    g_autoptr(GtkSourceMarkAttributes) attributes = gtk_source_mark_attributes_new();
    gtk_source_mark_attributes_set_pixbuf(attributes, dot);
    gtk_source_view_set_mark_attributes(view, category, attributes, 0);
}

void rs_gutter_attach(GtkSourceView *view)
{
    add_dot(view, BREAKPOINT, cairo_fill);
    add_dot(view, DISABLED_BREAKPOINT, cairo_stroke);
    GtkWidget *gutter = GTK_WIDGET(gtk_source_view_get_gutter(view, GTK_TEXT_WINDOW_LEFT));
    for (GtkWidget *column = gtk_widget_get_first_child(gutter); column;
         column = gtk_widget_get_next_sibling(column))
        g_signal_connect(column, "activate", G_CALLBACK(column_clicked), view);
    rs_state_watch(part_of(view)->state, view, RS_CHANGE_BREAKPOINTS, show_breakpoints);
}
