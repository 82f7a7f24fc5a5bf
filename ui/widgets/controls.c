#include "widgets/controls.h"

#include "widgets/accessible.h"

#define ANY_WIDTH 100000

static gboolean show_whole_text(GtkLabel *label, int x, int y, gboolean keyboard, GtkTooltip *tip)
{
    gtk_tooltip_set_text(tip, gtk_label_get_text(label));
    return pango_layout_is_ellipsized(gtk_label_get_layout(label));
}

void rs_label_show_cut_text(GtkLabel *label)
{
    gtk_widget_set_has_tooltip(GTK_WIDGET(label), TRUE);
    g_signal_connect(label, "query-tooltip", G_CALLBACK(show_whole_text), NULL);
}

static GtkSizeRequestMode quick_request_mode(GtkWidget *label)
{
    return gtk_label_get_wrap(GTK_LABEL(label)) ? GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH
                                                : GTK_SIZE_REQUEST_CONSTANT_SIZE;
}

static void quick_measure(GtkWidget *label, GtkOrientation orientation, int for_size, int *minimum,
                          int *natural, int *minimum_baseline, int *natural_baseline)
{
    if (orientation == GTK_ORIENTATION_VERTICAL && gtk_label_get_wrap(GTK_LABEL(label))) {
        /* With no width, GtkLabel may answer less than it does for any width, which GTK forbids. */
        GTK_WIDGET_GET_CLASS(label)->measure(label, orientation,
                                             for_size < 0 ? ANY_WIDTH : for_size, minimum, natural,
                                             minimum_baseline, natural_baseline);
        return;
    }
    PangoFontMetrics *font =
        pango_context_get_metrics(gtk_widget_get_pango_context(label), NULL, NULL);
    int character = MAX(pango_font_metrics_get_approximate_char_width(font),
                        pango_font_metrics_get_approximate_digit_width(font));
    int line = pango_font_metrics_get_ascent(font) + pango_font_metrics_get_descent(font);
    int width = character * MAX(gtk_label_get_width_chars(GTK_LABEL(label)), 1);
    *minimum = *natural = PANGO_PIXELS_CEIL(orientation == GTK_ORIENTATION_VERTICAL ? line : width);
    pango_font_metrics_unref(font);
}

static void quick_allocate(GtkWidget *label, int width, int height, int baseline)
{
    GTK_WIDGET_GET_CLASS(label)->size_allocate(label, width, height, baseline);
}

void rs_label_measure_quickly(GtkLabel *label)
{
    gtk_widget_set_layout_manager(
        GTK_WIDGET(label),
        gtk_custom_layout_new(quick_request_mode, quick_measure, quick_allocate));
}

GtkWidget *rs_empty_note_new(const char *text)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "width-chars", 20, "wrap-mode",
                        PANGO_WRAP_WORD_CHAR, "justify", GTK_JUSTIFY_CENTER, "css-classes",
                        (const char *[]){"empty-note", NULL}, NULL);
}

GtkWidget *rs_icon_button_new(const char *icon, const char *tooltip)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", tooltip,
                                     "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    rs_widget_set_accessible_name(button, tooltip);
    return button;
}

GtkEditable *rs_filter_entry_new(const char *name, const char *prompt)
{
    GtkEditable *entry = g_object_new(GTK_TYPE_SEARCH_ENTRY, "name", name, "placeholder-text",
                                      prompt, "width-chars", 5, "max-width-chars", 13, NULL);
    rs_widget_set_accessible_name(entry, prompt);
    return entry;
}

const char *rs_filter_entry_get(GtkEditable *entry)
{
    const char *text = gtk_editable_get_text(entry);
    return *text ? text : NULL;
}
