#include <glib/gi18n.h>

#include "diagram/label.h"
#include "inspector/inspector.h"
#include "state/resources.h"
#include "widgets/controls.h"
#include "widgets/job.h"
#include "widgets/markup.h"
#include "widgets/row-list.h"
#include "widgets/style.h"

#define N_SIDES 3
/* A row has room for no more, and text that is cut off must still be shaped. It shows the last,
 * since tokens of one memory tend to begin alike. */
#define MAX_ROW_FACTS 3
#define MAX_ROW_BINDINGS 5
#define ALL_SIDES ((1U << N_SIDES) - 1)
/* Beside the sides in a query: the step's unification is under way, and has made no token yet. */
#define UNFINISHED (1U << N_SIDES)
/* Memories that have had no more tokens than this are read between two frames. */
#define QUICK_TOKENS 10000

typedef enum {
    LINE_SIDE,
    LINE_NOTE,
    LINE_BUCKET,
    LINE_TOKEN
} LineKind;

typedef struct {
    RsStep token; /* for a bucket, one that it holds */
    guint8 kind, side;
    bool open;
} Line;

/* A node's memories, flattened for a list. */
typedef struct {
    RsNodeId node;
    RsMemoryInfo *memories[N_SIDES];
    GArray *lines;
} Listing;

#define RS_TYPE_TOKENS_VIEW (rs_tokens_view_get_type())
G_DECLARE_FINAL_TYPE(RsTokensView, rs_tokens_view, RS, TOKENS_VIEW, RsPart)

struct _RsTokensView {
    RsPart part;
    GtkWidget *sides;
    GtkToggleButton *search_button;
    GtkEditable *filter;
    RsRowList *list;
    RsJob *job;
    Listing *listing;
};

G_DEFINE_FINAL_TYPE(RsTokensView, rs_tokens_view, RS_TYPE_PART)

/* Making a listing, on any thread */

static void listing_free(gpointer data)
{
    Listing *listing = data;
    for (int side = 0; side < N_SIDES; side++)
        rs_info_unref(listing->memories[side]);
    g_array_unref(listing->lines);
    g_free(listing);
}

static void add_line(Listing *listing, Line line)
{
    g_array_append_val(listing->lines, line);
}

static void list_side(Listing *listing, RsMemorySide side, GArray *wanted)
{
    const RsMemoryInfo *memory = listing->memories[side];
    add_line(listing, (Line){0, LINE_SIDE, side});
    if (memory->n_tokens == 0 && *memory->note)
        add_line(listing, (Line){0, LINE_NOTE, side});
    for (const RsBucketInfo *b = memory->buckets; b < memory->buckets + memory->n_buckets; b++) {
        bool needs_title = *memory->key != '\0';
        for (uint32_t i = b->first; i < b->first + b->n_tokens; i++) {
            if (wanted && rs_row_of_step(wanted, memory->tokens[i]) == RS_NO_ROW)
                continue;
            if (needs_title)
                add_line(listing, (Line){memory->tokens[i], LINE_BUCKET, side, b->open});
            add_line(listing, (Line){memory->tokens[i], LINE_TOKEN, side});
            needs_title = false;
        }
    }
}

/* The query's `types` is a mask of sides. */
static gpointer make_listing(RsSession *session, const RsListQuery *query, const int *cancelled)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    const RsNodeInfo *node = &network->nodes[query->node];
    const RsNodeId feeders[N_SIDES] = {node->left, node->right, node->id};
    Listing *listing = g_new0(Listing, 1);
    listing->node = query->node;
    listing->lines = g_array_new(FALSE, FALSE, sizeof(Line));
    for (RsMemorySide side = 0; side < N_SIDES; side++) {
        if (!(query->types & 1U << side))
            continue;
        RsListQuery search = {RS_LIST_TOKENS, query->step, feeders[side], .filter = query->filter};
        g_autoptr(GArray) wanted =
            query->filter ? rs_session_list(session, &search, cancelled) : NULL;
        bool early = query->types & UNFINISHED;
        listing->memories[side] = rs_session_memory(session, node->id, side, query->step - early);
        if (listing->memories[side])
            list_side(listing, side, wanted);
    }
    return listing;
}

/* Rows */

static const Line *line_at(RsTokensView *self, guint position)
{
    return &g_array_index(self->listing->lines, Line, position);
}

