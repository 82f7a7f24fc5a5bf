#include "editor/highlighting.h"

#include <adwaita.h>

#include "state/examples.h"

#define SYNTAX_PATH "resource://" RS_RESOURCE_PATH "/syntax/"

static void apply_style(GtkSourceBuffer *buffer)
{
    gboolean dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    GtkSourceStyleSchemeManager *schemes = gtk_source_style_scheme_manager_get_default();
    gtk_source_buffer_set_style_scheme(buffer, gtk_source_style_scheme_manager_get_scheme(
                                                   schemes, dark ? "Adwaita-dark" : "Adwaita"));
}

void rs_highlight(GtkSourceBuffer *buffer, const char *language)
{
    GtkSourceLanguageManager *languages = gtk_source_language_manager_get_default();
    if (!g_strv_contains(gtk_source_language_manager_get_search_path(languages), SYNTAX_PATH))
        gtk_source_language_manager_prepend_search_path(languages, SYNTAX_PATH);
    gtk_source_buffer_set_language(buffer,
                                   gtk_source_language_manager_get_language(languages, language));
    apply_style(buffer);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(apply_style), buffer, G_CONNECT_SWAPPED);
}
