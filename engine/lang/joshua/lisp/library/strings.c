/* Strings and characters. A string cannot be changed. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <errno.h>
#include <glib/gi18n-lib.h>

enum {
    BELOW = 1,
    SAME = 2,
    ABOVE = 4,
    ANY_CASE = 8,
};

static bool stands(gunichar left, int orders, gunichar right)
{
    if (orders & ANY_CASE) {
        left = g_unichar_toupper(left);
        right = g_unichar_toupper(right);
    }
    return (orders & (left < right ? BELOW : left == right ? SAME : ABOVE)) != 0;
}

RS_BUILTIN(string)
{
    const char *text = rs_lisp_text(machine, self, args[0]);
    return text != NULL ? rs_string(machine->heap, text, -1) : RS_NONE;
}

static const char *bounded_text(RsMachine *machine, const RsBuiltin *who, RsValue value,
                                const RsValue *bounds)
{
    if (bounds[0] == RS_NONE && bounds[1] == RS_NONE)
        return rs_lisp_text(machine, who, value);
    RsValue whole = string(machine, who, &value, 1);
    RsItems part;
    if (whole == RS_NONE || !rs_lisp_items(machine, who, whole, &part) ||
        !rs_lisp_narrow(machine, who, bounds[0], bounds[1], &part))
        return NULL;
    RsValue text = rs_lisp_sequence(machine, who, RS_KIND_STRING, part);
    return text != RS_NONE ? rs_text(text)->text : NULL;
}

/* Equality gives a boolean, and the other comparisons give the index of the first difference. */
RS_BUILTIN(compare_strings)
{
    static const char *const names[] = {":start1", ":end1", ":start2", ":end2"};
    RsValue bounds[G_N_ELEMENTS(names)];
    if (!rs_lisp_keywords(machine, args + 2, n - 2, names, G_N_ELEMENTS(names), bounds))
        return RS_NONE;
    const char *a = bounded_text(machine, self, args[0], bounds);
    const char *b = a != NULL ? bounded_text(machine, self, args[1], bounds + 2) : NULL;
    if (b == NULL)
        return RS_NONE;
    int64_t index = bounds[0] != RS_NONE ? rs_fixnum_value(bounds[0]) : 0;
    for (; *a != '\0' &&
           stands(g_utf8_get_char(a), SAME | (self->variant & ANY_CASE), g_utf8_get_char(b));
         index++) {
        a = g_utf8_next_char(a);
        b = g_utf8_next_char(b);
    }
    if (!stands(g_utf8_get_char(a), self->variant, g_utf8_get_char(b)))
        return RS_NIL;
    return self->variant & (BELOW | ABOVE) ? rs_fixnum(index) : machine->true_value;
}

char *rs_lisp_change_case(const char *text, RsCase change)
{
    GString *changed = g_string_new(NULL);
    bool in_word = false;
    bool seen_word = false;
    for (; *text != '\0'; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        bool upper = change == RS_CASE_UPPER || (change == RS_CASE_WORDS && !in_word) ||
                     (change == RS_CASE_SENTENCE && !seen_word);
        g_string_append_unichar(changed, upper ? g_unichar_toupper(character)
                                               : g_unichar_tolower(character));
        in_word = g_unichar_isalnum(character);
        seen_word |= in_word;
    }
    return g_string_free(changed, FALSE);
}

RS_BUILTIN(change_case)
{
    RsValue bounds[2];
    if (!rs_lisp_keywords(machine, args + 1, n - 1, (const char *[]){":start", ":end"}, 2, bounds))
        return RS_NONE;
    const char *whole = rs_lisp_text(machine, self, args[0]);
    const char *part = whole != NULL ? bounded_text(machine, self, args[0], bounds) : NULL;
    if (part == NULL)
        return RS_NONE;
    const char *start =
        g_utf8_offset_to_pointer(whole, bounds[0] != RS_NONE ? rs_fixnum_value(bounds[0]) : 0);
    g_autofree char *before = g_strndup(whole, (size_t)(start - whole));
    g_autofree char *changed = rs_lisp_change_case(part, (RsCase)self->variant);
    g_autofree char *text = g_strconcat(before, changed, start + strlen(part), NULL);
    return rs_string(machine->heap, text, -1);
}

enum {
    LEFT = 1,
    RIGHT = 2,
};

