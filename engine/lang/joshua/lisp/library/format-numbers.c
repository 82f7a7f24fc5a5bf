/* The directives of `format` that print numbers. */
#include "lang/joshua/lisp/library/format.h"

#include <math.h>

enum {
    MAX_DECIMALS = 100,
    REAL_SIZE = 512, /* the largest double has 309 digits */
};

static const char *const small_words[] = {
    "zero",     "one",     "two",     "three",     "four",     "five",     "six",
    "seven",    "eight",   "nine",    "ten",       "eleven",   "twelve",   "thirteen",
    "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
};
static const char *const tens_words[] = {"twenty", "thirty",  "forty",  "fifty",
                                         "sixty",  "seventy", "eighty", "ninety"};
static const struct {
    uint64_t size;
    const char *word;
} large_words[] = {
    {1000000000000000000, "quintillion"},
    {1000000000000000, "quadrillion"},
    {1000000000000, "trillion"},
    {1000000000, "billion"},
    {1000000, "million"},
    {1000, "thousand"},
    {100, "hundred"},
};

static void append_cardinal(GString *text, uint64_t number)
{
    for (size_t i = 0; i < G_N_ELEMENTS(large_words); i++) {
        if (number < large_words[i].size)
            continue;
        append_cardinal(text, number / large_words[i].size);
        number %= large_words[i].size;
        g_string_append_printf(text, " %s%s", large_words[i].word, number > 0 ? " " : "");
        if (number == 0)
            return;
    }
    if (number >= 20)
        g_string_append_printf(text, "%s%s", tens_words[number / 10 - 2], number % 10 ? "-" : "");
    if (number < 20 || number % 10 != 0)
        g_string_append(text, small_words[number < 20 ? number : number % 10]);
}

static void make_ordinal(GString *text)
{
    static const char *const endings[][2] = {
        {"one", "first"},      {"two", "second"},   {"three", "third"},
        {"five", "fifth"},     {"eight", "eighth"}, {"nine", "ninth"},
        {"twelve", "twelfth"}, {"y", "ieth"},       {"", "th"},
    };
    size_t i = 0;
    while (!g_str_has_suffix(text->str, endings[i][0]))
        i++;
    g_string_append(g_string_truncate(text, text->len - strlen(endings[i][0])), endings[i][1]);
}

static void append_roman(GString *text, uint64_t number)
{
    static const struct {
        uint64_t size;
        const char *letters;
    } numerals[] = {
        {1000, "M"}, {900, "CM"}, {500, "D"}, {400, "CD"}, {100, "C"}, {90, "XC"}, {50, "L"},
        {40, "XL"},  {10, "X"},   {9, "IX"},  {5, "V"},    {4, "IV"},  {1, "I"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(numerals); i++) {
        for (; number >= numerals[i].size; number -= numerals[i].size)
            g_string_append(text, numerals[i].letters);
    }
}

static void append_in_words(const RsDirective *directive, int64_t integer, uint64_t size,
                            GString *text)
{
    if (directive->at && integer > 0 && integer < 4000) {
        append_roman(text, size);
        return;
    }
    append_cardinal(g_string_append(text, integer < 0 ? "negative " : ""), size);
    if (directive->colon)
        make_ordinal(text);
}

void rs_format_integer(const RsDirective *directive, RsValue integer, GString *text)
{
    int64_t value = rs_integer_value(integer);
    uint64_t size = value < 0 ? -(uint64_t)value : (uint64_t)value;
    size_t first = directive->letter == 'R';
    if (first && directive->parameters[0] == RS_NONE) {
        append_in_words(directive, value, size, text);
        return;
    }
    static const int radixes[128] = {['B'] = 2, ['O'] = 8, ['D'] = 10, ['X'] = 16};
    int64_t radix =
        first ? rs_directive_parameter(directive, 0, 10) : radixes[(int)directive->letter];
    radix = CLAMP(radix, 2, 36);
    int64_t group = rs_directive_parameter(directive, first + 3, 3);
    for (int64_t digits = 0; size != 0 || digits == 0; digits++, size /= (uint64_t)radix) {
        if (directive->colon && digits > 0 && group > 0 && digits % group == 0) {
            RsValue comma = directive->parameters[first + 2];
            g_string_prepend_unichar(
                text, rs_kind(comma) == RS_KIND_CHARACTER ? rs_immediate_value(comma) : ',');
        }
        g_string_prepend_c(text, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[size % (uint64_t)radix]);
    }
    if (value < 0 || directive->at)
        g_string_prepend_c(text, value < 0 ? '-' : '+');
    rs_directive_pad(directive, first + 1,
                     rs_directive_parameter(directive, first, 0) - g_utf8_strlen(text->str, -1),
                     text, 0);
}

static void set_real(GString *text, double real, char conversion, int64_t decimals)
{
    char format[16];
    char digits[REAL_SIZE];
    g_snprintf(format, sizeof format, "%%#.%d%c", (int)CLAMP(decimals, 0, MAX_DECIMALS),
               conversion);
    /* Lisp rounds a half away from zero, where C rounds it to even. */
    if (decimals < 10 && fabs(real) < 1e5)
        real = nextafter(real, 2 * real);
    g_string_assign(text, g_ascii_formatd(digits, sizeof digits, format, real));
}

/* The fewest decimals, and at least one, that read back as the same number. */
static int64_t enough_decimals(GString *scratch, double real, char conversion)
{
    int64_t decimals = 1;
    for (; decimals < MAX_DECIMALS; decimals++) {
        set_real(scratch, real, conversion, decimals);
        if (g_ascii_strtod(scratch->str, NULL) == real)
            break;
    }
    return decimals;
}

static void set_exponential(const RsDirective *directive, double real, GString *text)
{
    set_real(text, real, 'e',
             rs_directive_parameter(directive, 1, enough_decimals(text, real, 'e')));
    char *exponent = strchr(text->str, 'e') + 2;
    if (*exponent == '0')
        g_string_erase(text, exponent - text->str, 1);
}

static void set_fixed(const RsDirective *directive, double real, GString *text)
{
    int64_t width = rs_directive_parameter(directive, 0, 0);
    int64_t decimals = enough_decimals(text, real, 'f');
    if (width > 0)
        decimals = MAX(1, MIN(decimals, width - 1 - (int64_t)strcspn(text->str, ".")));
    set_real(text, real, 'f', rs_directive_parameter(directive, 1, decimals));
}

void rs_format_real(const RsDirective *directive, RsValue number, GString *text)
{
    double real = rs_number_value(number);
    size_t width = 0;
    size_t pad = directive->letter == 'F' ? 4 : 5;
    if (directive->letter == '$') {
        set_real(text, real, 'f', rs_directive_parameter(directive, 0, 2));
        gssize sign = text->str[0] == '-';
        for (int64_t i = (int64_t)strcspn(text->str + sign, ".");
             i < MIN(rs_directive_parameter(directive, 1, 1), MAX_DECIMALS); i++)
            g_string_insert_c(text, sign, '0');
        width = 2;
        pad = 3;
    } else if (directive->letter == 'E') {
        set_exponential(directive, real, text);
    } else {
        double scaled =
            real *
            pow(10, directive->letter == 'F' ? (double)rs_directive_parameter(directive, 2, 0) : 0);
        set_fixed(directive, isfinite(scaled) ? scaled : real, text);
    }
    if (directive->at && real >= 0)
        g_string_prepend_c(text, '+');
    rs_directive_pad(directive, pad,
                     rs_directive_parameter(directive, width, 0) - (int64_t)text->len, text, 0);
}
