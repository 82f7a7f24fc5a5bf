/* A rule's conditions with the matches that survive each, and beside them what was found out. */
#include <glib/gi18n.h>
#include <retescope/debug/why.h>

#include "diagram/label.h"
#include "why/views.h"
#include "widgets/accessible.h"
#include "widgets/divider.h"
#include "widgets/job.h"
#include "widgets/links.h"
#include "widgets/markup.h"
#include "widgets/row-list.h"
#include "widgets/style.h"

enum {
    MAX_BRANCHES_TOLD = 8,
    MIN_SIDE_WIDTH = 220,
};

/* A condition, or with none, the heading of its branch. */
typedef struct {
    uint32_t branch;
    int condition;
} Line;

#define RS_TYPE_WHY_NOT_VIEW (rs_why_not_view_get_type())
G_DECLARE_FINAL_TYPE(RsWhyNotView, rs_why_not_view, RS, WHY_NOT_VIEW, RsPart)

struct _RsWhyNotView {
    RsPart part;
    RsRowList *list;
    GtkLabel *findings;
    RsJob *job;
    RsWhyNotInfo *answer;
    GArray *lines;
};

G_DEFINE_FINAL_TYPE(RsWhyNotView, rs_why_not_view, RS_TYPE_PART)

enum {
    MARK,
    CONDITION,
    SURVIVORS,
    PLACE,
    N_COLUMNS
};

static void fill_heading(RsWhyNotView *self, uint32_t branch, RsRow *row)
{
    g_autoptr(RsSourceInfo) source =
        rs_session_source(rs_part_session(self), self->answer->place.source);
    g_autofree char *file = source ? g_path_get_basename(source->name) : g_strdup("");
    g_autofree char *title = self->answer->n_branches > 1
                                 ? g_strdup_printf(_("%s, alternative %u"), file, branch + 1)
                                 : g_strdup(file);
    rs_markup_dim(row->cells[CONDITION], title);
    rs_markup_dim(row->cells[SURVIVORS], _("matches"));
    rs_markup_dim(row->cells[PLACE], _("line"));
}

static void fill(gpointer part, guint position, RsRow *row)
{
    RsWhyNotView *self = part;
    Line line = g_array_index(self->lines, Line, position);
    const RsBranchInfo *branch = &self->answer->branches[line.branch];
    if (line.condition < 0) {
        fill_heading(self, line.branch, row);
        return;
    }
    const RsSurvivalInfo *condition = &branch->conditions[line.condition];
    bool fails = line.condition == branch->first_failing;
    bool unreached = branch->first_failing >= 0 && line.condition > branch->first_failing;
    g_autofree char *number = g_strdup_printf("%d ", line.condition + 1);
    g_autofree char *indent = g_strnfill((gsize)2 * condition->depth, ' ');
    RsCountText count = rs_count_text(condition->survivors);
    rs_markup_dim(row->cells[MARK], number);
    if (condition->depth == 0 && !unreached)
        rs_markup_color(row->cells[MARK], fails ? rs_colors()->failure : rs_colors()->success,
                        fails ? "✗" : "✓");
    g_string_append(row->cells[CONDITION], indent);
    rs_markup_text(row->cells[CONDITION], condition->text);
    if (fails)
        rs_markup_color(row->cells[SURVIVORS], rs_colors()->failure, count.text);
    else
        rs_markup_text(row->cells[SURVIVORS], count.text);
    rs_markup_dim(row->cells[PLACE], rs_count_text(condition->place.line).text);
    row->style = fails ? "chosen" : unreached ? "faded" : NULL;
}

static void reveal(gpointer part, guint position)
{
    RsWhyNotView *self = part;
    Line line = g_array_index(self->lines, Line, position);
    const RsBranchInfo *branch = &self->answer->branches[line.branch];
    if (branch->n_conditions == 0)
        return;
    const RsSurvivalInfo *condition = &branch->conditions[MAX(line.condition, 0)];
    RsPlace place = condition->place;
    RsState *state = self->part.state;
    rs_state_select_node(state, condition->node);
    rs_state_reveal(state, &place);
}

