/* A lesson file, as docs/teaching.md describes it: a program, and pages that walk through its run.
 * A question names what to predict but holds no answer. The engine gives that. */
#pragma once

#include <retescope/debug/step.h>

G_BEGIN_DECLS

#define RS_LESSON_EXTENSION ".lesson"

/* The next event of some types that mentions some words. */
typedef struct {
    uint32_t types; /* a mask of 1 << RsEventType; 0 is the end of the run */
    char *words;
    guint line;
} RsLessonStop;

typedef struct {
    char *value; /* as the engine would give it */
    char *label;
} RsLessonChoice;

/* Texts are NULL where the file says nothing. A `line` is for error messages. */
typedef struct {
    guint line;
    char *heading;
    GString *text;
    GArray *go; /* of RsLessonStop, taken in turn from where the last page ended */
    char *move;
    char *select;
    char *light;
    char *panel;

    char *question;
    char *predict;
    GArray *at; /* of RsLessonStop, from the page's own step to the one that answers */
    GArray *choices;
    GString *because;
} RsLessonPage;

typedef struct {
    char *name; /* of the file */
    char *title;
    char *summary;
    char *program_name;
    GString *program;
    GPtrArray *pages;
} RsLesson;

#define RS_LESSON_ERROR (rs_lesson_error_quark())
GQuark rs_lesson_error_quark(void);

/* An error's message begins "name:line: ". */
RsLesson *rs_lesson_parse(const char *name, const char *text, GError **error);
void rs_lesson_free(RsLesson *lesson);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsLesson, rs_lesson_free)

/* Sets such an error, and returns false. */
bool rs_lesson_fail(const RsLesson *lesson, guint line, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* A lesson's text as Pango markup: it knows paragraphs, `code` and *emphasis*. */
char *rs_lesson_markup(const char *text);

/* The lessons that are compiled in, in order. */
GPtrArray *rs_lessons_list(void);

G_END_DECLS
