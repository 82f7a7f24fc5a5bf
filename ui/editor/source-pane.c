#include "editor/source-pane.h"

#include <glib/gi18n.h>

#include "editor/checker.h"
#include "editor/drafts.h"
#include "editor/saving.h"
#include "editor/source-page.h"
#include "state/commands.h"
#include "state/resources.h"
#include "state/settings.h"

#define RS_TYPE_SOURCE_PANE (rs_source_pane_get_type())
G_DECLARE_FINAL_TYPE(RsSourcePane, rs_source_pane, RS, SOURCE_PANE, RsPart)

struct _RsSourcePane {
    RsPart part;
    GtkNotebook *tabs;
    GPtrArray *documents; /* one for each tab, in order */
    RsChecker *checker;
    GStrv program;      /* the names that were opened */
    uint32_t n_sources; /* of the session, that have been given tabs */
    RsPlace followed;   /* where the run was last shown to be */
    guint reminder;
    gboolean wrap;
};

G_DEFINE_FINAL_TYPE(RsSourcePane, rs_source_pane, RS_TYPE_PART)

static RsDocument *document_at(RsSourcePane *self, guint index)
{
    return self->documents->pdata[index];
}

static RsSourcePage *page_at(RsSourcePane *self, int index)
{
    return index >= 0 ? RS_SOURCE_PAGE(gtk_notebook_get_nth_page(self->tabs, index)) : NULL;
}

static RsSourcePage *current_page(RsSourcePane *self)
{
    return page_at(self, gtk_notebook_get_current_page(self->tabs));
}

static int index_of_name(RsSourcePane *self, const char *name)
{
    int index = (int)self->documents->len - 1;
    while (index >= 0 && !g_str_equal(document_at(self, (guint)index)->source->name, name))
        index--;
    return index;
}

/* Tabs for the session's sources */

static void text_changed(RsSourcePane *self)
{
    rs_checker_schedule(self->checker);
}

static void remove_tab(RsSourcePane *self, guint index)
{
    g_signal_handlers_disconnect_by_data(document_at(self, index), self);
    rs_document_detach_file(document_at(self, index));
    gtk_notebook_remove_page(self->tabs, (int)index);
    g_ptr_array_remove_index(self->documents, index);
    text_changed(self);
}

static void adopt_source(RsSourcePane *self, uint32_t number)
{
    g_autoptr(RsSourceInfo) source = rs_session_source(rs_part_session(self), number);
    if (!source || source->role == RS_SOURCE_ROLE_CONSOLE)
        return;
    int index = index_of_name(self, source->name);
    if (index >= 0 &&
        rs_document_follow(document_at(self, (guint)index), rs_part_session(self), number))
        return;
    if (index >= 0)
        remove_tab(self, (guint)index);
    RsDocument *document = rs_document_new(rs_part_session(self), number);
    RsSourcePage *page = rs_source_page_new(self->part.state, document);
    rs_source_page_set_wrap(page, self->wrap);
    g_ptr_array_insert(self->documents, index, document);
    gtk_notebook_insert_page(self->tabs, GTK_WIDGET(page), rs_source_page_get_tab(page), index);
    g_object_set(gtk_notebook_get_page(self->tabs, GTK_WIDGET(page)), "tab-expand", TRUE, NULL);
    g_signal_connect_object(document, "changed", G_CALLBACK(text_changed), self, G_CONNECT_SWAPPED);
    text_changed(self);
}

/* A restart keeps every tab, with its edits and its undo history. */
static void begin_session(RsSourcePane *self)
{
    g_auto(GStrv) before = self->program;
    self->program = rs_program_get_names(self->part.state);
    bool same =
        before && g_strv_equal((const char *const *)before, (const char *const *)self->program);
    for (guint i = self->documents->len; i-- > 0;) {
        document_at(self, i)->number = 0;
        if (!same)
            remove_tab(self, i);
    }
    self->n_sources = 0;
    self->followed = (RsPlace){0};
}

/* Tabs follow the session even while the pane is hidden, since they hold the user's work. */
static void state_changed(RsSourcePane *self, RsChange changes)
{
    if (changes & RS_CHANGE_SESSION)
        begin_session(self);
    while (self->n_sources < rs_state_get_status(self->part.state)->n_sources)
        adopt_source(self, ++self->n_sources);
}

/* Showing places */

/* A file that is loaded twice is two sources, and one tab. */
static void show_place(RsSourcePane *self, const RsPlace *place)
{
    g_autoptr(RsSourceInfo) source = rs_session_source(rs_part_session(self), place->source);
    int index =
        source && source->role != RS_SOURCE_ROLE_CONSOLE ? index_of_name(self, source->name) : -1;
    if (index < 0)
        return;
    RsDocument *document = document_at(self, (guint)index);
    if (document->number != place->source && !g_str_equal(document->source->text, source->text))
        return;
    document->number = place->source;
    gtk_notebook_set_current_page(self->tabs, index);
    rs_source_page_scroll_to(page_at(self, index), place);
}

