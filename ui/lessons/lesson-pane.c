#include "lessons/lesson-pane.h"

#include "lessons/chooser.h"
#include "lessons/plan.h"
#include "state/commands.h"
#include "state/program.h"
#include "state/resources.h"
#include "state/runner.h"
#include "widgets/accessible.h"
#include "widgets/part.h"
#include "widgets/style.h"

#include <glib/gi18n.h>
#include <retescope/debug/text.h>

enum {
    NO_SEQUEL = 0,
    NO_GUESS = -1,
};

typedef struct {
    RsPart parent_instance;
    GtkLabel *title, *heading, *progress, *text, *question, *verdict, *because;
    GtkBox *choices;
    GtkWidget *quiz, *next;
    GtkScrolledWindow *scroller;

    RsLesson *lesson;
    RsSession *session;
    GArray *stages; /* NULL until the program has run */
    guint sequel;   /* the index of the built-in lesson that comes next */
    guint page;
    int guess;
} RsLessonPane;

typedef RsPartClass RsLessonPaneClass;

GType rs_lesson_pane_get_type(void);
G_DEFINE_FINAL_TYPE(RsLessonPane, rs_lesson_pane, RS_TYPE_PART)

static RsState *state_of(RsLessonPane *self)
{
    return self->parent_instance.state;
}

static void empty_box(GtkBox *box)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(box)));)
        gtk_box_remove(box, child);
}

static void set_prose(GtkLabel *label, const char *text)
{
    g_autofree char *markup = rs_lesson_markup(text);
    gtk_widget_set_visible(GTK_WIDGET(label), *text != '\0');
    gtk_label_set_markup(label, markup);
}

static GtkWidget *new_label(const char *text)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                    PANGO_WRAP_WORD_CHAR, NULL);
    set_prose(GTK_LABEL(label), text);
    return label;
}

static void show_choices(RsLessonPane *self, const RsLessonPage *page)
{
    gtk_widget_set_visible(GTK_WIDGET(self->choices), self->guess == NO_GUESS);
    empty_box(self->choices);
    for (guint i = 0; self->guess == NO_GUESS && i < page->choices->len; i++) {
        GtkWidget *button = gtk_button_new();
        gtk_button_set_child(GTK_BUTTON(button),
                             new_label(g_array_index(page->choices, RsLessonChoice, i).label));
        rs_widget_set_accessible_name(
            button, gtk_label_get_text(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(button)))));
        gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "lesson.guess");
        gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", i);
        gtk_box_append(self->choices, button);
    }
}

static void show_verdict(RsLessonPane *self, const RsLessonPage *page, guint right)
{
    bool guessed = self->guess != NO_GUESS;
    gtk_widget_set_visible(GTK_WIDGET(self->verdict), guessed);

    set_prose(self->because, guessed ? page->because->str : "");
    if (!guessed)
        return;
    bool correct = self->guess == (int)right;
    g_autofree char *text =
        g_strdup_printf(correct ? _("✓ *Right:* %s") : _("✗ *Not quite.* The engine’s answer: %s"),
                        g_array_index(page->choices, RsLessonChoice, right).label);
    set_prose(self->verdict, text);
    rs_widget_set_class(self->verdict, "success", correct);
    rs_widget_set_class(self->verdict, "error", !correct);
}

static void show_page(RsLessonPane *self)
{
    const RsLessonPage *page = self->lesson->pages->pdata[self->page];
    guint n_pages = self->lesson->pages->len;
    g_autofree char *progress = g_strdup_printf(_("%u of %u"), self->page + 1, n_pages);
    gtk_label_set_text(self->title, self->lesson->title);
    gtk_label_set_text(self->progress, progress);
    set_prose(self->heading, page->heading);
    /* The explanation takes the place of the text, so that it needs no scrolling. */
    set_prose(self->text, self->guess == NO_GUESS ? page->text->str : "");
    gtk_widget_set_visible(self->quiz, page->question != NULL);
    set_prose(self->question, page->question ? page->question : "");
    show_choices(self, page);
    show_verdict(self, page, g_array_index(self->stages, RsLessonStage, self->page).right);

    bool asking = page->question && self->guess == NO_GUESS;
    gtk_button_set_label(GTK_BUTTON(self->next), asking                      ? _("Skip")
                                                 : self->page + 1 < n_pages  ? _("Next")
                                                 : self->sequel != NO_SEQUEL ? _("Next Lesson")
                                                                             : _("Finish"));
    rs_widget_set_class(self->next, "suggested-action", !asking);
    rs_commands_set_enabled(state_of(self), "lesson-back", self->page > 0);
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), 0);
}

