#include "print.h"

#define CONTROL_PICTURES 0x2400
#define REPLACEMENT_CHARACTER 0xfffd

void cli_fprintf(FILE *stream, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *raw = g_strdup_vprintf(format, args);
    va_end(args);
    g_autofree char *valid = g_utf8_make_valid(raw, -1);
    g_autoptr(GString) shown = g_string_new(NULL);
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (g_unichar_iscntrl(character) && character != '\n' && character != '\t')
            character = character < ' ' ? CONTROL_PICTURES + character : REPLACEMENT_CHARACTER;
        g_string_append_unichar(shown, character);
    }
    fputs(shown->str, stream);
}
