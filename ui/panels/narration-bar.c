#include <glib/gi18n.h>

#include "diagram/label.h"
#include "panels/panels.h"
#include "state/resources.h"
#include "state/runner.h"
#include "widgets/accessible.h"
#include "widgets/controls.h"
#include "widgets/links.h"
#include "widgets/markup.h"
#include "widgets/part.h"
#include "widgets/style.h"

#define RS_TYPE_NARRATION_BAR (rs_narration_bar_get_type())
G_DECLARE_FINAL_TYPE(RsNarrationBar, rs_narration_bar, RS, NARRATION_BAR, RsPart)

struct _RsNarrationBar {
    RsPart part;
    GtkLabel *sentence, *position, *totals;
    GtkBox *strip;
};

G_DEFINE_FINAL_TYPE(RsNarrationBar, rs_narration_bar, RS_TYPE_PART)

/* Words of the sentence that become a link, or else take a colour. */
typedef struct {
    const char *words;
    const char *kind;
    uint32_t id;
    RsColor color;
} Phrase;

static bool is_word_part(char c)
{
    return g_ascii_isalnum(c) || c == '-' || c == '?' || c == '_';
}

static const Phrase *phrase_at(const char *text, const Phrase *phrases, gsize n)
{
    for (const Phrase *phrase = phrases; phrase < phrases + n; phrase++) {
        size_t length = phrase->words ? strlen(phrase->words) : 0;
        if (length > 0 && g_ascii_strncasecmp(text, phrase->words, length) == 0 &&
            !is_word_part(text[length]))
            return phrase;
    }
    return NULL;
}

static void append_with_phrases(GString *markup, const char *text, const Phrase *phrases, gsize n)
{
    const char *plain = text;
    int brackets = 0; /* inside a term, a word is the user's own */
    for (const char *p = text; *p;) {
        brackets += (*p == '[' || *p == '(') - (*p == ']' || *p == ')');
        bool at_word = brackets <= 0 && (p == text || !is_word_part(p[-1]));
        const Phrase *phrase = at_word ? phrase_at(p, phrases, n) : NULL;
        if (!phrase) {
            p++;
            continue;
        }
        g_autofree char *before = g_strndup(plain, p - plain);
        g_autofree char *words = g_strndup(p, strlen(phrase->words));
        rs_markup_text(markup, before);
        g_string_append(markup, "<b>");
        if (phrase->kind)
            rs_markup_link(markup, phrase->kind, phrase->id, words);
        else
            rs_markup_color(markup, phrase->color, words);
        g_string_append(markup, "</b>");
        plain = p += strlen(words);
    }
    rs_markup_text(markup, plain);
}

static void append_narration(RsNarrationBar *self, GString *markup)
{
    RsState *state = self->part.state;
    const RsEventInfo *event = rs_state_get_event(state);
    const RsNodeInfo *node = rs_state_find_node(state, event->node);
    RsRuleId at_work = rs_state_get_rule(state);
    const RsRuleInfo *rule = rs_state_find_rule(state, at_work);
    g_autoptr(RsFactInfo) fact = rs_session_fact(rs_part_session(self), event->fact, event->step);
    const Phrase phrases[] = {
        {node ? node->name : NULL, "node", event->node},
        {rule ? rule->name : NULL, "rule", at_work},
        {fact ? fact->name : NULL, "fact", event->fact},
        {_("semi path"), .color = rs_colors()->semi},
        {_("full path"), .color = rs_colors()->full},
    };
    append_with_phrases(markup, rs_state_get_moment(state)->narration, phrases,
                        G_N_ELEMENTS(phrases));
}

static void show_sentence(RsNarrationBar *self)
{
    RsState *state = self->part.state;
    const RsSessionStatus *status = rs_state_get_status(state);
    g_autoptr(GString) markup = g_string_new("");
    if (rs_runner_is_busy(rs_state_get_runner(state)) && status->phase == RS_PHASE_RUNNING) {
        g_string_printf(
            markup,
            ngettext("Running: %s firing so far.", "Running: %s firings so far.", status->firings),
            rs_count_text(status->firings).text);
    } else if (rs_runner_is_searching(rs_state_get_runner(state))) {
        rs_markup_text(markup, _("Searching the history for a breakpoint…"));
    } else {
        append_narration(self, markup);
        bool is_problem = rs_state_get_event(state)->type == RS_EVENT_TYPE_PROBLEM;
        g_string_append(markup, is_problem && !g_str_has_suffix(markup->str, ".") ? ". " : " ");
        if (rs_state_is_at_end(state) && status->phase == RS_PHASE_FINISHED)
            rs_markup_dim(markup, _("The run has finished."));
        else if (rs_state_is_at_end(state) && status->phase == RS_PHASE_PAUSED &&
                 rs_state_get_counters(state)->facts == 0 && status->firings == 0)
            rs_markup_dim(markup, _("Press F10 to take a step, or F5 to run to the end."));
    }
    rs_label_set_wrapped(self->sentence, markup->str);
    /* A screen reader speaks each new name of the widget that has the keyboard. */
    rs_widget_set_accessible_name(self, gtk_label_get_text(self->sentence));
}

