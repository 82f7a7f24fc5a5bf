/* Every rule, the nearest to firing first: where to start when a program just stops. */
#include <glib/gi18n.h>
#include <retescope/debug/why.h>

#include "why/views.h"
#include "widgets/job.h"
#include "widgets/markup.h"
#include "widgets/row-list.h"
#include "widgets/style.h"

#define RS_TYPE_OVERVIEW (rs_overview_get_type())
G_DECLARE_FINAL_TYPE(RsOverview, rs_overview, RS, OVERVIEW, RsPart)

struct _RsOverview {
    RsPart part;
    RsRowList *list;
    RsJob *job;
    RsOverviewInfo *answer;
};

G_DEFINE_FINAL_TYPE(RsOverview, rs_overview, RS_TYPE_PART)

enum {
    RULE,
    PASSED,
    STANDING,
    N_COLUMNS
};

static void fill(gpointer part, guint position, RsRow *row)
{
    RsOverview *self = part;
    const RsProgressInfo *progress = &self->answer->rules[position];
    const RsRuleInfo *rule = rs_state_find_rule(self->part.state, progress->rule);
    g_autofree char *passed =
        g_strdup_printf(_("%u of %u"), progress->n_passed, progress->n_conditions);
    rs_markup_link(row->cells[RULE], "why-not", progress->rule, rule ? rule->name : "");
    rs_markup_text(row->cells[PASSED], progress->n_conditions > 0 ? passed : "");
    if (progress->active) {
        rs_markup_color(row->cells[STANDING], rs_colors()->success,
                        _("matches, and is on the agenda"));
    } else if (*progress->failing) {
        rs_markup_color(row->cells[STANDING], rs_colors()->failure, progress->hint);
        g_string_append(row->cells[STANDING], *progress->hint ? "  " : "");
        const char *rest =
            rs_markup_until_slot(row->cells[STANDING], rs_colors()->dim_text, _("stops at %s"));
        g_string_append(row->cells[STANDING], "<tt>");
        rs_markup_text(row->cells[STANDING], progress->failing);
        g_string_append(row->cells[STANDING], "</tt>");
        rs_markup_dim(row->cells[STANDING], rest);
    } else {
        rs_markup_dim(row->cells[STANDING], _("matches, with nothing new to fire on"));
    }
}

static void choose(gpointer part, guint position)
{
    RsOverview *self = part;
    rs_state_select_rule(self->part.state, self->answer->rules[position].rule);
}

static const RsRowType ROWS = {{{28}, {8, .align_end = true}, {0}}, N_COLUMNS, fill, choose};

static void take_answer(gpointer part, gpointer result)
{
    RsOverview *self = part;
    rs_info_unref(self->answer);
    self->answer = result;
    rs_row_list_update(
        self->list, self->answer ? self->answer->n_rules : 0,
        _("No forward rule is defined at this step. Select a fact to see where it came from."));
}

static gpointer ask(RsSession *session, const RsListQuery *query, const int *cancelled)
{
    return session ? rs_session_overview(session, query->step) : NULL;
}

static const RsJobType JOB = {ask, take_answer, rs_info_unref};

void rs_overview_show(GtkWidget *view)
{
    RsListQuery query = {.step = rs_part_step(view)};
    rs_job_ask(RS_OVERVIEW(view)->job, &query, query.step < RS_WHY_QUICK_STEPS);
}

static void finalize(GObject *object)
{
    rs_info_unref(RS_OVERVIEW(object)->answer);
    G_OBJECT_CLASS(rs_overview_parent_class)->finalize(object);
}

static void rs_overview_class_init(RsOverviewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void rs_overview_init(RsOverview *self)
{
    self->list = rs_row_list_new(self, &ROWS, _("Rules, the nearest to firing first"));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->list));
}

GtkWidget *rs_overview_new(RsState *state)
{
    RsOverview *self = rs_part_new(RS_TYPE_OVERVIEW, state, "overview");
    self->job = rs_job_new(self, &JOB);
    return GTK_WIDGET(self);
}
