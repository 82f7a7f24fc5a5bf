#include "workbench/workbench-page.h"

#include "state/commands.h"
#include "state/resources.h"
#include "widgets/controls.h"
#include "widgets/markup.h"
#include "widgets/part.h"
#include "widgets/style.h"
#include "workbench/machinery.h"
#include "workbench/tree-view.h"

#include <glib/gi18n.h>

/* The result strip names this many bindings; the cells list the rest. */
enum {
    MOST_BINDINGS = 8
};

typedef struct {
    RsPart parent_instance;
    GtkEditable *left, *right, *where;
    GtkDropDown *variables, *occurs;
    GtkMenuButton *presets;
    GtkLabel *problem, *left_term, *right_term, *sentence, *counter;
    GtkLabel *verdict, *bindings, *remark;
    GtkWidget *body;
    GtkAdjustment *position;
    RsTreeView *trees;
    RsMachinery *machinery;

    RsWorkbenchInfo *result; /* of the last texts that could be read */
    bool filling;            /* the fields are being set, and make no sense yet */
} RsWorkbenchPage;

typedef RsPartClass RsWorkbenchPageClass;

GType rs_workbench_page_get_type(void);
G_DEFINE_FINAL_TYPE(RsWorkbenchPage, rs_workbench_page, RS_TYPE_PART)

static void show_term(GtkLabel *label, const RsMarkedTerm *term, RsColor color)
{
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    guint16 red = (color >> 16) * 0x101, green = (color >> 8 & 0xff) * 0x101,
            blue = (color & 0xff) * 0x101;
    PangoAttribute *marks[] = {
        pango_attr_foreground_new(red, green, blue),
        pango_attr_weight_new(PANGO_WEIGHT_BOLD),
        pango_attr_underline_new(PANGO_UNDERLINE_SINGLE),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
        marks[i]->start_index = term->mark_start;
        marks[i]->end_index = term->mark_end;
        pango_attr_list_insert(attributes, marks[i]);
    }
    gtk_label_set_text(label, term->text);
    gtk_label_set_attributes(label, attributes);
}

static void show_move(RsWorkbenchPage *self)
{
    if (!self->result)
        return;
    const RsRecordingInfo *recording = self->result->recording;
    uint32_t index = (uint32_t)gtk_adjustment_get_value(self->position);
    const RsMoveInfo *move = &recording->moves[index];
    RsColor color =
        move->view.verdict == RS_VERDICT_FAILURE ? rs_colors()->failure : rs_colors()->current;
    g_autofree char *count = g_strdup_printf(_("Step %u of %u"), index + 1, recording->n_moves);
    gtk_label_set_text(self->counter, count);
    g_autofree char *sentence = g_markup_escape_text(move->sentence, -1);
    rs_label_set_wrapped(self->sentence, sentence);
    show_term(self->left_term, &move->view.left, color);
    show_term(self->right_term, &move->view.right, color);
    rs_tree_view_set_move(self->trees, index);
    rs_machinery_show(self->machinery, recording, index);
}

static void write_bindings(GString *markup, const RsWorkbenchInfo *result)
{
    uint32_t n_bound = 0;
    for (uint32_t i = 0; i < result->n_variables; i++) {
        const RsSubstitutionInfo *variable = &result->variables[i];
        if (!variable->value || ++n_bound > MOST_BINDINGS)
            continue;
        g_autofree char *binding = g_strdup_printf("%s = %s", variable->variable, variable->value);
        g_autofree char *side = g_strdup_printf(" (%s)", rs_variable_side_label(variable->side));
        g_string_append(markup, n_bound > 1 ? ",   <tt>" : "<tt>");
        rs_markup_text(markup, binding);
        g_string_append(markup, "</tt>");
        rs_markup_dim(markup, side);
    }
    if (n_bound > MOST_BINDINGS)
        g_string_append(markup, ", …");
    if (n_bound == 0)
        rs_markup_text(markup, _("nothing needs to be bound"));
}

