#include <glib/gi18n.h>

#include "state/examples.h"
#include "state/resources.h"
#include "state/settings.h"
#include "widgets/part.h"
#include "window/parts.h"

#define PER_SHELF 5

#define RS_TYPE_START_PAGE (rs_start_page_get_type())
G_DECLARE_FINAL_TYPE(RsStartPage, rs_start_page, RS, START_PAGE, RsPart)

struct _RsStartPage {
    RsPart part;
    GtkBox *shelves;
    GtkGrid *recent;
};

G_DEFINE_FINAL_TYPE(RsStartPage, rs_start_page, RS_TYPE_PART)

static const char *const SHELF_TITLES[RS_N_SHELVES] = {
    [RS_SHELF_FIRST_STEPS] = N_("First Steps, and Figures From Shrobe’s Paper on Full Unification"),
    [RS_SHELF_SYSTEMS] = N_("Joshua Systems"),
    [RS_SHELF_CLIPS] = N_("CLIPS Programs"),
};

static GtkWidget *new_label(const char *text, const char *style, int lines)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", lines > 1, "lines",
                        lines, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 20,
                        "css-classes", (const char *[]){style, NULL}, NULL);
}

static void add_card(GtkGrid *shelf, const char *title, const char *description, const char *action,
                     GVariant *target)
{
    GtkWidget *text = gtk_box_new(GTK_ORIENTATION_VERTICAL, 3);
    gtk_box_append(GTK_BOX(text), new_label(title, "heading", 2));
    gtk_box_append(GTK_BOX(text), new_label(description, "description", 3));
    GtkWidget *card =
        g_object_new(GTK_TYPE_BUTTON, "child", text, "action-target", target, "action-name", action,
                     "css-classes", (const char *[]){"card", "example", NULL}, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(card), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, description, -1);
    int place = 0;
    for (GtkWidget *other = gtk_widget_get_first_child(GTK_WIDGET(shelf)); other;
         other = gtk_widget_get_next_sibling(other))
        place += GTK_IS_BUTTON(other);
    gtk_grid_attach(shelf, card, place % PER_SHELF, place / PER_SHELF, 1, 1);
}

static GtkGrid *add_shelf(RsStartPage *self, const char *title)
{
    GtkWidget *heading = new_label(title, "shelf-title", 1);
    GtkWidget *shelf =
        g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "row-homogeneous", TRUE, NULL);
    /* It keeps the columns that have no card. */
    gtk_grid_attach(GTK_GRID(shelf), gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0), 0, 0, PER_SHELF,
                    1);
    g_object_bind_property(shelf, "visible", heading, "visible", G_BINDING_DEFAULT);
    gtk_box_append(self->shelves, heading);
    gtk_box_append(self->shelves, shelf);
    return GTK_GRID(shelf);
}

static void show_recent(RsStartPage *self)
{
    GtkWidget *shelf = GTK_WIDGET(self->recent);
    while (gtk_widget_get_last_child(shelf) != gtk_widget_get_first_child(shelf))
        gtk_grid_remove(self->recent, gtk_widget_get_last_child(shelf));
    g_autoptr(GPtrArray) programs = rs_settings_list_recent();
    for (guint i = 0; i < MIN(programs->len, PER_SHELF); i++) {
        const char *const *paths = programs->pdata[i];
        g_autofree char *title = rs_describe_files(paths);
        g_autofree char *folder = g_path_get_dirname(paths[0]);
        g_autofree char *description = g_filename_display_name(folder);
        add_card(self->recent, title, description, "win.open-files",
                 g_variant_new_bytestring_array(paths, -1));
    }
    gtk_widget_set_visible(GTK_WIDGET(self->recent), programs->len > 0);
}

static void rs_start_page_class_init(RsStartPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/start-page.ui");
    gtk_widget_class_bind_template_child(widget, RsStartPage, shelves);
}

static void rs_start_page_init(RsStartPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->recent = add_shelf(self, _("Recent"));
    g_signal_connect(self, "map", G_CALLBACK(show_recent), NULL);

    GtkGrid *shelves[RS_N_SHELVES] = {0};
    g_autoptr(GPtrArray) examples = rs_examples_list();
    for (guint i = 0; i < examples->len; i++) {
        const RsExample *example = examples->pdata[i];
        if (!shelves[example->shelf])
            shelves[example->shelf] = add_shelf(self, _(SHELF_TITLES[example->shelf]));
        add_card(shelves[example->shelf], example->title, example->description, "win.open-example",
                 g_variant_new_string(example->name));
    }
}

GtkWidget *rs_start_page_new(RsState *state)
{
    return rs_part_new(RS_TYPE_START_PAGE, state, "start");
}
