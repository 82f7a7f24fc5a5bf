/* Finds a lesson's pages in the run of its program, and asks the run for the answers. */
#pragma once

#include "lessons/lesson.h"

G_BEGIN_DECLS

typedef struct {
    RsCursor cursor;
    RsNodeId node;   /* to select, or 0 */
    RsStep answered; /* the step that answers the page's question */
    guint right;     /* the index of the choice that it bears out */
} RsLessonStage;

/* A session on the lesson's program, running to its end. It takes none of the user's settings, so
 * that every student sees the same steps. */
RsSession *rs_lesson_start(const RsLesson *lesson, GError **error);
/* An RsLessonStage for each page, once that session has stopped. */
GArray *rs_lesson_plan(const RsLesson *lesson, RsSession *session, GError **error);

G_END_DECLS
