#include "inspector/inspector.h"

#include <glib/gi18n.h>

#include "diagram/label.h"
#include "state/commands.h"
#include "state/resources.h"
#include "widgets/controls.h"
#include "widgets/links.h"
#include "widgets/markup.h"
#include "widgets/part.h"
#include "widgets/style.h"

#define MAX_RULE_LINKS 3

#define RS_TYPE_INSPECTOR (rs_inspector_get_type())
G_DECLARE_FINAL_TYPE(RsInspector, rs_inspector, RS, INSPECTOR, RsPart)

struct _RsInspector {
    RsPart part;
    GtkWidget *unification;
    GtkWidget *header, *follow_button, *semi_only, *tokens, *program;
    GtkLabel *title, *test, *rules, *semi, *full, *firings, *held;
};

G_DEFINE_FINAL_TYPE(RsInspector, rs_inspector, RS_TYPE_PART)

static void show_count(GtkLabel *chip, const char *format, uint64_t count)
{
    g_autofree char *text = g_strdup_printf(format, rs_count_text(count).text);
    gtk_label_set_text(chip, text);
}

static void show_node_counters(RsInspector *self, const RsNodeInfo *node)
{
    const RsCountersInfo *all = rs_state_get_counters(self->part.state);
    RsNodeCounts counts = node->id < all->n_nodes ? all->nodes[node->id] : (RsNodeCounts){0};
    uint64_t firings = counts.tried.semi + counts.tried.full;
    show_count(self->semi, _("semi %s"), counts.tried.semi);
    show_count(self->full, _("full %s"), counts.tried.full);
    show_count(self->firings, ngettext("%s firing", "%s firings", firings), firings);
    show_count(self->held, ngettext("%s token", "%s tokens", counts.tokens), counts.tokens);
}

static void show_totals(RsInspector *self)
{
    const RsCountersInfo *totals = rs_state_get_counters(self->part.state);
    show_count(self->semi, _("semi %s"), totals->matches.semi + totals->joins.semi);
    show_count(self->full, _("full %s"), totals->matches.full + totals->joins.full);
    show_count(self->held, ngettext("%s fact", "%s facts", totals->facts), totals->facts);
}

static void show_counters(RsInspector *self, const RsNodeInfo *node)
{
    bool is_rule = node && node->type == RS_NODE_TYPE_RULE;
    /* Discrimination has one program, which serves facts of both kinds. */
    bool semi_only = node && node->semi_only && node->has_memory;
    gtk_widget_set_visible(GTK_WIDGET(self->semi), !is_rule);
    gtk_widget_set_visible(GTK_WIDGET(self->full), !is_rule && !semi_only);
    gtk_widget_set_visible(self->semi_only, !is_rule && semi_only);
    gtk_widget_set_visible(GTK_WIDGET(self->firings), is_rule);
    gtk_widget_set_visible(GTK_WIDGET(self->held), !node || node->has_memory);
    if (node)
        show_node_counters(self, node);
    else
        show_totals(self);
}

static void show_rules(RsInspector *self, const RsNodeInfo *node)
{
    g_autoptr(GString) markup = g_string_new("");
    if (node && node->type == RS_NODE_TYPE_RULE && node->n_rules > 0) {
        rs_markup_link(markup, "why-not", node->rules[0], _("Will it fire?"));
    } else if (node && node->type != RS_NODE_TYPE_ROOT && node->n_rules > 0) {
        /* Translators: %s is the names of the rules that a node serves. */
        const char *rest = rs_markup_until_slot(markup, rs_colors()->dim_text, _("for %s"));
        for (uint32_t i = 0; i < MIN(node->n_rules, MAX_RULE_LINKS); i++) {
            const RsRuleInfo *rule = rs_state_find_rule(self->part.state, node->rules[i]);
            rs_markup_dim(markup, i == 0 ? "" : ", ");
            rs_markup_link(markup, "rule", node->rules[i], rule ? rule->name : "");
        }
        if (node->n_rules > MAX_RULE_LINKS)
            rs_markup_dim(markup, ", …");
        rs_markup_dim(markup, rest);
    }
    gtk_label_set_markup(self->rules, markup->str);
}

