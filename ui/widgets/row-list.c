/* GtkListView keeps some two hundred rows alive and makes them anew when the count changes, which
 * is most of the time that a step may take. This keeps only the rows that fit, and scrolls by
 * changing their text. */
#include "widgets/row-list.h"

#include <math.h>

#include "widgets/accessible.h"
#include "widgets/controls.h"
#include "widgets/links.h"
#include "widgets/style.h"

#define ROWS_PER_CLICK 3 /* of the mouse wheel */
/* A list does not know its room until it has been shown. */
#define FIRST_FRAME_ROWS 6

struct _RsRowList {
    AdwBin parent_instance;
    RsPart *part;
    const RsRowType *type;
    const char *label;
    GtkLabel *empty;
    GtkListBox *box;
    GtkWidget *frame; /* it has the keyboard when no row can */
    GtkWidget *scrollbar;
    GtkAdjustment *room;   /* its page size is the height that the rows may take */
    GtkAdjustment *scroll; /* in rows */

    guint n_rows, n_fitting, first_filled;
    guint first_wanted, last_wanted; /* rows to bring into view */
    guint home; /* the row last brought into view, where the keyboard comes in */
    bool moved_by_key;
    guint refresh_source;
    bool refreshing;
};

G_DEFINE_FINAL_TYPE(RsRowList, rs_row_list, ADW_TYPE_BIN)

static guint first_in_view(RsRowList *self)
{
    return (guint)round(gtk_adjustment_get_value(self->scroll));
}

/* Rows */

static GtkWidget *new_cell(RsRowList *self, const RsColumn *column)
{
    GtkWidget *cell =
        g_object_new(GTK_TYPE_LABEL, "xalign", column->align_end ? 1.0 : 0.0, "single-line-mode",
                     TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "hexpand", column->width == 0,
                     "width-chars", column->width, NULL);
    rs_widget_set_class(cell, "code", column->code);
    rs_label_measure_quickly(GTK_LABEL(cell));
    rs_label_show_cut_text(GTK_LABEL(cell));
    rs_links_attach(GTK_LABEL(cell), self->part->state);
    return cell;
}

/* The widget for the `index`th row in view. */
static GtkListBoxRow *slot_at(RsRowList *self, guint index)
{
    GtkListBoxRow *slot = gtk_list_box_get_row_at_index(self->box, (int)index);
    if (slot)
        return slot;
    GtkWidget *cells = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
    gtk_widget_set_css_classes(cells, (const char *[]){NULL});
    for (int i = 0; i < self->type->n_columns; i++)
        gtk_box_append(GTK_BOX(cells), new_cell(self, &self->type->columns[i]));
    slot = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", cells, "activatable",
                        self->type->activate != NULL, NULL);
    gtk_list_box_append(self->box, GTK_WIDGET(slot));
    return slot;
}

static void name_slot(GtkListBoxRow *slot)
{
    g_autoptr(GString) name = g_string_new(NULL);
    GtkWidget *cell = gtk_widget_get_first_child(gtk_list_box_row_get_child(slot));
    for (; cell; cell = gtk_widget_get_next_sibling(cell)) {
        const char *text = gtk_label_get_text(GTK_LABEL(cell));
        g_string_append(name, name->len > 0 && *text ? ", " : "");
        g_string_append(name, text + strspn(text, " "));
    }
    rs_widget_set_accessible_name(slot, name->str);
}

static void fill_slot(RsRowList *self, GtkListBoxRow *slot, guint position)
{
    RsRow row = {0};
    for (int i = 0; i < self->type->n_columns; i++)
        row.cells[i] = g_string_new("");
    self->type->fill(self->part, position, &row);

    GtkWidget *cells = gtk_list_box_row_get_child(slot), *cell = gtk_widget_get_first_child(cells);
    for (int i = 0; i < self->type->n_columns; i++, cell = gtk_widget_get_next_sibling(cell)) {
        if (!g_str_equal(gtk_label_get_label(GTK_LABEL(cell)), row.cells[i]->str))
            gtk_label_set_markup(GTK_LABEL(cell), row.cells[i]->str);
        gtk_widget_set_visible(cell, row.cells[i]->len > 0 || !self->type->columns[i].optional);
        g_string_free(row.cells[i], TRUE);
    }
    name_slot(slot);
    g_auto(GStrv) styles = gtk_widget_get_css_classes(cells);
    if (g_strcmp0(styles[0], row.style) != 0)
        gtk_widget_set_css_classes(cells, (const char *[]){row.style, NULL});
    gtk_widget_show(GTK_WIDGET(slot));
}

