#include <glib/gi18n.h>

#include "diagram/label.h"
#include "panels/list-panel.h"
#include "panels/panels.h"
#include "widgets/markup.h"

enum {
    ORDER,
    RULE,
    TOKEN,
    PRIORITY,
    LINKS,
    N_COLUMNS
};

static void fill(gpointer part, guint position, RsRow *row)
{
    RsState *state = ((RsPart *)part)->state;
    RsStep id = rs_list_panel_get_id(part, position);
    g_autoptr(RsActivationInfo) activation = rs_session_activation(rs_part_session(part), id);
    g_autoptr(RsTokenInfo) token = rs_session_token(rs_part_session(part), id, rs_part_step(part));
    if (!activation)
        return;
    rs_markup_dim(row->cells[ORDER], position == 0 ? _("next") : rs_count_text(position + 1).text);
    g_autofree char *name = rs_label_rule(activation->module, activation->rule_name);
    rs_markup_link(row->cells[RULE], "rule", activation->rule, name);
    rs_markup_text(row->cells[TOKEN], token ? token->text : activation->text);
    g_autofree char *priority = *activation->priority
                                    ? g_strdup_printf(_("priority %s"), activation->priority)
                                    : g_strdup(_("at once"));
    rs_markup_dim(row->cells[PRIORITY], priority);
    rs_markup_step(row->cells[LINKS], id);

    if (id == rs_state_get_selection(state)->token)
        row->style = "chosen";
    else if (id == rs_state_get_event(state)->token)
        row->style = "current";
}

static void activate(gpointer part, guint position)
{
    rs_state_select_token(((RsPart *)part)->state, rs_list_panel_get_id(part, position));
}

/* What fires next is at the top, so the view stays there. */
static RsStep follow_nothing(RsState *state)
{
    return 0;
}

static const RsListPanelType AGENDA = {
    .name = "agenda",
    .title = N_("Agenda"),
    .prompt = N_("Filter agenda"),
    .why_empty = N_("No rule is waiting to fire at this step."),
    .type = RS_LIST_AGENDA,
    .rows = {{{7}, {26}, {0, .code = true}, {13}, {13, .align_end = true}},
             N_COLUMNS,
             fill,
             activate},
    .current = follow_nothing,
};

GtkWidget *rs_agenda_panel_new(RsState *state)
{
    return GTK_WIDGET(rs_list_panel_new(state, &AGENDA));
}
