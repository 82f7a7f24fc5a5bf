/* Reading the files of the program again, in an encoding that the user chooses. */
#include <glib/gi18n.h>

#include "state/program.h"
#include "window/parts.h"

static const struct {
    const char *name; /* for iconv */
    const char *label;
} ENCODINGS[] = {
    {NULL, N_("Detect automatically")},
    {"UTF-8", N_("Unicode (UTF-8)")},
    {"UTF-16LE", N_("Unicode (UTF-16, little-endian)")},
    {"UTF-16BE", N_("Unicode (UTF-16, big-endian)")},
    {"WINDOWS-1252", N_("Western (Windows-1252)")},
    {"ISO-8859-15", N_("Western (ISO-8859-15)")},
    {"MACINTOSH", N_("Western (Mac Roman)")},
    {"WINDOWS-1250", N_("Central European (Windows-1250)")},
    {"ISO-8859-2", N_("Central European (ISO-8859-2)")},
    {"WINDOWS-1251", N_("Cyrillic (Windows-1251)")},
    {"KOI8-R", N_("Cyrillic (KOI8-R)")},
    {"CP866", N_("Cyrillic (DOS 866)")},
    {"WINDOWS-1253", N_("Greek (Windows-1253)")},
    {"WINDOWS-1254", N_("Turkish (Windows-1254)")},
    {"WINDOWS-1255", N_("Hebrew (Windows-1255)")},
    {"WINDOWS-1256", N_("Arabic (Windows-1256)")},
    {"GB18030", N_("Chinese, simplified (GB18030)")},
    {"BIG5", N_("Chinese, traditional (Big5)")},
    {"CP932", N_("Japanese (Shift JIS)")},
    {"EUC-JP", N_("Japanese (EUC-JP)")},
    {"CP949", N_("Korean (EUC-KR)")},
};

static void encoding_chosen(RsWindow *window, const char *response, AdwMessageDialog *dialog)
{
    guint chosen =
        gtk_drop_down_get_selected(GTK_DROP_DOWN(adw_message_dialog_get_extra_child(dialog)));
    g_auto(GStrv) names = rs_program_get_names(rs_window_get_state(window));
    rs_window_open_files(window, (const char *const *)names, ENCODINGS[chosen].name);
}

static GtkWidget *new_encoding_chooser(const char *present)
{
    GtkStringList *labels = gtk_string_list_new(NULL);
    GtkWidget *chooser = gtk_drop_down_new(G_LIST_MODEL(labels), NULL);
    for (guint i = 0; i < G_N_ELEMENTS(ENCODINGS); i++) {
        gtk_string_list_append(labels, _(ENCODINGS[i].label));
        if (g_strcmp0(present, ENCODINGS[i].name) == 0)
            gtk_drop_down_set_selected(GTK_DROP_DOWN(chooser), i);
    }
    gtk_widget_set_name(chooser, "encoding");
    gtk_widget_set_tooltip_text(chooser, _("Encoding"));
    return chooser;
}

void rs_encoding_dialog_present(gpointer window)
{
    RsState *state = rs_window_get_state(window);
    g_auto(GStrv) names = rs_program_get_names(state);
    if (!g_path_is_absolute(names[0])) {
        rs_state_notice(state, "%s", _("This program was not read from a file"));
        return;
    }
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(
        window, _("Reopen With Another Encoding"),
        _("If letters look wrong, choose the encoding that the files were saved in.")));
    adw_message_dialog_set_extra_child(
        dialog, new_encoding_chooser(rs_session_options(rs_state_get_session(state))->encoding));
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "reopen", _("_Reopen"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "reopen", ADW_RESPONSE_SUGGESTED);
    g_signal_connect_object(dialog, "response::reopen", G_CALLBACK(encoding_chosen), window,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}