static void show_position(RsNarrationBar *self)
{
    RsState *state = self->part.state;
    g_autofree char *text =
        g_strdup_printf(_("step %s of %s"), rs_count_text(rs_part_step(self)).text,
                        rs_count_text(rs_state_get_status(state)->last_step).text);

    gtk_label_set_text(self->position, text);
}

static void show_totals(RsNarrationBar *self)
{
    const RsCountersInfo *counters = rs_state_get_counters(self->part.state);
    uint64_t semi = counters->matches.semi + counters->joins.semi;
    uint64_t full = counters->matches.full + counters->joins.full;
    /* A path that was taken at all never rounds to 0%. */
    guint share = semi + full > 0 ? (200 * semi / (semi + full) + 1) / 2 : 0;
    share = CLAMP(share, (guint)(semi > 0), 100 - (guint)(full > 0));
    g_autofree char *semi_text = g_strdup_printf(_("semi %u%%"), share);
    g_autofree char *full_text = g_strdup_printf(_("full %u%%"), full > 0 ? 100 - share : 0);
    g_autoptr(GString) markup = g_string_new("");
    rs_markup_color(markup, rs_colors()->semi, semi_text);
    g_string_append(markup, "   ");
    rs_markup_color(markup, rs_colors()->full, full_text);
    gtk_label_set_markup(self->totals, markup->str);
}

/* On request, since setting a tooltip waits for the display to say where the pointer is. */
static gboolean describe_totals(RsNarrationBar *self, int x, int y, gboolean by_keyboard,
                                GtkTooltip *tooltip)
{
    const RsCountersInfo *counters = rs_state_get_counters(self->part.state);
    if (!counters)
        return FALSE;
    g_autofree char *detail = g_strdup_printf(
        _("Matches: %s semi, %s full\nJoins: %s semi, %s full\nFirings: %s\nFacts: %s"),
        rs_count_text(counters->matches.semi).text, rs_count_text(counters->matches.full).text,
        rs_count_text(counters->joins.semi).text, rs_count_text(counters->joins.full).text,
        rs_count_text(counters->firings).text, rs_count_text(counters->facts).text);
    gtk_tooltip_set_text(tooltip, detail);
    return TRUE;
}

static void refresh(gpointer part, RsChange changes)
{
    if (!rs_part_session(part))
        return;
    show_sentence(part);
    show_position(part);
    show_totals(part);
}

/* Large type needs more lines for the same sentence. */
static void fit_sentence(RsNarrationBar *self)
{
    gboolean presenting;
    g_object_get(self->part.state, "presenting", &presenting, NULL);
    gtk_label_set_lines(self->sentence, presenting ? 4 : 3);
}

static void rs_narration_bar_class_init(RsNarrationBarClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/narration-bar.ui");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_STATUS);
    gtk_widget_class_bind_template_child(widget, RsNarrationBar, sentence);
    gtk_widget_class_bind_template_child(widget, RsNarrationBar, position);
    gtk_widget_class_bind_template_child(widget, RsNarrationBar, totals);
    gtk_widget_class_bind_template_child(widget, RsNarrationBar, strip);
}

static void rs_narration_bar_init(RsNarrationBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    rs_label_measure_quickly(self->sentence);
    gtk_widget_set_has_tooltip(GTK_WIDGET(self->totals), TRUE);
    g_signal_connect_swapped(self->totals, "query-tooltip", G_CALLBACK(describe_totals), self);
}

GtkWidget *rs_narration_bar_new(RsState *state)
{
    RsNarrationBar *self = rs_part_new(RS_TYPE_NARRATION_BAR, state, "narration-bar");
    gtk_box_prepend(self->strip, rs_timeline_strip_new(state));
    g_signal_connect_object(state, "notify::presenting", G_CALLBACK(fit_sentence), self,
                            G_CONNECT_SWAPPED);
    rs_links_attach(self->sentence, state);
    rs_label_show_cut_text(self->sentence);
    rs_state_watch(state, self, RS_CHANGE_CURSOR | RS_CHANGE_STATUS, refresh);
    return GTK_WIDGET(self);
}
