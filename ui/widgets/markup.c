#include "widgets/markup.h"

#include <glib/gi18n.h>

#include "diagram/label.h"
#include "widgets/style.h"

#define MAX_TEXT_BYTES 2000

void rs_markup_text(GString *markup, const char *text)
{
    size_t length = strnlen(text, MAX_TEXT_BYTES);
    while (length > 0 && (text[length] & 0xC0) == 0x80)
        length--;
    g_autofree char *valid = g_utf8_make_valid(text, (gssize)length);
    g_autofree char *escaped = g_markup_escape_text(valid, -1);
    g_string_append(markup, escaped);
    if (text[length] != '\0')
        g_string_append(markup, "…");
}

void rs_markup_link(GString *markup, const char *kind, uint32_t id, const char *text)
{
    g_string_append_printf(markup, "<a href=\"%s:%u\">", kind, id);
    rs_markup_text(markup, text);
    g_string_append(markup, "</a>");
}

void rs_markup_color(GString *markup, RsColor color, const char *text)
{
    if (*text == '\0')
        return;
    g_string_append_printf(markup, "<span foreground=\"#%06x\">", color);
    rs_markup_text(markup, text);
    g_string_append(markup, "</span>");
}

void rs_markup_dim(GString *markup, const char *text)
{
    rs_markup_color(markup, rs_colors()->dim_text, text);
}

void rs_markup_binding(GString *markup, const RsBindingInfo *binding, const char *sign)
{
    bool unbound = g_str_equal(binding->variable, binding->value);
    g_autofree char *variable = g_strconcat(binding->variable, unbound ? " " : sign, NULL);
    rs_markup_dim(markup, variable);
    if (binding->open)
        rs_markup_color(markup, rs_colors()->full, unbound ? _("unbound") : binding->value);
    else
        rs_markup_text(markup, binding->value);
}

const char *rs_markup_until_slot(GString *markup, RsColor color, const char *phrase)
{
    const char *slot = strstr(phrase, "%s");
    g_autofree char *before = slot ? g_strndup(phrase, slot - phrase) : g_strdup(phrase);
    rs_markup_color(markup, color, before);
    return slot ? slot + strlen("%s") : "";
}

void rs_markup_phrase(GString *markup, RsColor color, const char *phrase, RsMarkupLink link)
{
    const char *rest = rs_markup_until_slot(markup, color, phrase);
    rs_markup_link(markup, link.kind, link.id, link.text);
    rs_markup_color(markup, color, rest);
}

void rs_markup_step(GString *markup, RsStep step)
{
    g_autofree char *text = g_strdup_printf(_("step %s"), rs_count_text(step).text);
    rs_markup_link(markup, "step", step, text);
}

void rs_markup_dispatch(GString *markup, RsDispatch dispatch)
{
    if (dispatch == RS_DISPATCH_SEMI)
        rs_markup_color(markup, rs_colors()->semi, _("semi"));
    else if (dispatch == RS_DISPATCH_FULL)
        rs_markup_color(markup, rs_colors()->full, _("full"));
}

static size_t unbreakable_length(const char *text)
{
    size_t length = g_str_has_prefix(text, " = ") ? strlen(" = ") : 0;
    length += text[length] == '?';
    return length > 0 && g_ascii_isalnum(text[length]) ? length + 1 : 0;
}

/* Pango takes a question mark for the end of a sentence: it breaks after one, and never before. */
void rs_label_set_wrapped(GtkLabel *label, const char *markup)
{
    g_autoptr(GString) guided = g_string_new(NULL);
    for (const char *p = markup; *p;) {
        bool numbered = p > markup && g_ascii_isalpha(p[-1]) && *p == ' ' && g_ascii_isdigit(p[1]);
        size_t joined = numbered ? 2 : unbreakable_length(p);
        if (*p == '?' && joined > 0 && p > markup && p[-1] == ' ')
            g_string_append(guided, RS_MAY_BREAK);
        if (joined > 0)
            g_string_append_printf(guided, "<span allow_breaks=\"false\">%.*s</span>", (int)joined,
                                   p);
        else
            g_string_append_c(guided, *p);
        p += MAX(joined, 1);
    }
    if (!g_str_equal(gtk_label_get_label(label), guided->str))
        gtk_label_set_markup(label, guided->str);
}
