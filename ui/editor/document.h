/* One source being edited. It is a text buffer that also knows its file, and how its text has moved
 * away from the text of the run, so that the run's places can still be shown in it.
 *
 * It emits "status" when anything that is shown beside the text changes, and "trouble" with a
 * sentence for the user. */
#pragma once

#include <gtksourceview/gtksource.h>
#include <retescope/debug/check.h>
#include <retescope/debug/text.h>

#include "editor/drafts.h"

G_BEGIN_DECLS

#define RS_TYPE_DOCUMENT (rs_document_get_type())
G_DECLARE_FINAL_TYPE(RsDocument, rs_document, RS, DOCUMENT, GtkSourceBuffer)

/* Later ones are drawn over earlier ones. */
typedef enum {
    RS_TINT_FORM,
    RS_TINT_REVEALED,
    RS_TINT_PATTERN,
    RS_TINT_PROBLEM,
    RS_N_TINTS,
} RsTint;

/* What the user has yet to decide about. */
typedef enum {
    RS_QUESTION_NONE,
    RS_QUESTION_RECOVERED, /* the text came from a draft */
    RS_QUESTION_OUTDATED,  /* from a draft of another text than the file now has */
    RS_QUESTION_CONFLICT,  /* the file changed while there were unsaved edits */
} RsQuestion;

struct _RsDocument {
    GtkSourceBuffer buffer;
    RsSourceInfo *source; /* as the run has it */
    uint32_t number;      /* of that source in the present session; 0 until the run loads it */
    char *path;           /* NULL if it has no file */
    char *encoding;       /* as the user chose it, or NULL */
    RsQuestion question;
    bool has_cut_lines; /* their ends are hidden, though still part of the text */

    /* Private. */
    RsTextFormat format;
    char *saved_text;
    GFileMonitor *monitor;
    RsDraft *draft;
    guint draft_timer;
    bool draft_failed;
    GArray *edits;
    GArray *findings;
    GtkTextTag *tints[RS_N_TINTS];
    GtkTextTag *underline;
};

RsDocument *rs_document_new(RsSession *session, uint32_t number);
/* Takes a source of the same name in another run. False if a new document would serve better. */
bool rs_document_follow(RsDocument *self, RsSession *session, uint32_t number);

char *rs_document_get_text(RsDocument *self);
/* As one step that can be undone, and touching no more than it must. */
void rs_document_replace_text(RsDocument *self, const char *text);
char *rs_document_get_title(RsDocument *self);
bool rs_document_is_unsaved(RsDocument *self);
bool rs_document_differs_from_run(RsDocument *self);

/* Between bytes of the run's text and places in the edited one. */
GtkTextIter rs_document_iter_at(RsDocument *self, uint32_t offset);
uint32_t rs_document_offset_of(RsDocument *self, const GtkTextIter *iter);
/* The same for lines, which count from 1 in the run. */
GtkTextIter rs_document_iter_at_line(RsDocument *self, uint32_t line);
uint32_t rs_document_line_of(RsDocument *self, const GtkTextIter *iter);

/* A place that is NULL, or in another source, clears the tint. */
void rs_document_tint(RsDocument *self, RsTint tint, const RsPlace *place);

/* Underlines those of the findings that are about text `index`, which is the present text. */
void rs_document_set_findings(RsDocument *self, const GArray *findings, uint32_t index);
guint rs_document_count_findings(RsDocument *self);
/* The message of a finding and where it starts, or NULL if there are not so many. */
const char *rs_document_get_finding(RsDocument *self, guint index, GtkTextIter *start);
const char *rs_document_finding_at(RsDocument *self, const GtkTextIter *iter);

/* The file. */

/* To `path`, or with NULL to its own. */
bool rs_document_save(RsDocument *self, const char *path, GError **error);
/* For text that its encoding cannot hold. */
void rs_document_switch_to_utf8(RsDocument *self);
/* Goes back to the text that was last read or saved. */
void rs_document_revert(RsDocument *self);
void rs_document_keep_edits(RsDocument *self);

/* Finds the file and any draft, as a new document does, and lets go of them. */
void rs_document_attach_file(RsDocument *self);
void rs_document_detach_file(RsDocument *self);

G_END_DECLS
