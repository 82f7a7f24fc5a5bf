#include "profile/table-view.h"

#include <glib/gi18n.h>

#include "widgets/accessible.h"

#define RS_TYPE_TABLE_ROW (rs_table_row_get_type())
G_DECLARE_FINAL_TYPE(RsTableRow, rs_table_row, RS, TABLE_ROW, GObject)

/* A place in the sorted table. Rows last from one table to the next, so that figures can change
 * while the program runs without the list losing its scroll position. */
struct _RsTableRow {
    GObject parent_instance;
    guint place;
};

G_DEFINE_FINAL_TYPE(RsTableRow, rs_table_row, G_TYPE_OBJECT)

static void rs_table_row_class_init(RsTableRowClass *klass)
{
}

static void rs_table_row_init(RsTableRow *self)
{
}

struct _RsTableView {
    AdwBin parent_instance;
    RsState *state;
    RsTable *table;
    GArray *order;      /* the table's row at each place */
    GListStore *places; /* RsTableRow */
    GHashTable *cells;  /* the bound GtkListItems -> their columns */
    GtkColumnView *view;
    GtkStack *stack;
    GtkLabel *empty;
};

G_DEFINE_FINAL_TYPE(RsTableView, rs_table_view, ADW_TYPE_BIN)

static guint column_of(gpointer object)
{
    return GPOINTER_TO_UINT(g_object_get_data(object, "column"));
}

static void fill_cell(gpointer item, gpointer column, gpointer view)
{
    RsTableView *self = view;
    const RsTableRow *row = gtk_list_item_get_item(item);
    GtkWidget *label = gtk_list_item_get_child(item);
    const RsTableCell *cell = rs_table_cell(
        self->table, g_array_index(self->order, guint, row->place), GPOINTER_TO_UINT(column));
    g_autofree char *text = rs_table_cell_label(cell);
    if (g_str_equal(text, gtk_inscription_get_text(GTK_INSCRIPTION(label))))
        return;
    gtk_inscription_set_text(GTK_INSCRIPTION(label), text);

    gtk_widget_set_opacity(label, g_str_equal(text, "0") ? 0.4 : 1);
    if (cell->type == RS_CELL_TEXT)
        gtk_widget_set_tooltip_text(label, text);
    else if (g_utf8_strlen(text, -1) > gtk_inscription_get_min_chars(GTK_INSCRIPTION(label)))
        gtk_inscription_set_min_chars(GTK_INSCRIPTION(label), g_utf8_strlen(text, -1));
}

/* The keyboard stops on whole rows, so each is named by all its cells. Its first cell does that. */
static void name_row(gpointer item, gpointer column, gpointer view)
{
    RsTableView *self = view;
    GtkWidget *cell = gtk_widget_get_parent(gtk_list_item_get_child(item));
    if (cell == NULL || gtk_widget_get_parent(cell) == NULL ||
        gtk_widget_get_prev_sibling(cell) != NULL)
        return;
    guint row =
        g_array_index(self->order, guint, RS_TABLE_ROW(gtk_list_item_get_item(item))->place);
    g_autoptr(GString) name = g_string_new(NULL);
    for (guint i = 0; i < self->table->columns->len; i++) {
        const char *title = rs_table_column(self->table, i)->title;
        g_autofree char *text = rs_table_cell_label(rs_table_cell(self->table, row, i));
        if (title != NULL)
            g_string_append_printf(name, "%s%s %s", name->len > 0 ? ", " : "", _(title), text);
    }
    rs_widget_set_accessible_name(gtk_widget_get_parent(cell), name->str);
}

static gboolean holds_code(const RsTableColumn *column)
{
    return g_str_equal(column->key, "test") || g_str_equal(column->key, "fact");
}

/* Spare width goes to the user's code, or in a table with none, to the names. */
static gboolean takes_spare_width(const RsTable *table, const RsTableColumn *column)
{
    for (guint i = 0; i < table->columns->len; i++)
        if (holds_code(rs_table_column(table, i)))
            return holds_code(column);
    return column->is_text;
}

static guint least_characters(const RsTableColumn *column)
{
    if (g_str_equal(column->key, "source"))
        return 26;
    if (g_str_equal(column->key, "name") || g_str_equal(column->key, "rule"))
        return 14;
    if (holds_code(column))
        return 15;
    return column->is_text ? 11 : 4;
}

