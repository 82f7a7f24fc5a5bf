#include "widgets/links.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#define MAX_TEXT_BYTES 2000

static void explain_fact(RsState *state, uint32_t fact)
{
    rs_state_select_fact(state, fact);
    rs_state_show_panel(state, "why");
}

static void explain_firing(RsState *state, uint32_t firing)
{
    rs_state_select_firing(state, firing);
    rs_state_show_panel(state, "why");
}

static void explain_rule(RsState *state, uint32_t rule)
{
    rs_state_select_rule(state, rule);
    rs_state_show_panel(state, "why");
}

static const struct {
    const char *prefix;
    void (*follow)(RsState *state, uint32_t id);
} LINK_KINDS[] = {
    {"step:", rs_state_go_to_step},
    {"node:", rs_state_select_node},
    {"rule:", rs_state_select_rule},
    {"fact:", rs_state_select_fact},
    {"token:", rs_state_select_token},
    {"firing:", rs_state_select_firing},
    {"why:", explain_fact},
    {"why-firing:", explain_firing},
    {"why-not:", explain_rule},
};

typedef struct {
    RsState *state;
    void (*follow)(RsState *state, uint32_t id);
    uint32_t id;
} Click;

static gboolean follow_link(gpointer data)
{
    Click *click = data;
    click->follow(click->state, click->id);
    rs_state_release(click->state);
    g_object_unref(click->state);
    return G_SOURCE_REMOVE;
}

/* Following a link often rewrites its label, which GtkLabel does not survive inside the signal. */
static gboolean activate_link(GtkLabel *label, const char *uri, RsState *state)
{
    for (gsize i = 0; i < G_N_ELEMENTS(LINK_KINDS); i++) {
        if (!g_str_has_prefix(uri, LINK_KINDS[i].prefix))
            continue;
        Click *click = g_new(Click, 1);
        *click = (Click){g_object_ref(state), LINK_KINDS[i].follow,
                         g_ascii_strtoull(uri + strlen(LINK_KINDS[i].prefix), NULL, 10)};
        rs_state_hold(state);
        g_idle_add_full(G_PRIORITY_HIGH_IDLE, follow_link, click, g_free);
    }
    return TRUE;
}

void rs_links_attach(GtkLabel *label, RsState *state)
{
    g_signal_connect(label, "activate-link", G_CALLBACK(activate_link), state);
}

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

const RsPalette *rs_colors(void)
{
    return rs_palette_get(adw_style_manager_get_dark(adw_style_manager_get_default()));
}

RsCountText rs_count_text(uint64_t count)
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
