/* undefrule and its kin. */
#include "config.h"

#include "lang/clips/commands/commands.h"
#include "lang/clips/definitions.h"

#include <glib/gi18n-lib.h>

/* One construct may keep another in use, so this goes round until no more can be removed. */
static bool remove_all(RsClips *clips, GPtrArray *constructs)
{
    if (clips->only_checks)
        return true;
    for (guint before = G_MAXUINT; constructs->len < before;) {
        before = constructs->len;
        for (guint i = 0; i < constructs->len && clips->machine->unwind == RS_UNWIND_NONE;)
            i += !rs_clips_undefine(clips, g_ptr_array_index(constructs, i));
    }
    return constructs->len == 0;
}

static RsValue undefine(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    const char *kind = rs_clips_kind_name(self->variant);
    bool removed;
    if (args[0] == rs_symbol(clips->heap, "*", 1) &&
        !rs_clips_find(clips, self->variant, args[0])) {
        removed = remove_all(clips, clips->module->constructs[self->variant]);
    } else {
        RsClipsConstruct *construct =
            rs_clips_construct_argument(machine, self, args, 0, self->variant);
        removed = construct == NULL || rs_clips_undefine(clips, construct);
    }
    if (!removed) {
        rs_clips_echo(clips, "[PRNTUTIL4] Unable to delete %s %s.\n", kind, rs_clips_text(args[0]));
        rs_clips_warn(clips, _("%s %s is in use, so it cannot be removed"), kind,
                      rs_clips_text(args[0]));
    }
    return rs_clips_give_up(machine);
}

const RsBuiltin rs_clips_removing_commands[] = {
    {"undefrule", 1, 1, undefine, RS_CLIPS_DEFRULE},
    {"undeftemplate", 1, 1, undefine, RS_CLIPS_DEFTEMPLATE},
    {"undeffacts", 1, 1, undefine, RS_CLIPS_DEFFACTS},
    {"undefglobal", 1, 1, undefine, RS_CLIPS_DEFGLOBAL},
    {"undeffunction", 1, 1, undefine, RS_CLIPS_DEFFUNCTION},
    {NULL},
};
