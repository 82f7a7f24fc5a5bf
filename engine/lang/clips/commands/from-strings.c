/* Commands that take code from a string: eval, build and check-syntax. */
#include "lang/clips/commands/commands.h"
#include "lang/clips/definitions.h"

#include <string.h>

static RsValue eval(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    g_auto(RsClipsForm) form = {0};
    const char *text = rs_clips_text_argument(machine, self, args, 0);
    if (text == NULL || !rs_clips_read_string(machine, text, &form))
        return RS_NONE;
    return rs_clips_evaluate(rs_clips(machine), &form);
}

static RsValue build(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    g_auto(RsClipsForm) form = {0};
    const char *text = rs_clips_text_argument(machine, self, args, 0);
    if (text == NULL)
        return RS_NONE;
    bool built = rs_clips_read_string(machine, text, &form) && rs_clips_is_construct(&form) &&
                 rs_clips_define(clips, &form, text);
    /* A loop of these must not go on from the memory limit. */
    return rs_clips_recover(clips) && rs_check_memory(machine, 0) ? rs_boolean(machine, built)
                                                                  : RS_NONE;
}

static bool compile_only(RsClips *clips, const RsClipsForm *form)
{
    RsClipsModule *module = clips->module;
    bool was_checking = clips->only_checks;
    g_auto(RsClipsScope) scope = rs_clips_scope(clips, NULL);
    clips->only_checks = true;
    bool compiled = rs_clips_is_construct(form) ? rs_clips_define(clips, form, NULL)
                                                : rs_clips_compile(&scope, form) != NULL;
    clips->only_checks = was_checking;
    clips->module = module;
    return compiled;
}

/* For a fault it gives the message and FALSE, where CLIPS would have its warnings. */
static RsValue check_syntax(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                            size_t n)
{
    g_auto(RsClipsForm) form = {0};
    const char *text = rs_clips_text_argument(machine, self, args, 0);
    if (text == NULL)
        return RS_NONE;
    RsClipsScanner scanner = {machine->heap, text, strlen(text)};
    if (rs_clips_scan(&scanner).kind != RS_CLIPS_OPEN)
        return rs_symbol(machine->heap, "MISSING-LEFT-PARENTHESIS", -1);
    if (rs_clips_read_string(machine, text, &form) && compile_only(rs_clips(machine), &form)) {
        scanner.position = 0;
        rs_clips_form_clear(&form);
        if (!rs_clips_read(machine, &scanner, &form))
            return RS_NONE;
        return rs_clips_scan(&scanner).kind == RS_CLIPS_END
                   ? machine->false_value
                   : rs_symbol(machine->heap, "EXTRANEOUS-INPUT-AFTER-LAST-PARENTHESIS", -1);
    }
    if (machine->unwind != RS_UNWIND_ERROR)
        return RS_NONE;
    RsSpan span;
    g_autoptr(GError) error = rs_machine_take_error(machine, &span);
    RsValue fields[] = {rs_string(machine->heap, error->message, -1), machine->false_value};
    return rs_stored_vector(machine->heap, fields, G_N_ELEMENTS(fields));
}

const RsBuiltin rs_clips_string_commands[] = {
    {"eval", 1, 1, eval},
    {"build", 1, 1, build},
    {"check-syntax", 1, 1, check_syntax},
    {NULL},
};