static void set_up_cell(GtkListItemFactory *factory, GtkListItem *item, RsTableView *self)
{
    const RsTableColumn *column = rs_table_column(self->table, column_of(factory));
    guint characters = least_characters(column);
    GtkWidget *label =
        g_object_new(GTK_TYPE_INSCRIPTION, "text", "", "xalign", column->is_text ? 0.0 : 1.0,
                     "min-chars", characters, "nat-chars", characters, "text-overflow",
                     GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, "wrap-mode", PANGO_WRAP_CHAR, NULL);
    if (holds_code(column))
        gtk_widget_add_css_class(label, "code");
    if (g_str_equal(column->key, "semi") || g_str_equal(column->key, "full"))
        gtk_widget_add_css_class(label, column->key);
    gtk_list_item_set_child(item, label);
}

static void bind_cell(GtkListItemFactory *factory, GtkListItem *item, RsTableView *self)
{
    g_hash_table_insert(self->cells, item, GUINT_TO_POINTER(column_of(factory)));
    fill_cell(item, GUINT_TO_POINTER(column_of(factory)), self);
    name_row(item, NULL, self);
}

static void unbind_cell(GtkListItemFactory *factory, GtkListItem *item, RsTableView *self)
{
    g_hash_table_remove(self->cells, item);
}

/* Sorting. The view's sorter is asked about RsTableRows, here standing for the table's own rows. */

static int compare_in_column(gconstpointer a, gconstpointer b, gpointer column)
{
    const RsTable *table = RS_TABLE_VIEW(g_object_get_data(column, "view"))->table;
    guint index = column_of(column);
    int order = rs_table_cell_compare(rs_table_cell(table, ((const RsTableRow *)a)->place, index),
                                      rs_table_cell(table, ((const RsTableRow *)b)->place, index));
    /* The first click on a column of figures puts the greatest on top. */
    return rs_table_column(table, index)->is_text ? order : -order;
}

static int compare_rows(gconstpointer a, gconstpointer b, gpointer view)
{
    RsTableView *self = view;
    g_autoptr(RsTableRow) x = g_list_model_get_item(G_LIST_MODEL(self->places), *(const guint *)a);
    g_autoptr(RsTableRow) y = g_list_model_get_item(G_LIST_MODEL(self->places), *(const guint *)b);
    return gtk_sorter_compare(gtk_column_view_get_sorter(self->view), x, y);
}

static void list_in_order(RsTableView *self)
{
    g_array_set_size(self->order, 0);
    for (guint i = 0; i < self->table->subjects->len; i++)
        g_array_append_val(self->order, i);
}

static void sort_rows(RsTableView *self)
{
    list_in_order(self);
    if (gtk_sorter_get_order(gtk_column_view_get_sorter(self->view)) != GTK_SORTER_ORDER_NONE)
        g_array_sort_with_data(self->order, compare_rows, self);
    g_hash_table_foreach(self->cells, fill_cell, self);
    g_hash_table_foreach(self->cells, name_row, self);
}

static void add_column(RsTableView *self, guint index)
{
    const RsTableColumn *info = rs_table_column(self->table, index);
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_object_set_data(G_OBJECT(factory), "column", GUINT_TO_POINTER(index));
    g_object_connect(factory, "signal::setup", set_up_cell, self, "signal::bind", bind_cell, self,
                     "signal::unbind", unbind_cell, self, NULL);
    g_autoptr(GtkColumnViewColumn) column = gtk_column_view_column_new(_(info->title), factory);
    g_object_set_data(G_OBJECT(column), "column", GUINT_TO_POINTER(index));
    g_object_set_data(G_OBJECT(column), "view", self);
    g_autoptr(GtkSorter) sorter =
        GTK_SORTER(gtk_custom_sorter_new(compare_in_column, column, NULL));
    g_object_set(column, "sorter", sorter, "expand", takes_spare_width(self->table, info),
                 "resizable", TRUE, NULL);
    gtk_column_view_append_column(self->view, column);

    /* GTK has no way to ask for a column's heading, which is the last widget it has just added. */
    GtkWidget *heading =
        gtk_widget_get_last_child(gtk_widget_get_first_child(GTK_WIDGET(self->view)));
    if (info->meaning != NULL)
        gtk_widget_set_tooltip_text(heading, _(info->meaning));
    if (!info->is_text) {
        gtk_widget_set_direction(gtk_widget_get_first_child(heading), GTK_TEXT_DIR_RTL);
        gtk_widget_add_css_class(heading, "greatest-first");
    }
}

