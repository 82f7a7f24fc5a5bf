/* The conversations around saving. */
#pragma once

#include "editor/document.h"
#include "state/program.h"

G_BEGIN_DECLS

/* Asks for a file name if it has none or `rename` is set, and explains any failure. */
void rs_save_document(GtkWidget *parent, RsDocument *document, bool rename);

/* As RsEditorHooks.confirm_leave, for an array of documents. */
void rs_confirm_leaving(GtkWidget *parent, GPtrArray *documents, RsProceedFunc proceed,
                        gpointer data, GDestroyNotify done);

G_END_DECLS