static const RsRowType ROWS = {
    {{4, .align_end = true}, {0, .code = true}, {7, .align_end = true}, {5, .align_end = true}},
    N_COLUMNS,
    fill,
    reveal};

/* Appends `text` up to the first `word` in it that is a whole word, and gives what follows that.
 * With none, it appends nothing and gives NULL. */
static const char *append_before(GString *markup, const char *text, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = strstr(text, word); at && length > 0; at = strstr(at + 1, word)) {
        if ((at == text || at[-1] == ' ') && strchr(" .,", at[length])) {
            g_autofree char *before = g_strndup(text, (size_t)(at - text));
            rs_markup_text(markup, before);
            return at + length;
        }
    }
    return NULL;
}

/* The fact leads to its derivation, and the two values that clash stand out. */
static void append_sentence(RsWhyNotView *self, GString *markup, const RsFindingInfo *finding)
{
    g_autoptr(RsFactInfo) fact =
        rs_session_fact(rs_part_session(self), finding->fact, finding->fact);
    g_autofree char *named = fact ? g_strconcat(fact->name, " ", fact->text, NULL) : g_strdup("");
    const char *text = finding->text;
    const char *rest = append_before(markup, text, named);
    if (rest) {
        rs_markup_link(markup, "why", finding->fact, named);
        text = rest;
    }
    const char *const values[] = {finding->found, finding->wanted};
    for (gsize i = 0; i < G_N_ELEMENTS(values) && (rest = append_before(markup, text, values[i]));
         i++) {
        g_string_append(markup, "<b>");
        rs_markup_color(markup, i == 0 ? rs_colors()->failure : rs_colors()->success, values[i]);
        g_string_append(markup, "</b>");
        text = rest;
    }
    rs_markup_text(markup, text);
}

static void append_finding(RsWhyNotView *self, GString *markup, const RsFindingInfo *finding)
{
    bool first = markup->len == 0;
    g_string_append(markup, first ? "<b>" : "\n• ");
    append_sentence(self, markup, finding);
    g_string_append(markup, first ? "</b>" : "");
    if (finding->step) {
        g_string_append(markup, "  ");
        rs_markup_step(markup, finding->step);
    }
    if (finding->rule) {
        g_string_append(markup, "  ");
        rs_markup_link(markup, "why-not", finding->rule, _("that rule"));
    }
}

static bool comes_first(const RsWhyNotInfo *answer, uint32_t finding)
{
    return finding == 0 || answer->findings[finding].type == RS_FINDING_FURTHER;
}

/* The short answer, then what is wrong now, then the rule's past. */
static void show_findings(RsWhyNotView *self)
{
    const RsWhyNotInfo *answer = self->answer;
    g_autoptr(GString) markup = g_string_new("");
    for (uint32_t i = 0; i < answer->n_findings; i++) {
        if (comes_first(answer, i))
            append_finding(self, markup, &answer->findings[i]);
    }
    for (uint32_t b = 0; b < MIN(answer->n_branches, MAX_BRANCHES_TOLD); b++) {
        const RsBranchInfo *branch = &answer->branches[b];
        if (answer->n_branches > 1 && branch->n_findings > 0) {
            g_autofree char *title = g_strdup_printf(_("Alternative %u"), b + 1);
            g_string_append_c(markup, '\n');
            rs_markup_dim(markup, title);
        }
        for (uint32_t i = 0; i < branch->n_findings; i++)
            append_finding(self, markup, &branch->findings[i]);
    }
    for (uint32_t i = 0; i < answer->n_findings; i++) {
        if (!comes_first(answer, i))
            append_finding(self, markup, &answer->findings[i]);
    }
    rs_label_set_wrapped(self->findings, markup->str);
}

