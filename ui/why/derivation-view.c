/* A derivation as a tree. Only the entries on show are asked for, so its size does not matter. */
#include <glib/gi18n.h>
#include <retescope/debug/why.h>

#include "why/views.h"
#include "widgets/markup.h"
#include "widgets/row-list.h"
#include "widgets/style.h"

enum {
    OPEN_DEPTH = 2, /* entries this deep begin closed */
    MAX_INDENT = 12 /* deeper ones are indented no further */
};

typedef struct {
    RsWhyInfo *why;
    guint depth;
    bool is_removal; /* it stands for what removed the fact, and its supports are that firing's */
    bool open;
} Entry;

#define RS_TYPE_DERIVATION_VIEW (rs_derivation_view_get_type())
G_DECLARE_FINAL_TYPE(RsDerivationView, rs_derivation_view, RS, DERIVATION_VIEW, RsPart)

struct _RsDerivationView {
    RsPart part;
    RsRowList *list;
    GArray *entries; /* those on show, in order */
};

G_DEFINE_FINAL_TYPE(RsDerivationView, rs_derivation_view, RS_TYPE_PART)

enum {
    SUBJECT,
    REASON,
    FATE,
    STEP,
    N_COLUMNS
};

static Entry *entry_at(RsDerivationView *self, guint position)
{
    return &g_array_index(self->entries, Entry, position);
}

static void clear_entry(gpointer entry)
{
    rs_info_unref(((Entry *)entry)->why);
}

static RsStep step_of(const Entry *entry)
{
    return entry->is_removal ? entry->why->removed : entry->why->step;
}

static bool can_open(const Entry *entry)
{
    return entry->is_removal ? entry->why->remover != 0 : entry->why->n_supports > 0;
}

/* Returns the position after the entries that it adds. */
static guint open_entry(RsDerivationView *self, guint position, guint open_depth)
{
    Entry parent = *entry_at(self, position);
    guint n = parent.is_removal ? can_open(&parent) : parent.why->n_supports;
    entry_at(self, position++)->open = true;
    for (guint i = 0; i < n; i++) {
        RsStep subject = parent.is_removal ? parent.why->remover : parent.why->supports[i];
        Entry child = {rs_session_why(rs_part_session(self), subject, parent.why->supports_step),
                       parent.depth + 1};
        g_array_insert_val(self->entries, position, child);
        position = child.depth < open_depth ? open_entry(self, position, open_depth) : position + 1;
    }
    return position;
}

static void update(RsDerivationView *self)
{
    rs_row_list_update(self->list, self->entries->len, "");
}

static void toggle(gpointer part, guint position)
{
    RsDerivationView *self = part;
    Entry *entry = entry_at(self, position);
    if (!can_open(entry)) {
        rs_state_go_to_step(self->part.state, step_of(entry));
    } else if (entry->open) {
        guint end = position + 1;
        while (end < self->entries->len && entry_at(self, end)->depth > entry->depth)
            end++;
        entry->open = false;
        g_array_remove_range(self->entries, position + 1, end - position - 1);
    } else {
        open_entry(self, position, 0);
    }
    update(self);
}

static void describe_subject(GString *markup, const Entry *entry)
{
    const RsWhyInfo *why = entry->why;
    g_autofree char *indent = g_strnfill((gsize)2 * MIN(entry->depth, MAX_INDENT), ' ');
    g_string_append(markup, indent);
    rs_markup_dim(markup, !can_open(entry) ? "· " : entry->open ? "▾ " : "▸ ");
    if (why->is_fact) {
        rs_markup_dim(markup, why->name);
        g_string_append_c(markup, ' ');
    }
    g_string_append(markup, entry->is_removal ? "<s>" : "");
    rs_markup_text(markup, why->text);
    g_string_append(markup, entry->is_removal ? "</s>" : "");
    if (why->belief == RS_BELIEF_FALSE)
        rs_markup_color(markup, rs_colors()->failure, _(" is false"));
    else if (why->belief == RS_BELIEF_UNKNOWN)
        rs_markup_dim(markup, _(" is unknown"));
}

/* A support is shown as it was when it was used. Asking about it in turn tells what removed it. */
static void describe_fate(RsDerivationView *self, GString *markup, const Entry *entry)
{
    g_autoptr(RsWhyInfo) now =
        entry->depth > 0 ? rs_session_why(rs_part_session(self), entry->why->id, rs_part_step(self))
                         : NULL;
    if (now && now->removed)
        rs_markup_link(markup, "why", now->id, _("now gone"));
}

static void fill(gpointer part, guint position, RsRow *row)
{
    const Entry *entry = entry_at(part, position);
    const RsWhyInfo *why = entry->why;
    describe_subject(row->cells[SUBJECT], entry);
    if (entry->is_removal) {
        rs_markup_color(row->cells[REASON], rs_colors()->failure, why->removal);
    } else {
        g_autoptr(GString) bindings = g_string_new("");
        for (uint32_t i = 0; i < why->n_bindings; i++)
            g_string_append_printf(bindings, "%s%s = %s", i > 0 ? ", " : "   ",
                                   why->bindings[i].variable, why->bindings[i].value);
        rs_markup_text(row->cells[REASON], why->reason);
        rs_markup_dim(row->cells[REASON], bindings->str);
    }
    describe_fate(part, row->cells[FATE], entry);
    rs_markup_step(row->cells[STEP], step_of(entry));
    row->style = step_of(entry) == rs_part_step(part) ? "current" : NULL;
}

static const RsRowType ROWS = {
    {{0, .code = true}, {0}, {8, .align_end = true}, {13, .align_end = true}},
    N_COLUMNS,
    fill,
    toggle};

/* Following one of the tree's own links must not change the tree under the pointer. */
static bool still_answers(RsDerivationView *self, const RsWhyInfo *why)
{
    const RsWhyInfo *shown = self->entries->len > 0 ? entry_at(self, 0)->why : NULL;
    if (!shown || !why || shown->id != why->id)
        return false;
    if (shown->step == why->step && shown->removed == why->removed)
        return true;
    for (guint i = 1; i < self->entries->len; i++) {
        if (step_of(entry_at(self, i)) == rs_part_step(self))
            return true;
    }
    return false;
}

void rs_derivation_view_show(GtkWidget *view, RsStep subject)
{
    RsDerivationView *self = RS_DERIVATION_VIEW(view);
    g_autoptr(RsWhyInfo) why =
        subject ? rs_session_why(rs_part_session(self), subject, rs_part_step(self)) : NULL;
    if (!still_answers(self, why)) {
        g_array_set_size(self->entries, 0);
        for (int is_removal = why && why->removed; why && is_removal >= 0; is_removal--) {
            Entry root = {rs_info_ref(why), .is_removal = is_removal};
            g_array_append_val(self->entries, root);
            open_entry(self, self->entries->len - 1, is_removal ? 0 : OPEN_DEPTH);
        }
    }
    update(self);
}

static void finalize(GObject *object)
{
    g_array_unref(RS_DERIVATION_VIEW(object)->entries);
    G_OBJECT_CLASS(rs_derivation_view_parent_class)->finalize(object);
}

static void rs_derivation_view_class_init(RsDerivationViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void rs_derivation_view_init(RsDerivationView *self)
{
    self->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_array_set_clear_func(self->entries, clear_entry);
    self->list = rs_row_list_new(self, &ROWS, _("Derivation"));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->list));
}

GtkWidget *rs_derivation_view_new(RsState *state)
{
    return rs_part_new(RS_TYPE_DERIVATION_VIEW, state, "derivation");
}
