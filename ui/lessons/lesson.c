#include "lessons/lesson.h"

#include "state/resources.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#define LESSONS_PATH RS_RESOURCE_PATH "/lessons"

enum {
    LONGEST_UNBROKEN = 28
};

G_DEFINE_QUARK(rs - lesson - error - quark, rs_lesson_error)

typedef struct {
    RsLesson *lesson;
    RsLessonPage *page;
    GString *prose; /* where lines of text now go, if anywhere */
    bool in_program;
    guint line;
    GError **error;
} Parser;

bool rs_lesson_fail(const RsLesson *lesson, guint line, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_set_error(error, RS_LESSON_ERROR, 0, "%s:%u: %s", lesson->name, line, message);
    return false;
}

#define FAIL(parser, ...) \
    rs_lesson_fail((parser)->lesson, (parser)->line, (parser)->error, __VA_ARGS__)

static void clear_stop(gpointer stop)
{
    g_free(((RsLessonStop *)stop)->words);
}

static void clear_choice(gpointer choice)
{
    g_free(((RsLessonChoice *)choice)->value);
    g_free(((RsLessonChoice *)choice)->label);
}

static GArray *new_array(guint size, GDestroyNotify clear)
{
    GArray *array = g_array_new(FALSE, FALSE, size);
    g_array_set_clear_func(array, clear);
    return array;
}

static void free_page(gpointer data)
{
    RsLessonPage *page = data;
    char *texts[] = {page->heading, page->move,     page->select, page->light,
                     page->panel,   page->question, page->predict};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    g_string_free(page->text, TRUE);
    g_string_free(page->because, TRUE);
    g_array_unref(page->go);
    g_array_unref(page->at);
    g_array_unref(page->choices);
    g_free(page);
}

void rs_lesson_free(RsLesson *lesson)
{
    if (!lesson)
        return;
    g_free(lesson->name);
    g_free(lesson->title);
    g_free(lesson->summary);
    g_free(lesson->program_name);
    g_string_free(lesson->program, TRUE);
    g_ptr_array_unref(lesson->pages);
    g_free(lesson);
}

/* Lines of a paragraph are joined, and a blank line ends it. */
static void add_prose(GString *prose, const char *line)
{
    bool open = prose->len > 0 && prose->str[prose->len - 1] != '\n';
    if (open)
        g_string_append(prose, *line ? " " : "\n");
    g_string_append(prose, line);
}

static bool read_text(Parser *parser, void *field, const char *argument)
{
    g_free(*(char **)field);
    *(char **)field = g_strdup(argument);
    return true;
}

static bool read_program(Parser *parser, void *field, const char *argument)
{
    /* A path would let the editor save the lesson's program over one of the student's files. */
    if (strchr(argument, '/') || parser->lesson->program_name)
        return FAIL(parser, _("a lesson has one @program, with a plain name such as pets.joshua"));
    parser->in_program = true;
    return read_text(parser, field, argument);
}

static bool read_page(Parser *parser, void *field, const char *argument)
{
    RsLessonPage *page = parser->page = g_new0(RsLessonPage, 1);
    page->line = parser->line;
    page->heading = g_strdup(argument);
    page->text = parser->prose = g_string_new(NULL);
    page->because = g_string_new(NULL);
    page->go = new_array(sizeof(RsLessonStop), clear_stop);
    page->at = new_array(sizeof(RsLessonStop), clear_stop);
    page->choices = new_array(sizeof(RsLessonChoice), clear_choice);
    g_ptr_array_add(parser->lesson->pages, page);
    return true;
}

