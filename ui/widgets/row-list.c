#include "widgets/row-list.h"

#include "widgets/helpers.h"
#include "widgets/links.h"

/* Rows this far outside the view are kept up to date too. */
#define MARGIN_ROWS 4
#define LEAST_ROW_HEIGHT 16.0

/* A model of blank items: a row is known by its position alone. */
#define RS_TYPE_ROW_COUNT (rs_row_count_get_type())
G_DECLARE_FINAL_TYPE(RsRowCount, rs_row_count, RS, ROW_COUNT, GObject)

struct _RsRowCount {
    GObject parent_instance;
    guint n;
};

static GType get_item_type(GListModel *model)
{
    return G_TYPE_OBJECT;
}

static guint get_n_items(GListModel *model)
{
    return RS_ROW_COUNT(model)->n;
}

static gpointer get_item(GListModel *model, guint position)
{
    return position < get_n_items(model) ? g_object_new(G_TYPE_OBJECT, NULL) : NULL;
}

static void list_model_init(GListModelInterface *iface)
{
    iface->get_item_type = get_item_type;
    iface->get_n_items = get_n_items;
    iface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(RsRowCount, rs_row_count, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static void rs_row_count_class_init(RsRowCountClass *class)
{
}

static void rs_row_count_init(RsRowCount *self)
{
}

/* GtkListView keeps some two hundred rows bound, whatever its height. Only those near the view
 * get cells and text; the rest are blank boxes of the same height, and `stale`. */
struct _RsRowList {
    AdwBin parent_instance;
    RsPart *part;
    const RsRowType *type;
    RsRowCount *count;
    GtkStack *stack;
    GtkLabel *empty;
    GtkWidget *view;
    GtkAdjustment *scroll;
    GHashTable *bound, *stale;       /* sets of GtkListItem */
    guint first_wanted, last_wanted; /* the rows to bring into view */
    guint n_laid_out;                /* how many rows the scroll range was made for */
    bool needs_layout;               /* GtkListView cannot scroll until it has measured new rows */
    guint fill_source;
};

G_DEFINE_FINAL_TYPE(RsRowList, rs_row_list, ADW_TYPE_BIN)

static void add_cells(RsRowList *self, GtkBox *box)
{
    for (int i = 0; i < self->type->n_columns; i++) {
        const RsColumn *column = &self->type->columns[i];
        GtkWidget *cell = g_object_new(GTK_TYPE_LABEL, "xalign", column->align_end ? 1.0 : 0.0,
                                       "single-line-mode", TRUE, "ellipsize", PANGO_ELLIPSIZE_END,
                                       "hexpand", column->width == 0, "width-chars", column->width,
                                       "max-width-chars", MAX(column->width, 1), NULL);
        if (column->code)
            gtk_widget_add_css_class(cell, "code");
        rs_label_show_cut_text(GTK_LABEL(cell));
        rs_links_attach(GTK_LABEL(cell), self->part->state);
        gtk_box_append(box, cell);
    }
}

static void fill_row(RsRowList *self, GtkListItem *item)
{
    GtkWidget *box = gtk_list_item_get_child(item);
    if (!gtk_widget_get_first_child(box))
        add_cells(self, GTK_BOX(box));
    RsRow row = {0};
    for (int i = 0; i < self->type->n_columns; i++)
        row.cells[i] = g_string_new("");
    self->type->fill(self->part, gtk_list_item_get_position(item), &row);

    GtkWidget *cell = gtk_widget_get_first_child(box);
    for (int i = 0; i < self->type->n_columns; i++, cell = gtk_widget_get_next_sibling(cell)) {
        if (!g_str_equal(gtk_label_get_label(GTK_LABEL(cell)), row.cells[i]->str))
            gtk_label_set_markup(GTK_LABEL(cell), row.cells[i]->str);
        gtk_widget_set_visible(cell, TRUE);
        g_string_free(row.cells[i], TRUE);
    }
    g_auto(GStrv) styles = gtk_widget_get_css_classes(box);
    if (g_strcmp0(styles[0], row.style) != 0)
        gtk_widget_set_css_classes(box, (const char *[]){row.style, NULL});
}

static void blank_row(GtkListItem *item)
{
    GtkWidget *box = gtk_list_item_get_child(item);
    for (GtkWidget *cell = gtk_widget_get_first_child(box); cell;
         cell = gtk_widget_get_next_sibling(cell))
        gtk_widget_set_visible(cell, FALSE);
}

/* Keeps a row to spare on either side where there is room. The first row wins if there is none. */
static void scroll_to_wanted(RsRowList *self, double row_height)
{
    double spare = gtk_adjustment_get_page_size(self->scroll) / row_height -
                   (self->last_wanted - self->first_wanted + 1);
    spare = CLAMP(spare / 2, 0, 1);
    gtk_adjustment_clamp_page(self->scroll, (self->first_wanted - spare) * row_height,
                              (self->last_wanted + 1 + spare) * row_height);
    self->first_wanted = RS_NO_ROW;
}

static void fill_rows_in_view(RsRowList *self)
{
    if (!rs_part_session(self->part) || self->count->n == 0)
        return;
    double page = gtk_adjustment_get_page_size(self->scroll);
    bool scrolls = page > 0 && gtk_adjustment_get_upper(self->scroll) > page;
    double height = scrolls ? gtk_adjustment_get_upper(self->scroll) / MAX(self->n_laid_out, 1)
                            : LEAST_ROW_HEIGHT;
    if (self->first_wanted != RS_NO_ROW && page > 0 && !self->needs_layout)
        scroll_to_wanted(self, height);
    double first = gtk_adjustment_get_value(self->scroll) / height, last = first + page / height;
    GHashTableIter iter;
    GtkListItem *item;
    g_hash_table_iter_init(&iter, self->stale);
    while (g_hash_table_iter_next(&iter, (gpointer *)&item, NULL)) {
        guint position = gtk_list_item_get_position(item);
        if (position >= first - MARGIN_ROWS && position <= last + MARGIN_ROWS) {
            fill_row(self, item);
            g_hash_table_iter_remove(&iter);
        } else {
            blank_row(item);
        }
    }
}

static gboolean fill_later(gpointer data)
{
    RsRowList *self = data;
    self->fill_source = 0;
    fill_rows_in_view(self);
    return G_SOURCE_REMOVE;
}

/* The view moves during layout, when labels must not change. */
static void queue_fill(RsRowList *self)
{
    if (self->fill_source == 0)
        self->fill_source = g_idle_add_full(G_PRIORITY_HIGH_IDLE, fill_later, self, NULL);
}

static void laid_out(RsRowList *self)
{
    if (!self->needs_layout)
        return;
    self->needs_layout = false;
    self->n_laid_out = self->count->n;
    queue_fill(self);
}

static void view_mapped(RsRowList *self)
{
    self->needs_layout = true;
    g_signal_connect_object(gtk_widget_get_frame_clock(self->view), "layout", G_CALLBACK(laid_out),
                            self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    gtk_widget_queue_resize(self->view);
}

static void view_unmapped(RsRowList *self)
{
    self->needs_layout = true;
    g_signal_handlers_disconnect_by_data(gtk_widget_get_frame_clock(self->view), self);
}

static void setup_row(RsRowList *self, GtkListItem *item)
{
    gtk_list_item_set_child(item, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10));
    gtk_widget_set_css_classes(gtk_list_item_get_child(item), (const char *[]){NULL});
    gtk_list_item_set_activatable(item, self->type->activate != NULL);
}

static void bind_row(RsRowList *self, GtkListItem *item)
{
    g_hash_table_add(self->bound, item);
    g_hash_table_add(self->stale, item);
    queue_fill(self);
}

static void unbind_row(RsRowList *self, GtkListItem *item)
{
    g_hash_table_remove(self->bound, item);
    g_hash_table_remove(self->stale, item);
}

static void activate_row(RsRowList *self, guint position)
{
    self->type->activate(self->part, position);
}

static void mark_stale(gpointer item, gpointer value, gpointer stale)
{
    g_hash_table_add(stale, item);
}

void rs_row_list_update(RsRowList *self, guint n_rows, const char *why_empty)
{
    /* Heights in pixels are ints. */
    n_rows = MIN(n_rows, G_MAXINT / 32);
    guint before = self->count->n, kept = MIN(before, n_rows);
    self->count->n = n_rows;
    self->needs_layout |= before != n_rows;
    if (before != n_rows)
        g_list_model_items_changed(G_LIST_MODEL(self->count), kept, before - kept, n_rows - kept);
    if (self->last_wanted >= n_rows)
        self->first_wanted = RS_NO_ROW;
    gtk_label_set_text(self->empty, why_empty);
    gtk_stack_set_visible_child_name(self->stack, n_rows > 0 ? "rows" : "empty");
    g_hash_table_foreach(self->bound, mark_stale, self->stale);
    queue_fill(self);
}

void rs_row_list_scroll_to_range(RsRowList *self, guint first, guint last)
{
    if (last >= self->count->n)
        return;
    self->first_wanted = first;
    self->last_wanted = last;
    queue_fill(self);
}

void rs_row_list_scroll_to(RsRowList *self, guint position)
{
    rs_row_list_scroll_to_range(self, position, position);
}

guint rs_row_of_step(GArray *steps, RsStep id)
{
    guint low = 0, high = steps ? steps->len : 0;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        RsStep found = g_array_index(steps, RsStep, middle);
        if (found == id)
            return middle;
        if (found < id)
            low = middle + 1;
        else
            high = middle;
    }
    return RS_NO_ROW;
}

static void dispose(GObject *object)
{
    G_OBJECT_CLASS(rs_row_list_parent_class)->dispose(object);
    g_clear_handle_id(&RS_ROW_LIST(object)->fill_source, g_source_remove);
}

static void finalize(GObject *object)
{
    RsRowList *self = RS_ROW_LIST(object);
    g_hash_table_unref(self->bound);
    g_hash_table_unref(self->stale);
    G_OBJECT_CLASS(rs_row_list_parent_class)->finalize(object);
}

static void rs_row_list_class_init(RsRowListClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void listen_to(gpointer instance, const char *signal, GCallback callback, RsRowList *self)
{
    g_signal_connect_object(instance, signal, callback, self, G_CONNECT_SWAPPED);
}

static void rs_row_list_init(RsRowList *self)
{
    self->bound = g_hash_table_new(NULL, NULL);
    self->stale = g_hash_table_new(NULL, NULL);
    self->first_wanted = RS_NO_ROW;
    self->count = g_object_new(RS_TYPE_ROW_COUNT, NULL);

    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    listen_to(factory, "setup", G_CALLBACK(setup_row), self);
    listen_to(factory, "bind", G_CALLBACK(bind_row), self);
    listen_to(factory, "unbind", G_CALLBACK(unbind_row), self);
    self->view = gtk_list_view_new(
        GTK_SELECTION_MODEL(gtk_no_selection_new(G_LIST_MODEL(self->count))), factory);
    gtk_list_view_set_single_click_activate(GTK_LIST_VIEW(self->view), TRUE);
    gtk_widget_add_css_class(self->view, "rows");
    listen_to(self->view, "activate", G_CALLBACK(activate_row), self);

    GtkScrolledWindow *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view,
                                               "hscrollbar-policy", GTK_POLICY_EXTERNAL, NULL);
    self->scroll = gtk_scrolled_window_get_vadjustment(scroller);
    listen_to(self->scroll, "value-changed", G_CALLBACK(queue_fill), self);
    listen_to(self->scroll, "changed", G_CALLBACK(queue_fill), self);
    listen_to(self->view, "map", G_CALLBACK(view_mapped), self);
    listen_to(self->view, "unmap", G_CALLBACK(view_unmapped), self);

    self->empty = GTK_LABEL(rs_empty_note_new(""));
    self->stack = GTK_STACK(gtk_stack_new());
    gtk_stack_add_named(self->stack, GTK_WIDGET(self->empty), "empty");
    gtk_stack_add_named(self->stack, GTK_WIDGET(scroller), "rows");
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->stack));
}

RsRowList *rs_row_list_new(gpointer part, const RsRowType *type, const char *label)
{
    RsRowList *self = g_object_new(RS_TYPE_ROW_LIST, "vexpand", TRUE, NULL);
    self->part = part;
    self->type = type;
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->view), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                   -1);
    return self;
}
