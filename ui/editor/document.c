#include "editor/document.h"

#include "editor/highlighting.h"

enum {
    MAX_FINDINGS = 200,
    MAX_SINGLE_LINES = 200, /* of a tint: see apply_by_line() */
    MAX_SHOWN_LINE = 5000,  /* characters */
};

/* In characters. */
typedef struct {
    int offset;
    int removed;
    int inserted;
} Edit;

typedef struct {
    int start; /* in characters of the text that was checked */
    int end;
    char *message;
} Finding;

G_DEFINE_FINAL_TYPE(RsDocument, rs_document, GTK_SOURCE_TYPE_BUFFER)

char *rs_document_get_text(RsDocument *self)
{
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(self), &start, &end);
    return gtk_text_buffer_get_text(GTK_TEXT_BUFFER(self), &start, &end, TRUE);
}

char *rs_document_get_title(RsDocument *self)
{
    return g_filename_display_basename(self->path ? self->path : self->source->name);
}

bool rs_document_is_unsaved(RsDocument *self)
{
    return gtk_text_buffer_get_modified(GTK_TEXT_BUFFER(self));
}

static GtkTextIter iter_at_character(RsDocument *self, int offset)
{
    GtkTextIter iter;
    gtk_text_buffer_get_iter_at_offset(GTK_TEXT_BUFFER(self), &iter, offset);
    return iter;
}

/* Edits */

static int characters_before(const char *text, size_t bytes)
{
    return (int)g_utf8_pointer_to_offset(text, text + strnlen(text, bytes));
}

/* The one edit that turns a text into another. */
static Edit difference(const char *from, const char *to)
{
    glong n_from;
    glong n_to;
    g_autofree gunichar *a = g_utf8_to_ucs4_fast(from, -1, &n_from);
    g_autofree gunichar *b = g_utf8_to_ucs4_fast(to, -1, &n_to);
    glong same = 0;
    while (same < n_from && same < n_to && a[same] == b[same])
        same++;
    for (; n_from > same && n_to > same && a[n_from - 1] == b[n_to - 1]; n_to--)
        n_from--;
    return (Edit){(int)same, (int)(n_from - same), (int)(n_to - same)};
}

void rs_document_replace_text(RsDocument *self, const char *text)
{
    GtkTextBuffer *buffer = GTK_TEXT_BUFFER(self);
    g_autofree char *old = rs_document_get_text(self);
    Edit edit = difference(old, text);
    g_autofree char *middle = g_utf8_substring(text, edit.offset, edit.offset + edit.inserted);
    GtkTextIter start = iter_at_character(self, edit.offset);
    GtkTextIter end = iter_at_character(self, edit.offset + edit.removed);
    gtk_text_buffer_begin_user_action(buffer);
    gtk_text_buffer_delete(buffer, &start, &end);
    gtk_text_buffer_insert(buffer, &start, middle, -1);
    gtk_text_buffer_end_user_action(buffer);
}

static void insert_text(GtkTextBuffer *buffer, GtkTextIter *at, const char *text, int length)
{
    Edit edit = {gtk_text_iter_get_offset(at), 0, (int)g_utf8_strlen(text, length)};
    g_array_append_val(RS_DOCUMENT(buffer)->edits, edit);
    GTK_TEXT_BUFFER_CLASS(rs_document_parent_class)->insert_text(buffer, at, text, length);
}

static void delete_range(GtkTextBuffer *buffer, GtkTextIter *start, GtkTextIter *end)
{
    int offset = gtk_text_iter_get_offset(start);
    Edit edit = {offset, gtk_text_iter_get_offset(end) - offset, 0};
    g_array_append_val(RS_DOCUMENT(buffer)->edits, edit);
    GTK_TEXT_BUFFER_CLASS(rs_document_parent_class)->delete_range(buffer, start, end);
}

bool rs_document_differs_from_run(RsDocument *self)
{
    if (self->edits->len == 0)
        return false;
    g_autofree char *text = rs_document_get_text(self);
    if (strcmp(text, self->source->text) == 0)
        g_array_set_size(self->edits, 0);
    return self->edits->len > 0;
}

/* Places */

static int carry(int position, int offset, int removed, int inserted)
{
    return position >= offset + removed ? position - removed + inserted : MIN(position, offset);
}

GtkTextIter rs_document_iter_at(RsDocument *self, uint32_t offset)
{
    int position = characters_before(self->source->text, offset);
    for (guint i = 0; i < self->edits->len; i++) {
        const Edit *edit = &g_array_index(self->edits, Edit, i);
        position = carry(position, edit->offset, edit->removed, edit->inserted);
    }
    return iter_at_character(self, position);
}

uint32_t rs_document_offset_of(RsDocument *self, const GtkTextIter *iter)
{
    int position = gtk_text_iter_get_offset(iter);
    for (guint i = self->edits->len; i-- > 0;) {
        const Edit *edit = &g_array_index(self->edits, Edit, i);
        position = carry(position, edit->offset, edit->inserted, edit->removed);
    }
    return (uint32_t)(g_utf8_offset_to_pointer(self->source->text, position) - self->source->text);
}