static void fill_side(RsTokensView *self, const Line *line, RsRow *row)
{
    static const char *const TITLES[N_SIDES] = {N_("Left"), N_("Right"), N_("Out")};
    const RsMemoryInfo *memory = self->listing->memories[line->side];
    const RsNodeInfo *node = rs_state_find_node(self->part.state, self->listing->node);
    const RsNodeInfo *feeder = rs_state_find_node(
        self->part.state, line->side == RS_MEMORY_LEFT ? node->left : node->right);
    g_autofree char *count =
        g_strdup_printf(ngettext("  %s token", "  %s tokens", memory->n_tokens),
                        rs_count_text(memory->n_tokens).text);
    g_string_append(row->cells[0], "<b>");
    rs_markup_text(row->cells[0], _(TITLES[line->side]));
    g_string_append(row->cells[0], "</b>");
    rs_markup_dim(row->cells[0], count);
    if (line->side != RS_MEMORY_OUT && feeder)
        rs_markup_phrase(row->cells[0], rs_colors()->dim_text, _(" from %s"),
                         (RsMarkupLink){"node", feeder->id, feeder->name});
    g_autofree char *key = g_strdup_printf(_(", hashed on %s"), memory->key);
    rs_markup_dim(row->cells[0], *memory->key ? key : "");
    row->style = "heading";
}

static void fill_note(RsTokensView *self, const Line *line, RsRow *row)
{
    rs_markup_dim(row->cells[0], self->listing->memories[line->side]->note);
    row->style = "subheading";
}

static void fill_bucket(RsTokensView *self, const Line *line, RsRow *row)
{
    g_autofree char *title = rs_session_bucket_title(rs_part_session(self), self->listing->node,
                                                     line->side, line->token);
    RsColor color = line->open ? rs_colors()->full : rs_colors()->semi;
    rs_markup_color(row->cells[0], color, line->open ? "◇ " : "◆ ");
    rs_markup_color(row->cells[0], color, title ? title : "");
    row->style = "subheading";
}

/* What stops, or at an exists node supports, a left token. */
static void append_blocker(RsTokensView *self, GString *markup, RsStep left_token)
{
    RsSession *session = rs_part_session(self);
    const RsNodeInfo *node = rs_state_find_node(self->part.state, self->listing->node);
    if (node->type != RS_NODE_TYPE_NOT && node->type != RS_NODE_TYPE_EXISTS)
        return;
    RsStep id = rs_session_blocker(session, node->id, left_token, rs_part_step(self));
    g_autoptr(RsTokenInfo) blocker = rs_session_token(session, id, rs_part_step(self));
    if (!blocker)
        return;
    const RsFactLink *fact = blocker->n_facts > 0 ? &blocker->facts[blocker->n_facts - 1] : NULL;
    RsMarkupLink link = fact ? (RsMarkupLink){"fact", fact->id, fact->name}
                             : (RsMarkupLink){"token", id, _("a token")};
    if (node->type == RS_NODE_TYPE_NOT)
        rs_markup_phrase(markup, rs_colors()->failure, _("blocked by %s"), link);
    else
        rs_markup_phrase(markup, rs_colors()->success, _("supported by %s"), link);
    g_string_append(markup, "  ");
}

static bool is_current(RsTokensView *self, const Line *line)
{
    const RsEventInfo *event = rs_state_get_event(self->part.state);
    const RsStep by_side[N_SIDES] = {event->left, event->right, event->token};
    if (line->kind != LINE_TOKEN)
        return false;
    return line->token == (event->node == self->listing->node ? by_side[line->side] : event->token);
}

static void fill_token(RsTokensView *self, const Line *line, RsRow *row)
{
    g_autoptr(RsTokenInfo) token = rs_session_token_at(
        rs_part_session(self), line->token, self->listing->node, line->side, rs_part_step(self));
    if (!token)
        return;
    GString *cell = g_string_append(row->cells[0], "    ");
    if (token->asleep)
        rs_markup_dim(cell, _("asleep  "));
    if (line->side == RS_MEMORY_LEFT)
        append_blocker(self, cell, line->token);
    if (token->n_facts > MAX_ROW_FACTS)
        rs_markup_dim(cell, "… ");
    for (uint32_t i = token->n_facts - MIN(token->n_facts, MAX_ROW_FACTS); i < token->n_facts;
         i++) {
        rs_markup_link(cell, "fact", token->facts[i].id, token->facts[i].name);
        g_string_append_c(cell, ' ');
    }
    if (token->n_bindings > MAX_ROW_BINDINGS)
        rs_markup_dim(cell, " …");
    for (uint32_t i = token->n_bindings - MIN(token->n_bindings, MAX_ROW_BINDINGS);
         i < token->n_bindings; i++) {
        g_string_append(cell, "  ");
        rs_markup_binding(cell, &token->bindings[i], "=");
    }
    if (token->n_facts + token->n_bindings == 0)
        rs_markup_dim(cell, _("the empty token"));

    if (line->token == rs_state_get_selection(self->part.state)->token)
        row->style = "chosen";
    else if (is_current(self, line))
        row->style = "current";
    else if (token->asleep)
        row->style = "faded";
}

