#include <adwaita.h>
#include <glib/gi18n.h>

#include "breakpoints/breakpoints.h"
#include "state/resources.h"
#include "widgets/dialog.h"

#define RS_TYPE_BREAKPOINT_DIALOG (rs_breakpoint_dialog_get_type())
G_DECLARE_FINAL_TYPE(RsBreakpointDialog, rs_breakpoint_dialog, RS, BREAKPOINT_DIALOG, AdwWindow)

struct _RsBreakpointDialog {
    AdwWindow parent_instance;
    RsState *state;
    uint32_t id;
    bool disabled;
    GArray *node_ids;      /* beside the rows of `node`; the first is 0, for any node */
    GPtrArray *file_names; /* beside the rows of `file` */

    GtkDropDown *type, *rule, *node, *file;
    GtkEditable *pattern, *condition;
    GtkSpinButton *line, *count, *from_hit;
    GtkLabel *error;
};

G_DEFINE_FINAL_TYPE(RsBreakpointDialog, rs_breakpoint_dialog, ADW_TYPE_WINDOW)

typedef enum {
    RULE = 1,
    NODE = 2,
    LINE = 4,
    PATTERN = 8,
    COUNT = 16
} Fields;

static const struct {
    const char *label;
    Fields fields;
} TYPES[] = {
    [RS_BREAK_RULE] = {N_("A rule fires"), RULE},
    [RS_BREAK_NODE] = {N_("A node is visited"), NODE},
    [RS_BREAK_LINE] = {N_("A line is reached"), LINE},
    [RS_BREAK_FACT_ADDED] = {N_("A fact is added"), PATTERN},
    [RS_BREAK_FACT_REMOVED] = {N_("A fact is removed"), PATTERN},
    [RS_BREAK_FIRST_FULL] = {N_("A node first takes the full path"), NODE},
    [RS_BREAK_ANY_FULL] = {N_("A node takes the full path"), NODE},
    [RS_BREAK_TOKEN_COUNT] = {N_("A node fills with tokens"), NODE | COUNT},
};

static void show_row(gpointer control, bool visible)
{
    gtk_widget_set_visible(gtk_widget_get_ancestor(control, GTK_TYPE_LIST_BOX_ROW), visible);
}

static void type_chosen(RsBreakpointDialog *self)
{
    Fields fields = TYPES[gtk_drop_down_get_selected(self->type)].fields;
    show_row(self->rule, fields & RULE);
    show_row(self->node, fields & NODE);
    show_row(self->file, fields & LINE);
    show_row(self->line, fields & LINE);
    show_row(self->pattern, fields & PATTERN);
    show_row(self->count, fields & COUNT);
}

static uint32_t number_in(GtkSpinButton *spin)
{
    gtk_spin_button_update(spin);
    return (uint32_t)gtk_spin_button_get_value(spin);
}

static RsBreakpoint read_form(RsBreakpointDialog *self)
{
    RsBreakpoint breakpoint = {
        .type = gtk_drop_down_get_selected(self->type),
        .condition = gtk_editable_get_text(self->condition),
        .from_hit = number_in(self->from_hit),
        .disabled = self->disabled,
    };
    Fields fields = TYPES[breakpoint.type].fields;
    GtkStringObject *rule = gtk_drop_down_get_selected_item(self->rule);
    if (fields & RULE)
        breakpoint.text = rule ? gtk_string_object_get_string(rule) : "";
    if (fields & NODE)
        breakpoint.node =
            g_array_index(self->node_ids, RsNodeId, gtk_drop_down_get_selected(self->node));
    if (fields & LINE) {
        breakpoint.text = self->file_names->pdata[gtk_drop_down_get_selected(self->file)];
        breakpoint.line = number_in(self->line);
    }
    if (fields & PATTERN)
        breakpoint.text = gtk_editable_get_text(self->pattern);
    if (fields & COUNT)
        breakpoint.count = number_in(self->count);
    return breakpoint;
}

static void save(RsBreakpointDialog *self)
{
    RsSession *session = rs_state_get_session(self->state);
    RsBreakpoint breakpoint = read_form(self);
    g_autoptr(GError) error = NULL;
    if (breakpoint.type == RS_BREAK_NODE && breakpoint.node == 0) {
        gtk_label_set_text(self->error, _("Choose a node."));
    } else if (self->id ? rs_session_change_breakpoint(session, self->id, &breakpoint, &error)
                        : rs_session_add_breakpoint(session, &breakpoint, &error)) {
        rs_state_changed(self->state, RS_CHANGE_BREAKPOINTS);
        rs_state_show_panel(self->state, "breakpoints");
        gtk_window_close(GTK_WINDOW(self));
    } else {
        gtk_label_set_text(self->error, error->message);
    }
}

static void offer(GtkDropDown *chooser, const char *text, bool chosen)
{
    GListModel *model = gtk_drop_down_get_model(chooser);
    gtk_string_list_append(GTK_STRING_LIST(model), text);
    if (chosen)
        gtk_drop_down_set_selected(chooser, g_list_model_get_n_items(model) - 1);
}