static void tint(RsSourcePane *self, RsTint which, const RsPlace *place)
{
    for (guint i = 0; i < self->documents->len; i++)
        rs_document_tint(document_at(self, i), which, place);
}

static void reveal(RsSourcePane *self, const RsPlace *place)
{
    show_place(self, place);
    tint(self, RS_TINT_REVEALED, place);
    self->followed = (RsPlace){0};
}

static void show_cursor(gpointer part, RsChange changes)
{
    RsSourcePane *self = part;
    if (!rs_part_session(self))
        return;
    state_changed(self, 0);
    const RsEventInfo *event = rs_state_get_event(self->part.state);
    const RsPlace *form = &rs_state_get_moment(self->part.state)->form;
    const RsPlace *place = event->place.source ? &event->place : form;
    bool is_form = event->place.source == form->source && event->place.start == form->start;
    bool is_problem = event->type == RS_EVENT_TYPE_PROBLEM;
    if (place->source != self->followed.source || place->start != self->followed.start)
        show_place(self, place);
    self->followed = *place;
    tint(self, RS_TINT_FORM, form);
    tint(self, RS_TINT_PATTERN, is_problem || is_form ? NULL : &event->place);
    tint(self, RS_TINT_PROBLEM, is_problem ? &event->place : NULL);
    tint(self, RS_TINT_REVEALED, NULL);
}

/* What the rest of the window asks of the editor */

static char *get_text(gpointer self, const char *name)
{
    int index = index_of_name(self, name);
    return index >= 0 ? rs_document_get_text(document_at(self, (guint)index)) : NULL;
}

static void confirm_leave(gpointer self, RsProceedFunc proceed, gpointer data, GDestroyNotify done)
{
    rs_confirm_leaving(self, RS_SOURCE_PANE(self)->documents, proceed, data, done);
}

static char *get_focused_line(gpointer self, uint32_t *line)
{
    RsSourcePage *page = current_page(self);
    *line = page ? rs_source_page_get_focused_line(page) : 0;
    return *line > 0 ? g_strdup(rs_source_page_get_document(page)->source->name) : NULL;
}

static const RsEditorHooks HOOKS = {get_text, confirm_leave, get_focused_line};

/* Commands. They are enabled only while a program is on show, so there is a current page. */

static void save(gpointer self)
{
    rs_save_document(self, rs_source_page_get_document(current_page(self)), false);
}

static void save_as(gpointer self)
{
    rs_save_document(self, rs_source_page_get_document(current_page(self)), true);
}

static void find(gpointer self)
{
    rs_find_bar_open(rs_source_page_get_find_bar(current_page(self)));
}

static void find_next(gpointer self)
{
    rs_find_bar_next(rs_source_page_get_find_bar(current_page(self)));
}

static void find_previous(gpointer self)
{
    rs_find_bar_previous(rs_source_page_get_find_bar(current_page(self)));
}

static void undo(gpointer self)
{
    gtk_text_buffer_undo(GTK_TEXT_BUFFER(rs_source_page_get_document(current_page(self))));
}

static void redo(gpointer self)
{
    gtk_text_buffer_redo(GTK_TEXT_BUFFER(rs_source_page_get_document(current_page(self))));
}

static void next_error(gpointer self)
{
    rs_source_page_next_finding(current_page(self));
}

static void next_file(gpointer part)
{
    RsSourcePane *self = part;
    gtk_notebook_set_current_page(self->tabs, (gtk_notebook_get_current_page(self->tabs) + 1) %
                                                  (int)self->documents->len);
}

static void select_node(gpointer self)
{
    if (!rs_source_page_select_node(current_page(self)))
        rs_state_notice(RS_SOURCE_PANE(self)->part.state, "%s",
                        _("The caret is not in a rule that the network has"));
}

#define IN_MENU (RS_COMMAND_IN_MENU | RS_COMMAND_NEEDS_PROGRAM)

