#include "why/why-panel.h"

#include <glib/gi18n.h>

#include "diagram/label.h"
#include "state/commands.h"
#include "why/views.h"
#include "widgets/controls.h"

#define RS_TYPE_WHY_PANEL (rs_why_panel_get_type())
G_DECLARE_FINAL_TYPE(RsWhyPanel, rs_why_panel, RS, WHY_PANEL, RsPart)

struct _RsWhyPanel {
    RsPart part;
    GtkStack *stack;
    GtkWidget *overview;
    GtkWidget *derivation;
    GtkWidget *why_not;
    GtkWidget *back;
    GtkDropDown *chooser; /* a rule's position in it is its id */
    bool choosing;        /* the panel, not the user, is changing it */

    /* At most one of these is asked about. */
    RsStep subject;
    RsRuleId rule;
};

G_DEFINE_FINAL_TYPE(RsWhyPanel, rs_why_panel, RS_TYPE_PART)

static void list_rules(RsWhyPanel *self)
{
    const RsNetworkInfo *network = rs_state_get_network(self->part.state);
    g_autoptr(GtkStringList) names =
        gtk_string_list_new((const char *[]){_("Choose a Rule"), NULL});
    for (RsRuleId id = 1; network && id < network->n_rules; id++) {
        const RsRuleInfo *rule = &network->rules[id];
        g_autofree char *name = rs_label_rule(rule->module, rule->name);
        gtk_string_list_take(names, rule->removed ? g_strdup_printf(_("%s (removed)"), name)
                                                  : g_strdup(name));
    }
    gtk_drop_down_set_model(self->chooser, G_LIST_MODEL(names));
}

/* A node or a token leaves the question as it was, unless it belongs to a rule's own node. */
static void follow_selection(RsWhyPanel *self)
{
    const RsSelection *selection = rs_state_get_selection(self->part.state);
    const RsNodeInfo *node = rs_state_find_node(self->part.state, selection->node);
    RsSession *session = rs_part_session(self);
    g_autoptr(RsActivationInfo) activation =
        session ? rs_session_activation(session, selection->token) : NULL;
    RsStep subject = 0;
    RsRuleId rule = 0;
    if (selection->latest == RS_SUBJECT_FACT)
        subject = selection->fact;
    else if (selection->latest == RS_SUBJECT_FIRING)
        subject = selection->firing;
    else if (selection->latest == RS_SUBJECT_TOKEN && activation)
        subject = activation->id;
    else if (selection->latest == RS_SUBJECT_RULE || (node && node->type == RS_NODE_TYPE_RULE))
        rule = selection->rule;
    if (subject || rule) {
        self->subject = subject;
        self->rule = rule;
    }
}

static void refresh(gpointer part, RsChange changes)
{
    RsWhyPanel *self = part;
    if (changes & RS_CHANGE_SESSION) {
        self->subject = self->rule = 0;
        rs_derivation_view_show(self->derivation, 0);
    }
    if (changes & RS_CHANGE_SELECTION)
        follow_selection(self);
    self->choosing = true;
    if (changes & RS_CHANGE_NETWORK)
        list_rules(self);
    gtk_drop_down_set_selected(self->chooser, self->rule);
    self->choosing = false;
    gtk_widget_set_visible(self->back, self->rule || self->subject);
    GtkWidget *view = self->rule      ? self->why_not
                      : self->subject ? self->derivation
                                      : self->overview;
    if (view == self->why_not)
        rs_why_not_view_show(view, self->rule);
    else if (view == self->derivation)
        rs_derivation_view_show(view, self->subject);
    else
        rs_overview_show(view);
    gtk_stack_set_visible_child(self->stack, view);
}

static void show_overview(gpointer part)
{
    RsWhyPanel *self = part;
    self->subject = self->rule = 0;
    rs_state_select_rule(self->part.state, 0);
    rs_state_show_panel(self->part.state, "why");
}

static void rule_chosen(RsWhyPanel *self)
{
    guint rule = gtk_drop_down_get_selected(self->chooser);
    if (self->choosing || rule == GTK_INVALID_LIST_POSITION)
        return;
    if (rule == 0)
        show_overview(self);
    else
        rs_state_select_rule(self->part.state, rule);
}

static const RsCommand OVERVIEW = {"nearest-rules",
                                   N_("Which Rules Nearly Fire?"),
                                   NULL,
                                   RS_GROUP_DEBUG,
                                   RS_COMMAND_NEEDS_PROGRAM | RS_COMMAND_IN_MENU,
                                   show_overview};

static void rs_why_panel_class_init(RsWhyPanelClass *class)
{
}

static void rs_why_panel_init(RsWhyPanel *self)
{
    self->chooser = GTK_DROP_DOWN(gtk_drop_down_new(
        NULL, gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, NULL, "string")));
    g_object_set(self->chooser, "name", "why-not-rule", "enable-search", TRUE, "valign",
                 GTK_ALIGN_CENTER, "halign", GTK_ALIGN_END, NULL);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->chooser), _("Rule to Ask About"));
    g_signal_connect_object(self->chooser, "notify::selected", G_CALLBACK(rule_chosen), self,
                            G_CONNECT_SWAPPED);
    self->back = rs_icon_button_new("go-previous-symbolic", _("Back to All Rules"));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->back), "win.nearest-rules");
    self->part.tools = g_object_new(GTK_TYPE_BOX, "spacing", 4, "halign", GTK_ALIGN_END, NULL);
    gtk_box_append(GTK_BOX(self->part.tools), self->back);
    gtk_box_append(GTK_BOX(self->part.tools), GTK_WIDGET(self->chooser));
    self->stack = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->stack));
}

GtkWidget *rs_why_panel_new(RsState *state)
{
    RsWhyPanel *self = rs_part_new(RS_TYPE_WHY_PANEL, state, "why");
    self->derivation = rs_derivation_view_new(state);
    self->why_not = rs_why_not_view_new(state);
    self->overview = rs_overview_new(state);
    rs_commands_add(state, &OVERVIEW, 1, self);
    gtk_stack_add_child(self->stack, self->overview);
    gtk_stack_add_child(self->stack, self->derivation);
    gtk_stack_add_child(self->stack, self->why_not);
    rs_state_watch(state, self, RS_CHANGE_NETWORK | RS_CHANGE_CURSOR | RS_CHANGE_SELECTION,
                   refresh);
    return GTK_WIDGET(self);
}