/* A query visits no nodes, and its trail grows long, so the trail gets their room. */
static void show_sections(RsInspector *self)
{
    gboolean presenting;
    g_object_get(self->part.state, "presenting", &presenting, NULL);
    g_autoptr(RsGoalTreeInfo) query =
        rs_part_session(self) && !rs_part_node(self)
            ? rs_session_goals(rs_part_session(self), rs_part_step(self))
            : NULL;
    bool node_shown = !presenting && !(query && query->n_goals > 0);
    gtk_widget_set_visible(self->tokens, node_shown);
    gtk_widget_set_visible(self->program, node_shown);
    rs_unification_view_set_tall(self->unification, !node_shown);
}

static void refresh(gpointer part, RsChange changes)
{
    RsInspector *self = part;
    if (!rs_part_session(self))
        return;
    const RsNodeInfo *node = rs_part_node(self);
    gtk_label_set_text(self->title, node ? node->name : _("Whole network"));
    gtk_label_set_text(self->test, node ? node->label : _("Totals up to this step"));
    rs_widget_set_class(self->test, "code", node != NULL);
    rs_widget_set_class(self->test, "dim-label", node == NULL);
    gtk_widget_set_visible(self->follow_button, rs_state_get_selection(self->part.state)->node);
    show_counters(self, node);
    show_rules(self, node);
    show_sections(self);
}

static void follow_steps(gpointer part)
{
    rs_state_select_node(((RsPart *)part)->state, 0);
}

static const RsCommand COMMANDS[] = {
    {"follow-steps", N_("Inspect the Current Step’s Node"), "<Control>j", RS_GROUP_VIEW,
     RS_COMMAND_NEEDS_PROGRAM, follow_steps},
};

static void rs_inspector_class_init(RsInspectorClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/inspector.ui");
    gtk_widget_class_bind_template_child(widget, RsInspector, header);
    gtk_widget_class_bind_template_child(widget, RsInspector, follow_button);
    gtk_widget_class_bind_template_child(widget, RsInspector, title);
    gtk_widget_class_bind_template_child(widget, RsInspector, test);
    gtk_widget_class_bind_template_child(widget, RsInspector, rules);
    gtk_widget_class_bind_template_child(widget, RsInspector, semi);
    gtk_widget_class_bind_template_child(widget, RsInspector, full);
    gtk_widget_class_bind_template_child(widget, RsInspector, semi_only);
    gtk_widget_class_bind_template_child(widget, RsInspector, firings);
    gtk_widget_class_bind_template_child(widget, RsInspector, held);
}

static void rs_inspector_init(RsInspector *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    rs_label_show_cut_text(self->test);
}

GtkWidget *rs_inspector_new(RsState *state)
{
    RsInspector *self = rs_part_new(RS_TYPE_INSPECTOR, state, "inspector");
    self->tokens = rs_tokens_view_new(state);
    self->unification = rs_unification_view_new(state);
    self->program = rs_program_view_new(state);
    /* Rows of equal height share the room as nine, eight and four. */
    GtkGrid *sections = g_object_new(GTK_TYPE_GRID, "row-homogeneous", TRUE, "column-homogeneous",
                                     TRUE, "hexpand", FALSE, NULL);
    gtk_grid_attach(sections, self->tokens, 0, 0, 1, 9);
    gtk_grid_attach(sections, self->unification, 0, 9, 1, 8);
    gtk_grid_attach(sections, self->program, 0, 17, 1, 4);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(sections));
    rs_hide_while_presenting(self->header, state);
    g_signal_connect_object(state, "notify::presenting", G_CALLBACK(show_sections), self,
                            G_CONNECT_SWAPPED);
    rs_links_attach(self->rules, state);
    rs_commands_add(state, COMMANDS, G_N_ELEMENTS(COMMANDS), self);
    rs_state_watch(state, self, RS_CHANGE_CURSOR | RS_CHANGE_SELECTION | RS_CHANGE_NETWORK,
                   refresh);
    return GTK_WIDGET(self);
}