static void offer_rules(RsBreakpointDialog *self, const RsBreakpoint *initial)
{
    const RsNetworkInfo *network = rs_state_get_network(self->state);
    const char *wanted = initial->type == RS_BREAK_RULE ? initial->text : NULL;
    RsRuleId chosen = wanted ? rs_network_info_find_rule(network, wanted) : 0;
    if (wanted && chosen == 0)
        offer(self->rule, wanted, true);
    for (const RsRuleInfo *rule = network->rules; rule < network->rules + network->n_rules; rule++)
        if (rule->id != 0 && (rule->removed == 0 || rule->id == chosen))
            offer(self->rule, rule->name, rule->id == chosen);
}

static void offer_nodes(RsBreakpointDialog *self, RsNodeId chosen)
{
    const RsNetworkInfo *network = rs_state_get_network(self->state);
    offer(self->node, _("Any node"), true);
    g_array_set_size(self->node_ids, 1);
    for (const RsNodeInfo *node = network->nodes; node < network->nodes + network->n_nodes;
         node++) {
        if (node->id == 0 || (!node->has_memory && node->id != chosen))
            continue;
        g_autofree char *label =
            g_utf8_substring(node->label, 0, MIN(g_utf8_strlen(node->label, -1), 28));
        g_autofree char *text = g_strdup_printf("%s  %s", node->name, label);
        g_array_append_val(self->node_ids, node->id);
        offer(self->node, text, node->id == chosen);
    }
}

static void offer_files(RsBreakpointDialog *self, const char *chosen)
{
    for (uint32_t number = 1; number <= rs_state_get_status(self->state)->n_sources; number++) {
        g_autoptr(RsSourceInfo) source =
            rs_session_source(rs_state_get_session(self->state), number);
        if (source->role == RS_SOURCE_ROLE_CONSOLE)
            continue;
        g_autofree char *name = g_filename_display_basename(source->name);
        g_ptr_array_add(self->file_names, g_strdup(source->name));
        offer(self->file, name, g_strcmp0(source->name, chosen) == 0);
    }
}

static void fill_form(RsBreakpointDialog *self, const RsBreakpoint *initial)
{
    offer_rules(self, initial);
    offer_nodes(self, initial->node);
    offer_files(self, initial->text);
    if ((TYPES[initial->type].fields & PATTERN) && initial->text)
        gtk_editable_set_text(self->pattern, initial->text);
    bool clips = g_str_equal(rs_session_language(rs_state_get_session(self->state)), "clips");
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->pattern),
                                   clips ? "(parent ?who ben)" : "[parent ?who ben]");
    gtk_editable_set_text(self->condition, initial->condition ? initial->condition : "");
    gtk_spin_button_set_value(self->line, MAX(initial->line, 1));
    gtk_spin_button_set_value(self->count, initial->count ? initial->count : 1000);
    gtk_spin_button_set_value(self->from_hit, MAX(initial->from_hit, 1));
    for (RsBreakType type = 0; type < G_N_ELEMENTS(TYPES); type++)
        offer(self->type, _(TYPES[type].label), type == initial->type);
    self->disabled = initial->disabled;
}

static void finalize(GObject *object)
{
    RsBreakpointDialog *self = RS_BREAKPOINT_DIALOG(object);
    g_object_unref(self->state);
    g_array_unref(self->node_ids);
    g_ptr_array_unref(self->file_names);
    G_OBJECT_CLASS(rs_breakpoint_dialog_parent_class)->finalize(object);
}

static void rs_breakpoint_dialog_class_init(RsBreakpointDialogClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_type_ensure(GTK_TYPE_STRING_OBJECT);
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_DIALOG);
    gtk_widget_class_set_template_from_resource(widget,
                                                RS_RESOURCE_PATH "/ui/breakpoint-dialog.ui");
    gtk_widget_class_bind_template_child(widget, RsBreakpointDialog, type);
    gtk_widget_class_bind_template_child(widget, RsBreakpointDialog, rule);
    gtk_widget_class_bind_template_child(widget, RsBreakpointDialog, node);
    gtk_widget_class_bind_template_child(widget, RsBreakpointDialog, file);
    gtk_widget_class_bind_template_child(widget, RsBreakpointDialog, pattern);
    gtk_widget_class_bind_template_child(widget, RsBreakpointDialog, condition);
    gtk_widget_class_bind_template_child(widget, RsBreakpointDialog, line);
    gtk_widget_class_bind_template_child(widget, RsBreakpointDialog, count);
    gtk_widget_class_bind_template_child(widget, RsBreakpointDialog, from_hit);
    gtk_widget_class_bind_template_child(widget, RsBreakpointDialog, error);
    gtk_widget_class_bind_template_callback(widget, save);
}

static void rs_breakpoint_dialog_init(RsBreakpointDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->node_ids = g_array_new(FALSE, TRUE, sizeof(RsNodeId));
    self->file_names = g_ptr_array_new_with_free_func(g_free);
}

void rs_breakpoint_dialog_present(GtkWidget *parent, RsState *state, uint32_t id,
                                  const RsBreakpoint *initial)
{
    RsBreakpointDialog *self = g_object_new(RS_TYPE_BREAKPOINT_DIALOG, "title",
                                            id ? _("Edit Breakpoint") : _("Add Breakpoint"), NULL);
    self->state = g_object_ref(state);
    self->id = id;
    fill_form(self, initial);
    type_chosen(self);
    g_signal_connect_swapped(self->type, "notify::selected", G_CALLBACK(type_chosen), self);
    rs_dialog_present(GTK_WINDOW(self), parent);
}