static void show_result(RsWorkbenchPage *self)
{
    const RsWorkbenchInfo *result = self->result;
    if (!result)
        return;
    g_autoptr(GString) verdict = g_string_new("<b>");
    g_autoptr(GString) bindings = g_string_new(NULL);
    rs_markup_color(verdict, result->unifies ? rs_colors()->success : rs_colors()->failure,
                    result->unifies ? _("✓ They unify:") : _("✗ They do not unify"));
    g_string_append(verdict, "</b>  <tt>");
    rs_markup_text(verdict, result->term);
    g_string_append(verdict, "</tt>");
    if (result->cyclic)
        rs_markup_dim(verdict, _("  (cyclic: #1# stands for the term after #1=)"));
    rs_markup_text(bindings, result->unifies ? _("Most general unifier:  ") : result->reason);
    if (result->unifies)
        write_bindings(bindings, result);
    gtk_label_set_markup(self->verdict, verdict->str);
    rs_label_set_wrapped(self->bindings, bindings->str);
    gtk_label_set_text(self->remark, result->remark);
    show_move(self);
}

static void show_problem(RsWorkbenchPage *self, const GError *error)
{
    const struct {
        GtkEditable *entry;
        const char *format;
    } fields[] = {
        [RS_WORKBENCH_ERROR_LEFT] = {self->left, _("Left term: %s")},
        [RS_WORKBENCH_ERROR_RIGHT] = {self->right, _("Right term: %s")},
        [RS_WORKBENCH_ERROR_WHERE] = {self->where, _("Constraints: %s")},
    };
    for (int i = 0; i < (int)G_N_ELEMENTS(fields); i++)
        rs_widget_set_class(fields[i].entry, "error", error && error->code == i);
    g_autofree char *text =
        error ? g_strdup_printf(fields[error->code].format, error->message) : NULL;
    gtk_label_set_text(self->problem, text ? text : "");
    gtk_widget_set_visible(GTK_WIDGET(self->problem), error != NULL);
    gtk_widget_set_sensitive(self->body, error == NULL);
}

static void run(RsWorkbenchPage *self)
{
    if (self->filling || !self->parent_instance.state)
        return;
    const RsWorkbenchInput input = {
        gtk_editable_get_text(self->left),        gtk_editable_get_text(self->right),
        gtk_editable_get_text(self->where),       gtk_drop_down_get_selected(self->variables) == 1,
        gtk_drop_down_get_selected(self->occurs),
    };
    g_autoptr(GError) error = NULL;
    RsWorkbenchInfo *result = rs_workbench_run(&input, &error);
    show_problem(self, error);
    if (!result)
        return;
    g_clear_pointer(&self->result, rs_info_unref);
    gtk_adjustment_configure(self->position, 0, 0, result->recording->n_moves - 1, 1, 5, 0);
    self->result = result;
    rs_tree_view_set_result(self->trees, self->parent_instance.state, result);
    show_result(self);
}

static void fill(RsWorkbenchPage *self, const RsWorkbenchInput *input)
{
    self->filling = true;
    gtk_editable_set_text(self->left, input->left);
    gtk_editable_set_text(self->right, input->right);
    gtk_editable_set_text(self->where, input->where ? input->where : "");
    gtk_drop_down_set_selected(self->variables, input->apart);
    gtk_drop_down_set_selected(self->occurs, input->occurs);
    self->filling = false;
    run(self);
}

static void choose_preset(GtkWidget *widget, const char *action, GVariant *index)
{
    const RsPreset *preset = rs_preset_get(g_variant_get_uint32(index));
    if (preset)
        fill((RsWorkbenchPage *)widget, &preset->input);
}