GtkTextIter rs_document_iter_at_line(RsDocument *self, uint32_t line)
{
    const char *at = self->source->text;
    for (const char *end; line > 1 && (end = strchr(at, '\n')); line--)
        at = end + 1;
    return rs_document_iter_at(self, (uint32_t)(at - self->source->text));
}

uint32_t rs_document_line_of(RsDocument *self, const GtkTextIter *iter)
{
    uint32_t line = 1;
    for (uint32_t i = rs_document_offset_of(self, iter); i-- > 0;)
        line += self->source->text[i] == '\n';
    return line;
}

static void remove_tag(RsDocument *self, GtkTextTag *tag)
{
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(self), &start, &end);
    gtk_text_buffer_remove_tag(GTK_TEXT_BUFFER(self), tag, &start, &end);
}

/* GTK 4.8 carries a line's style over to the next line that it lays out, even if that is not the
 * one below. A tag that starts anew on each line leaves it nothing to carry. */
static void apply_by_line(GtkTextBuffer *buffer, GtkTextTag *tag, GtkTextIter from,
                          const GtkTextIter *end)
{
    int last = MIN(gtk_text_iter_get_line(end), gtk_text_iter_get_line(&from) + MAX_SINGLE_LINES);
    for (; gtk_text_iter_get_line(&from) < last; gtk_text_iter_forward_line(&from)) {
        GtkTextIter to = from;
        if (!gtk_text_iter_ends_line(&to))
            gtk_text_iter_forward_to_line_end(&to);
        gtk_text_buffer_apply_tag(buffer, tag, &from, &to);
    }
    gtk_text_buffer_apply_tag(buffer, tag, &from, end);
}

/* Only what changes is touched: the view lays out and paints again every line that is. */
void rs_document_tint(RsDocument *self, RsTint tint, const RsPlace *place)
{
    GtkTextBuffer *buffer = GTK_TEXT_BUFFER(self);
    GtkTextTag *tag = self->tints[tint];
    bool here = place && place->source != 0 && place->source == self->number;
    GtkTextIter start = rs_document_iter_at(self, here ? place->start : 0);
    GtkTextIter end = rs_document_iter_at(self, here ? place->end : 0);
    GtkTextIter from, to;
    gtk_text_buffer_get_bounds(buffer, &from, &to);
    if (gtk_text_iter_starts_tag(&from, tag) || gtk_text_iter_forward_to_tag_toggle(&from, tag)) {
        if (!gtk_text_iter_ends_tag(&to, tag))
            gtk_text_iter_backward_to_tag_toggle(&to, tag);
        if (gtk_text_iter_equal(&from, &start) && gtk_text_iter_equal(&to, &end))
            return;
        gtk_text_buffer_remove_tag(buffer, tag, &from, &to);
    }
    if (here)
        apply_by_line(buffer, tag, start, &end);
}

/* Findings */

static void clear_finding(gpointer finding)
{
    g_free(((Finding *)finding)->message);
}

void rs_document_set_findings(RsDocument *self, const GArray *findings, uint32_t index)
{
    g_autofree char *text = rs_document_get_text(self);
    remove_tag(self, self->underline);
    g_array_set_size(self->findings, 0);
    for (guint i = 0; i < findings->len && self->findings->len < MAX_FINDINGS; i++) {
        const RsFinding *found = &g_array_index(findings, RsFinding, i);
        if (found->text != index)
            continue;
        int last = characters_before(text, found->end);
        Finding finding = {MAX(0, MIN(characters_before(text, found->start), last - 1)), last,
                           g_strdup(found->message)};
        g_array_append_val(self->findings, finding);
        GtkTextIter start = iter_at_character(self, finding.start);
        GtkTextIter end = iter_at_character(self, finding.end);
        gtk_text_buffer_apply_tag(GTK_TEXT_BUFFER(self), self->underline, &start, &end);
    }
    g_signal_emit_by_name(self, "status");
}

guint rs_document_count_findings(RsDocument *self)
{
    return self->findings->len;
}

const char *rs_document_get_finding(RsDocument *self, guint index, GtkTextIter *start)
{
    if (index >= self->findings->len)
        return NULL;
    const Finding *finding = &g_array_index(self->findings, Finding, index);
    *start = iter_at_character(self, finding->start);
    return finding->message;
}

const char *rs_document_finding_at(RsDocument *self, const GtkTextIter *iter)
{
    int position = gtk_text_iter_get_offset(iter);
    for (guint i = 0; i < self->findings->len; i++) {
        const Finding *finding = &g_array_index(self->findings, Finding, i);
        if (position >= finding->start && position < finding->end)
            return finding->message;
    }
    return NULL;
}

/* Runs */

