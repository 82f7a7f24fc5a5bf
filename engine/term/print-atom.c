#include "term/print-atom.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* By hand, because programs print many integers and g_string_append_printf() allocates. */
static void print_integer(GString *out, int64_t integer)
{
    char digits[24];
    char *start = digits + sizeof digits;
    uint64_t magnitude = integer < 0 ? -(uint64_t)integer : (uint64_t)integer;
    do {
        *--start = (char)('0' + magnitude % 10);
        magnitude /= 10;
    } while (magnitude > 0);
    if (integer < 0)
        *--start = '-';
    g_string_append_len(out, start, digits + sizeof digits - start);
}

static void print_clips_float(GString *out, double real)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(out, g_ascii_formatd(text, sizeof text, "%.15g", real));
    if (!strpbrk(text, ".e"))
        g_string_append(out, ".0");
}

/* The fewest digits that read back as the same float, with an exponent outside 1e-3 to 1e7. */
static void print_lisp_float(GString *out, double real)
{
    if (!isfinite(real)) {
        g_string_append(out, isnan(real) ? "#<NaN>" : real > 0 ? "#<infinity>" : "#<-infinity>");
        return;
    }
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    char format[16];
    int decimals = 0;
    do {
        g_snprintf(format, sizeof format, "%%.%de", ++decimals);
        g_ascii_formatd(text, sizeof text, format, real);
    } while (g_ascii_strtod(text, NULL) != real);
    const char *mark = strchr(text, 'e');
    int exponent = (int)strtol(mark + 1, NULL, 10);
    if (exponent < -3 || exponent >= 7) {
        g_string_append_printf(out, "%.*se%d", (int)(mark - text), text, exponent);
        return;
    }
    int significant = mark[-1] == '0' ? decimals - 1 : decimals;
    g_snprintf(format, sizeof format, "%%.%df", MAX(1, significant - exponent));
    g_string_append(out, g_ascii_formatd(text, sizeof text, format, real));
}

static void print_quoted(GString *out, const RsText *text, char quote, bool escaping)
{
    g_string_append_c(out, quote);
    for (uint32_t i = 0; i < text->length; i++) {
        if (escaping && (text->text[i] == quote || text->text[i] == '\\'))
            g_string_append_c(out, '\\');
        g_string_append_c(out, text->text[i]);
    }
    g_string_append_c(out, quote);
}

static bool looks_like_number(const char *text)
{
    const char *digits = text + (*text == '+' || *text == '-');
    if (!g_ascii_isdigit(digits[*digits == '.']) || strchr(text, 'X'))
        return false;
    char *end;
    g_ascii_strtod(text, &end);
    return *end == '\0' || (*end == '/' && end[1] && !end[1 + strspn(end + 1, "0123456789")]);
}

/* Whether the reader would take the bare name for something else. */
static bool needs_bars(const RsText *symbol)
{
    const char *text = symbol->text;
    if (text[strspn(text, ".")] == '\0' || *text == '?' || *text == '#' ||
        strpbrk(text, " \t\n\r()[]'\"`,;|\\") || looks_like_number(text))
        return true;
    for (; text < symbol->text + symbol->length; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char_validated(text, -1);
        if (g_unichar_toupper(character) != character)
            return true;
    }
    return false;
}

static void print_symbol(GString *out, const RsText *symbol, RsSyntax syntax)
{
    bool readably = syntax == RS_SYNTAX_PRIN1 || syntax == RS_SYNTAX_LISP_SOURCE;
    if (readably && needs_bars(symbol)) {
        print_quoted(out, symbol, '|', true);
    } else if (syntax == RS_SYNTAX_LISP_SOURCE) {
        g_autofree char *lower = g_utf8_strdown(symbol->text, symbol->length);
        g_string_append(out, lower);
    } else {
        g_string_append_len(out, symbol->text, symbol->length);
    }
}

static void print_character(GString *out, gunichar character, RsSyntax syntax)
{
    static const char *const names[] = {
        ['\0'] = "Nul",  ['\b'] = "Backspace", ['\t'] = "Tab",  ['\n'] = "Newline",
        ['\f'] = "Page", ['\r'] = "Return",    [' '] = "Space",
    };
    if (syntax != RS_SYNTAX_PRINC) {
        g_string_append(out, "#\\");
        if (character < G_N_ELEMENTS(names) && names[character]) {
            g_string_append(out, names[character]);
            return;
        }
    }
    g_string_append_unichar(out, character);
}

static void print_opaque(GString *out, const RsOpaque *opaque)
{
    if (opaque->class->print)
        opaque->class->print(opaque, out);
    else
        g_string_append_printf(out, "#<%s>", opaque->class->name);
}

void rs_print_atom(GString *out, RsValue atom, RsSyntax syntax)
{
    switch (rs_kind(atom)) {
    case RS_KIND_INTEGER:
        print_integer(out, rs_integer_value(atom));
        break;
    case RS_KIND_FLOAT:
        (rs_syntax_is_clips(syntax) ? print_clips_float : print_lisp_float)(out,
                                                                            rs_float_value(atom));
        break;
    case RS_KIND_RATIO:
        g_string_append_printf(out, "%" PRId64 "/%" PRId64, rs_integer_value(atom),
                               ((const RsNumber *)rs_object(atom))->denominator);
        break;
    case RS_KIND_SYMBOL:
        print_symbol(out, rs_text(atom), syntax);
        break;
    case RS_KIND_STRING:
        if (syntax == RS_SYNTAX_PRINC || syntax == RS_SYNTAX_PRINTOUT)
            g_string_append_len(out, rs_text(atom)->text, rs_text(atom)->length);
        else
            print_quoted(out, rs_text(atom), '"', syntax != RS_SYNTAX_CLIPS);
        break;
    case RS_KIND_INSTANCE_NAME:
        g_string_append_printf(out, "[%s]", rs_text(atom)->text);
        break;
    case RS_KIND_CHARACTER:
        print_character(out, rs_immediate_value(atom), syntax);
        break;
    case RS_KIND_NIL:
        g_string_append(out, rs_syntax_is_clips(syntax)        ? "()"
                             : syntax == RS_SYNTAX_LISP_SOURCE ? "nil"
                                                               : "NIL");
        break;
    case RS_KIND_OPAQUE:
        print_opaque(out, (const RsOpaque *)rs_object(atom));
        break;
    default:
        break;
    }
}