static void take_answer(gpointer part, gpointer result)
{
    RsWhyNotView *self = part;
    if (!result)
        return;
    bool another_rule = !self->answer || self->answer->rule != ((RsWhyNotInfo *)result)->rule;
    rs_info_unref(self->answer);
    self->answer = result;
    g_array_set_size(self->lines, 0);
    guint failing = RS_NO_ROW;
    for (uint32_t b = 0; b < self->answer->n_branches; b++) {
        const RsBranchInfo *branch = &self->answer->branches[b];
        for (int i = -1; i < (int)branch->n_conditions; i++) {
            if (i >= 0 && i == branch->first_failing)
                failing = MIN(failing, self->lines->len);
            g_array_append_val(self->lines, ((Line){b, i}));
        }
    }
    rs_row_list_update(self->list, self->lines->len, _("No conditions to show."));
    if (another_rule)
        rs_row_list_scroll_to(self->list, failing);
    show_findings(self);
}

/* The query's node is the rule. */
static gpointer ask(RsSession *session, const RsListQuery *query, const int *cancelled)
{
    return rs_session_why_not(session, query->node, query->step);
}

static const RsJobType JOB = {ask, take_answer, rs_info_unref};

void rs_why_not_view_show(GtkWidget *view, RsRuleId rule)
{
    RsWhyNotView *self = RS_WHY_NOT_VIEW(view);
    RsListQuery query = {.step = rs_part_step(self), .node = rule};
    rs_job_ask(self->job, &query, query.step < RS_WHY_QUICK_STEPS);
}

static void finalize(GObject *object)
{
    RsWhyNotView *self = RS_WHY_NOT_VIEW(object);
    rs_info_unref(self->answer);
    g_array_unref(self->lines);
    G_OBJECT_CLASS(rs_why_not_view_parent_class)->finalize(object);
}

static void rs_why_not_view_class_init(RsWhyNotViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void rs_why_not_view_init(RsWhyNotView *self)
{
    self->lines = g_array_new(FALSE, FALSE, sizeof(Line));
    self->list = rs_row_list_new(self, &ROWS, _("Conditions"));
    gtk_widget_set_name(GTK_WIDGET(self->list), "why-not-conditions");

    g_autoptr(PangoAttrList) style = pango_attr_list_new();
    pango_attr_list_insert(style, pango_attr_line_height_new(1.15));
    pango_attr_list_insert(style, pango_attr_scale_new(0.9));
    pango_attr_list_insert(style, pango_attr_insert_hyphens_new(FALSE));
    self->findings = g_object_new(GTK_TYPE_LABEL, "name", "why-not-findings", "xalign", 0.0,
                                  "yalign", 0.0, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                  "attributes", style, "margin-start", 12, "margin-end", 12,
                                  "margin-top", 4, "margin-bottom", 4, NULL);
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->findings,
                                       "hscrollbar-policy", GTK_POLICY_NEVER, NULL);
    rs_widget_set_accessible_name(scroller, _("Findings"));
    /* In its first frame, the divider goes by these. */
    gtk_widget_set_size_request(GTK_WIDGET(self->list), MIN_SIDE_WIDTH, -1);
    gtk_widget_set_size_request(scroller, MIN_SIDE_WIDTH, -1);
    GtkPaned *paned =
        g_object_new(GTK_TYPE_PANED, "start-child", self->list, "end-child", scroller,
                     "shrink-start-child", FALSE, "shrink-end-child", FALSE, "vexpand", TRUE, NULL);
    rs_paned_remember(paned, "why", 0.5);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(paned));
}

GtkWidget *rs_why_not_view_new(RsState *state)
{
    RsWhyNotView *self = rs_part_new(RS_TYPE_WHY_NOT_VIEW, state, "why-not");
    self->job = rs_job_new(self, &JOB);
    rs_links_attach(self->findings, state);
    return GTK_WIDGET(self);
}
