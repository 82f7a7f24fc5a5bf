/* One tab of the source pane: a document's text with its gutter, and the notes beneath it. */
#pragma once

#include "editor/document.h"
#include "editor/find-bar.h"
#include "widgets/part.h"

G_BEGIN_DECLS

#define RS_TYPE_SOURCE_PAGE (rs_source_page_get_type())
G_DECLARE_FINAL_TYPE(RsSourcePage, rs_source_page, RS, SOURCE_PAGE, RsPart)

RsSourcePage *rs_source_page_new(RsState *state, RsDocument *document);
RsDocument *rs_source_page_get_document(RsSourcePage *self);
RsFindBar *rs_source_page_get_find_bar(RsSourcePage *self);
/* A label that follows the document's name, and shows whether it is saved. */
GtkWidget *rs_source_page_get_tab(RsSourcePage *self);

/* Brings a place into view, and leaves the caret alone. */
void rs_source_page_scroll_to(RsSourcePage *self, const RsPlace *place);
void rs_source_page_set_wrap(RsSourcePage *self, bool wrap);
/* The line for a breakpoint at the caret; 0 unless the text has the keyboard. */
uint32_t rs_source_page_get_focused_line(RsSourcePage *self);
/* Selects the node for the condition or rule at the caret. False if there is none. */
bool rs_source_page_select_node(RsSourcePage *self);
/* Moves the caret to the next underlined error. */
void rs_source_page_next_finding(RsSourcePage *self);

G_END_DECLS
