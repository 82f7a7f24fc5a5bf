/* Pango markup that keeps the user's text as text, and links that lead from one panel to another:
 * <a href="KIND:ID">, where KIND is step, node, rule, fact, token, firing, why (a fact),
 * why-firing (an activation or firing) or why-not (a rule). */
#pragma once

#include "diagram/palette.h"
#include "state/state.h"

G_BEGIN_DECLS

/* Makes the label's links work. The state must outlive the label. */
void rs_links_attach(GtkLabel *label, RsState *state);

/* Each of these escapes `text`, and cuts it short if it is too long to lay out quickly. */
void rs_markup_text(GString *markup, const char *text);
void rs_markup_link(GString *markup, const char *kind, uint32_t id, const char *text);
void rs_markup_color(GString *markup, RsColor color, const char *text);
void rs_markup_dim(GString *markup, const char *text);
/* "step 1,902", as a link. */
void rs_markup_step(GString *markup, RsStep step);
/* "semi" or "full" in its colour; nothing for neither. */
void rs_markup_dispatch(GString *markup, RsDispatch dispatch);

/* The colours for the present style. */
const RsPalette *rs_colors(void);

typedef struct {
    char text[32];
} RsCountText;

/* "1,902". */
RsCountText rs_count_text(uint64_t count);

G_END_DECLS
