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
    /* Pango would break a line after the question mark of a variable. */
    for (const char *p = escaped; *p; p++) {
        if (*p == '?' && g_ascii_isalpha(p[1]))
            g_string_append_printf(markup, "<span allow_breaks=\"false\">?%c</span>", *++p);
        else
            g_string_append_c(markup, *p);
    }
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
    g_string_append_printf(markup, "<span foreground=\"#%06x\">", color);
    rs_markup_text(markup, text);
    g_string_append(markup, "</span>");
}

void rs_markup_dim(GString *markup, const char *text)
{
    rs_markup_color(markup, rs_colors()->dim_text, text);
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
