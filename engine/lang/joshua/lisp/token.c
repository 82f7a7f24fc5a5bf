#include "config.h"

#include "lang/joshua/lisp/token.h"

#include "lang/joshua/lisp/rational.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define DIGITS "0123456789"

static RsValue parse_rational(RsMachine *machine, RsSpan span, const char *text)
{
    g_autofree char *digits = g_strndup(text, strcspn(text, "./"));
    const char *slash = strchr(text, '/');
    gint64 numerator;
    gint64 denominator = 1;
    if (!g_ascii_string_to_signed(digits, 10, INT64_MIN, INT64_MAX, &numerator, NULL) ||
        (slash && !g_ascii_string_to_signed(slash + 1, 10, 0, INT64_MAX, &denominator, NULL)))
        return rs_fail_at(machine, span, RS_EVAL_ERROR_SYNTAX,
                          _("this number does not fit in 64 bits"));
    if (denominator == 0)
        return rs_fail_at(machine, span, RS_EVAL_ERROR_SYNTAX, _("this ratio divides by zero"));
    return rs_lisp_rational(machine, numerator, denominator);
}

static RsValue parse_float(RsMachine *machine, RsSpan span, const char *text)
{
    g_autofree char *plain = g_strdelimit(g_strdup(text), "SFDL", 'E');
    double real = g_ascii_strtod(plain, NULL);
    if (!isfinite(real))
        return rs_fail_at(machine, span, RS_EVAL_ERROR_SYNTAX, _("this number is too large"));
    return rs_float(machine->heap, real);
}

static const char *skip_sign(const char *text)
{
    return text + (*text == '+' || *text == '-');
}

static bool is_digits(const char *text)
{
    return *text != '\0' && text[strspn(text, DIGITS)] == '\0';
}

bool rs_lisp_parse_number(RsMachine *machine, RsSpan span, const char *text, RsValue *number)
{
    const char *at = skip_sign(text);
    size_t whole = strspn(at, DIGITS);
    at += whole;
    if (whole > 0 && (*at == '\0' || strcmp(at, ".") == 0 || (*at == '/' && is_digits(at + 1)))) {
        *number = parse_rational(machine, span, text);
        return true;
    }
    size_t fraction = *at == '.' ? strspn(++at, DIGITS) : 0;
    at += fraction;
    if (whole + fraction == 0 ||
        (*at != '\0' && (strchr("ESFDL", *at) == NULL || !is_digits(skip_sign(at + 1)))))
        return false;
    *number = parse_float(machine, span, text);
    return true;
}

RsValue rs_lisp_intern(RsHeap *heap, const char *text)
{
    return strcmp(text, "NIL") == 0 ? RS_NIL : rs_symbol(heap, text, -1);
}

RsValue rs_lisp_named_character(const char *name)
{
    static const struct {
        const char *name;
        gunichar character;
    } names[] = {
        {"space", ' '}, {"newline", '\n'},   {"linefeed", '\n'}, {"tab", '\t'},    {"return", '\r'},
        {"page", '\f'}, {"backspace", '\b'}, {"rubout", 0x7f},   {"escape", 0x1b},
    };
    if (g_utf8_strlen(name, -1) == 1)
        return rs_character(g_utf8_get_char(name));
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        if (g_ascii_strcasecmp(name, names[i].name) == 0)
            return rs_character(names[i].character);
    }
    return RS_NONE;
}