/* The student may have wandered off, or restarted: each page puts the debugger right again. */
static void stage_page(RsLessonPane *self)
{
    RsState *state = state_of(self);
    const RsLessonPage *page = self->lesson->pages->pdata[self->page];
    const RsLessonStage *stage = &g_array_index(self->stages, RsLessonStage, self->page);
    RsCursor cursor = self->guess == NO_GUESS ? stage->cursor : (RsCursor){stage->answered};
    if (rs_state_get_session(state) != self->session)
        rs_runner_adopt(rs_state_get_runner(state), self->session, cursor);
    rs_state_go_to(state, cursor);
    rs_state_select_node(state, stage->node);
    g_object_set(state, "panel", page->panel ? page->panel : "none", NULL);
    g_object_set(state, "spotlight", page->light ? page->light : "", NULL);
}

static void turn_to(RsLessonPane *self, guint page, int guess)
{
    self->page = page;
    self->guess = guess;
    bool has_keyboard = gtk_widget_get_focus_child(GTK_WIDGET(self)) != NULL;
    bool had_choices = gtk_widget_get_first_child(GTK_WIDGET(self->choices)) != NULL;
    show_page(self);
    stage_page(self);
    GtkWidget *choice = gtk_widget_get_first_child(GTK_WIDGET(self->choices));
    if (has_keyboard && (choice || had_choices))
        gtk_widget_grab_focus(choice ? choice : self->next);
}

static void forget_lesson(RsLessonPane *self)
{
    g_clear_pointer(&self->lesson, rs_lesson_free);
    g_clear_pointer(&self->session, rs_session_unref);
    g_clear_pointer(&self->stages, g_array_unref);
}

static void set_playing(RsLessonPane *self, bool playing)
{
    gtk_widget_set_visible(GTK_WIDGET(self), playing);
    rs_commands_set_enabled(state_of(self), "lesson-back", playing);
    rs_commands_set_enabled(state_of(self), "lesson-next", playing);
    rs_commands_set_enabled(state_of(self), "close-lesson", playing);
}

static void close_lesson(gpointer owner)
{
    forget_lesson(owner);
    set_playing(owner, false);
    g_object_set(state_of(owner), "spotlight", "", "panel", "facts", NULL);
}

static void go_back(gpointer owner)
{
    RsLessonPane *self = owner;
    turn_to(self, self->page - 1, NO_GUESS);
}

static void go_on(gpointer owner)
{
    RsLessonPane *self = owner;
    if (self->page + 1 < self->lesson->pages->len)
        turn_to(self, self->page + 1, NO_GUESS);
    else if (self->sequel != NO_SEQUEL)
        rs_lesson_pane_open_built_in(owner, self->sequel);
    else
        close_lesson(self);
}

static void guess(GtkWidget *widget, const char *action, GVariant *choice)
{
    RsLessonPane *self = (RsLessonPane *)widget;
    gtk_widget_grab_focus(self->next);
    turn_to(self, self->page, (int)g_variant_get_uint32(choice));
}

static void program_settled(RsLessonPane *self)
{
    if (!self->lesson || self->stages || rs_state_get_session(state_of(self)) != self->session)
        return;
    g_autoptr(GError) error = NULL;
    self->stages = rs_lesson_plan(self->lesson, self->session, &error);
    if (!self->stages) {
        rs_lesson_report(GTK_WIDGET(self), error);
        close_lesson(self);
        return;
    }
    set_playing(self, true);
    turn_to(self, 0, NO_GUESS);
    gtk_widget_grab_focus(self->next);
}

/* A restart keeps the lesson; another program ends it. */
static void session_changed(gpointer widget, RsChange changes)
{
    RsLessonPane *self = widget;
    RsSession *session = rs_state_get_session(state_of(self));
    g_autoptr(RsSourceInfo) source = session ? rs_session_source(session, 1) : NULL;
    if (self->lesson && (!source || !g_str_equal(source->name, self->lesson->program_name)))
        close_lesson(self);
}

