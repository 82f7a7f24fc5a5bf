/* Opening, moving about in, and managing files; and running commands. */
#include "config.h"

#include "lang/clips/functions/routers.h"

#include <glib/gi18n-lib.h>

static const char *const modes[] = {"r",  "w",   "a",   "r+",  "w+",  "a+",  "rb",  "wb",
                                    "ab", "rb+", "wb+", "ab+", "r+b", "w+b", "a+b", NULL};

/* True or false, unless the attempt has left the machine unwinding. */
static RsValue outcome(const RsMachine *machine, bool done)
{
    return machine->unwind == RS_UNWIND_NONE ? rs_boolean(machine, done) : RS_NONE;
}

static RsValue open_file(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    if (rs_clips_router_find(clips, args[1]) != NULL) {
        g_autofree char *name = rs_to_text(args[1], RS_NONE, RS_SYNTAX_PRINTOUT, 0);
        return rs_clips_library_fail(machine, RS_EVAL_ERROR_FILE, "IOFUN2",
                                     "Logical name '%s' already in use.", name);
    }
    const char *mode = n > 2 ? rs_clips_text(args[2]) : "r";
    if (!g_strv_contains(modes, mode))
        return rs_clips_wrong_type(machine, self->name, 3, N_("file access mode string"));
    return outcome(machine, rs_clips_router_open(clips, args[1], rs_clips_text(args[0]), mode));
}

static RsValue close_file(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_boolean(machine, rs_clips_router_close(rs_clips(machine), n > 0 ? args[0] : RS_NONE));
}

/* Nothing is ever left unwritten, so this only says whether the file is open. */
static RsValue flush(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    if (n == 0)
        return machine->true_value;
    const RsClipsRouter *router = rs_clips_router_find(rs_clips(machine), args[0]);
    return rs_boolean(machine, router != NULL && router->kind == RS_CLIPS_ROUTER_FILE);
}

static RsValue tell(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsClipsRouter *router = rs_clips_router_need(rs_clips(machine), args[0]);
    if (router == NULL)
        return RS_NONE;
    return router->kind == RS_CLIPS_ROUTER_FILE ? rs_fixnum((int64_t)router->position)
                                                : machine->false_value;
}

/* Serves `rewind` too, which has only the name. */
static RsValue seek(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClipsRouter *router = rs_clips_router_need(rs_clips(machine), args[0]);
    if (router == NULL)
        return RS_NONE;
    size_t position = n > 1 ? (size_t)rs_clips_to_integer(args[1]) : 0;
    if (n > 1 && rs_clips_is_symbol(args[2], "seek-cur"))
        position += router->position;
    else if (n > 1 && rs_clips_is_symbol(args[2], "seek-end"))
        position += router->text->len;
    else if (n > 1 && !rs_clips_is_symbol(args[2], "seek-set"))
        return rs_clips_library_refuse(machine, self, 3,
                                       "symbol with value seek-set, seek-cur, or seek-end");
    if (router->kind != RS_CLIPS_ROUTER_FILE || position > router->text->len)
        return machine->false_value;
    /* Never into the middle of a character. */
    while ((router->text->str[position] & 0xc0) == 0x80)
        position++;
    router->position = position;
    return machine->true_value;
}

/* The variant is the kind of effect. */
static RsValue manage_file(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    g_autoptr(GBytes) done =
        rs_clips_effect(machine, (RsEffectKind)self->variant, rs_clips_text(args[0]),
                        n > 1 ? rs_clips_text(args[1]) : NULL);
    return outcome(machine, done != NULL);
}

static RsValue run_command(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    if (n == 0)
        return rs_fixnum(1); /* there is a shell */
    g_autoptr(GString) command = g_string_new(NULL);
    for (size_t i = 0; i < n; i++)
        g_string_append(command, rs_clips_text(args[i]));
    g_autoptr(GBytes) answer = rs_clips_effect(machine, RS_EFFECT_COMMAND, command->str, NULL);
    if (answer == NULL || g_bytes_get_size(answer) == 0)
        return outcome(machine, false);

    g_autofree char *text =
        g_utf8_make_valid(g_bytes_get_data(answer, NULL), (gssize)g_bytes_get_size(answer));
    char *output;
    uint8_t status = (uint8_t)g_ascii_strtoll(text, &output, 10);
    rs_machine_write(machine, RS_STREAM_OUTPUT, output + (*output == '\n'), -1);
    /* 6.4 gives what C's system() does. */
    return rs_clips(machine)->is_6_30 ? RS_VOID : rs_fixnum(status << 8);
}

const RsClipsRow rs_clips_file_rows[] = {
    RS_ROW("open", 2, 3, "y:las", open_file),
    RS_ROW("close", 0, 1, "y:a", close_file),
    RS_ROW("flush", 0, 1, "y:a", flush, .since_6_4 = true),
    RS_ROW("tell", 1, 1, "u:a", tell, .since_6_4 = true),
    RS_ROW("seek", 3, 3, "y:aiy", seek, .since_6_4 = true),
    RS_ROW("rewind", 1, 1, "y:a", seek, .since_6_4 = true),
    RS_ROW("remove", 1, 1, "y:l", manage_file, .builtin.variant = RS_EFFECT_REMOVE_FILE),
    RS_ROW("rename", 2, 2, "y:l", manage_file, .builtin.variant = RS_EFFECT_RENAME_FILE),
    RS_ROW("system", 0, RS_MANY, "u:l", run_command),
    {.body = NULL},
};