/* Laying out, or colouring, a line of a million items would freeze the window. */
static void cut_long_lines(RsDocument *self)
{
    GtkTextBuffer *buffer = GTK_TEXT_BUFFER(self);
    GtkTextTag *hidden = gtk_text_buffer_create_tag(buffer, NULL, "invisible", TRUE, NULL);
    GtkTextIter line = iter_at_character(self, 0);
    do {
        int length = gtk_text_iter_get_chars_in_line(&line) - 1;
        if (length <= MAX_SHOWN_LINE)
            continue;
        GtkTextIter start = line;
        GtkTextIter end = line;
        gtk_text_iter_set_line_offset(&start, MAX_SHOWN_LINE);
        gtk_text_iter_set_line_offset(&end, length);
        gtk_text_buffer_apply_tag(buffer, hidden, &start, &end);
        self->has_cut_lines = true;
    } while (gtk_text_iter_forward_line(&line));
}

RsDocument *rs_document_new(RsSession *session, uint32_t number)
{
    RsDocument *self = g_object_new(RS_TYPE_DOCUMENT, "implicit-trailing-newline", FALSE, NULL);
    GtkTextBuffer *buffer = GTK_TEXT_BUFFER(self);
    self->source = rs_session_source(session, number);
    self->number = number;
    self->encoding = g_strdup(rs_session_options(session)->encoding);
    gtk_text_buffer_begin_irreversible_action(buffer);
    gtk_text_buffer_set_text(buffer, self->source->text, -1);
    gtk_text_buffer_end_irreversible_action(buffer);
    gtk_text_buffer_set_modified(buffer, FALSE);
    g_array_set_size(self->edits, 0);
    GtkTextIter start = iter_at_character(self, 0);
    gtk_text_buffer_place_cursor(buffer, &start);
    cut_long_lines(self);
    rs_highlight(GTK_SOURCE_BUFFER(self),
                 self->has_cut_lines ? NULL : rs_session_language(session));
    rs_document_attach_file(self);
    return self;
}

bool rs_document_follow(RsDocument *self, RsSession *session, uint32_t number)
{
    g_autoptr(RsSourceInfo) source = rs_session_source(session, number);
    g_autofree char *text = rs_document_get_text(self);
    bool same_run = strcmp(source->text, self->source->text) == 0;
    bool same_text = strcmp(source->text, text) == 0;
    bool same_encoding = g_strcmp0(self->encoding, rs_session_options(session)->encoding) == 0;
    if (!rs_document_is_unsaved(self) && !((same_run || same_text) && same_encoding))
        return false;
    if (!same_run) {
        Edit edit = difference(source->text, text);
        g_array_set_size(self->edits, 0);
        g_array_append_val(self->edits, edit);
    }
    rs_info_unref(self->source);
    self->source = g_steal_pointer(&source);
    self->number = number;
    g_signal_emit_by_name(self, "status");
    return true;
}

static void dispose(GObject *object)
{
    rs_document_detach_file(RS_DOCUMENT(object));
    G_OBJECT_CLASS(rs_document_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    RsDocument *self = RS_DOCUMENT(object);
    rs_info_unref(self->source);
    g_free(self->path);
    g_free(self->encoding);
    g_free(self->saved_text);
    rs_draft_free(self->draft);
    g_array_unref(self->edits);
    g_array_unref(self->findings);
    G_OBJECT_CLASS(rs_document_parent_class)->finalize(object);
}

static void constructed(GObject *object)
{
    static const char *const colors[RS_N_TINTS] = {
        [RS_TINT_FORM] = "rgba(145, 65, 172, 0.1)",
        [RS_TINT_REVEALED] = "rgba(128, 128, 128, 0.22)",
        [RS_TINT_PATTERN] = "rgba(192, 97, 203, 0.3)",
        [RS_TINT_PROBLEM] = "rgba(224, 27, 36, 0.22)",
    };
    RsDocument *self = RS_DOCUMENT(object);
    GtkTextBuffer *buffer = GTK_TEXT_BUFFER(object);
    G_OBJECT_CLASS(rs_document_parent_class)->constructed(object);
    for (gsize i = 0; i < RS_N_TINTS; i++)
        self->tints[i] = gtk_text_buffer_create_tag(buffer, NULL, "background", colors[i], NULL);
    self->underline = gtk_text_buffer_create_tag(
        buffer, NULL, "background", "rgba(224, 27, 36, 0.12)", "underline", PANGO_UNDERLINE_ERROR,
        "underline-rgba", &(GdkRGBA){0.93F, 0.2F, 0.23F, 1}, NULL);
}

static void rs_document_class_init(RsDocumentClass *class)
{
    G_OBJECT_CLASS(class)->constructed = constructed;
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_TEXT_BUFFER_CLASS(class)->insert_text = insert_text;
    GTK_TEXT_BUFFER_CLASS(class)->delete_range = delete_range;
    g_signal_new("status", RS_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
    g_signal_new("trouble", RS_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 1, G_TYPE_STRING);
}

static void rs_document_init(RsDocument *self)
{
    self->edits = g_array_new(FALSE, FALSE, sizeof(Edit));
    self->findings = g_array_new(FALSE, FALSE, sizeof(Finding));
    g_array_set_clear_func(self->findings, clear_finding);
}
