/* The `format` function. Widths count bytes, as they do in C and so in CLIPS. */
#include "config.h"

#include "lang/clips/functions/routers.h"

#include <glib/gi18n-lib.h>

#define MAX_WIDTH 1000000
/* The digits of the largest float, with room for its sign, point and exponent. */
#define FLOAT_ROOM 330

/* One of %[-][0][width][.precision]letter. */
typedef struct {
    bool left;
    bool zeros;
    int width;
    int precision; /* -1 if there is none */
    char letter;
} Directive;

static const char control_letters[] = "nrtv%";
static const char control_characters[] = "\n\r\t\v%";

static int read_count(const char **text)
{
    int count = 0;
    for (; g_ascii_isdigit(**text); (*text)++)
        count = MIN(count * 10 + (**text - '0'), MAX_WIDTH + 1);
    return count;
}

/* Reads from after the percent sign up to the letter. False when unwinding. */
static bool read_directive(RsMachine *machine, const char **text, Directive *directive)
{
    const char *start = *text - 1;
    *directive = (Directive){.precision = -1};
    for (; **text == '-' || **text == '0'; (*text)++)
        *(**text == '-' ? &directive->left : &directive->zeros) = true;
    directive->width = read_count(text);
    if (**text == '.') {
        (*text)++;
        directive->precision = read_count(text);
    }
    directive->letter = **text;
    if (directive->letter == '\0' || strchr("doxucsefg", directive->letter) == NULL) {
        const char *end = directive->letter != '\0' ? g_utf8_next_char(*text) : *text;
        rs_clips_library_fail(machine, RS_EVAL_ERROR_PROGRAM, "IOFUN3",
                              "Invalid format flag \"%.*s\" specified in format function.",
                              (int)(end - start), start);
        return false;
    }
    if (directive->width > MAX_WIDTH || directive->precision > MAX_WIDTH) {
        rs_fail(machine, RS_EVAL_ERROR_LIMIT, _("the limit on a width in format is %d"), MAX_WIDTH);
        return false;
    }
    (*text)++;
    return true;
}

static void append_text(GString *out, const Directive *directive, const char *text, int limit)
{
    size_t length = strlen(text);
    if (limit >= 0 && (size_t)limit < length)
        length = (size_t)(g_utf8_prev_char(text + limit + 1) - text);
    g_string_append_printf(out, directive->left ? "%-*.*s" : "%*.*s", directive->width, (int)length,
                           text);
}

static void append_number(GString *out, const Directive *directive, RsValue number)
{
    bool is_float = strchr("efg", directive->letter) != NULL;
    g_autoptr(GString) spec = g_string_new("%");
    g_string_append(spec, directive->left ? "-" : "");
    g_string_append(spec, directive->zeros ? "0" : "");
    if (directive->width > 0)
        g_string_append_printf(spec, "%d", directive->width);
    if (directive->precision >= 0)
        g_string_append_printf(spec, ".%d", directive->precision);
    g_string_append(spec, is_float ? "" : G_GINT64_MODIFIER);
    g_string_append_c(spec, directive->letter);

    if (is_float) {
        int size = directive->width + directive->precision + FLOAT_ROOM;
        g_autofree char *digits = g_malloc((size_t)size);
        g_string_append(out, g_ascii_formatd(digits, size, spec->str, rs_number_value(number)));
    } else {
        g_string_append_printf(out, spec->str, rs_clips_to_integer(number));
    }
}

/* Gives the wording of the type that is wanted, if the value is not of it; else NULL. */
static const char *append_value(GString *out, const Directive *directive, RsValue value)
{
    RsClipsType type = rs_clips_type_of(value);
    bool is_text = type & (RS_CLIPS_TYPE_LEXEME | RS_CLIPS_TYPE_INSTANCE_NAME);
    if (directive->letter == 's') {
        if (!is_text)
            return N_("symbol or string");
        append_text(out, directive, rs_clips_text(value), directive->precision);
    } else if (directive->letter == 'c') {
        if (!is_text && type != RS_CLIPS_TYPE_INTEGER)
            return N_("symbol, string, or integer");
        gunichar code =
            is_text ? g_utf8_get_char(rs_clips_text(value)) : (gunichar)rs_integer_value(value);
        char character[8] = "";
        g_unichar_to_utf8(g_unichar_validate(code) ? code : '?', character);
        append_text(out, directive, character, -1);
    } else {
        if (!(type & RS_CLIPS_TYPE_NUMBER))
            return N_("integer or float");
        append_number(out, directive, value);
    }
    return NULL;
}

/* Formats as many arguments as there are. Gives the number that the control string calls for,
 * counting the first two, or 0 when unwinding. */
static size_t expand(RsMachine *machine, const RsValue *args, size_t n, GString *out)
{
    size_t next = 2;
    for (const char *text = rs_clips_text(args[1]); *text != '\0';) {
        if (text[0] != '%' || text[1] == '\0') {
            g_string_append_c(out, *text++);
            continue;
        }
        const char *control = strchr(control_letters, *++text);
        if (control != NULL) {
            g_string_append_c(out, control_characters[control - control_letters]);
            text++;
            continue;
        }
        Directive directive;
        if (!read_directive(machine, &text, &directive))
            return 0;
        const char *wanted = next < n ? append_value(out, &directive, args[next]) : NULL;
        next++;
        if (wanted != NULL) {
            rs_clips_wrong_type(machine, "format", next, wanted);
            return 0;
        }
        if (out->len > MAX_WIDTH && !rs_check_memory(machine, 3 * out->len))
            return 0;
    }
    return next;
}

static RsValue format(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    RsClipsRouter *router = rs_clips_router_need(clips, args[0]);
    g_autoptr(GString) text = g_string_sized_new(128);
    size_t wanted = router != NULL ? expand(machine, args, n, text) : 0;
    if (wanted == 0)
        return RS_NONE;
    if (wanted != n) {
        rs_clips_echo(clips, "[ARGACCES4] Function format expected exactly %zu argument(s)\n",
                      wanted);
        return rs_fail(machine, RS_EVAL_ERROR_ARITY,
                       _("the directives of this format call for %zu values, and it has %zu"),
                       wanted - 2, n - 2);
    }
    if (!rs_clips_router_write(clips, router, text->str, text->len))
        return RS_NONE;
    return rs_clips_make_text(machine, RS_KIND_STRING, text);
}

const RsClipsRow rs_clips_format_rows[] = {
    RS_ROW("format", 2, RS_MANY, "s:asu", format),
    {.body = NULL},
};
