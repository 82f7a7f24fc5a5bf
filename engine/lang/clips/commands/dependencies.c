/* Commands that show logical support: dependencies and dependents. */
#include "config.h"

#include "infer/support.h"
#include "lang/clips/commands/commands.h"
#include "lang/clips/functions/library.h"
#include "lang/clips/print.h"

#include <glib/gi18n-lib.h>

static const RsFact *fact_argument(RsMachine *machine, const RsBuiltin *command, RsValue value)
{
    if (rs_clips_type_of(value) & (RS_CLIPS_TYPE_FACT_ADDRESS | RS_CLIPS_TYPE_INTEGER))
        return rs_clips_fact_argument(rs_clips(machine), value);
    rs_clips_wrong_type(machine, command->name, 1, N_("fact-address or fact-index"));
    return NULL;
}

static RsValue list_dependencies(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                                 size_t n)
{
    RsClips *clips = rs_clips(machine);
    const RsFact *fact = fact_argument(machine, self, args[0]);
    if (fact == NULL)
        return rs_clips_give_up(machine);
    const GArray *tokens = rs_support_of(clips->engine->support, fact);
    if (tokens == NULL)
        rs_clips_printf(clips, "None\n");
    for (guint i = tokens != NULL ? tokens->len : 0; i-- > 0;) {
        g_autoptr(GString) line = g_string_new(NULL);
        rs_clips_print_token(clips, line, g_array_index(tokens, RsHandle, i));
        rs_clips_printf(clips, "%s\n", line->str);
    }
    return RS_VOID;
}

static bool depends_on(const RsEngine *engine, const RsFact *fact, const RsFact *other)
{
    const GArray *tokens = rs_support_of(engine->support, fact);
    for (guint i = 0; tokens != NULL && i < tokens->len; i++) {
        g_autoptr(GPtrArray) facts =
            rs_clips_token_facts(engine->network, g_array_index(tokens, RsHandle, i));
        if (g_ptr_array_find(facts, other, NULL))
            return true;
    }
    return false;
}

static RsValue list_dependents(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                               size_t n)
{
    RsClips *clips = rs_clips(machine);
    const RsFact *support = fact_argument(machine, self, args[0]);
    if (support == NULL)
        return rs_clips_give_up(machine);
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    for (RsFact *fact = clips->engine->facts.first; fact != NULL; fact = fact->links.next) {
        if (depends_on(clips->engine, fact, support))
            g_ptr_array_add(found, fact);
    }
    g_autoptr(GString) line = g_string_new(NULL);
    rs_clips_print_basis(line, (RsFact *const *)found->pdata, found->len);
    rs_clips_printf(clips, "%s\n", found->len > 0 ? line->str : "None");
    return RS_VOID;
}

const RsBuiltin rs_clips_dependency_commands[] = {
    {"dependencies", 1, 1, list_dependencies},
    {"dependents", 1, 1, list_dependents},
    {NULL},
};
