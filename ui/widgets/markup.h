/* Pango markup that keeps the user's text as text. */
#pragma once

#include "diagram/palette.h"
#include "state/state.h"

G_BEGIN_DECLS

/* Each of these escapes `text`, and cuts it short if it is too long to lay out quickly. */
void rs_markup_text(GString *markup, const char *text);
/* widgets/links.h has the kinds. */
void rs_markup_link(GString *markup, const char *kind, uint32_t id, const char *text);
void rs_markup_color(GString *markup, RsColor color, const char *text);
void rs_markup_dim(GString *markup, const char *text);
/* A translated phrase with one %s: appends what comes before that, and gives what comes after. */
const char *rs_markup_until_slot(GString *markup, RsColor color, const char *phrase);
typedef struct {
    const char *kind;
    uint32_t id;
    const char *text;
} RsMarkupLink;
/* The whole of such a phrase, with a link for its %s. */
void rs_markup_phrase(GString *markup, RsColor color, const char *phrase, RsMarkupLink link);
/* "?x = 1" with `sign` for " = ", or "?x unbound". A value with variables has the full path's
 * colour. */
void rs_markup_binding(GString *markup, const RsBindingInfo *binding, const char *sign);
/* "step 1,902", as a link. */
void rs_markup_step(GString *markup, RsStep step);
/* "semi" or "full" in its colour; nothing for neither. */
void rs_markup_dispatch(GString *markup, RsDispatch dispatch);

/* A space of no width. */
#define RS_MAY_BREAK "\u200b"
/* Sets the markup of a label that wraps, so that no line ends inside "?x = 1" or "step 9". */
void rs_label_set_wrapped(GtkLabel *label, const char *markup);

G_END_DECLS
