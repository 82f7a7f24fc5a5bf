/* Backward chaining: the goals of the query under way, as a tree. */
#include <glib/gi18n.h>

#include "panels/panels.h"
#include "widgets/markup.h"
#include "widgets/row-list.h"
#include "widgets/style.h"

/* Deeper goals are indented no further, and show their depth as a number. */
#define MAX_INDENT 12
/* A finished query stays on show for this many steps. */
#define AFTERGLOW_STEPS 50

#define RS_TYPE_GOALS_PANEL (rs_goals_panel_get_type())
G_DECLARE_FINAL_TYPE(RsGoalsPanel, rs_goals_panel, RS, GOALS_PANEL, RsPart)

struct _RsGoalsPanel {
    RsPart part;
    RsRowList *list;
    RsGoalTreeInfo *tree;
    bool finished; /* the tree is of a query that ended before the cursor */
};

G_DEFINE_FINAL_TYPE(RsGoalsPanel, rs_goals_panel, RS_TYPE_PART)

enum {
    GOAL,
    VIA,
    STATE,
    CHOICE,
    N_COLUMNS
};

static void describe_state(GString *markup, const RsGoalInfo *goal)
{
    g_autofree char *answers = g_strdup_printf(
        ngettext("done, %u answer", "done, %u answers", goal->n_answers), goal->n_answers);
    if (goal->state == RS_GOAL_STATE_TRYING)
        rs_markup_text(markup, _("trying"));
    else if (goal->state == RS_GOAL_STATE_ANSWERED)
        rs_markup_color(markup, rs_colors()->success, _("✓ answered"));
    else if (goal->state == RS_GOAL_STATE_EXHAUSTED)
        rs_markup_dim(markup, answers);
    else
        rs_markup_color(markup, rs_colors()->failure, _("✗ failed"));
}

static void fill(gpointer part, guint position, RsRow *row)
{
    const RsGoalInfo *goal = &RS_GOALS_PANEL(part)->tree->goals[position];
    g_autoptr(GString) indent = g_string_new("");
    for (uint32_t level = 1; level <= MIN(goal->depth, MAX_INDENT); level++)
        g_string_append(indent, level == MIN(goal->depth, MAX_INDENT) ? "└ " : "  ");
    if (goal->depth > MAX_INDENT)
        g_string_append_printf(indent, "%u ", goal->depth);
    rs_markup_dim(row->cells[GOAL], indent->str);
    rs_markup_text(row->cells[GOAL], goal->text);
    if (goal->state == RS_GOAL_STATE_ANSWERED && *goal->answer &&
        !g_str_equal(goal->answer, goal->text)) {
        rs_markup_dim(row->cells[GOAL], " → ");
        rs_markup_color(row->cells[GOAL], rs_colors()->success, goal->answer);
    }
    if (goal->rule != 0)
        rs_markup_link(row->cells[VIA], "rule", goal->rule, goal->via);
    else
        rs_markup_dim(row->cells[VIA], goal->via);
    describe_state(row->cells[STATE], goal);
    if (goal->choice_point)
        rs_markup_text(row->cells[CHOICE], _("◆ choice point"));
    if (goal->current && !RS_GOALS_PANEL(part)->finished)
        row->style = "current";
    else if (goal->state == RS_GOAL_STATE_FAILED || goal->state == RS_GOAL_STATE_EXHAUSTED)
        row->style = "faded";
}

static void activate(gpointer part, guint position)
{
    RsGoalsPanel *self = part;
    rs_state_go_to_step(self->part.state, self->tree->goals[position].id);
}

static const RsRowType ROWS = {{{0, .code = true}, {20}, {14}, {13}}, N_COLUMNS, fill, activate};

static void refresh(gpointer part, RsChange changes)
{
    RsGoalsPanel *self = part;
    RsSession *session = rs_part_session(self);
    rs_info_unref(self->tree);
    self->tree = session ? rs_session_goals(session, rs_part_step(self)) : NULL;
    RsStep ended = self->tree ? self->tree->last_ended : 0;
    self->finished = ended != 0 && rs_part_step(self) - ended <= AFTERGLOW_STEPS;
    if (self->finished) {
        rs_info_unref(self->tree);
        self->tree = rs_session_goals(session, ended);
    }
    guint n = self->tree ? self->tree->n_goals : 0;
    rs_row_list_update(self->list, n,
                       _("No query is under way. While “ask” searches, its goals are shown here."));
    for (guint i = 0; i < n; i++)
        if (self->tree->goals[i].current)
            rs_row_list_scroll_to(self->list, i);
}

static void finalize(GObject *object)
{
    rs_info_unref(RS_GOALS_PANEL(object)->tree);
    G_OBJECT_CLASS(rs_goals_panel_parent_class)->finalize(object);
}

static void rs_goals_panel_class_init(RsGoalsPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void rs_goals_panel_init(RsGoalsPanel *self)
{
    self->list = rs_row_list_new(self, &ROWS, _("Goals"));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->list));
}

GtkWidget *rs_goals_panel_new(RsState *state)
{
    GtkWidget *self = rs_part_new(RS_TYPE_GOALS_PANEL, state, "goals");
    rs_state_watch(state, self, RS_CHANGE_CURSOR, refresh);
    return self;
}
