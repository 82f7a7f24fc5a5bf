/* Reading from the console and from files. */
#include "config.h"

#include "lang/clips/functions/routers.h"

#include <glib/gi18n-lib.h>

/* The router that the first of `n` arguments names, else the console. NULL when unwinding. */
static RsClipsRouter *source_of(RsMachine *machine, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    return n > 0 ? rs_clips_router_need(clips, args[0]) : rs_clips_console(clips);
}

static RsValue end_of_input(RsMachine *machine)
{
    if (machine->unwind != RS_UNWIND_NONE)
        return RS_NONE;
    rs_clips_library_set_error(machine, "EOF");
    return rs_symbol(machine->heap, "EOF", -1);
}

/* At the console, the rest of the line is dropped. */
static RsValue read_field(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    RsClipsRouter *router = source_of(machine, args, n);
    while (router != NULL && rs_clips_router_fill(clips, router)) {
        RsValue field =
            rs_clips_scan_field(clips, router->text->str, router->text->len, &router->position);
        if (field == RS_NONE || router->kind == RS_CLIPS_ROUTER_CONSOLE)
            router->position = router->text->len;
        if (field != RS_NONE)
            return field;
        if (!rs_poll(machine))
            break;
    }
    return end_of_input(machine);
}

static RsValue read_number(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsValue field = read_field(machine, self, args, n);
    if (field == RS_NONE || rs_clips_is_symbol(field, "EOF") ||
        (rs_clips_type_of(field) & RS_CLIPS_TYPE_NUMBER))
        return field;
    if (rs_clips(machine)->is_6_30)
        return rs_string(machine->heap, "*** READ ERROR ***", -1);
    rs_clips_library_set_error(machine, "READ_ERROR");
    return machine->false_value;
}

static RsValue read_line(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClipsRouter *router = source_of(machine, args, n);
    if (router == NULL || !rs_clips_router_fill(rs_clips(machine), router))
        return end_of_input(machine);
    const char *line = router->text->str + router->position;
    size_t length = strcspn(line, "\n");
    router->position = MIN(router->position + length + 1, router->text->len);
    return rs_string(machine->heap, line, (gssize)length);
}

/* Gives a code point, so that what is left to read is still UTF-8. */
static RsValue get_character(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                             size_t n)
{
    RsClipsRouter *router = source_of(machine, args, n);
    if (router == NULL || !rs_clips_router_fill(rs_clips(machine), router))
        return machine->unwind == RS_UNWIND_NONE ? rs_fixnum(-1) : RS_NONE;
    const char *next = router->text->str + router->position;
    router->position = (size_t)(g_utf8_next_char(next) - router->text->str);
    return rs_fixnum(g_utf8_get_char(next));
}

static RsValue unget_character(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                               size_t n)
{
    RsClipsRouter *router = source_of(machine, args, n - 1);
    if (router == NULL)
        return RS_NONE;
    if (!rs_clips_is_integer(args[n - 1]))
        return rs_clips_wrong_type(machine, self->name, n, N_("integer"));
    int64_t code = rs_integer_value(args[n - 1]);
    if (code <= 0 || code > G_MAXINT32 || !g_unichar_validate((gunichar)code))
        return rs_fixnum(-1);

    const char *text = router->text->str;
    const char *last = g_utf8_find_prev_char(text, text + router->position);
    if (last != NULL && g_utf8_get_char(last) == code)
        router->position = (size_t)(last - text);
    else if (!router->writable)
        g_string_insert_unichar(router->text, (gssize)router->position, (gunichar)code);
    else
        return rs_fixnum(-1);
    return args[n - 1];
}

const RsClipsRow rs_clips_input_rows[] = {
    RS_ROW("read", 0, 1, "u:a", read_field),
    RS_ROW("read-number", 0, 1, "u:a", read_number),
    RS_ROW("readline", 0, 1, "l:a", read_line),
    RS_ROW("get-char", 0, 1, "i:a", get_character),
    RS_ROW("unget-char", 1, 2, "i:a", unget_character, .since_6_4 = true),
    {.body = NULL},
};