typedef struct {
    RsLessonPane *pane;
    RsLesson *lesson;
    guint sequel;
} Opening;

static void free_opening(gpointer data)
{
    Opening *opening = data;
    g_object_unref(opening->pane);
    rs_lesson_free(opening->lesson);
    g_free(opening);
}

static void begin_lesson(gpointer data)
{
    Opening *opening = data;
    RsLessonPane *self = opening->pane;
    g_autoptr(GError) error = NULL;
    RsSession *session = rs_lesson_start(opening->lesson, &error);
    if (!session) {
        rs_lesson_report(GTK_WIDGET(self), error);
        return;
    }
    close_lesson(self);
    self->lesson = g_steal_pointer(&opening->lesson);
    self->session = session;
    self->sequel = opening->sequel;
    rs_state_show_page(state_of(self), "debugger");
    rs_runner_adopt(rs_state_get_runner(state_of(self)), session, (RsCursor){0});
}

static void open_lesson(GtkWidget *pane, RsLesson *lesson, guint sequel)
{
    Opening *opening = g_new(Opening, 1);
    *opening = (Opening){(RsLessonPane *)g_object_ref(pane), lesson, sequel};
    rs_program_confirm_leave(state_of(opening->pane), begin_lesson, opening, free_opening);
}

void rs_lesson_pane_open_built_in(GtkWidget *pane, guint index)
{
    g_autoptr(GPtrArray) lessons = rs_lessons_list();
    guint sequel = index + 1 < lessons->len ? index + 1 : NO_SEQUEL;
    open_lesson(pane, g_ptr_array_steal_index(lessons, index), sequel);
}

void rs_lesson_pane_open_file(GtkWidget *pane, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *text = rs_text_load(path, NULL, NULL, &error);
    RsLesson *lesson = text ? rs_lesson_parse(name, text, &error) : NULL;
    if (lesson)
        open_lesson(pane, lesson, NO_SEQUEL);
    else
        rs_lesson_report(pane, error);
}

static void choose_lesson(gpointer owner)
{
    rs_lesson_chooser_present(owner);
}

static void rs_lesson_pane_dispose(GObject *object)
{
    forget_lesson((RsLessonPane *)object);
    gtk_widget_dispose_template(GTK_WIDGET(object), G_OBJECT_TYPE(object));
    G_OBJECT_CLASS(rs_lesson_pane_parent_class)->dispose(object);
}

#define BIND(member) gtk_widget_class_bind_template_child(widget_class, RsLessonPane, member)

static void rs_lesson_pane_class_init(RsLessonPaneClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = rs_lesson_pane_dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                RS_RESOURCE_PATH "/ui/lesson-pane.ui");
    BIND(title);
    BIND(heading);
    BIND(progress);
    BIND(question);
    BIND(verdict);
    BIND(text);
    BIND(choices);
    BIND(because);
    BIND(quiz);
    BIND(next);
    BIND(scroller);
    gtk_widget_class_install_action(widget_class, "lesson.guess", "u", guess);
}

static void rs_lesson_pane_init(RsLessonPane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *rs_lesson_pane_new(RsState *state)
{
    static const RsCommand commands[] = {
        {"lessons", N_("Lessons"), NULL, RS_GROUP_LEARN, RS_COMMAND_IN_MENU, choose_lesson},
        {"lesson-next", N_("Next Page of the Lesson"), "<Alt>Page_Down", RS_GROUP_LEARN, 0, go_on},
        {"lesson-back", N_("Previous Page of the Lesson"), "<Alt>Page_Up", RS_GROUP_LEARN, 0,
         go_back},
        {"close-lesson", N_("Close the Lesson"), NULL, RS_GROUP_LEARN, 0, close_lesson},
    };
    RsLessonPane *self = rs_part_new(rs_lesson_pane_get_type(), state, "lesson");
    rs_commands_add(state, commands, G_N_ELEMENTS(commands), self);
    set_playing(self, false);
    rs_state_watch(state, self, RS_CHANGE_SESSION, session_changed);
    g_signal_connect_object(rs_state_get_runner(state), "settled", G_CALLBACK(program_settled),
                            self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
