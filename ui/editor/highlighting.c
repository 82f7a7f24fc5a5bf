#include "editor/highlighting.h"

#include <adwaita.h>

#include "state/resources.h"
#include "widgets/style.h"

#define SYNTAX_PATH "resource://" RS_RESOURCE_PATH "/syntax/"

/* The examples teach in their comments, which the scheme makes faint. GtkSourceView 5.6 cannot load
 * a scheme of ours from a resource. */
static void color_comments(GtkTextTagTable *tags)
{
    GtkTextTag *tag = gtk_text_tag_table_lookup(tags, "gtksourceview:context-classes:comment");
    if (tag)
        rs_tag_set_color(tag, rs_color_mix(rs_colors()->dim_text, rs_colors()->edge, 0.25));
}

static void apply_style(GtkSourceBuffer *buffer)
{
    color_comments(gtk_text_buffer_get_tag_table(GTK_TEXT_BUFFER(buffer)));
    gboolean dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    GtkSourceStyleSchemeManager *schemes = gtk_source_style_scheme_manager_get_default();
    gtk_source_buffer_set_style_scheme(buffer, gtk_source_style_scheme_manager_get_scheme(
                                                   schemes, dark ? "Adwaita-dark" : "Adwaita"));
}

static gboolean is_question_mark(gunichar character, gpointer data)
{
    return character == '?';
}

/* Prose may wrap after a question mark, but a variable must not. */
static void keep_variables_whole(GtkTextBuffer *buffer, const GtkTextIter *from,
                                 const GtkTextIter *to, GtkTextTag *whole)
{
    GtkTextIter mark = *from;
    gtk_text_iter_backward_char(&mark);
    while (gtk_text_iter_forward_find_char(&mark, is_question_mark, NULL, to)) {
        GtkTextIter end = mark;
        gtk_text_iter_forward_chars(&end, 2);
        if (!gtk_text_iter_has_tag(&mark, whole))
            gtk_text_buffer_apply_tag(buffer, whole, &mark, &end);
    }
}

void rs_highlight(GtkSourceBuffer *buffer, const char *language)
{
    GtkSourceLanguageManager *languages = gtk_source_language_manager_get_default();
    if (!g_strv_contains(gtk_source_language_manager_get_search_path(languages), SYNTAX_PATH))
        gtk_source_language_manager_prepend_search_path(languages, SYNTAX_PATH);
    if (language)
        gtk_source_buffer_set_language(
            buffer, gtk_source_language_manager_get_language(languages, language));
    g_signal_connect(
        buffer, "highlight-updated", G_CALLBACK(keep_variables_whole),
        gtk_text_buffer_create_tag(GTK_TEXT_BUFFER(buffer), NULL, "allow-breaks", FALSE, NULL));
    g_signal_connect(gtk_text_buffer_get_tag_table(GTK_TEXT_BUFFER(buffer)), "tag-added",
                     G_CALLBACK(color_comments), NULL);
    apply_style(buffer);
    rs_colors_watch(buffer, G_CALLBACK(apply_style));
}
