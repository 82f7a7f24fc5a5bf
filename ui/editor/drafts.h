/* Copies of unsaved edits, kept in the user's state folder so that they outlive a killed program.
 * Each editor of a source has a draft of its own. One whose editor has gone is abandoned. */
#pragma once

#include <glib.h>
#include <stdbool.h>

G_BEGIN_DECLS

typedef struct RsDraft RsDraft;

/* For the source of this name. It has no file until it is written or recovered. */
RsDraft *rs_draft_new(const char *name);
void rs_draft_free(RsDraft *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsDraft, rs_draft_free)

/* The saved text that the edits were made to. A recovered draft brings its own. */
void rs_draft_set_basis(RsDraft *self, const char *text);
bool rs_draft_has_basis(const RsDraft *self, const char *text);

bool rs_draft_write(RsDraft *self, const char *text, GError **error);
void rs_draft_remove(RsDraft *self);
/* Leaves its file, if it has one, for a later editor. So does freeing it. */
void rs_draft_abandon(RsDraft *self);
/* Takes over the source's newest abandoned draft, and gives its text. NULL if there is none. */
char *rs_draft_recover(RsDraft *self);

/* The names of the sources that have an abandoned draft. */
GStrv rs_draft_list(void);

G_END_DECLS