void rs_table_view_show(RsTableView *self, RsTable *table, const char *empty)
{
    guint had = g_list_model_get_n_items(G_LIST_MODEL(self->places));
    guint wanted = table->subjects->len;
    if (wanted < had)
        g_list_store_splice(self->places, wanted, had - wanted, NULL, 0);
    g_autoptr(RsTable) old = self->table;
    self->table = table;
    list_in_order(self);
    for (guint i = 0; old == NULL && i < table->columns->len; i++)
        if (rs_table_column(table, i)->title != NULL)
            add_column(self, i);

    g_autoptr(GPtrArray) added = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint place = had; place < wanted; place++) {
        RsTableRow *row = g_object_new(RS_TYPE_TABLE_ROW, NULL);
        row->place = place;
        g_ptr_array_add(added, row);
    }
    if (added->len > 0)
        g_list_store_splice(self->places, had, 0, added->pdata, added->len);
    sort_rows(self);
    gtk_label_set_text(self->empty, empty);
    gtk_stack_set_visible_child_name(self->stack, wanted > 0 ? "rows" : "empty");
}

static void on_activate(RsTableView *self, guint place)
{
    RsRowSubject subject = g_array_index(self->table->subjects, RsRowSubject,
                                         g_array_index(self->order, guint, place));
    if (subject.node != 0)
        rs_state_select_node(self->state, subject.node);
    else if (subject.rule != 0)
        rs_state_select_rule(self->state, subject.rule);
    else if (subject.fact != 0)
        rs_state_select_fact(self->state, subject.fact);
    else if (subject.place.source != 0)
        rs_state_reveal(self->state, &subject.place);
}

void rs_table_view_set_state(RsTableView *self, RsState *state)
{
    g_set_object(&self->state, state);
}

static void rs_table_view_finalize(GObject *object)
{
    RsTableView *self = RS_TABLE_VIEW(object);
    g_clear_object(&self->state);
    g_clear_pointer(&self->table, rs_table_free);
    g_array_unref(self->order);
    g_hash_table_unref(self->cells);
    G_OBJECT_CLASS(rs_table_view_parent_class)->finalize(object);
}

static void rs_table_view_dispose(GObject *object)
{
    RsTableView *self = RS_TABLE_VIEW(object);
    if (self->view != NULL)
        g_signal_handlers_disconnect_by_data(gtk_column_view_get_sorter(self->view), self);
    self->view = NULL;
    G_OBJECT_CLASS(rs_table_view_parent_class)->dispose(object);
}

static void rs_table_view_class_init(RsTableViewClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = rs_table_view_dispose;
    G_OBJECT_CLASS(klass)->finalize = rs_table_view_finalize;
}

static void rs_table_view_init(RsTableView *self)
{
    self->order = g_array_new(FALSE, FALSE, sizeof(guint));
    self->cells = g_hash_table_new(NULL, NULL);
    self->places = g_list_store_new(RS_TYPE_TABLE_ROW);
    GtkNoSelection *model = gtk_no_selection_new(G_LIST_MODEL(self->places));
    self->view = GTK_COLUMN_VIEW(gtk_column_view_new(GTK_SELECTION_MODEL(model)));
    g_object_set(self->view, "single-click-activate", TRUE, "reorderable", FALSE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->view), "figures");
    g_signal_connect_swapped(self->view, "activate", G_CALLBACK(on_activate), self);
    g_signal_connect_swapped(gtk_column_view_get_sorter(self->view), "changed",
                             G_CALLBACK(sort_rows), self);

    self->empty = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "justify", GTK_JUSTIFY_CENTER, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->empty), "dim-label");
    self->stack = GTK_STACK(gtk_stack_new());
    gtk_stack_add_named(self->stack, GTK_WIDGET(self->empty), "empty");
    gtk_stack_add_named(self->stack,
                        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view, NULL), "rows");
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->stack));
}