static void fill_slots(RsRowList *self)
{
    guint first = self->first_filled = first_in_view(self);
    guint n = rs_part_session(self->part) ? MIN(self->n_fitting, self->n_rows - first) : 0;
    for (guint i = 0; i < n; i++)
        fill_slot(self, slot_at(self, i), first + i);
    for (GtkListBoxRow *spare; (spare = gtk_list_box_get_row_at_index(self->box, (int)n)); n++)
        gtk_widget_hide(GTK_WIDGET(spare));
}

/* Scrolling */

static double row_height(RsRowList *self)
{
    int height;
    gtk_widget_measure(gtk_list_box_row_get_child(slot_at(self, 0)), GTK_ORIENTATION_VERTICAL, -1,
                       &height, NULL, NULL, NULL);
    return MAX(height, 1);
}

/* Keeps a row to spare on either side where there is room. The first row wins if there is none. */
static void scroll_to_wanted(RsRowList *self)
{
    guint spare = self->n_fitting >= self->last_wanted - self->first_wanted + 3;
    gtk_adjustment_clamp_page(self->scroll, (double)self->first_wanted - spare,
                              self->last_wanted + 1.0 + spare);
    self->first_wanted = RS_NO_ROW;
}

/* The keyboard */

static guint focused_row(RsRowList *self)
{
    GtkWidget *slot = gtk_widget_get_focus_child(GTK_WIDGET(self->box));
    return GTK_IS_LIST_BOX_ROW(slot)
               ? self->first_filled + gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(slot))
               : RS_NO_ROW;
}

/* False if the row is not in view. */
static bool focus_on_row(RsRowList *self, guint position)
{
    guint index = position - self->first_filled;
    GtkListBoxRow *slot = position < self->n_rows && index < self->n_fitting
                              ? gtk_list_box_get_row_at_index(self->box, (int)index)
                              : NULL;
    return slot && gtk_widget_get_visible(GTK_WIDGET(slot)) &&
           gtk_widget_grab_focus(GTK_WIDGET(slot));
}

static bool take_focus(RsRowList *self)
{
    return focus_on_row(self, self->home) || focus_on_row(self, self->first_filled);
}

static gboolean move_focus(GtkWidget *widget, GtkDirectionType direction)
{
    return (!gtk_widget_get_focus_child(widget) && take_focus(RS_ROW_LIST(widget))) ||
           GTK_WIDGET_CLASS(rs_row_list_parent_class)->focus(widget, direction);
}

/* The text moves under the focus when the list is scrolled for a wanted row, so the focus goes
 * after the row `kept`, or to the wanted row if that has gone out of view. */
static void settle_focus(RsRowList *self, guint kept)
{
    bool moved_by_key = self->moved_by_key;
    self->moved_by_key = false;
    bool has_slipped = kept != RS_NO_ROW && kept != focused_row(self);
    if (gtk_widget_is_focus(self->frame) || (has_slipped && !focus_on_row(self, kept)))
        take_focus(self);
    if (moved_by_key && self->type->selects && focused_row(self) < self->n_rows)
        self->type->activate(self->part, focused_row(self));
}

static gboolean refresh(gpointer data)
{
    RsRowList *self = data;
    guint kept =
        self->first_wanted != RS_NO_ROW && !self->moved_by_key ? focused_row(self) : RS_NO_ROW;
    double room = gtk_adjustment_get_page_size(self->room);
    self->n_fitting = room > 0 ? MAX((guint)(room / row_height(self)), 1) : FIRST_FRAME_ROWS;
    guint page = MIN(self->n_fitting, self->n_rows);
    self->refreshing = true;
    gtk_adjustment_configure(self->scroll, gtk_adjustment_get_value(self->scroll), 0, self->n_rows,
                             1, page, page);
    if (self->first_wanted != RS_NO_ROW && room > 0)
        scroll_to_wanted(self);
    self->refreshing = false;
    gtk_widget_set_visible(self->scrollbar, page < self->n_rows);
    fill_slots(self);
    self->refresh_source = 0;
    settle_focus(self, kept);
    return G_SOURCE_REMOVE;
}

/* Before the next frame, and never during layout, when labels must not change. */
static void queue_refresh(RsRowList *self)
{
    if (self->refresh_source == 0 && !self->refreshing)
        self->refresh_source = g_idle_add_full(G_PRIORITY_HIGH, refresh, self, NULL);
}

static void scroll_by(RsRowList *self, double rows)
{
    gtk_adjustment_set_value(self->scroll, gtk_adjustment_get_value(self->scroll) + rows);
}

static gboolean wheel_turned(RsRowList *self, double dx, double dy, GtkEventControllerScroll *wheel)
{
    bool in_clicks = gtk_event_controller_scroll_get_unit(wheel) == GDK_SCROLL_UNIT_WHEEL;
    scroll_by(self, in_clicks ? dy * ROWS_PER_CLICK : dy / row_height(self));
    return fabs(dy) > fabs(dx);
}