RS_BUILTIN(trim)
{
    RsValue whole = string(machine, self, &args[1], 1);
    RsItems bag;
    RsItems text;
    if (whole == RS_NONE || !rs_lisp_items(machine, self, args[0], &bag) ||
        !rs_lisp_items(machine, self, whole, &text))
        return RS_NONE;
    g_autoptr(GHashTable) unwanted = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < bag.n; i++)
        g_hash_table_add(unwanted, rs_object(bag.items[i]));
    while (self->variant & LEFT && text.n > 0 &&
           g_hash_table_contains(unwanted, rs_object(text.items[0])))
        text = (RsItems){text.items + 1, text.n - 1};
    while (self->variant & RIGHT && text.n > 0 &&
           g_hash_table_contains(unwanted, rs_object(text.items[text.n - 1])))
        text.n--;
    return rs_lisp_sequence(machine, self, RS_KIND_STRING, text);
}

static RsValue fail_to_parse(RsMachine *machine, const RsBuiltin *who, RsValue string)
{
    g_autofree char *text = rs_to_text(string, RS_NONE, RS_SYNTAX_PRIN1, 120);
    g_autofree char *message =
        g_strdup_printf(_("%s needs the digits of an integer, not %s"), who->name, text);
    return rs_lisp_signal_error(machine, "parse-error", RS_NIL, message, NULL);
}

RS_BUILTIN(parse_integer)
{
    static const char *const names[] = {":start", ":end", ":radix", ":junk-allowed"};
    RsValue options[G_N_ELEMENTS(names)];
    RsItems part;
    size_t radix = 10;
    if (!rs_lisp_keywords(machine, args + 1, n - 1, names, G_N_ELEMENTS(names), options) ||
        !rs_lisp_items(machine, self, args[0], &part) ||
        !rs_lisp_narrow(machine, self, options[0], options[1], &part) ||
        (options[2] != RS_NONE && !rs_lisp_index(machine, self, options[2], 36, &radix)))
        return RS_NONE;
    RsValue digits = rs_lisp_sequence(machine, self, RS_KIND_STRING, part);
    if (digits == RS_NONE)
        return RS_NONE;
    /* C would take 0x for a prefix. */
    g_autofree char *text =
        g_strdelimit(g_strdup(rs_text(digits)->text), radix == 16 ? "xX" : "", '?');
    char *end;
    errno = 0;
    gint64 integer = g_ascii_strtoll(text, &end, (guint)MAX(radix, 2));
    bool is_number = errno == 0 && end > text;
    if (!rs_lisp_is_given(options[3]) && (!is_number || *(end += strspn(end, " \t\n")) != '\0'))
        return fail_to_parse(machine, self, args[0]);
    int64_t start = options[0] != RS_NONE ? rs_fixnum_value(options[0]) : 0;
    RsValue results[] = {is_number ? rs_integer(machine->heap, integer) : RS_NIL,
                         rs_fixnum(start + (end - text))};
    return rs_lisp_values(machine, results, 2);
}

/* Characters */

static bool check_characters(RsMachine *machine, const RsBuiltin *who, const RsValue *args,
                             size_t n)
{
    for (size_t i = 0; i < n; i++) {
        if (rs_kind(args[i]) != RS_KIND_CHARACTER)
            return rs_lisp_type_error(machine, _("%s needs a character, not %s"), who->name,
                                      args[i]);
    }
    return true;
}

RS_BUILTIN(compare_characters)
{
    if (!check_characters(machine, self, args, n))
        return RS_NONE;
    /* Only /= is not transitive, so only it looks at every pair. */
    bool all_pairs = (self->variant & ~ANY_CASE) == (BELOW | ABOVE);
    for (size_t i = 1; i < n; i++) {
        if (!rs_poll(machine))
            return RS_NONE;
        for (size_t j = all_pairs ? 0 : i - 1; j < i; j++) {
            if (!stands(rs_immediate_value(args[j]), self->variant, rs_immediate_value(args[i])))
                return RS_NIL;
        }
    }
    return machine->true_value;
}

static gboolean has_both_cases(gunichar character)
{
    return g_unichar_toupper(character) != g_unichar_tolower(character);
}

typedef struct {
    gboolean (*test)(gunichar);
    gunichar (*change)(gunichar);
} CharacterFunction;

RS_BUILTIN(character_function)
{
    const CharacterFunction *function = self->data;
    if (!check_characters(machine, self, args, n))
        return RS_NONE;
    gunichar character = rs_immediate_value(args[0]);
    return function->test ? rs_boolean(machine, function->test(character))
                          : rs_character(function->change(character));
}

