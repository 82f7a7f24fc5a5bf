#include "network/popovers.h"

#include "diagram/label.h"

#include <glib/gi18n.h>

typedef struct {
    RsState *state;
    RsFraming *framing;
    GtkWidget *popover;
    GtkEditable *search;
    GtkStringList *names;
    GArray *rules; /* the RsRuleId of each name */
} Chooser;

static void free_chooser(gpointer data)
{
    Chooser *self = data;
    g_object_unref(self->names);
    g_array_unref(self->rules);
    g_free(self);
}

static void list_rules(Chooser *self)
{
    const RsNetworkInfo *network = rs_state_get_network(self->state);
    g_autofree char *wanted = g_utf8_casefold(gtk_editable_get_text(self->search), -1);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    gtk_string_list_splice(self->names, 0, self->rules->len, NULL);
    g_array_set_size(self->rules, 0);
    for (RsRuleId id = 1; network != NULL && id < network->n_rules; id++) {
        const RsRuleInfo *rule = &network->rules[id];
        if (!rs_rule_is_drawn(rule, rs_state_get_cursor(self->state).step))
            continue;
        g_autofree char *name = rs_label_rule(rule->module, rule->name);
        g_autofree char *folded = g_utf8_casefold(name, -1);
        if (strstr(folded, wanted) != NULL) {
            g_strv_builder_add(names, name);
            g_array_append_val(self->rules, id);
        }
    }
    g_auto(GStrv) list = g_strv_builder_end(names);
    gtk_string_list_splice(self->names, 0, 0, (const char *const *)list);
}

static RsRuleId rule_of_check(GtkCheckButton *check)
{
    return GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(check), "rule"));
}

static void on_toggled(GtkCheckButton *check, RsFraming *framing)
{
    gboolean active = gtk_check_button_get_active(check);
    if (active != rs_framing_has_focus_on(framing, rule_of_check(check)))
        rs_framing_set_focus_on(framing, rule_of_check(check), active);
}

static void update_check(GtkCheckButton *check, RsFraming *framing)
{
    gtk_check_button_set_active(check, rs_framing_has_focus_on(framing, rule_of_check(check)));
}

static void set_up_row(Chooser *self, GtkListItem *item)
{
    GtkWidget *check = gtk_check_button_new();
    g_signal_connect(check, "toggled", G_CALLBACK(on_toggled), self->framing);
    g_signal_connect_object(self->framing, "changed", G_CALLBACK(update_check), check,
                            G_CONNECT_SWAPPED);
    gtk_list_item_set_child(item, check);
}

static void bind_row(Chooser *self, GtkListItem *item)
{
    GtkCheckButton *check = GTK_CHECK_BUTTON(gtk_list_item_get_child(item));
    RsRuleId rule = g_array_index(self->rules, RsRuleId, gtk_list_item_get_position(item));
    g_object_set_data(G_OBJECT(check), "rule", GUINT_TO_POINTER(rule));
    gtk_check_button_set_label(check, gtk_string_object_get_string(gtk_list_item_get_item(item)));
    update_check(check, self->framing);
}

/* Return in the search field shows just the first rule found. */
static void show_first(Chooser *self)
{
    list_rules(self);
    if (self->rules->len == 0)
        return;
    const RsRuleInfo *rule =
        rs_state_find_rule(self->state, g_array_index(self->rules, RsRuleId, 0));
    rs_framing_focus_on_node(self->framing, rule->terminals[0]);
    gtk_popover_popdown(GTK_POPOVER(self->popover));
}

static GtkWidget *new_list(Chooser *self)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "setup", G_CALLBACK(set_up_row), self);
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(bind_row), self);
    GtkNoSelection *model = gtk_no_selection_new(G_LIST_MODEL(g_object_ref(self->names)));
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child",
                        gtk_list_view_new(GTK_SELECTION_MODEL(model), factory), "min-content-width",
                        280, "min-content-height", 220, NULL);
}

GtkWidget *rs_rule_chooser_new(RsState *state, RsFraming *framing)
{
    Chooser *self = g_new(Chooser, 1);
    *self = (Chooser){state,
                      framing,
                      gtk_popover_new(),
                      g_object_new(GTK_TYPE_SEARCH_ENTRY, "name", "rule-search", "placeholder-text",
                                   _("Find a rule"), NULL),
                      gtk_string_list_new(NULL),
                      g_array_new(FALSE, FALSE, sizeof(RsRuleId))};
    g_object_set_data_full(G_OBJECT(self->popover), "chooser", self, free_chooser);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->search), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Find a rule"), -1);
    g_signal_connect_swapped(self->popover, "show", G_CALLBACK(list_rules), self);
    g_signal_connect_swapped(self->search, "changed", G_CALLBACK(list_rules), self);
    g_signal_connect_swapped(self->search, "activate", G_CALLBACK(show_first), self);
    g_signal_connect_swapped(self->search, "stop-search", G_CALLBACK(gtk_popover_popdown),
                             self->popover);

    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 6));
    gtk_box_append(box, GTK_WIDGET(self->search));
    gtk_box_append(box, new_list(self));
    gtk_box_append(box, g_object_new(GTK_TYPE_CHECK_BUTTON, "label", _("Follow the current step"),
                                     "action-name", "win.follow-step", NULL));
    GtkWidget *all = g_object_new(GTK_TYPE_BUTTON, "label", _("Show All Rules"), "action-name",
                                  "win.show-all-rules", NULL);
    g_signal_connect_data(all, "clicked", G_CALLBACK(gtk_popover_popdown), self->popover, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    gtk_box_append(box, all);
    gtk_popover_set_child(GTK_POPOVER(self->popover), GTK_WIDGET(box));
    return self->popover;
}
