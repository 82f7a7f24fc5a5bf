/* The breakpoints beside a document's lines. */
#pragma once

#include "editor/document.h"

G_BEGIN_DECLS

/* Shows them, and lets a click toggle one. `view` shows a document, and is inside an RsPart. */
void rs_gutter_attach(GtkSourceView *view);
/* The line of the run's text for a breakpoint at `iter`. A blank line or a comment is never
 * reached, so it stands for the next line of code, unless it already has a breakpoint. */
uint32_t rs_gutter_line_for(RsDocument *document, const GtkTextIter *iter);

G_END_DECLS
