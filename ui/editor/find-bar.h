/* Finding text in a source view. */
#pragma once

#include <gtksourceview/gtksource.h>

G_BEGIN_DECLS

#define RS_TYPE_FIND_BAR (rs_find_bar_get_type())
G_DECLARE_FINAL_TYPE(RsFindBar, rs_find_bar, RS, FIND_BAR, GtkBox)

/* Once the view has its buffer. The view must outlive the bar's use. */
void rs_find_bar_attach(RsFindBar *self, GtkTextView *view);
/* Starts from the selected text, if there is some. */
void rs_find_bar_open(RsFindBar *self);
void rs_find_bar_next(RsFindBar *self);
void rs_find_bar_previous(RsFindBar *self);

G_END_DECLS
