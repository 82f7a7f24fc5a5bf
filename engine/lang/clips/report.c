/* Output and errors, as every part of the front end makes them. */
#include "config.h"

#include "lang/clips/clips.h"

#include <glib/gi18n-lib.h>

static void write_out(RsClips *clips, const char *format, va_list args) G_GNUC_PRINTF(2, 0);

static void write_out(RsClips *clips, const char *format, va_list args)
{
    g_autofree char *text = g_strdup_vprintf(format, args);
    rs_machine_write(clips->machine, RS_STREAM_OUTPUT, text, -1);
}

void rs_clips_printf(RsClips *clips, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    write_out(clips, format, args);
    va_end(args);
}

void rs_clips_echo(RsClips *clips, const char *format, ...)
{
    if (!clips->is_6_30 || clips->only_checks)
        return;
    va_list args;
    va_start(args, format);
    write_out(clips, format, args);
    va_end(args);
}

void rs_clips_warn(RsClips *clips, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *message = g_strdup_vprintf(format, args);
    va_end(args);
    rs_machine_report(clips->machine, clips->machine->span, message, true);
}

bool rs_clips_recover(RsClips *clips)
{
    if (clips->machine->unwind != RS_UNWIND_ERROR)
        return clips->machine->unwind == RS_UNWIND_NONE;
    clips->failed_in_change = false;
    RsSpan span;
    g_autoptr(GError) error = rs_machine_take_error(clips->machine, &span);
    rs_machine_report(clips->machine, span, error->message, false);
    return true;
}

RsValue rs_clips_wrong_type(RsMachine *machine, const char *function, size_t position,
                            const char *expected)
{
    rs_clips_echo(rs_clips(machine),
                  "[ARGACCES5] Function %s expected argument #%zu to be of type %s\n", function,
                  position, expected);
    return rs_fail(
        machine, RS_EVAL_ERROR_TYPE,
        /* Translators: the last %s is a type or a list of types, such as "integer or float". */
        _("function '%s' expected argument #%zu to be of type %s"), function, position,
        _(expected));
}

RsValue rs_clips_not_found(RsClips *clips, const char *kind, const char *name)
{
    rs_clips_echo(clips, "[PRNTUTIL1] Unable to find %s %s.\n", kind, name);
    rs_clips_warn(clips, _("unable to find %s %s"), kind, name);
    return clips->machine->false_value;
}

void rs_clips_echo_halted(RsClips *clips, const char *kind, RsValue name, bool is_warning)
{
    rs_clips_echo(clips, "[PRCCODE4] Execution halted during the actions of %s %s.\n", kind,
                  rs_clips_text(name));
    if (is_warning && !clips->is_6_30)
        rs_clips_printf(clips,
                        "[PRCCODE4] WARNING: Execution halted during the actions of %s '%s'.\n",
                        kind, rs_clips_text(name));
}