/* Undo and redo have no keys here, so that an entry with the keyboard keeps its own. */
static const RsCommand COMMANDS[] = {
    {"save", N_("Save the File"), "<Control>s", RS_GROUP_FILE, IN_MENU, save},
    {"save-as", N_("Save the File As…"), NULL, RS_GROUP_FILE, IN_MENU, save_as},
    {"undo-edit", N_("Undo the Edit"), NULL, RS_GROUP_EDIT, IN_MENU, undo},
    {"redo-edit", N_("Redo the Edit"), NULL, RS_GROUP_EDIT, IN_MENU, redo},
    {"find", N_("Find in the Source"), "<Control>f", RS_GROUP_EDIT, IN_MENU, find},
    {"find-next", N_("Find Next"), "<Control>g", RS_GROUP_EDIT, IN_MENU, find_next},
    {"find-previous", N_("Find Previous"), "<Control><Shift>g", RS_GROUP_EDIT, IN_MENU,
     find_previous},
    {"wrap-source", N_("Wrap Long Lines"), NULL, RS_GROUP_VIEW, IN_MENU, .property = "wrap"},
    {"next-error", N_("Go to the Next Error"), "F4", RS_GROUP_EDIT, IN_MENU, next_error},
    {"next-file", N_("Show the Next File"), "<Control>Page_Down", RS_GROUP_EDIT, IN_MENU,
     next_file},
    {"node-at-caret", N_("Select the Node at the Caret"), "<Control>k", RS_GROUP_EDIT, IN_MENU,
     select_node},
};

/* A draft comes back when its file is opened, which the user may not think to do. */
static gboolean remind_of_drafts(gpointer part)
{
    RsSourcePane *self = part;
    self->reminder = 0;
    g_auto(GStrv) names = rs_draft_list();
    for (char **name = names; *name && !rs_part_session(self); name++) {
        if (g_path_is_absolute(*name) && !g_file_test(*name, G_FILE_TEST_EXISTS))
            continue;
        g_autofree char *title = g_filename_display_basename(*name);
        rs_state_notice(self->part.state, _("Open %s to get back your unsaved edits"), title);
        break;
    }
    return G_SOURCE_REMOVE;
}

/* It would take the place of a notice that matters more, such as why a file did not open. */
static void drop_reminder(RsSourcePane *self)
{
    g_clear_handle_id(&self->reminder, g_source_remove);
}

/* GtkNotebook's own handling fails on a page that has gone, and its tabs and buttons all have keys.
 */
static gboolean move_focus(GtkWidget *widget, GtkDirectionType direction)
{
    RsSourcePage *page = current_page(RS_SOURCE_PANE(widget));
    return page && gtk_widget_child_focus(GTK_WIDGET(page), direction);
}

static void get_wrap(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    g_value_set_boolean(value, RS_SOURCE_PANE(object)->wrap);
}

static void set_wrap(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    RsSourcePane *self = RS_SOURCE_PANE(object);
    self->wrap = g_value_get_boolean(value);
    for (guint i = 0; i < self->documents->len; i++)
        rs_source_page_set_wrap(page_at(self, (int)i), self->wrap);
}

static void dispose(GObject *object)
{
    RsSourcePane *self = RS_SOURCE_PANE(object);
    g_signal_handlers_disconnect_by_data(self->part.state, self);
    while (self->documents->len > 0)
        remove_tab(self, 0);
    g_clear_handle_id(&self->reminder, g_source_remove);
    g_clear_pointer(&self->checker, rs_checker_free);
    G_OBJECT_CLASS(rs_source_pane_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(RS_SOURCE_PANE(object)->documents);
    g_strfreev(RS_SOURCE_PANE(object)->program);
    G_OBJECT_CLASS(rs_source_pane_parent_class)->finalize(object);
}

static void rs_source_pane_class_init(RsSourcePaneClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    G_OBJECT_CLASS(class)->get_property = get_wrap;
    G_OBJECT_CLASS(class)->set_property = set_wrap;
    g_object_class_install_property(
        G_OBJECT_CLASS(class), 1,
        g_param_spec_boolean("wrap", NULL, NULL, FALSE,
                             G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
    GTK_WIDGET_CLASS(class)->focus = move_focus;
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(class),
                                                RS_RESOURCE_PATH "/ui/source-pane.ui");
    gtk_widget_class_bind_template_child(GTK_WIDGET_CLASS(class), RsSourcePane, tabs);
}

static void rs_source_pane_init(RsSourcePane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->documents = g_ptr_array_new_with_free_func(g_object_unref);
}

GtkWidget *rs_source_pane_new(RsState *state)
{
    RsSourcePane *self = rs_part_new(RS_TYPE_SOURCE_PANE, state, "source");
    self->checker = rs_checker_new(state, self->documents);
    self->reminder = g_idle_add(remind_of_drafts, self);
    g_signal_connect_object(state, "notice", G_CALLBACK(drop_reminder), self, G_CONNECT_SWAPPED);
    g_settings_bind(rs_settings_get(), "wrap-source", self, "wrap", G_SETTINGS_BIND_DEFAULT);
    rs_program_set_editor(state, &HOOKS, self);
    rs_commands_add(state, COMMANDS, G_N_ELEMENTS(COMMANDS), self);
    g_signal_connect_object(state, "changed", G_CALLBACK(state_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(state, "reveal", G_CALLBACK(reveal), self, G_CONNECT_SWAPPED);
    rs_state_watch(state, self, RS_CHANGE_CURSOR, show_cursor);
    return GTK_WIDGET(self);
}
