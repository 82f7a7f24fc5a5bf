#include <glib/gi18n.h>

#include "panels/list-panel.h"
#include "panels/panels.h"
#include "widgets/markup.h"
#include "widgets/style.h"

enum {
    NAME,
    TEXT,
    NOTE,
    ORIGIN,
    LINKS,
    N_COLUMNS
};

static void describe(GString *note, const RsFactInfo *fact)
{
    if (fact->belief == RS_BELIEF_FALSE)
        rs_markup_color(note, rs_colors()->failure, _("false"));
    else if (fact->belief == RS_BELIEF_UNKNOWN)
        rs_markup_dim(note, _("unknown"));
    if (fact->open) {
        g_string_append(note, note->len > 0 ? ", " : "");
        rs_markup_color(note, rs_colors()->full, _("has variables"));
    }
}

static void describe_place(GString *origin, RsState *state, const RsPlace *place)
{
    g_autofree char *line = g_strdup_printf(_("from line %u"), place->line);
    if (place->source != 0)
        rs_markup_dim(origin,
                      rs_state_is_console(state, place->source) ? _("from the console") : line);
}

static void fill(gpointer part, guint position, RsRow *row)
{
    RsState *state = ((RsPart *)part)->state;
    RsStep id = rs_list_panel_get_id(part, position);
    g_autoptr(RsFactInfo) fact = rs_session_fact(rs_part_session(part), id, rs_part_step(part));
    if (!fact)
        return;
    rs_markup_dim(row->cells[NAME], fact->name);
    rs_markup_text(row->cells[TEXT], fact->text);
    describe(row->cells[NOTE], fact);

    const RsRuleInfo *rule = rs_state_find_rule(state, fact->rule);
    if (rule) {
        rs_markup_phrase(row->cells[ORIGIN], rs_colors()->dim_text, _("by %s"),
                         (RsMarkupLink){"rule", rule->id, rule->name});
    } else {
        describe_place(row->cells[ORIGIN], state, &fact->place);
    }
    rs_markup_step(row->cells[LINKS], id);
    rs_markup_dim(row->cells[LINKS], "  ·  ");
    rs_markup_link(row->cells[LINKS], "why", id, _("why?"));

    if (id == rs_state_get_selection(state)->fact)
        row->style = "chosen";
    else if (id == rs_state_get_event(state)->fact)
        row->style = "current";
    else if (fact->belief == RS_BELIEF_UNKNOWN)
        row->style = "faded";
}

static void activate(gpointer part, guint position)
{
    rs_state_select_fact(((RsPart *)part)->state, rs_list_panel_get_id(part, position));
}

static RsStep current(RsState *state)
{
    const RsSelection *selection = rs_state_get_selection(state);
    const RsEventInfo *event = rs_state_get_event(state);
    return selection->latest == RS_SUBJECT_FACT || !event ? selection->fact : event->fact;
}

static const RsListPanelType FACTS = {
    .name = "facts",
    .title = N_("Facts"),
    .prompt = N_("Filter facts"),
    .why_empty = N_("There are no facts at this step."),
    .type = RS_LIST_FACTS,
    .rows = {{{9}, {0, .code = true}, {12, .optional = true}, {22}, {19, .align_end = true}},
             N_COLUMNS,
             fill,
             activate,
             .selects = true},
    .current = current,
};

GtkWidget *rs_facts_panel_new(RsState *state)
{
    return GTK_WIDGET(rs_list_panel_new(state, &FACTS));
}
