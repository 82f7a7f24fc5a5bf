/* One search over commands, rules, predicates and examples. */
#include <glib/gi18n.h>

#include "state/commands.h"
#include "state/examples.h"
#include "state/resources.h"
#include "widgets/dialog.h"
#include "widgets/walk.h"
#include "window/parts.h"

#define MAX_ROWS 40

typedef struct Choice Choice;
struct Choice {
    void (*take)(RsWindow *window, const Choice *choice);
    char *title;
    char *detail; /* its key, or what kind of thing it is */
    char *name;
    uint32_t id;
};

#define RS_TYPE_COMMAND_PALETTE (rs_command_palette_get_type())
G_DECLARE_FINAL_TYPE(RsCommandPalette, rs_command_palette, RS, COMMAND_PALETTE, AdwWindow)

struct _RsCommandPalette {
    AdwWindow parent_instance;
    RsWindow *window;
    GtkEditable *entry;
    GtkListBox *list;
    GtkScrolledWindow *scroller;
    GPtrArray *choices;
};

G_DEFINE_FINAL_TYPE(RsCommandPalette, rs_command_palette, ADW_TYPE_WINDOW)

/* What there is to choose from */

static void choice_free(gpointer data)
{
    Choice *choice = data;
    g_free(choice->title);
    g_free(choice->detail);
    g_free(choice->name);
    g_free(choice);
}

static void offer(RsCommandPalette *self, void (*take)(RsWindow *, const Choice *),
                  const char *title, const char *detail, const char *name, uint32_t id)
{
    Choice *choice = g_new(Choice, 1);
    *choice = (Choice){take, g_strdup(title), g_strdup(detail), g_strdup(name), id};
    g_ptr_array_add(self->choices, choice);
}

static void take_command(RsWindow *window, const Choice *choice)
{
    rs_commands_run(rs_window_get_state(window), choice->name);
}

static void take_rule(RsWindow *window, const Choice *choice)
{
    RsState *state = rs_window_get_state(window);
    g_object_set(state, "page", "debugger", "panel", "why", NULL);
    rs_state_select_rule(state, choice->id);
}

static void take_predicate(RsWindow *window, const Choice *choice)
{
    RsState *state = rs_window_get_state(window);
    g_object_set(state, "page", "debugger", "panel", "facts", NULL);
    rs_state_select_node(state, choice->id);
    gtk_editable_set_text(GTK_EDITABLE(rs_widget_find(GTK_WIDGET(window), "facts-filter")),
                          choice->title);
}

static void take_example(RsWindow *window, const Choice *choice)
{
    gtk_widget_activate_action(GTK_WIDGET(window), "win.open-example", "s", choice->name);
}

static void offer_commands(RsCommandPalette *self, RsState *state)
{
    const RsCommand *command;
    for (guint i = 0; (command = rs_commands_get(rs_state_get_commands(state), i)); i++) {
        g_autofree char *key = rs_command_describe_key(command);
        /* In the menu, an export's label relies on its submenu's. */
        g_autofree char *title = command->group == RS_GROUP_EXPORT
                                     ? g_strdup_printf(_("Export %s"), _(command->label))
                                     : g_strdup(_(command->label));
        if (g_action_group_get_action_enabled(G_ACTION_GROUP(self->window), command->name) &&
            !g_str_equal(command->name, "palette"))
            offer(self, take_command, title, key, command->name, 0);
    }
}

static void offer_network(RsCommandPalette *self, const RsNetworkInfo *network)
{
    for (const RsRuleInfo *rule = network->rules; rule < network->rules + network->n_rules; rule++)
        if (rule->id != 0 && rule->removed == 0)
            offer(self, take_rule, rule->name, _("rule"), NULL, rule->id);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (const RsNodeInfo *node = network->nodes; node < network->nodes + network->n_nodes; node++)
        if (node->id != 0 && node->type == RS_NODE_TYPE_MATCH && *node->predicate &&
            g_hash_table_add(seen, (gpointer)node->predicate))
            offer(self, take_predicate, node->predicate, _("predicate"), NULL, node->id);
}

static void offer_examples(RsCommandPalette *self)
{
    g_autoptr(GPtrArray) examples = rs_examples_list();
    for (guint i = 0; i < examples->len; i++) {
        const RsExample *example = examples->pdata[i];
        offer(self, take_example, example->title, _("example"), example->name, 0);
    }
}

/* Searching */

typedef enum {
    FIT_WHOLE,
    FIT_START,
    FIT_WORDS,
    FIT_NONE
} Fit;

