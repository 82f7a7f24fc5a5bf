#include "workbench/machinery.h"

#include "widgets/markup.h"
#include "widgets/style.h"

#include <glib/gi18n.h>

static void add_text(GString *markup, const char *text, bool lit)
{
    if (lit) {
        g_string_append(markup, "<b>");
        rs_markup_color(markup, rs_colors()->current, text);
        g_string_append(markup, "</b>");
    } else {
        rs_markup_text(markup, text);
    }
}

static void end_line(GString *markup, const char *aside)
{
    if (aside) {
        g_string_append(markup, "  <span font_family='sans' size='smaller'>");
        rs_markup_dim(markup, aside);
        g_string_append(markup, "</span>");
    }
    g_string_append_c(markup, '\n');
}

static void add_pairs(GString *markup, const RsPairInfo *pairs, uint32_t n, int lit)
{
    for (uint32_t i = 0; i < n; i++) {
        g_autofree char *text = g_strdup_printf("%s = %s", pairs[i].left, pairs[i].right);
        add_text(markup, text, (int)i == lit);
        end_line(markup, pairs[i].is_rest ? _("the rest") : NULL);
    }
}

static void write_work(GString *markup, const RsMoveInfo *move)
{
    add_pairs(markup, move->work, move->n_work, -1);
}

static void write_visited(GString *markup, const RsMoveInfo *move)
{
    add_pairs(markup, move->visited, move->n_visited, move->visited_hit);
}

static void write_constraints(GString *markup, const RsMoveInfo *move)
{
    for (uint32_t i = 0; i < move->n_constraints; i++) {
        rs_markup_text(markup, move->constraints[i]);
        end_line(markup, NULL);
    }
}

static void write_cells(GString *markup, const RsMoveInfo *move)
{
    for (uint32_t i = 0; i < move->view.n_chains; i++) {
        const RsChainInfo *cell = &move->view.chains[i];
        g_autofree char *unbound = g_strdup_printf(_("%s, unbound"), cell->side);
        add_text(markup, cell->chain, cell->changed);
        end_line(markup, cell->bound ? cell->side : unbound);
    }
}

static void write_trail(GString *markup, const RsMoveInfo *move)
{
    for (uint32_t i = 0; i < move->view.n_trail; i++) {
        const RsTrailEntryInfo *entry = &move->view.trail[i];
        g_autofree char *text = entry->is_mark
                                    ? g_strdup(_("── mark ──"))
                                    : g_strdup_printf("%s ← %s", entry->variable, entry->value);
        g_string_append(markup, entry->undone ? "<s>" : "<span>");
        add_text(markup, text, entry->changed);
        g_string_append(markup, entry->undone ? "</s>" : "</span>");
        end_line(markup, entry->undone ? _("undone") : NULL);
    }
}

static void write_copies(GString *markup, const RsMoveInfo *move)
{
    for (uint32_t i = 0; i < move->n_copies; i++) {
        g_autofree char *text =
            g_strdup_printf("%s = %s", move->copies[i].variable, move->copies[i].value);
        add_text(markup, text, g_str_equal(move->kind, "copy"));
        end_line(markup, NULL);
    }
}

/* A section with no `when_empty` is left out of a recording that never uses it. */
static const struct {
    const char *name;
    int column;
    const char *title;
    const char *when_empty;
    void (*write)(GString *markup, const RsMoveInfo *move);
} sections[] = {
    {"workbench-cells", 0, N_("Cells"), N_("The terms have no variables."), write_cells},
    {"workbench-constraints", 0, N_("Waiting Constraints"), NULL, write_constraints},
    {"workbench-work", 0, N_("Work Stack"), N_("No pair is waiting."), write_work},
    {"workbench-visited", 0, N_("Visited Pairs"), NULL, write_visited},
    {"workbench-trail", 1, N_("Trail"), N_("Nothing has been bound."), write_trail},
    {"workbench-copies", 1, N_("Copied Out"), N_("Nothing has been copied."), write_copies},
};

struct _RsMachinery {
    GtkBox parent_instance;
    GtkLabel *labels[G_N_ELEMENTS(sections)];
};

G_DEFINE_FINAL_TYPE(RsMachinery, rs_machinery, GTK_TYPE_BOX)

static bool is_ever_used(const RsRecordingInfo *recording, size_t section)
{
    g_autoptr(GString) markup = g_string_new(NULL);
    for (uint32_t i = 0; i < recording->n_moves && markup->len == 0; i++)
        sections[section].write(markup, &recording->moves[i]);
    return markup->len > 0;
}

void rs_machinery_show(RsMachinery *self, const RsRecordingInfo *recording, uint32_t move)
{
    for (size_t i = 0; i < G_N_ELEMENTS(sections); i++) {
        g_autoptr(GString) markup = g_string_new(NULL);
        sections[i].write(markup, &recording->moves[move]);
        rs_widget_set_class(self->labels[i], "monospace", markup->len > 0);
        if (markup->len > 0)
            g_string_truncate(markup, markup->len - 1);
        else
            rs_markup_dim(markup, sections[i].when_empty ? _(sections[i].when_empty) : _("None."));
        gtk_label_set_markup(self->labels[i], markup->str);
        gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->labels[i])),
                               sections[i].when_empty || is_ever_used(recording, i));
    }
}

static void rs_machinery_class_init(RsMachineryClass *klass)
{
}

static void rs_machinery_init(RsMachinery *self)
{
    GtkWidget *columns[2];
    g_object_set(self, "homogeneous", TRUE, "spacing", 16, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
        columns[i] = gtk_box_new(GTK_ORIENTATION_VERTICAL, 16);
        gtk_box_append(GTK_BOX(self), columns[i]);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(sections); i++) {
        GtkWidget *section = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
        GtkWidget *title =
            g_object_new(GTK_TYPE_LABEL, "label", _(sections[i].title), "xalign", 0.0, NULL);
        self->labels[i] = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                       PANGO_WRAP_WORD_CHAR, NULL);
        gtk_widget_add_css_class(title, "heading");
        gtk_widget_set_name(section, sections[i].name);
        gtk_box_append(GTK_BOX(section), title);
        gtk_box_append(GTK_BOX(section), GTK_WIDGET(self->labels[i]));
        gtk_box_append(GTK_BOX(columns[sections[i].column]), section);
    }
}
