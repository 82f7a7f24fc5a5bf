#include "editor/saving.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "widgets/dialog.h"

/* Some documents to save in turn. Whichever dialog is waiting for the user owns it. */
typedef struct {
    GtkWindow *window;
    GQueue documents;
    char *path; /* chosen for the first of them, or NULL */
    RsProceedFunc proceed;
    gpointer data;
    GDestroyNotify done;
} Saving;

static void save_next(Saving *saving);

static void clear_saving(gpointer data)
{
    Saving *saving = data;
    if (saving->done)
        saving->done(saving->data);
    g_queue_clear_full(&saving->documents, g_object_unref);
    g_free(saving->path);
}

static void release(gpointer saving)
{
    g_rc_box_release_full(saving, clear_saving);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Saving, release)

static Saving *saving_new(GtkWidget *parent)
{
    Saving *saving = g_rc_box_new0(Saving);
    saving->window = GTK_WINDOW(gtk_widget_get_root(parent));
    return saving;
}

static RsDocument *current(Saving *saving)
{
    return g_queue_peek_head(&saving->documents);
}

static void on_response(gpointer dialog, GCallback handler, Saving *saving)
{
    g_object_set_data_full(dialog, "rs-saving", g_rc_box_acquire(saving), release);
    g_signal_connect_swapped(dialog, "response", handler, saving);
}

/* Choosing a file */

static void file_chosen(Saving *saving, int response, GtkFileChooser *chooser)
{
    g_autoptr(Saving) held = g_rc_box_acquire(saving);
    g_object_set_data(G_OBJECT(chooser), "rs-saving", NULL);
    g_free(saving->path);
    saving->path = rs_file_chooser_get_path(chooser, response);
    if (saving->path)
        save_next(held);
}

static void choose_file(Saving *saving)
{
    GtkFileChooser *chooser = rs_file_chooser_new(GTK_WIDGET(saving->window), _("Save the File As"),
                                                  GTK_FILE_CHOOSER_ACTION_SAVE);
    g_autofree char *title = rs_document_get_title(current(saving));
    if (current(saving)->path) {
        g_autofree char *parent = g_path_get_dirname(current(saving)->path);
        g_autoptr(GFile) folder = g_file_new_for_path(parent);
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    }
    gtk_file_chooser_set_current_name(chooser, title);
    on_response(chooser, G_CALLBACK(file_chosen), saving);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

/* Questions */

static void discard_all(Saving *saving)
{
    for (RsDocument *document; (document = g_queue_pop_head(&saving->documents));
         g_object_unref(document))
        rs_document_revert(document);
}

static void answered(Saving *saving, const char *response)
{
    if (g_str_equal(response, "cancel"))
        return;
    if (g_str_equal(response, "elsewhere")) {
        choose_file(saving);
        return;
    }
    if (g_str_equal(response, "utf-8"))
        rs_document_switch_to_utf8(current(saving));
    else if (g_str_equal(response, "replace"))
        rs_document_keep_edits(current(saving));
    else if (g_str_equal(response, "discard"))
        discard_all(saving);
    save_next(saving);
}

static AdwMessageDialog *new_question(Saving *saving, const char *heading, const char *body)
{
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(saving->window, heading, body));
    adw_message_dialog_add_response(dialog, "cancel", _("Cancel"));
    adw_message_dialog_set_close_response(dialog, "cancel");
    gtk_window_set_destroy_with_parent(GTK_WINDOW(dialog), TRUE);
    on_response(dialog, G_CALLBACK(answered), saving);
    return dialog;
}

static void suggest(AdwMessageDialog *dialog, const char *response, const char *label)
{
    adw_message_dialog_add_response(dialog, response, label);
    adw_message_dialog_set_response_appearance(dialog, response, ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, response);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void explain_failure(Saving *saving, const GError *error)
{
    g_autofree char *title = rs_document_get_title(current(saving));
    g_autofree char *body = g_strdup_printf(
        _("%s: %s.\n\nThe file on disk is unchanged, and your edits are still here."), title,
        error->message);
    AdwMessageDialog *dialog = new_question(saving, _("The File Was Not Saved"), body);
    if (g_error_matches(error, RS_TEXT_ERROR, RS_TEXT_ERROR_ENCODING))
        suggest(dialog, "utf-8", _("Save in UTF-8"));
    else
        suggest(dialog, "elsewhere", _("Save Elsewhere…"));
}

static bool would_undo_change(const RsDocument *document)
{
    return document->question == RS_QUESTION_CONFLICT || document->question == RS_QUESTION_OUTDATED;
}

static void confirm_replacing(Saving *saving)
{
    g_autofree char *title = rs_document_get_title(current(saving));
    g_autofree char *body = g_strdup_printf(
        _("%s has changed on disk since your edits began. Replacing it undoes that change."),
        title);
    AdwMessageDialog *dialog = new_question(saving, _("Replace the Changed File?"), body);
    adw_message_dialog_add_response(dialog, "replace", _("Replace"));
    adw_message_dialog_set_response_appearance(dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
    suggest(dialog, "elsewhere", _("Save Elsewhere…"));
}

static void save_next(Saving *saving)
{
    for (; current(saving); g_object_unref(g_queue_pop_head(&saving->documents))) {
        g_autoptr(GError) error = NULL;
        if (!saving->path && !current(saving)->path) {
            choose_file(saving);
            return;
        }
        if (!saving->path && would_undo_change(current(saving))) {
            confirm_replacing(saving);
            return;
        }
        if (!rs_document_save(current(saving), saving->path, &error)) {
            explain_failure(saving, error);
            return;
        }
        g_clear_pointer(&saving->path, g_free);
    }
    if (saving->proceed)
        saving->proceed(saving->data);
}

void rs_save_document(GtkWidget *parent, RsDocument *document, bool rename)
{
    g_autoptr(Saving) saving = saving_new(parent);
    g_queue_push_tail(&saving->documents, g_object_ref(document));
    (rename ? choose_file : save_next)(saving);
}

void rs_confirm_leaving(GtkWidget *parent, GPtrArray *documents, RsProceedFunc proceed,
                        gpointer data, GDestroyNotify done)
{
    g_autoptr(Saving) saving = saving_new(parent);
    g_autoptr(GString) titles = g_string_new(NULL);
    saving->proceed = proceed;
    saving->data = data;
    saving->done = done;
    for (guint i = 0; i < documents->len; i++) {
        if (!rs_document_is_unsaved(documents->pdata[i]))
            continue;
        g_autofree char *title = rs_document_get_title(documents->pdata[i]);
        g_string_append_printf(titles, "%s%s", titles->len > 0 ? ", " : "", title);
        g_queue_push_tail(&saving->documents, g_object_ref(documents->pdata[i]));
    }
    if (!current(saving)) {
        proceed(data);
        return;
    }
    g_autofree char *body = g_strdup_printf(_("There are unsaved edits in %s."), titles->str);
    AdwMessageDialog *dialog = new_question(saving, _("Save Your Edits?"), body);
    adw_message_dialog_add_response(dialog, "discard", _("Discard"));
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    suggest(dialog, "save", _("Save"));
}