RS_BUILTIN(char_code)
{
    return check_characters(machine, self, args, n) ? rs_fixnum(rs_immediate_value(args[0]))
                                                    : RS_NONE;
}

RS_BUILTIN(code_char)
{
    size_t code;
    if (!rs_lisp_index(machine, self, args[0], 0x10ffff, &code))
        return RS_NONE;
    return code != 0 && g_unichar_validate((gunichar)code) ? rs_character((gunichar)code) : RS_NIL;
}

RS_BUILTIN(digit_value)
{
    size_t radix = 10;
    if (!check_characters(machine, self, args, 1) ||
        (n > 1 && !rs_lisp_index(machine, self, args[1], 36, &radix)))
        return RS_NONE;
    gunichar letter = g_unichar_toupper(rs_immediate_value(args[0]));
    int digit =
        letter >= 'A' && letter <= 'Z' ? (int)letter - 'A' + 10 : g_unichar_digit_value(letter);
    return digit >= 0 && (size_t)digit < radix ? rs_fixnum(digit) : RS_NIL;
}

RS_BUILTIN(digit_char)
{
    size_t digit;
    size_t radix = 10;
    if (!rs_lisp_index(machine, self, args[0], SIZE_MAX, &digit) ||
        (n > 1 && !rs_lisp_index(machine, self, args[1], 36, &radix)))
        return RS_NONE;
    return digit < radix ? rs_character((gunichar)(digit < 10 ? '0' + digit : 'A' + digit - 10))
                         : RS_NIL;
}

RS_BUILTIN(character)
{
    return rs_lisp_character(machine, self, args[0]);
}

#define COMPARISON(symbol, word, orders)                                    \
    {"string" symbol, 2, RS_MANY, compare_strings, orders},                 \
        {"string-" word, 2, RS_MANY, compare_strings, (orders) | ANY_CASE}, \
        {"char" symbol, 1, RS_MANY, compare_characters, orders},            \
    {                                                                       \
        "char-" word, 1, RS_MANY, compare_characters, (orders) | ANY_CASE   \
    }

static const RsBuiltin builtins[] = {
    COMPARISON("=", "equal", SAME),
    COMPARISON("/=", "not-equal", BELOW | ABOVE),
    COMPARISON("<", "lessp", BELOW),
    COMPARISON(">", "greaterp", ABOVE),
    COMPARISON("<=", "not-greaterp", BELOW | SAME),
    COMPARISON(">=", "not-lessp", ABOVE | SAME),
    {"string", 1, 1, string},
    {"symbol-name", 1, 1, string},
    {"string-upcase", 1, RS_MANY, change_case, RS_CASE_UPPER},
    {"string-downcase", 1, RS_MANY, change_case, RS_CASE_LOWER},
    {"string-capitalize", 1, RS_MANY, change_case, RS_CASE_WORDS},
    {"string-trim", 2, 2, trim, LEFT | RIGHT},
    {"string-left-trim", 2, 2, trim, LEFT},
    {"string-right-trim", 2, 2, trim, RIGHT},
    {"parse-integer", 1, RS_MANY, parse_integer},
    {"alpha-char-p", 1, 1, character_function, 0, &(const CharacterFunction){g_unichar_isalpha}},
    {"alphanumericp", 1, 1, character_function, 0, &(const CharacterFunction){g_unichar_isalnum}},
    {"upper-case-p", 1, 1, character_function, 0, &(const CharacterFunction){g_unichar_isupper}},
    {"lower-case-p", 1, 1, character_function, 0, &(const CharacterFunction){g_unichar_islower}},
    {"char-upcase", 1, 1, character_function, 0,
     &(const CharacterFunction){NULL, g_unichar_toupper}},
    {"char-downcase", 1, 1, character_function, 0,
     &(const CharacterFunction){NULL, g_unichar_tolower}},
    {"char-code", 1, 1, char_code},
    {"code-char", 1, 1, code_char},
    {"digit-char-p", 1, 2, digit_value},
    {"digit-char", 1, 2, digit_char},
    {"character", 1, 1, character},
    {"both-case-p", 1, 1, character_function, 0, &(const CharacterFunction){has_both_cases}},
    {"graphic-char-p", 1, 1, character_function, 0, &(const CharacterFunction){g_unichar_isprint}},
};

void rs_lisp_install_strings(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
}