static void fill(gpointer part, guint position, RsRow *row)
{
    static void (*const FILLERS[])(RsTokensView *, const Line *, RsRow *) = {
        [LINE_SIDE] = fill_side,
        [LINE_NOTE] = fill_note,
        [LINE_BUCKET] = fill_bucket,
        [LINE_TOKEN] = fill_token,
    };
    const Line *line = line_at(part, position);
    FILLERS[line->kind](part, line, row);
}

static void activate(gpointer part, guint position)
{
    RsState *state = ((RsPart *)part)->state;
    const Line *line = line_at(part, position);
    bool select = line->kind == LINE_TOKEN && line->token != rs_state_get_selection(state)->token;
    rs_state_select_token(state, select ? line->token : 0);
}

static const RsRowType ROWS = {{{0}}, 1, fill, activate};

/* The view */

static void take_listing(gpointer part, gpointer listing)
{
    RsTokensView *self = part;
    g_clear_pointer(&self->listing, listing_free);
    self->listing = listing;
    guint n = listing ? self->listing->lines->len : 0;
    rs_row_list_update(self->list, n,
                       rs_part_node(self)
                           ? _("This node keeps no tokens: it only passes facts on.")
                           : _("Step into the network, or click a node, to see its memories."));
    if (rs_state_get_selection(self->part.state)->token != 0)
        return;
    guint first = RS_NO_ROW, last = RS_NO_ROW;
    for (guint i = 0; i < n; i++) {
        if (is_current(self, line_at(self, i))) {
            first =
                MIN(first, MAX(i, 2) - 2); /* with its headings, if it is the first under them */
            last = i;
        }
    }
    rs_row_list_scroll_to_range(self->list, first, last);
}

static const RsJobType LISTING_JOB = {make_listing, take_listing, listing_free};

/* The toggles are All, then one for each side. */
static uint32_t chosen_sides(RsTokensView *self)
{
    GtkWidget *toggle = gtk_widget_get_first_child(self->sides);
    for (int side = 0; (toggle = gtk_widget_get_next_sibling(toggle)); side++)
        if (gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(toggle)))
            return 1U << side;
    return ALL_SIDES;
}

static bool is_small(RsTokensView *self, const RsNodeInfo *node, const char *filter)
{
    const RsCountersInfo *counters = rs_state_get_counters(self->part.state);
    const RsNodeId makers[N_SIDES] = {node->left, node->right, node->id};
    uint64_t made = 0;
    for (int side = 0; side < N_SIDES; side++)
        made += makers[side] < counters->n_nodes ? counters->nodes[makers[side]].made : 0;
    return made < (filter ? QUICK_TOKENS / 50 : QUICK_TOKENS);
}

static void ask(RsTokensView *self)
{
    if (!rs_part_session(self))
        return;
    const RsNodeInfo *node = rs_part_node(self);
    bool two_inputs = node && node->right != 0;
    RsListQuery query = {RS_LIST_TOKENS, rs_part_step(self), node ? node->id : 0};
    if (node && node->has_memory)
        query.types = two_inputs ? chosen_sides(self) : 1U << RS_MEMORY_OUT;
    if (query.types != 0 && rs_state_get_cursor(self->part.state).move > 0)
        query.types |= UNFINISHED;
    if (gtk_toggle_button_get_active(self->search_button))
        query.filter = rs_filter_entry_get(self->filter);
    gtk_widget_set_visible(self->sides, two_inputs);
    rs_job_ask(self->job, &query, query.types == 0 || is_small(self, node, query.filter));
}

static void search_toggled(RsTokensView *self)
{
    if (gtk_toggle_button_get_active(self->search_button))
        gtk_widget_grab_focus(GTK_WIDGET(self->filter));
    ask(self);
}

static void refresh(gpointer part, RsChange changes)
{
    if (changes & RS_CHANGE_SESSION)
        take_listing(part, NULL);
    ask(part);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&RS_TOKENS_VIEW(object)->listing, listing_free);
    G_OBJECT_CLASS(rs_tokens_view_parent_class)->finalize(object);
}

static void rs_tokens_view_class_init(RsTokensViewClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/tokens-view.ui");
    gtk_widget_class_bind_template_child(widget, RsTokensView, sides);
    gtk_widget_class_bind_template_child(widget, RsTokensView, search_button);
    gtk_widget_class_bind_template_child(widget, RsTokensView, filter);
    gtk_widget_class_bind_template_callback(widget, ask);
    gtk_widget_class_bind_template_callback(widget, search_toggled);
}

static void rs_tokens_view_init(RsTokensView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->list = rs_row_list_new(self, &ROWS, _("Tokens"));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->list));
}

GtkWidget *rs_tokens_view_new(RsState *state)
{
    RsTokensView *self = rs_part_new(RS_TYPE_TOKENS_VIEW, state, "tokens");
    self->job = rs_job_new(self, &LISTING_JOB);
    rs_state_watch(state, self, RS_CHANGE_CURSOR | RS_CHANGE_SELECTION, refresh);
    return GTK_WIDGET(self);
}
