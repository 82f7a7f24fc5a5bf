#include "diagram/label.h"

#include <string.h>

char *rs_label_clean(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *clean = g_string_new(NULL);
    for (const char *p = valid; *p != '\0'; p = g_utf8_next_char(p)) {
        gunichar c = g_utf8_get_char(p);
        if (g_unichar_isspace(c)) {
            if (clean->len > 0 && clean->str[clean->len - 1] != ' ')
                g_string_append_c(clean, ' ');
        } else {
            gboolean barred_from_xml = g_unichar_iscntrl(c) || c == 0xfffe || c == 0xffff;
            g_string_append_unichar(clean, barred_from_xml ? 0xfffd : c);
        }
    }
    return g_strchomp(g_string_free(clean, FALSE));
}

static guint character_columns(const char *p)
{
    gunichar c = g_utf8_get_char(p);
    if (g_unichar_iszerowidth(c))
        return 0;
    return g_unichar_iswide(c) ? 2 : 1;
}

/* The end of the longest start of `text` that fits. */
static const char *fitting_end(const char *text, guint max_columns)
{
    guint columns = 0;
    while (*text != '\0' && (columns += character_columns(text)) <= max_columns)
        text = g_utf8_next_char(text);
    return text;
}

static const char *line_end(const char *text, guint max_columns)
{
    const char *end = fitting_end(text, max_columns);
    const char *word = NULL;
    const char *hyphen = NULL;
    if (*end == '\0')
        return end;
    for (const char *p = end; p > text; p--) {
        if (*p == ' ' && (p[1] == '(' || p[1] == '[') && (guint)(p - text) * 4 >= max_columns)
            return p;
        if (*p == ' ' && word == NULL)
            word = p;
        if (p[-1] == '-' && hyphen == NULL)
            hyphen = p;
    }
    if (word != NULL)
        return word;
    return hyphen != NULL ? hyphen : end;
}

char *rs_label_wrap(const char *text, guint max_columns, guint max_lines, guint *columns,
                    guint *lines)
{
    g_autofree char *clean = rs_label_clean(text);
    GString *wrapped = g_string_new(NULL);
    *columns = 0;
    *lines = 0;
    for (const char *line = clean; *line != '\0' && *lines < max_lines;) {
        const char *end = line_end(line, max_columns);
        gboolean cut = ++*lines == max_lines && *end != '\0';
        if (cut)
            end = fitting_end(line, max_columns - 1);
        guint width = cut ? 1 : 0;
        for (const char *p = line; p < end; p = g_utf8_next_char(p))
            width += character_columns(p);
        *columns = MAX(*columns, width);
        if (*lines > 1)
            g_string_append_c(wrapped, '\n');
        g_string_append_len(wrapped, line, end - line);
        g_string_append(wrapped, cut ? "…" : "");
        line = end + strspn(end, " ");
    }
    return g_string_free(wrapped, FALSE);
}

char *rs_label_count(guint64 count)
{
    if (count < 10000)
        return g_strdup_printf("%u", (guint)count);
    const char *unit = "kMGTPE";
    double scaled = (double)count / 1000;
    for (; scaled >= 999.5; unit++)
        scaled /= 1000;
    return g_strdup_printf("%.*f%c", scaled < 99.95 ? 1 : 0, scaled, *unit);
}

char *rs_label_time(guint64 nanoseconds)
{
    if (nanoseconds == 0)
        return g_strdup("0");
    if (nanoseconds < 999500)
        return g_strdup_printf("%.*f µs", nanoseconds < 9950 ? 1 : 0, (double)nanoseconds / 1e3);
    if (nanoseconds < 999950000)
        return g_strdup_printf("%.1f ms", (double)nanoseconds / 1e6);
    return g_strdup_printf("%.2f s", (double)nanoseconds / 1e9);
}

RsCountText rs_count_text(guint64 count)
{
    char digits[24];
    int n = g_snprintf(digits, sizeof digits, "%" G_GUINT64_FORMAT, count);
    RsCountText result = {""};
    for (int i = 0, length = 0; i < n; i++) {
        if (i > 0 && (n - i) % 3 == 0)
            result.text[length++] = ',';
        result.text[length++] = digits[i];
    }
    return result;
}

char *rs_label_rule(const char *module, const char *name)
{
    gboolean qualified = *module != '\0' && !g_str_equal(module, "MAIN");
    g_autofree char *whole = g_strconcat(module, "::", name, NULL);
    return rs_label_clean(qualified ? whole : name);
}