static bool read_stop(Parser *parser, void *field, const char *argument)
{
    static const struct {
        const char *name;
        uint32_t types;
    } kinds[] = {
        {"step", G_MAXUINT32},
        {"end", 0},
        {"form", 1 << RS_EVENT_TYPE_FORM},
        {"rule", 1 << RS_EVENT_TYPE_RULE},
        {"fact", 1 << RS_EVENT_TYPE_FACT_ADDED},
        {"fact-removal", 1 << RS_EVENT_TYPE_FACT_REMOVED},
        {"discrimination", 1 << RS_EVENT_TYPE_DISCRIMINATION},
        {"match", 1 << RS_EVENT_TYPE_MATCH},
        {"join", 1 << RS_EVENT_TYPE_JOIN},
        {"procedure", 1 << RS_EVENT_TYPE_PROCEDURAL},
        {"token-removal", 1 << RS_EVENT_TYPE_TOKEN_REMOVED},
        {"agenda", 1 << RS_EVENT_TYPE_AGENDA},
        {"firing", 1 << RS_EVENT_TYPE_FIRING},
        {"output", 1 << RS_EVENT_TYPE_OUTPUT},
    };
    g_auto(GStrv) parts = g_strsplit(argument, " ", 2);
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (g_str_equal(parts[0], kinds[i].name)) {
            RsLessonStop stop = {kinds[i].types, g_strdup(parts[1] ? g_strchug(parts[1]) : ""),
                                 parser->line};
            g_array_append_val(*(GArray **)field, stop);
            return true;
        }
    }
    return FAIL(parser, _("“%s” is no kind of step; try fact, match, join or firing"), parts[0]);
}

static bool read_choice(Parser *parser, void *field, const char *argument)
{
    g_auto(GStrv) parts = g_strsplit(argument, " | ", 2);
    RsLessonChoice choice = {g_strdup(g_strchomp(parts[0])), g_strdup(parts[parts[1] != NULL])};
    g_array_append_val(*(GArray **)field, choice);
    return true;
}

static bool read_because(Parser *parser, void *field, const char *argument)
{
    parser->prose = *(GString **)field;
    add_prose(parser->prose, argument);
    return true;
}

#define OF_LESSON(member) false, offsetof(RsLesson, member)
#define OF_PAGE(member) true, offsetof(RsLessonPage, member)

static const struct {
    const char *name;
    bool (*read)(Parser *parser, void *field, const char *argument);
    bool of_page;
    size_t offset;
} directives[] = {
    {"@title", read_text, OF_LESSON(title)},
    {"@summary", read_text, OF_LESSON(summary)},
    {"@program", read_program, OF_LESSON(program_name)},
    {"@page", read_page, OF_LESSON(pages)},
    {"@go", read_stop, OF_PAGE(go)},
    {"@move", read_text, OF_PAGE(move)},
    {"@select", read_text, OF_PAGE(select)},
    {"@light", read_text, OF_PAGE(light)},
    {"@panel", read_text, OF_PAGE(panel)},
    {"@question", read_text, OF_PAGE(question)},
    {"@predict", read_text, OF_PAGE(predict)},
    {"@at", read_stop, OF_PAGE(at)},
    {"@choice", read_choice, OF_PAGE(choices)},
    {"@because", read_because, OF_PAGE(because)},
};

static bool read_directive(Parser *parser, char *line)
{
    char *argument = line + strcspn(line, " \t");
    if (*argument)
        *argument++ = '\0';
    for (size_t i = 0; i < G_N_ELEMENTS(directives); i++) {
        if (!g_str_equal(line, directives[i].name))
            continue;
        if (!*g_strchug(argument))
            return FAIL(parser, _("%s needs something after it"), line);
        if (directives[i].of_page && !parser->page)
            return FAIL(parser, _("%s belongs to a page, so it must come after @page"), line);
        char *owner = directives[i].of_page ? (char *)parser->page : (char *)parser->lesson;
        return directives[i].read(parser, owner + directives[i].offset, argument);
    }
    return FAIL(parser, _("there is no directive %s"), line);
}

static bool read_line(Parser *parser, char *line)
{
    if (parser->in_program) {
        parser->in_program = !g_str_equal(g_strchomp(line), "@end");
        if (parser->in_program)
            g_string_append_printf(parser->lesson->program, "%s\n", line);
        return true;
    }
    g_strstrip(line);
    if (*line == '@')
        return read_directive(parser, line);
    if (*line != '#' && parser->prose)
        add_prose(parser->prose, line);
    else if (*line != '#' && *line)
        return FAIL(parser, _("text belongs to a page, so it must come after @page"));
    return true;
}