static Fit fit_of(const Choice *choice, const char *query, char **words)
{
    g_autofree char *title = g_utf8_casefold(choice->title, -1);
    g_autofree char *detail = g_utf8_casefold(choice->detail, -1);
    if (g_str_has_prefix(title, query))
        return g_str_equal(title, query) ? FIT_WHOLE : FIT_START;
    for (; *words; words++)
        if (!strstr(title, *words) && !g_str_has_prefix(detail, *words))
            return FIT_NONE;
    return FIT_WORDS;
}

static void append_row(RsCommandPalette *self, Choice *choice)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
    gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "label", choice->title, "xalign", 0.0,
                                     "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
    gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "label", choice->detail, "css-classes",
                                     (const char *[]){"dim-label", NULL}, NULL));
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
    g_object_set_data(G_OBJECT(row), "choice", choice);
    gtk_accessible_update_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   choice->title, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   choice->detail, -1);
    gtk_list_box_append(self->list, row);
}

static void search(RsCommandPalette *self)
{
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, 0));)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    g_autofree char *query = g_strstrip(g_utf8_casefold(gtk_editable_get_text(self->entry), -1));
    g_auto(GStrv) words = g_strsplit(query, " ", 0);
    guint n_rows = 0;
    for (Fit fit = FIT_WHOLE; fit < FIT_NONE; fit++) {
        for (guint i = 0; i < self->choices->len && n_rows < MAX_ROWS; i++) {
            if (fit_of(self->choices->pdata[i], query, words) == fit) {
                append_row(self, self->choices->pdata[i]);
                n_rows++;
            }
        }
    }
    gtk_list_box_select_row(self->list, gtk_list_box_get_row_at_index(self->list, 0));
}

static void row_activated(RsCommandPalette *self, GtkListBoxRow *row)
{
    g_autoptr(GPtrArray) choices = g_ptr_array_ref(self->choices);
    const Choice *choice = g_object_get_data(G_OBJECT(row), "choice");
    RsWindow *window = self->window;
    gtk_window_destroy(GTK_WINDOW(self));
    choice->take(window, choice);
}

static void take_selected(RsCommandPalette *self)
{
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
    if (row)
        row_activated(self, row);
}

/* The arrows move through the list while the keyboard stays in the entry. */
static gboolean key_pressed(RsCommandPalette *self, guint key)
{
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
    if (!row || (key != GDK_KEY_Up && key != GDK_KEY_Down))
        return GDK_EVENT_PROPAGATE;
    int index = gtk_list_box_row_get_index(row) + (key == GDK_KEY_Up ? -1 : 1);
    row = gtk_list_box_get_row_at_index(self->list, index);
    graphene_rect_t bounds;
    if (row && gtk_widget_compute_bounds(GTK_WIDGET(row), GTK_WIDGET(self->list), &bounds)) {
        gtk_list_box_select_row(self->list, row);
        gtk_adjustment_clamp_page(gtk_scrolled_window_get_vadjustment(self->scroller),
                                  bounds.origin.y, bounds.origin.y + 1.5 * bounds.size.height);
    }
    return GDK_EVENT_STOP;
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(RS_COMMAND_PALETTE(object)->choices);
    G_OBJECT_CLASS(rs_command_palette_parent_class)->finalize(object);
}

static void rs_command_palette_class_init(RsCommandPaletteClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_DIALOG);
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/command-palette.ui");
    gtk_widget_class_bind_template_child(widget, RsCommandPalette, entry);
    gtk_widget_class_bind_template_child(widget, RsCommandPalette, list);
    gtk_widget_class_bind_template_child(widget, RsCommandPalette, scroller);
    gtk_widget_class_bind_template_callback(widget, search);
    gtk_widget_class_bind_template_callback(widget, row_activated);
    gtk_widget_class_bind_template_callback(widget, take_selected);
    gtk_widget_class_bind_template_callback(widget, key_pressed);
    gtk_widget_class_bind_template_callback(widget, gtk_window_close);
}

static void rs_command_palette_init(RsCommandPalette *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->choices = g_ptr_array_new_with_free_func(choice_free);
}

void rs_command_palette_present(RsWindow *window)
{
    RsCommandPalette *self = g_object_new(RS_TYPE_COMMAND_PALETTE, NULL);
    RsState *state = rs_window_get_state(window);
    self->window = window;
    if (rs_state_get_network(state))
        offer_network(self, rs_state_get_network(state));
    offer_commands(self, state);
    offer_examples(self);
    search(self);
    rs_dialog_present(GTK_WINDOW(self), GTK_WIDGET(window));
}
