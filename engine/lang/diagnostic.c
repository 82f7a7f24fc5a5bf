#include "config.h"

#include "lang/diagnostic.h"

#include <glib/gi18n-lib.h>

enum {
    CONTEXT_BEFORE = 100, /* characters of a very long line that are shown */
    CONTEXT_WIDTH = 160,
};

static void clear_diagnostic(void *diagnostic)
{
    g_free(((RsDiagnostic *)diagnostic)->message);
}

GArray *rs_diagnostics_new(void)
{
    GArray *diagnostics = g_array_new(FALSE, FALSE, sizeof(RsDiagnostic));
    g_array_set_clear_func(diagnostics, clear_diagnostic);
    return diagnostics;
}

void rs_diagnostics_take(GArray *diagnostics, RsMachine *machine)
{
    RsDiagnostic diagnostic;
    g_autoptr(GError) error = rs_machine_take_error(machine, &diagnostic.span);
    if (error == NULL)
        return;
    diagnostic.message = g_strdup(error->message);
    g_array_append_val(diagnostics, diagnostic);
}

/* The marks keep the line's tabs and the width of its characters, so the two stay aligned. */
static void append_marked_line(GString *out, const RsSource *source, RsSpan span, RsLineColumn at)
{
    RsSpan line = rs_source_line(source, at.line);
    const char *start = source->text + MIN(span.start, source->length);
    const char *next = g_utf8_offset_to_pointer(start, -(glong)MIN(at.column - 1, CONTEXT_BEFORE));
    g_autoptr(GString) marks = g_string_new(NULL);
    for (int shown = 0; next < source->text + line.end && shown < CONTEXT_WIDTH; shown++) {
        gunichar character = g_utf8_get_char(next);
        bool is_control = character != '\t' && g_unichar_iscntrl(character);
        g_string_append_unichar(out, is_control ? 0xfffd : character);
        if (next >= start && next < source->text + span.end)
            g_string_append_c(marks, next == start ? '^' : '~');
        else if (next < start && !g_unichar_iszerowidth(character))
            g_string_append(marks, character == '\t' ? "\t" : &"  "[!g_unichar_iswide(character)]);
        next = g_utf8_next_char(next);
    }
    if (strchr(marks->str, '^') == NULL)
        g_string_append_c(marks, '^');
    g_string_append_printf(out, "\n%s\n", marks->str);
}

char *rs_diagnostic_format(const RsSources *sources, RsSpan span, const char *message)
{
    const RsSource *source = rs_sources_get(sources, span.source);
    if (source == NULL)
        return g_strconcat(message, "\n", NULL);
    RsLineColumn at = rs_source_locate(source, span.start);
    GString *out = g_string_new(NULL);
    g_string_printf(out, "%s:%u:%u: %s\n", source->name, at.line, at.column, message);
    append_marked_line(out, source, span, at);
    return g_string_free(out, FALSE);
}

static const struct {
    gunichar first;
    gunichar last;
    const char *name;
    const char *cure;
} impostors[] = {
    {0x00a0, 0x00a0, N_("a non-breaking space"), N_("type an ordinary space")},
    {0x2007, 0x2007, N_("a non-breaking space"), N_("type an ordinary space")},
    {0x202f, 0x202f, N_("a non-breaking space"), N_("type an ordinary space")},
    {0x2000, 0x200a, N_("a typographic space"), N_("type an ordinary space")},
    {0x3000, 0x3000, N_("an ideographic space"), N_("type an ordinary space")},
    {0x200b, 0x200b, N_("a zero-width space"), N_("delete it")},
    {0x2060, 0x2060, N_("a zero-width space"), N_("delete it")},
    {0xfeff, 0xfeff, N_("a byte-order mark"), N_("delete it")},
    {0x2018, 0x201b, N_("a typographic quote"), N_("type a straight ' instead")},
    {0x201c, 0x201f, N_("a typographic quote"), N_("type a straight \" instead")},
};

bool rs_check_character(RsMachine *machine, const RsSource *source, uint32_t offset)
{
    const char *at = source->text + offset;
    if ((unsigned char)*at < 0xc0)
        return true;
    gunichar character = g_utf8_get_char(at);
    for (size_t i = 0; i < G_N_ELEMENTS(impostors); i++) {
        if (character < impostors[i].first || character > impostors[i].last)
            continue;
        RsSpan span = {source->number, offset, (uint32_t)(g_utf8_next_char(at) - source->text)};
        rs_fail_at(machine, span, RS_EVAL_ERROR_SYNTAX,
                   /* Translators: the name of a character, its number, and what to do about it. */
                   _("this is %s (U+%04X), as word processors and web pages use; %s"),
                   _(impostors[i].name), character, _(impostors[i].cure));
        return false;
    }
    return true;
}