static bool check_whole(Parser *parser)
{
    const RsLesson *lesson = parser->lesson;
    if (parser->in_program)
        return FAIL(parser, _("the @program has no @end"));
    if (!lesson->title || !lesson->program_name || lesson->pages->len == 0)
        return FAIL(parser, _("a lesson needs a @title, a @program and a @page"));
    for (guint i = 0; i < lesson->pages->len; i++) {
        const RsLessonPage *page = lesson->pages->pdata[i];
        bool any = page->question || page->predict || page->at->len > 0 || page->choices->len > 0;
        bool all = page->question && page->predict && page->at->len > 0 && page->choices->len > 1;
        parser->line = page->line;
        if (any && !all)
            return FAIL(parser, _("a question needs @question, @predict, @at and two of @choice"));
    }
    return true;
}

RsLesson *rs_lesson_parse(const char *name, const char *text, GError **error)
{
    g_autoptr(RsLesson) lesson = g_new0(RsLesson, 1);
    lesson->name = g_strdup(name);
    lesson->program = g_string_new(NULL);
    lesson->pages = g_ptr_array_new_with_free_func(free_page);
    Parser parser = {lesson, .line = 1, .error = error};
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    if (!lines[0] || !g_str_equal(g_strstrip(lines[0]), "@lesson 1")) {
        FAIL(&parser, "%s",
             g_str_has_prefix(text, "@lesson ") ? _("this lesson needs a newer Retescope")
                                                : _("a lesson begins with the line “@lesson 1”"));
        return NULL;
    }
    for (guint i = 1; lines[i]; i++) {
        parser.line = i + 1;
        if (!read_line(&parser, lines[i]))
            return NULL;
    }
    return check_whole(&parser) ? g_steal_pointer(&lesson) : NULL;
}

char *rs_lesson_markup(const char *text)
{
    GString *markup = g_string_new(NULL);
    while (*text) {
        bool opens = *text == '`' || (*text == '*' && text[1] != ' ');
        const char *close = opens ? strchr(text + 1, *text) : NULL;
        if (*text == '\n') {
            g_string_append(markup, *++text ? "\n<span size='45%'> </span>\n" : "");
        } else if (close) {
            g_autofree char *inside = g_markup_escape_text(text + 1, close - text - 1);
            /* A line would otherwise break after the question mark of a variable. Pango 1.50 aborts
             * if it may not break at a space of no width. */
            bool unbroken = close - text <= LONGEST_UNBROKEN && !strstr(inside, "\u200b");
            const char *format = *text == '*' ? "<b>%s</b>"
                                 : unbroken   ? "<tt><span allow_breaks='false'>%s</span></tt>"
                                              : "<tt>%s</tt>";
            g_string_append_printf(markup, format, inside);
            text = close + 1;
        } else {
            size_t length = 1 + strcspn(text + 1, "`*\n");
            g_autofree char *plain = g_markup_escape_text(text, (gssize)length);
            g_string_append(markup, plain);
            text += length;
        }
    }
    return g_string_free(markup, FALSE);
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp((*(RsLesson *const *)a)->name, (*(RsLesson *const *)b)->name);
}

GPtrArray *rs_lessons_list(void)
{
    GPtrArray *lessons = g_ptr_array_new_with_free_func((GDestroyNotify)rs_lesson_free);
    g_auto(GStrv) names = g_resources_enumerate_children(LESSONS_PATH, 0, NULL);
    for (char **name = names; *name; name++) {
        g_autofree char *path = g_strconcat(LESSONS_PATH "/", *name, NULL);
        g_autoptr(GBytes) text = g_resources_lookup_data(path, 0, NULL);
        g_autoptr(GError) error = NULL;
        g_ptr_array_add(lessons, rs_lesson_parse(*name, g_bytes_get_data(text, NULL), &error));
        g_assert_no_error(error);
    }
    g_ptr_array_sort(lessons, compare_names);
    return lessons;
}
