#include "lessons/chooser.h"

#include "lessons/lesson-pane.h"
#include "widgets/accessible.h"
#include "widgets/dialog.h"

#include <adwaita.h>
#include <glib/gi18n.h>

static void close_dialog_of(GtkWidget *widget)
{
    gtk_window_destroy(GTK_WINDOW(gtk_widget_get_root(widget)));
}

static void row_activated(GtkListBox *list, GtkListBoxRow *row, GtkWidget *pane)
{
    guint index = gtk_list_box_row_get_index(row);
    close_dialog_of(GTK_WIDGET(list));
    rs_lesson_pane_open_built_in(pane, index);
}

static void file_chosen(GtkFileChooser *chooser, int response, GtkWidget *pane)
{
    g_autofree char *path = rs_file_chooser_get_path(chooser, response);
    if (path)
        rs_lesson_pane_open_file(pane, path);
}

static void choose_file(GtkWidget *pane)
{
    GtkFileChooser *chooser =
        rs_file_chooser_new(pane, _("Open a Lesson"), GTK_FILE_CHOOSER_ACTION_OPEN);
    rs_file_chooser_add_filter(chooser, _("Lessons"),
                               (const char *[]){&RS_LESSON_EXTENSION[1], NULL});
    g_signal_connect_object(chooser, "response", G_CALLBACK(file_chosen), pane, 0);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static void open_clicked(GtkWidget *button, GtkWidget *pane)
{
    close_dialog_of(button);
    choose_file(pane);
}

static GtkWidget *make_list(GtkWidget *pane)
{
    GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(list, "boxed-list");
    gtk_widget_add_css_class(list, "lesson-list");
    rs_widget_set_accessible_name(list, _("Lessons"));
    g_autoptr(GPtrArray) lessons = rs_lessons_list();
    for (guint i = 0; i < lessons->len; i++) {
        const RsLesson *lesson = lessons->pdata[i];
        g_autofree char *number = g_strdup_printf("%u", i + 1);
        g_autofree char *title = g_markup_escape_text(lesson->title, -1);
        g_autofree char *summary = g_markup_escape_text(lesson->summary, -1);
        AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "subtitle", summary,
                                         "activatable", TRUE, NULL);
        GtkWidget *badge = g_object_new(GTK_TYPE_LABEL, "label", number, "width-chars", 2, NULL);
        gtk_widget_add_css_class(badge, "lesson-accent");
        adw_action_row_add_prefix(row, badge);
        gtk_list_box_append(GTK_LIST_BOX(list), GTK_WIDGET(row));
    }
    g_signal_connect_object(list, "row-activated", G_CALLBACK(row_activated), pane, 0);
    return list;
}

void rs_lesson_chooser_present(GtkWidget *pane)
{
    GtkWidget *header = adw_header_bar_new();
    GtkWidget *open = gtk_button_new_with_mnemonic(_("_Open a Lesson File…"));
    g_signal_connect_object(open, "clicked", G_CALLBACK(open_clicked), pane, 0);
    adw_header_bar_pack_start(ADW_HEADER_BAR(header), open);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *list = make_list(pane);
    gtk_box_append(GTK_BOX(box), header);
    gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list, "vexpand",
                                              TRUE, "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
    rs_dialog_present(g_object_new(ADW_TYPE_WINDOW, "accessible-role", GTK_ACCESSIBLE_ROLE_DIALOG,
                                   "title", _("Lessons"), "default-width", 600, "default-height",
                                   630, "content", box, NULL),
                      pane);
    gtk_widget_grab_focus(gtk_widget_get_first_child(list));
}

void rs_lesson_report(GtkWidget *pane, const GError *error)
{
    GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(pane)),
                                               _("Cannot Play the Lesson"), error->message);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    gtk_window_present(GTK_WINDOW(dialog));
}
