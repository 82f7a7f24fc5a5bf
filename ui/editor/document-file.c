/* A document and the disk: saving, changes from outside, and drafts. */
#include <glib/gi18n.h>

#include "editor/document.h"

enum {
    DRAFT_DELAY_MS = 500,
};

static void ask(RsDocument *self, RsQuestion question)
{
    self->question = question;
    g_signal_emit_by_name(self, "status");
}

/* Drafts */

static void update_draft(RsDocument *self)
{
    g_clear_handle_id(&self->draft_timer, g_source_remove);
    if (!rs_document_is_unsaved(self)) {
        rs_draft_remove(self->draft);
        return;
    }
    g_autofree char *text = rs_document_get_text(self);
    g_autoptr(GError) error = NULL;
    bool failed = !rs_draft_write(self->draft, text, &error);
    if (failed && !self->draft_failed) {
        g_autofree char *sentence =
            g_strdup_printf(_("No spare copy of your edits can be kept: %s"), error->message);
        g_signal_emit_by_name(self, "trouble", sentence);
    }
    self->draft_failed = failed;
}

static gboolean draft_is_due(gpointer self)
{
    RS_DOCUMENT(self)->draft_timer = 0;
    update_draft(self);
    return G_SOURCE_REMOVE;
}

/* The timer is not restarted, so steady typing is kept too. */
static void edited(RsDocument *self)
{
    if (self->draft_timer == 0)
        self->draft_timer = g_timeout_add(DRAFT_DELAY_MS, draft_is_due, self);
}

static void recover_draft(RsDocument *self)
{
    rs_draft_set_basis(self->draft, self->saved_text);
    g_autofree char *text = rs_draft_recover(self->draft);
    if (text && strcmp(text, self->source->text) == 0) {
        rs_draft_remove(self->draft);
        recover_draft(self);
    } else if (text) {
        rs_document_replace_text(self, text);
        ask(self, rs_draft_has_basis(self->draft, self->saved_text) ? RS_QUESTION_RECOVERED
                                                                    : RS_QUESTION_OUTDATED);
    }
}

static void mark_saved(RsDocument *self)
{
    gtk_text_buffer_set_modified(GTK_TEXT_BUFFER(self), FALSE);
    rs_draft_set_basis(self->draft, self->saved_text);
    update_draft(self);
    ask(self, RS_QUESTION_NONE);
}

void rs_document_revert(RsDocument *self)
{
    rs_document_replace_text(self, self->saved_text);
    mark_saved(self);
}

void rs_document_keep_edits(RsDocument *self)
{
    rs_draft_set_basis(self->draft, self->saved_text);
    update_draft(self);
    ask(self, RS_QUESTION_NONE);
}

/* Changes from outside */

static char *read_file(RsDocument *self, const char *path, RsTextFormat *format)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return NULL;
    return rs_text_load(path, self->encoding, format, NULL);
}

static void file_changed(RsDocument *self, GFile *file, GFile *other, GFileMonitorEvent event)
{
    if (event != G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT && event != G_FILE_MONITOR_EVENT_DELETED)
        return;
    RsTextFormat format;
    g_autofree char *text = read_file(self, self->path, &format);
    if (text && strcmp(text, self->saved_text) == 0)
        return;
    if (!text) {
        /* The text here may be the only copy left. */
        gtk_text_buffer_set_modified(GTK_TEXT_BUFFER(self), TRUE);
        return;
    }
    g_autofree char *mine = rs_document_get_text(self);
    bool has_edits = strcmp(mine, self->saved_text) != 0 && strcmp(mine, text) != 0;
    g_free(self->saved_text);
    self->saved_text = g_steal_pointer(&text);
    self->format = format;
    if (has_edits)
        ask(self, RS_QUESTION_CONFLICT);
    else
        rs_document_revert(self);
}

static void stop_watching(RsDocument *self)
{
    if (self->monitor)
        g_file_monitor_cancel(self->monitor);
    g_clear_object(&self->monitor);
}

static void adopt_path(RsDocument *self, const char *path)
{
    stop_watching(self);
    g_free(self->path);
    self->path = g_canonicalize_filename(path, NULL);
    g_autofree char *target = realpath(path, NULL);
    g_autoptr(GFile) file = g_file_new_for_path(target ? target : path);
    self->monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (self->monitor)
        g_signal_connect_object(self->monitor, "changed", G_CALLBACK(file_changed), self,
                                G_CONNECT_SWAPPED);
}

void rs_document_attach_file(RsDocument *self)
{
    const RsSourceInfo *source = self->source;
    bool may_have_file = g_path_is_absolute(source->name) || source->role == RS_SOURCE_ROLE_LOADED;
    RsTextFormat format;
    g_autofree char *on_disk = may_have_file ? read_file(self, source->name, &format) : NULL;
    /* A saved run names files too, and must not be a way to overwrite one that holds other text. */
    if (g_strcmp0(on_disk, source->text) == 0) {
        self->format = format;
        adopt_path(self, source->name);
    }
    self->saved_text = g_strdup(source->text);
    self->draft = rs_draft_new(source->name);
    recover_draft(self);
    g_signal_connect(self, "changed", G_CALLBACK(edited), NULL);
    g_signal_connect(self, "modified-changed", G_CALLBACK(edited), NULL);
}

void rs_document_detach_file(RsDocument *self)
{
    if (self->draft_timer != 0)
        update_draft(self);
    rs_draft_abandon(self->draft);
    stop_watching(self);
}

bool rs_document_save(RsDocument *self, const char *path, GError **error)
{
    g_autofree char *text = rs_document_get_text(self);
    if (!rs_text_save(path ? path : self->path, text, &self->format, error))
        return false;
    if (path)
        adopt_path(self, path);
    g_free(self->saved_text);
    self->saved_text = g_steal_pointer(&text);
    mark_saved(self);
    return true;
}

void rs_document_switch_to_utf8(RsDocument *self)
{
    self->format = (RsTextFormat){.line_end = self->format.line_end};
    g_clear_pointer(&self->encoding, g_free);
}