/* The list box moves the focus between the rows in view; past them, the text moves instead. */
static gboolean key_pressed(RsRowList *self, guint key)
{
    GtkWidget *focus = gtk_widget_get_focus_child(GTK_WIDGET(self->box));
    guint index = focus ? gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(focus)) : 0;
    double page = self->n_fitting, all = self->n_rows;
    const struct {
        guint key;
        double rows;
    } moves[] = {
        {GDK_KEY_Up, index == 0 ? -1 : 0},
        {GDK_KEY_Down, index + 1 == self->n_fitting ? 1 : 0},
        {GDK_KEY_Page_Up, -page},
        {GDK_KEY_Page_Down, page},
        {GDK_KEY_Home, -all},
        {GDK_KEY_End, all},
    };
    guint before = first_in_view(self);
    for (gsize i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (moves[i].key == key) {
            scroll_by(self, moves[i].rows);
            self->moved_by_key = true;
            queue_refresh(self);
        }
    }
    return first_in_view(self) != before && key != GDK_KEY_Home && key != GDK_KEY_End;
}

static void activate_row(RsRowList *self, GtkListBoxRow *slot)
{
    guint position = first_in_view(self) + gtk_list_box_row_get_index(slot);
    if (position < self->n_rows)
        self->type->activate(self->part, position);
}

void rs_row_list_update(RsRowList *self, guint n_rows, const char *why_empty)
{
    self->n_rows = n_rows;
    if (self->last_wanted >= n_rows)
        self->first_wanted = RS_NO_ROW;
    if (n_rows == 0 && !g_str_equal(gtk_label_get_text(self->empty), why_empty))
        gtk_label_set_text(self->empty, why_empty);
    rs_widget_set_accessible_name(self->frame, n_rows == 0 ? why_empty : self->label);

    queue_refresh(self);
}

void rs_row_list_scroll_to_range(RsRowList *self, guint first, guint last)
{
    if (last >= self->n_rows)
        return;
    self->first_wanted = self->home = first;
    self->last_wanted = last;
    queue_refresh(self);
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

/* The object */

static void dispose(GObject *object)
{
    G_OBJECT_CLASS(rs_row_list_parent_class)->dispose(object);
    g_clear_handle_id(&RS_ROW_LIST(object)->refresh_source, g_source_remove);
}

static void rs_row_list_class_init(RsRowListClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->focus = move_focus;
}

static void listen_to(gpointer instance, const char *signal, GCallback callback, RsRowList *self)
{
    g_signal_connect_object(instance, signal, callback, self, G_CONNECT_SWAPPED);
}

static void capture(RsRowList *self, GtkEventController *input, const char *signal,
                    GCallback callback)
{
    gtk_event_controller_set_propagation_phase(input, GTK_PHASE_CAPTURE);
    listen_to(input, signal, callback, self);
    gtk_widget_add_controller(GTK_WIDGET(self), input);
}

static void rs_row_list_init(RsRowList *self)
{
    self->first_wanted = RS_NO_ROW;
    self->box = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->box), "rows");
    listen_to(self->box, "row-activated", G_CALLBACK(activate_row), self);

    GtkScrolledWindow *frame =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->box, "hscrollbar-policy",
                     GTK_POLICY_EXTERNAL, "vscrollbar-policy", GTK_POLICY_EXTERNAL, NULL);
    self->frame = GTK_WIDGET(frame);
    self->room = gtk_scrolled_window_get_vadjustment(frame);
    listen_to(self->room, "notify::page-size", G_CALLBACK(queue_refresh), self);

    self->scroll = gtk_adjustment_new(0, 0, 0, 1, 1, 0);
    listen_to(self->scroll, "value-changed", G_CALLBACK(queue_refresh), self);
    self->scrollbar = g_object_new(GTK_TYPE_SCROLLBAR, "name", "row-scrollbar", "orientation",
                                   GTK_ORIENTATION_VERTICAL, "adjustment", self->scroll, "halign",
                                   GTK_ALIGN_END, NULL);
    gtk_widget_add_css_class(self->scrollbar, "rows");
    self->empty = GTK_LABEL(rs_empty_note_new(""));
    gtk_list_box_set_placeholder(self->box, GTK_WIDGET(self->empty));

    GtkOverlay *layers = g_object_new(GTK_TYPE_OVERLAY, "child", frame, NULL);
    gtk_overlay_add_overlay(layers, self->scrollbar);

    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(layers));
    capture(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES), "scroll",
            G_CALLBACK(wheel_turned));
    capture(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(key_pressed));
}

RsRowList *rs_row_list_new(gpointer part, const RsRowType *type, const char *label)
{
    RsRowList *self = g_object_new(RS_TYPE_ROW_LIST, "vexpand", TRUE, NULL);
    self->part = part;
    self->type = type;
    self->label = label;
    rs_widget_set_accessible_name(self->box, label);
    return self;
}