static GMenuModel *make_preset_menu(void)
{
    GMenu *menu = g_menu_new();
    g_autoptr(GMenu) group = NULL;
    const RsPreset *preset;
    for (uint32_t i = 0; (preset = rs_preset_get(i)); i++) {
        if (i == 0 || !g_str_equal(preset->group, rs_preset_get(i - 1)->group)) {
            g_clear_object(&group);
            group = g_menu_new();
            g_menu_append_submenu(menu, _(preset->group), G_MENU_MODEL(group));
        }
        g_autoptr(GMenuItem) item = g_menu_item_new(_(preset->title), NULL);
        g_menu_item_set_action_and_target(item, "workbench.preset", "u", i);
        g_menu_append_item(group, item);
    }
    return G_MENU_MODEL(menu);
}

static void step(GtkWidget *widget, const char *action, GVariant *distance)
{
    GtkAdjustment *position = ((RsWorkbenchPage *)widget)->position;
    gtk_adjustment_set_value(position,
                             gtk_adjustment_get_value(position) + g_variant_get_int32(distance));
}

static void send_to_workbench(gpointer owner)
{
    RsState *state = ((RsPart *)owner)->state;
    g_autoptr(GError) error = NULL;
    g_autoptr(RsWorkbenchInput) input =
        rs_session_workbench_input(rs_state_get_session(state), rs_part_step(owner), &error);
    if (!input) {
        rs_state_notice(state, "%s", error->message);
        return;
    }
    fill(owner, input);
    rs_state_show_page(state, "workbench");
}

/* Nothing is laid out for a page that the user never opens. */
static void first_shown(RsWorkbenchPage *self)
{
    if (!self->result && !gtk_widget_get_visible(GTK_WIDGET(self->problem)))
        fill(self, &rs_preset_get(0)->input);
}

static void rs_workbench_page_dispose(GObject *object)
{
    RsWorkbenchPage *self = (RsWorkbenchPage *)object;
    self->filling = true;
    g_clear_pointer(&self->result, rs_info_unref);
    gtk_widget_dispose_template(GTK_WIDGET(self), G_OBJECT_TYPE(self));
    G_OBJECT_CLASS(rs_workbench_page_parent_class)->dispose(object);
}

#define BIND(member) gtk_widget_class_bind_template_child(widget_class, RsWorkbenchPage, member)

static void rs_workbench_page_class_init(RsWorkbenchPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = rs_workbench_page_dispose;
    g_type_ensure(RS_TYPE_TREE_VIEW);
    g_type_ensure(RS_TYPE_MACHINERY);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                RS_RESOURCE_PATH "/ui/workbench-page.ui");
    BIND(left);
    BIND(right);
    BIND(where);
    BIND(variables);
    BIND(occurs);
    BIND(presets);
    BIND(problem);
    BIND(left_term);
    BIND(right_term);
    BIND(sentence);
    BIND(counter);
    BIND(verdict);
    BIND(bindings);
    BIND(remark);
    BIND(body);
    BIND(position);
    BIND(trees);
    BIND(machinery);
    gtk_widget_class_bind_template_callback(widget_class, run);
    gtk_widget_class_bind_template_callback(widget_class, show_move);
    gtk_widget_class_bind_template_callback(widget_class, first_shown);
    gtk_widget_class_install_action(widget_class, "workbench.preset", "u", choose_preset);
    gtk_widget_class_install_action(widget_class, "workbench.step", "i", step);
}

static void rs_workbench_page_init(RsWorkbenchPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    rs_label_measure_quickly(self->sentence);
    rs_label_measure_quickly(self->bindings);
    g_autoptr(GMenuModel) menu = make_preset_menu();
    gtk_menu_button_set_menu_model(self->presets, menu);
    rs_colors_watch(self, G_CALLBACK(show_result));
}

GtkWidget *rs_workbench_page_new(RsState *state)
{
    static const RsCommand commands[] = {
        {"send-to-workbench", N_("Send This Step to the Workbench"), NULL, RS_GROUP_DEBUG,
         RS_COMMAND_IN_MENU | RS_COMMAND_NEEDS_PROGRAM, send_to_workbench},
    };
    GtkWidget *page = rs_part_new(rs_workbench_page_get_type(), state, "workbench");
    rs_commands_add(state, commands, G_N_ELEMENTS(commands), page);
    return page;
}
