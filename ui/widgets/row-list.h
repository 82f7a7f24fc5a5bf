/* A list of any length whose rows are made on demand. It knows only how many there are, and asks
 * for the text of those in view, so a step costs the same with ten rows or ten million. */
#pragma once

#include <adwaita.h>

#include "widgets/part.h"

G_BEGIN_DECLS

#define RS_MAX_COLUMNS 5
#define RS_NO_ROW G_MAXUINT

typedef struct {
    int width; /* in characters; 0 takes the room that is left */
    bool code; /* in the monospace font */
    bool align_end;
    bool optional; /* when empty, it gives its room to the column of width 0 just before it */
} RsColumn;

typedef struct {
    GString *cells[RS_MAX_COLUMNS]; /* markup, in which links work */
    const char *style; /* "current", "chosen", "heading", "subheading", "faded" or NULL */
} RsRow;

typedef struct {
    RsColumn columns[RS_MAX_COLUMNS];
    int n_columns;
    void (*fill)(gpointer part, guint position, RsRow *row);
    void (*activate)(gpointer part, guint position); /* or NULL */
    bool selects; /* activating only selects, so the arrow keys do it too */
} RsRowType;

#define RS_TYPE_ROW_LIST (rs_row_list_get_type())
G_DECLARE_FINAL_TYPE(RsRowList, rs_row_list, RS, ROW_LIST, AdwBin)

/* `part` is the RsPart that will hold the list. `label`, its accessible name, must last. */
RsRowList *rs_row_list_new(gpointer part, const RsRowType *type, const char *label);
/* Asks for the rows again. With none, the list shows `why_empty`. */
void rs_row_list_update(RsRowList *self, guint n_rows, const char *why_empty);
/* Brings these rows into view, from the top if not all fit. Does nothing for RS_NO_ROW. */
void rs_row_list_scroll_to_range(RsRowList *self, guint first, guint last);
void rs_row_list_scroll_to(RsRowList *self, guint position);

/* The position of `id` in a sorted array of RsStep, or RS_NO_ROW. */
guint rs_row_of_step(GArray *steps, RsStep id);

G_END_DECLS
